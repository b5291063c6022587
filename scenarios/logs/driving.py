"""What a log imposes on a run, and what is left to compare."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from scenarios.builders.walls import surfaces_of
from scenarios.loading import errors_at_key
from scenarios.logs.columns import BEYOND, CABIN, CONDITIONS, MOTION, POWERS, SETTINGS, WEATHER
from scenarios.logs.measurements import Measurements, length_text
from scenarios.routes.journey import Journey
from scenarios.schema.scenario import Scenario
from simcore.arrays import Array, Mask, runs_in
from simcore.cabin import records
from simcore.cabin.body import Body
from simcore.cabin.records import Duty
from simcore.constants import HOUR_S, KG_S_PER_M3_H
from simcore.errors import InputError
from weather.tables.intervals import means_between
from weather.time_zones import local_time

_DUTIES = {
    "passengers": "passengers",
    "doors_open_share": "doors_open",
    "appliances_share": "appliances",
}
_COOLING = {"cooling_total_w", "cooling_sensible_w", "cooling_setpoint_c"}
_NEEDS = {"heat": "heating_w", "temperature": "cabin_temp_c"}
_WHOLE = 0.98
# What the readers of routes and of weather say of a file's gaps and order, as the log's does.
_SAID_AGAIN = re.compile(
    "gaps of up to|missing values were filled|speeds that are missing|rows with no |"
    "rows whose time repeats|repeated rows|its rows were not in order"
)


@dataclass(frozen=True, eq=False)
class LoggedRun:
    log: Measurements
    edges_s: Array  # of the log's intervals, from the start of the run
    drive: str
    drivers: Mapping[str, Array]  # by column, with their gaps bridged
    compared: tuple[str, ...]
    places: Mapping[int, tuple[str, float]]  # in `Duty.logged`: each one's driver and its factor
    unlogged: Array  # a row of `Duty.logged`
    cools: bool
    warnings: tuple[str, ...]

    def among(self, warnings: Iterable[str]) -> tuple[str, ...]:
        """With the run's other warnings. A log that is route or weather tells its gaps once."""
        start, kept = f"{self.log.file.name}: ", []
        for text in warnings:
            if not text.startswith(start):
                kept.append(text)
            elif parts := [
                part for part in text[len(start) :].split("; ") if not _SAID_AGAIN.match(part)
            ]:
                kept.append(f"{start}{'; '.join(parts).removesuffix('.')}.")
        return tuple(dict.fromkeys([*kept, *self.warnings]))

    def imposed_on(self, duty: Duty, edges_s: Array) -> Duty:
        """Beyond the log's ends the scenario holds."""
        means = {
            name: means_between(self.edges_s, values, edges_s)
            for name, values in self.drivers.items()
        }
        logged = np.tile(self.unlogged, (len(edges_s) - 1, 1))
        for place, (name, factor) in self.places.items():
            np.copyto(logged[:, place], factor * means[name], where=~np.isnan(means[name]))
        fields = {
            field: np.where(np.isnan(means[name]), getattr(duty, field), means[name])
            for name, field in _DUTIES.items()
            if name in means
        }
        if not self.cools:
            fields["cooling"] = duty.cooling * np.isnan(means["heating_w"])
        return duty._replace(logged=logged, **fields)


def logged_run(scenario: Scenario, log: Measurements, journey: Journey, body: Body) -> LoggedRun:
    log = log.dated(journey.start_utc_s, journey.zone)
    edges_s, drive = log.edges_s - journey.start_utc_s, _drive(scenario, log)
    warnings = [*log.warnings, *_overlap_warnings(log, edges_s, journey)]
    places = dict(_places(scenario, log, drive))
    driving = dict.fromkeys(
        [*(name for name, _ in places.values()), *(name for name in _DUTIES if name in log.columns)]
    )
    drivers = {name: _bridged(scenario, log, name, journey) for name in driving}
    warnings += [*_empty_cells(log, driving, journey), *_cautions(scenario, log, drive)]

    outputs = [*CABIN, *POWERS, *(name for name in log.columns if name.endswith("_inner_temp_c"))]
    # The logged heat passes by the equipment, whose electricity then lacks it.
    left_out = {*drivers, "electric_w"} if drive == "heat" else drivers.keys()
    compared = (name for name in (*outputs, *CONDITIONS) if name not in left_out)
    return LoggedRun(
        log,
        edges_s,
        drive,
        drivers,
        tuple(name for name in compared if name in log.columns),
        places,
        np.append(np.full(records.LOGGED_BEYOND_C, np.nan), body.faces.beyond_c),
        drive != "heat" or bool(_COOLING & log.columns.keys()),
        tuple(warnings),
    )


