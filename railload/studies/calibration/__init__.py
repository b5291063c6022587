"""Fit a scenario's keys to logs."""

from railload.studies.calibration.study import calibrate

__all__ = ["calibrate"]
