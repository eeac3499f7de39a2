"""GeoTIFFs on a surface model's own grid, written tile by tile."""

from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import rasterio
from pyproj import CRS
from scipy import ndimage

from roofsun.arrays import Array
from roofsun.errors import OutputError

# Below these comes 0, unsuitable.
_PARTLY_SHADED, _FREE = 1, 2


def write_rasters(
    folder: Path, pieces: Iterable[pa.Table], affine: Array, first: Array, end: Array, crs: CRS
) -> dict[str, str]:
    """A file for each field of the pixels. Fields named `x m01` to `x m12` are the bands of `x_monthly`.

    `affine` places the middles of the whole raster's pixels; those from `first` to `end` are written.
    """
    corner = affine @ [*(first - 0.5), 1]
    profile: dict[str, Any] = {
        "width": end[0] - first[0],
        "height": end[1] - first[1],
        "dtype": "float32",
        "nodata": np.nan,
    }
    profile |= {
        "crs": crs.to_wkt(),
        "transform": rasterio.Affine(*affine[0, :2], corner[0], *affine[1, :2], corner[1]),
    }
    profile |= {
        "tiled": True,
        "interleave": "band",
        "compress": "deflate",
        "zlevel": 1,
        "predictor": 3,
        "bigtiff": "if_safer",
    }
    bands: dict[str, list[str]] = {}
    try:
        with rasterio.Env(GDAL_CACHEMAX=128), ExitStack() as stack:
            rasters = {}
            for table in pieces:
                if not bands:
                    for field in table.column_names[2:]:
                        bands.setdefault(field.partition(" ")[0] + "_monthly" * (" " in field), []).append(
                            field
                        )
                    for name, fields in bands.items():
                        rasters[name] = stack.enter_context(
                            rasterio.open(folder / f"{name}.tif", "w+", count=len(fields), **profile)
                        )
                        rasters[name].descriptions = fields
                column, row = (
                    table[axis].to_numpy() - start
                    for axis, start in zip(("column", "row"), first, strict=True)
                )
                window = (row.min(), row.max() + 1), (column.min(), column.max() + 1)
                for name, fields in bands.items():
                    values = rasters[name].read(window=window)  # pieces of one tile can share a window
                    values[:, row - row.min(), column - column.min()] = [
                        table[field].to_numpy() for field in fields
                    ]
                    rasters[name].write(values, window=window)
    except rasterio.errors.RasterioError as error:
        raise OutputError(
            f"The rasters cannot be written ({error}). Free some space, and go on with --resume."
        ) from None
    return {name: f"{name}.tif" for name in bands}


def write_siting(folder: Path, shadow_limits: tuple[float, float], least_pixels: float) -> dict[str, str]:
    """`siting.tif`: free, partly shaded or unsuitable. A free patch that is too small counts as partly shaded."""
    with rasterio.open(folder / "shadow_share.tif") as source:
        profile, grade = source.profile, np.empty(source.shape, np.uint8)
        for _, window in source.block_windows():
            share = source.read(1, window=window)
            grade[window.toslices()] = np.where(
                np.isnan(share),
                255,
                _FREE - (share >= shadow_limits[0]).astype(int) - (share > shadow_limits[1]),
            )
    patch = ndimage.label(grade == _FREE)[0]
    grade[(np.bincount(patch.ravel()) < least_pixels)[patch] & (patch > 0)] = _PARTLY_SHADED
    with rasterio.open(folder / "siting.tif", "w", **{**profile, "dtype": "uint8", "nodata": 255}) as target:
        target.write(grade, 1)
    return {"siting": "siting.tif"}
