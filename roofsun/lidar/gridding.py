"""Points onto square pixels, and the bare ground under a raster. Lengths are in metres."""

import numpy as np
from scipy import ndimage

from roofsun.arrays import Array

# Widths of things to take off the ground in turn, and how far the ground itself may rise within each.
_OPENINGS_M = ((3, 0.4), (9, 1.0), (21, 2.0), (45, 2.5), (65, 4.0))


def extreme(pixel: Array, z: Array, shape: tuple[int, ...], highest: bool) -> Array:
    """The highest or lowest z in each pixel, given by its flat index; NaN where there is none."""
    found = np.full(np.prod(shape), -np.inf if highest else np.inf)
    (np.maximum if highest else np.minimum).at(found, pixel, z)
    return np.where(np.isfinite(found), found, np.nan).reshape(shape)


def fill_nearest(z: Array, reach: float = np.inf) -> Array:
    """Gaps take the nearest value, up to `reach` pixels away."""
    gaps = np.isnan(z)
    if gaps.all() or not gaps.any():
        return z
    distance, nearest = ndimage.distance_transform_edt(gaps, return_indices=True)
    return np.where(distance <= reach, z[tuple(nearest)], np.nan)


def fill_smoothly(z: Array) -> Array:
    return np.where(np.isnan(z), ndimage.gaussian_filter(fill_nearest(z), 3), z)


def bare_ground(lowest: Array, pixel_m: float) -> Array:
    """The pixels that are ground, and NaN elsewhere, by a progressive morphological filter (Zhang et al. 2003)."""
    surface, ground = fill_nearest(lowest), lowest.copy()
    for width_m, rise_m in _OPENINGS_M:
        opened = ndimage.grey_opening(surface, size=max(3, int(width_m / pixel_m) | 1), mode="nearest")
        ground[surface - opened > rise_m] = np.nan
        surface = opened
    return ground
