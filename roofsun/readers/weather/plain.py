"""A plain table of times and irradiance, or of twelve monthly totals."""

import calendar
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.readers.tabular.sheet import Sheet, find_name
from roofsun.readers.tabular.times import MONTH_NAMES, read_times, time_columns
from roofsun.readers.weather.record import STAMPS, Clock, ColumnChoice, MonthlyTotals, Weather

# The names that a column may have, as `sheet.bare` spells them.
_LIGHT_NAMES = {
    "ghi": "ghi globalhorizontalirradiance shortwaveradiation globalstrahlung global kdown gh".split(),
    "dhi": "dhi diffusehorizontalirradiance diffusstrahlung diffuse dif difhi dh".split(),
    "dni": "dni directnormalirradiance bni".split(),
    "bhi": "bhi directradiation".split(),
}
_AIR_NAMES = {
    "temp_air": "tempair temperature airtemperature temperatur temp tair t2m".split(),
    "wind_speed": "windspeed wind ws10m ws".split(),
}
MONTH_COLUMN_NAMES = ["month", "monat", "mois", "mese", "maand"]
# Times that state no zone are the site's, with summer time or without, or UTC.
UNSTATED_ZONES = ("civil", "standard", 0.0)

# W/m², kWh/m2, J cm-2 and the like, in a lower-case name.
_UNIT = re.compile(
    r"(?<![a-z])(?P<prefix>[km]?) ?(?P<quantity>wh|w|j)[ _]*(?:/|per)?[ _]*(?P<length>c?m)[ ^*]*[-−]?[2²]"
)
_PREFIXES = {"": 1, "k": 1e3, "m": 1e6}
_J_PER_KWH = 3.6e6
# The sun cannot tell the two ends of a shorter row apart.
_SHORTEST_TIMED_ROW_S = 1800
# No air is this hot in °C or this cold in K.
_KELVIN_ABOVE = 200


class _Unit(NamedTuple):
    factor: float  # to J/m² if it is an energy, and else to W/m²
    is_energy: bool


def has_light(names: list[str]) -> bool:
    """Whether a header names a column of irradiance."""
    return any(find_name(names, words) for words in _LIGHT_NAMES.values())


def _unit(column: str) -> _Unit | None:
    """The unit that a column's name states, if any."""
    found = _UNIT.search(column.lower())
    if found is None:
        return None
    factor = _PREFIXES[found["prefix"]]
    if found["quantity"] == "wh":
        factor *= 3600
    if found["length"] == "cm":
        factor *= 1e4
    return _Unit(factor, is_energy=found["quantity"] != "w")


def read_plain(sheet: Sheet, choice: ColumnChoice | None = None) -> Weather:
    """A time column and any of GHI, DHI and DNI. The table says nothing of its place, and little of its clock."""
    times = read_times(sheet)
    length_s = usual_step_s(times.seconds)
    zones = [0.0] if times.in_utc else UNSTATED_ZONES
    return Weather(
        "table",
        times.seconds,
        named_values(sheet.find, sheet.numbers, length_s),
        possible_clocks(zones, time_columns(sheet)[0], length_s),
        typical=has_months_of_different_years(times.seconds),
        lines=sheet.cells.index.to_numpy(),
    )


def usual_step_s(seconds: Array) -> float:
    """The median time between rows; an hour if there is only one."""
    return float(np.median(np.abs(np.diff(seconds)))) if len(seconds) > 1 else 3600


def named_values(
    find: Callable[[Sequence[str]], str | None], numbers: Callable[[str], Array], length_s: float
) -> dict[str, Array]:
    """The `values` of a `Weather`, converted from the units in the columns' names.

    `find` picks a column by its possible names, and `numbers` reads it. A row lasts `length_s`.
    """
    values = {}
    for name, words in _LIGHT_NAMES.items():
        if column := find(words):
            unit = _unit(column) or _Unit(1, is_energy=False)
            values[name] = numbers(column) * unit.factor
            if unit.is_energy:
                values[name] /= max(length_s, 1)
    for name, words in _AIR_NAMES.items():
        if column := find(words):
            values[name] = _air_in_si(numbers(column), column.lower())
    return values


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


def _air_in_si(values: Array, column: str) -> Array:
    """From km/h, °F or K to m/s or °C."""
    if "km/h" in column:
        return values / 3.6
    if re.search(r"[°(\[]f\b|degf", column):
        return np.asarray((values - 32) / 1.8)
    # The 0 keeps the median defined for a column with no values.
    if "temp" in column and np.nanmedian(np.append(values, 0)) > _KELVIN_ABOVE:
        return values - 273.15
    return values


def read_months(sheet: Sheet, choice: ColumnChoice | None = None) -> MonthlyTotals:
    """Twelve rows, in kWh/m² a month unless the column's name states another unit, or a daily mean."""
    labels = sheet.cells[sheet.find(MONTH_COLUMN_NAMES) or sheet.names[0]]
    months = [_month_number(label) for label in labels]
    order = np.argsort(months) if sorted(months) == list(range(1, 13)) else np.arange(12)
    days = np.array([calendar.monthrange(2023, month)[1] for month in range(1, 13)])

    def totals(column: str) -> Array:
        unit = _unit(column) or _Unit(_J_PER_KWH, is_energy=True)
        values = sheet.numbers(column)[order] * unit.factor / _J_PER_KWH
        if not unit.is_energy:
            values = values * (days * 86_400)
        elif re.search(r"day|daily|/d\b|tag", column.lower()):
            values = values * days
        return np.asarray(values)

    ghi = sheet.find(_LIGHT_NAMES["ghi"])
    dhi = sheet.find(_LIGHT_NAMES["dhi"])
    if ghi is None and len(sheet.names) > 2:
        raise DataError(f"{sheet.name}: no column is known to hold the global irradiation. Name it ghi.")
    return MonthlyTotals(totals(ghi or sheet.names[-1]), totals(dhi) if dhi else None)


def _month_number(label: str) -> int:
    """From `6` or `June`; 0 for anything else."""
    return int(label) if label.isdecimal() else MONTH_NAMES.get(label[:3].lower(), 0)
