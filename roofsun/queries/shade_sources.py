"""What takes a face's light: each blocked ray is followed to the first thing that it meets."""

from dataclasses import replace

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
from roofsun.shading.visibility import Patches, in_runs, unpack
from roofsun.site.model import Site

# A caster is the number of one of the site's buildings, or else minus one of these places.
_KINDS = ["", "surroundings", "trees", "terrain", "own chimney", "own roof", "own wall", "shaded ground"]
_OTHER, _TREES, _TERRAIN, _CHIMNEY, _ROOF, _WALL, _GROUND = range(-1, -len(_KINDS), -1)
# A part of a building whose top stands alone, and is no wider than this, counts as a chimney.
_CHIMNEY_M = 2.5
_SLACK_M = 0.05


def shade_casters(run: FaceAnalysis) -> pd.DataFrame:
    """Ranked by the kWh that each takes from all the run's faces together."""
    if run.settings.at:
        raise UsageError("Shade casters are for a period. Give start and end in place of at.")
    losses, open_kwh = [pd.Series(dtype=float)], 0.0
    for faces, stage, lit in run.lit():
        for face in np.flatnonzero(lit.area_m2 > 0):
            fine = any(face in again for again, _ in lit.exposures[1:])
            own, exposure = lit.exposures[fine]
            ground = _row(exposure.ground, own.tolist().index(face))
            sky, cells = run.site_sky.at(faces.anchor[face], fine), lit.cells.of_faces(np.array([face]))
            unshaded = Exposure.open(sky.table, cells.planes.normal, ground)
            total = sum(unshaded.in_the_open(k).sum() for k in range(len(sky.table.terms)))
            lost = pd.Series({_GROUND: total - unshaded.months().sum()})
            if not run.settings.no_shading:
                names = _Names(run.site, int(faces.building[face]), stage)
                lost = pd.concat([lost, _lost(cells, stage, sky, unshaded, names)])
            losses.append(lost * lit.area_m2[face])
            open_kwh += total * lit.area_m2[face]
    kwh = pd.concat(losses).groupby(level=0).sum()
    return _table(run.site, kwh[kwh.abs() > 1e-9 * open_kwh].sort_values(ascending=False), open_kwh)


def _row(ground: Ground, face: int) -> Ground:
    return Ground(ground.albedo[[face]], ground.lit[[face % len(ground.lit)]], ground.sky_view[[face]])


class _Names:
    """Tells whose a blocked ray is, as seen from one building."""

    def __init__(self, site: Site, building: int, stage: TileScene) -> None:
        self._building, self._stage, self._chimneys = building, stage, _chimneys(site, building)

    def of(self, origins: Array, directions: Array) -> Array:
        solids = self._stage.context.solids
        triangle, distance = self._stage.surroundings.scene.nearest(origins, directions)
        caster = np.where(triangle < 0, _OTHER, np.maximum(solids.owner[triangle], _OTHER))
        own = np.flatnonzero(caster == self._building)
        a, b, c = solids.vertices[solids.corners[triangle[own]]].transpose(1, 0, 2)
        normal, met = np.cross(b - a, c - a), origins[own] + directions[own] * distance[own, None]
        caster[own] = np.where(np.abs(normal[:, 2]) < 0.1 * np.linalg.norm(normal, axis=1), _WALL, _ROOF)
        for low, high in self._chimneys:
            caster[own[((met >= low) & (met <= high)).all(axis=1)]] = _CHIMNEY
        return caster


def _chimneys(site: Site, building: int) -> list[tuple[Array, Array]]:
    """The box of each, from its top down."""
    order, start = site.surfaces_by_building
    rows = order[start[building] : start[building + 1]]
    kind = site.surfaces.kind[rows]
    found = []
    for these in rows[kind == Kind.ROOF], rows[kind == Kind.OTHER]:
        if not len(these):
            continue
        polygons = site.surfaces.polygons.take(these)
        point = point_labels(polygons.xyz)
        part = components(point.max() + 1, point, point[polygons.next_vertex()])[point]
        for xyz in (polygons.xyz[part == label] for label in np.unique(part)):
            if np.ptp(xyz[:, :2], axis=0).max() <= _CHIMNEY_M:
                found.append(
                    (np.append(xyz[:, :2].min(axis=0), -np.inf) - _SLACK_M, xyz.max(axis=0) + _SLACK_M)
                )
    return found


def _lost(cells: Cells, stage: TileScene, sky: Sky, unshaded: Exposure, names: _Names) -> pd.Series:
    """kWh/m² by caster. Each is worked out as if it stood alone with the rays that are its own."""
    table, normal, count = sky.table, cells.planes.normal, len(sky.table.directions)
    facing, share = normal @ table.directions.T > 0, cells.area_m2 / cells.area_m2.sum()
    hidden: dict[int, Array] = {}
    for patches in in_runs(cells, 4 * count):
        caster, cell, direction = _blocked_rays(cells, patches, facing, stage, sky, names)
        present, label = np.unique(caster, return_inverse=True)
        sums = np.bincount(label * count + direction, share[patches.cells][cell], len(present) * count)
        for name, row in zip(present.tolist(), sums.reshape(-1, count), strict=True):
            hidden[name] = hidden.get(name, 0) + row
    if not hidden:
        return pd.Series(dtype=float)
    casters = np.array(list(hidden))
    layers = np.array([casters != _TREES, casters == _TREES])[..., None] * np.array(list(hidden.values()))
    views = np.column_stack([radiance @ normal[0] * facing[0, table.bins :] for radiance in table.radiance])
    ground = unshaded.ground
    alone = Exposure(
        table,
        normal.repeat(len(casters), axis=0),
        layers[..., : table.bins],
        layers[..., table.bins :] @ views / np.maximum(views.sum(axis=0), 1e-30),
        replace(
            ground, albedo=ground.albedo.repeat(len(casters)), sky_view=ground.sky_view.repeat(len(casters))
        ),
    )
    return pd.Series(unshaded.months().sum() - alone.months().sum(axis=1), casters)


def _blocked_rays(
    cells: Cells, patches: Patches, facing: Array, stage: TileScene, sky: Sky, names: _Names
) -> tuple[Array, Array, Array]:
    """Each one's caster, cell and direction. Terrain comes first: taking a house away frees nothing behind it."""
    origins, around = cells.origin[patches.cells], stage.surroundings
    solid, *leaves = (
        unpack(masks, patches.start) for masks in around.blocked(cells, patches, facing, sky.direction_set)
    )
    hills = unpack(around.behind_terrain(origins, patches.start, sky.direction_set), patches.start)
    cell, direction = np.nonzero(solid | leaves[0] if leaves else solid)
    caster = np.where(solid[cell, direction], _TERRAIN, _TREES)
    built = (solid & ~hills)[cell, direction]
    if built.any():
        caster[built] = names.of(origins[cell[built]], sky.direction_set.directions[direction[built]])
    return caster, cell, direction


def _table(site: Site, kwh: pd.Series, open_kwh: float) -> pd.DataFrame:
    buildings = site.buildings
    rows = [
        (_KINDS[-k], None, None)
        if k < 0
        else (
            "building" if buildings.roles[k] == Role.BUILDING else "context",
            buildings.ids[k],
            buildings.attributes[k].get(ADDRESS),
        )
        for k in kwh.index.astype(int)
    ]
    table = pd.DataFrame(rows, columns=["caster", "bldg_id", ADDRESS], dtype="string")
    return table.assign(kwh=kwh.to_numpy(), shade_loss=kwh.to_numpy() / max(open_kwh, 1e-30))
