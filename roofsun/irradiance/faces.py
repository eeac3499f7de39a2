"""The light on some faces of a tile, and on their exposed cells."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.cells import Cells
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind
from roofsun.irradiance.burial import exposed_cells
from roofsun.irradiance.exposure import Exposure
from roofsun.irradiance.ground_reflection import ground_in_front
from roofsun.irradiance.integrate import Sums, sum_cells
from roofsun.irradiance.irradiation import Irradiation, sum_by, without_rounding_errors
from roofsun.irradiance.sky_matrix import SiteSky, Sky
from roofsun.irradiance.tile_scene import TileScene
from roofsun.options import Settings
from roofsun.site.model import Faces

# A face that binning may have moved by more than this share is traced again with every sun position.
# The real error stays under about half of the estimate.
_MOST_BINNING_ERROR = 0.005
_LEAST_RETRACED_M2 = 8.0


class Traced(NamedTuple):
    """One pass of tracing."""

    faces: Array  # the numbers of the faces that it was for
    sky: Sky
    exposure: Exposure


@dataclass(frozen=True)
class FaceIrradiation:
    """The outcome for a chunk of faces."""

    cells: Cells  # those that are exposed
    cell_number: Array  # (cells,): among all the cells of its face
    by_cell: Irradiation
    area_m2: Array  # (faces,): exposed
    months: Array  # (faces, 12); NaN for a face with no exposed cell
    binned: Traced  # every face, with the sun's positions in bins
    retraced: Traced | None  # those for which that was too coarse

    def final_pass(self, face: int) -> Traced:
        """The pass that the face's figures are from."""
        return self.retraced if self.retraced and face in self.retraced.faces else self.binned

    def weighted_exposures(self) -> list[tuple[Exposure, Array]]:
        """Each pass's exposure, with the m² that its faces count for: none for those that were traced again."""
        if self.retraced is None:
            return [(self.binned.exposure, self.area_m2)]
        left_m2 = self.area_m2.copy()
        left_m2[self.retraced.faces] = 0
        return [(self.binned.exposure, left_m2), (self.retraced.exposure, self.area_m2[self.retraced.faces])]


def irradiate_faces(
    faces: Faces, polygons: Polygons, scene: TileScene, site_sky: SiteSky, settings: Settings
) -> FaceIrradiation:
    """Cut the faces into cells, and trace and sum those. The faces must lie in one zone of the sky."""
    cells, cell_number = exposed_cells(faces, polygons, scene, settings.cell_size)
    area_m2 = sum_by(cells.area_m2, cells.face, len(faces))
    sky = site_sky.at(faces.anchor[0])
    sums = irradiate_cells(faces, cells, scene, sky, settings)
    months = sums.exposure.months()

    is_too_coarse = sums.binning_error() > _MOST_BINNING_ERROR * months.sum(axis=1)
    again = np.flatnonzero(is_too_coarse & (area_m2 > _LEAST_RETRACED_M2))
    retraced = None
    if len(again):
        fine_sky = site_sky.at(faces.anchor[0], fine=True)
        fine = irradiate_cells(faces.take(again), cells.of_faces(again), scene, fine_sky, settings)
        sums.by_cell.put(np.isin(cells.face, again), fine.by_cell)
        months[again] = fine.exposure.months()
        retraced = Traced(again, fine_sky, fine.exposure)

    return FaceIrradiation(
        cells=cells,
        cell_number=cell_number,
        by_cell=sums.by_cell,
        area_m2=area_m2,
        months=np.where(area_m2[:, None] > 0, without_rounding_errors(months), np.nan),
        binned=Traced(np.arange(len(faces)), sky, sums.exposure),
        retraced=retraced,
    )


def irradiate_cells(faces: Faces, cells: Cells, scene: TileScene, sky: Sky, settings: Settings) -> Sums:
    """One pass over some cells of these faces."""
    is_shaded = not settings.no_shading
    ground_m = faces.centre[:, 2] - faces.height_m
    ground = ground_in_front(cells, ground_m, faces.kind == Kind.WALL, scene, sky, is_shaded)
    by_month = settings.cell_months and not settings.at
    return sum_cells(sky, cells, scene if is_shaded else None, ground, by_month)
