"""Some faces on a stage: their exposed cells, and the light on them."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from roofsun.arrays import Array, rank_within
from roofsun.geometry.cells import Cells, cut_cells
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind
from roofsun.irradiance.exposure import Exposure
from roofsun.irradiance.ground_reflection import foreground
from roofsun.irradiance.integrate import Sums, sum_cells, tidy
from roofsun.irradiance.sky_matrix import SiteSky, Sky
from roofsun.irradiance.tile_scene import TileScene
from roofsun.options.settings import Settings
from roofsun.shading.visibility import against_a_wall, buried
from roofsun.site.model import Faces
from roofsun.sky.terms import Part

# A face that binning may have moved by more than this share is traced again with every sun position.
# The real error stays under about half of the doubt.
_MOST_DOUBT = 0.005
_LEAST_RETRACED_M2 = 8.0


@dataclass(frozen=True)
class FaceIrradiation:
    cells: Cells
    number: Array  # of each cell within its face
    values: Array  # see `Sums.values`
    area_m2: Array  # exposed, by face
    months: Array  # by face
    # Which faces each exposure is for. A later one takes the place of an earlier.
    exposures: list[tuple[Array, Exposure]]

    def by_exposure(self) -> list[tuple[Exposure, Array]]:
        """Each exposure with the area that each of its faces counts for."""
        left_m2, found = self.area_m2.copy(), []
        for faces, exposure in reversed(self.exposures):
            found.append((exposure, left_m2[faces]))
            left_m2[faces] = 0
        return found[::-1]


def exposed_cells(faces: Faces, polygons: Polygons, stage: TileScene, size_m: float) -> tuple[Cells, Array]:
    """The cells that are not in or against a building or underground, and each one's number within its face."""
    cells, scene = cut_cells(polygons, size_m), stage.surroundings.scene
    hidden = stage.overlaps.hidden(cells, np.searchsorted(stage.context.rivals, faces.row))
    hidden |= faces.flagged[cells.face]
    if (on_wall := faces.kind[cells.face] == Kind.WALL).any():
        hidden[on_wall] |= against_a_wall(scene, cells.select(on_wall))
        if stage.context.ground is not None:
            hidden[on_wall] |= cells.xyz[on_wall, 2] < stage.context.ground.at(cells.origin[on_wall])
    hidden[~hidden] = buried(scene, cells.select(~hidden))
    return cells.select(~hidden), rank_within(cells.face)[~hidden]


def shine(faces: Faces, cells: Cells, stage: TileScene, sky: Sky, settings: Settings) -> Sums:
    shaded = not settings.no_shading
    blocked = partial(stage.surroundings.blocked, cells, direction_set=sky.direction_set) if shaded else None
    ground = foreground(
        cells, faces.centre[:, 2] - faces.height_m, faces.kind == Kind.WALL, stage, sky, shaded
    )
    return sum_cells(sky.table, cells, blocked, ground, settings.cell_months and not settings.at)


def light_faces(
    faces: Faces, polygons: Polygons, stage: TileScene, site_sky: SiteSky, settings: Settings
) -> FaceIrradiation:
    """The faces must share a sky."""
    cells, number = exposed_cells(faces, polygons, stage, settings.cell_size)
    sums = shine(faces, cells, stage, site_sky.at(faces.anchor[0]), settings)
    values, months, exposures = sums.values, sums.exposure.months(), [(np.arange(len(faces)), sums.exposure)]
    area_m2 = np.bincount(cells.face, cells.area_m2, len(faces)).astype(
        float
    )  # whole numbers if there is no cell
    again = np.flatnonzero((sums.doubt() > _MOST_DOUBT * months.sum(axis=1)) & (area_m2 > _LEAST_RETRACED_M2))
    if len(again):
        sums = shine(
            faces.take(again), cells.of_faces(again), stage, site_sky.at(faces.anchor[0], fine=True), settings
        )
        values[np.isin(cells.face, again)], months[again] = sums.values, sums.exposure.months()
        exposures.append((again, sums.exposure))
    return FaceIrradiation(
        cells, number, values, area_m2, np.where(area_m2[:, None] > 0, tidy(months), np.nan), exposures
    )


def total(values: Array) -> Array:
    """Beam, diffuse and reflected together."""
    return values[:, : len(Part)].sum(axis=1)
