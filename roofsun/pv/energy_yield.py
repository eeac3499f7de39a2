"""From the shade on each module to its electricity, hour by hour through pvlib.

The modules of one face that look one way are an array. They share a temperature and an inverter, and
each has its own power tracking. The chain is that of PVWatts (Dobos 2014), with SAM's NOCT cell temperature.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from pvlib import iam, inverter, pvsystem, shading, temperature

from roofsun.arrays import Array
from roofsun.options import PvOptions
from roofsun.pv import yield_sums
from roofsun.pv.fields import Energy, Stage
from roofsun.pv.yield_sums import FIRST_DOME_ROW, GROUND_ROW, SUN_ROW
from roofsun.shading.visibility import Obstacle
from roofsun.sky.matrix import MONTHS, SkyMatrix
from roofsun.sky.terms import Gate, Part, Term, uniform

POINTS = 12
_BYPASS_DIODES = 3
# (points, 2), as shares of a module's short and long side. Stepping by 5 spreads them along the long one.
_SAMPLE_SHARES = (np.outer(np.arange(POINTS), [1, 5]) % POINTS + 0.5) / POINTS
# The nominal operating cell temperature (NOCT) on an open rack and close over a roof, as PVWatts has them.
_NOCT_RACK_C = 45.0
_NOCT_ROOF_C = 49.0
# The refractive index of the glass's anti-reflective coating, as pvlib suggests it.
_COATING_INDEX = 1.29
_STC_W_M2 = 1000
_KWP_W = 1000


def sample_points(corners: Array) -> Array:
    """(modules × 12, 3): four on each bypass diode's strip, no two level along either side."""
    first = corners[:, :1]
    sides = corners[:, [1, 3]] - first
    return np.asarray((first + _SAMPLE_SHARES @ sides).reshape(-1, 3))


class _ShadeLoss(NamedTuple):
    """Each is indexed by the mask of a module's shaded points."""

    area: Array  # the share of the module that is shaded
    power: Array  # the share of the direct power that is lost


