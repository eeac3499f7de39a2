"""A table of results with geometry, as a stream of Arrow tables that need not fit in memory together."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd
import pyarrow as pa

from roofsun.arrays import Array
from roofsun.tables.arrow import GEOMETRY, in_pieces, to_arrow

# Geometry types, as GDAL and GeoParquet name them.
POINT = "Point Z"
POLYGON = "Polygon Z"
MULTIPOLYGON = "MultiPolygon Z"


def polygon_type(layer_name: str) -> str:
    """A face or module is one polygon. A building or a clipped cell may have several parts."""
    return POLYGON if layer_name in ("faces", "modules") else MULTIPOLYGON


@dataclass(frozen=True)
class Layer:
    """One of faces, cells, buildings and modules.

    `tables` can be called more than once, and gives at least one table each time. A layer without a
    geometry column is one of points, at its x, y and z. `dtypes` is set only if the user edited the
    layer, and has the pandas dtype of each column in the user's order.
    """

    name: str
    tables: Callable[[], Iterator[pa.Table]]
    dtypes: dict[str, str] | None = None

    @classmethod
    def from_frame(cls, name: str, frame: pd.DataFrame, dtypes: dict[str, str] | None = None) -> "Layer":
        return cls(name, partial(in_pieces, to_arrow(frame)), dtypes)

    @cached_property
    def schema(self) -> pa.Schema:
        return next(self.tables()).schema

    @property
    def geometry(self) -> str:
        return polygon_type(self.name) if GEOMETRY in self.schema.names else POINT

    @property
    def rows(self) -> int:
        return sum(len(table) for table in self.tables())

    def column(self, name: str) -> Array:
        """One whole column of numbers, with NaN for null."""
        return np.concatenate([table[name].to_numpy() for table in self.tables()])
