"""From the shade on each module to its electricity, hour by hour through pvlib.

The modules of one face that look one way are an array. They share a temperature and an inverter, and
each has its own power tracking.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from pvlib import iam, inverter, pvsystem, shading, temperature

from roofsun.arrays import Array
from roofsun.pv.options import Pv
from roofsun.sky.table import MONTHS, SkyTable
from roofsun.sky.terms import Gate, Part

POINTS, _BLOCKS = 12, 3
# The losses, in order. Energy is followed through one stage more than these.
LOSSES = ["loss_shade", "loss_part", "loss_angle", "loss_temp", "loss_sys", "loss_inv"]
# Sandia's coefficients: glass and polymer on an open rack, and glass close over a roof.
_HEAT = {True: "open_rack_glass_polymer", False: "close_mount_glass_glass"}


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

    def hourly(self, by_step: Array) -> Array:
        return np.bincount(self.hour, by_step * self.hours, len(self.temp_air))


@dataclass(frozen=True)
class Yield:
    """For a module of 1 kWp, in kWh."""

    stages: Array  # (modules, 7): from the open plane to the inverter's output; the second is its irradiation
    months: Array  # (modules, 12)
    hourly: Array  # the mean over the modules


class ModuleArray:
    """`masks` (modules, directions) has the points that solids shade and, if any does, those that foliage shades."""

    def __init__(
        self,
        sky: SkyTable,
        year: Year,
        normal: Array,
        albedo: float,
        masks: list[Array],
        in_rows: bool,
        pv: Pv,
    ) -> None:
        self._sky, self._year, self._in_rows, self._pv = sky, year, in_rows, pv
        self._bin, self._month = np.maximum(sky.bin_of_step[year.steps], 0), sky.month_of_step[year.steps]
        cosine = sky.directions[: sky.bins] @ normal
        facing = (cosine > 0)[self._bin] & (sky.bin_of_step[year.steps] >= 0)
        # W/m² on the open plane: with the sun, from the ground, and from each dome.
        self._direct, self._ground, *self._domes = np.zeros((2 + len(sky.domes), len(year.steps)))
        for term in sky.terms:
            light = (term.weight @ term.shape(normal[None])[0])[year.steps] * (
                facing if term.gate in (Gate.SUN, Gate.FACING) else 1
            )
            if term.part is Part.REFLECTED:
                self._ground += light * albedo
            elif term.gate is Gate.SUN:
                self._direct += light
            else:
                self._domes[sky.domes.index(term.dome) if term.dome else 0] += light
        np.maximum(self._direct, 0, out=self._direct)

        area, power = _by_mask()
        shares = [area[layer] for layer in masks if layer is masks[0] or layer.any()]
        self._shaded, self._lost = [share[:, : sky.bins] for share in shares], power[masks[0][:, : sky.bins]]
        weights = np.maximum(np.array(sky.radiance) @ normal, 0).T
        veiled = np.array([share[:, sky.bins :] @ (weights / weights.sum(axis=0)) for share in shares])
        self._view = 1 - np.einsum(
            "lmd,lk->dmk", veiled, sky.opacity[: len(shares)]
        )  # (domes, modules, months)
        # Sky and ground light arrive as if from one angle each (Brandemuehl and Beckman 1980).
        tilt = np.degrees(np.arccos(min(normal[2], 1)))
        angles = [
            *np.degrees(np.arccos(np.clip(cosine, 0, 1))),
            np.polyval([0.001497, -0.1388, 59.7], tilt),
            np.polyval([0.002693, -0.5788, 90], tilt),
        ]
        passes = iam.physical(np.array(angles), n_ar=1.29)
        self._passes = passes[:-2][self._bin], passes[-2], passes[-1]

    def produce(self, keep: Array) -> Yield:
        """With only the flagged modules."""
        pv, year, ones = self._pv, self._year, (np.ones(len(self._bin)), 1.0, 1.0)
        shaded, lost = self._shaded[0][keep], self._lost[keep]
        on_plane = year.hourly(self._mean(keep, shaded, ones))
        open_plane = np.full(
            keep.sum(), year.hourly(self._direct + self._ground + sum(self._domes)).sum() / 1000
        )
        irradiation = self._monthly(keep, shaded, ones, 1)
        if pv.efficiency:
            factor = pv.efficiency * pv.module_m2 * 1000 / pv.module_power
            stages = [open_plane, *[irradiation.sum(axis=1)] * 4, *[irradiation.sum(axis=1) * factor] * 2]
            return Yield(np.column_stack(stages), irradiation * factor, on_plane * factor / 1000)

        effective = np.maximum(year.hourly(self._mean(keep, lost, self._passes)), 1e-9)
        heat = temperature.TEMPERATURE_MODEL_PARAMETERS["sapm"][_HEAT[self._in_rows]]
        cell = temperature.sapm_cell(on_plane, year.temp_air, year.wind_speed, **heat)
        dc = pvsystem.pvwatts_dc(effective, cell, 1000, pv.temperature_coefficient)
        rated = 1000 / pv.dc_ac_ratio / pv.inverter_efficiency
        ac = inverter.pvwatts(dc * (1 - pv.system_losses), rated, pv.inverter_efficiency)
        partly, angled, warm, months = (
            self._monthly(keep, lost, passes, factor)
            for passes, factor in (
                (ones, 1),
                (self._passes, 1),
                (self._passes, (dc / effective)[year.hour]),
                (self._passes, (ac / effective)[year.hour]),
            )
        )
        stages = [irradiation, partly, angled, warm, warm * (1 - pv.system_losses), months]
        return Yield(np.column_stack([open_plane, *np.sum(stages, axis=2)]), months, ac / 1000)

    def _mean(self, keep: Array, lost: Array, passes: tuple[Array, float, float]) -> Array:
        """W/m² at each step, over the modules."""
        share = 1 - lost.mean(axis=0)[self._bin]
        for foliage in self._shaded[1:]:
            share -= (
                self._leafy(foliage, keep, lost).mean(axis=0)[self._bin] * self._sky.opacity[1, self._month]
            )
        diffuse = sum(
            light * view[keep].mean(axis=0)[self._month]
            for light, view in zip(self._domes, self._view, strict=True)
        )
        return self._direct * share * passes[0] + diffuse * passes[1] + self._ground * passes[2]

    @staticmethod
    def _leafy(foliage: Array, keep: Array, lost: Array) -> Array:
        """The soft shade of leaves costs only its share of the area, out of what is left."""
        return np.minimum(foliage[keep], 1 - lost)

    def _monthly(
        self, keep: Array, lost: Array, passes: tuple[Array, float, float], factor: Array | float
    ) -> Array:
        """The same, times a factor for each step, summed for each module and month."""
        weight, sky = self._year.hours * factor / 1000, self._sky
        direct = np.bincount(
            self._bin * MONTHS + self._month, self._direct * passes[0] * weight, sky.bins * MONTHS
        ).reshape(-1, MONTHS)
        total = (
            direct.sum(axis=0)
            - lost @ direct
            + np.bincount(self._month, self._ground * weight, MONTHS) * passes[2]
        )
        for foliage in self._shaded[1:]:
            total -= self._leafy(foliage, keep, lost) @ direct * sky.opacity[1]
        for light, view in zip(self._domes, self._view, strict=True):
            total += view[keep] * np.bincount(self._month, light * weight, MONTHS) * passes[1]
        return np.maximum(total, 0)
