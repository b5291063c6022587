"""PMV and PPD of the steps that have been solved.

They act on nothing, so they are found for many steps at once, which is three times as fast.
"""

import numpy as np

from simcore.arrays import Array, Indices
from simcore.cabin.outputs import IN_SERVICE, RANGES_OF, Comfort, Integrals, Step
from simcore.cabin.records import Cabin
from simcore.comfort import CLASS_LIMITS, dissatisfied_pct, thermal_load_w_m2
from simcore.compiler import subroutine
from simcore.unrolled import add_scaled

_PMV, _PPD = map(Step._fields.index, ("pmv", "ppd_pct"))
_PMV_RANGE = RANGES_OF.index("pmv")


@subroutine
def add_votes(
    cabin: Cabin,
    in_service: Array,
    steps: tuple[int, int],
    row_ends: Indices,
    step_s: float,
    out: Integrals,
) -> None:
    first, end = max(steps[0], 0), steps[1]
    felt, votes = out.felt, out.felt[4]
    metabolic_w_m2, draught = cabin.metabolic_w_m2, cabin.draught_w_m2k
    # Unsigned indices spare the check for negative ones, which would stop vectorisation.
    for k in range(np.uint64(first), np.uint64(end)):
        votes[k] = cabin.sensation_per_w_m2 * thermal_load_w_m2(
            felt[0, k], felt[1, k], felt[2, k], felt[3, k], metabolic_w_m2, draught
        )
    row, ranges = 0, out.ranges[IN_SERVICE]
    for i in range(first, end):
        while i >= row_ends[row]:
            row += 1
        pmv, ppd_pct = votes[i], dissatisfied_pct(votes[i])
        out.cabin[row, _PMV] += step_s * pmv
        out.cabin[row, _PPD] += step_s * ppd_pct
        within_a, within_b, within_c = (
            1.0 * (abs(pmv) <= CLASS_LIMITS[0]),
            1.0 * (abs(pmv) <= CLASS_LIMITS[1]),
            1.0 * (abs(pmv) <= CLASS_LIMITS[2]),
        )
        comfort = Comfort(pmv, ppd_pct, within_a, within_b, within_c)
        add_scaled(out.comfort, 0, comfort, step_s * in_service[i])
        if in_service[i] > 0.5:
            ranges[0, _PMV_RANGE] = min(ranges[0, _PMV_RANGE], pmv)
            ranges[1, _PMV_RANGE] = max(ranges[1, _PMV_RANGE], pmv)
