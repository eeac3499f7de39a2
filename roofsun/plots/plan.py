"""Faces and cells drawn in plan, true north up, as an image of values.

Images are (rows, columns), with row 0 in the south.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import shapely
from PIL import Image, ImageDraw

from roofsun.arrays import Array
from roofsun.geometry.frame import Frame
from roofsun.tables.arrow import GEOMETRY, POSITION
from roofsun.tables.layer import Layer

# Along the longer side of a plan.
PIXELS = 1500
# The shorter side is at least this share of the longer, which leaves room for the legend beside it.
_LEAST_ASPECT = 0.45
_PADDING = 1.06
# Cells are drawn if a pixel is under this share of a cell, and edges if it is under this size.
_CELLS_BELOW = 0.8
_EDGES_BELOW_M = 0.3
# How far a view with nothing in it reaches from the middle of the site.
_EMPTY_REACH_M = 50.0
_NO_FACE = -1

# Takes (n, 3) points in the input's CRS to column, row and the same z.
_ToPixels = Callable[[Array], Array]


class View(NamedTuple):
    """The part of the local frame that a plan shows."""

    corner: Array  # (2,) metres east and north of its south-west corner
    pixel_m: float
    shape: Array  # (2,) rows and columns

    @classmethod
    def around(cls, xy: Array, reach_m: float = 0.0) -> "View":
        """The view that takes in (n, 2) points of the frame and this much around them."""
        if not len(xy):
            return cls.around(np.zeros((1, 2)), _EMPTY_REACH_M)
        low = xy.min(axis=0) - reach_m
        high = xy.max(axis=0) + reach_m
        size = np.maximum(high - low, (high - low).max() * _LEAST_ASPECT) * _PADDING
        pixel_m = size.max() / PIXELS
        return cls((low + high - size) / 2, pixel_m, np.ceil(size / pixel_m).astype(int)[::-1])

    def to_pixels(self, frame: Frame, xyz: Array) -> Array:
        """Take (n, 3) points in the input's CRS to column, row and the same z."""
        return np.column_stack([(frame.to_local(xyz)[:, :2] - self.corner) / self.pixel_m, xyz[:, 2]])


class Plan(NamedTuple):
    """An image of one field, ready to be coloured."""

    values: Array  # NaN where there is no face
    edges: Array | None  # True on the faces' outlines; None if the view is too far out for them
    pixel_m: float
    without_figures: Array | None = None  # True on a building that is flagged, and has no value


def draw_plan(faces: Layer, cells: Layer | None, field: str, view: View, frame: Frame, cell_m: float) -> Plan:
    """Draw the field of the highest face at each pixel, or that of its cells if the view is near enough."""
    to_pixels = partial(view.to_pixels, frame)
    is_exposed = faces.column("area_m2") > 0
    face_at = _draw_faces(faces, is_exposed, view.shape, to_pixels)
    # `_NO_FACE` picks the last item.
    values = np.append(faces.column(field), np.nan)[face_at]
    if cells is not None and view.pixel_m < _CELLS_BELOW * cell_m:
        _draw_cells(values, face_at, faces, cells, field, to_pixels)
    edges = _edges(face_at) if view.pixel_m < _EDGES_BELOW_M else None
    is_flagged = ~is_exposed & _has_flag(faces)
    if not is_flagged.any():
        return Plan(values, edges, view.pixel_m)
    flagged_at = _draw_faces(faces, is_flagged, view.shape, to_pixels)
    return Plan(values, edges, view.pixel_m, (flagged_at != _NO_FACE) & (face_at == _NO_FACE))


def _has_flag(faces: Layer) -> Array:
    if "flag" not in faces.schema.names:
        return np.zeros(faces.rows, bool)
    return np.concatenate([table["flag"].is_valid().to_numpy() for table in faces.tables()])


def xyz_of(table: pa.Table) -> Array:
    """The rows' middles, (n, 3)."""
    return np.column_stack([table[axis].to_numpy() for axis in POSITION])


