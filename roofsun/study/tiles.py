"""Tiles: squares of faces that are computed together, each with whatever can shade it."""

import math
from dataclasses import dataclass

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.overlap import Overlaps
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.triangles import triangulate
from roofsun.readers.model import Role
from roofsun.shading.horizon import EARTH_RADIUS_M, Horizon
from roofsun.shading.scene import Scene
from roofsun.shading.visibility import Surroundings
from roofsun.study.site import Site

# An object that stays under this elevation from everywhere in a tile is left out of its scene.
_LOWEST_TANGENT = math.tan(math.radians(0.25))


def tile_of(centre: Array, size_m: float) -> Array:
    """Column and row of the tile that holds each point. Tile (0, 0) is centred on the site."""
    return np.rint(centre[:, :2] / size_m).astype(np.int64)


@dataclass(frozen=True)
class Stage:
    """A tile made ready for tracing. `rivals` are the site's surfaces that `overlaps` numbers."""

    surroundings: Surroundings
    overlaps: Overlaps
    rivals: Array


def make_stage(site: Site, rows: Array, sectors: int, exact: bool) -> Stage:
    """`rows` are the surfaces that will be traced from."""
    low, high = site.bounds
    least, most = low[rows].min(axis=0), high[rows].max(axis=0)
    away_m = np.linalg.norm(np.maximum(np.maximum(least - high, low - most)[:, :2], 0), axis=1)
    rise_m = high[:, 2] - least[2] - away_m**2 / (2 * EARTH_RADIUS_M)
    polygons = site.surfaces.polygons.take(np.flatnonzero(rise_m >= away_m * _LOWEST_TANGENT))
    triangles = triangulate(fit_planes(polygons).flatten(polygons))
    scene = Scene(polygons.xyz, triangles.corners, (least + most) / 2)

    box = np.concatenate([least[:2], most[:2]])
    horizon = None if site.terrain is None else Horizon(site.terrain, box, sectors, shared=not exact)
    distant = None
    if site.horizon is not None:
        distant = site.horizon[0] - site.frame.north_deg(scene.origin[None])[0], site.horizon[1]

    kinds = np.unique(site.surfaces.kind[rows])
    analysed = site.buildings.roles[site.surfaces.building] == Role.BUILDING
    rivals = np.flatnonzero((away_m == 0) & np.isin(site.surfaces.kind, kinds) & analysed)
    return Stage(Surroundings(scene, horizon, distant), Overlaps(site.surfaces.polygons.take(rivals)), rivals)
