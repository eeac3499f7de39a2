"""The ground in front of a face: how much it reflects, and for walls how far it lies in shade.

The sky models give ρ GHI (1 − cos β) / 2 from open, level ground. Here that ground is sampled at points that
each fill an equal share of the face's view of it, and those are traced toward the sun and the sky.
"""

from dataclasses import replace

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.cells import Cells
from roofsun.irradiance.exposure import Ground
from roofsun.irradiance.sky_matrix import COARSE_SKY_DIRECTIONS, Sky
from roofsun.irradiance.tile_scene import GROUND_REACH_M, TileScene
from roofsun.shading.scene import Scene
from roofsun.site.albedo import USUAL_ALBEDO

_ALBEDO_POINTS = 128
# For a face with no known ground under it: its middle is taken to be two storeys up.
_USUAL_HEIGHT_M = 5.0
# Sample points keep clear of surfaces, which would otherwise shade them by rounding.
_SHORT_OF_WALL_M = 0.5
_ABOVE_GROUND_M = 0.1
# Multiples of these, modulo 1, spread evenly: the inverses of the golden ratio and of the plastic number.
GOLDEN_STEP = 0.618034
_PLASTIC_STEP = 0.7549
_DOWN = (0, 0, -1)


def ground_in_front(
    cells: Cells,
    ground_m: Array,
    is_wall: Array,
    scene: TileScene,
    sky: Sky,
    is_shaded: bool,
    points_per_wall: int = 12,
) -> Ground:
    """The ground that each face of the cells sees. `ground_m` (faces,) is its height there, or NaN.

    Roofs look over the streets, and keep the models' unshaded ground.
    """
    ground_m = np.where(np.isnan(ground_m), cells.planes.centre[:, 2] - _USUAL_HEIGHT_M, ground_m)
    ground = Ground.open(len(is_wall), sky.matrix.bins)
    exposed = np.unique(cells.face)
    if scene.context.albedo is not None:
        points = _sample_points(cells.of_faces(exposed), ground_m[exposed], scene, _ALBEDO_POINTS, is_shaded)
        albedo = np.clip(np.nan_to_num(scene.context.albedo.at(points), nan=USUAL_ALBEDO), 0, 1)
        ground.albedo[exposed] = albedo.reshape(-1, _ALBEDO_POINTS).mean(axis=1)

    walls = exposed[is_wall[exposed]]
    if not (is_shaded and len(walls)):
        return ground
    open_share = _open_share(cells, walls, ground_m[walls], scene, sky, points_per_wall)
    sunlit = np.ones((len(is_wall), sky.matrix.bins))
    sunlit[walls] = open_share[:, sky.coarse.direction_of_bin]
    # Level ground weighs each direction of the sky by the sine of its altitude.
    sine = sky.coarse.direction_set.directions[-COARSE_SKY_DIRECTIONS:, 2]
    ground.sky_view[walls] = open_share[:, -COARSE_SKY_DIRECTIONS:] @ sine / sine.sum()
    return replace(ground, sunlit=sunlit)


def _open_share(cells: Cells, walls: Array, ground_m: Array, scene: TileScene, sky: Sky, count: int) -> Array:
    """(walls, coarse directions): the share of each wall's ground that gets the light from there."""
    direction_set = sky.coarse.direction_set
    points = _sample_points(cells.of_faces(walls), ground_m, scene, count, is_shaded=True)
    # The hills are taken as the wall's first cell sees them.
    first_cells = cells.origin[np.searchsorted(cells.face, walls)]
    behind_hills = scene.behind_terrain(first_cells, np.arange(len(walls) + 1), direction_set) > 0
    # The points lie too far apart to share a patch.
    asked = (~behind_hills).repeat(count, axis=0).astype(np.uint16)
    blocked = Scene(scene.solids, scene.foliage).blocked(
        points, np.arange(len(points) + 1), np.zeros_like(points), direction_set, asked
    )
    shares = [masks.reshape(len(walls), count, -1).mean(axis=1) for masks in blocked]
    opacity = sky.matrix.opacity.mean(axis=1)[: len(shares)]
    return np.asarray(1 - behind_hills - np.tensordot(opacity, shares, 1))


def _sample_points(cells: Cells, ground_m: Array, scene: TileScene, count: int, is_shaded: bool) -> Array:
    """(faces × count, 3): points of the ground, each standing for an equal share of its face's view.

    Where a building is in the way, the point is the ground at that building's foot.
    """
    first_cell = np.searchsorted(cells.face, np.arange(len(ground_m) + 1))
    picks = (np.arange(count) * _PLASTIC_STEP + 0.5) % 1
    eyes = cells.origin[
        (first_cell[:-1, None] + picks * np.diff(first_cell)[:, None]).astype(np.int64).ravel()
    ]
    directions = _downward_directions(cells.planes.normal, count).reshape(-1, 3)
    ground_m = np.repeat(ground_m, count)

    eye_height_m = np.maximum(eyes[:, 2] - ground_m, _ABOVE_GROUND_M)
    reach_m = np.minimum(eye_height_m / np.maximum(-directions[:, 2], 1e-9), GROUND_REACH_M)
    if is_shaded:
        free_m = scene.solids.nearest(eyes, directions).distance_m
        reach_m = np.minimum(reach_m, np.maximum(free_m - _SHORT_OF_WALL_M, free_m / 2))
    points: Array = eyes + directions * reach_m[:, None]

    if scene.context.ground is not None:
        terrain_m = scene.context.ground.at(points)
        ground_m = np.where(np.isnan(terrain_m), ground_m, terrain_m)
    if is_shaded:  # a lower roof, or a scanned surface, may lie over the ground
        drop_m = scene.solids.nearest(points, np.tile(_DOWN, (len(points), 1))).distance_m
        ground_m = np.maximum(ground_m, points[:, 2] - drop_m)
    points[:, 2] = ground_m + _ABOVE_GROUND_M
    return points


def _downward_directions(normal: Array, count: int) -> Array:
    """(faces, count, 3): directions under the horizon, as dense as the cosine of their angle to the normal.

    Seen along the face's level edge, the ground fills a wedge as wide as the tilt β. Let δ be a direction's
    depression within that wedge, and α its angle out of it. Its weight is sin(β − δ) cos² α, so each
    angle is drawn from its own cumulative distribution.
    """
    k = np.arange(count)
    tilt = np.arccos(np.clip(normal[:, 2:], -1, 1))
    depression = tilt - np.arccos(1 - (k + 0.5) / count * (1 - np.cos(tilt)))
    angles = np.linspace(-np.pi / 2, np.pi / 2, 65)
    cumulative = (angles + np.sin(2 * angles) / 2) / np.pi + 0.5
    aside = np.interp((k * GOLDEN_STEP + 0.5 / count) % 1, cumulative, angles)

    heading = np.arctan2(normal[:, 1:2], normal[:, :1])  # anticlockwise from east
    ahead = np.cos(aside) * np.cos(depression)
    across = np.sin(aside)
    east = ahead * np.cos(heading) - across * np.sin(heading)
    north = ahead * np.sin(heading) + across * np.cos(heading)
    return np.stack([east, north, -np.cos(aside) * np.sin(depression)], axis=2)
