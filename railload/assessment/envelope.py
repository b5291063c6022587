"""A car's whole body: K, the daily wave, dew and snow."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from railload.arguments import number, numbers, optional_number
from railload.assessment.body import Shell, against_speed, rating
from railload.assessment.layers import within_construction
from railload.assessment.result import Assessment, frame_of, named_rows
from railload.assessment.waves import Wave, wave_properties
from railload.assessment.winter import Winter, inner_faces, snow_on_roofs, winter_airs
from railload.findings.blocks import Block
from railload.findings.envelope import envelope_blocks
from scenarios.loading import Source, load_design
from scenarios.schema.scenario import origin_of
from scenarios.standards import K_LIMITS, KLimit
from simcore.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_USUAL_SPEEDS_KMH = (0.0, 20.0, 50.0, 80.0, 120.0, 160.0, 250.0)
_USUAL_TOP_KMH = 120.0
_MOST_GAP_DRIFT = 0.05


@dataclass(frozen=True, repr=False, eq=False)
class EnvelopeAssessment(Assessment):
    """K is that of a chamber test, at an outside film of 16 W/m²K."""

    k_w_m2k: float
    """The whole body's rated K, windows included."""
    k_with_leakage_w_m2k: float
    """With the heat that infiltration carries at rest."""
    area_m2: float
    """Of all surfaces and windows."""
    _title: str

    def to_dataframe(
        self, table: Literal["parts", "speeds", "limits", "periodic", "winter"] = "parts"
    ) -> "pd.DataFrame":
        """K by `parts`, `speeds` or `limits`; the parts in a `periodic` wave, or in `winter`."""
        found = self.summary
        tables = {
            "parts": named_rows("part", found["parts"]),
            "speeds": found["speeds"],
            "limits": named_rows("limit", found["limits"]),
            "periodic": named_rows("part", found["periodic"]["surfaces"]),
            "winter": named_rows("part", found["winter"]["parts"]),
        }
        nested = ["parts_k_w_m2k", "films_from_temps"]
        return frame_of(tables, table).drop(columns=nested, errors="ignore")

    def _blocks(self) -> Iterable[Block]:
        return envelope_blocks(self._title, self.summary)


def envelope(
    source: Source,
    *,
    speed_kmh: float | Iterable[float] | None = None,
    limit_w_m2k: float | None = None,
    outside_temp_c: float = -20,
    inside_temp_c: float = 20,
    outside_rh_pct: float = 85,
    inside_rh_pct: float = 30,
    snow_mm: float = 20,
    period_h: float = 24,
    wave_c: Iterable[float] | None = None,
    heating_swing: float = 0.1,
    overrides: Mapping[str, Any] | None = None,
) -> EnvelopeAssessment:
    """Assess the body of a scenario or a preset: K, the daily wave, dew and snow.

    The cold is judged at the highest speed, and waves and snow at the lowest. Left out, the speeds
    run from rest to the car's top speed. `limit_w_m2k` replaces the standards' limits. `wave_c`
    holds outdoor or sol-air temperatures at even steps over one period. `overrides` are as for
    `load`.
    """
    airs = winter_airs(outside_temp_c, inside_temp_c)
    design = load_design(source, overrides)
    if design.vehicle is None:
        raise InputError(
            f"{origin_of(design).name}: there is no vehicle. Add its surfaces or a preset under "
            "[vehicle], or see one construction with `railload wall`."
        )
    if speed_kmh is None:
        top_kmh = design.vehicle.max_speed_kmh or _USUAL_TOP_KMH
        speed_kmh = [*(v for v in _USUAL_SPEEDS_KMH if v < top_kmh), top_kmh]
    speeds = sorted(set(numbers("speed_kmh", speed_kmh, 0, 700, most=100)))
    winter = Winter(
        speeds[-1],
        airs,
        number("outside_rh_pct", outside_rh_pct, 1, 100),
        number("inside_rh_pct", inside_rh_pct, 1, 100),
    )
    wave = Wave(
        speeds[0],
        number("period_h", period_h, 0.1, 8784),
        number("heating_swing", heating_swing, 0, 10),
        [] if wave_c is None else numbers("wave_c", wave_c, -90, 150, most=1440),
        airs.inside_c,
    )
    shell = Shell(design, design.vehicle, airs.outside_c)
    film = shell.film_w_m2k(winter.speed_kmh)
    used = dict.fromkeys(p.surface.construction for p in shell.panels.values() if p.surface)
    limits = K_LIMITS
    if own := optional_number("limit_w_m2k", limit_w_m2k, 0.01, 10):
        limits = {"own": KLimit("Your own", own, "given")}
    found: dict[str, Any] = {
        "title": design.title,
        **rating(shell, limits),
        "speeds": against_speed(shell, speeds),
        "periodic": wave_properties(shell, wave),
        "winter": {
            "speed_kmh": winter.speed_kmh,
            "outside_film_w_m2k": film,
            "outside_temp_c": airs.outside_c,
            "inside_temp_c": airs.inside_c,
            "outside_rh_pct": winter.outside_rh_pct,
            "inside_rh_pct": winter.inside_rh_pct,
            "dew_point_c": winter.dew_point_c,
            "parts": inner_faces(shell, winter),
            "constructions": {n: within_construction(design, n, film, winter) for n in used},
        },
        "snow": snow_on_roofs(shell, speeds[0], airs.inside_c, number("snow_mm", snow_mm, 0, 2000)),
    }
    found["warnings"] = [*shell.warnings, *_warnings(found["winter"])]
    figures = found["k_w_m2k"], found["k_with_leakage_w_m2k"], found["area_m2"]
    return EnvelopeAssessment(found, *figures, design.title or origin_of(design).name)


def _warnings(winter: dict[str, Any]) -> Iterator[str]:
    parts = winter["parts"]
    if wet := [name for name, part in parts.items() if part["wet"]]:
        yield (
            f"Inner faces are below the cabin's dew point of {winter['dew_point_c']:.1f} °C: "
            f"{', '.join(wet)}."
        )
    if blind := [name for name, part in parts.items() if part["coldest_inner_temp_c"] is None]:
        yield (
            f"Dew is judged by the mean temperature on {', '.join(blind)}, though a face is colder "
            "over its frames. To find that spot, give the surface a section."
        )
    for name, construction in winter["constructions"].items():
        if unknown := construction["without_vapour_resistance"]:
            keys = ", ".join(f"materials.{each}.vapour_resistance_factor" for each in unknown)
            yield f'Condensation within "{name}" is not assessed. Give {keys}.'
        k, journey_k = construction["k_w_m2k"], construction["journey_k_w_m2k"]
        if abs(journey_k / k - 1) > _MOST_GAP_DRIFT:
            yield (
                f'In this cold, its air gaps give "{name}" a K of {k:.3f} W/m²K, but journeys and '
                f"the body's K take {journey_k:.3f}. For such weather, set constructions.{name}."
                f"air_gap_temps_c = [{winter['outside_temp_c']:g}, {winter['inside_temp_c']:g}]."
            )
