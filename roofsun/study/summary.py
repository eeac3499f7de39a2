"""The content of `summary.json`."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from roofsun.geometry.frame import Frame, describe
from roofsun.study import classes, tables
from roofsun.study.options import Settings, as_json
from roofsun.study.run import Run
from roofsun.study.skies import Skies
from roofsun.version import VERSION

FORMAT_VERSION = 1


def summarise(
    run: Run, table: Callable[[str], pd.DataFrame]
) -> tuple[dict[str, Any], dict[str, pd.DataFrame]]:
    """The summary, and any small tables that go beside the layers. `table` gives the run's tables by name."""
    site, buildings = run.site, table("buildings")
    more, side_tables = run.extension.summarise(table) if run.extension else ({}, {})
    summary = {
        **heading(site.frame, run.skies, run.settings),
        "totals": totals(buildings, run.skies.steps.is_instant)
        | {"cells": int(table("counts")["cells"].sum())},
        "totals_by_kind": {
            kind: totals(rows, run.skies.steps.is_instant) for kind, rows in buildings.groupby("kind")
        },
        **more,
        "settings": as_json(site.inputs)
        | as_json(run.settings)
        | (run.extension.settings if run.extension else {}),
        "inputs": site.records + run.skies.records,
        **run.notes.as_json(),
    }
    return summary, side_tables


def heading(frame: Frame, skies: Skies, settings: Settings) -> dict[str, Any]:
    """When, where and under what sky."""
    steps = skies.steps
    moments = {"at": steps.start} if steps.is_instant else {"start": steps.start, "end": steps.end}
    found = {
        "format_version": FORMAT_VERSION,
        "roofsun_version": VERSION,
        "sky": skies.summary,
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
        best = skies.best_open_kwh_m2
        found["classes"] = {
            "best_open_kwh_m2": best,
            "limits_kwh_m2": [best * share for share in settings.class_limits],
        }
    return found


def totals(buildings: pd.DataFrame, instant: bool) -> dict[str, Any]:
    names = [tables.AT_INSTANT.get(name, name) for name in tables.MEANS[:6]] if instant else tables.MEANS
    everything = np.zeros(len(buildings), np.int64)
    area_m2, means = tables.weighted_means(
        buildings[names].to_numpy(), buildings["area_m2"].to_numpy(), everything, 1
    )
    by_class = None if instant else buildings[classes.FIELDS].to_numpy().sum(axis=0, keepdims=True)
    values = tables.energy_fields(means, area_m2, None if instant else np.zeros(0), by_class)
    buried_m2 = float(buildings["buried_m2"].sum())
    return {
        "buildings": int(buildings["bldg_id"].nunique()),
        "faces": int(buildings["faces"].sum()),
        "area_m2": float(area_m2[0]),
        "buried_m2": buried_m2,
        "gross_m2": float(area_m2[0] + buried_m2),
        **{name: None if np.isnan(v[0]) else float(v[0]) for name, v in values.items() if name != "class"},
    }
