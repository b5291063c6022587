"""The table `occupancy`."""

from typing import Annotated

from pydantic import BeforeValidator

from scenarios.schema.base import ESTIMATE, Curve, Table, key, number, number_or_word

Clothing = Annotated[float | Curve, BeforeValidator(number_or_word(0, 3, curve=True))]


class Occupancy(Table):
    passengers: float = number(0.0, 0, 1000, "People aboard, wherever the route gives no number.")
    sensible_w: float | None = number(
        None,
        0,
        500,
        "For each person. Left out, it follows the cabin temperature.",
        "EN 13129, second-hand",
    )
    latent_w: float | None = number(
        None,
        0,
        500,
        "For each person. Left out, it follows the cabin temperature.",
        "EN 13129, second-hand",
    )
    radiant_share: float = number(0.5, 0, 1, "Of their sensible heat.", ESTIMATE)
    clothing_clo: Clothing = key(
        ((5.0, 1.2), (26.0, 0.6)),
        "For PMV, with the seat. A number, or points `[[outdoor °C, clo], …]`.",
        ESTIMATE,
    )
    metabolic_met: float = number(1.0, 0.7, 4, "For PMV alone.", "estimate, for a seated adult")
    co2_l_h: float = number(18.0, 0, 200, "For each person.", "estimate, for a seated adult")
