"""The skyline as seen from the middle of a face."""

import numpy as np
import pandas as pd

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.errors import UsageError
from roofsun.irradiance.faces import exposed_cells
from roofsun.options.settings import Settings
from roofsun.shading.culling import make_direction_set
from roofsun.site.model import Faces
from roofsun.sky.sun import unit_vectors

_STEP_DEG = 0.25


def skyline(cache: SiteCache, face: Faces, settings: Settings) -> pd.DataFrame:
    """The top of the highest thing at each azimuth, from the exposed cell nearest the face's middle."""
    site, sectors, run = cache.site, settings.horizon_sectors, FaceAnalysis(cache, settings, faces=face)
    stage = cache.stage(next(iter(run.tiles)), run.settings)
    cells, _ = exposed_cells(face, site.surfaces.polygons.take(face.row), stage, settings.cell_size)
    if not len(cells):
        raise UsageError(f"Face {face.id[0]!r} is buried in another building, so it has no skyline.")
    middle = np.average(cells.xyz, axis=0, weights=cells.area_m2)
    origin = cells.origin[[np.linalg.norm(cells.xyz - middle, axis=1).argmin()]]

    azimuth, elevation = np.arange(sectors) * 360 / sectors, np.arange(_STEP_DEG / 2, 90, _STEP_DEG)
    in_frame = np.radians(azimuth - site.frame.north_deg(origin)[0])
    direction_set = make_direction_set(
        unit_vectors(np.repeat(in_frame, len(elevation)), np.tile(np.radians(elevation), sectors))
    )
    one, normal = np.array([0, 1]), cells.planes.normal
    facing = (normal @ direction_set.directions.T > 0).astype(np.uint16)
    hidden = {
        "terrain": stage.surroundings.behind_terrain(origin, one, direction_set),
        "buildings": stage.surroundings.scene.blocked(origin, one, normal, direction_set, facing),
    }
    if foliage := stage.surroundings.foliage:
        hidden["trees"] = foliage.blocked(origin, one, normal, direction_set, facing)
    tops = {
        name: ((masks.reshape(sectors, -1) > 0) * (elevation + _STEP_DEG / 2)).max(axis=1)
        for name, masks in hidden.items()
    }
    highest = np.max(list(tops.values()), axis=0)
    return pd.DataFrame({"elevation": highest, **tops}, pd.Index(azimuth, name="azimuth"))
