"""A layer's records as arrays and columns."""

import math
from array import array
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from roofsun.arrays import Array, owners
from roofsun.geometry.polygons import Bounds, Polygons
from roofsun.notes import Notes
from roofsun.readers import fields
from roofsun.readers.buildings.model import PolygonStore
from roofsun.readers.crs import LARGEST_DEGREES
from roofsun.readers.features import FeatureTable, Ring
from roofsun.readers.fields import Attributes

Columns = dict[str, list[Any]]
_METRES_PER_DEGREE = 1e5  # roughly


@dataclass(frozen=True)
class Records:
    """A layer's polygons, and those of its fields that could matter."""

    polygons: Polygons
    record: Array  # of each polygon
    columns: Columns  # by record
    count: int  # of records
    used: set[str] = field(default_factory=set)  # the fields that had a say

    def use(self, name: str) -> list[Any]:
        """A field's values. It then counts as used."""
        self.used.add(name)
        return self.columns[name]

    def find(self, *names: str) -> str | None:
        """The first of these fields that the layer has, as the layer spells it."""
        return fields.first_of(self.columns, names)

    def values(self, *names: str) -> list[Any]:
        """Use the first of these fields that the layer has. With none, every value is None."""
        name = self.find(*names)
        return self.use(name) if name else [None] * self.count

    def numbers(self, *names: str) -> Array:
        """`values` as numbers, with NaN for any that is none."""
        if not self.find(*names):
            return np.full(self.count, np.nan)
        return np.array([fields.as_length(value).value for value in self.values(*names)], float)

    @cached_property
    def bounds(self) -> Bounds:
        return self.polygons.bounds()

    @cached_property
    def in_degrees(self) -> bool:
        """A guess from the coordinates alone, since the CRS is not settled yet."""
        return not (np.abs(self.polygons.xyz[:, :2]) > LARGEST_DEGREES).any()

    @cached_property
    def diagonal_m(self) -> Array:
        """Of each polygon's bounding box in plan, roughly."""
        low, high = self.bounds
        unit_m = _METRES_PER_DEGREE if self.in_degrees else 1
        return np.asarray(np.linalg.norm((high - low)[:, :2], axis=1) * unit_m)

    def as_loose_rings(self) -> "Records":
        """Every ring as a polygon. GDAL sorts rings into shells and holes in plan, which is wrong for 3D faces."""
        polygons = self.polygons
        rings = Polygons(polygons.xyz, polygons.ring_start, np.arange(len(polygons.ring_start)))
        return replace(self, polygons=rings, record=self.record[owners(polygons.first_ring)])


def read_records(table: FeatureTable, choose: Callable[[Attributes], list[str]], notes: Notes) -> Records:
    """Go through the features once, keeping the fields that `choose` picks on seeing the first.

    A record with no polygon is listed as skipped.
    """
    store = PolygonStore()
    record = array("q")
    columns: Columns = {}
    count = 0
    for polygons, attributes in table.features:
        if count == 0:
            columns = {name: [] for name in choose(attributes)}
        for name, values in columns.items():
            values.append(attributes[name])
        polygons = [rings for rings in polygons if rings and rings[0]]
        for rings in polygons:
            store.add(_flatten(ring) for ring in rings if ring)
            record.append(count)
        if not polygons:
            notes.skipped(table.name, f"record {count}", "no polygon")
        count += 1
    return Records(store.polygons(), np.array(record), columns, count)


def _flatten(ring: Ring) -> list[float]:
    """x, y, z of each point in turn, with NaN for a missing z."""
    if len(ring[0]) == 3:
        return list(chain.from_iterable(ring))
    return [value for point in ring for value in (point[0], point[1], math.nan)]
