"""The table `route`."""

import datetime as dt
import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from scenarios.schema.base import ESTIMATE, REQUIRED, Table, ZoneName, key, number, number_or_word
from scenarios.schema.weather import EncodingName

MOST_STOPS = 20_000
MOST_TUNNELS = 10_000
MOST_TRIPS, MOST_DAYS = 1000, 36_600
HIGHEST_SPEED_KMH = 700
FIRST_YEAR, LAST_YEAR = 1900, 2200
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def _as_text(value: Any) -> Any:
    return str(value) if type(value) is int else value


def time_of_day(value: Any) -> Any:
    """Pydantic alone would take 18 for 18 seconds past midnight."""
    if clock := re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?", str(value)):
        return dt.time(int(clock[1]), int(clock[2]), int(clock[3] or 0))
    raise ValueError(f'{value} is no time of day. Write it as "18:30".')


def _time_of_service(value: Any) -> str:
    """A timetable counts on past midnight, as in 24:20."""
    if clock := re.fullmatch(r"([0-3]?\d|4[0-7])(:[0-5]\d)(:[0-5]\d)?", str(value)):
        return f"{clock[1]:0>2}{clock[2]}{clock[3] or ':00'}"
    raise ValueError(f'{value} is no time of day. Write it as "23:30", or "24:20" after midnight.')


def _at_most_one(table: Table, *keys: str) -> None:
    given = [key for key in keys if getattr(table, key) is not None]
    if len(given) > 1:
        raise ValueError(f"give {given[0]} or {given[1]}, not both.")


def day_or_weekday(value: Any) -> Any:
    if (text := str(value).lower()) in WEEKDAYS:
        return text
    try:
        return dt.date.fromisoformat(text).isoformat()
    except ValueError:
        raise ValueError(
            f'{value} is no day. Give a date such as 2026-12-25, or a weekday such as "sunday".'
        ) from None


Name = Annotated[str, BeforeValidator(_as_text)]
TimeOfDay = Annotated[dt.time, BeforeValidator(time_of_day)]
Day = Annotated[str, BeforeValidator(day_or_weekday)]


class Parked(Table):
    latitude_deg: float = number(REQUIRED, -90, 90, "North is positive.")
    longitude_deg: float = number(REQUIRED, -180, 180, "East is positive.")
    elevation_m: float | None = number(
        None, -500, 6000, "Left out, the weather is not corrected for height."
    )
    heading_deg: float = number(0.0, -360, 360, "The way the front points, clockwise from north.")
    start: dt.datetime = key(REQUIRED, "With an offset, or in `route.timezone`.")
    hours: float = number(REQUIRED, 0.001, 900_000, "How long it stands.")
    speed_kmh: float = number(
        0.0, 0, HIGHEST_SPEED_KMH, "As in a climatic wind tunnel: film and leakage of this speed."
    )


class AtStop(Table):
    passengers: float | None = number(
        None, 0, 1000, "People aboard from this stop on, in the file's direction."
    )
    reverses: bool | None = key(
        None, "The car leaves with its other end leading. Left out, the line's shape decides."
    )
    shade_share: float | None = number(
        None, 0, 1, "How much of the sun's beam the platform's roof keeps off a standing car."
    )


class Stretch(Table):
    start_km: float | None = number(
        None, -100_000, 100_000, "By the timetable's km posts, or else from the file's origin."
    )
    end_km: float | None = number(None, -100_000, 100_000, "The other end.")
    from_stop: Name | None = key(
        None, "Instead of km, platforms included. With neither, it is the whole line."
    )
    to_stop: Name | None = key(None, "The other end.")

    @model_validator(mode="after")
    def _has_two_ends(self) -> Self:
        _at_most_one(self, "start_km", "from_stop")
        for one, other in (("start_km", "end_km"), ("from_stop", "to_stop")):
            ends = getattr(self, one), getattr(self, other)
            if ends.count(None) == 1:
                raise ValueError(f"give both {one} and {other}.")
            if ends[0] is not None and ends[0] == ends[1]:
                raise ValueError(f"{one} and {other} are equal. Give the stretch a length.")
        return self


class Tunnel(Stretch):
    air_temp_c: float | None = number(
        None, -60, 70, "The year's mean. Left out, the air is as outside."
    )
    air_swing_k: float = number(
        0.0, 0, 40, "The air is this much above its mean in summer, and below it in winter."
    )
    warmest_month: float | None = number(
        None, 1, 12, "Left out, 8, or 2 south of the equator: the ground lags the air.", ESTIMATE
    )

    @model_validator(mode="after")
    def _swings_about_a_mean(self) -> Self:
        if self.air_swing_k and self.air_temp_c is None:
            raise ValueError("air_swing_k needs the year's mean. Add air_temp_c.")
        return self


class Shade(Stretch):
    share: float = number(REQUIRED, 0, 1, "How much of the sun's beam is kept off the car.")


