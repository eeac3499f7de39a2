"""Electricity use, from a file or a pandas Series: yearly demand by building, and a meter's readings."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.in_memory import InMemory
from roofsun.readers.files import File
from roofsun.readers.tabular import frames
from roofsun.readers.tabular.sheet import Sheet, find_name, find_whole_name, read_sheet
from roofsun.readers.tabular.times import Times, has_times, read_times, time_columns, wall_seconds

_ID_NAMES = ["bldgid", "buildingid", "building", "id", "gmlid", "gebäude", "gebaeude"]
_USE_NAMES = "demand consumption verbrauch bezug import load usage energy power value wert".split()
# W, kW, MW, Wh, kWh or MWh, as a word of a lower-case name.
_UNIT = re.compile(r"(?<![a-z])(?:(?P<prefix>[km]) ?)?w(?P<hours>h?)(?![a-z])")
_TO_KILO = {None: 1e-3, "k": 1.0, "m": 1e3}
_HOUR_S = 3600
_DAY_S = 86_400


class Meter(NamedTuple):
    """A meter's readings, oldest first."""

    times: Times
    lines: Array | None  # each row's line in the file; None for a Series
    kw: Array  # the mean power of each row, or NaN
    at_end: bool  # a row's time is the end of its interval, and not the start


class _Use(NamedTuple):
    """A column of electricity use."""

    column: str
    values: Array  # in kWh or kW
    is_energy: bool


def read_yearly(source: File | InMemory) -> dict[str, float]:
    """kWh a year by building id, with NaN where a value is missing.

    A file has a column of ids and one with a unit in its name. A Series is indexed by id, and is in kWh unless
    its name states another unit.
    """
    ids, use = _yearly_series(source) if isinstance(source, InMemory) else _yearly_file(source)
    if not use.is_energy:
        raise DataError(
            f"{source.name}: {use.column!r} is a power. Give the energy of a year, as in `demand (kWh)`."
        )
    return dict(zip(ids, use.values.tolist(), strict=True))


def _yearly_file(file: File) -> tuple[list[str], _Use]:
    sheet = read_sheet(file, lambda names: find_whole_name(names, _ID_NAMES))
    if sheet is None:
        raise DataError(
            f"{file.name}: it has no header with the column bldg_id. Give it the columns `bldg_id` and `demand (kWh)`."
        )
    id_column = str(sheet.find(_ID_NAMES))
    use = _use_in_sheet(sheet, [name for name in sheet.names if name != id_column])
    repeated = sheet.cells[id_column].duplicated().to_numpy()
    if repeated.any():
        raise sheet.refuse(id_column, repeated, "the only row of that building")
    return list(sheet.cells[id_column]), use


def _yearly_series(source: InMemory) -> tuple[list[str], _Use]:
    series = _as_series(source)
    if isinstance(series.index, pd.MultiIndex | pd.DatetimeIndex):
        raise DataError(
            f"{source.name}: its index is a {type(series.index).__name__}, and yearly demand is indexed by "
            "building id. Pass readings over time as `meter`."
        )
    ids = pd.Index([str(label) for label in series.index])
    if ids.has_duplicates:
        raise DataError(
            f"{source.name}: building {ids[ids.duplicated()][0]!r} comes twice. Keep one value for it."
        )
    return list(ids), _use_in_series(source.name, series)


def read_meter(source: File | InMemory) -> Meter:
    """The mean power in each interval of a meter's readings.

    Readings are the energy of each interval, its mean power, or a register that counts up. A file has a time
    column and one with a unit in its name. A Series is indexed by time, and is in kWh unless its name states
    another unit.
    """
    if isinstance(source, InMemory):
        series = _as_series(source)
        index = frames.time_index(source.name, series)
        in_utc = index.tz is not None
        times = Times(wall_seconds(index.tz_convert("UTC") if in_utc else index), in_utc)
        use = _use_in_series(source.name, series)
        return _as_power(times, wall_seconds(index), str(index.name), use, lines=None)

    sheet = read_sheet(source, has_times)
    if sheet is None or len(sheet.cells) < 3:
        raise DataError(
            f"{source.name}: it has no table with a time column. Give it the columns `time` and `demand (kWh)`."
        )
    times = read_times(sheet)
    timing = time_columns(sheet)
    use = _use_in_sheet(sheet, [name for name in sheet.names if name not in timing])
    return _as_power(times, times.seconds, timing[0], use, sheet.cells.index.to_numpy())


