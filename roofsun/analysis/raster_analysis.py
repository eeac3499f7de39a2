"""One analysis of every pixel of a surface model: its tiles, its sums by footprint, and its summary."""

from collections.abc import Callable, Collection
from typing import Any

import numpy as np
import pandas as pd
import shapely
from rasterio import Affine, features

from roofsun.analysis.base import Analysis
from roofsun.analysis.cache import SiteCache
from roofsun.analysis.raster_site import RasterSite
from roofsun.analysis.raster_tile import NO_BUILDING, RasterTile
from roofsun.analysis.summary import make_summary, totals
from roofsun.analysis.tiles import TileKey
from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.geometry.elevation.placed_raster import PlacedRaster
from roofsun.geometry.frame import describe
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind
from roofsun.irradiance.irradiation import mean_by_area, sum_by
from roofsun.irradiance.tile_scene import ContextGeometry, cut_context
from roofsun.options import NOT_FOR_PIXELS, RasterOptions, Settings, as_json
from roofsun.readers.crs import span
from roofsun.site.footprints import footprint_surfaces, merge_footprints
from roofsun.site.model import Site
from roofsun.tables import fields, suitability
from roofsun.tables.attributes import pass_through
from roofsun.tables.summary import Summary

_UNIT_SQUARE = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])


class Footprints:
    """The footprints to sum pixels in, numbered from 0."""

    def __init__(self, site: Site, raster: PlacedRaster, reserved: Collection[str]) -> None:
        self.site = site
        self.building = np.array(list(site.building_numbers.values()))
        self.shapes = merge_footprints(footprint_surfaces(site, self.building))  # in the frame
        self.attributes = pass_through(site.buildings.attributes, reserved)
        self._in_pixels = shapely.transform(self.shapes, raster.to_pixels)
        self._tree = shapely.STRtree(self._in_pixels)

    def near(self, first: Array, end: Array) -> Array:
        """Those whose box meets these pixels."""
        return np.sort(self._tree.query(shapely.box(*first, *end)))

    def rasterize(self, first: Array, shape: tuple[int, ...]) -> Array | None:
        """The footprint over the middle of each pixel of a window. None if the window is far from all."""
        near = self.near(first, first + shape[::-1])
        if not len(near):
            return None
        numbered = zip(self._in_pixels[near], near.tolist(), strict=True)
        corner = Affine.translation(*first - 0.5)
        return np.asarray(features.rasterize(numbered, shape, NO_BUILDING, transform=corner, dtype="int32"))


class RasterAnalysis(Analysis):
    def __init__(
        self, loaded: RasterSite, settings: Settings, raster_options: RasterOptions, reserved: Collection[str]
    ) -> None:
        super().__init__(SiteCache(loaded.site, reserved), settings)
        self.raster_options = raster_options
        self.model = loaded.model
        self.tiles = loaded.tiles
        self.cell_counts = loaded.tiles.pixel_counts
        self.footprints = (
            Footprints(loaded.footprints, self.tiles.raster, reserved) if loaded.footprints else None
        )
        if self.footprints and not len(self.footprints.near(self.tiles.first, self.tiles.end)):
            frame = self.footprints.site.frame
            raise DataError(
                f"{raster_options.footprints}: no footprint lies on the surface. They run "
                f"{span(frame.to_input(self.footprints.site.anchors))} and it runs "
                f"{span(self.model.dsm.border())}, both in {describe(frame.crs)}. Check both CRSs."
            )

    @property
    def options(self) -> dict[str, Any]:
        every = as_json(self.site.inputs) | as_json(self.settings) | as_json(self.raster_options)
        return {name: value for name, value in every.items() if name not in NOT_FOR_PIXELS}

    def task(self, key: TileKey) -> RasterTile:
        z, first = self.tiles.heights(key)
        corners = np.column_stack([_UNIT_SQUARE * z.shape[::-1], np.ones(4, int)])
        basis, *_ = np.linalg.lstsq(corners, self.tiles.raster.to_local(first + corners[:, :2]))
        return RasterTile(
            first=first,
            z=z,
            basis=basis,
            anchor=np.append(corners.mean(axis=0) @ basis, np.nanmedian(z)),
            building=self.footprints.rasterize(first, z.shape) if self.footprints else None,
            frame=self.site.frame,
            site_sky=self.site_sky,
            settings=self.settings,
            raster_options=self.raster_options,
            class_limits=suitability.limits(self.settings, self.site_sky),
        )

    def context(self, key: TileKey) -> ContextGeometry:
        z, first = self.tiles.heights(key)
        corners = self.tiles.raster.to_local(first + _UNIT_SQUARE * z.shape[::-1])
        low = np.append(corners.min(axis=0), np.nanmin(z))
        high = np.append(corners.max(axis=0), np.nanmax(z))
        return cut_context(
            self.site, low, high, [Kind.ROOF], self.settings, self.cache.albedo_raster(self.settings)
        )

    def buildings(self, footprints: Footprints, sums: pd.DataFrame) -> pd.DataFrame:
        """The layer of the footprints that have pixels, from the tiles' `sums`.

        `covered` is the share of each one's plan that those pixels make up.
        """
        frame = self.site.frame
        limits = suitability.limits(self.settings, self.site_sky)
        sums = sums[sums["building"] != NO_BUILDING]
        footprint, label = np.unique(sums["building"], return_inverse=True)
        count = len(footprint)
        building = footprints.building[footprint]

        part_m2 = sums["area_m2"].to_numpy()
        area_m2 = sum_by(part_m2, label, count)
        light = fields.irradiation_in(sums, limits is None).mean_by_area(part_m2, label, count)
        z = mean_by_area(sums["z"].to_numpy(), part_m2, label, count)
        class_sums = sums[sums.columns.intersection(suitability.FIELDS)].groupby(label).sum()
        shapes = shapely.force_3d(shapely.force_2d(footprints.shapes[footprint]), z)
        polygons, owner = Polygons.from_shapely(shapes)
        ids = [footprints.site.buildings.ids[number] for number in building]
        return pd.DataFrame(
            {
                **fields.as_text({"bldg_id": ids, "kind": ["roof"] * count}),
                "area_m2": area_m2,
                "covered": np.minimum(np.bincount(label, sums["plan_m2"]) / shapely.area(shapes), 1),
                **fields.rated_fields(light, area_m2, limits),
                **{name: column.to_numpy() for name, column in class_sums.items()},
                **fields.position(frame, np.column_stack([footprints.site.anchors[building, :2], z])),
                **fields.rows_of(footprints.attributes, building),
                "geometry": fields.multi_shapes(frame, polygons, owner, count),
            }
        )

    def summarise(self, table: Callable[[str], pd.DataFrame]) -> Summary:
        """`table` gives the run's tables by name."""
        sums = table("sums")
        instant = bool(self.settings.at)
        by_kind = {"surface": sums}
        if self.footprints:
            on_roof = sums["building"] != NO_BUILDING
            by_kind = {"roof": sums[on_roof], "ground": sums[~on_roof]}
            if left_out := len(self.footprints.building) - by_kind["roof"]["building"].nunique():
                self.notes.warn(
                    f"{self.raster_options.footprints}: {left_out:,} footprints have no pixel of the surface, "
                    "and are left out."
                )
        if not self.raster_options.no_facades:
            by_kind["wall"] = table("faces")
        figures = {
            "totals": totals(sums, instant) | {"pixels": int(sums["pixels"].sum())},
            "totals_by_kind": {kind: totals(rows, instant) for kind, rows in by_kind.items()},
        }
        return make_summary(self, figures, self.notes)
