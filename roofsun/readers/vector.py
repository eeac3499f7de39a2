"""Opening GIS layers. All use of fiona is in this module."""

import logging
import re
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import fiona

from roofsun.errors import DataError, RoofsunError, did_you_mean, some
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


@dataclass(frozen=True)
class Layer:
    file: File
    path: Path  # the file itself, or a copy in an encoding that GDAL reads
    name: str
    driver: str
    geometry: str  # "points", "lines", "polygons" or "none"
    crs: str | None
    fields: list[str]
    count: int
    encoding: str | None


class _Complaints(logging.Handler):
    """GDAL reports a damaged record to the log and carries on."""

    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


@contextmanager
def _guarded(file: File) -> Iterator[_Complaints]:
    complaints, logger = _Complaints(), logging.getLogger("fiona")
    logger.addHandler(complaints)
    # When GDAL's complaint quotes broken bytes, fiona's handler fails and would print a traceback.
    hooks = sys.unraisablehook, sys.excepthook
    sys.unraisablehook, sys.excepthook = lambda _: None, lambda *_: None
    try:
        with fiona.Env(OGR_ORGANIZE_POLYGONS="ONLY_CCW", OGR_GEOJSON_MAX_OBJ_SIZE="0"):
            yield complaints
    except RoofsunError:
        raise
    except Exception as error:  # fiona passes on GDAL's errors under many types
        raise _damaged(
            file, complaints.messages[0] if complaints.messages else str(error.__cause__ or error)
        ) from None
    finally:
        logger.removeHandler(complaints)
        sys.unraisablehook, sys.excepthook = hooks


def _damaged(file: File, cause: str) -> DataError:
    return DataError(
        f"{file.name}: the file is damaged or cut off ({cause.strip()}). Download or export it again."
    )


def list_layers(file: File, scratch: Scratch) -> list[Layer]:
    path, encoding = _prepare(file, scratch)
    layers = []
    with _guarded(file):
        with fiona.open(path, enabled_drivers=_DRIVERS):
            pass
        for name in fiona.listlayers(path):
            with fiona.open(path, layer=name, enabled_drivers=_DRIVERS, encoding=encoding) as source:
                geometry = _geometry(source)
                fields = list(source.schema["properties"])
                layers.append(
                    Layer(
                        file, path, name, source.driver, geometry, _crs(source), fields, len(source), encoding
                    )
                )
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


def records(layer: Layer) -> Iterator[tuple[list[Any], dict[str, Any]]]:
    """Each record's polygons, as lists of rings of points, and its attributes."""
    count = 0
    with _guarded(layer.file) as complaints:
        with fiona.open(
            layer.path, layer=layer.name, enabled_drivers=_DRIVERS, encoding=layer.encoding
        ) as source:
            for feature in source:
                count += 1
                yield _polygons(feature.geometry), feature.properties._data
        if complaints.messages or count < layer.count:
            raise _damaged(layer.file, next(iter(complaints.messages), f"it ends after {count:,} records"))


def _polygons(geometry: Any) -> list[Any]:
    if geometry is None:
        return []
    if geometry.type == "GeometryCollection":
        return [polygon for member in geometry.geometries for polygon in _polygons(member)]
    if geometry.type == "Polygon":
        return [geometry.coordinates]
    return geometry.coordinates if geometry.type == "MultiPolygon" else []


def _geometry(source: Any) -> str:
    name = source.schema["geometry"]
    if name in ("Unknown", "3D Unknown"):
        name = next((feature.geometry.type for feature in source if feature.geometry), "Polygon")
    return (
        "none"
        if name == "None"
        else "points"
        if "Point" in name
        else "lines"
        if "Line" in name
        else "polygons"
    )


def _crs(source: Any) -> str | None:
    wkt = source.crs_wkt
    return wkt if wkt and not re.match(r'\w+\["Undefined', wkt) else None


def _prepare(file: File, scratch: Scratch) -> tuple[Path, str | None]:
    """A path that GDAL can open, and the encoding to tell it."""
    path = file.path.absolute()
    if path.suffix.lower() == ".shp":
        return path, _check_shapefile(file)
    if "json" in path.suffix.lower() and encoding_of(path) not in ("utf-8", "utf-8-sig"):
        copy = scratch.folder() / path.name
        with open_text(path) as stream:
            copy.write_text(stream.read(), "utf-8")
        return copy, None
    return path, None


def _check_shapefile(file: File) -> str | None:
    """Refuse a shapefile with a part missing or cut short, which GDAL would read in part."""
    index, table = sibling(file.path, ".shx"), sibling(file.path, ".dbf")
    if index is None:
        raise DataError(f"{file.name}: its .shx file is missing. Copy all parts of the shapefile together.")
    for part in filter(None, (file.path, index, table)):
        with part.open("rb") as stream:
            header = stream.read(32).ljust(32, b"\xff")
        rows, start, width = struct.unpack_from("<IHH", header, 4)
        expected = start + rows * width if part is table else 2 * struct.unpack_from(">I", header, 24)[0]
        if (size := part.stat().st_size) < expected:
            raise _damaged(file, f"its {part.suffix} has {size:,} bytes, fewer than its header states")
        if part is table and rows != (shapes := (index.stat().st_size - 100) // 8):
            raise _damaged(file, f"it has {shapes:,} shapes but {rows:,} rows of attributes")
    return None if table is None or sibling(file.path, ".cpg") else _table_encoding(table)


def _table_encoding(table: Path) -> str | None:
    """With no .cpg: UTF-8 if the text can be, else the code page that the table marks, else Windows-1252."""
    content = table.read_bytes()
    start = struct.unpack_from("<H", content, 8)[0]
    names = b" ".join(content[k : k + 11].partition(b"\0")[0] for k in range(32, start - 31, 32))
    # A field's width can cut its last character in two, so a few bad bytes do not rule UTF-8 out.
    text = (names + content[start:]).decode("utf-8", errors="replace")
    wrong = text.count("\ufffd")
    if 2 * wrong <= len(text) - len(text.encode("ascii", errors="ignore")):
        return "utf-8"
    return None if content[29] not in (0, 0x57) else "cp1252"
