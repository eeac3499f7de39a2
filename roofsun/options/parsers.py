"""Turning an option's value, typed as text or passed from Python or TOML, into one checked form."""

import math
import os
import re
import zoneinfo
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from roofsun import in_memory
from roofsun.in_memory import InMemory, Source

_MONTHS = 12
_DAY_S = 86_400
_SECONDS_IN = {
    **dict.fromkeys(["s", "sec"], 1),
    **dict.fromkeys(["m", "min", "minute"], 60),
    **dict.fromkeys(["h", "hour"], 3600),
    **dict.fromkeys(["d", "day"], _DAY_S),
}
_FURTHEST_ZONE_H = 14
MAY_GROUP_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_WEATHER_MEANINGS = ("ghi", "dhi", "dni", "bhi", "temp_air", "wind_speed")


@dataclass(frozen=True)
class Parser:
    """Called with a value, it returns the checked form, or raises `ValueError` with what it expected."""

    function: Callable[[Any], Any]
    accepts: str  # the Python type of what it takes, in the names of `roofsun/api/types.py`
    unit: str = ""

    def __call__(self, value: object) -> Any:
        return self.function(value)


def parser(accepts: str, unit: str = "") -> Callable[[Callable[[Any], Any]], Parser]:
    """Makes a `Parser` of a function."""
    return lambda function: Parser(function, accepts, unit)


def _items(value: object, separators: str = ",") -> list[Any]:
    """The parts of a text, the members of a collection, or else the value alone."""
    if isinstance(value, str):
        return [item.strip() for item in re.split(f"[{separators}]", value)]
    return list(value) if isinstance(value, Iterable) else [value]


def _float(value: Any) -> float:
    """NaN for what is no number, which then fails every test of its range."""
    try:
        return math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError):
        return math.nan


def _numbers(value: object, separators: str = ",") -> tuple[float, ...]:
    return tuple(map(_float, _items(value, separators)))


# Numbers


def number(low: float, high: float, unit: str = "") -> Parser:
    @parser("float", unit)
    def parse(value: Any) -> float:
        if not low <= _float(value) <= high:
            suffix = unit if unit in ("", "°") else f" {unit}"
            raise ValueError(f"a number from {low:g} to {high:g}{suffix}")
        return float(value)

    return parse


def thousands(plain: Parser) -> Parser:
    """For an amount that usually runs into thousands, so that the point in `4.000` may group them."""

    @parser(plain.accepts, plain.unit)
    def parse(value: Any) -> Any:
        if isinstance(value, str) and MAY_GROUP_THOUSANDS.fullmatch(typed := value.strip()):
            raise ValueError(
                f"{typed.replace('.', '')} or {typed}0, since this point may be decimal or may group thousands"
            )
        return plain(value)

    return parse


def whole(low: int, high: int) -> Parser:
    @parser("int")
    def parse(value: Any) -> int:
        if not (low <= _float(value) <= high and _float(value).is_integer()):
            raise ValueError(f"a whole number from {low} to {high}")
        return int(float(value))

    return parse


def rate(low: float, high: float) -> Parser:
    """A share, or a percentage with its sign."""

    @parser("float | str", "share of 1")
    def parse(value: Any) -> float:
        typed = str(value).strip()
        share = _float(typed[:-1]) / 100 if typed.endswith("%") else _float(value)
        if not low <= share <= high:
            raise ValueError(
                f"a share from {low:g} to {high:g}, or from {low:.0%} to {high:.0%} with the sign"
            )
        return share

    return parse


