"""The sky of a study, for each place and height in it."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.frame import Frame
from roofsun.shading.screen import Fan, make_fan
from roofsun.sky import clock
from roofsun.sky.bins import FINE_SUN_BINS, SUN_BINS
from roofsun.sky.clearsky import esra, world_linke
from roofsun.sky.models import MODELS
from roofsun.sky.sun import extraterrestrial_w_m2, sun_vectors
from roofsun.sky.table import SkyTable, tabulate
from roofsun.sky.terms import Light
from roofsun.study.options import Settings
from roofsun.study.site import Site

# Faces share a sky within such a box: a year's irradiation changes by about 0.1 % across it. The
# boxes do not depend on tiles or filters, so neither do the results.
_ZONE_M = np.array([5000.0, 5000.0, 25.0])

CLEAR_SKY_NOTICE = (
    "These are CLEAR-SKY figures: they assume no cloud at all, so they are well above a real year, often by half "
    "or more. For real-sky figures, pass --clear-sky-index with the site's ratio of real to clear-sky irradiation."
)


@dataclass(frozen=True)
class Sky:
    table: SkyTable
    fan: Fan


def zones(centre: Array) -> Array:
    """The middle of the box that each point takes its sky from."""
    return np.rint(centre / _ZONE_M) * _ZONE_M


class Skies:
    def __init__(self, site: Site, settings: Settings) -> None:
        self._frame: Frame = site.frame
        self._settings = settings
        if settings.at:
            self.steps = clock.instant(settings.at, site.zone)
        else:
            self.steps = clock.period(
                *clock.bounds(settings.start, settings.end, site.zone), settings.step, site.zone
            )
        times = self.steps.times
        self._month = times.month.to_numpy() - 1
        self._extra = extraterrestrial_w_m2(times.day_of_year.to_numpy())
        self._sun = sun_vectors(self.steps.seconds, *site.frame.degrees(0, 0))
        self.at = lru_cache(maxsize=64)(self._make)
        self._linke = lru_cache(maxsize=None)(self._look_up_linke)

    def _look_up_linke(self, x: float, y: float) -> Array:
        given = self._settings.linke
        return np.array(given) if given else world_linke(*self._frame.degrees(x, y))

    def light(self, x: float, y: float, height_m: float) -> Light:
        settings, month = self._settings, self._month
        sun = self._sun @ self._frame.rotation(x, y).T
        day = sun[:, 2] > 0
        dni, dhi = np.zeros((2, len(sun)))
        dni[day], dhi[day] = esra(
            np.arcsin(np.minimum(sun[day, 2], 1)), self._extra[day], self._linke(x, y)[month[day]], height_m
        )
        both = settings.clear_sky_index or (1.0,) * 12
        dni *= np.array(settings.clear_sky_index_beam or both)[month]
        dhi *= np.array(settings.clear_sky_index_diffuse or both)[month]
        return Light(sun, np.minimum(dni, self._extra), dhi, self._extra, np.array(settings.albedo)[month])

    def _make(self, x: float, y: float, height_m: float, fine: bool = False) -> Sky:
        light = self.light(x, y, height_m)
        # An instant stays in W/m²; a period becomes kWh/m².
        hours, scale = (np.ones(1), 1.0) if self.steps.is_instant else (self.steps.hours, 1e-3)
        most = len(hours) if self._settings.exact else FINE_SUN_BINS if fine else SUN_BINS
        table = tabulate(light, MODELS[self._settings.model](light), self._month, hours, scale, most)
        return Sky(table, make_fan(table.directions))

    @cached_property
    def summary(self) -> dict[str, Any]:
        settings = self._settings
        clear = settings.clear_sky_index is None and settings.clear_sky_index_beam is None
        return {
            "model": settings.model,
            "clear_sky": clear,
            "notice": CLEAR_SKY_NOTICE
            if clear
            else "Real-sky figures, from the clear sky scaled by the clear-sky index.",
            "linke": self._linke(0.0, 0.0).round(2).tolist(),
        }
