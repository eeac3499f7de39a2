"""The place of a station, for layouts that do not name their latitude and longitude."""

import numpy as np
from pvlib import solarposition

from roofsun.readers.tabular.sheet import Sheet
from roofsun.readers.tabular.sniffer import separator_of_csv, split, to_number
from roofsun.readers.weather.layouts import times
from roofsun.readers.weather.layouts.preamble import DEGREES_PER_HOUR
from roofsun.readers.weather.record import Place

# In the line above a table in the manner of TMY3: number, name, state, zone, latitude, longitude.
_ZONE, _LATITUDE, _LONGITUDE = 3, 4, 5


def _station_line(sheet: Sheet) -> list[str]:
    return split(sheet.preamble[-1], separator_of_csv(sheet.preamble[-1])) if sheet.preamble else []


def tmy3_place(sheet: Sheet) -> Place | None:
    cells = _station_line(sheet)
    return Place(to_number(cells[_LONGITUDE]), to_number(cells[_LATITUDE])) if cells[_LONGITUDE:] else None


def tmy3_zone_h(sheet: Sheet) -> float | None:
    """That of the station, unless the column of times is named as in `ObservationTime(GMT)`."""
    if sheet.names[0].endswith(("(GMT)", "(UTC)")):
        return 0.0
    cells = _station_line(sheet)
    return to_number(cells[_ZONE]) if cells[_LONGITUDE:] else None


def dwd_place(sheet: Sheet) -> Place | None:
    """From the true solar time at the end of each hour, and the sun's zenith angle z in its middle.

    Solar time less UTC is the longitude plus the equation of time. The latitude φ is fitted to
    cos z = sin φ sin δ + cos φ cos δ cos ω, with the declination δ and the hour angle ω.
    """
    if not {"MESS_DATUM_WOZ", "ZENIT"} <= set(sheet.names):
        return None
    solar_s = times.dwd(sheet, "MESS_DATUM_WOZ")
    dates = solar_s.astype("datetime64[s]").astype("datetime64[D]")
    day = (dates - dates.astype("datetime64[Y]")).astype(int) + 1
    ahead_h = (solar_s - times.dwd(sheet)) / 3600 - solarposition.equation_of_time_spencer71(day) / 60
    declination = solarposition.declination_spencer71(day)
    hour_angle = np.radians((solar_s / 3600 - 12.5) * DEGREES_PER_HOUR)
    terms = np.column_stack([np.sin(declination), np.cos(declination) * np.cos(hour_angle)])
    zenith_deg = sheet.numbers("ZENIT")
    known = zenith_deg >= 0
    if not known.any():
        return None
    sine, cosine = np.linalg.lstsq(terms[known], np.cos(np.radians(zenith_deg[known])), rcond=None)[0]
    return Place(float(np.median(ahead_h)) * DEGREES_PER_HOUR, float(np.degrees(np.arctan2(sine, cosine))))
