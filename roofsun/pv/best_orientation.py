"""The tilt and azimuth that collect most: at a point, over a face, and in the open."""

import numpy as np
import pandas as pd

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.arrays import Array
from roofsun.errors import UsageError
from roofsun.geometry.cells import PATCH_CELLS
from roofsun.geometry.surfaces import Kind
from roofsun.irradiance import orientation
from roofsun.irradiance.ground_reflection import GOLDEN_STEP
from roofsun.irradiance.orientation import Orientations
from roofsun.irradiance.sky_matrix import SiteSky, Sky
from roofsun.irradiance.tile_scene import TileScene, cut_context
from roofsun.options import Settings
from roofsun.shading.scene import Scene
from roofsun.site.model import Faces, Site
from roofsun.tables.fields import MONTHS

_CELLS_SAMPLED = 64
# How far from the nearest building a terrain is asked for the ground, and that building's foot tells it.
_TERRAIN_REACH_M = 50_000
_FOOT_REACH_M = 2000
_HIGHEST_POINT_M = 2000
_LOWEST_POINT_M = 0.05
_TABLE_STEP_DEG = 5
_AS_GOOD_AS_BEST = 0.99


def spread(origins: Array, most: int) -> Array:
    """Some of a face's cells (n, 3), from all over it."""
    if len(origins) <= most:
        return origins
    picks = (np.arange(most) * GOLDEN_STEP + 0.3) % 1
    return np.asarray(origins[(picks * len(origins)).astype(int)])


def blocked_share(points: Array, scene: Scene, sky: Sky, settings: Settings) -> Array:
    """(obstacles, 1, directions): the share of the points from which each direction is blocked."""
    if settings.no_shading:
        return np.zeros((1, 1, len(sky.matrix.directions)))
    patch_start = np.append(np.arange(0, len(points), PATCH_CELLS), len(points))
    masks = scene.shadows_at(points, patch_start, sky.direction_set)
    return np.asarray(np.bitwise_count(masks).sum(axis=1, keepdims=True) / len(points))


def best_at_point(cache: SiteCache, x: float, y: float, height_m: float, settings: Settings) -> pd.DataFrame:
    """At a point of the input's CRS, that far above the ground."""
    site = cache.site
    point = site.frame.to_local(np.array([[x, y, 0.0]]))
    ground_m = _ground_m(site, point)
    if np.isnan(ground_m) or not 0 <= height_m < _HIGHEST_POINT_M:
        raise UsageError(
            f"The ground at ({x}, {y}) is not known, or {height_m} m is no height above it. Give a point near the "
            "buildings, in their CRS, and pass a terrain if they have no walls."
        )
    sky = cache.site_sky(settings).at(point[0] + [0, 0, ground_m])
    point[0, 2] = ground_m + max(height_m, _LOWEST_POINT_M)
    scene = TileScene(cut_context(site, point[0], point[0], [Kind.ROOF], settings))
    return _best_by_month(sky, blocked_share(point, scene, sky, settings), site.frame.north_deg(point)[0])


def best_on_face(cache: SiteCache, face: Faces, settings: Settings) -> pd.DataFrame:
    """For modules all over one face."""
    ((_, scene, light),) = FaceAnalysis(cache, settings, face).irradiated()
    if not len(light.cells):
        raise UsageError(f"Face {face.id[0]!r} is buried in another building, so no module can stand on it.")
    sky = light.binned.sky
    blocked = blocked_share(spread(light.cells.origin, _CELLS_SAMPLED), scene, sky, settings)
    return _best_by_month(sky, blocked, cache.site.frame.north_deg(face.centre)[0])


def _ground_m(site: Site, point: Array) -> float:
    """The terrain's height under a point (1, 3), or else the foot of the nearest building that has one, or NaN."""
    away_m = np.linalg.norm(site.anchors[:, :2] - point[:, :2], axis=1)
    ground_m = site.terrain.heights(point)[0] if site.terrain and away_m.min() < _TERRAIN_REACH_M else np.nan
    if np.isnan(ground_m) and away_m.min() < _FOOT_REACH_M:
        foot_m = site.buildings.foot_m
        ground_m = foot_m[np.where(np.isnan(foot_m), np.inf, away_m).argmin()]
    return float(ground_m)


def _best_by_month(sky: Sky, blocked: Array, north_deg: float) -> pd.DataFrame:
    """A row for the whole period, and for each month of it that has light. Flat is among the planes tried."""
    planes = orientation.candidates()
    in_frame = Orientations(planes.tilt_deg, planes.azimuth_deg - north_deg)
    periods = [orientation.YEAR, *orientation.EACH_MONTH]
    by_period = orientation.direction_weights_by_period(sky.matrix, in_frame.normals, periods)
    rows = {}
    for name, weights in zip(["year", *MONTHS], by_period, strict=True):
        (kwh_m2,) = weights.irradiation(blocked)
        best = kwh_m2.argmax()
        if kwh_m2[best] > 0:
            rows[name] = {
                "tilt": planes.tilt_deg[best],
                "azimuth": planes.azimuth_deg[best],
                "kwh_m2": kwh_m2[best],
                "flat_kwh_m2": kwh_m2[0],
            }
    columns = ["tilt", "azimuth", "kwh_m2", "flat_kwh_m2"]
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="period"), columns)


def open_table(site_sky: SiteSky) -> pd.DataFrame:
    """The site's irradiation in the open, every 5° of tilt and azimuth. `best` marks those within 1 % of the most."""
    tilt, azimuth = np.mgrid[0:91:_TABLE_STEP_DEG, 0:360:_TABLE_STEP_DEG].reshape(2, -1)
    months = orientation.open_months(site_sky.central.matrix, Orientations(tilt, azimuth).normals)
    total = months.sum(axis=1)
    is_best = total >= _AS_GOOD_AS_BEST * total.max()
    columns = {"tilt": tilt, "azimuth": azimuth, "kwh_m2": total, "best": is_best.astype(int)}
    return pd.DataFrame(columns | dict(zip(MONTHS, months.T, strict=True)))
