"""Ground heights estimated from the feet of buildings, for where there is no terrain model."""

from collections.abc import Sequence

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.surfaces import Kind, Surfaces

# A surface whose normal rises less than this (a tilt over 84°) is taken for a wall.
_WALL_NORMAL_Z = 0.1


class Footing:
    """The terrain's height where it has one, and elsewhere that of the nearest of the `feet` (n, 3)."""

    def __init__(self, feet: Array, terrain: Terrain | None = None) -> None:
        self.feet = feet[np.isfinite(feet).all(axis=1)]
        self._terrain = terrain

    def heights(self, xy: Array) -> Array:
        """The ground under each point; NaN if there are neither terrain nor feet."""
        found = np.full(len(xy), np.nan) if self._terrain is None else self._terrain.heights(xy)
        unknown = np.isnan(found)
        if len(self.feet) and unknown.any():
            from scipy.spatial import KDTree

            _, nearest = KDTree(self.feet[:, :2]).query(xy[unknown, :2])
            found[unknown] = self.feet[nearest, 2]
        return found


def feet_of(models: Sequence[Surfaces]) -> Array:
    """The low corner (n, 3) of each building's lowest wall. The surfaces need not be repaired or classified yet."""
    feet = [np.empty((0, 3))]
    for surfaces in models:
        rows = np.flatnonzero((surfaces.kind != Kind.OUTLINE) & (np.diff(surfaces.polygons.vertex_start) > 2))
        if len(rows):
            polygons = surfaces.polygons.take(rows)
            is_wall = np.abs(fit_planes(polygons).normal[:, 2]) < _WALL_NORMAL_Z
            low = polygons.bounds().low[is_wall]
            building = surfaces.building[rows[is_wall]]
            rising = np.argsort(low[:, 2])
            _, lowest = np.unique(building[rising], return_index=True)
            feet.append(low[rising[lowest]])
    return np.concatenate(feet)
