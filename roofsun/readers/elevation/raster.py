"""Rasters (GeoTIFF, ESRI ASCII, VRT mosaics and the like), read by window."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.geometry.elevation.sources import Grid
from roofsun.readers.crs.heights import US_FOOT_M
from roofsun.readers.elevation import vrt
from roofsun.readers.elevation.gdal import check_sidecars, open_dataset
from roofsun.readers.fields import FOOT_M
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
# The units that a band may state, in metres, by their letters alone.
_UNITS_M = {
    **dict.fromkeys(["m", "metre", "meter", "metres", "meters"], 1.0),
    **dict.fromkeys(["dm", "decimetre", "decimeter", "decimetres", "decimeters"], 0.1),
    **dict.fromkeys(["cm", "centimetre", "centimeter", "centimetres", "centimeters"], 0.01),
    **dict.fromkeys(["mm", "millimetre", "millimeter", "millimetres", "millimeters"], 0.001),
    **dict.fromkeys(["ft", "foot", "feet", "internationalfoot"], FOOT_M),
    **dict.fromkeys(["ussurveyfoot", "ussurveyfeet", "ftus", "usft", "footus"], US_FOOT_M),
}
_DEEPEST_MOSAIC = 4
# Tiles that a mosaic keeps ready. An ASCII grid is then held in memory.
_TILES_KEPT = 64
# An ASCII grid up to this size is parsed here, strictly and once. GDAL reads a larger one by window.
_ASCII_BYTES = 2**29
# From this step up, GDAL thins a window as it reads. Under it, reading all and slicing is cheap, and is exact.
_THINNED_FROM_STEP = 8


@dataclass(frozen=True)
class Raster:
    """The first band of a file, in the file's own CRS and units."""

    grid: Grid
    crs: str | None
    z_unit_m: float | None = None  # where the band states its unit
    is_coded: bool = False  # its values have 8 bits or a palette, as those of classes have
    sources: tuple[File, ...] = ()  # the files that a mosaic is made of


def array_grid(heights: Array, affine: Array) -> Grid:
    """A grid over `heights` (rows, columns). `affine` (2, 3) takes (column, row, 1) to a sample's x and y."""
    return Grid(heights.shape, affine, lambda rows, columns: heights[rows, columns])


def read_raster(file: File) -> Raster:
    """Open a raster. Except for an ASCII grid, its values are read only when a window is asked for."""
    return _read(file, band=1, is_tile=False, depth=0)


def read_rasters(files: Sequence[File]) -> dict[File, Raster]:
    """Open the rasters, less those that are tiles of a mosaic among them."""
    mosaics = {file: read_raster(file) for file in files if _is_mosaic(file.path)}
    tiles = {source.path.resolve() for mosaic in mosaics.values() for source in mosaic.sources}
    return {
        file: mosaics.get(file) or read_raster(file) for file in files if file.path.resolve() not in tiles
    }


def _is_mosaic(path: Path) -> bool:
    return path.suffix.lower() == ".vrt"


def _read(file: File, band: int, is_tile: bool, depth: int) -> Raster:
    """As in GDAL, a mosaic's tile needs no place of its own, and its values are not scaled."""
    if _is_mosaic(file.path):
        return _read_mosaic(file, is_tile, depth)
    driver = _DRIVERS.get(file.path.suffix.lower(), "AAIGrid")
    if driver == "AAIGrid" and file.path.stat().st_size < _ASCII_BYTES:
        return _read_ascii(file)
    check_sidecars(file, file.path.absolute(), driver)
    with open_dataset(file, driver) as source:
        if not is_tile and (source.transform.is_identity or source.transform.is_degenerate):
            raise _not_georeferenced(file)
        if not 1 <= band <= source.count:
            raise DataError(f"{file.name}: it has no band {band}. Build the VRT again.")
        colours = [colour.name for colour in source.colorinterp]
        if (source.count > 2 and source.dtypes[0] == "uint8") or "green" in colours:
            raise _colour_picture(file)
        crs = source.crs.to_wkt(version="WKT2_2019") if source.crs else prj_beside(file.path)
        scaling = (1.0, 0.0) if is_tile else (source.scales[0], source.offsets[0])
        grid = Grid(
            source.shape,
            _to_middles(source.transform.to_gdal()),
            lambda rows, columns: _scaled(_window(file, driver, band, rows, columns), *scaling),
        )
        is_coded = source.dtypes[0] == "uint8" or "palette" in colours
        return Raster(grid, crs, _unit_m(source.units[0]), is_coded)


