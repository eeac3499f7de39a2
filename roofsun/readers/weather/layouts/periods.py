"""Rows that last a day or a month, as totals."""

import calendar

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.notes import Notes
from roofsun.readers.tabular.sheet import Sheet
from roofsun.readers.weather.record import DailyTotals, MonthlyTotals, Place

_DAY_S = 86_400
_SHORTEST_MONTH_S = 28 * _DAY_S
_DAYS_IN_MONTHS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_KWH_A_DAY_PER_W = 24 / 1000
# Anything under this is a mark for no value, in °C and in m/s.
_LEAST_OF_AIR = {"temp_air": -90, "wind_speed": 0}


def _months(seconds: Array) -> Array:
    return seconds.astype("datetime64[s]").astype("datetime64[M]")


def lengths_s(seconds: Array, step_s: float) -> Array:
    """How long each row lasts, if `step_s` is the usual time between them."""
    if step_s < _SHORTEST_MONTH_S:
        return np.full(len(seconds), max(step_s, 1))
    months = _months(seconds)
    return np.asarray(((months + 1).astype("datetime64[s]") - months.astype("datetime64[s]")).astype(float))


def totals(
    sheet: Sheet,
    service: str,
    seconds: Array,
    length_s: Array,
    means: dict[str, Array],
    place: Place | None,
    notes: Notes,
) -> DailyTotals | MonthlyTotals:
    """From each row's start on the local clock, and its `means` in W/m², °C and m/s."""
    means = {
        key: np.where(values >= _LEAST_OF_AIR.get(key, 0), values, np.nan) for key, values in means.items()
    }
    means = {key: values for key, values in means.items() if not np.isnan(values).all()}
    if "ghi" not in means:
        raise DataError(
            f"{sheet.name}: it has no totals of global horizontal irradiation. Download those too."
        )
    daily_kwh_m2 = {key: means[key] * _KWH_A_DAY_PER_W for key in ("ghi", "dhi") if key in means}
    if length_s[0] >= _SHORTEST_MONTH_S:
        return _mean_year(sheet.name, seconds, daily_kwh_m2, place, notes)

    days, rows = np.unique(seconds // _DAY_S, return_index=True)
    if len(days) < len(seconds) or length_s[0] != _DAY_S:
        raise DataError(
            f"{sheet.name}: its rows are not one for each day. Keep one place, and each day once."
        )
    columns = {key: values[rows] for key, values in (means | daily_kwh_m2).items()}
    return DailyTotals(
        f"{service} daily",
        days.astype(np.int64),
        columns["ghi"],
        columns.get("dhi"),
        columns.get("temp_air"),
        columns.get("wind_speed"),
        place,
    )


def _mean_year(
    name: str, seconds: Array, daily_kwh_m2: dict[str, Array], place: Place | None, notes: Notes
) -> MonthlyTotals:
    """Each month's mean over the years that have it."""
    month = _months(seconds).astype(np.int64) % 12

    def by_month(values: Array) -> Array:
        known = ~np.isnan(values)
        years = np.bincount(month[known], minlength=12)
        sums = np.bincount(month[known], values[known], minlength=12)
        return np.asarray(sums / np.where(years, years, np.nan) * _DAYS_IN_MONTHS)

    ghi = by_month(daily_kwh_m2["ghi"])
    if np.isnan(ghi).any():
        lacking = calendar.month_name[int(np.isnan(ghi).argmax()) + 1]
        raise DataError(f"{name}: it has no total for {lacking}. Download at least one whole year.")
    if len(month) > 12:
        answer = Answer("the mean of its years", Basis.EVIDENCE, f"it has {len(month)} months")
        notes.assume(name, "each month's total", None, answer)
    dhi = by_month(daily_kwh_m2["dhi"]) if "dhi" in daily_kwh_m2 else None
    return MonthlyTotals(ghi, None if dhi is None or np.isnan(dhi).any() else dhi, place)
