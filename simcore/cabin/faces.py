"""The heat balance of every face, in two halves around the balance of the air.

`open_faces` gives the faces' heat flow as a linear function of the cabin temperature.
`close_faces` takes the temperature that was found, and advances their states.

A film that differs from the one at which the modes were found is a resistance in series. Inner
faces radiate to one node, which stores nothing and is eliminated. Radiation is linearised at
temperatures carried on from the two steps before. A `steady` wall is one with no modes.
"""

from typing import NamedTuple

import numpy as np

from simcore.arrays import Array
from simcore.cabin.convolution import convolve, remember
from simcore.cabin.records import Exposure, Face, FaceTemperatures, Mode, Panels, Response, State
from simcore.compiler import inlined
from simcore.constants import STEFAN_BOLTZMANN_W_M2K4, ZERO_CELSIUS_K
from simcore.lanes import WIDTH, Lanes, lanes, larger, largest, load, spread, store, total

_FAR_K = 1000.0
_MOST_TREND_K = 2.0


class _Past(NamedTuple):
    """What earlier steps contribute to the flux at each side."""

    outer: Lanes
    inner: Lanes


class _Opened(NamedTuple):
    """A block between the two halves. Its flux is source - conductance · inner sol-air."""

    source: Lanes
    conductance: Lanes
    resistance: Lanes  # of the inner film
    radiant_share: Lanes  # of that film
    sun_rise_k: Lanes
    outer_c: Lanes  # the outer drive is outer_c + outer_slope · the inner drive
    outer_slope: Lanes
    sol_air_c: Lanes
    pane_sun_w_m2: Lanes  # the part of the flux that is due to sun absorbed in a window


class _Sums(NamedTuple):
    """Integrals over a row, in the order of the result's quantities for each surface."""

    sol_air_c: Lanes
    inner_temp_c: Lanes
    heat_flow_w: Lanes


class Work(NamedTuple):
    responses: Array
    past: Array
    opened: Array


class Enclosure(NamedTuple):
    """At an air temperature t, the faces give the cabin source_w - conductance_w_k · t.

    The radiant node is then radiant_rise_k - radiant_slope · t above the air.
    """

    source_w: float
    conductance_w_k: float
    radiant_rise_k: float
    radiant_slope: float


class FaceFlows(NamedTuple):
    outer_w: float
    surfaces_w: float
    windows_w: float
    pane_sun_w: float
    masses_w: float
    mean_radiant_c: float
    # The largest differences from the air.
    coldest_k: float
    wall_k: float
    warm_pane_k: float
    cold_pane_k: float


def work_arrays(panels: Panels) -> Work:
    blocks = len(panels.faces)
    past, opened = (np.zeros((blocks, len(kind._fields), WIDTH)) for kind in (_Past, _Opened))
    return Work(panels.responses.copy(), past, opened)


@inlined
def recall_modes(panels: Panels, modes: Array, past: Array) -> None:
    """Sum what the past contributes. After the first step `close_faces` keeps that current."""
    for b in range(len(panels.faces)):
        outer = inner = spread(0.0)
        for m in range(panels.first_mode[b], panels.first_mode[b + 1]):
            mode, value = load(Mode, panels.modes, m), lanes(modes, m)
            outer, inner = outer + mode.outer_weight * value, inner + mode.inner_weight * value
        store(past, b, _Past(outer, inner))


