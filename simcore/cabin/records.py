"""What the time loop is given, and what it carries from step to step."""

from typing import NamedTuple

import numpy as np

from simcore.arrays import Array, Indices
from simcore.lanes import Lanes

# Columns of `Duty.logged`, with NaN for what the log does not give. The temperature beyond each
# face follows them, to the padded count of faces; it is 0 for a face with none of its own.
LOGGED_HEAT_W, LOGGED_HEATING_C, LOGGED_COOLING_C, LOGGED_FRESH_AIR_KG_S, LOGGED_BEYOND_C = range(5)
NOT_LOGGED = np.empty((0, LOGGED_BEYOND_C))


class Exposure(NamedTuple):
    """The outdoors as the car meets it: one mean for each step."""

    air_c: Array
    humidity: Array
    pressure_pa: Array
    speed_m_s: Array
    film_w_m2k: Array
    film_radiation_w_m2k: Array  # what the film would hold of radiation from a black skin
    sky_loss_w_m2: Array  # from a level, black skin at the air's temperature
    outer_sun_w_m2: Array  # (step, padded face): absorbed
    inner_sun_w_m2: Array
    cabin_sun_w: Array  # all that is absorbed inside. What lands on no face goes to the air

    def taken(self, steps: Indices) -> "Exposure":
        return Exposure(*(part[steps] for part in self))


class Duty(NamedTuple):
    """How the car is used: one mean for each step. Most are shares of the step."""

    passengers: Array
    in_service: Array
    doors_open: Array
    cooling: Array
    heating: Array
    fans: Array
    appliances: Array
    standby: Array  # at the standby set points, with no fresh air
    refill: Array  # at a stop where ice is loaded
    logged: Array = NOT_LOGGED  # (step, LOGGED_…), or no steps at all

    def taken(self, steps: Indices) -> "Duty":
        return Duty(*(part[steps] if len(part) else part for part in self))


class Outdoors(NamedTuple):
    """The air of one step of `Exposure`."""

    air_c: float
    humidity: float
    pressure_pa: float
    speed_m_s: float


class Use(NamedTuple):
    """One step of `Duty`."""

    passengers: float
    in_service: float
    doors_open: float
    cooling: float
    heating: float
    fans: float
    appliances: float
    standby: float
    refill: float
    logged_heat_w: float
    logged_heating_c: float
    logged_cooling_c: float
    logged_fresh_air_kg_s: float


class Air(NamedTuple):
    temp_c: float
    humidity: float
    co2_ppm: float


class Cabin(NamedTuple):
    """The air node and what acts on it. A curve holds its abscissae in row 0."""

    air_kg: float
    appliances_w: float
    appliances_radiant_share: float
    leakage_at_rest_kg_s: float
    leakage_at_speed_kg_s: float
    leakage_speed_m_s: float
    leakage_exponent: float
    doors_kg_s: float
    doors_buoyancy_m3_s: float  # times the root of ΔT/T
    passenger_heat_w: Array  # sensible and latent, against cabin temperature
    passenger_radiant_share: float
    passenger_co2_ppm_kg_s: float
    outdoor_co2_ppm: float
    clothing_clo: Array  # against outdoor temperature
    metabolic_w_m2: float
    draught_w_m2k: float  # forced convection at the body
    sensation_per_w_m2: float


class Controls(NamedTuple):
    """What the plant is asked to hold. A limit that is not set is infinite, or 0 for a minimum."""

    heating_c: Array  # linear against outdoor temperature
    cooling_c: Array
    standby_heating_c: float
    standby_cooling_c: float
    min_relative_humidity: float
    max_relative_humidity: float
    max_humidity: float
    fresh_air_kg_s: Array  # stepped against outdoor temperature
    fresh_air_kg_s_person: Array
    co2_setpoint_ppm: float
    max_fresh_air_kg_s: float
    temp_tolerance_k: float
    max_co2_ppm: float


class Face(NamedTuple):
    """A block of surfaces, windows and masses. A flag is 1 or 0."""

    area_m2: Lanes
    is_surface: Lanes
    is_window: Lanes
    is_wall_or_ceiling: Lanes
    is_recursive: Lanes  # and not convolved
    # Beyond it lies outdoor air, or a given temperature, or the mirror image of the cabin.
    is_outdoors: Lanes
    beyond_c: Lanes
    is_mirrored: Lanes
    follows_speed: Lanes
    outside_convection_w_m2k: Lanes  # or a fixed combined film
    emissivity: Lanes  # 0 under a combined film
    sky_emissivity: Lanes  # times the view of the sky
    inside_convection_w_m2k: Lanes  # or a combined film
    inside_radiation_w_m2k4: Lanes  # times T³, to the radiant node
    radiant_weight: Lanes  # in the mean radiant temperature
    # Of the films at which the modes were found.
    outer_resistance: Lanes
    inner_resistance: Lanes


class Response(NamedTuple):
    """To this step's own temperatures: x(0), y(0) and z(0)."""

    x: Lanes
    y: Lanes
    z: Lanes


class Mode(NamedTuple):
    """One mode of each face of a block. A face that has fewer is filled up with zeros."""

    decay: Lanes
    outer_drive: Lanes
    inner_drive: Lanes
    outer_weight: Lanes
    inner_weight: Lanes


class FaceTemperatures(NamedTuple):
    """Means over the latest step."""

    outer_c: Lanes  # what drove the modes, from behind their own films
    inner_c: Lanes
    skin_c: Lanes
    face_c: Lanes
    # What is expected of those two in the next step, for linearising radiation.
    next_skin_c: Lanes
    next_face_c: Lanes


class Panels(NamedTuple):
    """All that stores or conducts heat, at one time step: surfaces, then windows, then masses."""

    step_s: float
    lead: float  # how much of a temperature's latest change is expected again
    air_link_w_k: float  # radiation that lands on a face with a combined film passes to the air
    faces: Array  # blocks of Face
    responses: Array  # blocks of Response
    modes: Array  # those of block b are first_mode[b] to first_mode[b + 1]
    first_mode: Indices
    # For `convolution`: Y and Z by (surface, film, term), on a grid even in the film's logarithm.
    factors: Array
    factor_counts: Indices  # (surface, films | terms)


class State(NamedTuple):
    air: Array  # temperature, humidity, CO2, and the expected mean radiant temperature
    modes: Array  # (row of Panels.modes, lane)
    faces: Array  # blocks of FaceTemperatures
    history_c: Array  # for `convolution`: (surface, outer | inner, steps ago)
    plant: Array  # what real equipment remembers. It starts at zero

    def copy(self) -> "State":
        return State(*map(np.ndarray.copy, self))
