"""A meter's readings from a table, a workbook, Green Button's XML, a list of bare values or a pandas Series."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.in_memory import InMemory
from roofsun.notes import Notes
from roofsun.readers.files import File
from roofsun.readers.meters.green_button import is_green_button, read_green_button
from roofsun.readers.meters.record import Readings
from roofsun.readers.meters.use import Use, as_series, rows_of_use, use_in_series, use_in_sheet
from roofsun.readers.meters.vocabulary import KWH, senses, unit_in
from roofsun.readers.meters.workbook import is_workbook, one_table
from roofsun.readers.tabular import frames
from roofsun.readers.tabular.sheet import Line, Sheet, find_sheet
from roofsun.readers.tabular.sniffer import SAMPLE_LINES, is_number
from roofsun.readers.tabular.times import (
    Times,
    has_times,
    is_date,
    names_times,
    read_times,
    time_columns,
    wall_seconds,
)
from roofsun.sky.clock import COMMON_YEAR, year_start_s
from roofsun.sky.sun import DAY_S

_LEAP_YEAR = 2024
# By the number of values in a year of hours, half hours or quarter hours: such a year, and the seconds of each.
_WHOLE_YEARS = {
    days * DAY_S // length_s: (year, length_s)
    for year, days in ((COMMON_YEAR, 365), (_LEAP_YEAR, 366))
    for length_s in (3600, 1800, 900)
}
_CHANGE_HOUR = 2  # the one that summer time skips and repeats
# A line that is cut at the wrong character leaves the right one in its cells.
_HOLDS_SEPARATOR = re.compile(r"[;\t|]|,\S")
_NO_HEADING = "values"
# A house's mean in W is above this, and in kW far below.
_DOUBTFUL_MEAN = 50


def read_readings(source: File | InMemory, notes: Notes, named: Sequence[str] | None = None) -> Readings:
    """The readings, oldest first. `named` are the columns of a table that the user says hold the use."""
    if isinstance(source, InMemory):
        readings = _from_series(source, notes)
    elif is_green_button(source):
        readings = read_green_button(source, notes)
    else:
        readings = _from_table(source, notes, named)
    is_newest_first = np.median(np.diff(readings.times.seconds)) < 0
    return readings.rows(slice(None, None, -1)) if is_newest_first else readings


def _from_series(source: InMemory, notes: Notes) -> Readings:
    series = as_series(source)
    index = frames.time_index(source.name, series)
    in_utc = index.tz is not None
    times = Times(wall_seconds(index.tz_convert("UTC") if in_utc else index), in_utc)
    use = use_in_series(source.name, series, notes)
    return Readings(
        source.name, "Series", times, use, stamp=_stamp([str(index.name)]), wall_s=wall_seconds(index)
    )


def _from_table(file: File, notes: Notes, named: Sequence[str] | None) -> Readings:
    sheet = one_table(file, table_in)
    if sheet is not None:
        sheet = rows_of_use(sheet, notes)
    if sheet is None or len(sheet.cells) < 3:
        raise DataError(
            f"{file.name}: it has no table with a time column, and is not a year of 8,760 or 35,040 values. Give it "
            "the columns `time` and `demand (kWh)`."
        )
    timing = time_columns(sheet)
    if len(sheet.names) == 1 or _counts_a_year(sheet, timing):
        return _from_bare_values(sheet, timing if len(sheet.names) > 1 else [], notes, named)
    use = use_in_sheet(sheet, [name for name in sheet.names if name not in timing], named, notes)
    form = "Excel workbook" if is_workbook(file) else "table"
    lines = sheet.cells.index.to_numpy()
    if by_the_clock := _with_hours_by_the_clock(sheet, timing):
        return Readings(file.name, form, read_times(by_the_clock), use, lines, "start")
    return Readings(file.name, form, read_times(sheet), use, lines, _stamp(timing))


def _with_hours_by_the_clock(sheet: Sheet, timing: list[str]) -> Sheet | None:
    """If each day's hours are numbered from 1 to 24, as in Spain, the sheet with the time at which each starts.

    The days of the clock changes then count to 23 and to 25.
    """
    if len(timing) != 2 or not sheet.cells[timing[1]].str.fullmatch(r"\d\d?").all():
        return None
    number = sheet.cells[timing[1]].astype(int)
    if number.min() != 1 or number.max() not in (24, 25):
        return None
    by_day = number.groupby(sheet.cells[timing[0]])
    is_short_day = (by_day.transform("max") == 23) & (by_day.transform("size") == 23)
    is_long_day = by_day.transform("max") == 25
    hour = number - 1
    hour += (is_short_day & (hour >= _CHANGE_HOUR)).astype(int) - (
        is_long_day & (hour > _CHANGE_HOUR)
    ).astype(int)
    return replace(sheet, cells=sheet.cells.assign(**{timing[1]: hour.astype(str) + ":00"}))


def _stamp(time_names: list[str]) -> str | None:
    """Which end of its interval a time is, if the names of its columns say."""
    stamps = {stamp for name in time_names for stamp in senses(name, "stamp")}
    return stamps.pop() if len(stamps) == 1 else None


def table_in(name: str, lines: list[Line]) -> Sheet | None:
    """The table under the likeliest header. The lines above it may speak of dates and units too."""

    def is_words(cells: list[str]) -> bool:
        if any(_HOLDS_SEPARATOR.search(cell) for cell in cells):
            return False
        return not any(is_number(cell) or (is_date(cell) and not unit_in(cell)) for cell in cells)

    def names_use(cells: list[str]) -> bool:
        return is_words(cells) and any(unit_in(cell) or senses(cell, "use") for cell in cells)

    return (
        _bare_values(name, lines)
        or find_sheet(name, lines, lambda cells: names_times(cells) and names_use(cells))
        or _with_dates(find_sheet(name, lines, lambda cells: is_words(cells) and has_times(cells)))
        or _with_dates(find_sheet(name, lines, names_use))
        or find_sheet(name, lines, names_times)
    )


def _with_dates(sheet: Sheet | None) -> Sheet | None:
    """The sheet, if its rows have dates or are the numbered rows of a year."""
    if sheet is None or sheet.cells.empty:
        return None
    return sheet if any(map(is_date, sheet.cells.iloc[0])) or _counts_a_year(sheet, sheet.names[:1]) else None


def _bare_values(name: str, lines: list[Line]) -> Sheet | None:
    """One column with a whole year's values, perhaps under a heading."""
    cells = [line.text.strip(' \t",;\ufeff') for line in lines]
    first = next((k for k, cell in enumerate(cells[:SAMPLE_LINES]) if is_number(cell)), None)
    while first and cells[first - 1].lower() in ("nan", "na", "n/a", "#n/a"):
        first -= 1
    if first is None or len(cells) - first not in _WHOLE_YEARS:
        return None
    heading = cells[first - 1] if first else _NO_HEADING
    # `1,42` and `2,37` are numbered rows, and not numbers with a decimal comma.
    if np.all(np.diff([int(re.sub(r"\D.*", "", cell)[:9] or 0) for cell in cells[first:]]) == 1):
        return None
    numbers = [line.number for line in lines[first:]]
    return Sheet(name, pd.DataFrame({heading: cells[first:]}, index=numbers, dtype="str"), cells[:first])


