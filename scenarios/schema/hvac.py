"""The table `hvac`: what the plant is asked to hold."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from scenarios.schema.base import ESTIMATE, REQUIRED, Curve, Table, key, number, number_or_word
from scenarios.standards import FRESH_AIR, SETPOINTS

Setpoint = Annotated[
    float | str | Curve, BeforeValidator(number_or_word(-50, 70, *SETPOINTS, curve=True))
]
Flow = Annotated[float | Curve, BeforeValidator(number_or_word(0, 100_000, curve=True))]
FlowPerPerson = Annotated[
    float | str | Curve, BeforeValidator(number_or_word(0, 500, *FRESH_AIR, curve=True))
]

_SETPOINT_FORMS = 'A number, points `[[outdoor °C, set point], …]`, `"en13129"` or `"uic553"`.'


class Outage(Table):
    start_h: float = number(REQUIRED, 0, 900_000, "Counted from the start of the run.")
    hours: float = number(REQUIRED, 0.001, 900_000, "How long it lasts.")
    lost: Literal["all", "power", "cooling", "heating"] = key(
        "all",
        "`all` also stops fans and appliances. `power` spares a water or steam heater.",
    )


class Until(Table):
    temp_above_c: float | None = number(None, -70, 90, "Time the cabin's rise to this.")
    temp_below_c: float | None = number(None, -70, 90, "Time the cabin's fall to this.")
    co2_above_ppm: float | None = number(None, 200, 200_000, "Time the rise of CO₂ to this.")


STANDBY_HEATING_C, STANDBY_COOLING_C = 3.0, 30.0


class Standby(Table):
    heating_setpoint_c: float | None = number(
        None, -50, 70, f"The set-back. Left out, {STANDBY_HEATING_C:g} if the plant heats at all.",
        "EN 13129, second-hand",
    )  # fmt: skip
    cooling_setpoint_c: float | None = number(
        None, -50, 70, f"Left out, {STANDBY_COOLING_C:g} if the plant cools at all.",
        "EN 13129, second-hand",
    )  # fmt: skip


class Hvac(Table):
    mode: Literal["on", "ventilation", "off"] = key(
        "on", "`ventilation` runs the fans alone; `off` nothing."
    )
    heating_setpoint_c: Setpoint | None = key(None, f"{_SETPOINT_FORMS} Left out, nothing heats.")
    cooling_setpoint_c: Setpoint | None = key(None, f"{_SETPOINT_FORMS} Left out, nothing cools.")
    max_relative_humidity_pct: float | None = number(None, 5, 100, "Left out, there is no limit.")
    max_humidity_g_kg: float | None = number(None, 0.5, 50, "A limit on the humidity ratio.")
    min_relative_humidity_pct: float | None = number(None, 0, 95, "Left out, nothing humidifies.")
    fresh_air_m3_h_person: FlowPerPerson = key(
        0.0, 'A number, steps `[[from outdoor °C, flow], …]` or `"en13129"`.'
    )
    fresh_air_m3_h: Flow = key(
        0.0, "A number or steps. The larger of this and the flow per person applies."
    )
    co2_setpoint_ppm: float | None = number(
        None, 450, 20_000, "Fresh air rises as needed to hold this."
    )
    max_fresh_air_m3_h: float | None = number(None, 0, 100_000, "Caps the fresh air.")
    temp_tolerance_k: float = number(
        1.0, 0.01, 20, "Hours count as unmet this far beyond a set point.", ESTIMATE
    )
    max_co2_ppm: float = number(
        1500.0, 450, 100_000, "Hours above this are counted. It controls nothing.", ESTIMATE
    )
    outdoor_co2_ppm: float = number(420.0, 200, 2000, "CO₂ of the outdoor air.", ESTIMATE)
    air_speed_m_s: float = number(0.15, 0, 2, "For PMV: relative to the body.", ESTIMATE)
    standby: Standby = key(
        Standby.model_construct(), "For a layover whose plant is on standby, with no fresh air."
    )
    outages: dict[str, Outage] = key({}, "Spans of time without the plant.", max_length=1000)
    until: Until | None = key(
        None, "Levels to report the minutes until, from the first outage or else from the start."
    )

    @model_validator(mode="after")
    def _has_limits_in_order(self) -> Self:
        if (self.min_relative_humidity_pct or 0) > (self.max_relative_humidity_pct or 100):
            raise ValueError(
                "min_relative_humidity_pct is above max_relative_humidity_pct. Lower it."
            )
        if self.co2_setpoint_ppm is not None and self.co2_setpoint_ppm <= self.outdoor_co2_ppm:
            raise ValueError("co2_setpoint_ppm is not above outdoor_co2_ppm. Raise it.")
        return self
