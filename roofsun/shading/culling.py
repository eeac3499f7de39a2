"""Occlusion culling: settling, without tracing a ray, the directions that are plainly open or blocked.

For each patch of up to 16 cells, the box tree is walked from near to far:

1. A node's box, grown by the size of the patch, covers a range of bearings up to some elevation. The
   directions in that range that are not yet blocked for every cell are listed (`_list_directions`).
2. If there are none, the node is skipped. If there are few for the number of shapes in it, as with distant
   clutter, their rays are left in doubt. Otherwise its children are visited, the nearer first.
3. In a leaf, each shape is tested against the listed directions: first eight directions at a time for the
   patch as a whole, then one direction at a time for all its cells (`_test_shape`). A ray that passes well
   inside the shape is blocked; one that passes close to an edge is in doubt.

A ray that is neither blocked nor in doubt is open. Embree traces those in doubt, so the outcome is Embree's
own, and holds under overhangs too.

Indices in the inner loops are cast to uint64, which spares numba's test for negative ones.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from roofsun.arrays import Array, offsets, rank_within
from roofsun.kernels import kernel, tight_kernel
from roofsun.shading import simd
from roofsun.shading.boxtree import CHILD, END_SHAPE, FIRST_SHAPE, HIGH, BoxTree
from roofsun.shading.simd import CELLS, DIRECTIONS, EDGES

# Sectors of bearing in a full turn. It must be a power of two.
_SECTORS = 16
# A range of bearings is widened by this, for the rounding to float32.
_BEARING_MARGIN = 1e-5
# A ray this close to an edge, or an origin this close to a shape's plane, is left to Embree. The margin
# grows with the shape's distance, as float32 rounding does.
_MARGIN_M = 1e-3
_MARGIN_PER_M = 4e-6
# Cells closer together than this give no direction to a side of their patch.
_NEGLIGIBLE_M = 1e-4
# Walking a box costs by its shapes, tracing it by its rays. This many shapes cost as much as a ray.
_SHAPES_PER_RAY = 32.0
# Nodes that would overflow the stack are left to Embree.
_STACK_SIZE = 512
_HUGE = 1e30
_EVERY_CELL = (1 << CELLS) - 1
# Columns of `_Rays.listed`: a block, and a bit for each of its listed directions.
_BLOCK, _BITS = range(2)

_Vector = tuple[float, float, float]


class DirectionSet(NamedTuple):
    """Directions in blocks of eight: by sector of bearing, and within a sector from low to high.

    A sector's last block is padded with zeros. A slot is a place among the blocks: block × 8 + position.
    """

    directions: Array  # (directions, 3) float32, in the order given
    slot: Array  # (directions,)
    blocks: Array  # (blocks, 5, 8) float32, with the rows that `simd` names
    sector_start: Array  # (_SECTORS + 1,): offsets into `blocks`


def make_direction_set(directions: Array) -> DirectionSet:
    """Arrange unit vectors (n, 3) for culling. They must not point downward."""
    vectors = np.ascontiguousarray(directions, np.float32)
    bearing = _bearings(vectors)
    tangent = vectors[:, 2] / np.maximum(np.hypot(vectors[:, 0], vectors[:, 1]), 1e-12)
    sector = bearing.astype(np.int64)
    per_sector = np.bincount(sector, minlength=_SECTORS)
    sector_start = offsets((per_sector + DIRECTIONS - 1) // DIRECTIONS)
    rising = np.argsort(tangent, kind="stable")
    slot = sector_start[sector] * DIRECTIONS
    slot[rising] += rank_within(sector[rising])
    blocks = np.zeros((sector_start[-1], simd.BLOCK_ROWS, DIRECTIONS), np.float32)
    blocks[slot // DIRECTIONS, :, slot % DIRECTIONS] = np.column_stack([vectors, bearing, tangent])
    return DirectionSet(vectors, slot.astype(np.uint32), blocks, sector_start)


def cull(
    tree: BoxTree,
    direction_set: DirectionSet,
    origins: Array,
    patch_start: Array,
    normals: Array,
    masks: Array,
) -> Array:
    """Sort the flagged rays into open, blocked and doubtful.

    `masks` (patches, directions) is uint16, with bit k for the ray from a patch's k-th cell. Only the plainly
    blocked rays stay flagged in it; the doubtful are returned in the same form.

    `origins` (cells, 3) is float32, and `patch_start` has the patches' offsets into it. `normals`
    (patches, 3) has a vector that none of a patch's flagged directions points against, or zero.
    """
    doubtful = np.zeros_like(masks)
    if len(tree.corners):
        _cull(tree, direction_set, origins, patch_start, normals, masks, doubtful)
    else:
        masks[:] = 0
    return doubtful


@tight_kernel
def _bearing(x: float, y: float) -> float:
    """A pseudo-angle: it needs no arctangent, but sorts as the angle of (x, y) does.

    It runs anticlockwise from 0 at −y to just under `_SECTORS`, and half a turn adds half of that.
    """
    share = y / (abs(x) + abs(y) + 1e-30)
    quarter_turns = 1 + share if x >= 0 else 3 - share
    return quarter_turns * (_SECTORS / 4 * (1 - 1e-7))


@kernel
def _bearings(vectors: Array) -> Array:
    return np.array([_bearing(float(vectors[d, 0]), float(vectors[d, 1])) for d in range(len(vectors))])


class _Patch(NamedTuple):
    """Scratch space for the patch in hand."""

    cells: Array  # (4, CELLS) float32, with the rows that `simd` names; the last cell fills a short patch
    middle: Array  # (3,): of the box around the cells
    half_size: Array  # (3,): of that box, with a margin
    half_sides: Array  # (2, 3): from the middle to two sides of a rectangle, in any plane, around the cells


class _Rays(NamedTuple):
    """Scratch space for what is known of the patch's rays."""

    unblocked: (
        Array  # (slots,) uint16: a bit for each cell whose ray is asked for and not known to be blocked
    )
    doubtful: Array  # (slots,) uint16: a bit for each cell whose ray may be blocked
    pending: Array  # (blocks,): a bit for each direction that has an unblocked ray
    listed: Array  # (2 × blocks + 1, 2): the pending directions that the node in hand may hide


