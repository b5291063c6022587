"""An ice bunker, whose melt water cools the coil."""

import math

from simcore.compiler import inlined
from simcore.constants import DAY_S
from simcore.plant.records import Cooler, Demand
from simcore.psychrometrics import WATER_J_KGK

# The heat of fusion, and melt water that is drained at 7 °C. The latter is an estimate.
ICE_J_KG = 333_500.0 + 7 * WATER_J_KGK
_EMPTY_SHARE = 1e-4


@inlined
def _lasts(demand: Demand) -> bool:
    """A step of over a day stands for a steady state, in which a bunker is kept filled."""
    return demand.is_refilled or demand.step_s > DAY_S


@inlined
def _loss_w(cooler: Cooler, demand: Demand) -> float:
    return cooler.bunker_loss_w_k * max(demand.outdoor_c, 0.0)


@inlined
def most_from_ice_w(cooler: Cooler, demand: Demand, melted_kg: float) -> float:
    if cooler.bunker_kg <= 0.0 or _lasts(demand):
        return math.inf
    left_w = (cooler.bunker_kg - melted_kg) * ICE_J_KG / demand.step_s - _loss_w(cooler, demand)
    return left_w if left_w > 1e-6 else 0.0


@inlined
def is_empty(cooler: Cooler, melted_kg: float) -> bool:
    return melted_kg > (1 - _EMPTY_SHARE) * cooler.bunker_kg


@inlined
def melting(
    cooler: Cooler, demand: Demand, melted_kg: float, cooling_w: float
) -> tuple[float, float]:
    """The ice that melts in kg/s, and how much is missing from the bunker after the step."""
    if cooler.bunker_kg <= 0.0:
        return 0.0, 0.0
    melting_kg_s = (cooling_w + _loss_w(cooler, demand)) / ICE_J_KG
    if _lasts(demand):
        return melting_kg_s, 0.0
    after_kg = min(melted_kg + melting_kg_s * demand.step_s, cooler.bunker_kg)
    return (after_kg - melted_kg) / demand.step_s, after_kg
