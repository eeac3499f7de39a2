"""VRT mosaics of local rasters.

GDAL would open a VRT's sources with any of its drivers, some of which fetch from the network or run code, and a
source's name does not tell which. So GDAL never sees the VRT: its layout is read here, and each tile is then
opened as any other raster is.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.geometry.elevation.sources import Grid
from roofsun.readers.files import File

# The elements that only copy a tile's pixels, and those of their children that leave it at that.
_SOURCES = {"simplesource", "complexsource", "averagedsource"}
_IN_A_SOURCE = set(
    "sourcefilename sourceband sourceproperties srcrect dstrect nodata scaleoffset scaleratio usemaskband".split()
)
_PLAIN_KINDS = {"", "vrtsourcedrasterband"}
# A GDAL virtual file system, a network share, a URL, a driver's connection string, or a dataset written inline.
_NOT_A_PATH = re.compile(r"[/\\]vsi|[/\\]{2}|[\w+-]{2,}:|<", re.IGNORECASE)
_CONVERT = "Convert it to a GeoTIFF with gdal_translate, or pass the rasters that it is made from."


@dataclass(frozen=True)
class Tile:
    """One source of a mosaic. Its rectangles are (column, row, width, height), and None for the whole raster."""

    path: Path
    band: int
    taken: Array | None  # of the source
    placed: Array | None  # in the mosaic
    no_data: float
    scale: float
    offset: float


@dataclass(frozen=True)
class Mosaic:
    """The first band of a VRT. Later tiles cover earlier ones."""

    shape: tuple[int, int]
    geotransform: Array  # (6,), in GDAL's order
    crs: str | None
    colours: list[str]  # the colour interpretation of each band
    unit: str
    no_data: float
    scale: float
    offset: float
    tiles: list[Tile]


def read_layout(file: File) -> Mosaic:
    """Parse a VRT, and refuse one that is more than a mosaic of files on this machine."""
    from lxml import etree

    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(file.path.read_bytes(), parser)
        for element in root.iter(etree.Element):  # GDAL ignores the case of names
            element.tag = element.tag.lower()
            element.attrib.update({key.lower(): value for key, value in element.items()})
        return _mosaic(file, root)
    except DataError:
        raise
    except (etree.XMLSyntaxError, ValueError, KeyError, OSError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise DataError(
            f"{file.name}: this is not a whole VRT ({cause}). Build it again with gdalbuildvrt."
        ) from None


def _mosaic(file: File, root: Any) -> Mosaic:
    bands = root.findall("vrtrasterband")
    for element in (root, *bands):
        if element.get("subclass", "").lower() not in _PLAIN_KINDS:
            raise _not_plain(file, element.get("subclass"))
    if root.tag != "vrtdataset" or not bands:
        raise ValueError("it has no raster band")
    geotransform = np.array((root.findtext("geotransform") or "0,0,0,0,0,0").split(","), float).reshape(6)
    shape = int(root.attrib["rasterysize"]), int(root.attrib["rasterxsize"])
    band = bands[0]
    tiles = [_tile(file, child) for child in band.iterchildren("*") if child.tag.endswith("source")]
    if not tiles or min(shape) < 1:
        raise ValueError("it has no pixels")
    return Mosaic(
        shape=shape,
        geotransform=geotransform,
        crs=(root.findtext("srs") or "").strip() or None,
        colours=[(each.findtext("colorinterp") or "").lower() for each in bands],
        unit=band.findtext("unittype") or "",
        no_data=float(band.findtext("nodatavalue") or "nan"),
        scale=float(band.findtext("scale") or 1),
        offset=float(band.findtext("offset") or 0),
        tiles=tiles,
    )


def _not_plain(file: File, what: str) -> DataError:
    return DataError(f"{file.name}: it is more than a mosaic of rasters (it uses {what}). {_CONVERT}")


def _tile(file: File, source: Any) -> Tile:
    if source.tag not in _SOURCES:
        raise _not_plain(file, source.tag)
    for child in source.iterchildren("*"):
        if child.tag not in _IN_A_SOURCE:
            raise _not_plain(file, child.tag)
    return Tile(
        path=_local_path(file, source.find("sourcefilename")),
        band=int(source.findtext("sourceband") or 1),
        taken=_rectangle(source.find("srcrect")),
        placed=_rectangle(source.find("dstrect")),
        no_data=float(source.findtext("nodata") or "nan"),
        scale=float(source.findtext("scaleratio") or 1),
        offset=float(source.findtext("scaleoffset") or 0),
    )


def _local_path(file: File, element: Any) -> Path:
    """The file that a `SourceFilename` names."""
    name = "" if element is None else (element.text or "").strip()
    if not name:
        raise ValueError("a source names no file")
    if _NOT_A_PATH.match(name):
        raise DataError(
            f"{file.name}: its source {name[:200]!r} is not a local file, and roofsun reads no other. "
            "Download the tiles, and pass their folder."
        )
    folder = file.path.resolve().parent
    is_relative = element.get("relativetovrt", "0") != "0"
    # A VRT that was made on Windows, or in its own folder without the flag, still finds its tiles.
    candidates = [folder / name if is_relative else Path(name), folder / name.replace("\\", "/")]
    for path in candidates:
        if path.is_file():
            return path.absolute()
    raise DataError(f"{file.name}: its source {name!r} is missing. Put it back, or build the VRT again.")


def _rectangle(element: Any) -> Array | None:
    if element is None:
        return None
    rectangle = np.array([element.attrib[key] for key in ("xoff", "yoff", "xsize", "ysize")], float)
    if not (np.isfinite(rectangle).all() and (rectangle[2:] > 0).all()):
        raise ValueError("a source's rectangle is empty")
    return rectangle


def reader(mosaic: Mosaic, open_tile: Callable[[Tile], Grid]) -> Callable[[slice, slice], Array]:
    """A `Grid.read` for the mosaic, which takes the nearest pixel of each tile's unscaled values."""
    everywhere = np.array([0, 0, *mosaic.shape[::-1]])
    placed = np.array([everywhere if tile.placed is None else tile.placed for tile in mosaic.tiles])
    starts, ends = placed[:, :2], placed[:, :2] + placed[:, 2:]

    def read(rows: slice, columns: slice) -> Array:
        middles = [np.arange(along.start, along.stop, along.step or 1) + 0.5 for along in (columns, rows)]
        found = np.full((len(middles[1]), len(middles[0])), np.nan)
        touched = ((starts < [columns.stop, rows.stop]) & (ends > [columns.start, rows.start])).all(axis=1)
        for k in np.flatnonzero(touched).tolist():
            _paste(mosaic.tiles[k], open_tile(mosaic.tiles[k]), middles, found)
        found[_is_mark(found, mosaic.no_data)] = np.nan
        return found

    return read


