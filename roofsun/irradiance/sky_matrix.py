"""The sky matrix of an analysis, for each place and height in its site."""

import threading
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.irradiance import orientation
from roofsun.irradiance.orientation import DirectionWeights, Orientations
from roofsun.irradiance.sunlight import Sunlight, YearOfLight
from roofsun.options import Settings
from roofsun.shading.culling import DirectionSet, make_direction_set
from roofsun.site.model import Site
from roofsun.sky import bins
from roofsun.sky.matrix import MONTHS, SkyMatrix, tabulate
from roofsun.sky.models import terms_of
from roofsun.sky.terms import Term

# Buildings share a sky within such a box: a year's irradiation changes by about 0.1 % across it. The
# boxes do not depend on tiles or filters, so neither do the results.
_ZONE_M = np.array([5000.0, 5000.0, 25.0])
_SKIES_KEPT = 16
_COARSE_SUN_BINS = 120
COARSE_SKY_DIRECTIONS = 55
_MONTHLY_PLANES_STEP_DEG = 5.0
_TROPICS_DEG = 23.5
_KWH_PER_WH = 1e-3


class CoarseSky(NamedTuple):
    """Far fewer directions, for light that matters less: the sun's first, and `COARSE_SKY_DIRECTIONS` last."""

    direction_set: DirectionSet
    direction_of_bin: Array  # the one that stands for each bin of the whole matrix


class Candidates(NamedTuple):
    """Planes to choose the best from."""

    planes: Orientations
    weights: DirectionWeights


@dataclass(frozen=True)
class Sky:
    """A sky matrix, with its directions arranged for tracing."""

    matrix: SkyMatrix
    direction_set: DirectionSet

    @cached_property
    def candidates(self) -> Candidates:
        planes = orientation.candidates()
        return Candidates(planes, orientation.direction_weights(self.matrix, planes.normals))

    @cached_property
    def candidates_by_month(self) -> list[Candidates]:
        planes = orientation.candidates(_MONTHLY_PLANES_STEP_DEG)
        by_month = orientation.direction_weights_by_period(
            self.matrix, planes.normals, orientation.EACH_MONTH
        )
        return [Candidates(planes, weights) for weights in by_month]

    @cached_property
    def coarse(self) -> CoarseSky:
        sun = self.matrix.directions[: self.matrix.bins]
        direction_of_bin, coarse_sun = bins.bin_sun(sun, sun[:, 2], _COARSE_SUN_BINS)
        directions = np.vstack([coarse_sun, bins.sky_directions(COARSE_SKY_DIRECTIONS)])
        return CoarseSky(make_direction_set(directions), direction_of_bin)


class SiteSky:
    """Makes the `Sky` of each zone of a site when it is first asked for, and keeps the latest few.

    It keeps nothing of the site but its frame, so it can go to a worker.
    """

    def __init__(self, site: Site, settings: Settings, real_hours: bool = False) -> None:
        self.settings = settings
        self.sunlight = Sunlight(site, settings, real_hours)
        self.steps = self.sunlight.steps
        self.climate = self.sunlight.climate
        self._latitude = site.frame.latitude
        self._centre = np.array([0, 0, site.height_m])
        # A surface model has so many pixels that they get fewer directions.
        is_raster = site.level_m is not None and not settings.exact
        self._sun_bins = bins.RASTER_SUN_BINS if is_raster else bins.SUN_BINS
        self._sky_directions = bins.RASTER_SKY_DIRECTIONS if is_raster else bins.SKY_DIRECTIONS
        self._start_empty()

    def _start_empty(self) -> None:
        self._skies: dict[tuple[float, float, float, bool], Sky] = {}  # the most recently used last
        self._lock = threading.Lock()

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("_skies", "_lock")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._start_empty()

    def zones(self, points: Array) -> Array:
        """The middle of the box that each point (…, 3) takes its sky from."""
        middles = np.rint(points / _ZONE_M) * _ZONE_M + 0.0  # adding zero turns −0 into 0
        if self.sunlight.is_measured:
            middles[..., 2] = 0
        return np.asarray(middles)

    def at(self, point: Array, fine: bool = False) -> Sky:
        """The sky over a point (3,). `fine` gives about every sun position a bin of its own."""
        x, y, height_m = self.zones(point).tolist()
        key = (x, y, height_m, fine)
        with self._lock:
            sky = self._skies.pop(key, None) or self._make(x, y, height_m, fine)
            self._skies[key] = sky
            if len(self._skies) > _SKIES_KEPT:
                del self._skies[next(iter(self._skies))]
        return sky

    @property
    def central(self) -> Sky:
        """Over the middle of the site, at the height of a typical roof."""
        return self.at(self._centre)

    def central_years(self) -> list[YearOfLight]:
        """The light that `central` is made of."""
        return self.sunlight.years(*self.zones(self._centre))

    @cached_property
    def best_open_kwh_m2(self) -> float:
        """What the best plane collects at the site with nothing around it."""
        months = orientation.open_months(self.central.matrix, orientation.candidates().normals)
        return float(months.sum(axis=1).max())

    def _make(self, x: float, y: float, height_m: float, fine: bool) -> Sky:
        years = self.sunlight.years(x, y, height_m)
        # An instant stays in W/m²; a period becomes kWh/m².
        hours = np.ones(1) if self.steps.is_instant else self.steps.hours
        scale = 1.0 if self.steps.is_instant else _KWH_PER_WH
        most_bins = bins.FINE_SUN_BINS if fine else self._sun_bins
        if self.settings.exact:
            most_bins = len(hours)
        matrix = tabulate(
            years[0].light.sun,
            _mean_terms(self.settings.model, years),
            self.sunlight.month,
            hours,
            scale,
            most_bins,
            self._sky_directions,
            _opacity(self.settings, self._latitude),
        )
        return Sky(matrix, make_direction_set(matrix.directions))


def _mean_terms(model: str, years: list[YearOfLight]) -> list[Term]:
    """Every model is linear in its terms' weights, so their mean over the years gives the mean year exactly."""
    mean: list[Term] = []
    for year in years:
        terms = [
            replace(term, weight=term.weight * year.share[:, None]) for term in terms_of(model, year.light)
        ]
        if mean:
            terms = [replace(a, weight=a.weight + b.weight) for a, b in zip(mean, terms, strict=True)]
        mean = terms
    return mean


def _opacity(settings: Settings, latitude: float) -> Array:
    """(obstacles, 12): the share of the light that solids stop, and that foliage stops."""
    first, last = settings.leaf_months or _usual_leaf_months(latitude)
    in_leaf = (np.arange(1, MONTHS + 1) - first) % MONTHS <= (last - first) % MONTHS
    return np.array([np.ones(MONTHS), 1 - np.where(in_leaf, settings.leaf_on, settings.leaf_off)])


def _usual_leaf_months(latitude: float) -> tuple[int, int]:
    if abs(latitude) < _TROPICS_DEG:
        return 1, 12
    return (5, 10) if latitude > 0 else (11, 4)
