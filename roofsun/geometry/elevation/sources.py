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
LOWEST_M, HIGHEST_M = -500.0, 9000.0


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
    @property
    def box(self) -> Array: ...

    @property
    def resolution_m(self) -> float: ...

    def add_to(self, lattice: Lattice, total: Array, weight: Array) -> None:
        """Add weight × height and weight at each node. Tiles that meet sum to a weight of 1."""


@dataclass(frozen=True)
class Grid:
    """A raster in its own CRS. `affine` (2 × 3) takes (column, row, 1) of a sample to x and y.

    `read(rows, columns)` takes slices, which may have a step, and returns heights with NaN for no data.
    """

    shape: tuple[int, int]
    affine: Array
    read: Callable[[slice, slice], Array]

    def border(self, count: int = 9) -> Array:
        """Points across the raster's whole extent, in its CRS."""
        row, column = np.meshgrid(*(np.linspace(-0.5, n - 0.5, count) for n in self.shape))
        return np.column_stack([column.ravel(), row.ravel(), np.ones(row.size)]) @ self.affine.T


class GridSource:
    """A raster, read by window and thinned to what the lattice can use."""

    def __init__(self, grid: Grid, to_local: Transformer, z_unit_m: float) -> None:
        self._grid, self._to_local, self._z_unit_m = grid, to_local, z_unit_m
        self._to_pixel = np.linalg.inv(np.vstack([grid.affine, [0, 0, 1]]))[:2]

    @cached_property
    def box(self) -> Array:
        # Far from the centre the frame's projection fails; the raster is then taken to reach there.
        xy = np.column_stack(self._to_local.transform(*self._grid.border().T))
        if not (np.abs(xy) < 5e6).all():
            return np.array([-5e6, -5e6, 5e6, 5e6])
        return np.concatenate([xy.min(axis=0), xy.max(axis=0)])

    @cached_property
    def resolution_m(self) -> float:
        column, row = self._pixels(np.array([0.0, 100.0, 0.0]), np.array([0.0, 0.0, 100.0]))
        per_100_m = np.hypot(column[1:] - column[0], row[1:] - row[0]).max()
        return 100 / per_100_m if 0 < per_100_m < math.inf else 100.0

    def _pixels(self, x: Array, y: Array) -> Array:
        x, y = self._to_local.transform(x, y, direction="INVERSE")
        with np.errstate(invalid="ignore"):
            return np.tensordot(self._to_pixel, np.stack([x, y, np.ones_like(x)]), 1)

    def add_to(self, lattice: Lattice, total: Array, weight: Array) -> None:
        # The map between two projections is smooth: nine exact points a side are enough.
        west, south, east, north = lattice.box
        knots = self._pixels(*np.meshgrid(np.linspace(west, east, 9), np.linspace(south, north, 9)))
        if not np.isfinite(knots).all():
            return
        spread = np.maximum(0, 1 - np.abs(np.linspace(0, 8, lattice.size)[:, None] - np.arange(9)))
        column, row = spread @ knots @ spread.T
        step = max(1, int(lattice.spacing_m / self.resolution_m / 2))
        rows, columns = (
            slice(
                max(0, math.floor(along.min() / step)) * step,
                min(count, math.ceil(along.max()) + step + 1),
                step,
            )
            for along, count in zip((row, column), self._grid.shape, strict=True)
        )
        if rows.start < rows.stop and columns.start < columns.stop:
            window = self._grid.read(rows, columns).astype(np.float64) * self._z_unit_m
            _add_bilinear(window, (row - rows.start) / step, (column - columns.start) / step, total, weight)


class TriangleSource:
    """A triangulated surface, as corners (triangles, 3, 3) in the local frame."""

    def __init__(self, corners: Array, coarsest_m: float = math.inf) -> None:
        self._corners = corners
        self._low, self._high = corners[..., :2].min(axis=1), corners[..., :2].max(axis=1)
        self.box = np.concatenate([self._low.min(axis=0), self._high.max(axis=0)])
        # The smallest triangles set the detail, unless most are long and thin, as between contour lines.
        length_m, (a, b) = (
            (self._high - self._low).max(axis=1),
            (corners[:, 1:, :2] - corners[:, :1, :2]).transpose(1, 2, 0),
        )
        width_m = np.abs(a[0] * b[1] - a[1] * b[0]) / np.maximum(length_m, 1e-9)
        self.resolution_m = float(min(np.percentile(length_m, 5), np.median(width_m), coarsest_m))

    def add_to(self, lattice: Lattice, total: Array, weight: Array) -> None:
        heights = np.full_like(total, np.nan)
        _draw(self._corners, self._low, self._high, lattice.x, lattice.y, lattice.spacing_m, heights)
        known = ~np.isnan(heights)
        total[known] += heights[known]
        weight += known


