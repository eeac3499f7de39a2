"""Tables of numbers as people and spreadsheets save them."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.readers.files import File
from roofsun.readers.text import open_text

_NUMBER = re.compile(r"[-+−]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?\d{1,3}([., '’\u00a0\u202f]\d{3})+([.,]\d+)?")
_SAMPLE_LINES, _ROWS_AT_ONCE = 300, 1_000_000
_BLANK = " \t\n\u00a0\ufeff\x1a"


@dataclass(frozen=True)
class Table:
    """`names` is the header row, if there is one. `values` has NaN for an empty or textual cell."""

    names: list[str]
    values: Array


def split(line: str, separator: str | None) -> list[str]:
    """The cells of a line, unquoted and trimmed, without empty ones at the end."""
    line = line.replace("\0", "").strip("\n\ufeff\x1a")
    cells = (
        line.split()
        if separator is None
        else next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    )
    cells = [cell.strip(_BLANK + '"') for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _numbers_in(cells: list[str]) -> int:
    return sum(bool(_NUMBER.fullmatch(cell) or _GROUPED.fullmatch(cell)) for cell in cells)


@dataclass(frozen=True)
class _Layout:
    separator: str | None
    first: int  # the number of lines above the rows
    width: int
    comma: bool  # is the decimal mark
    numeric: list[int]
    names: list[str]


def read_numbers(file: File, least: int, what: str) -> Table:
    """A table with at least `least` columns of numbers. Titles above it and notes below it are passed over."""
    layout = _layout(file, least, what)
    return Table(layout.names, np.concatenate(list(_chunks(file, layout, _ROWS_AT_ONCE))))


def number_chunks(file: File, least: int, what: str, rows: int) -> Iterator[Array]:
    """The same in pieces, for a table that may not fit in memory."""
    return _chunks(file, _layout(file, least, what), rows)


def _layout(file: File, least: int, what: str) -> _Layout:
    with open_text(file.path) as stream:
        sample = [line[:10_000] for line in itertools.islice(stream, _SAMPLE_LINES)]
    # A comma is tried last, because it may be the decimal mark.
    scores = {
        s: sum(_numbers_in(split(line, s)) >= least for line in sample) for s in (";", "\t", "|", None, ",")
    }
    separator = max(scores, key=scores.__getitem__)
    if not scores[separator]:
        raise DataError(f"{file.name}: no line has {least} numbers, so this is not {what}. Check the file.")
    rows = [split(line, separator) for line in sample]
    width = Counter(len(row) for row in rows if _numbers_in(row) >= least).most_common(1)[0][0]
    first = next(
        k for k, row in enumerate(rows) if _numbers_in(row) >= least and _numbers_in(row) * 2 >= len(row)
    )
    above = [split(line.lstrip("#/ "), separator) for line in sample[:first]]
    names = next((row for row in reversed(above) if len(row) == width and not _numbers_in(row)), [])
    comma = any("," in cell and _NUMBER.fullmatch(cell) for row in rows[first:] for cell in row)
    point = any("." in cell and _NUMBER.fullmatch(cell) for row in rows[first:] for cell in row)
    if comma and point:
        raise DataError(
            f"{file.name}: its numbers hold both points and commas, so one of them groups thousands. "
            "Save it with plain numbers."
        )
    numeric = [k for k in range(width) if k < len(rows[first]) and _numbers_in(rows[first][k : k + 1])]
    # Under the header, a row with a bad number is no title to pass over.
    while (
        names
        and _numbers_in(rows[first - 1]) > 0
        and len(rows[first - 1]) == width
        and names in above[: first - 1]
    ):
        first -= 1
    return _Layout(separator, first, width, comma, numeric, names)


def _chunks(file: File, layout: _Layout, rows: int) -> Iterator[Array]:
    with open_text(file.path) as stream:
        number, rest = layout.first + 1, itertools.islice(stream, layout.first, None)
        while lines := list(itertools.islice(rest, rows)):
            values = _read_fast(lines, layout)
            if values is None or np.isnan(values[:, layout.numeric]).any():
                values = _read_carefully(file, lines, number, layout)
            number += len(lines)
            if len(values):
                yield values


def _read_fast(lines: list[str], layout: _Layout) -> Array | None:
    """The usual case of nothing but numbers, which may run to millions of lines."""
    form: dict[str, Any] = {
        "sep": layout.separator or r"\s+",
        "decimal": "," if layout.comma else ".",
        "header": None,
    }
    try:
        values = pd.read_csv(io.StringIO("".join(lines)), dtype=float, **form).dropna(how="all").to_numpy()
    except ValueError:
        return None
    return values[:, : layout.width] if values.shape[1] >= layout.width else None


def _read_carefully(file: File, lines: list[str], first_number: int, layout: _Layout) -> Array:
    separator, width, numeric = layout.separator, layout.width, layout.numeric
    rows: list[list[float]] = []
    stray: tuple[int, str] | None = None
    for number, line in enumerate(lines, first_number):
        cells = split(line[:10_000], separator)
        if not cells or cells[0].startswith("#"):
            continue
        row = [
            float(c.replace(",", ".").replace("−", "-")) if _NUMBER.fullmatch(c) else np.nan for c in cells
        ]
        row += [np.nan] * (width - len(row))
        blank = [k for k in numeric if k >= len(cells) or cells[k].lower() in ("", "nan", "na", "null")]
        whole = len(row) == width and not any(np.isnan(row[k]) and k not in blank for k in numeric)
        if whole and (len(cells) == width or line.count(separator or "\0") >= width - 1) and stray is None:
            rows.append(row)
        elif whole or _numbers_in(cells[:1]):  # text is a footer only if no data follows it
            number, line = stray or (number, line)
            raise DataError(
                f"{file.name}: line {number}, {line.strip()[:80]!r}, is not a row of {width} plain numbers "
                "like the others. Correct or remove it; numbers take no units and no thousands separators."
            )
        else:
            stray = stray or (number, line)
    return np.array(rows).reshape(-1, width)
