"""A supplier's table of capacity and power: as a list, or as a cross-table."""

from scenarios.data_sheets.columns import Duty as Duty
from scenarios.data_sheets.sheet import DataSheet as DataSheet
from scenarios.data_sheets.sheet import SensiblePoint as SensiblePoint
from scenarios.data_sheets.sheet import read_data_sheet as read_data_sheet
