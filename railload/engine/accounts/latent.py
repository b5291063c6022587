"""The latent load that an ideal plant leaves out where no humidity limit makes it dry."""

from typing import Any

import numpy as np

from railload.engine.accounts import Account, Chunk, Totals
from railload.engine.plan import Plan
from railload.labels import hours_text
from simcore.cabin.records import State
from simcore.constants import HOUR_S, KG_S_PER_M3_H
from simcore.psychrometrics import EVAPORATION_J_KG

# Estimates. A coil that cools a saloon leaves it at 65 % or less, though not a cold store.
_COIL_RH_PCT, _FAR_WETTER_PCT, _COLDEST_SALOON_C = 65.0, 75.0, 15.0
_LEAST_LEFT_OUT_W = 500.0


class WetCabin(Account):
    def __init__(self, plan: Plan, start: State) -> None:
        super().__init__(plan, start)
        self._wet_s = self._highest_pct = self._left_out_w = 0.0

    def add(self, chunk: Chunk) -> None:
        rows = chunk.rows
        rh_pct = rows["cabin_rh_pct"]
        if rh_pct.max() <= _FAR_WETTER_PCT:
            return
        excess = rows["cabin_humidity_g_kg"] / 1000 * (1 - _COIL_RH_PCT / np.maximum(rh_pct, 1))
        air_kg_s = (rows["fresh_air_m3_h"] + rows["leakage_m3_h"]) * KG_S_PER_M3_H
        left_out_w = air_kg_s * excess * EVAPORATION_J_KG - rows["condensation_latent_w"]
        wet = (rh_pct > _FAR_WETTER_PCT) & (rows["cabin_temp_c"] > _COLDEST_SALOON_C)
        # A coil that barely runs dries little too.
        wet &= np.minimum(left_out_w, rows["cooling_sensible_w"]) > _LEAST_LEFT_OUT_W
        if wet.any():
            self._wet_s += float(rows["duration_s"] @ wet)
            self._highest_pct = max(self._highest_pct, float(rh_pct[wet].max()))
            self._left_out_w = max(self._left_out_w, float(left_out_w[wet].max()))

    def warnings(self, summary: dict[str, Any], totals: Totals) -> list[str]:
        if not self._wet_s:
            return []
        return [
            f"The latent load is too low: for {hours_text(self._wet_s / HOUR_S)} the ideal plant "
            f"cools a cabin of up to {self._highest_pct:.0f} % humidity, which a real coil would "
            f"dry. Holding {_COIL_RH_PCT:g} % takes up to about {self._left_out_w / 1000:.1f} kW "
            f"more. Set hvac.max_relative_humidity_pct = {_COIL_RH_PCT:g}."
        ]
