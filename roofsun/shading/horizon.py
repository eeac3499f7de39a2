"""The terrain's horizon, with the Earth's curvature.

Along each sector of azimuth, a ray is marched over the terrain to find its summit: the ground that stands
highest in the view. At a distance d, curvature lowers the ground by d² / 2R; refraction is left out.

Far terrain looks the same from a whole block, near terrain does not. So the horizon is built from the
outside in. Each band of distance is scanned once for a block a sixteenth as wide as the band is far, and
its summits are then re-aimed from each smaller block inside. Where ground close by rises over a patch,
every cell scans it for itself.

Lengths are in metres, and an elevation is always given by its tangent.
"""

import math
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array, row_labels
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.kernels import kernel, tight_kernel

EARTH_RADIUS_M = 6_371_000.0
# From 150 km away, a summit 3,000 m higher stands under half a degree above the horizontal.
REACH_M = 150_000.0
# Widths of the blocks that share a scan. Each is a quarter as high as it is wide.
_BLOCKS_M = (256.0, 64.0, 16.0)
# A block shares the scan of what is at least this many of its widths away.
_BLOCKS_AWAY = 16
# Each level of the pyramid serves out to this many of its spacings, and the next from there on.
_LEVEL_REACH = 192
# A march leaps over squares of this many spacings whose highest point is under the line of sight.
_WIDE = 32
_NARROW = 4
# Within a radius of over this many spacings, the highest ground is looked up by wide or narrow squares.
_WIDE_RADIUS = 50
_NARROW_RADIUS = 6
# A march starts this far out. Its steps grow with the distance, from this length to one spacing.
_LEAST_STEP_M = 0.25
_STEP_PER_M = 0.04
# Ground close by counts cell by cell from this elevation on, 2°. Under it lies about 0.1 % of a roof's light.
_NOTABLE_TANGENT = 0.035
# A roof that a coarse terrain model runs through looks out from just above that model.
_ABOVE_GROUND_M = 0.3
_NO_GROUND_M = -1e6

# Summits are (sectors, 2) float32: the distance from the viewpoint, and the height less the drop of curvature.
_DISTANCE, _HEIGHT = range(2)
# Columns of `_Pyramid.levels`: the first node's position, the grid, and where the level starts in `heights`
# and, for each size of square, in `maxima`.
_X, _Y, _SPACING, _ROWS, _COLUMNS, _HEIGHTS_START, _WIDE_START, _NARROW_START = range(8)


class _Pyramid(NamedTuple):
    """The terrain around a tile as grids, each twice as coarse and as wide as the one before.

    Every grid is stored row by row from the south-west, and has a whole number of wide squares.
    """

    heights: Array  # float32, level after level; NaN where unknown
    maxima: Array  # float32: the highest node of each wide square, then of each narrow one, level after level
    levels: Array  # (levels, 8) float64


class _Views(NamedTuple):
    """What was seen from the middles of some blocks."""

    points: Array  # (blocks, 3)
    summits: Array  # (blocks, sectors, 2)