class _Shape(NamedTuple):
    """Scratch space for the shape in hand, measured from the patch's middle."""

    corners: Array  # (EDGES, 3)
    edges: Array  # for `simd.inside`
    planes: Array  # for `simd.may_hit`


@kernel
def _cull(
    tree: BoxTree,
    direction_set: DirectionSet,
    origins: Array,
    patch_start: Array,
    normals: Array,
    masks: Array,
    doubtful: Array,
) -> None:
    blocks = len(direction_set.blocks)
    patch = _Patch(
        cells=np.zeros((simd.CELL_ROWS, CELLS), np.float32),
        middle=np.zeros(3),
        half_size=np.zeros(3),
        half_sides=np.zeros((2, 3)),
    )
    rays = _Rays(
        unblocked=np.zeros(blocks * DIRECTIONS, np.uint16),
        doubtful=np.zeros(blocks * DIRECTIONS, np.uint16),
        pending=np.zeros(blocks, np.int64),
        listed=np.zeros((2 * blocks + 1, 2), np.int64),
    )
    shape = _Shape(
        corners=np.zeros((EDGES, 3)),
        edges=np.zeros((EDGES, simd.EDGE_COLUMNS), np.float32),
        planes=np.zeros((EDGES, simd.PLANE_COLUMNS), np.float32),
    )
    stack = np.zeros(_STACK_SIZE, np.int64)
    slot = direction_set.slot
    for p in range(len(masks)):
        for d in range(len(slot)):
            rays.unblocked[slot[d]] = masks[p, d]
        rays.doubtful[:] = 0
        for block in range(blocks):
            bits = 0
            for position in range(DIRECTIONS):
                bits |= int(rays.unblocked[block * DIRECTIONS + position] != 0) << position
            rays.pending[block] = bits

        cell_count = patch_start[p + 1] - patch_start[p]
        thickness_m = _measure_patch(origins[patch_start[p] : patch_start[p + 1]], patch)
        normal = normals[p, 0], normals[p, 1], normals[p, 2]
        _walk_tree(tree, direction_set, patch, rays, shape, stack, cell_count, thickness_m, normal)

        for d in range(len(slot)):
            masks[p, d] &= ~rays.unblocked[slot[d]]
            doubtful[p, d] = rays.doubtful[slot[d]] & rays.unblocked[slot[d]]


