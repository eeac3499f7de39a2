"""From a laser scan to three rasters: the solid surface, the ground, and the canopy above it."""

from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rasterio
from pyproj import CRS
from scipy import ndimage

from roofsun import limits
from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.geometry.elevation.sources import HIGHEST_M, LOWEST_M
from roofsun.lidar.gridding import bare_ground, extreme, fill_nearest, fill_smoothly
from roofsun.lidar.outliers import Outlier, find_outliers
from roofsun.lidar.point_store import POINT, PointStore
from roofsun.notes import Notes
from roofsun.readers.elevation import scan as classes
from roofsun.readers.elevation.scan import Scan
from roofsun.readers.files import Scratch

MODELS = ("dsm", "dtm", "canopy")
LOWEST_TREE_M = 2.5
_SIDE_M, _MARGIN_M = 200.0, 35.0
# Water gives no echo. A gap wider than twice this is taken for land that was not scanned.
_WIDEST_GAP_M = 20.0
_REMOVED = {
    Outlier.UNDER_GROUND: "under_ground",
    Outlier.BIRD: "birds",
    Outlier.WIRE_OR_CRANE: "wires_and_cranes",
}


@dataclass(frozen=True)
class Scanned:
    """The rasters are GeoTIFFs in the scan's CRS and units.

    `points` are those that were kept, in metres, each classed as ground, building or vegetation.
    """

    paths: dict[str, Path]
    points: PointStore
    counts: dict[str, int]


def process(
    name: str, scans: Sequence[Scan], crs: CRS, units_m: Array, pixel_m: float, notes: Notes, scratch: Scratch
) -> Scanned:
    """`units_m` has the metres in a unit of x, y and z."""
    side = max(16, round(_SIDE_M / pixel_m / 16) * 16)
    raw, kept = (PointStore(scratch.folder(), side * pixel_m) for _ in range(2))
    counts, has, box = _spread(name, scans, units_m, raw)
    first, end = np.floor(box[:2] / pixel_m).astype(int), np.floor(box[2:] / pixel_m).astype(int) + 1
    if np.prod((end - first).astype(float)) > limits.PIXELS:
        raise DataError(
            f"{name}: its points span {box[2] - box[0]:,.0f} × {box[3] - box[1]:,.0f} m, which is over "
            f"{limits.PIXELS:,} pixels. Leave out any stray tile, or take the area in parts."
        )
    _explain(name, has, notes)
    paths, size = {model: scratch.folder() / f"{model}.tif" for model in MODELS}, pixel_m / units_m[0]
    profile = {
        "width": end[0] - first[0],
        "height": end[1] - first[1],
        "count": 1,
        "dtype": "float32",
        "nodata": np.nan,
        "crs": crs.to_wkt(),
    }
    profile |= {
        "transform": rasterio.Affine(size, 0, first[0] * size, 0, -size, end[1] * size),
        "tiled": True,
        "sparse_ok": True,
        "bigtiff": "if_safer",
    }
    margin = round(_MARGIN_M / pixel_m)
    with ExitStack() as stack:
        stack.enter_context(rasterio.Env(GDAL_CACHEMAX=64))
        rasters = {
            model: stack.enter_context(rasterio.open(path, "w", **profile)) for model, path in paths.items()
        }
        for square in sorted(raw.squares):
            low, high = (
                np.maximum(np.array(square) * side, first),
                np.minimum((np.array(square) + 1) * side, end),
            )
            points = raw.within(np.concatenate([low - margin, high + margin]) * pixel_m)
            own = (np.floor(points["xyz"][:, :2] / raw.side) == square).all(axis=1)
            outlier = find_outliers(
                points["xyz"],
                np.isin(points["kind"], [classes.GROUND, classes.BUILDING, *classes.VEGETATION]),
                spacing_m := _spacing_m(points),
            )
            counts.update({word: int((outlier[own] == kind).sum()) for kind, word in _REMOVED.items()})
            points, own = points[outlier == Outlier.NONE], own[outlier == Outlier.NONE]
            models = _grid(points, has, low - margin, high - low + 2 * margin, pixel_m, spacing_m)
            kept.add(points[own])
            window = (end[1] - high[1], end[1] - low[1]), (low[0] - first[0], high[0] - first[0])
            for model, values in zip(MODELS, models, strict=True):
                rasters[model].write(
                    values[margin:-margin, margin:-margin].T[::-1] / units_m[2], 1, window=window
                )
    raw.clear()
    return Scanned(paths, kept, dict(counts))


