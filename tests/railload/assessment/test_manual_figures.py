"""The figures that the manual quotes of sections, bodies, heaters and truncation."""

from pathlib import Path

import railload
from scenarios import bundled

DOCS = Path(__file__).parents[3] / "docs"
FRAMED = bundled.examples()["framed-coach"].parent
KCAL_H = 1.163


def assert_quoted(page, *phrases):
    text = " ".join((DOCS / page).read_text(encoding="utf-8").replace("−", "-").split())
    assert [phrase for phrase in phrases if phrase not in text] == []


def test_sections():
    post, joist = (railload.section(FRAMED / name).summary for name in ("side.toml", "floor.toml"))
    coldest = post["coldest_inner"]
    assert_quoted(
        "envelope.md",
        *(
            f"| {post['deviation_pct'][way]:+.0f} % | {joist['deviation_pct'][way]:+.0f} % |"
            for way in ("sections", "arcs")
        ),
        f"{post['mean_inner_temp_c']:.1f} °C on average and {coldest['temp_c']:.1f} °C over",
        f"from {coldest['dry_below_rh_pct']:.0f} % relative",
    )


def test_presets():
    steel, wooden, hard_seat = map(railload.envelope, ("steel-coach", "wooden-coach", "yz25g"))
    assert_quoted(
        "envelope.md",
        f"leakage | {steel.k_w_m2k / KCAL_H:.2f} | {steel.k_with_leakage_w_m2k / KCAL_H:.2f} |",
        f"°C | {wooden.k_w_m2k / KCAL_H:.2f} |",
        f"W/m²K | {hard_seat.k_w_m2k:.2f} |",
    )


def test_heater():
    rules = railload.heater(power_kw=20, surface_temp_c=80, air_temp_c=20, gap_mm=20).to_dataframe()
    own, same, densest = (rules.iloc[n, 1:] for n in range(3))
    assert_quoted(
        "envelope.md",
        f"{100 * (same.area_m2 / own.area_m2 - 1):.0f} % more surface on the same fins",
        f"{own.gap_mm / densest.gap_mm:.1f} times narrower",
        f"{100 * (densest.area_m2 / own.area_m2 - 1):.0f} % more surface than",
        f"in {100 * densest.volume_m3 / own.volume_m3:.0f} % of the volume",
    )


def test_terms_of_the_type_25_walls():
    for tolerance in (1e-4, 1e-15):
        rows = railload.truncation("yz25g", tolerance=tolerance).summary["terms_needed"]
        counts = (" / ".join(str(row["terms"]) for row in rows[n : n + 3]) for n in (0, 3, 6))
        assert_quoted("studies.md", *(f"| {each} |" for each in counts))
    floor = railload.wall("yz25g", "floor")
    assert_quoted(
        "studies.md",
        f"leave out {100 * floor.truncation_error[9]:.1f} % of U",
        f"the floor needs {len(railload.wall('yz25g', 'floor', step_s=60).y):,}.",
    )


def test_costs_of_convolution_on_the_journey():
    found = railload.truncation("beijing-guangzhou", terms=[3, 10]).summary
    costs = found["step_cost"], found["switching_cost"], *found["term_costs"][:2]
    shares = [
        (
            100 * cost["difference"]["cooling_kwh"] / cost["cooling_kwh"],
            cost["conduction_error_pct"],
        )
        for cost in costs
    ]
    assert_quoted(
        "studies.md",
        *(f"| {energy:+.1g} % | {flow:.{1 + (flow > 1)}g} % |" for energy, flow in shares),
    )
