"""Variants in order of what they save."""

from collections.abc import Mapping, Sequence
from typing import Any

from railload.findings.blocks import Finding, Table, Tile
from railload.labels import energy_text

_MOST_SHOWN = 100
# Each figure's heading and format.
_COLUMNS = {
    "saved_kwh": ("Energy\nsaved\nkWh", "z,.0f"),
    "saved_pct": ("Energy\nsaved\n%", "z.1f"),
    "saved_cost": ("Cost\nsaved\n{currency}", "z,.0f"),
    "saved_co2_kg": ("CO₂ not\nemitted\nkg", "z,.0f"),
    "difference_mean_ppd_pct": ("Δ mean\nPPD\n%", "+z.1f"),
    "difference_unmet_h": ("Δ too warm\nor cold\nh", "+z,.1f"),
    "difference_max_co2_ppm": ("Δ highest\ncabin CO₂\nppm", "+z,.0f"),
}


def saving_tiles(base: Mapping[str, Any], best: Mapping[str, Any]) -> list[Tile]:
    """What the base takes, and what the first in rank saves of that."""
    tiles = [Tile("Energy of the base", energy_text(base["bought_kwh"]), "kWh", "bought")]
    if "cost" in base:
        cost = energy_text(base["cost"])
        tiles.insert(0, Tile("Cost of the base", cost, base.get("currency", ""), "at its rates"))
    if saved := _saved(best):
        tiles.append(Tile("Greatest saving", *saved, best["name"]))
    return tiles


def best_saving(best: Mapping[str, Any]) -> Finding:
    if not (saved := _saved(best)):
        return Finding("No variant saves anything against the base.")
    text = f'"{best["name"]}" saves the most: {" ".join(saved).strip()}'
    if best["saved_kwh"] > 0 and best["saved_pct"] is not None:
        text += f", and {best['saved_pct']:.1f} % of the energy"
    return Finding(f"{text}.")


def _saved(best: Mapping[str, Any]) -> tuple[str, str] | None:
    """The figure and its unit: money if any is saved, or else energy."""
    for amount, unit in ((best["saved_cost"] or 0, best["currency"]), (best["saved_kwh"], "kWh")):
        if amount > 0:
            return energy_text(amount), unit
    return None


def savings_table(savings: Sequence[Mapping[str, Any]]) -> Table:
    """It has no rows where there is nothing to rank."""
    shown = savings[:_MOST_SHOWN]
    currency = next((each["currency"] for each in shown if each["currency"]), "")
    columns = {}
    for name, (heading, form) in _COLUMNS.items():
        if values := [abs(each[name]) for each in shown if each[name] is not None]:
            finer = name.startswith("saved") and max(values) < 100
            columns[name] = heading.format(currency=currency).strip(), "z.1f" if finer else form
    rows = [
        (
            str(each["case"]),
            each["name"],
            *(
                "–" if each[name] is None else format(each[name], form)
                for name, (_, form) in columns.items()
            ),
        )
        for each in shown
    ]
    note = (
        "Energy is what is bought: electricity and other heat, or an ideal plant's heating and "
        "cooling. PPD is the share who are dissatisfied. "
        "Comfort is that in service. Savings do not add up: run the measures together."
    )
    note += f" These are the first {len(shown)} of {len(savings):,}." * (len(savings) > len(shown))
    header = ("Case", "Measure", *(heading for heading, _ in columns.values()))
    return Table("Savings against the base, the greatest first", header, rows, 2, note, "wide")
