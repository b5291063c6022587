"""The equipment's tables and data sheets in a journey's report."""

from functools import partial

from railload.findings.blocks import Table
from railload.findings.equipment import UNIT_NAMES, equipment_tables
from railload.plots.data_sheet import data_sheet
from railload.plots.history import History
from railload.reports.page import Chart

_CAPTION = (
    "{}: the data sheet, and where it was read. Outside the grey it is extrapolated. In thin air "
    "the outdoor temperature is that which would load the unit as much at sea level."
)
_DRY_COIL = " A dry coil counts with the wet bulb of air that would just wet it."


def equipment_blocks(history: History) -> list[Table | Chart]:
    summary = history.case.summary
    charts = [
        Chart(
            f"{duty.replace('_', '-')}-table",
            _CAPTION.format(UNIT_NAMES[duty]) + _DRY_COIL * (duty == "cooling"),
            [partial(data_sheet, history, duty)],
            3.0,
        )
        for duty, sheet in summary.get("data_sheets", {}).items()
        if sheet["ran_outdoor_c"]
    ]
    return [*equipment_tables(summary), *charts]
