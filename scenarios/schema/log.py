"""The table `log`: measurements that drive a run, or that it is compared with."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from scenarios.schema.base import ESTIMATE, Table, ZoneName, key, number
from scenarios.schema.weather import EncodingName

MOST_SENSORS = 50


def _listed(value: Any) -> Any:
    listed = (value,) if isinstance(value, str) else value
    if isinstance(listed, list | tuple) and not 1 <= len(listed) <= MOST_SENSORS:
        raise ValueError(f"give one name, or a list of up to {MOST_SENSORS}.")
    return listed


Names = Annotated[tuple[str, ...], BeforeValidator(_listed)]


class Log(Table):
    file: str | None = key(
        None, "A table of measurements, under the names of result columns. `--log` replaces it."
    )
    columns: dict[str, Names] = key(
        {},
        'The log\'s own header for a column, with its unit if needed: `{ heating_w = "P (kW)" }`. '
        'In a list, powers and air flows are added and the rest are averaged. "" leaves one out.',
    )
    assumed: dict[str, float] = key(
        {}, "Steady values for columns that the log lacks, such as `{ passengers = 0 }`."
    )
    drive: Literal["heat", "temperature", "plant"] | None = key(
        None,
        "`heat` puts in the logged heat, `temperature` holds the cabin at the logged one, and "
        "`plant` follows the set points. Left out, `heat` if the log has `heating_w`, unless there "
        "is a set point and no `cabin_temp_c`.",
    )
    means: bool = key(
        True, "A row holds means over the interval that ends at its time. False: readings at it."
    )
    max_gap_h: float = number(
        3.0, 0, 744, "The longest gap that is bridged in a column that drives the run.", ESTIMATE
    )
    timezone: ZoneName | None = key(
        None, "The zone of times that carry no offset. Left out, `route.timezone`."
    )
    day_first: bool | None = key(
        None, "Whether 03/04/2026 in the log is 3 April. Left out, the dates must show it."
    )
    encoding: EncodingName | None = key(
        None, 'The code page of a log that is not Unicode, such as "cp1250".'
    )
    weather: bool | None = key(
        None,
        "For `calibrate`: whether the log is the weather. Left out, it is if it has "
        "`outdoor_temp_c` and the scenario's weather differs from that.",
    )
    fit_to: Names | None = key(
        None,
        "For `calibrate`: the columns to match. Left out, the cabin's temperature if the heat "
        "drives, or else the logged powers.",
    )
