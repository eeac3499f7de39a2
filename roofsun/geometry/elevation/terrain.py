"""The ground as a pyramid of lattices in the local frame, filled block by block when asked for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from roofsun.arrays import Array, group, row_labels
from roofsun.geometry.elevation.sources import Lattice, Source

# A block of a lattice is this many spacings wide.
_BLOCK = 128
_BLOCKS_KEPT = 1024
# Sources whose resolutions are within this ratio are tiles of one model, and are blended.
_SIMILAR_RESOLUTION = 1.3
# A raster reaches to the outer corner of its last pixel, where that pixel's bilinear weight is a quarter.
_LEAST_WEIGHT = 0.24
# The heights of scattered points come from a lattice no finer than this, which spares filling many blocks.
_POINT_SPACING_M = 2.0


@dataclass(frozen=True)
class Window:
    """A piece of a lattice, small enough to send to a worker. `values[0, 0]` lies at (x, y)."""

    values: Array  # (rows northward, columns eastward)
    x: float
    y: float
    spacing_m: float

    def at(self, xy: Array) -> Array:
        """The values at points (n, 2 or 3) by bilinear interpolation; NaN where unknown."""
        from scipy.ndimage import map_coordinates

        row_and_column = (xy[:, [1, 0]] - [self.y, self.x]).T / self.spacing_m
        return np.asarray(map_coordinates(self.values, row_and_column, order=1, cval=np.nan))


class Terrain:
    """A digital terrain model (DTM) made of one or more sources, of which finer ones cover coarser ones.

    Its lattices have spacings of 1, 2, 4… metres and a node at the frame's origin, so a height does not
    depend on which window asked for it. `box` (west, south, east, north) is around all the sources,
    `spacing_m` is that of the finest useful lattice, and `offset_m` is added to every height.
    """

    def __init__(self, sources: Sequence[Source]) -> None:
        self._sources = sorted(sources, key=lambda source: source.resolution_m)
        self._boxes = np.array([source.box for source in self._sources])
        self.box = np.concatenate([self._boxes[:, :2].min(axis=0), self._boxes[:, 2:].max(axis=0)])
        self.resolution_m = self._sources[0].resolution_m
        # Half the data's spacing, so that turning it onto the lattice does not blunt the ridges.
        self.spacing_m = 2.0 ** max(0, math.floor(math.log2(max(self.resolution_m / 2, 1)) + 0.01))
        self.offset_m = 0.0
        self._block = lru_cache(maxsize=_BLOCKS_KEPT)(self._fill)

    def _fill(self, spacing_m: float, column: int, row: int) -> Array:
        """The heights of one block, float32. Its last row and column of nodes are its neighbours' first."""
        lattice = Lattice(column * _BLOCK * spacing_m, row * _BLOCK * spacing_m, spacing_m, _BLOCK + 1)
        heights = np.full((lattice.size, lattice.size), np.nan, np.float32)
        starts_before_end = self._boxes[:, :2] <= lattice.box[2:] + spacing_m
        ends_after_start = self._boxes[:, 2:] >= lattice.box[:2] - spacing_m
        sources = [
            self._sources[k] for k in np.flatnonzero((starts_before_end & ends_after_start).all(axis=1))
        ]
        while sources and np.isnan(heights).any():
            total, weight = np.zeros((2, *heights.shape))
            similar_m = sources[0].resolution_m * _SIMILAR_RESOLUTION
            while sources and sources[0].resolution_m <= similar_m:
                sources.pop(0).add_to(lattice, total, weight)
            new = np.isnan(heights) & (weight > _LEAST_WEIGHT)
            heights[new] = total[new] / weight[new]
        return heights

    def window(self, box: Array, spacing_m: float) -> Window:
        """Heights over the box and two nodes around it, as far as the terrain reaches; NaN where unknown."""
        margin = np.array([-2, -2, 2, 2]) * spacing_m
        reach = self.box + margin
        box = np.clip(box + margin, np.tile(reach[:2], 2), np.tile(reach[2:], 2))
        west, south, east, north = (math.floor(edge / spacing_m) for edge in box)  # in nodes
        columns = range(west // _BLOCK, east // _BLOCK + 1)
        rows = range(south // _BLOCK, north // _BLOCK + 1)
        blocks = np.block(
            [[self._block(spacing_m, column, row)[:-1, :-1] for column in columns] for row in rows]
        )
        heights = blocks[south % _BLOCK :, west % _BLOCK :][: north - south + 1, : east - west + 1]
        return Window(heights + np.float32(self.offset_m), west * spacing_m, south * spacing_m, spacing_m)

    def heights(self, xy: Array) -> Array:
        """The ground under each of the points (n, 2 or 3); NaN where unknown."""
        found = np.full(len(xy), np.nan)
        spacing_m = max(self.spacing_m, _POINT_SPACING_M)
        block, within = np.divmod(xy[:, :2] / spacing_m, _BLOCK)
        label, first = row_labels(block)
        order, start = group(label, len(first))
        for k, (column, row) in enumerate(block[first].astype(int).tolist()):
            points = order[start[k] : start[k + 1]]
            found[points] = _interpolate(self._block(spacing_m, column, row), within[points])
        return np.asarray(found + self.offset_m)


def _interpolate(block: Array, positions: Array) -> Array:
    """Bilinear at positions (n, 2), given as column and row, over those of the four nodes that are known."""
    node = np.minimum(positions.astype(int), _BLOCK - 1)
    column, row = node.T
    u, v = (positions - node).T
    corners = block[[row, row, row + 1, row + 1], [column, column + 1, column, column + 1]]
    weights = np.array([(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v])
    weights[np.isnan(corners)] = 0
    with np.errstate(invalid="ignore"):
        return np.asarray(np.nansum(corners * weights, axis=0) / weights.sum(axis=0))
