"""The ground in front of a face: how much it reflects, and for walls how far it lies in shade."""

from dataclasses import replace

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.cells import Cells
from roofsun.irradiance.exposure import Ground
from roofsun.irradiance.sky_matrix import ROUGH_SKY, Sky
from roofsun.irradiance.tile_scene import GROUND_REACH_M, TileScene
from roofsun.site.albedo import USUAL_ALBEDO

_ALBEDO_SPOTS = 128
# For a face with no known ground under it.
_USUAL_HEIGHT_M = 5.0
_SHORT_OF_WALL_M, _ABOVE_GROUND_M = 0.5, 0.1


def foreground(
    cells: Cells,
    level_m: Array,
    is_wall: Array,
    stage: TileScene,
    sky: Sky,
    shaded: bool,
    spots_each: int = 12,
) -> Ground:
    """`level_m` is the height of the ground at each face, or NaN.

    Roofs look over the streets, and keep the published, unshaded ground.
    """
    count, present = len(is_wall), np.unique(cells.face)
    level_m = np.where(np.isnan(level_m), cells.planes.centre[:, 2] - _USUAL_HEIGHT_M, level_m)
    ground, walls = Ground.open(count, sky.table.bins), present[is_wall[present]]
    if (albedo := stage.context.albedo) is not None:
        values = albedo.at(_spots(cells.of_faces(present), level_m[present], stage, _ALBEDO_SPOTS, shaded))
        values = np.clip(np.nan_to_num(values, nan=USUAL_ALBEDO), 0, 1)
        ground.albedo[present] = values.reshape(-1, _ALBEDO_SPOTS).mean(axis=1)
    if not (shaded and len(walls)):
        return ground
    direction_set, stand_in = sky.rough
    spots, around = (
        _spots(cells.of_faces(walls), level_m[walls], stage, spots_each, shaded),
        stage.surroundings,
    )
    # The spots lie too far apart to be one patch. The hills are taken as the wall sees them.
    hills = (
        around.behind_terrain(
            cells.origin[np.searchsorted(cells.face, walls)], np.arange(len(walls) + 1), direction_set
        )
        > 0
    )
    asked = (~hills).repeat(spots_each, axis=0).astype(np.uint16)
    layers = replace(around, horizons=(), distant=None).trace(
        spots, np.arange(len(spots) + 1), np.zeros_like(spots), direction_set, asked
    )
    shares = [masks.reshape(len(walls), spots_each, -1).mean(axis=1) for masks in layers]
    seen = 1 - hills - np.tensordot(sky.table.opacity.mean(axis=1)[: len(shares)], shares, 1)
    lit, sine = np.ones((count, sky.table.bins)), direction_set.directions[-ROUGH_SKY:, 2]
    lit[walls], ground.sky_view[walls] = seen[:, stand_in], seen[:, -ROUGH_SKY:] @ sine / sine.sum()
    return replace(ground, lit=lit)


def _spots(cells: Cells, level_m: Array, stage: TileScene, count: int, shaded: bool) -> Array:
    """`count` points of the ground for each face, each standing for an equal share of its view.

    Where a building is in the way, the point is the ground at that building's foot.
    """
    first = np.searchsorted(cells.face, np.arange(len(level_m) + 1))
    picks = (np.arange(count) * 0.7549 + 0.5) % 1
    eyes = cells.origin[(first[:-1, None] + picks * np.diff(first)[:, None]).astype(np.int64).ravel()]
    ways = _downward(cells.planes.normal, count).reshape(-1, 3)
    level_m = np.repeat(level_m, count)
    reach_m = np.minimum(
        np.maximum(eyes[:, 2] - level_m, 0.1) / np.maximum(-ways[:, 2], 1e-9), GROUND_REACH_M
    )
    if shaded:
        free_m = stage.surroundings.scene.nearest(eyes, ways)[1]
        reach_m = np.minimum(reach_m, np.maximum(free_m - _SHORT_OF_WALL_M, free_m / 2))
    spots = eyes + ways * reach_m[:, None]
    if stage.context.ground is not None:
        known_m = stage.context.ground.at(spots)
        level_m = np.where(np.isnan(known_m), level_m, known_m)
    if shaded:  # a lower roof, or a scanned surface, may lie over the ground
        drop_m = stage.surroundings.scene.nearest(spots, np.tile([0, 0, -1], (len(spots), 1)))[1]
        level_m = np.maximum(level_m, spots[:, 2] - drop_m)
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
