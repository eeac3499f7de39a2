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


def roof_and_wall_area(surfaces: Surfaces, buildings: int) -> tuple[Array, Array]:
    """Each building's roof area in plan, and whether it has walls to speak of."""
    planes = fit_planes(surfaces.polygons)
    roof, wall = surfaces.kind == Kind.ROOF, surfaces.kind == Kind.WALL
    plan_m2 = np.bincount(surfaces.building, planes.area_m2 * planes.normal[:, 2] * roof, buildings)
    wall_m2 = np.bincount(surfaces.building, planes.area_m2 * wall, buildings)
    return plan_m2, wall_m2 >= 4 * np.sqrt(plan_m2) * _LEAST_WALL_M


def drop_walls(roofs: Surfaces, foot_m: Array) -> Surfaces:
    """A wall under every free edge of the roofs, down to the height given for each roof.

    The roofs must face up. An edge that two of them share, such as a ridge, needs no wall.
    """
    xyz, following = roofs.polygons.xyz, roofs.polygons.next_vertex()
    roof = roofs.polygons.polygon_of_vertex
    point = point_labels(xyz)
    ends = np.column_stack([point, point[following]])
    edge = row_labels(np.column_stack([np.sort(ends, axis=1), roofs.building[roof]]))[0]
    # Neighbours run along their shared edge in opposite directions.
    free = np.bincount(edge, np.sign(ends[:, 1] - ends[:, 0]))[edge] != 0
    free &= np.linalg.norm((xyz[following] - xyz)[:, :2], axis=1) > 1e-3
    a, b, roof = xyz[free], xyz[following[free]], roof[free]
    corners = np.stack([b, a, a, b], axis=1)
    corners[:, 2:, 2] = np.minimum(foot_m[roof], np.minimum(a[:, 2], b[:, 2]) - 0.01)[:, None]
    walls = roofs.derive(Polygons.uniform(corners), roof)
    return replace(walls, kind=np.full_like(walls.kind, Kind.WALL), own_id=np.full(len(walls), None))
