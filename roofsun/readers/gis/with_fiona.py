"""Reading layers through fiona, which streams them. All use of fiona is in this module."""

import json
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

import fiona
from fiona.errors import UnsupportedGeometryTypeError

from roofsun.errors import RoofsunError
from roofsun.readers.features import Feature, PolygonRings
from roofsun.readers.files import File
from roofsun.readers.gis import with_pyogrio
from roofsun.readers.gis.gdal import SETTINGS, damaged
from roofsun.readers.gis.layer import Dataset, GeometryType, Layer, by_dimensions, geometry_type, stated_crs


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
        with fiona.Env(**SETTINGS):
            yield complaints
    except RoofsunError:
        raise
    except Exception as error:  # fiona passes on GDAL's errors under many types
        cause = complaints.messages[0] if complaints.messages else str(error.__cause__ or error)
        raise damaged(file, cause) from None
    finally:
        logger.removeHandler(complaints)
        sys.unraisablehook, sys.excepthook = hooks


def _open(dataset: Dataset, layer: str | None = None) -> Any:
    drivers = list(dataset.drivers)
    return fiona.open(dataset.address, layer=layer, enabled_drivers=drivers, encoding=dataset.encoding)


def layers(dataset: Dataset) -> list[Layer] | None:
    """None if fiona has no name for a layer's type, as for "any geometry with Z"."""
    found = []
    with _guarded(dataset.file), suppress(UnsupportedGeometryTypeError):
        # `listlayers` would try every driver, so first make sure that an allowed one takes the file.
        with _open(dataset):
            pass
        for name in fiona.listlayers(dataset.address):
            with _open(dataset, name) as source:
                layer = Layer(
                    file=dataset.file,
                    path=dataset.path,
                    name=name,
                    driver=source.driver,
                    geometry=_geometry_type(source),
                    crs=dataset.crs or stated_crs(source.crs_wkt),
                    fields=list(source.schema["properties"]),
                    count=len(source),
                    encoding=dataset.encoding,
                    through_fiona=True,
                )
            found.append(layer)
        return found
    return None


def features(layer: Layer) -> Iterator[Feature]:
    """GDAL types a field that mixes numbers and text as JSON. Where fiona cannot parse it, pyogrio goes on."""
    count = 0
    with _guarded(layer.file) as complaints:
        try:
            with _open(layer.dataset, layer.name) as source:
                for feature in source:
                    count += 1
                    yield Feature(_polygons(feature.geometry), feature.properties._data)
        except json.JSONDecodeError:
            yield from islice(with_pyogrio.features(layer), count, None)
            return
        if complaints.messages or count < layer.count:
            raise damaged(layer.file, next(iter(complaints.messages), f"it ends after {count:,} records"))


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
    if stated := geometry_type(source.schema["geometry"]):
        return stated
    dimensions = []
    for feature in source:
        if _polygons(feature.geometry):
            return "polygons"
        if feature.geometry:
            dimensions.append(int("Point" not in feature.geometry.type))
    return by_dimensions(dimensions)
