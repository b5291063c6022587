"""A wall's roots and response factors, and a framed section's U."""

from collections.abc import Iterator, Mapping
from typing import Any

from railload.findings.blocks import Block, Table

Found = Mapping[str, Any]

_MOST_ROOTS_SHOWN = 12
_METHODS = {
    "finite_difference": "Finite differences",
    "sections": "Method of sections",
    "arcs": "Circular arcs",
}
_SECTION_LINES = {
    "Films": "{outside_film_w_m2k:g} W/m²K outside, {inside_film_w_m2k:g} inside",
    "Between the frames": "U = {clear_u_w_m2k:.4f} W/m²K",
    "The frames add": "{frames_u_w_m2k:z.4f} W/m²K, or {frames_w_mk:z.4f} W/K per m of length",
    "Air": "{outside_temp_c:g} °C outside, {inside_temp_c:g} °C inside",
    "Heat flow": "{heat_flow_w_m:.2f} W per m of length",
    "Inner face": "{mean_inner_temp_c:z.1f} °C on average",
    "Its coldest point": "{temp_c:z.1f} °C at x = {x_mm:.0f} mm; "
    "temperature factor {temperature_factor:.3f}",
    "Dew forms there": "above {dry_below_rh_pct:.0f} % relative humidity",
    "Grid": "{nodes:,} nodes; halving the cells last changed U by {last_change_pct:.2f} %",
}


def wall_blocks(found: Found, root_cutoff: float) -> Iterator[Block]:
    roots = found["roots_per_s"]
    u = "{u_w_m2k:.5f} W/m²K, at an outside film of {outside_film_w_m2k:.2f} W/m²K"
    lines = [
        ("U", u.format(**found)),
        (f"Roots of B(s) down to -{root_cutoff:g}/step", str(len(roots))),
        ("The slowest, 1/s", ", ".join(f"{a:.6g}" for a in roots[:_MOST_ROOTS_SHOWN]) or "none"),
    ]
    yield Table(found["construction"], (), lines, text_columns=2)
    yield _factors(found)
    if derived := found.get("symbolic"):
        yield from (f"M{n} = {matrix}" for n, matrix in enumerate(derived["layer_matrices"]))
        yield f"B(s) = {derived['b']}"
        yield f"B'(s) = {derived['b_slope']}"
        values = (f"{symbol} = {value:.6g}" for symbol, value in derived["values"].items())
        yield "In m²K/W and J/m²K: " + ", ".join(values)


def section_blocks(title: str, found: Found) -> Iterator[Block]:
    rows = []
    for method, label in _METHODS.items():
        u, deviation = found["u_w_m2k"][method], found["deviation_pct"].get(method)
        shown = "does not apply" if u is None else f"{u:.4f}"
        rows.append((label, shown, "" if deviation is None else f"{deviation:+z.1f} %"))
    yield Table(title, ("Method", "U, W/m²K", "Deviation"), rows)
    yield from (f"{_METHODS[method]}: {note}" for method, note in found["notes"].items())
    figures = {**found, **found["coldest_inner"], **found["grid"]}
    lines = [(name, line.format(**figures)) for name, line in _SECTION_LINES.items()]
    yield Table("", (), lines, text_columns=2)
    if "y" in found:
        yield _factors(found)


def _factors(found: Found) -> Table:
    terms = zip(found["x"], found["y"], found["z"], found["truncation_error"], strict=True)
    return Table(
        f"Response factors in W/m²K, at a step of {found['step_s']:g} s",
        ("j", "X", "Y", "Z", "δ after j"),
        [(str(j), *(f"{value:z.6e}" for value in term)) for j, term in enumerate(terms)],
        text_columns=0,
    )
