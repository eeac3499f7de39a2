"""Settling, without a ray, the directions that are plainly open or plainly blocked.

From each patch of cells, the box tree is walked from near to far. A direction outside every box is
open. A ray that passes well inside a nearby shape is blocked. Everything else, which is distant
clutter and rays close to an edge, stays in doubt for Embree. So the outcome is Embree's own, and
holds under overhangs too.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from roofsun.arrays import Array, offsets, rank_within
from roofsun.kernels import kernel, tight_kernel
from roofsun.shading.boxtree import BoxTree
from roofsun.shading.simd import CELLS, DIRECTIONS, EDGES, count_bits, in_view, inside, lowest_bit, may_hit

_SECTORS = 16
# A ray this close to an edge, or a start this close to a shape's plane, is left to Embree.
_MARGIN_M = 1e-3
_MARGIN_PER_M = 4e-6
# Walking a box costs by its shapes, tracing it by its rays. This many shapes cost as much as a ray.
_SHAPES_PER_RAY = 32.0
_HUGE = 1e30


class DirectionSet(NamedTuple):
    """Directions in blocks of eight: by sector of azimuth, and within a sector from low to high."""

    directions: Array  # as they were given
    slot: Array  # where each went
    blocks: Array  # (blocks, 5, 8): x, y, z, bearing (see `_bearing`) and the tangent of the elevation
    sector_start: Array


def make_direction_set(directions: Array) -> DirectionSet:
    """The directions must not point downward."""
    vectors = np.ascontiguousarray(directions, np.float32)
    bearing = _bearings(vectors)
    tangent = vectors[:, 2] / np.maximum(np.hypot(vectors[:, 0], vectors[:, 1]), 1e-12)
    sector, rising = bearing.astype(np.int64), np.argsort(tangent, kind="stable")
    start = offsets(-(-np.bincount(sector, minlength=_SECTORS) // DIRECTIONS))
    slot = start[sector] * DIRECTIONS
    slot[rising] += rank_within(sector[rising])
    blocks = np.zeros((start[-1], 5, DIRECTIONS), np.float32)
    blocks[slot // DIRECTIONS, :, slot % DIRECTIONS] = np.column_stack([vectors, bearing, tangent])
    return DirectionSet(vectors, slot.astype(np.uint32), blocks, start)


def screen(
    tree: BoxTree,
    direction_set: DirectionSet,
    origins: Array,
    patch_start: Array,
    normals: Array,
    masks: Array,
) -> Array:
    """Of the rays flagged in `masks[patch, direction]`, keep the plainly blocked and return the doubtful.

    `normals[patch]` is a vector that no flagged direction points against, or zero.
    """
    doubtful = np.zeros_like(masks)
    if len(tree.corners):
        _screen(tree, direction_set, origins, patch_start, normals, masks, doubtful)
    else:
        masks[:] = 0
    return doubtful


@tight_kernel
def _bearing(x: float, y: float) -> float:
    """A number that grows with the angle of (x, y), from 0 to `_SECTORS`; half a turn adds half of that."""
    share = y / (abs(x) + abs(y) + 1e-30)
    return (1 + share if x >= 0 else 3 - share) * (_SECTORS / 4 * (1 - 1e-7))


@kernel
def _bearings(vectors: Array) -> Array:
    return np.array([_bearing(float(vectors[d, 0]), float(vectors[d, 1])) for d in range(len(vectors))])


@tight_kernel
def _view(x0: float, y0: float, x1: float, y1: float, rise: float) -> tuple[float, float, float]:
    """The first and last bearing of a box around the origin's plan, and the tangent of its top."""
    dx, dy = max(x0, -x1, 0.0), max(y0, -y1, 0.0)
    if dx == 0 and dy == 0:
        return 0.0, _SECTORS - 1e-9, _HUGE
    first = _bearing(
        x1 if y0 > 0 or (y1 >= 0 and x0 <= 0) else x0, y0 if x0 > 0 or (x1 >= 0 and y0 > 0) else y1
    )
    last = _bearing(
        x0 if y0 > 0 or (y1 >= 0 and x0 > 0) else x1, y1 if x0 > 0 or (x1 >= 0 and y0 <= 0) else y0
    )
    return first, last + (_SECTORS if last < first else 0), rise / math.sqrt(dx * dx + dy * dy)


