"""A bounding volume hierarchy (BVH) of axis-aligned boxes, for occlusion culling.

Its leaves hold shapes: triangles, and flat convex quadrilaterals made of two. Joining the two halves of a
wall halves the work, and removes the diagonal, near which every ray would have to be left to Embree.
"""

from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.kernels import kernel, tight_kernel

# A box is a row of six: its lowest x, y and z, and from this column its highest.
HIGH = 3
# Columns of `BoxTree.links`. An inner node's children are CHILD and CHILD + 1; a leaf's CHILD is 0.
CHILD, FIRST_SHAPE, END_SHAPE = range(3)

_LEAF_SIZE = 6
# A node is cut at one of the borders between this many equal bins along an axis.
_BINS = 12
# Most rays come in low, so the top of a box is in their way less than its sides are.
_TOP_WEIGHT = 0.3
# A quadrilateral must be this flat, which is well inside the margin of the culling.
_FLAT_M = 2e-4
# Each of its corners must turn by this share of the first corner's turn, so that none is nearly straight.
_LEAST_TURN = 0.01
_HUGE = 1e30

_Vector = tuple[float, float, float]
_Shape = tuple[int, int, int, int]  # vertex numbers; a triangle repeats its last


class BoxTree(NamedTuple):
    """Node 0 is the root. The shapes are ordered so that each node's are together."""

    corners: Array  # (shapes, 4, 3) float32; a triangle repeats its last corner
    box: Array  # (nodes, 6) float32
    links: Array  # (nodes, 3) int32


def build_tree(vertices: Array, triangles: Array) -> BoxTree:
    """The tree over a mesh of `vertices` (n, 3) and `triangles` (m, 3)."""
    shapes, boxes = _make_shapes(
        np.ascontiguousarray(vertices, np.float32), np.ascontiguousarray(triangles, np.int64)
    )
    order, box, links = _build(boxes)
    return BoxTree(vertices[shapes[order]].astype(np.float32, copy=False), box, links)


@kernel
def _make_shapes(vertices: Array, triangles: Array) -> tuple[Array, Array]:
    """The shapes (n, 4) and their boxes (n, 6). Each triangle joins the next in the list if it can."""
    shapes = np.empty((len(triangles), 4), np.int32)
    boxes = np.empty((len(triangles), 6), np.float32)
    triangle = count = 0
    while triangle < len(triangles):
        shape = _shape_at(vertices, triangles, triangle)
        a, b, c, d = shape
        for axis in range(3):
            values = (vertices[a, axis], vertices[b, axis], vertices[c, axis], vertices[d, axis])
            boxes[count, axis] = min(values)
            boxes[count, HIGH + axis] = max(values)
        for corner in range(4):
            shapes[count, corner] = shape[corner]
        triangle += 1 if c == d else 2
        count += 1
    return shapes[:count], boxes[:count]


@tight_kernel
def _shape_at(vertices: Array, triangles: Array, first: int) -> _Shape:
    """The quadrilateral of a triangle and the next, if they share an edge and make one; else the triangle."""
    shape = triangles[first, 0], triangles[first, 1], triangles[first, 2], triangles[first, 2]
    second = first + 1
    if second == len(triangles):
        return shape
    for i in range(3):
        a, b, c = triangles[first, i], triangles[first, (i + 1) % 3], triangles[first, (i + 2) % 3]
        for j in range(3):
            if triangles[second, j] == a and triangles[second, (j + 1) % 3] == c:
                quad = a, b, c, triangles[second, (j + 2) % 3]
                if _is_flat_and_convex(vertices, quad):
                    shape = quad
    return shape


@tight_kernel
def _is_flat_and_convex(vertices: Array, quad: _Shape) -> bool:
    nx, ny, nz = _turn(vertices, quad[0], quad[1], quad[2])
    length = np.sqrt(nx * nx + ny * ny + nz * nz)
    for k in range(1, 4):
        x, y, z = _turn(vertices, quad[k], quad[(k + 1) % 4], quad[(k + 2) % 4])
        if x * nx + y * ny + z * nz <= _LEAST_TURN * length * length:
            return False
    x, y, z = _edge(vertices, quad[0], quad[3])
    return bool(abs(x * nx + y * ny + z * nz) < _FLAT_M * length)


@tight_kernel
def _turn(vertices: Array, a: int, b: int, c: int) -> _Vector:
    """(b − a) × (c − b)."""
    ux, uy, uz = _edge(vertices, a, b)
    vx, vy, vz = _edge(vertices, b, c)
    return uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx


@tight_kernel
def _edge(vertices: Array, a: int, b: int) -> _Vector:
    """b − a, in float64."""
    x, y, z = np.float64(vertices[b, 0]), np.float64(vertices[b, 1]), np.float64(vertices[b, 2])
    return x - vertices[a, 0], y - vertices[a, 1], z - vertices[a, 2]