@inlined
def open_faces(
    panels: Panels,
    state: State,
    exposure: Exposure,
    logged: Array,
    i: int,
    radiant_w: float,
    work: Work,
) -> Enclosure:
    """`radiant_w` is what people and appliances give to the radiant node."""
    blocks, law_w_m2k = len(panels.faces), exposure.film_w_m2k[i]
    if len(panels.factor_counts):
        convolve(
            panels.factors, panels.factor_counts, state.history_c, law_w_m2k,
            work.responses, work.past,
        )  # fmt: skip
    source = conductance = coupling = radiated = radiant_loss = spread(0.0)
    for b in range(blocks):
        face, was = load(Face, panels.faces, b), load(FaceTemperatures, state.faces, b)
        beyond_c = lanes(logged, i * (blocks + 1) + 1 + b) if len(logged) else face.beyond_c
        beyond_c = beyond_c + face.is_outdoors * exposure.air_c[i]
        convection = law_w_m2k - face.emissivity * exposure.film_radiation_w_m2k[i]
        outer_resistance = 1.0 / (
            face.outside_convection_w_m2k
            + face.follows_speed * convection
            + face.emissivity * _black_film(was.next_skin_c, beyond_c)
        )
        outer_rise_k = lanes(exposure.outer_sun_w_m2, i * blocks + b) * outer_resistance
        sky_drop_k = face.sky_emissivity * exposure.sky_loss_w_m2[i] * outer_resistance
        mean_k = 0.5 * (was.next_face_c + state.air[3]) + ZERO_CELSIUS_K
        radiation = face.inside_radiation_w_m2k4 * mean_k * mean_k * mean_k
        opened = _open_block(
            face,
            load(Response, work.responses, b),
            load(_Past, work.past, b),
            (beyond_c + outer_rise_k - sky_drop_k, outer_resistance, outer_rise_k),
            (radiation, lanes(exposure.inner_sun_w_m2, i * blocks + b)),
        )
        store(work.opened, b, opened)

        flux = opened.source - opened.conductance * opened.sun_rise_k
        following = 1.0 - opened.conductance * opened.resistance
        source = source + face.area_m2 * flux
        conductance = conductance + face.area_m2 * opened.conductance
        coupling = coupling + face.area_m2 * opened.conductance * opened.radiant_share
        radiating_w_k = face.area_m2 * radiation
        radiated = radiated + radiating_w_k * (opened.sun_rise_k + flux * opened.resistance)
        radiant_loss = radiant_loss + radiating_w_k * (1.0 - following * opened.radiant_share)

    resistance_k_w, coupling_w_k = 1 / (total(radiant_loss) + panels.air_link_w_k), total(coupling)
    rise_k, slope = (total(radiated) + radiant_w) * resistance_k_w, coupling_w_k * resistance_k_w
    return Enclosure(
        total(source) - coupling_w_k * rise_k,
        total(conductance) - coupling_w_k * slope,
        rise_k,
        slope,
    )


@inlined
def _black_film(first_c: Lanes, second_c: Lanes) -> Lanes:
    first_k, second_k = first_c + ZERO_CELSIUS_K, second_c + ZERO_CELSIUS_K
    squares = first_k * first_k + second_k * second_k
    return STEFAN_BOLTZMANN_W_M2K4 * squares * (first_k + second_k)


@inlined
def _open_block(
    face: Face,
    now: Response,
    past: _Past,
    outside: tuple[Lanes, Lanes, Lanes],
    inside: tuple[Lanes, Lanes],
) -> _Opened:
    sol_air_c, outer_resistance, outer_rise_k = outside
    radiation_w_m2k, sun_w_m2 = inside
    extra = face.is_recursive * (outer_resistance - face.outer_resistance)
    share = (1.0 - face.is_mirrored) / (1.0 + extra * now.x)
    outer_c = share * (sol_air_c + extra * past.outer)
    outer_slope = share * extra * now.y + face.is_mirrored
    conductance = now.z - now.y * outer_slope

    resistance = 1.0 / (face.inside_convection_w_m2k + radiation_w_m2k)
    share = 1.0 / (1.0 + (resistance - face.inner_resistance) * conductance)
    sun_rise_k = sun_w_m2 * resistance
    return _Opened(
        share * (now.y * outer_c + past.inner),
        share * conductance,
        resistance,
        radiation_w_m2k * resistance,
        sun_rise_k,
        outer_c,
        outer_slope,
        sol_air_c,
        face.is_window * share * conductance * (outer_rise_k - sun_rise_k),
    )


