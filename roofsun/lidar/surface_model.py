"""Loading a digital surface model (DSM): a raster, its tiles, or a laser scan."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np
from pyproj import CRS

from roofsun.arrays import Array
from roofsun.assumptions import Basis
from roofsun.errors import DataError
from roofsun.geometry.elevation.placed_raster import PlacedRaster
from roofsun.geometry.elevation.sources import Grid, is_height, mosaic
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.frame import Frame, describe, horizontal, to_degrees
from roofsun.geometry.occluders import Canopy, DsmOccluder, Occluder
from roofsun.geometry.polygons import Polygons
from roofsun.lidar.gridding import bare_ground, fill_smoothly
from roofsun.lidar.point_store import PointStore
from roofsun.lidar.rasterize import rasterize_scan
from roofsun.notes import InputRecord, Notes
from roofsun.readers.crs import try_crs
from roofsun.readers.crs.placing import Choice, choose_crs, locate, settle_height_unit
from roofsun.readers.elevation.lookalikes import MOST_TILES, Candidate, check_heights, without_marks
from roofsun.readers.elevation.raster import Raster, read_raster, read_rasters
from roofsun.readers.elevation.scan import is_scan, open_scan
from roofsun.readers.files import File, Scratch, find

_WANTED = (
    "a surface model (GeoTIFF or ASC) or a laser scan (LAS, LAZ, or rows of class, easting, northing and z)"
)
# A window of estimated ground is read with this margin, which holds the ground filter's widest window.
_GROUND_MARGIN_M = 70
# A terrain model gives the ground under a DSM if its samples are at most this many of the DSM's pixels apart.
_FINE_TERRAIN_PIXELS = 5
# Data with no CRS lies where the site does if it comes this near the site's centre.
_NEAR_M = 5000
_NEAR_DEG = 0.05
_METRES_PER_DEGREE = 111_000


@dataclass
class SurfaceModel:
    """A DSM and what came with it, as rasters in their own CRS. Only a scan has the fields with defaults."""

    name: str
    files: list[File]
    crs: CRS
    z_unit_m: float
    dsm: Grid
    record: InputRecord
    dtm: Grid | None = None
    canopy: Grid | None = None  # heights above the ground
    points: PointStore | None = None
    paths: dict[str, Path] = field(default_factory=dict)  # of the three rasters, by name

    @cached_property
    def unit_m(self) -> float:
        """The metres in a unit of x and y."""
        return _unit_m(self.crs)

    def place(self, grid: Grid, frame: Frame) -> PlacedRaster:
        """One of this model's rasters, in the frame."""
        return PlacedRaster(grid, frame.transformer(self.crs), self.z_unit_m)

    def ground(self, frame: Frame, hills: Terrain | None = None) -> Terrain:
        """The ground under the DSM: the scan's own; else `hills`, if fine enough; else an estimate."""
        dtm = self.dtm
        if dtm is None:
            pixel_m = self.place(self.dsm, frame).pixel_m
            if hills is not None and hills.resolution_m <= _FINE_TERRAIN_PIXELS * pixel_m:
                return hills
            dtm = _estimated_ground(self.dsm, pixel_m, self.z_unit_m)
        return Terrain([self.place(dtm, frame).source])

    def occluders(
        self, frame: Frame, ground: Terrain, roofs: Polygons | None, with_trees: bool
    ) -> list[Occluder]:
        """The DSM and, if wanted, the canopy. `roofs` take the place of the DSM where they are."""
        found: list[Occluder] = [DsmOccluder(self.place(self.dsm, frame), ground, roofs or None)]
        if self.canopy and with_trees:
            found.append(Canopy(self.place(self.canopy, frame), ground))
        return found


def _unit_m(crs: CRS) -> float:
    return float(horizontal(crs).axis_info[0].unit_conversion_factor)


def _estimated_ground(dsm: Grid, pixel_m: float, z_unit_m: float) -> Grid:
    """A raster that filters the ground out of each window of the DSM as it is read."""

    def read(rows: slice, columns: slice) -> Array:
        step = rows.step or 1
        margin = int(_GROUND_MARGIN_M / pixel_m / step) + 1
        wider_rows, own_rows = _widen(rows, step, margin, dsm.shape[0])
        wider_columns, own_columns = _widen(columns, step, margin, dsm.shape[1])
        z = dsm.read(wider_rows, wider_columns) * z_unit_m
        z = np.where(is_height(z), z, np.nan)
        ground = np.where(np.isnan(z), np.nan, fill_smoothly(bare_ground(z, pixel_m * step)))
        return ground[own_rows, own_columns] / z_unit_m

    return Grid(dsm.shape, dsm.affine, read)


