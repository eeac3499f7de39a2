"""The four suitability classes, from 0 (unsuitable) to 3 (very good)."""

import numpy as np

from roofsun.arrays import Array
from roofsun.irradiance.sky_matrix import SiteSky
from roofsun.options.settings import Settings

CLASSES = 4
FIELDS = [f"class{number}_{unit}" for unit in ("m2", "kwh") for number in range(CLASSES)]


def limits(settings: Settings, site_sky: SiteSky) -> Array | None:
    """Where classes 1, 2 and 3 start, in kWh/m². An instant has no classes."""
    return None if settings.at else np.array(settings.class_limits) * site_sky.best_open_kwh_m2


def classify(kwh_m2: Array, limits: Array) -> Array:
    """What gets no light is unsuitable, even in a polar night."""
    return np.searchsorted(np.maximum(limits, 1e-9), np.nan_to_num(kwh_m2), side="right")


def by_class(kwh_m2: Array, area_m2: Array, label: Array, count: int, limits: Array | None) -> Array:
    """For each label, the values of `FIELDS`. An instant has no limits, and gets none."""
    if limits is None:
        return np.empty((count, 0))
    slot = label * CLASSES + classify(kwh_m2, limits)
    sums = [
        np.bincount(slot, weight, count * CLASSES).reshape(count, CLASSES)
        for weight in (area_m2, area_m2 * kwh_m2)
    ]
    return np.hstack(sums).astype(float)
