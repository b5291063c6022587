"""The ideal plant: it holds the set points, and moves water only to hold the humidity limits."""

from simcore.cabin.node import Node, driven, inflow_to_reach
from simcore.compiler import inlined
from simcore.plant.records import NO_MEMORY, NO_OPERATION, Action, Demand
from simcore.psychrometrics import humidity_at


@inlined
def water_to_remove(demand: Demand, water: Node, end_c: float) -> float:
    limit = demand.max_humidity
    if demand.max_relative_humidity <= 1.0:
        limit = min(limit, humidity_at(end_c, demand.max_relative_humidity, demand.pressure_pa))
    return -inflow_to_reach(water, limit) if water.end > limit else 0.0


@inlined
def water_to_add(demand: Demand, water: Node, end_c: float) -> float:
    if demand.min_relative_humidity <= 0.0:
        return 0.0
    limit = humidity_at(end_c, demand.min_relative_humidity, demand.pressure_pa)
    return max(inflow_to_reach(water, min(limit, demand.max_humidity)), 0.0)


@inlined
def ideal_action(demand: Demand, heat: Node, water: Node) -> Action:
    """A plant that runs for a share of the step gives that share of what is needed."""
    cooling_w = heating_w = 0.0
    if heat.end > demand.cooling_c:
        cooling_w = -demand.cooling * inflow_to_reach(heat, demand.cooling_c)
    elif heat.end < demand.heating_c:
        heating_w = demand.heating * inflow_to_reach(heat, demand.heating_c)
    end_c = driven(heat, heating_w - cooling_w).end
    condensate = demand.cooling * water_to_remove(demand, water, end_c)
    humidifier = demand.heating * water_to_add(demand, water, end_c)
    return Action(cooling_w, heating_w, condensate, humidifier, 0.0, NO_OPERATION, NO_MEMORY)
