"""Clipping triangulated faces to their grids, and grouping the cells into patches.

Everything here is in the plane of a face, in units of one cell: (u, v) is (0, 0) at the grid's lowest
corner, and the cell in a given row and column covers column ≤ u ≤ column + 1 and row ≤ v ≤ row + 1.
"""

import math
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.kernels import kernel

_U, _V = range(2)
# A triangle clipped four times has at most seven corners; rounding may add a few.
_MOST_CORNERS = 12
# A cell with less of the face than this is rounding noise, unless it is the face's only one.
_LEAST_AREA = 1e-10
# The widths in cells of the patches to try. Of two that cost the same, the earlier is taken.
_PATCH_WIDTHS = (4, 5, 3, 8, 2)
# Culling a patch has a fixed cost, which is about that of this many cells along its sides.
_PATCH_COST = 16
# The sums over the pieces of triangles in a cell: their area and its first moments, and the area and
# centroid of the largest piece.
_AREA, _MOMENT_U, _MOMENT_V, _LARGEST_AREA, _LARGEST_U, _LARGEST_V = range(6)


class ClippedCells(NamedTuple):
    """Cells sorted by face, and within a face by patch."""

    area: Array  # (cells,)
    point: Array  # (cells, 2): the centroid, or that of the largest piece if it would be off the face
    square: Array  # (cells, 2): the middle of the unclipped square
    per_face: Array  # (faces,): the number of cells
    patch_start: Array  # (patches + 1,)


