"""The balances of heat and water, which must close."""

from typing import Any

from railload.engine.accounts import Account, Totals
from railload.engine.plan import Plan
from simcore.cabin.records import State
from simcore.constants import HOUR_S

# With `conduction_w`, `interior_mass_w` and `air_storage_w`, these sum to cooling less heating.
_DIRECT_GAINS = (
    "window_conduction_w",
    "window_solar_w",
    "fresh_air_sensible_w",
    "fresh_air_latent_w",
    "leakage_sensible_w",
    "leakage_latent_w",
    "passengers_sensible_w",
    "passengers_latent_w",
    "appliances_w",
    "condensation_sensible_w",
    "condensation_latent_w",
    "humidifier_w",
    "fan_w",
    "heat_recovery_w",
)
GAINS = ("conduction_w", *_DIRECT_GAINS, "interior_mass_w", "air_storage_w")
_PLANT = {"heating_w": 1.0, "cooling_total_w": -1.0}
_AIR_BALANCE = dict.fromkeys(("conduction_w", "interior_mass_w", *_DIRECT_GAINS), 1.0) | _PLANT
_BODY_BALANCE = dict.fromkeys(("outer_conduction_w", *_DIRECT_GAINS), 1.0) | _PLANT
_WATER_BALANCE = {
    "air_water_kg_h": 1.0,
    "passengers_water_kg_h": 1.0,
    "humidifier_kg_h": 1.0,
    "condensate_kg_h": -1.0,
    "condensation_kg_h": -1.0,
}
_MOST_ERROR = 1e-6
# Below these, a run has no flow for an error to be a share of.
_LEAST_GROSS_W, _LEAST_GROSS_KG_H = 1.0, 1e-3


class Balances(Account):
    def __init__(self, plan: Plan, start: State) -> None:
        super().__init__(plan, start)
        self._stored_at_start = self._stored(start)

    def summary(self, totals: Totals) -> dict[str, Any]:
        net, gross, end = totals
        air_j, body_j, water_kg = (
            b - a for a, b in zip(self._stored_at_start, self._stored(end), strict=True)
        )

        def error(signs: dict[str, float], stored: float, least_gross: float) -> float:
            """Reported flows against the change in the state, which the flows played no part in."""
            flowed = scale = 0.0
            for name, sign in signs.items():
                if name in net:
                    flowed, scale = flowed + sign * net[name], scale + gross[name]
            return abs(flowed - stored) / max(scale, least_gross * self.plan.journey.duration_s)

        return {
            "energy_balance_error": max(
                error(_AIR_BALANCE, air_j, _LEAST_GROSS_W),
                error(_BODY_BALANCE, air_j + body_j, _LEAST_GROSS_W),
            ),
            "water_balance_error": error(_WATER_BALANCE, water_kg * HOUR_S, _LEAST_GROSS_KG_H),
        }

    def warnings(self, summary: dict[str, Any], totals: Totals) -> list[str]:
        return [
            f"The {name} balance is off by {error:.1e} of the gross flow. Do not trust this run."
            for name in ("energy", "water")
            if (error := summary[f"{name}_balance_error"]) > _MOST_ERROR
        ]

    def _stored(self, state: State) -> tuple[float, float, float]:
        car = self.plan.car
        return (
            float(car.air_heat_j(state)),
            car.body.stored_j(state),
            float(car.air_water_kg(state)),
        )
