"""Points of a laser scan that are not the town: birds, wires, cranes, and returns from under the ground.

Each would become a solid wall in a surface model. All are narrow in plan, but so are chimneys and
spires. Those rise from what they stand on without a gap, or stop the laser from reaching under them.
"""

from enum import IntEnum

import numpy as np
from scipy import ndimage

from roofsun.arrays import Array, group
from roofsun.lidar.gridding import fill_nearest, highest_per_pixel, lowest_per_pixel

# A point this far below the ground around it is a false return. One that was classed is given more benefit.
_UNDER_M = 1.5
_TRUSTED_UNDER_M = 4.5
# That ground is the third lowest pixel of 7 × 7, as a real pit can be as small as three pixels.
_FLOOR_RANK = 2
_FLOOR_WINDOW = 7
_NO_FLOOR_M = 1e9
# What rises less than this above its surroundings is left alone.
_PROUD_M = 2.0
# A point floats if it is above an empty gap of this height, or of this many point spacings if that is more.
_GAP_M = 4
_GAP_SPACINGS = 4
_TRUSTED_GAP_M = 15
# A wire or a jib is longer than this, and the middle half of its heights lies within `_LEVEL_M`.
_LONG_M = 10.0
_LEVEL_M = 2.5
# A long thing that stops the laser is a wall, unless it is higher than this.
_HIGHEST_WALL_M = 15
# The top of a stack or a slim tower is narrower than this.
_COMPACT_M = 6.0
# It takes this many points to tell a shape.
_LEAST_POINTS = 4


class Outlier(IntEnum):
    """Why a point is removed."""

    NONE = 0
    UNDER_GROUND = 1
    BIRD = 2
    WIRE_OR_CRANE = 3


def find_outliers(xyz: Array, trusted: Array, spacing_m: float) -> Array:
    """An `Outlier` for each of the points (n, 3), which are about `spacing_m` apart.

    A `trusted` one was classed as ground, building or vegetation.
    """
    z = xyz[:, 2]
    pixel_m = max(1.0, 2 * spacing_m)
    position = np.floor(xyz[:, :2] / pixel_m).astype(np.int64)
    position -= position.min(axis=0)
    shape = tuple(position.max(axis=0) + 1)
    pixel = np.ravel_multi_index(tuple(position.T), shape)
    found = np.zeros(len(z), np.int8)

    lowest = np.nan_to_num(lowest_per_pixel(pixel, z, shape), nan=_NO_FLOOR_M)
    floor = ndimage.rank_filter(lowest, _FLOOR_RANK, size=_FLOOR_WINDOW, mode="constant", cval=_NO_FLOOR_M)
    floor_m = floor.ravel()[pixel]
    too_low = (z < floor_m - np.where(trusted, _TRUSTED_UNDER_M, _UNDER_M)) & (floor_m < _NO_FLOOR_M)
    found[too_low] = Outlier.UNDER_GROUND
    kept = ~too_low

    # The surface without its narrow things. Opening also shaves the ragged edge off a roof, which the
    # dilation puts back.
    surface = fill_nearest(highest_per_pixel(pixel[kept], z[kept], shape))
    opened = ndimage.grey_opening(surface, size=3, mode="nearest")
    base = ndimage.grey_dilation(opened, size=3, mode="nearest").ravel()
    above_m = z - base[pixel]
    lowest_above_m = lowest_per_pixel(pixel[kept], above_m[kept], shape).ravel()

    # Each connected group of the points that stand proud of it is one narrow thing.
    proud = np.flatnonzero(above_m > _PROUD_M)
    marked = np.bincount(pixel[proud], minlength=len(base)).reshape(shape) > 0
    label, things = ndimage.label(ndimage.binary_dilation(marked), np.ones((3, 3)))
    order, start = group(label.ravel()[pixel[proud]] - 1, things)
    for thing in range(things):
        points = proud[order[start[thing] : start[thing + 1]]]
        gap_m = _TRUSTED_GAP_M if trusted[points].mean() > 0.5 else max(_GAP_M, _GAP_SPACINGS * spacing_m)
        solid = lowest_above_m[pixel[points]] > _PROUD_M
        found[points] = _judge(xyz[points], above_m[points], solid, gap_m)
    return found


def _judge(xyz: Array, above_m: Array, solid: Array, gap_m: float) -> Array:
    """An `Outlier` for each point of one narrow thing. `solid` ones have nothing under them in their pixel."""
    high = above_m > gap_m
    if high.sum() >= _LEAST_POINTS and _width_m(xyz[high]) > _LONG_M:
        lower_quartile, upper_quartile = np.quantile(xyz[high, 2], [0.25, 0.75])
        is_level = upper_quartile - lower_quartile < _LEVEL_M
        is_wall = solid[high].mean() > 0.5 and np.median(above_m[high]) < _HIGHEST_WALL_M
        if is_level and not is_wall:
            return np.full(len(xyz), Outlier.WIRE_OR_CRANE)

    rising = np.sort(above_m)
    over_gap = np.diff(rising, prepend=0) > gap_m
    floats_from_m = rising[over_gap.argmax()] if over_gap.any() else np.inf
    floating = above_m >= floats_from_m
    top = floating & solid
    if top.sum() >= _LEAST_POINTS and _width_m(xyz[top]) < _COMPACT_M:  # a stack or a slim tower
        floating &= above_m > above_m[top].max() + gap_m
    return np.where(floating, Outlier.BIRD, Outlier.NONE)


def _width_m(xyz: Array) -> float:
    """The longer side of the points' box in plan."""
    return float(np.ptp(xyz[:, :2], axis=0).max())
