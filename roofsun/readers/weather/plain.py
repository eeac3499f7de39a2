"""A plain table of weather, whose rows are hours or less, days or months."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.readers.tabular.sheet import Sheet
from roofsun.readers.tabular.times import Times, read_times, time_columns
from roofsun.readers.weather.columns import Table, has_light, read_columns
from roofsun.readers.weather.monthly import (
    MONTH_COLUMN_NAMES,
    are_months_apart,
    find_months,
    monthly_totals,
    months_of,
    read_months,
)
from roofsun.readers.weather.record import STAMPS, Clock, ColumnChoice, DailyTotals, MonthlyTotals, Weather
from roofsun.readers.weather.vocabulary import LIGHT
from roofsun.sky.sun import DAY_S

__all__ = ["MONTH_COLUMN_NAMES", "find_months", "has_light", "read_months", "read_plain"]

# Times that state no zone are the site's, with summer time or without, or UTC.
UNSTATED_ZONES = ("civil", "standard", 0.0)
# The sun cannot tell the two ends of a shorter row apart.
_SHORTEST_TIMED_ROW_S = 1800


def read_plain(sheet: Sheet, choice: ColumnChoice | None = None) -> Weather | DailyTotals | MonthlyTotals:
    """A time column and any of GHI, DHI and DNI. The table says nothing of its place, and little of its clock."""
    choice = choice or ColumnChoice()
    times = read_times(sheet)
    time_names = time_columns(sheet)
    table = Table(sheet.name, [name for name in sheet.names if name not in time_names], sheet.numbers)
    if totals := read_totals(table, _on_local_dates(sheet, time_names[0], times), choice, "daily totals"):
        return totals
    zones = [0.0] if times.in_utc else UNSTATED_ZONES
    weather = read_rows(table, times.seconds, choice, "table", zones, time_names[0])
    weather.lines = sheet.cells.index.to_numpy()
    return weather


def _on_local_dates(sheet: Sheet, column: str, times: Times) -> Array:
    """For rows of a day or more, the dates as they are written: `2023-06-01T00:00+02:00` is in May in UTC."""
    if not times.in_utc or usual_step_s(times.seconds) < DAY_S:
        return times.seconds
    local = sheet.cells[column].str.replace(r"(:\d\d) ?(UTC|GMT)?[-+]\d\d?(:?\d\d)?$", r"\1", regex=True)
    return read_times(replace(sheet, cells=local.to_frame("time"))).seconds


def read_rows(
    table: Table,
    seconds: Array,
    choice: ColumnChoice,
    format: str,
    zones: Sequence[float | str],
    time_name: str,
) -> Weather:
    """Rows of some hours or less, at `seconds` in one of the `zones`."""
    length_s = usual_step_s(seconds)
    columns = read_columns(table, choice, "hours")
    instants = all("instant" in column.label.groups for key, column in columns.items() if key in LIGHT)
    return Weather(
        format,
        seconds,
        {meaning: column.mean(length_s) for meaning, column in columns.items()},
        [Clock(zone, "middle") for zone in zones]
        if instants
        else possible_clocks(zones, time_name, length_s),
        typical=has_months_of_different_years(seconds),
        instants=instants,
    )


def read_totals(
    table: Table, seconds: Array, choice: ColumnChoice, format: str
) -> DailyTotals | MonthlyTotals | None:
    """The totals, if the rows are a day or a month apart."""
    days = np.floor(seconds / DAY_S).astype(np.int64)
    if are_months_apart(seconds):
        return monthly_totals(table, months_of(days * DAY_S), choice)
    if usual_step_s(seconds) != DAY_S:
        return None

    order = np.argsort(days, kind="stable")
    days = days[order]
    if (is_repeated := np.diff(days) == 0).any():
        date = np.datetime64(int(days[is_repeated.argmax()]), "D")
        raise DataError(
            f"{table.name}: its rows are days, and {date} comes twice. Keep one row for each day."
        )
    columns = read_columns(table, choice, "day")
    light = {key: column.kwh_m2(1)[order] for key, column in columns.items() if key in LIGHT}
    light = {key: np.where(values < 0, np.nan, values) for key, values in light.items()}
    air = {key: column.values[order] for key, column in columns.items() if key not in LIGHT}
    ghi = light["ghi"] if "ghi" in light else light["dhi"] + light["bhi"]
    dhi = light.get("dhi", ghi - light["bhi"] if "bhi" in light else None)
    return DailyTotals(format, days, ghi, dhi, air.get("temp_air"), air.get("wind_speed"))


def usual_step_s(seconds: Array) -> float:
    """The median time between rows; an hour if there is only one."""
    return float(np.median(np.abs(np.diff(seconds)))) if len(seconds) > 1 else 3600


def possible_clocks(zones: Sequence[float | str], time_name: str, length_s: float) -> list[Clock]:
    """Each zone with each stamp that is possible. A name such as `period_end` states the stamp."""
    stamps = [stamp for stamp in STAMPS if stamp in time_name.lower()]
    if not stamps:
        stamps = ["middle"] if length_s < _SHORTEST_TIMED_ROW_S else list(STAMPS)
    return [Clock(zone, stamp) for zone in zones for stamp in stamps]


def has_months_of_different_years(seconds: Array) -> bool:
    """Whether the months follow the calendar while the year jumps about, as in a typical meteorological year."""
    months_since_1970 = seconds.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)
    steps = np.diff(months_since_1970)
    steps = steps[steps != 0]
    # A month's last row may be stamped at midnight in the next month. The year then jumps in a step of its own.
    is_one_year = 11 <= len(steps) <= 24 and (steps % 12 <= 1).all()
    return bool(is_one_year and (steps != 1).sum() > 2)
