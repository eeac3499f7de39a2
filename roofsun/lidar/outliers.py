"""Points of a laser scan that are not the town: birds, wires, cranes, and echoes from under the ground.

Each would become a solid wall in a surface model. All are narrow in plan, but so are chimneys and
spires. Those rise from what they stand on without a gap, or stop the laser from reaching under them.
"""

from enum import IntEnum

import numpy as np
from scipy import ndimage

from roofsun.arrays import Array, group
from roofsun.lidar.gridding import extreme, fill_nearest

_UNDER_M = 1.5
# What rises less than this above its surroundings is left alone.
_PROUD_M = 2.0
_LONG_M, _COMPACT_M = 10.0, 6.0


class Outlier(IntEnum):
    NONE = 0
    UNDER_GROUND = 1
    BIRD = 2
    WIRE_OR_CRANE = 3


def find_outliers(xyz: Array, trusted: Array, spacing_m: float) -> Array:
    """An `Outlier` for each point. A `trusted` one was classed as ground, building or vegetation."""
    size_m, z = max(1.0, 2 * spacing_m), xyz[:, 2]
    at = np.floor(xyz[:, :2] / size_m).astype(np.int64)
    at -= at.min(axis=0)
    shape = tuple(at.max(axis=0) + 1)
    pixel, found = np.ravel_multi_index(tuple(at.T), shape), np.zeros(len(z), np.int8)

    # A floor can be as small as three pixels.
    floor = ndimage.rank_filter(
        np.nan_to_num(extreme(pixel, z, shape, False), nan=1e9), 2, size=7, mode="constant", cval=1e9
    ).ravel()[pixel]
    found[(z < floor - _UNDER_M * (1 + 2 * trusted)) & (floor < 1e9)] = Outlier.UNDER_GROUND
    kept = found == Outlier.NONE
    base = ndimage.grey_opening(
        fill_nearest(extreme(pixel[kept], z[kept], shape, True)), size=3, mode="nearest"
    )
    # Opening also shaves the ragged edge off a roof, which this puts back.
    base = ndimage.grey_dilation(base, size=3, mode="nearest").ravel()
    above = z - base[pixel]
    lowest_above = extreme(pixel[kept], above[kept], shape, False).ravel()

    proud = np.flatnonzero(above > _PROUD_M)
    marked = np.bincount(pixel[proud], minlength=len(base)).reshape(shape) > 0
    label, count = ndimage.label(ndimage.binary_dilation(marked), np.ones((3, 3)))
    order, start = group(label.ravel()[pixel[proud]] - 1, count)
    for points in np.split(proud[order], start[1:-1]) if count else ():
        gap_m = 15 if trusted[points].mean() > 0.5 else max(4, 4 * spacing_m)
        solid = lowest_above[pixel[points]] > _PROUD_M
        found[points] = _judge(xyz[points], above[points], solid, gap_m)
    return found


def _judge(xyz: Array, above: Array, solid: Array, gap_m: float) -> Array:
    """For the points of one narrow thing. `solid` ones have nothing under them in their pixel."""
    high = above > gap_m
    if high.sum() >= 4 and np.ptp(xyz[high, :2], axis=0).max() > _LONG_M:
        is_level = np.subtract(*np.quantile(xyz[high, 2], [0.75, 0.25])) < 2.5
        is_wall = solid[high].mean() > 0.5 and np.median(above[high]) < 15
        if is_level and not is_wall:
            return np.full(len(xyz), Outlier.WIRE_OR_CRANE)
    rising = np.sort(above)
    gaps = np.diff(rising, prepend=0) > gap_m
    floating = above >= (rising[gaps.argmax()] if gaps.any() else np.inf)
    if solid[floating].sum() >= 4 and np.ptp(xyz[floating & solid, :2], axis=0).max() < _COMPACT_M:
        floating &= above > above[floating & solid].max() + gap_m  # a stack or a slim tower
    return floating * Outlier.BIRD
