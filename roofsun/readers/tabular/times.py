"""The time column of a sheet, however it is spelled. Day and month are never guessed."""

import calendar
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.readers.tabular.sheet import Sheet, bare, find_name
from roofsun.sky.clock import COMMON_YEAR

# Names of a column with date and time, with the date alone, and with the time of day.
_STAMP_NAMES = (
    "timestamp datetime zeitstempel zeitpunkt periodend periodstart validtime tijdstip horodate horodatage "
    "messzeitpunkt datumzeit datumuhrzeit datumtijd fechahora dateheure"
).split()
_DATE_NAMES = "date datum data fecha yyyymmdd startdate startdatum dato".split()
_TIME_NAMES = "time zeit uhrzeit tijd heure ora hora tid hour hh starttime start from von".split()
_PART_NAMES = [
    ["year", "jahr", "yyyy"],
    ["month", "monat", "mm", "mo"],
    ["day", "tag", "dd", "dy"],
    ["hour", "stunde", "hh", "hr"],
]
# What pandas calls the column of an index that has no name, on saving it once and twice.
_INDEX_NAMES = ("", "Unnamed: 0")
# How a cell with a date begins, and a cell with only a time of day or a span of them.
_DATE = re.compile(
    r"\d{4}[-/.]\d\d?[-/.]\d|\d\d?[-/.]\d\d?[-/.]\d\d|\d\d?\.?[- ][^\W\d]{3,9}\.?[- ]\d\d|[A-Z][a-z]{2} \d\d?,"
)
_TIME_OF_DAY = re.compile(r"(?i)\d\d?:\d\d(:\d\d)? ?([AP]M)?( ?[-–] ?\d\d?:\d\d.*)?")
_END_OF_SPAN = r"(:\d\d)(?: - | ?– ?)\d.*$"  # of `00:00 - 00:15`
# By the first three letters, in English, German and Dutch.
MONTH_NAMES = {name.lower(): number for number, name in enumerate(calendar.month_abbr) if name}
MONTH_NAMES |= {"mär": 3, "mrz": 3, "mrt": 3, "mai": 5, "mei": 5, "okt": 10, "dez": 12}

_DATE_AND_TIME = (
    # 2023-06-21 or 20230621,
    r"^(?:(?P<year>\d{4})(?:[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)|(?P<mmdd>\d{4}))"
    # or 21.06.2023 or 6/21/23, with day and month in either order;
    r"|(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)[-/.](?P<final_year>\d{4}|\d\d))"
    # then perhaps 14:00:00.0 or 1400 or 2:00 PM;
    r"(?:[ T:,_]*(?P<hour>\d\d?)(?:[:.]?(?P<minute>\d\d))?(?:[:.]?(?P<seconds>\d\d)(?:[.,]\d+)?)?)?"
    r"\s*(?P<am_pm>[AP]M)?"
    # then perhaps Z, UTC+1 or +01:00.
    r"\s*(?P<utc>Z|UTC|GMT)?(?:(?P<sign>[-+])(?P<offset_hour>\d\d?):?(?P<offset_minute>\d\d)?)?$"
)
_DATE_WITH_MONTH_NAME = re.compile(
    r"(?:\w{3,9},? )??"  # a weekday
    r"(?:(?P<day>\d\d?)\.?[- ]?(?P<month>[^\W\d]{3,9})\.?"  # 21 June
    r"|(?P<month_first>[^\W\d]{3,9})\.? (?P<day_second>\d\d?))"  # June 21
    r",?[- ](?P<year>\d{4}|\d\d)\b(?P<rest>.*)"
)
# Jan 1, 12:00 am, as SAM writes a typical year.
_DATE_WITHOUT_YEAR = r"^([A-Za-z]{3} \d\d?),? (?=\d\d?:)"
_WITH_OFFSET = re.compile(r"\d:\d\d(Z|[-+]\d\d:?\d\d)$")
# 1 January 1970, as spreadsheets count days.
_SPREADSHEET_EPOCH_DAYS = 25_569
# A two-digit year from here up is of the 1900s.
_CENTURY_PIVOT = 70


@dataclass(frozen=True)
class Times:
    seconds: Array  # since 1970 on the file's own clock, or in UTC if the file says how
    in_utc: bool


def names_times(names: list[str]) -> bool:
    """Whether a header names a column of dates or times."""
    has_parts = all(find_name(names, words) for words in _PART_NAMES)
    return has_parts or bool(find_name(names, _STAMP_NAMES + _DATE_NAMES + _TIME_NAMES))


def has_times(names: list[str]) -> bool:
    """Whether a header names a column of times, or begins with an unnamed one, as pandas saves an index."""
    return names_times(names) or (len(names) > 1 and names[0] in _INDEX_NAMES)


def is_date(cell: str) -> bool:
    """Whether a cell begins as a written date does."""
    return bool(_DATE.match(cell))


