"""Visibility × what each direction is worth, summed for cells and faces.

The open plane's sum is found once for each face. Cells then pay only for what they cannot see.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from roofsun.arrays import Array, kernel
from roofsun.geometry.cells import Cells
from roofsun.shading.visibility import Patches, in_runs, unpack
from roofsun.sky.table import MONTHS, SkyTable
from roofsun.sky.terms import Gate, Part

_HOURS = len(Part)

# Takes a run of patches and which directions each face looks toward; returns the blocked masks.
Blocked = Callable[[Patches, Array], Array]


@dataclass(frozen=True)
class Sums:
    """Per square metre, in the sky table's unit."""

    parts: Array  # (cells, 3): beam, diffuse, reflected
    sun_hours: Array
    sky_view: Array
    open_total: Array  # by face
    face_months: Array  # (faces, 12)
    cell_months: Array | None
    lit: Array  # (faces, bins): the share of the area that sees the sun there
    doubt: Array  # by face: about how far binning may have moved its total


class _Columns:
    """A sum of shape × weight by column, where each column belongs to one of several outputs."""

    def __init__(
        self, shapes: list[Array], weights: list[Array], outputs: list[int], facing: Array, size: int
    ) -> None:
        self.shape, self.weight = np.hstack(shapes), np.hstack(weights)
        self.output = np.repeat(outputs, [shape.shape[1] for shape in shapes])
        self.open = (self.shape * (facing @ self.weight)) @ (self.output[:, None] == np.arange(size))


def sum_cells(sky: SkyTable, cells: Cells, blocked: Blocked | None, cell_months: bool = False) -> Sums:
    normal, face = cells.planes.normal, cells.face
    facing = normal @ sky.directions.T > 0
    to_sun, to_sky = facing[:, : sky.bins].astype(float), facing[:, sky.bins :].astype(float)
    shapes = [term.shape(normal) for term in sky.terms]
    gated = [k for k, term in enumerate(sky.terms) if term.gate is Gate.SUN]
    sun = _Columns(
        [*(shapes[k] for k in gated), np.ones((len(normal), 1))],
        [*(sky.monthly[k].sum(axis=1) for k in gated), sky.hours[:, None]],
        [*(sky.terms[k].part for k in gated), _HOURS],
        to_sun,
        _HOURS + 1,
    )
    domes, above = sky.domes, sky.directions[sky.bins :]
    view = _Columns(
        [normal] * len(domes),
        [above * dome(above[:, 2:]) for dome in domes],
        list(range(len(domes))),
        to_sky,
        len(domes),
    )

    def by_month(rows: Array | slice, lit: Array, terms: list[int]) -> Array:
        """Σ shape × weight for each month, where `lit` (rows, bins) says how much of each bin counts."""
        total = np.zeros((len(lit), MONTHS))
        for k in terms:
            bins, _, columns = sky.monthly[k].shape
            sums = (lit @ sky.monthly[k].reshape(bins, MONTHS * columns)).reshape(len(lit), MONTHS, columns)
            total += np.einsum("fmk,fk->fm", sums, shapes[k][rows])
        return total

    area_m2 = np.bincount(face, cells.area_m2, len(normal))
    share = cells.area_m2 / area_m2[face]
    direct, seen, lit = sun.open[face], view.open[face], to_sun.copy()
    months = by_month(slice(None), to_sun, gated)[face] if cell_months else None
    for patches in in_runs(cells, len(sky.directions)) if blocked else ():
        assert blocked is not None
        masks, rows = blocked(patches, facing), patches.cells
        _subtract(masks, 0, patches.start, patches.face, sun.shape, sun.weight, sun.output, direct[rows])
        _subtract(
            masks, sky.bins, patches.start, patches.face, view.shape, view.weight, view.output, seen[rows]
        )
        _subtract_area(masks, patches.start, patches.face, share[rows], lit)
        if months is not None:
            months[rows] -= by_month(
                face[rows], unpack(masks[:, : sky.bins], patches.start).astype(float), gated
            )

    seen = np.clip(seen / np.maximum(view.open[face], 1e-30), 0, 1)
    parts, open_total = direct[:, :_HOURS], sun.open[:, :_HOURS].sum(axis=1)
    face_months = by_month(slice(None), lit, gated)
    for k, term in enumerate(sky.terms):
        if term.gate is not Gate.SUN:
            full = by_month(
                slice(None), to_sun if term.gate is Gate.FACING else np.ones((len(normal), 1)), [k]
            )
            open_share = seen[:, domes.index(term.dome)] if term.dome else np.ones(len(face))
            open_total += full.sum(axis=1)
            parts[:, term.part] += full.sum(axis=1)[face] * open_share
            face_months += full * np.bincount(face, share * open_share, len(normal))[:, None]
            if months is not None:
                months += full[face] * open_share[:, None]
    return Sums(
        _tidy(parts),
        _tidy(direct[:, _HOURS]),
        _tidy(seen[:, 0]),
        _tidy(open_total),
        _tidy(face_months),
        None if months is None else _tidy(months),
        lit,
        _doubt(sky, sun, lit, facing) if sky.is_binned else np.zeros(len(normal)),
    )


