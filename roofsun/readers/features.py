"""A table of features with polygons and attributes, whether it comes from a GIS file or from memory."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from roofsun.readers.fields import Attributes

# As in GeoJSON: a ring is a list of points, each (x, y) or (x, y, z), and a polygon is its exterior and holes.
Ring = Sequence[Sequence[float]]
PolygonRings = Sequence[Ring]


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
