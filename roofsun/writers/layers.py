"""One layer in each format, written from a stream of tables."""

import json
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import shapely
from pyproj import CRS

from roofsun.errors import OutputError
from roofsun.tables.arrow import GEOMETRY, with_points
from roofsun.tables.layer import Layer

# A spreadsheet runs text that starts with one of these. An apostrophe in front keeps it text; one
# that is already there is doubled, so that reading the file back can tell.
FORMULA_START = r"^(\s*[=+\-@]|[\t\r'])"
SUFFIXES = {
    "shp": [".shp", ".shx", ".dbf", ".prj", ".cpg"],
    "gpkg": [".gpkg"],
    "geojson": [".geojson"],
    "csv": [".csv", ".csvt", ".prj"],
    "parquet": [".parquet"],
}


def write_layer(folder: Path, layer: Layer, format: str, crs: CRS, pool: Executor) -> dict[str, Any]:
    """Returns what reading it back needs: its files, its fields, and any that had to be renamed."""
    schema = next(layer.tables()).schema
    stored: dict[str, Any] = {
        "files": [f"{layer.name}.{format}"],
        "geometry": layer.geometry,
        "rows": sum(len(table) for table in layer.tables()),
        "fields": {field.name: _type_name(field.type) for field in schema if field.name != GEOMETRY},
    }
    path = folder / stored["files"][0]
    if format == "shp":
        from roofsun.writers.shapefile import write_shapefile

        return stored | write_shapefile(path, layer, crs, pool)
    if format == "csv":
        _write_csv(path, layer, crs, stored["fields"])
    elif format == "parquet":
        _write_parquet(path, layer, crs)
    else:
        driver, options = ("GPKG", {}) if format == "gpkg" else ("GeoJSON", {"SIGNIFICANT_FIGURES": "15"})
        write_with_gdal(path, map(with_points, layer.tables()), driver, layer.geometry, crs, options)
    return stored


def _type_name(kind: pa.DataType) -> str:
    return "integer" if pa.types.is_integer(kind) else "real" if pa.types.is_floating(kind) else "text"


def write_with_gdal(
    path: Path, tables: Iterable[pa.Table], driver: str, geometry: str, crs: CRS, options: dict[str, str]
) -> None:
    import pyogrio

    first = next(rest := iter(tables))
    failures: list[BaseException] = []

    def batches() -> Iterator[pa.RecordBatch]:
        """GDAL would hide the cause of a failure in here."""
        try:
            yield from (batch for table in chain([first], rest) for batch in table.to_batches())
        except (Exception, KeyboardInterrupt) as error:
            failures.append(error)

    try:
        with warnings.catch_warnings():
            warnings.simplefilter(
                "error", RuntimeWarning
            )  # GDAL warns, and goes on, when it cuts a value short
            pyogrio.write_arrow(
                pa.RecordBatchReader.from_batches(first.schema, batches()),
                path,
                layer=path.stem,
                driver=driver,
                geometry_name=GEOMETRY,
                geometry_type=geometry,
                crs=crs.to_wkt(),
                layer_options=options,
                dataset_options={"VERSION": "1.3"} if driver == "GPKG" else None,  # older GIS warn about 1.4
            )
    except (RuntimeError, RuntimeWarning) as error:
        raise OutputError(
            f"{path.name} cannot be written ({error}). Free some space, or try another --format."
        ) from None
    if failures:
        raise failures[0]


def _write_parquet(path: Path, layer: Layer, crs: CRS) -> None:
    """GeoParquet 1.0."""
    import pyarrow.parquet as pq

    column = {"encoding": "WKB", "geometry_types": [layer.geometry], "crs": crs.to_json_dict()}
    geo = {"version": "1.0.0", "primary_column": GEOMETRY, "columns": {GEOMETRY: column}}
    schema = with_points(next(layer.tables())).schema.with_metadata({"geo": json.dumps(geo)})
    with pq.ParquetWriter(path, schema, compression="zstd") as writer:
        for table in layer.tables():
            writer.write_table(with_points(table))


def _write_csv(path: Path, layer: Layer, crs: CRS, fields: dict[str, str]) -> None:
    """Polygons go in a `wkt` column. The .csvt and .prj tell a GIS the types and the CRS."""
    import pyarrow.csv

    def as_text(table: pa.Table) -> pa.Table:
        columns = [
            _defused(column) if pa.types.is_string(column.type) else column for column in table.columns
        ]
        names = _defused(pa.array(table.column_names)).to_pylist()
        if GEOMETRY in names:
            shapes = shapely.from_wkb(table[GEOMETRY].to_numpy())
            columns[-1], names[-1] = (
                pa.array(shapely.to_wkt(shapes, rounding_precision=9), pa.string()),
                "wkt",
            )
        return pa.table(columns, names)

    with pyarrow.csv.CSVWriter(path, as_text(next(layer.tables()).slice(0, 0)).schema) as writer:
        for table in layer.tables():
            writer.write_table(as_text(table))
    types = {
        name: {"text": "String", "integer": "Integer64", "real": "Real"}[kind]
        for name, kind in fields.items()
    }
    types |= {"x": "CoordX", "y": "CoordY"} if layer.geometry == "Point Z" else {"wkt": "WKT"}
    path.with_suffix(".csvt").write_text(",".join(types.values()) + "\n")
    path.with_suffix(".prj").write_text(crs.to_wkt("WKT1_GDAL") or crs.to_wkt(), "utf-8")


def _defused(text: Any) -> Any:
    return pc.replace_substring_regex(text, FORMULA_START, r"'\1")


def write_table(path: Path, table: pd.DataFrame) -> None:
    """A small table with no geometry, as CSV."""
    texts = {
        name: _defused(pa.array(column, pa.string(), from_pandas=True)).to_pylist()
        for name, column in table.items()
        if not pd.api.types.is_numeric_dtype(column)
    }
    table.assign(**texts).to_csv(path, index=False, float_format="%.8g")
