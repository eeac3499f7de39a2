"""KNMI hourly data, DWD test reference years, UMEP met files and SMHI STRÅNG series."""

import re

import numpy as np
from pyproj import Transformer

from roofsun.arrays import Array
from roofsun.readers.tabular.sheet import Sheet
from roofsun.readers.tabular.times import seconds_of
from roofsun.readers.weather.record import Clock, Weather


def _dated(sheet: Sheet, column: str, seconds: Array) -> Array:
    if np.isnan(seconds).any():
        raise sheet.refuse(column, np.isnan(seconds), "part of a valid date and hour")
    return seconds


def read_knmi(sheet: Sheet) -> Weather:
    """Hours 1 to 24 in UT, each ending its row; Q in J/cm²; temperature and wind in tenths."""
    stations = np.unique(sheet.numbers("STN"))
    if len(stations) > 1:
        raise ValueError(f"it mixes {len(stations)} stations; keep one")
    if "Q" not in sheet.names or np.isnan(sheet.numbers("Q")).all():
        raise ValueError("this station has no global radiation, Q; take one that has")
    date, hour = sheet.numbers("YYYYMMDD"), sheet.numbers("HH" if "HH" in sheet.names else "H")
    seconds = _dated(sheet, "YYYYMMDD", seconds_of(date // 10_000, date // 100 % 100, date % 100, hour))
    scales = {"ghi": ("Q", 1e4 / 3600), "temp_air": ("T", 0.1), "wind_speed": ("FH", 0.1)}
    values = {
        name: sheet.numbers(column) * scale
        for name, (column, scale) in scales.items()
        if column in sheet.names
    }
    stated = re.search(rf"\b{stations[0]:.0f}:?\s+(\d\.\d+)\s+(5\d\.\d+)", "\n".join(sheet.preamble))
    place, slack_km = ((float(stated[1]), float(stated[2])), 0) if stated else ((5.3, 52.2), 180)
    return Weather("KNMI hourly", seconds, values, [Clock(0.0, "end")], place=place, place_slack_km=slack_km)


def read_dwd(sheet: Sheet) -> Weather:
    """Hours 1 to 24 in CET. B is the beam on the horizontal."""
    seconds = _dated(sheet, "DD", seconds_of(2023, *map(sheet.numbers, ("MM", "DD", "HH"))))
    columns = {"bhi": "B", "dhi": "D", "temp_air": "t", "wind_speed": "WG"}
    values = {name: sheet.numbers(column) for name, column in columns.items()}
    place, slack_km = (10.4, 51.1), 450
    if "RW" in sheet.names:
        to_degrees = Transformer.from_crs("EPSG:3034", "EPSG:4326", always_xy=True)
        place, slack_km = to_degrees.transform(sheet.numbers("RW")[0], sheet.numbers("HW")[0]), 0
    return Weather("DWD test reference year", seconds, values, [Clock(1.0, "end")], True, place, slack_km)


def read_umep(sheet: Sheet) -> Weather:
    """Local standard time. Files differ in which end of the interval they stamp. kdir is on the normal."""
    year, day, hour, minute = map(sheet.numbers, sheet.names[:4])
    first = np.ones(len(year))
    seconds = _dated(
        sheet, sheet.names[1], seconds_of(year, first, first, (day - 1) * 24 + hour + minute / 60)
    )
    words = {
        "ghi": ["kdown"],
        "dhi": ["kdiff"],
        "dni": ["kdir"],
        "temp_air": ["tair", "td"],
        "wind_speed": ["u", "wind"],
    }
    values = {name: sheet.numbers(column) for name in words if (column := sheet.find(words[name]))}
    return Weather(
        "UMEP", seconds, values, [Clock("standard", stamp) for stamp in ("end", "start", "middle")]
    )


def read_strang(sheet: Sheet) -> Weather:
    """Year, month, day, hour in UTC, and the global irradiance at that instant."""
    year, month, day, hour, ghi = map(sheet.numbers, sheet.names)
    seconds = _dated(sheet, "day", seconds_of(year, month, day, hour))
    return Weather(
        "SMHI STRÅNG",
        seconds,
        {"ghi": ghi},
        [Clock(0.0, "middle")],
        place=(16.0, 61.0),
        place_slack_km=1800,
        instants=True,
    )