class _Patch(NamedTuple):
    """The patch in hand, and room to work. Its cells are measured from its middle."""

    cells: Array  # see `inside`
    box: Array  # the middle, the half size, and the two half sides of a rectangle around the cells
    clear: Array  # by slot: the cells whose ray is not yet known to be blocked
    doubt: Array
    alive: Array  # by block: the directions that are clear for any cell
    listed: Array  # blocks, each with the directions of it that the box in hand may hide
    stack: Array
    edges: Array
    planes: Array
    near: Array


@kernel
def _screen(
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
        np.zeros((4, CELLS), np.float32),
        np.zeros((4, 3)),
        np.zeros(blocks * DIRECTIONS, np.uint16),
        np.zeros(blocks * DIRECTIONS, np.uint16),
        np.zeros(blocks, np.int64),
        np.zeros((2 * blocks + 1, 2), np.int64),
        np.zeros(512, np.int64),
        np.zeros((EDGES, 6), np.float32),
        np.zeros((EDGES, 10), np.float32),
        np.zeros((EDGES, 3)),
    )
    slot, clear, doubt, alive = direction_set.slot, patch.clear, patch.doubt, patch.alive
    for p in range(len(masks)):
        for d in range(len(slot)):
            clear[slot[d]] = masks[p, d]
        doubt[:] = 0
        for block in range(blocks):
            bits = 0
            for lane in range(DIRECTIONS):
                bits |= (clear[block * DIRECTIONS + lane] != 0) << lane
            alive[block] = bits
        count = patch_start[p + 1] - patch_start[p]
        thickness = _measure(origins[patch_start[p] : patch_start[p + 1]], patch)
        _walk(tree, direction_set, patch, count, thickness, normals[p, 0], normals[p, 1], normals[p, 2])
        for d in range(len(slot)):
            masks[p, d] &= ~clear[slot[d]]
            doubtful[p, d] = doubt[slot[d]] & clear[slot[d]]


@tight_kernel
def _measure(origins: Array, patch: _Patch) -> float:
    """Fill in the cells and the box. Returns how far a cell may lie from the rectangle."""
    cells, box = patch.cells, patch.box
    for axis in range(3):
        low, high = _HUGE, -_HUGE
        for c in range(len(origins)):
            low, high = min(low, origins[c, axis]), max(high, origins[c, axis])
        box[0, axis], box[1, axis] = (low + high) / 2, (high - low) / 2 + 2 * _MARGIN_M
        for c in range(CELLS):
            cells[axis, c] = origins[min(c, len(origins) - 1), axis] - box[0, axis]
        box[2, axis] = box[3, axis] = 0
    # The first side runs along the first row of cells; the second takes up most of what is left.
    _set_side(box[2], cells[0, 1] - cells[0, 0], cells[1, 1] - cells[1, 0], cells[2, 1] - cells[2, 0])
    _, x, y, z = _furthest(cells, box)
    _set_side(box[3], x, y, z)
    thickness = _furthest(cells, box)[0]
    for side in range(2, 4):
        reach = 0.0
        for c in range(len(origins)):
            reach = max(
                reach,
                abs(cells[0, c] * box[side, 0] + cells[1, c] * box[side, 1] + cells[2, c] * box[side, 2]),
            )
        for axis in range(3):
            box[side, axis] *= reach
    return thickness + 1e-4


@tight_kernel
def _set_side(side: Array, x: float, y: float, z: float) -> None:
    length = math.sqrt(np.float64(x) ** 2 + np.float64(y) ** 2 + np.float64(z) ** 2)
    if length > 1e-4:
        side[0], side[1], side[2] = x / length, y / length, z / length


@tight_kernel
def _furthest(cells: Array, box: Array) -> tuple[float, float, float, float]:
    """The longest step from the line or plane of the box's unit sides to a cell: its length, and the step."""
    best = 0.0, 0.0, 0.0, 0.0
    for c in range(CELLS):
        x, y, z = np.float64(cells[0, c]), np.float64(cells[1, c]), np.float64(cells[2, c])
        for side in range(2, 4):
            share = x * box[side, 0] + y * box[side, 1] + z * box[side, 2]
            x, y, z = x - share * box[side, 0], y - share * box[side, 1], z - share * box[side, 2]
        if x * x + y * y + z * z > best[0] ** 2:
            best = math.sqrt(x * x + y * y + z * z), x, y, z
    return best


