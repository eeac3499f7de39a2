"""From a laser scan to three rasters: the solid surface (DSM), the ground (DTM), and the canopy's height.

The points are first sorted into squares on disk. Each square is then cleaned and gridded on its own, with a
margin of its neighbours' points.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import rasterio
from pyproj import CRS
from scipy import ndimage

from roofsun import limits
from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.geometry.elevation.sources import is_height
from roofsun.lidar.gridding import (
    bare_ground,
    fill_nearest,
    fill_smoothly,
    highest_per_pixel,
    lowest_per_pixel,
)
from roofsun.lidar.outliers import Outlier, find_outliers
from roofsun.lidar.point_store import POINT, PointStore
from roofsun.notes import Notes
from roofsun.readers.elevation import scan as classes
from roofsun.readers.elevation.scan import Scan
from roofsun.readers.files import Scratch

LOWEST_TREE_M = 2.5
_SQUARE_M = 200.0
# The margin holds half of the ground filter's widest window.
_MARGIN_M = 35.0
# Water gives no return. A gap wider than twice this is taken for land that was not scanned.
_WIDEST_GAP_M = 20.0
# A point fills the empty pixels within this many spacings. A solid one also fills this much further,
# as under a crown.
_FILL_SPACINGS = 1.5
_SOLID_FILL_M = 2
# A point lower than this is ground, whatever its class.
_GROUND_BAND_M = 0.5
# Foliage is at least this far above the ground, and a crown this far above any roof under it.
_CLEARANCE_M = 1
# With no classes to go by, foliage is where over this share of the returns in a window are not their pulse's last.
_FOLIAGE_SHARE = 0.3
_FOLIAGE_WINDOW_M = 3
# Pulses are counted in squares this wide.
_DENSITY_SQUARE_M = 10
_UNCLASSIFIED = (0, 1)  # LAS classes
_GDAL_CACHE_MB = 64
# The summary's names for the causes of removal.
_REMOVED = {
    Outlier.UNDER_GROUND: "under_ground",
    Outlier.BIRD: "birds",
    Outlier.WIRE_OR_CRANE: "wires_and_cranes",
}


@dataclass(frozen=True)
class RasterizedScan:
    """What a scan becomes. The rasters are GeoTIFFs in the scan's CRS and units."""

    paths: dict[str, Path]  # "dsm", "dtm" and "canopy"
    points: PointStore  # those that were kept, in metres, each classed as ground, building or vegetation
    points_read: int
    removed: dict[str, int]  # by cause


class _Models(NamedTuple):
    """The rasters of one square in metres, indexed [column, row northward]; NaN where it was not scanned."""

    dsm: Array
    dtm: Array
    canopy: Array


@dataclass(frozen=True)
class _Contents:
    """What a scan holds, all its files together."""

    points: int
    removed: dict[str, int]  # by their class
    classes: set[int]  # of the rest
    has_multiple_returns: bool
    box: Array  # west, south, east and north, in metres

    @property
    def has_vegetation(self) -> bool:
        return not self.classes.isdisjoint(classes.VEGETATION)


def rasterize_scan(
    name: str, scans: Sequence[Scan], crs: CRS, units_m: Array, pixel_m: float, notes: Notes, scratch: Scratch
) -> RasterizedScan:
    """Clean and grid the files of one scan. `units_m` has the metres in a unit of x, y and z."""
    # Positions are in whole pixels (column, row northward) from the origin of the coordinates.
    side = max(16, round(_SQUARE_M / pixel_m / 16) * 16)
    margin = round(_MARGIN_M / pixel_m)
    raw = PointStore(scratch.folder(), side * pixel_m)
    kept = PointStore(scratch.folder(), side * pixel_m)
    contents = _store_points(name, scans, units_m, raw)
    first, end = _pixel_range(name, contents.box, pixel_m)
    _note_missing_classes(name, contents, notes)

    paths = {model: scratch.folder() / f"{model}.tif" for model in _Models._fields}
    removed = Counter(contents.removed)
    with ExitStack() as stack:
        stack.enter_context(rasterio.Env(GDAL_CACHEMAX=_GDAL_CACHE_MB))
        rasters = [
            stack.enter_context(_create_geotiff(path, crs, first, end, pixel_m / units_m[0]))
            for path in paths.values()
        ]
        for square in sorted(raw.squares):
            low = np.maximum(np.array(square) * side, first)
            high = np.minimum((np.array(square) + 1) * side, end)
            points = raw.within(np.concatenate([low - margin, high + margin]) * pixel_m)
            in_square = (np.floor(points["xyz"][:, :2] / raw.side) == square).all(axis=1)

            spacing_m = _pulse_spacing_m(points)
            trusted = np.isin(points["kind"], [classes.GROUND, classes.BUILDING, *classes.VEGETATION])
            outlier = find_outliers(points["xyz"], trusted, spacing_m)
            removed.update(
                {cause: int((outlier[in_square] == kind).sum()) for kind, cause in _REMOVED.items()}
            )
            genuine = outlier == Outlier.NONE
            points = points[genuine]

            models = _grid(points, contents, low - margin, high - low + 2 * margin, pixel_m, spacing_m)
            kept.add(points[in_square[genuine]])
            rows = end[1] - high[1], end[1] - low[1]  # a GeoTIFF's run southward
            columns = low[0] - first[0], high[0] - first[0]
            for raster, values in zip(rasters, models, strict=True):
                north_up = values[margin:-margin, margin:-margin].T[::-1]
                raster.write(north_up / units_m[2], 1, window=(rows, columns))
    raw.clear()
    return RasterizedScan(paths, kept, contents.points, dict(removed))


