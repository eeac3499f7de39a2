"""Tables with named columns, as people and spreadsheets save them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.readers.files import File
from roofsun.readers.tabular.table import split
from roofsun.readers.text import open_text

SEPARATORS = (";", "\t", "|", ",", None)
_HEADER_WITHIN = 200
_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--"}
_SPACES = "[ '’\u00a0\u202f]"


@dataclass(frozen=True)
class Sheet:
    """`cells` holds text, and its index is the number of each line in the file."""

    name: str
    cells: pd.DataFrame
    preamble: list[str]

    @property
    def names(self) -> list[str]:
        return list(self.cells.columns)

    def find(self, wanted: Sequence[str]) -> str | None:
        return find_name(self.names, wanted)

    def refuse(self, column: str, wrong: Array, expected: str) -> DataError:
        """An error for the first of the flagged rows."""
        row = int(np.argmax(wrong))
        return DataError(
            f"{self.name}: line {self.cells.index[row]}, column {column!r}: "
            f"{self.cells[column].iloc[row][:60]!r} is not {expected}. Correct or remove it."
        )

    def numbers(self, column: str) -> Array:
        """NaN for an empty cell. Refuses text, and marks that could be decimal or could group thousands."""
        text = (
            self.cells[column]
            .str.replace("−", "-")
            .str.replace(rf"(?<=\d){_SPACES}(?=\d{{3}}\b)", "", regex=True)
        )
        decimal, grouping = self._marks(column, text)
        plain = text.str.replace(grouping, "").str.replace(decimal, ".")
        values = pd.to_numeric(plain, errors="coerce").to_numpy(float, na_value=np.nan)
        wrong = ~np.isfinite(values) & ~text.str.lower().isin(_MISSING).to_numpy()
        grouped = rf"[-+]?\d{{1,3}}(?:[{grouping}]\d{{3}})+(?:[{decimal}]\d*)?"
        wrong |= (text.str.contains(grouping, regex=False) & ~text.str.fullmatch(grouped)).to_numpy()
        if wrong.any():
            raise self.refuse(
                column, wrong, "a plain number like the others (a unit belongs in the column's name)"
            )
        return values

    def _marks(self, column: str, text: pd.Series) -> tuple[str, str]:
        """The decimal mark and the one that groups thousands."""
        # `1,234` can be either, but `0,234`, `1,23` and `1.234,5` cannot.
        doubtful = text.str.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
        last = text[~doubtful].str.extract(r"([.,])\d*(?:[eE][-+]?\d+)?$")[0].dropna()
        repeated = text[last.index].str.count(r"\.").gt(1) & last.eq(".") | text[last.index].str.count(
            ","
        ).gt(1) & last.eq(",")
        last[repeated] = last[repeated].map({".": ",", ",": "."})
        if len(last):
            return (",", ".") if (last == ",").mean() > 0.5 else (".", ",")
        if doubtful.any():
            raise self.refuse(
                column, doubtful.to_numpy(), "clear: its mark may be decimal or may group thousands"
            )
        return ".", ","


def bare(name: str) -> str:
    """A column's name without case, punctuation, or a unit in brackets."""
    return re.sub(r"[\W_]", "", re.sub(r"(?<=\S)\s*[(\[].*", "", name.casefold()))


def find_name(names: Sequence[str], wanted: Sequence[str]) -> str | None:
    """The name that is a wanted word; or else the one that starts with one, as `ghi_wm2` does."""
    for fits in (bare, lambda name: re.split(r"[\W_]", name.casefold().strip("#% "))[0]):
        if found := [name for word in wanted for name in names if fits(name) == word]:
            return found[0]
    return None


def lines_of(file: File) -> list[tuple[int, str]]:
    """The lines that hold anything, with their numbers."""
    with open_text(file.path) as stream:
        return [
            (n, line.rstrip("\n"))
            for n, line in enumerate(stream, 1)
            if line.strip(' \t\n,;|"\0\x1a\ufeff\u00a0')
        ]


def read_sheet(file: File, is_header: Callable[[list[str]], object]) -> Sheet | None:
    """The table under the first line that passes as its header, or None."""
    lines = lines_of(file)
    for k, (_, line) in enumerate(lines[:_HEADER_WITHIN]):
        below = [text for _, text in lines[k + 1 : k + 6]]
        for separator in SEPARATORS:
            names = split(line.lstrip("#% ")[:10_000], separator)
            # A title may have the right words too, but the lines under it do not have its shape.
            shaped = any(
                re.search(r"\d", text) and len(split(text[:10_000], separator)) > len(names) / 2
                for text in below
            )
            if len(names) > 1 and is_header(names) and shaped and not _is_header_too(below, is_header):
                return make_sheet(
                    file.name, names, lines[k + 1 :], separator, [text for _, text in lines[:k]]
                )
    return None


def _is_header_too(lines: list[str], is_header: Callable[[list[str]], object]) -> bool:
    return any(is_header(split(line[:10_000], separator)) for line in lines[:2] for separator in SEPARATORS)


def make_sheet(
    name: str, names: list[str], lines: list[tuple[int, str]], separator: str | None, preamble: list[str]
) -> Sheet:
    """Comments, a row of units, repeated headers and notes under the table are passed over."""
    rows = {
        number: split(line[:10_000], separator)
        for number, line in lines
        if not line.lstrip('" ').startswith("#")
    }
    rows = {number: row for number, row in rows.items() if row and row != names}
    first = next(iter(rows), None)
    if first and not any(re.match(r"[-+−.,]?\d", cell) for cell in rows[first]):
        units = rows.pop(first) + [""] * len(names)
        names = [f"{name} ({unit})" if unit else name for name, unit in zip(names, units, strict=False)]
    while rows and _is_footer(rows[last := next(reversed(rows))]):
        del rows[last]
    for number, row in rows.items():
        if len(row) > len(names):
            raise DataError(
                f"{name}: line {number} has {len(row)} cells and the header has {len(names)}. If its numbers have "
                "decimal commas, save it with semicolons between the columns."
            )
    names = [name if name not in names[:k] else f"{name} {k + 1}" for k, name in enumerate(names)]
    cells = [row + [""] * (len(names) - len(row)) for row in rows.values()]
    return Sheet(name, pd.DataFrame(cells, list(rows), names, dtype="str"), preamble)


def _is_footer(row: list[str]) -> bool:
    return bare(row[0]) in ("total", "sum", "summe", "year") or not any(
        re.match(r"[-+−.,]?\d", cell) for cell in row
    )