def time_columns(sheet: Sheet) -> list[str]:
    """The columns that together give the time: year, month, day, hour and perhaps minute; date and time; or one.

    They are known by their names, or else by their first cells. A typical year may have no column of years.
    """
    parts = [sheet.find(words) for words in _PART_NAMES]
    first_cells: dict[str, str] = dict(
        zip(sheet.names, next(iter(sheet.cells[:1].to_numpy()), ()), strict=False)
    )
    dates = [name for name, cell in first_cells.items() if is_date(cell)]
    # A stamp with its offset says more than the parts beside it.
    if all(parts) and (zoned := [name for name in dates if _WITH_OFFSET.search(first_cells[name])]):
        return zoned[:1]
    if all(parts) or (all(parts[1:]) and not dates):
        return [name for name in (*parts, sheet.find(["minute", "min"])) if name]

    times_of_day = [name for name, cell in first_cells.items() if _TIME_OF_DAY.fullmatch(cell)]
    stamp = sheet.find(_STAMP_NAMES)
    if stamp and stamp not in times_of_day:
        return [stamp]
    date = sheet.find(_DATE_NAMES)
    time = stamp or sheet.find(_TIME_NAMES)
    if time in dates and ":" in first_cells[time]:
        return [time]
    if dates and date not in dates and (date is None or not first_cells[date][:1].isdigit()):
        date = dates[0]
    if date in dates:
        if re.search(r"\d:\d\d", first_cells[date]) and time not in times_of_day:
            is_hour = time is not None and first_cells[time][:1].isdigit() and "00:00" in first_cells[date]
            time = time if is_hour else None
        elif times_of_day and (time is None or time == date or not first_cells[time][:1].isdigit()):
            time = times_of_day[0]
    return [name for name in dict.fromkeys([date, time]) if name is not None] or sheet.names[:1]


def seconds_of(year: Array | int, month: Array, day: Array, hour: Array | float = 0) -> Array:
    """Seconds since 1970; NaN where there is no such day. `hour` may have a fraction, and may pass 24."""
    with np.errstate(invalid="ignore"):
        dates = pd.to_datetime(pd.DataFrame({"year": year, "month": month, "day": day}), errors="coerce")
    midnight_s: Array = (dates - pd.Timestamp(0)).dt.total_seconds().to_numpy()
    return np.asarray(midnight_s + np.asarray(hour) * 3600)


def wall_seconds(index: pd.DatetimeIndex) -> Array:
    """Seconds since 1970 on the index's own clock, whatever its time zone."""
    return np.asarray((index.tz_localize(None) - pd.Timestamp(0)).total_seconds())


def read_times(sheet: Sheet) -> Times:
    """The time of each row. It is in UTC if the cells or the column's name state a zone."""
    columns = time_columns(sheet)
    if len(columns) > 2:
        parts = [sheet.numbers(column) for column in columns]
        if columns[0] != sheet.find(_PART_NAMES[0]):
            parts.insert(0, np.full(len(sheet.cells), COMMON_YEAR))
        year, month, day, hour, *minute = parts
        times = Times(seconds_of(year, month, day, hour + sum(minute) / 60), in_utc=False)
    else:
        text = sheet.cells[columns[0]]
        if len(columns) == 2:
            date = text.str.replace(r"[ T]00:00(:00)?$", "", regex=True)
            if days := _from_serial(date):
                date = pd.Series(pd.to_datetime(days.seconds, unit="s").strftime("%Y-%m-%d"), date.index)
            start = sheet.cells[columns[1]].str.replace(r"^(\d\d?:\d\d)-\d\d?:\d\d$", r"\1", regex=True)
            text = date + " " + start
        times = _from_serial(text) or _from_text(sheet, columns[0], text.str.strip())
    if np.isnan(times.seconds).any():
        raise sheet.refuse(columns[0], np.isnan(times.seconds), "a date and time such as 2023-06-21 14:00")
    offset_s = None if times.in_utc else _offset_in_names(columns)
    return times if offset_s is None else Times(times.seconds - offset_s, in_utc=True)


def _offset_in_names(columns: list[str]) -> int | None:
    """Seconds ahead of UTC, from a name such as `time (UTC)` or `time (GMT+05:30)`."""
    if any(re.search(r"(utc|gmt)(?!\s*[-+]\s*\d)", name.lower()) for name in columns):
        return 0
    stated = re.search(r"(?:utc|gmt)\s*([-+])\s*(\d\d?):?(\d\d)?", " ".join(columns).lower())
    if stated is None:
        return None
    sign, hours, minutes = stated.groups()
    offset_s = int(hours) * 3600 + int(minutes or 0) * 60
    return -offset_s if sign == "-" else offset_s


