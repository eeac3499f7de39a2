"""GeoTIFFs on a surface model's own grid, written tile by tile."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from enum import IntEnum
from pathlib import Path

import numpy as np
import pyarrow as pa
import rasterio
from pyproj import CRS
from scipy import ndimage

from roofsun.arrays import Array
from roofsun.writers.complete import is_complete_geotiff
from roofsun.writers.publishing.failures import cause_of_failure

# The lightest compression, so that writing stays quick.
_GEOTIFF_OPTIONS = {
    "dtype": "float32",
    "nodata": np.nan,
    "tiled": True,
    "interleave": "band",
    "compress": "deflate",
    "zlevel": 1,
    "predictor": 3,  # the one for floating point
    "bigtiff": "if_safer",
}
_CACHE_MB = 128


class Siting(IntEnum):
    """The values of `siting.tif`."""

    UNSUITABLE = 0
    PARTLY_SHADED = 1
    FREE = 2
    NO_DATA = 255


def write_rasters(
    folder: Path, pieces: Iterable[pa.Table], affine: Array, first: Array, end: Array, crs: CRS
) -> dict[str, str]:
    """Write a file for each field of the pixels, and return the files by name.

    Each of `pieces` has a row for each pixel: its `column` and `row` in the whole raster, and its fields.
    `affine` (2, 3) takes (column, row, 1) to the middle of that pixel in `crs`. The pixels from `first` up
    to `end`, each a (column, row), are written.
    """
    corner = affine @ [*(first - 0.5), 1]
    width, height = end - first
    profile = {
        "width": width,
        "height": height,
        "crs": crs.to_wkt(),
        "transform": rasterio.Affine(*affine[0, :2], corner[0], *affine[1, :2], corner[1]),
        **_GEOTIFF_OPTIONS,
    }
    bands: dict[str, list[str]] = {}
    with _completed(folder), rasterio.Env(GDAL_CACHEMAX=_CACHE_MB), ExitStack() as stack:
        rasters = {}
        for table in pieces:
            if not bands:
                bands = _bands_by_raster(table.drop_columns(["column", "row"]).column_names)
                for name, fields in bands.items():
                    rasters[name] = stack.enter_context(
                        rasterio.open(folder / f"{name}.tif", "w+", count=len(fields), **profile)
                    )
                    rasters[name].descriptions = fields
            column = table["column"].to_numpy() - first[0]
            row = table["row"].to_numpy() - first[1]
            window = (row.min(), row.max() + 1), (column.min(), column.max() + 1)
            for name, fields in bands.items():
                values = rasters[name].read(window=window)  # pieces of one tile can share a window
                values[:, row - row.min(), column - column.min()] = [
                    table[field].to_numpy() for field in fields
                ]
                rasters[name].write(values, window=window)
    return {name: f"{name}.tif" for name in bands}


@contextmanager
def _completed(folder: Path) -> Iterator[None]:
    """Raise OSError unless the GeoTIFFs that the block adds to the folder are complete."""
    before = set(folder.glob("*.tif"))
    try:
        yield
    except rasterio.errors.RasterioError as error:
        # If any file has met a limit on its size, the largest has.
        largest = max(
            folder.glob("*.tif"), key=lambda path: path.stat().st_size, default=folder / "raster.tif"
        )
        raise cause_of_failure(largest, error.__cause__ or error) from None
    for path in sorted(set(folder.glob("*.tif")) - before):
        if not is_complete_geotiff(path):
            raise cause_of_failure(path, "it was cut short")


def _bands_by_raster(fields: list[str]) -> dict[str, list[str]]:
    """Fields named `beam m01` to `beam m12` are the bands of `beam_monthly`. Any other has its own raster."""
    bands: dict[str, list[str]] = {}
    for field in fields:
        quantity, _, month = field.partition(" ")
        bands.setdefault(f"{quantity}_monthly" if month else quantity, []).append(field)
    return bands


def write_siting(folder: Path, shadow_limits: tuple[float, float], least_pixels: float) -> dict[str, str]:
    """Grade the folder's `shadow_share.tif` into `siting.tif`, and return that file by name.

    A pixel is free below the first limit and unsuitable above the second. A free patch of fewer than
    `least_pixels` counts as partly shaded.
    """
    free_below, unsuitable_above = shadow_limits
    with rasterio.open(folder / "shadow_share.tif") as source:
        profile = {**source.profile, "dtype": "uint8", "nodata": Siting.NO_DATA.value}
        grade = np.empty(source.shape, np.uint8)
        for _, window in source.block_windows():
            share = source.read(1, window=window)
            grade[window.toslices()] = np.select(
                [np.isnan(share), share > unsuitable_above, share >= free_below],
                [Siting.NO_DATA, Siting.UNSUITABLE, Siting.PARTLY_SHADED],
                Siting.FREE,
            )
    patch, _ = ndimage.label(grade == Siting.FREE.value)
    is_small = np.bincount(patch.ravel()) < least_pixels
    grade[is_small[patch] & (patch > 0)] = Siting.PARTLY_SHADED
    with _completed(folder), rasterio.open(folder / "siting.tif", "w", **profile) as target:
        target.write(grade, 1)
    return {"siting": "siting.tif"}
