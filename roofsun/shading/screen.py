"""Settling, without a ray, the directions that are plainly open or plainly blocked.

From each patch of cells, the box tree is walked from near to far. A direction outside every box is
open. A ray that passes well inside a nearby triangle is blocked. Everything else, which is distant
clutter and rays close to an edge, stays in doubt for Embree. So the outcome is Embree's own, and
holds under overhangs too.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, overload

from roofsun.arrays import Array, kernel, offsets
from roofsun.shading.boxtree import BoxTree

LANES = 16
_SECTORS = 64
# A ray this close to an edge, or a start this close to a triangle's plane, is left to Embree.
_MARGIN_M = 1e-3
_MARGIN_PER_M = 4e-6
# Walking a box costs by its triangles, tracing it by its rays. This many triangles cost as much as a ray.
_TRIANGLES_PER_RAY = 8.0


class Fan(NamedTuple):
    """Directions sorted by sector of azimuth, and within a sector from low to high."""

    directions: Array  # as they were given
    order: Array  # where each came from
    vectors: Array
    bearing: Array  # see `_bearing`
    tangent: Array
    sector_start: Array


def make_fan(directions: Array) -> Fan:
    """The directions must not point downward."""
    vectors = np.ascontiguousarray(directions, np.float32)
    bearing = _bearings(vectors)
    tangent = vectors[:, 2] / np.maximum(np.hypot(vectors[:, 0], vectors[:, 1]), 1e-12)
    sector = bearing.astype(np.int64)
    order = np.lexsort([tangent, sector])
    return Fan(
        vectors,
        order,
        vectors[order],
        bearing[order],
        tangent[order],
        offsets(np.bincount(sector, minlength=_SECTORS)),
    )


def screen(
    tree: BoxTree, fan: Fan, origins: Array, patch_start: Array, normals: Array, masks: Array
) -> Array:
    """Of the rays flagged in `masks[patch, direction]`, keep the plainly blocked and return the doubtful.

    `normals[patch]` is a vector that no flagged direction points against, or zero.
    """
    doubtful = np.zeros_like(masks)
    if len(tree.corners):
        _screen(*tree, *fan[1:], origins, patch_start, normals, masks, doubtful)
    else:
        masks[:] = 0
    return doubtful


def _inside(lanes: Array, edges: Array, x: float, y: float, z: float) -> int:
    """Which of a patch's rays along (x, y, z) pass through a triangle: low bits surely, high bits perhaps.

    For an edge from a to b, a ray from o along d passes at d · ((a − o) × (b − o)), which is
    d · (a × b) + o · ((a − b) × d). `edges` holds a × b and a − b, scaled so that the margin is 1.
    `lanes` holds each cell's x, y and z, and the side of the triangle's plane that it is on.
    """
    direction = np.array([x, y, z], np.float32)
    passes = (edges[:, :3] @ direction)[:, None] + np.cross(edges[:, 3:], direction) @ lanes[:3]
    least = (passes * lanes[3]).min(axis=0)
    return int(np.concatenate([least > 1, least > -1]) @ (1 << np.arange(2 * LANES)))


@intrinsic
def _inside_simd(context: Any, lanes: Any, edges: Any, x: Any, y: Any, z: Any) -> Any:
    """`_inside` in vector instructions, which the compiler does not find by itself."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector, int32 = ir.VectorType(ir.FloatType(), LANES), ir.IntType(32)
        lanes, edges = (
            context.make_array(signature.args[k])(context, builder, values[k]).data for k in (0, 1)
        )
        rows = builder.bitcast(lanes, vector.as_pointer())
        *start, side = (builder.load(builder.gep(rows, [int32(k)]), align=4) for k in range(4))
        direction, fused = values[2:], ["contract"]

        def spread(scalar: Any) -> Any:
            first = builder.insert_element(vector(None), scalar, int32(0))
            return builder.shuffle_vector(first, first, ir.VectorType(int32, LANES)(None))

        def dot(first: Any, second: Any) -> Any:
            a, b, c = (builder.fmul(u, v, flags=fused) for u, v in zip(first, second, strict=True))
            return builder.fadd(builder.fadd(a, b, flags=fused), c, flags=fused)

        least = None
        for edge in range(3):
            row = [builder.load(builder.gep(edges, [int32(6 * edge + k)])) for k in range(6)]
            cross = (
                builder.fsub(builder.fmul(row[3 + i], direction[j]), builder.fmul(row[3 + j], direction[i]))
                for i, j in ((1, 2), (2, 0), (0, 1))
            )
            passes = builder.fadd(
                spread(dot(row[:3], direction)), dot(map(spread, cross), start), flags=fused
            )
            passes = builder.fmul(passes, side)
            least = (
                passes
                if least is None
                else builder.select(builder.fcmp_ordered("<", passes, least), passes, least)
            )
        surely, perhaps = (
            builder.zext(
                builder.bitcast(builder.fcmp_ordered(">", least, vector([bound] * LANES)), ir.IntType(LANES)),
                ir.IntType(64),
            )
            for bound in (1.0, -1.0)
        )
        return builder.or_(surely, builder.shl(perhaps, ir.IntType(64)(LANES)))

    return types.int64(lanes, edges, *[types.float32] * 3), generate


