"""Units as headers spell them, and the way from one to another."""

import re
import unicodedata
from typing import NamedTuple


class Unit(NamedTuple):
    """A value in this unit, times `factor`, plus `offset`, is in the first unit of its kind."""

    kind: str
    label: str
    factor: float
    offset: float = 0.0


_MILE_M = 1609.344
_BTU_H_W = 0.29307107
# Each unit with its other spellings, as `squeezed` leaves them.
_UNITS = {
    Unit("length", "m", 1): "meter meters metre metres masl м 米",
    Unit("length", "km", 1000): "kilometer kilometers kilometre kilometres км 公里 千米",
    Unit("length", "mm", 0.001): "мм",
    Unit("length", "mi", _MILE_M): "mile miles",
    Unit("length", "ft", 0.3048): "feet foot",
    Unit("speed", "m/s", 1): "mps ms1 msec мс 米秒",
    Unit("speed", "km/h", 1 / 3.6): "kph kmph kmh1 kmhr кмч 公里小时",
    Unit("speed", "mph", _MILE_M / 3600): "mih",
    Unit("speed", "kn", 1852 / 3600): "kt kts knot knots",
    Unit("speed", "0.1 m/s", 0.1): "",
    Unit("temperature", "°C", 1): "degc oc celsius degreec degreesc degreecelsius degreescelsius с",
    Unit("temperature", "°F", 5 / 9, -160 / 9): "degf fahrenheit degreef degreesf",
    Unit("temperature", "K", 1, -273.15): "kelvin degk",
    Unit("temperature", "0.1 °C", 0.1): "",
    Unit("pressure", "Pa", 1): "па",
    Unit("pressure", "hPa", 100): "mbar mb millibar гпа 百帕",
    Unit("pressure", "kPa", 1000): "кпа",
    Unit("pressure", "bar", 100_000): "",
    Unit("pressure", "mmHg", 133.322): "ммртст",
    Unit("pressure", "inHg", 3386.39): "",
    Unit("irradiance", "W/m²", 1): "wsqm втм2",
    Unit("irradiance", "kW/m²", 1000): "",
    Unit("irradiance", "J/h/m²", 1 / 3600): "jm2h",
    Unit("irradiance", "MJ/h/m²", 1e6 / 3600): "mjhr mjm2h mjm2hr mjhrm2",
    Unit("irradiance", "Btu/h/ft²", _BTU_H_W / 0.3048**2): "btuhrft2",
    Unit("irradiation", "Wh/m²", 1): "",
    Unit("irradiation", "kWh/m²", 1000): "",
    Unit("irradiation", "J/m²", 1 / 3600): "",
    Unit("irradiation", "kJ/m²", 1 / 3.6): "",
    Unit("irradiation", "MJ/m²", 1e6 / 3600): "",
    Unit("irradiation", "J/cm²", 1e4 / 3600): "",
    Unit("power", "W", 1): "вт",
    Unit("power", "kW", 1000): "квт",
    Unit("power", "Btu/h", _BTU_H_W): "btuhr",
    Unit("power", "kcal/h", 1.163): "",
    Unit("air flow", "m³/h", 1): "m3hr cmh",
    Unit("air flow", "m³/s", 3600): "",
    Unit("air flow", "l/s", 3.6): "",
    Unit("air flow", "cfm", 60 * 0.3048**3): "",
    Unit("mass", "kg", 1): "кг",
    Unit("mass", "lb", 0.45359237): "lbs",
    Unit("duration", "s", 1): "sec seconds",
    Unit("duration", "min", 60): "minutes",
    Unit("duration", "h", 3600): "hr hours",
    Unit("share", "%", 1): "pct percent %rh",
    Unit("share", "fraction", 100): "01",
    Unit("share", "tenths", 10): "",
    Unit("share", "oktas", 12.5): "okta",
    Unit("angle", "°", 1): "deg degree degrees decimaldegrees dd wgs84 degn dege град 度",
    Unit("angle", "rad", 57.29577951308232): "radians",
}
_NOT_SPELLING = re.compile(r"[^\w%]|_")


def squeezed(text: str) -> str:
    """Letters, digits and % alone, in lower case. A lone degree sign becomes "deg"."""
    plain = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().strip()
    if plain in {"°", "°n", "°e"}:
        return "deg"
    return _NOT_SPELLING.sub("", plain)


_BY_SPELLING = {
    spelling: unit
    for unit, others in _UNITS.items()
    for spelling in (squeezed(unit.label), *others.split())
}


def unit_named(text: str) -> Unit | None:
    return _BY_SPELLING.get(squeezed(text))


def conversion(given: Unit | None, wanted: Unit) -> tuple[float, float] | None:
    """The factor and offset from one unit to another, or None if they measure different things."""
    if given is None or given.kind != wanted.kind:
        return None
    return given.factor / wanted.factor, (given.offset - wanted.offset) / wanted.factor


def choices(wanted: Unit) -> str:
    return ", ".join(unit.label for unit in _UNITS if unit.kind == wanted.kind)
