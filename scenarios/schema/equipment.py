"""The table `equipment`. Left out, the plant is ideal."""

from typing import Literal, Self

from pydantic import model_validator

from scenarios.schema.base import ESTIMATE, REQUIRED, Table, key, number
from scenarios.schema.fan import Fan

# What a table stands in for.
LINE_KEYS = (
    "capacity_kw",
    "cop",
    "capacity_per_k_outdoor",
    "capacity_per_k_wet_bulb",
    "cop_per_k_outdoor",
    "cop_per_k_wet_bulb",
)
_CYCLING = "Degradation coefficient: the share of its COP that a unit loses as its load nears 0."
_CYCLING_SOURCE = "AHRI 210/240, recalled"
_STAGES = "Equal stages of one unit: 1 is on and off. Left out, it modulates."
_LEAST_LOAD = "Below this share of its capacity a modulating unit goes on and off."


class Cooling(Table):
    kind: Literal["compressor", "ice", "steam-jet"] = key("compressor", "What cools the coil.")
    table: str | None = key(
        None,
        "A data sheet of one unit, in CSV or xlsx: `outdoor_c`, `wet_bulb_c`, gross `capacity_kw` "
        "and `power_kw` without the supply fan. It stands in for `capacity_kw`, `cop` and their "
        "slopes.",
    )
    capacity_kw: float | None = number(
        None, 0, 2000, "Total cooling of one unit at its rating point."
    )
    sensible_kw: float | None = number(
        None, 0.01, 2000, "Sensible cooling of one unit there. It sets the bypass factor."
    )
    units: int = number(1, 1, 20, "How many such units the car has.")
    cop: float = number(2.4, 0.3, 15, "At the rating point, with the condenser's fans.", ESTIMATE)
    rated_outdoor_c: float = number(
        35.0, -20, 60, "Outdoor temperature of the rating point.", ESTIMATE
    )
    rated_wet_bulb_c: float = number(
        22.0, -40, 35, "Wet bulb entering the coil at the rating point.", ESTIMATE
    )
    rated_dry_bulb_c: float = number(
        29.0,
        -40,
        50,
        "Dry bulb entering the coil there. Only a sensible capacity needs it.",
        ESTIMATE,
    )
    capacity_per_k_outdoor: float = number(
        -0.009, -0.1, 0.1, "Share of capacity gained per kelvin outdoors.", ESTIMATE
    )
    capacity_per_k_wet_bulb: float = number(
        0.03, 0, 0.1, "Share of capacity gained per kelvin of entering wet bulb.", ESTIMATE
    )
    cop_per_k_outdoor: float = number(
        -0.025, -0.1, 0.1, "Share of COP gained per kelvin outdoors.", ESTIMATE
    )
    cop_per_k_wet_bulb: float = number(
        0.022, -0.1, 0.1, "Share of COP gained per kelvin of entering wet bulb.", ESTIMATE
    )
    bypass_factor: float = number(
        0.15, 0, 0.9, "Share of the air that does not touch the coil.", ESTIMATE
    )
    stages: int | None = number(None, 1, 8, _STAGES)
    min_load_share: float = number(0.0, 0, 1, _LEAST_LOAD)
    cycling_loss: float = number(0.2, 0, 0.5, _CYCLING, _CYCLING_SOURCE)
    holds_humidity: bool | None = key(
        None,
        "Whether it runs its coil cold to hold the humidity limit. Left out, only with reheat.",
    )
    condenser_rise_k: float = number(
        10.0, 0, 30, "Warming of the condenser's air at sea level. Thin air warms more.", ESTIMATE
    )
    cutout_temp_c: float | None = number(
        None, 20, 80, "The unit stops from this outdoor temperature up."
    )
    min_coil_temp_c: float = number(
        2.0,
        -60,
        25,
        "The lowest apparatus dew point. Lower it for a refrigerated load.",
        "estimate, against frost",
    )
    auxiliary_share: float = number(
        0.05,
        0,
        1,
        "Ice and steam jet: electric power of pumps and fans, per kW of cooling.",
        ESTIMATE,
    )
    steam_kg_kwh: float = number(
        4.5, 0.5, 30, "Steam jet: steam for each kWh of cooling at the rating point.", ESTIMATE
    )
    ice_kg: float | None = number(None, 1, 100_000, "Ice: what all bunkers hold. They start full.")
    ice_loss_w_k: float = number(0.0, 0, 1000, "Ice: heat that reaches all bunkers from outdoors.")
    refill_at: tuple[str, ...] = key((), "Ice: the stops at which it is loaded.", max_length=1000)

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        _require_capacity(self.capacity_kw, self.table, "a table")
        if self.table is not None and self.kind != "compressor":
            raise ValueError(f'a table is for a compressor. Give capacity_kw for "{self.kind}".')
        if self.kind == "ice" and self.ice_kg is None:
            raise ValueError("ice_kg is missing. Add what all bunkers hold.")
        return self


