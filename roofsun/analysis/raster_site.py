"""Loading a surface model as a site, and dividing its pixels into tiles."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from roofsun.analysis.raster_tile import MARGIN, PATCH_SIDE
from roofsun.analysis.tiles import TileKey
from roofsun.arrays import Array
from roofsun.errors import DataError, UsageError
from roofsun.geometry.frame import Frame, describe, to_degrees
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Surfaces
from roofsun.in_memory import Source
from roofsun.lidar.surface_model import SurfaceModel, load_surface_model
from roofsun.options import Inputs, RasterOptions, Settings
from roofsun.readers.crs import span
from roofsun.site.buildings import Buildings
from roofsun.site.loader import Loader
from roofsun.site.merge import assemble
from roofsun.site.model import Site
from roofsun.site.terrain import check_datum

_USUAL_TILE_PIXELS = 256
_SMALLEST_TILE_PIXELS = 16


class RasterTiles:
    """The pixels to compute, in squares whose key is (row, column). The rest of the raster still shades."""

    def __init__(self, model: SurfaceModel, frame: Frame, settings: Settings) -> None:
        self.raster = model.place(model.dsm, frame)
        # The column and row of the first pixel, and of the one past the last.
        self.first, self.end = _window(model, frame, settings)
        self._side = _USUAL_TILE_PIXELS
        if settings.tile_size:
            patches = round(settings.tile_size / self.raster.pixel_m / PATCH_SIDE)
            self._side = max(_SMALLEST_TILE_PIXELS, patches * PATCH_SIDE)

        # For each tile that has heights: how many, and a point that is likely to be on the ground.
        self.pixel_counts: dict[TileKey, float] = {}
        low_points = []
        columns, rows = np.ceil((self.end - self.first) / self._side).astype(int)
        for row, column in np.ndindex(rows, columns):
            z, first = self.heights((row, column))
            z = z[MARGIN:-MARGIN, MARGIN:-MARGIN]
            if count := int((~np.isnan(z)).sum()):
                self.pixel_counts[row, column] = count
                lowest_decile = np.unravel_index(np.argsort(z, axis=None)[count // 10], z.shape)
                xy = self.raster.to_local(first[None] + MARGIN + lowest_decile[::-1])[0]
                low_points.append([*xy, z[lowest_decile]])
        if not low_points:
            raise DataError(
                f"{model.name}: it has no heights there, only no-data. Check the file and --bbox."
            )
        self.low_points = np.array(low_points)

    def heights(self, key: TileKey) -> tuple[Array, Array]:
        """A tile's heights with their margin, NaN beyond the raster, and the column and row of the first."""
        low = self.first + np.array(key[::-1]) * self._side
        high = np.minimum(low + self._side, self.end)
        z, first = self.raster.read(low - MARGIN, high + MARGIN)
        missing_before = (first - low + MARGIN)[::-1]
        missing_after = (high + MARGIN - first)[::-1] - z.shape
        return np.pad(
            z, np.column_stack([missing_before, missing_after]), constant_values=np.nan
        ), low - MARGIN


def _window(model: SurfaceModel, frame: Frame, settings: Settings) -> tuple[Array, Array]:
    grid = model.dsm
    first = np.zeros(2, int)
    end = np.array(grid.shape[::-1])
    if settings.bbox:
        to_pixels = np.linalg.inv(grid.affine[:, :2]).T
        corners = (np.reshape(settings.bbox, (2, 2)) - grid.affine[:, 2]) @ to_pixels
        first, end = np.clip(np.ceil([corners.min(axis=0), corners.max(axis=0)]), 0, end).astype(int)
    if (end <= first).any():
        raise UsageError(
            f"--bbox misses the surface, which runs {span(grid.border())} in {describe(frame.crs)}."
        )
    return first, end


@dataclass(frozen=True)
class RasterSite:
    site: Site  # its buildings, if any, are context
    model: SurfaceModel
    tiles: RasterTiles
    footprints: Site | None


def load_raster_site(
    dsm: str, dtm: Sequence[Source], inputs: Inputs, settings: Settings, raster_options: RasterOptions
) -> RasterSite:
    """A scan gets pixels of the settings' cell size."""
    loader = Loader(inputs)
    notes = loader.notes
    model = load_surface_model(dsm, inputs.crs, "--crs", settings.cell_size, None, notes, loader.scratch)
    if raster_options.save_models and not model.paths:
        raise UsageError(f"--save-models is for a laser scan, and {dsm} is a raster already.")
    loader.files += model.files
    loader.records.append(model.record)
    longitude, latitude = to_degrees(model.crs).transform(*model.dsm.border().mean(axis=0))
    frame = Frame(model.crs, model.z_unit_m, round(longitude, 4), round(latitude, 4))
    footprints = loader.footprints([raster_options.footprints], frame) if raster_options.footprints else None
    tiles = RasterTiles(model, frame, settings)

    hills = None
    if dtm:
        hills = loader.terrain(dtm, frame, tiles.low_points)
        gap_m = tiles.low_points[:, 2] - hills.heights(tiles.low_points)
        check_datum(hills, str(dtm[0]), gap_m, np.empty(0), inputs.dtm_offset is None, notes)
    ground = model.ground(frame, hills)

    context = loader.context(frame)
    surfaces, buildings = assemble(context, ground, notes) if context else _no_buildings()
    site = Site(frame, surfaces, buildings, inputs, notes, loader.scratch, ground, hills)
    site.occluders = model.occluders(frame, ground, None, not inputs.canopy)
    site.level_m = float(np.median(tiles.low_points[:, 2]))
    return RasterSite(loader.finish(site), model, tiles, footprints)


def _no_buildings() -> tuple[Surfaces, Buildings]:
    none = np.empty(0, np.int64)
    return Surfaces(Polygons.uniform(np.empty((0, 3, 3))), none, none, none, none), Buildings(
        [], none, [], [], none
    )
