"""How a text table is written: its separator, its header, and its decimal mark."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

# The character between cells. None stands for any run of white space.
Separator = str | None
# Says from the cells of a line whether it has the column names that a reader needs.
HeaderTest = Callable[[list[str]], object]

# No number or name holds these, so they are tried first.
_PLAIN_SEPARATORS = (";", "\t", "|")
# Names often hold spaces, and numbers often hold a decimal comma. So each tries that character last.
_BETWEEN_NAMES = (*_PLAIN_SEPARATORS, ",", None)
_BETWEEN_NUMBERS = (*_PLAIN_SEPARATORS, None, ",")

SAMPLE_LINES = 300
_HEADER_WITHIN_LINES = 200
_ROWS_UNDER_HEADER = 5
# Only this much of a line is looked at, so that a file with no line ends cannot stall a reader.
LONGEST_LINE = 10_000

_BLANK = " \t\n\u00a0\ufeff\x1a"
# The spaces and apostrophes that may group thousands.
GROUPING_SPACES = " '’\u00a0\u202f"
_NUMBER = re.compile(r"[-+−]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
_GROUPED_NUMBER = re.compile(rf"[-+]?\d{{1,3}}([.,{GROUPING_SPACES}]\d{{3}})+([.,]\d+)?")
_LAST_MARK = re.compile(r"([.,])\d*(?:[eE][-+]?\d+)?$")
# `1,234` can be read both ways, but `0,234`, `1,23` and `1.234,5` cannot.
AMBIGUOUS_NUMBER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_OTHER_MARK = {".": ",", ",": "."}


@dataclass(frozen=True)
class Layout:
    """Where a table lies among the lines of a file."""

    separator: Separator
    names: list[str]  # the header's cells; empty if there is no header
    width: int  # the number of columns
    first_row: int  # the index of the first line of data


class Marks(NamedTuple):
    """How numbers are punctuated."""

    decimal: str
    grouping: str  # the other of point and comma, which may group thousands
    is_ambiguous: bool  # every mark could group thousands as well, as in `1,234`
    is_mixed: bool  # some numbers end in a point and digits, and others in a comma and digits


def split(line: str, separator: Separator) -> list[str]:
    """The cells of a line, unquoted and trimmed, without empty ones at the end."""
    line = line[:LONGEST_LINE].replace("\0", "").strip("\n\ufeff\x1a")
    if separator is None:
        cells = line.split()
    else:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    cells = [cell.strip(_BLANK + '"') for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_number(cell: str) -> bool:
    """With a decimal point or comma, and no grouping of thousands."""
    return bool(_NUMBER.fullmatch(cell))


def to_number(cell: str) -> float:
    """The value of a cell that `is_number`."""
    return float(cell.replace(",", ".").replace("−", "-"))


def count_numbers(cells: Iterable[str]) -> int:
    """How many cells are numbers, with their thousands grouped or not."""
    return sum(is_number(cell) or bool(_GROUPED_NUMBER.fullmatch(cell)) for cell in cells)


def sniff(
    lines: Sequence[str], *, is_header: HeaderTest | None = None, least_numbers: int = 1
) -> Layout | None:
    """The layout of the table in a file that begins with `lines`, or None if they hold none.

    Titles and notes may stand above the table, so the caller says how to know it. With `is_header`, it begins
    at the line with the right names. Without, its rows are the lines with at least `least_numbers` numbers,
    and it need not have a header.
    """
    if is_header is not None:
        return _from_header(lines, is_header)
    return _from_rows(lines[:SAMPLE_LINES], least_numbers)


def _from_header(lines: Sequence[str], is_header: HeaderTest) -> Layout | None:
    """The first line, and for it the first separator, that gives the right names with rows under them."""
    for k, line in enumerate(lines[:_HEADER_WITHIN_LINES]):
        below = lines[k + 1 : k + 1 + _ROWS_UNDER_HEADER]
        for separator in _BETWEEN_NAMES:
            names = split(line.lstrip("#% "), separator)
            if len(names) < 2 or not is_header(names):
                continue
            # A title may have the right words too. But then no rows of its shape follow, or the header does.
            rows_follow = any(_is_row_under(names, row, separator) for row in below)
            header_follows = any(
                is_header(split(row, other)) for row in below[:2] for other in _BETWEEN_NAMES
            )
            if rows_follow and not header_follows:
                return Layout(separator, names, len(names), k + 1)
    return None


def _is_row_under(names: list[str], line: str, separator: Separator) -> bool:
    """Whether a line has the shape of a row. White space also cuts prose, so its cells must be mostly values."""
    cells = split(line, separator)
    values = sum(bool(re.search(r"\d", cell)) for cell in cells)
    least_values = len(cells) / 2 if separator is None else 1
    return len(cells) > len(names) / 2 and values >= least_values and not line.lstrip('" ').startswith("#")


def _from_rows(lines: Sequence[str], least_numbers: int) -> Layout | None:
    """The separator that makes rows of the most lines. The header is the last line of words above those rows."""

    def is_row(cells: list[str]) -> bool:
        return count_numbers(cells) >= least_numbers

    separator = max(_BETWEEN_NUMBERS, key=lambda tried: sum(is_row(split(line, tried)) for line in lines))
    cells = [split(line, separator) for line in lines]
    # A title may hold numbers too, but it is mostly words.
    first = next(
        (k for k, row in enumerate(cells) if is_row(row) and 2 * count_numbers(row) >= len(row)), None
    )
    if first is None:
        return None
    [(width, _)] = Counter(len(row) for row in cells if is_row(row)).most_common(1)
    above = [split(line.lstrip("#/ "), separator) for line in lines[:first]]
    names = next((row for row in reversed(above) if len(row) == width and not count_numbers(row)), [])
    # Under the header, a row with a bad number is no title to pass over.
    while (
        names
        and names in above[: first - 1]
        and len(cells[first - 1]) == width
        and count_numbers(cells[first - 1])
    ):
        first -= 1
    return Layout(separator, names, width, first)


def separators_of_numbers(lines: Sequence[str]) -> list[Separator]:
    """Every separator that cuts the lines into nothing but numbers, the likeliest first.

    `1,42` is one number or two, and only a reader that knows what to expect can choose.
    """
    return [
        separator
        for separator in _BETWEEN_NUMBERS
        if all(is_number(cell) for line in lines for cell in split(line, separator))
    ]


def separator_of_csv(row: str) -> str:
    """For a format that is published with commas: the separator that a spreadsheet may have put in their place."""
    return next((separator for separator in _PLAIN_SEPARATORS if row.count(separator) > 1), ",")


def find_marks(cells: Iterable[str]) -> Marks:
    """The decimal mark that most of the cells show, or the point if they show none.

    A cell's last mark is decimal, unless it comes twice, as in `1.234.567`. Cells that can be read both ways
    count only if there are no others.
    """
    clear: Counter[str] = Counter()
    ambiguous: Counter[str] = Counter()
    for cell, count in Counter(cells).items():
        last = _LAST_MARK.search(cell)
        if last is None:
            continue
        mark = last[1]
        if AMBIGUOUS_NUMBER.fullmatch(cell):
            ambiguous[mark] += count
        elif cell.count(mark) > 1:
            clear[_OTHER_MARK[mark]] += count
        else:
            clear[mark] += count
    votes = clear or ambiguous
    decimal = "," if votes[","] > votes["."] else "."
    return Marks(
        decimal=decimal,
        grouping=_OTHER_MARK[decimal],
        is_ambiguous=bool(ambiguous and not clear),
        is_mixed=len(clear + ambiguous) > 1,
    )
