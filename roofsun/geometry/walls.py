"""Walls for buildings that come as roofs alone."""

from dataclasses import replace

import numpy as np

from roofsun.arrays import Array, row_labels
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.repair import point_labels
from roofsun.geometry.surfaces import Kind, Surfaces

# Less wall than this, spread around the building, is a gable or a dormer's cheek and not its walls.
_LEAST_WALL_M = 1.0
# An edge shorter than this in plan gets no wall.
_LEAST_LENGTH_M = 1e-3
# A wall is at least this high, even under a roof that is lower than its foot.
_LEAST_HEIGHT_M = 0.01


def footprint_area_and_walls(surfaces: Surfaces, buildings: int) -> tuple[Array, Array]:
    """Each building's roof area in plan, and whether it has walls to speak of."""
    planes = fit_planes(surfaces.polygons)
    roof_m2 = np.where(surfaces.kind == Kind.ROOF, planes.area_m2 * planes.normal[:, 2], 0.0)
    wall_m2 = np.where(surfaces.kind == Kind.WALL, planes.area_m2, 0.0)
    footprint_m2 = np.bincount(surfaces.building, roof_m2, buildings)
    perimeter_m = 4 * np.sqrt(footprint_m2)  # of a square
    has_walls = np.bincount(surfaces.building, wall_m2, buildings) >= perimeter_m * _LEAST_WALL_M
    return footprint_m2, has_walls


def drop_walls(roofs: Surfaces, foot_m: Array) -> Surfaces:
    """A wall under every free edge of the roofs, down to the height `foot_m` given for each roof.

    The roofs must face up. An edge that two of them share, such as a ridge, needs no wall.
    """
    xyz = roofs.polygons.xyz
    following = roofs.polygons.next_vertex()
    roof = roofs.polygons.polygon_of_vertex
    point = point_labels(xyz)
    ends = np.column_stack([point, point[following]])
    edge, _ = row_labels(np.column_stack([np.sort(ends, axis=1), roofs.building[roof]]))
    # Neighbours run along their shared edge in opposite directions, which cancel.
    free = np.bincount(edge, np.sign(ends[:, 1] - ends[:, 0]))[edge] != 0
    free &= np.linalg.norm((xyz[following] - xyz)[:, :2], axis=1) > _LEAST_LENGTH_M

    start, end = xyz[free], xyz[following[free]]
    bottom_m = np.minimum(foot_m[roof[free]], np.minimum(start[:, 2], end[:, 2]) - _LEAST_HEIGHT_M)
    corners = np.stack([end, start, start, end], axis=1)  # anticlockwise from outside
    corners[:, 2:, 2] = bottom_m[:, None]
    walls = roofs.derive(Polygons.uniform(corners), roof[free])
    return replace(walls, kind=np.full_like(walls.kind, Kind.WALL), own_id=np.full(len(walls), None))
