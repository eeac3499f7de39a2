"""Rasters of heights as geometry: meshes with upright steps, slopes, and the steps as facades.

Positions are (column, row, height), with each pixel's middle at whole numbers. NaN is no surface.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from roofsun.arrays import Array

# A step higher than this between neighbouring pixels is a wall.
STEP_M = 3.0
# A pixel whose middle is this near the surface through its corners needs no vertex of its own.
_SMOOTH_M = 0.06
# A pixel whose rises to its two neighbours differ by less than this lies on an even slope.
_EVEN_M = 0.3
# A wall's direction is judged over this many pixels each way, among lines this many degrees apart.
_WALL_REACH = 6.0
_WALL_ANGLE_DEG = 7.5
# A step belongs to a line if it is within this many pixels of it, and faces its way by at least this cosine.
_ON_LINE = 0.7
_LEAST_COSINE = 0.1
# The corners of a pixel, in order around it. The top is the side of the row before.
_TOP_LEFT, _TOP_RIGHT, _BOTTOM_RIGHT, _BOTTOM_LEFT = range(4)


class Steps(NamedTuple):
    """The walls between pixels, each one pixel long. Every field is (walls, 2)."""

    pixel: Array  # the column and row of the higher pixel
    outward: Array  # the step from there to the lower one
    facing: Array  # the unit normal of the straight wall that a staircase of such steps stands for
    span_m: Array  # the heights of the foot and the top


def _corner_vertices(z: Array, step_m: float) -> tuple[Array, Array]:
    """Vertices (n, 3) at the pixels' corners, and the four of each pixel (rows, columns, 4).

    The four pixels at a corner are split into levels wherever their sorted heights jump by over `step_m`.
    Each level gets one vertex, at the mean of its heights.
    """
    padded = np.pad(z, 1, constant_values=np.nan)
    # (rows + 1, columns + 1, 4): the pixels to the top left, top right, bottom left and bottom right.
    around = np.stack([padded[:-1, :-1], padded[:-1, 1:], padded[1:, :-1], padded[1:, 1:]], axis=2)
    known = ~np.isnan(around)
    order = np.argsort(around, axis=2)
    rising = np.take_along_axis(around, order, 2)
    jumps = ~(np.diff(rising, prepend=rising[..., :1]) <= step_m)
    level = np.empty(around.shape, np.int64)
    np.put_along_axis(level, order, np.cumsum(jumps, axis=2) % 4, 2)  # four unknown pixels make four jumps

    # A slot is a level at a corner, as a flat index into `around`.
    slot = np.arange(0, around.size, 4).reshape(*around.shape[:2], 1) + level
    counts = np.bincount(slot[known], minlength=around.size)
    used = np.flatnonzero(counts)
    row, column, _ = np.unravel_index(used, around.shape)
    heights = np.bincount(slot[known], around[known], around.size)[used] / counts[used]
    vertex = (np.cumsum(counts > 0) - 1)[slot]
    # A pixel lies to the bottom right of its top left corner, and so on around it.
    quads = np.stack([vertex[:-1, :-1, 3], vertex[:-1, 1:, 2], vertex[1:, 1:, 0], vertex[1:, :-1, 1]], axis=2)
    return np.column_stack([column - 0.5, row - 0.5, heights]), quads


def _split_quads(quads: Array) -> Array:
    """Two triangles for each of the quadrilaterals (n, 4), less those that repeat a vertex."""
    triangles = quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    return np.asarray(triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)])


def surface_mesh(z: Array) -> tuple[Array, Array]:
    """Vertices and triangles of a DSM. The surface passes through every pixel's height, and is closed at steps."""
    vertices, pixel_quads = _corner_vertices(z, STEP_M)
    known = ~np.isnan(z)
    quads = pixel_quads[known]
    row, column = np.nonzero(known)

    # A pixel that is off its quadrilateral's diagonal becomes four triangles around its middle.
    diagonal_m = vertices[quads[:, [_TOP_LEFT, _BOTTOM_RIGHT]], 2].mean(axis=1)
    bent = np.abs(diagonal_m - z[known]) > _SMOOTH_M
    middles = len(vertices) + np.arange(bent.sum())
    fans = np.stack(
        [quads[bent], np.roll(quads[bent], -1, axis=1), middles[:, None].repeat(4, axis=1)], axis=2
    )
    vertices = np.vstack([vertices, np.column_stack([column, row, z[known]])[bent]])

    # Every two neighbours are joined by a wall, which comes to nothing where they share their vertices.
    side_by_side = known[:, :-1] & known[:, 1:]
    left, right = pixel_quads[:, :-1][side_by_side], pixel_quads[:, 1:][side_by_side]
    stacked = known[:-1] & known[1:]
    top, bottom = pixel_quads[:-1][stacked], pixel_quads[1:][stacked]
    walls = [
        np.hstack([left[:, [_TOP_RIGHT, _BOTTOM_RIGHT]], right[:, [_BOTTOM_LEFT, _TOP_LEFT]]]),
        np.hstack([top[:, [_BOTTOM_LEFT, _BOTTOM_RIGHT]], bottom[:, [_TOP_RIGHT, _TOP_LEFT]]]),
    ]
    return vertices, np.vstack([_split_quads(quads[~bent]), fans.reshape(-1, 3), *map(_split_quads, walls)])


