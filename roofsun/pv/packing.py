"""Fitting a grid of rectangles into a polygon, clear of obstacles. All is in the plane of the grid."""

import numpy as np

from roofsun.arrays import Array
from roofsun.kernels import kernel

_SHIFTS = 6


def pack(edges: Array, obstacles: Array, size: Array, pitch: Array, setback: float) -> tuple[Array, Array]:
    """The lowest corners of the rectangles in the best-placed grid, and the column and row of each.

    `edges` (n, 2, 2) are those of the polygon's rings. `obstacles` (n, corners, 2) are convex, and may repeat a corner.
    """
    return _pack(np.ascontiguousarray(edges), np.ascontiguousarray(obstacles), size, pitch, setback - 1e-4)


def in_slab(triangles: Array, low: float, high: float) -> Array:
    """As obstacles: the parts of triangles whose third coordinate lies between the two."""
    w = triangles[..., 2]
    return _in_slab(
        np.ascontiguousarray(triangles[(w.max(axis=1) > low) & (w.min(axis=1) < high)]), low, high
    )


@kernel
def _within(a: float, b: float, low: float, high: float) -> tuple[float, float]:
    """From where to where, as shares of the way from a to b, a value lies between the bounds."""
    if a == b:
        return (0.0, 1.0) if low < a < high else (1.0, 0.0)
    first, second = (low - a) / (b - a), (high - a) / (b - a)
    return max(min(first, second), 0.0), min(max(first, second), 1.0)


@kernel
def _in_slab(triangles: Array, low: float, high: float) -> Array:
    corners = np.empty((len(triangles), 6, 2))
    for t in range(len(triangles)):
        count = 0
        for k in range(3):
            a, b = triangles[t, k], triangles[t, (k + 1) % 3]
            start, end = _within(a[2], b[2], low, high)
            for share in (start, end):
                for axis in range(2 if start <= end else 0):
                    corners[t, count:, axis] = a[axis] + share * (b[axis] - a[axis])
                count += start <= end
    return corners


@kernel
def _reach(ring: Array, low: float, high: float) -> tuple[float, float]:
    """How far left and right a convex ring, or a single edge, reaches between two heights."""
    left, right = np.inf, -np.inf
    for k in range(len(ring)):
        following = (k + 1) % len(ring)
        start, end = _within(ring[k, 1], ring[following, 1], low, high)
        for share in (start, end):
            if start <= end:
                u = ring[k, 0] + share * (ring[following, 0] - ring[k, 0])
                left, right = min(left, u), max(right, u)
    return left, right


@kernel
def _is_inside(edges: Array, u: float, v: float) -> bool:
    inside = False
    for k in range(len(edges)):
        u0, v0, u1, v1 = edges[k, 0, 0], edges[k, 0, 1], edges[k, 1, 0], edges[k, 1, 1]
        if (v0 > v) != (v1 > v) and u < u0 + (v - v0) * (u1 - u0) / (v1 - v0):
            inside = not inside
    return inside


@kernel
def _pack(edges: Array, obstacles: Array, size: Array, pitch: Array, setback: float) -> tuple[Array, Array]:
    low, spare, counts = np.empty(2), np.empty(2), np.empty(2, np.int64)
    for axis in range(2):
        low[axis] = edges[:, 0, axis].min() + setback
        room = max(edges[:, 0, axis].max() - setback - low[axis] - size[axis], 0)
        counts[axis], spare[axis] = int(room / pitch[axis]) + 1, room % pitch[axis]
    free = np.empty((_SHIFTS, counts[1], counts[0]), np.bool_)
    best, corner = np.zeros((counts[1], counts[0]), np.bool_), np.zeros(2)
    starts = np.empty((2, _SHIFTS))
    for k in range(_SHIFTS):  # the first is centred, and so wins a tie
        for axis in range(2):
            starts[axis, k] = low[axis] + (spare[axis] / 2 + k * pitch[axis] / _SHIFTS) % pitch[axis]
    for v0 in starts[1]:
        free[:] = True
        for row in range(counts[1]):
            bottom = v0 + row * pitch[1] - setback
            top = bottom + size[1] + 2 * setback
            for k in range(len(edges) + len(obstacles)):
                left, right = _reach(edges[k] if k < len(edges) else obstacles[k - len(edges)], bottom, top)
                for shift in range(_SHIFTS if left <= right else 0):
                    first = int(np.floor((left - setback - size[0] - starts[0, shift]) / pitch[0])) + 1
                    end = int(np.ceil((right + setback - starts[0, shift]) / pitch[0]))
                    free[shift, row, max(first, 0) : max(end, 0)] = False
            for shift in range(_SHIFTS):
                for column in range(counts[0]):
                    if free[shift, row, column]:
                        middle = starts[0, shift] + column * pitch[0] + size[0] / 2
                        free[shift, row, column] = _is_inside(edges, middle, (bottom + top) / 2)
        for shift in range(_SHIFTS):
            if free[shift].sum() > best.sum():
                best, corner[0], corner[1] = free[shift].copy(), starts[0, shift], v0
    rows, columns = np.nonzero(best)
    places = np.column_stack((columns, rows))
    return corner + places * pitch, places
