"""A table of features with polygons and attributes, whether it comes from a GIS file or from memory."""

import datetime
import json
import math
import numbers
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.readers.fields import Attributes

# As in GeoJSON: a ring is a list of points, each (x, y) or (x, y, z), and a polygon is its exterior and holes.
Ring = Sequence[Sequence[float]]
PolygonRings = Sequence[Ring]
Value = bool | int | float | str | None
# No building is this wide in degrees (about 10 km), and none is this narrow in metres or feet.
_WIDEST_BUILDING_DEG = 0.1


class Feature(NamedTuple):
    """One record. It has no polygons if its geometry is missing, or is points or lines."""

    polygons: list[PolygonRings]
    attributes: Attributes  # every field of the table, with None where it is empty


@dataclass(frozen=True)
class FeatureTable:
    """A layer's description, and its features, which can be gone through once."""

    name: str  # for messages
    format: str
    crs: str | None
    fields: list[str]
    count: int
    features: Iterable[Feature]
    # What the records are called apart from their fields: a data frame's index, or GeoJSON's `id` members.
    labels: list[str] | None = None
    crs_is_default: bool = False  # `crs` is the format's default, and not stated by the data
    axes_as_declared: bool = False  # the format asks for the CRS's own axis order
    is_drawing: bool = False  # then its coordinates may count from an origin of its own
    in_metres: bool = False  # a drawing that was converted to metres, whatever the unit of the CRS
    # Objects of the file that are no record here: faults that were listed, and those left out on purpose.
    skipped: int = 0
    left_out: Counter[str] = field(default_factory=Counter)


def table_of(name: str, format: str, crs: str | None, features: list[Feature]) -> FeatureTable:
    """A table of features that have only the attributes which they fill."""
    empty = dict.fromkeys(key for feature in features for key in feature.attributes)
    filled = (Feature(polygons, empty | attributes) for polygons, attributes in features)
    return FeatureTable(name, format, crs, list(empty), len(features), filled)


def plain_value(value: object) -> Value:
    """A value as a GIS file would give it back: dates in ISO 8601, and lists and mappings as JSON."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real | Decimal):
        return None if math.isnan(value) else float(value)
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, list | tuple | dict):
        return json.dumps(value, ensure_ascii=False, default=str, skipkeys=True)
    return str(value)


def within_degrees(xy: Array) -> bool:
    """Whether no point (points, 2) lies beyond the range of longitude and latitude."""
    return not (np.abs(xy) > [180, 90]).any()


def can_be_buildings_in_degrees(polygons: list[list[PolygonRings]]) -> bool:
    """Whether the coordinates can be longitude and latitude.

    Their range alone does not tell: a shapely box from (0, 0) to (10, 10) is meant in metres.
    """
    exteriors = [np.array(rings[0])[:, :2] for own in polygons for rings in own if rings and rings[0]]
    if not exteriors or not within_degrees(np.concatenate(exteriors)):
        return False
    widths = np.nan_to_num([np.ptp(exterior, axis=0).max() for exterior in exteriors])
    return bool(np.median(widths) < _WIDEST_BUILDING_DEG)
