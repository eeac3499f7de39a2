"""Irradiance through time, for a cell or for some faces together."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pandas as pd

from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.arrays import Array
from roofsun.errors import UsageError
from roofsun.irradiance.exposure import Exposure
from roofsun.irradiance.faces import shine
from roofsun.irradiance.sky_matrix import SiteSky
from roofsun.tables import fields as tables

_VALUES_AT_ONCE = 2_000_000


def timeseries(run: FaceAnalysis, by_step: bool = False, cell: int | None = None) -> pd.DataFrame:
    """Means by area in W/m², for each hour or else each step. `cell` picks one of a single face's cells."""
    if cell is not None and run.settings.face is None:
        raise UsageError("Cells are numbered within a face. Ask the face for a cell's time series.")
    row = run.settings.step if by_step else max(run.settings.step, timedelta(hours=1))
    steps = run.site_sky.steps
    if steps.is_instant:
        raise UsageError("A time series is for a period. Give start and end in place of at.")
    # Beam, diffuse and reflected; the area that faces the sun, and that which it reaches.
    sums, area_m2 = np.zeros((5, len(steps.hours))), 0.0
    for faces, stage, lit in run.lit():
        weighted = lit.by_exposure()
        if cell is not None:
            if cell not in lit.number:
                raise UsageError(
                    f"Face {faces.id[0]!r} has no exposed cell {cell}. Take one from its cells table."
                )
            whole = weighted[-1][0]
            sky = run.site_sky.at(faces.anchor[0], fine=len(weighted) > 1)
            one = shine(faces, lit.cells.select(lit.number == cell), stage, sky, run.settings).exposure
            weighted = [(replace(one, ground=whole.ground), np.ones(1))]
        for exposure, weight in weighted:
            area_m2 += weight.sum()
            for some in np.array_split(
                np.arange(len(steps.hours)), len(weight) * len(steps.hours) // _VALUES_AT_ONCE + 1
            ):
                facing = Exposure.open(exposure.sky, exposure.normal).lit(some)
                sums[:, some] += weight @ np.concatenate(
                    [exposure.irradiance(some), [facing, exposure.lit(some)]]
                )
    if not area_m2:
        raise UsageError("All of it is buried in other buildings, so it has no time series.")
    return _table(run.site_sky, sums / area_m2, row)


def _table(site_sky: SiteSky, values: Array, length: timedelta) -> pd.DataFrame:
    steps, climate = site_sky.steps, site_sky.climate
    row = np.unique((steps.seconds - steps.start.timestamp()) // length.total_seconds(), return_inverse=True)[
        1
    ]

    def mean(by_step: Array) -> Array:
        return np.bincount(row, by_step * steps.hours) / np.bincount(row, steps.hours)

    beam, diffuse, reflected, facing, lit = map(mean, values)
    columns = dict(zip(tables.PARTS, (beam, diffuse, reflected), strict=True))
    columns["shaded"] = np.clip((facing - lit) / np.maximum(facing, 1e-12), 0, 1)
    columns |= {
        "poa_global": beam + diffuse + reflected,
        "poa_direct": beam,
        "poa_diffuse": diffuse + reflected,
    }
    for name in ("temp_air", "wind_speed"):
        if climate and (air := climate.mean(name)) is not None:
            columns[name] = pd.Series(mean(air)).interpolate(limit_direction="both").to_numpy()
    middle = steps.start.timestamp() + mean(steps.seconds - steps.start.timestamp())
    index = pd.to_datetime(np.rint(middle * 1000).astype(np.int64), unit="ms", utc=True).tz_convert(
        steps.zone
    )
    table = pd.DataFrame(columns, index.rename("time"))
    return table if climate is None else table[mean(climate.share.sum(axis=0)) > 0]
