"""Cutting faces into cells in their own planes."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from roofsun.arrays import Array, offsets, owners
from roofsun.geometry.planes import Planes, fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.triangles import triangulate
from roofsun.kernels import kernel

# Cells are traced in patches of up to 16 neighbours, which is one bit each in a uint16.
PATCH_CELLS = 16
# Rays start this far clear of their face: over ten times the float32 rounding 10 km from the origin.
CLEARANCE_M = 0.01
# A face this share of a cell over a whole number of cells gets no further row: its outer cells stretch.
_STRETCH = 0.02


@dataclass(frozen=True)
class Cells:
    """Cells sorted by face, and within a face by patch."""

    planes: Planes  # one per face
    size_m: float
    face: Array
    area_m2: Array
    xyz: Array  # a point of the cell on the fitted plane: its centroid, unless that falls outside
    origin: Array  # where its rays start
    square: Array  # (u, v) of the middle of the unclipped square
    patch_start: Array

    def __len__(self) -> int:
        return len(self.face)

    @property
    def patch_face(self) -> Array:
        return self.face[self.patch_start[:-1]]

    def select(self, keep: Array) -> "Cells":
        """Only the flagged cells; patches left empty go too."""
        columns = (self.face, self.area_m2, self.xyz, self.origin, self.square)
        face, area_m2, xyz, origin, square = (column[keep] for column in columns)
        patch_start = np.unique(offsets(keep)[self.patch_start])
        return Cells(self.planes, self.size_m, face, area_m2, xyz, origin, square, patch_start)

    def of_faces(self, faces: Array) -> "Cells":
        """The cells of some faces, given in rising order, with those faces numbered from 0."""
        cells = self.select(np.isin(self.face, faces))
        return replace(cells, planes=self.planes.take(faces), face=np.searchsorted(faces, cells.face))

    @classmethod
    def at_points(cls, origin: Array, normal: Array, per_face: int = 1) -> "Cells":
        """Sample points of equal weight: `per_face` of them, up to a patch's 16, for each normal."""
        axes = np.zeros((len(normal), 3, 3))
        axes[:, 2] = normal
        planes = Planes(origin[::per_face], axes, np.ones(len(normal)))
        start = np.arange(len(normal) + 1) * per_face
        return cls(planes, 1.0, owners(start), np.ones(len(origin)), origin, origin, origin[:, :2], start)


def grid_shapes(flat: Polygons, size_m: float) -> Array:
    """Columns and rows of the grid over each face, as floats so that an absurd count cannot overflow."""
    low, high = flat.bounds()
    return np.maximum(np.ceil((high - low)[:, :2] / size_m - _STRETCH), 1)


def grid_over(flat: Polygons, size_m: float) -> tuple[Array, Array]:
    """The lowest corner of each face's grid, and its columns and rows."""
    (low, high), shape = flat.bounds(), grid_shapes(flat, size_m).astype(np.int64)
    return (low + high)[:, :2] / 2 - shape * size_m / 2, shape


def cut_cells(faces: Polygons, size_m: float) -> Cells:
    """Lay a grid over each face and clip it, so that the cells' areas sum to the face's.

    The grid is centred on the face, which makes it the same whichever vertex comes first.
    """
    planes = fit_planes(faces)
    flat = planes.flatten(faces)
    triangles = triangulate(flat)
    corner, shape = grid_over(flat, size_m)
    in_cells = (flat.xyz[:, :2] - corner[flat.polygon_of_vertex]) / size_m
    table, counts, patch_start = _cut(in_cells[triangles.corners], triangles.start, shape)

    face = owners(offsets(counts))
    uvw = np.zeros((len(face), 3))
    uvw[:, :2] = table[:, 1:3] * size_m + corner[face]
    xyz = planes.place(uvw, face)
    square = table[:, 3:5] * size_m + corner[face]
    origin = xyz + _lift(planes.normal, flat.bounds()[1][:, 2])[face]
    return Cells(planes, size_m, face, table[:, 0] * size_m**2, xyz, origin, square, patch_start)


def _lift(normal: Array, bulge_m: Array) -> Array:
    """The step from a face's plane to its ray origins.

    It clears the face's highest vertex, so a warped face never shades itself. On a roof it goes
    straight up, because a step along the normal could pass through a neighbour's wall.
    """
    way = np.where(normal[:, 2:] > 0.3, [0.0, 0.0, 1.0] / np.maximum(normal[:, 2:], 0.3), normal)
    return way * (np.maximum(bulge_m, 0) + CLEARANCE_M)[:, None]


def cell_outlines(cells: Cells, faces: Polygons) -> tuple[Polygons, Array]:
    """The clipped shape of each cell, and the cell of each polygon: a notch can cut one in two."""
    outlines = cells.planes.flatten(faces)
    low, high = (bound[cells.face, :2] for bound in outlines.bounds())
    least, most = cells.square - cells.size_m / 2, cells.square + cells.size_m / 2
    first, last = least - low < _STRETCH * cells.size_m, high - most < _STRETCH * cells.size_m
    shapes = shapely.box(*np.where(first, low, least).T, *np.where(last, high, most).T)
    clipped = cells.area_m2 < shapely.area(shapes) * (1 - 1e-9)
    whole = shapely.make_valid(shapely.force_2d(outlines.to_shapely()))
    shapes[clipped] = shapely.intersection(shapes[clipped], whole[cells.face[clipped]])
    flat, cell = Polygons.from_shapely(shapely.force_3d(shapely.orient_polygons(shapes)))
    return flat.with_xyz(cells.planes.place(flat.xyz, cells.face[cell][flat.polygon_of_vertex])), cell


