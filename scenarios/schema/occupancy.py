"""The table `occupancy`."""

from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from scenarios.schema.base import ESTIMATE, REQUIRED, Curve, Table, key, number, number_or_word
from scenarios.schema.route import WEEKDAYS, Day, TimeOfDay

Clothing = Annotated[float | Curve, BeforeValidator(number_or_word(0, 3, curve=True))]
Share = Annotated[float, BeforeValidator(number_or_word(0, 10))]


class Profile(Table):
    days: tuple[Day, ...] = key(
        (), 'Weekdays such as `"sunday"`, or dates, which come first. Left out, all other days.'
    )
    shares: dict[TimeOfDay, Share] = key(
        REQUIRED,
        'From each local time on, as `{ "05:00" = 0.3, "07:00" = 1 }`.',
        min_length=1,
        max_length=1440,
    )


class Occupancy(Table):
    passengers: float = number(0.0, 0, 1000, "People aboard, wherever the route gives no number.")
    profiles: dict[str, Profile] = key(
        {}, "The share of each leg's passengers that is aboard, by time and day.", max_length=1000
    )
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

    @model_validator(mode="after")
    def _has_one_profile_for_each_day(self) -> Self:
        owners: dict[str, str] = {}
        for name, profile in self.profiles.items():
            for day in profile.days or ("all other days",):
                if owners.setdefault(day, name) != name:
                    raise ValueError(
                        f'the profiles "{owners[day]}" and "{name}" are both for {day}. '
                        "Give each its own days."
                    )
        lacking = [day for day in WEEKDAYS if day not in owners]
        if owners and lacking and "all other days" not in owners:
            raise ValueError(f"no profile is for {lacking[0]}. Add it, or a profile with no days.")
        return self
