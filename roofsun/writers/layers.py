"""One layer in each format, written from a stream of tables."""

import json
from concurrent.futures import Executor
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import shapely
from pyproj import CRS

from roofsun.errors import UsageError
from roofsun.tables.arrow import GEOMETRY, with_points
from roofsun.tables.layer import POINT, Layer
from roofsun.tables.summary import FieldType, StoredLayer
from roofsun.writers.columns import plain_column
from roofsun.writers.crs import prj_text
from roofsun.writers.gdal import write_with_gdal
from roofsun.writers.shapefile import write_shapefile

# The files that make up one layer.
SUFFIXES = {
    "shp": [".shp", ".shx", ".dbf", ".prj", ".cpg"],
    "gpkg": [".gpkg"],
    "geojson": [".geojson"],
    "csv": [".csv", ".csvt", ".prj"],
    "parquet": [".parquet"],
}
# A spreadsheet runs text that starts with one of these. An apostrophe in front keeps it text; one
# that is already there is doubled, so that reading the file back can tell.
_FORMULA_START = r"^(\s*[=+\-@]|[\t\r'])"
_CSVT_TYPES = {"text": "String", "integer": "Integer64", "real": "Real", "boolean": "Integer(Boolean)"}
# Without the second, GDAL writes text such as "[1, 2]" as an array.
_GEOJSON_OPTIONS = {"SIGNIFICANT_FIGURES": "15", "AUTODETECT_JSON_STRINGS": "NO"}
# A tenth of a millimetre, even in degrees.
_WKT_DECIMALS = 9


def write_layer(folder: Path, layer: Layer, format: str, crs: CRS, pool: Executor) -> StoredLayer:
    """Write a layer's files, and return what reading them back needs."""
    path = folder / f"{layer.name}.{format}"
    fields = {field.name: _field_type(field.type) for field in layer.schema if field.name != GEOMETRY}
    stored = StoredLayer(files=[path.name], geometry=layer.geometry, rows=layer.rows, fields=fields)
    if layer.dtypes is not None:
        stored["dtypes"] = layer.dtypes
    tables = map(with_points, layer.tables())
    if format == "shp":
        stored.update(write_shapefile(path, layer, crs, pool))
    elif format == "csv":
        _write_csv(path, layer, crs, fields)
    elif format == "parquet":
        _write_parquet(path, layer, crs)
    elif format == "gpkg":
        write_with_gdal(path, tables, "GPKG", layer.geometry, crs, _geopackage_names(fields))
    else:
        write_with_gdal(path, tables, "GeoJSON", layer.geometry, crs, _GEOJSON_OPTIONS)
    return stored


def _field_type(kind: pa.DataType) -> FieldType:
    if pa.types.is_integer(kind):
        return "integer"
    if pa.types.is_floating(kind):
        return "real"
    return "boolean" if pa.types.is_boolean(kind) else "text"


def _geopackage_names(fields: dict[str, FieldType]) -> dict[str, str]:
    """Options that name the two columns a GeoPackage adds: as usual, unless a field has that name."""
    taken = {name.casefold() for name in fields}
    options = {}
    for option, name in ("FID", "fid"), ("GEOMETRY_NAME", "geom"):
        while name in taken:
            name += "_"
        options[option] = name
    return options


def _write_parquet(path: Path, layer: Layer, crs: CRS) -> None:
    """GeoParquet 1.0."""
    import pyarrow.parquet as pq

    column = {"encoding": "WKB", "geometry_types": [layer.geometry], "crs": crs.to_json_dict()}
    geo = {"version": "1.0.0", "primary_column": GEOMETRY, "columns": {GEOMETRY: column}}
    schema = with_points(next(layer.tables())).schema.with_metadata({"geo": json.dumps(geo)})
    with pq.ParquetWriter(path, schema, compression="zstd") as writer:
        for table in layer.tables():
            writer.write_table(with_points(table))


def _write_csv(path: Path, layer: Layer, crs: CRS, fields: dict[str, FieldType]) -> None:
    """Polygons go in a last column, `wkt`. The .csvt and .prj tell a GIS the types and the CRS."""
    import pyarrow.csv

    with pyarrow.csv.CSVWriter(path, _for_csv(layer.schema.empty_table()).schema) as writer:
        for table in layer.tables():
            writer.write_table(_for_csv(table))
    types = {name: _CSVT_TYPES[kind] for name, kind in fields.items()}
    types |= {"x": "CoordX", "y": "CoordY"} if layer.geometry == POINT else {"wkt": "WKT"}
    path.with_suffix(".csvt").write_text(",".join(types.values()) + "\n")
    path.with_suffix(".prj").write_text(prj_text(crs), "utf-8")


def _for_csv(table: pa.Table) -> pa.Table:
    """With no text or name that a spreadsheet would run, and with the geometry as well-known text."""
    fields = [name for name in table.column_names if name != GEOMETRY]
    names = _escape_formulas(pa.array(fields, pa.string())).to_pylist()
    columns = [
        _escape_formulas(column) if pa.types.is_string(column.type) else column
        for column in table.select(fields).columns
    ]
    if GEOMETRY in table.column_names:
        shapes = shapely.from_wkb(table[GEOMETRY].to_numpy())
        columns.append(pa.array(shapely.to_wkt(shapes, rounding_precision=_WKT_DECIMALS), pa.string()))
        names.append("wkt")
    return pa.table(columns, names)


def _escape_formulas(text: pa.Array | pa.ChunkedArray) -> pa.Array | pa.ChunkedArray:
    return pc.replace_substring_regex(text, _FORMULA_START, r"'\1")


def write_table(path: Path, table: pd.DataFrame) -> None:
    """Write a small table with no geometry as CSV."""
    table = table.copy()
    for position, (name, column) in enumerate(list(table.items())):
        if pd.api.types.is_numeric_dtype(column):
            continue
        try:
            column = plain_column(column)
        except ValueError as cause:
            raise UsageError(
                f"{path.stem}: the column {name!r} holds {cause}. Convert it to text, or drop it."
            ) from None
        if not pd.api.types.is_numeric_dtype(column):
            column = _escape_formulas(pa.array(column, pa.string(), from_pandas=True)).to_pylist()
        table.isetitem(position, column)
    table.to_csv(path, index=False, float_format="%.8g")
