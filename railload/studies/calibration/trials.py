"""The scenario that repeats a log: over its time, at its speed and in its weather."""

import os
from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC
from typing import Any, NamedTuple

import numpy as np

from railload.engine.stages import Stages
from scenarios.loading import errors_at_key, load, load_design
from scenarios.logs.columns import MOTION, WEATHER
from scenarios.logs.measurements import Measurements
from scenarios.routes.journey import Journey
from scenarios.schema.route import HIGHEST_SPEED_KMH
from scenarios.schema.scenario import Design, Scenario, origin_of, with_files
from simcore.arrays import Array
from simcore.constants import DAY_S, HOUR_S, KMH_PER_M_S, STEFAN_BOLTZMANN_W_M2K4, ZERO_CELSIUS_K
from simcore.errors import InputError
from weather.files import FileSet, InputFile
from weather.frames import frame_as_csv
from weather.tables.intervals import means_between
from weather.time_zones import local_time

_ANY_START_S = 946_684_800.0
_PLACE = ("latitude_deg", "longitude_deg")
# The scenario's route or weather is the log's if their means agree so well in each of these parts.
_PARTS, _SAME_KMH, _SAME_K = 24, 2.0, 0.3
_STEADY_KMH, _STILL_DEG = 0.5, 0.01
_ASSUMED_RH_PCT = 50.0
_DARK_W_M2 = 5.0  # what a pyranometer may read indoors


class Trial(NamedTuple):
    scenario: Scenario
    log: Measurements  # as it was read
    conditions: str  # where its route and weather come from, in words
    warnings: tuple[str, ...]


def trial_of(design: Design, file: InputFile | None, stages: Stages) -> Trial:
    """With no `file` the log is the scenario's own."""
    files, own_name = origin_of(design).files, design.log and design.log.file
    held = dict(files.held)
    design = with_files(design, FileSet(files.folder, held))
    if file is not None:
        held[name := f"the log/{file.name}"] = (file,)  # `log.by_file` goes by its end
        design = load_design(design, {"log.file": name})
    log = as_read = stages.log(design)
    warnings: list[str] = []
    try:
        own = stages.journey(design) if design.route else None
    except InputError:
        # A log that is named as the route too need not be fit for that: it may have no dates.
        if design.route is None or design.route.file not in {own_name or "", log.file.name}:
            raise
        own, design = None, load_design(design, {"route": None})
    is_dated = log.zone is not None
    log = log.dated(own.start_utc_s, own.zone) if own else log.dated(_ANY_START_S, UTC)
    if not is_dated:
        start_s = own.start_utc_s if own else _ANY_START_S
    elif own and abs(own.start_utc_s - log.edges_s[0]) < 1:
        start_s = own.start_utc_s
    else:  # weather that came with the log begins at its first row's time
        start_s = log.first_row_s

    changes: dict[str, Any] = {}
    follows = own is not None and _follows_route(design, log, own)
    if own and follows and "speed_kmh" in log.columns and not _lasts_through(log, own):
        follows = not _is_the_weather(design, log, own, stages)  # which then ends with the log
    if not follows:
        changes["route"] = _route(design, log, own, start_s, held, warnings)
        design = load_design(design, changes)
    journey = stages.journey(design)
    has_sun = bool(np.nan_to_num(log.columns.get("ghi_w_m2", 0.0)).max() > _DARK_W_M2)
    if _is_the_weather(design, log, journey, stages):
        if has_sun and not (is_dated or own):
            raise InputError(
                f"{log.file.name}: the log has sun, but its times have no date. "
                "Give route.parked, with the place and the start."
            )
        changes["weather"] = _weather(design, log, start_s, has_sun, held, warnings)
    needs_place = "weather" not in changes or has_sun
    if needs_place and own is None and not log.columns.keys() >= set(_PLACE):
        raise InputError(
            f"{log.file.name}: the sun needs a place. Add the columns latitude_deg and "
            "longitude_deg, or give the scenario a route."
        )
    whose = ["log" if table in changes else "scenario" for table in ("route", "weather")]
    scenario = load(design, changes | _steps(design, log, journey))
    conditions = "time and speed of the {}, weather of the {}".format(*whose)
    return Trial(scenario, as_read, conditions, (*warnings,))


