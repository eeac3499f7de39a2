"""From the shade on each module to its electricity, hour by hour through pvlib.

The modules of one face that look one way are an array. They share a temperature and an inverter, and
each has its own power tracking.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from pvlib import iam, inverter, pvsystem, shading, temperature

from roofsun.arrays import Array, kernel
from roofsun.pv.options import Pv
from roofsun.sky.table import MONTHS, SkyTable
from roofsun.sky.terms import Gate, Part, uniform

POINTS, _BLOCKS = 12, 3
# The losses, in order. Energy is followed through one stage more than these.
LOSSES = ["loss_shade", "loss_part", "loss_angle", "loss_temp", "loss_sys", "loss_inv"]
# The nominal operating cell temperature on an open rack, and close over a roof, as PVWatts has them.
_NOCT = {True: 45.0, False: 49.0}


def sample_points(corners: Array) -> Array:
    """(modules × 12, 3): four on each bypass diode's strip, no two level along either side."""
    k = np.arange(POINTS)
    shares = (np.column_stack([k, k * 5 % POINTS]) + 0.5) / POINTS
    return (corners[:, :1] + shares @ (corners[:, [1, 3]] - corners[:, :1])).reshape(-1, 3)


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

    def __init__(self, sky: SkyTable, year: Year) -> None:
        self.sky, self.year = sky, year
        self._is_day = sky.bin_of_step[year.steps] >= 0
        self.bin, self.month = np.maximum(sky.bin_of_step[year.steps], 0), sky.month_of_step[year.steps]
        self._weights = [np.ascontiguousarray(term.weight[year.steps].T) for term in sky.terms]

    def on_plane(self, normal: Array, cosine: Array, albedo: float) -> Array:
        """W/m² in the open, as rows: with the sun, from the ground, and from each dome. `cosine` is by bin."""
        light, facing = (
            np.zeros((2 + len(self.sky.domes), len(self.bin))),
            (cosine > 0)[self.bin] & self._is_day,
        )
        for term, weight in zip(self.sky.terms, self._weights, strict=True):
            reflected = term.part is Part.REFLECTED
            if (shape := term.shape(normal[None])[0] * (albedo if reflected else 1)).any():
                row = (
                    1
                    if reflected
                    else 0
                    if term.gate is Gate.SUN
                    else 2 + self.sky.domes.index(term.dome or uniform)
                )
                values = np.dot(shape, weight)
                light[row] += values * facing if term.gate in (Gate.SUN, Gate.FACING) else values
        np.maximum(light[0], 0, out=light[0])
        return light


class ModuleArray:
    """`masks` (modules, directions) has the points that solids shade and, if any does, those that foliage shades."""

    def __init__(
        self, daylight: Daylight, normal: Array, albedo: float, masks: list[Array], in_rows: bool, pv: Pv
    ) -> None:
        self._daylight, self._in_rows, self._pv = daylight, in_rows, pv
        sky, (area, power) = daylight.sky, _by_mask()
        cosine = sky.directions[: sky.bins] @ normal
        self._light = daylight.on_plane(normal, cosine, albedo)
        shares = [area.take(layer) for layer in masks if layer is masks[0] or layer.any()]
        self._shaded, self._lost = (
            [share[:, : sky.bins] for share in shares],
            power.take(masks[0][:, : sky.bins]),
        )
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

    def produce(self, keep: Array) -> Yield:
        """With only the flagged modules."""
        pv, year, bare = (
            self._pv,
            self._daylight.year,
            (np.ones_like(self._passes[0]), np.ones_like(self._passes[1])),
        )
        shaded, lost, as_is = (
            self._shaded[0][keep],
            self._lost[keep],
            self._tally(np.ones(len(year.temp_air))),
        )
        on_plane, irradiation = self._hourly(keep, shaded, bare), self._monthly(keep, shaded, bare, as_is)
        open_plane = np.full(len(shaded), sum(part.sum() for part in as_is))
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

    def _leafy(self, keep: Array, lost: Array) -> Array | None:
        """The soft shade of leaves costs only its share of the area, out of what is left."""
        return np.minimum(self._shaded[1][keep], 1 - lost) if len(self._shaded) > 1 else None

    def _hourly(self, keep: Array, lost: Array, passes: tuple[Array, Array]) -> Array:
        """W/m² in each hour, over the modules. `passes` is the glass's share of the sun's bins, and of the rest."""
        day, year, leafy = self._daylight, self._daylight.year, self._leafy(keep, lost)
        mean = np.full(len(lost), 1 / len(lost), np.float32)
        sun = ((1 - mean @ lost) * passes[0])[:, None].repeat(MONTHS, axis=1)
        if leafy is not None:
            sun -= np.outer(mean @ leafy * passes[0], day.sky.opacity[1])
        rest = self._view[keep].mean(axis=0) * passes[1][:, None]
        return _by_hour(
            self._light,
            day.bin,
            day.month,
            year.hour,
            year.hours,
            sun,
            rest,
            len(year.temp_air),
        )

    def _tally(self, factor: Array) -> tuple[Array, Array]:
        """The open plane's kWh/m² times a factor for each hour: the sun's by bin and month, the rest by month."""
        day, year = self._daylight, self._daylight.year
        return _by_bin(self._light, day.bin, day.month, year.hour, year.hours, factor / 1000, day.sky.bins)

    def _monthly(
        self, keep: Array, lost: Array, passes: tuple[Array, Array], tally: tuple[Array, Array]
    ) -> Array:
        """What each module gets of a tally in each month."""
        sun, leafy = tally[0] * passes[0][:, None], self._leafy(keep, lost)
        total = (
            np.ones(len(sun)) @ sun
            - lost @ sun.astype(np.float32)
            + (self._view[keep] * tally[1] * passes[1][:, None]).sum(axis=1)
        )
        return np.maximum(total - (0 if leafy is None else leafy @ sun * self._daylight.sky.opacity[1]), 0)


@kernel
def _by_hour(
    light: Array, bins: Array, month: Array, hour: Array, hours: Array, sun: Array, rest: Array, count: int
) -> Array:
    total = np.zeros(count)
    for t in range(len(bins)):
        value = light[0, t] * sun[bins[t], month[t]]
        for k in range(len(rest)):
            value += light[k + 1, t] * rest[k, month[t]]
        total[hour[t]] += value * hours[t]
    return total


@kernel
def _by_bin(
    light: Array, bins: Array, month: Array, hour: Array, hours: Array, factor: Array, count: int
) -> tuple[Array, Array]:
    sun, rest = np.zeros((count, MONTHS)), np.zeros((len(light) - 1, MONTHS))
    for t in range(len(bins)):
        weight = hours[t] * factor[hour[t]]
        sun[bins[t], month[t]] += light[0, t] * weight
        for k in range(len(rest)):
            rest[k, month[t]] += light[k + 1, t] * weight
    return sun, rest
