"""Opening GIS layers. All use of fiona is in this module."""

import logging
import re
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import fiona

from roofsun.errors import DataError, RoofsunError, did_you_mean, some
from roofsun.readers.features import Feature, FeatureTable, PolygonRings
from roofsun.readers.files import File, Scratch, sibling
from roofsun.readers.text import encoding_of, open_text

# Only drivers that read the one local file: others, such as VRT, can be pointed at the network.
_DRIVERS = [
    "ESRI Shapefile",
    "GPKG",
    "FlatGeobuf",
    "SQLite",
    "OpenFileGDB",
    "GeoJSON",
    "GeoJSONSeq",
    "ESRIJSON",
]

# The layout of a shapefile's parts, in bytes.
_SHX_HEADER = 100
_SHX_RECORD = 8
_SHP_LENGTH_AT = 24  # in .shp and .shx: the file's length in 16-bit words, big-endian
_DBF_HEADER = 32
_DBF_SIZES_AT = 4  # the number of rows, where the first starts, and the width of one
_DBF_FIRST_ROW_AT = 8
_DBF_CODE_PAGE_AT = 29
_DBF_FIELD = 32  # one field's description, which starts with its name
_DBF_FIELD_NAME = 11
# Code page marks that say nothing: none, and "the system's own".
_DBF_UNMARKED = (0, 0x57)

GeometryType = Literal["points", "lines", "polygons", "none"]


@dataclass(frozen=True)
class Layer:
    """What is known of one layer of a GIS file before its features are read."""

    file: File
    path: Path  # the file itself, or a copy in an encoding that GDAL reads
    name: str
    driver: str
    geometry: GeometryType
    crs: str | None
    fields: list[str]
    count: int
    encoding: str | None  # of a shapefile's attributes, where GDAL has to be told


class _Complaints(logging.Handler):
    """GDAL reports a damaged record to the log and carries on."""

    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


@contextmanager
def _guarded(file: File) -> Iterator[_Complaints]:
    """Within this, GDAL's errors become `DataError`s, and those that it only logs are collected."""
    complaints = _Complaints()
    logger = logging.getLogger("fiona")
    logger.addHandler(complaints)
    # When GDAL's complaint quotes broken bytes, fiona's handler fails and would print a traceback.
    hooks = sys.unraisablehook, sys.excepthook
    sys.unraisablehook = lambda _: None
    sys.excepthook = lambda *_: None
    try:
        with fiona.Env(OGR_ORGANIZE_POLYGONS="ONLY_CCW", OGR_GEOJSON_MAX_OBJ_SIZE="0"):
            yield complaints
    except RoofsunError:
        raise
    except Exception as error:  # fiona passes on GDAL's errors under many types
        cause = complaints.messages[0] if complaints.messages else str(error.__cause__ or error)
        raise _damaged(file, cause) from None
    finally:
        logger.removeHandler(complaints)
        sys.unraisablehook, sys.excepthook = hooks


def _damaged(file: File, cause: str) -> DataError:
    return DataError(
        f"{file.name}: the file is damaged or cut off ({cause.strip()}). Download or export it again."
    )


def list_layers(file: File, scratch: Scratch) -> list[Layer]:
    """The layers of a GIS file. A damaged file raises `DataError`."""
    path, encoding = _prepare(file, scratch)
    layers = []
    with _guarded(file):
        # `listlayers` would try every driver, so first make sure that an allowed one takes the file.
        with fiona.open(path, enabled_drivers=_DRIVERS):
            pass
        for name in fiona.listlayers(path):
            with fiona.open(path, layer=name, enabled_drivers=_DRIVERS, encoding=encoding) as source:
                layer = Layer(
                    file=file,
                    path=path,
                    name=name,
                    driver=source.driver,
                    geometry=_geometry_type(source),
                    crs=_crs(source),
                    fields=list(source.schema["properties"]),
                    count=len(source),
                    encoding=encoding,
                )
            layers.append(layer)
    return layers


def choose_layer(
    file: File, layers: list[Layer], geometries: tuple[str, ...], name: str | None
) -> Layer | None:
    """The layer that is named, or the only one that has one of the geometry types."""
    names = [layer.name for layer in layers]
    if name is not None and len(layers) > 1:
        if name not in names:
            hint = did_you_mean(name, names)
            raise DataError(
                f"{file.name}: it has no layer {name!r}.{hint} Pass --layer with one of: {some(names)}."
            )
        layers = [layers[names.index(name)]]
    fitting = [layer for layer in layers if layer.geometry in geometries]
    if len(fitting) > 1:
        choices = some(layer.name for layer in fitting)
        raise DataError(f"{file.name}: several layers could be meant. Pass --layer with one of: {choices}.")
    return fitting[0] if fitting else None


