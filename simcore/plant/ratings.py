"""Capacity and power away from the rating point: along straight lines, or from a table."""

from typing import NamedTuple

from simcore.arrays import Array
from simcore.compiler import inlined, subroutine
from simcore.curves import clamp
from simcore.plant.records import Ratings

# The straight lines are held within these shares of the rated figure.
_LEAST_SHARE, _MOST_SHARE = 0.2, 1.8
# A table is extended this far towards easier conditions, and without end towards harder ones.
REACH_K = 5.0
_LEAST_SHARE_OF_TABLE = 0.05
_WITHIN_TABLE_K = 0.05
# Capacity lost with no air at all, at an unchanged power. An estimate.
AIR_SENSITIVITY = 0.2

# The sign of the change outdoors that makes a unit's work easier.
COOLS, HEATS = -1.0, 1.0


class Rating(NamedTuple):
    capacity_w: float
    power_w: float
    capacity_w_k: float  # its rise with the entering temperature


@inlined
def rating_at(ratings: Ratings, duty: float, outdoor_c: float, entering_c: float) -> Rating:
    """`duty` is COOLS or HEATS."""
    if len(ratings.table):
        rating = _from_table(ratings.table, duty, outdoor_c, entering_c)
        least_w = _LEAST_SHARE_OF_TABLE * ratings.capacity_w
        power_w = max(rating.power_w, least_w / ratings.cop)
        return Rating(max(rating.capacity_w, least_w), power_w, rating.capacity_w_k)
    outdoor_k, entering_k = outdoor_c - ratings.outdoor_c, entering_c - ratings.entering_c
    share = 1 + outdoor_k * ratings.capacity_per_k_outdoor
    share += entering_k * ratings.capacity_per_k_entering
    cop = 1 + outdoor_k * ratings.cop_per_k_outdoor + entering_k * ratings.cop_per_k_entering
    held = clamp(share, _LEAST_SHARE, _MOST_SHARE)
    capacity_w = ratings.capacity_w * held
    return Rating(
        capacity_w,
        capacity_w / (ratings.cop * clamp(cop, _LEAST_SHARE, _MOST_SHARE)),
        ratings.capacity_w * ratings.capacity_per_k_entering if held == share else 0.0,
    )


@inlined
def with_less_air(air_share: float) -> float:
    """The share of its capacity that a unit keeps."""
    return 1 - AIR_SENSITIVITY * (1 - air_share)


@inlined
def is_beyond(table: Array, outdoor_c: float, entering_c: float) -> bool:
    if len(table) == 0:
        return False
    rows, columns = table.shape[0] - 1, table.shape[1] - 1
    outdoor_k = max(table[1, 0, 0] - outdoor_c, outdoor_c - table[rows, 0, 0])
    entering_k = max(table[0, 1, 0] - entering_c, entering_c - table[0, columns, 0])
    return bool(max(outdoor_k, entering_k) > _WITHIN_TABLE_K)


@subroutine
def _from_table(table: Array, duty: float, outdoor_c: float, entering_c: float) -> Rating:
    """Bilinear in capacity and in power."""
    rows, columns, asked_c = table.shape[0] - 1, table.shape[1] - 1, entering_c
    if duty == COOLS:
        outdoor_c = max(outdoor_c, table[1, 0, 0] - REACH_K)
        entering_c = min(entering_c, table[0, columns, 0] + REACH_K)
    else:
        outdoor_c = min(outdoor_c, table[rows, 0, 0] + REACH_K)
        entering_c = max(entering_c, table[0, 1, 0] - REACH_K)
    i = j = 1
    while i + 1 < rows and outdoor_c > table[i + 1, 0, 0]:
        i += 1
    while j + 1 < columns and entering_c > table[0, j + 1, 0]:
        j += 1
    down = (outdoor_c - table[i, 0, 0]) / (table[i + 1, 0, 0] - table[i, 0, 0])
    per_k, beyond_k = 1 / (table[0, j + 1, 0] - table[0, j, 0]), entering_c - table[0, j, 0]
    capacity_w = table[i, j, 0] + down * (table[i + 1, j, 0] - table[i, j, 0])
    power_w = table[i, j, 1] + down * (table[i + 1, j, 1] - table[i, j, 1])
    j += 1
    more_w = table[i, j, 0] + down * (table[i + 1, j, 0] - table[i, j, 0]) - capacity_w
    more_power_w = table[i, j, 1] + down * (table[i + 1, j, 1] - table[i, j, 1]) - power_w
    return Rating(
        capacity_w + more_w * per_k * beyond_k,
        power_w + more_power_w * per_k * beyond_k,
        more_w * per_k if asked_c == entering_c else 0.0,
    )
