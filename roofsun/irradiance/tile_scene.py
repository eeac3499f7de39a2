"""What can shade one tile: first as plain geometry, which can go to a worker, then as a ray-tracing scene."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from roofsun.arrays import Array
from roofsun.geometry.elevation.terrain import Terrain, Window
from roofsun.geometry.occluders import SCANNED
from roofsun.geometry.overlap import Overlaps
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind
from roofsun.geometry.triangles import Mesh
from roofsun.options import Settings
from roofsun.readers.buildings.model import Role
from roofsun.shading.horizon import EARTH_RADIUS_M, Horizon
from roofsun.shading.mesh_tracer import MeshTracer
from roofsun.shading.scene import DistantHorizon, Scene
from roofsun.site.model import Site

# An object that stays under this elevation from everywhere in a tile is left out of its scene.
_LOWEST_TANGENT = math.tan(math.radians(0.5))
# How far from a face the ground that reflects onto it is looked at.
GROUND_REACH_M = 200.0
# A coarser terrain says less about where a wall meets the ground than the wall's own foot does.
_FINE_TERRAIN_M = 10.0
_NEAR_M = 1


@dataclass(frozen=True)
class ContextGeometry:
    """All that can shade a tile. The owner of a mesh's triangle is the number of one of the site's buildings."""

    origin: Array  # (3,): the middle of the tile
    solids: Mesh
    foliage: Mesh
    horizon: Horizon | None
    distant_horizon: DistantHorizon | None
    # The site's surfaces in and around the tile, among which two may overlap in one plane.
    neighbour_rows: Array
    neighbours: Polygons
    ground: Window | None  # heights for walls, if the terrain can tell what is underground
    albedo: Window | None  # if it comes from a raster


class TileScene(Scene):
    """A tile's context, made ready for tracing."""

    def __init__(self, context: ContextGeometry) -> None:
        solids, foliage = context.solids, context.foliage
        has_surface_model = bool((solids.owner == SCANNED).any())
        super().__init__(
            MeshTracer(solids.vertices, solids.corners, context.origin, is_fine=has_surface_model),
            MeshTracer(foliage.vertices, foliage.corners, context.origin) if len(foliage.corners) else None,
            context.horizon,
            context.distant_horizon,
        )
        self.context = context
        self.overlaps = Overlaps(context.neighbours)

    def triangles_near(self, low: Array, high: Array) -> Array:
        """(triangles, 3, 3): the solids that come within a metre, in plan, of a face with these bounds."""
        corners, tree = self._triangle_index
        found = tree.query(shapely.box(*low[:2] - _NEAR_M, *high[:2] + _NEAR_M))
        return np.asarray(self.context.solids.vertices[corners[found]])

    @cached_property
    def _triangle_index(self) -> tuple[Array, shapely.STRtree]:
        """The corners of the triangles among the tile's own faces, and a tree of their boxes in plan."""
        solids = self.context.solids
        tile_xy = self.context.neighbours.xyz[:, :2]
        plan = solids.vertices[solids.corners, :2]
        low, high = plan.min(axis=1), plan.max(axis=1)
        near = ((low <= tile_xy.max(axis=0) + _NEAR_M) & (high >= tile_xy.min(axis=0) - _NEAR_M)).all(axis=1)
        return solids.corners[near], shapely.STRtree(shapely.box(*low[near].T, *high[near].T))


def gap_in_plan_m(low: Array, high: Array, other_low: Array, other_high: Array) -> Array:
    """The level distance between boxes, each given by its lowest and highest corner (…, 3); 0 if they meet."""
    gap = np.maximum(np.maximum(other_low - high, low - other_high)[..., :2], 0)
    return np.asarray(np.linalg.norm(gap, axis=-1))


def can_shade(low: Array, high: Array, target_low: Array, target_high: Array) -> Array:
    """Whether boxes rise into the sky of anything in a target box, given that the Earth drops d² / 2R."""
    away_m = gap_in_plan_m(low, high, target_low, target_high)
    rise_m = high[..., 2] - target_low[..., 2] - away_m**2 / (2 * EARTH_RADIUS_M)
    return np.asarray(rise_m >= away_m * _LOWEST_TANGENT)


def cut_context(
    site: Site,
    low: Array,
    high: Array,
    kinds: Collection[Kind],
    settings: Settings,
    albedo: Terrain | None = None,
) -> ContextGeometry:
    """The context of faces of the given kinds that lie in the box from `low` to `high`, each (3,)."""
    surfaces = site.surfaces
    surface_low, surface_high = site.bounds
    origin = (low + high) / 2
    box = np.concatenate([low[:2], high[:2]])

    rows = np.flatnonzero(can_shade(surface_low, surface_high, low, high))
    role = site.buildings.roles[surfaces.building[rows]]
    solids = [_mesh_of(site, rows[role != Role.VEGETATION])]
    foliage = [_mesh_of(site, rows[role == Role.VEGETATION])]
    for occluder in site.occluders:
        (foliage if occluder.is_foliage else solids).extend(occluder.meshes(box))

    touching = ((surface_low[rows, :2] <= high[:2]) & (surface_high[rows, :2] >= low[:2])).all(axis=1)
    neighbour_rows = rows[touching & (role == Role.BUILDING) & np.isin(surfaces.kind[rows], list(kinds))]

    horizon = None
    if site.hills is not None:
        horizon = Horizon(site.hills, box, settings.horizon_sectors, shared=not settings.exact)
    ground_box = box + np.array([-1, -1, 1, 1]) * GROUND_REACH_M
    return ContextGeometry(
        origin=origin,
        solids=Mesh.concat(solids),
        foliage=Mesh.concat(foliage),
        horizon=horizon,
        distant_horizon=_distant_horizon(site, origin),
        neighbour_rows=neighbour_rows,
        neighbours=surfaces.polygons.take(neighbour_rows),
        ground=_ground_for_walls(site, ground_box) if Kind.WALL in kinds else None,
        albedo=None if albedo is None else albedo.window(ground_box, albedo.spacing_m),
    )


def _mesh_of(site: Site, rows: Array) -> Mesh:
    return Mesh.of_polygons(site.surfaces.polygons.take(rows), site.surfaces.building[rows])


def _distant_horizon(site: Site, origin: Array) -> DistantHorizon | None:
    """The user's horizon, turned from true north to the frame's."""
    if site.horizon is None:
        return None
    azimuth_deg, elevation_deg = site.horizon
    return DistantHorizon(azimuth_deg - site.frame.north_deg(origin[None])[0], elevation_deg)


def _ground_for_walls(site: Site, box: Array) -> Window | None:
    terrain = site.terrain
    if terrain and (terrain.resolution_m <= _FINE_TERRAIN_M or site.buildings.has_implied_walls):
        return terrain.window(box, terrain.spacing_m)
    return None
