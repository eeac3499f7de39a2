"""What every reader of weather returns."""

from dataclasses import dataclass

from roofsun.arrays import Array

# Where in its interval a row's time stands, as the share of the interval that takes it to the middle.
STAMPS = {"start": 0.5, "middle": 0.0, "end": -0.5}


@dataclass(frozen=True)
class Clock:
    """How to read a file's times. `zone` is hours ahead of UTC, a zone's name, or the site's `civil` or `standard`."""

    zone: float | str
    stamp: str
    delay_s: float = 0.0

    def __str__(self) -> str:
        zone = f"the site's {self.zone} time" if self.zone in ("civil", "standard") else self.zone
        return f"the {self.stamp} of each row, in {zone if isinstance(zone, str) else f'UTC{zone:+g}'}"


@dataclass
class Weather:
    """Rows as the file has them.

    `values` has any of ghi, dhi, dni and bhi (beam on the horizontal) in W/m², temp_air in °C and
    wind_speed in m/s, with NaN where there is none.
    """

    format: str
    seconds: Array  # since 1970, on the file's own clock
    values: dict[str, Array]
    clocks: list[Clock]  # those that the format allows, the most usual first
    typical: bool = False  # its rows stand for any year
    place: tuple[float, float] | None = None  # longitude and latitude
    place_slack_km: float = 0.0  # if only the region is known
    has_horizon: bool = False
    instants: bool = False  # its values are moments, not means
    lines: Array | None = None  # each row's line in the file


@dataclass(frozen=True)
class MonthlyTotals:
    """On the horizontal, in kWh/m²."""

    ghi: Array
    dhi: Array | None = None
