"""Fanger's predicted mean vote and share of dissatisfied people, as in ISO 7730."""

import math

from simcore.compiler import inlined

W_M2_PER_MET = 58.15
_M2K_W_PER_CLO = 0.155
_KELVIN = 273.0  # as the standard rounds it
_RADIATION_W_M2K4 = 3.96e-8

# The highest |PMV| of the classes A, B and C (ISO 7730, recalled).
CLASS_LIMITS = (0.2, 0.5, 0.7)
# EN 13129 at its levels q1 and q2, in K (second-hand).
AIR_LIMITS_K = (1.0, 1.5)
WALL_LIMITS_K = (7.0, 9.0)
WARM_PANE_LIMITS_K = (10.0, 13.0)
COLD_PANE_LIMITS_K = (15.0, 18.0)


def draught_w_m2k(air_speed_m_s: float) -> float:
    return 12.1 * math.sqrt(air_speed_m_s)


def sensation_per_w_m2(metabolic_w_m2: float) -> float:
    return 0.303 * math.exp(-0.036 * metabolic_w_m2) + 0.028


@inlined
def thermal_load_w_m2(
    air_c: float,
    radiant_c: float,
    vapour_pa: float,
    clothing_clo: float,
    metabolic_w_m2: float,
    draught: float,
) -> float:
    """What the body makes beyond what it would lose in comfort. PMV is in proportion to it."""
    clothing = _M2K_W_PER_CLO * clothing_clo
    area = 1 + 1.29 * clothing if clothing <= 0.078 else 1.05 + 0.645 * clothing
    skin_c = 35.7 - 0.028 * metabolic_w_m2
    surroundings = (radiant_c + _KELVIN) ** 4

    # The clothes' temperature, by two steps of Newton's method from that at usual films.
    guess, resistance = max(draught, 3.5), clothing * area
    clothes_c = (skin_c + resistance * (guess * air_c + 4.4 * radiant_c)) / (
        1 + resistance * (guess + 4.4)
    )
    dry_w_m2 = 0.0
    for _ in range(2):
        kelvin, warmer_k = clothes_c + _KELVIN, clothes_c - air_c
        free = 2.38 * math.sqrt(math.sqrt(abs(warmer_k)))
        dry_w_m2 = _RADIATION_W_M2K4 * (kelvin**4 - surroundings) + max(free, draught) * warmer_k
        slope = 4 * _RADIATION_W_M2K4 * kelvin**3 + (1.25 * free if free > draught else draught)
        change_k = (skin_c - clothes_c - resistance * dry_w_m2) / (1 + resistance * slope)
        clothes_c, dry_w_m2 = clothes_c + change_k, dry_w_m2 + slope * change_k

    diffusion = 3.05e-3 * (5733 - 6.99 * metabolic_w_m2 - vapour_pa)
    sweat = 0.42 * max(metabolic_w_m2 - W_M2_PER_MET, 0.0)
    breath = metabolic_w_m2 * (1.7e-5 * (5867 - vapour_pa) + 0.0014 * (34 - air_c))
    return metabolic_w_m2 - diffusion - sweat - breath - area * dry_w_m2


@inlined
def dissatisfied_pct(pmv: float) -> float:
    square = pmv * pmv
    return 100 - 95 * math.exp(-square * (0.03353 * square + 0.2179))
