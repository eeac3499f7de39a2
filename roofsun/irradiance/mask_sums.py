"""The compiled loops that turn the masks of `roofsun.shading.visibility` into sums.

An index is made unsigned where that spares numba its test for a negative one.
"""

import numpy as np

from roofsun.arrays import Array
from roofsun.kernels import kernel

_MASK_BITS = 16
_BYTE_BITS = 8


@kernel
def subtract_blocked(
    masks: Array,
    first_direction: int,
    patch_start: Array,
    patch_face: Array,
    shape: Array,
    weight: Array,
    output_of_column: Array,
    sums: Array,
) -> None:
    """Take from `sums` (cells, outputs) what each cell's blocked directions would have brought.

    Direction d brings Σ shape[face, k] × weight[d, k] to an output, over the columns k that belong to it.
    The rows of `weight` are the masks' directions from `first_direction` on.
    """
    outputs = sums.shape[1]
    bits = np.arange(_MASK_BITS, dtype=np.int32)
    # A face's patches follow each other, and are mostly denied the same directions. So what a direction
    # brings is worked out once for the face, when first needed. Until then its first output is NaN.
    brings = np.empty((len(weight), outputs))
    lost = np.empty((outputs, _MASK_BITS))
    face = -1
    for patch in range(len(masks)):
        if patch_face[patch] != face:
            face = patch_face[patch]
            brings[:, 0] = np.nan
        lost[:] = 0
        cell_count = patch_start[patch + 1] - patch_start[patch]
        for direction in range(len(weight)):
            mask = np.int32(masks[patch, np.uint64(first_direction + direction)])
            if mask == 0:
                continue
            if np.isnan(brings[direction, 0]):
                for output in range(outputs):
                    brings[direction, output] = 0
                for k in range(len(output_of_column)):
                    brings[direction, np.uint64(output_of_column[k])] += shape[face, k] * weight[direction, k]
            for output in range(outputs):
                value = brings[direction, output]
                if cell_count == 1:
                    lost[output, 0] += value
                elif value:
                    for cell in range(len(bits)):  # all 16 at once, in vector instructions
                        lost[output, cell] += value if np.int32(mask >> bits[cell]) & 1 else 0.0
        for cell in range(cell_count):
            for output in range(outputs):
                sums[patch_start[patch] + cell, output] -= lost[output, cell]


@kernel
def add_shaded_area(
    masks: Array, patch_start: Array, patch_face: Array, cell_share: Array, shaded_fraction: Array
) -> None:
    """Add to `shaded_fraction` (faces, bins) the share of the face that each blocked cell makes up."""
    # For the low and the high byte of a mask: the share under each of its values.
    share_by_byte = np.zeros((2, 1 << _BYTE_BITS))
    for patch in range(len(masks)):
        for cell in range(patch_start[patch + 1] - patch_start[patch]):
            byte = cell // _BYTE_BITS
            bit_value = 1 << cell % _BYTE_BITS
            share = cell_share[patch_start[patch] + cell]
            for lower_bits in range(bit_value):
                share_by_byte[byte, bit_value + lower_bits] = share_by_byte[byte, lower_bits] + share
        by_bin = shaded_fraction[patch_face[patch]]
        for sun_bin in range(len(by_bin)):
            mask = np.uint64(masks[patch, sun_bin])
            if mask:
                low_byte = mask & np.uint64(0xFF)
                high_byte = mask >> np.uint64(_BYTE_BITS)
                by_bin[sun_bin] += share_by_byte[0, low_byte] + share_by_byte[1, high_byte]


@kernel
def shadow_edge_error(shaded_fraction: Array, facing: Array, neighbours: Array, irradiation: Array) -> Array:
    """(faces,): √Σ (irradiation × step)² over the bins that a face looks toward.

    The step is the RMS difference between a bin's shaded fraction and that of its `neighbours` (bins, n).
    The other arrays are (faces, bins), and `facing` is 0 or 1.
    """
    squares = np.zeros(len(shaded_fraction))
    for face in range(len(shaded_fraction)):
        for sun_bin in range(shaded_fraction.shape[1]):
            steps = 0.0
            for k in range(neighbours.shape[1]):
                other = neighbours[sun_bin, k]
                step = shaded_fraction[face, other] - shaded_fraction[face, sun_bin]
                steps += step**2 * facing[face, other]
            squares[face] += (
                steps / neighbours.shape[1] * irradiation[face, sun_bin] ** 2 * facing[face, sun_bin]
            )
    return np.sqrt(squares)
