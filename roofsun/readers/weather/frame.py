"""A pandas DataFrame of weather, as pvlib's readers and clear-sky models return it."""

from collections.abc import Sequence

import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.in_memory import InMemory
from roofsun.readers.tabular import frames
from roofsun.readers.tabular.sheet import find_whole_name
from roofsun.readers.tabular.times import wall_seconds
from roofsun.readers.weather import plain
from roofsun.readers.weather.record import ColumnChoice, Weather

_YEAR_S = 365 * 86_400


def read_frame(source: InMemory, choice: ColumnChoice | None = None) -> Weather:
    """A DatetimeIndex with `ghi`, `dni` and `dhi` in W/m², and perhaps `temp_air` in °C and `wind_speed` in m/s.

    Columns may have the other names and units of a plain table. Only whole names count, because pvlib has
    others that begin the same, such as `dni_extra` and `wind_direction`. A frame does not say where in its
    interval a row's time stands, and pvlib's readers differ in that, so the clock test decides.
    """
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
    if index.tz is not None:
        # The index's standard time, not UTC, so that the months of a typical year still begin at midnight.
        utc_s = wall_seconds(index.tz_convert("UTC"))
        offset_s = round((seconds - utc_s).min())
        seconds = utc_s + offset_s
        zones = [offset_s / 3600]
    length_s = plain.usual_step_s(seconds)
    values = plain.named_values(lambda words: find_whole_name(names, words), numbers, length_s)
    if values.keys() <= {"temp_air", "wind_speed"}:
        raise DataError(
            f"{name}: it has no column of irradiance (columns: {some(names)}). It needs ghi, or else dhi with dni, "
            "in W/m². pvlib's readers give those names with `map_variables=True`."
        )
    return Weather(
        "DataFrame",
        seconds,
        values,
        plain.possible_clocks(zones, str(index.name), length_s),
        typical=plain.has_months_of_different_years(seconds) or _is_pieced_year(seconds, length_s),
        may_be_delayed=True,
    )


def _is_pieced_year(seconds: Array, length_s: float) -> bool:
    """Whether the rows hold each time of a common year once, and yet span longer.

    So does a typical year that is sorted by time, or is coerced to a leap year and has no 29 February.
    """
    if len(seconds) * length_s != _YEAR_S or seconds.max() - seconds.min() < _YEAR_S:
        return False
    times = pd.to_datetime(seconds, unit="s")
    return not pd.MultiIndex.from_arrays([times.month, times.day, seconds % 86_400]).has_duplicates
