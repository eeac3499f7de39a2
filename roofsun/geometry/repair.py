"""From the polygons that a file holds to valid, distinct faces."""

import itertools

import numpy as np
import shapely

from roofsun.arrays import Array, components, group, row_labels
from roofsun.geometry.planes import Planes, fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Report, Surfaces
from roofsun.geometry.triangles import is_convex

MIN_AREA_M2 = 1e-4
# A roof with a vertex further than this from its plane is listed as repaired.
NON_PLANAR_M = 0.05
# Points are matched by the box of a lattice that they fall in. This odd shift, as a share of a box, keeps
# round coordinates away from the borders.
LATTICE_SHIFT = 0.3712
# Triangles are one face if their shared plane holds them this closely: files round to the centimetre.
_JOIN_M = 0.02
_JOIN_COSINE = np.cos(np.radians(5))
# As many triangles as this meet at an edge where two volumes touch.
_MOST_AT_AN_EDGE = 4
_NO_AREA = "no area (under 1 cm²)"


def point_labels(xyz: Array) -> Array:
    """A number for each of the points (n, 3), shared by those within about a millimetre."""
    label, _ = row_labels(np.floor(xyz * 1000 + LATTICE_SHIFT).astype(np.int64))
    return label


def make_valid(surfaces: Surfaces, report_repaired: Report, report_skipped: Report) -> Surfaces:
    """Untangle polygons that cross themselves, then drop those with no area."""
    planes = fit_planes(surfaces.polygons)
    flat = planes.flatten(surfaces.polygons)
    doubtful = np.flatnonzero(~is_convex(flat))
    shapes = flat.take(doubtful).to_shapely()
    invalid = ~shapely.is_valid(shapes)
    if invalid.any():
        rows = doubtful[invalid]
        mended = shapely.make_valid(shapes[invalid], method="structure", keep_collapsed=False)
        pieces, source = _back_in_space(mended, planes.take(rows))
        large = np.flatnonzero(fit_planes(pieces).area_m2 >= MIN_AREA_M2)
        survivors = np.unique(rows[source[large]])
        report_repaired(surfaces, survivors, "a ring crosses itself or another")
        report_skipped(surfaces, np.setdiff1d(rows, survivors), _NO_AREA)
        surfaces = surfaces.swap(rows, pieces.take(large), rows[source[large]])
        planes = fit_planes(surfaces.polygons)
    small = planes.area_m2 < MIN_AREA_M2
    report_skipped(surfaces, np.flatnonzero(small), _NO_AREA)
    return surfaces.take(np.flatnonzero(~small))


def _back_in_space(shapes: Array, planes: Planes) -> tuple[Polygons, Array]:
    """Polygons from shapes drawn in their planes, wound about the normals; and the shape of each."""
    flat, source = Polygons.from_shapely(shapely.orient_polygons(shapes))
    return flat.with_xyz(planes.place(np.nan_to_num(flat.xyz), source[flat.polygon_of_vertex])), source


def join_triangles(surfaces: Surfaces) -> Surfaces:
    """Make one face of triangles that share edges, a plane, a part and a class."""
    rows = np.flatnonzero((np.diff(surfaces.polygons.vertex_start) == 3) & (surfaces.kind != Kind.OTHER))
    if len(rows) < 2:
        return surfaces
    triangles = surfaces.polygons.take(rows)
    planes = fit_planes(triangles)
    first, second = _neighbours(triangles, surfaces.part[rows], surfaces.kind[rows])
    leader = _grow_regions(triangles.xyz.reshape(-1, 3, 3), planes, first, second)
    joined = np.flatnonzero(np.bincount(leader, minlength=len(rows))[leader] > 1)
    if not len(joined):
        return surfaces

    leaders, region = np.unique(leader[joined], return_inverse=True)
    shapes = planes.take(leader[joined]).flatten(triangles.take(joined)).to_shapely()
    order, start = group(region, len(leaders))
    unions = np.empty(len(leaders), object)
    unions[:] = [shapely.union_all(shapes[order[a:b]]) for a, b in itertools.pairwise(start)]
    faces, region_of_face = _back_in_space(unions, planes.take(leaders))
    first_row = rows[joined[order[start[:-1]]]]  # of each region
    return surfaces.swap(rows[joined], faces, first_row[region_of_face])


