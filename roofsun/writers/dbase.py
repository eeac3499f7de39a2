"""A shapefile's table of attributes, written a column at a time. GDAL takes ten times as long, a value at a time."""

import struct
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from roofsun.arrays import Array
from roofsun.kernels import kernel

_NAME_BYTES = 10
# Results are kept to this many digits of their column's largest value. Any other number is kept whole.
_DIGITS, _WHOLE = 11, (24, 15)


@dataclass(frozen=True)
class Field:
    name: str
    short_name: str
    kind: bytes
    width: int
    decimals: int = 0

    def cells(self, column: pa.ChunkedArray) -> Array:
        """(rows, width) bytes."""
        if self.decimals and (self.width, self.decimals) != _WHOLE:
            return _fixed_point(np.array(column.to_numpy(), float), self.width, self.decimals)
        if self.kind == b"C":
            text = pc.ascii_rpad(column.fill_null(""), self.width)
        else:
            text = pc.ascii_lpad(column.cast(pa.string()).fill_null("*" * self.width), self.width)
        packed = text.cast(pa.binary(self.width))
        packed = packed.combine_chunks() if isinstance(packed, pa.ChunkedArray) else packed
        return np.frombuffer(
            packed.buffers()[1], np.uint8, len(packed) * self.width, packed.offset * self.width
        ).reshape(-1, self.width)


@kernel
def _fixed_point(values: Array, width: int, decimals: int) -> Array:
    """As `%{width}.{decimals}f`, which the values must fit. No value is a row of asterisks."""
    text, ten = np.full((len(values), width), ord(" "), np.uint8), np.uint64(10)
    point, scale = width - 1 - decimals, 10.0**decimals
    for row in range(len(values)):
        if not np.isfinite(values[row]):
            text[row] = ord("*")
            continue
        rest, place = np.uint64(abs(values[row]) * scale + 0.5), width - 1
        negative = values[row] < 0 and rest > 0
        while rest or place >= point - 1:
            if place == point:
                text[row, place] = ord(".")
            else:
                text[row, place], rest = np.uint64(ord("0")) + rest % ten, rest // ten
            place -= 1
        if negative:
            text[row, place] = ord("-")
    return text


def plan_fields(tables: Iterable[pa.Table], rounded: set[str]) -> list[Field]:
    """Fields just wide enough for their values. Those named in `rounded` may be rounded."""
    largest: dict[str, float] = {}
    for table in tables:
        for name, column in zip(table.column_names, table.columns, strict=True):
            size = pc.binary_length(column) if pa.types.is_string(column.type) else pc.abs(column)
            largest[name] = max(largest.get(name, 1), pc.max(size).as_py() or 1)
    fields = []
    for (name, size), short, kind in zip(
        largest.items(), _short_names(list(largest)), table.schema.types, strict=True
    ):
        digits = len(f"{size:.0f}")
        if pa.types.is_string(kind):
            fields.append(Field(name, short, b"C", int(size)))
        elif pa.types.is_integer(kind):
            fields.append(Field(name, short, b"N", digits + 1))
        else:
            form = (_DIGITS + 3, _DIGITS - digits) if name in rounded and size < 1e8 else _WHOLE
            fields.append(Field(name, short, b"N", *form))
    return fields


def row_bytes(fields: list[Field]) -> int:
    return 1 + sum(field.width for field in fields)


def write_header(stream: BinaryIO, fields: list[Field], rows: int) -> None:
    today = date.today()
    stream.write(
        struct.pack(
            "<4BIHH20x",
            3,
            today.year - 1900,
            today.month,
            today.day,
            rows,
            33 + 32 * len(fields),
            row_bytes(fields),
        )
    )
    for field in fields:
        stream.write(
            struct.pack("<11sc4xBB14x", field.short_name.encode(), field.kind, field.width, field.decimals)
        )
    stream.write(b"\r")


def rows_of(table: pa.Table, fields: list[Field]) -> Array:
    """Each row starts with a space, which says that it is not deleted."""
    return np.hstack(
        [np.full((len(table), 1), 32, np.uint8), *(field.cells(table[field.name]) for field in fields)]
    )


def _short_names(names: list[str]) -> list[str]:
    """Names of at most ten bytes, distinct whatever their case."""
    taken: dict[str, str] = {}
    for name in names:
        plain = "".join(letter if letter.isalnum() else "_" for letter in name) or "field"
        for number in range(len(names) + 1):
            suffix = f"_{number}" if number else ""
            cut = plain.encode()[: _NAME_BYTES - len(suffix)].decode(errors="ignore") + suffix
            if cut.casefold() not in taken:
                break
        taken[cut.casefold()] = cut
    return list(taken.values())
