"""Segmenting the points on a roof into planes, by region growing from the seeds that most points agree with.

A plane is (a, b, c) in z = a x + b y + c. Functions of planes (..., 3) and points (..., 2 or 3) broadcast.
"""

import numpy as np
from scipy.spatial import KDTree

from roofsun.arrays import Array, components

NO_PLANE = -1
# Anything steeper is a wall.
_STEEPEST_SLOPE = np.tan(np.radians(78))
# The smallest roof face, and the narrowest: in metres, and in point spacings.
_LEAST_M2 = 1.5
_LEAST_POINTS = 5
_LEAST_WIDTH_M = 0.6
_LEAST_WIDTH_SPACINGS = 0.7
# A point's neighbourhood has this many points, and one more for each point per m².
_FEWEST_NEIGHBOURS = 6
_MOST_NEIGHBOURS = 16
# A point is on a plane within this many times the scan's noise, but within these bounds.
_NOISES = 4
_TOLERANCE_RANGE_M = (0.08, 0.25)
# Its own normal must also be within 20° of the plane's.
_ALIKE_COSINE = np.cos(np.radians(20))
# Each round compares up to this many seeds on up to this many points, and refits the winner this often.
_SEEDS = 24
_VOTERS = 2000
_REFITS = 4
# The search ends after this many seeds have failed, and one more for each so many points.
_FAILURES = 6
_POINTS_PER_FAILURE = 200
# Two planes are one if a common fit leaves each an RMS distance under the tolerance divided by this.
_MERGE_DIVISOR = 2.2
# In the end, a point may join a neighbour's plane from this many tolerances away.
_JOIN_TOLERANCES = 1.5
_REFINEMENTS = 3


def heights(planes: Array, xy: Array) -> Array:
    """The z of the planes at the points."""
    return np.asarray(planes[..., 0] * xy[..., 0] + planes[..., 1] * xy[..., 1] + planes[..., 2])


def distances(planes: Array, xyz: Array) -> Array:
    """From the points to the planes, along their normals."""
    vertical = np.abs(heights(planes, xyz) - xyz[..., 2])
    return np.asarray(vertical / np.sqrt(1 + (planes[..., :2] ** 2).sum(axis=-1)))


def _normals(planes: Array) -> Array:
    normal = np.concatenate([-planes[..., :2], np.ones_like(planes[..., :1])], axis=-1)
    return np.asarray(normal / np.linalg.norm(normal, axis=-1, keepdims=True))


def _fit(xyz: Array) -> Array:
    """The planes (..., 3) that fit sets of points (..., n, 3) by least squares in z."""
    middle = xyz.mean(axis=-2, keepdims=True)
    moments = np.swapaxes(xyz - middle, -1, -2) @ (xyz - middle)
    damping = 1e-6 * np.eye(2)  # for points in a line
    slope = np.linalg.solve(moments[..., :2, :2] + damping, moments[..., :2, 2:])[..., 0]
    intercept = middle[..., 0, 2:] - (slope * middle[..., 0, :2]).sum(axis=-1, keepdims=True)
    return np.concatenate([slope, intercept], axis=-1)


