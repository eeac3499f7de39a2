"""A meter's readings, as its file gives them."""

from typing import NamedTuple

from roofsun.arrays import Array
from roofsun.readers.meters.use import Use
from roofsun.readers.tabular.times import Times


class Readings(NamedTuple):
    """Each is the energy of an interval, its mean power, or the state of a register."""

    name: str  # of the file
    format: str
    times: Times
    use: Use
    lines: Array | None = None  # each row's line in the file
    stamp: str | None = None  # "start" or "end", if the file says which end of its interval a time is
    wall_s: Array | None = None  # the times on the clock whose midnights begin the days, if that is another
    is_standard_time: bool = False  # the format knows no summer time

    def rows(self, which: Array | slice) -> "Readings":
        """Some of the rows, or all in another order."""
        return self._replace(
            times=Times(self.times.seconds[which], self.times.in_utc),
            use=self.use._replace(values=self.use.values[:, which]),
            lines=None if self.lines is None else self.lines[which],
            wall_s=None if self.wall_s is None else self.wall_s[which],
        )
