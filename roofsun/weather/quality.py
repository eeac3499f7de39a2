"""Quality control of weather: marks for missing values, and irradiance that cannot be."""

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.notes import Notes
from roofsun.readers.weather.record import MonthlyTotals, Place, Weather
from roofsun.sky.sun import day_of_year, extraterrestrial_w_m2, sines_within, sun_vectors
from roofsun.weather.timestamps import when

# All the limits here are our own. They are wide, to catch wrong units and marks and never real weather.
_LIGHT = ("ghi", "dhi", "dni", "bhi")
_MISSING_MARKS = [9999, 99999]
# A pyranometer reads a little under 0 at night; −99 and −999 are marks.
_LIGHT_RANGE = (-90, np.inf)
# These could be such readings, but not if no other is under 0.
_SMALL_MARKS = (-9, -9.9, -9.99, -9.999)
_AIR_RANGES = {"temp_air": (-90, 65), "wind_speed": (0, 75)}
# Bright cloud beside the sun can lift horizontal irradiance over G0 sin h for minutes, but not by more than this.
_MOST_FACTOR = 1.3
_MOST_EXCESS_W_M2 = 150
# If more of the daylight rows than this are too bright, the fault is in the whole file.
_MOST_WRONG_SHARE = 0.02
_MOST_WRONG_ROWS = 2
# The clearness index GHI / (G0 sin h) is judged with the sun above about 12°.
_HIGH_SUN_SINE = 0.2
# Its brightest rows are dull under the first limit, which a few days can be, and no daylight under the second.
_DULL_CLEARNESS = 0.45
_DARK_CLEARNESS = 0.02
_LONGEST_DULL_S = 200 * 3600
# The range of a month's clearness index, and a slack for months of polar night.
_LEAST_MONTHLY_CLEARNESS = 0.1
_MOST_MONTHLY_CLEARNESS = 0.85
_MONTHLY_SLACK_KWH_M2 = 1

_UNITS_ADVICE = (
    "If they are not in W/m², put their unit in the column's name, as in `ghi (J/cm2)` or `ghi (kWh/m2)`."
)


def drop_marks(name: str, weather: Weather, notes: Notes | None = None) -> None:
    """Turn marks for no value into NaN, and remove columns with nothing else. Refuses what then gives no GHI."""
    for key, values in list(weather.values.items()):
        low, high = _AIR_RANGES.get(key, _LIGHT_RANGE)
        if key in _LIGHT:
            values = _without_unstated_mark(name, values, notes or Notes())
        values = np.where((values < low) | (values > high) | np.isin(values, _MISSING_MARKS), np.nan, values)
        weather.values[key] = np.maximum(values, 0) if key in _LIGHT else values
        # Beside GHI, a component that is 0 throughout was not measured.
        is_filler = key in ("dhi", "dni") and "ghi" in weather.values and np.nansum(values) == 0
        if is_filler or np.isnan(values).all():
            del weather.values[key]
    light = weather.values.keys() & set(_LIGHT)
    has_both_parts = "dhi" in light and len(light) > 1
    if "ghi" not in light and not has_both_parts:
        raise DataError(
            f"{name}: it has values for {' and '.join(sorted(light)) or 'no irradiance'}, which does not give the "
            "whole light. It needs ghi, or else dhi with dni."
        )


def _without_unstated_mark(name: str, light: Array, notes: Notes) -> Array:
    negative = np.unique(light[light < 0])
    if len(negative) != 1 or negative[0] not in _SMALL_MARKS:
        return light
    answer = Answer(f"{negative[0]:g}", Basis.EVIDENCE, "no other irradiance is negative")
    notes.assume(name, "the mark for no value", None, answer)
    return np.where(light < 0, np.nan, light)


def drop_impossible(
    name: str, weather: Weather, middle: Array, length_s: float, station: Place, notes: Notes
) -> None:
    """Compare the irradiance with the extraterrestrial. `middle` is the middle of each row, in UTC seconds.

    A few rows that are too bright become gaps. Many are an error, and so is weather that is never bright.
    """
    sine = sines_within(sun_vectors(middle, *station), station.latitude, length_s, samples=4).mean(axis=0)
    extra = extraterrestrial_w_m2(day_of_year(middle))
    _drop_too_bright(name, weather, sine, extra, notes)
    _check_brightest(name, weather.values, sine, extra, length_s, notes)


def _drop_too_bright(name: str, weather: Weather, sine: Array, extra: Array, notes: Notes) -> None:
    values = weather.values
    light = [key for key in _LIGHT if key in values]
    most_on_horizontal = _MOST_FACTOR * extra * sine + _MOST_EXCESS_W_M2
    wrong = np.any([values[key] > (extra if key == "dni" else most_on_horizontal) for key in light], axis=0)
    if not wrong.any():
        return
    row = int(wrong.argmax())
    brightest = np.nanmax([values[key][row] for key in light])
    found = (
        f"{wrong.sum():,} rows have more light than the sun can give, such as {brightest:,.0f} W/m² at "
        f"{when(weather.seconds[row])}"
    )
    if wrong.sum() > max(_MOST_WRONG_SHARE * (sine > 0).sum(), _MOST_WRONG_ROWS):
        raise DataError(f"{name}: {found}. {_UNITS_ADVICE} Or the file is from elsewhere.")
    notes.warn(f"{name}: {found}. They are treated as gaps.")
    values |= {key: np.where(wrong, np.nan, values[key]) for key in light}


def _check_brightest(
    name: str, values: dict[str, Array], sine: Array, extra: Array, length_s: float, notes: Notes
) -> None:
    """The 99th percentile of the clearness index should be near a clear sky's."""
    if "ghi" in values:
        ghi = values["ghi"]
    elif "bhi" in values:
        ghi = values["dhi"] + values["bhi"]
    else:
        ghi = values["dhi"] + values["dni"] * sine
    judged = (sine > _HIGH_SUN_SINE) & ~np.isnan(ghi)
    if not judged.any():
        return
    clearness = np.quantile(ghi[judged] / (extra * sine)[judged], 0.99)
    if clearness < _DULL_CLEARNESS:
        found = f"{name}: its brightest rows have {clearness:.1%} of the sun's light; a clear sky has 75%."
        if clearness < _DARK_CLEARNESS or judged.sum() * length_s > _LONGEST_DULL_S:
            raise DataError(f"{found} {_UNITS_ADVICE}")
        notes.warn(f"{found} {_UNITS_ADVICE}")


def check_months(name: str, totals: MonthlyTotals, extra_kwh_m2: Array) -> None:
    """Refuse monthly totals that do not fit `extra_kwh_m2`, each month's extraterrestrial horizontal irradiation."""
    least = _LEAST_MONTHLY_CLEARNESS * extra_kwh_m2
    most = _MOST_MONTHLY_CLEARNESS * extra_kwh_m2
    fits = (totals.ghi <= most + _MONTHLY_SLACK_KWH_M2) & (totals.ghi >= least - _MONTHLY_SLACK_KWH_M2)
    if totals.dhi is not None:
        fits &= (totals.dhi >= 0) & (totals.dhi <= totals.ghi)
    if not fits.all():
        k = int(fits.argmin())
        raise DataError(
            f"{name}: month {k + 1} has {totals.ghi[k]:g} kWh/m², and at the site it must lie between "
            f"{least[k]:.0f} and {most[k]:.0f}, with any diffuse part below it. Give twelve totals in kWh/m² a "
            "month, from January."
        )