@tight_kernel
def _walk(
    tree: BoxTree,
    direction_set: DirectionSet,
    patch: _Patch,
    count: int,
    thickness: float,
    nx: float,
    ny: float,
    nz: float,
) -> None:
    boxes, links, stack, listed, cells = tree.box, tree.links, patch.stack, patch.listed, patch.cells
    mx, my, mz, hx, hy, hz = (
        patch.box[0, 0],
        patch.box[0, 1],
        patch.box[0, 2],
        patch.box[1, 0],
        patch.box[1, 1],
        patch.box[1, 2],
    )
    behind = _HUGE  # nothing further back along the normal can be met
    for c in range(count):
        behind = min(behind, nx * cells[0, c] + ny * cells[1, c] + nz * cells[2, c] - _MARGIN_M)
    stack[0], depth = 0, 1
    while depth:
        depth -= 1
        node = np.uint64(stack[depth])
        x0, y0, z0 = boxes[node, 0] - mx, boxes[node, 1] - my, boxes[node, 2] - mz
        x1, y1, z1 = boxes[node, 3] - mx, boxes[node, 4] - my, boxes[node, 5] - mz
        if (z1 + hz <= 0) | (max(nx * x0, nx * x1) + max(ny * y0, ny * y1) + max(nz * z0, nz * z1) < behind):
            continue
        first, last, top = _view(x0 - hx, y0 - hy, x1 + hx, y1 + hy, z1 + hz)
        child, size = links[node, 0], links[node, 2] - links[node, 1]
        opens = child != 0 and depth < len(stack) - 3
        enough = int(size / (_SHAPES_PER_RAY * count)) if opens else len(patch.clear)
        blocks, found = (
            (0, enough + 1)
            if opens and top == _HUGE
            else _list(direction_set, patch, first, last, top, enough)
        )
        if found == 0:
            continue
        if child == 0:
            for t in range(links[node, 1], links[node, 2]):
                if _prepare(tree.corners, np.uint64(t), patch, thickness, nx, ny, nz, behind):
                    _test(direction_set.blocks, patch, blocks)
        elif found <= enough:
            for k in range(blocks):
                bits = listed[k, 1]
                while bits:
                    patch.doubt[listed[k, 0] * DIRECTIONS + lowest_bit(bits)] = 0xFFFF
                    bits &= bits - 1
        else:
            a, b = np.uint64(child), np.uint64(child + 1)
            gap = (boxes[a, 0] + boxes[a, 3] - 2 * mx) ** 2 + (boxes[a, 1] + boxes[a, 4] - 2 * my) ** 2
            gap -= (boxes[b, 0] + boxes[b, 3] - 2 * mx) ** 2 + (boxes[b, 1] + boxes[b, 4] - 2 * my) ** 2
            stack[depth], stack[depth + 1] = child + (gap <= 0), child + (gap > 0)  # the nearer on top
            depth += 2


@tight_kernel
def _list(
    direction_set: DirectionSet, patch: _Patch, first: float, last: float, top: float, enough: int
) -> tuple[int, int]:
    """List the directions into a box that are still clear, or just over `enough`. Counts blocks and directions."""
    blocks = found = 0
    for turn in range(int(first), int(last) + 1):
        sector = np.uint64(turn & (_SECTORS - 1))
        shift = turn & _SECTORS
        for block in range(
            direction_set.sector_start[sector], direction_set.sector_start[sector + np.uint64(1)]
        ):
            if direction_set.blocks[np.uint64(block), 4, 0] > top:
                break
            bits = (
                in_view(direction_set.blocks, block, first - shift - 1e-5, last - shift + 1e-5, top)
                & patch.alive[np.uint64(block)]
            )
            patch.listed[np.uint64(blocks), 0], patch.listed[np.uint64(blocks), 1] = block, bits
            blocks += bits != 0
            found += count_bits(bits)
        if found > enough:
            break
    return blocks, found