def _draw_faces(faces: Layer, is_drawn: Array, shape: Array, to_pixels: _ToPixels) -> Array:
    """The row of the highest drawn face at each pixel, or `_NO_FACE`. Walls are lines.

    Each face is painted with its rank by height, from 1, so the tables' pictures combine by their maximum.
    """
    lowest_first = np.argsort(faces.column("z"), kind="stable")
    rank = np.argsort(lowest_first) + 1
    top_rank = np.zeros(shape, np.int32)
    rows, columns = shape
    first = 0
    for table in filter(len, faces.tables()):
        picture = Image.new("I", (columns, rows))
        pen = ImageDraw.Draw(picture)
        shapes = shapely.from_wkb(table[GEOMETRY].to_numpy())
        _, xyz, (ring_start, first_ring) = shapely.to_ragged_array(shapes, include_z=True)
        # x, y, x, y, … in one list, which is what Pillow draws fastest.
        flat_xy = to_pixels(xyz)[:, :2].ravel().tolist()
        own_rank = rank[first : first + len(table)]
        order = np.argsort(own_rank)
        for face in order[is_drawn[first + order]].tolist():
            outline, *holes = (
                flat_xy[2 * ring_start[ring] : 2 * ring_start[ring + 1]]
                for ring in range(first_ring[face], first_ring[face + 1])
            )
            if holes:
                _paint_with_holes(picture, outline, holes, int(own_rank[face]))
            else:
                pen.polygon(outline, int(own_rank[face]))
        top_rank = np.maximum(top_rank, np.asarray(picture))
        first += len(table)
    return np.asarray(np.append(_NO_FACE, lowest_first)[top_rank])


def _paint_with_holes(
    picture: Image.Image, outline: list[float], holes: list[list[float]], value: int
) -> None:
    """Paint through a stencil, so that a lower roof shows in the holes."""
    xs = outline[::2]
    ys = outline[1::2]
    left = math.floor(min(xs))
    bottom = math.floor(min(ys))
    stencil = Image.new("1", (int(max(xs) - left) + 2, int(max(ys) - bottom) + 2))
    pen = ImageDraw.Draw(stencil)
    for ring in (outline, *holes):
        shifted = np.reshape(ring, (-1, 2)) - [left, bottom]
        pen.polygon(shifted.ravel().tolist(), fill=ring is outline)
    picture.paste(value, (left, bottom), stencil)


def _draw_cells(
    values: Array, face_at: Array, faces: Layer, cells: Layer, field: str, to_pixels: _ToPixels
) -> None:
    """Give each pixel of a roof, in `values`, the value of that roof's nearest cell."""
    from scipy.spatial import KDTree

    face_ids = pa.concat_tables(faces.tables())["face_id"].combine_chunks()
    # A third coordinate keeps each face's cells this far from all others, so one tree serves all faces.
    apart = 4.0 * PIXELS
    cell_points = []
    cell_values = []
    for table in cells.tables():
        roofs = table.filter(pc.equal(table["kind"], "roof"))
        face = pc.index_in(roofs["face_id"], face_ids).fill_null(_NO_FACE).to_numpy()
        cell_points.append(np.column_stack([to_pixels(xyz_of(roofs))[:, :2], face * apart]))
        cell_values.append(roofs[field].to_numpy())
    row, column = np.nonzero(face_at != _NO_FACE)
    pixels = np.column_stack([column + 0.5, row + 0.5, face_at[row, column] * apart])
    tree = KDTree(np.concatenate(cell_points), balanced_tree=False)
    distance, nearest = tree.query(pixels, distance_upper_bound=apart / 2, workers=-1)
    found = np.isfinite(distance)
    values[row[found], column[found]] = np.concatenate(cell_values)[nearest[found]]


def _edges(face_at: Array) -> Array:
    """True where a pixel shows another face than its neighbour to the south or west."""
    edges = np.zeros(face_at.shape, bool)
    edges[1:] |= face_at[1:] != face_at[:-1]
    edges[:, 1:] |= face_at[:, 1:] != face_at[:, :-1]
    return edges
