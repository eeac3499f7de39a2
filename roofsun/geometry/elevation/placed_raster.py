"""A raster of heights, placed in the local frame."""

from dataclasses import dataclass

import numpy as np
from pyproj import Transformer

from roofsun.arrays import Array
from roofsun.geometry.elevation.sources import Grid, GridSource, is_height
from roofsun.geometry.frame import transform


@dataclass(frozen=True)
class PlacedRaster:
    """A raster, with the `transformer` from its CRS into the frame and the metres in its unit of height.

    Pixel positions are (column, row), with each pixel's middle at whole numbers.
    """

    grid: Grid
    transformer: Transformer
    z_unit_m: float

    @property
    def source(self) -> GridSource:
        """The raster as a source for a `Terrain`."""
        return GridSource(self.grid, self.transformer, self.z_unit_m)

    @property
    def pixel_m(self) -> float:
        return self.source.resolution_m

    def to_local(self, pixels: Array) -> Array:
        """Pixel positions (n, 2) as points of the frame."""
        return transform(self.transformer, pixels[:, :2] @ self.grid.affine[:, :2].T + self.grid.affine[:, 2])

    def to_pixels(self, xy: Array) -> Array:
        """Points of the frame as pixel positions (n, 2)."""
        moved = transform(self.transformer, xy, "INVERSE") - self.grid.affine[:, 2]
        return np.asarray(moved @ np.linalg.inv(self.grid.affine[:, :2]).T)

    def covering(self, box: Array) -> tuple[Array, Array]:
        """The first pixel, and the one past the last, of a window that holds a box of the frame."""
        west, south, east, north = box
        corners = self.to_pixels(np.array([[west, south], [west, north], [east, south], [east, north]]))
        return np.floor(corners.min(axis=0)).astype(int), np.ceil(corners.max(axis=0)).astype(int) + 1

    def read(self, first: Array, end: Array, step: int = 1) -> tuple[Array, Array]:
        """Heights (rows, columns) in metres over a window, NaN where unknown, and the first pixel read.

        The pixels read are those whose column and row are multiples of `step`, as far as the raster goes.
        """
        first = np.maximum((first + step - 1) // step * step, 0)
        end = np.minimum(end, self.grid.shape[::-1])
        if (end <= first).any():
            return np.empty((0, 0)), first
        z = self.grid.read(slice(first[1], end[1], step), slice(first[0], end[0], step)) * self.z_unit_m
        return np.where(is_height(z), z, np.nan).astype(float), first

    def middles(self, shape: tuple[int, ...], first: Array, step: int = 1) -> Array:
        """(rows, columns, 2): where the pixels of a window lie in the frame."""
        row, column = np.indices(shape).reshape(2, -1)
        return self.to_local(first + np.column_stack([column, row]) * step).reshape(*shape, 2)
