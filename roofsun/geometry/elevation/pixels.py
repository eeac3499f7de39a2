"""Rasters of heights as geometry: meshes with upright steps, slopes, and the steps as facades.

Positions are (column, row, height), with each pixel's middle at whole numbers. NaN is no surface.
"""

import numpy as np
from scipy.spatial import KDTree

from roofsun.arrays import Array

# A step higher than this between neighbouring pixels is a wall.
STEP_M = 3.0
# A pixel whose middle is this near the surface through its corners needs no vertex of its own.
_SMOOTH_M = 0.06
# A wall's direction is judged over this many pixels each way.
_WALL_REACH = 6.0


def _corners(z: Array, step_m: float) -> tuple[Array, Array]:
    """Vertices, and the four of each pixel in order around it. Pixels on one side of a step share them."""
    padded = np.pad(z, 1, constant_values=np.nan)
    around = np.stack([padded[:-1, :-1], padded[:-1, 1:], padded[1:, :-1], padded[1:, 1:]], axis=2)
    order = np.argsort(around, axis=2)
    rising = np.take_along_axis(around, order, 2)
    level = np.empty(around.shape, np.int64)
    np.put_along_axis(
        level, order, np.cumsum(~(np.diff(rising, prepend=rising[..., :1]) <= step_m), axis=2) % 4, 2
    )
    slot, known = np.arange(around[..., 0].size).reshape(*around.shape[:2], 1) * 4 + level, ~np.isnan(around)
    counts = np.bincount(slot[known], minlength=around.size)
    used = np.flatnonzero(counts)
    row, column = np.divmod(used // 4, around.shape[1])
    heights = np.bincount(slot[known], around[known], around.size)[used] / counts[used]
    vertex = (np.cumsum(counts > 0) - 1)[slot]
    own = np.stack([vertex[:-1, :-1, 3], vertex[:-1, 1:, 2], vertex[1:, 1:, 0], vertex[1:, :-1, 1]], axis=2)
    return np.column_stack([column - 0.5, row - 0.5, heights]), own


def _halves(quads: Array) -> Array:
    triangles = quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    return triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]


def surface_mesh(z: Array) -> tuple[Array, Array]:
    """Vertices and triangles. The surface passes through every pixel's height, and is closed at steps."""
    vertices, own = _corners(z, STEP_M)
    known = ~np.isnan(z)
    quads, (row, column) = own[known], np.nonzero(known)
    bent = np.abs(vertices[quads[:, [0, 2]], 2].mean(axis=1) - z[known]) > _SMOOTH_M
    middles = len(vertices) + np.arange(bent.sum())
    fans = np.stack(
        [quads[bent], np.roll(quads[bent], -1, axis=1), middles[:, None].repeat(4, axis=1)], axis=2
    )
    across, down = known[:, :-1] & known[:, 1:], known[:-1] & known[1:]
    walls = [
        np.hstack([own[:, :-1][across][:, [1, 2]], own[:, 1:][across][:, [3, 0]]]),
        np.hstack([own[:-1][down][:, [3, 2]], own[1:][down][:, [1, 0]]]),
    ]
    vertices = np.vstack([vertices, np.column_stack([column, row, z[known]])[bent]])
    return vertices, np.vstack([_halves(quads[~bent]), fans.reshape(-1, 3), *map(_halves, walls)])


def volume_mesh(top: Array, bottom: Array) -> tuple[Array, Array]:
    """Vertices and triangles of the closed volume between two rasters that have the same gaps."""
    (upper, own), (lower, _) = _corners(top, np.inf), _corners(bottom, np.inf)
    known = ~np.isnan(top)
    padded, quads = np.pad(known, 1), [own[known], own[known] + len(upper)]
    for k, beside in enumerate([padded[:-2, 1:-1], padded[1:-1, 2:], padded[2:, 1:-1], padded[1:-1, :-2]]):
        edge = own[known & ~beside][:, [k, (k + 1) % 4]]
        quads.append(np.hstack([edge, edge[:, ::-1] + len(upper)]))
    return np.vstack([upper, lower]), _halves(np.vstack(quads))


def slopes(z: Array) -> Array:
    """(rows, columns, 2): the rise per pixel along a row and down a column.

    At a ridge or a step, a pixel takes the side on which the surface runs on more evenly.
    """
    found = []
    for axis in (1, 0):
        rises = np.diff(np.pad(np.moveaxis(z, axis, 0), ((2, 2), (0, 0)), constant_values=np.nan), axis=0)
        rises[np.abs(rises) > STEP_M] = np.nan
        earlier, before, after, later = rises[:-3], rises[1:-2], rises[2:-1], rises[3:]
        bend_before, bend_after = (
            np.nan_to_num(np.abs(a - b), nan=1) + np.nan_to_num(np.abs(a), nan=1e6) / 10
            for a, b in ((before, earlier), (after, later))
        )
        one_sided = np.nan_to_num(np.where(bend_before < bend_after, before, after))
        found.append(
            np.moveaxis(np.where(np.abs(before - after) < 0.3, (before + after) / 2, one_sided), 0, axis)
        )
    return np.stack(found, axis=2)


def steps(z: Array) -> tuple[Array, Array, Array, Array]:
    """The walls between pixels, each one pixel long.

    Returns each one's higher pixel as (column, row); the step from there to the lower one; the way that
    the wall really faces, as a staircase of pixels stands for a straight line; and its foot and top.
    """
    padded, walls = np.pad(z, 1, constant_values=np.nan), []
    for way in np.array([(1, 0), (-1, 0), (0, 1), (0, -1)]):
        beside = padded[1 + way[1] : 1 + way[1] + len(z), 1 + way[0] : 1 + way[0] + z.shape[1]]
        row, column = np.nonzero(z - beside > STEP_M)
        walls.append(
            np.column_stack([column, row, np.tile(way, (len(row), 1)), beside[row, column], z[row, column]])
        )
    table = np.vstack(walls)
    pixel, way = table[:, :2].astype(np.int64), table[:, 2:4]
    return pixel, way, _facing(pixel + way / 2, way), table[:, 4:]


def _facing(middle: Array, way: Array) -> Array:
    """The mean way of the steps on the line through each that most steps near it lie on; so corners stay sharp."""
    pairs = KDTree(middle).query_pairs(_WALL_REACH, output_type="ndarray")
    own, other = np.vstack([pairs, pairs[:, ::-1]]).T
    most, facing = np.zeros(len(way)), way.copy()
    for angle in np.radians(np.arange(0, 360, 7.5)):
        normal = np.array([np.cos(angle), np.sin(angle)])
        ahead, offset = way @ normal > 0.1, middle @ normal
        on_line = ahead[own] & ahead[other] & (np.abs(offset[own] - offset[other]) < 0.7)
        total = way + np.column_stack(
            [np.bincount(own[on_line], along[other[on_line]], len(way)) for along in way.T]
        )
        better = total @ normal > np.maximum(most, 1 + 1e-9)
        most[better], facing[better] = (total @ normal)[better], total[better]
    return facing / np.linalg.norm(facing, axis=1, keepdims=True)
