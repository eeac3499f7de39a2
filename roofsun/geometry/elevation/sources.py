"""Sources of ground height, each able to fill a lattice of the local frame."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from pyproj import Transformer

from roofsun.arrays import Array
from roofsun.kernels import kernel

# Outside these bounds a value is an undeclared no-data mark, such as −9999.
LOWEST_M = -500.0
HIGHEST_M = 9000.0
# Further than this from its centre, the frame's projection fails.
_FRAME_REACH_M = 5e6
# The map between two projections is smooth: this many exact points along a lattice's side are enough.
_KNOTS = 9
# Scattered points are thinned to one in a square whose side goes this many times into its distance from town.
_THINNING_DISTANCES = 200


def is_height(z_m: Array) -> Array:
    """Which values could be heights on Earth."""
    return (z_m > LOWEST_M) & (z_m < HIGHEST_M)


def distance_to_box(xy: Array, box: Array) -> Array:
    """From each of the points (n, 2) to a box (west, south, east, north); 0 inside it."""
    outside = np.maximum(np.maximum(box[:2] - xy, xy - box[2:]), 0)
    return np.asarray(np.linalg.norm(outside, axis=1))


@dataclass(frozen=True)
class Lattice:
    """`size` × `size` nodes, the first at (x, y). Arrays over it are indexed [row northward, column]."""

    x: float
    y: float
    spacing_m: float
    size: int

    @property
    def box(self) -> Array:
        reach = self.spacing_m * (self.size - 1)
        return np.array([self.x, self.y, self.x + reach, self.y + reach])


class Source(Protocol):
    """Something that knows the ground's height over an area."""

    @property
    def box(self) -> Array:
        """West, south, east and north of that area, in the frame."""

    @property
    def resolution_m(self) -> float:
        """The usual distance between its samples."""

    def add_to(self, lattice: Lattice, total: Array, weight: Array) -> None:
        """Add weight × height to `total` and weight to `weight` at each node. Tiles that meet sum to 1."""


@dataclass(frozen=True)
class Grid:
    """A raster in its own CRS. `affine` (2 × 3) takes (column, row, 1) of a sample to x and y.

    `read(rows, columns)` takes slices, which may have a step, and returns heights with NaN for no data.
    """

    shape: tuple[int, int]  # rows, columns
    affine: Array
    read: Callable[[slice, slice], Array]

    def border(self, count: int = 9) -> Array:
        """`count` × `count` points (n, 2) across the raster's whole extent, in its CRS."""
        row, column = np.meshgrid(*(np.linspace(-0.5, n - 0.5, count) for n in self.shape))
        return np.column_stack([column.ravel(), row.ravel(), np.ones(row.size)]) @ self.affine.T


class GridSource:
    """A raster, read by window and thinned to what the lattice can use."""

    def __init__(self, grid: Grid, to_local: Transformer, z_unit_m: float) -> None:
        self._grid = grid
        self._to_local = to_local
        self._z_unit_m = z_unit_m
        self._to_pixel = np.linalg.inv(np.vstack([grid.affine, [0, 0, 1]]))[:2]

    @cached_property
    def box(self) -> Array:
        xy = np.column_stack(self._to_local.transform(*self._grid.border().T))
        if not (np.abs(xy) < _FRAME_REACH_M).all():  # a continent or the globe: it reaches everywhere
            return np.array([-_FRAME_REACH_M, -_FRAME_REACH_M, _FRAME_REACH_M, _FRAME_REACH_M])
        return np.concatenate([xy.min(axis=0), xy.max(axis=0)])

    @cached_property
    def resolution_m(self) -> float:
        """Measured over 100 m east and north of the frame's centre."""
        column, row = self._pixels(np.array([0.0, 100.0, 0.0]), np.array([0.0, 0.0, 100.0]))
        per_100_m = np.hypot(column[1:] - column[0], row[1:] - row[0]).max()
        return 100 / per_100_m if 0 < per_100_m < math.inf else 100.0

    def _pixels(self, x: Array, y: Array) -> Array:
        """The columns and rows, stacked, of points of the frame."""
        x, y = self._to_local.transform(x, y, direction="INVERSE")
        with np.errstate(invalid="ignore"):
            return np.tensordot(self._to_pixel, np.stack([x, y, np.ones_like(x)]), 1)

    def add_to(self, lattice: Lattice, total: Array, weight: Array) -> None:
        west, south, east, north = lattice.box
        knots = self._pixels(*np.meshgrid(np.linspace(west, east, _KNOTS), np.linspace(south, north, _KNOTS)))
        if not np.isfinite(knots).all():
            return
        # (nodes, knots): the weights of linear interpolation along one side.
        blend = np.maximum(
            0, 1 - np.abs(np.linspace(0, _KNOTS - 1, lattice.size)[:, None] - np.arange(_KNOTS))
        )
        column, row = blend @ knots @ blend.T
        step = max(1, int(lattice.spacing_m / self.resolution_m / 2))  # two samples or more to a spacing
        rows = _slice_around(row, self._grid.shape[0], step)
        columns = _slice_around(column, self._grid.shape[1], step)
        if rows.start < rows.stop and columns.start < columns.stop:
            window = self._grid.read(rows, columns).astype(np.float64) * self._z_unit_m
            _add_bilinear(window, (row - rows.start) / step, (column - columns.start) / step, total, weight)