@inlined
def close_faces(
    panels: Panels,
    state: State,
    enclosure: Enclosure,
    cabin_c: float,
    work: Work,
    sums: Array,
    row: int,
) -> FaceFlows:
    blocks, step_s = len(panels.faces), panels.step_s
    radiant_rise_k = enclosure.radiant_rise_k - enclosure.radiant_slope * cabin_c
    outer_w = surfaces_w = windows_w = pane_sun_w = masses_w = radiant_c = spread(0.0)
    next_radiant_c = wall_k = warm_pane_k = cold_pane_k = spread(0.0)
    coldest_k = spread(-_FAR_K)
    for b in range(blocks):
        face, opened = load(Face, panels.faces, b), load(_Opened, work.opened, b)
        drive_c = cabin_c + opened.radiant_share * radiant_rise_k + opened.sun_rise_k
        flux = opened.source - opened.conductance * drive_c
        face_c = drive_c + flux * opened.resistance
        inner_c = face_c - flux * face.inner_resistance
        outer_c = opened.outer_c + opened.outer_slope * inner_c
        now = load(Response, work.responses, b)
        outer_flux = now.x * outer_c - now.y * inner_c - load(_Past, work.past, b).outer
        outer_flux = flux + face.is_recursive * (outer_flux - flux)
        skin_c = outer_c - outer_flux * face.outer_resistance
        was = load(FaceTemperatures, state.faces, b)
        next_skin_c = _carried_on(was.skin_c, skin_c, panels.lead)
        next_face_c = _carried_on(was.face_c, face_c, panels.lead)
        temperatures = FaceTemperatures(outer_c, inner_c, skin_c, face_c, next_skin_c, next_face_c)
        store(state.faces, b, temperatures)
        next_radiant_c = next_radiant_c + face.radiant_weight * next_face_c
        first, end = panels.first_mode[b], panels.first_mode[b + 1]
        store(work.past, b, _advance_modes(panels.modes, state.modes, first, end, outer_c, inner_c))

        flow_w = face.area_m2 * (flux - opened.pane_sun_w_m2)
        is_mass, warmer_k = 1.0 - face.is_surface - face.is_window, face_c - cabin_c
        outer_w = outer_w + face.is_surface * face.area_m2 * outer_flux
        surfaces_w = surfaces_w + face.is_surface * flow_w
        windows_w = windows_w + face.is_window * flow_w
        masses_w = masses_w + is_mass * flow_w
        pane_sun_w = pane_sun_w + face.area_m2 * opened.pane_sun_w_m2
        radiant_c = radiant_c + face.radiant_weight * face_c
        coldest_k = larger(coldest_k, 0.0 - warmer_k - _FAR_K * is_mass)
        wall_k = larger(wall_k, face.is_wall_or_ceiling * larger(warmer_k, 0.0 - warmer_k))
        warm_pane_k = larger(warm_pane_k, face.is_window * warmer_k)
        cold_pane_k = larger(cold_pane_k, 0.0 - face.is_window * warmer_k)
        sol_air_c = opened.sol_air_c + face.is_mirrored * (outer_c - opened.sol_air_c)
        before = load(_Sums, sums, row * blocks + b)
        after = _Sums(
            before.sol_air_c + step_s * sol_air_c,
            before.inner_temp_c + step_s * face_c,
            before.heat_flow_w + step_s * flow_w,
        )
        store(sums, row * blocks + b, after)

    if len(panels.factor_counts):
        remember(panels.factor_counts, state.faces, state.history_c)
    state.air[3] = total(next_radiant_c)
    return FaceFlows(
        total(outer_w), total(surfaces_w), total(windows_w), total(pane_sun_w), total(masses_w),
        total(radiant_c),
        largest(coldest_k), largest(wall_k), largest(warm_pane_k), largest(cold_pane_k),
    )  # fmt: skip


@inlined
def _carried_on(before_c: Lanes, now_c: Lanes, lead: float) -> Lanes:
    """This keeps the scheme of second order. A jump, as at a tunnel's mouth, is no trend."""
    fall_k = larger(before_c - now_c, spread(-_MOST_TREND_K))
    return now_c + lead * larger(0.0 - fall_k, spread(-_MOST_TREND_K))


@inlined
def _advance_modes(
    modes: Array, values: Array, first: int, end: int, outer_c: Lanes, inner_c: Lanes
) -> _Past:
    """Two at a time, so that neither sum waits for the other."""
    even = odd = _Past(spread(0.0), spread(0.0))
    for pair in range(first // 2, end // 2):
        even = _advance_mode(modes, values, 2 * pair, outer_c, inner_c, even)
        odd = _advance_mode(modes, values, 2 * pair + 1, outer_c, inner_c, odd)
    return _Past(even.outer + odd.outer, even.inner + odd.inner)


@inlined
def _advance_mode(
    modes: Array, values: Array, m: int, outer_c: Lanes, inner_c: Lanes, past: _Past
) -> _Past:
    mode = load(Mode, modes, m)
    value = mode.decay * lanes(values, m) + mode.outer_drive * outer_c + mode.inner_drive * inner_c
    store(values, m, (value,))
    return _Past(past.outer + mode.outer_weight * value, past.inner + mode.inner_weight * value)
