"""The time column of a sheet, however it is spelled. Day and month are never guessed."""

import calendar
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.readers.tabular.sheet import Sheet, bare, find_name

_STAMP = [
    "timestamp",
    "datetime",
    "zeitstempel",
    "zeitpunkt",
    "periodend",
    "periodstart",
    "validtime",
    "tijdstip",
]
_DATE = ["date", "datum", "data", "fecha", "yyyymmdd"]
_TIME = [
    "time",
    "zeit",
    "uhrzeit",
    "tijd",
    "heure",
    "ora",
    "hora",
    "tid",
    "hour",
    "hh",
    "start",
    "from",
    "von",
]
_PARTS = [["year", "jahr", "yyyy"], ["month", "monat", "mm"], ["day", "tag", "dd"], ["hour", "stunde", "hh"]]
MONTH_NAMES = {name: number for number, full in enumerate(calendar.month_abbr) if (name := full.lower())}
MONTH_NAMES |= {"mär": 3, "mrz": 3, "mrt": 3, "mai": 5, "mei": 5, "okt": 10, "dez": 12}
_PATTERN = (
    r"^(?:(?P<y>\d{4})(?:[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)|(?P<md>\d{4}))"
    r"|(?P<a>\d\d?)(?P<mark>[-/.])(?P<b>\d\d?)[-/.](?P<c>\d{4}|\d\d))"
    r"(?:[ T:,_]*(?P<h>\d\d?)(?:[:.]?(?P<min>\d\d))?(?:[:.]?(?P<s>\d\d)(?:[.,]\d+)?)?)?\s*(?P<half>[AP]M)?"
    r"\s*(?P<utc>Z|UTC|GMT)?(?:(?P<sign>[-+])(?P<oh>\d\d?):?(?P<om>\d\d)?)?$"
)
_SPREADSHEET_EPOCH_DAYS = 25_569


@dataclass(frozen=True)
class Times:
    seconds: Array  # since 1970 on the file's own clock, or in UTC if the file says how
    in_utc: bool


def has_times(names: list[str]) -> bool:
    return bool(find_name(names, _STAMP + _DATE + _TIME))


def time_columns(sheet: Sheet) -> list[str]:
    parts = [sheet.find(words) for words in _PARTS]
    if all(parts):
        return [str(name) for name in (*parts, sheet.find(["minute", "min"])) if name]
    if stamp := sheet.find(_STAMP):
        return [stamp]
    found = [name for name in dict.fromkeys([sheet.find(_DATE), sheet.find(_TIME)]) if name]
    return found or sheet.names[:1]


def seconds_of(year: Array | int, month: Array, day: Array, hour: Array | float = 0) -> Array:
    """NaN where there is no such day."""
    with np.errstate(invalid="ignore"):
        dates = pd.to_datetime(pd.DataFrame({"year": year, "month": month, "day": day}), errors="coerce")
    return (dates - pd.Timestamp(0)).dt.total_seconds().to_numpy() + np.asarray(hour) * 3600


def read_times(sheet: Sheet) -> Times:
    columns = time_columns(sheet)
    in_utc = any(re.search(r"(utc|gmt)(?!\s*[-+]\s*\d)", name.lower()) for name in columns)
    if len(columns) > 2:
        year, month, day, hour, *minute = map(sheet.numbers, columns)
        seconds = seconds_of(year, month, day, hour + sum(minute) / 60)
    else:
        text = sheet.cells[columns[0]]
        if len(columns) == 2:
            text = text.str.replace(r"[ T]00:00(:00)?$", "", regex=True) + " " + sheet.cells[columns[1]]
        seconds, has_offsets = _from_serial(text) or _from_text(sheet, columns[0], text.str.strip())
        in_utc |= has_offsets
    if np.isnan(seconds).any():
        raise sheet.refuse(columns[0], np.isnan(seconds), "a date and time such as 2023-06-21 14:00")
    stated = re.search(r"(?:utc|gmt)\s*([-+])\s*(\d\d?):?(\d\d)?", " ".join(columns).lower())
    if stated and not in_utc:
        return Times(
            seconds - int(f"{stated[1]}1") * (int(stated[2]) * 3600 + int(stated[3] or 0) * 60), True
        )
    return Times(seconds, in_utc)