class Horizon:
    """Horizon profiles for viewpoints inside `box` (west, south, east, north).

    A profile is the tangent of the horizon's elevation, at least 0, in each of `sectors` directions clockwise
    from the frame's north. Unless `shared`, no scan is shared by a block: each patch scans all the way.
    """

    def __init__(self, terrain: Terrain, box: Array, sectors: int, shared: bool = True) -> None:
        self._blocks_m = _BLOCKS_M if shared else ()
        azimuth = np.arange(sectors) * 2 * np.pi / sectors
        self._headings = np.column_stack([np.sin(azimuth), np.cos(azimuth)])  # east and north
        self._scanned: dict[tuple[float, ...], Array] = {}
        farthest_m = np.hypot(*np.maximum(terrain.box[2:] - box[:2], box[2:] - terrain.box[:2]))
        self._reach_m = min(REACH_M, farthest_m + _BLOCKS_M[0])
        self._pyramid = _build_pyramid(terrain, box, self._reach_m)

    def profiles(self, origins: Array, patch_start: Array) -> tuple[Array, Array]:
        """Profiles (rows, sectors) for the cells at `origins` (cells, 3), and each patch's offset into them.

        A patch has one row for all its cells, or one for each.
        """
        eyes = np.add.reduceat(origins, patch_start[:-1]) / np.diff(patch_start)[:, None]
        _raise_above_ground(self._pyramid, eyes)

        # The outermost band inherits from a single view with nothing in it.
        views = _Views(np.zeros((1, 3)), np.zeros((1, len(self._headings), 2), np.float32))
        views.summits[..., _DISTANCE] = REACH_M
        views.summits[..., _HEIGHT] = _NO_GROUND_M
        view_of_eye = np.zeros(len(eyes), np.int64)
        far_m = self._reach_m
        for width_m in self._blocks_m:
            size_m = np.array([width_m, width_m, width_m / 4])
            middles = (np.floor(eyes / size_m) + 0.5) * size_m
            block, first = row_labels(middles)
            near_m = width_m * _BLOCKS_AWAY
            summits = self._band(middles[first], view_of_eye[first], views, near_m, far_m)
            views = _Views(middles[first], summits)
            view_of_eye = block
            far_m = min(near_m + width_m, self._reach_m)
        return _patch_profiles(
            self._pyramid, self._headings, origins, patch_start, eyes, view_of_eye, views, far_m
        )

    def _band(self, eyes: Array, view_of_eye: Array, views: _Views, near_m: float, far_m: float) -> Array:
        """As `_scan_band`. What the larger blocks see is kept for the patches that come next."""
        keys = [(near_m, *eye) for eye in eyes.tolist()]
        new = np.array([k for k, key in enumerate(keys) if key not in self._scanned], np.int64)
        summits = _scan_band(self._pyramid, self._headings, eyes[new], view_of_eye[new], views, near_m, far_m)
        if near_m < _BLOCKS_M[1] * _BLOCKS_AWAY:
            return summits
        self._scanned.update({keys[k]: row for k, row in zip(new, summits, strict=True)})
        return np.array([self._scanned[key] for key in keys])


def _build_pyramid(terrain: Terrain, box: Array, reach_m: float) -> _Pyramid:
    heights: list[Array] = []
    maxima: list[Array] = []
    levels = []
    spacing_m = terrain.spacing_m
    while True:
        margin_m = min(spacing_m * _LEVEL_REACH, reach_m) + _BLOCKS_M[0]
        window = terrain.window(box + np.array([-1, -1, 1, 1]) * margin_m, spacing_m)
        rows, columns = window.values.shape
        shape = [math.ceil(nodes / _WIDE) * _WIDE + 1 for nodes in (rows, columns)]
        grid = np.full(shape, np.nan, np.float32)
        grid[:rows, :columns] = window.values
        wide = _square_maxima(grid, _WIDE)
        narrow = _square_maxima(grid, _NARROW)
        heights_start = sum(map(len, heights))
        wide_start = sum(map(len, maxima))
        levels.append(
            [window.x, window.y, spacing_m, *shape, heights_start, wide_start, wide_start + len(wide)]
        )
        heights.append(grid.ravel())
        maxima += [wide, narrow]
        if spacing_m * _LEVEL_REACH >= reach_m:
            return _Pyramid(np.concatenate(heights), np.concatenate(maxima), np.array(levels))
        spacing_m *= 2