def _neighbours(triangles: Polygons, part: Array, kind: Array) -> tuple[Array, Array]:
    """Pairs of triangles of one part and class that share an edge."""
    point = point_labels(triangles.xyz)
    ends = np.sort(np.column_stack([point, point[triangles.next_vertex()]]), axis=1)
    owner = triangles.polygon_of_vertex
    edge, _ = row_labels(np.column_stack([ends, part[owner], kind[owner]]))
    order = np.argsort(edge, kind="stable")
    edge, owner = edge[order], owner[order]
    first, second = [], []
    for gap in range(1, _MOST_AT_AN_EDGE):
        shared = np.flatnonzero(edge[gap:] == edge[:-gap])
        first.append(owner[shared])
        second.append(owner[shared + gap])
    return np.concatenate(first), np.concatenate(second)


def _grow_regions(corners: Array, planes: Planes, first: Array, second: Array) -> Array:
    """For each of the triangles (n, 3, 3), the largest triangle of its flat region.

    `first` and `second` are pairs of neighbours. Regions grow from their largest triangle and are held to
    its plane, so a finely cut vault does not become one face by small steps.
    """
    leader = np.arange(len(corners))
    free = np.ones(len(corners), bool)
    parallel = np.abs(np.einsum("ij,ij->i", planes.normal[first], planes.normal[second])) > _JOIN_COSINE
    first, second = first[parallel], second[parallel]
    while len(first):
        # Each round takes one region out of every set of linked triangles.
        linked = components(len(corners), first, second)
        by_size = np.lexsort([-planes.area_m2, linked])
        seed = by_size[np.searchsorted(linked[by_size], linked)]
        from_seed = corners - planes.centre[seed, None]
        off_plane_m = np.abs(np.einsum("ijk,ik->ij", from_seed, planes.normal[seed])).max(axis=1)
        fits = off_plane_m < _JOIN_M
        both_fit = fits[first] & fits[second]
        region = components(len(corners), first[both_fit], second[both_fit])
        taken = free & (region == region[seed])
        leader[taken] = seed[taken]
        free &= ~taken
        both_free = free[first] & free[second]
        first, second = first[both_free], second[both_free]
    return leader


def drop_duplicates(surfaces: Surfaces, report_skipped: Report) -> Surfaces:
    """Keep one of the polygons that have the same vertices.

    Only a copy within a part, or a part copied whole, goes: two neighbours each keep their side of
    a party wall.
    """
    if not len(surfaces):
        return surfaces
    polygons = surfaces.polygons
    vertex_hash = _hash(point_labels(polygons.xyz))
    polygon_hash = np.add.reduceat(vertex_hash, polygons.vertex_start[:-1]).view(np.int64)
    by_kind = np.argsort(surfaces.kind, kind="stable")
    _, first_copy = row_labels(np.column_stack([polygon_hash, surfaces.part])[by_kind])
    keep = np.zeros(len(surfaces), bool)
    keep[by_kind[first_copy]] = True

    part_hash = np.zeros(surfaces.part.max() + 1, np.uint64)
    np.add.at(part_hash, surfaces.part[keep], _hash(polygon_hash[keep]))
    _, distinct_parts = np.unique(part_hash, return_index=True)
    keep &= np.isin(surfaces.part, distinct_parts)
    report_skipped(surfaces, np.flatnonzero(~keep), "a copy of another surface")
    return surfaces.take(np.flatnonzero(keep))


def _hash(numbers: Array) -> Array:
    """Spread integers over 64 bits, so that a sum of them identifies the set, whatever its order.

    Multiplying by a large odd number carries low bits upward, and the shifts fold high bits back down.
    """
    bits = (numbers.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
    return np.asarray(bits ^ (bits >> np.uint64(29)))


def report_non_planar(surfaces: Surfaces, report_repaired: Report) -> None:
    """List the warped roofs, which are analysed on their fitted planes."""
    roofs = np.flatnonzero(surfaces.kind == Kind.ROOF)
    polygons = surfaces.polygons.take(roofs)
    low, high = fit_planes(polygons).flatten(polygons).bounds()
    warped = np.maximum(high[:, 2], -low[:, 2]) > NON_PLANAR_M
    report_repaired(surfaces, roofs[warped], "a roof is over 5 cm out of plane; a plane was fitted")