class Heater(Table):
    capacity_kw: float | None = number(None, 0, 2000, "Highest output of all heaters together.")
    kind: Literal["electric", "water", "steam"] = key(
        "electric", "Hot water burns fuel in the car's boiler. Steam comes from the train's pipe."
    )
    location: Literal["supply", "cabin"] = key(
        "supply", "In the supply air, where it needs the fan, or convectors in the cabin."
    )
    surface_m2: float | None = number(
        None, 0.1, 1000, "Water and steam: the heating surface, which limits the output."
    )
    u_w_m2k: float = number(
        11.0, 1, 200, "Of that surface. The default is for bare pipes.", ESTIMATE
    )
    medium_temp_c: float | None = number(
        None,
        30,
        200,
        "Mean temperature within it. Left out, 80 for water and 105 for steam.",
        ESTIMATE,
    )
    efficiency: float = number(
        0.7,
        0.1,
        1,
        "Water and steam: the share of the fuel's or steam's heat that arrives.",
        ESTIMATE,
    )
    fuel_mj_kg: float = number(
        25.0, 5, 60, "Water: the fuel's heat. The default is coal.", ESTIMATE
    )

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.kind == "electric" and self.surface_m2 is not None:
            raise ValueError('surface_m2 needs kind = "water" or "steam". Set that.')
        _require_capacity(self.capacity_kw, self.surface_m2, "surface_m2 for water or steam")
        return self


class HeatPump(Table):
    table: str | None = key(
        None,
        "A data sheet of one unit: `outdoor_c`, `capacity_kw`, `power_kw` and, if it has one, the "
        "entering `dry_bulb_c`. It stands in for `capacity_kw`, `cop` and their slopes.",
    )
    capacity_kw: float | None = number(
        None, 0, 2000, "Heating of one unit at its rating point. It runs before the heater."
    )
    units: int = number(1, 1, 20, "How many such units the car has.")
    cop: float = number(2.8, 1, 15, "At the rating point.", ESTIMATE)
    rated_outdoor_c: float = number(
        7.0, -40, 30, "Outdoor temperature of the rating point.", ESTIMATE
    )
    capacity_per_k_outdoor: float = number(
        0.025, -0.1, 0.1, "Share of capacity gained per kelvin outdoors.", ESTIMATE
    )
    cop_per_k_outdoor: float = number(
        0.022, -0.1, 0.1, "Share of COP gained per kelvin outdoors.", ESTIMATE
    )
    cop_per_k_supply: float = number(
        -0.02, -0.1, 0, "Share of COP gained per kelvin of supply air above 45 °C.", ESTIMATE
    )
    cutout_temp_c: float = number(
        -15.0, -70, 20, "It stops from this outdoor temperature down.", ESTIMATE
    )
    stages: int | None = number(None, 1, 8, _STAGES)
    min_load_share: float = number(0.0, 0, 1, _LEAST_LOAD)
    cycling_loss: float = number(0.25, 0, 0.5, _CYCLING, _CYCLING_SOURCE)
    defrost: Literal["on-demand", "timed", "none"] = key(
        "on-demand", "By reversing the cycle. Take `none` if the figures include frost."
    )
    defrost_below_c: float = number(
        5.0, -20, 7.2, "Frost counts from this outdoor temperature down.", "EnergyPlus's default"
    )
    evaporator_fall_k: float = number(
        5.0, 0, 30, "Cooling of the outdoor coil's air at sea level. Thin air cools more.", ESTIMATE
    )

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        _require_capacity(self.capacity_kw, self.table, "a table")
        return self


def _require_capacity(capacity_kw: float | None, other: object, in_words: str) -> None:
    if capacity_kw is None and other is None:
        raise ValueError(f"capacity_kw is missing. Add it, or {in_words}.")


class Equipment(Table):
    supply_air_m3_h: float = number(
        REQUIRED, 1, 200_000, "Through all units together. The fan moves this volume at any height."
    )
    recirculated_share: float | None = number(
        None, 0, 1, "Sets the fresh air, instead of the keys of `hvac`."
    )
    min_air_share: float = number(
        0.5,
        0.1,
        1,
        "The least share of the supply air, for a variable fan or a coil that dries.",
        ESTIMATE,
    )
    max_supply_temp_c: float = number(
        60.0, 20, 200, "It limits heat pump and heater.", "EN 13129, second-hand"
    )
    reheat_kw: float = number(
        0.0, 0, 1000, "Electric reheat of all units together, for the humidity limit."
    )
    humidifier_kg_h: float = number(
        0.0, 0, 500, "Highest output of all electric steam humidifiers."
    )
    heat_recovery_effectiveness: float = number(
        0.0, 0, 1, "Sensible, between exhaust and fresh air."
    )
    min_exhaust_temp_c: float = number(
        1.0, -70, 20, "Against frost, heat recovery cools the exhaust no further.", ESTIMATE
    )
    free_cooling: bool = key(False, "Whether more fresh air cools before the coil does.")
    free_cooling_dew_point_c: float = number(
        13.0, -40, 35, "Outdoor air with a higher dew point is not used for that.", ESTIMATE
    )
    cooling: Cooling | None = key(None, "The cooling units.")
    heater: Heater | None = key(None, "The heaters.")
    heat_pump: HeatPump | None = key(None, "A heat pump.")
    fan: Fan | None = key(None, "The supply fan. Left out, it takes no power.")
