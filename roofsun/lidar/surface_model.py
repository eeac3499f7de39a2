"""Loading a surface model: a raster, its tiles, or a laser scan."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from pyproj import CRS

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.geometry.elevation.placed_raster import PlacedRaster
from roofsun.geometry.elevation.sources import HIGHEST_M, LOWEST_M, Grid, mosaic
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.frame import Frame, describe, horizontal
from roofsun.geometry.occluders import Canopy, Occluder, ScannedSurface
from roofsun.geometry.polygons import Polygons
from roofsun.lidar.gridding import bare_ground, fill_smoothly
from roofsun.lidar.point_store import PointStore
from roofsun.lidar.rasterize import process
from roofsun.notes import Notes
from roofsun.readers import crs as references
from roofsun.readers.elevation.raster import read_raster
from roofsun.readers.elevation.scan import is_scan, open_scan
from roofsun.readers.files import File, Scratch, find

_WANTED = (
    "a surface model (GeoTIFF or ASC) or a laser scan (LAS, LAZ, or rows of class, easting, northing and z)"
)
_GROUND_MARGIN_M = 70


@dataclass
class SurfaceModel:
    """Rasters in their own CRS. Only a scan has `dtm`, `canopy` and `points`."""

    name: str
    files: list[File]
    crs: CRS
    z_unit_m: float
    dsm: Grid
    record: dict[str, Any]
    dtm: Grid | None = None
    canopy: Grid | None = None
    points: PointStore | None = None
    paths: dict[str, Path] = field(default_factory=dict)

    @cached_property
    def unit_m(self) -> float:
        return _unit_m(self.crs)

    def place(self, grid: Grid, frame: Frame) -> PlacedRaster:
        return PlacedRaster(grid, frame.transformer(self.crs), self.z_unit_m)

    def ground(self, frame: Frame, hills: Terrain | None = None) -> Terrain:
        """The scan's own; else a fine terrain that was given; else an estimate from the surface."""
        dsm = self.place(self.dsm, frame)
        if self.dtm is None and hills is not None and hills.resolution_m <= 5 * dsm.pixel_m:
            return hills
        return Terrain([self.place(self.dtm or _under(self.dsm, dsm.pixel_m, self.z_unit_m), frame).source])

    def occluders(
        self, frame: Frame, ground: Terrain, roofs: Polygons | None, with_trees: bool
    ) -> list[Occluder]:
        """`roofs` take the place of the surface where they are."""
        found: list[Occluder] = [
            ScannedSurface(self.place(self.dsm, frame), ground, roofs if roofs else None)
        ]
        return (
            [*found, Canopy(self.place(self.canopy, frame), ground)] if self.canopy and with_trees else found
        )


def _unit_m(crs: CRS) -> float:
    return float(horizontal(crs).axis_info[0].unit_conversion_factor)


def _under(dsm: Grid, pixel_m: float, z_unit_m: float) -> Grid:
    def read(rows: slice, columns: slice) -> Array:
        step = rows.step or 1
        margin = int(_GROUND_MARGIN_M / pixel_m / step) + 1
        skipped = [min(margin, along.start // step) for along in (rows, columns)]
        wider = [
            slice(a.start - n * step, min(a.stop + margin * step, size), step)
            for a, n, size in zip((rows, columns), skipped, dsm.shape, strict=True)
        ]
        z = dsm.read(*wider) * z_unit_m
        z = np.where((z > LOWEST_M) & (z < HIGHEST_M), z, np.nan)
        ground = np.where(np.isnan(z), np.nan, fill_smoothly(bare_ground(z, pixel_m * step)))[
            skipped[0] :, skipped[1] :
        ]
        return (
            ground[: len(range(rows.start, rows.stop, step)), : len(range(columns.start, columns.stop, step))]
            / z_unit_m
        )

    return Grid(dsm.shape, dsm.affine, read)


def crs_beside(
    name: str,
    declared: str | None,
    given: str | None,
    xy: Array,
    frame: Frame | None,
    notes: Notes,
    option: str,
) -> CRS:
    """As `choose_crs`, but data that does not say and lies where the site does is taken to share its CRS."""
    if frame is not None and not (declared or given):
        middle = frame.to_input(np.zeros((1, 3)))[0, :2]
        slack = 5000 / _unit_m(frame.crs) if frame.crs.is_projected else 0.05
        if ((xy[:, :2].min(axis=0) - slack <= middle) & (middle <= xy[:, :2].max(axis=0) + slack)).all():
            notes.warn(
                f"{name}: it does not say what CRS it is in. Its coordinates fit {describe(frame.crs)}, so "
                "that is used."
            )
            return frame.crs
    return references.choose_crs(name, declared, given, xy, option)


def load_surface_model(
    pattern: str,
    given_crs: str | None,
    option: str,
    pixel_m: float,
    frame: Frame | None,
    notes: Notes,
    scratch: Scratch,
    use: str = "surface",
) -> SurfaceModel:
    """`option` is the one that gives `given_crs`. A scan gets pixels of `pixel_m`; a raster keeps its own."""
    files = find([pattern], ("raster", "scan", "points", "table"), _WANTED, scratch)
    scans = [open_scan(file) for file in files if is_scan(file)]
    rasters = [read_raster(file) for file in files if file.format == "raster" and not scans]
    if not scans and not rasters:
        raise DataError(f"{pattern}: expected {_WANTED}, but its rows do not start with a class.")
    xy = np.concatenate([scan.box[:, :2] for scan in scans] or [raster.grid.border() for raster in rasters])
    declared = _one_crs(pattern, [scan.crs for scan in scans] or [raster.crs for raster in rasters])
    crs = crs_beside(pattern, declared, given_crs, xy, frame, notes, option)
    references.locate(pattern, crs, xy, option, swapped=False)
    z_unit_m = (rasters and rasters[0].z_unit_m) or references.height_unit_m(pattern, crs, option)
    record: dict[str, Any] = {"file": pattern, "use": use, "crs": describe(crs)}
    if rasters:
        if (dsm := mosaic([raster.grid for raster in rasters])) is None:
            raise DataError(
                f"{pattern}: its rasters differ in pixel size, so they are not tiles of one model. Pass one model."
            )
        return SurfaceModel(pattern, files, crs, z_unit_m, dsm, record)
    if crs.is_geographic:
        raise DataError(
            f"{pattern}: the scan is in degrees. Reproject it to a CRS in metres, or pass the right one with {option}."
        )
    scanned = process(
        pattern, scans, crs, np.array([_unit_m(crs), _unit_m(crs), z_unit_m]), pixel_m, notes, scratch
    )
    dsm, dtm, canopy = (read_raster(File(path, pattern, path)).grid for path in scanned.paths.values())
    counts = dict(scanned.counts)
    record |= {"format": scans[0].format, "points": counts.pop("points"), "removed": counts}
    return SurfaceModel(
        pattern, files, crs, z_unit_m, dsm, record, dtm, canopy, scanned.points, scanned.paths
    )


def _one_crs(name: str, declared: Sequence[str | None]) -> str | None:
    stated = {
        describe(horizontal(crs)): text
        for text in set(declared)
        if text and (crs := references.try_crs(text))
    }
    if len(stated) > 1:
        raise DataError(
            f"{name}: its tiles are in different CRSs ({', '.join(stated)}). Reproject them to one."
        )
    return next(iter(stated.values()), None)
