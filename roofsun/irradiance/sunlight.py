"""The sun's position, DNI and DHI at each time step of an analysis: from weather, or from a clear-sky model."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.notes import InputRecord, Notes
from roofsun.options import Settings
from roofsun.site.model import Site
from roofsun.sky import clearsky, clock
from roofsun.sky.matrix import MONTHS
from roofsun.sky.series import beam_shape
from roofsun.sky.sun import DAY_S, extraterrestrial_w_m2, sun_vectors
from roofsun.sky.terms import Light
from roofsun.weather.load import load_weather
from roofsun.weather.resample import Climate, make_climate

# The days of the year on which the sun's declination is its month's mean (UNI 8477).
_REPRESENTATIVE_DAYS = (17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344)


class FuRich(NamedTuple):
    """The two parameters of Fu and Rich's sky."""

    transmissivity: float = 0.5
    diffuse_proportion: float = 0.3


class YearOfLight(NamedTuple):
    light: Light
    share: Array  # (steps,): this year's weight in the mean of all years


class Sunlight:
    """It keeps nothing of the site but its frame, so it can go to a worker.

    With `real_hours`, many years of weather give typical months and not their mean. PV needs that, since
    a mean year has no real hours, and yield is not linear in the light.
    """

    def __init__(self, site: Site, settings: Settings, real_hours: bool = False) -> None:
        self._frame = site.frame
        self._settings = settings
        self.notes = Notes()
        self.origins: list[Path] = []
        self.records: list[InputRecord] = []
        self.climate = self._load_climate(site, real_hours) if settings.weather else None
        self.steps = self.climate.steps if self.climate else _steps(site, settings)

        times = self.steps.times
        self.month: Array = times.month.to_numpy() - 1
        self._day_of_year = times.day_of_year.to_numpy()
        seconds = self.steps.seconds
        if settings.representative_days and not settings.at:
            representative = np.take(_REPRESENTATIVE_DAYS, self.month)
            seconds = seconds + (representative - self._day_of_year) * DAY_S
            self._day_of_year = representative
        self._central_sun = sun_vectors(seconds, *site.frame.degrees(0, 0))
        self.fu_rich = self._fu_rich_parameters(site.height_m) if settings.is_fu_rich else None

    @property
    def is_measured(self) -> bool:
        """Whether DNI and DHI are the weather's own, and so the same at every height."""
        return self.climate is not None and self.fu_rich is None

    def sun(self, x: float, y: float) -> Array:
        """(steps, 3): unit vectors toward the sun at a point of the frame."""
        return np.asarray(self._central_sun @ self._frame.rotation(x, y).T)

    def linke(self, x: float, y: float) -> Array:
        """(12,): the Linke turbidity at a point of the frame."""
        given = self._settings.linke
        return np.array(given) if given else clearsky.world_linke(*self._frame.degrees(x, y))

    def years(self, x: float, y: float, height_m: float) -> list[YearOfLight]:
        """The light at a point of the frame. There is one year, unless the weather is a mean of several."""
        sun = self.sun(x, y)
        extraterrestrial = extraterrestrial_w_m2(self._day_of_year)
        # A raster of albedo is applied face by face, as a factor on this.
        given = self._settings.albedo
        albedo = np.ones(len(sun)) if isinstance(given, str) else np.array(given)[self.month]

        def year(dni: Array, dhi: Array, share: Array) -> YearOfLight:
            return YearOfLight(
                Light(sun, np.minimum(dni, extraterrestrial), dhi, extraterrestrial, albedo), share
            )

        climate = self.climate
        if climate and self.is_measured:
            dni_by_year = climate.values["beam"] * beam_shape(sun[:, 2])
            return list(map(year, dni_by_year, climate.values["dhi"], climate.share))
        dni, dhi = self._modelled(sun, extraterrestrial, x, y, height_m)
        return [year(dni, dhi, climate.share.sum(axis=0) if climate else np.ones(len(sun)))]

    def _modelled(
        self, sun: Array, extraterrestrial: Array, x: float, y: float, height_m: float
    ) -> tuple[Array, Array]:
        """DNI and DHI in W/m²: the model's clear sky, times the clear-sky index."""
        settings = self._settings
        dni, dhi = np.zeros((2, len(sun)))
        day = sun[:, 2] > 0
        sine = np.minimum(sun[day, 2], 1)
        if self.fu_rich:
            dni[day], dhi[day] = clearsky.fu_rich(sine, height_m, *self.fu_rich, "overcast" in settings.model)
        elif settings.model == "kumar":
            dni[day], dhi[day] = clearsky.kumar(sine, self._day_of_year[day])
        else:
            linke = self.linke(x, y)[self.month[day]]
            dni[day], dhi[day] = clearsky.esra(np.arcsin(sine), extraterrestrial[day], linke, height_m)
        index = settings.clear_sky_index or (1.0,) * MONTHS
        dni *= np.array(settings.clear_sky_index_beam or index)[self.month]
        dhi *= np.array(settings.clear_sky_index_diffuse or index)[self.month]
        return dni, dhi

    def _load_climate(self, site: Site, real_hours: bool) -> Climate:
        weather = load_weather(site, self._settings, self.notes)
        self.origins += weather.origins
        self.records.append({"file": weather.name, "use": "weather", "format": weather.format})
        climate = make_climate(weather, self._settings, site.zone, self.notes)
        return climate.typical_months() if real_hours else climate

    def _fu_rich_parameters(self, height_m: float) -> FuRich:
        """Those that give the weather's beam and diffuse totals; with no weather, the user's or the usual."""
        settings, climate = self._settings, self.climate
        sine = self._central_sun[:, 2]
        day = sine > 0
        if climate is None or not day.any():
            usual = FuRich()
            return FuRich(
                settings.transmissivity or usual.transmissivity,
                settings.diffuse_proportion or usual.diffuse_proportion,
            )
        # An instant lasts no time, and still has a ratio of beam to diffuse.
        hours = np.maximum(self.steps.hours, 1e-6) * climate.share.sum(axis=0)
        ghi, dhi = (float(np.nan_to_num(np.asarray(climate.mean(name))) @ hours) for name in ("ghi", "dhi"))
        is_overcast = "overcast" in settings.model
        return FuRich(*clearsky.fit_fu_rich(sine[day], hours[day], height_m, ghi - dhi, dhi, is_overcast))


def _steps(site: Site, settings: Settings) -> clock.Steps:
    if settings.at:
        return clock.instant(settings.at, site.zone)
    start, end = clock.bounds(settings.start, settings.end, site.zone)
    return clock.period(start, end, settings.step, site.zone)
