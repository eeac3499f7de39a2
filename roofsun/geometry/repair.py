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
NON_PLANAR_M = 0.05
# Triangles are one face if their shared plane holds them this closely: files round to the centimetre.
_JOIN_M = 0.02
_JOIN_COSINE = np.cos(np.radians(5))


def point_labels(xyz: Array) -> Array:
    """A number for each point, shared by points within about a millimetre."""
    # The odd shift keeps round coordinates away from the borders of the lattice.
    return row_labels(np.floor(xyz * 1000 + 0.3712).astype(np.int64))[0]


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
        report_skipped(surfaces, np.setdiff1d(rows, survivors), "no area (under 1 cm²)")
        surfaces = surfaces.swap(rows, pieces.take(large), rows[source[large]])
        planes = fit_planes(surfaces.polygons)
    small = planes.area_m2 < MIN_AREA_M2
    report_skipped(surfaces, np.flatnonzero(small), "no area (under 1 cm²)")
    return surfaces.take(np.flatnonzero(~small))


def _back_in_space(shapes: Array, planes: Planes) -> tuple[Polygons, Array]:
    """Polygons from shapes drawn in their planes, wound about those planes' normals."""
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
    leader = _grow(triangles.xyz.reshape(-1, 3, 3), planes, first, second)
    joined = np.flatnonzero(np.bincount(leader, minlength=len(rows))[leader] > 1)
    if not len(joined):
        return surfaces
    leaders, label = np.unique(leader[joined], return_inverse=True)
    shapes = planes.take(leader[joined]).flatten(triangles.take(joined)).to_shapely()
    order, start = group(label, len(leaders))
    unions = np.empty(len(leaders), object)
    unions[:] = [shapely.union_all(shapes[order[a:b]]) for a, b in itertools.pairwise(start)]
    faces, source = _back_in_space(unions, planes.take(leaders))
    return surfaces.swap(rows[joined], faces, rows[joined[order[start[:-1]]]][source])


def _neighbours(triangles: Polygons, part: Array, kind: Array) -> tuple[Array, Array]:
    """Pairs of triangles of one part and class that share an edge."""
    point = point_labels(triangles.xyz)
    ends = np.sort(np.column_stack([point, point[triangles.next_vertex()]]), axis=1)
    owner = triangles.polygon_of_vertex
    edge = row_labels(np.column_stack([ends, part[owner], kind[owner]]))[0]
    order = np.argsort(edge, kind="stable")
    edge, owner = edge[order], owner[order]
    # Up to four triangles meet at an edge where two volumes touch.
    shared = [(np.flatnonzero(edge[gap:] == edge[:-gap]), gap) for gap in (1, 2, 3)]
    return np.concatenate([owner[k] for k, _ in shared]), np.concatenate(
        [owner[k + gap] for k, gap in shared]
    )


def _grow(corners: Array, planes: Planes, first: Array, second: Array) -> Array:
    """For each triangle, the largest triangle of its flat region.

    Regions grow from their largest triangle and are held to its plane, so a finely cut vault does
    not become one face by small steps.
    """
    leader = np.arange(len(corners))
    free = np.ones(len(corners), bool)
    parallel = np.abs(np.einsum("ij,ij->i", planes.normal[first], planes.normal[second])) > _JOIN_COSINE
    first, second = first[parallel], second[parallel]
    while len(first):
        region = components(len(corners), first, second)
        by_size = np.lexsort([-planes.area_m2, region])
        seed = by_size[np.searchsorted(region[by_size], region)]
        reach = corners - planes.centre[seed, None]
        off_m = np.abs(np.einsum("ijk,ik->ij", reach, planes.normal[seed])).max(axis=1)
        fits = off_m < _JOIN_M
        both = fits[first] & fits[second]
        patch = components(len(corners), first[both], second[both])
        taken = free & (patch == patch[seed])
        leader[taken] = seed[taken]
        free &= ~taken
        left = free[first] & free[second]
        first, second = first[left], second[left]
    return leader


def drop_duplicates(surfaces: Surfaces, report_skipped: Report) -> Surfaces:
    """Keep one of the polygons that have the same vertices.

    Only a copy within a part, or a part copied whole, goes: two neighbours each keep their side of
    a party wall.
    """
    if not len(surfaces):
        return surfaces
    polygons = surfaces.polygons
    scrambled = _scramble(point_labels(polygons.xyz))
    shape = np.add.reduceat(scrambled, polygons.vertex_start[:-1]).view(np.int64)
    by_kind = np.argsort(surfaces.kind, kind="stable")
    keep = np.zeros(len(surfaces), bool)
    keep[by_kind[row_labels(np.column_stack([shape, surfaces.part])[by_kind])[1]]] = True

    whole = np.zeros(surfaces.part.max() + 1, np.uint64)
    np.add.at(whole, surfaces.part[keep], _scramble(shape[keep]))
    keep &= np.isin(surfaces.part, np.unique(whole, return_index=True)[1])
    report_skipped(surfaces, np.flatnonzero(~keep), "a copy of another surface")
    return surfaces.take(np.flatnonzero(keep))


def _scramble(numbers: Array) -> Array:
    """Spread integers over 64 bits, so that a sum of them identifies the set."""
    bits = (numbers.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
    return bits ^ (bits >> np.uint64(29))


def report_non_planar(surfaces: Surfaces, report_repaired: Report) -> None:
    roofs = np.flatnonzero(surfaces.kind == Kind.ROOF)
    polygons = surfaces.polygons.take(roofs)
    low, high = fit_planes(polygons).flatten(polygons).bounds()
    warped = np.maximum(high[:, 2], -low[:, 2]) > NON_PLANAR_M
    report_repaired(surfaces, roofs[warped], "a roof is over 5 cm out of plane; a plane was fitted")