@cache
def _shade_loss() -> _ShadeLoss:
    """Martínez-Moreno et al. (2010): 1 − loss = (1 − shaded share) (1 − shaded blocks / (blocks + 1))."""
    is_shaded = np.arange(2**POINTS)[:, None] >> np.arange(POINTS) & 1
    area = is_shaded.mean(axis=1)
    blocks = is_shaded.reshape(-1, _BYPASS_DIODES, POINTS // _BYPASS_DIODES).any(axis=2).sum(axis=1)
    power = shading.direct_martinez(1.0, 1.0, area, blocks, _BYPASS_DIODES)
    return _ShadeLoss(area.astype(np.float32), np.asarray(power, np.float32))


@cache
def _iam_table() -> tuple[Array, Array]:
    cosine = np.linspace(0, 1, 201)
    return cosine, iam.physical(np.degrees(np.arccos(cosine)), n_ar=_COATING_INDEX)


def _iam(cosine: Array) -> Array:
    """The incidence angle modifier: the share that coated glass passes, against that at normal incidence."""
    return np.asarray(np.interp(cosine, *_iam_table()))


@dataclass(frozen=True)
class Year:
    """The time steps that have light, and the air in each hour of the year."""

    steps: Array  # their numbers among all the steps
    hours: Array  # how long each is
    hour: Array  # which hour of the year it is in
    temp_air: Array  # °C
    wind_speed: Array  # m/s


@dataclass(frozen=True)
class Yield:
    """For modules of 1 kWp."""

    energy: Energy
    hourly: Array  # AC kWh in each hour of the year, as the mean over the modules


class _Glass(NamedTuple):
    """The share of the light that passes."""

    sun: Array  # (bins,)
    diffuse: Array  # for the ground, and then for each dome


class _Totals(NamedTuple):
    """kWh/m² on the open plane, times some factor for each hour."""

    sun: Array  # (bins, 12)
    diffuse: Array  # (1 + domes, 12)


class Daylight:
    """A sky at the steps that have light, made ready for many planes."""

    def __init__(self, sky: SkyMatrix, year: Year) -> None:
        self.sky = sky
        self.year = year
        self.bin = np.maximum(sky.bin_of_step[year.steps], 0)
        self.month = sky.month_of_step[year.steps]
        self._is_day = sky.bin_of_step[year.steps] >= 0
        # These have a row for each column of each term's weight.
        terms = [term for term in sky.terms for _ in range(term.weight.shape[1])]
        self._weights = np.ascontiguousarray(np.hstack([term.weight[year.steps] for term in sky.terms]).T)
        self._row = np.array([self._row_of(term) for term in terms])
        self._needs_sun = np.array([term.gate in (Gate.SUN, Gate.FACING) for term in terms])

    def _row_of(self, term: Term) -> int:
        if term.part is Part.REFLECTED:
            return GROUND_ROW
        if term.gate is Gate.SUN:
            return SUN_ROW
        return FIRST_DOME_ROW + self.sky.domes.index(term.dome or uniform)

    def on_plane(self, normal: Array, cosine: Array, albedo: float) -> Array:
        """The `light` of `yield_sums` on an open plane. `cosine` (bins,) is that of the sun's incidence."""
        shape = np.concatenate([term.shape(normal[None])[0] for term in self.sky.terms])
        shape[self._row == GROUND_ROW] *= albedo
        light = np.zeros((FIRST_DOME_ROW + len(self.sky.domes), len(self.bin)))
        yield_sums.add_terms(
            self._weights, shape, self._row, self._needs_sun, cosine, self.bin, self._is_day, light
        )
        return light


class ModuleArray:
    """`masks` has for each `Obstacle` the modules' blocked sample points, as (modules, directions)."""

    def __init__(
        self,
        daylight: Daylight,
        normal: Array,
        albedo: float,
        masks: list[Array],
        in_rows: bool,
        pv: PvOptions,
    ) -> None:
        sky = daylight.sky
        self._daylight = daylight
        self._pv = pv
        self._noct_c = _NOCT_RACK_C if in_rows else _NOCT_ROOF_C
        cosine = sky.directions[: sky.bins] @ normal
        self._light = daylight.on_plane(normal, cosine, albedo)

        has_foliage = len(masks) > Obstacle.FOLIAGE and masks[Obstacle.FOLIAGE].any()
        shaded = [_shade_loss().area.take(by) for by in (masks if has_foliage else masks[:1])]
        self._shaded_area = shaded[Obstacle.SOLID]
        self._lost_power = _shade_loss().power.take(masks[Obstacle.SOLID])
        self._under_foliage = shaded[Obstacle.FOLIAGE] if has_foliage else self._shaded_area[:0]
        self._view = _diffuse_view(sky, normal, shaded)

        self._glass = _Glass(
            _iam(cosine), _iam(np.cos(np.radians(_diffuse_angles_deg(normal, len(sky.domes)))))
        )
        self._no_glass = _Glass(np.ones_like(self._glass.sun), np.ones_like(self._glass.diffuse))
        self._open_plane = self._totals(np.ones(len(daylight.year.temp_air)))

    def produce(self, keep: Array) -> Yield:
        """With only the modules flagged in `keep`.

        The array's mean light runs through the hourly chain. That gives a factor from light to power for
        each hour, with which each module's own light is then summed.
        """
        pv = self._pv
        modules = np.flatnonzero(keep)
        poa_w_m2 = self._hourly(modules, self._shaded_area, self._no_glass)
        poa_kwh_m2 = self._monthly(modules, self._shaded_area, self._no_glass, self._open_plane)
        stages = np.empty((len(modules), len(Stage)))
        stages[:, Stage.OPEN_PLANE] = self._open_plane.sun.sum() + self._open_plane.diffuse.sum()
        stages[:, Stage.SHADED] = poa_kwh_m2.sum(axis=1)
        if pv.efficiency:
            kwh_per_kwh_m2 = pv.efficiency * pv.module_m2 * _KWP_W / pv.module_power
            stages[:, Stage.PARTLY_SHADED :] = stages[:, [Stage.SHADED]]
            stages[:, Stage.AFTER_SYSTEM_LOSSES :] *= kwh_per_kwh_m2
            return Yield(Energy(stages, poa_kwh_m2 * kwh_per_kwh_m2), poa_w_m2 * kwh_per_kwh_m2 / 1000)

        def monthly(glass: _Glass, totals: _Totals) -> Array:
            return self._monthly(modules, self._lost_power, glass, totals)

        effective_w_m2 = self._hourly(modules, self._lost_power, self._glass)
        dc_w, ac_w = self._power_w(poa_w_m2, effective_w_m2)
        dc_kwh = monthly(self._glass, self._totals(dc_w / np.maximum(effective_w_m2, 1e-9)))
        ac_kwh = monthly(self._glass, self._totals(ac_w / np.maximum(effective_w_m2, 1e-9)))
        stages[:, Stage.PARTLY_SHADED] = monthly(self._no_glass, self._open_plane).sum(axis=1)
        stages[:, Stage.THROUGH_GLASS] = monthly(self._glass, self._open_plane).sum(axis=1)
        stages[:, Stage.DC] = dc_kwh.sum(axis=1)
        stages[:, Stage.AFTER_SYSTEM_LOSSES] = (dc_kwh * (1 - pv.system_losses)).sum(axis=1)
        stages[:, Stage.AC] = ac_kwh.sum(axis=1)
        return Yield(Energy(stages, ac_kwh), ac_w / 1000)

    def _power_w(self, poa_w_m2: Array, effective_w_m2: Array) -> tuple[Array, Array]:
        """DC and AC power of 1 kWp in each hour. All light heats the cells, and the effective light drives them."""
        pv, year = self._pv, self._daylight.year
        lit = np.flatnonzero(effective_w_m2 > 0)
        dc_w, ac_w = np.zeros((2, len(effective_w_m2)))
        efficiency = pv.module_power / pv.module_m2 / _STC_W_M2
        cell_c = temperature.noct_sam(
            poa_w_m2[lit], year.temp_air[lit], year.wind_speed[lit], self._noct_c, efficiency
        )
        dc_w[lit] = pvsystem.pvwatts_dc(effective_w_m2[lit], cell_c, _KWP_W, pv.temperature_coefficient)
        inverter_dc_limit_w = _KWP_W / pv.dc_ac_ratio / pv.inverter_efficiency
        ac_w[lit] = inverter.pvwatts(
            dc_w[lit] * (1 - pv.system_losses), inverter_dc_limit_w, pv.inverter_efficiency
        )
        return dc_w, ac_w

    def _hourly(self, modules: Array, lost: Array, glass: _Glass) -> Array:
        """W/m² in each hour of the year, as the mean over the modules."""
        day, year = self._daylight, self._daylight.year
        opacity = day.sky.opacity[Obstacle.FOLIAGE]
        sun, diffuse = yield_sums.mean_shares(modules, lost, self._under_foliage, opacity, self._view, *glass)
        return yield_sums.by_hour(
            self._light, day.bin, day.month, year.hour, year.hours, sun, diffuse, len(year.temp_air)
        )

    def _totals(self, factor: Array) -> _Totals:
        day, year = self._daylight, self._daylight.year
        return _Totals(
            *yield_sums.by_bin(self._light, day.bin, day.month, year.hour, year.hours, factor, day.sky.bins)
        )

    def _monthly(self, modules: Array, lost: Array, glass: _Glass, totals: _Totals) -> Array:
        """(modules, 12): what each gets of the totals."""
        opacity = self._daylight.sky.opacity[Obstacle.FOLIAGE]
        return yield_sums.received(modules, lost, self._under_foliage, opacity, self._view, *glass, *totals)


def _diffuse_view(sky: SkyMatrix, normal: Array, shaded: list[Array]) -> Array:
    """(modules, 1 + domes, 12): the share that arrives of the ground's light, which is all, and of each dome's."""
    weights = np.maximum(np.array(sky.radiance) @ normal, 0).T.astype(np.float32)  # (directions, domes)
    obstructed = np.array([share[:, sky.bins :] @ (weights / weights.sum(axis=0)) for share in shaded])
    domes = 1 - np.einsum(
        "omd,ot->mdt", obstructed, sky.opacity[: len(shaded)]
    )  # obstacle, module, dome, month
    return np.concatenate([np.ones((len(domes), 1, MONTHS)), domes], axis=1)


def _diffuse_angles_deg(normal: Array, domes: int) -> list[float]:
    """The one angle at which the ground's light passes the glass, and each dome's (Brandemuehl and Beckman 1980)."""
    tilt = np.degrees(np.arccos(min(normal[2], 1)))
    ground = 90 - 0.5788 * tilt + 0.002693 * tilt**2
    sky = 59.7 - 0.1388 * tilt + 0.001497 * tilt**2
    return [ground, *[sky] * domes]
