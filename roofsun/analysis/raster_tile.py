"""The work on one tile of a surface model: its pixels, its facades, and its part of each footprint."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import dataclass

import numpy as np
import pandas as pd

from roofsun.analysis.facades import Facades, irradiate_facades
from roofsun.arrays import Array
from roofsun.geometry.cells import Cells
from roofsun.geometry.elevation.pixels import slopes
from roofsun.geometry.frame import Frame
from roofsun.irradiance.ground_reflection import ground_in_front
from roofsun.irradiance.integrate import Sums, sum_cells
from roofsun.irradiance.irradiation import sum_by, without_rounding_errors
from roofsun.irradiance.orientation import equator_azimuth_deg
from roofsun.irradiance.sky_matrix import SiteSky, Sky
from roofsun.irradiance.tile_scene import TileScene
from roofsun.options import RasterOptions, Settings
from roofsun.shading.culling import DirectionSet
from roofsun.shading.visibility import Patches, unpack
from roofsun.tables import fields, suitability
from roofsun.tables.fields import Columns, Tables

# A tile is read with this many of its neighbours' pixels around it.
MARGIN = 8
NO_BUILDING = -1
# A square of this many pixels a side is traced as one patch.
PATCH_SIDE = 4
_PIXELS_PER_CHUNK = 512
_FACADES_PER_CHUNK = 300
# Rays start this share of a pixel above it, clear of the roughness that noise gives a scan.
_LIFT = 0.12
_DARK_KWH_M2 = 1e-3
_AS_GOOD_AS_BEST = 0.99


@dataclass(frozen=True)
class _TracedPixels:
    """Shadows that were traced by patch, given to `sum_cells` with each pixel as a face and a patch of its own."""

    blocked: Array  # (obstacles, pixels, directions)

    def shadows(
        self, cells: Cells, patches: Patches, facing: Array, direction_set: DirectionSet
    ) -> list[Array]:
        return [
            (blocked[patches.cells] & facing[patches.cells]).astype(np.uint16) for blocked in self.blocked
        ]


@dataclass(frozen=True)
class RasterTile:
    """Pixels are given as (column, row) in `z`."""

    first: Array  # the column and row of z[0, 0] in the whole raster
    z: Array  # heights, with the margin; NaN for no data
    basis: Array  # (3, 2): takes (column, row, 1) to the frame, which over a tile is straight enough
    anchor: Array  # where its sky is taken from
    building: Array | None  # the footprint at each pixel, or `NO_BUILDING`
    frame: Frame
    site_sky: SiteSky
    settings: Settings
    raster_options: RasterOptions
    class_limits: Array | None

    def compute(self, scene: TileScene, pool: Executor, advance: Callable[[float], None]) -> Tables:
        """The tables `pixels` and `sums`, and the facades' layers."""
        sky = pool.submit(self.site_sky.at, self.anchor).result()
        facades = [] if self.raster_options.no_facades else self._start_facades(scene, sky, pool)
        pixels = self._pixels_by_patch()
        normal = self._normals(pixels)
        chunks = [slice(k, k + _PIXELS_PER_CHUNK) for k in range(0, len(pixels), _PIXELS_PER_CHUNK)]
        running = [pool.submit(self._irradiate, pixels[chunk], normal[chunk], scene, sky) for chunk in chunks]
        for piece in running:
            advance(len(piece.result()))

        tables = {"pixels": pd.concat([piece.result() for piece in running], ignore_index=True)}
        for name in facades[0].result() if facades else ():
            tables[name] = pd.concat([piece.result()[name] for piece in facades], ignore_index=True)
        tables["sums"] = self._sums_by_building(tables["pixels"], pixels, normal)
        return tables

    def _start_facades(self, scene: TileScene, sky: Sky, pool: Executor) -> list[Future[Tables]]:
        """At least one chunk, so that a tile with no facade still has the layers' form."""
        facades = Facades.of(self.z, self.basis, self.first, MARGIN)
        firsts = range(0, max(len(facades), 1), _FACADES_PER_CHUNK)
        chunks = [facades.take(slice(k, k + _FACADES_PER_CHUNK)) for k in firsts]
        return [
            pool.submit(irradiate_facades, chunk, scene, sky, self.frame, self.settings, self.class_limits)
            for chunk in chunks
        ]

    def _pixels_by_patch(self) -> Array:
        """(pixels, 2): the tile's own that have a height, with those of one patch together."""
        has_height = ~np.isnan(self.z[MARGIN:-MARGIN, MARGIN:-MARGIN])
        row, column = np.add(np.nonzero(has_height), MARGIN)
        return np.asarray(
            np.column_stack([column, row])[np.lexsort([column // PATCH_SIDE, row // PATCH_SIDE])]
        )

    def _normals(self, pixels: Array) -> Array:
        """(pixels, 3): (−∂z/∂x, −∂z/∂y, 1) in the frame, made of unit length."""
        gradient = np.linalg.solve(self.basis[:2], _at(slopes(self.z), pixels).T).T
        normal = np.column_stack([-gradient, np.ones(len(gradient))])
        return np.asarray(normal / np.linalg.norm(normal, axis=1, keepdims=True))

    def _irradiate(self, pixels: Array, normal: Array, scene: TileScene, sky: Sky) -> pd.DataFrame:
        """A row for each pixel: its `column` and `row` in the whole raster, and a field for each band."""
        origin = np.column_stack([pixels @ self.basis[:2] + self.basis[2], _at(self.z, pixels)])
        origin[:, 2] += _LIFT * np.linalg.norm(self.basis[0])
        if self.settings.no_shading:
            blocked = np.zeros((1, len(pixels), len(sky.matrix.directions)), bool)
        else:
            patch_start = np.flatnonzero(
                np.diff(pixels // PATCH_SIDE, axis=0, prepend=-1, append=-1).any(axis=1)
            )
            by_obstacle = scene.shadows_at(origin, patch_start, sky.direction_set)
            blocked = np.array([unpack(masks, patch_start) for masks in by_obstacle])

        cells = Cells.at_points(origin, normal)
        unknown_m = np.full(len(origin), np.nan)
        ground = ground_in_front(cells, unknown_m, np.zeros(len(origin), bool), scene, sky, is_shaded=False)
        bands = _light_bands(sum_cells(sky, cells, _TracedPixels(blocked), ground), self.class_limits)
        if self.raster_options.orientation:
            bands |= _orientation_bands(
                sky, blocked, self.frame.north_deg(origin[:1])[0], self.frame.latitude
            )
        values = pd.DataFrame(np.array(list(bands.values()), np.float32).T, columns=list(bands))
        return pd.concat([pd.DataFrame(pixels + self.first, columns=["column", "row"]), values], axis=1)

    def _sums_by_building(self, table: pd.DataFrame, pixels: Array, normal: Array) -> pd.DataFrame:
        """Means by true sloped area, for each building's pixels in this tile and for those of `NO_BUILDING`."""
        plan_m2 = np.full(len(table), abs(np.linalg.det(self.basis[:2])))
        pixel_m2 = plan_m2 / normal[:, 2]
        owner = np.full(len(table), NO_BUILDING) if self.building is None else _at(self.building, pixels)
        buildings, label = np.unique(owner, return_inverse=True)
        count = len(buildings)

        instant = self.class_limits is None
        light = fields.irradiation_in(
            table.rename(columns={f"kwh_m2 {m}": m for m in fields.MONTHS}), instant
        )
        area_m2 = sum_by(pixel_m2, label, count)
        pixel_count = np.bincount(label)
        return pd.DataFrame(
            {
                "building": buildings,
                "pixels": pixel_count,
                "plan_m2": sum_by(plan_m2, label, count),
                "area_m2": area_m2,
                "z": sum_by(_at(self.z, pixels), label, count) / pixel_count,
                **fields.energy_fields(light.mean_by_area(pixel_m2, label, count), area_m2, instant),
                **suitability.class_sums(light.total, pixel_m2, label, count, self.class_limits),
            }
        )


def _at(raster: Array, pixels: Array) -> Array:
    column, row = pixels.T
    return np.asarray(raster[row, column])


def _light_bands(sums: Sums, class_limits: Array | None) -> Columns:
    """The values per square metre. A month's is named as in `beam m06`."""
    bands = fields.rated_fields(sums.by_cell, np.ones(1), class_limits)
    bands = {name: values for name, values in bands.items() if name not in ("kwh", "kw")}
    if class_limits is None:
        return bands
    daylight_h = sums.exposure.sky.hours.sum(axis=0)
    parts = without_rounding_errors(sums.exposure.parts_by_month())
    sun_h = without_rounding_errors(sums.exposure.sun_hours())
    with np.errstate(invalid="ignore"):  # a month may have no daylight
        bands["shadow_share"] = np.clip(1 - bands["sun_hours"] / daylight_h.sum(), 0, 1)
        monthly = {
            "kwh_m2": parts.sum(axis=0),
            **dict(zip(fields.PARTS, parts, strict=True)),
            "sun_hours": sun_h,
            "shadow_share": np.clip(1 - sun_h / daylight_h, 0, 1),
        }
    for name, by_month in monthly.items():
        bands |= {f"{name} {month}": values for month, values in zip(fields.MONTHS, by_month.T, strict=True)}
    return bands


def _orientation_bands(sky: Sky, blocked: Array, north_deg: float, latitude: float) -> Columns:
    """The best plane for the period and for each month, and whether facing the equator is as good in all."""
    bands = {}
    equator_serves = np.ones(blocked.shape[1], bool)
    suffixes = ["", *(f" {month}" for month in fields.MONTHS)]
    for suffix, (planes, weights) in zip(suffixes, [sky.candidates, *sky.candidates_by_month], strict=True):
        kwh_m2 = weights.irradiation(blocked)  # (pixels, planes)
        best = kwh_m2.argmax(axis=1)
        most = kwh_m2.max(axis=1)
        is_dark = most < _DARK_KWH_M2
        bands[f"best_tilt{suffix}"] = np.where(is_dark, np.nan, planes.tilt_deg[best])
        bands[f"best_az{suffix}"] = np.where(is_dark, np.nan, planes.true_azimuth_deg(north_deg)[best])
        bands[f"best_kwh_m2{suffix}"] = np.maximum(most, 0)
        toward_equator = (planes.azimuth_deg == equator_azimuth_deg(latitude)) | (planes.tilt_deg == 0)
        equator_serves &= is_dark | (kwh_m2[:, toward_equator].max(axis=1) >= _AS_GOOD_AS_BEST * most)
    return bands | {"equator_best": equator_serves}
