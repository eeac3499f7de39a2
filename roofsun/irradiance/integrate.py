"""Visibility × what each direction is worth, summed for cells and faces.

The open plane's sum is found once for each face. Cells then pay only for what they cannot see.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.cells import Cells
from roofsun.irradiance.exposure import Exposure, Ground
from roofsun.kernels import kernel
from roofsun.shading.visibility import Patches, in_runs, unpack
from roofsun.sky.matrix import SkyMatrix
from roofsun.sky.terms import Gate, Part

_HOURS = len(Part)
# Takes a run of patches and which directions each face looks toward. Returns the masks of what solids
# block and, if there is foliage, of what else that blocks.
Blocked = Callable[[Patches, Array], list[Array]]


@dataclass(frozen=True)
class Sums:
    """Per square metre, in the sky table's unit."""

    # By cell: beam, diffuse, reflected, the open plane's total, sun hours, sky view and, on request, the months.
    values: Array
    exposure: Exposure
    _sun: "_Columns"

    def doubt(self) -> Array:
        """By face: about how far binning may have moved its total.

        A bin is misjudged where a shadow's edge runs through it, and there it differs from its neighbours.
        """
        seen, sun = self.exposure, self._sun
        if not seen.sky.is_binned:
            return np.zeros(len(seen.normal))
        worth = sun.shape[:, sun.output != _HOURS] @ sun.weight[:, sun.output != _HOURS].T
        return _roughness(seen.hidden[0], seen.facing, seen.sky.neighbours, worth)


class _Columns:
    """A sum of shape × weight by column, where each column belongs to one of several outputs."""

    def __init__(self, shapes: list[Array], weights: list[Array], outputs: list[int], size: int) -> None:
        self.shape, self.weight, self.size = np.hstack(shapes), np.hstack(weights), size
        self.output = np.repeat(outputs, [shape.shape[1] for shape in shapes])

    def total(self, facing: Array) -> Array:
        return (self.shape * (facing @ self.weight)) @ (self.output[:, None] == np.arange(self.size))

    def subtract(self, masks: Array, first: int, patches: Patches, sums: Array) -> None:
        _subtract(
            masks,
            first,
            patches.start,
            patches.face,
            self.shape,
            self.weight,
            self.output,
            sums[patches.cells],
        )


def sum_cells(
    sky: SkyMatrix,
    cells: Cells,
    blocked: Blocked | None,
    ground: Ground | None = None,
    cell_months: bool = False,
) -> Sums:
    normal, face = cells.planes.normal, cells.face
    seen = Exposure.open(sky, normal, ground, len(sky.opacity))
    facing = normal @ sky.directions.T > 0
    gated = [k for k, term in enumerate(sky.terms) if term.gate is Gate.SUN]
    suns = [
        _Columns(
            [*(seen.shapes[k] for k in gated), np.ones((len(normal), 1))],
            [*(opacity @ sky.monthly[k] for k in gated), (sky.hours @ opacity)[:, None]],
            [*(sky.terms[k].part for k in gated), _HOURS],
            _HOURS + 1,
        )
        for opacity in sky.opacity
    ]
    view = _Columns([normal] * len(sky.domes), sky.radiance, list(range(len(sky.domes))), len(sky.domes))

    share = cells.area_m2 / np.bincount(face, cells.area_m2, len(normal))[face]
    open_sun = suns[0].total(seen.facing)
    direct, veiled = open_sun[face], np.zeros((len(suns), len(face), len(sky.domes)))
    months = np.sum([seen.in_the_open(k) for k in gated], axis=0)[face] if cell_months else None
    for patches in in_runs(cells, len(sky.directions)) if blocked else ():
        assert blocked is not None
        for layer, masks in enumerate(blocked(patches, facing)):
            suns[layer].subtract(masks, 0, patches, direct)
            view.subtract(masks, sky.bins, patches, veiled[layer])
            _add_area(masks, patches.start, patches.face, share[patches.cells], seen.hidden[layer])
            if months is not None:
                dark, rows = unpack(masks[:, : sky.bins], patches.start).astype(float), patches.cells
                for k in gated:
                    months[rows] -= sky.by_month(k, seen.shapes[k][face[rows]], dark) * sky.opacity[layer]
    veiled = np.clip(-veiled / np.maximum(view.total(facing[:, sky.bins :].astype(float))[face], 1e-30), 0, 1)
    for layer, dome in np.ndindex(len(suns), len(sky.domes)):
        seen.veiled[layer, :, dome] = np.bincount(face, share * veiled[layer, :, dome], len(normal))

    open_total = open_sun[:, :_HOURS].sum(axis=1)
    for k, term in enumerate(sky.terms):
        if term.gate is not Gate.SUN:
            arrived = seen.unshaded[k][face] * seen.open_share(term, veiled)
            direct[:, term.part] += arrived.sum(axis=1)
            open_total += seen.in_the_open(k).sum(axis=1)
            months = None if months is None else months + arrived
    sky_view = 1 - sky.opacity.mean(axis=1) @ veiled[..., 0]
    columns = [direct[:, :_HOURS], open_total[face], direct[:, _HOURS], sky_view, *[months] * cell_months]
    return Sums(tidy(np.column_stack(columns)), seen, suns[0])  # type: ignore[arg-type]


