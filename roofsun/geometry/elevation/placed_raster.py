"""A raster of heights, placed in the local frame."""

from dataclasses import dataclass

import numpy as np
from pyproj import Transformer

from roofsun.arrays import Array
from roofsun.geometry.elevation.sources import HIGHEST_M, LOWEST_M, Grid, GridSource
from roofsun.geometry.frame import transform


@dataclass(frozen=True)
class PlacedRaster:
    """Pixel positions are (column, row), with each pixel's middle at whole numbers."""

    grid: Grid
    transformer: Transformer
    z_unit_m: float

    @property
    def source(self) -> GridSource:
        return GridSource(self.grid, self.transformer, self.z_unit_m)

    @property
    def pixel_m(self) -> float:
        return self.source.resolution_m

    def to_local(self, pixels: Array) -> Array:
        return transform(self.transformer, pixels[:, :2] @ self.grid.affine[:, :2].T + self.grid.affine[:, 2])

    def to_pixels(self, xy: Array) -> Array:
        moved = transform(self.transformer, xy, "INVERSE") - self.grid.affine[:, 2]
        return moved @ np.linalg.inv(self.grid.affine[:, :2]).T

    def covering(self, box: Array) -> tuple[Array, Array]:
        """The first pixel, and the one past the last, of a window that holds a box of the frame."""
        corners = self.to_pixels(box[[0, 1, 0, 3, 2, 1, 2, 3]].reshape(4, 2))
        return np.floor(corners.min(axis=0)).astype(int), np.ceil(corners.max(axis=0)).astype(int) + 1

    def read(self, first: Array, end: Array, step: int = 1) -> tuple[Array, Array]:
        """Heights in metres at every `step`-th pixel of the window that the raster has, and the first of those."""
        first, end = np.maximum(-(-first // step) * step, 0), np.minimum(end, self.grid.shape[::-1])
        if (end <= first).any():
            return np.empty((0, 0)), first
        z = self.grid.read(slice(first[1], end[1], step), slice(first[0], end[0], step)) * self.z_unit_m
        return np.where((z > LOWEST_M) & (z < HIGHEST_M), z, np.nan).astype(float), first

    def middles(self, shape: tuple[int, ...], first: Array, step: int = 1) -> Array:
        """(rows, columns, 2): where the pixels of a window lie in the frame."""
        row, column = np.indices(shape).reshape(2, -1)
        return self.to_local(first + np.column_stack([column, row]) * step).reshape(*shape, 2)
