"""A tree of boxes over triangles and flat quadrilaterals, for finding what could hide a direction."""

from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.kernels import kernel, tight_kernel

_LEAF_SIZE, _BINS = 6, 12
_FROM_ABOVE = 0.3
# Two triangles are one quadrilateral if it is convex and this flat, which is well inside the screen's margin.
_FLAT_M = 2e-4


class BoxTree(NamedTuple):
    """Node 0 is the root. An inner node's children are `child` and `child + 1`; a leaf has `child` 0."""

    corners: Array  # (shapes, 4, 3), ordered so that each node's are together; a triangle repeats its last
    box: Array  # (nodes, 6): lowest, then highest x, y, z
    links: Array  # (nodes, 3): child, first shape, end


def build_tree(vertices: Array, triangles: Array) -> BoxTree:
    shapes, boxes = _pair(
        np.ascontiguousarray(vertices, np.float32), np.ascontiguousarray(triangles, np.int64)
    )
    order, box, links = _build(boxes)
    return BoxTree(vertices[shapes[order]].astype(np.float32, copy=False), box, links)


@kernel
def _pair(vertices: Array, triangles: Array) -> tuple[Array, Array]:
    """Join each triangle to the next where they make a quadrilateral. Returns the shapes and their boxes."""
    shapes, boxes = np.empty((len(triangles), 4), np.int32), np.empty((len(triangles), 6), np.float32)
    t = count = 0
    while t < len(triangles):
        shape = triangles[t, 0], triangles[t, 1], triangles[t, 2], triangles[t, 2]
        for k in range(9 if t + 1 < len(triangles) else 0):
            i, j = k // 3, k % 3
            a, b, c = triangles[t, i], triangles[t, (i + 1) % 3], triangles[t, (i + 2) % 3]
            shared = triangles[t + 1, j] == a and triangles[t + 1, (j + 1) % 3] == c
            if shared and _is_flat_and_convex(vertices, (a, b, c, triangles[t + 1, (j + 2) % 3])):
                shape = a, b, c, triangles[t + 1, (j + 2) % 3]
        for axis in range(3):
            values = (
                vertices[shape[0], axis],
                vertices[shape[1], axis],
                vertices[shape[2], axis],
                vertices[shape[3], axis],
            )
            boxes[count, axis], boxes[count, axis + 3] = min(values), max(values)
        for k in range(4):
            shapes[count, k] = shape[k]
        t, count = t + 1 + (shape[2] != shape[3]), count + 1
    return shapes[:count], boxes[:count]


@kernel
def _turn(vertices: Array, a: int, b: int, c: int) -> tuple[float, float, float]:
    ux, uy, uz = _step(vertices, a, b)
    vx, vy, vz = _step(vertices, b, c)
    return uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx


@kernel
def _step(vertices: Array, a: int, b: int) -> tuple[float, float, float]:
    x, y, z = np.float64(vertices[b, 0]), np.float64(vertices[b, 1]), np.float64(vertices[b, 2])
    return x - vertices[a, 0], y - vertices[a, 1], z - vertices[a, 2]


@kernel
def _is_flat_and_convex(vertices: Array, quad: tuple[int, int, int, int]) -> bool:
    nx, ny, nz = _turn(vertices, quad[0], quad[1], quad[2])
    size = np.sqrt(nx * nx + ny * ny + nz * nz)
    for k in range(1, 4):
        x, y, z = _turn(vertices, quad[k], quad[(k + 1) % 4], quad[(k + 2) % 4])
        if x * nx + y * ny + z * nz <= 0.01 * size * size:
            return False
    x, y, z = _step(vertices, quad[0], quad[3])
    return bool(abs(x * nx + y * ny + z * nz) < _FLAT_M * size)


@kernel
def _build(boxes: Array) -> tuple[Array, Array, Array]:
    """Split each node where its two halves together are least in the way (the surface area heuristic)."""
    order = np.arange(len(boxes))
    box, links = np.empty((2 * len(boxes) + 1, 6), np.float32), np.zeros((2 * len(boxes) + 1, 3), np.int32)
    bins, counts, costs = np.empty((_BINS, 6), np.float32), np.empty(_BINS), np.empty(_BINS)
    boxes, both = boxes.copy(), np.empty((1, 6), np.float32)
    links[0, 2], node, count = len(boxes), 0, 1
    while node < count:
        first, end = links[node, 1], links[node, 2]
        _empty(box, node)
        for k in range(first, end):
            _grow(box, node, boxes, k)
        best, along, cut = np.inf, 0, 0
        for axis in range(3 if end - first > _LEAF_SIZE else 0):
            for b in range(_BINS):
                _empty(bins, b)
                counts[b] = costs[b] = 0
            for k in range(first, end):
                b = _bin(box, node, boxes, k, axis)
                _grow(bins, b, boxes, k)
                counts[b] += 1
            for side in range(2):  # `costs[b]` is for a cut just under bin b
                _empty(both, 0)
                held = 0.0
                for step in range(_BINS - 1):
                    b = _BINS - 1 - step if side else step
                    _grow(both, 0, bins, b)
                    held += counts[b]
                    costs[b + 1 - side] += held * _bulk(both) if held else np.inf
            for b in range(1, _BINS):
                if costs[b] < best:
                    best, along, cut = costs[b], axis, b
        if end - first > _LEAF_SIZE:
            split = first
            for k in range(first, end):
                if _bin(box, node, boxes, k, along) < cut:
                    order[k], order[split] = order[split], order[k]
                    for i in range(6):
                        boxes[k, i], boxes[split, i] = boxes[split, i], boxes[k, i]
                    split += 1
            split = split if first < split < end else (first + end) // 2
            links[node, 0], links[count, 1], links[count + 1, 2] = count, first, end
            links[count, 2] = links[count + 1, 1] = split
            count += 2
        node += 1
    return order, box[:count].copy(), links[:count].copy()


@tight_kernel
def _empty(boxes: Array, row: int) -> None:
    for axis in range(3):
        boxes[row, axis], boxes[row, axis + 3] = 1e30, -1e30


@tight_kernel
def _grow(boxes: Array, row: int, others: Array, other: int) -> None:
    for axis in range(3):
        boxes[row, axis] = min(boxes[row, axis], others[other, axis])
        boxes[row, axis + 3] = max(boxes[row, axis + 3], others[other, axis + 3])


@tight_kernel
def _bin(box: Array, node: int, boxes: Array, k: int, axis: int) -> int:
    share = ((boxes[k, axis] + boxes[k, axis + 3]) / 2 - box[node, axis]) / (
        box[node, axis + 3] - box[node, axis] + 1e-9
    )
    return min(max(int(share * _BINS), 0), _BINS - 1)


@tight_kernel
def _bulk(box: Array) -> float:
    """How much the first box is in the way of rays, most of which come in low."""
    x, y, z = box[0, 3] - box[0, 0], box[0, 4] - box[0, 1], box[0, 5] - box[0, 2]
    return float((x + y) * (z + 1) + _FROM_ABOVE * x * y)
