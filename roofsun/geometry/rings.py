"""Cleaning rings, and finding the holes among rings that a file lists without structure."""

import numpy as np
import shapely

from roofsun.arrays import Array, group, offsets, owners
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Report, Surfaces
from roofsun.kernels import kernel

_SAME_POINT_M = 1e-5
# A hole may lie this much further off the plane than the outline around it does.
_COPLANAR_M = 0.05


def clean_rings(surfaces: Surfaces, report_skipped: Report) -> Surfaces:
    """Drop repeated vertices, holes of under three, and polygons that are left with no outline."""
    polygons = surfaces.polygons
    finite = np.isfinite(polygons.xyz).all(axis=1)
    broken = np.bincount(polygons.polygon_of_vertex[~finite], minlength=len(surfaces)) > 0
    report_skipped(surfaces, np.flatnonzero(broken), "a coordinate is missing or impossible")

    keep = _distinct(polygons.xyz, polygons.ring_start)
    ring_start = offsets(keep)[polygons.ring_start]
    polygons = Polygons(polygons.xyz[keep], ring_start, polygons.first_ring)
    usable = np.diff(ring_start) >= 3
    short = (np.diff(polygons.first_ring) == 0) | ~np.append(usable, False)[polygons.first_ring[:-1]]
    report_skipped(surfaces, np.flatnonzero(short & ~broken), "fewer than three distinct points")

    good = ~short & ~broken
    polygon_of_ring = owners(polygons.first_ring)
    rings = np.flatnonzero(usable & good[polygon_of_ring])
    counts = np.bincount(polygon_of_ring[rings], minlength=len(good))[good]
    return surfaces.derive(polygons.take_rings(rings, offsets(counts)), np.flatnonzero(good))


def find_holes(rings: Surfaces) -> Surfaces:
    """Make polygons of single rings. Rings with the same `part` came from one record.

    Shapefiles tell holes from outlines by their winding in plan, which means nothing in 3D.
    Here a hole is a ring in the plane of a larger one, inside it, with no edge on its border.
    """
    planes = fit_planes(rings.polygons)
    flat = planes.flatten(rings.polygons)
    low, high = flat.bounds()
    order, start = group(rings.part, int(rings.part.max(initial=0)) + 1)
    inner, outer = _nested_pairs(
        rings.polygons.xyz,
        flat.ring_start,
        order,
        start,
        planes.centre,
        planes.axes,
        planes.area_m2,
        low,
        high,
    )
    parent = np.arange(len(rings))
    if len(inner):
        interior = shapely.buffer(flat.take(outer).to_shapely(), -0.002, join_style="mitre")
        within = planes.take(outer).flatten(rings.polygons.take(inner)).to_shapely()
        outside_m = shapely.length(shapely.difference(shapely.get_exterior_ring(within), interior))
        inside = (outside_m < 0.05) & (planes.area_m2[inner] > 1e-4)
        within = shapely.make_valid(within)
        _nest(parent, inner[inside], outer[inside], within[inside], planes.area_m2)
    is_outline = parent == np.arange(len(rings))
    sequence = np.lexsort([~is_outline, parent])
    first_ring = offsets(np.bincount(parent, minlength=len(rings))[is_outline])
    return rings.derive(rings.polygons.take_rings(sequence, first_ring), np.flatnonzero(is_outline))


def _nest(parent: Array, inner: Array, outer: Array, shapes: Array, area_m2: Array) -> None:
    """Largest ring first. A ring inside a hole, or a second copy of the hole, is a face that fills it."""
    holes: dict[int, list[shapely.Geometry]] = {}
    for k in np.lexsort([area_m2[outer], -area_m2[inner]]):
        ring, around = inner[k], outer[k]
        if parent[ring] != ring or parent[around] != around:
            continue
        taken = holes.setdefault(around, [])
        if not shapely.contains(taken, shapes[k].representative_point()).any():
            parent[ring] = around
            taken.append(shapes[k])


@kernel
def _distinct(xyz: Array, ring_start: Array) -> Array:
    keep = np.zeros(len(xyz), np.bool_)
    for ring in range(len(ring_start) - 1):
        first, end = ring_start[ring], ring_start[ring + 1]
        for k in range(first, end):
            following = k + 1 if k + 1 < end else first
            for axis in range(3):
                keep[k] |= abs(xyz[k, axis] - xyz[following, axis]) > _SAME_POINT_M
    return keep


@kernel
def _nested_pairs(
    xyz: Array,
    ring_start: Array,
    order: Array,
    start: Array,
    centre: Array,
    axes: Array,
    area: Array,
    low: Array,
    high: Array,
) -> tuple[Array, Array]:
    """Pairs of rings in one record where the first lies in the plane and the box of the second."""
    inner, outer = [0][:0], [0][:0]
    for record in range(len(start) - 1):
        for a in order[start[record] : start[record + 1]]:
            if ring_start[a + 1] - ring_start[a] == 3 and start[record + 1] - start[record] > 1000:
                continue  # a large mesh: its triangles have no holes, and pairing them would be slow
            for b in order[start[record] : start[record + 1]]:
                fits = area[b] < 0.999 * area[a]
                k = ring_start[b]
                while fits and k < ring_start[b + 1]:
                    for row in range(3):
                        value = 0.0
                        for axis in range(3):
                            value += axes[a, row, axis] * (xyz[k, axis] - centre[a, axis])
                        slack = _COPLANAR_M if row == 2 else 0.01
                        fits = fits and low[a, row] - slack <= value <= high[a, row] + slack
                    k += 1
                if fits:
                    inner.append(b)
                    outer.append(a)
    return np.array(inner), np.array(outer)