def _store_points(name: str, scans: Sequence[Scan], units_m: Array, store: PointStore) -> _Contents:
    """Store the points in metres, except those classed as noise or wires and those at impossible heights."""
    total = noise_count = wire_count = 0
    present: set[int] = set()
    has_multiple_returns = False
    low, high = np.full(2, np.inf), np.full(2, -np.inf)
    for chunk in (chunk for scan in scans for chunk in scan.chunks()):
        points = np.empty(len(chunk.xyz), POINT)
        points["xyz"] = chunk.xyz * units_m
        points["kind"] = chunk.kind
        points["has_later_return"] = chunk.has_later_return
        noise = np.isin(chunk.kind, classes.NOISE) | ~is_height(points["xyz"][:, 2])
        wires = np.isin(chunk.kind, classes.WIRES) & ~noise
        total += len(points)
        noise_count += int(noise.sum())
        wire_count += int(wires.sum())
        points = points[~noise & ~wires]
        if len(points):
            store.add(points)
            present.update(np.unique(points["kind"]).tolist())
            has_multiple_returns |= bool(points["has_later_return"].any())
            low = np.minimum(low, points["xyz"][:, :2].min(axis=0))
            high = np.maximum(high, points["xyz"][:, :2].max(axis=0))
    if not store.squares:
        raise DataError(f"{name}: it has no points but noise. Check that this is the right file.")
    removed = {"noise": noise_count, _REMOVED[Outlier.WIRE_OR_CRANE]: wire_count}
    return _Contents(total, removed, present, has_multiple_returns, np.concatenate([low, high]))


def _pixel_range(name: str, box: Array, pixel_m: float) -> tuple[Array, Array]:
    """The first pixel of a box, and the one past the last."""
    first = np.floor(box[:2] / pixel_m).astype(int)
    end = np.floor(box[2:] / pixel_m).astype(int) + 1
    if np.prod((end - first).astype(float)) > limits.PIXELS:
        raise DataError(
            f"{name}: its points span {box[2] - box[0]:,.0f} × {box[3] - box[1]:,.0f} m, which is over "
            f"{limits.PIXELS:,} pixels. Leave out any stray tile, or take the area in parts."
        )
    return first, end


def _create_geotiff(
    path: Path, crs: CRS, first: Array, end: Array, pixel_size: float
) -> rasterio.io.DatasetWriter:
    """An empty raster over a range of pixels. `pixel_size` is in the unit of the CRS."""
    return rasterio.open(
        path,
        "w",
        width=end[0] - first[0],
        height=end[1] - first[1],
        count=1,
        dtype="float32",
        nodata=np.nan,
        crs=crs.to_wkt(),
        transform=rasterio.Affine(pixel_size, 0, first[0] * pixel_size, 0, -pixel_size, end[1] * pixel_size),
        tiled=True,
        sparse_ok=True,
        bigtiff="if_safer",
    )


def _note_missing_classes(name: str, contents: _Contents, notes: Notes) -> None:
    """Say how the ground and the trees are found, if the scan's classes do not give them."""
    if classes.GROUND not in contents.classes:
        notes.warn(
            f"{name}: it has no ground class (2), so the ground is estimated from its lowest points. A flat roof over "
            "65 m wide may be taken for ground."
        )
    if contents.has_vegetation:
        return
    if classes.BUILDING in contents.classes:
        notes.remark(f"{name}: it has no vegetation classes, so tall unclassed things are taken as trees.")
    elif contents.has_multiple_returns:
        notes.remark(f"{name}: trees are told from buildings by their repeated echoes.")
    else:
        notes.warn(f"{name}: nothing in it tells trees from buildings, so trees count as solid.")


