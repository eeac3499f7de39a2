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

COMMON_YEAR = 2023
# One sun position cannot stand for longer than this, so a longer step is sampled within.
_LONGEST_SAMPLE_S = 3600


@dataclass(frozen=True)
class Steps:
    """Moments at which the sun is sampled. An instant is one sample that lasts no time."""

    seconds: Array  # since 1970, UTC
    hours: Array  # how long each stands for
    zone: ZoneInfo
    start: datetime
    end: datetime

    @property
    def is_instant(self) -> bool:
        return self.start == self.end

    @property
    def times(self) -> pd.DatetimeIndex:
        return pd.to_datetime(np.rint(self.seconds * 1000).astype(np.int64), unit="ms", utc=True).tz_convert(
            self.zone
        )


def time_zone(longitude: float, latitude: float) -> ZoneInfo:
    import tzfpy

    return ZoneInfo(tzfpy.get_tz(longitude, latitude) or f"Etc/GMT{-round(longitude / 15):+d}")


def civil(moment: datetime, zone: ZoneInfo, option: str) -> datetime:
    """A time with no offset is the site's. One that summer time skips or repeats is refused."""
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
    moment = civil(moment, zone, "--at")
    return Steps(np.array([moment.timestamp()]), np.zeros(1), zone, moment, moment)


def bounds(start: datetime | None, end: datetime | None, zone: ZoneInfo) -> tuple[datetime, datetime]:
    """A missing start or end is the start or end of the other's year."""
    year = start.year if start else (end - timedelta(seconds=1)).year if end else COMMON_YEAR
    start = civil(start or datetime(year, 1, 1), zone, "--start")
    end = civil(end or datetime(year + 1, 1, 1), zone, "--end")
    if end.timestamp() <= start.timestamp():
        raise UsageError(
            f"--end ({end:%Y-%m-%d %H:%M}) must come after --start ({start:%Y-%m-%d %H:%M}). A date alone is the "
            "midnight at which it begins: for one day, give the next as --end. For one moment, use --at."
        )
    return start, end


def period(start: datetime, end: datetime, step: timedelta, zone: ZoneInfo) -> Steps:
    """Samples at the middle of each step from `start` up to `end`. The last step may be short."""
    sample_s = step.total_seconds() / math.ceil(step.total_seconds() / _LONGEST_SAMPLE_S)
    length_s = end.timestamp() - start.timestamp()
    count = max(1, math.ceil(length_s / sample_s - 1e-9))
    if count > limits.TIME_STEPS:
        raise UsageError(
            f"The period has {count:,} steps, and the limit is {limits.TIME_STEPS:,}. Use a longer --step or a "
            "shorter period."
        )
    edges = np.minimum(np.arange(count + 1) * sample_s, length_s)
    return Steps(start.timestamp() + (edges[:-1] + edges[1:]) / 2, np.diff(edges) / 3600, zone, start, end)


def year_start_s(year: int) -> float:
    return datetime(year, 1, 1, tzinfo=UTC).timestamp()


def into_year(seconds: Array, year: int) -> Array:
    """The same dates and times of day in another year. 29 February becomes the 28th."""
    times = pd.to_datetime(seconds, unit="s")
    day = times.day_of_year.to_numpy() - 1
    day = day - (times.is_leap_year & (day >= 59))
    return year_start_s(year) + (day + (calendar.isleap(year) & (day >= 59))) * 86_400 + seconds % 86_400