def _counts_a_year(sheet: Sheet, timing: list[str]) -> bool:
    """Whether the column of times only numbers the rows of a whole year, from 0 or 1."""
    rows = len(sheet.cells)
    ends = tuple(sheet.cells[timing[0]].iloc[[0, -1]])
    return rows in _WHOLE_YEARS and ends in (("0", str(rows - 1)), ("1", str(rows)))


def _from_bare_values(sheet: Sheet, timing: list[str], notes: Notes, named: Sequence[str] | None) -> Readings:
    """Values that run from New Year in standard time, as simulation programs write them."""
    year, length_s = _WHOLE_YEARS[len(sheet.cells)]
    columns = [name for name in sheet.names if name not in timing]
    if len(columns) > 1 or any(map(unit_in, [*columns, *sheet.preamble])):
        use = use_in_sheet(sheet, columns, named, notes)
    else:
        values = sheet.numbers(columns[0])
        if (values < 0).any():
            raise sheet.refuse(columns[0], values < 0, "a use of 0 or more")
        # In an hour, kW and kWh are the same number.
        is_doubtful = length_s != 3600 or bool(np.nanmean(values) > _DOUBTFUL_MEAN)
        reason = "no heading, such as `power (kW)`, states it"
        notes.assume(sheet.name, "the unit of use", None, Answer(KWH, Basis.DEFAULT, reason, is_doubtful))
        use = Use(columns, values[np.newaxis], is_energy=True)
    times = Times(year_start_s(year) + np.arange(len(sheet.cells), dtype=float) * length_s, in_utc=False)
    lines = sheet.cells.index.to_numpy()
    return Readings(sheet.name, "values without times", times, use, lines, "start", is_standard_time=True)