def _paste(tile: Tile, grid: Grid, middles: Sequence[Array], found: Array) -> None:
    """Write a tile's known values into `found`, whose pixels have these `middles` (columns, rows) in the mosaic."""
    size = grid.shape[::-1]
    taken = np.array([0, 0, *size]) if tile.taken is None else tile.taken
    placed = taken if tile.placed is None else tile.placed
    targets, windows, picks = [], [], []
    for axis in (1, 0):
        share = (middles[axis] - placed[axis]) / placed[axis + 2]
        pixel = np.floor(taken[axis] + share * taken[axis + 2]).astype(int)
        inside = np.flatnonzero((share >= 0) & (share < 1) & (pixel >= 0) & (pixel < size[axis]))
        if not len(inside):
            return
        targets.append(inside)
        windows.append(slice(int(pixel[inside[0]]), int(pixel[inside[-1]]) + 1))
        picks.append(pixel[inside] - pixel[inside[0]])
    # A grid thins both of its axes alike.
    step = int(np.gcd.reduce(np.concatenate(picks))) or 1
    rows, columns = (slice(window.start, window.stop, step) for window in windows)
    values = grid.read(rows, columns)[np.ix_(picks[0] // step, picks[1] // step)].astype(np.float64)
    is_known = ~np.isnan(values) & ~_is_mark(values, tile.no_data)
    target = np.ix_(*targets)
    found[target] = np.where(is_known, values * tile.scale + tile.offset, found[target])


def _is_mark(values: Array, no_data: float) -> Array:
    """Compared as float32, since a VRT writes the mark with fewer digits than it has."""
    with np.errstate(over="ignore"):
        return np.asarray(values.astype(np.float32) == np.float32(no_data))