def _drive(scenario: Scenario, log: Measurements) -> str:
    assert scenario.log is not None
    has = log.columns.keys()
    if (drive := scenario.log.drive) is None:
        has_setpoint = scenario.hvac.heating_setpoint_c is not None or bool(
            has & {"heating_setpoint_c", "setpoint_c"}
        )
        by_heat = "heating_w" in has and ("cabin_temp_c" in has or not has_setpoint)
        return "heat" if by_heat else "plant"
    if drive in _NEEDS and _NEEDS[drive] not in has:
        with errors_at_key(scenario, "log.drive"):
            raise InputError(
                f"{log.file.name} has no column {_NEEDS[drive]}. Name its header in log.columns."
            )
    return drive


def _places(
    scenario: Scenario, log: Measurements, drive: str
) -> Iterator[tuple[int, tuple[str, float]]]:
    """A later entry for a place overrules an earlier one."""
    hvac, has = scenario.hvac, log.columns
    # One set point serves the sides that the scenario has, or both if it has none.
    heats = hvac.heating_setpoint_c is not None or hvac.cooling_setpoint_c is None
    cools = hvac.cooling_setpoint_c is not None or hvac.heating_setpoint_c is None
    for place, name, applies in (
        (records.LOGGED_HEAT_W, "heating_w", drive == "heat"),
        (records.LOGGED_HEATING_C, "setpoint_c", heats),
        (records.LOGGED_COOLING_C, "setpoint_c", cools),
        (records.LOGGED_HEATING_C, "heating_setpoint_c", True),
        (records.LOGGED_COOLING_C, "cooling_setpoint_c", True),
        (records.LOGGED_HEATING_C, "cabin_temp_c", drive == "temperature"),
        (records.LOGGED_COOLING_C, "cabin_temp_c", drive == "temperature"),
    ):
        if applies and name in has:
            yield place, (name, 1.0)
    if "fresh_air_m3_h" in has:
        most_m3_h, equipment = np.nanmax(has["fresh_air_m3_h"]), scenario.equipment
        if equipment and most_m3_h > equipment.supply_air_m3_h * (1 + 1e-6):
            with errors_at_key(scenario, "equipment.supply_air_m3_h"):
                raise InputError(
                    f"{equipment.supply_air_m3_h:g} cannot carry the {most_m3_h:g} m³/h of fresh "
                    f"air in {log.file.name}. Raise it."
                )
        yield records.LOGGED_FRESH_AIR_KG_S, ("fresh_air_m3_h", KG_S_PER_M3_H)
    for index, (name, surface) in enumerate(surfaces_of(scenario.vehicle).items()):
        own, is_given = f"{name}_{BEYOND}", isinstance(surface.beyond_temp_c, float | int)
        if own in has and not is_given:
            with errors_at_key(scenario, f"vehicle.surfaces.{name}.{BEYOND}"):
                raise InputError(
                    f"{log.file.name} has the temperature beyond this surface. Give a number "
                    "here, so that it no longer faces outdoors. The log then overrules that."
                )
        if is_given and (own in has or BEYOND in has):
            yield records.LOGGED_BEYOND_C + index, (own if own in has else BEYOND, 1.0)


def _gaps_s(log: Measurements, missing: Mask, journey: Journey) -> tuple[Array, Array]:
    """The start and end of each in UTC, and how much of the run it takes."""
    gaps_s = log.edges_s[runs_in(missing)]
    return gaps_s, np.diff((gaps_s - journey.start_utc_s).clip(0.0, journey.duration_s)).ravel()


