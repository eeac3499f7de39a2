"""What a file of weather or of a meter's readings holds. Their readers are imported only for such a file."""

from typing import Literal

import numpy as np

from roofsun.arrays import Array
from roofsun.inspection.findings import Findings, place_of
from roofsun.notes import Notes
from roofsun.readers.files import File, Scratch
from roofsun.readers.weather.record import ColumnChoice, DailyTotals, MonthlyTotals, Weather
from roofsun.sky.sun import DAY_S
from roofsun.weather import quality

_YEAR_DAYS = 365
_KWH_A_DAY_PER_W = 24 / 1000


def weather_findings(file: File, notes: Notes, scratch: Scratch) -> Findings | None:
    """None if the file is not weather."""
    if file.format not in ("table", "weather"):
        return None
    from roofsun.readers.weather.detect import UnknownWeatherError, read_weather

    try:
        weather = read_weather(file, scratch, ColumnChoice(notes))
    except UnknownWeatherError:
        if file.format == "weather":
            raise
        return None
    if isinstance(weather, MonthlyTotals):
        found = Findings(
            format="monthly totals", rows=12, ghi_kwh_m2=round(float(weather.ghi.sum()), 1), days=_YEAR_DAYS
        )
    elif isinstance(weather, DailyTotals):
        found = Findings(format=weather.format, rows=len(weather.days), extent=_span(weather.days, "D"))
        found |= _total(weather.ghi, row_days=1)
    else:
        found = _rows(file.name, weather)
    is_region = isinstance(weather, Weather) and weather.place_slack_km > 0
    if weather.place and not is_region:
        found |= place_of(None, *weather.place)
    return Findings(kind="weather") | found


def _rows(name: str, weather: Weather) -> Findings:
    quality.drop_marks(name, weather)
    row_s = float(np.median(np.abs(np.diff(weather.seconds))))
    usual, *others = weather.clocks
    found = Findings(
        format=weather.format,
        rows=len(weather.seconds),
        fields=list(weather.values),
        extent="a typical year" if weather.typical else _span(weather.seconds, "s"),
        clock=f"a row every {row_s / 60:g} min; its times are {'most likely ' if others else ''}{usual}"
        + (". A run settles that by the sun" if others else ""),
    )
    values = weather.values
    # From DNI, the total would need the sun's height at a site.
    if "ghi" in values or "bhi" in values:
        ghi = values["ghi"] if "ghi" in values else values["dhi"] + values["bhi"]
        found |= _total(ghi * _KWH_A_DAY_PER_W, row_s / DAY_S)
    return found


def _span(since_1970: Array, unit: Literal["D", "s"]) -> str:
    return " to ".join(str(np.datetime64(int(end), unit)) for end in (since_1970.min(), since_1970.max()))


def _total(kwh_m2_a_day: Array, row_days: float) -> Findings:
    """Of the rows that have a value. Over a year of them gives the mean year."""
    known = kwh_m2_a_day[~np.isnan(kwh_m2_a_day)]
    if not len(known):
        return Findings()
    days = min(len(known) * row_days, _YEAR_DAYS)
    return Findings(ghi_kwh_m2=round(float(known.mean()) * days, 1), days=round(days))


def meter_findings(file: File, notes: Notes) -> Findings | None:
    """None if the file is no meter's."""
    from roofsun.readers.meters.findings import describe_meter

    meter = describe_meter(file, notes)
    if meter is None:
        return None
    found = Findings(
        kind="meter",
        format=meter["format"],
        rows=meter["rows"],
        fields=meter["columns"],
        extent=f"{meter['first']} to {meter['last']}",
        clock=meter["clock"],
    )
    if meter["kwh_a_year"] is not None:
        found["kwh_a_year"] = meter["kwh_a_year"]
    return found
