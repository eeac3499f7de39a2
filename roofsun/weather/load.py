"""From the `weather` option to a checked series in UTC, decomposed into beam and diffuse for the site."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from pyproj import Geod

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.in_memory import InMemory
from roofsun.notes import Notes
from roofsun.options import Settings
from roofsun.readers.crs import place_name
from roofsun.readers.crs.area import wrap_longitude
from roofsun.readers.files import Scratch, one_file
from roofsun.readers.weather.record import ColumnChoice, DailyTotals, MonthlyTotals, Place, Weather
from roofsun.site.model import Site
from roofsun.sky import clock
from roofsun.sky.series import Series, split_light
from roofsun.sky.sun import DAY_S
from roofsun.weather import quality, timestamps, totals

# A station further away than this gets a warning.
_FAR_KM = 100
# A mistyped year would otherwise ask for a grid that fills the memory.
_MOST_ROWS = 20_000_000


@dataclass(frozen=True)
class SiteWeather:
    """Weather that is ready to be resampled."""

    name: str  # for messages and the summary
    format: str
    series: Series  # with the columns of `split_light`
    typical: bool  # it stands for any year, and its series lies in the common year
    origins: list[Path]  # the user's file, if there is one


class _Read(NamedTuple):
    name: str
    weather: Weather | MonthlyTotals | DailyTotals
    origins: list[Path]


def load_weather(site: Site, settings: Settings, notes: Notes) -> SiteWeather:
    """Read `settings.weather`, find its clock, check its values, and move it to the site's solar time."""
    here = Place(site.frame.longitude, site.frame.latitude)
    name, weather, origins = _read(settings, here, notes, site.scratch)
    if isinstance(weather, MonthlyTotals | DailyTotals):
        if weather.place:
            _warn_if_far(name, weather.place, 0.0, here, notes)
        made = totals.year_from(name, weather, site, notes)
        return SiteWeather(name, made.format, made.series, made.typical, origins)

    quality.drop_marks(name, weather, notes)
    station = _station(name, weather, here, notes)
    if weather.has_horizon and (site.hills or site.horizon) and not settings.no_shading:
        notes.warn(
            f"{name}: PVGIS has the shade of its own horizon in this data, unless that was switched off, so hills "
            "count twice. Use --weather pvgis, which fetches the year without it."
        )
    if weather.typical:
        _to_common_year(weather)
    if len(weather.seconds) > 1 and np.median(np.diff(weather.seconds)) < 0:  # newest first
        _keep_rows(weather, slice(None, None, -1))
    length_s = timestamps.row_length_s(name, weather.seconds, weather.lines, in_order=not weather.typical)
    stated = timestamps.StatedClock(settings.weather_zone, settings.weather_stamp)
    timing = timestamps.find_timing(name, weather, length_s, station, site.zone, stated, notes)
    quality.drop_impossible(name, weather, timing.middle_s, length_s, station, notes)

    # Each row keeps its solar time, so that a station to the east does not favour walls that face east.
    station_east_deg = wrap_longitude(station.longitude - here.longitude)
    middle_s = timing.middle_s + station_east_deg * timestamps.SECONDS_PER_DEGREE
    series = split_light(_on_grid(name, weather, middle_s, length_s), *here, timing.instants)
    return SiteWeather(name, weather.format, series, weather.typical, origins)


def _read(settings: Settings, here: Place, notes: Notes, scratch: Scratch) -> _Read:
    """Each reader is imported only when it is needed, since some bring in pvlib's and the network's packages."""
    given = settings.weather
    choice = ColumnChoice(notes, dict(name.split("=", 1) for name in settings.weather_columns or ()))
    if isinstance(given, tuple):
        return _Read("--weather", MonthlyTotals(np.array(given)), [])
    if isinstance(given, InMemory):
        from roofsun.readers.weather.frame import read_frame

        return _Read(given.name, read_frame(given, choice), [])
    if given == "pvgis":
        from roofsun.readers.weather.download import download

        return _Read("PVGIS", download(*here), [])
    from roofsun.readers.weather.detect import read_weather

    file = one_file(str(given), scratch)
    return _Read(file.name, read_weather(file, scratch, choice), [file.origin.resolve()])


def _keep_rows(weather: Weather, rows: Array | slice) -> None:
    weather.seconds = weather.seconds[rows]
    weather.values = {name: values[rows] for name, values in weather.values.items()}
    if weather.lines is not None:
        weather.lines = weather.lines[rows]


def _station(name: str, weather: Weather, here: Place, notes: Notes) -> Place:
    """Where the weather was recorded. That is the site, if the file names no place or only the site's region."""
    if weather.place is None:
        return here
    is_far = _warn_if_far(name, weather.place, weather.place_slack_km, here, notes)
    return here if weather.place_slack_km and not is_far else weather.place


def _warn_if_far(name: str, place: Place, slack_km: float, here: Place, notes: Notes) -> bool:
    """Whether the place, or the region of `slack_km` around it, is too far to stand for the site. Notes both."""
    if not slack_km:
        notes.assume(name, "the place of the weather", None, Answer(place_name(*place), Basis.FILE))
    _, _, distance_m = Geod(ellps="WGS84").inv(*here, *place)
    away_km = distance_m / 1000 - slack_km
    if away_km <= _FAR_KM:
        return False
    where = f"around {place_name(*place)}" if slack_km else place_name(*place)
    notes.warn(
        f"{name}: this weather is from {where}, {away_km:,.0f} km from the site, where the climate may be "
        "another. Use a nearer station, or --weather pvgis."
    )
    return True


def _to_common_year(weather: Weather) -> None:
    """Move every row to its date in the common year. 29 February is left out."""
    times = pd.to_datetime(weather.seconds, unit="s")
    days_before = times.day_of_year.to_numpy() - 1
    days_before = np.where(times.is_leap_year & (times.month > 2), days_before - 1, days_before)
    weather.seconds = clock.year_start_s(clock.COMMON_YEAR) + days_before * DAY_S + weather.seconds % DAY_S
    on_leap_day = (times.month == 2) & (times.day == 29)
    # A single such row is stamped at the end of 28 February, and still belongs to it.
    if on_leap_day.sum() > 1:
        _keep_rows(weather, ~on_leap_day)


def _on_grid(name: str, weather: Weather, middle_s: Array, length_s: float) -> Series:
    """The rows on an even grid, with NaN where one is missing. A typical year's grid is one year, and wraps."""
    row = np.rint((middle_s - middle_s.min()) / length_s).astype(np.int64)
    count = round(365 * DAY_S / length_s) if weather.typical else int(row.max()) + 1
    if count > _MOST_ROWS:
        raise DataError(
            f"{name}: its times span {count * length_s / DAY_S / 365:,.0f} years. Check its first and last dates."
        )
    values = {key: np.full(count, np.nan) for key in weather.values}
    for key, column in values.items():
        column[row % count] = weather.values[key]
    return Series(float(middle_s.min() - length_s / 2), length_s, values)
