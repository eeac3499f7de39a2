"""From a meter's readings to the mean power in intervals of one length, on a known clock."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.notes import Notes
from roofsun.readers.meters.record import Readings
from roofsun.readers.meters.registers import find_registers, steps_of
from roofsun.readers.meters.use import summed
from roofsun.readers.tabular.times import Times
from roofsun.sky.sun import DAY_S

# Times on the clock "civil" or "standard" in UTC, or None if they cannot be on that clock.
ToUtc = Callable[[Array, str], Array | None]

_HOUR_S = 3600
# So many equal steps in a row are the meter's beat, and not gaps.
_STEPS_OF_A_BEAT = 24
_USUAL_BEATS_S = [60 * minutes for minutes in (1, 5, 10, 15, 20, 30, 60)]
_CLOCKS = {"civil": "the site's civil time", "standard": "the site's standard time"}


class Intervals(NamedTuple):
    """A meter's use, oldest first."""

    start_s: Array  # since 1970 in UTC, or on the meter's own clock if that is not known
    length_s: float
    kw: Array  # the mean power of each, or NaN


def beats_s(seconds: Array) -> Array:
    """(rows,): the time between rows, around each. A grid operator may change it within a file."""
    steps = np.diff(seconds)
    starts = np.flatnonzero(np.diff(steps, prepend=np.nan) != 0)
    runs = np.diff(starts, append=len(steps))
    starts = starts[(runs >= _STEPS_OF_A_BEAT) & np.isin(steps[starts], _USUAL_BEATS_S)]
    if len(np.unique(steps[starts])) < 2:
        return np.full(len(seconds), max(float(np.median(steps)), 1))
    run = np.searchsorted(starts, np.arange(len(seconds)), side="right") - 1
    return np.asarray(steps[starts[np.maximum(run, 0)]])


def stamp_of(readings: Readings, notes: Notes) -> str:
    """Which end of its interval a time is. This, and whether the values are a register's, is recorded."""
    if find_registers(readings).any():
        answer = Answer("a register's count", Basis.EVIDENCE, "the values keep rising")
        notes.assume(readings.name, "each reading", None, answer)
        return "end"
    kind = "the energy of its interval" if readings.use.is_energy else "the mean power of its interval"
    reason = (
        "the values do not count up as a register's do" if readings.use.is_energy else "its unit is a power"
    )
    notes.assume(readings.name, "each reading", None, Answer(kind, Basis.EVIDENCE, reason))

    wall_s = readings.times.seconds if readings.wall_s is None else readings.wall_s
    runs_to_midnight = wall_s[0] % DAY_S == beats_s(readings.times.seconds)[0] and wall_s[-1] % DAY_S == 0
    return notes.decide(
        readings.name,
        "the moment of its interval that a time marks",
        None,
        Answer(readings.stamp, Basis.FILE),
        Answer(
            "end" if runs_to_midnight else None, Basis.EVIDENCE, "the last day ends with a row at midnight"
        ),
        Answer("start", Basis.DEFAULT),
    )


def on_utc(readings: Readings, stamp: str, to_utc: ToUtc, notes: Notes) -> Readings | None:
    """The readings in UTC and in order, or None if their times fit no clock.

    Times with no offset are the site's civil time, or its standard time if they ignore the clock changes.
    """
    seconds = readings.times.seconds
    if readings.times.in_utc:
        notes.assume(
            readings.name, "the meter's clock", None, Answer("the one that its times state", Basis.FILE)
        )
        return _in_order(readings, seconds) if len(np.unique(seconds)) == len(seconds) else None

    # At a clock change, the end of an interval is written either on the new clock or on that of its start.
    shifts_s = [0.0, float(np.median(beats_s(seconds)))] if stamp == "end" else [0.0]
    for clock in ["standard"] if readings.is_standard_time else _CLOCKS:
        for shift_s in shifts_s:
            if (utc_s := to_utc(seconds - shift_s, clock)) is not None:
                reason = f"its times {'fit' if clock == 'civil' else 'ignore'} the clock changes"
                notes.assume(
                    readings.name, "the meter's clock", None, Answer(_CLOCKS[clock], Basis.EVIDENCE, reason)
                )
                return _in_order(readings, utc_s + shift_s)
    # Some exports keep empty rows for the hour that summer time skips.
    has_value = np.asarray(~np.isnan(readings.use.values).all(axis=0))
    if 2 < has_value.sum() < len(has_value):
        return on_utc(readings.rows(has_value), stamp, to_utc, notes)
    return None


def _in_order(readings: Readings, utc_s: Array) -> Readings:
    return readings._replace(times=Times(utc_s, in_utc=True)).rows(np.argsort(utc_s))


def as_intervals(readings: Readings, stamp: str, notes: Notes) -> Intervals:
    """The mean power. Where the beat changes, the longer intervals are cut to the length that all share."""
    seconds = readings.times.seconds
    lengths_s = beats_s(seconds)
    if stamp == "end":
        lengths_s = np.append(lengths_s[0], lengths_s[:-1])
    use = readings.use
    values = use.values.copy()
    # A register's step over a gap in the rows belongs to no one row. A clock of its own may skip an hour.
    slack_s = lengths_s / 2 if readings.times.in_utc else _HOUR_S
    follows_on = np.diff(seconds, prepend=np.nan) <= lengths_s + slack_s
    registers = find_registers(readings)
    for column in np.flatnonzero(registers).tolist():
        values[column] = steps_of(readings, column, follows_on, notes)
    total = values.sum(axis=0) if registers.any() else summed(use.columns, values)
    kw = total * _HOUR_S / lengths_s if use.is_energy else total

    start_s = seconds - lengths_s if stamp == "end" else seconds
    length_s = float(np.gcd.reduce(np.rint(lengths_s).astype(np.int64)))
    pieces = np.rint(lengths_s / length_s).astype(np.int64)
    piece = np.arange(pieces.sum()) - np.repeat(np.cumsum(pieces) - pieces, pieces)
    return Intervals(np.repeat(start_s, pieces) + piece * length_s, length_s, np.repeat(kw, pieces))
