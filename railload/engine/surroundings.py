"""The car's surroundings over one chunk of time."""

from typing import NamedTuple

import numpy as np

from scenarios.routes.journey import Journey
from simcore.arrays import Array
from simcore.cabin.records import Exposure
from simcore.constants import KMH_PER_M_S
from simcore.timeline import Span
from weather.climate import Climate
from weather.exposure import Faces, exposure_along

# Each column's factor from SI.
_SCALES = {
    "distance_km": 1e-3,
    "latitude_deg": 1.0,
    "longitude_deg": 1.0,
    "speed_kmh": KMH_PER_M_S,
    "air_speed_kmh": KMH_PER_M_S,
    "tunnel_share": 1.0,
    "outdoor_temp_c": 1.0,
    "outdoor_rh_pct": 100.0,
    "outdoor_humidity_g_kg": 1000.0,
    "pressure_pa": 1.0,
    "ghi_w_m2": 1.0,
    "outside_film_w_m2k": 1.0,
    "sun_leaving_w": 1.0,
}
COLUMNS = ("duration_s", *_SCALES)


class Surroundings(NamedTuple):
    exposure: Exposure  # for each step
    edges_s: Array  # of the steps
    row_ends_s: Array
    rows: Array  # (row, one of COLUMNS)


def surroundings(journey: Journey, climate: Climate, faces: Faces, span: Span) -> Surroundings:
    per_step = span.samples_per_step
    edges_s = span.edges_s(per_step)
    track = journey.track(edges_s)
    exposure, scenery = exposure_along(track, climate, faces)
    samples = (
        track.travelled_m,
        track.latitude_deg,
        track.longitude_deg,
        track.speed_m_s,
        scenery.air_speed_m_s,
        track.tunnel_share,
        exposure.air_c,
        scenery.relative_humidity,
        exposure.humidity,
        exposure.pressure_pa,
        scenery.ghi_w_m2,
        exposure.film_w_m2k,
        scenery.sun_leaving_w,
    )
    firsts = per_step * span.row_edges()[:-1]
    row_edges_s = np.append(edges_s[firsts], edges_s[-1])
    rows = np.empty((len(firsts), len(COLUMNS)))
    durations_s, lengths_s = np.diff(row_edges_s), np.diff(edges_s)
    rows[:, 0] = durations_s
    for column, (values, scale) in enumerate(zip(samples, _SCALES.values(), strict=True), start=1):
        rows[:, column] = scale * np.add.reduceat(values * lengths_s, firsts) / durations_s
    longitude = rows[:, COLUMNS.index("longitude_deg")]
    longitude -= 360 * np.round(longitude / 360)

    if per_step > 1:
        exposure = Exposure(
            *(part.reshape(-1, per_step, *part.shape[1:]).mean(axis=1) for part in exposure)
        )
    return Surroundings(exposure, edges_s[::per_step], row_edges_s[1:], rows)