@tight_kernel
def _measure_patch(origins: Array, patch: _Patch) -> float:
    """Fill in `patch` from its cells' origins. Returns how far a cell may lie from its rectangle."""
    cells = patch.cells
    sides = patch.half_sides
    for axis in range(3):
        low, high = _HUGE, -_HUGE
        for c in range(len(origins)):
            low = min(low, origins[c, axis])
            high = max(high, origins[c, axis])
        patch.middle[axis] = (low + high) / 2
        patch.half_size[axis] = (high - low) / 2 + 2 * _MARGIN_M
        for c in range(CELLS):
            cells[axis, c] = origins[min(c, len(origins) - 1), axis] - patch.middle[axis]
        sides[0, axis] = sides[1, axis] = 0

    # The first side runs along the first row of cells; the second takes up most of what is left.
    _set_unit(sides[0], (cells[0, 1] - cells[0, 0], cells[1, 1] - cells[1, 0], cells[2, 1] - cells[2, 0]))
    _, residual = _largest_residual(cells, sides)
    _set_unit(sides[1], residual)
    thickness_m, _ = _largest_residual(cells, sides)

    for side in range(2):
        reach_m = 0.0
        for c in range(len(origins)):
            along_m = (
                cells[0, c] * sides[side, 0] + cells[1, c] * sides[side, 1] + cells[2, c] * sides[side, 2]
            )
            reach_m = max(reach_m, abs(along_m))
        for axis in range(3):
            sides[side, axis] *= reach_m
    return thickness_m + _NEGLIGIBLE_M


@tight_kernel
def _set_unit(target: Array, vector: _Vector) -> None:
    """Store the vector at unit length, unless it is too short to have a direction."""
    x, y, z = vector
    length = math.sqrt(np.float64(x) ** 2 + np.float64(y) ** 2 + np.float64(z) ** 2)
    if length > _NEGLIGIBLE_M:
        target[0], target[1], target[2] = x / length, y / length, z / length


@tight_kernel
def _largest_residual(cells: Array, sides: Array) -> tuple[float, _Vector]:
    """The longest step to a cell from the line or plane that the unit `sides` span, with its length first."""
    length = 0.0
    residual = 0.0, 0.0, 0.0
    for c in range(CELLS):
        x, y, z = np.float64(cells[0, c]), np.float64(cells[1, c]), np.float64(cells[2, c])
        for side in range(2):
            along = x * sides[side, 0] + y * sides[side, 1] + z * sides[side, 2]
            x, y, z = x - along * sides[side, 0], y - along * sides[side, 1], z - along * sides[side, 2]
        if x * x + y * y + z * z > length**2:
            length = math.sqrt(x * x + y * y + z * z)
            residual = x, y, z
    return length, residual


