"""From `--weather` to a checked series, split into beam and diffuse for the site."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pyproj import Geod

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.notes import Notes
from roofsun.options.settings import Settings
from roofsun.readers.crs import place_name
from roofsun.readers.files import one_file
from roofsun.readers.weather.record import MonthlyTotals, Weather
from roofsun.site.model import Site
from roofsun.sky import clock
from roofsun.sky.series import Series, from_monthly, split_light
from roofsun.sky.sun import DAY_S, day_of_year, extraterrestrial_w_m2, sines_within, sun_vectors
from roofsun.weather import timestamps

_LIGHT = ("ghi", "dhi", "dni", "bhi")
_AIR_RANGES = {"temp_air": (-90, 65), "wind_speed": (0, 75)}
_FAR_KM = 100
_MOST_ROWS = 20_000_000
_UNITS = (
    "If they are not in W/m², put their unit in the column's name, as in `ghi (J/cm2)` or `ghi (kWh/m2)`."
)


@dataclass(frozen=True)
class SiteWeather:
    """A typical year's series lies in the common year."""

    name: str
    format: str
    series: Series
    typical: bool
    origins: list[Path]


def load_weather(site: Site, settings: Settings, notes: Notes) -> SiteWeather:
    here, origins = (site.frame.longitude, site.frame.latitude), []
    read: Weather | MonthlyTotals
    if isinstance(settings.weather, tuple):
        name, read = "--weather", MonthlyTotals(np.array(settings.weather))
    elif settings.weather == "pvgis":
        from roofsun.readers.weather.download import download

        name, read = "PVGIS", download(*here)
    else:
        from roofsun.readers.weather.detect import read_weather

        file = one_file(str(settings.weather), site.scratch)
        name, read, origins = file.name, read_weather(file, site.scratch), [file.origin.resolve()]
    if isinstance(read, MonthlyTotals):
        return SiteWeather(name, "monthly totals", _spread_months(name, read, site), True, origins)

    _drop_marks(name, read)
    station = _station(name, read, here, notes)
    if read.has_horizon and (site.hills or site.horizon) and not settings.no_shading:
        notes.warn(
            f"{name}: PVGIS has the shade of its own horizon in this data, unless that was switched off, so hills "
            "count twice. Use --weather pvgis, which fetches the year without it."
        )
    if read.typical:
        _to_common_year(read)
    if len(read.seconds) > 1 and np.median(np.diff(read.seconds)) < 0:
        _keep_rows(read, slice(None, None, -1))
    length_s = timestamps.row_length_s(name, read.seconds, read.lines, not read.typical)
    given: dict[str, Any] = {"zone": settings.weather_zone, "stamp": settings.weather_stamp}
    given = {key: value for key, value in given.items() if value is not None}
    middle = timestamps.middles(name, read, length_s, station, site.zone, given, notes)
    _drop_impossible(name, read, middle, length_s, station, notes)
    # The same solar time at the site as at the station.
    middle = middle + ((station[0] - here[0] + 180) % 360 - 180) * 240
    return SiteWeather(
        name,
        read.format,
        split_light(_on_grid(name, read, middle, length_s), *here, read.instants),
        read.typical,
        origins,
    )


def _keep_rows(weather: Weather, rows: Array | slice) -> None:
    weather.seconds, weather.lines = (
        weather.seconds[rows],
        None if weather.lines is None else weather.lines[rows],
    )
    weather.values = {name: values[rows] for name, values in weather.values.items()}


def _drop_marks(name: str, weather: Weather) -> None:
    """Marks for no value become NaN, and columns with nothing else go."""
    for key, values in list(weather.values.items()):
        low, high = _AIR_RANGES.get(key, (-90, np.inf))
        values = np.where((values < low) | (values > high) | np.isin(values, [9999, 99999]), np.nan, values)
        weather.values[key] = np.maximum(values, 0) if key in _LIGHT else values
        if np.isnan(values).all() or (
            key in ("dhi", "dni") and not np.nansum(values) and "ghi" in weather.values
        ):
            del weather.values[key]
    has = weather.values.keys() & set(_LIGHT)
    if "ghi" not in has and not ("dhi" in has and len(has) > 1):
        raise DataError(
            f"{name}: it has values for {' and '.join(sorted(has)) or 'no irradiance'}, which does not give the whole "
            "light. It needs ghi, or else dhi with dni."
        )


def _station(name: str, weather: Weather, here: tuple[float, float], notes: Notes) -> tuple[float, float]:
    """Where the weather was recorded; the site itself if the file does not say."""
    if weather.place is None:
        return here
    away_km = Geod(ellps="WGS84").inv(*here, *weather.place)[2] / 1000 - weather.place_slack_km
    if not away_km <= _FAR_KM:
        notes.warn(
            f"{name}: this weather is from {'around ' * bool(weather.place_slack_km)}{place_name(*weather.place)}, "
            f"{away_km:,.0f} km from the site, where the climate may be another. Use a nearer station, or "
            "--weather pvgis."
        )
    return here if weather.place_slack_km and away_km <= _FAR_KM else weather.place


