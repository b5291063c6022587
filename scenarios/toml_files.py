"""The one reader of TOML."""

import tomllib
from typing import Any

from simcore.errors import InputError
from weather.files import InputFile
from weather.tables import decode


def read_toml(file: InputFile) -> dict[str, Any]:
    text = decode(file.read(), file.name)
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        remedy = "Write paths with / and not \\." if "\\" in text else "Mend that line."
        raise InputError(f"{file.name}: this is not valid TOML: {error}. {remedy}") from None
