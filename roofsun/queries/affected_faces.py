"""The faces that a change of buildings can affect."""

import numpy as np

from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.arrays import Array, row_labels
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.surfaces import Kind
from roofsun.irradiance import orientation
from roofsun.irradiance.tile_scene import GROUND_REACH_M, can_shade
from roofsun.site.scenario import Changed

# A face is left alone if all the sky that the change could cover is worth less than this share of its light.
_NEGLIGIBLE = 2e-4
# The sun stands up to about this far from the direction of its bin.
_BIN_RAD = np.radians(1.0)
# A wall sees ground out to about this many of its own heights, where a new shadow would dim what is reflected.
_GROUND_HEIGHTS = 25
_VALUES_AT_ONCE = 4_000_000


def affected(run: FaceAnalysis, changed: Changed) -> Array:
    """Which of the run's faces the change could make a difference to."""
    faces, site = run.faces, run.site
    low, high = (bound[faces.row] for bound in site.bounds)
    normal = fit_planes(site.surfaces.polygons.take(faces.row)).normal
    reach_m = np.minimum(np.nan_to_num(faces.height_m, nan=np.inf) * 2 * _GROUND_HEIGHTS, GROUND_REACH_M)
    is_wall, found, boxes = faces.kind == Kind.WALL, np.zeros(len(faces), bool), changed.boxes
    in_view = np.zeros((len(boxes), len(faces)), bool)
    for k, (least, most) in enumerate(boxes):
        gap_m = np.linalg.norm(np.maximum(np.maximum(least - high, low - most)[:, :2], 0), axis=1)
        # What touches it may be buried or laid bare. Shadows on the ground are taken to four heights long.
        found |= (gap_m < 1) & (low[:, 2] < most[2] + 1)
        found |= is_wall & (gap_m < reach_m + 4 * (most[2] - least[2]))
        in_view[k] = can_shade(least, most, low, high)
    doubtful = np.flatnonzero(in_view.any(axis=0) & ~found)
    zone, first = row_labels(run.site_sky.zones(faces.anchor[doubtful]))
    for label in range(len(first)):
        own = doubtful[zone == label]
        table = run.site_sky.at(faces.anchor[own[0]]).table
        for index in np.array_split(own, len(own) * len(table.directions) // _VALUES_AT_ONCE + 1):
            worth = orientation.worth(table, normal[index])
            covered = np.zeros(worth.lost[0].shape, bool)
            for k, box in enumerate(boxes):
                covered |= (
                    _toward(table.directions[worth.directions], low[index], high[index], *box)
                    & in_view[k, index]
                )
            found[index] = (np.abs(worth.lost[0]) * covered).sum(axis=0) > _NEGLIGIBLE * worth.open
    return found & ~np.isin(faces.building, changed.removed)


def _toward(directions: Array, low: Array, high: Array, least: Array, most: Array) -> Array:
    """(directions, faces): whether a ray from somewhere on the face could meet the box."""
    way = ((least + most) - (low + high))[:, :2] / 2
    away_m = np.maximum(np.linalg.norm(way, axis=1), 1e-9)
    radii_m = (np.linalg.norm((high - low)[:, :2], axis=1) + np.linalg.norm((most - least)[:2])) / 2
    half_rad = np.where(radii_m < away_m, np.arcsin(np.minimum(radii_m / away_m, 1)) + _BIN_RAD, np.pi)
    top_rad = np.arctan2(most[2] - low[:, 2], np.maximum(away_m - radii_m, 0)) + _BIN_RAD
    level = directions[:, :2] / np.maximum(np.linalg.norm(directions[:, :2], axis=1, keepdims=True), 1e-12)
    return (level @ way.T / away_m >= np.cos(half_rad) - 1e-9) & (
        directions[:, 2:] <= np.sin(np.minimum(top_rad, np.pi / 2))
    )
