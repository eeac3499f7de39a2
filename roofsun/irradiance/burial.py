"""Cells that no light can reach because they lie in or against a building, or underground."""

from functools import cache

import numpy as np

from roofsun.arrays import Array, rank_within
from roofsun.geometry.cells import Cells, cut_cells
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind
from roofsun.irradiance.tile_scene import TileScene
from roofsun.shading.culling import DirectionSet, make_direction_set
from roofsun.shading.mesh_tracer import MeshTracer
from roofsun.shading.visibility import all_rays, full_masks, in_batches, unpack
from roofsun.site.model import Faces
from roofsun.sky.bins import sky_directions

# A covered cell is inside a building if no more than this share of its sky shows through cracks.
_CRACKS = 0.01
_PROBING_DIRECTIONS = 256
# Models leave gaps up to this wide between walls that really touch.
_PARTY_WALL_GAP_M = 0.3


def exposed_cells(faces: Faces, polygons: Polygons, scene: TileScene, size_m: float) -> tuple[Cells, Array]:
    """The faces' cells that are in the open air, and the number of each among all the cells of its face."""
    cells = cut_cells(polygons, size_m)
    buried = scene.overlaps.hidden(cells, np.searchsorted(scene.context.neighbour_rows, faces.row))
    buried |= faces.flagged[cells.face]
    on_wall = faces.kind[cells.face] == Kind.WALL
    if on_wall.any():
        buried[on_wall] |= _against_a_wall(scene.solids, cells.select(on_wall))
        if scene.context.ground is not None:
            buried[on_wall] |= cells.xyz[on_wall, 2] < scene.context.ground.at(cells.origin[on_wall])
    buried[~buried] = _inside_a_building(scene.solids, cells.select(~buried))
    return cells.select(~buried), rank_within(cells.face)[~buried]


def _against_a_wall(solids: MeshTracer, cells: Cells) -> Array:
    """Whether each cell has another surface right in front of it."""
    return solids.nearest(cells.origin, cells.planes.normal[cells.face]).distance_m < _PARTY_WALL_GAP_M


def _inside_a_building(solids: MeshTracer, cells: Cells) -> Array:
    """Whether each cell has something overhead, and no sky on any side.

    This needs neither closed solids nor a consistent winding, and a roof under a canopy is not inside.
    """
    inside = _covered(solids, cells)
    inside[inside] = _shut_in(solids, cells.select(inside))
    return inside


def _covered(solids: MeshTracer, cells: Cells) -> Array:
    covered = np.zeros(len(cells), bool)
    for patches in in_batches(cells, 1):
        no_normals = np.zeros((len(patches.face), 3))
        asked = full_masks(patches.start).copy()
        blocked = solids.blocked(cells.origin[patches.cells], patches.start, no_normals, _zenith(), asked)
        covered[patches.cells] = unpack(blocked, patches.start)[:, 0]
    return covered


def _shut_in(solids: MeshTracer, cells: Cells) -> Array:
    sky = _whole_sky()
    shut_in = np.zeros(len(cells), bool)
    for patches in in_batches(cells, _PROBING_DIRECTIONS):
        normals = cells.planes.normal[patches.face]
        asked = all_rays(patches.start, normals @ sky.directions.T > 0)
        blocked = solids.blocked(cells.origin[patches.cells], patches.start, normals, sky, asked)
        open_rays = unpack(asked ^ blocked, patches.start).sum(axis=1)
        shut_in[patches.cells] = open_rays <= _CRACKS * len(sky.directions)
    return shut_in


@cache
def _zenith() -> DirectionSet:
    return make_direction_set(np.array([[0.0, 0.0, 1.0]]))


@cache
def _whole_sky() -> DirectionSet:
    return make_direction_set(sky_directions(_PROBING_DIRECTIONS))
