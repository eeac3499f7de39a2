"""What every reader of weather returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from roofsun.arrays import Array
from roofsun.notes import Notes

# Where in its interval a row's time stands, as the share of the interval that takes it to the middle.
STAMPS = {"start": 0.5, "middle": 0.0, "end": -0.5}


class Place(NamedTuple):
    longitude: float
    latitude: float


@dataclass(frozen=True)
class Clock:
    """One way to read a file's times."""

    # Hours ahead of UTC; a zone's name; or the site's own time, as `civil` (with summer time) or `standard`.
    zone: float | str
    stamp: str  # one of STAMPS
    delay_s: float = 0.0  # how long after its stated time a value was taken

    @property
    def zone_name(self) -> str:
        if self.zone in ("civil", "standard"):
            return f"the site's {self.zone} time"
        return self.zone if isinstance(self.zone, str) else f"UTC{self.zone:+g}"

    def __str__(self) -> str:
        return f"the {self.stamp} of each row, in {self.zone_name}"


@dataclass
class Weather:
    """Rows as the file or DataFrame has them.

    `values` has any of `ghi`, `dhi`, `dni` and `bhi` (beam on the horizontal) in W/m², `temp_air` in °C and
    `wind_speed` in m/s. Each is (rows,), with NaN where there is no value.
    """

    format: str
    seconds: Array  # (rows,): since 1970, on the file's own clock
    values: dict[str, Array]
    clocks: list[Clock]  # those that the format allows, the most usual first
    typical: bool = False  # its rows stand for any year
    place: Place | None = None
    place_slack_km: float = 0.0  # if only the region is known: its radius
    has_horizon: bool = False  # the terrain's shade is already in the values
    instants: bool = False  # its values are moments, not means
    may_be_delayed: bool = False  # its values may be moments at an unstated delay, which the data must reveal
    lines: Array | None = None  # each row's line in the file


@dataclass(frozen=True)
class MonthlyTotals:
    """Twelve totals on the horizontal, from January, in kWh/m²."""

    ghi: Array
    dhi: Array | None = None
    place: Place | None = None


@dataclass(frozen=True)
class DailyTotals:
    """Totals on the horizontal in kWh/m², each (days,), with NaN where there is no value."""

    format: str
    days: Array  # since 1970, on the local calendar, rising
    ghi: Array
    dhi: Array | None = None
    temp_air: Array | None = None  # the day's mean, in °C
    wind_speed: Array | None = None  # in m/s
    place: Place | None = None


@dataclass(frozen=True)
class ColumnChoice:
    """What a reader needs to choose columns, and to tell which became what."""

    notes: Notes = field(default_factory=Notes)
    named: Mapping[str, str] = field(default_factory=dict)  # by `--weather-columns`, as in {"ghi": "Global"}
