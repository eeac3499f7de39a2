"""Faces and cells drawn in plan, true north up, as an image of values."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import shapely
from PIL import Image, ImageDraw

from roofsun.arrays import Array
from roofsun.geometry.frame import Frame
from roofsun.tables.arrow import GEOMETRY
from roofsun.tables.layer import Layer

PIXELS = 1500


class View(NamedTuple):
    corner: Array  # in the frame
    pixel_m: float
    shape: Any  # rows and columns

    @classmethod
    def around(cls, low: Array, high: Array) -> "View":
        size = np.maximum(high - low, (high - low).max() * 0.45) * 1.06
        pixel_m = size.max() / PIXELS
        return cls((low + high - size) / 2, pixel_m, np.ceil(size / pixel_m).astype(int)[::-1])

    def to_pixels(self, frame: Frame, xyz: Array) -> Array:
        return np.column_stack([(frame.to_local(xyz)[:, :2] - self.corner) / self.pixel_m, xyz[:, 2]])


def draw_plan(
    faces: Layer, cells: Layer | None, field: str, view: View, frame: Frame, cell_m: float
) -> tuple[Array, Array | None]:
    """The field at each pixel, and the faces' edges if the view is near enough for them."""
    height_m, values = (
        np.concatenate([_column(table, name) for table in faces.tables()]) for name in ("z", field)
    )
    to_pixels = partial(view.to_pixels, frame)
    shown = _draw_faces(faces, height_m, view.shape, to_pixels)
    image = np.append(values, np.nan)[shown]
    if cells is not None and view.pixel_m < 0.8 * cell_m:
        _draw_cells(image, shown, faces, cells, field, to_pixels)
    return image, _edges(shown) if view.pixel_m < 0.3 else None


def _column(table: pa.Table, name: str) -> Array:
    return table[name].to_numpy()


def xyz_of(table: pa.Table) -> Array:
    return np.column_stack([_column(table, axis) for axis in "xyz"])


def _draw_faces(faces: Layer, height_m: Array, shape: Array, to_pixels: Callable[[Array], Array]) -> Array:
    """The number of the highest face at each pixel, or −1. Walls are lines."""
    order = np.argsort(height_m, kind="stable")
    rank = np.argsort(order)
    top = np.zeros(shape, np.int32)
    first = 0
    for table in filter(len, faces.tables()):
        picture = Image.new("I", tuple(shape[::-1]))
        pen = ImageDraw.Draw(picture)
        shapes = shapely.from_wkb(_column(table, GEOMETRY))
        _, xyz, (ring_start, first_ring) = shapely.to_ragged_array(shapes, include_z=True)
        points = (to_pixels(xyz)[:, :2]).ravel().tolist()
        ranks, exposed = rank[first : first + len(table)], _column(table, "area_m2") > 0
        for k in np.argsort(ranks)[exposed[np.argsort(ranks)]].tolist():
            outline, *holes = (
                points[2 * ring_start[r] : 2 * ring_start[r + 1]]
                for r in range(first_ring[k], first_ring[k + 1])
            )
            if holes:  # through a stencil, so that a lower roof shows in the hole
                x, y = math.floor(min(outline[::2])), math.floor(min(outline[1::2]))
                stencil = Image.new("1", (int(max(outline[::2]) - x) + 2, int(max(outline[1::2]) - y) + 2))
                for ring in (outline, *holes):
                    ImageDraw.Draw(stencil).polygon(
                        (np.reshape(ring, (-1, 2)) - [x, y]).ravel().tolist(), ring is outline
                    )
                picture.paste(int(ranks[k]) + 1, (x, y), stencil)
            else:
                pen.polygon(outline, int(ranks[k]) + 1)
        top = np.maximum(top, np.asarray(picture))
        first += len(table)
    return np.append(-1, order)[top]


def _draw_cells(
    image: Array, shown: Array, faces: Layer, cells: Layer, field: str, to_pixels: Callable[[Array], Array]
) -> None:
    """Give each pixel of a roof the value of that roof's nearest cell."""
    from scipy.spatial import KDTree

    ids = pa.chunked_array(
        [chunk for table in faces.tables() for chunk in table["face_id"].chunks]
    ).combine_chunks()
    apart = 4.0 * PIXELS  # a third coordinate keeps each face's cells far from all others
    points, values = [], []
    for table in cells.tables():
        roofs = table.filter(pc.equal(table["kind"], "roof"))
        face = pc.index_in(roofs["face_id"], ids).to_numpy()
        points.append(np.column_stack([to_pixels(xyz_of(roofs))[:, :2], face * apart]))
        values.append(_column(roofs, field))
    row, column = np.nonzero(shown >= 0)
    pixels = np.column_stack([column + 0.5, row + 0.5, shown[row, column] * apart])
    distance, nearest = KDTree(np.concatenate(points), balanced_tree=False).query(
        pixels, distance_upper_bound=apart / 2, workers=-1
    )
    found = np.isfinite(distance)
    image[row[found], column[found]] = np.concatenate(values)[nearest[found]]


def _edges(shown: Array) -> Array:
    edges = np.zeros(shown.shape, bool)
    edges[1:] |= shown[1:] != shown[:-1]
    edges[:, 1:] |= shown[:, 1:] != shown[:, :-1]
    return edges
