"""A pandas DataFrame of weather, as pvlib's readers and clear-sky models return it."""

from collections.abc import Sequence

import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.in_memory import InMemory
from roofsun.readers.tabular import frames
from roofsun.readers.tabular.times import wall_seconds
from roofsun.readers.weather import plain
from roofsun.readers.weather.columns import Table
from roofsun.readers.weather.record import ColumnChoice, DailyTotals, MonthlyTotals, Weather

_YEAR_S = 365 * 86_400


def read_frame(source: InMemory, choice: ColumnChoice | None = None) -> Weather | DailyTotals | MonthlyTotals:
    """A DatetimeIndex with `ghi`, `dni` and `dhi` in W/m², and perhaps `temp_air` in °C and `wind_speed` in m/s.

    Columns may have the other names and units of a plain table, and rows may be days or months. A frame does not
    say where in its interval a row's time stands, and pvlib's readers differ in that, so the clock test decides.
    """
    choice = choice or ColumnChoice()
    name = source.name
    table: pd.DataFrame = source.data
    index = frames.time_index(name, table)
    if isinstance(table.columns, pd.MultiIndex):
        raise DataError(
            f"{name}: its columns are a MultiIndex. Select one level, as with `.xs()` or `.droplevel()`."
        )
    names = [str(label) for label in table.columns]

    def numbers(column: str) -> Array:
        if names.count(column) > 1:
            raise DataError(f"{name}: it has {names.count(column)} columns named {column!r}. Keep one.")
        return frames.numbers(name, table.iloc[:, names.index(column)])

    zones: Sequence[float | str] = plain.UNSTATED_ZONES
    seconds = wall_seconds(index)
    columns = Table(name, names, numbers)
    if totals := plain.read_totals(columns, seconds, choice, "DataFrame"):
        return totals
    if index.tz is not None:
        # The index's standard time, not UTC, so that the months of a typical year still begin at midnight.
        utc_s = wall_seconds(index.tz_convert("UTC"))
        offset_s = round((seconds - utc_s).min())
        seconds = utc_s + offset_s
        zones = [offset_s / 3600]
    weather = plain.read_rows(columns, seconds, choice, "DataFrame", zones, str(index.name))
    weather.typical |= _is_pieced_year(seconds, plain.usual_step_s(seconds))
    weather.may_be_delayed = True
    return weather


def _is_pieced_year(seconds: Array, length_s: float) -> bool:
    """Whether the rows hold each time of a common year once, and yet span longer.

    So does a typical year that is sorted by time, or is coerced to a leap year and has no 29 February.
    """
    if len(seconds) * length_s != _YEAR_S or seconds.max() - seconds.min() < _YEAR_S:
        return False
    times = pd.to_datetime(seconds, unit="s")
    return not pd.MultiIndex.from_arrays([times.month, times.day, seconds % 86_400]).has_duplicates