def _slice_around(positions: Array, count: int, step: int) -> slice:
    """The multiples of `step` among `count` rows or columns that interpolating at the positions needs."""
    start = max(0, math.floor(positions.min() / step)) * step
    return slice(start, min(count, math.ceil(positions.max()) + step + 1), step)


class TriangleSource:
    """A triangulated irregular network (TIN), as corners (triangles, 3, 3) in the local frame.

    Its resolution is taken to be no coarser than `coarsest_m`.
    """

    def __init__(self, corners: Array, coarsest_m: float = math.inf) -> None:
        self._corners = corners
        self._low, self._high = corners[..., :2].min(axis=1), corners[..., :2].max(axis=1)
        self.box = np.concatenate([self._low.min(axis=0), self._high.max(axis=0)])
        # The smallest triangles set the detail, unless most are long and thin, as between contour lines.
        length_m = (self._high - self._low).max(axis=1)
        a, b = (corners[:, 1:, :2] - corners[:, :1, :2]).transpose(1, 2, 0)  # two edges, each (2, triangles)
        width_m = np.abs(a[0] * b[1] - a[1] * b[0]) / np.maximum(length_m, 1e-9)
        self.resolution_m = float(min(np.percentile(length_m, 5), np.median(width_m), coarsest_m))

    def add_to(self, lattice: Lattice, total: Array, weight: Array) -> None:
        heights = np.full_like(total, np.nan)
        _rasterize_triangles(
            self._corners, self._low, self._high, lattice.x, lattice.y, lattice.spacing_m, heights
        )
        known = ~np.isnan(heights)
        total[known] += heights[known]
        weight += known


class NearestSource:
    """The height of the nearest of some points, out to a kilometre past them."""

    resolution_m = 16.0
    _REACH_M = 1000

    def __init__(self, xyz: Array) -> None:
        from scipy.spatial import KDTree

        xy = xyz[:, :2]
        self._tree = KDTree(xy)
        self._z = xyz[:, 2]
        self.box = np.concatenate([xy.min(axis=0) - self._REACH_M, xy.max(axis=0) + self._REACH_M])

    def add_to(self, lattice: Lattice, total: Array, weight: Array) -> None:
        along = np.arange(lattice.size) * lattice.spacing_m
        nodes = np.stack(np.meshgrid(lattice.x + along, lattice.y + along), axis=2)
        _, nearest = self._tree.query(nodes)
        total += self._z[nearest]
        weight += 1


def triangulate_points(xyz: Array, town: Array) -> Array:
    """Corners (triangles, 3, 3) of the points' Delaunay triangles; none if they lie in a line.

    The points are first thinned to the highest in each square, which keeps the horizon. The squares are
    0.5 m wide in the box `town`, and double in size with the distance from it.
    """
    from scipy.spatial import Delaunay, QhullError

    away_m = distance_to_box(xyz[:, :2], town)
    level = np.floor(np.log2(np.maximum(away_m / _THINNING_DISTANCES, 0.5)))
    square = np.floor(xyz[:, :2] / 2 ** level[:, None])
    order = np.lexsort([xyz[:, 1], xyz[:, 0], -xyz[:, 2], *square.T, level])
    keys = np.column_stack([level, square])[order]
    first_in_square = np.append(True, (keys[1:] != keys[:-1]).any(axis=1))
    xyz = xyz[order[first_in_square]]
    try:
        return np.asarray(xyz[Delaunay(xyz[:, :2]).simplices])
    except QhullError:
        return np.empty((0, 3, 3))