class _Bins(NamedTuple):
    """Scratch space for choosing a cut."""

    box: Array  # (_BINS, 6): around the shapes whose middles fall in each bin
    shapes: Array  # (_BINS,): how many those are
    cost: Array  # (_BINS,): of a cut just under each bin
    swept: Array  # (1, 6): around all the bins on one side of a cut


@kernel
def _build(shape_boxes: Array) -> tuple[Array, Array, Array]:
    """Split nodes breadth first. Returns the order of the shapes, and `box` and `links` of the `BoxTree`."""
    shape_boxes = shape_boxes.copy()  # reordered along with `order`
    order = np.arange(len(shape_boxes))
    most_nodes = 2 * len(shape_boxes) + 1
    box = np.empty((most_nodes, 6), np.float32)
    links = np.zeros((most_nodes, 3), np.int32)
    bins = _Bins(
        np.empty((_BINS, 6), np.float32), np.empty(_BINS), np.empty(_BINS), np.empty((1, 6), np.float32)
    )
    links[0, END_SHAPE] = len(shape_boxes)
    node = 0
    nodes = 1
    while node < nodes:
        first, end = links[node, FIRST_SHAPE], links[node, END_SHAPE]
        _make_empty(box, node)
        for shape in range(first, end):
            _grow(box, node, shape_boxes, shape)
        if end - first > _LEAF_SIZE:
            axis, cut = _best_cut(box, node, shape_boxes, first, end, bins)
            split = first
            for shape in range(first, end):
                if _bin_of(box, node, shape_boxes, shape, axis) < cut:
                    _swap(order, shape_boxes, shape, split)
                    split += 1
            if not first < split < end:  # the shapes' middles all fall in one bin
                split = (first + end) // 2
            links[node, CHILD] = nodes
            links[nodes, FIRST_SHAPE], links[nodes, END_SHAPE] = first, split
            links[nodes + 1, FIRST_SHAPE], links[nodes + 1, END_SHAPE] = split, end
            nodes += 2
        node += 1
    return order, box[:nodes].copy(), links[:nodes].copy()


@tight_kernel
def _best_cut(
    box: Array, node: int, shape_boxes: Array, first: int, end: int, bins: _Bins
) -> tuple[int, int]:
    """The axis to cut a node along, and the first bin above the cut.

    By the surface area heuristic, a cut costs Σ shapes × `_cross_section` over its two halves.
    """
    least_cost = np.inf
    best = 0, 0
    for axis in range(3):
        for b in range(_BINS):
            _make_empty(bins.box, b)
            bins.shapes[b] = bins.cost[b] = 0
        for shape in range(first, end):
            b = _bin_of(box, node, shape_boxes, shape, axis)
            _grow(bins.box, b, shape_boxes, shape)
            bins.shapes[b] += 1
        for downward in (False, True):  # the half under each cut, then the half above it
            _make_empty(bins.swept, 0)
            shapes = 0.0
            for step in range(_BINS - 1):
                b = _BINS - 1 - step if downward else step
                _grow(bins.swept, 0, bins.box, b)
                shapes += bins.shapes[b]
                cut = b if downward else b + 1
                bins.cost[cut] += shapes * _cross_section(bins.swept, 0) if shapes else np.inf
        for cut in range(1, _BINS):
            if bins.cost[cut] < least_cost:
                least_cost = bins.cost[cut]
                best = axis, cut
    return best


@tight_kernel
def _swap(order: Array, boxes: Array, a: int, b: int) -> None:
    order[a], order[b] = order[b], order[a]
    for column in range(6):
        boxes[a, column], boxes[b, column] = boxes[b, column], boxes[a, column]


@tight_kernel
def _make_empty(boxes: Array, row: int) -> None:
    for axis in range(3):
        boxes[row, axis] = _HUGE
        boxes[row, HIGH + axis] = -_HUGE


@tight_kernel
def _grow(boxes: Array, row: int, others: Array, other: int) -> None:
    """Make `boxes[row]` hold `others[other]` too."""
    for axis in range(3):
        boxes[row, axis] = min(boxes[row, axis], others[other, axis])
        boxes[row, HIGH + axis] = max(boxes[row, HIGH + axis], others[other, HIGH + axis])


@tight_kernel
def _bin_of(box: Array, node: int, shape_boxes: Array, shape: int, axis: int) -> int:
    """The bin of a node in which the middle of a shape lies."""
    middle = (shape_boxes[shape, axis] + shape_boxes[shape, HIGH + axis]) / 2
    share = (middle - box[node, axis]) / (box[node, HIGH + axis] - box[node, axis] + 1e-9)
    return min(max(int(share * _BINS), 0), _BINS - 1)


@tight_kernel
def _cross_section(boxes: Array, row: int) -> float:
    """How much a box is in the way of rays: its sides, taken a metre higher, and a part of its top."""
    width = boxes[row, HIGH] - boxes[row, 0]
    depth = boxes[row, HIGH + 1] - boxes[row, 1]
    height = boxes[row, HIGH + 2] - boxes[row, 2]
    return float((width + depth) * (height + 1) + _TOP_WEIGHT * width * depth)