class Stabling(Table):
    plant: Literal["on", "off", "standby"] = key(
        "on",
        "`off` stops heating, cooling, fans and appliances. "
        "`standby` holds the set points of `hvac.standby`, with no fresh air and no appliances.",
    )
    preconditioning_h: Annotated[
        float | str, BeforeValidator(number_or_word(0, 10_000, "auto"))
    ] = key(
        0.0,
        "The plant comes on this long before the layover ends, "
        'or with `"auto"` just early enough for the air and the interior to be ready.',
    )


class Turnaround(Stabling):
    hours: float | None = number(None, 0, 10_000, "How long the car stands empty, out of service.")
    minutes: float | None = number(None, 0, 10_000, "The same, instead of `hours`.")

    @property
    def length_s(self) -> float:
        if self.minutes is not None:
            return 60 * self.minutes
        return 3600 * (1.0 if self.hours is None else self.hours)

    @model_validator(mode="after")
    def _has_one_length(self) -> Self:
        _at_most_one(self, "hours", "minutes")
        return self


class Layover(Turnaround):
    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        self.require_one_of("hours", "minutes")
        return self


class Route(Table):
    file: str | None = key(None, "A timetable, a log, a recorded track or a GTFS feed.")
    trip: Name | None = key(None, "In a GTFS feed: a trip's id, or a train's number.")
    trips: tuple[Name, ...] | None = key(
        None,
        "In a GTFS feed: the trips that one car works in a day, each by id or number.",
        min_length=1,
        max_length=MOST_TRIPS,
    )
    block: Name | None = key(None, "In a GTFS feed: the `block_id` of the car's day.")
    line: str | None = key(None, "A GPX, GeoJSON, KML or KMZ file of the track between the stops.")
    date: dt.date | None = key(None, "The day of departure. In a GTFS feed, the service day.")
    timezone: ZoneName | None = key(
        None, "The zone of times that carry no offset, and of the results."
    )
    day_first: bool | None = key(
        None, "Whether 03/04/2026 in the file is 3 April. Left out, the dates must show it."
    )
    encoding: EncodingName | None = key(
        None,
        'The code page of files that are not Unicode, such as "cp1250". '
        "Left out, it is guessed, with a warning.",
    )
    departure_time: TimeOfDay | None = key(
        None, "Moves the whole journey, so that it leaves at this local time."
    )
    direction: Literal["outbound", "return", "round-trip"] = key(
        "outbound", "As in the file, the same service the other way, or there and back."
    )
    trips_per_day: int | None = number(
        None, 1, MOST_TRIPS, "One-way trips, there and back in turn, with `turnaround` between."
    )
    last_departure_time: Annotated[str, BeforeValidator(_time_of_service)] | None = key(
        None,
        "Instead of `trips_per_day`: trips go on while they leave by this local time, "
        'such as `"23:30"`, `"00:20"` or `"24:20"`.',
    )
    days: int | None = number(
        None, 1, MOST_DAYS, "The run lasts this many days from its first departure, with no reset."
    )
    days_off: tuple[Day, ...] = key(
        (), 'Dates, or weekdays such as `"sunday"`, on which the car stands as it does overnight.'
    )
    speed_factor: float = number(
        1.0, 0.01, 100, "Scales every running speed. Distances and the waits at stops stay."
    )
    acceleration_m_s2: float | None = number(
        None, 0.01, 3, "Out of a stop. Left out, 0.3, and up to 1.2 on a tight leg.", ESTIMATE
    )
    braking_m_s2: float | None = number(
        None, 0.01, 3, "Into a stop. Left out, 0.5, and up to 1.2 on a tight leg.", ESTIMATE
    )
    min_stop_s: float = number(
        0.0, 0, 3600, "The train arrives early enough to stand this long at each timed stop."
    )
    max_speed_kmh: float = number(
        400.0, 1, HIGHEST_SPEED_KMH, "A higher speed counts as a fault in the file.", ESTIMATE
    )
    stops: dict[str, AtStop] = key({}, "What happens at a stop, by name.", max_length=MOST_STOPS)
    tunnels: dict[str, Tunnel] = key(
        {}, "Stretches with no sun, sky or wind.", max_length=MOST_TUNNELS
    )
    shade: dict[str, Shade] = key(
        {}, "Stretches on which streets, trees or cuttings hide the sun.", max_length=MOST_TUNNELS
    )
    layover_before: Layover | None = key(None, "At the origin. The run starts with it.")
    turnaround: Turnaround | None = key(
        None, "Between two trips of a day. Left out, one hour with the plant on.", ESTIMATE
    )
    overnight: Stabling | None = key(
        None, "From the last arrival to the next day's first departure. Left out, the plant is on."
    )
    layover_after: Layover | None = key(None, "At the last stop. The run ends with it.")
    parked: Parked | None = key(None, "A car that stands, instead of `file`.")

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        self.require_one_of("file", "parked")
        _at_most_one(self, "trip", "trips", "block")
        _at_most_one(self, "trips_per_day", "last_departure_time", "trips", "block")
        return self

    @model_validator(mode="after")
    def _is_in_a_likely_year(self) -> Self:
        for day in (self.date, self.parked and self.parked.start):
            if day and not FIRST_YEAR <= day.year <= LAST_YEAR:
                raise ValueError(f"{day} is out of range. Give {FIRST_YEAR} to {LAST_YEAR}.")
        return self
