"""The content of `summary.json`."""

from typing import Any

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.frame import describe
from roofsun.study import tables
from roofsun.study.options import as_json
from roofsun.study.run import Run
from roofsun.version import VERSION

FORMAT_VERSION = 1


def summarise(run: Run) -> dict[str, Any]:
    """Call when the run has finished."""
    site, steps, kind = run.site, run.skies.steps, run.faces.kind
    period = (
        {"at": steps.start.isoformat()}
        if run.instant
        else {"start": steps.start.isoformat(), "end": steps.end.isoformat()}
    )
    return {
        "format_version": FORMAT_VERSION,
        "roofsun_version": VERSION,
        "sky": run.skies.summary,
        "totals": _totals(run, np.ones(len(kind), bool)) | {"cells": run.cell_count},
        "totals_by_kind": {tables.KIND_NAMES[k]: _totals(run, kind == k) for k in np.unique(kind)},
        "period": period,
        "site": {
            "longitude": site.frame.longitude,
            "latitude": site.frame.latitude,
            "time_zone": site.zone.key,
            "crs": describe(site.frame.crs),
            "crs_wkt": site.frame.crs.to_wkt(),
            "z_unit_m": site.frame.z_unit_m,
        },
        "settings": as_json(site.inputs) | as_json(run.settings),
        "inputs": site.records,
        **site.notes.as_json(),
    }


def _totals(run: Run, which: Array) -> dict[str, Any]:
    area_m2, means = tables.weighted_means(
        run.means[which], run.area_m2[which], np.zeros(which.sum(), np.int64), 1
    )
    buried_m2 = tables.buried_area(run.faces, run.area_m2)[which].sum()
    values = tables.energy_fields(means, area_m2, run.instant)
    return {
        "buildings": len(np.unique(run.faces.building[which])),
        "faces": int(which.sum()),
        "area_m2": float(area_m2[0]),
        "buried_m2": float(buried_m2),
        "gross_m2": float(area_m2[0] + buried_m2),
        **{name: None if np.isnan(value[0]) else float(value[0]) for name, value in values.items()},
    }
