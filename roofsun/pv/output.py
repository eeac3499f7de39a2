"""From the shade on each module to its electricity, hour by hour through pvlib.

The modules of one face that look one way are an array. They share a temperature and an inverter, and
each has its own power tracking.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from pvlib import iam, inverter, pvsystem, shading, temperature

from roofsun.arrays import Array
from roofsun.options.pv import PvOptions
from roofsun.pv import tally
from roofsun.sky.matrix import MONTHS, SkyMatrix
from roofsun.sky.terms import Gate, Part, Term, uniform

POINTS, _BLOCKS = 12, 3
_SPOTS = (np.outer(np.arange(POINTS), [1, 5]) % POINTS + 0.5) / POINTS
# The losses, in order. Energy is followed through one stage more than these.
LOSSES = ["loss_shade", "loss_part", "loss_angle", "loss_temp", "loss_sys", "loss_inv"]
# The nominal operating cell temperature on an open rack, and close over a roof, as PVWatts has them.
_NOCT = {True: 45.0, False: 49.0}
# The rows of the light on a plane.
_SUN, _GROUND, _DOMES = range(3)


def sample_points(corners: Array) -> Array:
    """(modules × 12, 3): four on each bypass diode's strip, no two level along either side."""
    return (corners[:, :1] + _SPOTS @ (corners[:, 1::2] - corners[:, :1])).reshape(-1, 3)


