"""A plain table of times and irradiance, or of twelve monthly totals."""

import calendar
import re

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.readers.tabular.sheet import Sheet, find_name
from roofsun.readers.tabular.times import MONTH_NAMES, read_times, time_columns
from roofsun.readers.weather.record import STAMPS, Clock, MonthlyTotals, Weather

_LIGHT = {
    "ghi": [
        "ghi",
        "globalhorizontalirradiance",
        "shortwaveradiation",
        "globalstrahlung",
        "global",
        "kdown",
        "gh",
    ],
    "dhi": ["dhi", "diffusehorizontalirradiance", "diffusstrahlung", "diffuse", "dif", "difhi", "dh"],
    "dni": ["dni", "directnormalirradiance", "bni"],
    "bhi": ["bhi", "directradiation"],
}
_AIR = {
    "temp_air": ["tempair", "temperature", "airtemperature", "temperatur", "temp", "tair", "t2m"],
    "wind_speed": ["windspeed", "wind", "ws10m", "ws"],
}
_UNIT = re.compile(r"(?<![a-z])([km]?) ?(wh|w|j)[ _]*(?:/|per)?[ _]*(c?m)[ ^*]*[-−]?[2²]")


def has_light(names: list[str]) -> bool:
    return any(find_name(names, words) for words in _LIGHT.values())


def _unit(column: str) -> tuple[float, bool] | None:
    """From a column's name: the factor to W/m² or to J/m², and whether it is the latter."""
    if not (found := _UNIT.search(column.lower())):
        return None
    factor = (
        {"": 1, "k": 1e3, "m": 1e6}[found[1]]
        * (3600 if found[2] == "wh" else 1)
        * (1e4 if found[3] == "cm" else 1)
    )
    return factor, found[2] != "w"


def read_plain(sheet: Sheet) -> Weather:
    times = read_times(sheet)
    length_s = float(np.median(np.abs(np.diff(times.seconds)))) if len(times.seconds) > 1 else 3600
    values = {}
    for name, words in _LIGHT.items():
        if column := sheet.find(words):
            factor, is_energy = _unit(column) or (1, False)
            values[name] = sheet.numbers(column) * factor / (max(length_s, 1) if is_energy else 1)
    for name, words in _AIR.items():
        if column := sheet.find(words):
            values[name] = _in_si(sheet.numbers(column), column.lower())
    named = [stamp for stamp in STAMPS if stamp in time_columns(sheet)[0].lower()]
    zones: list[float | str] = [0.0] if times.in_utc else ["civil", "standard", 0.0]
    # The sun cannot tell the two ends of a short row apart, and it hardly matters.
    stamps = named or (["middle"] if length_s < 1800 else list(STAMPS))
    clocks = [Clock(zone, stamp) for zone in zones for stamp in stamps]
    # A typical year takes each month from another year.
    months = times.seconds.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)
    jumps = np.diff(months)[np.diff(months) != 0]
    typical = 11 <= len(jumps) <= 24 and (jumps % 12 <= 1).all() and (jumps != 1).sum() > 2
    return Weather("table", times.seconds, values, clocks, bool(typical), lines=sheet.cells.index.to_numpy())


def _in_si(values: Array, column: str) -> Array:
    if "km/h" in column:
        return values / 3.6
    if re.search(r"[°(\[]f\b|degf", column):
        return (values - 32) / 1.8
    return values - 273.15 if "temp" in column and np.nanmedian(np.append(values, 0)) > 200 else values


def read_months(sheet: Sheet) -> MonthlyTotals:
    """Twelve rows. Totals are in kWh/m² unless the column's name has another unit."""
    labels = sheet.cells[sheet.find(["month", "monat", "mois", "mese", "maand"]) or sheet.names[0]]
    months = np.array(
        [MONTH_NAMES.get(label[:3].lower(), int(label) if label.isdecimal() else 0) for label in labels]
    )
    order = np.argsort(months) if sorted(months) == list(range(1, 13)) else np.arange(12)
    days = np.array([calendar.monthrange(2023, month)[1] for month in range(1, 13)])

    def totals(column: str) -> Array:
        factor, is_energy = _unit(column) or (3.6e6, True)
        per_day = re.search(r"day|daily|/d\b|tag", column.lower())
        return (
            sheet.numbers(column)[order]
            * factor
            / 3.6e6
            * (days if is_energy and per_day else 1 if is_energy else days * 86_400)
        )

    ghi, dhi = sheet.find(_LIGHT["ghi"]), sheet.find(_LIGHT["dhi"])
    if ghi is None and len(sheet.names) > 2:
        raise DataError(f"{sheet.name}: no column is known to hold the global irradiation. Name it ghi.")
    return MonthlyTotals(totals(ghi or sheet.names[-1]), totals(dhi) if dhi else None)
