"""Turning an option's value, typed as text or passed from Python or TOML, into one checked form.

Each function raises `ValueError` with what it expected. This module imports nothing heavy.
"""

import math
import os
import re
import zoneinfo
from collections.abc import Callable, Iterable
from datetime import date, datetime, timedelta
from typing import Any

Parser = Callable[[Any], Any]
_SECONDS = {
    "s": 1,
    "sec": 1,
    "m": 60,
    "min": 60,
    "minute": 60,
    "h": 3600,
    "hour": 3600,
    "d": 86400,
    "day": 86400,
}


def _items(value: Any, separators: str = ",") -> list[Any]:
    if isinstance(value, str):
        return [item.strip() for item in re.split(f"[{separators}]", value)]
    return list(value) if isinstance(value, Iterable) else [value]


def _float(value: Any) -> float:
    try:
        return math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError):
        return math.nan


def number(low: float, high: float, unit: str = "") -> Parser:
    def parse(value: Any) -> float:
        if not low <= _float(value) <= high:
            raise ValueError(f"a number from {low:g} to {high:g}{unit}")
        return float(value)

    return parse


def whole(low: int, high: int) -> Parser:
    def parse(value: Any) -> int:
        if not (low <= _float(value) <= high and _float(value).is_integer()):
            raise ValueError(f"a whole number from {low} to {high}")
        return int(float(value))

    return parse


def flag(value: Any) -> bool:
    if value not in (True, False):
        raise ValueError("true or false")
    return bool(value)


def text(value: Any) -> str:
    return value.to_wkt() if hasattr(value, "to_wkt") else str(value)


def choice(*allowed: str) -> Parser:
    def parse(value: Any) -> str:
        if str(value).lower() not in allowed:
            raise ValueError("one of " + ", ".join(allowed))
        return str(value).lower()

    return parse


def choices(*allowed: str) -> Parser:
    return lambda value: tuple(dict.fromkeys(map(choice(*allowed), _items(value))))


def names(value: Any) -> tuple[str, ...]:
    """A list, or names with commas between."""
    found = tuple(str(item) for item in _items(value))
    if not found or not all(found):
        raise ValueError("one or more names")
    return found


def ids(value: Any) -> tuple[str, ...]:
    """One id or a list of them. An id may hold a comma, so text is never split."""
    return names([value] if isinstance(value, str) else value)


def path(value: Any) -> str:
    if not isinstance(value, str | os.PathLike) or not os.fspath(value):
        raise ValueError("a path")
    return os.fspath(value)


def paths(value: Any) -> tuple[str, ...]:
    return tuple(map(path, value if isinstance(value, list | tuple) else [value]))


def lod(value: Any) -> str:
    found = re.fullmatch(r"(?:lod)?([0-4](\.[0-3])?)", str(value).lower())
    if not found:
        raise ValueError("a level of detail such as 2 or 2.2")
    return found[1]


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


def duration(value: Any) -> timedelta:
    found = re.fullmatch(r"(\d*\.?\d+)?\s*([a-z]+?)s?", str(value).strip().lower())
    seconds = value.total_seconds() if isinstance(value, timedelta) else 0
    if found and found[2] in _SECONDS and not str(value).endswith(("ms", "M")):
        seconds = float(found[1] or 1) * _SECONDS[found[2]]
    if not 1 <= seconds <= 366 * 86400:
        raise ValueError("a length of time with its unit, from 1s to 366d, such as 30min or 1h")
    return timedelta(seconds=seconds)


