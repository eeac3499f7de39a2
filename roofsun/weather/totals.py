"""From monthly or daily totals to a series of irradiance."""

from datetime import timedelta
from typing import NamedTuple

import numpy as np

from roofsun.notes import Notes
from roofsun.readers.weather.record import DailyTotals, MonthlyTotals
from roofsun.site.model import Site
from roofsun.sky import clock
from roofsun.sky.series import Series, from_monthly
from roofsun.sky.sun import day_of_year, extraterrestrial_w_m2, sun_vectors
from roofsun.weather import quality

# Monthly totals are spread over steps of this length.
_MONTHLY_STEP_S = 900


class MadeWeather(NamedTuple):
    format: str
    series: Series  # with the columns of `split_light`
    typical: bool


def year_from(name: str, totals: MonthlyTotals | DailyTotals, site: Site, notes: Notes) -> MadeWeather:
    assert isinstance(totals, MonthlyTotals)
    return MadeWeather("monthly totals", _spread_months(name, totals, site), typical=True)


def _spread_months(name: str, totals: MonthlyTotals, site: Site) -> Series:
    """The common year, with each month's total spread over its daylight."""
    start, end = clock.bounds(None, None, site.zone)
    steps = clock.period(start, end, timedelta(seconds=_MONTHLY_STEP_S), site.zone)
    hours = _MONTHLY_STEP_S / 3600
    sine = np.maximum(sun_vectors(steps.seconds, site.frame.longitude, site.frame.latitude)[:, 2], 0)
    month = steps.times.month.to_numpy() - 1
    extra = extraterrestrial_w_m2(day_of_year(steps.seconds))
    quality.check_months(name, totals, np.bincount(month, extra * sine) * hours / 1000)
    return Series(
        start.timestamp(), _MONTHLY_STEP_S, from_monthly(totals.ghi, totals.dhi, sine, month, hours, extra)
    )
