"""Cutting faces into cells in their own planes."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from roofsun.arrays import Array, offsets, owners
from roofsun.geometry.clipping import clip_to_grids
from roofsun.geometry.planes import Planes, fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.triangles import triangulate

# Cells are traced in patches of up to 16 neighbours, which is one bit each in a uint16.
PATCH_CELLS = 16
# Rays start this far clear of their face: over ten times the float32 rounding 10 km from the origin.
CLEARANCE_M = 0.01
# A face this share of a cell over a whole number of cells gets no further row: its outer cells stretch.
_STRETCH = 0.02
# A face whose normal rises more than this (a tilt under 72.5°) has its ray origins straight above it.
_ROOF_NORMAL_Z = 0.3


@dataclass(frozen=True)
class Cells:
    """The sample points of an analysis, each with the piece of a face that it stands for.

    They are sorted by face, and within a face by patch: up to `PATCH_CELLS` neighbours, traced together.
    """

    planes: Planes  # one per face
    size_m: float  # the side of an unclipped cell
    face: Array  # (cells,): index into `planes`
    area_m2: Array  # (cells,)
    xyz: Array  # (cells, 3): a point of the cell on the fitted plane; its centroid, unless that falls outside
    origin: Array  # (cells, 3): where its rays start
    square: Array  # (cells, 2): u and v of the middle of the unclipped square
    patch_start: Array  # (patches + 1,)

    def __len__(self) -> int:
        return len(self.face)

    @property
    def patch_face(self) -> Array:
        """The face of each patch."""
        return self.face[self.patch_start[:-1]]

    def select(self, keep: Array) -> "Cells":
        """Only the flagged cells; patches left empty go too."""
        return Cells(
            planes=self.planes,
            size_m=self.size_m,
            face=self.face[keep],
            area_m2=self.area_m2[keep],
            xyz=self.xyz[keep],
            origin=self.origin[keep],
            square=self.square[keep],
            patch_start=np.unique(offsets(keep)[self.patch_start]),
        )

    def of_faces(self, faces: Array) -> "Cells":
        """The cells of some faces, given in rising order, with those faces numbered from 0."""
        cells = self.select(np.isin(self.face, faces))
        return replace(cells, planes=self.planes.take(faces), face=np.searchsorted(faces, cells.face))

    @classmethod
    def at_points(cls, origin: Array, normal: Array, per_face: int = 1) -> "Cells":
        """Sample points of equal weight, each face's in one patch.

        `origin` is (faces × per_face, 3) and `normal` (faces, 3). `per_face` is at most `PATCH_CELLS`.
        """
        axes = np.zeros((len(normal), 3, 3))
        axes[:, 2] = normal
        planes = Planes(origin[::per_face], axes, np.ones(len(normal)))
        start = np.arange(len(normal) + 1) * per_face
        return cls(
            planes=planes,
            size_m=1.0,
            face=owners(start),
            area_m2=np.ones(len(origin)),
            xyz=origin,
            origin=origin,
            square=origin[:, :2],
            patch_start=start,
        )


def grid_shapes(flat: Polygons, size_m: float) -> Array:
    """Columns and rows (faces, 2) of the grid over each flattened face.

    They are floats, so that an absurd count cannot overflow.
    """
    low, high = flat.bounds()
    return np.asarray(np.maximum(np.ceil((high - low)[:, :2] / size_m - _STRETCH), 1))


def grid_over(flat: Polygons, size_m: float) -> tuple[Array, Array]:
    """The lowest corner (u, v) of each flattened face's grid, and its columns and rows. Both are (faces, 2)."""
    low, high = flat.bounds()
    shape = grid_shapes(flat, size_m).astype(np.int64)
    return (low + high)[:, :2] / 2 - shape * size_m / 2, shape


def cut_cells(faces: Polygons, size_m: float) -> Cells:
    """Lay a grid over each face and clip it, so that the cells' areas sum to the face's.

    The grid is centred on the face, which makes it the same whichever vertex comes first.
    """
    planes = fit_planes(faces)
    flat = planes.flatten(faces)
    triangles = triangulate(flat)
    corner, shape = grid_over(flat, size_m)
    on_grid = (flat.xyz[:, :2] - corner[flat.polygon_of_vertex]) / size_m
    clipped = clip_to_grids(on_grid[triangles.corners], triangles.start, shape, PATCH_CELLS)

    face = owners(offsets(clipped.per_face))
    uvw = np.zeros((len(face), 3))
    uvw[:, :2] = clipped.point * size_m + corner[face]
    xyz = planes.place(uvw, face)
    return Cells(
        planes=planes,
        size_m=size_m,
        face=face,
        area_m2=clipped.area * size_m**2,
        xyz=xyz,
        origin=xyz + _lift(planes.normal, flat.bounds().high[:, 2])[face],
        square=clipped.square * size_m + corner[face],
        patch_start=clipped.patch_start,
    )


def _lift(normal: Array, bulge_m: Array) -> Array:
    """The step (faces, 3) from a face's plane to its ray origins.

    It clears the face's highest vertex, `bulge_m` above the plane, so a warped face never shades itself.
    On a roof it goes straight up, because a step along the normal could pass through a neighbour's wall.
    """
    straight_up = [0.0, 0.0, 1.0] / np.maximum(normal[:, 2:], _ROOF_NORMAL_Z)
    per_metre = np.where(normal[:, 2:] > _ROOF_NORMAL_Z, straight_up, normal)
    return per_metre * (np.maximum(bulge_m, 0) + CLEARANCE_M)[:, None]


def cell_outlines(cells: Cells, faces: Polygons) -> tuple[Polygons, Array]:
    """The clipped shapes of the cells in space, and the cell of each: a notch can cut one in two."""
    flat_faces = cells.planes.flatten(faces)
    face_low, face_high = (bound[cells.face, :2] for bound in flat_faces.bounds())
    low, high = cells.square - cells.size_m / 2, cells.square + cells.size_m / 2
    # The outermost cells end where the face does.
    low = np.where(low - face_low < _STRETCH * cells.size_m, face_low, low)
    high = np.where(face_high - high < _STRETCH * cells.size_m, face_high, high)
    shapes = shapely.box(*low.T, *high.T)

    clipped = cells.area_m2 < shapely.area(shapes) * (1 - 1e-9)
    face_shapes = shapely.make_valid(shapely.force_2d(flat_faces.to_shapely()))
    shapes[clipped] = shapely.intersection(shapes[clipped], face_shapes[cells.face[clipped]])
    flat, cell = Polygons.from_shapely(shapely.force_3d(shapely.orient_polygons(shapes)))
    return flat.with_xyz(cells.planes.place(flat.xyz, cells.face[cell][flat.polygon_of_vertex])), cell