def monthly(low: float, high: float) -> Parser:
    """One value for the year, or twelve from January on."""

    def parse(value: Any) -> tuple[float, ...]:
        numbers = tuple(map(_float, _items(value)))
        if len(numbers) not in (1, 12) or not all(low <= n <= high for n in numbers):
            raise ValueError(
                f"one number from {low:g} to {high:g} (with a decimal point), or twelve with commas between"
            )
        return numbers * (12 // len(numbers))

    return parse


def span(high: float, wraps: bool = False) -> Parser:
    def parse(value: Any) -> tuple[float, float]:
        numbers = [_float(item) for item in _items(value, ":")]
        if (
            len(numbers) != 2
            or not all(0 <= n <= high for n in numbers)
            or (numbers[0] > numbers[1] and not wraps)
        ):
            raise ValueError(
                f"FROM:TO in degrees, each from 0 to {high:g}" + ", the lower first" * (not wraps)
            )
        return numbers[0], numbers[1]

    return parse


def box(value: Any) -> tuple[float, ...]:
    numbers = tuple(map(_float, _items(value)))
    if (
        len(numbers) != 4
        or not (numbers[0] < numbers[2] and numbers[1] < numbers[3])
        or not math.isfinite(sum(numbers))
    ):
        raise ValueError("WEST,SOUTH,EAST,NORTH in the buildings' CRS")
    return numbers


def point(value: Any) -> tuple[float, ...]:
    numbers = tuple(map(_float, _items(value)))
    if len(numbers) not in (2, 3) or not math.isfinite(sum(numbers)):
        raise ValueError("X,Y or X,Y,Z in the CRS given by --crs")
    return (*numbers, 0.0)[:3]


def _is_numbers(value: Any) -> bool:
    return not isinstance(value, os.PathLike) and not any(math.isnan(_float(item)) for item in _items(value))


def is_path(parsed: Any) -> bool:
    """Of what `weather`, `albedo` or `demand` returned. A file has an extension; `pvgis` or a field has none."""
    return isinstance(parsed, str) and "." in parsed


def weather(value: Any) -> str | tuple[float, ...]:
    if not _is_numbers(value):
        return "pvgis" if value == "PVGIS" else path(value)
    if len(_items(value)) != 12:
        raise ValueError("a file, `pvgis`, or twelve monthly totals in kWh/m² with commas between")
    return tuple(map(float, _items(value)))


def albedo(value: Any) -> str | tuple[float, ...]:
    is_file = (
        isinstance(value, str | os.PathLike) and re.search(r"[a-zA-Z]{3}", str(value)) and value != "nan"
    )
    return path(value) if is_file else monthly(0, 1)(value)


def zone(value: Any) -> float | str:
    """Hours ahead of UTC, or the name of a zone."""
    found = re.fullmatch(
        r"(?:utc|gmt)?\s*(?:([-+]?)(\d\d?(?:\.\d+)?)(?::(\d\d))?)?", str(value).strip().lower()
    )
    if found and float(found[2] or 0) <= 14:
        return (float(found[2] or 0) + int(found[3] or 0) / 60) * (-1 if found[1] == "-" else 1)
    if str(value) not in zoneinfo.available_timezones():
        raise ValueError("an offset such as UTC+1 or UTC+5:30, or a zone such as Europe/Rome")
    return str(value)


def months(value: Any) -> tuple[int, int]:
    numbers = [_float(item) for item in _items(value, ":")]
    if len(numbers) != 2 or not all(n in range(1, 13) for n in numbers):
        raise ValueError("FIRST:LAST, each a month from 1 to 12")
    return int(numbers[0]), int(numbers[1])


def rising_shares(value: Any) -> tuple[float, ...]:
    numbers = tuple(map(_float, _items(value)))
    if len(numbers) != 3 or not 0 < numbers[0] < numbers[1] < numbers[2] <= 1:
        raise ValueError("three rising shares from 0 to 1, such as 0.68,0.77,0.87")
    return numbers


def shares(value: Any) -> tuple[float, float]:
    numbers = [_float(item) for item in _items(value, ":")]
    if len(numbers) != 2 or not 0 <= numbers[0] <= numbers[1] <= 1:
        raise ValueError("LOW:HIGH, each a share from 0 to 1")
    return numbers[0], numbers[1]


def rate(low: float, high: float) -> Parser:
    """A share, or a percentage with its sign."""

    def parse(value: Any) -> float:
        share = _float(value.strip()[:-1]) / 100 if str(value).strip().endswith("%") else _float(value)
        if not low <= share <= high:
            raise ValueError(
                f"a share from {low:g} to {high:g}, or from {low:.0%} to {high:.0%} with the sign"
            )
        return share

    return parse


def size(value: Any) -> tuple[float, float]:
    numbers = sorted(_float(item) for item in _items(value, ",x"))
    if len(numbers) != 2 or not all(0.2 <= n <= 5 for n in numbers):
        raise ValueError("WIDTH,LENGTH in metres, each from 0.2 to 5")
    return numbers[0], numbers[1]


def demand(value: Any) -> float | str:
    if not isinstance(value, os.PathLike) and not math.isnan(_float(value)):
        return float(number(0, 1e9, " kWh")(value))
    return path(value)


def tile_url(value: Any) -> str:
    pattern = r"https?://[A-Za-z0-9.-]+(:\d+)?/\S*"
    if not re.fullmatch(pattern, str(value)) or not all(f"{{{axis}}}" in str(value) for axis in "zxy"):
        raise ValueError("an address such as https://HOST/{z}/{x}/{y}.png")
    return str(value)
