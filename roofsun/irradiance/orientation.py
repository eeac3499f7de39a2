"""What planes of every tilt and azimuth would collect at a place, given what hides its sky."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.irradiance.exposure import Exposure
from roofsun.sky.matrix import MONTHS, SkyMatrix
from roofsun.sky.sun import unit_vectors
from roofsun.sky.terms import Gate

# Periods, as sets of months counted from 0.
YEAR = tuple(range(MONTHS))
EACH_MONTH = [(month,) for month in YEAR]


class Orientations(NamedTuple):
    """Planes, each by its tilt from the horizontal and its azimuth clockwise from north."""

    tilt_deg: Array
    azimuth_deg: Array

    @property
    def normals(self) -> Array:
        """(planes, 3): east, north and up."""
        return unit_vectors(np.radians(self.azimuth_deg), np.radians(90 - self.tilt_deg))

    def true_azimuth_deg(self, north_deg: float) -> Array:
        """To the whole degree, if these azimuths are the frame's. A flat plane looks no way, and keeps its own."""
        turned = np.where(self.tilt_deg > 0, self.azimuth_deg + north_deg, self.azimuth_deg)
        return np.asarray(turned.round() % 360)


@cache
def candidates(step_deg: float = 3.0) -> Orientations:
    """Planes about `step_deg` apart, the flat one first. Due north and south are among them at each tilt."""
    tilts = np.arange(0, 90.1, step_deg)
    counts = np.maximum(4 * np.ceil(90 * np.sin(np.radians(tilts)) / step_deg), 1).astype(int)
    azimuths = [(180 + np.arange(count) * 360 / count) % 360 for count in counts]
    return Orientations(np.repeat(tilts, counts), np.concatenate(azimuths))


def equator_azimuth_deg(latitude: float) -> int:
    return 180 if latitude >= 0 else 0


@dataclass(frozen=True)
class DirectionWeights:
    """For some planes in one period: their irradiation in the open, and what each blocked direction takes."""

    open_plane: Array  # (planes,) in kWh/m²
    directions: Array  # the numbers of the sky matrix's directions that bring any light in the period
    loss: Array  # (obstacles, those directions, planes) in kWh/m²

    def irradiation(self, blocked_share: Array) -> Array:
        """(places, planes), given the share of each direction that is blocked (obstacles, places, directions)."""
        lost = sum(
            share[:, self.directions].astype(np.float32) @ loss
            for share, loss in zip(blocked_share, self.loss, strict=False)
        )
        return np.asarray(self.open_plane - lost)


def open_months(sky: SkyMatrix, normal: Array) -> Array:
    """(planes, 12): the irradiation of planes that have nothing around them."""
    return Exposure.open(sky, normal).months()


def direction_weights(sky: SkyMatrix, normal: Array) -> DirectionWeights:
    """For the sky's whole period."""
    return next(direction_weights_by_period(sky, normal, [YEAR]))


def direction_weights_by_period(
    sky: SkyMatrix, normal: Array, periods: Iterable[Sequence[int]]
) -> Iterator[DirectionWeights]:
    """For each set of months in turn. They are the terms of `sum_cells`, written out direction by direction."""
    exposure = Exposure.open(sky, normal)
    open_by_month = exposure.months()
    dome_directions = np.arange(sky.bins, len(sky.directions))
    in_front = sky.directions[sky.bins :] @ normal.T > 0
    # For each dome, (its directions, planes): radiance × the cosine of incidence.
    projected = [np.where(in_front, radiance @ normal.T, 0).astype(np.float32) for radiance in sky.radiance]
    for months in periods:
        in_period = np.isin(YEAR, months).astype(float)
        sun_bins = np.flatnonzero(sky.hours @ in_period)
        loss = np.zeros((len(sky.opacity), len(sun_bins) + len(dome_directions), len(normal)), np.float32)
        sun_loss = loss[:, : len(sun_bins)]
        dome_loss = loss[:, len(sun_bins) :]
        for obstacle, opacity in enumerate(sky.opacity * in_period):
            for k, term in enumerate(sky.terms):
                if term.gate is Gate.SUN:
                    sun_loss[obstacle] += (opacity @ sky.monthly[k][sun_bins]) @ exposure.shapes[k].T
                elif term.dome:
                    view = projected[sky.domes.index(term.dome)]
                    whole_dome = exposure.unobstructed[k] @ opacity
                    dome_loss[obstacle] += view * np.float32(whole_dome / view.sum(axis=0, dtype=float))
        sun_loss[:, sky.directions[sun_bins] @ normal.T <= 0] = 0
        yield DirectionWeights(open_by_month @ in_period, np.append(sun_bins, dome_directions), loss)
