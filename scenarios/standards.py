"""Figures from standards. None was read in the standard itself, and scenario keys override each."""

from typing import NamedTuple

from scenarios.schema.base import Curve


class Zone(NamedTuple):
    """The outdoor conditions for which a car's plant is laid out."""

    summer_temp_c: float
    summer_rh_pct: float
    summer_sun_w_m2: float
    winter_temp_c: float


class Standard(NamedTuple):
    title: str
    zones: tuple[Zone, ...]
    source: str
    cabin_rh_pct: float = 65.0  # that of EN 13129. For the others it is an estimate
    cabin_humidity_g_kg: float | None = None
    highest_cabin_c: tuple[float, ...] = ()  # in each summer zone
    zone: int | None = None  # where the name holds it


class KLimit(NamedTuple):
    """The highest overall heat transfer coefficient of a single-deck body at rest."""

    title: str
    k_w_m2k: float
    source: str


ZONE_NAMES = ("I", "II", "III")
_ZONES = (
    Zone(40.0, 40.0, 800.0, -10.0),
    Zone(35.0, 50.0, 700.0, -20.0),
    Zone(28.0, 45.0, 600.0, -40.0),
)
_EN_13129 = Standard("EN 13129", _ZONES, "second-hand", cabin_humidity_g_kg=11.5)
STANDARDS = {
    "en13129": _EN_13129,
    **{f"en13129-{zone}": _EN_13129._replace(zone=zone) for zone in (1, 2, 3)},
    "en14750-a": Standard(
        "EN 14750 category A", _ZONES, "second-hand", highest_cabin_c=(30.0, 30.0, 26.0)
    ),
    "en14750-b": Standard(
        "EN 14750 category B", _ZONES, "second-hand", highest_cabin_c=(32.0, 33.0, 29.0)
    ),
    "tb1951": Standard(
        "TB 1951-87", (Zone(35.0, 60.0, 700.0, -14.0),), "recalled; the sun is an estimate", zone=1
    ),
}

# The Chinese limit holds with films of 16 W/m²K outside and 8 inside.
K_LIMITS = {
    "en13129-1": KLimit("EN 13129, zone I", 2.0, "second-hand"),
    "en13129-2": KLimit("EN 13129, zone II", 1.6, "second-hand"),
    "en13129-3": KLimit("EN 13129, zone III", 1.2, "second-hand"),
    **{
        f"en14750-{category}-{number}": KLimit(
            f"EN 14750 {category.upper()}, zone {zone}", k_w_m2k, "second-hand"
        )
        for category, limits in (("a", (2.5, 2.2, 2.0)), ("b", (3.5, 3.0, 2.5)))
        for number, (zone, k_w_m2k) in enumerate(zip(ZONE_NAMES, limits, strict=True), 1)
    },
    "tb1955": KLimit("TB/T 1955-2000", 1.16, "second-hand"),
}

# Outdoor temperature and set point, in °C. UIC 553 rises by a quarter from 19 °C, without end.
SETPOINTS: dict[str, Curve] = {
    "en13129": ((17.5, 22.0), (35.0, 27.0)),
    "uic553": ((19.0, 22.0), (99.0, 42.0)),
    "en14750-a": ((15.0, 21.0), (40.0, 28.0)),
    "en14750-b": ((10.0, 19.0), (40.0, 31.0)),
}

CURVE_TITLES = {"uic553": "UIC 553"} | {n: STANDARDS[n].title for n in SETPOINTS if n in STANDARDS}

# From which outdoor temperature each flow holds, in m³/h per person. Recalled.
FRESH_AIR: dict[str, Curve] = {
    "en13129": ((-99.0, 10.0), (-15.0, 15.0), (-5.0, 20.0), (26.0 + 1e-9, 15.0)),
    "en14750-a": ((-99.0, 15.0),),
    "en14750-b": ((-99.0, 12.0),),
}

# EN 13129: cabin temperature in °C, and a passenger's sensible and latent heat in W.
# The last point is an estimate that carries the line on to where no sensible heat is left.
PASSENGER_HEAT = (
    (18.0, 98.6, 23.5),
    (22.0, 85.5, 32.9),
    (24.0, 78.0, 40.2),
    (26.0, 69.2, 49.0),
    (28.0, 59.3, 59.0),
    (30.0, 48.0, 69.7),
    (34.0, 15.4, 90.8),
    (35.9, 0.0, 100.8),
)