def log_files(logs: Any) -> list[InputFile]:
    """Of a path or a DataFrame, a list of those, or a mapping of names to them."""
    if isinstance(logs, Mapping):
        return [replace(_file(each, ""), name=str(name)) for name, each in logs.items()]
    sources = logs if isinstance(logs, list | tuple) else [logs]
    return [_file(each, f" {n}" * (len(sources) > 1)) for n, each in enumerate(sources, 1)]


def _file(source: Any, number: str) -> InputFile:
    if (content := frame_as_csv(source)) is not None:
        return InputFile(f"DataFrame{number}", content)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a {type(source).__name__} is no log. Give a path or a DataFrame.")
    return InputFile.at(os.fspath(source))


def _lasts_through(log: Measurements, journey: Journey) -> bool:
    first_s, last_s = log.edges_s[[0, -1]] - journey.start_utc_s
    return bool(first_s < 1 and last_s > journey.duration_s - 1)


def _follows_route(design: Design, log: Measurements, own: Journey | None) -> bool:
    """Whether the log was taken on the scenario's journey."""
    if own is None or design.route is None or design.route.parked:
        return False
    edges_s = log.edges_s - own.start_utc_s
    if "speed_kmh" not in log.columns:
        return bool(edges_s[0] < own.duration_s and edges_s[-1] > 0)
    if edges_s[1] < -1 or edges_s[-2] > own.duration_s + 1:
        return False
    within_s = np.unique(edges_s.clip(0.0, own.duration_s))
    speed_kmh = KMH_PER_M_S * own.track(within_s).speed_m_s
    return _agrees(log, "speed_kmh", own.start_utc_s + within_s, speed_kmh, _SAME_KMH)


def _agrees(log: Measurements, column: str, edges_s: Array, values: Array, most: float) -> bool:
    parts_s = edges_s[np.unique(np.linspace(0, len(values), _PARTS + 1).astype(int))]
    logged = means_between(log.edges_s, log.columns[column], parts_s, least=0.99)
    differences = np.abs(logged - means_between(edges_s, values, parts_s))
    return bool(not np.isnan(differences).all() and np.nanmax(differences) < most)


def _route(
    design: Design,
    log: Measurements,
    own: Journey | None,
    start_s: float,
    held: dict[str, tuple[InputFile, ...]],
    warnings: list[str],
) -> dict[str, Any]:
    assert log.zone is not None
    route, has = design.route, log.columns
    parked = route.parked.model_dump(exclude_none=True) if route and route.parked else {}
    origin = (own.line.latitude_deg[0], own.line.longitude_deg[0]) if own else (0.0, 0.0)
    place = dict(zip(_PLACE, map(float, origin), strict=True))
    kept = {"timezone": route.timezone if route else None}
    spans = {name: np.nanmax(has[name]) - np.nanmin(has[name]) for name in MOTION if name in has}
    if any(spans[name] > (_STILL_DEG if name in _PLACE else _STEADY_KMH) for name in spans):
        columns = {name: np.full(len(log.middles_s), each) for name, each in place.items()}
        columns |= {name: has[name] for name in spans}
        held["the log's route"] = (_as_table(log, columns, start_s),)
        return {**kept, "file": "the log's route", "max_speed_kmh": HIGHEST_SPEED_KMH}
    if route and route.file and "speed_kmh" not in has:
        warnings.append(
            f"{log.file.name} has no speed, and is not from the time of the scenario's journey, "
            "so the car was taken to stand."
        )
    means = {name: float(np.nanmean(has[name])) for name in spans}
    if "longitude_deg" in means:
        means["longitude_deg"] = (means["longitude_deg"] + 180) % 360 - 180
    hours = float(log.edges_s[-1] - start_s) / HOUR_S
    when = {"start": local_time(start_s, log.zone), "hours": hours}
    return {**kept, "parked": place | parked | means | when}


