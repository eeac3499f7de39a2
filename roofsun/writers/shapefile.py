"""Shapefiles, kept within the format's limits on names, text and size.

GDAL writes the polygons. The table of attributes and the points are written here, a column at a time.
"""

import struct
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor
from itertools import chain, groupby
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np
import pyarrow as pa
from pyproj import CRS

from roofsun.errors import OutputError
from roofsun.tables.arrow import GEOMETRY, POSITION
from roofsun.tables.layer import POINT, Layer
from roofsun.tables.summary import StoredLayer
from roofsun.writers import dbase
from roofsun.writers.gdal import write_with_gdal
from roofsun.writers.names import RESERVED

MAX_TEXT_BYTES = 254
MAX_FIELDS = 255
# GDAL reads a field of over 18 characters, with the sign, as a real number.
MAX_INTEGER = 10**17 - 1
# Many programs read no .shp or .dbf past 2 GiB. A larger layer goes on in `name_2.shp`.
_FILE_BYTES = 2_000_000_000
# More than a polygon's record needs beyond the bytes of its WKB.
_RECORD_OVERHEAD_BYTES = 100
# The rows that one thread formats at a time.
_SLICE_ROWS = 12_500

# The layout of .shp and .shx files. They count lengths in 16-bit words.
_FILE_CODE = 9994
_VERSION = 1000
_POINT_Z = 11
_HEADER_BYTES = 100
_RECORD_HEADER_BYTES = 8
_WORD_BYTES = 2
_POINT_RECORD = np.dtype([("number", ">i4"), ("words", ">i4"), ("type", "<i4"), ("xyz", "<f8", 3)])


class _Piece(NamedTuple):
    file_number: int  # from 1
    table: pa.Table


def check_fits(columns: Mapping[str, Iterable[object]]) -> None:
    """Refuse text or a number of fields that a shapefile would cut short."""
    remedy = "Use --format gpkg, which has no such limit."
    if len(columns.keys() - RESERVED) + len(RESERVED) > MAX_FIELDS:
        raise OutputError(f"A shapefile holds {MAX_FIELDS} fields, and these results have more. {remedy}")
    for name, values in columns.items():
        for value in values:
            if isinstance(value, str) and len(value.encode()) > MAX_TEXT_BYTES:
                raise OutputError(
                    f"A shapefile holds {MAX_TEXT_BYTES} bytes of text in a field, and {name} has the longer "
                    f"value {value[:40]!r}…. {remedy}"
                )


def write_shapefile(path: Path, layer: Layer, crs: CRS, pool: Executor) -> StoredLayer:
    """Write a layer as one or more shapefiles. Returns their names, and the fields' shortened names."""
    has_points = layer.geometry == POINT
    shape_columns = list(POSITION) if has_points else [GEOMETRY]
    attributes = (table.drop_columns(shape_columns) for table in layer.tables())
    fields = dbase.plan_fields(attributes, rounded=RESERVED - set(POSITION))
    no_shapes = pa.table({GEOMETRY: pa.array([], pa.binary())})
    files = []
    for number, pieces in groupby(_by_file(layer, dbase.row_bytes(fields)), lambda piece: piece.file_number):
        part = path.with_stem(f"{path.stem}_{number}") if number > 1 else path
        # GDAL makes a .dbf of its own, which this one replaces.
        draft = part.with_suffix(".table")
        with draft.open("wb") as stream:
            tables = (piece.table for piece in pieces if len(piece.table))
            shapes = (
                table.select(shape_columns)
                for table in _with_attributes_written(tables, stream, fields, pool)
            )
            # For points, GDAL writes only the files that go with them.
            for_gdal = [no_shapes] if has_points else chain([no_shapes], shapes)
            write_with_gdal(part, for_gdal, "ESRI Shapefile", layer.geometry, crs, {"ENCODING": "UTF-8"})
            if has_points:
                _write_points(part, shapes)
        draft.replace(part.with_suffix(".dbf"))
        files.append(part.name)
    shortened = {field.name: field.short_name for field in fields if field.name != field.short_name}
    return StoredLayer(files=files, shortened=shortened)


def _with_attributes_written(
    tables: Iterator[pa.Table], stream: BinaryIO, fields: list[dbase.Field], pool: Executor
) -> Iterator[pa.Table]:
    """Pass the tables on, writing the rows of each to the .dbf, so that the layer is read only once."""
    rows = 0
    dbase.write_header(stream, fields, rows)
    for table in tables:
        slices = [table.slice(first, _SLICE_ROWS) for first in range(0, len(table), _SLICE_ROWS)]
        stream.writelines(pool.map(lambda part: dbase.rows_of(part, fields).data, slices))
        rows += len(table)
        yield table
    stream.write(dbase.END_OF_FILE)
    stream.seek(0)
    dbase.write_header(stream, fields, rows)


def _write_points(path: Path, tables: Iterator[pa.Table]) -> None:
    """Write tables of x, y and z to a .shp and its .shx, as PointZ records without a measure."""
    count = 0
    low = np.full(3, np.inf)
    high = np.full(3, -np.inf)
    with path.open("wb") as shapes, path.with_suffix(".shx").open("wb") as index:
        shapes.seek(_HEADER_BYTES)
        index.seek(_HEADER_BYTES)
        for table in tables:
            xyz = np.column_stack([column.to_numpy() for column in table.columns])
            row = count + np.arange(len(table))
            records = np.empty(len(table), _POINT_RECORD)
            records["number"] = row + 1
            records["words"] = (_POINT_RECORD.itemsize - _RECORD_HEADER_BYTES) // _WORD_BYTES
            records["type"] = _POINT_Z
            records["xyz"] = xyz
            shapes.write(records.tobytes())
            offset_words = (_HEADER_BYTES + row * _POINT_RECORD.itemsize) // _WORD_BYTES
            index.write(np.column_stack([offset_words, records["words"]]).astype(">i4").tobytes())
            count += len(table)
            low = np.minimum(low, xyz.min(axis=0))
            high = np.maximum(high, xyz.max(axis=0))
        # The bounds in plan, then the ranges of z and of the measure.
        bounds = [*low[:2], *high[:2], low[2], high[2], 0, 0] if count else [0] * 8
        for stream in shapes, index:
            file_words = stream.tell() // _WORD_BYTES
            stream.seek(0)
            stream.write(struct.pack(">i20xi", _FILE_CODE, file_words))
            stream.write(struct.pack("<2i8d", _VERSION, _POINT_Z, *bounds))


def _by_file(layer: Layer, row_bytes: int) -> Iterator[_Piece]:
    """Deal the layer's tables out to files, so that neither a .shp nor a .dbf passes `_FILE_BYTES`."""
    file_number = 1
    used_bytes = 0
    for table in layer.tables():
        size = len(table) * row_bytes
        if GEOMETRY in table.column_names:
            size = max(size, table[GEOMETRY].nbytes + _RECORD_OVERHEAD_BYTES * len(table))
        if used_bytes and used_bytes + size > _FILE_BYTES:
            file_number += 1
            used_bytes = 0
        used_bytes += size
        yield _Piece(file_number, table)
