"""Registers: meter readings that count up, so that the use is the step from one to the next."""

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.notes import Notes
from roofsun.readers.meters.record import Readings

# The limits are our own. A register rises at least this many times for each time that it falls.
_RISES_PER_FALL = 10
# Use that only steps up with the months rises no more often than this. A register's rises add up to more a year.
_MOST_RISES_OF_USE = 12
_LEAST_KWH_A_YEAR = 10
# A step of this many times a large usual one, and more than a car's charge, is a jump to another meter's count.
_JUMP_FACTOR = 100
_LEAST_JUMP_KWH = 200
_MOST_RESTARTS = 24
_YEAR_S = 365 * 86_400


def find_registers(readings: Readings) -> Array:
    """(columns,): which columns are registers. Beside one, so is the register of a tariff that is hardly used."""
    use = readings.use
    years = np.ptp(readings.times.seconds) / _YEAR_S
    steps = [np.diff(values[~np.isnan(values)]) for values in use.values]
    counts_up = np.array([use.is_energy and _counts_up(own, years) for own in steps])
    never_falls = np.array([(own >= 0).all() for own in steps])
    return np.asarray(counts_up | (counts_up.any() & never_falls))


def _counts_up(steps: Array, years: float) -> bool:
    rises = steps[steps > 0]
    rises_often = len(rises) > min(_MOST_RISES_OF_USE, len(steps) / 2)
    seldom_falls = len(rises) >= _RISES_PER_FALL * (steps < 0).sum()
    return bool(rises_often and seldom_falls and rises.sum() >= _LEAST_KWH_A_YEAR * years)


def steps_of(readings: Readings, column: int, follows_on: Array, notes: Notes) -> Array:
    """(rows,): a register's rise since the row before. NaN where it restarts, drops or jumps, which is told.

    It is NaN too in the rows that `follows_on` does not flag, which come after a gap.
    """
    name = readings.use.columns[column]
    values = readings.use.values[column]
    known = np.flatnonzero(~np.isnan(values))
    counts = values[known]
    steps = np.diff(counts, prepend=counts[:1])
    restarts = int((-steps > counts).sum())  # to under half
    if restarts > _MOST_RESTARTS:
        raise DataError(
            f"{readings.name}: {name!r} counts up like a register, but starts again {restarts:,} times. Give the use "
            "of each interval, or a register that keeps counting."
        )
    rises = steps[steps > 0]
    large_kwh = float(np.quantile(rises, 0.9)) if len(rises) else 0
    is_fault = (steps < 0) | (steps > max(_JUMP_FACTOR * large_kwh, _LEAST_JUMP_KWH))
    is_fault &= (steps < 0) | (follows_on[known] & (np.diff(known, prepend=0) == 1))
    # After one wrong reading, the count comes back to where it was.
    is_return = np.zeros(len(known), bool)
    is_return[2:] = (steps[1:-1] < 0) & (counts[2:] >= counts[:-2])
    if is_fault.any():
        rows = known[is_fault]
        where = (
            f"row {some(rows + 1, 5)}" if readings.lines is None else f"line {some(readings.lines[rows], 5)}"
        )
        notes.warn(
            f"{readings.name}: the register {name!r} drops or jumps at {where}, as when a meter is replaced. The "
            "use there is filled from the days around."
        )
    rise = np.diff(values, prepend=np.nan)
    rise[known[is_fault | is_return]] = np.nan
    return np.where(follows_on, rise, np.nan)
