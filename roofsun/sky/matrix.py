"""The sky matrix: a period's light, summed by direction and month before any plane is known."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from roofsun.arrays import Array
from roofsun.sky.bins import bin_sun, sky_directions
from roofsun.sky.terms import Dome, Part, Term, uniform

MONTHS = 12
_NIGHT = -1
_NEIGHBOURS = 4


@dataclass(frozen=True)
class SkyMatrix:
    """The directions to trace, and the weight of each term of the sky model in each of them.

    `monthly[k]` is the weight of `terms[k]` summed over time, as (bins, months, columns). A term that arrives
    whatever the sun does has one bin. Its unit is kWh/m² for a period, and W/m² for an instant.
    """

    directions: Array  # (bins + sky directions, 3) unit vectors: the sun's bins first, then the sky
    bins: int
    bin_of_step: Array  # (steps,): −1 at night
    month_of_step: Array  # (steps,): 0 is January
    terms: Sequence[Term]
    monthly: Sequence[Array]
    hours: Array  # (bins, months): how long the sun is in each bin
    opacity: Array  # (2, months): the share of the light that solids stop, and that foliage stops

    @property
    def is_binned(self) -> bool:
        """Whether any time steps share a bin."""
        return bool(self.bins < np.count_nonzero(self.bin_of_step != _NIGHT))

    @cached_property
    def neighbours(self) -> Array:
        """(bins, 4): the nearest other bins of each bin. Where there are too few, bin 0 fills the row."""
        from scipy.spatial import KDTree

        sun = self.directions[: self.bins]
        _, nearest = KDTree(sun).query(sun, 1 + _NEIGHBOURS)
        # The nearest is the bin itself, and scipy numbers a missing neighbour `bins`.
        return np.asarray(nearest[:, 1:] % self.bins)

    @cached_property
    def domes(self) -> list[Dome]:
        """The radiance distributions whose obstructed fraction is needed. The first gives the sky view factor."""
        return list(dict.fromkeys([uniform, *(term.dome for term in self.terms if term.dome)]))

    @cached_property
    def radiance(self) -> list[Array]:
        """For each dome, (sky directions, 3): the directions, each scaled by its relative radiance."""
        sky = self.directions[self.bins :]
        return [sky * dome(sky[:, 2:]) for dome in self.domes]

    def by_month(self, k: int, shape: Array, share: Array) -> Array:
        """The irradiation from term k, as (planes, months).

        `shape` (planes, columns) is the term's shape for each plane, and `share` (planes, bins) how much of
        each bin reaches it. One row of `share` may stand for all planes.
        """
        bins, _, columns = self.monthly[k].shape
        # Unlike `@`, `dot` lets other threads run even when there are only a few planes.
        sums = np.dot(share, self.monthly[k].reshape(bins, MONTHS * columns))
        irradiation: Array = sums.reshape(len(share), MONTHS, columns) @ shape[..., None]
        return irradiation[..., 0]


def tabulate(
    sun: Array,
    terms: Sequence[Term],
    month: Array,
    hours: Array,
    scale: float,
    most_bins: int,
    sky_count: int,
    opacity: Array,
) -> SkyMatrix:
    """Bin the sun's positions, and sum each term's weight × `hours` × `scale` by bin and month.

    `sun` is (steps, 3); `month` (from 0) and `hours` are (steps,).
    """
    day = sun[:, 2] > 0
    dni = sum(np.linalg.norm(term.weight, axis=1) for term in terms if term.part is Part.BEAM)
    label, sun_bins = bin_sun(sun[day], (dni * hours)[day], most_bins)
    bin_of_step = np.full(len(day), _NIGHT)
    bin_of_step[day] = label

    def summed(weight: Array, by_bin: bool) -> Array:
        """From (steps, columns) to (bins, months, columns). Without `by_bin`, night counts too, all in one bin."""
        energy = weight * hours[:, None]
        if by_bin:
            count = len(sun_bins)
            slot = np.ravel_multi_index((label, month[day]), (max(count, 1), MONTHS))
            energy = energy[day]
        else:
            count = 1
            slot = month
        sums = [np.bincount(slot, column, count * MONTHS) for column in energy.T]
        return np.stack(sums, axis=1).reshape(count, MONTHS, len(sums)).astype(float)

    return SkyMatrix(
        directions=np.vstack([sun_bins, sky_directions(sky_count)]),
        bins=len(sun_bins),
        bin_of_step=bin_of_step,
        month_of_step=month,
        terms=terms,
        monthly=[summed(term.weight * scale, by_bin=term.gate.follows_sun) for term in terms],
        hours=summed(np.ones((len(day), 1)), by_bin=True)[..., 0],
        opacity=opacity,
    )
