"""Rasters (GeoTIFF, ESRI ASCII and the like), read by window."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.geometry.elevation.sources import Grid
from roofsun.readers.files import File, prj_beside
from roofsun.readers.text import open_text

# The GDAL driver for each extension. Any other file is an ESRI ASCII grid.
_DRIVERS = {
    ".tif": "GTiff",
    ".tiff": "GTiff",
    ".img": "HFA",
    ".hgt": "SRTMHGT",
    ".bil": "EHdr",
    ".dem": "USGSDEM",
}
# The units that a band may state, in metres.
_UNITS_M = {"m": 1.0, "metre": 1.0, "meter": 1.0, "metres": 1.0, "meters": 1.0, "cm": 0.01, "dm": 0.1}
_UNITS_M |= {"ft": 0.3048, "foot": 0.3048, "feet": 0.3048, "us survey foot": 1200 / 3937, "ftus": 1200 / 3937}
# An ASCII grid up to this size is parsed here, strictly and once. GDAL reads a larger one by window.
_ASCII_BYTES = 2**29
# From this step up, GDAL thins a window as it reads. Under it, reading all and slicing is cheap, and is exact.
_THINNED_FROM_STEP = 8
_GDAL_CACHE_MB = 64


@dataclass(frozen=True)
class Raster:
    """The first band of a file, in the file's own CRS and units."""

    grid: Grid
    crs: str | None
    z_unit_m: float | None = None  # where the band states its unit


def array_grid(heights: Array, affine: Array) -> Grid:
    """A grid over `heights` (rows, columns). `affine` (2, 3) takes (column, row, 1) to a sample's x and y."""
    return Grid(heights.shape, affine, lambda rows, columns: heights[rows, columns])


def read_raster(file: File) -> Raster:
    """Open a raster. Except for an ASCII grid, its values are read only when a window is asked for."""
    driver = _DRIVERS.get(file.path.suffix.lower(), "AAIGrid")
    if driver == "AAIGrid" and file.path.stat().st_size < _ASCII_BYTES:
        return _read_ascii(file)
    with _open(file, driver) as source:
        if source.transform.is_identity or source.transform.is_degenerate:
            raise DataError(f"{file.name}: the raster is not georeferenced. Export it again as a GeoTIFF.")
        if source.count > 2 and source.dtypes[0] == "uint8":
            raise DataError(f"{file.name}: this is a colour picture. Pass the raster that holds the values.")
        # GDAL's transform gives the corner of a pixel, and ours gives its middle.
        t = source.transform
        affine = np.array([[t.a, t.b, t.c + (t.a + t.b) / 2], [t.d, t.e, t.f + (t.d + t.e) / 2]])
        crs = source.crs.to_wkt(version="WKT2_2019") if source.crs else prj_beside(file.path)
        grid = Grid(source.shape, affine, lambda rows, columns: _window(file, driver, rows, columns))
        return Raster(grid, crs, _UNITS_M.get((source.units[0] or "").lower()))


@contextmanager
def _open(file: File, driver: str) -> Iterator[Any]:
    """The rasterio dataset. An error while it is open becomes a `DataError` too."""
    import rasterio

    try:
        with (
            warnings.catch_warnings(),
            rasterio.Env(GDAL_CACHEMAX=_GDAL_CACHE_MB, GTIFF_REPORT_COMPD_CS="YES"),
        ):
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            with rasterio.open(file.path.absolute(), driver=driver) as source:
                yield source
    except (rasterio.errors.RasterioError, rasterio.errors.CRSError, UnicodeError) as error:
        cause = error.__cause__ or error
        raise DataError(
            f"{file.name}: the raster is damaged or cut off ({cause}). Download it again."
        ) from None


def _window(file: File, driver: str, rows: slice, columns: slice) -> Array:
    """The band's scaled values in a window, with NaN for no data.

    The slices' step thins the samples, so that a wide window of a fine raster stays small.
    """
    step = rows.step or 1
    row_count = len(range(rows.start, rows.stop, step))
    column_count = len(range(columns.start, columns.stop, step))
    with _open(file, driver) as source:
        if step < _THINNED_FROM_STEP:
            window = ((rows.start, rows.stop), (columns.start, columns.stop))
            values = source.read(1, window=window, masked=True)[::step, ::step]
        else:  # GDAL's own thinning can use overviews; its samples lie within half a step of ours
            from rasterio.windows import Window

            first_row = max(rows.start - step // 2, 0)
            first_column = max(columns.start - step // 2, 0)
            height = min(row_count * step, source.height - first_row)
            width = min(column_count * step, source.width - first_column)
            window = Window(first_column, first_row, width, height)
            values = source.read(1, window=window, out_shape=(row_count, column_count), masked=True)
        with np.errstate(over="ignore", invalid="ignore"):
            scaled: Array = values.astype(np.float64).filled(np.nan) * source.scales[0] + source.offsets[0]
        return scaled


def _read_ascii(file: File) -> Raster:
    """An ESRI ASCII grid, read whole.

    It is parsed here because GDAL takes a cut-off or re-saved grid for a good one, with zeros or dropped decimals.
    """
    try:
        header, values = _parse_ascii(file)
        rows = int(header["nrows"])
        columns = int(header["ncols"])
        dx, dy = (header[key] if key in header else header["cellsize"] for key in ("dx", "dy"))
        # The middle of the lower left pixel.
        x = header["xllcenter"] if "xllcenter" in header else header["xllcorner"] + dx / 2
        y = header["yllcenter"] if "yllcenter" in header else header["yllcorner"] + dy / 2
        if not (dx > 0 and dy > 0 and rows > 0 and columns > 0):
            raise ValueError("a size is not positive")
    except (ValueError, KeyError, OverflowError) as error:
        cause = f"its header lacks {error}" if isinstance(error, KeyError) else str(error)
        raise DataError(
            f"{file.name}: this is not a whole ESRI ASCII grid ({cause}). Export it again."
        ) from None
    if len(values) != rows * columns:
        raise DataError(
            f"{file.name}: the header promises {rows * columns:,} values and the file holds {len(values):,}, so it "
            "is damaged or cut off. Download it again."
        )
    with np.errstate(over="ignore"):
        values[values == np.float32(header.get("nodata_value", np.nan))] = np.nan
    affine = np.array([[dx, 0, x], [0, -dy, y + (rows - 1) * dy]])  # the first row is the northernmost
    return Raster(array_grid(values.reshape(rows, columns), affine), prj_beside(file.path))


def _parse_ascii(file: File) -> tuple[dict[str, float], Array]:
    """The header's numbers by lower-case key, and all the values in one row. A comma is a decimal mark."""
    header: dict[str, float] = {}
    lines: list[Array] = []
    with open_text(file.path) as stream:
        for line in stream:
            words = line.replace(",", ".").replace(";", " ").strip("\x1a").split()
            if not lines and len(words) == 2 and re.fullmatch(r"[a-z_]{2,}", words[0].lower()):
                key, value = words
                header[key.lower()] = float(value)
            elif words:
                lines.append(np.array(words, np.float32))
    return header, np.concatenate(lines) if lines else np.empty(0, np.float32)
