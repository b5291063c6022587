"""The table `log`: measurements that drive a run, or that it is compared with."""

import re
from contextlib import suppress
from pathlib import PureWindowsPath
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ValidationError, field_validator, model_validator

from scenarios.overrides import merged
from scenarios.schema.base import ESTIMATE, Table, ZoneName, key, number
from scenarios.schema.messages import explain
from scenarios.schema.weather import EncodingName

MOST_SENSORS = 50


def _listed(value: Any) -> Any:
    listed = (value,) if isinstance(value, str) else value
    if isinstance(listed, list | tuple) and not 1 <= len(listed) <= MOST_SENSORS:
        raise ValueError(f"give one name, or a list of up to {MOST_SENSORS}.")
    return listed


Names = Annotated[tuple[str, ...], BeforeValidator(_listed)]


def names_file(name: str, file: str) -> bool:
    """Whether a name in `log.by_file` is this file's, by its stem or by the end of its path."""
    path = PureWindowsPath(file)  # it takes both kinds of slash
    parts = PureWindowsPath(name).parts
    return bool(parts) and (name == path.stem or path.parts[-len(parts) :] == parts)


def key_part(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else f'"{name}"'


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
    by_file: dict[str, dict[str, Any]] = key(
        {},
        "The keys above for one log alone, under its file's name: `[log.by_file.chamber]` serves "
        "chamber.csv. They are laid over the shared ones.",
    )

    @field_validator("by_file")
    @classmethod
    def _holds_keys_of_a_log(cls, tables: dict[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
        for name, table in tables.items():
            for own in table.keys() & {"file", "by_file"}:
                raise ValueError(f"{name}: {own} has no place here. Give each file with --log.")
            try:
                cls.model_validate(table)
            except ValidationError as error:
                raise ValueError(str(explain(error, cls, name))) from None
        return tables

    @model_validator(mode="before")
    @classmethod
    def _with_the_files_own(cls, keys: Any) -> Any:
        if isinstance(keys, dict) and isinstance(keys.get("by_file"), dict):
            for name, own in keys["by_file"].items():
                if isinstance(own, dict) and names_file(str(name), str(keys.get("file", ""))):
                    with suppress(ValueError):  # which is then reported under its own key
                        cls._holds_keys_of_a_log({name: own})
                        keys = merged(keys, own)
        return keys
