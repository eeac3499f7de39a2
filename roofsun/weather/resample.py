"""The weather at a study's time steps: a typical year, a mean year, or the file's own dates."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, NotRequired, TypedDict
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.notes import Notes
from roofsun.options.settings import Settings
from roofsun.sky import clock
from roofsun.sky.series import LONGEST_FILLED_DAYS, Series, fill_gaps, gaps
from roofsun.sky.sun import DAY_S
from roofsun.weather.load import SiteWeather

_YEAR_S = 365 * DAY_S


class WeatherSummary(TypedDict):
    """What the summary says of the weather."""

    file: str
    format: str
    used_as: str
    days: float
    ghi_kwh_m2: float
    ghi_by_year: NotRequired[dict[str, float]]
    spread: NotRequired[float | None]


@dataclass(frozen=True)
class Climate:
    """`values` are (years, steps), with 0 for light that is not known. `share` is each year's weight at each step."""

    steps: clock.Steps
    values: dict[str, Array]
    share: Array
    about: dict[str, Any]

    def mean(self, name: str) -> Array | None:
        """NaN where it is not known."""
        if name not in self.values:
            return None
        known = self.share * ~np.isnan(self.values[name])
        with np.errstate(invalid="ignore"):
            return (np.nan_to_num(self.values[name]) * known).sum(axis=0) / known.sum(axis=0)

    def typical_months(self) -> "Climate":
        """One year, each month from the year nearest the mean and scaled to it: a mean has no real hours."""
        if len(self.share) == 1:
            return self
        month, hours = self.steps.times.month.to_numpy() - 1, self.steps.hours
        totals = np.array([np.bincount(month, ghi * hours) for ghi in self.values["ghi"]])
        whole = np.array([np.bincount(month, share == 0) == 0 for share in self.share])
        mean = np.bincount(month, (self.values["ghi"] * self.share).sum(axis=0) * hours)
        year = (np.abs(totals - mean) + 1e9 * ~whole).argmin(axis=0)
        scale = (mean / np.maximum(totals[year, np.arange(12)], 1e-9))[month]
        values = {name: rows[year[month], np.arange(len(month))][None] for name, rows in self.values.items()}
        values |= {name: values[name] * scale for name in ("ghi", "beam", "dhi")}
        return Climate(self.steps, values, self.share.sum(axis=0, keepdims=True), self.about)


def make_climate(weather: SiteWeather, settings: Settings, zone: ZoneInfo, notes: Notes) -> Climate:
    series, name = weather.series, weather.name
    first_s, last_s = series.edges[[0, -1]]
    one_year = abs(last_s - first_s - _YEAR_S) < 1.5 * DAY_S
    asked = bool(settings.at or settings.start or settings.end)
    if settings.at:
        steps = clock.instant(settings.at, zone)
    elif asked or weather.typical or last_s - first_s > _YEAR_S - 1.5 * DAY_S:
        steps = clock.period(*clock.bounds(settings.start, settings.end, zone), settings.step, zone)
    else:
        start, end = (datetime.fromtimestamp(round(edge / 60) * 60, zone) for edge in (first_s, last_s))
        steps = clock.period(start, end, settings.step, zone)

    years = range(_time(first_s).year, _time(last_s).year + 1)
    within = first_s - DAY_S <= steps.seconds[0] and steps.seconds[-1] <= last_s + DAY_S
    if weather.typical or (one_year and not (asked and within)):
        kind, times = "typical year", [_wrapped(steps.seconds, series)]
    elif asked or last_s - first_s < _YEAR_S:
        kind, times = "own dates", [steps.seconds]
    else:
        kind, times = "mean year", [clock.into_year(steps.seconds, year) for year in years]

    half_s, filled = np.maximum(steps.hours * 1800, 0.5), fill_gaps(series)
    values = {
        key: np.array([filled.mean(key, t - half_s, t + half_s) for t in times]) for key in series.values
    }
    known = ~np.isnan(values["ghi"])
    days = float(known.any(axis=0) @ steps.hours / 24)
    if not known.any() or (asked and steps.hours.sum() / 24 - days > 0.25):
        raise DataError(
            f"{name}: it has no weather for {'that instant' if settings.at else 'all of that period'}. It covers "
            f"{_covered(filled)}. Choose a time within that."
        )
    _report_gaps(name, series, filled, np.concatenate(times), notes)
    if not asked and days < 363.5:
        notes.warn(
            f"{name}: this is a PART YEAR. It covers {days:.0f} days ({_covered(filled)}), and the results "
            "are sums over those days alone."
        )
    values |= {key: np.maximum(np.nan_to_num(values[key]), 0) for key in ("ghi", "beam", "dhi")}
    share, totals = known / np.maximum(known.sum(axis=0), 1), values["ghi"] @ steps.hours / 1000
    about: dict[str, Any] = {"file": name, "format": weather.format, "used_as": kind, "days": round(days, 2)}
    about["ghi_kwh_m2"] = float((values["ghi"] * share).sum(axis=0) @ steps.hours / 1000)
    if kind == "mean year":
        whole = {
            str(year): float(total)
            for year, total, rows in zip(years, totals, known, strict=True)
            if rows.mean() > 0.995
        }
        about["ghi_by_year"] = whole
        about["spread"] = (
            float(np.std(list(whole.values()), ddof=1) / about["ghi_kwh_m2"]) if len(whole) > 1 else None
        )
    used = known.any(axis=1)
    return Climate(steps, {key: rows[used] for key, rows in values.items()}, share[used], about)


def _time(seconds: float) -> pd.Timestamp:
    return pd.Timestamp(seconds, unit="s")


def _wrapped(seconds: Array, series: Series) -> Array:
    """The same dates within a series of about a year."""
    first_s = series.start_s
    year = _time(first_s).year
    moved = clock.into_year(seconds, year)
    return np.where(moved < first_s, clock.into_year(seconds, year + 1), moved)


def _spans(series: Series, first: Array, end: Array) -> str:
    edges = series.edges
    return (
        some(
            (
                f"{_time(edges[a]):%Y-%m-%d %H:%M} to {_time(edges[b]):%Y-%m-%d %H:%M}"
                for a, b in zip(first, end, strict=True)
            ),
            3,
        )
        + " UTC"
    )


def _covered(series: Series) -> str:
    return _spans(series, *gaps(np.where(np.isnan(series.values["ghi"]), 0, np.nan)))


def _report_gaps(name: str, series: Series, filled: Series, used_s: Array, notes: Notes) -> None:
    first, end = gaps(series.values["ghi"])
    used = (series.edges[end] > used_s.min()) & (series.edges[first] < used_s.max())
    left = np.isnan(filled.values["ghi"][first])
    for rows, fate in (
        (used & ~left, "filled from the same time of day on the days around"),
        (used & left, f"left out, being over {LONGEST_FILLED_DAYS} days long"),
    ):
        if rows.any():
            hours = (end - first)[rows].sum() * series.length_s / 3600
            notes.warn(
                f"{name}: gaps of {round(hours, 1):,g} h in all are {fate}: {_spans(series, first[rows], end[rows])}."
            )
