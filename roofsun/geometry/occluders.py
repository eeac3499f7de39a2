"""What shades besides buildings and terrain: a scanned surface, a canopy raster, and single trees.

Each gives the triangles around a tile when asked, so that none has to fit in memory whole.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import shapely
from rasterio import Affine, features
from scipy import ndimage

from roofsun.arrays import Array
from roofsun.geometry.elevation.pixels import surface_mesh, volume_mesh
from roofsun.geometry.elevation.placed_raster import PlacedRaster
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.triangles import Mesh

# The owners of these triangles, where a building's have its number.
SCANNED, TREES = -1, -2
# The share of a tree's height that is bare trunk.
TRUNK = 0.25
# Out to this many pixels from a tile, every this-many-th pixel is used.
_RINGS = ((80, 1), (200, 2), (400, 4), (800, 8), (2400, 16))
_LOWEST_CROWN_M = 1.0
_HIGHER_M, _EAVES_M = 0.7, 1.0


class Occluder(Protocol):
    @property
    def is_foliage(self) -> bool: ...

    def meshes(self, box: Array) -> Iterator[Mesh]:
        """What can shade the box of the frame."""


def _rings(raster: PlacedRaster, box: Array) -> Iterator[tuple[Array, Array, int]]:
    """Ever coarser windows around the box, as heights, first pixel and step. Each has a hole for the last."""
    low, high = raster.covering(box)
    inner = None
    for reach, step in _RINGS:
        z, first = raster.read(low - reach, high + reach, step)
        if inner is not None:
            start, end = (
                np.maximum((edge - first) // step + shift, 0)
                for edge, shift in ((low - inner, 1), (high + inner, 0))
            )
            z[start[1] : end[1], start[0] : end[0]] = np.nan
        if not np.isnan(z).all():
            yield z, first, step
        inner = reach


def _mesh(
    raster: PlacedRaster, first: Array, step: int, vertices: Array, triangles: Array, owner: int
) -> Mesh:
    vertices[:, :2] = raster.to_local(first + vertices[:, :2] * step)
    return Mesh(vertices, triangles.astype(np.int32), np.full(len(triangles), owner, np.int32))


class ScannedSurface:
    """Where `roofs` stand for a building, the surface drops to the ground."""

    is_foliage = False

    def __init__(
        self, raster: PlacedRaster, ground: Terrain | None = None, roofs: Polygons | None = None
    ) -> None:
        self._raster, self._ground, self._roofs = raster, ground, roofs
        if roofs is not None:
            self._planes = fit_planes(roofs)
            self._plans = roofs.with_xyz(
                np.column_stack([raster.to_pixels(roofs.xyz), roofs.xyz[:, 2]])
            ).to_shapely()
            self._tree, self._top_m = shapely.STRtree(self._plans), roofs.bounds()[1][:, 2]

    def meshes(self, box: Array) -> Iterator[Mesh]:
        for z, first, step in _rings(self._raster, box):
            if self._roofs is not None:
                self._clear(z, first, step)
            yield _mesh(self._raster, first, step, *surface_mesh(z), SCANNED)

    def _clear(self, z: Array, first: Array, step: int) -> None:
        assert self._ground is not None
        faces = self._tree.query(shapely.box(*first - step, *first + np.array(z.shape[::-1]) * step))
        if not len(faces):
            return
        faces = faces[np.argsort(self._top_m[faces], kind="stable")]
        to_pixels = Affine(step, 0, first[0] - step / 2, 0, step, first[1] - step / 2)
        face = features.rasterize(
            zip(self._plans[faces], faces.tolist(), strict=True),
            z.shape,
            -1,
            transform=to_pixels,
            all_touched=True,
            dtype="int32",
        )
        xy, roof_m, under = self._raster.middles(z.shape, first, step), np.full(z.shape, -np.inf), face >= 0
        planes = self._planes.take(face[under])
        rise_m = ((planes.centre[:, :2] - xy[under]) * planes.normal[:, :2]).sum(axis=1) / planes.normal[:, 2]
        roof_m[under] = np.minimum(planes.centre[:, 2] + rise_m, self._top_m[face[under]])
        roof_m = ndimage.maximum_filter(roof_m, 2 * max(1, round(_EAVES_M / self._raster.pixel_m / step)) + 1)
        # Beside a roof, what is clearly higher is something else.
        explained = (z < roof_m + _HIGHER_M) | ndimage.binary_erosion(under)
        z[explained] = np.fmin(z[explained], self._ground.heights(xy[explained]))


@dataclass(frozen=True)
class Canopy:
    """A raster of tree heights above the ground."""

    raster: PlacedRaster
    ground: Terrain
    is_foliage = True

    def meshes(self, box: Array) -> Iterator[Mesh]:
        for height_m, first, step in _rings(self.raster, box):
            foot_m, grows = np.full(height_m.shape, np.nan), height_m > _LOWEST_CROWN_M
            if grows.any():
                foot_m[grows] = self.ground.heights(self.raster.middles(height_m.shape, first, step)[grows])
                yield _mesh(
                    self.raster,
                    first,
                    step,
                    *volume_mesh(foot_m + height_m, foot_m + TRUNK * height_m),
                    TREES,
                )


@dataclass(frozen=True)
class Crowns:
    """Single trees, each an ellipsoid."""

    centre: Array
    radii: Array
    is_foliage = True

    def meshes(self, box: Array) -> Iterator[Mesh]:
        from trimesh.creation import icosphere

        away_m = np.linalg.norm(
            np.maximum(np.maximum(box[:2] - self.centre[:, :2], self.centre[:, :2] - box[2:]), 0), axis=1
        )
        # Further than this many of its own heights, a crown is a speck.
        near, ball = np.flatnonzero(away_m < 120 * self.radii[:, 2]), icosphere(1)
        vertices = self.centre[near, None] + self.radii[near, None] * ball.vertices * np.sqrt(
            4 * np.pi / ball.area
        )
        corners = (ball.faces + len(ball.vertices) * np.arange(len(near))[:, None, None]).reshape(-1, 3)
        yield Mesh(vertices.reshape(-1, 3), corners.astype(np.int32), np.full(len(corners), TREES, np.int32))
