"""The ways in which published layouts write their times. Each gives seconds since 1970 on the file's clock."""

from dataclasses import replace

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.readers.tabular.sheet import Sheet, find_whole_name
from roofsun.readers.tabular.times import MONTH_NAMES, read_times, seconds_of

# For rows that name no year: one without a 29 February.
_ANY_YEAR = 2023
# DWD's ten-minute rows are in CET before this moment, 1 January 2000, and in UTC from it on.
_DWD_UTC_FROM_S = 946_684_800


def written(sheet: Sheet, text: pd.Series, name: str = "time") -> Array:
    """Times as text, one for each row. `name` is their column's, and may state the order of day and month."""
    return read_times(replace(sheet, cells=text.to_frame(name))).seconds


def in_parts(sheet: Sheet) -> Array:
    """From columns for the year, for month and day or the day of the year, and perhaps for hour and minute."""

    def part(*words: str, default: float | None = None) -> Array:
        column = find_whole_name(sheet.names, words)
        if column:
            values = sheet.numbers(column)
            if np.isnan(values).any():
                raise sheet.refuse(column, np.isnan(values), "part of a valid date and hour")
            return values
        if default is None:
            raise ValueError(f"it has no column for the {words[0]}")
        return np.full(len(sheet.cells), default)

    hours = part("hour", "hr", default=0) + part("minute", default=0) / 60
    if find_whole_name(sheet.names, ["doy"]):
        ones = np.ones(len(hours))
        seconds = seconds_of(part("year"), ones, ones, (part("doy") - 1) * 24 + hours)
    else:
        seconds = seconds_of(part("year", default=_ANY_YEAR), part("month", "mo"), part("day", "dy"), hours)
    if np.isnan(seconds).any():
        raise sheet.refuse(sheet.names[0], np.isnan(seconds), "part of a valid date and hour")
    return np.rint(seconds)


def year_and_month(sheet: Sheet) -> Array:
    """The first day of each month, which is a number or a name."""
    months = sheet.cells["month"].map(lambda label: str(MONTH_NAMES.get(label[:3].lower(), label)))
    return written(sheet, sheet.cells["year"] + "-" + months + "-1", "month")


def period_start(sheet: Sheet) -> Array:
    """The first half of an ISO 8601 interval, in the first column."""
    return written(sheet, sheet.cells.iloc[:, 0].str.partition("/")[0], sheet.names[0])


def month_first(sheet: Sheet) -> Array:
    """American dates, in the first column."""
    return written(sheet, sheet.cells.iloc[:, 0], "time (mm/dd/yyyy)")


def day_of_year(sheet: Sheet) -> Array:
    """A typical year of Solargis."""
    on_first_day = written(sheet, f"{_ANY_YEAR}-01-01 " + sheet.cells["Time"], "Time")
    return np.asarray(on_first_day + (sheet.numbers("Day") - 1) * 86_400)


def dwd(sheet: Sheet, column: str = "MESS_DATUM") -> Array:
    """Digits from the year down to the day, the hour or the minute."""
    return written(sheet, sheet.cells[column], column)


def dwd_hours(sheet: Sheet) -> Array:
    """In UTC. DWD sums over hours of true solar time, which wander by ±16 minutes; here they keep their mean lag."""
    if "MESS_DATUM_WOZ" not in sheet.names:
        return dwd(sheet)
    solar_s = dwd(sheet, "MESS_DATUM_WOZ")
    return np.asarray(solar_s - np.rint(np.mean(solar_s - dwd(sheet))))


def dwd_ten_minutes(sheet: Sheet) -> Array:
    """In UTC."""
    seconds = dwd(sheet)
    return np.where(seconds < _DWD_UTC_FROM_S, seconds - 3600, seconds)