@cache
def _by_mask() -> tuple[Array, Array]:
    """For each set of shaded points: the share of the area, and of the direct power (Martínez-Moreno et al. 2010)."""
    bits = np.arange(2**POINTS)[:, None] >> np.arange(POINTS) & 1
    area, blocks = bits.mean(axis=1), bits.reshape(-1, _BLOCKS, POINTS // _BLOCKS).any(axis=2).sum(axis=1)
    return area.astype(np.float32), np.asarray(
        shading.direct_martinez(1.0, 1.0, area, blocks, _BLOCKS), np.float32
    )


@dataclass(frozen=True)
class Year:
    """The steps that have light, and the air in each hour of the year."""

    steps: Array
    hours: Array  # how long each of those steps is
    hour: Array  # which hour of the year it is in
    temp_air: Array
    wind_speed: Array


@dataclass(frozen=True)
class Yield:
    """For a module of 1 kWp, in kWh."""

    stages: Array  # (modules, 7): from the open plane to the inverter's output; the second is its irradiation
    months: Array  # (modules, 12)
    hourly: Array  # the mean over the modules


@cache
def _glass() -> tuple[Array, Array]:
    """Cosines of incidence, and the share of the light that coated glass passes at each."""
    cosine = np.linspace(0, 1, 201)
    return cosine, iam.physical(np.degrees(np.arccos(cosine)), n_ar=1.29)


class Daylight:
    """A sky at the steps that have light, made ready for many planes."""

    def __init__(self, sky: SkyMatrix, year: Year) -> None:
        self.sky, self.year = sky, year
        self._is_day = sky.bin_of_step[year.steps] >= 0
        self.bin, self.month = np.maximum(sky.bin_of_step[year.steps], 0), sky.month_of_step[year.steps]
        self._weights = np.ascontiguousarray(np.hstack([term.weight[year.steps] for term in sky.terms]).T)
        columns = [term for term in sky.terms for _ in range(term.weight.shape[1])]
        self._row = np.array([self._row_of(term) for term in columns])
        self._gated = np.array([term.gate in (Gate.SUN, Gate.FACING) for term in columns])

    def _row_of(self, term: Term) -> int:
        if term.part is Part.REFLECTED:
            return _GROUND
        return _SUN if term.gate is Gate.SUN else _DOMES + self.sky.domes.index(term.dome or uniform)

    def on_plane(self, normal: Array, cosine: Array, albedo: float) -> Array:
        """W/m² in the open, as rows: with the sun, from the ground, and from each dome. `cosine` is by bin."""
        shape = np.concatenate([term.shape(normal[None])[0] for term in self.sky.terms])
        shape[self._row == _GROUND] *= albedo
        light = np.zeros((_DOMES + len(self.sky.domes), len(self.bin)))
        tally.add_terms(self._weights, shape, self._row, self._gated, cosine, self.bin, self._is_day, light)
        return light


class ModuleArray:
    """`masks` (modules, directions) has the points that solids shade and, if any does, those that foliage shades."""

    def __init__(
        self,
        daylight: Daylight,
        normal: Array,
        albedo: float,
        masks: list[Array],
        in_rows: bool,
        pv: PvOptions,
    ) -> None:
        self._daylight, self._in_rows, self._pv = daylight, in_rows, pv
        sky, (area, power) = daylight.sky, _by_mask()
        cosine = sky.directions[: sky.bins] @ normal
        self._light = daylight.on_plane(normal, cosine, albedo)
        shares = [area.take(layer) for layer in masks if layer is masks[0] or layer.any()]
        self._shaded, self._lost = shares[0], power.take(masks[0])
        self._leafy = shares[1] if len(shares) > 1 else shares[0][:0]
        weights = np.maximum(np.array(sky.radiance) @ normal, 0).T.astype(np.float32)
        veiled = np.array([share[:, sky.bins :] @ (weights / weights.sum(axis=0)) for share in shares])
        views = 1 - np.einsum("lmd,lk->mdk", veiled, sky.opacity[: len(shares)])
        self._view = np.concatenate(
            [np.ones((len(views), 1, MONTHS)), views], axis=1
        )  # the ground, then each dome
        # Ground and sky light arrive as if from one angle each (Brandemuehl and Beckman 1980).
        tilt = np.degrees(np.arccos(min(normal[2], 1)))
        angles = [
            90 - 0.5788 * tilt + 0.002693 * tilt**2,
            *[59.7 - 0.1388 * tilt + 0.001497 * tilt**2] * len(sky.domes),
        ]
        self._passes = np.interp(cosine, *_glass()), np.interp(np.cos(np.radians(angles)), *_glass())
        self._bare = np.ones(len(cosine)), np.ones(len(angles))
        self._as_is = self._tally(np.ones(len(daylight.year.temp_air)))

    def produce(self, keep: Array) -> Yield:
        """With only the flagged modules."""
        pv, year, bare, as_is = self._pv, self._daylight.year, self._bare, self._as_is
        keep, shaded, lost = np.flatnonzero(keep), self._shaded, self._lost
        on_plane, irradiation = self._hourly(keep, shaded, bare), self._monthly(keep, shaded, bare, as_is)
        open_plane = np.full(len(keep), sum(part.sum() for part in as_is))
        if pv.efficiency:
            factor = pv.efficiency * pv.module_m2 * 1000 / pv.module_power
            stages = [open_plane, *[irradiation.sum(axis=1)] * 4, *[irradiation.sum(axis=1) * factor] * 2]
            return Yield(np.column_stack(stages), irradiation * factor, on_plane * factor / 1000)

        effective = self._hourly(keep, lost, self._passes)
        lit = np.flatnonzero(effective > 0)
        (dc, ac), efficiency = np.zeros((2, len(effective))), pv.module_power / pv.module_m2 / 1000
        cell = temperature.noct_sam(
            on_plane[lit], year.temp_air[lit], year.wind_speed[lit], _NOCT[self._in_rows], efficiency
        )
        dc[lit] = pvsystem.pvwatts_dc(effective[lit], cell, 1000, pv.temperature_coefficient)
        rated = 1000 / pv.dc_ac_ratio / pv.inverter_efficiency
        ac[lit] = inverter.pvwatts(dc[lit] * (1 - pv.system_losses), rated, pv.inverter_efficiency)
        partly, angled = (self._monthly(keep, lost, passes, as_is) for passes in (bare, self._passes))
        warm, months = (
            self._monthly(keep, lost, self._passes, self._tally(power / np.maximum(effective, 1e-9)))
            for power in (dc, ac)
        )
        stages = [irradiation, partly, angled, warm, warm * (1 - pv.system_losses), months]
        return Yield(np.column_stack([open_plane, *np.sum(stages, axis=2)]), months, ac / 1000)

    def _hourly(self, keep: Array, lost: Array, passes: tuple[Array, Array]) -> Array:
        """W/m² in each hour, over the modules. `passes` is the glass's share of the sun's bins, and of the rest."""
        day, year = self._daylight, self._daylight.year
        shares = tally.mean_shares(keep, lost, self._leafy, day.sky.opacity[-1], self._view, *passes)
        return tally.by_hour(
            self._light, day.bin, day.month, year.hour, year.hours, *shares, len(year.temp_air)
        )

    def _tally(self, factor: Array) -> tuple[Array, Array]:
        """The open plane's kWh/m² times a factor for each hour: the sun's by bin and month, the rest by month."""
        day, year = self._daylight, self._daylight.year
        return tally.by_bin(self._light, day.bin, day.month, year.hour, year.hours, factor, day.sky.bins)

    def _monthly(
        self, keep: Array, lost: Array, passes: tuple[Array, Array], light: tuple[Array, Array]
    ) -> Array:
        """What each module gets of a tally in each month."""
        opacity = self._daylight.sky.opacity[-1]
        return tally.received(keep, lost, self._leafy, opacity, self._view, *passes, *light)
