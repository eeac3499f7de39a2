"""Setting up an analysis with PV: the year's air and demand, and the checks that it needs."""

import numpy as np
import pandas as pd

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.arrays import Array
from roofsun.errors import UsageError
from roofsun.irradiance.sky_matrix import SiteSky
from roofsun.notes import Notes
from roofsun.options import PvOptions, Settings
from roofsun.pv import layout
from roofsun.pv.demand import load_demand
from roofsun.pv.energy_yield import Year
from roofsun.pv.extension import PvExtension

_HOUR_S = 3600
# For weather that has none: a temperate day, in °C and m/s.
_USUAL_AIR = {"temp_air": 15.0, "wind_speed": 2.0}
# The least yield of a module in kWh/kWp, as a share of the best open plane's kWh/m².
_USUAL_LEAST_YIELD = 0.5
# Steps with the sun less than about 3° under the horizon count, as it may be up elsewhere in the site.
_TWILIGHT_SINE = -0.05
# kWh/kWp for each kWh/m² on the modules.
_USUAL_PERFORMANCE_RATIO = 0.8


def is_a_year(site_sky: SiteSky) -> bool:
    """Whether the period is a whole year, in steps that divide an hour."""
    step_s = max(round(site_sky.steps.hours[0] * _HOUR_S), 1)
    return 363.5 < _days(site_sky) < 366.5 and _HOUR_S % step_s == 0


def _days(site_sky: SiteSky) -> float:
    return float(site_sky.climate.about["days"] if site_sky.climate else site_sky.steps.hours.sum() / 24)


def pv_analysis(cache: SiteCache, settings: Settings, pv: PvOptions) -> FaceAnalysis:
    """An analysis of faces that also lays out modules on them."""
    pv.check_sky(settings)
    analysis = FaceAnalysis(cache, settings, real_hours=True)
    site_sky = analysis.site_sky
    if not is_a_year(site_sky):
        raise UsageError(
            f"PV needs one whole year in steps that divide an hour, and this is {_days(site_sky):.0f} days. "
            "Check the weather, --start, --end and --step."
        )
    if pv.row_spacing and pv.flat_layout != "flush":
        layout.row_pitch_m(pv, pv.row_tilt or 1, latitude=0)  # refuses too tight a spacing before the work

    _check_prices(pv, site_sky.best_open_kwh_m2, analysis.notes)
    year = _year(site_sky, pv, analysis.notes)
    hours = pd.date_range(site_sky.steps.start, periods=len(year.temp_air), freq="h")
    demand = load_demand(analysis.site, np.unique(analysis.faces.building), hours, pv, analysis.notes)
    if demand:
        analysis.origins += demand.origins
    least_yield = _USUAL_LEAST_YIELD * site_sky.best_open_kwh_m2 if pv.min_yield is None else pv.min_yield
    analysis.extension = PvExtension(pv, year, demand, least_yield, hours, site_sky)
    return analysis


def _check_prices(pv: PvOptions, best_kwh_m2: float, notes: Notes) -> None:
    """Warn if a well-placed kWp would pay for itself within a year, as it does with prices in cents."""
    per_kwh = pv.self_use * pv.price + (1 - pv.self_use) * pv.export_tariff
    earnings = _USUAL_PERFORMANCE_RATIO * best_kwh_m2 * per_kwh
    if 0 < pv.cost < earnings:
        notes.warn(
            f"A kWp would earn about {earnings:,.0f} a year, and costs only {pv.cost:,g}. Check that --price "
            f"({pv.price:g}) and --export-tariff ({pv.export_tariff:g}) are in the currency of --cost, not in cents."
        )


def _year(site_sky: SiteSky, pv: PvOptions, notes: Notes) -> Year:
    steps = site_sky.steps
    hour = ((steps.seconds - steps.start.timestamp()) // _HOUR_S).astype(np.int64)
    air: dict[str, Array] = {}
    for name, usual in _USUAL_AIR.items():
        by_step = site_sky.climate.mean(name) if site_sky.climate else None
        if by_step is not None:
            air[name] = pd.Series(by_step).groupby(hour).mean().fillna(usual).to_numpy()
            continue
        air[name] = np.full(hour[-1] + 1, usual)
        if not pv.efficiency:
            tell = notes.warn if name == "temp_air" else notes.remark
            tell(f"The weather has no {name}, so it is taken as {usual:g}.")
    light = site_sky.central_years()[0].light
    lit = np.flatnonzero((light.dhi > 0) | (light.sun[:, 2] > _TWILIGHT_SINE))
    return Year(lit, steps.hours[lit], hour[lit], **air)
