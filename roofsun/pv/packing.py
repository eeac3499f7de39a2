"""Fitting a grid of rectangles into a polygon, clear of obstacles.

All is in the plane of the grid: u runs along a row, and v from row to row.
"""

from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.kernels import kernel

U, V, HEIGHT = range(3)
# The grid is tried at this many offsets along each axis.
_SHIFTS = 6
# A module that keeps exactly the setback fits.
_SLACK_M = 1e-4
# A triangle cut by two planes has at most two corners for each edge.
_SLAB_CORNERS = 6


class Grid(NamedTuple):
    corner: Array  # (n, 2): the lowest of each rectangle
    place: Array  # (n, 2): its column and row


def pack(edges: Array, obstacles: Array, size: Array, pitch: Array, setback_m: float) -> Grid:
    """The grid of rectangles that is placed so that most of them fit.

    `edges` (n, 2, 2) are those of the polygon's rings. `obstacles` (n, corners, 2) are convex, and may repeat
    a corner. `size` (2,) is that of a rectangle, and `pitch` (2,) leads from one to the next.
    """
    edges, obstacles = np.ascontiguousarray(edges), np.ascontiguousarray(obstacles)
    return Grid(*_pack(edges, obstacles, size, pitch, setback_m - _SLACK_M))


def in_slab(triangles: Array, low_m: float, high_m: float) -> Array:
    """As obstacles (n, 6, 2): the parts of triangles (n, 3, 3) that lie between two heights."""
    height_m = triangles[..., HEIGHT]
    crosses = (height_m.max(axis=1) > low_m) & (height_m.min(axis=1) < high_m)
    return _cut_to_slab(np.ascontiguousarray(triangles[crosses]), low_m, high_m)


@kernel
def _between(a: float, b: float, low: float, high: float) -> tuple[float, float]:
    """From where to where, as shares of the way from a to b, a value lies between the bounds.

    If it never does, the start is past the end.
    """
    if a == b:
        return (0.0, 1.0) if low < a < high else (1.0, 0.0)
    at_low = (low - a) / (b - a)
    at_high = (high - a) / (b - a)
    return max(min(at_low, at_high), 0.0), min(max(at_low, at_high), 1.0)


@kernel
def _cut_to_slab(triangles: Array, low: float, high: float) -> Array:
    corners = np.empty((len(triangles), _SLAB_CORNERS, 2))
    for triangle in range(len(triangles)):
        count = 0
        for edge in range(3):
            a = triangles[triangle, edge]
            b = triangles[triangle, (edge + 1) % 3]
            start, end = _between(a[HEIGHT], b[HEIGHT], low, high)
            if start > end:
                continue
            for share in (start, end):
                for axis in (U, V):
                    corners[triangle, count:, axis] = a[axis] + share * (
                        b[axis] - a[axis]
                    )  # the last repeats
                count += 1
    return corners


@kernel
def _extent_in_band(ring: Array, bottom: float, top: float) -> tuple[float, float]:
    """The least and the most u of a convex ring, or a single edge, between two values of v."""
    left = np.inf
    right = -np.inf
    for k in range(len(ring)):
        following = (k + 1) % len(ring)
        start, end = _between(ring[k, V], ring[following, V], bottom, top)
        if start > end:
            continue
        for share in (start, end):
            u = ring[k, U] + share * (ring[following, U] - ring[k, U])
            left = min(left, u)
            right = max(right, u)
    return left, right


@kernel
def _is_inside(edges: Array, u: float, v: float) -> bool:
    """By the even-odd rule."""
    inside = False
    for k in range(len(edges)):
        u0, v0 = edges[k, 0, U], edges[k, 0, V]
        u1, v1 = edges[k, 1, U], edges[k, 1, V]
        if (v0 > v) != (v1 > v) and u < u0 + (v - v0) * (u1 - u0) / (v1 - v0):
            inside = not inside
    return inside


@kernel
def _pack(edges: Array, obstacles: Array, size: Array, pitch: Array, setback: float) -> tuple[Array, Array]:
    """Row by row: every edge and obstacle that reaches into the row's band strikes out the columns that it meets.

    No edge crosses a rectangle that is left, so its middle tells whether it is inside the polygon.
    """
    counts = np.empty(2, np.int64)  # of columns and rows
    starts = np.empty((2, _SHIFTS))  # of the first column and the first row, for each shift
    for axis in (U, V):
        low = edges[:, 0, axis].min() + setback
        room = max(edges[:, 0, axis].max() - setback - low - size[axis], 0)
        counts[axis] = int(room / pitch[axis]) + 1
        spare = room % pitch[axis]
        for shift in range(_SHIFTS):  # the first is centred, and so wins a tie
            starts[axis, shift] = low + (spare / 2 + shift * pitch[axis] / _SHIFTS) % pitch[axis]

    fits = np.empty((_SHIFTS, counts[V], counts[U]), np.bool_)  # by shift along u, row and column
    best = np.zeros((counts[V], counts[U]), np.bool_)
    best_start = np.zeros(2)
    for v_start in starts[V]:
        fits[:] = True
        for row in range(counts[V]):
            bottom = v_start + row * pitch[V] - setback
            top = bottom + size[V] + 2 * setback
            for k in range(len(edges) + len(obstacles)):
                ring = edges[k] if k < len(edges) else obstacles[k - len(edges)]
                left, right = _extent_in_band(ring, bottom, top)
                if left > right:
                    continue
                for shift in range(_SHIFTS):
                    first = int(np.floor((left - setback - size[U] - starts[U, shift]) / pitch[U])) + 1
                    end = int(np.ceil((right + setback - starts[U, shift]) / pitch[U]))
                    fits[shift, row, max(first, 0) : max(end, 0)] = False
            for shift in range(_SHIFTS):
                for column in range(counts[U]):
                    if fits[shift, row, column]:
                        middle = starts[U, shift] + column * pitch[U] + size[U] / 2
                        fits[shift, row, column] = _is_inside(edges, middle, (bottom + top) / 2)
        for shift in range(_SHIFTS):
            if fits[shift].sum() > best.sum():
                best = fits[shift].copy()
                best_start[U] = starts[U, shift]
                best_start[V] = v_start
    rows, columns = np.nonzero(best)
    places = np.column_stack((columns, rows))
    return best_start + places * pitch, places
