"""The directions that get traced: bins of sun positions, and an even cover of the sky."""

from functools import cache

import numpy as np

from roofsun.arrays import Array
from roofsun.kernels import kernel
from roofsun.sky.sun import unit_vectors

SUN_BINS = 1100
# For a surface model, whose slopes and edges are no surer than this.
RASTER_SUN_BINS, RASTER_SKY_DIRECTIONS = 600, 377
# Enough for every half hour of a year's daylight.
FINE_SUN_BINS = 9000
# Bins are smallest where the sun is strong; this keeps them from growing large where it is weak.
_EVEN_WEIGHT = 0.5
SKY_DIRECTIONS = 610


def bin_sun(sun: Array, energy: Array, most: int) -> tuple[Array, Array]:
    """The bin of each sun position, and each bin's direction: the mean of its positions by energy."""
    if len(sun) <= most:
        return np.arange(len(sun)), sun
    share = energy / max(energy.max(), 1e-9)
    label = _split(np.ascontiguousarray(sun), share + _EVEN_WEIGHT, most)
    # A bin with no beam still needs a direction.
    mean = np.column_stack([np.bincount(label, (share + 1e-3) * along) for along in sun.T])
    return label, mean / np.linalg.norm(mean, axis=1, keepdims=True)


@kernel
def _split(points: Array, weight: Array, count: int) -> Array:
    """Halve the bin with the largest weighted variance across its longest axis, until there are `count`."""
    order, label = np.arange(len(points)), np.zeros(len(points), np.int64)
    runs, variance, cuts = np.zeros((count, 2), np.int64), np.zeros(count), np.zeros((count, 4))
    runs[0, 1] = len(points)
    variance[0] = _spread(points, weight, order, cuts[0])
    for new in range(1, count):
        old = variance.argmax()
        if variance[old] < 1e-14:
            break
        middle, end, cut = runs[old, 0], runs[old, 1], cuts[old]
        for k in range(middle, end):
            x, y, z = points[order[k]]
            if x * cut[0] + y * cut[1] + z * cut[2] < cut[3]:
                order[k], order[middle] = order[middle], order[k]
                middle += 1
        runs[old, 1], runs[new, 0], runs[new, 1] = middle, middle, end
        for k in range(middle, end):
            label[order[k]] = new
        for part in (old, new):
            variance[part] = _spread(points, weight, order[runs[part, 0] : runs[part, 1]], cuts[part])
    return label


@kernel
def _spread(points: Array, weight: Array, members: Array, cut: Array) -> float:
    """The members' weighted variance. `cut` gets their longest axis, and their mean along it."""
    mean, moments, total = np.zeros(3), np.zeros((3, 3)), 0.0
    for k in members:
        total += weight[k]
        for i in range(3):
            mean[i] += weight[k] * points[k, i]
    for k in members:
        for i in range(3):
            for j in range(3):
                moments[i, j] += (
                    weight[k] * (points[k, i] - mean[i] / total) * (points[k, j] - mean[j] / total)
                )
    x, y, z = 0.5, 0.6, 0.7
    for _ in range(12):  # power iteration
        for i in range(3):
            cut[i] = moments[i, 0] * x + moments[i, 1] * y + moments[i, 2] * z
        length = abs(cut[0]) + abs(cut[1]) + abs(cut[2]) + 1e-300
        x, y, z = cut[0] / length, cut[1] / length, cut[2] / length
    cut[0], cut[1], cut[2], cut[3] = x, y, z, (x * mean[0] + y * mean[1] + z * mean[2]) / total
    return moments[0, 0] + moments[1, 1] + moments[2, 2]


@cache
def sky_directions(count: int = SKY_DIRECTIONS) -> Array:
    """A Fibonacci spiral over the upper half of the sphere; each direction has the same solid angle.

    Unlike rings, it has no two directions at one altitude, so a level eave hides them one by one.
    """
    k = np.arange(count)
    return unit_vectors(k * np.pi * (3 - np.sqrt(5)), np.arcsin((k + 0.5) / count))