def _pulse_spacing_m(points: Array) -> float:
    """The usual distance between pulses, where there are any, from the density of last returns."""
    squares = np.floor(points["xyz"][~points["has_later_return"], :2] / _DENSITY_SQUARE_M).astype(np.int64)
    if not len(squares):
        return 1.0
    squares -= squares.min(axis=0)
    counts = np.bincount(np.ravel_multi_index(tuple(squares.T), tuple(squares.max(axis=0) + 1)))
    return float(_DENSITY_SQUARE_M / np.sqrt(np.median(counts[counts > 0])))


def _grid(
    points: Array, contents: _Contents, first: Array, size: Array, pixel_m: float, spacing_m: float
) -> _Models:
    """The rasters over `size` pixels from `first`. The points are classed anew, in place."""
    shape = tuple(size)
    z = points["xyz"][:, 2]
    position = np.floor(points["xyz"][:, :2] / pixel_m).astype(np.int64) - first
    pixel = np.ravel_multi_index(tuple(position.T), shape, "clip")

    on_ground = np.isin(points["kind"], [classes.GROUND, classes.WATER])
    if classes.GROUND in contents.classes and on_ground.any():
        ground_points = pixel[on_ground], z[on_ground], shape
        ground = (lowest_per_pixel(*ground_points) + highest_per_pixel(*ground_points)) / 2
    else:
        ground = bare_ground(lowest_per_pixel(pixel, z, shape), pixel_m)
    ground = fill_smoothly(ground)

    above_m = z - ground.ravel()[pixel]
    foliage = _is_foliage(points, contents, pixel, shape, above_m, pixel_m)
    points["kind"] = np.where(on_ground | (above_m < _GROUND_BAND_M), classes.GROUND, classes.BUILDING)
    points["kind"][foliage] = classes.VEGETATION[-1]

    solid = highest_per_pixel(pixel[~foliage], z[~foliage], shape)
    crowns = highest_per_pixel(pixel[foliage], z[foliage], shape)
    highest = np.fmax(solid, crowns)
    reach = _FILL_SPACINGS * spacing_m / pixel_m + 0.5
    # An empty pixel is part of a crown if the nearest pixel with any point is topped by one.
    nearest_crown = fill_nearest(crowns, reach)
    crowns = np.where(
        np.isnan(highest) & (fill_nearest(highest, reach) == nearest_crown), nearest_crown, crowns
    )
    solid = fill_nearest(solid, reach + _SOLID_FILL_M / pixel_m)
    solid = np.where(np.isnan(solid), ground, solid)
    canopy = np.where(crowns > np.maximum(solid + _CLEARANCE_M, ground + LOWEST_TREE_M), crowns - ground, 0)
    # Lamp posts and stray returns are too thin to be trees.
    canopy[~ndimage.binary_opening(canopy > 0, np.ones((2, 2)))] = 0
    unscanned = np.isnan(fill_nearest(highest, _WIDEST_GAP_M / pixel_m))
    return _Models(
        *(np.where(unscanned, np.nan, model).astype(np.float32) for model in (solid, ground, canopy))
    )


def _is_foliage(
    points: Array, contents: _Contents, pixel: Array, shape: tuple[int, ...], above_m: Array, pixel_m: float
) -> Array:
    """Which points are in trees: by their class, by being no building, or else by multiple returns."""
    if contents.has_vegetation:
        return np.isin(points["kind"], classes.VEGETATION)
    candidate: Array = np.isin(points["kind"], _UNCLASSIFIED) & (above_m > _CLEARANCE_M)
    if classes.BUILDING in contents.classes:
        return candidate
    window = max(3, round(_FOLIAGE_WINDOW_M / pixel_m))

    def density(which: Array) -> Array:
        counts = np.bincount(pixel[which], minlength=np.prod(shape)).reshape(shape)
        return np.asarray(ndimage.uniform_filter(counts.astype(float), window))

    porous = density(candidate & points["has_later_return"]) > _FOLIAGE_SHARE * density(candidate) + 1e-9
    # A roof's edge splits a pulse too, but only along a line, which the opening removes.
    wooded: Array = ndimage.binary_opening(porous, np.ones((window, window)))
    return np.asarray(candidate & wooded.ravel()[pixel])
