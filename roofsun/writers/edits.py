"""Layers that the user has edited: making them fit to write, and telling whether the totals still hold.

An edited layer is always set against its `original`, the table as it was analysed or read.
"""

import hashlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NoReturn

import numpy as np
import pandas as pd
import shapely
from pandas.api.types import is_numeric_dtype
from pyproj import CRS
from pyproj.exceptions import ProjError
from shapely import GeometryType

from roofsun.arrays import Array
from roofsun.errors import UsageError
from roofsun.tables.arrow import GEOMETRY, POSITION, to_arrow
from roofsun.tables.layer import POLYGON, polygon_type
from roofsun.tables.summary import Edits, Summary, has_stale_totals
from roofsun.writers.columns import plain_column
from roofsun.writers.names import RESERVED
from roofsun.writers.shapefile import MAX_INTEGER, check_fits

# The columns that tell a layer's rows apart.
_KEYS = {
    "faces": ["face_id"],
    "cells": ["face_id", "cell"],
    "buildings": ["bldg_id", "kind"],
    "modules": ["face_id", "module"],
}
# CityJSON gives these a meaning of their own on a semantic surface.
_CITYJSON_NAMES = ("type", "parent", "children")
_RENAME = "Rename it."


@dataclass(frozen=True)
class EditedLayer:
    """A user's table, reduced to plain columns and then the polygons, if it has any, in the results' CRS.

    `dtypes` has the columns as the user had them.
    """

    name: str
    table: pd.DataFrame
    original: pd.DataFrame
    dtypes: dict[str, str]


def is_edited(table: object, original: pd.DataFrame) -> bool:
    """Whether anything differs: rows, columns, their order or their types."""
    return type(table) is not pd.DataFrame or not original.equals(table)


def prepare(name: str, table: pd.DataFrame, original: pd.DataFrame, crs: CRS) -> EditedLayer:
    """Check and convert whatever the user left in `Results.<name>`, which is not itself changed."""
    if not isinstance(table, pd.DataFrame):
        raise UsageError(f"{name} must be a DataFrame or a GeoDataFrame, not {type(table).__name__}.")
    if table.shape == (0, 0):
        table = original[:0]
    table = _with_checked_names(name, table)
    if GEOMETRY in table:
        table = _with_checked_geometry(name, table, original, crs)
    if GEOMETRY not in table:
        table = _with_checked_position(name, table)

    columns = {}
    for column in table.columns.drop(GEOMETRY, errors="ignore"):
        try:
            columns[column] = plain_column(table[column])
        except ValueError as cause:
            _refuse(name, column, f"holds {cause}", "Convert it to text, or drop it.")
    if GEOMETRY in table:
        columns[GEOMETRY] = table[GEOMETRY]
    dtypes = {column: str(dtype) for column, dtype in table.dtypes.items()}
    return EditedLayer(name, pd.DataFrame(columns), original, dtypes)


def _refuse(layer: str, column: object, cause: str, remedy: str) -> NoReturn:
    raise UsageError(f"{layer}: the column {column!r} {cause}. {remedy}") from None


