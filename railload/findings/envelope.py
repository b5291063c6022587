"""A body's K, its response to waves, and its faces in the cold."""

from collections.abc import Iterator, Mapping
from typing import Any

from railload.findings.blocks import Table

Found = Mapping[str, Any]
Columns = Mapping[str, tuple[str, str]]  # key: heading and format

_LIMITS = {
    "k_w_m2k": ("Highest K", ".2f"),
    "met": ("Met", ""),
    "met_with_leakage": ("Met with leakage", ""),
    "source": ("Figure", ""),
}
_SPEEDS = {
    "outside_film_w_m2k": ("Film", ".1f"),
    "k_w_m2k": ("K", ".3f"),
    "leakage_m3_h": ("Leakage\nm³/h", ",.0f"),
    "k_with_leakage_w_m2k": ("K with\nleakage", ".3f"),
    "flat_plate_film_w_m2k": ("Flat-plate\nfilm", ".1f"),
    "flat_plate_k_w_m2k": ("K with\nthat film", ".3f"),
}
_PERIODIC = {
    "damping": ("Damping", ".4g"),
    "decrement": ("Decrement", ".3f"),
    "lag_h": ("Lag\nh", ".2f"),
    "inside_admittance_w_m2k": ("Admittance\nW/m²K", ".2f"),
    "heat_stability": ("Heat\nstability", ".1f"),
    "thermal_inertia": ("Inertia\nD", ".2f"),
}
_HIGHEST_K = {
    "k_w_m2k": ("K", ".3f"),
    "highest_k_for_dew_w_m2k": ("Highest K\nfor dew", ".3f"),
    "meets_dew": ("Met", ""),
    "highest_k_for_comfort_w_m2k": ("Highest K\nfor comfort", ".3f"),
    "meets_comfort": ("Met", ""),
}
_FACES = {
    "mean_inner_temp_c": ("Mean\n°C", "z.1f"),
    "coldest_inner_temp_c": ("Coldest\n°C", "z.1f"),
    "dry_below_rh_pct": ("Dry below\n% RH", ".0f"),
    "inside_w_m2k": ("Inside film\nW/m²K", ".1f"),
    "outside_w_m2k": ("Outside film\nW/m²K", ".1f"),
}
_SNOW = {
    "skin_temp_c": ("Skin, °C", "z.1f"),
    "stays_frozen": ("Stays frozen", ""),
    "deepest_frozen_mm": ("Deepest snow that does, mm", ".0f"),
}


def envelope_blocks(title: str, found: Found) -> Iterator[Table]:
    yield from _body(title, found)
    yield from _waves(found["periodic"])
    yield from _winter(found["winter"])
    if (snow := found["snow"])["roofs"]:
        heading = "Under {depth_mm:g} mm of snow, at {outside_temp_c:g} °C and {speed_kmh:g} km/h"
        yield _table(heading.format(**snow), "Roof", snow["roofs"], _SNOW)


def _body(title: str, found: Found) -> Iterator[Table]:
    speeds = found["speeds"]
    ends = {row["speed_kmh"]: row for row in (speeds[0], speeds[-1])}
    rows = [
        (name, part, [row["parts_k_w_m2k"][name] for row in ends.values()])
        for name, part in found["parts"].items()
    ]
    rows.append(("Whole body", {**found, "share_pct": 100}, [r["k_w_m2k"] for r in ends.values()]))
    yield Table(
        f"{title}\nK in W/m²K, rated at an outside film of {found['outside_film_w_m2k']:g} W/m²K",
        ("Part", "Area, m²", "Loss, %", "Rated K", *(f"K at {speed:g} km/h" for speed in ends)),
        [
            (
                name,
                f"{part['area_m2']:.1f}",
                f"{part['share_pct']:.0f}",
                *(f"{k:.3f}" for k in (part["k_w_m2k"], *at_speeds)),
            )
            for name, part, at_speeds in rows
        ],
    )
    heading = "The rated K is {k_w_m2k:.3f}, or {k_with_leakage_w_m2k:.3f} with the leakage at rest"
    limits = {limit["title"]: limit for limit in found["limits"].values()}
    yield _table(heading.format(**found), "Limit", limits, _LIMITS)
    by_speed = {f"{row['speed_kmh']:g}": row for row in speeds}
    yield _table("The whole body against speed, in W/m²K", "km/h", by_speed, _SPEEDS)


def _waves(periodic: Found) -> Iterator[Table]:
    heading = "A wave of {period_h:g} h, at {speed_kmh:g} km/h".format(**periodic)
    yield _table(heading, "Surface", periodic["surfaces"], _PERIODIC)
    if response := periodic["response"]:
        series = zip(
            response["time_h"], response["outside_temp_c"], response["body_w"], strict=True
        )
        yield Table(
            f"Heat conducted into a cabin at {response['inside_temp_c']:g} °C",
            ("Time, h", "Outside, °C", "Whole body, W"),
            [(f"{time:.2f}", f"{temp:g}", f"{flow:z,.0f}") for time, temp, flow in series],
            text_columns=0,
        )


def _winter(winter: Found) -> Iterator[Table]:
    heading = (
        "At {outside_temp_c:g} °C and {speed_kmh:g} km/h, with the cabin at {inside_temp_c:g} °C "
        "and {inside_rh_pct:g} % (dew point {dew_point_c:z.1f} °C)"
    )
    yield _table(heading.format(**winter), "Part", winter["parts"], _HIGHEST_K)
    faces = {
        name: part | (part["films_from_temps"] or {}) for name, part in winter["parts"].items()
    }
    yield _table(
        "Inner faces, and the films that the faces' temperatures give",
        "Part",
        faces,
        _FACES,
        "The faces are those of an empty car that is heated by its air alone. The handbook's "
        "highest K, and the layers below, go by each part's combined film.",
    )
    for name, construction in winter["constructions"].items():
        temps, rows = construction["interface_temps_c"], []
        for index, layer in enumerate(construction["layers"]):
            gap = layer.get("equivalent_conductivity_w_mk")
            label = layer["name"] + (f", as {gap:.3f} W/mK" if gap else "")
            sides = (f"{temp:z.1f}" for temp in temps[index : index + 2])
            rows.append((label, f"{layer['resistance_m2k_w']:.3f}", *sides))
        yield Table(
            f'Within "{name}", between the frames: {_condensation(construction["condensation"])}',
            ("Layer", "m²K/W", "Outer side, °C", "Inner side, °C"),
            rows,
        )


def _condensation(zones: list[Found] | None) -> str:
    if not zones:
        return "condensation is not assessed" if zones is None else "no condensation"
    listed = ("\n{rate_g_m2_day:.3g} g/m² a day {where}".format(**zone) for zone in zones)
    return "water condenses," + ",".join(listed)


def _table(
    title: str, first: str, rows: Mapping[str, Found], columns: Columns, note: str = ""
) -> Table:
    return Table(
        title,
        (first, *(heading for heading, _ in columns.values())),
        [
            (name, *(_cell(row.get(key), form) for key, (_, form) in columns.items()))
            for name, row in rows.items()
        ],
        note=note,
    )


def _cell(value: object, form: str) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "–" if value is None else format(value, form)
