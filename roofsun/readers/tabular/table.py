"""Tables of numbers, which may run to millions of rows: terrain points, text scans and horizons."""

import io
import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.readers.files import File
from roofsun.readers.tabular import sniffer
from roofsun.readers.tabular.sniffer import Layout, count_numbers, is_number, split, to_number
from roofsun.readers.text import open_text

_ROWS_AT_ONCE = 1_000_000
_MISSING = ("", "nan", "na", "null")


@dataclass(frozen=True)
class Table:
    names: list[str]  # the header; empty if there is none
    values: Array  # (rows, columns), with NaN for an empty or textual cell


@dataclass(frozen=True)
class _Form:
    """What the top of a file shows, and all its rows must keep to."""

    layout: Layout
    decimal: str
    numeric_columns: list[int]


def read_numbers(file: File, least: int, what: str) -> Table:
    """A table with at least `least` columns of numbers. Titles above it and notes below it are passed over.

    `what` says in an error what the file should have been.
    """
    form = _form(file, least, what)
    return Table(form.layout.names, np.concatenate(list(_chunks(file, form, _ROWS_AT_ONCE))))


def number_chunks(file: File, least: int, what: str, rows: int) -> Iterator[Array]:
    """The values of `read_numbers`, up to `rows` at a time, for a table that may not fit in memory."""
    return _chunks(file, _form(file, least, what), rows)


def _form(file: File, least: int, what: str) -> _Form:
    with open_text(file.path) as stream:
        sample = list(itertools.islice(stream, sniffer.SAMPLE_LINES))
    layout = sniffer.sniff(sample, least_numbers=least)
    if layout is None:
        raise DataError(f"{file.name}: no line has {least} numbers, so this is not {what}. Check the file.")
    rows = [split(line, layout.separator) for line in sample[layout.first_row :]]
    # Coordinates and heights often have three decimals, so an ambiguous mark is taken as decimal.
    marks = sniffer.find_marks(cell for row in rows for cell in row if is_number(cell))
    if marks.is_mixed:
        raise DataError(
            f"{file.name}: its numbers hold both points and commas, so one of them groups thousands. "
            "Save it with plain numbers."
        )
    first_good = next(
        row for row in rows if count_numbers(row) >= least and 2 * count_numbers(row) >= len(row)
    )
    numeric_columns = [k for k, cell in enumerate(first_good[: layout.width]) if count_numbers([cell])]
    return _Form(layout, marks.decimal, numeric_columns)


def _chunks(file: File, form: _Form, rows: int) -> Iterator[Array]:
    with open_text(file.path) as stream:
        rest = itertools.islice(stream, form.layout.first_row, None)
        line_number = form.layout.first_row + 1
        while lines := list(itertools.islice(rest, rows)):
            values = _read_fast(lines, form)
            if values is None or np.isnan(values[:, form.numeric_columns]).any():
                values = _read_carefully(file, lines, line_number, form)
            line_number += len(lines)
            if len(values):
                yield values


def _read_fast(lines: list[str], form: _Form) -> Array | None:
    """The usual case of nothing but numbers, through pandas. None if the lines hold anything else."""
    try:
        table = pd.read_csv(
            io.StringIO("".join(lines)),
            sep=form.layout.separator or r"\s+",
            decimal=form.decimal,
            header=None,
            dtype=float,
        )
    except ValueError:
        return None
    values: Array = table.dropna(how="all").to_numpy()
    return values[:, : form.layout.width] if values.shape[1] >= form.layout.width else None


def _read_carefully(file: File, lines: list[str], first_number: int, form: _Form) -> Array:
    """Line by line, to pass over comments and a footer, and to name a line that is wrong."""
    separator = form.layout.separator
    width = form.layout.width
    rows: list[list[float]] = []
    footer_start: int | None = None  # text is a footer only if no data follows it

    def refusal(k: int) -> DataError:
        """For line k, or for the text above it that turned out to be no footer."""
        wrong = k if footer_start is None else footer_start
        return DataError(
            f"{file.name}: line {first_number + wrong}, {lines[wrong].strip()[:80]!r}, is not a row of {width} "
            "plain numbers like the others. Correct or remove it; numbers take no units and no thousands separators."
        )

    for k, line in enumerate(lines):
        cells = split(line, separator)
        if not cells or cells[0].startswith("#"):
            continue
        padded = cells + [""] * (width - len(cells))
        is_data = len(padded) == width and all(
            is_number(padded[column]) or padded[column].lower() in _MISSING for column in form.numeric_columns
        )
        # Empty cells at the end are fine if their separators are there. If not, the line was cut off.
        is_complete = len(cells) == width or (separator is not None and line.count(separator) >= width - 1)
        if is_data and is_complete and footer_start is None:
            rows.append([to_number(cell) if is_number(cell) else np.nan for cell in padded])
        elif is_data or count_numbers(cells[:1]):
            raise refusal(k)
        elif footer_start is None:
            footer_start = k
    return np.array(rows).reshape(-1, width)