@tight_kernel
def _prepare(
    corners: Array, t: Any, patch: _Patch, thickness: float, nx: float, ny: float, nz: float, behind: float
) -> bool:
    """Set up the tests against a shape. Returns False if it has no area or no ray can meet it."""
    near, box, edges, planes, cells = patch.near, patch.box, patch.edges, patch.planes, patch.cells
    front, top, reach = -_HUGE, -_HUGE, 0.0
    for k in range(EDGES):
        x, y, z = corners[t, k, 0] - box[0, 0], corners[t, k, 1] - box[0, 1], corners[t, k, 2] - box[0, 2]
        near[k, 0], near[k, 1], near[k, 2] = x, y, z
        front, top, reach = (
            max(front, nx * x + ny * y + nz * z),
            max(top, z),
            max(reach, abs(x) + abs(y) + abs(z)),
        )
    if (top + box[1, 2] <= 0) | (front < behind):
        return False
    margin = _MARGIN_M + _MARGIN_PER_M * reach
    px = py = pz = 0.0
    for k in range(EDGES):
        j = (k + 1) % EDGES
        ex, ey, ez = near[k, 0] - near[j, 0], near[k, 1] - near[j, 1], near[k, 2] - near[j, 2]
        x, y, z = (
            ey * near[j, 2] - ez * near[j, 1],
            ez * near[j, 0] - ex * near[j, 2],
            ex * near[j, 1] - ey * near[j, 0],
        )
        px, py, pz = px + x, py + y, pz + z
        scale = 1 / (margin * (abs(ex) + abs(ey) + abs(ez)) + 1e-20)
        edges[k, 0], edges[k, 1], edges[k, 2] = x * scale, y * scale, z * scale
        edges[k, 3], edges[k, 4], edges[k, 5] = ex * scale, ey * scale, ez * scale
    if (edges[2, 3] == 0) & (edges[2, 4] == 0) & (edges[2, 5] == 0):  # a triangle tests its first edge twice
        for k in range(6):
            edges[2, k] = edges[0, k]
    size = abs(px) + abs(py) + abs(pz)
    if size < 1e-9:
        return False
    ahead = px * near[0, 0] + py * near[0, 1] + pz * near[0, 2]
    a, x, y, z, limit = (
        np.float32(ahead),
        np.float32(px),
        np.float32(py),
        np.float32(pz),
        np.float32(margin * size),
    )
    sides = np.int32(0)
    for c in range(CELLS):
        gap = a - x * cells[0, c] - y * cells[1, c] - z * cells[2, c]
        side = np.int32(np.int32(gap > limit) - np.int32(gap < -limit))
        cells[3, c] = side
        sides = np.int32(sides + side)

    # If the shape's plane runs through the patch, the directions are not sifted.
    sign = np.float32((sides == CELLS) - (sides == -CELLS))
    for k in range(EDGES):
        ex, ey, ez = edges[k, 3], edges[k, 4], edges[k, 5]
        for axis in range(3):
            planes[k, axis] = edges[k, axis] * sign
        for h in range(2):
            x, y, z = np.float32(box[2 + h, 0]), np.float32(box[2 + h, 1]), np.float32(box[2 + h, 2])
            planes[k, 3 + 3 * h], planes[k, 4 + 3 * h], planes[k, 5 + 3 * h] = (
                y * ez - z * ey,
                z * ex - x * ez,
                x * ey - y * ex,
            )
        planes[k, 9] = 2 + thickness / margin
    return True


@tight_kernel
def _test(blocks: Array, patch: _Patch, count: int) -> None:
    """Test the listed directions against the shape that is set up."""
    for k in range(count):
        block = np.uint64(patch.listed[np.uint64(k), 0])
        todo = may_hit(blocks, block, patch.planes) & patch.listed[np.uint64(k), 1] & patch.alive[block]
        while todo:
            lane = np.uint64(lowest_bit(todo))
            slot = block * np.uint64(DIRECTIONS) + lane
            bits = inside(
                patch.cells,
                patch.edges,
                blocks[block, 0, lane],
                blocks[block, 1, lane],
                blocks[block, 2, lane],
            )
            patch.clear[slot] &= ~bits
            patch.doubt[slot] |= bits >> CELLS
            patch.alive[block] &= ~((patch.clear[slot] == 0) * (todo & -todo))
            todo &= todo - 1
