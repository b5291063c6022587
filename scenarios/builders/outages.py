"""When each part of the plant is out."""

from typing import Literal

from scenarios.schema.scenario import Scenario
from simcore.constants import HOUR_S

Part = Literal["cooling", "heating", "fans", "appliances"]


def outage_spans_s(scenario: Scenario, part: Part) -> list[tuple[float, float]]:
    heater = scenario.equipment.heater if scenario.equipment else None
    needs_power = part != "heating" or heater is None or heater.kind == "electric"
    return [
        (outage.start_h * HOUR_S, (outage.start_h + outage.hours) * HOUR_S)
        for outage in scenario.hvac.outages.values()
        if outage.lost in ("all", part) or (outage.lost == "power" and needs_power)
    ]
