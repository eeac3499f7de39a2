"""Finding the planes among the points on a roof. A plane is (a, b, c) in z = a x + b y + c."""

import numpy as np
from scipy.spatial import KDTree

from roofsun.arrays import Array, components

_STEEPEST = np.tan(np.radians(78))
_LEAST_M2, _LEAST_POINTS = 1.5, 5
_SEEDS, _FAILURES = 24, 6
_ALIKE = np.cos(np.radians(20))


def _fit(xyz: Array) -> Array:
    """Least squares over the last axis but one."""
    middle = xyz.mean(axis=-2, keepdims=True)
    moments = np.swapaxes(xyz - middle, -1, -2) @ (xyz - middle)
    slope = np.linalg.solve(moments[..., :2, :2] + 1e-6 * np.eye(2), moments[..., :2, 2:])[..., 0]
    return np.concatenate(
        [slope, middle[..., 0, 2:] - (slope * middle[..., 0, :2]).sum(axis=-1, keepdims=True)], axis=-1
    )


def heights(planes: Array, xy: Array) -> Array:
    return planes[..., 0] * xy[..., 0] + planes[..., 1] * xy[..., 1] + planes[..., 2]


def distances(planes: Array, xyz: Array) -> Array:
    return np.abs(heights(planes, xyz) - xyz[..., 2]) / np.sqrt(1 + (planes[..., :2] ** 2).sum(axis=-1))


def _normals(planes: Array) -> Array:
    normal = np.concatenate([-planes[..., :2], np.ones_like(planes[..., :1])], axis=-1)
    return normal / np.linalg.norm(normal, axis=-1, keepdims=True)


def find_planes(xyz: Array, density_m2: float) -> tuple[Array, Array]:
    """The planes, and each point's plane or −1. The points should lie near the origin in plan.

    The plane that most points agree with is taken first, as far as those points hang together.
    """
    near = KDTree(xyz[:, :2]).query(xyz[:, :2], min(len(xyz), int(np.clip(6 + density_m2, 6, 16))))[1]
    local = _fit(xyz[near])
    roughness = np.sqrt((distances(local[:, None], xyz[near]) ** 2).sum(axis=1) / max(near.shape[1] - 3, 1))
    tolerance = float(np.clip(4 * np.quantile(roughness, 0.25), 0.08, 0.25))
    # At an edge the local normal means nothing, and distance alone decides.
    normal, on_edge = _normals(local), roughness > tolerance / 2
    label, tried, failures = np.full(len(xyz), -1), np.abs(local[:, :2]).max(axis=1) > _STEEPEST, 0
    planes: list[Array] = []
    least = max(_LEAST_POINTS, _LEAST_M2 * density_m2)

    def agree(plane: Array, points: Array) -> Array:
        alike = (_normals(plane) * normal[points]).sum(axis=-1) > _ALIKE
        return (distances(plane, xyz[points]) < tolerance) & (alike | on_edge[points])

    while failures < _FAILURES + len(xyz) // 200 and len(seeds := np.flatnonzero((label < 0) & ~tried)):
        free = np.flatnonzero(label < 0)
        seeds = seeds[np.argsort(roughness[seeds], kind="stable")][: max(_SEEDS, len(seeds) // 2)]
        seeds = seeds[:: len(seeds) // _SEEDS + 1]
        seed = seeds[agree(local[seeds, None], free[:: len(free) // 2000 + 1]).sum(axis=1).argmax()]
        plane, members = local[seed], near[seed]
        for _ in range(4):
            members = _joined(free[agree(plane, free)], members, near)
            if len(members) < least / 2:
                break
            plane = _fit(xyz[members])
        tried[seed] = True
        if len(members) >= least and _is_roof(plane, xyz[members], density_m2):
            label[members] = len(planes)
            planes.append(plane)
        else:
            tried[members], failures = True, failures + 1
    return _settle(xyz, near, np.array(planes).reshape(-1, 3), label, tolerance)


def _joined(points: Array, start: Array, near: Array) -> Array:
    """Of the groups that the points form, the one that has most of `start`."""
    number = np.full(len(near), -1)
    number[points] = np.arange(len(points))
    first, second = np.arange(len(points)).repeat(near.shape[1]), number[near[points]].ravel()
    if not (begun := number[start][number[start] >= 0]).size:
        return points[:0]
    groups = components(len(points), first[second >= 0], second[second >= 0])
    return points[groups == np.bincount(groups[begun]).argmax()]


def _is_roof(plane: Array, xyz: Array, density_m2: float) -> bool:
    """Not a wall, and not a line of points along a gutter."""
    width_m = np.sqrt(12 * max(np.linalg.eigvalsh(np.cov(xyz[:, :2].T))[0], 0))
    return bool(np.hypot(*plane[:2]) < _STEEPEST and width_m > max(0.6, 0.7 / np.sqrt(density_m2)))


def _settle(xyz: Array, near: Array, planes: Array, label: Array, tolerance: float) -> tuple[Array, Array]:
    """Join neighbouring planes that are one, and give each point the best of its neighbours' planes."""
    for _ in range(3 if len(planes) else 0):
        pairs = np.unique(label[:, None] * len(planes) + label[near], return_counts=False)
        for a, b in zip(*np.divmod(pairs[pairs >= 0], len(planes)), strict=True):
            both = (label == a) | (label == b)
            if a < b and (label == a).any() and (label == b).any():
                plane = _fit(xyz[both])
                if (
                    max(np.sqrt((distances(plane, xyz[label == k]) ** 2).mean()) for k in (a, b))
                    < tolerance / 2.2
                ):
                    label[both], planes[a] = a, plane
        off = np.where(label[near] >= 0, distances(planes[label[near]], xyz[:, None]), np.inf)
        label = np.where(
            off.min(axis=1) < 1.5 * tolerance, label[near[np.arange(len(xyz)), off.argmin(axis=1)]], -1
        )
        kept = np.flatnonzero(np.bincount(label[label >= 0], minlength=len(planes)) >= _LEAST_POINTS - 1)
        label = np.where(np.isin(label, kept), np.searchsorted(kept, label), -1)
        if not len(kept):
            return planes[:0], label
        planes = np.array([_fit(xyz[label == k]) for k in range(len(kept))])
    return planes, label
