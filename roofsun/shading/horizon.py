"""The terrain's horizon, with the Earth's curvature.

Far terrain looks the same from a whole block, near terrain does not. So the horizon is built from
the outside in: each band of distance is scanned once for a block a sixteenth as wide as the band is
far, and then re-aimed from each smaller block inside. Where ground close by rises over a patch, every
cell scans it for itself.
"""

import math

import numpy as np

from roofsun.arrays import Array, row_labels
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.kernels import kernel, tight_kernel

EARTH_RADIUS_M = 6_371_000.0
# From 150 km away, a summit 3,000 m higher stands under half a degree above the horizontal.
REACH_M = 150_000.0
_BLOCKS_M = (256.0, 64.0, 16.0)
_BLOCKS_AWAY = 16
# Each lattice serves out to this many of its spacings.
_LATTICE_REACH = 192
# A scan leaps over squares of this many spacings whose highest point is under the line of sight.
_POOLS = (32, 4)
# Ground close by counts cell by cell from this elevation on, 2°. Under it lies about 0.1 % of a roof's light.
_NOTABLE_TANGENT = 0.035
# A roof that a coarse terrain model runs through looks out from just above that model.
_ABOVE_GROUND_M = 0.3


class Horizon:
    """Profiles for viewpoints inside `box`. A profile is the tangent of the elevation, by sector from north."""

    def __init__(self, terrain: Terrain, box: Array, sectors: int, shared: bool = True) -> None:
        self._blocks_m = _BLOCKS_M if shared else ()
        azimuth = np.arange(sectors) * 2 * np.pi / sectors
        self._ways = np.column_stack([np.sin(azimuth), np.cos(azimuth)])
        self._known: dict[tuple[float, ...], Array] = {}
        farthest_m = np.hypot(*np.maximum(terrain.box[2:] - box[:2], box[2:] - terrain.box[:2]))
        self._reach_m = min(REACH_M, farthest_m + _BLOCKS_M[0])
        self._ground = _pyramid(terrain, box, self._reach_m)

    def profiles(self, origins: Array, patch_start: Array) -> tuple[Array, Array]:
        """Rows of profiles, and their offsets by patch: a patch has one row, or one for each cell."""
        eyes = np.add.reduceat(origins, patch_start[:-1]) / np.diff(patch_start)[:, None]
        _raise_eyes(*self._ground, eyes)
        # A summit is its distance and its height after the drop of curvature, from the viewpoint.
        summits = np.zeros((1, len(self._ways), 2), np.float32)
        summits[..., 0], summits[..., 1] = REACH_M, -1e6
        viewpoints, parent, far_m = np.zeros((1, 3)), np.zeros(len(eyes), np.int64), self._reach_m
        for size_m in self._blocks_m:
            size = np.array([size_m, size_m, size_m / 4])
            centres = (np.floor(eyes / size) + 0.5) * size
            label, first = row_labels(centres)
            near_m = size_m * _BLOCKS_AWAY
            summits = self._band(centres[first], parent[first], viewpoints, summits, near_m, far_m)
            viewpoints, parent, far_m = centres[first], label, min(near_m + size_m, self._reach_m)
        return _patch_profiles(
            *self._ground, self._ways, origins, patch_start, eyes, parent, viewpoints, summits, far_m
        )

    def _band(
        self, eyes: Array, parent: Array, viewpoints: Array, summits: Array, near_m: float, far_m: float
    ) -> Array:
        """Scan a band from each eye. The wide bands are kept for the patches that come next."""
        keys = [(near_m, *eye) for eye in eyes.tolist()]
        new = np.array([k for k, key in enumerate(keys) if key not in self._known], np.int64)
        scanned = _scan_band(
            *self._ground, self._ways, eyes[new], parent[new], viewpoints, summits, near_m, far_m
        )
        if near_m < _BLOCKS_M[1] * _BLOCKS_AWAY:
            return scanned
        self._known.update({keys[k]: row for k, row in zip(new, scanned, strict=True)})
        return np.array([self._known[key] for key in keys])


