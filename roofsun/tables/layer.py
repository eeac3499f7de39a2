"""A table of results with geometry, as a stream of Arrow tables that need not fit in memory together."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import pyarrow as pa

from roofsun.tables.arrow import GEOMETRY


@dataclass(frozen=True)
class Layer:
    """`tables` can be called more than once, and gives at least one table each time."""

    name: str
    tables: Callable[[], Iterator[pa.Table]]

    @cached_property
    def geometry(self) -> str:
        if GEOMETRY not in next(self.tables()).column_names:
            return "Point Z"
        return "Polygon Z" if self.name in ("faces", "modules") else "MultiPolygon Z"
