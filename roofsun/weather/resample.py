"""The weather at an analysis's time steps: a typical year, a mean year, or the file's own dates."""

from dataclasses import dataclass
from datetime import datetime, time
from typing import NamedTuple, NotRequired, TypedDict
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.notes import Notes
from roofsun.options import Settings
from roofsun.sky import clock
from roofsun.sky.series import LONGEST_FILLED_DAYS, Series, fill_gaps, gaps
from roofsun.sky.sun import DAY_S
from roofsun.weather.load import SiteWeather
from roofsun.weather.timestamps import when
from roofsun.weather.totals import SyntheticSeries

_LIGHT = ("ghi", "beam", "dhi")
_YEAR_S = 365 * DAY_S
# A series this near to 365 days is one year: it may be a leap year, or lack a few hours at its ends.
_YEAR_SLACK_S = 1.5 * DAY_S
# A period that the user asks for may lack this much weather, as a difference of time zones causes.
_MOST_MISSING_DAYS = 0.25
# A year's total is listed only if this share of its steps has weather.
_WHOLE_YEAR_SHARE = 0.995
# In a period of fewer monthly or daily totals than this, the synthetic part of one can move the sum.
_FEW_TOTALS = 6
_TOTAL_HOURS = {"month": 730, "day": 24}


class WeatherSummary(TypedDict):
    """What the summary says of the weather."""

    file: str
    format: str
    used_as: str  # `typical year`, `mean year` or `own dates`
    days: float  # how many days of the period have weather
    ghi_kwh_m2: float  # the sum over those days
    synthetic_from: NotRequired[str]  # if the hours are made from totals: of each `month` or `day`
    ghi_by_year: NotRequired[dict[str, float]]  # for a mean year: the sum of each whole year
    spread: NotRequired[float | None]  # their standard deviation, as a share of `ghi_kwh_m2`


@dataclass(frozen=True)
class Climate:
    """One or more years of weather, each at the same time steps."""

    steps: clock.Steps
    values: dict[str, Array]  # the columns of `split_light`, each (years, steps); unknown light is 0
    share: (
        Array  # (years, steps): each year's weight. At a step they sum to 1, or to 0 if no year has weather
    )
    about: WeatherSummary

    def mean(self, name: str) -> Array | None:
        """(steps,): a column's mean over the years, with NaN where none has a value. None if there is no column."""
        if name not in self.values:
            return None
        weight = np.where(np.isnan(self.values[name]), 0.0, self.share)
        with np.errstate(invalid="ignore"):
            return np.asarray((np.nan_to_num(self.values[name]) * weight).sum(axis=0) / weight.sum(axis=0))

    def typical_months(self) -> "Climate":
        """One year of real hours, which PV needs and a mean year lacks.

        Each month comes from the year whose GHI is nearest that month's mean, and its light is scaled to the mean.
        """
        if len(self.share) == 1:
            return self
        month = self.steps.times.month.to_numpy() - 1
        hours = self.steps.hours
        totals = np.array([np.bincount(month, ghi * hours) for ghi in self.values["ghi"]])  # (years, months)
        has_gap = np.array([np.bincount(month, share == 0) > 0 for share in self.share])
        mean = np.bincount(month, (self.values["ghi"] * self.share).sum(axis=0) * hours)
        # A month with a gap is taken only if it has one in every year.
        distance = np.abs(totals - mean) + np.where(has_gap, 1e9, 0.0)
        chosen_year = distance.argmin(axis=0)
        scale = mean / np.maximum(totals[chosen_year, np.arange(12)], 1e-9)

        step = np.arange(len(month))
        values = {name: years[chosen_year[month], step][None] for name, years in self.values.items()}
        values |= {name: values[name] * scale[month] for name in _LIGHT}
        return Climate(self.steps, values, self.share.sum(axis=0, keepdims=True), self.about)


class _Sampling(NamedTuple):
    """Where in a series the weather of each time step is taken from."""

    used_as: str
    times_s: list[Array]  # for each year that is sampled, (steps,) seconds since 1970 UTC


def make_climate(weather: SiteWeather, settings: Settings, zone: ZoneInfo, notes: Notes) -> Climate:
    """The weather's mean over each time step of the analysis, with short gaps filled.

    Refuses a period or instant that the weather does not cover. With none asked for, a part year gets a warning.
    """
    series = weather.series
    is_asked = bool(settings.at or settings.start or settings.end)
    steps = _steps(weather, settings, zone, is_asked)
    sampling = _sampling(weather, steps, is_asked)

    filled = fill_gaps(series)
    half_step_s = np.maximum(steps.hours * 1800, 0.5)  # an instant is the mean of one second
    values = {
        name: np.array(
            [filled.mean(name, times - half_step_s, times + half_step_s) for times in sampling.times_s]
        )
        for name in series.values
    }
    known = ~np.isnan(values["ghi"])  # (years, steps)
    days = float(known.any(axis=0) @ steps.hours / 24)
    if not known.any() or (is_asked and steps.hours.sum() / 24 - days > _MOST_MISSING_DAYS):
        raise DataError(
            f"{weather.name}: it has no weather for {'that instant' if settings.at else 'all of that period'}. It "
            f"covers {_covered(filled)}. Choose a time within that."
        )
    _report_gaps(weather.name, series, filled, np.concatenate(sampling.times_s), notes)
    if not is_asked and days < (_YEAR_S - _YEAR_SLACK_S) / DAY_S:
        notes.warn(
            f"{weather.name}: this is a PART YEAR. It covers {days:.0f} days ({_covered(filled)}), and the results "
            "are sums over those days alone."
        )

    values |= {name: np.maximum(np.nan_to_num(values[name]), 0) for name in _LIGHT}
    share = known / np.maximum(known.sum(axis=0), 1)
    about = WeatherSummary(
        file=weather.name,
        format=weather.format,
        used_as=sampling.used_as,
        days=round(days, 2),
        ghi_kwh_m2=float((values["ghi"] * share).sum(axis=0) @ steps.hours / 1000),
    )
    if isinstance(series, SyntheticSeries):
        about["synthetic_from"] = series.total_of
        if is_asked:
            _warn_if_within_a_total(weather.name, series, steps, notes)
    if sampling.used_as == "mean year":
        _add_years(about, _years(series), values["ghi"] @ steps.hours / 1000, known)
    used = known.any(axis=1)
    return Climate(steps, {name: years[used] for name, years in values.items()}, share[used], about)


