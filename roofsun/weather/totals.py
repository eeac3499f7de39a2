"""From monthly or daily totals to synthetic hours of irradiance."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.notes import Notes
from roofsun.readers.weather.record import DailyTotals, MonthlyTotals
from roofsun.site.model import Site
from roofsun.sky import synthetic
from roofsun.sky.clock import COMMON_YEAR
from roofsun.sky.series import Series
from roofsun.weather import daily_quality, quality

# A warning is given if the hours have more DHI than was given, by over this share of all the GHI.
_MOST_EXCESS_DHI = 0.005


@dataclass(frozen=True)
class SyntheticSeries(Series):
    """Hours of which only the sums are real."""

    total_of: Literal["month", "day"]


class MadeWeather(NamedTuple):
    format: str
    series: SyntheticSeries  # with the columns of `split_light`
    typical: bool


def year_from(name: str, totals: MonthlyTotals | DailyTotals, site: Site, notes: Notes) -> MadeWeather:
    """Sunny and dull hours that add up to the totals: a typical year from months, or the days' own dates."""
    if isinstance(totals, MonthlyTotals):
        return MadeWeather("monthly totals", _from_months(name, totals, site, notes), typical=True)
    return MadeWeather(totals.format, _from_days(name, totals, site, notes), typical=False)


def _from_months(name: str, totals: MonthlyTotals, site: Site, notes: Notes) -> SyntheticSeries:
    dates = np.arange(f"{COMMON_YEAR}", f"{COMMON_YEAR + 1}", dtype="datetime64[D]")
    month = dates.astype("datetime64[M]").astype(np.int64) % 12
    sun = _sun_hours(dates.astype(np.int64), site)
    quality.check_months(name, totals, np.bincount(month, sun.extra_kwh_m2.sum(axis=1)))
    days_kwh_m2 = synthetic.days_from_months(np.maximum(totals.ghi, 0), month, sun)
    light = _light(name, days_kwh_m2, totals.dhi, month, sun, site, notes)
    return SyntheticSeries(light.start_s, light.length_s, light.values, "month")


def _from_days(name: str, totals: DailyTotals, site: Site, notes: Notes) -> SyntheticSeries:
    """A day with no total becomes a gap, like any other in a series."""
    days = daily_quality.on_calendar(name, totals)
    sun = _sun_hours(days.days, site)
    days = daily_quality.without_impossible(name, days, sun.extra_kwh_m2.sum(axis=1), notes)
    light = _light(name, days.ghi, days.dhi, np.arange(len(days.days)), sun, site, notes)
    given = {"temp_air": days.temp_air, "wind_speed": days.wind_speed}
    air = {key: means.repeat(synthetic.HOURS) for key, means in given.items() if means is not None}
    if "temp_air" in air:
        notes.remark(f"{name}: every hour has its day's mean air temperature, so noon is a little too cool.")
    return SyntheticSeries(light.start_s, light.length_s, light.values | air, "day")


def _sun_hours(dates: Array, site: Site) -> synthetic.SunHours:
    """Days begin at midnight in the site's standard time, as that was on the last of them."""
    last = datetime(1970, 1, 1, tzinfo=site.zone) + timedelta(days=int(dates[-1]))
    offset = (last.utcoffset() or timedelta()) - (last.dst() or timedelta())
    return synthetic.sun_hours(dates, offset.total_seconds(), site.frame.longitude, site.frame.latitude)


def _light(
    name: str,
    days_kwh_m2: Array,
    dhi_kwh_m2: Array | None,
    group: Array,
    sun: synthetic.SunHours,
    site: Site,
    notes: Notes,
) -> Series:
    """Beam and diffuse from each day's GHI. `group` (days,) is the number of the sum of DHI that a day is in."""
    # Beside GHI, a component that is 0 throughout was not measured.
    if dhi_kwh_m2 is None or np.nansum(dhi_kwh_m2) == 0:
        dhi_kwh_m2 = np.full(group[-1] + 1, np.nan)
    hours = Series(sun.start_s, 3600, {"ghi": synthetic.hours_from_days(days_kwh_m2, sun).ravel()})
    hour_group = group.repeat(synthetic.HOURS)
    light = synthetic.split_to_totals(
        hours, dhi_kwh_m2, hour_group, site.frame.longitude, site.frame.latitude
    )
    excess_kwh_m2 = np.nansum(np.bincount(hour_group, light.values["dhi"]) / 1000 - dhi_kwh_m2)
    if excess_kwh_m2 > _MOST_EXCESS_DHI * np.nansum(days_kwh_m2):
        notes.warn(
            f"{name}: its diffuse totals leave more beam than a clear sky has, so {excess_kwh_m2:,.1f} kWh/m² of "
            "that is taken as diffuse. Check that they are DHI, in the unit of the GHI, and not a share of it."
        )
    return light
