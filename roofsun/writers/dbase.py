"""A shapefile's table of attributes (dBASE III), written a column at a time.

GDAL takes ten times as long, since it writes a value at a time. Every value is text of a fixed width.
"""

import struct
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from typing import BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from roofsun.arrays import Array
from roofsun.kernels import kernel

END_OF_FILE = b"\x1a"
_END_OF_HEADER = b"\r"
_VERSION = 3
_TEXT = b"C"
_NUMBER = b"N"
_NAME_BYTES = 10
# Version, year, month, day, rows, bytes in the header, bytes in a row.
_HEADER = struct.Struct("<4BIHH20x")
# Name, type, width, decimals.
_DESCRIPTOR = struct.Struct("<11sc4xBB14x")

# Results are rounded to this many digits of their column's largest value, if that is under the limit.
_ROUNDED_DIGITS = 11
_ROUNDED_LIMIT = 1e8
# Beside the digits: a sign, a point, and a digit that rounding up may add.
_ROUNDED_WIDTH = _ROUNDED_DIGITS + 3
# Any other real number is written in its shortest exact form. That needs one more character only from
# -0.00001 to -0.000001, which are written with five zeros and no exponent.
_EXACT_WIDTH = 24
_EXACT_DECIMALS = 15
_LONGEST_EXACT = (-1e-5, -1e-6)


@dataclass(frozen=True)
class Field:
    """One column: its name in the results and in the file, and its form there."""

    name: str
    short_name: str
    kind: bytes
    width: int
    decimals: int = 0
    is_rounded: bool = False

    def encode(self, column: pa.ChunkedArray) -> Array:
        """The column as (rows, width) bytes. Null is blank in text, and asterisks in a number."""
        if self.is_rounded:
            return _fixed_point(np.array(column.to_numpy(), float), self.width, self.decimals)
        if self.kind == _TEXT:
            text = pc.ascii_rpad(column.fill_null(""), self.width)
        else:
            text = pc.ascii_lpad(_as_number(column).cast(pa.string()).fill_null("*" * self.width), self.width)
        packed = text.cast(pa.binary(self.width)).combine_chunks()
        _, data = packed.buffers()
        flat = np.frombuffer(data, np.uint8, len(packed) * self.width, packed.offset * self.width)
        return flat.reshape(-1, self.width)


def _as_number(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """Booleans as 0 and 1, which every GIS reads alike."""
    return column.cast(pa.int64()) if pa.types.is_boolean(column.type) else column


@kernel
def _fixed_point(values: Array, width: int, decimals: int) -> Array:
    """Format values as `%{width}.{decimals}f`, which they must fit, into (rows, width) bytes.

    NaN becomes a row of asterisks.
    """
    text = np.full((len(values), width), ord(" "), np.uint8)
    ten = np.uint64(10)
    point = width - 1 - decimals
    scale = 10.0**decimals
    for row in range(len(values)):
        if not np.isfinite(values[row]):
            text[row] = ord("*")
            continue
        digits = np.uint64(abs(values[row]) * scale + 0.5)
        is_negative = values[row] < 0 and digits > 0
        # From the right, until the digits run out and one stands before the point.
        place = width - 1
        while digits or place >= point - 1:
            if place == point:
                text[row, place] = ord(".")
            else:
                text[row, place] = np.uint64(ord("0")) + digits % ten
                digits = digits // ten
            place -= 1
        if is_negative:
            text[row, place] = ord("-")
    return text


def plan_fields(tables: Iterable[pa.Table], rounded: Collection[str]) -> list[Field]:
    """Fields just wide enough for the values of all the tables. Those named in `rounded` may be rounded."""
    types: dict[str, pa.DataType] = {}
    largest: dict[str, float] = {}  # the length of text, or the size of a number
    needs_extra_width = set()
    for table in tables:
        for name, column in zip(table.column_names, table.columns, strict=True):
            types[name] = column.type
            is_text = pa.types.is_string(column.type)
            size = pc.binary_length(column) if is_text else pc.abs(_as_number(column))
            largest[name] = max(largest.get(name, 1), pc.max(size).as_py() or 1)
            if pa.types.is_floating(column.type) and _has_longest_exact(column):
                needs_extra_width.add(name)

    fields = []
    for name, short_name in zip(types, _short_names(list(types)), strict=True):
        digits = len(f"{largest[name]:.0f}")
        if pa.types.is_string(types[name]):
            field = Field(name, short_name, _TEXT, int(largest[name]))
        elif not pa.types.is_floating(types[name]):
            field = Field(name, short_name, _NUMBER, digits + len("-"))
        elif name in rounded and largest[name] < _ROUNDED_LIMIT:
            field = Field(
                name, short_name, _NUMBER, _ROUNDED_WIDTH, _ROUNDED_DIGITS - digits, is_rounded=True
            )
        else:
            width = _EXACT_WIDTH + 1 if name in needs_extra_width else _EXACT_WIDTH
            field = Field(name, short_name, _NUMBER, width, _EXACT_DECIMALS)
        fields.append(field)
    return fields


def _has_longest_exact(column: pa.ChunkedArray) -> bool:
    values = column.to_numpy()
    low, high = _LONGEST_EXACT
    return bool(((low < values) & (values <= high)).any())


def row_bytes(fields: list[Field]) -> int:
    """The length of a row, with the byte that marks it as deleted or not."""
    return 1 + sum(field.width for field in fields)


def write_header(stream: BinaryIO, fields: list[Field], rows: int) -> None:
    """Write all that comes before the first row."""
    today = date.today()
    header_bytes = _HEADER.size + _DESCRIPTOR.size * len(fields) + len(_END_OF_HEADER)
    stream.write(
        _HEADER.pack(
            _VERSION, today.year - 1900, today.month, today.day, rows, header_bytes, row_bytes(fields)
        )
    )
    for field in fields:
        stream.write(_DESCRIPTOR.pack(field.short_name.encode(), field.kind, field.width, field.decimals))
    stream.write(_END_OF_HEADER)


def rows_of(table: pa.Table, fields: list[Field]) -> Array:
    """The table as (rows, `row_bytes`) bytes. Each row starts with a space, which says that it is not deleted."""
    not_deleted = np.full((len(table), 1), ord(" "), np.uint8)
    return np.hstack([not_deleted, *(field.encode(table[field.name]) for field in fields)])


def _short_names(names: list[str]) -> list[str]:
    """Names of at most ten bytes, distinct whatever their case. A name that is taken gets a number."""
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
