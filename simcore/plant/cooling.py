"""How the cooling units meet a load: by stages, by modulating, or with a cold coil that dries."""

from typing import NamedTuple

from simcore.compiler import inlined, subroutine
from simcore.curves import clamp
from simcore.plant.coil import Entering, drying_at_sensible, drying_at_total
from simcore.plant.cycling import LEAST_OVER_FAN, load_for, running_share
from simcore.plant.ratings import AIR_SENSITIVITY, with_less_air
from simcore.psychrometrics import vapour_enthalpy

# Reheat fades out as the latent share of the cold coil's output falls from one to the other.
_WORTH_REHEAT, _NOT_WORTH_REHEAT = 0.2, 0.1


class Coil(NamedTuple):
    """What the units could do with the air that enters them, at full air."""

    air: Entering
    touching_kg_s: float
    capacity_w: float  # by the ratings
    power_w: float
    most_j_kg: float  # by the coldest coil that is allowed
    most_w: float  # by the ice that is left
    speed: float
    fan_w: float  # that runs only with them
    cycling_loss: float


class Cooling(NamedTuple):
    """Means over time. Sharing the time between two gives their weighted mean."""

    sensible_w: float
    condensate_kg_s: float
    power_w: float
    running: float


IDLE = Cooling(0.0, 0.0, 0.0, 0.0)


@inlined
def full_output_w(coil: Coil, air_share: float) -> float:
    by_air_w = air_share * coil.touching_kg_s * coil.most_j_kg
    return min(coil.capacity_w * with_less_air(air_share), by_air_w, coil.most_w)


@inlined
def net_cooling_w(coil: Coil, cooling: Cooling) -> float:
    return cooling.sensible_w - cooling.running * coil.fan_w


@subroutine
def for_temperature(coil: Coil, stages: int, least_load: float, wanted_w: float) -> Cooling:
    """The least output that takes `wanted_w` of sensible heat, within capacity."""
    full_w, gross_w = full_output_w(coil, coil.speed), wanted_w + coil.fan_w
    below = Cooling(0.0, 0.0, 0.0, 1.0)
    least_w = least_load * full_w
    if stages == 0:
        least_w = clamp(LEAST_OVER_FAN * coil.fan_w, least_w, full_w)
    if least_w > 0.0:
        below = _steady(coil, coil.speed, least_w)
        if gross_w < below.sensible_w:
            return _cycled(coil, below, _load_for(coil, below, wanted_w))
    if stages == 0:
        flow_kg_s = coil.speed * coil.touching_kg_s
        condensate_kg_s = flow_kg_s * drying_at_sensible(coil.air, gross_w / flow_kg_s)
        total_w = gross_w + condensate_kg_s * vapour_enthalpy(coil.air.cabin_c)
        if total_w > full_w:
            return _steady(coil, coil.speed, full_w)
        return Cooling(gross_w, condensate_kg_s, _power_w(coil, coil.speed, total_w), 1.0)
    for stage in range(2, stages + 1):
        above = _steady(coil, coil.speed, full_w * stage / stages)
        if gross_w < above.sensible_w:
            share = (gross_w - below.sensible_w) / (above.sensible_w - below.sensible_w)
            return _shared(below, above, share)
        below = above
    return below


@subroutine
def for_drying(
    coil: Coil, least_air_share: float, usual: Cooling, wanted_kg_s: float, reheat_w: float
) -> Cooling:
    """Dry more than `usual` does, with a cold coil for a part of the time.

    Only when the cold coil alone takes all the sensible heat that is wanted, and still dries too
    little, does it run longer. Reheat then has to make up for it.
    """
    wanted_w = max(net_cooling_w(coil, usual), 0.0)
    # Less air makes the coil colder, until it is as cold as it may be.
    lost_w = AIR_SENSITIVITY * coil.capacity_w
    spare_w = max(coil.touching_kg_s * coil.most_j_kg - lost_w, 1e-9)
    air_share = min(max((coil.capacity_w - lost_w) / spare_w, least_air_share), coil.speed)
    cold_w = full_output_w(coil, air_share)
    cold = _steady(coil, air_share, cold_w)
    net_w = net_cooling_w(coil, cold)
    if net_w <= 0.0 or cold.condensate_kg_s <= 0.0:
        return usual
    if wanted_w < net_w:
        latent_share = 1 - cold.sensible_w / cold_w
        worth = (latent_share - _NOT_WORTH_REHEAT) / (_WORTH_REHEAT - _NOT_WORTH_REHEAT)
        most = _load_for(coil, cold, wanted_w + reheat_w * clamp(worth, 0.0, 1.0))
        load = clamp(wanted_kg_s / cold.condensate_kg_s, _load_for(coil, cold, wanted_w), most)
        driest = _cycled(coil, cold, load)
    else:
        full = _steady(coil, coil.speed, full_output_w(coil, coil.speed))
        more_w = full.sensible_w - cold.sensible_w
        driest = _shared(cold, full, (wanted_w - net_w) / more_w) if more_w > 1e-6 else usual
    more_kg_s = driest.condensate_kg_s - usual.condensate_kg_s
    if more_kg_s <= 0.0:
        return usual
    return _shared(usual, driest, min((wanted_kg_s - usual.condensate_kg_s) / more_kg_s, 1.0))


@inlined
def _steady(coil: Coil, air_share: float, total_w: float) -> Cooling:
    flow_kg_s = air_share * coil.touching_kg_s
    condensate_kg_s = flow_kg_s * drying_at_total(coil.air, total_w / flow_kg_s)
    sensible_w = total_w - condensate_kg_s * vapour_enthalpy(coil.air.cabin_c)
    return Cooling(sensible_w, condensate_kg_s, _power_w(coil, air_share, total_w), 1.0)


@inlined
def _power_w(coil: Coil, air_share: float, total_w: float) -> float:
    return total_w * coil.power_w / (coil.capacity_w * with_less_air(air_share))


@inlined
def _load_for(coil: Coil, steady: Cooling, wanted_w: float) -> float:
    return load_for(wanted_w, steady.sensible_w, -coil.fan_w, coil.cycling_loss)


@inlined
def _cycled(coil: Coil, steady: Cooling, load: float) -> Cooling:
    running = running_share(load, coil.cycling_loss)
    return Cooling(
        load * steady.sensible_w, load * steady.condensate_kg_s, running * steady.power_w, running
    )


@inlined
def _shared(first: Cooling, second: Cooling, share: float) -> Cooling:
    """`share` is that of the second."""
    return Cooling(
        first.sensible_w + share * (second.sensible_w - first.sensible_w),
        first.condensate_kg_s + share * (second.condensate_kg_s - first.condensate_kg_s),
        first.power_w + share * (second.power_w - first.power_w),
        first.running + share * (second.running - first.running),
    )