def _as_power(times: Times, wall_s: Array, time_name: str, use: _Use, lines: Array | None) -> Meter:
    """`wall_s` are the times on the clock whose midnights begin the days."""
    newest_first = np.median(np.diff(times.seconds)) < 0
    order = slice(None, None, -1 if newest_first else 1)
    seconds = times.seconds[order]
    wall_s = wall_s[order]
    values = use.values[order]
    length_s = max(float(np.median(np.diff(seconds))), 1)

    # Whole days that are stamped at the end run from one interval past midnight up to a midnight.
    ends_at_midnight = wall_s[0] % _DAY_S == length_s and wall_s[-1] % _DAY_S == 0
    at_end = "end" in time_name.lower() or bool(ends_at_midnight)
    if use.is_energy and _counts_up(values):
        # The step over a gap in the readings belongs to no one row. An hour's slack is for summer time.
        follows_on = np.abs(np.diff(seconds, prepend=np.nan)) <= length_s + _HOUR_S
        values = np.where(follows_on, np.diff(values, prepend=np.nan), np.nan)
        at_end = True
    kw = values * (_HOUR_S / length_s) if use.is_energy else values
    return Meter(Times(seconds, times.in_utc), None if lines is None else lines[order], kw, at_end)


def _counts_up(values: Array) -> bool:
    """Whether the values are a register's, which rise and never fall."""
    known = values[~np.isnan(values)]
    return bool(len(known) and (np.diff(known) >= 0).all() and known[-1] > known[0])


def _use_in_sheet(sheet: Sheet, candidates: list[str]) -> _Use:
    """Of the candidate columns with a unit in their name: the one with a known name, or else the only one."""
    with_unit = [name for name in candidates if _UNIT.search(name.lower())]
    column = find_name(with_unit, _USE_NAMES)
    if column is None and len(with_unit) == 1:
        column = with_unit[0]
    if column is None:
        cause = "several columns could hold the use" if with_unit else "no column says its unit"
        raise DataError(
            f"{sheet.name}: {cause} ({some(candidates)}). Name the right one as in `demand (kWh)`."
        )
    values = sheet.numbers(column)
    if (values < 0).any():
        raise sheet.refuse(column, values < 0, "a use of 0 or more")
    return _in_kilo(column, values)


def _as_series(source: InMemory) -> pd.Series:
    """A DataFrame of one column will do."""
    data = source.data
    if isinstance(data, pd.DataFrame) and len(data.columns) == 1:
        data = data.iloc[:, 0]
    if not isinstance(data, pd.Series):
        raise DataError(
            f"{source.name}: electricity use must be a pandas Series. Pass the one column that holds it."
        )
    return data


def _use_in_series(name: str, series: pd.Series) -> _Use:
    column = str(series.name)
    if not _UNIT.search(column.lower()) and re.search(
        r"(?i)(?<![a-z])([gt]wh?|[kmg]j|k?btu|m[3³])(?![a-z])", column
    ):
        raise DataError(
            f"{name}: the unit in its name, {column!r}, is not known. Convert it to kWh, and rename it."
        )
    values = frames.numbers(name, series)
    if (values < 0).any():
        raise frames.refuse(name, series, values < 0, "a use of 0 or more")
    return _in_kilo(column, values)


def _in_kilo(column: str, values: Array) -> _Use:
    """From the unit in the column's name to kWh or kW. With none, the values are kWh."""
    unit = _UNIT.search(column.lower())
    if unit is None:
        return _Use(column, values, is_energy=True)
    return _Use(column, values * _TO_KILO[unit["prefix"]], is_energy=bool(unit["hours"]))
