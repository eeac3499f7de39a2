"""The site's civil time, and the time steps of a period."""

import calendar
import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from roofsun import limits
from roofsun.arrays import Array
from roofsun.errors import UsageError
from roofsun.sky.sun import DAY_S

# The year of a typical year, and of a period that names none. Any year with no 29 February would do.
COMMON_YEAR = 2023
_DAYS_BEFORE_LEAP_DAY = 31 + 28
# One sun position cannot stand for longer than this, so a longer step is sampled within.
_LONGEST_SAMPLE_S = 3600


@dataclass(frozen=True)
class Steps:
    """The time steps from `start` to `end`. An instant is one step that lasts no time."""

    seconds: Array  # (steps,): the middle of each, since 1970 in UTC
    hours: Array  # (steps,): the duration of each
    zone: ZoneInfo
    start: datetime
    end: datetime

    @property
    def is_instant(self) -> bool:
        return self.start == self.end

    @property
    def times(self) -> pd.DatetimeIndex:
        """The middle of each step in the site's civil time, to the millisecond."""
        milliseconds = np.rint(self.seconds * 1000).astype(np.int64)
        return pd.to_datetime(milliseconds, unit="ms", utc=True).tz_convert(self.zone)


def time_zone(longitude: float, latitude: float) -> ZoneInfo:
    """The civil time zone of a place; where there is none, the nautical zone of its longitude."""
    import tzfpy

    return ZoneInfo(tzfpy.get_tz(longitude, latitude) or f"Etc/GMT{-round(longitude / 15):+d}")


def civil(moment: datetime, zone: ZoneInfo, option: str) -> datetime:
    """The moment in the site's civil time. `option` names it in an error.

    A time with no UTC offset is already the site's, and is refused if summer time skips or repeats it.
    """
    if moment.tzinfo is not None:
        return moment.astimezone(zone)
    early, late = (moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    # Where clocks change at midnight, a date still means the start of that day.
    if early.utcoffset() != late.utcoffset() and moment.time() != datetime.min.time():
        raise UsageError(
            f"{option}: clocks in {zone.key} change at {moment:%Y-%m-%d %H:%M}, so that time comes twice or "
            f"never. Add the offset, as in {early.isoformat(timespec='minutes')}."
        )
    return early.astimezone(UTC).astimezone(zone)


def instant(moment: datetime, zone: ZoneInfo) -> Steps:
    """One step of no duration."""
    moment = civil(moment, zone, "--at")
    return Steps(np.array([moment.timestamp()]), np.zeros(1), zone, moment, moment)


def bounds(start: datetime | None, end: datetime | None, zone: ZoneInfo) -> tuple[datetime, datetime]:
    """The start and end of a period, in civil time.

    A missing one is the start or end of the other's year. With neither, the period is the common year.
    """
    if start:
        year = start.year
    elif end:
        year = (end - timedelta(seconds=1)).year  # midnight on 1 January ends the year before
    else:
        year = COMMON_YEAR
    start = civil(start or datetime(year, 1, 1), zone, "--start")
    end = civil(end or datetime(year + 1, 1, 1), zone, "--end")
    if end.timestamp() <= start.timestamp():
        raise UsageError(
            f"--end ({end:%Y-%m-%d %H:%M}) must come after --start ({start:%Y-%m-%d %H:%M}). A date alone is the "
            "midnight at which it begins: for one day, give the next as --end. For one moment, use --at."
        )
    return start, end


def period(start: datetime, end: datetime, step: timedelta, zone: ZoneInfo) -> Steps:
    """Steps from `start` up to `end`, for sums by the midpoint rule.

    A `step` of over an hour is divided evenly into steps of an hour or less. The last step may be short.
    """
    sample_s = step.total_seconds() / math.ceil(step.total_seconds() / _LONGEST_SAMPLE_S)
    length_s = end.timestamp() - start.timestamp()
    count = max(1, math.ceil(length_s / sample_s - 1e-9))
    if count > limits.TIME_STEPS:
        raise UsageError(
            f"The period has {count:,} steps, and the limit is {limits.TIME_STEPS:,}. Use a longer --step or a "
            "shorter period."
        )
    edges = np.minimum(np.arange(count + 1) * sample_s, length_s)
    middles = start.timestamp() + (edges[:-1] + edges[1:]) / 2
    return Steps(middles, np.diff(edges) / 3600, zone, start, end)


def year_start_s(year: int) -> float:
    """Midnight UTC on 1 January, in seconds since 1970."""
    return datetime(year, 1, 1, tzinfo=UTC).timestamp()


def into_year(seconds: Array, year: int) -> Array:
    """The same dates and times of day in another year. 29 February becomes the 28th."""
    times = pd.to_datetime(seconds, unit="s")
    day = times.day_of_year.to_numpy() - 1
    day = np.where(times.is_leap_year & (day >= _DAYS_BEFORE_LEAP_DAY), day - 1, day)
    if calendar.isleap(year):
        day = np.where(day >= _DAYS_BEFORE_LEAP_DAY, day + 1, day)
    moved: Array = year_start_s(year) + day * DAY_S + seconds % DAY_S
    return moved
