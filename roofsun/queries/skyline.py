"""The skyline as seen from the middle of a face."""

import numpy as np
import pandas as pd

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.errors import UsageError
from roofsun.irradiance.burial import exposed_cells
from roofsun.options import Settings
from roofsun.shading.culling import make_direction_set
from roofsun.site.model import Faces
from roofsun.sky.sun import unit_vectors

_STEP_DEG = 0.25


def skyline(cache: SiteCache, face: Faces, settings: Settings) -> pd.DataFrame:
    """The top of the highest thing at each true azimuth, from the exposed cell nearest the face's middle."""
    site = cache.site
    analysis = FaceAnalysis(cache, settings, face)
    (key,) = analysis.tiles
    scene = analysis.scene(key)
    cells, _ = exposed_cells(face, site.surfaces.polygons.take(face.row), scene, settings.cell_size)
    if not len(cells):
        raise UsageError(f"Face {face.id[0]!r} is buried in another building, so it has no skyline.")
    middle = np.average(cells.xyz, axis=0, weights=cells.area_m2)
    eye = cells.origin[[np.linalg.norm(cells.xyz - middle, axis=1).argmin()]]

    # One ray for each azimuth and step of elevation.
    sectors = settings.horizon_sectors
    azimuth_deg = np.arange(sectors) * 360 / sectors
    elevation_deg = np.arange(_STEP_DEG / 2, 90, _STEP_DEG)
    in_frame = np.radians(azimuth_deg - site.frame.north_deg(eye)[0])
    rays = make_direction_set(
        unit_vectors(np.repeat(in_frame, len(elevation_deg)), np.tile(np.radians(elevation_deg), sectors))
    )
    one_patch = np.array([0, 1])
    normal = cells.planes.normal
    in_front = (normal @ rays.directions.T > 0).astype(np.uint16)
    blocked = {
        "terrain": scene.behind_terrain(eye, one_patch, rays),
        "buildings": scene.solids.blocked(eye, one_patch, normal, rays, in_front),
    }
    if scene.foliage:
        blocked["trees"] = scene.foliage.blocked(eye, one_patch, normal, rays, in_front)

    step_top_deg = elevation_deg + _STEP_DEG / 2
    tops = {
        name: np.where(masks.reshape(sectors, -1), step_top_deg, 0).max(axis=1)
        for name, masks in blocked.items()
    }
    highest = np.max(list(tops.values()), axis=0)
    return pd.DataFrame({"elevation": highest, **tops}, pd.Index(azimuth_deg, name="azimuth"))
