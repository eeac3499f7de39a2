"""Occluders besides buildings and terrain: a surface model (DSM), a canopy raster, and single trees.

Each gives the triangles around a tile when asked, so that none has to fit in memory whole.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
import shapely
from rasterio import Affine, features
from scipy import ndimage

from roofsun.arrays import Array
from roofsun.geometry.elevation.pixels import surface_mesh, volume_mesh
from roofsun.geometry.elevation.placed_raster import PlacedRaster
from roofsun.geometry.elevation.sources import distance_to_box
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.triangles import Mesh

# `Mesh.owner` of these triangles, where a building's have its number.
SCANNED = -1
TREES = -2
# The share of a tree's height that is bare trunk.
TRUNK = 0.25
# Levels of detail: out to this many pixels from a tile, every this-many-th pixel is used.
_REACH_AND_STEP = ((80, 1), (200, 2), (400, 4), (800, 8), (2400, 16))
_LOWEST_CROWN_M = 1.0
# Up to `_EAVES_M` from a modelled roof, the DSM is taken to show that roof unless it is this much higher.
_HIGHER_M = 0.7
_EAVES_M = 1.0
# Further away than this many of its vertical radii, a crown is a speck under 1° high.
_CROWN_REACH = 120


class Occluder(Protocol):
    """Something that shades, but is not analysed."""

    @property
    def is_foliage(self) -> bool:
        """Whether it may let some light through."""

    def meshes(self, box: Array) -> Iterator[Mesh]:
        """What can shade a box (west, south, east, north) of the frame."""


class _Window(NamedTuple):
    """Every `step`-th pixel of a raster, from the pixel `first` (column, row) on."""

    heights: Array  # (rows, columns), in metres; NaN where there is nothing
    first: Array
    step: int


def _windows(raster: PlacedRaster, box: Array) -> Iterator[_Window]:
    """Ever coarser windows around the box. Each has a hole where the one before it lies."""
    low, high = raster.covering(box)
    inner_reach = None
    for reach, step in _REACH_AND_STEP:
        heights, first = raster.read(low - reach, high + reach, step)
        if inner_reach is not None:
            first_column, first_row = np.maximum((low - inner_reach - first) // step + 1, 0)
            end_column, end_row = np.maximum((high + inner_reach - first) // step, 0)
            heights[first_row:end_row, first_column:end_column] = np.nan
        if not np.isnan(heights).all():
            yield _Window(heights, first, step)
        inner_reach = reach


def _place_mesh(raster: PlacedRaster, window: _Window, vertices: Array, triangles: Array, owner: int) -> Mesh:
    """A mesh in the frame, from one whose vertices are in a window's pixels. They are moved in place."""
    vertices[:, :2] = raster.to_local(window.first + vertices[:, :2] * window.step)
    return Mesh(vertices, triangles.astype(np.int32), np.full(len(triangles), owner, np.int32))


class DsmOccluder:
    """A DSM as a solid occluder.

    Where `roofs` stand for a building, the DSM drops to the `ground`, so that it does not shade them.
    """

    is_foliage = False

    def __init__(
        self, raster: PlacedRaster, ground: Terrain | None = None, roofs: Polygons | None = None
    ) -> None:
        self._raster = raster
        self._ground = ground
        self._roofs = roofs
        if roofs is not None:
            self._planes = fit_planes(roofs)
            in_pixels = np.column_stack([raster.to_pixels(roofs.xyz), roofs.xyz[:, 2]])
            self._footprints = roofs.with_xyz(in_pixels).to_shapely()
            self._tree = shapely.STRtree(self._footprints)
            self._top_m = roofs.bounds().high[:, 2]

    def meshes(self, box: Array) -> Iterator[Mesh]:
        for window in _windows(self._raster, box):
            if self._roofs is not None:
                self._remove_buildings(window)
            yield _place_mesh(self._raster, window, *surface_mesh(window.heights), SCANNED)

    def _remove_buildings(self, window: _Window) -> None:
        """Lower to the ground those of the window's pixels that the roofs account for."""
        assert self._ground is not None
        z, first, step = window
        faces = self._tree.query(shapely.box(*first - step, *first + np.array(z.shape[::-1]) * step))
        if not len(faces):
            return
        faces = faces[np.argsort(self._top_m[faces], kind="stable")]  # the highest is drawn last
        face = features.rasterize(
            zip(self._footprints[faces], faces.tolist(), strict=True),
            z.shape,
            fill=-1,
            transform=Affine(step, 0, first[0] - step / 2, 0, step, first[1] - step / 2),
            all_touched=True,
            dtype="int32",
        )
        roofed = face >= 0
        xy = self._raster.middles(z.shape, first, step)
        planes = self._planes.take(face[roofed])
        rise_m = ((planes.centre[:, :2] - xy[roofed]) * planes.normal[:, :2]).sum(axis=1) / planes.normal[
            :, 2
        ]
        roof_m = np.full(z.shape, -np.inf)
        roof_m[roofed] = np.minimum(planes.centre[:, 2] + rise_m, self._top_m[face[roofed]])
        eaves_pixels = max(1, round(_EAVES_M / self._raster.pixel_m / step))
        roof_m = ndimage.maximum_filter(roof_m, 2 * eaves_pixels + 1)
        # Beside a roof, what is clearly higher is something else.
        explained = (z < roof_m + _HIGHER_M) | ndimage.binary_erosion(roofed)
        z[explained] = np.fmin(z[explained], self._ground.heights(xy[explained]))


@dataclass(frozen=True)
class Canopy:
    """A canopy height model: a raster of tree heights above the ground. Crowns start at `TRUNK` of those."""

    raster: PlacedRaster
    ground: Terrain
    is_foliage = True

    def meshes(self, box: Array) -> Iterator[Mesh]:
        for window in _windows(self.raster, box):
            height_m, first, step = window
            wooded = height_m > _LOWEST_CROWN_M
            if wooded.any():
                foot_m = np.full(height_m.shape, np.nan)
                foot_m[wooded] = self.ground.heights(self.raster.middles(height_m.shape, first, step)[wooded])
                vertices, triangles = volume_mesh(foot_m + height_m, foot_m + TRUNK * height_m)
                yield _place_mesh(self.raster, window, vertices, triangles, TREES)


@dataclass(frozen=True)
class Crowns:
    """Single trees, each an ellipsoid."""

    centre: Array  # (trees, 3)
    radii: Array  # (trees, 3): along x, y and z
    is_foliage = True

    def meshes(self, box: Array) -> Iterator[Mesh]:
        from trimesh.creation import icosphere

        near = np.flatnonzero(distance_to_box(self.centre[:, :2], box) < _CROWN_REACH * self.radii[:, 2])
        ball = icosphere(1)
        # A convex body's mean shadow goes by its surface area, so the polyhedron is given the sphere's.
        enlargement = np.sqrt(4 * np.pi / ball.area)
        vertices = self.centre[near, None] + self.radii[near, None] * ball.vertices * enlargement
        corners = (ball.faces + len(ball.vertices) * np.arange(len(near))[:, None, None]).reshape(-1, 3)
        yield Mesh(vertices.reshape(-1, 3), corners.astype(np.int32), np.full(len(corners), TREES, np.int32))