@kernel
def _clip(source: Array, size: int, axis: int, bound: float, sign: float, target: Array) -> int:
    """Keep the part of a convex polygon where sign × (coordinate − bound) ≥ 0 (Sutherland–Hodgman)."""
    kept = 0
    for k in range(size):
        j = k + 1 if k + 1 < size else 0
        here, there = sign * (source[k, axis] - bound), sign * (source[j, axis] - bound)
        if here >= 0:
            target[kept, 0], target[kept, 1] = source[k, 0], source[k, 1]
            kept += 1
        if here * there < 0:
            share = here / (here - there)
            for c in range(2):
                target[kept, c] = source[k, c] + share * (source[j, c] - source[k, c])
            kept += 1
    return kept


@kernel
def _span(points: Array, size: int, axis: int, count: int) -> tuple[int, int]:
    low, high = np.inf, -np.inf
    for k in range(size):
        low, high = min(low, points[k, axis]), max(high, points[k, axis])
    return min(max(math.floor(low), 0), count - 1), min(max(math.ceil(high), 1), count)


@kernel
def _band(source: Array, size: int, axis: int, index: int, count: int, spare: Array, target: Array) -> int:
    """Clip to one row or column. The outermost ones are open-ended, so that rounding loses no area."""
    size = _clip(source, size, axis, index if index > 0 else -1.0, 1.0, spare)
    return _clip(spare, size, axis, index + 1.0 if index + 1 < count else count + 1.0, -1.0, target)


@kernel
def _add_piece(piece: Array, size: int, sums: Array) -> None:
    """Add to a cell's area and moments (0 to 2), and remember its largest piece (3 to 5)."""
    area = u = v = 0.0
    for k in range(1, size - 1):
        au, av = piece[k, 0] - piece[0, 0], piece[k, 1] - piece[0, 1]
        bu, bv = piece[k + 1, 0] - piece[0, 0], piece[k + 1, 1] - piece[0, 1]
        part = abs(au * bv - av * bu) / 2
        area += part
        u += part * (piece[0, 0] + (au + bu) / 3)
        v += part * (piece[0, 1] + (av + bv) / 3)
    sums[0] += area
    sums[1] += u
    sums[2] += v
    if area > sums[3]:
        sums[3], sums[4], sums[5] = area, u / area, v / area


@kernel
def _covered(triangles: Array, u: float, v: float) -> bool:
    for t in range(len(triangles)):
        low, high = np.inf, -np.inf
        for k in range(3):
            a, b = triangles[t, k], triangles[t, (k + 1) % 3]
            side = (a[0] - u) * (b[1] - v) - (a[1] - v) * (b[0] - u)
            low, high = min(low, side), max(high, side)
        if (low >= -1e-12 or high <= 1e-12) and high - low > 1e-12:
            return True
    return False


@kernel
def _blocks(columns: int, rows: int) -> tuple[int, int]:
    """How many blocks to cut a grid into, across and up. A patch costs a fixed part, and a part by its size."""
    best, least = (1, 1), np.inf
    for width in (4, 5, 3, 8, 2):
        across, up = -(-columns // width), -(-rows // (PATCH_CELLS // width))
        cost = across * up * (16 + columns / across + rows / up)
        if cost < least:
            best, least = (across, up), cost
    return best


@kernel
def _cut(triangles: Array, start: Array, shape: Array) -> tuple[Array, Array, Array]:
    """Rows of (area, u, v, u and v of the square) in cell units, cells per face, and patch offsets."""
    most = 0
    for f in range(len(shape)):
        most += shape[f, 0] * shape[f, 1]
    table, counts, patch_start = (
        np.empty((most, 5)),
        np.zeros(len(shape), np.int64),
        np.zeros(most + 1, np.int64),
    )
    strip, piece, spare = np.empty((12, 2)), np.empty((12, 2)), np.empty((12, 2))
    cell, patch, follows = 0, 0, False
    for f in range(len(shape)):
        columns, rows = shape[f, 0], shape[f, 1]
        own = triangles[start[f] : start[f + 1]]
        sums = np.zeros((rows, columns, 6))
        for t in range(len(own)):
            first_row, end_row = _span(own[t], 3, 1, rows)
            for row in range(first_row, end_row):
                size = _band(own[t], 3, 1, row, rows, spare, strip)
                if size >= 3:
                    first_column, end_column = _span(strip, size, 0, columns)
                    for column in range(first_column, end_column):
                        _add_piece(
                            piece, _band(strip, size, 0, column, columns, spare, piece), sums[row, column]
                        )

        across, up = _blocks(columns, rows)
        for block in range(across * up):
            i, j, before = block % across, block // across, cell
            for row in range(j * rows // up, (j + 1) * rows // up):
                for column in range(i * columns // across, (i + 1) * columns // across):
                    s = sums[row, column]
                    if s[0] < 1e-10 and (rows * columns > 1 or s[0] == 0):
                        continue
                    u, v = s[1] / s[0], s[2] / s[0]
                    if s[3] < s[0] < 1 - 1e-9 and not _covered(own, u, v):
                        u, v = s[4], s[5]
                    values = (s[0], u, v, column + 0.5, row + 0.5)
                    for k in range(5):
                        table[cell, k] = values[k]
                    cell += 1
                    counts[f] += 1
            # Where the face leaves blocks part empty, one joins the block to its left if both fit.
            joins = i > 0 and follows and cell - patch_start[patch - 1] <= PATCH_CELLS
            follows = cell > before and not joins
            if cell > before:
                patch += not joins
                patch_start[patch] = cell
    return table[:cell], counts, patch_start[: patch + 1].copy()
