"""What a plant is asked in one step, what it answers, and the figures of real equipment."""

import math
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array

NO_TABLE = np.empty((0, 0, 2))


class Demand(NamedTuple):
    heating_c: float
    cooling_c: float
    min_relative_humidity: float
    max_relative_humidity: float
    max_humidity: float
    outdoor_c: float
    outdoor_humidity: float
    pressure_pa: float
    fresh_air_kg_s: float
    # Shares of the step for which each is available.
    cooling: float
    heating: float
    fans: float
    is_standby: bool
    is_refilled: bool
    step_s: float


class Memory(NamedTuple):
    """What equipment carries to the next step. But for the ice, it is where searches start."""

    melted_kg: float
    condensate_kg_s: float
    condensate_change_kg_s: float
    fell_short: float  # 1 if the heat delivered was not that wanted
    delivered_w: float
    delivered_change_w: float
    wet_bulb_c: float
    wet_bulb_change_k: float


class Operation(NamedTuple):
    """How real equipment ran, as means over the step."""

    fan_w: float
    heat_recovery_w: float
    reheat_w: float
    heat_pump_w: float
    cooling_capacity_w: float
    supply_kg_s: float
    supply_c: float
    supply_humidity: float
    cooling_electric_w: float
    heat_pump_electric_w: float
    heater_electric_w: float
    defrost_electric_w: float
    cooling_running: float
    heat_pump_running: float
    entering_c: float
    entering_wet_bulb_c: float
    cooling_beyond_table: float
    heat_pump_beyond_table: float
    steam_kg_s: float
    fuel_kg_s: float
    ice_kg_s: float
    ice_left_kg: float
    no_ice: float


class Action(NamedTuple):
    """Means over the step. Heat is sensible only; the water carries the latent part."""

    cooling_w: float
    heating_w: float
    condensate_kg_s: float
    humidifier_kg_s: float
    electric_w: float
    operation: Operation
    memory: Memory


NO_OPERATION = Operation(*[0.0] * len(Operation._fields))
NO_MEMORY = Memory(*[0.0] * len(Memory._fields))


class Ratings(NamedTuple):
    """Capacity and power of all units together, against outdoor and entering air.

    Without a table they follow the slopes, which are shares of the rated figure per kelvin.
    """

    capacity_w: float = 0.0
    cop: float = 1.0
    outdoor_c: float = 0.0
    entering_c: float = 0.0  # a cooler's wet bulb, or a heat pump's dry bulb
    capacity_per_k_outdoor: float = 0.0
    capacity_per_k_entering: float = 0.0
    cop_per_k_outdoor: float = 0.0
    cop_per_k_entering: float = 0.0
    # (1 + outdoor, 1 + entering, capacity | power). The first row and column hold the axes.
    table: Array = NO_TABLE


class Cooler(NamedTuple):
    ratings: Ratings = Ratings()
    bypass_factor: float = 0.0
    stages: int = 0  # 0 modulates
    least_load: float = 0.0  # below this share of its capacity it cycles
    cycling_loss: float = 0.0
    cutout_c: float = 0.0
    min_coil_c: float = 0.0
    condenser_rise_k: float = 0.0  # of the air through it, at sea level
    holds_humidity: bool = False
    # What each joule of the ratings' power takes.
    electric_share: float = 1.0
    steam_kg_j: float = 0.0
    auxiliary_share: float = 0.0  # electric power for each watt of cooling
    bunker_kg: float = 0.0  # 0 unless it cools by ice
    bunker_loss_w_k: float = 0.0

    @property
    def capacity_w(self) -> float:
        return self.ratings.capacity_w


class HeatPump(NamedTuple):
    ratings: Ratings = Ratings()
    least_load: float = 0.0
    cycling_loss: float = 0.0
    cutout_c: float = 0.0
    evaporator_fall_k: float = 0.0  # of the air through it, at sea level
    cop_per_k_supply: float = 0.0  # above `hot_supply_c`
    hot_supply_c: float = math.inf
    defrost_below_c: float = -math.inf
    defrost_is_timed: bool = False

    @property
    def capacity_w(self) -> float:
        return self.ratings.capacity_w


class Heater(NamedTuple):
    capacity_w: float = 0.0
    is_in_cabin: bool = False
    surface_w_k: float = 0.0  # 0 if only the capacity limits it
    medium_c: float = 0.0
    # What each joule of its heat takes.
    electric_share: float = 0.0
    steam_kg_j: float = 0.0
    fuel_kg_j: float = 0.0


class Fan(NamedTuple):
    """At sea level."""

    power_w: float = 0.0
    runs_on_demand: bool = False
    least_speed: float = 1.0
    # The sensible loads from which a fan that slows down runs at full speed.
    full_speed_cooling_w: float = math.inf
    full_speed_heating_w: float = math.inf


class Equipment(NamedTuple):
    supply_kg_s: float  # at sea level
    fresh_share: float = 0.0  # of the supply, where a fixed damper sets the fresh air
    least_air_share: float = 1.0  # through a coil that dries
    max_supply_c: float = math.inf
    fan: Fan = Fan()
    cooler: Cooler = Cooler()
    heat_pump: HeatPump = HeatPump()
    heater: Heater = Heater()
    reheat_w: float = 0.0
    humidifier_kg_s: float = 0.0
    recovery_effectiveness: float = 0.0
    min_exhaust_c: float = -math.inf
    free_cooling_vapour_pa: float = 0.0  # outdoor air with less vapour than this may cool
