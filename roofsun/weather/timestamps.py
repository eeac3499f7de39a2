"""The clock test: of the clocks that a weather file's format allows, the one that fits the sun.

A clock that is half an hour off hardly changes a flat roof, but moves light between east and west walls.
"""

from dataclasses import replace
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.notes import Notes
from roofsun.readers.weather.record import STAMPS, Clock, Place, Weather
from roofsun.sky.sun import DAY_S, later, sines_within, sun_vectors

# The Earth turns by one degree of longitude in this time.
SECONDS_PER_DEGREE = 240

# The limits below are our own.
_LONGEST_ROW_S = 3 * 3600
# The test looks at about this many days, and at no more than a row every 20 minutes.
_SAMPLED_DAYS = 120
_SAMPLE_STEP_S = 1200
# Under a clear sky GHI goes about as sin h to the power 1.2, and the test compares square roots.
_SINE_POWER = 0.6
# A usual sin h, for a rough GHI from DNI before the sun's position is known.
_USUAL_SINE = 0.3
# A less usual clock must have a misfit under this share of the best so far.
_CLEARLY_BETTER = 0.97
# Hills beside a station, or afternoon cloud, shift the apparent noon by up to about half an hour.
_DOUBTFUL_SHIFT_S = 40 * 60
_WRONG_SHIFT_S = 90 * 60
_DAYLIGHT_W_M2 = 50
# A delay is believed if the components then close to within this share of the beam, on at least so many rows.
_CLOSURE_TOLERANCE = 0.015
_LEAST_CLOSURE_ROWS = 24
_MOST_CLOSURE_ROWS = 1000
# The sun's course leaves a stamp in doubt if another is this near in time, or has a misfit within this factor.
_DOUBTFUL_STAMP_S = 900
_DOUBTFUL_MISFIT = 1.25
# Means close less well than instants. A stamp must close within this share, and twice as well as any other.
_STAMP_CLOSURE_TOLERANCE = 0.03
# A shorter delay is within what refraction, or a station some way off, can cause.
_LEAST_DELAY_S = 180

_FITS_SUN = "its light then fits the sun's course best"


class StatedClock(NamedTuple):
    """What the user says of the clock, which overrules the file."""

    zone: float | str | None
    stamp: str | None

    def applied_to(self, clock: Clock) -> Clock:
        zone = clock.zone if self.zone is None else self.zone
        return replace(clock, zone=zone, stamp=self.stamp or clock.stamp)


class Timing(NamedTuple):
    """When a file's values hold."""

    middle_s: Array  # (rows,): the middle of each row, in seconds since 1970 UTC
    instants: bool  # the values are those at that moment, and not means over the row


def when(seconds: float) -> str:
    """A time for a message."""
    return f"{pd.Timestamp(seconds, unit='s'):%Y-%m-%d %H:%M}"