@tight_kernel
def _walk_tree(
    tree: BoxTree,
    direction_set: DirectionSet,
    patch: _Patch,
    rays: _Rays,
    shape: _Shape,
    stack: Array,
    cell_count: int,
    thickness_m: float,
    normal: _Vector,
) -> None:
    """Cull one patch's rays, as the module's docstring describes."""
    boxes = tree.box
    cells = patch.cells
    nx, ny, nz = normal
    middle_x, middle_y, middle_z = patch.middle[0], patch.middle[1], patch.middle[2]
    half_x, half_y, half_z = patch.half_size[0], patch.half_size[1], patch.half_size[2]
    back = _HUGE  # no ray can meet what lies further back than this along the normal
    for c in range(cell_count):
        back = min(back, nx * cells[0, c] + ny * cells[1, c] + nz * cells[2, c] - _MARGIN_M)

    stack[0] = 0
    depth = 1
    while depth:
        depth -= 1
        node = np.uint64(stack[depth])
        x0, x1 = boxes[node, 0] - middle_x, boxes[node, HIGH] - middle_x
        y0, y1 = boxes[node, 1] - middle_y, boxes[node, HIGH + 1] - middle_y
        z0, z1 = boxes[node, 2] - middle_z, boxes[node, HIGH + 2] - middle_z
        rise = z1 + half_z
        front = max(nx * x0, nx * x1) + max(ny * y0, ny * y1) + max(nz * z0, nz * z1)
        if (rise <= 0) | (front < back):
            continue

        first, last, top = _view_of_box(x0 - half_x, y0 - half_y, x1 + half_x, y1 + half_y, rise)
        child = tree.links[node, CHILD]
        first_shape, end_shape = tree.links[node, FIRST_SHAPE], tree.links[node, END_SHAPE]
        can_descend = child != 0 and depth < len(stack) - 3
        # Up to this many directions are cheaper to trace than the node is to walk.
        few = len(rays.unblocked)
        if can_descend:
            few = int((end_shape - first_shape) / (_SHAPES_PER_RAY * cell_count))
        if can_descend and top == _HUGE:  # the box is all around the patch: no need to count
            blocks, directions = 0, few + 1
        else:
            blocks, directions = _list_directions(direction_set, rays, first, last, top, few)

        if directions == 0:
            continue
        if child == 0:
            for k in range(first_shape, end_shape):
                if _prepare_shape(tree.corners, np.uint64(k), patch, shape, thickness_m, normal, back):
                    _test_shape(direction_set.blocks, patch, rays, shape, blocks)
        elif directions <= few:
            _leave_in_doubt(rays, blocks)
        else:
            left = _distance_key(boxes, np.uint64(child), middle_x, middle_y)
            right = _distance_key(boxes, np.uint64(child + 1), middle_x, middle_y)
            stack[depth] = child + 1 if left <= right else child
            stack[depth + 1] = child if left <= right else child + 1  # the nearer is taken first
            depth += 2


@tight_kernel
def _distance_key(boxes: Array, node: np.uint64, x: float, y: float) -> float:
    """Four times the squared distance in plan from (x, y) to the middle of a node."""
    dx: float = boxes[node, 0] + boxes[node, HIGH] - 2 * x
    dy: float = boxes[node, 1] + boxes[node, HIGH + 1] - 2 * y
    return dx**2 + dy**2


@tight_kernel
def _view_of_box(x0: float, y0: float, x1: float, y1: float, rise: float) -> tuple[float, float, float]:
    """How a box looks from the origin: its first and last bearing, and the tangent of its top's elevation.

    The last bearing exceeds `_SECTORS` if the range wraps around. A box over the origin fills the sky, and
    has the tangent `_HUGE`.
    """
    dx, dy = max(x0, -x1, 0.0), max(y0, -y1, 0.0)
    if dx == 0 and dy == 0:
        return 0.0, _SECTORS - 1e-9, _HUGE
    # The two corners on the box's silhouette depend on which side of it the origin lies.
    first_x = x1 if y0 > 0 or (y1 >= 0 and x0 <= 0) else x0
    first_y = y0 if x0 > 0 or (x1 >= 0 and y0 > 0) else y1
    last_x = x0 if y0 > 0 or (y1 >= 0 and x0 > 0) else x1
    last_y = y1 if x0 > 0 or (x1 >= 0 and y0 <= 0) else y0
    first = _bearing(first_x, first_y)
    last = _bearing(last_x, last_y)
    if last < first:
        last += _SECTORS
    return first, last, rise / math.sqrt(dx * dx + dy * dy)


