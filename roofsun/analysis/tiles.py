"""Tiles: squares of whole buildings that are computed together, and what the work on one looks like."""

from collections.abc import Callable
from concurrent.futures import Executor
from typing import Protocol

import numpy as np

from roofsun.arrays import Array, row_labels
from roofsun.irradiance.tile_scene import TileScene
from roofsun.site.model import Faces, Site
from roofsun.tables.fields import Tables

# A tile's place in the grid of tiles.
TileKey = tuple[int, int]

_LARGEST_M = 2000.0
# A surface model or a canopy has a triangle or two for each pixel around the tile.
_LARGEST_WITH_RASTERS_M = 250.0
_SMALLEST_M = 125.0
_CELLS_PER_TILE = 400_000


class TileTask(Protocol):
    """The work on one tile, as plain data. With the tile's context geometry, it is all that a worker gets."""

    def compute(self, scene: TileScene, pool: Executor, advance: Callable[[float], None]) -> Tables:
        """The tile's tables. The computing is done in `pool`, and `advance` is told of each batch of cells done."""


def tile_of(anchor: Array, size_m: float) -> Array:
    """(points, 2): the column and row of the tile that holds each point. Tile (0, 0) is centred on the site."""
    return np.asarray(np.rint(anchor[:, :2] / size_m), np.int64)


def fitting_size_m(site: Site, faces: Faces, cell_size_m: float) -> float:
    """The side of the largest tile whose cells take little memory."""
    size_m = _LARGEST_WITH_RASTERS_M if site.occluders else _LARGEST_M
    while size_m > _SMALLEST_M:
        tile, _ = row_labels(tile_of(faces.anchor, size_m))
        if np.bincount(tile, faces.area_m2).max(initial=0) <= _CELLS_PER_TILE * cell_size_m**2:
            break
        size_m /= 2
    return size_m
