"""The skyline as seen from the middle of a face."""

import numpy as np
import pandas as pd

from roofsun.errors import UsageError
from roofsun.shading.screen import make_fan
from roofsun.sky.sun import unit_vectors
from roofsun.study.engine import Engine
from roofsun.study.lighting import exposed_cells
from roofsun.study.options import Settings
from roofsun.study.run import Run
from roofsun.study.site import Faces

_STEP_DEG = 0.25


def skyline(engine: Engine, face: Faces, settings: Settings) -> pd.DataFrame:
    """The top of the highest thing at each azimuth, from the exposed cell nearest the face's middle."""
    site, sectors, run = engine.site, settings.horizon_sectors, Run(engine, settings, faces=face)
    stage = engine.stage(next(iter(run.tiles)), run.settings)
    cells, _ = exposed_cells(face, site.surfaces.polygons.take(face.row), stage, settings.cell_size)
    if not len(cells):
        raise UsageError(f"Face {face.id[0]!r} is buried in another building, so it has no skyline.")
    middle = np.average(cells.xyz, axis=0, weights=cells.area_m2)
    origin = cells.origin[[np.linalg.norm(cells.xyz - middle, axis=1).argmin()]]

    azimuth, elevation = np.arange(sectors) * 360 / sectors, np.arange(_STEP_DEG / 2, 90, _STEP_DEG)
    in_frame = np.radians(azimuth - site.frame.north_deg(origin)[0])
    fan = make_fan(unit_vectors(np.repeat(in_frame, len(elevation)), np.tile(np.radians(elevation), sectors)))
    one, normal = np.array([0, 1]), cells.planes.normal
    facing = (normal @ fan.directions.T > 0).astype(np.uint16)
    hidden = {
        "terrain": stage.surroundings.behind_terrain(origin, one, fan),
        "buildings": stage.surroundings.scene.blocked(origin, one, normal, fan, facing),
    }
    if foliage := stage.surroundings.foliage:
        hidden["trees"] = foliage.blocked(origin, one, normal, fan, facing)
    tops = {
        name: ((masks.reshape(sectors, -1) > 0) * (elevation + _STEP_DEG / 2)).max(axis=1)
        for name, masks in hidden.items()
    }
    highest = np.max(list(tops.values()), axis=0)
    return pd.DataFrame({"elevation": highest, **tops}, pd.Index(azimuth, name="azimuth"))