def _pyramid(terrain: Terrain, box: Array, reach_m: float) -> tuple[Array, Array, Array]:
    """Every level's heights and pooled maxima in one array each, and a table of where they are."""
    heights, tops, table = [], [], []
    spacing_m, start, top_start = terrain.spacing_m, 0, 0
    while True:
        margin_m = min(spacing_m * _LATTICE_REACH, reach_m) + _BLOCKS_M[0]
        window = terrain.window(box + np.array([-1, -1, 1, 1]) * margin_m, spacing_m)
        grid, x, y = window.values, window.x, window.y
        shape = [-(-n // _POOLS[0]) * _POOLS[0] for n in grid.shape]
        padded = np.full((shape[0] + 1, shape[1] + 1), np.nan, np.float32)
        padded[: grid.shape[0], : grid.shape[1]] = grid
        pooled = [_pool(padded, side) for side in _POOLS]
        table.append([x, y, spacing_m, *padded.shape, start, top_start, top_start + len(pooled[0])])
        heights.append(padded.ravel())
        tops += pooled
        start, top_start = start + padded.size, top_start + sum(map(len, pooled))
        if spacing_m * _LATTICE_REACH >= reach_m:
            return np.concatenate(heights), np.concatenate(tops), np.array(table)
        spacing_m *= 2


@kernel
def _pool(heights: Array, side: int) -> Array:
    """The highest node in or on the border of each square, row by row."""
    tops = np.full((len(heights) // side, heights.shape[1] // side), -1e6, np.float32)
    for i in range(tops.shape[0]):
        for j in range(tops.shape[1]):
            for row in range(i * side, (i + 1) * side + 1):
                for column in range(j * side, (j + 1) * side + 1):
                    if heights[row, column] > tops[i, j]:
                        tops[i, j] = heights[row, column]
    return tops.ravel()


@tight_kernel
def _height(heights: Array, table: Array, level: int, x: float, y: float) -> float:
    """Bilinear; NaN outside the data."""
    u, v = (x - table[level, 0]) / table[level, 2], (y - table[level, 1]) / table[level, 2]
    columns = int(table[level, 4])
    if not (0 <= u < columns - 1 and 0 <= v < table[level, 3] - 1):
        return np.nan
    k = int(table[level, 5]) + int(v) * columns + int(u)
    u, v = u - int(u), v - int(v)
    south = heights[k] + u * (heights[k + 1] - heights[k])
    north = heights[k + columns] + u * (heights[k + columns + 1] - heights[k + columns])
    return south + v * (north - south)


@kernel
def _raise_eyes(heights: Array, tops: Array, table: Array, eyes: Array) -> None:
    for k in range(len(eyes)):
        ground = _height(heights, table, 0, eyes[k, 0], eyes[k, 1]) + _ABOVE_GROUND_M
        if ground > eyes[k, 2]:
            eyes[k, 2] = ground


@tight_kernel
def _top(heights: Array, tops: Array, table: Array, level: int, x: float, y: float, radius: float) -> float:
    """No ground of this level within the radius is higher. A small circle is judged node by node."""
    u, v, radius = (
        (x - table[level, 0]) / table[level, 2],
        (y - table[level, 1]) / table[level, 2],
        radius / table[level, 2],
    )
    side = _POOLS[0] if radius > 50 else _POOLS[1] if radius > 6 else 1
    values, start = (
        (heights, table[level, 5]) if side == 1 else (tops, table[level, 6 if side == _POOLS[0] else 7])
    )
    rows, columns, more = int(table[level, 3]) // side, int(table[level, 4]) // side, 1 + (side == 1)
    top = -1e6
    for i in range(
        max(0, math.floor((v - radius) / side)), min(rows, math.floor((v + radius) / side) + more)
    ):
        for j in range(
            max(0, math.floor((u - radius) / side)), min(columns, math.floor((u + radius) / side) + more)
        ):
            if values[int(start) + i * columns + j] > top:
                top = values[int(start) + i * columns + j]
    return top


@tight_kernel
def _scan(
    heights: Array,
    tops: Array,
    table: Array,
    ways: Array,
    eye: Array,
    near: float,
    far: float,
    least: float,
    wanted: Array,
    summit: Array,
    risen: Array,
) -> None:
    """Raise each wanted sector's summit to the steepest ground from `near` to `far`, and flag it in `risen`.

    Ground under the tangent `least` is passed over. The work goes ring by ring from the outside in, as
    most rings are too low to matter.
    """
    for level in range(len(table) - 1, -1, -1):
        spacing = table[level, 2]
        first = max(near, spacing * _LATTICE_REACH / 2 if level else 0.25)
        end = min(far, spacing * _LATTICE_REACH)
        while end > first:
            start = end / 2 if end > max(3 * first, 2 * spacing) else first
            rise = _top(heights, tops, table, level, eye[0], eye[1], end) - eye[2]
            for s in range(len(ways) if rise > least * start else 0):
                if wanted[s] and rise * summit[s, 0] > (summit[s, 1] - eye[2]) * start:
                    best = max((summit[s, 1] - eye[2]) / summit[s, 0], least)
                    d, ground = _march(
                        heights, tops, table, level, eye, ways[s, 0], ways[s, 1], start, end, rise, best
                    )
                    if d > 0:
                        summit[s, 0], summit[s, 1], risen[s] = d, ground, True
            end = start


@tight_kernel
def _march(
    heights: Array,
    tops: Array,
    table: Array,
    level: int,
    eye: Array,
    east: float,
    north: float,
    d: float,
    end: float,
    rise: float,
    best: float,
) -> tuple[float, float]:
    """The distance and height of the steepest ground along one line that beats the tangent `best`; else 0."""
    x, y, z, spacing = eye[0], eye[1], eye[2], table[level, 2]
    u0, v0, du, dv = (
        (x - table[level, 0]) / spacing,
        (y - table[level, 1]) / spacing,
        east / spacing,
        north / spacing,
    )
    rows, columns = int(table[level, 3]) - 1, int(table[level, 4]) - 1
    wide, narrow, finest = int(table[level, 6]), int(table[level, 7]), max(0.25, spacing / 16)
    found = 0.0, 0.0
    while d <= end and rise > best * d:
        u, v, side = u0 + d * du, v0 + d * dv, 0
        i, j, sight = math.floor(v), math.floor(u), z + best * d
        outside = not (0 <= i < rows and 0 <= j < columns)
        if outside or tops[wide + i // _POOLS[0] * (columns // _POOLS[0]) + j // _POOLS[0]] <= sight:
            side = _POOLS[0]
        elif tops[narrow + i // _POOLS[1] * (columns // _POOLS[1]) + j // _POOLS[1]] <= sight:
            side = _POOLS[1]
        else:
            ground = _height(heights, table, level, x + d * east, y + d * north) - d * d / (
                2 * EARTH_RADIUS_M
            )
            if ground > sight:
                best, found = (ground - z) / d, (d, ground)
        leave = d
        if side:  # a power of two, so `& -side` finds the square's corner
            across = abs((j & -side) + side * (du > 0) - u) / (abs(du) + 1e-30)
            leave = min(end + 1, d + min(across, abs((i & -side) + side * (dv > 0) - v) / (abs(dv) + 1e-30)))
        # A leap lands on a point that plain steps would reach, so that it changes no result.
        d += min(spacing, max(finest, 0.04 * d))
        while d < leave and 0.04 * d < spacing:
            d += max(finest, 0.04 * d)
        if d < leave:
            d += math.ceil((leave - d) / spacing) * spacing
    return found


@kernel
def _inherit(ways: Array, eye: Array, viewpoint: Array, seen: Array, summit: Array) -> None:
    """Take over the summits seen from a viewpoint nearby, at their distances from `eye`."""
    dx, dy = eye[0] - viewpoint[0], eye[1] - viewpoint[1]
    for s in range(len(ways)):
        summit[s, 0] = max(seen[s, 0] - dx * ways[s, 0] - dy * ways[s, 1], seen[s, 0] / 2)
        summit[s, 1] = seen[s, 1]


@kernel
def _scan_band(
    heights: Array,
    tops: Array,
    table: Array,
    ways: Array,
    eyes: Array,
    parent: Array,
    viewpoints: Array,
    seen: Array,
    near: float,
    far: float,
) -> Array:
    summits = np.empty((len(eyes), len(ways), 2), np.float32)
    every, risen = np.ones(len(ways), np.bool_), np.zeros(len(ways), np.bool_)
    for k in range(len(eyes)):
        _inherit(ways, eyes[k], viewpoints[parent[k]], seen[parent[k]], summits[k])
        _scan(heights, tops, table, ways, eyes[k], near, far, 0.0, every, summits[k], risen)
    return summits


@kernel
def _patch_profiles(
    heights: Array,
    tops: Array,
    table: Array,
    ways: Array,
    origins: Array,
    patch_start: Array,
    eyes: Array,
    parent: Array,
    viewpoints: Array,
    seen: Array,
    far: float,
) -> tuple[Array, Array]:
    sectors = len(ways)
    profiles, row_start = np.empty((len(origins), sectors), np.float32), np.zeros(len(patch_start), np.int64)
    shared, own = np.empty((sectors, 2), np.float32), np.empty((sectors, 2), np.float32)
    every, risen, wanted = (
        np.ones(sectors, np.bool_),
        np.zeros(sectors, np.bool_),
        np.zeros(sectors, np.bool_),
    )
    for p in range(len(eyes)):
        cells = origins[patch_start[p] : patch_start[p + 1]].copy()
        _raise_eyes(heights, tops, table, cells)
        eye, radius = eyes[p], 0.0
        for c in range(len(cells)):
            dx, dy, dz = cells[c, 0] - eye[0], cells[c, 1] - eye[1], cells[c, 2] - eye[2]
            radius = max(radius, math.sqrt(dx * dx + dy * dy + dz * dz))
        near = min(2 * _BLOCKS_AWAY * radius, far)
        _inherit(ways, eye, viewpoints[parent[p]], seen[parent[p]], shared)
        _scan(heights, tops, table, ways, eye, near, far, 0.0, every, shared, risen)

        # Ground close by that stays low even from under the patch looks the same to all its cells.
        own[:], risen[:], low = shared, False, eye.copy()
        low[2] = cells[:, 2].min() - radius / 4
        _scan(heights, tops, table, ways, low, 0.0, near + radius, _NOTABLE_TANGENT, every, own, risen)
        each = len(cells) > 1 and risen.any()
        wanted[:] = False
        for s in range(sectors if each else 0):
            spread = int(min(radius / own[s, 0], 1.5) * sectors / (2 * math.pi)) + 2
            for k in range(s - spread, s + spread + 1 if risen[s] else s - spread):
                wanted[k % sectors] = True
        _scan(heights, tops, table, ways, eye, 0.0, near, 0.0, ~wanted, shared, risen)
        for c in range(len(cells) if each else 1):
            at = cells[c] if each else eye
            _inherit(ways, at, eye, shared, own)
            if each:
                _scan(heights, tops, table, ways, at, 0.0, near + radius, 0.0, wanted, own, risen)
            for s in range(sectors):
                profiles[row_start[p] + c, s] = max((own[s, 1] - at[2]) / own[s, 0], 0.0)
        row_start[p + 1] = row_start[p] + (len(cells) if each else 1)
    return profiles[: row_start[-1]], row_start