def _clock(log: Measurements, utc_s: float) -> str:
    assert log.zone is not None
    return local_time(utc_s, log.zone).isoformat(timespec="minutes")


def _empty_cells(log: Measurements, driving: Iterable[str], journey: Journey) -> Iterator[str]:
    """Apart from the gaps between rows, which have been told."""
    columns: dict[str, list[str]] = {}
    for name in dict.fromkeys([*driving, *WEATHER, *MOTION]):
        if name in log.columns and name not in SETTINGS:
            lengths_s = _gaps_s(log, np.isnan(log.columns[name]) & ~log.gaps, journey)[1]
            if longest_s := lengths_s.max(initial=0.0):
                columns.setdefault(length_text(longest_s), []).append(name)
    if columns:
        parts = (f"up to {length} in {', '.join(names)}" for length, names in columns.items())
        yield f"{log.file.name}: cells are empty for {', and '.join(parts)}."


def _bridged(scenario: Scenario, log: Measurements, name: str, journey: Journey) -> Array:
    assert scenario.log is not None
    values = log.columns[name]
    missing = np.isnan(values)
    if not missing.any():
        return values
    if name in SETTINGS:
        latest = np.maximum.accumulate(np.where(missing, -1, np.arange(len(values))))
        return np.where(latest < 0, np.nan, values[latest])
    gaps_s, lengths_s = _gaps_s(log, missing, journey)
    if lengths_s.max() > scenario.log.max_gap_h * HOUR_S:
        first, last = (_clock(log, each) for each in gaps_s[lengths_s.argmax()])
        raise InputError(
            f"{log.file.name}: {name} drives the run, and is missing from {first} to {last}. "
            "Split the log there, or raise log.max_gap_h."
        )
    return np.where(missing, log.at(name, log.middles_s), values)


def _overlap_warnings(log: Measurements, edges_s: Array, journey: Journey) -> Iterator[str]:
    shared_s = min(edges_s[-1], journey.duration_s) - max(edges_s[0], 0.0)
    if shared_s <= 0:
        first, last, start, end = (
            _clock(log, journey.start_utc_s + each)
            for each in (edges_s[0], edges_s[-1], 0.0, journey.duration_s)
        )
        raise InputError(
            f"{log.file.name}: the log covers {first} to {last}, but the run lasts from {start} to "
            f"{end}. Move the run, or give the log as route.file."
        )
    if shared_s < _WHOLE * journey.duration_s:
        yield (
            f"{log.file.name} covers {100 * shared_s / journey.duration_s:.0f} % of the run. "
            "For the rest the scenario's plant and passengers hold."
        )
    if shared_s < _WHOLE * (logged_s := edges_s[-1] - edges_s[1]):
        yield f"The run lasts for only {100 * shared_s / logged_s:.0f} % of {log.file.name}."


def _cautions(scenario: Scenario, log: Measurements, drive: str) -> Iterator[str]:
    has, surfaces = log.columns, surfaces_of(scenario.vehicle).values()
    if np.nansum(has.get("doors_open_share", 0)) and not scenario.vehicle.doors.let_air_in:
        yield "The log opens the doors, but they let no air in. Give vehicle.doors.area_m2."
    if BEYOND in has and not any(isinstance(s.beyond_temp_c, float | int) for s in surfaces):
        yield f"The log's {BEYOND} has no effect, since no surface gives a number for that key."
    if drive == "heat" and scenario.equipment:
        yield "The logged heat passes by the equipment, so its electricity is not counted."
    asks = drive == "temperature" or any(name.endswith("setpoint_c") for name in has)
    hvac = scenario.hvac
    is_idle = hvac.heating_setpoint_c is None and hvac.cooling_setpoint_c is None
    if hvac.mode == "on" and is_idle and not asks and drive != "heat":
        yield (
            "The log has no heating_w and there is no set point, so nothing heats or cools. Name "
            'the header in log.columns, or set hvac.mode = "off".'
        )
    if asks and drive != "heat" and hvac.mode != "on":
        yield f'hvac.mode is "{hvac.mode}", so nothing holds the log\'s temperature.'
