"""The ground in front of a face: how much it reflects, and for walls how far it lies in shade."""

from functools import partial

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.cells import Cells
from roofsun.geometry.surfaces import Kind
from roofsun.study.albedo import USUAL_ALBEDO
from roofsun.study.exposure import Ground
from roofsun.study.site import Faces
from roofsun.study.skies import Sky
from roofsun.study.sums import sum_cells
from roofsun.study.tiles import GROUND_REACH_M, Stage

_ALBEDO_SPOTS, _SHADE_SPOTS = 128, 8
# For a face with no known ground under it.
_USUAL_HEIGHT_M = 5.0
_SHORT_OF_WALL_M, _ABOVE_GROUND_M = 0.5, 0.1


def foreground(faces: Faces, cells: Cells, stage: Stage, sky: Sky, shaded: bool) -> Ground:
    """Roofs look over the streets, and keep the published, unshaded ground."""
    ground = Ground.open(len(faces), sky.table.bins)
    if (albedo := stage.scenery.albedo) is not None:
        present = np.unique(cells.face)
        values = albedo.at(_spots(faces.take(present), cells.of_faces(present), stage, _ALBEDO_SPOTS, shaded))
        ground.albedo[present] = (
            np.clip(np.nan_to_num(values, nan=USUAL_ALBEDO), 0, 1).reshape(-1, _ALBEDO_SPOTS).mean(axis=1)
        )
    walls = np.unique(cells.face[faces.kind[cells.face] == Kind.WALL])
    if shaded and len(walls):
        spots = _spots(faces.take(walls), cells.of_faces(walls), stage, _SHADE_SPOTS, shaded)
        street = Cells.at_points(spots, np.tile([0.0, 0.0, 1.0], (len(walls), 1)), _SHADE_SPOTS)
        seen = sum_cells(sky.table, street, partial(stage.surroundings.blocked, street, fan=sky.fan)).exposure
        opacity = sky.table.opacity.mean(axis=1)
        ground.lit[walls] = 1 - np.tensordot(opacity, seen.hidden, 1)
        ground.sky_view[walls] = 1 - opacity @ seen.veiled[..., 0]
    return ground


def _spots(faces: Faces, cells: Cells, stage: Stage, count: int, shaded: bool) -> Array:
    """`count` points of the ground for each face, each standing for an equal share of its view.

    Where a building is in the way, the point is the ground at that building's foot.
    """
    first = np.searchsorted(cells.face, np.arange(len(faces) + 1))
    picks = (np.arange(count) * 0.7549 + 0.5) % 1
    eyes = cells.origin[(first[:-1, None] + picks * np.diff(first)[:, None]).astype(np.int64).ravel()]
    ways = _downward(cells.planes.normal, count).reshape(-1, 3)
    level_m = np.repeat(faces.centre[:, 2] - np.nan_to_num(faces.height_m, nan=_USUAL_HEIGHT_M), count)
    reach_m = np.minimum(
        np.maximum(eyes[:, 2] - level_m, 0.1) / np.maximum(-ways[:, 2], 1e-9), GROUND_REACH_M
    )
    if shaded:
        free_m = stage.surroundings.scene.nearest(eyes, ways)[1]
        reach_m = np.minimum(reach_m, np.maximum(free_m - _SHORT_OF_WALL_M, free_m / 2))
    spots = eyes + ways * reach_m[:, None]
    if stage.scenery.ground is not None:
        known_m = stage.scenery.ground.at(spots)
        level_m = np.where(np.isnan(known_m), level_m, known_m)
    spots[:, 2] = level_m + _ABOVE_GROUND_M
    return spots


def _downward(normal: Array, count: int) -> Array:
    """(faces, count, 3): directions under the horizon, spread by the cosine of their angle to the normal.

    Seen along the face's level edge, the ground fills a wedge as wide as the tilt. The weight of a
    direction is a function of its angle in that wedge, times one of its angle out of it.
    """
    k = np.arange(count)
    tilt = np.arccos(np.clip(normal[:, 2:], -1, 1))
    depression = tilt - np.arccos(1 - (k + 0.5) / count * (1 - np.cos(tilt)))
    angles = np.linspace(-np.pi / 2, np.pi / 2, 65)
    aside = np.interp(
        (k * 0.618034 + 0.5 / count) % 1, (angles + np.sin(2 * angles) / 2) / np.pi + 0.5, angles
    )
    facing = np.arctan2(normal[:, 1:2], normal[:, :1])
    ahead, across = np.cos(aside) * np.cos(depression), np.sin(aside)
    east, north = (
        ahead * np.cos(facing) - across * np.sin(facing),
        ahead * np.sin(facing) + across * np.cos(facing),
    )
    return np.stack([east, north, -np.cos(aside) * np.sin(depression)], axis=2)