@overload(_inside, inline="always")
def _inside_compiled(lanes, edges, x, y, z):  # type: ignore[no-untyped-def]
    return lambda lanes, edges, x, y, z: _inside_simd(lanes, edges, x, y, z)


@kernel
def _bearing(x: float, y: float) -> float:
    """A number that grows with the angle of (x, y), from 0 to `_SECTORS`; half a turn adds half of that."""
    share = y / (abs(x) + abs(y) + 1e-30)
    return (1 + share if x >= 0 else 3 - share) * (_SECTORS / 4 * (1 - 1e-7))


@kernel
def _bearings(vectors: Array) -> Array:
    return np.array([_bearing(float(vectors[d, 0]), float(vectors[d, 1])) for d in range(len(vectors))])


@kernel
def _view(x0: float, y0: float, x1: float, y1: float, rise: float) -> tuple[float, float, float]:
    """The first and last bearing of a box around the origin's plan, and the tangent of its top."""
    dx, dy = max(x0, -x1, 0.0), max(y0, -y1, 0.0)
    if dx == 0 and dy == 0:
        return 0.0, _SECTORS - 1e-9, np.inf
    first = _bearing(
        x1 if y0 > 0 or (y1 >= 0 and x0 <= 0) else x0, y0 if x0 > 0 or (x1 >= 0 and y0 > 0) else y1
    )
    last = _bearing(
        x0 if y0 > 0 or (y1 >= 0 and x0 > 0) else x1, y1 if x0 > 0 or (x1 >= 0 and y0 <= 0) else y0
    )
    return first, last + (_SECTORS if last < first else 0), rise / math.sqrt(dx * dx + dy * dy)


