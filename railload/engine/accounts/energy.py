"""Heat and electricity over the run."""

from typing import Any

from railload.engine.accounts import Account, Totals
from simcore.constants import HOUR_S, JOULES_PER_KWH

_ENERGIES = {
    "cooling_kwh": "cooling_total_w",
    "cooling_sensible_kwh": "cooling_sensible_w",
    "cooling_latent_kwh": "cooling_latent_w",
    "heating_kwh": "heating_w",
    "electric_kwh": "electric_w",
}


class Energy(Account):
    def summary(self, totals: Totals) -> dict[str, Any]:
        net = totals.net
        energies = {
            name: net[key] / JOULES_PER_KWH for name, key in _ENERGIES.items() if key in net
        }
        return {**energies, "condensate_kg": net["condensate_kg_h"] / HOUR_S}