def monthly(low: float, high: float) -> Parser:
    """One value for the year, or twelve from January on."""

    @parser("float | Numbers")
    def parse(value: Any) -> tuple[float, ...]:
        numbers = _numbers(value)
        if len(numbers) not in (1, _MONTHS) or not all(low <= n <= high for n in numbers):
            raise ValueError(
                f"one number from {low:g} to {high:g} (with a decimal point), or twelve with commas between"
            )
        return numbers * (_MONTHS // len(numbers))

    return parse


def angles(high: float, wraps: bool = False) -> Parser:
    """A range of angles. If it `wraps`, it may pass through north, as 315:45 does."""

    @parser("Numbers", "°")
    def parse(value: Any) -> tuple[float, ...]:
        numbers = _numbers(value, ":")
        in_range = len(numbers) == 2 and all(0 <= n <= high for n in numbers)
        if not in_range or (numbers[0] > numbers[1] and not wraps):
            order = "" if wraps else ", the lower first"
            raise ValueError(f"FROM:TO in degrees, each from 0 to {high:g}{order}")
        return numbers

    return parse


@parser("Numbers", "the CRS's unit")
def box(value: Any) -> tuple[float, ...]:
    numbers = _numbers(value)
    if len(numbers) == 4 and math.isfinite(sum(numbers)):
        west, south, east, north = numbers
        if west < east and south < north:
            return numbers
    raise ValueError("WEST,SOUTH,EAST,NORTH in the buildings' CRS")


@parser("Numbers", "the CRS's unit")
def point(value: Any) -> tuple[float, ...]:
    numbers = _numbers(value)
    if len(numbers) not in (2, 3) or not math.isfinite(sum(numbers)):
        raise ValueError("X,Y or X,Y,Z in the CRS given by --crs")
    return (*numbers, 0.0)[:3]


@parser("Numbers", "shares of 1")
def rising_shares(value: Any) -> tuple[float, ...]:
    numbers = _numbers(value)
    if len(numbers) != 3 or not 0 < numbers[0] < numbers[1] < numbers[2] <= 1:
        raise ValueError("three rising shares from 0 to 1, such as 0.68,0.77,0.87")
    return numbers


@parser("Numbers", "shares of 1")
def shares(value: Any) -> tuple[float, ...]:
    numbers = _numbers(value, ":")
    if len(numbers) != 2 or not 0 <= numbers[0] <= numbers[1] <= 1:
        raise ValueError("LOW:HIGH, each a share from 0 to 1")
    return numbers


@parser("Numbers", "m")
def module_size(value: Any) -> tuple[float, ...]:
    """The shorter side first."""
    sides = sorted(_numbers(value, ",x"))
    if len(sides) != 2 or not all(0.2 <= side <= 5 for side in sides):
        raise ValueError("WIDTH,LENGTH in metres, each from 0.2 to 5")
    return tuple(sides)


# Words


@parser("bool")
def flag(value: Any) -> bool:
    if value not in (True, False):
        raise ValueError("true or false")
    return bool(value)


@parser("str")
def text(value: Any) -> str:
    return str(value)


@parser("Crs")
def crs(value: Any) -> str:
    """Only as text: pyproj judges it when a file is placed."""
    return str(value.to_wkt() if hasattr(value, "to_wkt") else value)


def choice(*allowed: str) -> Parser:
    @parser(f"Literal[{', '.join(map(repr, allowed))}]")
    def parse(value: Any) -> str:
        if str(value).lower() not in allowed:
            raise ValueError("one of " + ", ".join(allowed))
        return str(value).lower()

    return parse


def choices(*allowed: str) -> Parser:
    @parser("Names")
    def parse(value: Any) -> tuple[str, ...]:
        return tuple(dict.fromkeys(map(choice(*allowed), _items(value))))

    return parse


@parser("Names")
def names(value: Any) -> tuple[str, ...]:
    """A list, or names with commas between."""
    found = tuple(str(item) for item in _items(value))
    if not found or not all(found):
        raise ValueError("one or more names")
    return found


heights = Parser(names.function, "Names | float")


@parser("Names")
def ids(value: Any) -> Any:
    """One id or a list of them. An id may hold a comma, so text is never split."""
    return names([value] if isinstance(value, str) else value)


@parser("float | str")
def lod(value: Any) -> str:
    found = re.fullmatch(r"(?:lod)?([0-4](\.[0-3])?)", str(value).lower())
    if not found:
        raise ValueError("a level of detail such as 2 or 2.2")
    return found[1]


@parser("str")
def tile_url(value: Any) -> str:
    url = str(value)
    has_axes = all(f"{{{axis}}}" in url for axis in "zxy")
    if not (has_axes and re.fullmatch(r"https?://[A-Za-z0-9.-]+(:\d+)?/\S*", url)):
        raise ValueError("an address such as https://HOST/{z}/{x}/{y}.png")
    return url


# Time


@parser("Moment")
def moment(value: Any) -> datetime:
    """Only ISO 8601, in which day and month cannot be confused."""
    try:
        parsed = datetime.fromisoformat(value.isoformat() if isinstance(value, date) else str(value).strip())
    except ValueError:
        parsed = datetime.min
    if not 1700 <= parsed.year <= 2200:
        raise ValueError(
            "a date or time from 1700 to 2200, written as 2023-06-21, 2023-06-21T14:30 or 2023-06-21T14:30+02:00"
        )
    return parsed


@parser("str | timedelta")
def duration(value: Any) -> timedelta:
    seconds = value.total_seconds() if isinstance(value, timedelta) else 0.0
    typed = str(value).strip()
    found = re.fullmatch(r"(?P<count>\d*\.?\d+)?\s*(?P<unit>[a-z]+?)s?", typed.lower())
    # To pandas, `M` and `MS` are months and `ms` is a millisecond.
    only_looks_like_minutes = typed.endswith("M") or typed.lower().endswith("ms")
    if found and found["unit"] in _SECONDS_IN and not only_looks_like_minutes:
        seconds = float(found["count"] or 1) * _SECONDS_IN[found["unit"]]
    if not 1 <= seconds <= 366 * _DAY_S:
        raise ValueError("a length of time with its unit, from 1s to 366d, such as 30min or 1h")
    return timedelta(seconds=seconds)


@parser("float | str")
def zone(value: Any) -> float | str:
    """Hours ahead of UTC, or the name of a zone."""
    offset = r"(?:utc|gmt)?\s*(?:(?P<sign>[-+]?)(?P<hours>\d\d?(?:\.\d+)?)(?::(?P<minutes>\d\d))?)?"
    found = re.fullmatch(offset, str(value).strip().lower())
    if found and float(found["hours"] or 0) <= _FURTHEST_ZONE_H:
        hours = float(found["hours"] or 0) + int(found["minutes"] or 0) / 60
        return -hours if found["sign"] == "-" else hours
    if str(value) not in zoneinfo.available_timezones():
        raise ValueError("an offset such as UTC+1 or UTC+5:30, or a zone such as Europe/Rome")
    return str(value)


@parser("Numbers")
def months(value: Any) -> tuple[int, ...]:
    numbers = _numbers(value, ":")
    if len(numbers) != 2 or not all(n in range(1, _MONTHS + 1) for n in numbers):
        raise ValueError("FIRST:LAST, each a month from 1 to 12")
    return tuple(map(int, numbers))


# Files, and what can stand for one


@parser("FilePath")
def path(value: Any) -> str:
    if not isinstance(value, str | os.PathLike) or not os.fspath(value):
        raise ValueError("a path")
    return str(os.fspath(value))


@parser("Geometries")
def geometries(value: Any) -> tuple[Source, ...]:
    """One path or a list of them. From Python, geometry in memory can stand for any of them."""
    listed = value if isinstance(value, list | tuple) else [value]
    return tuple(in_memory.snapshot(item) if in_memory.is_geometry(item) else path(item) for item in listed)


def is_path(parsed: object) -> bool:
    """Of what `weather`, `albedo` or `demand` returned. A file has an extension; `pvgis` or a field has none."""
    return isinstance(parsed, str) and "." in parsed


def _is_frame(value: object) -> bool:
    return in_memory.is_pandas(value) and hasattr(value, "columns")


@parser("FilePath | pd.DataFrame | Numbers")
def weather(value: Any) -> Any:
    """A path, `pvgis`, a data frame, or twelve monthly totals."""
    if _is_frame(value):
        return in_memory.snapshot(value)
    if isinstance(value, os.PathLike) or (isinstance(value, str) and any(map(math.isnan, _numbers(value)))):
        return "pvgis" if value == "PVGIS" else path(value)
    totals = _numbers(value)
    if len(totals) != _MONTHS or any(map(math.isnan, totals)):
        raise ValueError(
            "a file, `pvgis`, a DataFrame with a column ghi, or twelve monthly totals in kWh/m² with commas between"
        )
    return totals


@parser("Names | dict[str, str]")
def weather_columns(value: Any) -> tuple[str, ...]:
    """Each as `meaning=name`. A name may hold a comma, so text is split only before a meaning."""
    meanings = "|".join(_WEATHER_MEANINGS)
    if isinstance(value, Mapping):
        value = [f"{meaning}={name}" for meaning, name in value.items()]
    elif isinstance(value, str):
        value = re.split(r",\s*(?=\w+\s*=)", value)
    found = [re.fullmatch(rf"\s*({meanings})\s*=\s*(\S.*?)\s*", str(item)) for item in _items(value)]
    pairs = {pair[1]: pair[2] for pair in found if pair}
    if not pairs or len(pairs) < len(found):
        raise ValueError(
            f"pairs such as ghi=NAME,dhi=NAME, with each of {', '.join(_WEATHER_MEANINGS)} at most once"
        )
    return tuple(f"{meaning}={name}" for meaning, name in pairs.items())


@parser("float | Numbers | FilePath", "share of 1")
def albedo(value: Any) -> Any:
    """One number, twelve, or the path of a raster."""
    has_a_word = isinstance(value, str | os.PathLike) and re.search(r"[a-zA-Z]{3}", str(value))
    return path(value) if has_a_word and value != "nan" else monthly(0, 1)(value)


@parser("FilePath | pd.Series")
def readings(value: Any) -> str | InMemory:
    """A path, or from Python a series."""
    if in_memory.is_pandas(value):
        if _is_frame(value):
            raise ValueError("a Series, such as one column of this DataFrame")
        return in_memory.snapshot(value)
    return str(path(value))


@parser("float | FilePath | pd.Series", "kWh a year")
def demand(value: Any) -> Any:
    """A number, the name of an attribute, a path or a series."""
    if isinstance(value, os.PathLike) or in_memory.is_pandas(value) or math.isnan(_float(value)):
        return readings(value)
    return thousands(number(0, 1e9, "kWh"))(value)
