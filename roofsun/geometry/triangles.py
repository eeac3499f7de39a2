"""Triangulation of polygons with holes."""

from collections.abc import Sequence
from dataclasses import dataclass

import mapbox_earcut
import numpy as np

from roofsun.arrays import Array, offsets, owners, take_runs
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.kernels import kernel


@dataclass(frozen=True)
class Triangles:
    """`corners[start[p]:start[p + 1]]` index the vertices of polygon p."""

    corners: Array
    start: Array

    @property
    def polygon(self) -> Array:
        return owners(self.start)


def triangulate(flat: Polygons) -> Triangles:
    """Triangulate polygons given in their own planes. Convex ones become fans; earcut takes the rest."""
    vertex_start = flat.vertex_start
    convex = is_convex(flat)
    counts = np.where(convex, np.diff(vertex_start) - 2, 0)
    uv = np.ascontiguousarray(flat.xyz[:, :2])
    others = np.flatnonzero(~convex)
    cut = []
    for p in others.tolist():
        first = vertex_start[p]
        ends = (flat.ring_start[flat.first_ring[p] + 1 : flat.first_ring[p + 1] + 1] - first).astype(
            np.uint32
        )
        cut.append(mapbox_earcut.triangulate_float64(uv[first : vertex_start[p + 1]], ends))
    counts[others] = [len(indices) // 3 for indices in cut]

    start = offsets(counts)
    polygon = owners(start)
    step = np.arange(start[-1]) - start[polygon]
    corners = np.column_stack([np.zeros_like(step), step + 1, step + 2])
    if cut:
        corners[take_runs(start, others)[0]] = np.concatenate(cut).reshape(-1, 3)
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
        left, lowest_points = True, 0
        for k in range(size):
            a, b, c = first + k, first + (k + 1) % size, first + (k + 2) % size
            ax, ay = uv[b, 0] - uv[a, 0], uv[b, 1] - uv[a, 1]
            bx, by = uv[c, 0] - uv[b, 0], uv[c, 1] - uv[b, 1]
            turn = ax * by - ay * bx
            left = left and (turn > 1e-9 or (turn > -1e-9 and ax * bx + ay * by > 0))
            lowest_points += ay < 0 <= by
        convex[p] = left and lowest_points == 1
    return convex


@dataclass(frozen=True)
class Mesh:
    """Triangles, each with the number of the object that it is part of."""

    vertices: Array
    corners: Array
    owner: Array

    @classmethod
    def of_polygons(cls, polygons: Polygons, owner: Array) -> "Mesh":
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
