"""Points onto square pixels, and the bare ground under a raster. Lengths are in metres."""

import numpy as np
from scipy import ndimage

from roofsun.arrays import Array

# The windows of the ground filter, and how far the ground itself may rise within each. They are our own
# choice: from a car to a large hall.
_WINDOW_AND_RISE_M = ((3, 0.4), (9, 1.0), (21, 2.0), (45, 2.5), (65, 4.0))
_SMOOTHING_PIXELS = 3


def highest_per_pixel(pixel: Array, z: Array, shape: tuple[int, ...]) -> Array:
    """A raster of the highest z in each pixel, NaN where there is none. `pixel` is each point's flat index."""
    found = np.full(np.prod(shape), -np.inf)
    np.maximum.at(found, pixel, z)
    return np.where(np.isfinite(found), found, np.nan).reshape(shape)


def lowest_per_pixel(pixel: Array, z: Array, shape: tuple[int, ...]) -> Array:
    """As `highest_per_pixel`, for the lowest."""
    found = np.full(np.prod(shape), np.inf)
    np.minimum.at(found, pixel, z)
    return np.where(np.isfinite(found), found, np.nan).reshape(shape)


def fill_nearest(z: Array, reach: float = np.inf) -> Array:
    """Gaps take the nearest value, up to `reach` pixels away."""
    gaps = np.isnan(z)
    if gaps.all() or not gaps.any():
        return z
    distance, nearest = ndimage.distance_transform_edt(gaps, return_indices=True)
    return np.where(distance <= reach, z[tuple(nearest)], np.nan)


def fill_smoothly(z: Array) -> Array:
    """Gaps take the nearest value, blurred so that no steps are left. Known pixels stay as they are."""
    return np.where(np.isnan(z), ndimage.gaussian_filter(fill_nearest(z), _SMOOTHING_PIXELS), z)


def bare_ground(lowest: Array, pixel_m: float) -> Array:
    """Of a raster of lowest points, the pixels that are ground; NaN elsewhere.

    The raster is opened with ever wider windows, and a pixel that an opening lowers by too much is no ground.
    This is the progressive morphological filter of Zhang et al. (2003), IEEE Transactions on Geoscience and
    Remote Sensing 41(4), 872–882.
    """
    surface = fill_nearest(lowest)
    ground = lowest.copy()
    for window_m, rise_m in _WINDOW_AND_RISE_M:
        odd_window = max(3, int(window_m / pixel_m) | 1)
        opened = ndimage.grey_opening(surface, size=odd_window, mode="nearest")
        ground[surface - opened > rise_m] = np.nan
        surface = opened
    return ground
