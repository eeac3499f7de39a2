"""Result tables as Arrow tables, with the geometry as well-known binary."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import shapely

GEOMETRY = "geometry"
ROWS_AT_ONCE = 100_000


def to_arrow(frame: pd.DataFrame) -> pa.Table:
    """NaN becomes null, which is how a GIS says that there is no value."""
    columns = {}
    for name, column in frame.items():
        if name == GEOMETRY:
            columns[name] = pa.array(shapely.to_wkb(column.to_numpy(), flavor="iso"), pa.binary())
        else:
            is_text = not pd.api.types.is_numeric_dtype(column)
            columns[name] = pa.array(column, pa.string() if is_text else None, from_pandas=True)
    return pa.table(columns)


def to_frame(table: pa.Table) -> pd.DataFrame:
    frame = table.to_pandas()
    if GEOMETRY in frame:
        frame[GEOMETRY] = shapely.from_wkb(frame[GEOMETRY].to_numpy())
    return frame


def with_points(table: pa.Table) -> pa.Table:
    """A table with no geometry gets points in place of its x, y and z."""
    if GEOMETRY in table.column_names:
        return table
    records = np.empty(
        len(table), [("order", "u1"), ("type", "<u4"), ("x", "<f8"), ("y", "<f8"), ("z", "<f8")]
    )
    records["order"], records["type"] = 1, 1001  # little-endian, Point Z
    for axis in "xyz":
        records[axis] = table[axis].to_numpy()
    start = np.arange(len(table) + 1, dtype=np.int32) * np.int32(records.itemsize)
    points = pa.BinaryArray.from_buffers(
        pa.binary(), len(table), [None, pa.py_buffer(start), pa.py_buffer(records)]
    )
    return table.drop_columns(["x", "y", "z"]).append_column(GEOMETRY, points)


def in_pieces(table: pa.Table) -> Iterator[pa.Table]:
    """At least one, even of an empty table."""
    return (table.slice(first, ROWS_AT_ONCE) for first in range(0, max(len(table), 1), ROWS_AT_ONCE))
