"""Synthetic weather: days from a month's total, and hours from a day's.

K is a day's clearness index and k an hour's: GHI over the extraterrestrial irradiation on the horizontal.
The random numbers depend on the date alone. So the same totals always give the same hours, and nearly the same
totals give nearly the same hours.
"""

import random
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.sky.series import Series, split_light
from roofsun.sky.sun import DAY_S, day_of_year, extraterrestrial_w_m2, sines_within, sun_vectors

HOURS = 24
_HOUR_S = DAY_S // HOURS
# The dullest day of any month (Bendt et al. 1981).
_LEAST_DAILY_CLEARNESS = 0.05
# The correlation of one day with the next, once K is mapped to a normal variable (Graham et al. 1988).
_DAILY_CORRELATION = 0.29
# The fits are evaluated within this range of K. Their results are then scaled to the real total.
_CLEARNESS_RANGE = (0.1, 0.85)
# Our floor under TAG's normal distribution, since no daylight hour is quite dark.
_LEAST_HOURLY_CLEARNESS = 0.02
_BISECTIONS = 50
_TINY = 1e-12


class SunHours(NamedTuple):
    """The sun in each hour of consecutive days."""

    start_s: float  # the first day's midnight, since 1970 UTC
    dates: Array  # (days,): since 1970, on the local calendar
    sine: Array  # (days, 24): the mean of sin h, which counts as 0 at night
    extra_kwh_m2: Array  # (days, 24): extraterrestrial irradiation on the horizontal
    from_noon_h: Array  # (days, 24): solar time, from −12 to 12


def sun_hours(dates: Array, utc_offset_s: float, longitude: float, latitude: float) -> SunHours:
    """`dates` are consecutive days since 1970, which begin at midnight on a clock `utc_offset_s` ahead of UTC."""
    start_s = float(dates[0]) * DAY_S - utc_offset_s
    middles_s = start_s + (np.arange(len(dates) * HOURS) + 0.5) * _HOUR_S
    sun = sun_vectors(middles_s, longitude, latitude)
    sine = sines_within(sun, latitude, _HOUR_S).mean(axis=0)
    extra_kwh_m2 = extraterrestrial_w_m2(day_of_year(middles_s)) * sine / 1000
    east, north, up = sun.T
    hour_angle = np.arctan2(-east, up * np.cos(np.radians(latitude)) - north * np.sin(np.radians(latitude)))
    from_noon_h = hour_angle * HOURS / (2 * np.pi)
    return SunHours(start_s, dates, *(each.reshape(-1, HOURS) for each in (sine, extra_kwh_m2, from_noon_h)))


def days_from_months(ghi_kwh_m2: Array, month: Array, sun: SunHours) -> Array:
    """(days,): each day's GHI in kWh/m², which add up to the twelve totals. `month` (days,) counts from 0.

    As in Knight et al. (1991), a month's days take evenly spaced quantiles of the distribution of K, so that
    one year has the long-term share of sunny and dull days. Their order is that of an autoregressive sequence.
    """
    extra_kwh_m2 = sun.extra_kwh_m2.sum(axis=1) + _TINY
    sequence = _autoregressive(_normal_draws("day", sun.dates, 1).T, np.array([_DAILY_CORRELATION]))[0]
    days_kwh_m2 = np.empty(len(month))
    for number, total in enumerate(ghi_kwh_m2):
        days = month == number
        rank = sequence[days].argsort().argsort()
        clearness = bendt_quantiles(total / extra_kwh_m2[days].sum(), (rank + 0.5) / len(rank))
        weight = clearness * extra_kwh_m2[days]
        days_kwh_m2[days] = total * weight / weight.sum()
    return days_kwh_m2


def bendt_quantiles(mean: float, shares: Array) -> Array:
    """The K under which each of `shares` of the days lie, in a month whose clearness index is `mean`.

    The density is proportional to exp(γ K) from 0.05 to Kmax (Bendt et al. 1981), with the γ that gives the mean.
    Kmax = 0.6313 + 0.267 mean − 11.9 (mean − 0.75)⁸ (Hollands and Huget 1983).
    """
    mean = float(np.clip(mean, *_CLEARNESS_RANGE))
    span = 0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8 - _LEAST_DAILY_CLEARNESS

    def quantiles(gamma: Array) -> Array:
        gamma = np.where(gamma == 0, _TINY, gamma)  # its limit there is the uniform distribution
        return np.asarray(_LEAST_DAILY_CLEARNESS + np.log1p(shares * np.expm1(gamma * span)) / gamma)

    return quantiles(_solve(lambda gamma: quantiles(gamma).mean(), np.array(mean), reach=500))