class _Neighbourhoods:
    """The points (n, 3) of a roof, each with the plane through its nearest neighbours."""

    def __init__(self, xyz: Array, density_m2: float) -> None:
        self.xyz = xyz
        size = int(np.clip(_FEWEST_NEIGHBOURS + density_m2, _FEWEST_NEIGHBOURS, _MOST_NEIGHBOURS))
        # (n, size): the nearest in plan, the point itself included.
        self.neighbours: Array = KDTree(xyz[:, :2]).query(xyz[:, :2], min(len(xyz), size))[1]
        self.planes = _fit(xyz[self.neighbours])
        squares = (distances(self.planes[:, None], xyz[self.neighbours]) ** 2).sum(axis=1)
        degrees_of_freedom = max(self.neighbours.shape[1] - 3, 1)
        self.roughness_m = np.sqrt(squares / degrees_of_freedom)
        noise_m = np.quantile(self.roughness_m, 0.25)  # the smoothest quarter is away from any edge
        self.tolerance_m = float(np.clip(_NOISES * noise_m, *_TOLERANCE_RANGE_M))
        self._normals = _normals(self.planes)
        self._on_edge = self.roughness_m > self.tolerance_m / 2

    def agree(self, plane: Array, points: Array) -> Array:
        """Which points lie on a plane. At an edge a point's normal means nothing, and distance alone decides."""
        alike = (_normals(plane) * self._normals[points]).sum(axis=-1) > _ALIKE_COSINE
        close = distances(plane, self.xyz[points]) < self.tolerance_m
        return np.asarray(close & (alike | self._on_edge[points]))

    def best_seed(self, seeds: Array, free: Array) -> int:
        """Of a sample of the smoother seeds, the one whose plane most of the `free` points agree with."""
        smoothest = seeds[np.argsort(self.roughness_m[seeds], kind="stable")][: max(_SEEDS, len(seeds) // 2)]
        candidates = smoothest[:: len(smoothest) // _SEEDS + 1]
        voters = free[:: len(free) // _VOTERS + 1]
        votes = self.agree(self.planes[candidates, None], voters).sum(axis=1)
        return int(candidates[votes.argmax()])

    def grow(self, seed: int, free: Array, least_points: float) -> tuple[Array, Array]:
        """A plane and its points among the `free`, grown from a seed. It gives up well under `least_points`."""
        plane = self.planes[seed]
        members = self.neighbours[seed]
        for _ in range(_REFITS):
            members = self._connected(free[self.agree(plane, free)], members)
            if len(members) < least_points / 2:
                break
            plane = _fit(self.xyz[members])
        return plane, members

    def _connected(self, points: Array, start: Array) -> Array:
        """Of the connected groups that the points form, the one that has most of `start`."""
        number = np.full(len(self.xyz), -1)  # among `points`
        number[points] = np.arange(len(points))
        started = number[start][number[start] >= 0]
        if not started.size:
            return points[:0]
        first = np.arange(len(points)).repeat(self.neighbours.shape[1])
        second = number[self.neighbours[points]].ravel()
        groups = components(len(points), first[second >= 0], second[second >= 0])
        return np.asarray(points[groups == np.bincount(groups[started]).argmax()])


def find_planes(xyz: Array, density_m2: float) -> tuple[Array, Array]:
    """The planes (m, 3) among points (n, 3), and each point's plane or `NO_PLANE`.

    The plane that most points agree with is taken first, as far as those points hang together. The points
    should lie near the origin in plan; `density_m2` is their number per square metre.
    """
    roof = _Neighbourhoods(xyz, density_m2)
    least_points = max(_LEAST_POINTS, _LEAST_M2 * density_m2)
    planes: list[Array] = []
    label = np.full(len(xyz), NO_PLANE)
    can_seed = np.abs(roof.planes[:, :2]).max(axis=1) <= _STEEPEST_SLOPE
    failures = 0
    while failures < _FAILURES + len(xyz) // _POINTS_PER_FAILURE:
        free = np.flatnonzero(label == NO_PLANE)
        seeds = free[can_seed[free]]
        if not len(seeds):
            break
        seed = roof.best_seed(seeds, free)
        can_seed[seed] = False
        plane, members = roof.grow(seed, free, least_points)
        if len(members) >= least_points and _is_roof(plane, xyz[members], density_m2):
            label[members] = len(planes)
            planes.append(plane)
        else:
            can_seed[members] = False
            failures += 1
    return _refine(roof, np.array(planes).reshape(-1, 3), label)


def _is_roof(plane: Array, xyz: Array, density_m2: float) -> bool:
    """Not a wall, and not a line of points along a gutter."""
    least_variance = max(np.linalg.eigvalsh(np.cov(xyz[:, :2].T))[0], 0)
    width_m = np.sqrt(12 * least_variance)  # an even strip of width w has the variance w² / 12
    least_width_m = max(_LEAST_WIDTH_M, _LEAST_WIDTH_SPACINGS / np.sqrt(density_m2))
    return bool(np.hypot(*plane[:2]) < _STEEPEST_SLOPE and width_m > least_width_m)


def _refine(roof: _Neighbourhoods, planes: Array, label: Array) -> tuple[Array, Array]:
    """Merge planes, give each point the nearest of its neighbours' planes, and refit those that keep enough."""
    xyz = roof.xyz
    for _ in range(_REFINEMENTS):
        if not len(planes):
            break
        _merge_planes(roof, planes, label)
        offered = label[roof.neighbours]
        distance_m = np.where(offered != NO_PLANE, distances(planes[offered], xyz[:, None]), np.inf)
        nearest = offered[np.arange(len(xyz)), distance_m.argmin(axis=1)]
        label = np.where(distance_m.min(axis=1) < _JOIN_TOLERANCES * roof.tolerance_m, nearest, NO_PLANE)
        counts = np.bincount(label[label != NO_PLANE], minlength=len(planes))
        kept = np.flatnonzero(counts >= _LEAST_POINTS - 1)
        label = np.where(np.isin(label, kept), np.searchsorted(kept, label), NO_PLANE)
        planes = np.array([_fit(xyz[label == k]) for k in range(len(kept))]).reshape(-1, 3)
    return planes, label


def _merge_planes(roof: _Neighbourhoods, planes: Array, label: Array) -> None:
    """Make one of neighbouring planes that a single plane fits. Both arrays are changed in place."""
    xyz = roof.xyz
    # Flat indices into a table (planes, planes). A neighbour with no plane adds a pair that does not touch.
    pairs = np.unique(label[:, None] * len(planes) + label[roof.neighbours])
    for a, b in zip(*np.unravel_index(pairs[pairs >= 0], (len(planes), len(planes))), strict=True):
        if a < b and (label == a).any() and (label == b).any():
            both = (label == a) | (label == b)
            plane = _fit(xyz[both])
            rms_m = max(np.sqrt((distances(plane, xyz[label == k]) ** 2).mean()) for k in (a, b))
            if rms_m < roof.tolerance_m / _MERGE_DIVISOR:
                label[both] = a
                planes[a] = plane
