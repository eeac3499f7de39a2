"""The array type, and helpers for ragged data.

Lists of lists are held as one flat array and an array of offsets, usually named `start`: run r is
`items[start[r]:start[r + 1]]`, so there is one more offset than there are runs.
"""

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
    """The items of the chosen runs, in order, and the offsets of those runs among them.

    Of the offsets [0, 2, 5], the runs [1, 0] give the items [2, 3, 4, 0, 1] and the offsets [0, 3, 5].
    """
    counts = start[runs + 1] - start[runs]
    new_start = offsets(counts)
    return np.repeat(start[runs] - new_start[:-1], counts) + np.arange(new_start[-1]), new_start


def group(labels: Array, count: int) -> tuple[Array, Array]:
    """Items sorted by label (0 to `count` − 1), and the offsets of each label among them.

    The labels [1, 0, 1] give the items [1, 0, 2] and the offsets [0, 1, 3].
    """
    return np.argsort(labels, kind="stable"), offsets(np.bincount(labels, minlength=count))


def rank_within(labels: Array) -> Array:
    """How many earlier items have the same label: [7, 3, 7] gives [0, 0, 1]."""
    order = np.argsort(labels, kind="stable")
    ranks = np.empty(len(labels), np.int64)
    ranks[order] = np.arange(len(labels)) - np.searchsorted(labels[order], labels[order])
    return ranks


def row_labels(rows: Array) -> tuple[Array, Array]:
    """A label for each row of a 2D array, shared by equal rows, and the first row that has each label.

    Labels count from 0, in the rows' lexicographic order.
    """
    order = np.lexsort(rows.T[::-1])
    ordered = rows[order]
    new = np.ones(len(rows), bool)
    new[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    labels = np.empty(len(rows), np.int64)
    labels[order] = np.cumsum(new) - 1
    return labels, order[new]


def components(count: int, first: Array, second: Array) -> Array:
    """The connected component of each of `count` items, where `first[k]` is linked to `second[k]`."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(first), bool), (first, second)), shape=(count, count))
    _, labels = connected_components(links, directed=False)
    return np.asarray(labels, np.int64)
