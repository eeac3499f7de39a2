"""The sky of a study, for each place and height in it."""

import threading
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from roofsun.arrays import Array
from roofsun.irradiance import orientation
from roofsun.notes import Notes
from roofsun.options.settings import Settings
from roofsun.shading.culling import DirectionSet, make_direction_set
from roofsun.site.model import Site
from roofsun.sky import bins, clearsky, clock
from roofsun.sky.matrix import SkyMatrix, tabulate
from roofsun.sky.models import terms_of
from roofsun.sky.series import beam_shape
from roofsun.sky.sun import DAY_S, extraterrestrial_w_m2, sun_vectors
from roofsun.sky.terms import Light
from roofsun.weather.load import load_weather
from roofsun.weather.resample import Climate, make_climate

# Buildings share a sky within such a box: a year's irradiation changes by about 0.1 % across it. The
# boxes do not depend on tiles or filters, so neither do the results.
_ZONE_M = np.array([5000.0, 5000.0, 25.0])
_SKIES_KEPT = 16
_ROUGH_BINS, ROUGH_SKY = 120, 55
# The days of the year on which the sun's declination is its month's mean (UNI 8477).
_REPRESENTATIVE_DAYS = (17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344)

CLEAR_SKY_NOTICE = (
    "These are CLEAR-SKY figures: they assume no cloud at all, so they are well above a real year, often by half "
    "or more. For real-sky figures, pass --weather with a file (or `--weather pvgis` to download one), or "
    "--clear-sky-index with the site's ratio of real to clear-sky irradiation."
)


@dataclass(frozen=True)
class Sky:
    table: SkyMatrix
    direction_set: DirectionSet

    @cached_property
    def planes(self) -> tuple[Array, Array, orientation.Worth]:
        """Tilts and azimuths to choose from, and their worth over the period."""
        tilt, azimuth = orientation.candidates()
        return tilt, azimuth, orientation.worth(self.table, orientation.normals(tilt, azimuth))

    @cached_property
    def planes_by_month(self) -> list[tuple[Array, Array, orientation.Worth]]:
        tilt, azimuth = orientation.candidates(5.0)
        found = orientation.worths(self.table, orientation.normals(tilt, azimuth), orientation.EACH_MONTH)
        return [(tilt, azimuth, worth) for worth in found]

    @cached_property
    def rough(self) -> tuple[DirectionSet, Array]:
        """Far fewer directions, for light that matters less, and which of them stands for each of the sun's bins."""
        sun = self.table.directions[: self.table.bins]
        label, means = bins.bin_sun(sun, sun[:, 2], _ROUGH_BINS)
        return make_direction_set(np.vstack([means, bins.sky_directions(ROUGH_SKY)])), label