def to_utc(seconds: Array, zone: float | str, site_zone: ZoneInfo) -> Array | None:
    """Times on the clock of `zone`, which is as in `Clock`, in UTC.

    None if they cannot be in that zone: they repeat, or fall in the hour that summer time skips.
    """
    if not isinstance(zone, str):
        utc = seconds - zone * 3600
    elif zone == "standard":
        year = int(np.median(pd.to_datetime(seconds, unit="s").year))
        # One of January and July is winter, and has the smaller offset.
        offset = min(pd.Timestamp(year, month, 15, tz=site_zone).utcoffset() for month in (1, 7))
        utc = seconds - offset.total_seconds()
    else:
        times = pd.to_datetime(seconds, unit="s")
        named = site_zone if zone == "civil" else ZoneInfo(zone)
        # Of an hour that comes twice, the first is summer time.
        aware = times.tz_localize(named, ambiguous=~times.duplicated(), nonexistent="NaT")
        utc = (aware - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy()
    return None if np.isnan(utc).any() or len(np.unique(utc)) < len(utc) else utc


def row_length_s(name: str, seconds: Array, lines: Array | None, in_order: bool = True) -> float:
    """The usual time between rows. Refuses times that are off that beat or, with `in_order`, out of order.

    `lines` has each row's line in its file, for messages.
    """
    steps = np.diff(seconds)
    length_s = float(np.median(np.abs(steps))) if len(steps) else 0
    if not 0 < length_s <= _LONGEST_ROW_S or DAY_S % length_s:
        raise DataError(
            f"{name}: its rows are {length_s / 3600:.3g} h apart, and must divide a day into steps of at most 3 h. "
            "Check that it has the time of day as well as the date."
        )

    def refusal(wrong_steps: Array, cause: str) -> DataError:
        row = int(wrong_steps.argmax()) + 1
        where = f"row {row + 1}" if lines is None else f"line {lines[row]}"
        return DataError(f"{name}: at {where} ({when(seconds[row])}), {cause}. Correct the times.")

    # The end of summer time steps back by up to an hour.
    jumps_back = steps * np.sign(np.median(steps)) < -3600
    if in_order and jumps_back.any():
        raise refusal(jumps_back, "the time jumps back; day and month may be swapped in some rows")
    from_beat_s = (seconds[1:] - seconds[0] + length_s / 2) % length_s - length_s / 2
    off_beat = np.abs(from_beat_s) > length_s / 5
    if off_beat.any():
        raise refusal(off_beat, "the rows change their spacing")
    return length_s


def repeated(name: str, seconds: Array) -> DataError:
    """The error for times that `to_utc` takes in no zone."""
    twice = pd.Index(seconds).duplicated()
    if twice.any():
        cause = f"the time {when(seconds[twice][0])} comes twice"
    else:
        cause = "some of its times do not exist in that zone"
    return DataError(f"{name}: {cause}. Correct the rows, or give the times their offset from UTC.")


def find_timing(
    name: str,
    weather: Weather,
    length_s: float,
    place: Place,
    site_zone: ZoneInfo,
    stated: StatedClock,
    notes: Notes,
) -> Timing:
    """Read the weather's times by the clock that best fits the sun at `place`, and note which that was.

    If even that clock leaves the light well ahead of the sun or behind it, this warns or refuses.
    """
    ghi = _rough_ghi(weather.values)
    clock, middle_s = _best_clock(name, weather, ghi, length_s, place, site_zone, stated)
    closing = _closing_stamp(weather, clock, middle_s, ghi, length_s, place) if stated.stamp is None else None
    if closing:
        middle_s = middle_s + (STAMPS[closing] - STAMPS[clock.stamp]) * length_s
        clock = replace(clock, stamp=closing)
    is_unusual = stated.zone is None and clock.zone != weather.clocks[0].zone

    shift_s = None
    if weather.may_be_delayed and stated.stamp is None:
        shift_s = _closing_shift_s(weather.values, middle_s, length_s, place)
    if shift_s is not None:
        middle_s = middle_s + shift_s
        delay_s = STAMPS[clock.stamp] * length_s + shift_s
        # No convention puts a value a whole row from its time, so then the zone is wrong.
        note = notes.warn if is_unusual or abs(delay_s) >= length_s else notes.remark
        note(
            f"{name}: going by its GHI, DNI and DHI, each row holds the instant {abs(delay_s) / 60:.0f} min "
            f"{'after' if delay_s >= 0 else 'before'} its time in {clock.zone_name}. --weather-stamp overrules that."
        )
    elif is_unusual and not clock.delay_s:
        notes.warn(
            f"{name}: going by the sun, its times are read as {clock}. --weather-zone and --weather-stamp "
            "overrule that."
        )
    notes.assume(name, "the time zone", "--weather-zone", _zone_answer(weather, clock, stated))
    if shift_s is None:
        answer = _stamp_answer(weather, clock, stated, by_closure=closing is not None)
        notes.assume(name, "each row's time", "--weather-stamp", answer)

    lead_s = _lead_s(middle_s, ghi, length_s, place)
    has_enough_daylight = np.count_nonzero(ghi > _DAYLIGHT_W_M2) * length_s > DAY_S
    if abs(lead_s) >= _DOUBTFUL_SHIFT_S and has_enough_daylight:
        message = (
            f"{name}: read as {clock}, its light comes {abs(lead_s) / 3600:.1f} h "
            f"{'before' if lead_s > 0 else 'after'} the sun's, which favours east or west. Either it is from "
            "elsewhere, or its clock is another: pass --weather-zone (such as UTC+1) or --weather-stamp."
        )
        if abs(lead_s) >= _WRONG_SHIFT_S and stated.zone is None:
            raise DataError(message)
        notes.warn(message)
    return Timing(middle_s, instants=weather.instants or shift_s is not None)


def _zone_answer(weather: Weather, clock: Clock, stated: StatedClock) -> Answer[str]:
    if stated.zone is not None:
        return Answer(clock.zone_name, Basis.OPTION)
    # A file that states no zone has the site's civil time as its first.
    if clock.zone == weather.clocks[0].zone != "civil":
        return Answer(clock.zone_name, Basis.FILE, "the file or its format says so")
    return Answer(clock.zone_name, Basis.EVIDENCE, _FITS_SUN)


def _stamp_answer(weather: Weather, clock: Clock, stated: StatedClock, by_closure: bool) -> Answer[str]:
    meaning = f"the {clock.stamp} of its interval"
    if weather.instants and clock.stamp == "middle":
        meaning = f"{clock.delay_s / 60:.0f} min before its instant" if clock.delay_s else "its instant"
    if stated.stamp:
        return Answer(meaning, Basis.OPTION)
    if by_closure:
        return Answer(meaning, Basis.EVIDENCE, "GHI = DHI + DNI cos z then holds")
    if len({possible.stamp for possible in weather.clocks}) > 1:
        return Answer(meaning, Basis.EVIDENCE, _FITS_SUN)
    if clock.stamp == "middle" and weather.format in ("table", "DataFrame"):
        return Answer(meaning, Basis.DEFAULT, "nothing shows it to be the start or the end")
    return Answer(meaning, Basis.FILE, "the file or its format says so")


def _rough_ghi(values: dict[str, Array]) -> Array:
    """GHI, or something that rises and falls with it."""
    if "ghi" in values:
        return values["ghi"]
    beam = values["bhi"] if "bhi" in values else _USUAL_SINE * values["dni"]
    return np.asarray(values["dhi"] + beam)


def _best_clock(
    name: str,
    weather: Weather,
    ghi: Array,
    length_s: float,
    place: Place,
    site_zone: ZoneInfo,
    stated: StatedClock,
) -> tuple[Clock, Array]:
    """The possible clock with the least misfit, and by it the middle of each row in UTC."""
    best = None
    best_misfit = np.inf
    for clock in dict.fromkeys(map(stated.applied_to, weather.clocks)):
        utc = to_utc(weather.seconds, clock.zone, site_zone)
        if utc is None:
            continue
        middle_s = utc + STAMPS[clock.stamp] * length_s + clock.delay_s
        [misfit] = _misfits(middle_s, ghi, length_s, place, shifts_s=np.zeros(1))
        if best is None or misfit < _CLEARLY_BETTER * best_misfit:
            best = (clock, middle_s)
            best_misfit = misfit
    if best is None:
        raise repeated(name, weather.seconds)
    return best


def _lead_s(middle_s: Array, ghi: Array, length_s: float, place: Place) -> float:
    """How long before the sun's course the light comes, to ten minutes. Of equal fits, the least shift wins."""
    shifts_s = np.array(sorted(range(-12 * 3600, 12 * 3600, 600), key=abs))
    return float(shifts_s[_misfits(middle_s, ghi, length_s, place, shifts_s).argmin()])


def _misfits(middle_s: Array, ghi: Array, length_s: float, place: Place, shifts_s: Array) -> Array:
    """For each shift of the times, how unlike the sun's course the light is.

    This is Σ (√GHI − k (sin h)^0.6)² over a sample of rows, with k fitted to each day by least squares. Square
    roots make the edges of the day count most, which cloud moves least.
    """
    solar_date = (middle_s + place.longitude * SECONDS_PER_DEGREE) // DAY_S
    _, day = np.unique(solar_date, return_inverse=True)
    day_stride = day.max() // _SAMPLED_DAYS + 1
    row_stride = max(1, int(_SAMPLE_STEP_S // length_s))
    rows = np.flatnonzero((day % day_stride == 0) & ~np.isnan(ghi))[::row_stride]
    if not len(rows):
        return np.zeros(len(shifts_s))
    day = day[rows]
    sun = sun_vectors(middle_s[rows], *place)
    measured = np.sqrt(np.maximum(ghi[rows], 0))
    misfits = []
    for shift_s in shifts_s:
        sines = sines_within(later(sun, place.latitude, shift_s), place.latitude, length_s, samples=4)
        expected = sines.mean(axis=0) ** _SINE_POWER
        scale = np.bincount(day, measured * expected) / np.maximum(np.bincount(day, expected**2), 1e-9)
        misfits.append(((measured - scale[day] * expected) ** 2).sum())
    return np.array(misfits)


def _closure_errors(values: dict[str, Array], middle_s: Array, place: Place, shifts_s: Array) -> Array | None:
    """For each shift of the times, the mean of |DHI + DNI sin h − GHI| as a share of the mean beam.

    None if a component is missing, or too few rows have a beam.
    """
    if not values.keys() >= {"ghi", "dni", "dhi"}:
        return None
    bhi = values["ghi"] - values["dhi"]
    rows = np.flatnonzero((bhi > _DAYLIGHT_W_M2) & (values["dni"] > 0))
    if len(rows) < _LEAST_CLOSURE_ROWS:
        return None
    rows = rows[:: len(rows) // _MOST_CLOSURE_ROWS + 1]
    sun = sun_vectors(middle_s[rows], *place)
    residuals = [
        np.abs(values["dni"][rows] * later(sun, place.latitude, shift_s)[:, 2] - bhi[rows]).mean()
        for shift_s in shifts_s
    ]
    return np.asarray(np.array(residuals) / bhi[rows].mean())


def _closing_stamp(
    weather: Weather, clock: Clock, middle_s: Array, ghi: Array, length_s: float, place: Place
) -> str | None:
    """The possible stamp by which GHI = DHI + DNI sin h holds, if the sun's course leaves `clock`'s in doubt.

    Morning fog or afternoon cloud misleads the sun's course, and not this sum. But some files derive their DNI
    with the sun at a stamp that ends the row, so a sum that holds at the stamp does not overrule a clear fit.
    """
    stamps = list(dict.fromkeys(possible.stamp for possible in weather.clocks))
    if len(stamps) < 2 or any(possible.delay_s for possible in weather.clocks):
        return None
    shifts_s = np.array([(STAMPS[stamp] - STAMPS[clock.stamp]) * length_s for stamp in stamps])
    errors = _closure_errors(weather.values, middle_s, place, shifts_s)
    if errors is None:
        return None
    best = int(errors.argmin())
    if errors[best] >= min(_STAMP_CLOSURE_TOLERANCE, np.sort(errors)[1] / 2):
        return None
    if stamps[best] != "middle" or abs(shifts_s[best]) <= _DOUBTFUL_STAMP_S:
        return stamps[best]
    unshifted, shifted = _misfits(middle_s, ghi, length_s, place, np.array([0, shifts_s[best]]))
    return stamps[best] if shifted < _DOUBTFUL_MISFIT * unshifted else None


def _closing_shift_s(
    values: dict[str, Array], middle_s: Array, length_s: float, place: Place
) -> float | None:
    """The shift of the times, up to a row's length, at which GHI = DNI sin h + DHI holds.

    Satellite data such as PVGIS's holds instants some minutes past the hour, and a DataFrame has lost the header
    that says how many. None if a component is missing, if no shift makes them close, or if none is needed.
    """
    shifts_s = np.linspace(-length_s, length_s, 241)
    errors = _closure_errors(values, middle_s, place, shifts_s)
    if errors is None:
        return None
    best = int(errors.argmin())
    closes = errors[best] < _CLOSURE_TOLERANCE
    # At either end of the range, the true shift may lie beyond it.
    is_within = 0 < best < len(shifts_s) - 1
    shift_s = float(shifts_s[best])
    if not closes or not is_within or abs(shift_s) < _LEAST_DELAY_S:
        return None
    # Some files hold means, but derive their DNI with the sun at the end of the row. So a shift that is large
    # enough for the sun's course to judge must fit that course better too.
    unshifted, shifted = _misfits(middle_s, values["ghi"], length_s, place, np.array([0, shift_s]))
    return shift_s if abs(shift_s) < length_s / 4 or shifted < unshifted else None