@kernel
def _screen(
    corners: Array,
    box: Array,
    links: Array,
    order: Array,
    vectors: Array,
    bearing: Array,
    tangent: Array,
    sector_start: Array,
    origins: Array,
    patch_start: Array,
    normals: Array,
    masks: Array,
    doubtful: Array,
) -> None:
    count = len(order)
    clear, doubt = np.empty(count, np.uint16), np.empty(count, np.uint16)
    lowest = np.empty(_SECTORS, np.int64)  # each sector's first direction that is not yet blocked
    live, stack = np.empty(count + 1, np.int64), np.empty(512, np.int64)
    lanes, edges, near = np.zeros((4, LANES), np.float32), np.empty((3, 6), np.float32), np.empty((3, 3))
    middle, half = np.empty(3), np.empty(3)
    for p in range(len(masks)):
        cells = patch_start[p + 1] - patch_start[p]
        for axis in range(3):
            low, high = np.inf, -np.inf
            for c in range(patch_start[p], patch_start[p + 1]):
                low, high = min(low, origins[c, axis]), max(high, origins[c, axis])
            middle[axis], half[axis] = (low + high) / 2, (high - low) / 2 + 2 * _MARGIN_M
            for c in range(cells):
                lanes[axis, c] = origins[patch_start[p] + c, axis] - middle[axis]
        nx, ny, nz = normals[p, 0], normals[p, 1], normals[p, 2]
        behind = np.inf  # nothing further back along the normal can be met
        for c in range(cells):
            behind = min(behind, nx * lanes[0, c] + ny * lanes[1, c] + nz * lanes[2, c] - _MARGIN_M)
        for d in range(count):
            clear[d], doubt[d] = masks[p, order[d]], 0
        for s in range(_SECTORS):
            lowest[s] = sector_start[s]

        stack[0], depth = 0, 1
        while depth:
            depth -= 1
            node = stack[depth]
            rise = box[node, 5] - middle[2] + half[2]
            x0, y0 = box[node, 0] - middle[0], box[node, 1] - middle[1]
            x1, y1 = box[node, 3] - middle[0], box[node, 4] - middle[1]
            front = max(nx * x0, nx * x1) + max(ny * y0, ny * y1)
            if (
                rise <= 0
                or front + max(nz * (box[node, 2] - middle[2]), nz * (box[node, 5] - middle[2])) < behind
            ):
                continue
            first, last, top = _view(x0 - half[0], y0 - half[1], x1 + half[0], y1 + half[1], rise)
            child, size = links[node, 0], links[node, 2] - links[node, 1]

            # List the directions into the box that are still clear, or enough to know that it is worth walking.
            enough = (
                count if child == 0 or depth > len(stack) - 3 else int(size / (_TRIANGLES_PER_RAY * cells))
            )
            found = 0
            if top < np.inf or enough == count:
                for turn in range(int(first), int(last) + 1):
                    s, shift = turn % _SECTORS, turn - turn % _SECTORS
                    d, end = lowest[s], sector_start[s + 1]
                    while d < end and clear[d] == 0:
                        d += 1
                    lowest[s] = d
                    while d < end and tangent[d] <= top:
                        live[found] = d
                        found += (
                            (clear[d] != 0) & (bearing[d] + shift >= first) & (bearing[d] + shift <= last)
                        )
                        d += 1
                    if found > enough:
                        break
                if found == 0:
                    continue
            else:
                found = enough + 1

            if child and found <= enough:
                for k in range(found):
                    doubt[live[k]] = 0xFFFF
            elif child:
                gap = 0.0  # positive if the first child is the further one
                for axis in range(2):
                    gap += (box[child, axis] + box[child, axis + 3] - 2 * middle[axis]) ** 2
                    gap -= (box[child + 1, axis] + box[child + 1, axis + 3] - 2 * middle[axis]) ** 2
                stack[depth], stack[depth + 1] = child + (gap <= 0), child + (gap > 0)
                depth += 2
            else:
                for t in range(links[node, 1], links[node, 2]):
                    front, rise = -np.inf, -np.inf
                    for k in range(3):
                        for axis in range(3):
                            near[k, axis] = corners[t, k, axis] - middle[axis]
                        front = max(front, nx * near[k, 0] + ny * near[k, 1] + nz * near[k, 2])
                        rise = max(rise, near[k, 2] + half[2])
                    if rise <= 0 or front < behind or not _prepare(near, lanes, edges):
                        continue
                    kept = 0
                    for k in range(found):
                        d = live[k]
                        bits = _inside(lanes, edges, vectors[d, 0], vectors[d, 1], vectors[d, 2])
                        clear[d] &= ~bits
                        doubt[d] |= bits >> LANES
                        live[kept] = d
                        kept += clear[d] != 0
                    found = kept

        for d in range(count):
            masks[p, order[d]] &= ~clear[d]
            doubtful[p, order[d]] = doubt[d] & clear[d]


@kernel
def _prepare(corners: Array, lanes: Array, edges: Array) -> bool:
    """Fill `edges` and the row of sides for `_inside`. Returns False for a triangle with no area."""
    reach = 0.0
    for k in range(3):
        reach = max(reach, abs(corners[k, 0]) + abs(corners[k, 1]) + abs(corners[k, 2]))
    margin = _MARGIN_M + _MARGIN_PER_M * reach
    nx = ny = nz = 0.0
    for k in range(3):
        j = (k + 1) % 3
        ax, ay, az, bx, by, bz = (
            corners[k, 0],
            corners[k, 1],
            corners[k, 2],
            corners[j, 0],
            corners[j, 1],
            corners[j, 2],
        )
        x, y, z = ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx
        nx, ny, nz = nx + x, ny + y, nz + z
        scale = 1 / (margin * (abs(ax - bx) + abs(ay - by) + abs(az - bz)) + 1e-20)
        edges[k, 0], edges[k, 1], edges[k, 2] = x * scale, y * scale, z * scale
        edges[k, 3], edges[k, 4], edges[k, 5] = (ax - bx) * scale, (ay - by) * scale, (az - bz) * scale
    size = abs(nx) + abs(ny) + abs(nz)
    if size < 1e-9:
        return False
    ahead = nx * corners[0, 0] + ny * corners[0, 1] + nz * corners[0, 2]
    for c in range(LANES):
        side = ahead - nx * lanes[0, c] - ny * lanes[1, c] - nz * lanes[2, c]
        lanes[3, c] = (side > margin * size) - (side < -margin * size)
    return True
