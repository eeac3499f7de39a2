"""What takes a face's light: each blocked ray is followed to the first thing that it meets."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
import pandas as pd

from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.arrays import Array, components
from roofsun.errors import UsageError
from roofsun.geometry.cells import Cells
from roofsun.geometry.repair import point_labels
from roofsun.geometry.surfaces import Kind
from roofsun.irradiance.exposure import Exposure, Ground
from roofsun.irradiance.sky_matrix import Sky
from roofsun.irradiance.tile_scene import TileScene
from roofsun.readers.buildings.address import FIELD as ADDRESS
from roofsun.readers.buildings.model import Role
from roofsun.shading.visibility import Obstacle, Patches, in_batches, unpack
from roofsun.site.model import Site


class Caster(IntEnum):
    """A caster is the number of one of the site's buildings, or else one of these."""

    SURROUNDINGS = -1  # a scanned surface
    TREES = -2
    TERRAIN = -3
    OWN_CHIMNEY = -4
    OWN_ROOF = -5
    OWN_WALL = -6
    SHADED_GROUND = -7  # reflects less than open ground would


# A part of a building whose top stands alone, and is no wider than this, counts as a chimney.
_WIDEST_CHIMNEY_M = 2.5
_CHIMNEY_SLACK_M = 0.05
# A triangle whose normal rises by less than this is a wall.
_UPRIGHT = 0.1
# Each blocked ray takes several arrays, so a batch has this many times fewer than in an analysis.
_MEMORY_FACTOR = 4
_ROUNDING = 1e-9


class _BlockedRays(NamedTuple):
    caster: Array
    cell: Array
    direction: Array


def shade_casters(analysis: FaceAnalysis) -> pd.DataFrame:
    """The casters, ranked by the kWh that each takes from all the analysis's faces together."""
    if analysis.settings.at:
        raise UsageError("Shade casters are for a period. Give start and end in place of at.")
    losses_kwh = [pd.Series(dtype=float)]
    open_kwh = 0.0
    for faces, scene, light in analysis.irradiated():
        for face in np.flatnonzero(light.area_m2 > 0).tolist():
            traced = light.final_pass(face)
            cells = light.cells.of_faces(np.array([face]))
            ground = traced.exposure.ground.take(np.flatnonzero(traced.faces == face))
            unshaded = Exposure.open(traced.sky.matrix, cells.planes.normal, ground)
            open_kwh_m2 = sum(unshaded.open_term(k).sum() for k in range(len(traced.sky.matrix.terms)))
            lost_kwh_m2 = pd.Series({Caster.SHADED_GROUND.value: open_kwh_m2 - unshaded.months().sum()})
            if not analysis.settings.no_shading:
                owners = _Owners(analysis.site, int(faces.building[face]), scene)
                blocked = _blocked_share_by_caster(cells, scene, traced.sky, owners)
                lost_kwh_m2 = pd.concat([lost_kwh_m2, _loss_by_caster(blocked, unshaded)])
            losses_kwh.append(lost_kwh_m2 * light.area_m2[face])
            open_kwh += open_kwh_m2 * light.area_m2[face]
    kwh = pd.concat(losses_kwh).groupby(level=0).sum()
    return _table(analysis.site, kwh[kwh.abs() > _ROUNDING * open_kwh].sort_values(ascending=False), open_kwh)


class _Owners:
    """Tells whose solid a ray meets, as seen from one building."""

    def __init__(self, site: Site, building: int, scene: TileScene) -> None:
        self._building = building
        self._scene = scene
        self._chimneys = _chimney_boxes(site, building)

    def casters(self, origins: Array, directions: Array) -> Array:
        """For rays (n, 3) that are known to be blocked."""
        solids = self._scene.context.solids
        triangle, distance_m = self._scene.solids.nearest(origins, directions)
        caster = np.where(
            triangle < 0, Caster.SURROUNDINGS, np.maximum(solids.owner[triangle], Caster.SURROUNDINGS)
        )

        own = np.flatnonzero(caster == self._building)
        a, b, c = solids.vertices[solids.corners[triangle[own]]].transpose(1, 0, 2)
        normal = np.cross(b - a, c - a)
        is_wall = np.abs(normal[:, 2]) < _UPRIGHT * np.linalg.norm(normal, axis=1)
        caster[own] = np.where(is_wall, Caster.OWN_WALL, Caster.OWN_ROOF)
        hit = origins[own] + directions[own] * distance_m[own, None]
        for low, high in self._chimneys:
            caster[own[((hit >= low) & (hit <= high)).all(axis=1)]] = Caster.OWN_CHIMNEY
        return caster


