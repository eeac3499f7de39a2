"""The ground as a pyramid of lattices in the local frame, filled block by block when asked for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from roofsun.arrays import Array, group, row_labels
from roofsun.geometry.elevation.sources import Lattice, Source

_BLOCK = 128


@dataclass(frozen=True)
class Window:
    """A piece of a lattice, small enough to send to a worker. `values[0, 0]` lies at (x, y)."""

    values: Array
    x: float
    y: float
    spacing_m: float

    def at(self, xy: Array) -> Array:
        """Bilinear; NaN where unknown."""
        from scipy.ndimage import map_coordinates

        nodes = (xy[:, 1::-1] - [self.y, self.x]).T / self.spacing_m
        return map_coordinates(self.values, nodes, order=1, cval=np.nan)


class Terrain:
    """Lattices have spacings of 1, 2, 4… metres and a node at the frame's origin.

    So a height does not depend on which window asked for it. Finer sources cover coarser ones.
    """

    def __init__(self, sources: Sequence[Source]) -> None:
        self._sources = sorted(sources, key=lambda source: source.resolution_m)
        self._boxes = np.array([source.box for source in self._sources])
        self.box = np.concatenate([self._boxes[:, :2].min(axis=0), self._boxes[:, 2:].max(axis=0)])
        self.resolution_m = self._sources[0].resolution_m
        # Half the data's spacing, so that turning it onto the lattice does not blunt the ridges.
        self.spacing_m = 2.0 ** max(0, math.floor(math.log2(max(self.resolution_m / 2, 1)) + 0.01))
        self.offset_m = 0.0
        self._block = lru_cache(maxsize=1024)(self._fill)

    def _fill(self, spacing_m: float, column: int, row: int) -> Array:
        """A block has one more node than `_BLOCK` each way, shared with its neighbours."""
        lattice = Lattice(column * _BLOCK * spacing_m, row * _BLOCK * spacing_m, spacing_m, _BLOCK + 1)
        heights = np.full((lattice.size, lattice.size), np.nan, np.float32)
        near = (self._boxes[:, :2] <= lattice.box[2:] + spacing_m) & (
            self._boxes[:, 2:] >= lattice.box[:2] - spacing_m
        )
        sources = [self._sources[k] for k in np.flatnonzero(near.all(axis=1))]
        while sources and np.isnan(heights).any():
            total, weight = np.zeros((2, *heights.shape))
            similar_m = sources[0].resolution_m * 1.3
            while sources and sources[0].resolution_m <= similar_m:
                sources.pop(0).add_to(lattice, total, weight)
            new = np.isnan(heights) & (
                weight > 0.24
            )  # a raster reaches to the outer corner of its last pixel
            heights[new] = total[new] / weight[new]
        return heights

    def window(self, box: Array, spacing_m: float) -> Window:
        """Heights over the box, NaN where unknown."""
        margin = np.array([-2, -2, 2, 2]) * spacing_m
        reach = self.box + margin
        box = np.clip(box + margin, np.tile(reach[:2], 2), np.tile(reach[2:], 2))
        west, south, east, north = (math.floor(edge / spacing_m) for edge in box)
        columns, rows = range(west // _BLOCK, east // _BLOCK + 1), range(south // _BLOCK, north // _BLOCK + 1)
        blocks = np.block([[self._block(spacing_m, i, j)[:-1, :-1] for i in columns] for j in rows])
        heights = blocks[south % _BLOCK :, west % _BLOCK :][: north - south + 1, : east - west + 1]
        return Window(heights + np.float32(self.offset_m), west * spacing_m, south * spacing_m, spacing_m)

    def heights(self, xy: Array) -> Array:
        """The ground under each point, NaN where unknown."""
        found = np.full(len(xy), np.nan)
        spacing_m = max(self.spacing_m, 2.0)
        block, within = np.divmod(xy[:, :2] / spacing_m, _BLOCK)
        label, first = row_labels(block)
        order, start = group(label, len(first))
        for k, (column, row) in enumerate(block[first].astype(int).tolist()):
            points = order[start[k] : start[k + 1]]
            node = np.minimum(within[points].astype(int), _BLOCK - 1)
            (j, i), (u, v) = node.T, (within[points] - node).T
            corners = self._block(spacing_m, column, row)[[i, i, i + 1, i + 1], [j, j + 1, j, j + 1]]
            shares = np.array([(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v]) * ~np.isnan(corners)
            with np.errstate(invalid="ignore"):
                found[points] = np.nansum(corners * shares, axis=0) / shares.sum(axis=0)
        return found + self.offset_m
