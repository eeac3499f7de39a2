"""The plane that fits each polygon, and coordinates within it."""

import math
from dataclasses import dataclass

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.polygons import Polygons
from roofsun.kernels import kernel

# Under this tilt the slope gives no useful direction, and cells follow the longest edge.
_LEVEL_SINE = math.sin(math.radians(5))
# A ring whose area vector is under 1 % of its largest triangle's has cancelled itself. This is that share squared.
_CANCELLED = 1e-4

_Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Planes:
    """A right-handed frame for each polygon. On a slope, u is level and v points uphill."""

    centre: Array  # (polygons, 3): the mean of the outline's vertices
    axes: Array  # (polygons, 3, 3): the unit rows u, v and the normal
    area_m2: Array  # (polygons,)

    @property
    def normal(self) -> Array:
        return self.axes[:, 2]

    def take(self, index: Array) -> "Planes":
        return Planes(self.centre[index], self.axes[index], self.area_m2[index])

    def flatten(self, polygons: Polygons) -> Polygons:
        """The same polygons as (u, v, height above the plane)."""
        return polygons.with_xyz(_flatten(polygons.xyz, polygons.vertex_start, self.centre, self.axes))

    def place(self, uvw: Array, plane: Array) -> Array:
        """Points (n, 3) given as (u, v, height above the plane), back in space. `plane` is each one's index."""
        return _place(np.ascontiguousarray(uvw), plane, self.centre, self.axes)


def fit_planes(polygons: Polygons) -> Planes:
    """The plane of each polygon, by Newell's method.

    The normal is along the outline's area vector, ½ Σ (p[k] − p[0]) × (p[k + 1] − p[0]), so the outline runs
    anticlockwise as seen from its tip.

    The area is that of the projection onto the plane, holes subtracted. A polygon with no area
    gets an upward normal.
    """
    return Planes(*_fit(polygons.xyz, polygons.ring_start, polygons.first_ring))


def tilt_deg(normal: Array) -> Array:
    """The angle of each of the normals (n, 3) from the zenith: 0° for a flat roof, 90° for a wall."""
    return np.degrees(np.arctan2(np.hypot(normal[:, 0], normal[:, 1]), normal[:, 2]))


@kernel
def _fit(xyz: Array, ring_start: Array, first_ring: Array) -> tuple[Array, Array, Array]:
    """The fields of `Planes`, from those of `Polygons`."""
    count = len(first_ring) - 1
    centre = np.zeros((count, 3))
    axes = np.zeros((count, 3, 3))
    area = np.zeros(count)
    for p in range(count):
        outline = first_ring[p]
        first, end = ring_start[outline], ring_start[outline + 1]
        for k in range(first, end):
            for axis in range(3):
                centre[p, axis] += xyz[k, axis] / (end - first)

        normal = _ring_normal(xyz, first, end)
        area[p] = _ring_area(xyz, first, end, normal)
        for hole in range(outline + 1, first_ring[p + 1]):
            area[p] -= _ring_area(xyz, ring_start[hole], ring_start[hole + 1], normal)

        nx, ny, nz = normal
        ux, uy, uz = _u_axis(xyz, first, end, normal)
        v = ny * uz - nz * uy, nz * ux - nx * uz, nx * uy - ny * ux
        axes[p, 0, 0], axes[p, 0, 1], axes[p, 0, 2] = ux, uy, uz
        axes[p, 1, 0], axes[p, 1, 1], axes[p, 1, 2] = v
        axes[p, 2, 0], axes[p, 2, 1], axes[p, 2, 2] = normal
    return centre, axes, area


@kernel
def _twice_area_vector(xyz: Array, first: int, k: int) -> _Vector:
    """Of the triangle with the vertices `first`, k and k + 1."""
    ax, ay, az = xyz[k, 0] - xyz[first, 0], xyz[k, 1] - xyz[first, 1], xyz[k, 2] - xyz[first, 2]
    bx, by, bz = xyz[k + 1, 0] - xyz[first, 0], xyz[k + 1, 1] - xyz[first, 1], xyz[k + 1, 2] - xyz[first, 2]
    return ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx


@kernel
def _squared_length(vector: _Vector) -> float:
    x, y, z = vector
    return x * x + y * y + z * z


@kernel
def _ring_normal(xyz: Array, first: int, end: int) -> _Vector:
    """The unit normal of the ring `xyz[first:end]`."""
    total = largest = 0.0, 0.0, 0.0
    for k in range(first + 1, end - 1):
        triangle = _twice_area_vector(xyz, first, k)
        total = total[0] + triangle[0], total[1] + triangle[1], total[2] + triangle[2]
        if _squared_length(triangle) > _squared_length(largest):
            largest = triangle
    # The two loops of a bow tie cancel, and leave only noise; its largest triangle still knows the plane.
    if _squared_length(total) < _CANCELLED * _squared_length(largest):
        total = largest
    length = math.sqrt(_squared_length(total))
    if length < 1e-14:
        return 0.0, 0.0, 1.0
    return total[0] / length, total[1] / length, total[2] / length


@kernel
def _ring_area(xyz: Array, first: int, end: int, normal: _Vector) -> float:
    """The area of the ring `xyz[first:end]`, projected along the normal."""
    twice_area = 0.0
    for k in range(first + 1, end - 1):
        x, y, z = _twice_area_vector(xyz, first, k)
        twice_area += x * normal[0] + y * normal[1] + z * normal[2]
    return abs(twice_area) / 2


@kernel
def _u_axis(xyz: Array, first: int, end: int, normal: _Vector) -> _Vector:
    """A unit vector in a ring's plane: level on a slope, and along the longest edge on a flat face."""
    nx, ny, nz = normal
    ux, uy = -ny, nx
    is_flat = math.hypot(nx, ny) < _LEVEL_SINE
    if is_flat:
        longest_squared = 0.0
        for k in range(first, end):
            previous = k - 1 if k > first else end - 1
            dx, dy = xyz[k, 0] - xyz[previous, 0], xyz[k, 1] - xyz[previous, 1]
            if dx * dx + dy * dy > longest_squared:
                ux, uy = dx, dy
                longest_squared = dx * dx + dy * dy
    if ux == 0 and uy == 0:
        ux = 1.0
    uz = -(ux * nx + uy * ny) / nz if is_flat else 0.0
    length = math.sqrt(_squared_length((ux, uy, uz)))
    return ux / length, uy / length, uz / length


@kernel
def _flatten(xyz: Array, start: Array, centre: Array, axes: Array) -> Array:
    uvw = np.zeros((len(xyz), 3))
    for p in range(len(start) - 1):
        for k in range(start[p], start[p + 1]):
            for row in range(3):
                for axis in range(3):
                    uvw[k, row] += axes[p, row, axis] * (xyz[k, axis] - centre[p, axis])
    return uvw


@kernel
def _place(uvw: Array, plane: Array, centre: Array, axes: Array) -> Array:
    xyz = np.empty((len(uvw), 3))
    for k in range(len(uvw)):
        p = plane[k]
        for axis in range(3):
            along = uvw[k, 0] * axes[p, 0, axis] + uvw[k, 1] * axes[p, 1, axis]
            xyz[k, axis] = centre[p, axis] + along + uvw[k, 2] * axes[p, 2, axis]
    return xyz
