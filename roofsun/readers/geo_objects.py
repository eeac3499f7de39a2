"""GeoDataFrames, GeoSeries and GeoJSON mappings, read as if they were layers of a GIS file.

geopandas is never imported: whoever has a GeoDataFrame has brought it along.
"""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from shapely.geometry import shape

from roofsun.errors import DataError
from roofsun.geometry.frame import WGS84
from roofsun.in_memory import InMemory, is_pandas
from roofsun.readers import fields
from roofsun.readers.features import (
    Feature,
    FeatureTable,
    PolygonRings,
    Value,
    can_be_buildings_in_degrees,
    plain_value,
    within_degrees,
)
from roofsun.readers.files import File, Scratch
from roofsun.readers.gis.layer import Layer

_GEOMETRY_TYPES = (
    "Point MultiPoint LineString MultiLineString Polygon MultiPolygon GeometryCollection".split()
)
# What Python and shapely raise where a mapping has another structure than GeoJSON.
_MALFORMED = (TypeError, ValueError, LookupError, AttributeError, shapely.errors.ShapelyError)


@dataclass(frozen=True)
class _Rows:
    """What a data frame and a GeoJSON mapping have in common."""

    format: str
    crs: str | None
    geometries: Sequence[Any]  # each a shapely geometry, a GeoJSON geometry or None
    columns: dict[str, list[Value]]
    labels: list[str] | None
    is_geojson: bool = False  # then longitude and latitude are the default


def feature_table(source: InMemory) -> FeatureTable | None:
    """The polygons and attributes; None if there are geometries, but only points and lines."""
    rows = _rows(source)
    polygons = [_polygons(source.name, record, geometry) for record, geometry in enumerate(rows.geometries)]
    if not any(polygons) and any(rows.geometries):
        return None
    features = (
        Feature(own, {name: values[record] for name, values in rows.columns.items()})
        for record, own in enumerate(polygons)
    )
    in_degrees = rows.is_geojson and rows.crs is None and can_be_buildings_in_degrees(polygons)
    return FeatureTable(
        name=source.name,
        format=rows.format,
        crs=WGS84 if in_degrees else rows.crs,
        fields=list(rows.columns),
        count=len(polygons),
        features=features,
        labels=rows.labels,
        crs_is_default=in_degrees,
    )


def point_layer(source: InMemory, height_field: Sequence[str], scratch: Scratch) -> Layer | None:
    """Terrain points or contour lines as a temporary GeoPackage; None if there are none.

    Of the attributes, only those that can hold the height are written.
    """
    import pyogrio.raw

    rows = _rows(source)
    shapes = np.empty(len(rows.geometries), object)
    shapes[:] = [
        _as_shapely(source.name, record, geometry) for record, geometry in enumerate(rows.geometries)
    ]
    dimensions = shapely.get_dimensions(shapes)  # -1 for a missing geometry, 2 for a polygon
    if dimensions.max(initial=-1) not in (0, 1):
        return None
    crs = rows.crs
    if rows.is_geojson and crs is None and within_degrees(shapely.get_coordinates(shapes)):
        crs = WGS84
    names = list(dict.fromkeys(fields.all_of(rows.columns, [*height_field, *fields.ELEVATION_NAMES])))
    heights = [np.array([fields.as_number(value) for value in rows.columns[name]]) for name in names]
    path = scratch.folder() / "terrain.gpkg"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about the CRS, which the `Layer` carries
        pyogrio.raw.write(
            path, shapely.to_wkb(shapes), heights, names, geometry_type="Unknown", SPATIAL_INDEX="NO"
        )
    return Layer(
        file=File(path, source.name, path, "layer"),
        path=path,
        name=path.stem,
        driver=rows.format,
        geometry="lines" if dimensions.max() == 1 else "points",
        crs=crs,
        fields=list(rows.columns),
        count=len(shapes),
        encoding=None,
    )


def _rows(source: InMemory) -> _Rows:
    if is_pandas(source.data):
        return _frame_rows(source.name, source.data)
    try:
        return _geojson_rows(source.data)
    except _MALFORMED as error:
        raise DataError(
            f"{source.name}: it is not laid out as GeoJSON ({error}). Pass a FeatureCollection, a Feature or a "
            "geometry, as a mapping with its `type`."
        ) from None


def _frame_rows(name: str, frame: Any) -> _Rows:
    """A GeoDataFrame or GeoSeries. The named levels of its index are fields too, as in a file written from it."""
    try:
        geometry = frame.geometry  # the active column, whatever it is called
        crs = geometry.crs
    except AttributeError:
        raise DataError(
            f"{name}: it has no active geometry column. Pass a GeoDataFrame, and name the column with set_geometry()."
        ) from None
    index = frame.index
    columns = {
        str(level_name): _column(index.get_level_values(level))
        for level, level_name in enumerate(index.names)
        if level_name is not None
    }
    if frame.ndim == 2:
        columns |= {
            str(label): _column(column) for label, column in frame.items() if column.dtype.name != "geometry"
        }
    shapes = np.asarray(geometry, object)
    # A measure (M) would pass for Z.
    shapes = np.where(shapely.has_z(shapes), shapes, shapely.force_2d(shapes))
    return _Rows(
        format="GeoDataFrame" if frame.ndim == 2 else "GeoSeries",
        crs=None if crs is None else crs.to_wkt(),
        geometries=shapes.tolist(),
        columns=columns,
        labels=_index_labels(index),
    )


