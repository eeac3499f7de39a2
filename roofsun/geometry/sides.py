"""Which surfaces are roofs, walls and floors, and which side is outside, whatever their winding.

The tests count the surfaces of the same part that a vertical line meets above and below a point.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from roofsun.arrays import Array, take_runs
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.geometry.triangles import triangulate

# A surface with no stated class is a wall from this tilt on; a stated roof only when it is upright.
WALL_TILT_DEG = 88.0
UPRIGHT_TILT_DEG = 89.5
# The sides of a wall are compared at these distances from it in turn, to get out from under any eaves.
_BESIDE_M = (0.02, 0.4, 1.0, 2.5, 6.0)
# A ground plate lies within this height of the lowest foot of its walls.
_FLOOR_BAND_M = 0.3
# A crossing within this height of a probe is level with it.
_LEVEL_M = 1e-3
# What holds at over this share of its probes holds for a surface.
_NEARLY_ALL = 0.9
# A triangle is a sliver if twice its area is under both this share of its surface's and this many m².
_SLIVER_SHARE = 1e-3
_SLIVER_M2 = 0.05
# Barycentric weights of the probes in a triangle: the middle, then near each corner. They are uneven, so as
# to miss the edges of a regular model.
_PROBES = np.array([[0.31, 0.33, 0.36], [0.9, 0.04, 0.06], [0.06, 0.9, 0.04], [0.04, 0.06, 0.9]])


class _Crossings(NamedTuple):
    """One row for each surface that the vertical through a point meets."""

    point: Array
    surface: Array
    height_m: Array  # above the point


class _Verticals:
    """Finds the surfaces of the same part straight above and below a point.

    `corners` (triangles, 3, 3) are to be searched. `surface` is each triangle's, and `part` each surface's.
    """

    def __init__(self, corners: Array, surface: Array, part: Array) -> None:
        self._corners = corners
        self._surface = surface
        self._part = part
        low, high = corners[..., :2].min(axis=1), corners[..., :2].max(axis=1)
        self._tree = shapely.STRtree(shapely.box(*low.T, *high.T))

    def crossings(self, points: Array, own_surface: Array) -> _Crossings:
        """For points (n, 3), each of which belongs to a surface and does not cross that one."""
        point, triangle = self._tree.query(shapely.points(points[:, :2]))
        surface = self._surface[triangle]
        wanted = (self._part[surface] == self._part[own_surface[point]]) & (surface != own_surface[point])
        point, triangle, surface = point[wanted], triangle[wanted], surface[wanted]
        # A corner's barycentric weight in plan is the signed area between the point and the other two.
        a = self._corners[triangle] - points[point, None]
        b, c = np.roll(a, -1, axis=1), np.roll(a, -2, axis=1)
        weights = b[..., 0] * c[..., 1] - b[..., 1] * c[..., 0]
        inside = (weights > 0).all(axis=1) | (weights < 0).all(axis=1)
        height_m = (weights * a[..., 2])[inside].sum(axis=1) / weights[inside].sum(axis=1)
        return _Crossings(point[inside], surface[inside], height_m)


def classify(surfaces: Surfaces) -> Surfaces:
    """Give every surface of a building a class, and wind it anticlockwise as seen from outside."""
    planes = fit_planes(surfaces.polygons)
    triangles = triangulate(planes.flatten(surfaces.polygons))
    corners = surfaces.polygons.xyz[triangles.corners]
    twice_area = np.linalg.norm(
        np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1
    )

    # Walls are told by their tilt.
    cos_tilt = np.abs(planes.normal[:, 2])
    kind = surfaces.kind.copy()
    kind[(kind == Kind.UNKNOWN) & (cos_tilt < np.cos(np.radians(WALL_TILT_DEG)))] = Kind.WALL
    kind[(kind == Kind.ROOF) & (cos_tilt < np.cos(np.radians(UPRIGHT_TILT_DEG)))] = Kind.WALL

    # The rest are roofs or floors. A part with neither wall nor floor has no inside, so needs no probing.
    has_inside = np.isin(surfaces.part, surfaces.part[np.isin(kind, [Kind.WALL, Kind.FLOOR])])
    crossable = (has_inside & np.isin(kind, [Kind.ROOF, Kind.FLOOR, Kind.UNKNOWN]))[triangles.polygon]
    verticals = _Verticals(corners[crossable], triangles.polygon[crossable], surfaces.part)
    unknown = np.flatnonzero(kind == Kind.UNKNOWN)
    probed, _ = take_runs(triangles.start, unknown[has_inside[unknown]])
    # A sliver along an edge would put its probes on the very border of what is overhead.
    sliver_m2 = np.minimum(_SLIVER_SHARE * planes.area_m2[triangles.polygon[probed]], _SLIVER_M2)
    probed = probed[twice_area[probed] > sliver_m2]
    is_underside = _undersides(surfaces, kind, verticals, corners[probed], triangles.polygon[probed])
    kind[unknown] = np.where(is_underside[unknown], Kind.FLOOR, Kind.ROOF)

    # Roofs must face up, floors down, and walls away from the inside.
    faces_up = planes.normal[:, 2] > 0
    flip = ((kind == Kind.ROOF) & ~faces_up) | ((kind == Kind.FLOOR) & faces_up)
    walls = np.flatnonzero((kind == Kind.WALL) & (np.diff(triangles.start) > 0))
    largest = np.lexsort([-twice_area, triangles.polygon])[triangles.start[walls]]
    flip[walls] = _faces_inward(_PROBES[0] @ corners[largest], planes.normal[walls], walls, kind, verticals)
    return replace(surfaces, polygons=surfaces.polygons.reversed(flip), kind=kind)


def _undersides(
    surfaces: Surfaces, kind: Array, verticals: _Verticals, corners: Array, surface: Array
) -> Array:
    """Which surfaces have their own part's inside above them, judged at the triangles `corners` of `surface`.

    Going up from an underside leaves the volume, so crosses an odd number of surfaces. That only
    counts in a closed volume, which has walls and a floor: in a model of roofs alone, a roof under
    another roof is still a roof.
    """
    count = len(surfaces)
    if not len(surface):
        return np.zeros(count, bool)
    probes = (_PROBES @ corners).reshape(-1, 3)
    own = np.repeat(surface, len(_PROBES))
    crossed = verticals.crossings(probes, own)
    above = np.bincount(crossed.point[crossed.height_m > _LEVEL_M], minlength=len(probes))
    below = np.bincount(crossed.point[crossed.height_m < -_LEVEL_M], minlength=len(probes))
    level = np.bincount(crossed.point, minlength=len(probes)) - above - below

    def nearly_everywhere(holds: Array) -> Array:
        return np.bincount(own, holds, count) > _NEARLY_ALL * np.bincount(own, minlength=count)

    lowest_m = surfaces.polygons.bounds().low[:, 2]
    walls = kind == Kind.WALL
    foot_m = np.full(surfaces.part.max() + 1, np.inf)
    np.minimum.at(foot_m, surfaces.part[walls], lowest_m[walls])
    at_foot = np.isfinite(foot_m[surfaces.part]) & (lowest_m < foot_m[surfaces.part] + _FLOOR_BAND_M)
    ground_plate: Array = at_foot & nearly_everywhere((above > 0) & (below == 0))
    closed = np.isin(surfaces.part, surfaces.part[ground_plate | (kind == Kind.FLOOR)])
    return ground_plate | (closed & nearly_everywhere((above % 2 == 1) & ((below + level) % 2 == 0)))


def _faces_inward(points: Array, normal: Array, walls: Array, kind: Array, verticals: _Verticals) -> Array:
    """Whether the normal at each wall's point is toward the side with more of its part overhead.

    Under eaves both sides are covered, so the test steps further out until they differ. A wall
    with no difference, such as one that stands alone, keeps its winding.
    """
    inward = np.zeros(len(walls), bool)
    undecided = np.arange(len(walls))
    for distance_m in _BESIDE_M:
        shift = normal[undecided] * distance_m
        probes = np.concatenate([points[undecided] + shift, points[undecided] - shift])
        crossed = verticals.crossings(probes, np.tile(walls[undecided], 2))
        overhead = crossed.height_m > 0
        # An overhang's underside cancels the roof above it.
        sign = np.where(kind[crossed.surface[overhead]] == Kind.FLOOR, -1, 1)
        front, back = np.bincount(crossed.point[overhead], sign, len(probes)).reshape(2, -1)
        inward[undecided] = front > back
        undecided = undecided[front == back]
    return inward
