"""Many 3D polygons with holes, as three arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from roofsun.arrays import Array, offsets, owners, take_runs


class Bounds(NamedTuple):
    """Each polygon's lowest and highest x, y and z."""

    low: Array  # (polygons, 3)
    high: Array  # (polygons, 3)


@dataclass(frozen=True)
class Polygons:
    """Polygons as ragged arrays.

    Ring r is `xyz[ring_start[r]:ring_start[r + 1]]`, and does not repeat its first vertex. Polygon p has the
    rings from `first_ring[p]` up to `first_ring[p + 1]`: its outline, then its holes.
    """

    xyz: Array  # (vertices, 3)
    ring_start: Array  # (rings + 1,)
    first_ring: Array  # (polygons + 1,)

    @classmethod
    def uniform(cls, corners: Array) -> "Polygons":
        """Polygons of one size and without holes, from an array (polygons, corners, 3)."""
        count, size = corners.shape[:2]
        xyz = np.ascontiguousarray(corners.reshape(-1, 3), float)
        return cls(xyz, np.arange(count + 1) * size, np.arange(count + 1))

    @classmethod
    def concat(cls, parts: Sequence["Polygons"]) -> "Polygons":
        return cls(
            np.concatenate([part.xyz for part in parts]),
            offsets(np.concatenate([np.diff(part.ring_start) for part in parts])),
            offsets(np.concatenate([np.diff(part.first_ring) for part in parts])),
        )

    @classmethod
    def from_shapely(cls, shapes: Array) -> tuple["Polygons", Array]:
        """The polygons among any geometries, and which geometry each came from."""
        source = np.arange(len(shapes))
        while (
            shapely.get_type_id(shapes) > shapely.GeometryType.POLYGON
        ).any():  # multi-part, or collections
            shapes, index = shapely.get_parts(shapes, return_index=True)
            source = source[index]
        keep = (shapely.get_type_id(shapes) == shapely.GeometryType.POLYGON) & ~shapely.is_empty(shapes)
        if not keep.any():
            return cls.uniform(np.empty((0, 3, 3))), source[keep]
        _, xyz, (ring_start, first_ring) = shapely.to_ragged_array(shapes[keep], include_z=True)
        opened = np.delete(xyz, ring_start[1:] - 1, axis=0)
        return cls(opened, offsets(np.diff(ring_start) - 1), first_ring.astype(np.int64)), source[keep]

    def __len__(self) -> int:
        return len(self.first_ring) - 1

    @property
    def vertex_start(self) -> Array:
        """Offsets of each polygon's vertices, holes included."""
        return self.ring_start[self.first_ring]

    @property
    def polygon_of_vertex(self) -> Array:
        return owners(self.vertex_start)

    def next_vertex(self) -> Array:
        """The vertex that follows each one around its ring."""
        following = np.arange(1, len(self.xyz) + 1)
        following[self.ring_start[1:] - 1] = self.ring_start[:-1]
        return following

    def bounds(self) -> Bounds:
        start = self.vertex_start[:-1]
        return Bounds(np.minimum.reduceat(self.xyz, start), np.maximum.reduceat(self.xyz, start))

    def with_xyz(self, xyz: Array) -> "Polygons":
        """The same rings, with their vertices moved."""
        return replace(self, xyz=np.ascontiguousarray(xyz))

    def take(self, index: Array) -> "Polygons":
        """The polygons with these numbers, in this order."""
        return self.take_rings(*take_runs(self.first_ring, index))

    def take_rings(self, rings: Array, first_ring: Array) -> "Polygons":
        """New polygons made of the given rings, with `first_ring` as each one's offset among them."""
        vertices, ring_start = take_runs(self.ring_start, rings)
        return Polygons(self.xyz[vertices], ring_start, first_ring)

    def reversed(self, which: Array) -> "Polygons":
        """With the rings of the flagged polygons running the other way."""
        ring = owners(self.ring_start)
        index = np.arange(len(self.xyz))
        mirrored = self.ring_start[ring] + self.ring_start[ring + 1] - 1 - index
        return self.with_xyz(self.xyz[np.where(which[self.polygon_of_vertex], mirrored, index)])

    def to_shapely(self) -> Array:
        """An array of `shapely.Polygon`, with z."""
        if not len(self):
            return np.empty(0, object)
        closed = np.insert(self.xyz, self.ring_start[1:], self.xyz[self.ring_start[:-1]], axis=0)
        ring_start = self.ring_start + np.arange(len(self.ring_start))
        shapes: Array = shapely.from_ragged_array(
            shapely.GeometryType.POLYGON, closed, (ring_start, self.first_ring)
        )
        return shapes