@kernel
def _square_maxima(grid: Array, side: int) -> Array:
    """The highest node in or on the border of each square of `side` spacings, row by row."""
    maxima = np.full((len(grid) // side, grid.shape[1] // side), _NO_GROUND_M, np.float32)
    for i in range(maxima.shape[0]):
        for j in range(maxima.shape[1]):
            for row in range(i * side, (i + 1) * side + 1):
                for column in range(j * side, (j + 1) * side + 1):
                    if grid[row, column] > maxima[i, j]:
                        maxima[i, j] = grid[row, column]
    return maxima.ravel()


@tight_kernel
def _height_at(pyramid: _Pyramid, level: int, x: float, y: float) -> float:
    """The ground's height by bilinear interpolation; NaN outside the data."""
    heights, _, levels = pyramid
    u = (x - levels[level, _X]) / levels[level, _SPACING]
    v = (y - levels[level, _Y]) / levels[level, _SPACING]
    columns = int(levels[level, _COLUMNS])
    if not (0 <= u < columns - 1 and 0 <= v < levels[level, _ROWS] - 1):
        return np.nan
    node = int(levels[level, _HEIGHTS_START]) + int(v) * columns + int(u)
    u, v = u - int(u), v - int(v)
    south = heights[node] + u * (heights[node + 1] - heights[node])
    north = heights[node + columns] + u * (heights[node + columns + 1] - heights[node + columns])
    height: float = south + v * (north - south)
    return height


@kernel
def _raise_above_ground(pyramid: _Pyramid, points: Array) -> None:
    """Lift those of the points (n, 3) that are under the ground, or only just above it."""
    for k in range(len(points)):
        lowest = _height_at(pyramid, 0, points[k, 0], points[k, 1]) + _ABOVE_GROUND_M
        if lowest > points[k, 2]:
            points[k, 2] = lowest


@tight_kernel
def _highest_within(pyramid: _Pyramid, level: int, x: float, y: float, radius_m: float) -> float:
    """An upper bound on the ground of one level within a radius of (x, y)."""
    levels = pyramid.levels
    u = (x - levels[level, _X]) / levels[level, _SPACING]
    v = (y - levels[level, _Y]) / levels[level, _SPACING]
    radius = radius_m / levels[level, _SPACING]
    values = pyramid.maxima
    beyond = 1  # from the square that holds the circle's far edge to the end of the range
    if radius > _WIDE_RADIUS:
        side = _WIDE
        start = int(levels[level, _WIDE_START])
    elif radius > _NARROW_RADIUS:
        side = _NARROW
        start = int(levels[level, _NARROW_START])
    else:  # node by node, with those on the far border
        side = 1
        start = int(levels[level, _HEIGHTS_START])
        values = pyramid.heights
        beyond = 2
    rows, columns = int(levels[level, _ROWS]) // side, int(levels[level, _COLUMNS]) // side
    first_row = max(0, math.floor((v - radius) / side))
    end_row = min(rows, math.floor((v + radius) / side) + beyond)
    first_column = max(0, math.floor((u - radius) / side))
    end_column = min(columns, math.floor((u + radius) / side) + beyond)
    highest = _NO_GROUND_M
    for row in range(first_row, end_row):
        for column in range(first_column, end_column):
            if values[start + row * columns + column] > highest:
                highest = values[start + row * columns + column]
    return highest


@tight_kernel
def _scan(
    pyramid: _Pyramid,
    headings: Array,
    eye: Array,
    near_m: float,
    far_m: float,
    least_tangent: float,
    wanted: Array,
    summits: Array,
    raised: Array,
) -> None:
    """Raise each `wanted` sector's summit to the steepest ground from `near_m` to `far_m`.

    The sectors whose summit changes are flagged in `raised`. Ground under `least_tangent` is passed over.
    The work goes ring by ring from the outside in, as most rings are too low to matter.
    """
    for level in range(len(pyramid.levels) - 1, -1, -1):
        spacing_m = pyramid.levels[level, _SPACING]
        level_start_m = max(near_m, spacing_m * _LEVEL_REACH / 2 if level else _LEAST_STEP_M)
        outer_m = min(far_m, spacing_m * _LEVEL_REACH)
        while outer_m > level_start_m:
            can_halve = outer_m > max(3 * level_start_m, 2 * spacing_m)
            inner_m = outer_m / 2 if can_halve else level_start_m
            rise_m = _highest_within(pyramid, level, eye[0], eye[1], outer_m) - eye[2]
            if rise_m > least_tangent * inner_m:
                for s in range(len(headings)):
                    # Could the ring's highest ground, if it stood on the inner edge, top this summit?
                    if (
                        wanted[s]
                        and rise_m * summits[s, _DISTANCE] > (summits[s, _HEIGHT] - eye[2]) * inner_m
                    ):
                        tangent = max((summits[s, _HEIGHT] - eye[2]) / summits[s, _DISTANCE], least_tangent)
                        east, north = headings[s, 0], headings[s, 1]
                        distance_m, height_m = _march(
                            pyramid, level, eye, east, north, inner_m, outer_m, rise_m, tangent
                        )
                        if distance_m > 0:
                            summits[s, _DISTANCE] = distance_m
                            summits[s, _HEIGHT] = height_m
                            raised[s] = True
            outer_m = inner_m


@tight_kernel
def _march(
    pyramid: _Pyramid,
    level: int,
    eye: Array,
    east: float,
    north: float,
    start_m: float,
    end_m: float,
    rise_m: float,
    tangent: float,
) -> tuple[float, float]:
    """The distance and height of the steepest ground along one heading; zeros if none is over `tangent`.

    No ground on the way is more than `rise_m` above the eye.
    """
    _, maxima, levels = pyramid
    x, y, z = eye[0], eye[1], eye[2]
    spacing_m = levels[level, _SPACING]
    # (u, v) is the position in spacings, and (du, dv) its change per metre.
    u0, v0 = (x - levels[level, _X]) / spacing_m, (y - levels[level, _Y]) / spacing_m
    du, dv = east / spacing_m, north / spacing_m
    rows, columns = int(levels[level, _ROWS]) - 1, int(levels[level, _COLUMNS]) - 1
    wide_start, narrow_start = int(levels[level, _WIDE_START]), int(levels[level, _NARROW_START])
    least_step_m = max(_LEAST_STEP_M, spacing_m / 16)
    summit = 0.0, 0.0
    d = start_m
    while d <= end_m and rise_m > tangent * d:
        u, v = u0 + d * du, v0 + d * dv
        row, column = math.floor(v), math.floor(u)
        sight_m = z + tangent * d
        leap = 0  # the side of the square to leap over
        outside = not (0 <= row < rows and 0 <= column < columns)
        if outside or maxima[wide_start + _square_of(row, column, columns, _WIDE)] <= sight_m:
            leap = _WIDE
        elif maxima[narrow_start + _square_of(row, column, columns, _NARROW)] <= sight_m:
            leap = _NARROW
        else:
            ground_m = _height_at(pyramid, level, x + d * east, y + d * north) - d * d / (2 * EARTH_RADIUS_M)
            if ground_m > sight_m:
                tangent = (ground_m - z) / d
                summit = d, ground_m
        exit_m = d
        if leap:
            exit_m = min(end_m + 1, d + min(_to_border(column, u, du, leap), _to_border(row, v, dv, leap)))

        # A leap lands on a point that plain steps would reach, so that it changes no result.
        d += min(spacing_m, max(least_step_m, _STEP_PER_M * d))
        while d < exit_m and _STEP_PER_M * d < spacing_m:
            d += max(least_step_m, _STEP_PER_M * d)
        if d < exit_m:
            d += math.ceil((exit_m - d) / spacing_m) * spacing_m
    return summit


@tight_kernel
def _square_of(row: int, column: int, columns: int, side: int) -> int:
    """The number, row by row, of the square that holds a node."""
    return row // side * (columns // side) + column // side


@tight_kernel
def _to_border(node: int, position: float, per_metre: float, side: int) -> float:
    """The metres to go until a march leaves its square along one axis. `side` is a power of two."""
    lower = node & -side
    border = lower + side if per_metre > 0 else lower
    return abs(border - position) / (abs(per_metre) + 1e-30)


@kernel
def _inherit(headings: Array, eye: Array, viewpoint: Array, seen: Array, summits: Array) -> None:
    """Fill `summits` with those `seen` from a viewpoint nearby, at their distances from `eye`.

    No summit comes closer than half its distance.
    """
    dx, dy = eye[0] - viewpoint[0], eye[1] - viewpoint[1]
    for s in range(len(headings)):
        distance_m = seen[s, _DISTANCE]
        summits[s, _DISTANCE] = max(distance_m - dx * headings[s, 0] - dy * headings[s, 1], distance_m / 2)
        summits[s, _HEIGHT] = seen[s, _HEIGHT]


@kernel
def _scan_band(
    pyramid: _Pyramid,
    headings: Array,
    eyes: Array,
    view_of_eye: Array,
    views: _Views,
    near_m: float,
    far_m: float,
) -> Array:
    """Summits (eyes, sectors, 2) from `near_m` outward: scanned up to `far_m`, and inherited beyond."""
    summits = np.empty((len(eyes), len(headings), 2), np.float32)
    every = np.ones(len(headings), np.bool_)
    raised = np.zeros(len(headings), np.bool_)
    for k in range(len(eyes)):
        view = view_of_eye[k]
        _inherit(headings, eyes[k], views.points[view], views.summits[view], summits[k])
        _scan(pyramid, headings, eyes[k], near_m, far_m, 0.0, every, summits[k], raised)
    return summits


@kernel
def _patch_profiles(
    pyramid: _Pyramid,
    headings: Array,
    origins: Array,
    patch_start: Array,
    eyes: Array,
    view_of_eye: Array,
    views: _Views,
    far_m: float,
) -> tuple[Array, Array]:
    """Scan the innermost band, up to `far_m`, from each patch's eye. Returns what `Horizon.profiles` does."""
    sectors = len(headings)
    profiles = np.empty((len(origins), sectors), np.float32)
    row_start = np.zeros(len(patch_start), np.int64)
    shared = np.empty((sectors, 2), np.float32)  # the summits of the whole patch
    own = np.empty((sectors, 2), np.float32)  # those of one viewpoint in it
    every = np.ones(sectors, np.bool_)
    raised = np.zeros(sectors, np.bool_)
    by_cell = np.zeros(sectors, np.bool_)  # the sectors that each cell scans for itself
    for p in range(len(eyes)):
        eye = eyes[p]
        cells = origins[patch_start[p] : patch_start[p + 1]].copy()
        _raise_above_ground(pyramid, cells)
        radius_m = _radius(cells, eye)
        near_m = min(2 * _BLOCKS_AWAY * radius_m, far_m)
        view = view_of_eye[p]
        _inherit(headings, eye, views.points[view], views.summits[view], shared)
        _scan(pyramid, headings, eye, near_m, far_m, 0.0, every, shared, raised)

        # Ground close by that stays low even from under the patch looks the same to all its cells.
        under = eye.copy()
        under[2] = cells[:, 2].min() - radius_m / 4
        own[:] = shared
        raised[:] = False
        _scan(pyramid, headings, under, 0.0, near_m + radius_m, _NOTABLE_TANGENT, every, own, raised)
        cells_differ = len(cells) > 1 and raised.any()
        by_cell[:] = False
        if cells_differ:
            _widen_by_parallax(raised, own, radius_m, by_cell)
        _scan(pyramid, headings, eye, 0.0, near_m, 0.0, ~by_cell, shared, raised)

        rows = len(cells) if cells_differ else 1
        for row in range(rows):
            viewpoint = cells[row] if cells_differ else eye
            _inherit(headings, viewpoint, eye, shared, own)
            if cells_differ:
                _scan(pyramid, headings, viewpoint, 0.0, near_m + radius_m, 0.0, by_cell, own, raised)
            for s in range(sectors):
                profiles[row_start[p] + row, s] = max(
                    (own[s, _HEIGHT] - viewpoint[2]) / own[s, _DISTANCE], 0.0
                )
        row_start[p + 1] = row_start[p] + rows
    return profiles[: row_start[-1]], row_start


@kernel
def _radius(points: Array, middle: Array) -> float:
    """The distance from `middle` to the furthest of the points (n, 3)."""
    radius = 0.0
    for k in range(len(points)):
        dx, dy, dz = points[k, 0] - middle[0], points[k, 1] - middle[1], points[k, 2] - middle[2]
        radius = max(radius, math.sqrt(dx * dx + dy * dy + dz * dz))
    return radius


@kernel
def _widen_by_parallax(raised: Array, summits: Array, radius_m: float, widened: Array) -> None:
    """Flag in `widened` each sector in which a `raised` summit may appear from within `radius_m`."""
    sectors = len(raised)
    for s in range(sectors):
        if raised[s]:
            parallax_rad = min(radius_m / summits[s, _DISTANCE], 1.5)  # at most about a quarter turn
            spread = int(parallax_rad * sectors / (2 * math.pi)) + 2
            for k in range(s - spread, s + spread + 1):
                widened[k % sectors] = True
