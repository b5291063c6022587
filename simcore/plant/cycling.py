"""A unit that goes on and off. A step holds the mean of its cycles, so nothing chatters.

Its `load` is its output as a share of that in steady running.
"""

import math

from simcore.compiler import inlined

# A unit whose fan stops with it would rather stop than give less than this many times the fan's
# heat. An estimate.
LEAST_OVER_FAN = 5.0


@inlined
def running_share(load: float, cycling_loss: float) -> float:
    """Each start wastes some running time, by the part-load factor of ASHRAE 140."""
    return load / (1 - cycling_loss * (1 - load))


@inlined
def load_for(wanted_w: float, output_w: float, fan_w: float, cycling_loss: float) -> float:
    """Solve load × `output_w` + running share × `fan_w` = `wanted_w`, up to a load of 1.

    `fan_w` is the heat of a fan that runs with the unit, and is negative for a cooler.
    """
    if wanted_w >= output_w + fan_w:
        return 1.0
    if fan_w == 0.0:
        return wanted_w / output_w
    kept = 1 - cycling_loss
    linear_w = kept * output_w + fan_w - cycling_loss * wanted_w
    root_w = math.sqrt(linear_w**2 + 4 * cycling_loss * kept * output_w * wanted_w)
    return 2 * kept * wanted_w / (linear_w + root_w) if wanted_w > 0.0 else 0.0