def _to_common_year(weather: Weather) -> None:
    """29 February is left out."""
    times = pd.to_datetime(weather.seconds, unit="s")
    leap_day = (times.month == 2) & (times.day == 29)
    # A row that is stamped at the end of 28 February still belongs to it.
    leap_day &= leap_day.sum() > 1
    day = times.day_of_year - 1 - (times.is_leap_year & (times.month > 2))
    weather.seconds = clock.year_start_s(clock.COMMON_YEAR) + day.to_numpy() * DAY_S + weather.seconds % DAY_S
    _keep_rows(weather, ~leap_day)


def _drop_impossible(
    name: str, weather: Weather, middle: Array, length_s: float, station: tuple[float, float], notes: Notes
) -> None:
    """Compare with the sun above the atmosphere. Bright cloud can pass that for minutes, but not by much."""
    sine = sines_within(sun_vectors(middle, *station), station[1], length_s, 4).mean(axis=0)
    top, values = extraterrestrial_w_m2(day_of_year(middle)), weather.values
    present = [key for key in _LIGHT if key in values]
    wrong = np.any(
        [values[key] > (top if key == "dni" else 1.3 * top * sine + 150) for key in present], axis=0
    )
    if wrong.any():
        row = int(wrong.argmax())
        found = (
            f"{wrong.sum():,} rows have more light than the sun can give, such as "
            f"{np.nanmax([values[key][row] for key in present]):,.0f} "
            f"W/m² at {pd.Timestamp(weather.seconds[row], unit='s'):%Y-%m-%d %H:%M}"
        )
        if wrong.sum() > max(0.02 * (sine > 0).sum(), 2):
            raise DataError(f"{name}: {found}. {_UNITS} Or the file is from elsewhere.")
        notes.warn(f"{name}: {found}. They are treated as gaps.")
        values |= {key: np.where(wrong, np.nan, values[key]) for key in present}
    ghi = values["ghi"] if "ghi" in values else values["dhi"] + values.get("bhi", values.get("dni", 0) * sine)
    high = (sine > 0.2) & ~np.isnan(ghi)
    clearest = np.quantile(ghi[high] / (top * sine)[high], 0.99) if high.any() else 1
    if clearest < 0.45:
        found = f"{name}: its brightest rows have {clearest:.1%} of the sun's light; a clear sky has 75%."
        if clearest < 0.02 or high.sum() * length_s > 200 * 3600:  # a few days can all be dull
            raise DataError(f"{found} {_UNITS}")
        notes.warn(f"{found} {_UNITS}")


def _on_grid(name: str, weather: Weather, middle: Array, length_s: float) -> Series:
    row = np.rint((middle - middle.min()) / length_s).astype(np.int64)
    count = round(365 * DAY_S / length_s) if weather.typical else int(row.max()) + 1
    if count > _MOST_ROWS:
        raise DataError(
            f"{name}: its times span {count * length_s / DAY_S / 365:,.0f} years. Check its first and last dates."
        )
    values = {key: np.full(count, np.nan) for key in weather.values}
    for key, column in values.items():
        column[row % count] = weather.values[key]
    return Series(float(middle.min() - length_s / 2), length_s, values)


def _spread_months(name: str, totals: MonthlyTotals, site: Site) -> Series:
    start, end = clock.bounds(None, None, site.zone)
    steps = clock.period(start, end, pd.Timedelta("15min"), site.zone)
    sine = np.maximum(sun_vectors(steps.seconds, site.frame.longitude, site.frame.latitude)[:, 2], 0)
    month, top = steps.times.month.to_numpy() - 1, extraterrestrial_w_m2(day_of_year(steps.seconds))
    most = np.bincount(month, top * sine) / 4000
    fits = (totals.ghi <= 0.85 * most + 1) & (totals.ghi >= 0.1 * most - 1)
    if totals.dhi is not None:
        fits &= (totals.dhi >= 0) & (totals.dhi <= totals.ghi)
    if not fits.all():
        k = int(fits.argmin())
        raise DataError(
            f"{name}: month {k + 1} has {totals.ghi[k]:g} kWh/m², and at the site it must lie between "
            f"{0.1 * most[k]:.0f} and "
            f"{0.85 * most[k]:.0f}, with any diffuse part below it. Give twelve totals in kWh/m² a month, from January."
        )
    return Series(start.timestamp(), 900, from_monthly(totals.ghi, totals.dhi, sine, month, 0.25, top))
