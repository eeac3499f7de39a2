"""The faces that a change of buildings can affect."""

import numpy as np

from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.arrays import Array, row_labels
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.surfaces import Kind
from roofsun.irradiance.orientation import direction_weights
from roofsun.irradiance.tile_scene import GROUND_REACH_M, can_shade, gap_in_plan_m
from roofsun.shading.visibility import Obstacle
from roofsun.site.scenario import Changed

# A face is left alone if all the sky that the change could cover is worth less than this share of its light.
_NEGLIGIBLE = 2e-4
# The sun stands up to about this far from the direction of its bin.
_BIN_RAD = np.radians(1.0)
# A wall sees ground out to about this many of its own heights, where a new shadow would dim what is reflected.
_GROUND_HEIGHTS = 25
# A shadow on the ground is taken to be this many heights long: the sun is then 14° up.
_SHADOW_HEIGHTS = 4
_TOUCHING_M = 1
_VALUES_AT_ONCE = 4_000_000


def affected(analysis: FaceAnalysis, changed: Changed) -> Array:
    """For each face of the analysis, whether the change could make a difference to it."""
    faces, site = analysis.faces, analysis.site
    low, high = (bound[faces.row] for bound in site.bounds)
    boxes = changed.boxes
    is_wall = faces.kind == Kind.WALL
    wall_height_m = np.nan_to_num(faces.height_m, nan=np.inf) * 2
    ground_seen_m = np.minimum(wall_height_m * _GROUND_HEIGHTS, GROUND_REACH_M)

    is_affected = np.zeros(len(faces), bool)
    in_view = np.zeros((len(boxes), len(faces)), bool)
    for k, (box_low, box_high) in enumerate(boxes):
        gap_m = gap_in_plan_m(low, high, box_low, box_high)
        # What touches it may be buried or laid bare.
        is_affected |= (gap_m < _TOUCHING_M) & (low[:, 2] < box_high[2] + _TOUCHING_M)
        is_affected |= is_wall & (gap_m < ground_seen_m + _SHADOW_HEIGHTS * (box_high[2] - box_low[2]))
        in_view[k] = can_shade(box_low, box_high, low, high)

    # For the others that see it, weigh the part of the sky that it could cover.
    undecided = np.flatnonzero(in_view.any(axis=0) & ~is_affected)
    normal = fit_planes(site.surfaces.polygons.take(faces.row)).normal
    zone, first = row_labels(analysis.site_sky.zones(faces.anchor[undecided]))
    for label in range(len(first)):
        in_zone = undecided[zone == label]
        matrix = analysis.site_sky.at(faces.anchor[in_zone[0]]).matrix
        for batch in np.array_split(in_zone, len(in_zone) * len(matrix.directions) // _VALUES_AT_ONCE + 1):
            weights = direction_weights(matrix, normal[batch])
            directions = matrix.directions[weights.directions]
            covered = np.zeros((len(directions), len(batch)), bool)
            for k, (box_low, box_high) in enumerate(boxes):
                covered |= (
                    _could_meet(directions, low[batch], high[batch], box_low, box_high) & in_view[k, batch]
                )
            most_lost = np.where(covered, np.abs(weights.loss[Obstacle.SOLID]), 0).sum(axis=0)
            is_affected[batch] = most_lost > _NEGLIGIBLE * weights.open_plane
    return is_affected & ~np.isin(faces.building, changed.removed)


def _could_meet(directions: Array, low: Array, high: Array, box_low: Array, box_high: Array) -> Array:
    """(directions, faces): whether a ray from somewhere on the face could meet the box.

    In plan, each is taken as the circle around it. The box then fills a range of azimuths, up to an elevation.
    """
    toward_box = ((box_low + box_high) - (low + high))[:, :2] / 2
    away_m = np.maximum(np.linalg.norm(toward_box, axis=1), 1e-9)
    radii_m = (np.linalg.norm((high - low)[:, :2], axis=1) + np.linalg.norm((box_high - box_low)[:2])) / 2
    half_width = np.where(radii_m < away_m, np.arcsin(np.minimum(radii_m / away_m, 1)) + _BIN_RAD, np.pi)
    top = np.arctan2(box_high[2] - low[:, 2], np.maximum(away_m - radii_m, 0)) + _BIN_RAD

    heading = directions[:, :2] / np.maximum(np.linalg.norm(directions[:, :2], axis=1, keepdims=True), 1e-12)
    within_width = heading @ toward_box.T / away_m >= np.cos(half_width) - 1e-9
    under_top = directions[:, 2:] <= np.sin(np.minimum(top, np.pi / 2))
    return np.asarray(within_width & under_top)
