"""Quality control of daily totals: their dates, marks for missing values, and sums that cannot be."""

from dataclasses import replace

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.notes import Notes
from roofsun.readers.weather.record import DailyTotals

# All the limits here are our own. They are wide, to catch wrong units and marks and never real weather.
_MOST_YEARS = 150
_LIGHT_RANGE = (0, np.inf)
_TEMP_AIR_RANGE = (-90, 65)
_WIND_SPEED_RANGE = (0, 75)
# No day has more than this clearness index, but for some twilight around the polar night.
_MOST_CLEARNESS = 0.9
_TWILIGHT_KWH_M2 = 0.1
# If more of the days than this are too bright, the fault is in the whole file.
_MOST_WRONG_SHARE = 0.02
_MOST_WRONG_DAYS = 2
# The brightest days are dull under the first clearness index, which a month can be, and dark under the second.
_DULL_CLEARNESS = 0.35
_DARK_CLEARNESS = 0.02
_MOST_DULL_DAYS = 60
# The clearness index is judged on days with more extraterrestrial irradiation than this.
_JUDGED_KWH_M2 = 1

_UNITS_ADVICE = (
    "If they are not in kWh/m² a day, put their unit in the column's name, as in `ghi (MJ/m2)`. Or the file is "
    "from elsewhere."
)


def on_calendar(name: str, totals: DailyTotals) -> DailyTotals:
    """The totals on every date from the first to the last, with NaN for a missing day or a mark for no value."""
    days = np.floor(totals.days).astype(np.int64)
    if not (totals.ghi >= 0).any():
        raise DataError(f"{name}: no day has a value for ghi. Give a file with daily totals of GHI.")
    dates, counts = np.unique(days, return_counts=True)
    if counts.max() > 1:
        raise DataError(
            f"{name}: {_date(dates[counts.argmax()])} comes twice. Give one row a day, from one station."
        )
    if dates[-1] - dates[0] > _MOST_YEARS * 365:
        raise DataError(
            f"{name}: its days run from {_date(dates[0])} to {_date(dates[-1])}. Check its first and last dates."
        )
    calendar = np.arange(dates[0], dates[-1] + 1)

    def spread(values: Array, low: float, high: float) -> Array:
        column = np.full(len(calendar), np.nan)
        column[days - dates[0]] = np.where((values >= low) & (values <= high), values, np.nan)
        return column

    def optional(values: Array | None, low: float, high: float) -> Array | None:
        column = None if values is None else spread(values, low, high)
        return None if column is None or np.isnan(column).all() else column

    return replace(
        totals,
        days=calendar,
        ghi=spread(totals.ghi, *_LIGHT_RANGE),
        dhi=optional(totals.dhi, *_LIGHT_RANGE),
        temp_air=optional(totals.temp_air, *_TEMP_AIR_RANGE),
        wind_speed=optional(totals.wind_speed, *_WIND_SPEED_RANGE),
    )


def without_impossible(name: str, totals: DailyTotals, extra_kwh_m2: Array, notes: Notes) -> DailyTotals:
    """Compare the totals with `extra_kwh_m2`, each day's extraterrestrial irradiation on the horizontal.

    A few days that are too bright become gaps. Many are an error, and so is weather that is never bright.
    """
    most = _MOST_CLEARNESS * extra_kwh_m2 + _TWILIGHT_KWH_M2
    known_days = int((~np.isnan(totals.ghi)).sum())
    wrong = totals.ghi > most
    if wrong.any():
        day = int(wrong.argmax())
        found = (
            f"{name}: {wrong.sum():,} of its days have more light than the sun can give, such as "
            f"{totals.ghi[day]:g} kWh/m² on {_date(totals.days[day])}, when {most[day]:.1f} is the most."
        )
        if wrong.sum() > max(_MOST_WRONG_SHARE * known_days, _MOST_WRONG_DAYS) or wrong.sum() == known_days:
            raise DataError(f"{found} {_UNITS_ADVICE}")
        notes.warn(f"{found} They are treated as gaps.")
    ghi = np.where(wrong, np.nan, totals.ghi)
    _check_brightest(name, ghi, extra_kwh_m2, notes)
    return replace(
        totals, ghi=ghi, dhi=None if totals.dhi is None else _diffuse(name, totals.dhi, ghi, notes)
    )


def _check_brightest(name: str, ghi: Array, extra_kwh_m2: Array, notes: Notes) -> None:
    judged = (extra_kwh_m2 > _JUDGED_KWH_M2) & ~np.isnan(ghi)
    if not judged.any():
        return
    clearness = np.quantile(ghi[judged] / extra_kwh_m2[judged], 0.99)
    if clearness < _DULL_CLEARNESS:
        found = f"{name}: its brightest days have {clearness:.1%} of the sun's light; a clear day has 70%."
        if clearness < _DARK_CLEARNESS or judged.sum() > _MOST_DULL_DAYS:
            raise DataError(f"{found} {_UNITS_ADVICE}")
        notes.warn(f"{found} {_UNITS_ADVICE}")


def _diffuse(name: str, dhi: Array, ghi: Array, notes: Notes) -> Array:
    """DHI that is no more than GHI. Two instruments differ a little under cloud, and that passes in silence."""
    wrong = dhi > 1.1 * ghi + _TWILIGHT_KWH_M2
    if wrong.any():
        notes.warn(
            f"{name}: {wrong.sum():,} of its days have more diffuse than global light, so their diffuse part is "
            "estimated instead. Check that the two columns are DHI and GHI, in one unit."
        )
    return np.where(wrong, np.nan, np.minimum(dhi, ghi))


def _date(day: int) -> str:
    return str(np.datetime64(int(day), "D"))
