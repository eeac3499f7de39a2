"""The array type, and helpers for arrays with offsets."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


def offsets(counts: ArrayLike) -> Array:
    """Where each run starts, with the total at the end: [2, 3] gives [0, 2, 5]."""
    return np.concatenate([[0], np.cumsum(counts, dtype=np.int64)])


def owners(start: Array) -> Array:
    """The run that each item belongs to: [0, 2, 5] gives [0, 0, 1, 1, 1]."""
    return np.repeat(np.arange(len(start) - 1), np.diff(start))


def take_runs(start: Array, runs: Array) -> tuple[Array, Array]:
    """The items of the chosen runs, in order, and the offsets of those runs among them."""
    counts = start[runs + 1] - start[runs]
    new_start = offsets(counts)
    return np.repeat(start[runs] - new_start[:-1], counts) + np.arange(new_start[-1]), new_start


def group(labels: Array, count: int) -> tuple[Array, Array]:
    """Items sorted by label (0 to `count` − 1), and the offsets of each label among them."""
    return np.argsort(labels, kind="stable"), offsets(np.bincount(labels, minlength=count))


def rank_within(labels: Array) -> Array:
    """How many earlier items have the same label: [7, 3, 7] gives [0, 0, 1]."""
    order = np.argsort(labels, kind="stable")
    ranks = np.empty(len(labels), np.int64)
    ranks[order] = np.arange(len(labels)) - np.searchsorted(labels[order], labels[order])
    return ranks


def row_labels(rows: Array) -> tuple[Array, Array]:
    """A label for each distinct row of a 2D array, and the first row that has each label."""
    order = np.lexsort(rows.T[::-1])
    ordered = rows[order]
    new = np.ones(len(rows), bool)
    new[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    labels = np.empty(len(rows), np.int64)
    labels[order] = np.cumsum(new) - 1
    return labels, order[new]


def components(count: int, first: Array, second: Array) -> Array:
    """A label for each of `count` items, shared by those that the pairs link."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(first), bool), (first, second)), shape=(count, count))
    return connected_components(links, directed=False)[1].astype(np.int64)
