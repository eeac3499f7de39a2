"""One analysis of a surface model: loading it, its tiles, and its summary."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely
from rasterio import Affine, features

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.raster_tile import MARGIN, RasterTile
from roofsun.analysis.scheduler import Analysis
from roofsun.analysis.summary import heading, totals
from roofsun.arrays import Array
from roofsun.errors import DataError, UsageError
from roofsun.geometry.frame import Frame, describe, to_degrees
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.irradiance.tile_scene import ContextGeometry, TileKey, cut_context
from roofsun.lidar.surface_model import load_surface_model
from roofsun.options.settings import NOT_FOR_PIXELS, Inputs, RasterOptions, Settings, as_json
from roofsun.readers.crs import span
from roofsun.site.footprints import footprint_surfaces, merge_footprints
from roofsun.site.loading import Loader
from roofsun.site.merge import Buildings, assemble
from roofsun.site.model import Site
from roofsun.site.terrain import check_datum
from roofsun.tables import fields as tables
from roofsun.tables import suitability

_TILE_PIXELS = 256


class RasterAnalysis(Analysis):
    def __init__(
        self,
        surface: str,
        dtm: Sequence[str],
        inputs: Inputs,
        settings: Settings,
        raster_options: RasterOptions,
    ) -> None:
        if settings.at and raster_options.orientation:
            raise UsageError("--orientation is for a period. Leave out --at.")
        if settings.cells == "polygons":
            raise UsageError("Facade cells are points. The faces layer has each column as a polygon.")
        loader, self.raster_options = Loader(inputs), raster_options
        notes, scratch = loader.notes, loader.scratch
        self.surface_model = surface_model = load_surface_model(
            surface, inputs.crs, "--crs", settings.cell_size, None, notes, scratch
        )
        if raster_options.save_models and not surface_model.paths:
            raise UsageError(f"--save-models is for a laser scan, and {surface} is a raster already.")
        loader.files += surface_model.files
        loader.records.append(surface_model.record)
        longitude, latitude = to_degrees(surface_model.crs).transform(
            *surface_model.dsm.border().mean(axis=0)
        )
        frame = Frame(surface_model.crs, surface_model.z_unit_m, round(longitude, 4), round(latitude, 4))
        self.raster = surface_model.place(surface_model.dsm, frame)
        self.footprints = (
            loader.footprints([raster_options.footprints], frame) if raster_options.footprints else None
        )
        self._side = (
            max(16, round(settings.tile_size / self.raster.pixel_m / 4) * 4)
            if settings.tile_size
            else _TILE_PIXELS
        )
        self.first, self.end = self._window(frame, settings)
        spots = self._find_tiles()
        hills = loader.terrain(dtm, frame, spots) if dtm else None
        if hills is not None:
            check_datum(
                hills,
                dtm[0],
                spots[:, 2] - hills.heights(spots),
                np.empty(0),
                inputs.dtm_offset is None,
                notes,
            )
        ground, context, none = (
            surface_model.ground(frame, hills),
            loader.context(frame),
            np.empty(0, np.int64),
        )
        nothing = (
            Surfaces(Polygons.uniform(np.empty((0, 3, 3))), none, none, none, none),
            Buildings([], none, [], [], none),
        )
        site = Site(
            frame,
            *(assemble(context, ground, notes) if context else nothing),
            inputs,
            notes,
            scratch,
            ground,
            hills,
        )
        site.occluders, site.level_m = (
            surface_model.occluders(frame, ground, None, not inputs.canopy),
            float(np.median(spots[:, 2])),
        )
        super().__init__(SiteCache(loader.finish(site)), settings)
        if self.footprints:
            self._place_footprints(self.footprints)

    def _window(self, frame: Frame, settings: Settings) -> tuple[Array, Array]:
        """The first pixel to compute and the one past the last. The rest of the raster still shades."""
        grid = self.surface_model.dsm
        first, end = np.zeros(2, int), np.array(grid.shape[::-1])
        if settings.bbox:
            corners = (np.reshape(settings.bbox, (2, 2)) - grid.affine[:, 2]) @ np.linalg.inv(
                grid.affine[:, :2]
            ).T
            first, end = np.clip(np.ceil([corners.min(axis=0), corners.max(axis=0)]), 0, end).astype(int)
        if (end <= first).any():
            raise UsageError(
                f"--bbox misses the surface, which runs {span(grid.border())} in {describe(frame.crs)}."
            )
        return first, end

    def _heights(self, key: TileKey) -> tuple[Array, Array]:
        """A tile's heights with their margin, and the first pixel of those."""
        low = self.first + np.array(key[::-1]) * self._side
        high = np.minimum(low + self._side, self.end)
        z, first = self.raster.read(low - MARGIN, high + MARGIN)
        before, after = (first - low + MARGIN)[::-1], (high + MARGIN - first)[::-1] - z.shape
        return np.pad(z, np.column_stack([before, after]), constant_values=np.nan), low - MARGIN

    def _find_tiles(self) -> Array:
        """Fill `cell_counts` with the tiles that have heights. Returns a low point of each."""
        self.cell_counts, spots = {}, []
        for row, column in np.ndindex(*-(-(self.end - self.first)[::-1] // self._side)):
            z, first = self._heights((row, column))
            z = z[MARGIN:-MARGIN, MARGIN:-MARGIN]
            if count := int((~np.isnan(z)).sum()):
                self.cell_counts[row, column] = count
                low = np.unravel_index(np.argsort(z, axis=None)[count // 10], z.shape)
                spots.append([*self.raster.to_local(first[None] + MARGIN + low[::-1])[0], z[low]])
        if not spots:
            raise DataError(
                f"{self.surface_model.name}: it has no heights there, only no-data. Check the file and --bbox."
            )
        return np.array(spots)

    def _place_footprints(self, footprints: Site) -> None:
        self._numbers = np.array(list(footprints.building_numbers.values()))
        self._plans = merge_footprints(footprint_surfaces(footprints, self._numbers))
        self._in_pixels = shapely.transform(self._plans, self.raster.to_pixels)
        self._tree = shapely.STRtree(self._in_pixels)
        if not len(self._tree.query(shapely.box(*self.first, *self.end))):
            raise DataError(
                f"{self.raster_options.footprints}: no footprint lies on the surface. They run "
                f"{span(footprints.frame.to_input(footprints.anchors))} and it runs "
                f"{span(self.surface_model.dsm.border())}, both in "
                f"{describe(footprints.frame.crs)}. Check both CRSs."
            )

    def work(self, key: TileKey) -> RasterTile:
        z, first = self._heights(key)
        corners = np.array([[0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1]]) * [*z.shape[::-1], 1]
        basis = np.linalg.lstsq(corners, self.raster.to_local(first + corners[:, :2]))[0]
        anchor, footprint = np.append(corners.mean(axis=0) @ basis, np.nanmedian(z)), None
        if self.footprints and len(
            near := np.sort(self._tree.query(shapely.box(*first, *first + z.shape[::-1])))
        ):
            shapes = zip(self._in_pixels[near], near.tolist(), strict=True)
            footprint = features.rasterize(
                shapes, z.shape, -1, transform=Affine.translation(*first - 0.5), dtype="int32"
            )
        return RasterTile(
            first,
            z,
            basis,
            anchor,
            footprint,
            self.site.frame,
            self.site_sky,
            self.settings,
            self.raster_options,
        )

    def context(self, key: TileKey) -> ContextGeometry:
        z, first = self._heights(key)
        xy = self.raster.to_local(first + np.array([[0, 0], [1, 0], [0, 1], [1, 1]]) * z.shape[::-1])
        least, most = np.append(xy.min(axis=0), np.nanmin(z)), np.append(xy.max(axis=0), np.nanmax(z))
        albedo = self.cache.albedo(self.settings.albedo)[0] if isinstance(self.settings.albedo, str) else None
        return cut_context(
            self.site, least, most, [Kind.ROOF], self.settings.horizon_sectors, self.settings.exact, albedo
        )

    @property
    def options(self) -> dict[str, Any]:
        every = as_json(self.site.inputs) | as_json(self.settings) | as_json(self.raster_options)
        return {name: value for name, value in every.items() if name not in NOT_FOR_PIXELS}

    def buildings(self, sums: pd.DataFrame, reserved: Collection[str]) -> pd.DataFrame:
        """The footprints that have pixels. `covered` is the share of each one's plan that those make up."""
        assert self.footprints is not None
        sums, frame, limits = (
            sums[sums["building"] >= 0],
            self.site.frame,
            suitability.limits(self.settings, self.site_sky),
        )
        index, label = np.unique(sums["building"], return_inverse=True)
        values = sums[["z", *tables.mean_names(limits is None)]].to_numpy()
        area_m2, means = tables.weighted_means(values, sums["area_m2"].to_numpy(), label, len(index))
        by_class = None if limits is None else sums[suitability.FIELDS].groupby(label).sum().to_numpy()
        plans, numbers = (
            shapely.force_3d(shapely.force_2d(self._plans[index]), means[:, 0]),
            self._numbers[index],
        )
        return pd.DataFrame(
            {
                "bldg_id": pd.array([self.footprints.buildings.ids[k] for k in numbers], "str"),
                "kind": pd.array(["roof"] * len(index), "str"),
                "area_m2": area_m2,
                "covered": np.minimum(np.bincount(label, sums["plan_m2"]) / shapely.area(plans), 1),
                **tables.energy_fields(means[:, 1:], area_m2, limits, by_class),
                **tables.position(
                    frame, np.column_stack([self.footprints.anchors[numbers, :2], means[:, 0]])
                ),
                **tables.PassThrough(self.footprints.buildings.attributes, reserved).of(numbers),
                "geometry": tables.multi_shapes(frame, *Polygons.from_shapely(plans), len(index)),
            }
        )

    def summarise(self, table: Callable[[str], pd.DataFrame]) -> dict[str, Any]:
        sums, instant = table("sums"), bool(self.settings.at)
        parts = {"surface": sums}
        if self.footprints:
            parts = {"roof": sums[sums["building"] >= 0], "ground": sums[sums["building"] < 0]}
            if left := len(self._numbers) - parts["roof"]["building"].nunique():
                self.notes.warn(
                    f"{self.raster_options.footprints}: {left:,} footprints have no pixel of the surface, and are left out."
                )
        if not self.raster_options.no_facades:
            parts["wall"] = table("faces")
        return {
            **heading(self.site.frame, self.site_sky, self.settings),
            "totals": totals(sums, instant) | {"pixels": int(sums["pixels"].sum())},
            "totals_by_kind": {kind: totals(rows, instant) for kind, rows in parts.items()},
            "settings": self.options,
            "inputs": self.site.records + self.site_sky.records,
            **self.notes.as_json(),
        }
