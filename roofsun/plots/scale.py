"""The colour scale that a result's picture and styles share."""

import math
from dataclasses import dataclass

import numpy as np

from roofsun.arrays import Array

# Evenly light from end to end, and readable with any colour vision.
COLOUR_MAP = "plasma"


@dataclass(frozen=True)
class Scale:
    field: str
    unit: str
    breaks: list[float]
    colours: str = COLOUR_MAP


def make_scale(values: Array, area_m2: Array, instant: bool) -> Scale:
    """Six to twelve round classes, from the darkest few per cent of the area to the brightest face."""
    known = ~np.isnan(values) & (area_m2 > 0)
    low, high = 0.0, 1.0
    if known.any() and values[known].max() > 0:
        high = float(values[known].max())
        low = min(
            float(np.quantile(values[known], 0.02, weights=area_m2[known], method="inverted_cdf")), 0.6 * high
        )
    field, unit = ("w_m2", "W/m²") if instant else ("kwh_m2", "kWh/m²")
    return Scale(field, unit, round_breaks(low, high))


def gain_scale(values: Array) -> Scale:
    """Even about zero, with losses purple and gains orange."""
    sizes = np.abs(values[np.abs(values) > 0.1])
    most = float(np.quantile(sizes, 0.99)) if len(sizes) else 1.0
    return Scale("gain_kwhm2", "kWh/m²", round_breaks(-most, most), "PuOr_r")


def round_breaks(low: float, high: float) -> list[float]:
    power = 10.0 ** math.floor(math.log10((high - low) / 12))
    step = next(power * factor for factor in (1, 2, 2.5, 5, 10) if power * factor * 12 >= high - low)
    return [round(k * step, 9) for k in range(math.floor(low / step), math.ceil(high / step) + 1)]