def _from_serial(text: pd.Series) -> tuple[Array, bool] | None:
    """A spreadsheet's count of days, or Unix time."""
    if text.str.fullmatch(r"[1-6]\d{4}([.,]\d+)?").all():
        return np.rint(
            (text.str.replace(",", ".").astype(float).to_numpy() - _SPREADSHEET_EPOCH_DAYS) * 1440
        ) * 60, False
    if text.str.fullmatch(r"1[0-8]\d{8}").all():
        return text.astype(float).to_numpy(), True
    return None


def _from_text(sheet: Sheet, column: str, text: pd.Series) -> tuple[Array, bool]:
    if text.str.contains(r"(?i)[a-zä]{3}.*\d").any():
        text = text.map(_without_month_name)
    found = text.str.upper().str.extract(_PATTERN)

    def number(name: str, missing: float = np.nan) -> Array:
        return found[name].astype(float).fillna(missing).to_numpy()

    hour = number("h", 0)
    hour = np.where(found["half"].isna(), hour, hour % 12 + 12 * found["half"].eq("PM").to_numpy())
    hour = np.where(
        (hour <= 24) & (number("min", 0) < 60), hour + number("min", 0) / 60 + number("s", 0) / 3600, np.nan
    )
    offset = (number("oh", 0) + number("om", 0) / 60) * np.where(found["sign"].eq("-"), -1, 1)
    packed = found["md"].notna()
    month, day = (
        np.where(packed, number("md") // 100, number("m")),
        np.where(packed, number("md") % 100, number("d")),
    )
    seconds = seconds_of(number("y"), month, day)
    if (short := found["a"].notna().to_numpy()).any():
        year = number("c") + np.where(number("c") < 70, 2000, np.where(number("c") < 100, 1900, 0))
        readings = [seconds_of(year, number("b"), number("a")), seconds_of(year, number("a"), number("b"))]
        seconds = np.where(
            short, _choose_order(sheet, column, readings, short, found["mark"].eq(".").any()), seconds
        )
    zoned = (found["utc"].notna() | found["sign"].notna()).to_numpy()
    if zoned.any() and (bare_times := ~zoned & ~np.isnan(seconds)).any():
        raise sheet.refuse(column, bare_times, "a time with an offset like the others")
    return np.rint(seconds + (hour - offset) * 3600), bool(zoned.any())


def _without_month_name(text: str) -> str:
    found = re.match(
        r"(?:\w{3,9},? )??(?:(\d\d?)\.?[- ]?([^\W\d]{3,9})\.?|([^\W\d]{3,9})\.? (\d\d?)),?[- ](\d{4}|\d\d)\b(.*)",
        text,
    )
    month = found and MONTH_NAMES.get((found[2] or found[3])[:3].lower())
    return f"{found[1] or found[4]}.{month}.{found[5]}{found[6]}" if found and month else text


def _choose_order(sheet: Sheet, column: str, readings: list[Array], rows: Array, dotted: bool) -> Array:
    """Day first or month first. A day past 12, dots, or the column's name must decide it."""
    failures = [int(np.isnan(reading[rows]).sum()) for reading in readings]
    if dotted or "ddmm" in (named := bare(column.replace("(", "").replace("[", ""))):
        return readings[0]
    if "mmdd" in named or failures[0] != failures[1]:
        return readings["mmdd" in named or failures[1] < failures[0]]
    differ = rows & (readings[0] != readings[1])
    if differ.any() and not failures[0]:
        row = int(differ.argmax())
        raise DataError(
            f"{sheet.name}: line {sheet.cells.index[row]}: in {sheet.cells[column].iloc[row]!r}, day and "
            "month could be "
            "either way round, and no date in the file settles it. Write the dates as 2023-06-21."
        )
    return readings[0]
