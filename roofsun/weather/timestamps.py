"""Which clock a weather file keeps: of those its format allows, the one that fits the sun."""

from dataclasses import replace
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.notes import Notes
from roofsun.readers.weather.record import STAMPS, Clock, Weather
from roofsun.sky.sun import DAY_S, later, sines_within, sun_vectors

_LONGEST_ROW_S = 3 * 3600
_SAMPLED_DAYS = 120
# Hills beside a station, or afternoon cloud, shift the apparent noon by up to about half an hour.
_DOUBTFUL_S, _WRONG_S = 40 * 60, 90 * 60
# A less usual clock must fit this much better to be taken.
_CLEARLY = 0.97


def _when(seconds: float) -> str:
    return f"{pd.Timestamp(seconds, unit='s'):%Y-%m-%d %H:%M}"


def to_utc(seconds: Array, zone: float | str, site_zone: ZoneInfo) -> Array | None:
    """None if the times cannot be in that zone: they repeat, or fall where its clocks jump."""
    if isinstance(zone, str):
        named = site_zone if zone in ("civil", "standard") else ZoneInfo(zone)
        times = pd.to_datetime(seconds, unit="s")
        if zone == "standard":
            year = int(np.median(times.year))
            seconds = (
                seconds
                - min(pd.Timestamp(year, month, 15, tz=named).utcoffset() for month in (1, 7)).total_seconds()
            )
        else:
            aware = times.tz_localize(named, ambiguous=~times.duplicated(), nonexistent="NaT")
            seconds = (aware - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy()
    else:
        seconds = seconds - zone * 3600
    return None if np.isnan(seconds).any() or len(np.unique(seconds)) < len(seconds) else seconds


def row_length_s(name: str, seconds: Array, lines: Array | None, in_order: bool = True) -> float:
    """The usual time between rows. Refuses times that are out of order or off that beat."""
    steps = np.diff(seconds)
    length_s = float(np.median(np.abs(steps))) if len(steps) else 0
    if not 0 < length_s <= _LONGEST_ROW_S or DAY_S % length_s:
        raise DataError(
            f"{name}: its rows are {length_s / 3600:.3g} h apart, and must divide a day into steps of at most 3 h. "
            "Check that it has the time of day as well as the date."
        )
    for wrong, cause in (
        (
            in_order & (steps * np.sign(np.median(steps)) < -3600),
            "the time jumps back; day and month may be swapped in some rows",
        ),
        (
            np.abs((seconds[1:] - seconds[0] + length_s / 2) % length_s - length_s / 2) > length_s / 5,
            "the rows change their spacing",
        ),
    ):
        if wrong.any():
            row = int(wrong.argmax()) + 1
            where = f"line {lines[row]}" if lines is not None else f"row {row + 1}"
            raise DataError(f"{name}: at {where} ({_when(seconds[row])}), {cause}. Correct the times.")
    return length_s


def repeated(name: str, seconds: Array) -> DataError:
    twice = pd.Index(seconds).duplicated()
    cause = (
        f"the time {_when(seconds[twice][0])} comes twice"
        if twice.any()
        else "some of its times do not exist in that zone"
    )
    return DataError(f"{name}: {cause}. Correct the rows, or give the times their offset from UTC.")


def middles(
    name: str,
    weather: Weather,
    length_s: float,
    place: tuple[float, float],
    site_zone: ZoneInfo,
    given: dict[str, float | str],
    notes: Notes,
) -> Array:
    """The middle of each row in UTC. `given` has the user's own `zone` or `stamp`, if any."""
    values = weather.values
    light = (
        values["ghi"] if "ghi" in values else values["dhi"] + values.get("bhi", 0.3 * values.get("dni", 0))
    )
    best: tuple[float, Clock, Array] | None = None
    for clock in dict.fromkeys(replace(clock, **given) for clock in weather.clocks):  # type: ignore[arg-type]
        if (utc := to_utc(weather.seconds, clock.zone, site_zone)) is not None:
            middle = utc + STAMPS[clock.stamp] * length_s + clock.delay_s
            misfit = _misfits(middle, light, length_s, place, np.zeros(1))[0]
            if best is None or misfit < _CLEARLY * best[0]:
                best = misfit, clock, middle
    if best is None:
        raise repeated(name, weather.seconds)
    _, clock, middle = best
    if len(weather.clocks) > 1 and not clock.delay_s:
        unusual = clock.zone != weather.clocks[0].zone and "zone" not in given
        (notes.warn if unusual else notes.remark)(
            f"{name}: going by the sun, its times are read as {clock}. --weather-zone and --weather-stamp "
            "overrule that."
        )
    shifts = np.array(sorted(range(-12 * 3600, 12 * 3600, 600), key=abs))
    shift_s = shifts[_misfits(middle, light, length_s, place, shifts).argmin()]
    if abs(shift_s) >= _DOUBTFUL_S and np.nansum(light > 50) * length_s > DAY_S:
        message = (
            f"{name}: read as {clock}, its light comes {abs(shift_s) / 3600:.1f} h "
            f"{'before' if shift_s > 0 else 'after'} "
            "the sun's, which favours east or west. Either it is from elsewhere, or its clock is another: pass "
            "--weather-zone (such as UTC+1) or --weather-stamp."
        )
        if abs(shift_s) >= _WRONG_S and "zone" not in given:
            raise DataError(message)
        notes.warn(message)
    return middle


def _misfits(
    middle: Array, light: Array, length_s: float, place: tuple[float, float], shifts: Array
) -> Array:
    """For each shift of the times, how unlike the sun's course the light is, day by day.

    Square roots make the edges of the day count most, which cloud moves least.
    """
    day = np.unique((middle + place[0] * 240) // DAY_S, return_inverse=True)[1]
    rows = np.flatnonzero((day % (day.max() // _SAMPLED_DAYS + 1) == 0) & ~np.isnan(light))
    rows = rows[:: max(1, int(1200 // length_s))]
    if not len(rows):
        return np.zeros(len(shifts))
    sun, seen, day = sun_vectors(middle[rows], *place), np.sqrt(np.maximum(light[rows], 0)), day[rows]
    found = []
    for shift_s in shifts:
        shape = sines_within(later(sun, place[1], shift_s), place[1], length_s, 4).mean(axis=0) ** 0.6
        scale = np.bincount(day, seen * shape) / np.maximum(np.bincount(day, shape**2), 1e-9)
        found.append(((seen - scale[day] * shape) ** 2).sum())
    return np.array(found)