def _from_serial(text: pd.Series) -> Times | None:
    """A spreadsheet's count of days, to the minute, or Unix time. None if the cells are neither."""
    if text.str.fullmatch(r"[1-6]\d{4}([.,]\d+)?").all():
        days = text.str.replace(",", ".").astype(float).to_numpy() - _SPREADSHEET_EPOCH_DAYS
        return Times(np.rint(days * 1440) * 60, in_utc=False)
    if text.str.fullmatch(r"1[0-8]\d{8}").all():
        return Times(text.astype(float).to_numpy(), in_utc=True)
    return None


def _from_text(sheet: Sheet, column: str, text: pd.Series) -> Times:
    """Written dates and times; NaN for a cell that is none."""
    if text.str.contains(r"(?i)[a-zä]{3}.*\d").any():
        text = text.str.replace(_DATE_WITHOUT_YEAR, rf"\1, {COMMON_YEAR} ", regex=True)
        text = text.map(_without_month_name)
    text = text.str.replace(_END_OF_SPAN, r"\1", regex=True)
    parts = text.str.upper().str.extract(_DATE_AND_TIME)
    midnight_s = _dates(sheet, column, parts)

    has_zone = (parts["utc"].notna() | parts["sign"].notna()).to_numpy()
    lacks_zone = ~has_zone & ~np.isnan(midnight_s)
    if has_zone.any() and lacks_zone.any():
        raise sheet.refuse(column, lacks_zone, "a time with an offset like the others")
    offset_h = _part(parts, "offset_hour", 0) + _part(parts, "offset_minute", 0) / 60
    offset_h = np.where(parts["sign"].eq("-"), -offset_h, offset_h)
    return Times(np.rint(midnight_s + (_hours(parts) - offset_h) * 3600), in_utc=bool(has_zone.any()))


def _part(parts: pd.DataFrame, name: str, missing: float = np.nan) -> Array:
    """One group of `_DATE_AND_TIME`, as numbers."""
    return np.asarray(parts[name].astype(float).fillna(missing))


def _hours(parts: pd.DataFrame) -> Array:
    """The time of day in hours; NaN where it is none."""
    hour = _part(parts, "hour", 0)
    minute = _part(parts, "minute", 0)
    from_twelve_hours = np.where(parts["am_pm"].eq("PM"), hour % 12 + 12, hour % 12)
    hour = np.where(parts["am_pm"].isna(), hour, from_twelve_hours)
    return np.where(
        (hour <= 24) & (minute < 60), hour + minute / 60 + _part(parts, "seconds", 0) / 3600, np.nan
    )


def _dates(sheet: Sheet, column: str, parts: pd.DataFrame) -> Array:
    """The midnight that begins each date, in seconds since 1970; NaN where there is no such date."""
    mmdd = _part(parts, "mmdd")
    month = np.where(np.isnan(mmdd), _part(parts, "month"), mmdd // 100)
    day = np.where(np.isnan(mmdd), _part(parts, "day"), mmdd % 100)
    seconds = seconds_of(_part(parts, "year"), month, day)
    ends_in_year = parts["first"].notna().to_numpy()
    if ends_in_year.any():
        seconds = np.where(ends_in_year, _dates_ending_in_year(sheet, column, parts, ends_in_year), seconds)
    return seconds


def _dates_ending_in_year(sheet: Sheet, column: str, parts: pd.DataFrame, rows: Array) -> Array:
    """The flagged `rows`, read day first or month first. Dots, the column's name or a day past 12 must decide."""
    year = _part(parts, "final_year")
    year = year + np.select([year < _CENTURY_PIVOT, year < 100], [2000, 1900], 0)
    first = _part(parts, "first")
    second = _part(parts, "second")
    day_first = seconds_of(year, month=second, day=first)
    month_first = seconds_of(year, month=first, day=second)

    name = bare(column.replace("(", "").replace("[", ""))
    if parts["mark"].eq(".").any() or "ddmm" in name:
        return day_first
    day_first_failures = np.isnan(day_first[rows]).sum()
    month_first_failures = np.isnan(month_first[rows]).sum()
    if "mmdd" in name or month_first_failures < day_first_failures:
        return month_first
    differ = rows & (day_first != month_first)
    if month_first_failures == 0 and differ.any():
        row = int(differ.argmax())
        raise DataError(
            f"{sheet.name}: line {sheet.cells.index[row]}: in {sheet.cells[column].iloc[row]!r}, day and month "
            "could be either way round, and no date in the file settles it. Write the dates as 2023-06-21."
        )
    return day_first


def _without_month_name(text: str) -> str:
    """`21 June 2023 14:00` as `21.6.2023 14:00`. Other text is returned as it is."""
    found = _DATE_WITH_MONTH_NAME.match(text)
    if found is None:
        return text
    month = MONTH_NAMES.get((found["month"] or found["month_first"])[:3].lower())
    if month is None:
        return text
    return f"{found['day'] or found['day_second']}.{month}.{found['year']}{found['rest']}"
