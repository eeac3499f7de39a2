"""Plane-of-array irradiance through time, for a cell or for some faces together."""

from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from roofsun.analysis.face_analysis import FaceAnalysis, IrradiatedChunk
from roofsun.arrays import Array
from roofsun.errors import UsageError
from roofsun.irradiance.exposure import Exposure
from roofsun.irradiance.faces import irradiate_cells
from roofsun.irradiance.sky_matrix import SiteSky

_VALUES_AT_ONCE = 2_000_000


class _BySteps(NamedTuple):
    """Each has a value for each time step."""

    beam: Array  # W/m²
    diffuse: Array
    reflected: Array
    facing: Array  # the share of the area that faces the sun
    sunlit: Array  # and the share that it reaches


def timeseries(analysis: FaceAnalysis, by_step: bool = False, cell: int | None = None) -> pd.DataFrame:
    """Means by area in W/m², for each hour or else each step. `cell` picks one of a single face's cells."""
    settings, steps = analysis.settings, analysis.site_sky.steps
    if cell is not None and settings.face is None:
        raise UsageError("Cells are numbered within a face. Ask the face for a cell's time series.")
    if steps.is_instant:
        raise UsageError("A time series is for a period. Give start and end in place of at.")
    every_step = np.arange(len(steps.hours))
    sums = np.zeros((len(_BySteps._fields), len(every_step)))
    area_m2 = 0.0
    for chunk in analysis.irradiated():
        weighted = chunk.light.weighted_exposures() if cell is None else [_one_cell(analysis, chunk, cell)]
        for exposure, weight_m2 in weighted:
            area_m2 += weight_m2.sum()
            for batch in np.array_split(every_step, len(weight_m2) * len(every_step) // _VALUES_AT_ONCE + 1):
                facing = Exposure.open(exposure.sky, exposure.normal).sunlit(batch)
                beam, diffuse, reflected = exposure.irradiance(batch)
                by_face = _BySteps(beam, diffuse, reflected, facing, exposure.sunlit(batch))
                sums[:, batch] += weight_m2 @ np.array(by_face)
    if not area_m2:
        raise UsageError("All of it is buried in other buildings, so it has no time series.")
    row_length = settings.step if by_step else max(settings.step, timedelta(hours=1))
    return _table(analysis.site_sky, _BySteps(*sums / area_m2), row_length)


def _one_cell(analysis: FaceAnalysis, chunk: IrradiatedChunk, cell: int) -> tuple[Exposure, Array]:
    """Its exposure, with its whole face's sky and ground so that it agrees with the cells layer, and a weight."""
    light = chunk.light
    if cell not in light.cell_number:
        raise UsageError(
            f"Face {chunk.faces.id[0]!r} has no exposed cell {cell}. Take one from its cells table."
        )
    whole = light.final_pass(0)
    alone = light.cells.select(light.cell_number == cell)
    exposure = irradiate_cells(chunk.faces, alone, chunk.scene, whole.sky, analysis.settings).exposure
    return replace(exposure, ground=whole.exposure.ground), np.ones(1)


def _table(site_sky: SiteSky, by_step: _BySteps, row_length: timedelta) -> pd.DataFrame:
    """Indexed by the middle of each row. Rows for which the weather has a gap are left out."""
    steps, climate = site_sky.steps, site_sky.climate
    elapsed_s = steps.seconds - steps.start.timestamp()
    _, row = np.unique(elapsed_s // row_length.total_seconds(), return_inverse=True)

    def by_row(values: Array) -> Array:
        return np.bincount(row, values * steps.hours) / np.bincount(row, steps.hours)

    beam, diffuse, reflected, facing, sunlit = map(by_row, by_step)
    columns = {
        "beam": beam,
        "diffuse": diffuse,
        "reflected": reflected,
        "shaded": np.clip((facing - sunlit) / np.maximum(facing, 1e-12), 0, 1),
        # The same under pvlib's names.
        "poa_global": beam + diffuse + reflected,
        "poa_direct": beam,
        "poa_diffuse": diffuse + reflected,
    }
    for name in ("temp_air", "wind_speed"):
        air = climate.mean(name) if climate else None
        if air is not None:
            columns[name] = pd.Series(by_row(air)).interpolate(limit_direction="both").to_numpy()
    middle_ms = np.rint((steps.start.timestamp() + by_row(elapsed_s)) * 1000).astype(np.int64)
    index = pd.to_datetime(middle_ms, unit="ms", utc=True).tz_convert(steps.zone)
    table = pd.DataFrame(columns, index.rename("time"))
    return table if climate is None else table[by_row(climate.share.sum(axis=0)) > 0]
