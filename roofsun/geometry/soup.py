"""Triangle soups: triangles given by their corners (triangles, 3, 3), with nothing to say how they connect."""

import numpy as np

from roofsun.arrays import Array, components, row_labels
from roofsun.geometry.repair import LATTICE_SHIFT

# Corners are one vertex within about this distance, in the soup's own unit.
_WELD = 1e-3
# A triangle is upright if its normal rises less than this.
_UPRIGHT_COSINE = 0.02


def area_normals(corners: Array) -> Array:
    """Normals (triangles, 3) whose length is twice the triangle's area."""
    return np.asarray(np.nan_to_num(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])))


def is_upright(corners: Array) -> Array:
    normal = area_normals(corners)
    return np.asarray(np.abs(normal[:, 2]) < _UPRIGHT_COSINE * np.linalg.norm(normal, axis=1))


def weld(corners: Array) -> Array:
    """The number of the vertex at each corner, as (triangles, 3)."""
    vertex, _ = row_labels(np.floor(np.nan_to_num(corners).reshape(-1, 3) / _WELD + LATTICE_SHIFT))
    return vertex.reshape(-1, 3)


def connected(vertices: Array) -> Array:
    """A label from 0 that is shared by triangles (triangles, 3) which common vertices link."""
    label = components(vertices.max(initial=-1) + 1, vertices[:, :2].ravel(), vertices[:, 1:].ravel())
    return np.asarray(np.unique(label[vertices[:, 0]], return_inverse=True)[1])


def bounds_by(label: Array, corners: Array) -> tuple[Array, Array]:
    """The lowest and the highest x, y and z of the triangles with each label, each as (labels, 3)."""
    low, high = np.full((2, label.max(initial=-1) + 1, 3), np.nan)
    np.fmin.at(low, label, corners.min(axis=1))
    np.fmax.at(high, label, corners.max(axis=1))
    return low, high


def mean_by(label: Array, values: Array, weight: Array) -> Array:
    """The weighted mean (labels, columns) of the rows with each label; 0 where they weigh nothing."""
    sums = np.column_stack([np.bincount(label, weight * column) for column in values.T])
    return np.asarray(sums / np.maximum(np.bincount(label, weight), 1e-300)[:, None])
