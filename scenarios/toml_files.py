"""The one reader of TOML."""

import re
import tomllib
import unicodedata
from typing import Any

from scenarios.overrides import DEEPEST
from simcore.errors import InputError
from weather.files import InputFile
from weather.tables import decoded

MOST_TOML_BYTES = 10_000_000
# tomllib takes memory as the square of a dotted key's length, so such a key is sought first.
_DEEP_KEY = re.compile(
    r"""(?:^|[{,\[])[ \t]*+(?:(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+)"""
    rf"{{{DEEPEST}}}",
    re.MULTILINE,
)
_TOO_DEEP = f"keys and lists may be nested {DEEPEST} deep. Check the dots and brackets."
_TOO_LONG = "a number has hundreds of digits. Shorten it."
_PLACE = re.compile(r"\(at line (\d+), column (\d+)\)")
_DECIMAL_COMMA = re.compile(r"= *[+-]?\d+,\d+ *(?:#|$)")
_BARE_TEXT = re.compile(r"= *[^\W\d]")


def read_toml(file: InputFile) -> dict[str, Any]:
    return read_toml_with_warnings(file)[0]


def read_toml_with_warnings(file: InputFile) -> tuple[dict[str, Any], tuple[str, ...]]:
    if file.size > MOST_TOML_BYTES:
        raise InputError(
            f"{file.name}: TOML may hold {MOST_TOML_BYTES // 10**6} MB. Is this the right file?"
        )
    text, warning = decoded(file)
    try:
        require_within_limits(tables := parse_toml(text))
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None
    return tables, (warning,) if warning else ()


def parse_toml(text: str) -> dict[str, Any]:
    if deep := _DEEP_KEY.search(text):
        line = text.count("\n", 0, deep.start()) + 1
        raise InputError(f"line {line}: {_TOO_DEEP}")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"this is not valid TOML: {error}. {_remedy(text, str(error))}") from None
    except ValueError:
        raise InputError(_TOO_LONG) from None


def require_within_limits(value: Any) -> None:
    level = [value]
    for _ in range(DEEPEST + 1):
        if any(isinstance(each, int) and each.bit_length() > 1000 for each in level):
            raise InputError(_TOO_LONG)
        holders = (each for each in level if isinstance(each, dict | list | tuple))
        level = [x for each in holders for x in (each.values() if isinstance(each, dict) else each)]
        if not level:
            return
    raise InputError(_TOO_DEEP)


def _remedy(text: str, complaint: str) -> str:
    """What word processors, keyboards and habits put into the line that failed."""
    lines, place = text.replace("\r\n", "\n").split("\n"), _PLACE.search(complaint)
    line, column = (lines[int(place[1]) - 1], int(place[2]) - 1) if place else (lines[-1], -1)
    sign = line[column : column + 1]
    if not sign.isascii() and not sign.isalpha():
        name = unicodedata.name(sign, "sign").lower()
        return f"There is a {name} (U+{ord(sign):04X}) there. Type it again in a plain text editor."
    if "\\" in line:
        return "Write paths with / and not \\, or in single quotes."
    if _DECIMAL_COMMA.search(line):
        return "Write decimals with a point, not a comma."
    if complaint.startswith("Invalid value") and _BARE_TEXT.search(line):
        return "Put text in quotation marks, and write true and false in lower case."
    return "Mend that line."