@tight_kernel
def _list_directions(
    direction_set: DirectionSet, rays: _Rays, first: float, last: float, top: float, few: int
) -> tuple[int, int]:
    """Fill `rays.listed` with the pending directions in a view. Returns how many blocks and directions.

    The list is left unfinished once it has more than `few` directions.
    """
    sector_start = direction_set.sector_start
    blocks = directions = 0
    for unwrapped in range(int(first), int(last) + 1):
        sector = np.uint64(unwrapped & (_SECTORS - 1))
        wrap = unwrapped & _SECTORS  # a full turn, once the range has wrapped around
        low, high = first - wrap - _BEARING_MARGIN, last - wrap + _BEARING_MARGIN
        for block in range(sector_start[sector], sector_start[sector + np.uint64(1)]):
            if direction_set.blocks[np.uint64(block), simd.TANGENT, 0] > top:
                break  # the rest of the sector is higher still
            bits = simd.in_view(direction_set.blocks, block, low, high, top) & rays.pending[np.uint64(block)]
            # To spare a branch, the row is always written, and is written over if it lists nothing.
            rays.listed[np.uint64(blocks), _BLOCK] = block
            rays.listed[np.uint64(blocks), _BITS] = bits
            blocks += int(bits != 0)
            directions += simd.count_bits(bits)
        if directions > few:
            break
    return blocks, directions


@tight_kernel
def _leave_in_doubt(rays: _Rays, listed_blocks: int) -> None:
    """Mark every ray in the listed directions as doubtful."""
    for row in range(listed_blocks):
        bits = rays.listed[row, _BITS]
        while bits:
            rays.doubtful[rays.listed[row, _BLOCK] * DIRECTIONS + simd.lowest_bit(bits)] = _EVERY_CELL
            bits &= bits - 1  # drops the lowest bit


@tight_kernel
def _prepare_shape(
    corners: Array,
    index: np.uint64,
    patch: _Patch,
    shape: _Shape,
    thickness_m: float,
    normal: _Vector,
    back: float,
) -> bool:
    """Fill in `shape` from `corners[index]`. Returns False if it has no area or no ray can meet it."""
    nx, ny, nz = normal
    front = top = -_HUGE
    distance_m = 0.0
    for k in range(EDGES):
        x = corners[index, k, 0] - patch.middle[0]
        y = corners[index, k, 1] - patch.middle[1]
        z = corners[index, k, 2] - patch.middle[2]
        shape.corners[k, 0], shape.corners[k, 1], shape.corners[k, 2] = x, y, z
        front = max(front, nx * x + ny * y + nz * z)
        top = max(top, z)
        distance_m = max(distance_m, abs(x) + abs(y) + abs(z))
    if (top + patch.half_size[2] <= 0) | (front < back):
        return False

    margin_m = _MARGIN_M + _MARGIN_PER_M * distance_m
    area_vector = _set_edges(shape, margin_m)
    size = _manhattan(area_vector)
    if size < 1e-9:
        return False
    common_side = _set_sides(patch.cells, shape.corners, area_vector, margin_m * size)
    # In units of the margin: one for `inside`'s own doubt, one for rounding, and the cells off the rectangle.
    slack = 2 + thickness_m / margin_m
    _set_planes(shape, patch.half_sides, common_side, slack)
    return True


@tight_kernel
def _set_edges(shape: _Shape, margin_m: float) -> _Vector:
    """Fill in `shape.edges`, scaled so that the margin is 1. Returns twice the shape's area vector."""
    corners = shape.corners
    edges = shape.edges
    area_x = area_y = area_z = 0.0
    for k in range(EDGES):
        following = (k + 1) % EDGES
        end = corners[following, 0], corners[following, 1], corners[following, 2]
        along = corners[k, 0] - end[0], corners[k, 1] - end[1], corners[k, 2] - end[2]
        moment = _cross(along, end)
        area_x, area_y, area_z = area_x + moment[0], area_y + moment[1], area_z + moment[2]
        scale = 1 / (margin_m * _manhattan(along) + 1e-20)
        _store(edges, k, simd.MOMENT, (moment[0] * scale, moment[1] * scale, moment[2] * scale))
        _store(edges, k, simd.ALONG, (along[0] * scale, along[1] * scale, along[2] * scale))
    # A triangle's edge 2 has no length, and would leave every ray in doubt. It tests edge 0 twice instead.
    if (edges[2, simd.ALONG] == 0) & (edges[2, simd.ALONG + 1] == 0) & (edges[2, simd.ALONG + 2] == 0):
        for column in range(simd.EDGE_COLUMNS):
            edges[2, column] = edges[0, column]
    return area_x, area_y, area_z