def _steps(weather: SiteWeather, settings: Settings, zone: ZoneInfo, is_asked: bool) -> clock.Steps:
    """The instant or period that the user asks for; or else a whole year, or as much of one as the weather has."""
    if settings.at:
        return clock.instant(settings.at, zone)
    first_s, last_s = weather.series.edges[[0, -1]]
    if is_asked or weather.typical or last_s - first_s > _YEAR_S - _YEAR_SLACK_S:
        start, end = clock.bounds(settings.start, settings.end, zone)
    else:
        start, end = (datetime.fromtimestamp(round(edge / 60) * 60, zone) for edge in (first_s, last_s))
    return clock.period(start, end, settings.step, zone)


def _sampling(weather: SiteWeather, steps: clock.Steps, is_asked: bool) -> _Sampling:
    """A single year stands for any year, unless its own dates are asked for. Several years give their mean."""
    first_s, last_s = weather.series.edges[[0, -1]]
    is_one_year = abs(last_s - first_s - _YEAR_S) < _YEAR_SLACK_S
    is_within = first_s - DAY_S <= steps.seconds[0] and steps.seconds[-1] <= last_s + DAY_S
    if weather.typical or (is_one_year and not (is_asked and is_within)):
        return _Sampling("typical year", [_wrapped(steps.seconds, weather.series)])
    if is_asked or last_s - first_s < _YEAR_S:
        return _Sampling("own dates", [steps.seconds])
    return _Sampling("mean year", [clock.into_year(steps.seconds, year) for year in _years(weather.series)])


def _warn_if_within_a_total(name: str, series: SyntheticSeries, steps: clock.Steps, notes: Notes) -> None:
    """Synthetic hours are right in their sums, so an instant is a matter of chance, and so is part of a total."""
    unit = series.total_of
    if steps.is_instant:
        notes.warn(
            f"{name}: it has only each {unit}'s total, so the sky at this instant is SYNTHETIC: sunny or dull by "
            "chance, and not that of the real moment. Give hourly weather, or none for a clear sky."
        )
        return
    ends = (steps.start, steps.end)
    is_whole = all(end.time() == time.min and (unit == "day" or end.day == 1) for end in ends)
    if not is_whole and steps.hours.sum() < _FEW_TOTALS * _TOTAL_HOURS[unit]:
        notes.warn(
            f"{name}: it has only each {unit}'s total, and the period takes part of a {unit}, whose SYNTHETIC hours "
            f"are sunny or dull by chance. Choose whole {unit}s, or give hourly weather."
        )


def _years(series: Series) -> range:
    """The calendar years that a series touches, in UTC."""
    first, last = (pd.Timestamp(edge, unit="s").year for edge in series.edges[[0, -1]])
    return range(first, last + 1)


def _wrapped(seconds: Array, series: Series) -> Array:
    """The same dates within a series of about a year, which may begin on any date."""
    year = _years(series).start
    moved = clock.into_year(seconds, year)
    return np.where(moved < series.start_s, clock.into_year(seconds, year + 1), moved)


def _add_years(about: WeatherSummary, years: range, ghi_kwh_m2: Array, known: Array) -> None:
    """Add the whole years' totals, and their spread."""
    whole = {
        str(year): float(total)
        for year, total, is_known in zip(years, ghi_kwh_m2, known, strict=True)
        if is_known.mean() > _WHOLE_YEAR_SHARE
    }
    about["ghi_by_year"] = whole
    about["spread"] = (
        float(np.std(list(whole.values()), ddof=1) / about["ghi_kwh_m2"]) if len(whole) > 1 else None
    )


def _spans(series: Series, first: Array, end: Array) -> str:
    """Runs of rows, for a message."""
    edges = series.edges
    spans = (
        f"{when(start_s)} to {when(end_s)}" for start_s, end_s in zip(edges[first], edges[end], strict=True)
    )
    return f"{some(spans, 3)} UTC"


def _covered(series: Series) -> str:
    """The times that have weather, for a message."""
    nan_where_known = np.where(np.isnan(series.values["ghi"]), 0, np.nan)
    return _spans(series, *gaps(nan_where_known))


def _report_gaps(name: str, series: Series, filled: Series, used_s: Array, notes: Notes) -> None:
    """Warn of the gaps within the times that are used, and say what became of them."""
    first, end = gaps(series.values["ghi"])
    is_used = (series.edges[end] > used_s.min()) & (series.edges[first] < used_s.max())
    is_left_open = np.isnan(filled.values["ghi"][first])
    fates = {
        "filled from the same time of day on the days around": is_used & ~is_left_open,
        f"left out, being over {LONGEST_FILLED_DAYS} days long": is_used & is_left_open,
    }
    for fate, which in fates.items():
        if which.any():
            hours = (end - first)[which].sum() * series.length_s / 3600
            spans = _spans(series, first[which], end[which])
            notes.warn(f"{name}: gaps of {round(hours, 1):,g} h in all are {fate}: {spans}.")
