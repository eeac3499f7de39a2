"""A period's sky, summed by direction and month."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from roofsun.arrays import Array
from roofsun.sky.bins import bin_sun, sky_directions
from roofsun.sky.terms import Dome, Part, Term, uniform

MONTHS = 12


@dataclass(frozen=True)
class SkyMatrix:
    """`directions` holds the sun's `bins` first, then the sky's directions.

    `monthly[k]` is the weight of `terms[k]` summed over time, as (bins, months, columns); a term that
    arrives whatever the sun does has one bin.
    """

    directions: Array
    bins: int
    bin_of_step: Array  # −1 at night
    month_of_step: Array  # from 0
    terms: Sequence[Term]
    monthly: Sequence[Array]
    hours: Array  # (bins, months)
    opacity: Array  # (2, months): the share of the light that solids stop, and that foliage stops

    @property
    def is_binned(self) -> bool:
        return bool(self.bins < np.count_nonzero(self.bin_of_step >= 0))

    @cached_property
    def neighbours(self) -> Array:
        """The four nearest bins of each bin."""
        from scipy.spatial import KDTree

        sun = self.directions[: self.bins]
        return KDTree(sun).query(sun, 5)[1][:, 1:] % self.bins

    @cached_property
    def domes(self) -> list[Dome]:
        """The kinds of sky whose open share is needed. The first is the sky view itself."""
        return list(dict.fromkeys([uniform, *(term.dome for term in self.terms if term.dome)]))

    @cached_property
    def radiance(self) -> list[Array]:
        """For each dome, the sky's directions scaled by how bright they are."""
        above = self.directions[self.bins :]
        return [above * dome(above[:, 2:]) for dome in self.domes]

    def by_month(self, k: int, shape: Array, share: Array) -> Array:
        """Term k on planes with that `shape`, as (planes, months). `share` (planes, bins) of each bin counts."""
        bins, _, columns = self.monthly[k].shape
        # Unlike `@`, `dot` lets other threads run even when there are only a few planes.
        sums = np.dot(share, self.monthly[k].reshape(bins, MONTHS * columns))
        return (sums.reshape(len(share), MONTHS, columns) @ shape[..., None])[..., 0]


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
    """Sum each term's weight × `hours` × `scale`."""
    day = sun[:, 2] > 0
    beam = sum(np.linalg.norm(term.weight, axis=1) for term in terms if term.part is Part.BEAM)
    label, bins = bin_sun(sun[day], (beam * hours)[day], most_bins)
    bin_of_step = np.full(len(day), -1)
    bin_of_step[day] = label

    def summed(weight: Array, by_bin: bool) -> Array:
        slot, count = (label * MONTHS + month[day], len(bins)) if by_bin else (month, 1)
        weight = (weight * hours[:, None])[day if by_bin else slice(None)]
        sums = [np.bincount(slot, column, count * MONTHS) for column in weight.T]
        return np.stack(sums, axis=1).reshape(count, MONTHS, len(sums)).astype(float)

    monthly = [summed(term.weight * scale, term.gate.follows_sun) for term in terms]
    in_bins = summed(np.ones((len(day), 1)), True)[..., 0]
    directions = np.vstack([bins, sky_directions(sky_count)])
    return SkyMatrix(directions, len(bins), bin_of_step, month, terms, monthly, in_bins, opacity)