def volume_mesh(top: Array, bottom: Array) -> tuple[Array, Array]:
    """Vertices and triangles of the closed volume between two rasters that have the same gaps."""
    upper, pixel_quads = _corner_vertices(top, np.inf)
    lower, _ = _corner_vertices(bottom, np.inf)
    known = ~np.isnan(top)
    quads = [pixel_quads[known], pixel_quads[known] + len(upper)]
    padded = np.pad(known, 1)
    # Whether there is a neighbour beyond the edge from each corner to the next: above, right, below and left.
    neighbours = [padded[:-2, 1:-1], padded[1:-1, 2:], padded[2:, 1:-1], padded[1:-1, :-2]]
    for corner, has_neighbour in enumerate(neighbours):
        edge = pixel_quads[known & ~has_neighbour][:, [corner, (corner + 1) % 4]]
        quads.append(np.hstack([edge, edge[:, ::-1] + len(upper)]))
    return np.vstack([upper, lower]), _split_quads(np.vstack(quads))


def slopes(z: Array) -> Array:
    """(rows, columns, 2): the rise in metres per pixel, along a row and down a column."""
    return np.stack([_slope_down_columns(z.T).T, _slope_down_columns(z)], axis=2)


def _slope_down_columns(z: Array) -> Array:
    """A central difference; but at a ridge or a step, the side on which the surface runs on more evenly."""
    rises = np.diff(np.pad(z, ((2, 2), (0, 0)), constant_values=np.nan), axis=0)
    rises[np.abs(rises) > STEP_M] = np.nan
    earlier, before, after, later = rises[:-3], rises[1:-2], rises[2:-1], rises[3:]
    before_is_smoother = _unevenness(before, earlier) < _unevenness(after, later)
    one_sided = np.nan_to_num(np.where(before_is_smoother, before, after))
    return np.where(np.abs(before - after) < _EVEN_M, (before + after) / 2, one_sided)


def _unevenness(rise: Array, next_rise: Array) -> Array:
    """How badly one side of a pixel would give its slope: by its bend, and a little by its steepness.

    An unknown bend counts as a metre, and an unknown rise rules the side out.
    """
    return np.asarray(
        np.nan_to_num(np.abs(rise - next_rise), nan=1) + np.nan_to_num(np.abs(rise), nan=1e6) / 10
    )


def steps(z: Array) -> Steps:
    """The facades of a DSM: every place where a pixel is over `STEP_M` higher than its neighbour."""
    padded = np.pad(z, 1, constant_values=np.nan)
    rows, columns = z.shape
    pixels, outwards, spans = [], [], []
    for right, down in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        beside = padded[1 + down : 1 + down + rows, 1 + right : 1 + right + columns]
        row, column = np.nonzero(z - beside > STEP_M)
        pixels.append(np.column_stack([column, row]))
        outwards.append(np.full((len(row), 2), [right, down], float))
        spans.append(np.column_stack([beside[row, column], z[row, column]]))
    pixel = np.vstack(pixels)
    outward = np.vstack(outwards)
    return Steps(pixel, outward, _facing(pixel + outward / 2, outward), np.vstack(spans).astype(float))


def _facing(middle: Array, outward: Array) -> Array:
    """The unit normal (walls, 2) of the wall that each step is part of.

    Of the lines through a step, that with the most steps along it is chosen, and their outward vectors are
    summed. Unlike a plain average over the neighbourhood, this keeps corners sharp.
    """
    pairs = KDTree(middle).query_pairs(_WALL_REACH, output_type="ndarray")
    own, other = np.vstack([pairs, pairs[:, ::-1]]).T
    longest = np.zeros(len(outward))
    facing = outward.copy()
    for angle in np.radians(np.arange(0, 360, _WALL_ANGLE_DEG)):
        normal = np.array([np.cos(angle), np.sin(angle)])
        faces_along = outward @ normal > _LEAST_COSINE
        offset = middle @ normal
        on_line = faces_along[own] & faces_along[other] & (np.abs(offset[own] - offset[other]) < _ON_LINE)
        total = outward + np.column_stack(
            [np.bincount(own[on_line], component[other[on_line]], len(outward)) for component in outward.T]
        )
        length = total @ normal
        better = length > np.maximum(longest, 1 + 1e-9)  # a step alone keeps its own direction
        longest[better] = length[better]
        facing[better] = total[better]
    return np.asarray(facing / np.linalg.norm(facing, axis=1, keepdims=True))