def _with_checked_names(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """A plain DataFrame with rows numbered from 0. A named index, as from `set_index`, becomes columns."""
    # A GeoDataFrame may have another name for its geometry.
    active = getattr(table, "active_geometry_name", None)
    table = pd.DataFrame(table)
    if isinstance(active, str) and GEOMETRY not in table:
        table = table.rename(columns={active: GEOMETRY})
    levels = [level for level in table.index.names if level is not None and level not in table]
    if levels:
        table = table.reset_index(levels)
    for column in table.columns:
        if not isinstance(column, str) or not column.strip() or not column.isprintable():
            _refuse(name, column, "needs one line of text for a name", _RENAME)
    for column in table.columns[table.columns.duplicated()]:
        _refuse(name, column, "is there twice", "Rename or drop one of them.")
    return table.reset_index(drop=True)


def _with_checked_geometry(name: str, table: pd.DataFrame, original: pd.DataFrame, crs: CRS) -> pd.DataFrame:
    """With polygons of the layer's own type in `crs`, or with points turned into x, y and z."""
    shapes = _in_crs(name, table[GEOMETRY], crs)
    _check_near(name, shapes, original)
    is_point = shapely.get_type_id(shapes) == GeometryType.POINT
    has_points = is_point.all() if len(shapes) else GEOMETRY not in original
    if not has_points:
        return table.assign(**{GEOMETRY: pd.Series(_as_layer_polygons(name, shapes), dtype=object)})
    position = {"x": shapely.get_x(shapes), "y": shapely.get_y(shapes)}
    if shapely.has_z(shapes).all():
        position["z"] = shapely.get_z(shapes)
    return table.drop(columns=GEOMETRY).assign(**position)


def _in_crs(name: str, column: pd.Series, crs: CRS) -> Array:
    """Shapely objects or None. Only geopandas' geometry knows its CRS, and so can be transformed back."""
    values = column.array
    own_crs = getattr(values, "crs", None)
    if own_crs is not None and not crs.equals(own_crs, ignore_axis_order=True):
        try:
            values = values.to_crs(crs)
        except ProjError:
            _refuse(name, GEOMETRY, f"cannot be transformed from {own_crs.name}", "Keep it in Results.crs.")
    shapes = np.array(values, object)
    shapes[column.isna().to_numpy()] = None
    if not shapely.is_valid_input(shapes).all():
        _refuse(name, GEOMETRY, "holds values that are not shapely geometry", "Put those in another column.")
    return shapes


def _check_near(name: str, shapes: Array, original: pd.DataFrame) -> None:
    """Refuse geometry that lies wholly away from the original's, as it does in an unnamed other CRS."""
    if shapely.is_missing(shapes).all() or not len(original):
        return
    if GEOMETRY in original:
        low, high = shapely.total_bounds(original[GEOMETRY].to_numpy()).reshape(2, 2)
    else:
        xy = original[["x", "y"]].to_numpy(float)
        low = xy.min(axis=0)
        high = xy.max(axis=0)
    # Room for buffers and rounding, which also works in degrees.
    margin = max((high - low).max(), 1e-6)
    new_low, new_high = shapely.total_bounds(shapes).reshape(2, 2)
    if (new_low > high + margin).any() or (new_high < low - margin).any():
        remedy = "Keep it in Results.crs, or assign a GeoDataFrame that has the right CRS."
        _refuse(name, GEOMETRY, "lies far from the site", remedy)


def _as_layer_polygons(name: str, shapes: Array) -> Array:
    """3D polygons for faces and modules, and 3D multipolygons or None for the other layers."""
    shapes = shapes.copy()
    kind = shapely.get_type_id(shapes)
    if polygon_type(name) == POLYGON:
        one_part = (kind == GeometryType.MULTIPOLYGON) & (shapely.get_num_geometries(shapes) == 1)
        shapes[one_part] = shapely.get_geometry(shapes[one_part], 0)
        fits = ((kind == GeometryType.POLYGON) | one_part) & shapely.has_z(shapes)
    else:
        single = kind == GeometryType.POLYGON
        shapes[single] = shapely.multipolygons(shapes[single, None])
        fits = (single | (kind == GeometryType.MULTIPOLYGON)) & shapely.has_z(shapes)
        fits |= kind == GeometryType.MISSING
    if not fits.all():
        row = int(np.argmin(fits))
        remedy = "Keep the shapes that were analysed, or write yours with geopandas."
        _refuse(name, GEOMETRY, f"needs a {polygon_type(name)} in row {row}, not {shapes[row]!r}", remedy)
    return shapes


def _with_checked_position(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """A layer with no polygons is written as points, so each row needs its x, y and z."""
    for axis in POSITION:
        if axis not in table:
            _refuse(name, axis, "is missing, and there is no geometry in its place", "Keep it.")
        if not is_numeric_dtype(table[axis]) or not np.isfinite(_as_reals(table[axis])).all():
            _refuse(name, axis, "needs a number in every row", "Fill or drop the rows that have none.")
    return table.astype(dict.fromkeys(POSITION, float))


def _as_reals(column: pd.Series) -> Array:
    return np.asarray(column.to_numpy(float, na_value=np.nan))


def check_format(layer: EditedLayer, format: str) -> None:
    """Refuse columns that this format would lose or change."""
    name = layer.name
    table = layer.table
    other_format = 'Write with format="parquet", which can hold it.'
    folded = table.columns.str.casefold()
    if format in ("gpkg", "geojson", "cityjson"):
        for column in table.columns[folded.duplicated()]:
            _refuse(name, column, f"differs from another only by case, which {format} ignores", _RENAME)
    if format == "csv":
        for column in table.columns[folded == "wkt"]:
            _refuse(name, column, "has the name that CSV gives to the shapes", _RENAME)
    if format == "cityjson" and name == "faces":
        for column in table.columns.intersection(_CITYJSON_NAMES):
            _refuse(name, column, "has a name that CityJSON uses for surfaces", _RENAME)
    if format == "cityjson" and name in ("faces", "buildings"):
        for column in _KEYS[name]:
            if column not in table:
                _refuse(name, column, "is missing, and CityJSON needs it to place the values", "Keep it.")
    if format in ("shp", "geojson", "cityjson"):
        for column, values in table.select_dtypes(float).items():
            if np.isinf(values).any():
                _refuse(name, column, f"holds infinity, which {format} cannot", "Replace it with NaN.")
    if format == "shp":
        fields = table.drop(columns=[GEOMETRY] if GEOMETRY in table else list(POSITION))
        check_fits(dict(fields.items()))
        for column, values in fields.select_dtypes("integer").items():
            if ((values > MAX_INTEGER) | (values < -MAX_INTEGER)).any():
                _refuse(name, column, "holds whole numbers too long for a shapefile", other_format)


def with_fields_restored(layer: EditedLayer) -> pd.DataFrame:
    """The table with the result fields that the user removed, looked up in the original by each row's ids.

    The input's own attributes, such as the address, are never brought back. Nor is anything, if an id is gone.
    """
    table = layer.table
    original = layer.original
    key = _KEYS[layer.name]
    removed = [column for column in original if column in RESERVED and column not in table]
    if not removed or not all(column in table and column in original for column in key):
        return table
    known = pd.MultiIndex.from_frame(original[key])
    if not known.is_unique:
        return table
    rows = known.get_indexer(pd.MultiIndex.from_frame(table[key]))
    if (rows < 0).any():
        return table
    return pd.concat([table, original[removed].iloc[rows].reset_index(drop=True)], axis=1)


def change_in_words(name: str, table: pd.DataFrame, original: pd.DataFrame) -> str | None:
    """How an edit keeps the totals from describing this layer, or None if they still do.

    Sorting rows, adding and removing columns and changing the input's attributes leave the totals true.
    """
    if not isinstance(table, pd.DataFrame):
        return f"{name} was replaced"
    if len(table) != len(original):
        return f"{name} has {len(table):,} rows in place of {len(original):,}"
    table = table.loc[:, ~table.columns.duplicated()]
    figures = [
        column
        for column in original.select_dtypes("number")
        if column in RESERVED and column not in POSITION and column in table
    ]
    if figures and _row_checksum(table, figures) != _row_checksum(original, figures):
        return f"figures in {name} were changed"
    return None


def _row_checksum(table: pd.DataFrame, columns: Collection[str]) -> int:
    """A hash of the numbers in these columns that depends neither on the rows' order nor on the dtypes."""
    reals = {column: _as_reals(pd.to_numeric(table[column], errors="coerce")) for column in columns}
    # NaN has many bit patterns, and each would hash differently.
    filled = pd.DataFrame(reals).fillna(np.inf)
    return int(pd.util.hash_pandas_object(filled, index=False).to_numpy().sum())


def stale_totals_warning(changes: list[str]) -> str:
    return (
        f"These results were edited after the analysis: {'; '.join(changes)}. The summary's totals are those "
        "of the analysis, and no longer describe the layers."
    )


def summary_of_edited(summary: Summary, layers: Mapping[str, EditedLayer], warning: str | None) -> Summary:
    """A copy of the summary that records these edits, on top of any earlier ones."""
    digest = hashlib.sha256(summary["edits"]["digest"].encode() if "edits" in summary else b"")
    for name, layer in layers.items():
        digest.update(repr((name, layer.dtypes)).encode())
        for batch in to_arrow(layer.table).to_batches():
            digest.update(batch.serialize())
    edited = summary.copy()
    edited["edits"] = Edits(
        stale_totals=warning is not None or has_stale_totals(summary), digest=digest.hexdigest()[:16]
    )
    if warning is not None:
        edited["warnings"] = [*summary["warnings"], warning]
    return edited
