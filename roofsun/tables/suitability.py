"""The four suitability classes, from 0 (unsuitable) to 3 (very good)."""

import numpy as np

from roofsun.arrays import Array
from roofsun.irradiance.irradiation import ROUNDING, sum_by
from roofsun.irradiance.sky_matrix import SiteSky
from roofsun.options import Settings

CLASSES = 4
_AREA_FIELDS = [f"class{number}_m2" for number in range(CLASSES)]
_ENERGY_FIELDS = [f"class{number}_kwh" for number in range(CLASSES)]
FIELDS = [*_AREA_FIELDS, *_ENERGY_FIELDS]


def limits(settings: Settings, site_sky: SiteSky) -> Array | None:
    """Where classes 1, 2 and 3 start, in kWh/m². An instant has no classes."""
    return None if settings.at else np.array(settings.class_limits) * site_sky.best_open_kwh_m2


def classify(kwh_m2: Array, limits: Array) -> Array:
    """The class of each value. What gets no light is unsuitable, even in a polar night."""
    return np.searchsorted(np.maximum(limits, ROUNDING), np.nan_to_num(kwh_m2), side="right")


def class_sums(
    kwh_m2: Array, area_m2: Array, label: Array, count: int, limits: Array | None
) -> dict[str, Array]:
    """The `FIELDS`: of the cells with each label, the area and the energy in each class. An instant has none."""
    if limits is None:
        return {}
    slot = np.ravel_multi_index((label, classify(kwh_m2, limits)), (count, CLASSES))
    columns: dict[str, Array] = {}
    for names, weight in (_AREA_FIELDS, area_m2), (_ENERGY_FIELDS, area_m2 * kwh_m2):
        by_class = sum_by(weight, slot, count * CLASSES).reshape(count, CLASSES)
        columns |= zip(names, by_class.T, strict=True)
    return columns