def _is_the_weather(design: Design, log: Measurements, journey: Journey, stages: Stages) -> bool:
    assert design.log is not None
    if "outdoor_temp_c" not in log.columns:
        if design.log.weather or design.weather is None:
            with errors_at_key(design, "log.weather" if design.log.weather else "weather"):
                raise InputError(
                    f"{log.file.name} has no column outdoor_temp_c. Name its header in "
                    "log.columns, or give the scenario the weather of that time."
                )
        return False
    if design.log.weather is not None or design.weather is None:
        return design.log.weather is not False
    try:
        climate = stages.climate(load(design), journey).climate
        climate.require(journey.start_utc_s, journey.start_utc_s + journey.duration_s, journey.zone)
    except InputError:
        return True
    within_s = np.unique((log.edges_s - journey.start_utc_s).clip(0.0, journey.duration_s))
    air_c = climate.along(journey.track(within_s)).air_c
    return not _agrees(log, "outdoor_temp_c", journey.start_utc_s + within_s, air_c, _SAME_K)


def _weather(
    design: Design,
    log: Measurements,
    start_s: float,
    has_sun: bool,
    held: dict[str, tuple[InputFile, ...]],
    warnings: list[str],
) -> dict[str, Any]:
    assert design.log is not None
    columns = {name: log.columns[name] for name in WEATHER if name in log.columns}
    air_c, own = columns["outdoor_temp_c"], design.weather
    table: dict[str, Any] = {"files": "the log's weather", "max_gap_h": design.log.max_gap_h}
    if own:
        table["ground_albedo"] = own.ground_albedo
    if "outdoor_rh_pct" not in columns:
        assumed_pct = own.assumed_relative_humidity_pct if own else None
        columns["outdoor_rh_pct"] = np.full(len(air_c), assumed_pct or _ASSUMED_RH_PCT)
        if log.columns.keys() & {"cabin_rh_pct", "cooling_total_w", "electric_w"}:
            warnings.append(
                f"{log.file.name} has no outdoor_rh_pct, so {columns['outdoor_rh_pct'][0]:g} % was "
                "assumed. The latent load depends on that."
            )
    if not has_sun:
        columns["ghi_w_m2"], table["assumed_sun_pct"] = np.zeros(len(air_c)), 0
    if "ghi_w_m2" not in log.columns:
        columns["ghi_infrared"] = STEFAN_BOLTZMANN_W_M2K4 * (air_c + ZERO_CELSIUS_K) ** 4
        if not design.log.weather:
            warnings.append(
                f"{log.file.name} has no ghi_w_m2, so the car was taken to be indoors, with no sun "
                "and no cold sky. log.weather = true confirms that, and false takes the "
                "scenario's weather."
            )
    held["the log's weather"] = (_as_table(log, columns, start_s),)
    return table


def _as_table(log: Measurements, columns: Mapping[str, Array], start_s: float) -> InputFile:
    """Readings in the middle of each interval and at both ends, for the other readers."""
    assert log.zone is not None
    later = log.middles_s > start_s + 1e-3
    time_s = np.array([start_s, *log.middles_s[later], log.edges_s[-1]])
    start = local_time(start_s, log.zone)
    offset = start.utcoffset()
    local_ms = 1000 * (time_s + (offset.total_seconds() if offset else 0.0))
    stamps = np.datetime_as_string(local_ms.round().astype("int64").astype("datetime64[ms]"))
    zone = start.isoformat(timespec="seconds")[19:]
    cells = [[stamp + zone for stamp in stamps.tolist()]]
    for values in columns.values():
        known = ~np.isnan(values)
        first, last = np.interp(time_s[[0, -1]], log.middles_s[known], values[known]).tolist()
        cells.append([f"{each:.6f}" for each in (first, *values[later].tolist(), last)])
    lines = map(",".join, [("time", *columns), *zip(*cells, strict=True)])
    return InputFile(log.file.name, "\n".join(lines).encode())


def _steps(design: Design, log: Measurements, journey: Journey) -> dict[str, float]:
    """The run's rows are the log's where those are whole steps, and else single steps."""
    step_s, row_s = design.simulation.resolved_step_s, round(log.usual_step_s, 3)
    rows = np.append((log.edges_s - journey.start_utc_s) / row_s, row_s / step_s)
    fits = step_s <= row_s <= DAY_S and np.allclose(rows, rows.round(), rtol=0, atol=1e-6)
    return {
        "simulation.step_s": step_s,
        "simulation.output_step_s": step_s * round(row_s / step_s) if fits else step_s,
    }
