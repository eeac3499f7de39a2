"""Coplanar overlaps: faces that lie in one plane and overlap, so that the same square metre would count twice."""

import numpy as np
import shapely

from roofsun.arrays import Array, group, owners, take_runs
from roofsun.geometry.cells import Cells
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons

_PARALLEL_COSINE = np.cos(np.radians(3))
# A face up to this far under another is the same surface. Within `_LEVEL_M`, the larger one counts.
_CLOSE_M = 0.1
_LEVEL_M = 0.005
# An overlap under this share of a face, or of a square metre, is only the rounding of a shared edge.
_LEAST_SHARE = 1e-3


class Overlaps:
    """The coplanar overlaps among `faces`. Where two overlap, the upper one counts."""

    def __init__(self, faces: Polygons) -> None:
        planes = fit_planes(faces)
        self._planes = planes

        # Ordered pairs in which `face` may lie under `other`: near in plan, parallel, and near in height.
        low, high = faces.bounds()
        boxes = shapely.box(*(low[:, :2] - _LEVEL_M).T, *(high[:, :2] + _LEVEL_M).T)
        face, other = shapely.STRtree(boxes).query(boxes)
        cosine = np.einsum("ij,ij->i", planes.normal[face], planes.normal[other])
        parallel = (face != other) & (cosine > _PARALLEL_COSINE)
        face, other = face[parallel], other[parallel]
        projected = planes.take(other).flatten(faces.take(face))
        lowest, highest = projected.bounds()
        close = np.flatnonzero((lowest[:, 2] < _LEVEL_M) & (highest[:, 2] > -_CLOSE_M))
        face, other = face[close], other[close]

        # What each pair shares, drawn in the plane of `other`.
        under = shapely.make_valid(projected.take(close).to_shapely())
        over = shapely.make_valid(planes.take(other).flatten(faces.take(other)).to_shapely())
        shared = shapely.intersection(under, over)
        real = shapely.area(shared) > _LEAST_SHARE * np.minimum(planes.area_m2[face], 1)
        order, self._pair_start = group(face[real], len(faces))
        self._other = other[real][order]
        self._shared = shared[real][order]
        # Size, then position: the choice must not depend on the order of the input.
        self._rank = np.argsort(np.lexsort([*planes.centre.round(2).T, planes.area_m2.round(2)]))

    def hidden(self, cells: Cells, faces: Array) -> Array:
        """Which cells lie under another face. `faces` gives each of the cells' faces its number here."""
        hidden = np.zeros(len(cells), bool)
        pairs, start = take_runs(self._pair_start, faces)
        for pair, face in zip(pairs, owners(start), strict=True):
            rows = slice(*np.searchsorted(cells.face, [face, face + 1]))
            other = self._other[pair]
            u, v, above_m = self._planes.axes[other] @ (cells.xyz[rows] - self._planes.centre[other]).T
            other_wins_ties = self._rank[other] > self._rank[faces[face]]
            ceiling_m = _LEVEL_M if other_wins_ties else -_LEVEL_M
            just_under = (above_m > -_CLOSE_M) & (above_m < ceiling_m)
            hidden[rows] |= just_under & shapely.intersects_xy(self._shared[pair], u, v)
        return hidden
