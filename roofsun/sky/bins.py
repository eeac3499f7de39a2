"""The directions that get traced: bins of sun positions, and an even cover of the sky."""

from functools import cache

import numpy as np

from roofsun.arrays import Array
from roofsun.sky.sun import unit_vectors

# The finest of these bin sizes that keeps within the budget is used, so a short period loses nothing.
_BIN_SIZES_DEG = (0.5, 0.75, 1.0, 1.5, 2.0, 2.5, 3.0)
_SUN_BUDGET = 1100
SKY_DIRECTIONS = 610


def bin_sun(sun: Array, energy: Array, exact: bool) -> tuple[Array, Array]:
    """The bin of each sun position, and each bin's direction: the mean of its positions by energy."""
    if exact or len(sun) <= _SUN_BUDGET:
        return np.arange(len(sun)), sun
    altitude = np.degrees(np.arcsin(np.clip(sun[:, 2], -1, 1)))
    azimuth = np.degrees(np.arctan2(sun[:, 0], sun[:, 1])) % 360
    for size in _BIN_SIZES_DEG:
        ring = np.floor(altitude / size)
        around = np.maximum(np.rint(360 / size * np.cos(np.radians((ring + 0.5) * size))), 1)
        keys, label = np.unique(ring * 1000 + np.floor(azimuth / 360 * around), return_inverse=True)
        if len(keys) <= _SUN_BUDGET:
            break
    weight = energy + 1e-3 * max(energy.max(), 1e-9)  # a bin with no beam still needs a direction
    mean = np.column_stack([np.bincount(label, weight * sun[:, axis]) for axis in range(3)])
    return label, mean / np.linalg.norm(mean, axis=1, keepdims=True)


@cache
def sky_directions(count: int = SKY_DIRECTIONS) -> Array:
    """A Fibonacci spiral over the upper half of the sphere; each direction has the same solid angle.

    Unlike rings, it has no two directions at one altitude, so a level eave hides them one by one.
    """
    k = np.arange(count)
    return unit_vectors(k * np.pi * (3 - np.sqrt(5)), np.arcsin((k + 0.5) / count))
