"""Faces that lie in one plane and overlap, so that the same square metre would count twice."""

import numpy as np
import shapely

from roofsun.arrays import Array, group, take_runs
from roofsun.geometry.cells import Cells
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons

_PARALLEL_COSINE = np.cos(np.radians(3))
# A face up to this far under another is the same surface. Within `_LEVEL_M`, the larger one counts.
_CLOSE_M = 0.1
_LEVEL_M = 0.005


class Overlaps:
    """Among `faces`, which lie over which."""

    def __init__(self, faces: Polygons) -> None:
        self._planes = planes = fit_planes(faces)
        low, high = faces.bounds()
        boxes = shapely.box(*(low[:, :2] - _LEVEL_M).T, *(high[:, :2] + _LEVEL_M).T)
        face, other = shapely.STRtree(boxes).query(boxes)
        near = (face != other) & (
            np.einsum("ij,ij->i", planes.normal[face], planes.normal[other]) > _PARALLEL_COSINE
        )
        face, other = face[near], other[near]
        seen = planes.take(other).flatten(faces.take(face))
        least, most = seen.bounds()
        near = np.flatnonzero((least[:, 2] < _LEVEL_M) & (most[:, 2] > -_CLOSE_M))
        face, other = face[near], other[near]
        occluders = planes.take(other).flatten(faces.take(other)).to_shapely()
        shared = shapely.intersection(
            shapely.make_valid(seen.take(near).to_shapely()), shapely.make_valid(occluders)
        )
        real = shapely.area(shared) > 1e-3 * np.minimum(planes.area_m2[face], 1)
        order, self._start = group(face[real], len(faces))
        self._other, self._shared = other[real][order], shared[real][order]
        # Size, then position: the choice must not depend on the order of the input.
        self._rank = np.argsort(np.lexsort([*planes.centre.round(2).T, planes.area_m2.round(2)]))

    def hidden(self, cells: Cells, faces: Array) -> Array:
        """Which cells lie under another face. `faces` gives each of the cells' faces its number here."""
        hidden = np.zeros(len(cells), bool)
        pairs, start = take_runs(self._start, faces)
        for pair, own in zip(pairs, np.repeat(np.arange(len(faces)), np.diff(start)), strict=True):
            rows = slice(*np.searchsorted(cells.face, [own, own + 1]))
            other = self._other[pair]
            u, v, w = self._planes.axes[other] @ (cells.xyz[rows] - self._planes.centre[other]).T
            ceiling = _LEVEL_M if self._rank[other] > self._rank[faces[own]] else -_LEVEL_M
            hidden[rows] |= (w > -_CLOSE_M) & (w < ceiling) & shapely.intersects_xy(self._shared[pair], u, v)
        return hidden