def _doubt(sky: SkyTable, sun: _Columns, lit: Array, facing: Array) -> Array:
    """A bin is misjudged where a shadow's edge runs through it, and there it differs from its neighbours."""
    energy = sun.output != _HOURS
    return _roughness(lit, facing, sky.neighbours, sun.shape[:, energy] @ sun.weight[:, energy].T)


@kernel
def _roughness(lit: Array, facing: Array, neighbours: Array, worth: Array) -> Array:
    """The root of the sum of squares of each bin's worth × its step in lit share."""
    total = np.zeros(len(lit))
    for f in range(len(lit)):
        for b in range(lit.shape[1]):
            step = 0.0
            for k in range(neighbours.shape[1]):
                step += (lit[f, neighbours[b, k]] - lit[f, b]) ** 2 * facing[f, neighbours[b, k]]
            total[f] += step / neighbours.shape[1] * worth[f, b] ** 2 * facing[f, b]
    return np.sqrt(total)


def _tidy(values: Array) -> Array:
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
    size = sums.shape[1]
    worth, for_all = np.empty(size), np.empty(size)
    for p in range(len(masks)):
        cells, face = patch_start[p + 1] - patch_start[p], patch_face[p]
        for_all[:] = 0
        for d in range(len(weight)):
            mask = np.int64(masks[p, first + d])
            if mask == 0:
                continue
            worth[:] = 0
            for k in range(len(output)):
                worth[output[k]] += shape[face, k] * weight[d, k]
            if mask == (1 << cells) - 1:
                for k in range(size):
                    for_all[k] += worth[k]
                continue
            for c in range(cells):
                hit = mask >> c & 1
                for k in range(size):
                    sums[patch_start[p] + c, k] -= hit * worth[k]
        for c in range(cells):
            for k in range(size):
                sums[patch_start[p] + c, k] -= for_all[k]


@kernel
def _subtract_area(masks: Array, patch_start: Array, patch_face: Array, share: Array, lit: Array) -> None:
    """Take from `lit[face, bin]` the share of the face that is in shadow."""
    by_byte = np.zeros((2, 256))
    for p in range(len(masks)):
        cells = patch_start[p + 1] - patch_start[p]
        for c in range(cells):  # the share under every value of each byte of a mask
            size = 1 << c % 8
            for lower in range(size):
                by_byte[c // 8, size + lower] = by_byte[c // 8, lower] + share[patch_start[p] + c]
        for d in range(lit.shape[1]):
            lit[patch_face[p], d] -= by_byte[0, masks[p, d] & 255] + by_byte[1, masks[p, d] >> 8]