@kernel
def _add_bilinear(window: Array, row: Array, column: Array, total: Array, weight: Array) -> None:
    """Add the known ones of the four pixels around each node, with their bilinear weights.

    `row` and `column` give each node's position in `window`, and are shaped as `total` and `weight` are.
    """
    for a in range(row.shape[0]):
        for b in range(row.shape[1]):
            top, left = math.floor(row[a, b]), math.floor(column[a, b])
            for i in range(max(top, 0), min(top + 2, window.shape[0])):
                for j in range(max(left, 0), min(left + 2, window.shape[1])):
                    if LOWEST_M < window[i, j] < HIGHEST_M:
                        share = (1 - abs(row[a, b] - i)) * (1 - abs(column[a, b] - j))
                        total[a, b] += share * window[i, j]
                        weight[a, b] += share


@kernel
def _rasterize_triangles(
    corners: Array, low: Array, high: Array, x0: float, y0: float, spacing: float, heights: Array
) -> None:
    """Set each node of a lattice that lies in a triangle to the triangle's height there.

    `low` and `high` (triangles, 2) bound the triangles in plan. `heights[0, 0]` lies at (x0, y0).
    """
    size = len(heights)
    x1, y1 = x0 + spacing * (size - 1), y0 + spacing * (size - 1)
    for t in range(len(corners)):
        if low[t, 0] > x1 or high[t, 0] < x0 or low[t, 1] > y1 or high[t, 1] < y0:
            continue
        ax, ay, az = corners[t, 0, 0], corners[t, 0, 1], corners[t, 0, 2]
        # The other two corners, measured from the first.
        bx, by, bz = corners[t, 1, 0] - ax, corners[t, 1, 1] - ay, corners[t, 1, 2] - az
        cx, cy, cz = corners[t, 2, 0] - ax, corners[t, 2, 1] - ay, corners[t, 2, 2] - az
        twice_area = bx * cy - by * cx
        if abs(twice_area) < 1e-9:
            continue
        first_row = max(0, math.ceil((low[t, 1] - y0) / spacing))
        end_row = min(size, int((high[t, 1] - y0) / spacing) + 1)
        first_column = max(0, math.ceil((low[t, 0] - x0) / spacing))
        end_column = min(size, int((high[t, 0] - x0) / spacing) + 1)
        for row in range(first_row, end_row):
            for column in range(first_column, end_column):
                x, y = x0 + column * spacing - ax, y0 + row * spacing - ay
                u, v = (x * cy - y * cx) / twice_area, (bx * y - by * x) / twice_area  # barycentric
                if u >= -1e-9 and v >= -1e-9 and u + v <= 1 + 1e-9:
                    heights[row, column] = az + u * bz + v * cz


def mosaic(grids: Sequence[Grid]) -> Grid | None:
    """Tiles as one raster; None unless they are unrotated and have one pixel size.

    Where tiles overlap, the higher value is taken.
    """
    if len(grids) == 1:
        return grids[0]
    pixel = np.diag(grids[0].affine)  # the signed width and height
    axes = np.diag(pixel)
    if not all(np.allclose(grid.affine[:, :2], axes, atol=1e-6 * abs(pixel[0])) for grid in grids):
        return None
    shifts = [(grid.affine[:, 2] - grids[0].affine[:, 2]) / pixel for grid in grids]
    # (tiles, 2): the row and column in the mosaic at which each tile starts and ends.
    starts = np.rint(shifts).astype(int)[:, ::-1]
    first_row, first_column = starts.min(axis=0)
    starts -= [first_row, first_column]
    ends = starts + [grid.shape for grid in grids]

    def read(rows: slice, columns: slice) -> Array:
        step = rows.step or 1
        wanted_rows = np.arange(rows.start, rows.stop, step)
        wanted_columns = np.arange(columns.start, columns.stop, step)
        found = np.full((len(wanted_rows), len(wanted_columns)), np.nan)
        touched = ((starts < [rows.stop, columns.stop]) & (ends > [rows.start, columns.start])).all(axis=1)
        for k in np.flatnonzero(touched).tolist():
            in_rows = (wanted_rows >= starts[k, 0]) & (wanted_rows < ends[k, 0])
            in_columns = (wanted_columns >= starts[k, 1]) & (wanted_columns < ends[k, 1])
            if in_rows.any() and in_columns.any():
                own_rows = wanted_rows[in_rows] - starts[k, 0]
                own_columns = wanted_columns[in_columns] - starts[k, 1]
                values = grids[k].read(
                    slice(own_rows[0], own_rows[-1] + 1, step),
                    slice(own_columns[0], own_columns[-1] + 1, step),
                )
                part = np.ix_(in_rows, in_columns)
                found[part] = np.fmax(found[part], values)
        return found

    height, width = ends.max(axis=0).tolist()
    return Grid(
        (height, width), np.column_stack([axes, grids[0].affine @ [first_column, first_row, 1]]), read
    )