def _not_georeferenced(file: File) -> DataError:
    return DataError(f"{file.name}: the raster is not georeferenced. Export it again as a GeoTIFF.")


def _colour_picture(file: File) -> DataError:
    return DataError(f"{file.name}: this is a colour picture. Pass the raster that holds the values.")


def _unit_m(unit: str | None) -> float | None:
    return _UNITS_M.get(re.sub("[^a-z]", "", (unit or "").lower()))


def _to_middles(geotransform: Sequence[float]) -> Array:
    """GDAL's transform gives the corner of a pixel, and our affine (2, 3) gives its middle."""
    x, a, b, y, d, e = geotransform
    return np.array([[a, b, x + (a + b) / 2], [d, e, y + (d + e) / 2]])


def _scaled(values: Array, scale: float, offset: float) -> Array:
    with np.errstate(over="ignore", invalid="ignore"):
        return values * scale + offset


def _read_mosaic(file: File, is_tile: bool, depth: int) -> Raster:
    """A VRT. Every source's name is checked at once, and a tile is opened when a window first needs it."""
    if depth >= _DEEPEST_MOSAIC:
        raise DataError(
            f"{file.name}: its VRTs are nested over {_DEEPEST_MOSAIC} deep, or in a circle. Pass the tiles."
        )
    mosaic = vrt.read_layout(file)
    affine = _to_middles(mosaic.geotransform.tolist())
    if not is_tile and not (np.isfinite(affine).all() and np.linalg.det(affine[:, :2])):
        raise _not_georeferenced(file)
    if "green" in mosaic.colours:
        raise _colour_picture(file)
    is_unpacked = file.path != file.origin  # then the archive is what the user has
    files = {
        tile.path: File(
            tile.path, f"{file.name}/{tile.path.name}", file.origin if is_unpacked else tile.path, "raster"
        )
        for tile in mosaic.tiles
    }
    inner = {path: _read_mosaic(own, True, depth + 1) for path, own in files.items() if _is_mosaic(path)}

    @lru_cache(maxsize=_TILES_KEPT)
    def open_tile(path: Path, band: int) -> Raster:
        if path in inner and band != 1:
            raise DataError(f"{files[path].name}: only the first band of a VRT is read. Pass the tiles.")
        return inner.get(path) or _read(files[path], band, True, depth + 1)

    # A VRT need not repeat its tiles' unit or CRS.
    first = open_tile(mosaic.tiles[0].path, mosaic.tiles[0].band)
    read = vrt.reader(mosaic, lambda tile: open_tile(tile.path, tile.band).grid)
    scaling = (1.0, 0.0) if is_tile else (mosaic.scale, mosaic.offset)
    grid = Grid(mosaic.shape, affine, lambda rows, columns: _scaled(read(rows, columns), *scaling))
    is_rescaled = any(tile.scale != 1 for tile in mosaic.tiles)
    z_unit_m = _unit_m(mosaic.unit) or (None if is_rescaled else first.z_unit_m)
    sources = (*files.values(), *(source for raster in inner.values() for source in raster.sources))
    return Raster(grid, mosaic.crs or first.crs, z_unit_m, first.is_coded, sources)


def _window(file: File, driver: str, band: int, rows: slice, columns: slice) -> Array:
    """The band's values in a window, with NaN for no data.

    The slices' step thins the samples, so that a wide window of a fine raster stays small.
    """
    step = rows.step or 1
    row_count = len(range(rows.start, rows.stop, step))
    column_count = len(range(columns.start, columns.stop, step))
    with open_dataset(file, driver) as source:
        if step < _THINNED_FROM_STEP:
            window = ((rows.start, rows.stop), (columns.start, columns.stop))
            values = source.read(band, window=window, masked=True)[::step, ::step]
        else:  # GDAL's own thinning can use overviews; its samples lie within half a step of ours
            from rasterio.windows import Window

            first_row = max(rows.start - step // 2, 0)
            first_column = max(columns.start - step // 2, 0)
            height = min(row_count * step, source.height - first_row)
            width = min(column_count * step, source.width - first_column)
            window = Window(first_column, first_row, width, height)
            values = source.read(band, window=window, out_shape=(row_count, column_count), masked=True)
        with np.errstate(over="ignore", invalid="ignore"):
            return np.asarray(values.astype(np.float64).filled(np.nan))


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
