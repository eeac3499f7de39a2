"""GeoParquet, with geometries as WKB or in GeoArrow's nested lists, and Parquet's own geometry type."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from roofsun.errors import DataError, some
from roofsun.geometry.frame import WGS84
from roofsun.readers.features import (
    Feature,
    FeatureTable,
    PolygonRings,
    can_be_buildings_in_degrees,
    plain_value,
)
from roofsun.readers.files import File
from roofsun.readers.gis.gdal import damaged
from roofsun.readers.gis.wkb import polygons_in

_USUAL_NAMES = ("geometry", "geom", "wkb_geometry", "wkb")
_UNREADABLE = (pa.ArrowException, OSError, ValueError, LookupError, TypeError, AttributeError, OverflowError)
_BATCH_ROWS = 4096


class _Geometry(NamedTuple):
    """What a file says of its geometry."""

    column: str
    encoding: str  # in lower case
    crs: str | None
    columns: list[str]  # all that hold geometry
    is_declared: bool = True


def read_geoparquet(file: File) -> FeatureTable | None:
    """None if it has geometries, but no polygons. Nested columns become JSON text."""
    try:
        with file.path.open("rb") as stream:
            parquet = pq.ParquetFile(stream)
            geometry = _geometry(file, parquet)
            table = parquet.read()
        shapes = table[geometry.column].to_pylist()
        polygons = [_polygons(shape, geometry.encoding) for shape in shapes]
    except DataError:
        raise
    except _UNREADABLE as error:
        raise damaged(file, str(error)) from None
    if any(shapes) and not any(polygons):
        return None
    table = table.select([k for k, name in enumerate(table.column_names) if name not in geometry.columns])
    in_degrees = not geometry.is_declared and can_be_buildings_in_degrees(polygons)
    return FeatureTable(
        name=file.name,
        format="GeoParquet",
        crs=WGS84 if in_degrees else geometry.crs,
        fields=table.column_names,
        count=len(polygons),
        features=_features(file, table, polygons),
        crs_is_default=in_degrees,
    )


def _geometry(file: File, parquet: Any) -> _Geometry:
    metadata = parquet.metadata.metadata or {}
    if b"geo" in metadata:
        geo = json.loads(metadata[b"geo"])
        column = geo.get("primary_column") or next(iter(geo["columns"]))
        about = geo["columns"][column]
        # No `crs` means longitude and latitude, and a null one that it is unknown.
        crs = about.get("crs", WGS84)
        crs = json.dumps(crs) if isinstance(crs, dict) else crs
        return _Geometry(column, about.get("encoding", "WKB").lower(), crs, list(geo["columns"]))
    for column in parquet.schema:
        if str(column.logical_type).startswith(("Geometry", "Geography")):
            crs = json.loads(column.logical_type.to_json()).get("crs") or WGS84
            if crs.startswith("projjson:"):
                crs = metadata[crs.removeprefix("projjson:").encode()].decode()
            return _Geometry(column.name, "wkb", crs.replace("srid:", "EPSG:"), [column.name])
    for column in parquet.schema:
        if column.path.lower() in _USUAL_NAMES and column.physical_type == "BYTE_ARRAY":
            return _Geometry(column.name, "wkb", None, [column.name], is_declared=False)
    raise DataError(
        f"{file.name}: it is a Parquet table with no geometry (columns: {some(parquet.schema_arrow.names)}). "
        "Export it as GeoParquet."
    )


def _polygons(shape: Any, encoding: str) -> list[PolygonRings]:
    if encoding == "wkb":
        return polygons_in(shape)
    if not shape or not encoding.endswith("polygon"):
        return []
    polygons = shape if encoding.endswith("multipolygon") else [shape]
    return [[[_point(point) for point in ring] for ring in rings] for rings in polygons]


def _point(point: dict[str, float] | list[float]) -> list[float]:
    """GeoArrow has a point's coordinates by name, or interleaved."""
    return [point[axis] for axis in "xyz" if axis in point] if isinstance(point, dict) else point[:3]


def _features(file: File, table: Any, polygons: list[list[PolygonRings]]) -> Iterator[Feature]:
    for start in range(0, len(polygons), _BATCH_ROWS):
        try:
            batch = table.slice(start, _BATCH_ROWS).to_pydict()
        except _UNREADABLE as error:
            raise damaged(file, str(error)) from None
        for row, own in enumerate(polygons[start : start + _BATCH_ROWS]):
            yield Feature(own, {name: plain_value(values[row]) for name, values in batch.items()})
