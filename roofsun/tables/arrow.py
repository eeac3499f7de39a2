"""Result tables as Arrow tables, with the geometry as well-known binary (WKB)."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import shapely

GEOMETRY = "geometry"
# The columns that hold the middle of a row, in the input's CRS.
POSITION = ("x", "y", "z")
ROWS_AT_ONCE = 100_000

_WKB_POINT = np.dtype([("byte_order", "u1"), ("type", "<u4"), ("x", "<f8"), ("y", "<f8"), ("z", "<f8")])
_WKB_LITTLE_ENDIAN = 1
_WKB_POINT_Z = 1001


def to_arrow(frame: pd.DataFrame) -> pa.Table:
    """Convert a table of numbers, text and shapely geometry. NaN becomes null, as a GIS expects."""
    columns = {}
    for name, column in frame.items():
        if name == GEOMETRY:
            columns[name] = pa.array(shapely.to_wkb(column.to_numpy(), flavor="iso"), pa.binary())
        elif pd.api.types.is_numeric_dtype(column):
            columns[name] = pa.array(column, from_pandas=True)
        else:
            columns[name] = pa.array(column, pa.string(), from_pandas=True)
    return pa.table(columns)


def to_frame(table: pa.Table) -> pd.DataFrame:
    """The inverse of `to_arrow`."""
    frame = table.to_pandas()
    if GEOMETRY in frame:
        frame[GEOMETRY] = shapely.from_wkb(frame[GEOMETRY].to_numpy())
    return frame


def with_points(table: pa.Table) -> pa.Table:
    """Give a table with no geometry 3D points in place of its x, y and z.

    The WKB is laid out directly, which spares a shapely object for each of millions of cells.
    """
    if GEOMETRY in table.column_names:
        return table
    records = np.empty(len(table), _WKB_POINT)
    records["byte_order"] = _WKB_LITTLE_ENDIAN
    records["type"] = _WKB_POINT_Z
    for axis in POSITION:
        records[axis] = table[axis].to_numpy()
    start = np.arange(len(table) + 1, dtype=np.int32) * np.int32(records.itemsize)
    points = pa.BinaryArray.from_buffers(
        pa.binary(), len(table), [None, pa.py_buffer(start), pa.py_buffer(records)]
    )
    return table.drop_columns(list(POSITION)).append_column(GEOMETRY, points)


def in_pieces(table: pa.Table) -> Iterator[pa.Table]:
    """Slices of up to `ROWS_AT_ONCE` rows. An empty table gives one, which carries its schema."""
    return (table.slice(first, ROWS_AT_ONCE) for first in range(0, max(len(table), 1), ROWS_AT_ONCE))
