"""The directions that get traced: bins of sun positions, and an even cover of the sky."""

from functools import cache

import numpy as np

from roofsun.arrays import Array
from roofsun.kernels import kernel
from roofsun.sky.sun import unit_vectors

# These counts are our own trade of time against error; `docs/accuracy.md` measures the error.
SUN_BINS = 1100
SKY_DIRECTIONS = 610
# For a surface model, whose slopes and edges are no surer than this.
RASTER_SUN_BINS = 600
RASTER_SKY_DIRECTIONS = 377
# Enough for every half hour of a year's daylight.
FINE_SUN_BINS = 9000

# Bins are smallest where the sun is strong; this keeps them from growing large where it is weak.
_EVEN_WEIGHT = 0.5
# A bin with no beam still needs a direction.
_LEAST_WEIGHT = 1e-3
# The members of a bin with less variance are one direction, and cannot be parted.
_LEAST_VARIANCE = 1e-14
# A rough principal axis cuts a bin as well as the exact one.
_POWER_ITERATIONS = 12


def bin_sun(sun: Array, energy: Array, most: int) -> tuple[Array, Array]:
    """Merge sun positions into at most `most` bins.

    `sun` is (positions, 3) unit vectors, and `energy` (positions,) their beam in any unit. Returns the bin of
    each position, and each bin's direction as (bins, 3): the mean of its positions, weighted by energy. With no
    more positions than bins, each is its own bin.
    """
    if len(sun) <= most:
        return np.arange(len(sun)), sun
    share = energy / max(energy.max(), 1e-9)
    label = _split(np.ascontiguousarray(sun), share + _EVEN_WEIGHT, most)
    mean = np.column_stack([np.bincount(label, (share + _LEAST_WEIGHT) * along) for along in sun.T])
    return label, mean / np.linalg.norm(mean, axis=1, keepdims=True)


@kernel
def _split(points: Array, weight: Array, count: int) -> Array:
    """The bin of each of `points` (n, 3), by divisive clustering.

    Starting from one bin, the bin with the largest weighted variance is cut through its mean, across its
    principal axis, until there are `count` bins or none can be cut.
    """
    label = np.zeros(len(points), np.int64)
    # The members of bin b are order[start[b] : end[b]].
    order = np.arange(len(points))
    start = np.zeros(count, np.int64)
    end = np.zeros(count, np.int64)
    # Bin b would be cut by the plane point · axis[b] = offset[b].
    axis = np.zeros((count, 3))
    offset = np.zeros(count)
    variance = np.zeros(count)

    end[0] = len(points)
    variance[0], offset[0] = _spread(points, weight, order, axis[0])
    for new in range(1, count):
        old = variance.argmax()
        if variance[old] < _LEAST_VARIANCE:
            break
        # Members behind the plane move to the front, and stay in the old bin.
        middle = start[old]
        for k in range(start[old], end[old]):
            x, y, z = points[order[k]]
            if x * axis[old, 0] + y * axis[old, 1] + z * axis[old, 2] < offset[old]:
                order[k], order[middle] = order[middle], order[k]
                middle += 1
        start[new] = middle
        end[new] = end[old]
        end[old] = middle
        for k in range(start[new], end[new]):
            label[order[k]] = new
        for half in (old, new):
            variance[half], offset[half] = _spread(points, weight, order[start[half] : end[half]], axis[half])
    return label


@kernel
def _spread(points: Array, weight: Array, members: Array, axis: Array) -> tuple[float, float]:
    """The members' weighted sum of squares about their mean, and the mean's position along their principal axis.

    That axis is written into `axis` (3,), and is not of unit length.
    """
    total_weight = 0.0
    weighted_sum = np.zeros(3)
    for k in members:
        total_weight += weight[k]
        for i in range(3):
            weighted_sum[i] += weight[k] * points[k, i]
    scatter = np.zeros((3, 3))
    for k in members:
        for i in range(3):
            for j in range(3):
                from_mean_i = points[k, i] - weighted_sum[i] / total_weight
                from_mean_j = points[k, j] - weighted_sum[j] / total_weight
                scatter[i, j] += weight[k] * from_mean_i * from_mean_j
    x, y, z = 0.5, 0.6, 0.7  # any start that lies in no plane of symmetry of the sun's path
    for _ in range(_POWER_ITERATIONS):
        for i in range(3):
            axis[i] = scatter[i, 0] * x + scatter[i, 1] * y + scatter[i, 2] * z
        length = abs(axis[0]) + abs(axis[1]) + abs(axis[2]) + 1e-300
        x, y, z = axis[0] / length, axis[1] / length, axis[2] / length
    axis[0], axis[1], axis[2] = x, y, z
    offset = (x * weighted_sum[0] + y * weighted_sum[1] + z * weighted_sum[2]) / total_weight
    return scatter[0, 0] + scatter[1, 1] + scatter[2, 2], offset


@cache
def sky_directions(count: int = SKY_DIRECTIONS) -> Array:
    """(count, 3) unit vectors on a Fibonacci spiral over the sky. Each stands for the same solid angle.

    Direction k has the azimuth k π (3 − √5), which is k golden angles, and sin h = (k + ½) / count. Unlike
    rings, the spiral has no two directions at one altitude, so a level eave hides them one by one.
    """
    k = np.arange(count)
    return unit_vectors(k * np.pi * (3 - np.sqrt(5)), np.arcsin((k + 0.5) / count))