def feature_table(layer: Layer) -> FeatureTable:
    """The layer's features, which are read from the file as they are asked for."""
    return FeatureTable(layer.file.name, layer.driver, layer.crs, layer.fields, layer.count, _features(layer))


def _features(layer: Layer) -> Iterator[Feature]:
    count = 0
    with _guarded(layer.file) as complaints:
        with fiona.open(
            layer.path, layer=layer.name, enabled_drivers=_DRIVERS, encoding=layer.encoding
        ) as source:
            for feature in source:
                count += 1
                yield Feature(_polygons(feature.geometry), feature.properties._data)
        if complaints.messages or count < layer.count:
            raise _damaged(layer.file, next(iter(complaints.messages), f"it ends after {count:,} records"))


def _polygons(geometry: Any) -> list[PolygonRings]:
    """The polygons in one of fiona's geometries."""
    if geometry is None:
        return []
    if geometry.type == "GeometryCollection":
        return [polygon for member in geometry.geometries for polygon in _polygons(member)]
    if geometry.type == "Polygon":
        return [geometry.coordinates]
    return geometry.coordinates if geometry.type == "MultiPolygon" else []


def _geometry_type(source: Any) -> GeometryType:
    """What an open layer holds. One of mixed or unstated type goes by its first geometry."""
    name = source.schema["geometry"]
    if name in ("Unknown", "3D Unknown"):
        name = next((feature.geometry.type for feature in source if feature.geometry), "Polygon")
    if name == "None":
        return "none"
    if "Point" in name:
        return "points"
    return "lines" if "Line" in name else "polygons"


def _crs(source: Any) -> str | None:
    """An open layer's CRS. A GeoPackage with none names a placeholder, which is left out."""
    wkt = source.crs_wkt
    return wkt if wkt and not re.match(r'\w+\["Undefined', wkt) else None


def _prepare(file: File, scratch: Scratch) -> tuple[Path, str | None]:
    """A path that GDAL can open, and the encoding to tell it."""
    path = file.path.absolute()
    if path.suffix.lower() == ".shp":
        _check_shapefile(file)
        return path, _shapefile_encoding(file.path)
    if "json" in path.suffix.lower() and encoding_of(path) not in ("utf-8", "utf-8-sig"):
        copy = scratch.folder() / path.name
        with open_text(path) as stream:
            copy.write_text(stream.read(), "utf-8")
        return copy, None
    return path, None


def _check_shapefile(file: File) -> None:
    """Refuse a shapefile with a part missing or cut short, which GDAL would read in part."""
    index = sibling(file.path, ".shx")
    if index is None:
        raise DataError(f"{file.name}: its .shx file is missing. Copy all parts of the shapefile together.")
    for part in (file.path, index):
        (words,) = struct.unpack_from(">I", _header(part), _SHP_LENGTH_AT)
        _check_size(file, part, 2 * words)
    table = sibling(file.path, ".dbf")
    if table is None:
        return
    rows, first_row, row_width = struct.unpack_from("<IHH", _header(table), _DBF_SIZES_AT)
    _check_size(file, table, first_row + rows * row_width)
    shapes = (index.stat().st_size - _SHX_HEADER) // _SHX_RECORD
    if rows != shapes:
        raise _damaged(file, f"it has {shapes:,} shapes but {rows:,} rows of attributes")


def _header(part: Path) -> bytes:
    """The start of a shapefile's part. One that is too short for a header is padded to state a huge size."""
    with part.open("rb") as stream:
        return stream.read(_DBF_HEADER).ljust(_DBF_HEADER, b"\xff")


def _check_size(file: File, part: Path, stated: int) -> None:
    size = part.stat().st_size
    if size < stated:
        raise _damaged(file, f"its {part.suffix} has {size:,} bytes, fewer than its header states")


def _shapefile_encoding(path: Path) -> str | None:
    """The encoding of the attributes, or None where GDAL finds it by itself.

    A .cpg decides. With none it is UTF-8 if the text can be, else the code page that the .dbf marks, else
    Windows-1252.
    """
    table = sibling(path, ".dbf")
    if table is None or sibling(path, ".cpg"):
        return None
    content = table.read_bytes()
    (first_row,) = struct.unpack_from("<H", content, _DBF_FIRST_ROW_AT)
    field_starts = range(_DBF_HEADER, first_row - _DBF_FIELD + 1, _DBF_FIELD)
    names = b" ".join(content[at : at + _DBF_FIELD_NAME].partition(b"\0")[0] for at in field_starts)
    text = (names + content[first_row:]).decode("utf-8", errors="replace")
    undecodable = text.count("\ufffd")
    non_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    # A field's width can cut its last character in two, so a few bad bytes do not rule UTF-8 out.
    if 2 * undecodable <= non_ascii:
        return "utf-8"
    return "cp1252" if content[_DBF_CODE_PAGE_AT] in _DBF_UNMARKED else None
