"""A tree of boxes over triangles, for finding what could hide a direction."""

from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array, kernel

_LEAF_SIZE = 4


class BoxTree(NamedTuple):
    """Node 0 is the root. An inner node's children are `child` and `child + 1`; a leaf has `child` 0."""

    corners: Array  # (triangles, 3, 3), ordered so that each node's are together
    box: Array  # (nodes, 6): lowest, then highest x, y, z
    links: Array  # (nodes, 3): child, first triangle, end


def build_tree(corners: Array) -> BoxTree:
    corners = np.ascontiguousarray(corners, np.float32)
    order, box, links = _build(np.concatenate([corners.min(axis=1), corners.max(axis=1)], axis=1))
    return BoxTree(corners[order], box, links)


@kernel
def _build(boxes: Array) -> tuple[Array, Array, Array]:
    """Split each node across the middle of the longest extent of its triangles' centres."""
    order = np.arange(len(boxes))
    box, links = np.empty((2 * len(boxes) + 1, 6), np.float32), np.zeros((2 * len(boxes) + 1, 3), np.int32)
    links[0, 2], node, count = len(boxes), 0, 1
    while node < count:
        first, end = links[node, 1], links[node, 2]
        widest, along, middle = 0.0, 0, 0.0
        for axis in range(3):
            low, high, least, most = np.inf, -np.inf, np.inf, -np.inf
            for k in range(first, end):
                a, b = boxes[order[k], axis], boxes[order[k], axis + 3]
                low, high, least, most = min(low, a), max(high, b), min(least, a + b), max(most, a + b)
            box[node, axis], box[node, axis + 3] = low, high
            if most - least > widest:
                widest, along, middle = most - least, axis, (most + least) / 2
        if end - first > _LEAF_SIZE:
            split = first
            for k in range(first, end):
                if boxes[order[k], along] + boxes[order[k], along + 3] < middle:
                    order[k], order[split] = order[split], order[k]
                    split += 1
            if not first < split < end:
                split = (first + end) // 2
            links[node, 0] = count
            links[count, 1], links[count, 2], links[count + 1, 1], links[count + 1, 2] = (
                first,
                split,
                split,
                end,
            )
            count += 2
        node += 1
    return order, box[:count].copy(), links[:count].copy()