def hours_from_days(ghi_kwh_m2: Array, sun: SunHours) -> Array:
    """(days, 24): GHI in W/m², which adds up to each day's total. A total of NaN gives hours of NaN.

    This is the TAG model of Aguiar and Collares-Pereira (1992): k = mean + σ y, where y is a standard normal
    autoregressive sequence, and k is at most a clear sky's 0.88 cos(π t / 30), t hours from noon. TAG draws a day
    again until it is near its total. Here one draw is scaled to the total, within that limit.
    """
    total = np.nan_to_num(ghi_kwh_m2)[:, None]
    extra_kwh_m2 = np.where(sun.sine.any(axis=1, keepdims=True), sun.extra_kwh_m2, _twilight(sun))
    daily = np.clip(total / extra_kwh_m2.sum(axis=1, keepdims=True), *_CLEARNESS_RANGE)
    mean, deviation = tag_moments(daily, sun.sine)
    correlation = 0.38 + 0.06 * np.cos(7.4 * daily[:, 0] - 2.5)
    clearness = mean + deviation * _autoregressive(_normal_draws("hour", sun.dates, HOURS), correlation)

    most = 0.88 * np.cos(np.pi * sun.from_noon_h / 30) * extra_kwh_m2
    drawn = np.clip(clearness * extra_kwh_m2, _LEAST_HOURLY_CLEARNESS * extra_kwh_m2, most)

    def scaled(log_scale: Array) -> Array:
        return np.asarray(np.minimum(drawn * np.exp(log_scale), most))

    weight = scaled(_solve(lambda log_scale: scaled(log_scale).sum(axis=1, keepdims=True), total, reach=10))
    # A day that is brighter than the limit allows has the limit's shape.
    return np.asarray(1000 * ghi_kwh_m2[:, None] * weight / weight.sum(axis=1, keepdims=True))


def tag_moments(daily: Array, sine: Array) -> tuple[Array, Array]:
    """The mean and the standard deviation of k in TAG, on a day whose K is `daily`.

    mean = λ + ε exp(−κ / sin h), and σ = A exp(B (1 − sin h)).
    """
    lambda_ = -0.19 + 1.12 * daily + 0.24 * np.exp(-8 * daily)
    epsilon = 0.32 - 1.60 * (daily - 0.5) ** 2
    kappa = 0.19 + 2.27 * daily**2 - 2.51 * daily**3
    a = 0.14 * np.exp(-20 * (daily - 0.35) ** 2)
    b = 3 * (daily - 0.45) ** 2 + 16 * daily**5
    return lambda_ + epsilon * np.exp(-kappa / np.maximum(sine, _TINY)), a * np.exp(b * (1 - sine))


def split_to_totals(
    hours: Series, dhi_kwh_m2: Array, group: Array, longitude: float, latitude: float
) -> Series:
    """`split_light` for hourly GHI whose DHI is known in sums: `dhi_kwh_m2` (groups,), with NaN where it is not.

    `group` (hours,) is the month or day of each hour. The odds of Erbs's diffuse fraction are scaled by one factor
    in each group, so that dull hours stay the more diffuse. A sum that needs more beam than any sky could pass is
    not reached.
    """
    usual = split_light(hours, longitude, latitude, instants=False)
    is_given = ~np.isnan(dhi_kwh_m2)
    if not is_given.any():
        return usual

    def split(dhi: Array) -> Series:
        return split_light(replace(hours, values=hours.values | {"dhi": dhi}), longitude, latitude, False)

    ghi = np.nan_to_num(hours.values["ghi"])
    least = np.nan_to_num(split(np.zeros(len(ghi))).values["dhi"])
    fraction = np.clip(np.nan_to_num(usual.values["dhi"]) / np.maximum(ghi, _TINY), 1e-3, 1 - 1e-3)

    def diffuse(log_factor: Array) -> Array:
        weight = fraction * np.exp(log_factor)[group]
        return np.asarray(np.maximum(ghi * weight / (weight + 1 - fraction), least))

    log_factor = _solve(lambda tried: np.bincount(group, diffuse(tried)) / 1000, dhi_kwh_m2, reach=30)
    return split(np.where(is_given[group], diffuse(log_factor), np.nan))


def _twilight(sun: SunHours) -> Array:
    """(days, 24): weights for the little light of a day in the polar night, which is put around noon."""
    return np.asarray(np.maximum(np.cos(np.pi * sun.from_noon_h / 6), 0) * (np.abs(sun.from_noon_h) < 3))


def _normal_draws(stream: str, dates: Array, count: int) -> Array:
    """(days, count) standard normal numbers, seeded by the stream's name and the date.

    Python promises that `random()` gives the same sequence in every version, which NumPy's generators do not.
    """
    from scipy.special import ndtri

    generators = (random.Random(f"{stream} {date}") for date in dates.tolist())
    return np.asarray(ndtri([[generator.random() for _ in range(count)] for generator in generators]))


def _autoregressive(draws: Array, correlation: Array) -> Array:
    """Standard normal sequences along each row of `draws` (rows, n), with a lag-one `correlation` (rows,)."""
    sequence = draws.copy()
    for k in range(1, draws.shape[1]):
        sequence[:, k] = correlation * sequence[:, k - 1] + np.sqrt(1 - correlation**2) * draws[:, k]
    return sequence


def _solve(rising: Callable[[Array], Array], target: Array, reach: float) -> Array:
    """Where each element of a rising function meets its target within ±`reach`, or else the nearer end."""
    found = np.zeros(target.shape)
    for halving in range(1, _BISECTIONS + 1):
        found = found + np.where(rising(found) < target, reach, -reach) / 2**halving
    return found
