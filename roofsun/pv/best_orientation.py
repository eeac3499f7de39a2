"""The tilt and azimuth that collect most: at a point, over a face, and in the open."""

import numpy as np
import pandas as pd

from roofsun.analysis.cache import SiteCache
from roofsun.arrays import Array
from roofsun.errors import UsageError
from roofsun.geometry.cells import PATCH_CELLS
from roofsun.geometry.surfaces import Kind
from roofsun.irradiance import orientation
from roofsun.irradiance.sky_matrix import SiteSky, Sky
from roofsun.irradiance.tile_scene import TileScene, cut_context
from roofsun.options.settings import Settings
from roofsun.tables import fields as tables


def spread(origins: Array, most: int) -> Array:
    """Some of a face's cells, from all over it."""
    return (
        origins
        if len(origins) <= most
        else origins[((np.arange(most) * 0.618034 + 0.3) % 1 * len(origins)).astype(int)]
    )


def hidden_from(points: Array, stage: TileScene, sky: Sky, shaded: bool) -> Array:
    """(layers, 1, directions): the share of the points from which each direction is hidden."""
    start = np.append(np.arange(0, len(points), PATCH_CELLS), len(points))
    asked = (
        (((1 << np.diff(start)) - 1) * shaded)
        .astype(np.uint16)[:, None]
        .repeat(len(sky.direction_set.directions), axis=1)
    )
    layers = stage.surroundings.trace(points, start, np.zeros((len(asked), 3)), sky.direction_set, asked)
    return np.bitwise_count(layers).sum(axis=1, keepdims=True) / len(points)


def best_by_month(sky: Sky, hidden: Array, north_deg: float) -> pd.DataFrame:
    """For the whole period and each month of it. Flat is among the planes tried."""
    tilt, azimuth = orientation.candidates()
    rows = {}
    periods = [orientation.YEAR, *orientation.EACH_MONTH]
    worths = orientation.worths(sky.table, orientation.normals(tilt, azimuth - north_deg), periods)
    for name, worth in zip(["year", *tables.MONTHS], worths, strict=True):
        energy = worth.given(hidden)[0]
        if energy.max() > 0:
            rows[name] = tilt[energy.argmax()], azimuth[energy.argmax()], energy.max(), energy[0]
    columns = ["tilt", "azimuth", "kwh_m2", "flat_kwh_m2"]
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="period"), columns)


def best_at(cache: SiteCache, x: float, y: float, height_m: float, settings: Settings) -> pd.DataFrame:
    """At a point of the input's CRS, that far above the ground."""
    site = cache.site
    point = site.frame.to_local(np.array([[x, y, 0.0]]))
    away_m = np.linalg.norm(site.anchors[:, :2] - point[:, :2], axis=1)
    ground_m = site.terrain.heights(point)[0] if site.terrain and away_m.min() < 50_000 else np.nan
    if np.isnan(ground_m) and away_m.min() < 2000:
        ground_m = site.buildings.foot_m[np.where(np.isnan(site.buildings.foot_m), np.inf, away_m).argmin()]
    if np.isnan(ground_m) or not 0 <= height_m < 2000:
        raise UsageError(
            f"The ground at ({x}, {y}) is not known, or {height_m} m is no height above it. Give a point near the "
            "buildings, in their CRS, and pass a terrain if they have no walls."
        )
    point[0, 2], sky = (
        ground_m + max(height_m, 0.05),
        cache.site_sky(settings).at(point[0] + [0, 0, ground_m]),
    )
    stage = TileScene(
        cut_context(site, point[0], point[0], [Kind.ROOF], settings.horizon_sectors, settings.exact)
    )
    return best_by_month(
        sky, hidden_from(point, stage, sky, not settings.no_shading), site.frame.north_deg(point)[0]
    )


def open_table(site_sky: SiteSky) -> pd.DataFrame:
    """The site's irradiation in the open, every 5° of tilt and azimuth. `best` marks those within 1 % of the most."""
    tilt, azimuth = np.mgrid[0:91:5, 0:360:5].reshape(2, -1)
    months = orientation.open_months(site_sky.central.table, orientation.normals(tilt, azimuth))
    total = months.sum(axis=1)
    columns = {
        "tilt": tilt,
        "azimuth": azimuth,
        "kwh_m2": total,
        "best": (total >= 0.99 * total.max()).astype(int),
    }
    return pd.DataFrame(columns | dict(zip(tables.MONTHS, months.T, strict=True)))