class NearestSource:
    """The height of the nearest of some points, out to a kilometre past them."""

    resolution_m = 16.0

    def __init__(self, xyz: Array) -> None:
        from scipy.spatial import KDTree

        self._tree, self._z = KDTree(xyz[:, :2]), xyz[:, 2]
        self.box = np.concatenate([xyz[:, :2].min(axis=0) - 1000, xyz[:, :2].max(axis=0) + 1000])

    def add_to(self, lattice: Lattice, total: Array, weight: Array) -> None:
        along = np.arange(lattice.size) * lattice.spacing_m
        total += self._z[
            self._tree.query(np.stack(np.meshgrid(lattice.x + along, lattice.y + along), axis=2))[1]
        ]
        weight += 1


def triangulate_points(xyz: Array, town: Array) -> Array:
    """Corners of the Delaunay triangles. Points far from the box `town` are thinned first."""
    from scipy.spatial import Delaunay, QhullError

    away_m = np.linalg.norm(np.maximum(np.maximum(town[:2] - xyz[:, :2], xyz[:, :2] - town[2:]), 0), axis=1)
    level = np.floor(np.log2(np.maximum(away_m / 200, 0.5)))
    square = np.floor(xyz[:, :2] / 2 ** level[:, None])
    order = np.lexsort([xyz[:, 1], xyz[:, 0], -xyz[:, 2], *square.T, level])
    keys = np.column_stack([level, square])[order]
    xyz = xyz[order[np.append(True, (keys[1:] != keys[:-1]).any(axis=1))]]
    try:
        return xyz[Delaunay(xyz[:, :2]).simplices]
    except QhullError:
        return np.empty((0, 3, 3))


@kernel
def _add_bilinear(window: Array, row: Array, column: Array, total: Array, weight: Array) -> None:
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
def _draw(
    corners: Array, low: Array, high: Array, x0: float, y0: float, spacing: float, heights: Array
) -> None:
    size = len(heights)
    x1, y1 = x0 + spacing * (size - 1), y0 + spacing * (size - 1)
    for t in range(len(corners)):
        if low[t, 0] > x1 or high[t, 0] < x0 or low[t, 1] > y1 or high[t, 1] < y0:
            continue
        ax, ay, az = corners[t, 0, 0], corners[t, 0, 1], corners[t, 0, 2]
        bx, by, bz = corners[t, 1, 0] - ax, corners[t, 1, 1] - ay, corners[t, 1, 2] - az
        cx, cy, cz = corners[t, 2, 0] - ax, corners[t, 2, 1] - ay, corners[t, 2, 2] - az
        twice_area = bx * cy - by * cx
        if abs(twice_area) < 1e-9:
            continue
        for i in range(
            max(0, math.ceil((low[t, 1] - y0) / spacing)), min(size, int((high[t, 1] - y0) / spacing) + 1)
        ):
            for j in range(
                max(0, math.ceil((low[t, 0] - x0) / spacing)), min(size, int((high[t, 0] - x0) / spacing) + 1)
            ):
                x, y = x0 + j * spacing - ax, y0 + i * spacing - ay
                u, v = (x * cy - y * cx) / twice_area, (bx * y - by * x) / twice_area
                if u >= -1e-9 and v >= -1e-9 and u + v <= 1 + 1e-9:
                    heights[i, j] = az + u * bz + v * cz


def mosaic(grids: Sequence[Grid]) -> Grid | None:
    """Tiles as one raster; None unless they are upright and have one pixel size."""
    if len(grids) == 1:
        return grids[0]
    axes = np.diag(np.diag(grids[0].affine))
    if not all(np.allclose(grid.affine[:, :2], axes, atol=1e-6 * abs(axes[0, 0])) for grid in grids):
        return None
    starts = np.rint([(grid.affine[:, 2] - grids[0].affine[:, 2]) / np.diag(axes) for grid in grids]).astype(
        int
    )[:, ::-1]
    corner = starts.min(axis=0)
    starts -= corner
    ends = starts + [grid.shape for grid in grids]

    def read(rows: slice, columns: slice) -> Array:
        step = rows.step or 1
        wanted = [np.arange(along.start, along.stop, step) for along in (rows, columns)]
        found = np.full([len(along) for along in wanted], np.nan)
        touched = ((starts < [rows.stop, columns.stop]) & (ends > [rows.start, columns.start])).all(axis=1)
        for k in np.flatnonzero(touched).tolist():
            inside = [
                np.flatnonzero((along >= a) & (along < b))
                for along, a, b in zip(wanted, starts[k], ends[k], strict=True)
            ]
            if all(map(len, inside)):
                own = [
                    slice(along[i[0]] - a, along[i[-1]] - a + 1, step)
                    for along, i, a in zip(wanted, inside, starts[k], strict=True)
                ]
                found[np.ix_(*inside)] = np.fmax(found[np.ix_(*inside)], grids[k].read(*own))
        return found

    height, width = ends.max(axis=0).tolist()
    return Grid((height, width), np.column_stack([axes, grids[0].affine @ [corner[1], corner[0], 1]]), read)
