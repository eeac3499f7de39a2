"""Triangulation of polygons with holes."""

from collections.abc import Sequence
from dataclasses import dataclass

import mapbox_earcut
import numpy as np

from roofsun.arrays import Array, offsets, owners, take_runs
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.kernels import kernel

# Two edges whose cross product is under this, in m², run in one line.
_STRAIGHT_M2 = 1e-9


@dataclass(frozen=True)
class Triangles:
    """The triangles of some polygons. Those of polygon p are `corners[start[p]:start[p + 1]]`."""

    corners: Array  # (triangles, 3): indices into the polygons' `xyz`
    start: Array  # (polygons + 1,)

    @property
    def polygon(self) -> Array:
        """The polygon of each triangle."""
        return owners(self.start)


def triangulate(flat: Polygons) -> Triangles:
    """Triangulate polygons given in their own planes. Convex ones become fans; earcut takes the rest."""
    vertex_start = flat.vertex_start
    convex = is_convex(flat)
    others = np.flatnonzero(~convex)
    uv = np.ascontiguousarray(flat.xyz[:, :2])
    earcut = []
    for p in others.tolist():
        first, end = vertex_start[p], vertex_start[p + 1]
        ring_ends = flat.ring_start[flat.first_ring[p] + 1 : flat.first_ring[p + 1] + 1] - first
        earcut.append(mapbox_earcut.triangulate_float64(uv[first:end], ring_ends.astype(np.uint32)))
    counts = np.where(convex, np.diff(vertex_start) - 2, 0)
    counts[others] = [len(indices) // 3 for indices in earcut]

    # Every polygon gets a fan from its first vertex, and earcut's triangles then replace some.
    start = offsets(counts)
    polygon = owners(start)
    rank = np.arange(start[-1]) - start[polygon]
    corners = np.column_stack([np.zeros_like(rank), rank + 1, rank + 2])
    if earcut:
        replaced, _ = take_runs(start, others)
        corners[replaced] = np.concatenate(earcut).reshape(-1, 3)
    return Triangles(corners + vertex_start[polygon, None], start)


def is_convex(flat: Polygons) -> Array:
    """Whether each polygon is one anticlockwise ring that turns left all the way, once around."""
    return _is_convex(flat.xyz, flat.ring_start, flat.first_ring)


@kernel
def _is_convex(uv: Array, ring_start: Array, first_ring: Array) -> Array:
    convex = np.zeros(len(first_ring) - 1, np.bool_)
    for p in range(len(convex)):
        if first_ring[p + 1] - first_ring[p] > 1:
            continue
        first = ring_start[first_ring[p]]
        size = ring_start[first_ring[p] + 1] - first
        turns_left = True
        lowest_points = 0  # a star that winds twice also turns left all the way, but has two
        for k in range(size):
            a, b, c = first + k, first + (k + 1) % size, first + (k + 2) % size
            ax, ay = uv[b, 0] - uv[a, 0], uv[b, 1] - uv[a, 1]
            bx, by = uv[c, 0] - uv[b, 0], uv[c, 1] - uv[b, 1]
            turn = ax * by - ay * bx
            goes_straight_on = turn > -_STRAIGHT_M2 and ax * bx + ay * by > 0
            turns_left = turns_left and (turn > _STRAIGHT_M2 or goes_straight_on)
            if ay < 0 <= by:
                lowest_points += 1
        convex[p] = turns_left and lowest_points == 1
    return convex


@dataclass(frozen=True)
class Mesh:
    """Triangles, each with the number of the object that it is part of."""

    vertices: Array  # (vertices, 3)
    corners: Array  # (triangles, 3): indices into `vertices`
    owner: Array  # (triangles,)

    @classmethod
    def of_polygons(cls, polygons: Polygons, owner: Array) -> "Mesh":
        """Triangulate polygons in space. `owner` has a number for each polygon."""
        triangles = triangulate(fit_planes(polygons).flatten(polygons))
        return cls(
            polygons.xyz, triangles.corners.astype(np.int32), owner[triangles.polygon].astype(np.int32)
        )

    @classmethod
    def concat(cls, parts: Sequence["Mesh"]) -> "Mesh":
        start = offsets([len(part.vertices) for part in parts]).tolist()
        return cls(
            np.concatenate([part.vertices for part in parts]),
            np.concatenate([part.corners + first for part, first in zip(parts, start, strict=False)]),
            np.concatenate([part.owner for part in parts]),
        )