def _widen(wanted: slice, step: int, margin: int, size: int) -> tuple[slice, slice]:
    """A slice with up to `margin` more steps at each end, and where the wanted part lies in what it reads."""
    before = min(margin, wanted.start // step)
    wider = slice(wanted.start - before * step, min(wanted.stop + margin * step, size), step)
    return wider, slice(before, before + len(range(wanted.start, wanted.stop, step)))


def crs_beside(
    name: str,
    declared: str | None,
    given: str | None,
    xy: Array,
    frame: Frame | None,
    notes: Notes,
    option: str | None,
) -> Choice:
    """As `choose_crs`, but data that does not say and lies where the site does is taken to share its CRS."""
    if frame is not None and not (declared or given) and _lies_at_site(xy, frame):
        reason = f"it does not say, and its coordinates fit {describe(frame.crs)}"
        choice = Choice(frame.crs, Basis.EVIDENCE, reason)
        notes.warn(
            f"{name}: it does not say what CRS it is in. Its coordinates fit {describe(frame.crs)}, so "
            "that is used."
        )
    else:
        choice = choose_crs(name, declared, given, xy, option)
    choice.record(name, option, notes)
    return choice


def _lies_at_site(xy: Array, frame: Frame) -> bool:
    """Whether the points' box, read in the site's CRS, comes near the site's centre."""
    middle = frame.to_input(np.zeros((1, 3)))[0, :2]
    slack = _NEAR_M / _unit_m(frame.crs) if frame.crs.is_projected else _NEAR_DEG
    low, high = xy[:, :2].min(axis=0) - slack, xy[:, :2].max(axis=0) + slack
    return bool(((low <= middle) & (middle <= high)).all())


def load_surface_model(
    pattern: str,
    given_crs: str | None,
    option: str | None,
    pixel_m: float,
    frame: Frame | None,
    notes: Notes,
    scratch: Scratch,
    use: str = "surface",
) -> SurfaceModel:
    """Read the rasters or the scan that a file pattern names. If it names both, the scan is taken.

    `option` is the one that gives `given_crs`, for messages, and `use` is for the summary's list of inputs.
    A scan gets pixels of `pixel_m`; a raster keeps its own.
    """
    files = find([pattern], ("raster", "scan", "points", "table"), _WANTED, scratch)
    scans = [open_scan(file) for file in files if is_scan(file)]
    by_file = {} if scans else read_rasters([file for file in files if file.format == "raster"])
    rasters = list(by_file.values())
    files += [source for raster in rasters for source in raster.sources]
    if scans:
        xy = np.concatenate([scan.box[:, :2] for scan in scans])
        declared = _common_crs(pattern, [scan.crs for scan in scans])
    elif rasters:
        xy = np.concatenate([raster.grid.border() for raster in rasters])
        declared = _common_crs(pattern, [raster.crs for raster in rasters])
    else:
        raise DataError(f"{pattern}: expected {_WANTED}, but its rows do not start with a class.")
    choice = crs_beside(pattern, declared, given_crs, xy, frame, notes, option)
    crs = choice.crs
    locate(pattern, crs, xy, option, notes, declared=declared)
    z_unit_m = settle_height_unit(pattern, choice, rasters[0].z_unit_m if rasters else None, option, notes)
    record = InputRecord(file=pattern, use=use, crs=describe(crs))

    if rasters:
        dsm = mosaic([raster.grid for raster in rasters])
        if dsm is None:
            raise DataError(
                f"{pattern}: its rasters differ in pixel size, so they are not tiles of one model. Pass one model."
            )
        if use != "canopy":  # whose values are checked as the heights of trees
            dsm = without_marks(dsm, _check_dsm(by_file, crs, z_unit_m, notes))
        return SurfaceModel(pattern, files, crs, z_unit_m, dsm, record)

    if crs.is_geographic:
        other_remedy = f", or pass the right one with {option}" if option else ""
        raise DataError(f"{pattern}: the scan is in degrees. Reproject it to a CRS in metres{other_remedy}.")
    units_m = np.array([_unit_m(crs), _unit_m(crs), z_unit_m])
    scanned = rasterize_scan(pattern, scans, crs, units_m, pixel_m, notes, scratch)
    grids = {model: read_raster(File(path, pattern, path)).grid for model, path in scanned.paths.items()}
    record["format"] = scans[0].format
    record["points"] = scanned.points_read
    record["removed"] = scanned.removed
    return SurfaceModel(
        pattern,
        files,
        crs,
        z_unit_m,
        grids["dsm"],
        record,
        dtm=grids["dtm"],
        canopy=grids["canopy"],
        points=scanned.points,
        paths=scanned.paths,
    )


def _check_dsm(tiles: dict[File, Raster], crs: CRS, z_unit_m: float, notes: Notes) -> list[float]:
    """Check the middles of some tiles for heights, and return the undeclared no-data values that they show."""
    marks = []
    unit_m = _METRES_PER_DEGREE if crs.is_geographic else _unit_m(crs)
    for file, raster in list(tiles.items())[:: len(tiles) // MOST_TILES + 1]:
        grid = raster.grid
        pixel_m = float(np.hypot(*grid.affine[:, 1])) * unit_m
        middle = np.array(grid.shape[::-1]) / 2
        place = to_degrees(crs).transform(*grid.border().mean(axis=0))
        tile = Candidate(
            file.name, grid, pixel_m, z_unit_m, raster.is_coded, is_dsm=True, at=middle, place=place
        )
        marks += check_heights(tile, notes)
    return marks


def _common_crs(name: str, declared: Sequence[str | None]) -> str | None:
    """The one CRS that the tiles declare, as one of them words it; None if none does."""
    stated = {}
    for text in set(declared):
        crs = try_crs(text) if text else None
        if crs:
            stated[describe(horizontal(crs))] = text
    if len(stated) > 1:
        raise DataError(
            f"{name}: its tiles are in different CRSs ({', '.join(stated)}). Reproject them to one."
        )
    return next(iter(stated.values()), None)