def _spread(
    name: str, scans: Sequence[Scan], units_m: Array, store: PointStore
) -> tuple[Counter[str], set[int | str], Array]:
    """Store all but noise. Returns counts, which classes there are (and `returns`), and the box in plan."""
    counts, has, low, high = Counter[str](), set[int | str](), np.full(2, np.inf), np.full(2, -np.inf)
    for chunk in (chunk for scan in scans for chunk in scan.chunks()):
        points = np.empty(len(chunk.xyz), POINT)
        points["xyz"], points["kind"], points["passed_on"] = chunk.xyz * units_m, chunk.kind, chunk.passed_on
        z = points["xyz"][:, 2]
        noise, wires = (
            np.isin(chunk.kind, classes.NOISE) | ~((z > LOWEST_M) & (z < HIGHEST_M)),
            np.isin(chunk.kind, classes.WIRES),
        )
        counts.update(
            points=len(points), noise=int(noise.sum()), wires_and_cranes=int((wires & ~noise).sum())
        )
        if len(points := points[~noise & ~wires]):
            store.add(points)
            has |= {*np.unique(points["kind"]).tolist(), *["returns"] * bool(points["passed_on"].any())}
            low, high = (
                np.minimum(low, points["xyz"][:, :2].min(axis=0)),
                np.maximum(high, points["xyz"][:, :2].max(axis=0)),
            )
    if not store.squares:
        raise DataError(f"{name}: it has no points but noise. Check that this is the right file.")
    return counts, has, np.concatenate([low, high])


def _explain(name: str, has: set[int | str], notes: Notes) -> None:
    if classes.GROUND not in has:
        notes.warn(
            f"{name}: it has no ground class (2), so the ground is estimated from its lowest points. A flat roof over "
            "65 m wide may be taken for ground."
        )
    if has & set(classes.VEGETATION):
        return
    if classes.BUILDING in has:
        notes.remark(f"{name}: it has no vegetation classes, so tall unclassed things are taken as trees.")
    elif "returns" in has:
        notes.remark(f"{name}: trees are told from buildings by their repeated echoes.")
    else:
        notes.warn(f"{name}: nothing in it tells trees from buildings, so trees count as solid.")


def _spacing_m(points: Array) -> float:
    """The usual distance between pulses, where there are any."""
    squares = np.floor(points["xyz"][~points["passed_on"], :2] / 10).astype(np.int64)
    counts = np.unique(squares[:, 0] * 2**32 + squares[:, 1], return_counts=True)[1]
    return float(10 / np.sqrt(np.median(counts))) if len(counts) else 1.0


def _grid(
    points: Array, has: set[int | str], first: Array, size: Array, pixel_m: float, spacing_m: float
) -> list[Array]:
    """The three models, indexed [column, row northward]. The points' classes are rewritten."""
    shape, z, kind = tuple(size), points["xyz"][:, 2], points["kind"]
    pixel = np.ravel_multi_index(
        tuple((np.floor(points["xyz"][:, :2] / pixel_m).astype(np.int64) - first).T), shape, "clip"
    )
    on_ground = np.isin(kind, [classes.GROUND, classes.WATER])
    if classes.GROUND in has and on_ground.any():
        ground = (
            extreme(pixel[on_ground], z[on_ground], shape, False)
            + extreme(pixel[on_ground], z[on_ground], shape, True)
        ) / 2
    else:
        ground = bare_ground(extreme(pixel, z, shape, False), pixel_m)
    ground = fill_smoothly(ground)
    above_m = z - ground.ravel()[pixel]
    leafy = _is_foliage(points, has, pixel, shape, above_m, max(3, round(3 / pixel_m)))
    kind[:] = np.where(
        leafy, classes.VEGETATION[-1], np.where(on_ground | (above_m < 0.5), classes.GROUND, classes.BUILDING)
    )

    solid, crowns = (extreme(pixel[which], z[which], shape, True) for which in (~leafy, leafy))
    highest, reach = np.fmax(solid, crowns), 1.5 * spacing_m / pixel_m + 0.5
    crowns = np.where(
        np.isnan(highest),
        np.where(
            fill_nearest(highest, reach) == fill_nearest(crowns, reach), fill_nearest(crowns, reach), np.nan
        ),
        crowns,
    )
    solid = np.where(np.isnan(filled := fill_nearest(solid, reach + 2 / pixel_m)), ground, filled)
    canopy = np.where(crowns > np.maximum(solid + 1, ground + LOWEST_TREE_M), crowns - ground, 0)
    # Lamp posts and stray echoes are too thin to be trees.
    canopy *= ndimage.binary_opening(canopy > 0, np.ones((2, 2)))
    unscanned = np.isnan(fill_nearest(highest, _WIDEST_GAP_M / pixel_m))
    return [np.where(unscanned, np.nan, values).astype(np.float32) for values in (solid, ground, canopy)]


def _is_foliage(
    points: Array, has: set[int | str], pixel: Array, shape: tuple[int, ...], above_m: Array, window: int
) -> Array:
    if has & set(classes.VEGETATION):
        return np.isin(points["kind"], classes.VEGETATION)
    unclassed = (points["kind"] <= 1) & (above_m > 1)
    if classes.BUILDING in has:
        return unclassed
    # An edge splits a pulse too, but only along a line.
    split, every = (
        ndimage.uniform_filter(
            np.bincount(pixel[which], minlength=np.prod(shape)).reshape(shape).astype(float), window
        )
        for which in (unclassed & points["passed_on"], unclassed)
    )
    return (
        unclassed
        & ndimage.binary_opening(split > 0.3 * every + 1e-9, np.ones((window, window))).ravel()[pixel]
    )