@tight_kernel
def _set_sides(cells: Array, corners: Array, normal: _Vector, margin: float) -> np.float32:
    """Note each cell's side of a shape's plane. Returns the side that all are on, or else 0.

    `normal` need not be a unit vector; `margin` is scaled as it is. The loop keeps to 32-bit types, so that
    it compiles to a few SIMD instructions.
    """
    offset = np.float32(normal[0] * corners[0, 0] + normal[1] * corners[0, 1] + normal[2] * corners[0, 2])
    x, y, z = np.float32(normal[0]), np.float32(normal[1]), np.float32(normal[2])
    limit = np.float32(margin)
    total = np.int32(0)
    for c in range(CELLS):
        gap = offset - x * cells[0, c] - y * cells[1, c] - z * cells[2, c]
        side = np.int32(np.int32(gap > limit) - np.int32(gap < -limit))
        cells[simd.SIDE, c] = side
        total = np.int32(total + side)
    return np.float32(int(total == CELLS) - int(total == -CELLS))


@tight_kernel
def _set_planes(shape: _Shape, half_sides: Array, side: np.float32, slack: float) -> None:
    """Fill in `shape.planes`. With `side` 0, the shape's plane cuts the patch and every direction passes."""
    edges = shape.edges
    planes = shape.planes
    first_side = _as_float32(half_sides, 0)
    second_side = _as_float32(half_sides, 1)
    for k in range(EDGES):
        along = edges[k, simd.ALONG], edges[k, simd.ALONG + 1], edges[k, simd.ALONG + 2]
        for axis in range(3):
            planes[k, simd.AT_MIDDLE + axis] = edges[k, simd.MOMENT + axis] * side
        _store(planes, k, simd.TO_FIRST_SIDE, _cross(first_side, along))
        _store(planes, k, simd.TO_SECOND_SIDE, _cross(second_side, along))
        planes[k, simd.SLACK] = slack


@tight_kernel
def _test_shape(blocks: Array, patch: _Patch, rays: _Rays, shape: _Shape, listed_blocks: int) -> None:
    """Test the listed directions against the prepared shape, and record the outcome in `rays`."""
    for row in range(listed_blocks):
        block = np.uint64(rays.listed[np.uint64(row), _BLOCK])
        listed = rays.listed[np.uint64(row), _BITS]
        candidates = simd.may_hit(blocks, block, shape.planes) & listed & rays.pending[block]
        while candidates:
            position = np.uint64(simd.lowest_bit(candidates))
            slot = block * np.uint64(DIRECTIONS) + position
            x, y, z = blocks[block, 0, position], blocks[block, 1, position], blocks[block, 2, position]
            hits = simd.inside(patch.cells, shape.edges, x, y, z)
            rays.unblocked[slot] &= ~hits & _EVERY_CELL
            rays.doubtful[slot] |= hits >> CELLS
            own_bit = candidates & -candidates
            settled = own_bit if rays.unblocked[slot] == 0 else 0
            rays.pending[block] &= ~settled
            candidates &= candidates - 1


@tight_kernel
def _cross(a: _Vector, b: _Vector) -> _Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@tight_kernel
def _manhattan(vector: _Vector) -> float:
    """A cheap upper bound on the length."""
    return abs(vector[0]) + abs(vector[1]) + abs(vector[2])


@tight_kernel
def _as_float32(vectors: Array, row: int) -> tuple[Any, Any, Any]:
    return np.float32(vectors[row, 0]), np.float32(vectors[row, 1]), np.float32(vectors[row, 2])


@tight_kernel
def _store(table: Array, row: int, column: int, vector: _Vector) -> None:
    """Put a vector in three columns of a row."""
    table[row, column], table[row, column + 1], table[row, column + 2] = vector
