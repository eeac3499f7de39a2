"""The content of `summary.json`."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.geometry.frame import Frame, describe
from roofsun.irradiance.sky_matrix import SiteSky
from roofsun.options.settings import Settings
from roofsun.tables import fields as tables
from roofsun.tables import suitability
from roofsun.tables.summary import FORMAT_VERSION
from roofsun.version import VERSION


def summarise(
    run: FaceAnalysis, table: Callable[[str], pd.DataFrame]
) -> tuple[dict[str, Any], dict[str, pd.DataFrame]]:
    """The summary, and any small tables that go beside the layers. `table` gives the run's tables by name."""
    site, buildings = run.site, table("buildings")
    more, side_tables = run.extension.summarise(table) if run.extension else ({}, {})
    summary = {
        **heading(site.frame, run.site_sky, run.settings),
        "totals": totals(buildings, run.site_sky.steps.is_instant)
        | {"cells": int(table("counts")["cells"].sum())},
        "totals_by_kind": {
            kind: totals(rows, run.site_sky.steps.is_instant) for kind, rows in buildings.groupby("kind")
        },
        **more,
        "settings": run.options,
        "inputs": site.records + run.site_sky.records,
        **run.notes.as_json(),
    }
    return summary, side_tables


def heading(frame: Frame, site_sky: SiteSky, settings: Settings) -> dict[str, Any]:
    """When, where and under what sky."""
    steps = site_sky.steps
    moments = {"at": steps.start} if steps.is_instant else {"start": steps.start, "end": steps.end}
    found = {
        "format_version": FORMAT_VERSION,
        "roofsun_version": VERSION,
        "sky": site_sky.summary,
        "period": {name: moment.isoformat() for name, moment in moments.items()},
        "site": {
            "longitude": frame.longitude,
            "latitude": frame.latitude,
            "time_zone": steps.zone.key,
            "crs": describe(frame.crs),
            "crs_wkt": frame.crs.to_wkt(),
            "z_unit_m": frame.z_unit_m,
        },
    }
    if not steps.is_instant:
        best = site_sky.best_open_kwh_m2
        found["classes"] = {
            "best_open_kwh_m2": best,
            "limits_kwh_m2": [best * share for share in settings.class_limits],
        }
    return found


def totals(rows: pd.DataFrame, instant: bool) -> dict[str, Any]:
    """Of any table that has areas and means."""
    values = rows[tables.mean_names(instant)].to_numpy()
    area_m2, means = tables.weighted_means(
        values, rows["area_m2"].to_numpy(), np.zeros(len(rows), np.int64), 1
    )
    fields = tables.energy_fields(means, area_m2, None if instant else np.zeros(0))
    found: dict[str, Any] = {"area_m2": float(area_m2[0])}
    if "bldg_id" in rows:
        buried_m2 = float(rows["buried_m2"].sum())
        found = {"buildings": int(rows["bldg_id"].nunique()), "faces": int(rows["faces"].sum()), **found}
        found |= {"buried_m2": buried_m2, "gross_m2": found["area_m2"] + buried_m2}
    found |= {name: None if np.isnan(v[0]) else float(v[0]) for name, v in fields.items() if name != "class"}
    return found | {name: float(rows[name].sum()) for name in suitability.FIELDS if name in rows}
