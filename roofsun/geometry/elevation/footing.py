"""The ground as the buildings' own feet tell it, where there is no terrain to ask."""

from collections.abc import Sequence

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.surfaces import Kind, Surfaces


class Footing:
    """`feet` has a point at the foot of each building. It answers for a terrain, and where that has no value."""

    def __init__(self, feet: Array, terrain: Terrain | None = None) -> None:
        self.feet, self._terrain = feet[np.isfinite(feet).all(axis=1)], terrain

    def heights(self, xy: Array) -> Array:
        found = np.full(len(xy), np.nan) if self._terrain is None else self._terrain.heights(xy)
        if len(self.feet) and (unknown := np.isnan(found)).any():
            from scipy.spatial import KDTree

            found[unknown] = self.feet[KDTree(self.feet[:, :2]).query(xy[unknown, :2])[1], 2]
        return found


def feet_of(models: Sequence[Surfaces]) -> Array:
    """The lowest corner of each building's walls. The surfaces need not be repaired or classified yet."""
    feet = [np.empty((0, 3))]
    for surfaces in models:
        rows = np.flatnonzero((surfaces.kind != Kind.OUTLINE) & (np.diff(surfaces.polygons.vertex_start) > 2))
        if len(rows):
            polygons = surfaces.polygons.take(rows)
            upright = np.abs(fit_planes(polygons).normal[:, 2]) < 0.1
            low, building = polygons.bounds()[0][upright], surfaces.building[rows[upright]]
            order = np.argsort(low[:, 2])
            feet.append(low[order[np.unique(building[order], return_index=True)[1]]])
    return np.concatenate(feet)
