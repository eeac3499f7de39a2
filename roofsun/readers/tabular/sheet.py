"""Tables with named columns, kept as text until a reader asks for a column: weather, demand and meters."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.readers.files import File
from roofsun.readers.tabular import sniffer
from roofsun.readers.tabular.sniffer import HeaderTest, Separator, split
from roofsun.readers.text import open_text

_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--"}
_TOTAL_LABELS = ("total", "sum", "summe", "year")
# A line of nothing but these is empty, as a spreadsheet saves an empty row.
_FILLER = ' \t\n,;|"\0\x1a\ufeff\u00a0'


class Line(NamedTuple):
    number: int  # in its file, from 1
    text: str


@dataclass(frozen=True)
class Sheet:
    """A table of text cells."""

    name: str  # of its file
    cells: pd.DataFrame  # indexed by the number of each line in the file
    preamble: list[str]  # the lines above the header

    @property
    def names(self) -> list[str]:
        return list(self.cells.columns)

    def find(self, wanted: Sequence[str]) -> str | None:
        """The column that `find_name` picks."""
        return find_name(self.names, wanted)

    def refuse(self, column: str, wrong: Array, expected: str) -> DataError:
        """An error for the first of the rows that `wrong` flags."""
        row = int(np.argmax(wrong))
        return DataError(
            f"{self.name}: line {self.cells.index[row]}, column {column!r}: "
            f"{self.cells[column].iloc[row][:60]!r} is not {expected}. Correct or remove it."
        )

    def numbers(self, column: str) -> Array:
        """A column's values, with NaN for an empty cell.

        Refuses text, and a column whose marks could be decimal or could group thousands.
        """
        text = self.cells[column].str.replace("−", "-")
        text = text.str.replace(rf"(?<=\d)[{sniffer.GROUPING_SPACES}](?=\d{{3}}\b)", "", regex=True)
        marks = sniffer.find_marks(text.tolist())
        if marks.is_ambiguous:
            ambiguous = text.str.fullmatch(sniffer.AMBIGUOUS_NUMBER.pattern).to_numpy()
            raise self.refuse(column, ambiguous, "clear: its mark may be decimal or may group thousands")

        plain = text.str.replace(marks.grouping, "").str.replace(marks.decimal, ".")
        values: Array = pd.to_numeric(plain, errors="coerce").to_numpy(float, na_value=np.nan)
        is_text = ~np.isfinite(values) & ~text.str.lower().isin(_MISSING).to_numpy()
        in_threes = rf"[-+]?\d{{1,3}}(?:[{marks.grouping}]\d{{3}})+(?:[{marks.decimal}]\d*)?"
        is_misgrouped = text.str.contains(marks.grouping, regex=False) & ~text.str.fullmatch(in_threes)
        wrong = is_text | is_misgrouped.to_numpy()
        if wrong.any():
            raise self.refuse(
                column, wrong, "a plain number like the others (a unit belongs in the column's name)"
            )
        return values


def bare(name: str) -> str:
    """A column's name without case, punctuation, or a unit in brackets: `Temp_Air (°C)` gives `tempair`."""
    without_unit = re.sub(r"(?<=\S)\s*[(\[].*", "", name.casefold())
    return re.sub(r"[\W_]", "", without_unit)


def find_whole_name(names: Sequence[str], wanted: Sequence[str]) -> str | None:
    """The name that, made `bare`, is one of the wanted words. Earlier words win."""
    return next((name for word in wanted for name in names if bare(name) == word), None)


def find_name(names: Sequence[str], wanted: Sequence[str]) -> str | None:
    """As `find_whole_name`; or else the name whose first word is a wanted one, as in `ghi_wm2`."""

    def first_word(name: str) -> str:
        return re.split(r"[\W_]", name.casefold().strip("#% "))[0]

    whole = find_whole_name(names, wanted)
    return whole or next((name for word in wanted for name in names if first_word(name) == word), None)


def lines_of(file: File) -> list[Line]:
    """The lines that hold anything."""
    with open_text(file.path) as stream:
        return [
            Line(number, text.rstrip("\n")) for number, text in enumerate(stream, 1) if text.strip(_FILLER)
        ]


def read_sheet(file: File, is_header: HeaderTest) -> Sheet | None:
    """The table under the first line that passes as its header, or None."""
    return find_sheet(file.name, lines_of(file), is_header)


def find_sheet(name: str, lines: list[Line], is_header: HeaderTest) -> Sheet | None:
    """As `read_sheet`, in lines that are already read."""
    top = [line.text for line in lines[: sniffer.SAMPLE_LINES]]
    layout = sniffer.sniff(top, is_header=is_header)
    if layout is None:
        return None
    preamble = top[: layout.first_row - 1]
    return make_sheet(name, layout.names, lines[layout.first_row :], layout.separator, preamble)


def make_sheet(
    name: str, names: list[str], lines: list[Line], separator: Separator, preamble: list[str]
) -> Sheet:
    """The sheet of the lines under a header.

    A row of units joins the names. Comments, repeated headers, and totals and notes at the end are passed over.
    """
    rows = {number: split(text, separator) for number, text in lines if not text.lstrip('" ').startswith("#")}
    rows = {number: row for number, row in rows.items() if row and row != names}
    first = next(iter(rows), None)
    if first is not None and not _has_values(rows[first]):
        units = rows.pop(first) + [""] * len(names)
        names = [f"{title} ({unit})" if unit else title for title, unit in zip(names, units, strict=False)]
    while rows and _is_footer(next(reversed(rows.values()))):
        rows.popitem()
    for number, row in rows.items():
        if len(row) > len(names):
            raise DataError(
                f"{name}: line {number} has {len(row)} cells and the header has {len(names)}. If its numbers have "
                "decimal commas, save it with semicolons between the columns."
            )
    distinct = [title if title not in names[:k] else f"{title} {k + 1}" for k, title in enumerate(names)]
    cells = [row + [""] * (len(names) - len(row)) for row in rows.values()]
    return Sheet(name, pd.DataFrame(cells, index=list(rows), columns=distinct, dtype="str"), preamble)


def _has_values(row: list[str]) -> bool:
    """Whether any cell starts as a number or a date does."""
    return any(re.match(r"[-+−.,]?\d", cell) for cell in row)


def _is_footer(row: list[str]) -> bool:
    return bare(row[0]) in _TOTAL_LABELS or not _has_values(row)
