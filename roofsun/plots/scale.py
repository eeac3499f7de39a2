"""The colour scale that a result's picture and styles share."""

import math
from dataclasses import dataclass

import numpy as np

from roofsun.arrays import Array

# Evenly light from end to end, and readable with any colour vision.
COLOUR_MAP = "plasma"
GAIN_FIELD = "gain_kwhm2"
_GAIN_COLOUR_MAP = "PuOr_r"
# The rest are choices of ours, for legibility.
_MOST_CLASSES = 12
# This share of the area lies below the scale, so that a few dark corners do not use up its colours.
_DARKEST_SHARE = 0.02
# The scale starts at this share of its top or lower, so that nearly equal roofs look alike.
_HIGHEST_START = 0.6
# A comparison's scale covers this share of the changes that are over the least.
_GAINS_COVERED = 0.99
_LEAST_GAIN_KWH_M2 = 0.1


@dataclass(frozen=True)
class Scale:
    """The field that is shown, the limits of its classes in rising order, and a matplotlib colour map."""

    field: str
    unit: str
    breaks: list[float]
    colours: str = COLOUR_MAP


def main_field(instant: bool) -> str:
    """The field that pictures show: irradiance for an instant, and irradiation for a period."""
    return "w_m2" if instant else "kwh_m2"


def make_scale(values: Array, area_m2: Array, instant: bool) -> Scale:
    """Six to twelve round classes, from the darkest few per cent of the area to the brightest face.

    With no value above zero, the scale runs from 0 to 1.
    """
    known = np.isfinite(values) & (area_m2 > 0)
    low = 0.0
    high = 1.0
    if known.any() and values[known].max() > 0:
        high = float(values[known].max())
        dark = np.quantile(values[known], _DARKEST_SHARE, weights=area_m2[known], method="inverted_cdf")
        low = min(float(dark), _HIGHEST_START * high)
    return Scale(main_field(instant), "W/m²" if instant else "kWh/m²", round_breaks(low, high))


def gain_scale(values: Array) -> Scale:
    """A scale that is symmetric about zero, with losses purple and gains orange."""
    sizes = np.abs(values[np.isfinite(values)])
    sizes = sizes[sizes > _LEAST_GAIN_KWH_M2]
    most = float(np.quantile(sizes, _GAINS_COVERED)) if len(sizes) else 1.0
    return Scale(GAIN_FIELD, "kWh/m²", round_breaks(-most, most), _GAIN_COLOUR_MAP)


def round_breaks(low: float, high: float) -> list[float]:
    """Multiples of the smallest round step that covers `low` to `high` in about `_MOST_CLASSES` steps."""
    power = 10.0 ** math.floor(math.log10((high - low) / _MOST_CLASSES))
    steps = (power * factor for factor in (1, 2, 2.5, 5, 10))
    step = next(step for step in steps if step * _MOST_CLASSES >= high - low)
    return [round(k * step, 9) for k in range(math.floor(low / step), math.ceil(high / step) + 1)]
