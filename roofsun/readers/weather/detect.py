"""Telling a weather file's format from its content."""

import re
from functools import partial

import numpy as np

from roofsun.errors import DataError, some
from roofsun.readers.files import File, Scratch
from roofsun.readers.tabular.sheet import Line, bare, find_sheet, lines_of, make_sheet
from roofsun.readers.tabular.sniffer import SAMPLE_LINES, separators_of_numbers, sniff, split, to_number
from roofsun.readers.tabular.times import has_times
from roofsun.readers.weather import monthly, national, plain, standard
from roofsun.readers.weather.layouts import free, reshape
from roofsun.readers.weather.layouts.layout import find_layout, read_layout
from roofsun.readers.weather.layouts.registry import LAYOUTS
from roofsun.readers.weather.record import ColumnChoice, DailyTotals, MonthlyTotals, Weather
from roofsun.readers.weather.vocabulary import label_of

# Someone may have put a title above a published format's first line.
_SIGNATURE_WITHIN_LINES = 20
_SAMPLE_ROWS = 30
_MOST_LISTED_COLUMNS = 30
# What someone may have called the last of STRÅNG's columns, which come with no names.
_NAMES_OF_ANY_VALUE = ("value", "värde")
_MONTH_NUMBERS = [str(month) for month in range(1, 13)]


class UnknownWeatherError(DataError):
    """The file may be something else altogether."""


def read_weather(
    file: File, scratch: Scratch, choice: ColumnChoice | None = None
) -> Weather | MonthlyTotals | DailyTotals:
    """The file's rows, in whichever known format it is. Whatever goes wrong in a reader becomes a `DataError`."""
    choice = choice or ColumnChoice()
    try:
        lines = reshape.as_table(lines_of(file))
        found = (
            _in_own_format(file.name, lines, scratch, choice)
            or _in_layout(file.name, lines, choice)
            or _with_header(file.name, lines, choice)
            or _without_header(file.name, lines)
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
        raise _unknown(file.name, lines)
    return found


def _unknown(name: str, lines: list[Line]) -> UnknownWeatherError:
    top = [line.text for line in lines[:SAMPLE_LINES]]
    table = sniff(top)
    if table is None or not table.names:
        table = sniff(top, is_header=has_times)
    columns = (
        f"Its columns are: {some(table.names, _MOST_LISTED_COLUMNS)}. If one is the global irradiance on the "
        "horizontal and another the time, pass --weather-columns ghi=NAME. Or else pass"
        if table and table.names
        else "Pass"
    )
    services = ", ".join(
        dict.fromkeys(layout.name for layout in LAYOUTS if not layout.name.startswith("DWD"))
    )
    return UnknownWeatherError(
        f"{name}: this is no known kind of weather file. {columns} EPW, TMY2, TMY3, {services}, DWD, KNMI hourly, "
        "UMEP, twelve monthly totals, or a table with the columns time and ghi."
    )


def _in_own_format(name: str, lines: list[Line], scratch: Scratch, choice: ColumnChoice) -> Weather | None:
    """A format that fixes the meaning of every column."""
    weather = _published(lines, scratch) or _national(name, lines)
    if weather and choice.named:
        choice.notes.warn(
            f"{name}: --weather-columns is not used, since the columns of {weather.format} are fixed."
        )
    return weather


def _in_layout(
    name: str, lines: list[Line], choice: ColumnChoice
) -> Weather | MonthlyTotals | DailyTotals | None:
    found = find_layout(name, lines, LAYOUTS)
    return read_layout(*found, choice) if found else None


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
    rest = from_signature(r"Latitude \(decimal degrees\)|\{")
    # PVGIS's monthly tables begin alike, and other JSON may too.
    if any(re.search(r'^[\s"]*time\b|"meteo_data"', text) for text in rest[:SAMPLE_LINES]):
        return standard.read_pvgis(rest)
    return None


def _national(name: str, lines: list[Line]) -> Weather | None:
    """KNMI, a DWD test reference year or UMEP, each known by the names of its columns."""
    # In a reference year, a line of stars follows the names.
    table_with = partial(find_sheet, name, [line for line in lines if not line.text.startswith("***")])
    if sheet := table_with(lambda names: names[:2] == ["STN", "YYYYMMDD"]):
        return national.read_knmi(sheet)
    if sheet := table_with(lambda names: {"MM", "DD", "HH", "B", "D"} <= set(names)):
        return national.read_dwd(sheet)
    if sheet := table_with(
        lambda names: [title.lower() for title in names[:4]] == ["iy", "id", "it", "imin"]
    ):
        return national.read_umep(sheet)
    return None


def _with_header(
    name: str, lines: list[Line], choice: ColumnChoice
) -> Weather | MonthlyTotals | DailyTotals | None:
    """A plain table of times or of months."""
    sheet = find_sheet(name, lines, lambda names: has_times(names) and plain.has_light(names, choice))
    if sheet is None:
        return free.find_months(name, lines, choice)
    return free.read_months(sheet, choice) if monthly.is_monthly(sheet) else free.read_rows(sheet, choice)


def _without_header(name: str, lines: list[Line]) -> Weather | MonthlyTotals | None:
    """Bare numbers: STRÅNG's five columns, or twelve monthly totals."""
    rows = [line for line in lines if re.match(r'[\s"]*\d', line.text)]
    # Columns with names that are not known may hold anything.
    table = sniff([line.text for line in lines[:SAMPLE_LINES]])
    has_other_names = bool(table and table.names and not _may_be_ghi(table.names[-1]))
    sample = [row.text for row in rows[:_SAMPLE_ROWS]]
    for separator in separators_of_numbers(sample):
        cells = [split(text, separator) for text in sample]
        if (
            len(rows) > 12
            and not has_other_names
            and all(len(row) == 5 and len(row[0]) == 4 for row in cells)
        ):
            names = ["year", "month", "day", "hour", "value"]
            return national.read_strang(make_sheet(name, names, rows, separator, preamble=[]))
        if totals := _twelve_totals(cells):
            return totals
    return None


def _may_be_ghi(name: str) -> bool:
    return bare(name) in _NAMES_OF_ANY_VALUE or label_of(name).meaning == "ghi"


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
