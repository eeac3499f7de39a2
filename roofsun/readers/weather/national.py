"""KNMI hourly data, DWD test reference years, UMEP met files and SMHI STRÅNG series."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from pyproj import Transformer

from roofsun.arrays import Array
from roofsun.readers.tabular.sheet import Sheet
from roofsun.readers.tabular.times import seconds_of
from roofsun.readers.weather.record import Clock, Place, Weather


class Region(NamedTuple):
    """What a format serves, for a file that names no station."""

    middle: Place
    radius_km: float


_NETHERLANDS = Region(Place(5.3, 52.2), 180)
GERMANY = Region(Place(10.4, 51.1), 450)
NORTHERN_EUROPE = Region(Place(16.0, 61.0), 1800)

# Each column, and the factor from its unit: J/cm² in an hour, and tenths of °C and of m/s.
_KNMI_COLUMNS = {"ghi": ("Q", 1e4 / 3600), "temp_air": ("T", 0.1), "wind_speed": ("FH", 0.1)}
_DWD_COLUMNS = {"bhi": "B", "dhi": "D", "temp_air": "t", "wind_speed": "WG"}
_UMEP_COLUMNS = {
    "ghi": ["kdown"],
    "dhi": ["kdiff"],
    "dni": ["kdir"],
    "temp_air": ["tair", "td"],
    "wind_speed": ["u", "wind"],
}


def _check_dates(sheet: Sheet, column: str, seconds: Array) -> None:
    if np.isnan(seconds).any():
        raise sheet.refuse(column, np.isnan(seconds), "part of a valid date and hour")


def read_knmi(sheet: Sheet) -> Weather:
    """One Dutch station's hours, numbered 1 to 24 in UT, each ending its row. It measures GHI alone."""
    stations = np.unique(sheet.numbers("STN"))
    if len(stations) > 1:
        raise ValueError(f"it mixes {len(stations)} stations; keep one")
    if "Q" not in sheet.names or np.isnan(sheet.numbers("Q")).all():
        raise ValueError("this station has no global radiation, Q; take one that has")
    date = sheet.numbers("YYYYMMDD")
    hour = sheet.numbers("HH" if "HH" in sheet.names else "H")
    seconds = seconds_of(year=date // 10_000, month=date // 100 % 100, day=date % 100, hour=hour)
    _check_dates(sheet, "YYYYMMDD", seconds)
    values = {
        name: sheet.numbers(column) * factor
        for name, (column, factor) in _KNMI_COLUMNS.items()
        if column in sheet.names
    }
    # The preamble may list the station's number, longitude and latitude.
    stated = re.search(rf"\b{stations[0]:.0f}:?\s+(\d\.\d+)\s+(5\d\.\d+)", "\n".join(sheet.preamble))
    return Weather(
        "KNMI hourly",
        seconds,
        values,
        [Clock(0.0, "end")],
        place=Place(float(stated[1]), float(stated[2])) if stated else _NETHERLANDS.middle,
        place_slack_km=0 if stated else _NETHERLANDS.radius_km,
    )


def read_dwd(sheet: Sheet) -> Weather:
    """A German test reference year. Hours are numbered 1 to 24 in CET, and B is the beam on the horizontal."""
    seconds = seconds_of(2023, sheet.numbers("MM"), sheet.numbers("DD"), sheet.numbers("HH"))
    _check_dates(sheet, "DD", seconds)
    # For simulation programs, the year's last hour is often repeated in front of its first.
    if len(seconds) > 1 and seconds[0] == seconds[-1]:
        seconds, sheet = seconds[1:], replace(sheet, cells=sheet.cells[1:])
    values = {name: sheet.numbers(column) for name, column in _DWD_COLUMNS.items()}
    stated = None
    if "RW" in sheet.names:  # easting and northing, on DWD's Lambert grid
        to_degrees = Transformer.from_crs("EPSG:3034", "EPSG:4326", always_xy=True)
        stated = Place(*to_degrees.transform(sheet.numbers("RW")[0], sheet.numbers("HW")[0]))
    return Weather(
        "DWD test reference year",
        seconds,
        values,
        [Clock(1.0, "end")],
        typical=True,
        place=stated or GERMANY.middle,
        place_slack_km=0 if stated else GERMANY.radius_km,
    )


def read_umep(sheet: Sheet) -> Weather:
    """Rows in local standard time. Files differ in which end of the interval they stamp. `kdir` is DNI."""
    year, day_of_year, hour, minute = map(sheet.numbers, sheet.names[:4])
    ones = np.ones(len(year))
    seconds = seconds_of(year, month=ones, day=ones, hour=(day_of_year - 1) * 24 + hour + minute / 60)
    _check_dates(sheet, sheet.names[1], seconds)
    columns = {name: sheet.find(words) for name, words in _UMEP_COLUMNS.items()}
    values = {name: sheet.numbers(column) for name, column in columns.items() if column}
    return Weather(
        "UMEP", seconds, values, [Clock("standard", stamp) for stamp in ("end", "start", "middle")]
    )


def read_strang(sheet: Sheet) -> Weather:
    """Year, month, day, hour in UTC, and the GHI at that instant."""
    year, month, day, hour, ghi = map(sheet.numbers, sheet.names)
    seconds = seconds_of(year, month, day, hour)
    _check_dates(sheet, "day", seconds)
    return Weather(
        "SMHI STRÅNG",
        seconds,
        {"ghi": ghi},
        [Clock(0.0, "middle")],
        place=NORTHERN_EUROPE.middle,
        place_slack_km=NORTHERN_EUROPE.radius_km,
        instants=True,
    )