@kernel
def _roughness(hidden: Array, facing: Array, neighbours: Array, worth: Array) -> Array:
    """The root of the sum of squares of each bin's worth × its step in hidden share."""
    total = np.zeros(len(hidden))
    for f in range(len(hidden)):
        for b in range(hidden.shape[1]):
            step = 0.0
            for k in range(neighbours.shape[1]):
                step += (hidden[f, neighbours[b, k]] - hidden[f, b]) ** 2 * facing[f, neighbours[b, k]]
            total[f] += step / neighbours.shape[1] * worth[f, b] ** 2 * facing[f, b]
    return np.sqrt(total)


def tidy(values: Array) -> Array:
    """Subtraction leaves a cell that sees nothing with a rounding error, not zero."""
    return np.where(values < 1e-9, 0.0, values)


@kernel
def _subtract(
    masks: Array,
    first: int,
    patch_start: Array,
    patch_face: Array,
    shape: Array,
    weight: Array,
    output: Array,
    sums: Array,
) -> None:
    """Take from each cell the worth of the directions it cannot see; `weight` starts at direction `first`."""
    size, lanes = sums.shape[1], np.arange(16, dtype=np.int32)
    worth, lost, face = np.empty((len(weight), size)), np.empty((size, 16)), -1
    for p in range(len(masks)):
        if (
            patch_face[p] != face
        ):  # a face's patches follow each other, and are mostly denied the same directions
            face = patch_face[p]
            worth[:, 0] = np.nan
        lost[:], count = 0, patch_start[p + 1] - patch_start[p]
        for d in range(len(weight)):
            mask = np.int32(masks[p, np.uint64(first + d)])
            if mask == 0:
                continue
            if np.isnan(worth[d, 0]):
                for k in range(size):
                    worth[d, k] = 0
                for k in range(len(output)):
                    worth[d, np.uint64(output[k])] += shape[face, k] * weight[d, k]
            for k in range(size):
                value = worth[d, k]
                if count == 1:
                    lost[k, 0] += value
                elif value:
                    for c in range(len(lanes)):
                        lost[k, c] += value if np.int32(mask >> lanes[c]) & 1 else 0.0
        for c in range(count):
            for k in range(size):
                sums[patch_start[p] + c, k] -= lost[k, c]


@kernel
def _add_area(masks: Array, patch_start: Array, patch_face: Array, share: Array, hidden: Array) -> None:
    """Add to `hidden[face, bin]` the share of the face that is in shadow."""
    by_byte = np.zeros((2, 256))
    for p in range(len(masks)):
        cells = patch_start[p + 1] - patch_start[p]
        for c in range(cells):  # the share under every value of each byte of a mask
            size = 1 << c % 8
            for lower in range(size):
                by_byte[c // 8, size + lower] = by_byte[c // 8, lower] + share[patch_start[p] + c]
        row = hidden[patch_face[p]]
        for d in range(len(row)):
            mask = np.uint64(masks[p, d])
            if mask:
                row[d] += by_byte[0, mask & np.uint64(255)] + by_byte[1, mask >> np.uint64(8)]
