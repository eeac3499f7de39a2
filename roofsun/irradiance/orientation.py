"""What planes of every tilt and azimuth would collect at a place, given what hides its sky."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from roofsun.arrays import Array
from roofsun.irradiance.exposure import Exposure
from roofsun.sky.matrix import MONTHS, SkyMatrix
from roofsun.sky.sun import unit_vectors
from roofsun.sky.terms import Gate

YEAR = tuple(range(MONTHS))
EACH_MONTH = [(month,) for month in YEAR]


@cache
def candidates(step_deg: float = 3.0) -> tuple[Array, Array]:
    """Tilts and azimuths about `step_deg` apart, the flat plane first. Due north and south are among them."""
    tilts = np.arange(0, 90.1, step_deg)
    counts = np.maximum(4 * np.ceil(90 * np.sin(np.radians(tilts)) / step_deg), 1).astype(int)
    return np.repeat(tilts, counts), np.concatenate([(180 + np.arange(n) * 360 / n) % 360 for n in counts])


def normals(tilt_deg: Array, azimuth_deg: Array) -> Array:
    return unit_vectors(np.radians(azimuth_deg), np.radians(90 - tilt_deg))


@dataclass(frozen=True)
class Worth:
    """Each plane's irradiation in the open, and what each direction that is hidden takes from it."""

    open: Array
    directions: Array  # those that are worth anything
    lost: Array  # (layers, directions, planes)

    def given(self, hidden: Array) -> Array:
        """(places, planes), from the share of each direction that is hidden (layers, places, directions)."""
        return self.open - sum(
            share[:, self.directions].astype(np.float32) @ lost
            for share, lost in zip(hidden, self.lost, strict=False)
        )


def open_months(sky: SkyMatrix, normal: Array) -> Array:
    return Exposure.open(sky, normal).months()


def worth(sky: SkyMatrix, normal: Array) -> Worth:
    return next(worths(sky, normal, [YEAR]))


def worths(sky: SkyMatrix, normal: Array, periods: Iterable[tuple[int, ...]]) -> Iterator[Worth]:
    """For each set of months."""
    seen = Exposure.open(sky, normal)
    in_the_open, in_front = seen.months(), sky.directions[sky.bins :] @ normal.T > 0
    views = [(radiance @ normal.T * in_front).astype(np.float32) for radiance in sky.radiance]
    for months in periods:
        counted = np.isin(YEAR, months)
        suns = np.flatnonzero(sky.hours @ counted)
        lost = np.zeros((len(sky.opacity), len(suns) + len(in_front), len(normal)), np.float32)
        for layer, opacity in enumerate(sky.opacity * counted):
            for k, term in enumerate(sky.terms):
                if term.gate is Gate.SUN:
                    lost[layer, : len(suns)] += (opacity @ sky.monthly[k][suns]) @ seen.shapes[k].T
                elif term.dome:
                    view = views[sky.domes.index(term.dome)]
                    lost[layer, len(suns) :] += view * np.float32(
                        seen.unshaded[k] @ opacity / view.sum(axis=0, dtype=float)
                    )
        lost[:, : len(suns)] *= sky.directions[suns] @ normal.T > 0
        yield Worth(in_the_open @ counted, np.append(suns, np.arange(sky.bins, len(sky.directions))), lost)