@kernel
def clip_to_grids(triangles: Array, start: Array, shape: Array, patch_cells: int) -> ClippedCells:
    """Cut faces into cells, in patches of at most `patch_cells`.

    Face f has the corners `triangles[start[f]:start[f + 1]]`, each (3, 2), and a grid of `shape[f]` columns
    and rows.
    """
    most_cells = 0
    for face in range(len(shape)):
        most_cells += shape[face, 0] * shape[face, 1]
    area = np.empty(most_cells)
    point = np.empty((most_cells, 2))
    square = np.empty((most_cells, 2))
    per_face = np.zeros(len(shape), np.int64)
    patch_start = np.zeros(most_cells + 1, np.int64)
    strip = np.empty((_MOST_CORNERS, 2))
    piece = np.empty((_MOST_CORNERS, 2))
    spare = np.empty((_MOST_CORNERS, 2))
    cells = patches = 0
    last_block_began_patch = False
    for face in range(len(shape)):
        columns, rows = shape[face, 0], shape[face, 1]
        own = triangles[start[face] : start[face + 1]]
        sums = _sum_pieces(own, columns, rows, strip, piece, spare)
        across, up = _block_counts(columns, rows, patch_cells)
        for block in range(across * up):
            block_row, block_column = divmod(block, across)
            first_cell = cells
            for row in range(block_row * rows // up, (block_row + 1) * rows // up):
                for column in range(block_column * columns // across, (block_column + 1) * columns // across):
                    cell = sums[row, column]
                    if cell[_AREA] < _LEAST_AREA and (rows * columns > 1 or cell[_AREA] == 0):
                        continue
                    u, v = cell[_MOMENT_U] / cell[_AREA], cell[_MOMENT_V] / cell[_AREA]
                    may_be_concave = cell[_LARGEST_AREA] < cell[_AREA] < 1 - 1e-9
                    if may_be_concave and not _is_on_face(own, u, v):
                        u, v = cell[_LARGEST_U], cell[_LARGEST_V]
                    area[cells] = cell[_AREA]
                    point[cells, _U], point[cells, _V] = u, v
                    square[cells, _U], square[cells, _V] = column + 0.5, row + 0.5
                    cells += 1
            per_face[face] += cells - first_cell

            # Where the face leaves blocks part empty, one joins the block to its left if both fit.
            may_join = block_column > 0 and last_block_began_patch
            joins = may_join and cells - patch_start[patches - 1] <= patch_cells
            last_block_began_patch = cells > first_cell and not joins
            if last_block_began_patch:
                patches += 1
            patch_start[patches] = cells
    return ClippedCells(
        area[:cells], point[:cells], square[:cells], per_face, patch_start[: patches + 1].copy()
    )


@kernel
def _block_counts(columns: int, rows: int, patch_cells: int) -> tuple[int, int]:
    """How many blocks to cut a grid into, across and up, for the least cost of culling."""
    best = 1, 1
    least_cost = np.inf
    for width in _PATCH_WIDTHS:
        height = patch_cells // width
        across, up = (columns + width - 1) // width, (rows + height - 1) // height
        cost = across * up * (_PATCH_COST + columns / across + rows / up)
        if cost < least_cost:
            best = across, up
            least_cost = cost
    return best


@kernel
def _sum_pieces(triangles: Array, columns: int, rows: int, strip: Array, piece: Array, spare: Array) -> Array:
    """The sums (rows, columns, 6) for one face. Each triangle is cut into strips by row, and those by column.

    `strip`, `piece` and `spare` are scratch polygons.
    """
    sums = np.zeros((rows, columns, 6))
    for t in range(len(triangles)):
        first_row, end_row = _bands_reached(triangles[t], 3, _V, rows)
        for row in range(first_row, end_row):
            strip_corners = _clip_to_band(triangles[t], 3, _V, row, rows, spare, strip)
            if strip_corners < 3:
                continue
            first_column, end_column = _bands_reached(strip, strip_corners, _U, columns)
            for column in range(first_column, end_column):
                piece_corners = _clip_to_band(strip, strip_corners, _U, column, columns, spare, piece)
                _add_piece(piece, piece_corners, sums[row, column])
    return sums


@kernel
def _bands_reached(polygon: Array, corners: int, axis: int, bands: int) -> tuple[int, int]:
    """The first row or column that a polygon reaches, and the one past the last."""
    low, high = np.inf, -np.inf
    for k in range(corners):
        low = min(low, polygon[k, axis])
        high = max(high, polygon[k, axis])
    return min(max(math.floor(low), 0), bands - 1), min(max(math.ceil(high), 1), bands)


@kernel
def _clip_to_band(
    polygon: Array, corners: int, axis: int, band: int, bands: int, spare: Array, target: Array
) -> int:
    """Clip to one row or column. The outermost ones reach a cell further, so that no area is lost."""
    low = band if band > 0 else -1.0
    high = band + 1.0 if band + 1 < bands else bands + 1.0
    corners = _clip(polygon, corners, axis, low, 1.0, spare)
    return _clip(spare, corners, axis, high, -1.0, target)


@kernel
def _clip(polygon: Array, corners: int, axis: int, bound: float, sign: float, target: Array) -> int:
    """Put in `target` the part of a convex polygon where sign × (coordinate − bound) ≥ 0.

    This is one step of Sutherland–Hodgman clipping. Returns the number of corners.
    """
    kept = 0
    for k in range(corners):
        following = k + 1 if k + 1 < corners else 0
        here = sign * (polygon[k, axis] - bound)
        there = sign * (polygon[following, axis] - bound)
        if here >= 0:
            target[kept, _U], target[kept, _V] = polygon[k, _U], polygon[k, _V]
            kept += 1
        if here * there < 0:
            share = here / (here - there)
            for c in range(2):
                target[kept, c] = polygon[k, c] + share * (polygon[following, c] - polygon[k, c])
            kept += 1
    return kept


@kernel
def _add_piece(piece: Array, corners: int, sums: Array) -> None:
    """Add a convex polygon, as a fan of triangles, to the `sums` of its cell."""
    area = moment_u = moment_v = 0.0
    for k in range(1, corners - 1):
        au, av = piece[k, _U] - piece[0, _U], piece[k, _V] - piece[0, _V]
        bu, bv = piece[k + 1, _U] - piece[0, _U], piece[k + 1, _V] - piece[0, _V]
        triangle_area = abs(au * bv - av * bu) / 2
        area += triangle_area
        moment_u += triangle_area * (piece[0, _U] + (au + bu) / 3)
        moment_v += triangle_area * (piece[0, _V] + (av + bv) / 3)
    sums[_AREA] += area
    sums[_MOMENT_U] += moment_u
    sums[_MOMENT_V] += moment_v
    if area > sums[_LARGEST_AREA]:
        sums[_LARGEST_AREA] = area
        sums[_LARGEST_U], sums[_LARGEST_V] = moment_u / area, moment_v / area


@kernel
def _is_on_face(triangles: Array, u: float, v: float) -> bool:
    """Whether a point is in or on one of the triangles that have an area, whichever way they are wound."""
    for t in range(len(triangles)):
        low, high = np.inf, -np.inf
        for k in range(3):
            a, b = triangles[t, k], triangles[t, (k + 1) % 3]
            side = (a[_U] - u) * (b[_V] - v) - (a[_V] - v) * (b[_U] - u)
            low = min(low, side)
            high = max(high, side)
        if (low >= -1e-12 or high <= 1e-12) and high - low > 1e-12:
            return True
    return False
