"""Shapefiles, kept within the format's limits on names, text and size."""

import struct
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from itertools import chain, groupby
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
from pyproj import CRS

from roofsun.errors import OutputError
from roofsun.tables.arrow import GEOMETRY
from roofsun.tables.layer import Layer
from roofsun.writers import dbase
from roofsun.writers.layers import write_with_gdal
from roofsun.writers.names import RESERVED

_TEXT_BYTES, _FIELDS = 254, 255
_HEADER_BYTES, _POINT_Z = 100, 11
_SLICE_ROWS = 12_500
# Many programs read no .shp or .dbf past 2 GiB. A larger layer goes on in `name_2.shp`.
_FILE_BYTES = 2_000_000_000


def check_fits(columns: dict[str, Iterable[Any]]) -> None:
    """Refuse text or a number of fields that a shapefile would cut short."""
    remedy = "Use --format gpkg, which has no such limit."
    if len(columns.keys() - RESERVED) + len(RESERVED) > _FIELDS:
        raise OutputError(f"A shapefile holds {_FIELDS} fields, and these results have more. {remedy}")
    for name, values in columns.items():
        for value in values:
            if isinstance(value, str) and len(value.encode()) > _TEXT_BYTES:
                raise OutputError(
                    f"A shapefile holds {_TEXT_BYTES} bytes of text in a field, and {name} has the longer value "
                    f"{value[:40]!r}…. {remedy}"
                )


def write_shapefile(path: Path, layer: Layer, crs: CRS, pool: Executor) -> dict[str, Any]:
    has_points = layer.geometry == "Point Z"
    position = ["x", "y", "z"] if has_points else [GEOMETRY]
    fields = dbase.plan_fields(
        (table.drop_columns(position) for table in layer.tables()), RESERVED - {"x", "y", "z"}
    )
    files = []
    for number, numbered in groupby(_by_file(layer, dbase.row_bytes(fields)), key=lambda piece: piece[0]):
        part = path.with_stem(f"{path.stem}_{number}") if number > 1 else path
        with (draft := part.with_suffix(".table")).open("wb") as stream:
            tables = _with_attributes_written(
                (table for _, table in numbered if len(table)), stream, fields, pool
            )
            shapes = (table.select(position) for table in tables)
            # GDAL writes the polygons; for points, only the files that go with them.
            nothing = pa.table({GEOMETRY: pa.array([], pa.binary())})
            write_with_gdal(
                part,
                chain([nothing], [] if has_points else shapes),
                "ESRI Shapefile",
                layer.geometry,
                crs,
                {"ENCODING": "UTF-8"},
            )
            if has_points:
                _write_points(part, shapes)
        draft.replace(part.with_suffix(".dbf"))
        files.append(part.name)
    return {"files": files, "shortened": {f.name: f.short_name for f in fields if f.name != f.short_name}}


def _with_attributes_written(
    tables: Iterator[pa.Table], stream: BinaryIO, fields: list[dbase.Field], pool: Executor
) -> Iterator[pa.Table]:
    dbase.write_header(stream, fields, rows := 0)
    for table in tables:
        slices = [table.slice(first, _SLICE_ROWS) for first in range(0, len(table), _SLICE_ROWS)]
        stream.writelines(pool.map(lambda part: dbase.rows_of(part, fields).data, slices))
        rows += len(table)
        yield table
    stream.write(b"\x1a")
    stream.seek(0)
    dbase.write_header(stream, fields, rows)


def _write_points(path: Path, tables: Iterator[pa.Table]) -> None:
    """PointZ records without a measure. The format counts lengths in 16-bit words."""
    record = np.dtype([("number", ">i4"), ("words", ">i4"), ("type", "<i4"), ("xyz", "<f8", 3)])
    count, low, high = 0, np.full(3, np.inf), np.full(3, -np.inf)
    with path.open("wb") as shapes, path.with_suffix(".shx").open("wb") as index:
        shapes.seek(_HEADER_BYTES)
        index.seek(_HEADER_BYTES)
        for table in tables:
            rows, numbers = np.empty(len(table), record), count + np.arange(len(table))
            rows["number"], rows["words"], rows["type"] = numbers + 1, (record.itemsize - 8) // 2, _POINT_Z
            rows["xyz"] = xyz = np.column_stack([column.to_numpy() for column in table.columns])
            shapes.write(rows.tobytes())
            index.write(
                np.column_stack([(_HEADER_BYTES + numbers * record.itemsize) // 2, rows["words"]])
                .astype(">i4")
                .tobytes()
            )
            count, low, high = (
                count + len(table),
                np.minimum(low, xyz.min(axis=0)),
                np.maximum(high, xyz.max(axis=0)),
            )
        box = [*low[:2], *high[:2], low[2], high[2], 0, 0] if count else [0] * 8
        for stream in shapes, index:
            words = stream.tell() // 2
            stream.seek(0)
            stream.write(struct.pack(">i20xi", 9994, words) + struct.pack("<2i8d", 1000, _POINT_Z, *box))


def _by_file(layer: Layer, row_bytes: int) -> Iterator[tuple[int, pa.Table]]:
    """Each table with the number of the file that it goes into."""
    number, used = 1, 0
    for table in layer.tables():
        shape_bytes = table[GEOMETRY].nbytes + 100 * len(table) if GEOMETRY in table.column_names else 0
        size = max(len(table) * row_bytes, shape_bytes)
        if used and used + size > _FILE_BYTES:
            number, used = number + 1, 0
        used += size
        yield number, table