def _column(values: Any) -> list[Value]:
    """A pandas Series or Index as plain values, with None for NaN, NA and NaT."""
    pairs = zip(values.tolist(), values.isna().tolist(), strict=True)
    return [None if is_missing else plain_value(value) for value, is_missing in pairs]


def _index_labels(index: Any) -> list[str] | None:
    """A data frame's index as text, with the levels of a MultiIndex joined by `-`; None if it names nothing.

    That is so for the default index, and for unnamed numbers that repeat, which `pandas.concat` leaves
    behind: they would make one building of unrelated rows.
    """
    is_row_numbers = index.names == [None] and index.dtype.kind in "iu"
    if is_row_numbers and (not index.is_unique or np.array_equal(index, np.arange(len(index)))):
        return None
    levels = [_column(index.get_level_values(level)) for level in range(index.nlevels)]
    return _labels(["-".join(filter(None, map(fields.as_id, row))) for row in zip(*levels, strict=True)])


def _labels(values: Sequence[object]) -> list[str] | None:
    """The values as ids, with the record's number for those that are empty; None if all are."""
    ids = [fields.as_id(value) for value in values]
    return [own or f"record{record}" for record, own in enumerate(ids)] if any(ids) else None


def _geojson_rows(mapping: Mapping[str, Any]) -> _Rows:
    """A FeatureCollection, a Feature or a bare geometry."""
    geojson_type = mapping["type"]
    if geojson_type == "FeatureCollection":
        features = [_as_mapping(feature) for feature in mapping["features"]]
    elif geojson_type == "Feature":
        features = [mapping]
    elif geojson_type in _GEOMETRY_TYPES:
        features = [{"geometry": mapping}]
    else:
        raise ValueError(f"its type is {geojson_type!r}")
    properties = [feature.get("properties") or {} for feature in features]
    names = dict.fromkeys(name for own in properties for name in own)
    return _Rows(
        format="GeoJSON",
        crs=_crs_member(mapping.get("crs")),
        geometries=[feature.get("geometry") for feature in features],
        columns={str(name): [plain_value(own.get(name)) for own in properties] for name in names},
        labels=_labels([feature.get("id") for feature in features]),
        is_geojson=True,
    )


def _crs_member(member: object) -> str | None:
    """The CRS that the `crs` member of older GeoJSON names. One of another form is passed on as text."""
    if isinstance(member, Mapping):
        properties = member.get("properties") or {}
        if "name" in properties:
            return str(properties["name"])
        if "code" in properties:
            return f"EPSG:{properties['code']}"
    return str(member) if member else None


def _as_mapping(value: Any) -> Any:
    return getattr(value, "__geo_interface__", value)


def _polygons(name: str, record: int, geometry: Any) -> list[PolygonRings]:
    """The polygons in a geometry. Rings that are too short stay, to be skipped and listed as a file's are."""
    try:
        return [[_ring(ring) for ring in rings] for rings in _rings_by_polygon(geometry)]
    except _MALFORMED as error:
        raise _malformed_geometry(name, record, error) from None


def _rings_by_polygon(geometry: Any) -> Iterator[Any]:
    if geometry is None:
        return
    mapping = _as_mapping(geometry)
    if mapping["type"] == "Polygon":
        yield mapping["coordinates"]
    elif mapping["type"] == "MultiPolygon":
        yield from mapping["coordinates"]
    elif mapping["type"] == "GeometryCollection":
        for member in mapping["geometries"]:
            yield from _rings_by_polygon(member)


def _ring(points: Any) -> list[list[float]]:
    """A ring's points, all (x, y) or all (x, y, z)."""
    if not len(points):
        return []
    coordinates = np.array(points, float)
    if coordinates.ndim != 2 or coordinates.shape[1] < 2:
        raise ValueError("a ring is not a list of points")
    ring: list[list[float]] = coordinates[:, :3].tolist()
    return ring


def _as_shapely(name: str, record: int, geometry: Any) -> shapely.Geometry | None:
    if geometry is None or isinstance(geometry, shapely.Geometry):
        return geometry
    try:
        return shape(geometry)
    except _MALFORMED as error:
        raise _malformed_geometry(name, record, error) from None


def _malformed_geometry(name: str, record: int, error: Exception) -> DataError:
    return DataError(
        f"{name}: the geometry of record {record} is not laid out as GeoJSON ({error}). Mend or remove it."
    )
