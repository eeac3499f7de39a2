"""The plane that fits each polygon, and coordinates within it."""

import math
from dataclasses import dataclass

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.polygons import Polygons
from roofsun.kernels import kernel

# Under this tilt the slope gives no useful direction, and cells follow the longest edge.
_LEVEL_SINE = math.sin(math.radians(5))


@dataclass(frozen=True)
class Planes:
    """`axes[p]` has the rows u, v and the normal. On a slope, u is level and v points uphill."""

    centre: Array
    axes: Array
    area_m2: Array

    @property
    def normal(self) -> Array:
        return self.axes[:, 2]

    def take(self, index: Array) -> "Planes":
        return Planes(self.centre[index], self.axes[index], self.area_m2[index])

    def flatten(self, polygons: Polygons) -> Polygons:
        """The same polygons as (u, v, height above the plane)."""
        return polygons.with_xyz(_flatten(polygons.xyz, polygons.vertex_start, self.centre, self.axes))

    def place(self, uvw: Array, plane: Array) -> Array:
        """Points given as (u, v, height above the plane), back in space."""
        return _place(np.ascontiguousarray(uvw), plane, self.centre, self.axes)


def fit_planes(polygons: Polygons) -> Planes:
    """Newell's method: the normal is the outline's area vector, by the right-hand rule.

    The area is that of the projection onto the plane, holes subtracted. A polygon with no area
    gets an upward normal.
    """
    return Planes(*_fit(polygons.xyz, polygons.ring_start, polygons.first_ring))


def tilt_deg(normal: Array) -> Array:
    return np.degrees(np.arctan2(np.hypot(normal[:, 0], normal[:, 1]), normal[:, 2]))


@kernel
def _fan(xyz: Array, first: int, k: int) -> tuple[float, float, float]:
    """Twice the area vector of the triangle (first, k, k + 1)."""
    ax, ay, az = xyz[k, 0] - xyz[first, 0], xyz[k, 1] - xyz[first, 1], xyz[k, 2] - xyz[first, 2]
    k += 1
    bx, by, bz = xyz[k, 0] - xyz[first, 0], xyz[k, 1] - xyz[first, 1], xyz[k, 2] - xyz[first, 2]
    return ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx


@kernel
def _ring_normal(xyz: Array, first: int, end: int) -> tuple[float, float, float]:
    nx = ny = nz = bx = by = bz = 0.0
    for k in range(first + 1, end - 1):
        x, y, z = _fan(xyz, first, k)
        nx, ny, nz = nx + x, ny + y, nz + z
        if x * x + y * y + z * z > bx * bx + by * by + bz * bz:
            bx, by, bz = x, y, z
    # The two loops of a bow tie cancel, and leave only noise; its largest triangle still knows the plane.
    if nx * nx + ny * ny + nz * nz < 1e-4 * (bx * bx + by * by + bz * bz):
        nx, ny, nz = bx, by, bz
    length = math.sqrt(nx * nx + ny * ny + nz * nz)
    if length < 1e-14:
        return 0.0, 0.0, 1.0
    return nx / length, ny / length, nz / length


@kernel
def _fit(xyz: Array, ring_start: Array, first_ring: Array) -> tuple[Array, Array, Array]:
    count = len(first_ring) - 1
    centre, axes, area = np.zeros((count, 3)), np.zeros((count, 3, 3)), np.zeros(count)
    for p in range(count):
        first, end = ring_start[first_ring[p]], ring_start[first_ring[p] + 1]
        nx, ny, nz = _ring_normal(xyz, first, end)
        for ring in range(first_ring[p], first_ring[p + 1]):
            twice = 0.0
            for k in range(ring_start[ring] + 1, ring_start[ring + 1] - 1):
                x, y, z = _fan(xyz, ring_start[ring], k)
                twice += x * nx + y * ny + z * nz
            area[p] += abs(twice) / (2 if ring == first_ring[p] else -2)
        ux, uy, longest = -ny, nx, 0.0
        level = math.hypot(nx, ny) < _LEVEL_SINE
        for k in range(first, end):
            for axis in range(3):
                centre[p, axis] += xyz[k, axis] / (end - first)
            before = k - 1 if k > first else end - 1
            dx, dy = xyz[k, 0] - xyz[before, 0], xyz[k, 1] - xyz[before, 1]
            if level and dx * dx + dy * dy > longest:
                ux, uy, longest = dx, dy, dx * dx + dy * dy
        if ux == 0 and uy == 0:
            ux = 1.0
        uz = -(ux * nx + uy * ny) / nz if level else 0.0
        length = math.sqrt(ux * ux + uy * uy + uz * uz)
        ux, uy, uz = ux / length, uy / length, uz / length
        rows = (ux, uy, uz, ny * uz - nz * uy, nz * ux - nx * uz, nx * uy - ny * ux, nx, ny, nz)
        for k in range(9):
            axes[p, k // 3, k % 3] = rows[k]
    return centre, axes, area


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
