"""Telling a weather file's format from its content."""

import re
from functools import partial

import numpy as np

from roofsun.errors import DataError
from roofsun.readers.files import File, Scratch
from roofsun.readers.tabular.sheet import Line, find_name, find_sheet, lines_of, make_sheet
from roofsun.readers.tabular.sniffer import separators_of_numbers, split, to_number
from roofsun.readers.tabular.times import has_times
from roofsun.readers.weather import national, plain, standard
from roofsun.readers.weather.record import ColumnChoice, MonthlyTotals, Weather

# Someone may have put a title above a published format's first line.
_SIGNATURE_WITHIN_LINES = 20
_SAMPLE_ROWS = 30
_MONTH_NUMBERS = [str(month) for month in range(1, 13)]


class UnknownWeatherError(DataError):
    """The file may be something else altogether."""


def read_weather(file: File, scratch: Scratch, choice: ColumnChoice | None = None) -> Weather | MonthlyTotals:
    """The file's rows, in whichever known format it is. Whatever goes wrong in a reader becomes a `DataError`."""
    try:
        lines = lines_of(file)
        found = (
            _published(lines, scratch) or _with_header(file.name, lines) or _without_header(file.name, lines)
        )
        if isinstance(found, Weather) and (len(found.seconds) < 2 or np.isnan(found.seconds).any()):
            raise ValueError("rows are missing")
    except DataError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise DataError(
            f"{file.name}: this weather file is cut off, edited or unusable ({str(error)[:200]}). Download it again."
        ) from None
    if found is None:
        raise UnknownWeatherError(
            f"{file.name}: this is no known kind of weather file. Pass EPW, TMY2, TMY3, PVGIS, KNMI hourly, "
            "STRÅNG, a DWD test reference year, UMEP, twelve monthly totals, or a table with the columns time and ghi."
        )
    return found


def _published(lines: list[Line], scratch: Scratch) -> Weather | None:
    """EPW, TMY3, TMY2 or PVGIS, each known by a line at its top."""
    texts = [line.text for line in lines]

    def from_signature(pattern: str, lines_above: int = 0) -> list[str]:
        """The file from the first of its top lines that matches, or nothing."""
        for k, text in enumerate(texts[:_SIGNATURE_WITHIN_LINES]):
            if re.match(pattern, text.lstrip(' "\ufeff')):
                return texts[max(k - lines_above, 0) :]
        return []

    if rest := from_signature(r'LOCATION"?\s*[,;\t|]'):
        return standard.read_epw(rest)
    if rest := from_signature(r"Date \(MM/DD/YYYY\)", lines_above=1):
        return standard.read_tmy3(rest)
    if rest := from_signature(r"\d{5} .* [NS] +\d+ +\d+ [EW] +\d+"):
        return standard.read_tmy2(rest, scratch.folder())
    if rest := from_signature(r"Latitude \(decimal degrees\)|\{"):
        return standard.read_pvgis(rest)
    return None


def _with_header(name: str, lines: list[Line]) -> Weather | MonthlyTotals | None:
    """A table that is known by the names of its columns."""
    table_with = partial(find_sheet, name, lines)
    if sheet := table_with(lambda names: names[:2] == ["STN", "YYYYMMDD"]):
        return national.read_knmi(sheet)
    if sheet := table_with(lambda names: {"MM", "DD", "HH", "B", "D"} <= set(names)):
        return national.read_dwd(sheet)
    if sheet := table_with(
        lambda names: [title.lower() for title in names[:4]] == ["iy", "id", "it", "imin"]
    ):
        return national.read_umep(sheet)
    if sheet := table_with(lambda names: has_times(names) and plain.has_light(names)):
        is_monthly = len(sheet.cells) == 12 and sheet.find(["month"])
        return plain.read_months(sheet) if is_monthly else plain.read_plain(sheet)
    sheet = table_with(lambda names: find_name(names, plain.MONTH_COLUMN_NAMES))
    if sheet and len(sheet.cells) == 12:
        return plain.read_months(sheet)
    return None


def _without_header(name: str, lines: list[Line]) -> Weather | MonthlyTotals | None:
    """Bare numbers: STRÅNG's five columns, or twelve monthly totals."""
    rows = [line for line in lines if re.match(r'[\s"]*\d', line.text)]
    sample = [row.text for row in rows[:_SAMPLE_ROWS]]
    for separator in separators_of_numbers(sample):
        cells = [split(text, separator) for text in sample]
        if len(rows) > 12 and all(len(row) == 5 and len(row[0]) == 4 for row in cells):
            names = ["year", "month", "day", "hour", "value"]
            return national.read_strang(make_sheet(name, names, rows, separator, preamble=[]))
        if totals := _twelve_totals(cells):
            return totals
    return None


def _twelve_totals(cells: list[list[str]]) -> MonthlyTotals | None:
    """From one row, one column, or a column beside the numbers of the months."""
    if [row[0] for row in cells] == _MONTH_NUMBERS:
        totals = [row[-1] for row in cells]
    else:
        totals = [cell for row in cells for cell in row]
    # `1,42` down to `12,33` are months and their totals, and not numbers with a decimal comma.
    is_numbered = [total.partition(",")[0] for total in totals] == _MONTH_NUMBERS
    if len(totals) != 12 or len(cells[0]) not in (1, 2, 12) or is_numbered:
        return None
    return MonthlyTotals(np.array([to_number(total) for total in totals]))
