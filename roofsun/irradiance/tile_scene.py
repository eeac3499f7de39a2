"""Tiles: squares of whole buildings that are computed together, each with whatever can shade it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from roofsun.arrays import Array, row_labels
from roofsun.geometry.elevation.terrain import Terrain, Window
from roofsun.geometry.occluders import SCANNED
from roofsun.geometry.overlap import Overlaps
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind
from roofsun.geometry.triangles import Mesh
from roofsun.readers.buildings.model import Role
from roofsun.shading.horizon import EARTH_RADIUS_M, Horizon
from roofsun.shading.mesh_tracer import MeshTracer
from roofsun.shading.visibility import Surroundings
from roofsun.site.model import Faces, Site

TileKey = tuple[int, int]
# An object that stays under this elevation from everywhere in a tile is left out of its scene.
LOWEST_TANGENT = math.tan(math.radians(0.5))
# How far from a face the ground is looked at.
GROUND_REACH_M = 200.0
_LARGEST_M, _LARGEST_WITH_RASTERS_M, _SMALLEST_M = 2000.0, 250.0, 125.0
_CELLS_PER_TILE = 400_000
# A coarser terrain says less about where a wall meets the ground than the wall's own foot does.
_FINE_TERRAIN_M = 10.0


def tile_of(anchor: Array, size_m: float) -> Array:
    """Column and row of the tile that holds each point. Tile (0, 0) is centred on the site."""
    return np.rint(anchor[:, :2] / size_m).astype(np.int64)


def fitting_size_m(site: Site, faces: Faces, cell_size_m: float) -> float:
    """The largest tile whose cells take little memory."""
    size_m = _LARGEST_WITH_RASTERS_M if site.occluders else _LARGEST_M
    while size_m > _SMALLEST_M:
        tile = row_labels(tile_of(faces.anchor, size_m))[0]
        if np.bincount(tile, faces.area_m2).max(initial=0) <= _CELLS_PER_TILE * cell_size_m**2:
            break
        size_m /= 2
    return size_m


@dataclass(frozen=True)
class ContextGeometry:
    """All that can shade a tile, as plain data. The meshes' owners are numbers of the site's buildings."""

    origin: Array
    solids: Mesh
    foliage: Mesh
    horizons: list[Horizon]
    distant: tuple[Array, Array] | None
    rivals: Array  # the site's surfaces that could overlap the tile's faces
    rival_polygons: Polygons
    ground: Window | None  # for walls, if the terrain can tell what is underground
    albedo: Window | None


class TileScene:
    """A tile made ready for tracing."""

    def __init__(self, context: ContextGeometry) -> None:
        self.context = context
        solids, foliage = context.solids, context.foliage
        self.surroundings = Surroundings(
            MeshTracer(
                solids.vertices, solids.corners, context.origin, bool((solids.owner == SCANNED).any())
            ),
            context.horizons,
            context.distant,
            MeshTracer(foliage.vertices, foliage.corners, context.origin) if len(foliage.corners) else None,
        )
        self.overlaps = Overlaps(context.rival_polygons)

    @cached_property
    def _index(self) -> tuple[Array, shapely.STRtree]:
        """The triangles among the tile's own faces, and their boxes."""
        solids, own = self.context.solids, self.context.rival_polygons.xyz[:, :2]
        plan = solids.vertices[solids.corners, :2]
        low, high = plan.min(axis=1), plan.max(axis=1)
        near = ((low <= own.max(axis=0) + 1) & (high >= own.min(axis=0) - 1)).all(axis=1)
        return solids.corners[near], shapely.STRtree(shapely.box(*low[near].T, *high[near].T))

    def triangles_near(self, low: Array, high: Array) -> Array:
        """(triangles, 3, 3): the solids that come within a metre, in plan, of a face with these bounds."""
        corners, tree = self._index
        return self.context.solids.vertices[corners[tree.query(shapely.box(*low[:2] - 1, *high[:2] + 1))]]


def can_shade(low: Array, high: Array, least: Array, most: Array) -> Array:
    """Whether boxes from `low` to `high` rise into the sky of anything in the box from `least` to `most`."""
    away_m = np.linalg.norm(np.maximum(np.maximum(least - high, low - most)[..., :2], 0), axis=-1)
    return high[..., 2] - least[..., 2] - away_m**2 / (2 * EARTH_RADIUS_M) >= away_m * LOWEST_TANGENT


def cut_context(
    site: Site,
    least: Array,
    most: Array,
    kinds: list[Kind],
    sectors: int,
    exact: bool,
    albedo: Terrain | None = None,
) -> ContextGeometry:
    """For faces of the given kinds within the box from `least` to `most`."""
    low, high = site.bounds
    surfaces, origin, box = site.surfaces, (least + most) / 2, np.concatenate([least[:2], most[:2]])
    rows = np.flatnonzero(can_shade(low, high, least, most))
    role = site.buildings.roles[surfaces.building[rows]]
    solids, foliage = (
        Mesh.of_polygons(surfaces.polygons.take(these), surfaces.building[these])
        for these in (rows[role != Role.VEGETATION], rows[role == Role.VEGETATION])
    )
    occluders = [(cover.is_foliage, mesh) for cover in site.occluders for mesh in cover.meshes(box)]
    solids = Mesh.concat([solids, *(mesh for is_foliage, mesh in occluders if not is_foliage)])
    foliage = Mesh.concat([foliage, *(mesh for is_foliage, mesh in occluders if is_foliage)])
    touching = ((low[rows, :2] <= most[:2]) & (high[rows, :2] >= least[:2])).all(axis=1)
    rivals = rows[touching & (role == Role.BUILDING) & np.isin(surfaces.kind[rows], kinds)]

    terrain, distant, ground = site.terrain, None, None
    if site.horizon is not None:
        distant = site.horizon[0] - site.frame.north_deg(origin[None])[0], site.horizon[1]
    around = box + np.array([-1, -1, 1, 1]) * GROUND_REACH_M
    if (
        terrain
        and Kind.WALL in kinds
        and (terrain.resolution_m <= _FINE_TERRAIN_M or site.buildings.has_implied_walls)
    ):
        ground = terrain.window(around, terrain.spacing_m)
    return ContextGeometry(
        origin,
        solids,
        foliage,
        [] if site.hills is None else [Horizon(site.hills, box, sectors, shared=not exact)],
        distant,
        rivals,
        surfaces.polygons.take(rivals),
        ground,
        None if albedo is None else albedo.window(around, albedo.spacing_m),
    )
