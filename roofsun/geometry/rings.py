"""Cleaning rings, and finding the holes among rings that a file lists without structure."""

import numpy as np
import shapely

from roofsun.arrays import Array, group, offsets, owners
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.repair import MIN_AREA_M2
from roofsun.geometry.surfaces import Report, Surfaces
from roofsun.kernels import kernel

_SAME_POINT_M = 1e-5
# A hole may lie this much further off the plane than the outline around it does.
_COPLANAR_M = 0.05
# It may reach this far out of the outline's box, and have up to this share of its area.
_BOX_SLACK_M = 0.01
_LARGEST_HOLE = 0.999
# It may touch the outline, but not run within `_BORDER_M` of it for as much as `_TOUCHING_M`.
_BORDER_M = 0.002
_TOUCHING_M = 0.05
# A record with more rings than this is a mesh. Its triangles have no holes, and pairing them would be slow.
_MESH_RINGS = 1000


def clean_rings(surfaces: Surfaces, report_skipped: Report) -> Surfaces:
    """Drop repeated vertices, holes of under three vertices, and polygons that are left with no outline."""
    polygons = surfaces.polygons
    finite = np.isfinite(polygons.xyz).all(axis=1)
    broken = np.bincount(polygons.polygon_of_vertex[~finite], minlength=len(surfaces)) > 0
    report_skipped(surfaces, np.flatnonzero(broken), "a coordinate is missing or impossible")

    keep = _distinct(polygons.xyz, polygons.ring_start)
    ring_start = offsets(keep)[polygons.ring_start]
    polygons = Polygons(polygons.xyz[keep], ring_start, polygons.first_ring)
    usable = np.diff(ring_start) >= 3
    has_rings = np.diff(polygons.first_ring) > 0
    outline_usable = np.append(usable, False)[polygons.first_ring[:-1]]
    short = ~(has_rings & outline_usable)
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
    by_record, record_start = group(rings.part, int(rings.part.max(initial=0)) + 1)
    inner, outer = _nested_pairs(
        rings.polygons.xyz,
        flat.ring_start,
        by_record,
        record_start,
        planes.centre,
        planes.axes,
        planes.area_m2,
        low,
        high,
    )
    parent = np.arange(len(rings))  # a hole's outline; an outline is its own
    if len(inner):
        interior = shapely.buffer(flat.take(outer).to_shapely(), -_BORDER_M, join_style="mitre")
        candidates = planes.take(outer).flatten(rings.polygons.take(inner)).to_shapely()
        outside_m = shapely.length(shapely.difference(shapely.get_exterior_ring(candidates), interior))
        inside = (outside_m < _TOUCHING_M) & (planes.area_m2[inner] > MIN_AREA_M2)
        _assign_holes(
            parent, inner[inside], outer[inside], shapely.make_valid(candidates)[inside], planes.area_m2
        )
    is_outline = parent == np.arange(len(rings))
    sequence = np.lexsort([~is_outline, parent])
    first_ring = offsets(np.bincount(parent, minlength=len(rings))[is_outline])
    return rings.derive(rings.polygons.take_rings(sequence, first_ring), np.flatnonzero(is_outline))


def _assign_holes(parent: Array, inner: Array, outer: Array, shapes: Array, area_m2: Array) -> None:
    """Set the `parent` of each `inner` ring that is a hole in its `outer` one, the largest rings first.

    `shapes` are the inner rings in the planes of the outer. A ring inside a hole, or a second copy of the
    hole, is a face that fills it.
    """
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
    """Which vertices differ from the next in their ring."""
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
    by_record: Array,
    record_start: Array,
    centre: Array,
    axes: Array,
    area: Array,
    low: Array,
    high: Array,
) -> tuple[Array, Array]:
    """Pairs of rings in one record where the first lies in the plane and the box of the second.

    `centre`, `axes` and `area` are the rings' `Planes`, and `low` and `high` their bounds in those planes.
    """
    inner = []
    outer = []
    for record in range(len(record_start) - 1):
        rings = by_record[record_start[record] : record_start[record + 1]]
        for around in rings:
            is_triangle = ring_start[around + 1] - ring_start[around] == 3
            if is_triangle and len(rings) > _MESH_RINGS:
                continue
            for ring in rings:
                fits = area[ring] < _LARGEST_HOLE * area[around]
                vertex = ring_start[ring]
                while fits and vertex < ring_start[ring + 1]:
                    for row in range(3):  # u, v, and the height above the plane
                        value = 0.0
                        for axis in range(3):
                            value += axes[around, row, axis] * (xyz[vertex, axis] - centre[around, axis])
                        slack_m = _COPLANAR_M if row == 2 else _BOX_SLACK_M
                        fits = fits and low[around, row] - slack_m <= value <= high[around, row] + slack_m
                    vertex += 1
                if fits:
                    inner.append(ring)
                    outer.append(around)
    return np.array(inner, np.int64), np.array(outer, np.int64)
