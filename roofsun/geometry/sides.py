"""Which surfaces are roofs, walls and floors, and which side is outside, whatever their winding."""

from dataclasses import replace

import numpy as np
import shapely

from roofsun.arrays import Array, take_runs
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.geometry.triangles import triangulate

# A surface with no stated class is a wall from this tilt on; a stated roof only when it is upright.
WALL_TILT_DEG = 88.0
UPRIGHT_TILT_DEG = 89.5
_BESIDE_M = 0.02
_FLOOR_BAND_M = 0.3
# Points within a triangle, as weights of its corners: the middle, then near each corner.
_PROBES = np.array([[0.31, 0.33, 0.36], [0.9, 0.04, 0.06], [0.06, 0.9, 0.04], [0.04, 0.06, 0.9]])


class _Plumb:
    """Finds the surfaces of the same part straight above and below a point."""

    def __init__(self, corners: Array, surface: Array, part: Array) -> None:
        self.corners, self.surface, self.part = corners, surface, part
        self.tree = shapely.STRtree(
            shapely.box(*corners[..., :2].min(axis=1).T, *corners[..., :2].max(axis=1).T)
        )

    def crossings(self, points: Array, own: Array) -> tuple[Array, Array, Array]:
        """Each crossing's point, surface, and height above the point. `own` is each point's surface."""
        point, triangle = self.tree.query(shapely.points(points[:, :2]))
        surface = self.surface[triangle]
        near = (self.part[surface] == self.part[own[point]]) & (surface != own[point])
        point, surface = point[near], surface[near]
        a = self.corners[triangle[near]] - points[point, None]
        b, c = np.roll(a, -1, axis=1), np.roll(a, -2, axis=1)
        weights = b[..., 0] * c[..., 1] - b[..., 1] * c[..., 0]
        inside = (weights > 0).all(axis=1) | (weights < 0).all(axis=1)
        height_m = (weights * a[..., 2])[inside].sum(axis=1) / weights[inside].sum(axis=1)
        return point[inside], surface[inside], height_m


def classify(surfaces: Surfaces) -> Surfaces:
    """Give every surface of a building a class, and wind it anticlockwise as seen from outside."""
    planes = fit_planes(surfaces.polygons)
    triangles = triangulate(planes.flatten(surfaces.polygons))
    corners = surfaces.polygons.xyz[triangles.corners]
    rise = np.abs(planes.normal[:, 2])
    kind = surfaces.kind.copy()
    kind[(kind == Kind.UNKNOWN) & (rise < np.cos(np.radians(WALL_TILT_DEG)))] = Kind.WALL
    kind[(kind == Kind.ROOF) & (rise < np.cos(np.radians(UPRIGHT_TILT_DEG)))] = Kind.WALL

    # A part with neither wall nor floor has no inside, so needs no probing.
    solid = np.isin(surfaces.part, surfaces.part[np.isin(kind, [Kind.WALL, Kind.FLOOR])])
    occluders = (solid & np.isin(kind, [Kind.ROOF, Kind.FLOOR, Kind.UNKNOWN]))[triangles.polygon]
    plumb = _Plumb(corners[occluders], triangles.polygon[occluders], surfaces.part)
    unknown = np.flatnonzero(kind == Kind.UNKNOWN)
    size = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1)
    probed = take_runs(triangles.start, unknown[solid[unknown]])[0]
    # A sliver along an edge would put its probes on the very border of what is overhead.
    probed = probed[size[probed] > np.minimum(1e-3 * planes.area_m2[triangles.polygon[probed]], 0.05)]
    under = _undersides(surfaces, kind, plumb, corners[probed], triangles.polygon[probed])
    kind[unknown] = np.where(under[unknown], Kind.FLOOR, Kind.ROOF)

    up = planes.normal[:, 2] > 0
    flip = ((kind == Kind.ROOF) & ~up) | ((kind == Kind.FLOOR) & up)
    walls = np.flatnonzero((kind == Kind.WALL) & (np.diff(triangles.start) > 0))
    largest = np.lexsort([-size, triangles.polygon])[triangles.start[walls]]
    flip[walls] = _faces_inward(_PROBES[0] @ corners[largest], planes.normal[walls], walls, kind, plumb)
    return replace(surfaces, polygons=surfaces.polygons.reversed(flip), kind=kind)


def _undersides(surfaces: Surfaces, kind: Array, plumb: _Plumb, corners: Array, surface: Array) -> Array:
    """Surfaces that have their own part's inside above them.

    Going up from an underside leaves the volume, so crosses an odd number of surfaces. That only
    counts in a closed volume, which has walls and a floor: in a model of roofs alone, a roof under
    another roof is still a roof.
    """
    count = len(surfaces)
    if not len(surface):
        return np.zeros(count, bool)
    points, own = (_PROBES @ corners).reshape(-1, 3), np.repeat(surface, len(_PROBES))
    point, _, height_m = plumb.crossings(points, own)
    above = np.bincount(point[height_m > 1e-3], minlength=len(points))
    below = np.bincount(point[height_m < -1e-3], minlength=len(points))
    level = np.bincount(point, minlength=len(points)) - above - below

    def everywhere(holds: Array) -> Array:
        return np.bincount(own, holds, count) > 0.9 * np.bincount(own, minlength=count)

    low, _ = surfaces.polygons.bounds()
    walls = kind == Kind.WALL
    foot = np.full(surfaces.part.max() + 1, np.inf)
    np.minimum.at(foot, surfaces.part[walls], low[walls, 2])
    at_foot = np.isfinite(foot[surfaces.part]) & (low[:, 2] < foot[surfaces.part] + _FLOOR_BAND_M)
    floor = at_foot & everywhere((above > 0) & (below == 0))
    closed = np.isin(surfaces.part, surfaces.part[floor | (kind == Kind.FLOOR)])
    return floor | (closed & everywhere((above % 2 == 1) & ((below + level) % 2 == 0)))


def _faces_inward(points: Array, normal: Array, walls: Array, kind: Array, plumb: _Plumb) -> Array:
    """Whether the normal of each wall points to the side with more of its part overhead.

    Under eaves both sides are covered, so the test steps further out until they differ. A wall
    with no difference, such as one that stands alone, keeps its winding.
    """
    inward = np.zeros(len(walls), bool)
    todo = np.arange(len(walls))
    for step_m in (_BESIDE_M, 0.4, 1.0, 2.5, 6.0):
        shift = normal[todo] * step_m
        sides = np.concatenate([points[todo] + shift, points[todo] - shift])
        point, surface, height_m = plumb.crossings(sides, np.tile(walls[todo], 2))
        cover = np.bincount(point, np.where(kind[surface] == Kind.FLOOR, -1, 1) * (height_m > 0), len(sides))
        front, back = cover.reshape(2, -1)
        inward[todo] = front > back
        todo = todo[front == back]
    return inward