class SiteSky:
    """It keeps nothing of the site but its frame, so it can go to a worker.

    With `real_hours`, many years of weather give typical months and not their mean.
    """

    def __init__(self, site: Site, settings: Settings, real_hours: bool = False) -> None:
        self._frame, self._settings, self._height_m = site.frame, settings, site.height_m
        is_raster = site.level_m is not None and not settings.exact
        self._sun_bins = bins.RASTER_SUN_BINS if is_raster else bins.SUN_BINS
        self._sky_count = bins.RASTER_SKY_DIRECTIONS if is_raster else bins.SKY_DIRECTIONS
        self.notes, self.climate = Notes(), None
        self.origins: list[Path] = []
        self.records: list[dict[str, Any]] = []
        if settings.weather:
            weather = load_weather(site, settings, self.notes)
            climate = make_climate(weather, settings, site.zone, self.notes)
            self.climate = climate.typical_months() if real_hours else climate
            self.steps, self.origins = climate.steps, weather.origins
            self.records.append({"file": weather.name, "use": "weather", "format": weather.format})
        elif settings.at:
            self.steps = clock.instant(settings.at, site.zone)
        else:
            self.steps = clock.period(
                *clock.bounds(settings.start, settings.end, site.zone), settings.step, site.zone
            )
        times = self.steps.times
        self._month, self._day = times.month.to_numpy() - 1, times.day_of_year.to_numpy()
        seconds = self.steps.seconds
        if settings.representative_days and not settings.at:
            seconds = seconds + (np.take(_REPRESENTATIVE_DAYS, self._month) - self._day) * DAY_S
            self._day = np.take(_REPRESENTATIVE_DAYS, self._month)
        self._sun = sun_vectors(seconds, *site.frame.degrees(0, 0))
        self._fu_rich = (
            self._fu_rich_parameters(self.climate) if settings.model.startswith("fu-rich") else None
        )
        self._measured = None if self._fu_rich else self.climate
        self.__setstate__({})

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("_made", "_lock")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._made: dict[tuple[Any, ...], Sky] = {}
        self._lock = threading.Lock()

    def zones(self, anchor: Array) -> Array:
        """The middle of the box that each point takes its sky from. Weather is the same at every height."""
        return np.rint(anchor / _ZONE_M) * _ZONE_M * [1, 1, self._measured is None] + 0.0

    def at(self, anchor: Array, fine: bool = False) -> Sky:
        """`fine` gives about every sun position a bin of its own."""
        key = (*self.zones(anchor).tolist(), fine)
        with self._lock:
            self._made[key] = sky = self._made.pop(key, None) or self._make(*key)
            if len(self._made) > _SKIES_KEPT:
                del self._made[next(iter(self._made))]
        return sky

    @property
    def central(self) -> Sky:
        return self.at(np.array([0, 0, self._height_m]))

    @cached_property
    def best_open_kwh_m2(self) -> float:
        """What the best plane collects at the site with nothing around it."""
        planes = orientation.normals(*orientation.candidates())
        return float(orientation.open_months(self.central.table, planes).sum(axis=1).max())

    def sun(self, anchor: Array) -> Array:
        return self._sun @ self._frame.rotation(*self.zones(anchor)[:2]).T

    def lights(self, x: float, y: float, height_m: float) -> list[tuple[Light, Array]]:
        """Each year's light, and its weight at each step."""
        settings, month, sun = self._settings, self._month, self.sun(np.array([x, y, 0]))
        day, extra = sun[:, 2] > 0, extraterrestrial_w_m2(self._day)
        albedo = np.ones(len(sun)) if isinstance(settings.albedo, str) else np.array(settings.albedo)[month]
        if (years := self._measured) is not None:
            rows = zip(
                years.values["beam"] * beam_shape(sun[:, 2]), years.values["dhi"], years.share, strict=True
            )
            return [
                (Light(sun, np.minimum(dni, extra), dhi, extra, albedo), share) for dni, dhi, share in rows
            ]
        dni, dhi = np.zeros((2, len(sun)))
        sine = np.minimum(sun[day, 2], 1)
        if self._fu_rich:
            dni[day], dhi[day] = clearsky.fu_rich(
                sine, height_m, *self._fu_rich, "overcast" in settings.model
            )
        elif settings.model == "kumar":
            dni[day], dhi[day] = clearsky.kumar(sine, self._day[day])
        else:
            dni[day], dhi[day] = clearsky.esra(
                np.arcsin(sine), extra[day], self._linke(x, y)[month[day]], height_m
            )
        both = settings.clear_sky_index or (1.0,) * 12
        dni *= np.array(settings.clear_sky_index_beam or both)[month]
        dhi *= np.array(settings.clear_sky_index_diffuse or both)[month]
        share = np.ones(len(sun)) if self.climate is None else self.climate.share.sum(axis=0)
        return [(Light(sun, np.minimum(dni, extra), dhi, extra, albedo), share)]

    def _linke(self, x: float, y: float) -> Array:
        given = self._settings.linke
        return np.array(given) if given else clearsky.world_linke(*self._frame.degrees(x, y))

    def _fu_rich_parameters(self, climate: Climate | None) -> tuple[float, float]:
        settings, day = self._settings, self._sun[:, 2] > 0
        if climate is None or not day.any():
            return settings.transmissivity or 0.5, settings.diffuse_proportion or 0.3
        hours = np.maximum(self.steps.hours, 1e-6) * climate.share.sum(axis=0)
        ghi, dhi = (float(np.nan_to_num(climate.mean(name)) @ hours) for name in ("ghi", "dhi"))  # type: ignore[arg-type]
        overcast = "overcast" in settings.model
        return clearsky.fit_fu_rich(self._sun[day, 2], hours[day], self._height_m, ghi - dhi, dhi, overcast)

    def _make(self, x: float, y: float, height_m: float, fine: bool) -> Sky:
        settings, lights = self._settings, self.lights(x, y, height_m)
        # Every model is linear in its weights, so their mean over the years gives the mean year exactly.
        years = (
            [replace(t, weight=t.weight * share[:, None]) for t in terms_of(settings.model, light)]
            for light, share in lights
        )
        terms = next(years)
        for year in years:
            terms = [replace(a, weight=a.weight + b.weight) for a, b in zip(terms, year, strict=True)]
        # An instant stays in W/m²; a period becomes kWh/m².
        hours, scale = (np.ones(1), 1.0) if self.steps.is_instant else (self.steps.hours, 1e-3)
        most = len(hours) if settings.exact else bins.FINE_SUN_BINS if fine else self._sun_bins
        table = tabulate(
            lights[0][0].sun, terms, self._month, hours, scale, most, self._sky_count, self._opacity()
        )
        return Sky(table, make_direction_set(table.directions))

    def _opacity(self) -> Array:
        settings, latitude, month = self._settings, self._frame.latitude, np.arange(1, 13)
        first, last = settings.leaf_months or (
            (1, 12) if abs(latitude) < 23.5 else (5, 10) if latitude > 0 else (11, 4)
        )
        in_leaf = (month - first) % 12 <= (last - first) % 12
        return np.array([np.ones(12), 1 - np.where(in_leaf, settings.leaf_on, settings.leaf_off)])

    @cached_property
    def summary(self) -> dict[str, Any]:
        settings = self._settings
        clear = not settings.is_real_sky
        found: dict[str, Any] = {"model": settings.model, "clear_sky": clear, "notice": CLEAR_SKY_NOTICE}
        if self.climate:
            found |= {
                "notice": _weather_notice(self.climate.about, self.steps.is_instant),
                "weather": self.climate.about,
            }
        elif not clear:
            found["notice"] = "Real-sky figures, from the clear sky scaled by the clear-sky index."
        if self._fu_rich:
            found |= {"transmissivity": self._fu_rich[0], "diffuse_proportion": self._fu_rich[1]}
            fitted = " Fitted to it: --transmissivity {:.3f} --diffuse-proportion {:.3f}.".format(
                *self._fu_rich
            )
            found["notice"] = (
                found["notice"] + fitted if self.climate else _FU_RICH_NOTICE.format(*self._fu_rich)
            )
        elif not self.climate and settings.model != "kumar":
            found["linke"] = self._linke(0.0, 0.0).round(2).tolist()
        return found


_FU_RICH_NOTICE = (
    "These figures are for Fu and Rich's CLEAR-SKY model with transmissivity {:g} and diffuse proportion {:g}, and "
    "are no nearer a real year than those two are. Pass --weather to fit them."
)


def _weather_notice(about: dict[str, Any], instant: bool) -> str:
    text = f"Real-sky figures, from {Path(about['file']).name} ({about['format']}, {about['used_as']})"
    if instant:
        return f"{text}."
    text += f": {about['ghi_kwh_m2']:,.0f} kWh/m² on the horizontal in {about['days']:.0f} days."
    if about.get("spread"):
        years = about["ghi_by_year"].values()
        text += f" Its {len(years)} years run from {min(years):,.0f} to {max(years):,.0f} (±{about['spread']:.1%})."
    return text
