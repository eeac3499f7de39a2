"""Which cells see which directions, as bit masks.

Up to 16 neighbouring cells of a face make a patch. An array of masks is uint16 (patches, directions), and
bit k of an entry stands for the ray from the patch's k-th cell in that direction.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.cells import Cells

# Few enough for the masks to stay in the processor's cache.
_MASKS_AT_ONCE = 400_000
_PATCHES_AT_ONCE = 1024


class Obstacle(IntEnum):
    """What stops a ray. Lists of masks, and the first axis of shaded fractions, are in this order."""

    SOLID = 0  # buildings and terrain
    FOLIAGE = 1  # counts only where no solid is in the way too


@dataclass(frozen=True)
class Patches:
    """A batch of whole patches from a `Cells`."""

    cells: slice
    start: Array  # (patches + 1,): offsets from `cells.start`
    face: Array  # (patches,)


def in_batches(cells: Cells, direction_count: int) -> Iterator[Patches]:
    """The patches, few enough at a time for their masks to stay small."""
    size = max(1, min(_PATCHES_AT_ONCE, _MASKS_AT_ONCE // max(direction_count, 1)))
    face = cells.patch_face
    for first in range(0, len(face), size):
        start = cells.patch_start[first : first + size + 1]
        yield Patches(slice(start[0], start[-1]), start - start[0], face[first : first + size])


def full_masks(patch_start: Array) -> Array:
    """(patches, 1): the mask that has a bit for each cell of the patch."""
    masks: Array = (1 << np.diff(patch_start)) - 1
    return masks.astype(np.uint16)[:, None]


def all_rays(patch_start: Array, wanted: Array) -> Array:
    """The masks of every cell toward the directions flagged in `wanted` (patches, directions)."""
    masks = wanted.astype(np.uint16)
    masks *= full_masks(patch_start)
    return masks


def unpack(masks: Array, patch_start: Array) -> Array:
    """Masks as booleans (cells, directions)."""
    counts = np.diff(patch_start)
    bit = np.arange(patch_start[-1]) - np.repeat(patch_start[:-1], counts)
    bits: Array = np.repeat(masks, counts, axis=0) >> bit[:, None].astype(np.uint16) & 1
    return bits.astype(bool)
