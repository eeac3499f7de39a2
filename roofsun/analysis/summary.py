"""The content of `summary.json`."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import cast

import numpy as np
import pandas as pd

from roofsun.analysis.base import Analysis
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.geometry.frame import describe
from roofsun.irradiance.irradiation import sum_by
from roofsun.irradiance.sky_matrix import SiteSky
from roofsun.notes import Notes
from roofsun.tables import fields, suitability
from roofsun.tables.fields import Tables
from roofsun.tables.summary import FORMAT_VERSION, Heading, Period, SkySummary, Summary, Totals
from roofsun.version import VERSION
from roofsun.weather.resample import WeatherSummary

CLEAR_SKY_NOTICE = (
    "These are CLEAR-SKY figures: they assume no cloud at all, so they are well above a real year, often by half "
    "or more. For real-sky figures, pass --weather with a file (or `--weather pvgis` to download one), or "
    "--clear-sky-index with the site's ratio of real to clear-sky irradiation."
)
_FU_RICH_NOTICE = (
    "These figures are for Fu and Rich's CLEAR-SKY model with transmissivity {:g} and diffuse proportion {:g}, and "
    "are no nearer a real year than those two are. Pass --weather to fit them."
)
_SYNTHETIC_HOURS = " The hours are synthetic: sunny and dull ones, made to add up to each {}'s total."
_SYNTHETIC_INSTANT = (
    " This instant is SYNTHETIC: it is made from the {}'s total, and is no real moment's sky."
)
_FU_RICH_FITTED = " Fitted to it: --transmissivity {:.3f} --diffuse-proportion {:.3f}."


def summarise(analysis: FaceAnalysis, table: Callable[[str], pd.DataFrame]) -> tuple[Summary, Tables]:
    """The summary, and any small tables that go beside the layers. `table` gives the run's tables by name."""
    buildings = table("buildings")
    instant = analysis.site_sky.steps.is_instant
    sections, side_tables = analysis.extension.summarise(table) if analysis.extension else ({}, {})
    overall = totals(buildings, instant) | {"cells": int(table("counts")["cells"].sum())}
    if flagged := len(np.unique(analysis.faces.building[analysis.faces.flagged])):
        overall["without_figures"] = flagged
    figures = {
        "totals": overall,
        "totals_by_kind": {kind: totals(rows, instant) for kind, rows in buildings.groupby("kind")},
    }
    return make_summary(analysis, figures | sections, analysis.notes), side_tables


def make_summary(analysis: Analysis, sections: Mapping[str, object], notes: Notes) -> Summary:
    """The sections that are a run's own, after its heading and before its options, inputs and notes."""
    provenance = {"settings": analysis.options, "inputs": analysis.records}
    return cast(Summary, {**_heading(analysis), **sections, **provenance, **notes.as_json()})


def _heading(analysis: Analysis) -> Heading:
    """When, where and under what sky."""
    frame = analysis.site.frame
    steps = analysis.site_sky.steps
    period = Period(start=steps.start.isoformat(), end=steps.end.isoformat())
    found = Heading(
        format_version=FORMAT_VERSION,
        roofsun_version=VERSION,
        sky=sky_summary(analysis.site_sky),
        period=Period(at=period["start"]) if steps.is_instant else period,
        site={
            "longitude": frame.longitude,
            "latitude": frame.latitude,
            "time_zone": steps.zone.key,
            "crs": describe(frame.crs),
            "crs_wkt": frame.crs.to_wkt(),
            "z_unit_m": frame.z_unit_m,
        },
    )
    if not steps.is_instant:
        best = analysis.site_sky.best_open_kwh_m2
        limits = [best * share for share in analysis.settings.class_limits]
        found["classes"] = {"best_open_kwh_m2": best, "limits_kwh_m2": limits}
    return found


def sky_summary(site_sky: SiteSky) -> SkySummary:
    """The sky, with a notice that tells a reader how far it is from a real year."""
    settings, climate, fu_rich = site_sky.settings, site_sky.climate, site_sky.sunlight.fu_rich
    found = SkySummary(model=settings.model, clear_sky=not settings.is_real_sky, notice=CLEAR_SKY_NOTICE)
    if climate:
        found["notice"] = _weather_notice(climate.about, site_sky.steps.is_instant)
        found["weather"] = climate.about
    elif settings.is_real_sky:
        found["notice"] = "Real-sky figures, from the clear sky scaled by the clear-sky index."
    if fu_rich:
        found["transmissivity"] = fu_rich.transmissivity
        found["diffuse_proportion"] = fu_rich.diffuse_proportion
        if climate:
            found["notice"] += _FU_RICH_FITTED.format(*fu_rich)
        else:
            found["notice"] = _FU_RICH_NOTICE.format(*fu_rich)
    elif not climate and settings.model != "kumar":
        found["linke"] = site_sky.sunlight.linke(0.0, 0.0).round(2).tolist()
    return found


def _weather_notice(weather: WeatherSummary, instant: bool) -> str:
    text = f"Real-sky figures, from {Path(weather['file']).name} ({weather['format']}, {weather['used_as']})"
    total_of = weather.get("synthetic_from")
    if instant:
        return f"{text}.{_SYNTHETIC_INSTANT.format(total_of) if total_of else ''}"
    text += f": {weather['ghi_kwh_m2']:,.0f} kWh/m² on the horizontal in {weather['days']:.0f} days."
    if spread := weather.get("spread"):
        years = weather["ghi_by_year"].values()
        text += f" Its {len(years)} years run from {min(years):,.0f} to {max(years):,.0f} (±{spread:.1%})."
    if total_of:
        text += _SYNTHETIC_HOURS.format(total_of)
    return text


def totals(rows: pd.DataFrame, instant: bool) -> Totals:
    """The sums and the means by area of any table that has `area_m2` and the fields of energy."""
    row_m2 = rows["area_m2"].to_numpy()
    one_label = np.zeros(len(rows), np.int64)
    area_m2 = sum_by(row_m2, one_label, 1)
    light = fields.irradiation_in(rows, instant).mean_by_area(row_m2, one_label, 1)
    found: Totals = {"area_m2": float(area_m2[0])}
    if "bldg_id" in rows:
        buried_m2 = float(rows["buried_m2"].sum())
        found = {"buildings": int(rows["bldg_id"].nunique()), "faces": int(rows["faces"].sum()), **found}
        found |= {"buried_m2": buried_m2, "gross_m2": float(area_m2[0]) + buried_m2}
    for name, (value,) in fields.energy_fields(light, area_m2, instant).items():
        found[name] = None if np.isnan(value) else float(value)
    return found | {name: float(rows[name].sum()) for name in suitability.FIELDS if name in rows}
