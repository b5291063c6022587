"""What the time loop reports. Gains are positive into the cabin."""

from typing import NamedTuple

import numpy as np

from simcore.arrays import Array
from simcore.lanes import WIDTH
from simcore.plant.outputs import EquipmentStep


class Step(NamedTuple):
    """Means over a step, under the names of their result columns."""

    cabin_temp_c: float
    cabin_rh_pct: float
    cabin_humidity_g_kg: float
    co2_ppm: float
    passengers: float
    fresh_air_m3_h: float
    leakage_m3_h: float
    outer_conduction_w: float
    conduction_w: float
    window_conduction_w: float
    window_solar_w: float
    interior_mass_w: float
    air_storage_w: float
    fresh_air_sensible_w: float
    fresh_air_latent_w: float
    leakage_sensible_w: float
    leakage_latent_w: float
    passengers_sensible_w: float
    passengers_latent_w: float
    appliances_w: float
    condensation_sensible_w: float
    condensation_latent_w: float
    cooling_sensible_w: float
    cooling_latent_w: float
    cooling_total_w: float
    heating_w: float
    humidifier_w: float
    air_water_kg_h: float
    passengers_water_kg_h: float
    humidifier_kg_h: float
    condensate_kg_h: float
    condensation_kg_h: float
    in_service_share: float
    too_warm_share: float
    too_cold_share: float
    too_humid_share: float
    too_dry_share: float
    high_co2_share: float
    dew_share: float
    mean_radiant_temp_c: float
    pmv: float
    ppd_pct: float


class Comfort(NamedTuple):
    """What is summed over the time in service. All but the first two are shares."""

    pmv: float
    ppd_pct: float
    within_a: float
    within_b: float
    within_c: float


class Beyond(NamedTuple):
    """Shares of the time in service beyond the limits of EN 13129."""

    air_beyond_q1: float
    air_beyond_q2: float
    walls_beyond_q1: float
    walls_beyond_q2: float
    panes_beyond_q1: float
    panes_beyond_q2: float


class Trace(NamedTuple):
    """What is kept of every step: the state at its end, and the mean powers."""

    cabin_temp_c: float
    co2_ppm: float
    heating_w: float
    cooling_sensible_w: float
    cooling_latent_w: float
    electric_w: float


IN_SERVICE, OUT_OF_SERVICE = 0, 1
# The first three are those at a step's end. The last four are differences from set point or air.
RANGES_OF = (
    "cabin_temp_c", "cabin_rh_pct", "co2_ppm", "pmv", "air_k", "wall_k", "warm_pane_k",
    "cold_pane_k",
)  # fmt: skip
_NO_RANGES = np.tile([[np.inf], [-np.inf]], (2, 1, len(RANGES_OF)))


class Integrals(NamedTuple):
    """What the time loop adds to. Rows hold integrals over their time."""

    cabin: Array  # (row, field of Step)
    equipment: Array  # (row, field of EquipmentStep)
    faces: Array  # (row, block, sol-air | inner temperature | heat flow, lane)
    comfort: Array  # (1, field of Comfort)
    beyond: Array  # (1, field of Beyond)
    felt: Array  # (air | mean radiant temperature | vapour pressure | clothing | PMV, step)
    dew_s: Array  # for each surface and window, the time for which it was below the dew point
    ranges: Array  # (IN_SERVICE | OUT_OF_SERVICE, lowest | highest, one of RANGES_OF)
    trace: Array  # (step, field of Trace)

    def traced(self, name: str) -> Array:
        return self.trace[:, Trace._fields.index(name)]


def no_ranges() -> Array:
    return _NO_RANGES.copy()


def empty_integrals(steps: int, rows: int, blocks: int, outer_faces: int) -> Integrals:
    return Integrals(
        np.zeros((rows, len(Step._fields))),
        np.zeros((rows, len(EquipmentStep._fields))),
        np.zeros((rows, blocks, 3, WIDTH)),
        np.zeros((1, len(Comfort._fields))),
        np.zeros((1, len(Beyond._fields))),
        np.empty((5, steps)),
        np.zeros(outer_faces),
        no_ranges(),
        np.empty((steps, len(Trace._fields))),
    )
