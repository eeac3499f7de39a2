"""A period's sky, summed by direction and month."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from roofsun.arrays import Array
from roofsun.sky.bins import bin_sun, sky_directions
from roofsun.sky.terms import Dome, Gate, Light, Term, uniform

MONTHS = 12


@dataclass(frozen=True)
class SkyTable:
    """`directions` holds the sun's `bins` first, then the sky's directions.

    `monthly[k]` is the weight of `terms[k]` summed over time, as (bins, months, columns); a term that
    arrives whatever the sun does has one bin.
    """

    directions: Array
    bins: int
    bin_of_step: Array  # −1 at night
    terms: Sequence[Term]
    monthly: Sequence[Array]
    hours: Array  # by bin

    @property
    def is_binned(self) -> bool:
        return self.bins < np.count_nonzero(self.bin_of_step >= 0)

    @cached_property
    def neighbours(self) -> Array:
        """The four nearest bins of each bin."""
        from scipy.spatial import KDTree

        sun = self.directions[: self.bins]
        return KDTree(sun).query(sun, 5)[1][:, 1:] % self.bins

    @property
    def domes(self) -> list[Dome]:
        """The kinds of sky whose open share is needed. The first is the sky view itself."""
        return list(dict.fromkeys([uniform, *(term.dome for term in self.terms if term.dome)]))


def tabulate(
    light: Light, terms: Sequence[Term], month: Array, hours: Array, scale: float, most_bins: int
) -> SkyTable:
    """Sum each term's weight × `hours` × `scale`. `month` counts from 0."""
    day = light.sun[:, 2] > 0
    label, sun = bin_sun(light.sun[day], (light.dni * hours)[day], most_bins)
    bin_of_step = np.full(len(day), -1)
    bin_of_step[day] = label
    monthly = []
    for term in terms:
        always = term.gate is Gate.ALWAYS
        rows, slot, size = (
            (slice(None), month, MONTHS) if always else (day, label * MONTHS + month[day], len(sun) * MONTHS)
        )
        sums = [np.bincount(slot, (column * hours)[rows] * scale, size) for column in term.weight.T]
        monthly.append(np.stack(sums, axis=1).reshape(size // MONTHS, MONTHS, len(sums)))
    directions = np.vstack([sun, sky_directions()])
    return SkyTable(
        directions, len(sun), bin_of_step, terms, monthly, np.bincount(label, hours[day], len(sun))
    )