def _chimney_boxes(site: Site, building: int) -> list[tuple[Array, Array]]:
    """The lowest and highest corner of each, reaching from its top all the way down."""
    order, start = site.surfaces_by_building
    rows = order[start[building] : start[building + 1]]
    boxes = []
    for kind in Kind.ROOF, Kind.OTHER:
        of_kind = rows[site.surfaces.kind[rows] == kind]
        if not len(of_kind):
            continue
        polygons = site.surfaces.polygons.take(of_kind)
        point = point_labels(polygons.xyz)
        piece = components(point.max() + 1, point, point[polygons.next_vertex()])[point]
        for label in np.unique(piece):
            xyz = polygons.xyz[piece == label]
            if np.ptp(xyz[:, :2], axis=0).max() <= _WIDEST_CHIMNEY_M:
                low = np.append(xyz[:, :2].min(axis=0), -np.inf)
                boxes.append((low - _CHIMNEY_SLACK_M, xyz.max(axis=0) + _CHIMNEY_SLACK_M))
    return boxes


def _blocked_share_by_caster(cells: Cells, scene: TileScene, sky: Sky, owners: _Owners) -> dict[int, Array]:
    """For each caster, (directions,): the share of one face's area from which it hides that direction."""
    count = len(sky.matrix.directions)
    facing = cells.planes.normal @ sky.matrix.directions.T > 0
    cell_share = cells.area_m2 / cells.area_m2.sum()
    blocked: dict[int, Array] = {}
    for patches in in_batches(cells, _MEMORY_FACTOR * count):
        rays = _blocked_rays(cells, patches, facing, scene, sky, owners)
        casters, label = np.unique(rays.caster, return_inverse=True)
        shares = np.zeros((len(casters), count))
        np.add.at(shares, (label, rays.direction), cell_share[patches.cells][rays.cell])
        for caster, share in zip(casters.tolist(), shares, strict=True):
            blocked[caster] = blocked.get(caster, 0) + share
    return blocked


def _blocked_rays(
    cells: Cells, patches: Patches, facing: Array, scene: TileScene, sky: Sky, owners: _Owners
) -> _BlockedRays:
    """Terrain comes before buildings: taking a house away frees nothing that a hill hides too."""
    origins = cells.origin[patches.cells]
    by_obstacle = [
        unpack(masks, patches.start) for masks in scene.shadows(cells, patches, facing, sky.direction_set)
    ]
    by_solids = by_obstacle[Obstacle.SOLID]
    by_terrain = unpack(scene.behind_terrain(origins, patches.start, sky.direction_set), patches.start)
    cell, direction = np.nonzero(np.any(by_obstacle, axis=0))
    caster = np.where(by_solids[cell, direction], Caster.TERRAIN, Caster.TREES)
    is_built = (by_solids & ~by_terrain)[cell, direction]
    if is_built.any():
        caster[is_built] = owners.casters(
            origins[cell[is_built]], sky.direction_set.directions[direction[is_built]]
        )
    return _BlockedRays(caster, cell, direction)


def _loss_by_caster(blocked: dict[int, Array], unshaded: Exposure) -> pd.Series:
    """kWh/m². Each is worked out as if it stood alone, with the rays that are its own."""
    if not blocked:
        return pd.Series(dtype=float)
    matrix, normal, ground = unshaded.sky, unshaded.normal, unshaded.ground
    casters = np.array(list(blocked))
    obstacle = np.where(casters == Caster.TREES, Obstacle.FOLIAGE, Obstacle.SOLID)
    shares = np.zeros((len(Obstacle), len(casters), len(matrix.directions)))
    shares[obstacle, np.arange(len(casters))] = list(blocked.values())

    in_front = (normal @ matrix.directions.T > 0)[0, matrix.bins :]
    dome_weights = np.column_stack(
        [np.where(in_front, radiance @ normal[0], 0) for radiance in matrix.radiance]
    )
    each_alone = Exposure(
        matrix,
        normal.repeat(len(casters), axis=0),
        shaded_fraction=shares[..., : matrix.bins],
        obstructed_fraction=shares[..., matrix.bins :]
        @ dome_weights
        / np.maximum(dome_weights.sum(axis=0), 1e-30),
        ground=Ground(
            ground.albedo.repeat(len(casters)), ground.sunlit, ground.sky_view.repeat(len(casters))
        ),
    )
    return pd.Series(unshaded.months().sum() - each_alone.months().sum(axis=1), casters)


def _table(site: Site, kwh: pd.Series, open_kwh: float) -> pd.DataFrame:
    rows = [_describe(site, caster) for caster in kwh.index.astype(int)]
    table = pd.DataFrame(rows, columns=["caster", "bldg_id", ADDRESS], dtype="string")
    return table.assign(kwh=kwh.to_numpy(), shade_loss=kwh.to_numpy() / max(open_kwh, 1e-30))


def _describe(site: Site, caster: int) -> dict[str, object]:
    if caster < 0:
        return {"caster": Caster(caster).name.lower().replace("_", " ")}
    buildings = site.buildings
    return {
        "caster": "building" if buildings.roles[caster] == Role.BUILDING else "context",
        "bldg_id": buildings.ids[caster],
        ADDRESS: buildings.attributes[caster].get(ADDRESS),
    }
