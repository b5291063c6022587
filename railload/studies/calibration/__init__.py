"""Fit a scenario's keys to logs."""

from railload.studies.calibration.study import Calibration, calibrate

__all__ = ["Calibration", "calibrate"]
