"""The work on one tile of a surface model: its pixels, its facades, and its part of each footprint."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from roofsun.analysis.facades import Facades, light_facades
from roofsun.analysis.scheduler import Tables
from roofsun.arrays import Array
from roofsun.geometry.cells import Cells
from roofsun.geometry.elevation.pixels import slopes
from roofsun.geometry.frame import Frame
from roofsun.irradiance.ground_reflection import foreground
from roofsun.irradiance.integrate import Sums, sum_cells, tidy
from roofsun.irradiance.sky_matrix import SiteSky, Sky
from roofsun.irradiance.tile_scene import TileScene
from roofsun.options.settings import RasterOptions, Settings
from roofsun.shading.visibility import Patches, unpack
from roofsun.tables import fields as tables
from roofsun.tables import suitability

# A tile is read with this many of its neighbours' pixels around it.
MARGIN = 8
_BLOCK, _CHUNK_PIXELS, _CHUNK_COLUMNS = 4, 512, 300
# Rays start this share of a pixel above it, clear of the roughness that noise gives a scan.
_LIFT = 0.12
_MONTHLY = ["kwh_m2", *tables.PARTS, "sun_hours", "shadow_share"]


@dataclass(frozen=True)
class RasterTile:
    """`z` has the margin. `basis` takes (column, row, 1) in `z` to the frame; over a tile, that is straight enough."""

    first: Array  # the column and row of z[0, 0] in the whole raster
    z: Array
    basis: Array
    anchor: Array  # where its sky is taken from
    footprint: Array | None  # the building at each pixel, or −1
    frame: Frame
    site_sky: SiteSky
    settings: Settings
    raster_options: RasterOptions

    def compute(
        self, make_stage: Callable[[], TileScene], pool: Executor, advance: Callable[[float], None]
    ) -> Tables:
        making, sky = pool.submit(make_stage), pool.submit(self.site_sky.at, self.anchor).result()
        limits = pool.submit(suitability.limits, self.settings, self.site_sky).result()
        row, column = (
            along + MARGIN for along in np.nonzero(~np.isnan(self.z[MARGIN:-MARGIN, MARGIN:-MARGIN]))
        )
        pixels = np.column_stack([column, row])[np.lexsort([column // _BLOCK, row // _BLOCK])]
        rise = np.linalg.solve(self.basis[:2], slopes(self.z)[pixels[:, 1], pixels[:, 0]].T).T
        normal = np.column_stack([-rise, np.ones(len(rise))])
        normal /= np.linalg.norm(normal, axis=1, keepdims=True)
        stage, walls = making.result(), []
        if not self.raster_options.no_facades:
            facades = Facades.of(self.z, self.basis, self.first, MARGIN)
            light = partial(light_facades, stage, sky, self.frame, self.settings, limits)
            walls = [
                pool.submit(light, facades.take(slice(k, k + _CHUNK_COLUMNS)))
                for k in range(0, max(len(facades), 1), _CHUNK_COLUMNS)
            ]
        chunks = [slice(k, k + _CHUNK_PIXELS) for k in range(0, len(pixels), _CHUNK_PIXELS)]
        lit = [pool.submit(self._light, pixels[chunk], normal[chunk], stage, sky, limits) for chunk in chunks]
        for chunk in lit:
            advance(len(chunk.result()))
        found = {"pixels": pd.concat([chunk.result() for chunk in lit], ignore_index=True)}
        for name in walls[0].result() if walls else ():
            found[name] = pd.concat([part.result()[name] for part in walls], ignore_index=True)
        return found | {"sums": self._sums(found["pixels"], pixels, normal, limits)}

    def _light(
        self, pixels: Array, normal: Array, stage: TileScene, sky: Sky, limits: Array | None
    ) -> pd.DataFrame:
        """A patch's pixels are traced together, and then each is summed as a face of its own."""
        origin = np.column_stack(
            [pixels @ self.basis[:2] + self.basis[2], self.z[pixels[:, 1], pixels[:, 0]]]
        )
        origin[:, 2] += _LIFT * np.linalg.norm(self.basis[0])
        start = np.flatnonzero(np.diff(pixels // _BLOCK, axis=0, prepend=-1, append=-1).any(axis=1))
        every = ((1 << np.diff(start)) - 1) * (not self.settings.no_shading)
        asked = every.astype(np.uint16)[:, None].repeat(len(sky.direction_set.directions), axis=1)
        hidden = [
            unpack(masks, start)
            for masks in stage.surroundings.trace(
                origin, start, np.zeros((len(asked), 3)), sky.direction_set, asked
            )
        ]

        def blocked(patches: Patches, facing: Array) -> list[Array]:
            return [(layer[patches.cells] & facing[patches.cells]).astype(np.uint16) for layer in hidden]

        cells = Cells.at_points(origin, normal)
        ground = foreground(
            cells, np.full(len(origin), np.nan), np.zeros(len(origin), bool), stage, sky, shaded=False
        )
        columns = _fields(sum_cells(sky.table, cells, blocked, ground), limits)
        if self.raster_options.orientation:
            columns |= _orientations(
                sky, np.array(hidden), self.frame.north_deg(origin[:1])[0], self.frame.latitude
            )
        table = pd.DataFrame(np.array(list(columns.values()), np.float32).T, columns=list(columns))
        return pd.concat([pd.DataFrame(pixels + self.first, columns=["column", "row"]), table], axis=1)

    def _sums(self, table: pd.DataFrame, pixels: Array, normal: Array, limits: Array | None) -> pd.DataFrame:
        """Means by true sloped area, for each building's pixels in this tile and (as −1) for the rest."""
        plan_m2 = np.full(len(table), abs(np.linalg.det(self.basis[:2])))
        area_m2 = plan_m2 / normal[:, 2]
        owner = (
            np.full(len(table), -1) if self.footprint is None else self.footprint[pixels[:, 1], pixels[:, 0]]
        )
        buildings, label = np.unique(owner, return_inverse=True)
        names = tables.mean_names(limits is None)
        values = table[[f"kwh_m2 {name}" if name in tables.MONTHS else name for name in names]].to_numpy(
            float
        )
        total_m2, means = tables.weighted_means(values, area_m2, label, len(buildings))
        by_class = suitability.by_class(values[:, :3].sum(axis=1), area_m2, label, len(buildings), limits)
        columns = {
            "building": buildings,
            "pixels": np.bincount(label),
            "plan_m2": np.bincount(label, plan_m2),
            "area_m2": total_m2,
        }
        columns["z"] = np.bincount(label, self.z[pixels[:, 1], pixels[:, 0]]) / columns["pixels"]
        return pd.DataFrame(
            columns
            | dict(zip(names, means.T, strict=True))
            | dict(zip(suitability.FIELDS, by_class.T, strict=False))
        )


def _fields(sums: Sums, limits: Array | None) -> dict[str, Array]:
    fields = tables.energy_fields(sums.values, np.ones(1), limits)
    if limits is not None:
        daylight, parts, hours = (
            sums.exposure.sky.hours.sum(axis=0),
            tidy(sums.exposure.parts_by_month()),
            tidy(sums.exposure.sun_hours()),
        )
        with np.errstate(invalid="ignore"):
            fields["shadow_share"] = np.clip(1 - fields["sun_hours"] / daylight.sum(), 0, 1)
            monthly = [parts.sum(axis=0), *parts, hours, np.clip(1 - hours / daylight, 0, 1)]
        for name, values in zip(_MONTHLY, monthly, strict=True):
            fields |= {
                f"{name} {month}": column for month, column in zip(tables.MONTHS, values.T, strict=True)
            }
    return {name: values for name, values in fields.items() if name not in ("kwh", "kw")}


def _orientations(sky: Sky, hidden: Array, north_deg: float, latitude: float) -> dict[str, Array]:
    """The best plane for the period and for each month, and whether facing the equator is within 1 % of it in all."""
    found, equator_serves = {}, np.ones(hidden.shape[1], bool)
    for month, (tilt, azimuth, worth) in zip(
        ["", *tables.MONTHS], [sky.planes, *sky.planes_by_month], strict=True
    ):
        suffix = month and f" {month}"
        energy = worth.given(hidden)
        best, most = energy.argmax(axis=1), energy.max(axis=1)
        dark = most < 1e-3
        found[f"best_tilt{suffix}"] = np.where(dark, np.nan, tilt[best])
        found[f"best_az{suffix}"] = np.where(
            dark, np.nan, (azimuth[best] + north_deg * (tilt[best] > 0)).round() % 360
        )
        found[f"best_kwh_m2{suffix}"] = np.maximum(most, 0)
        equator_serves &= dark | (
            energy[:, (azimuth == 180 * (latitude >= 0)) | (tilt == 0)].max(axis=1) >= 0.99 * most
        )
    return found | {"equator_best": equator_serves}
