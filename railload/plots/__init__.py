"""Plots of results. Each takes matplotlib axes, or makes its own, and returns them."""

from railload.plots.air_states import psychrometric
from railload.plots.journey import loads, profile
from railload.plots.measured import measured
from railload.plots.route_map import route
from railload.plots.samples import sweep_effects, sweep_spread
from railload.plots.saving import save
from railload.plots.section import cross_section
from railload.plots.sizing import design_point, duration_curves, peak_calendar
from railload.plots.sweep import sweep_lines, sweep_map
from railload.plots.truncation import response_factors, truncation_error

__all__ = [
    "cross_section",
    "design_point",
    "duration_curves",
    "loads",
    "measured",
    "peak_calendar",
    "profile",
    "psychrometric",
    "response_factors",
    "route",
    "save",
    "sweep_effects",
    "sweep_lines",
    "sweep_map",
    "sweep_spread",
    "truncation_error",
]
