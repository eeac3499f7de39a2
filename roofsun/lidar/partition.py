"""Sharing a footprint out among the planes of its roof."""

import numpy as np
import shapely
from rasterio import features
from scipy.spatial import KDTree

from roofsun.arrays import Array, components
from roofsun.lidar.plane_fitting import heights

_PIXEL_M, _MOST_PIXELS = 0.2, 60_000
_LEAST_M2, _PROUD_M = 0.8, 0.4


def partition(
    footprint: shapely.Geometry, xy: Array, label: Array, planes: Array, spacing_m: float
) -> list[tuple[shapely.Polygon, int]]:
    """Polygons that tile the footprint, each with its plane. `xy` are the points that have one.

    Each spot goes to the plane of the nearest point. Where two planes meet in a ridge or a valley, the
    border is the line on which they meet.
    """
    # Pixels in line with the building, so that steps in its roof come out straight.
    corners = shapely.get_coordinates(shapely.oriented_envelope(footprint))
    sides = corners[[1, 3]] - corners[0]
    lengths = np.linalg.norm(sides, axis=1)
    pixel_m = max(_PIXEL_M, np.sqrt(lengths.prod() / _MOST_PIXELS))
    columns, rows = np.ceil(lengths / pixel_m).astype(int) + 4
    axes = sides / lengths[:, None] * pixel_m
    origin = corners[0] - 2 * axes.sum(axis=0)
    spots = origin + (np.mgrid[:rows, :columns].reshape(2, -1).T[:, ::-1] + 0.5) @ axes

    near = KDTree(xy).query(spots, min(len(xy), 12))[1]
    own = label[near[:, 0]]
    for _ in range(2):  # near a hip's end, three planes meet
        for rank in (1, 3, 6, 11):
            own = _by_ridge(
                spots, xy, near, label, planes, own, label[near[:, min(rank, near.shape[1] - 1)]], spacing_m
            )
    image = features.sieve(
        own.reshape(rows, columns).astype(np.int32), min(max(int(_LEAST_M2 / pixel_m**2), 2), own.size - 1)
    )
    found = [(shapely.geometry.shape(shape), int(k)) for shape, k in features.shapes(image)]
    shapes = np.array([shape for shape, _ in found])
    if len(found) > 1:  # with a vertex at every pixel, neighbours have the same ones along their border
        shapes = shapely.coverage_simplify(
            shapely.segmentize(shapes, 1), 2.5 + spacing_m / pixel_m / 2, simplify_boundary=False
        )
    shapes = shapely.transform(shapes, lambda points: points @ axes + origin)
    pieces, source = shapely.get_parts(
        shapely.intersection(shapely.make_valid(shapes), footprint), return_index=True
    )
    return [(piece, found[k][1]) for piece, k in zip(pieces, source, strict=True) if piece.area > 0.01]


def _by_ridge(
    spots: Array,
    xy: Array,
    near: Array,
    label: Array,
    planes: Array,
    own: Array,
    other: Array,
    spacing_m: float,
) -> Array:
    """Spots near the line where two planes meet, and on the other plane's side of it, go to that plane."""
    rows = np.flatnonzero(own != other)
    difference = planes[own[rows]] - planes[other[rows]]
    at_spot = heights(difference, spots[rows])
    at_points, labels = heights(difference[:, None], xy[near[rows]]), label[near[rows]]
    own_side, other_side = ((at_points * (labels == plane[rows, None])).sum(axis=1) for plane in (own, other))
    close = np.abs(at_spot) < np.hypot(*difference[:, :2].T) * (1.5 * spacing_m + 0.2)
    moves = rows[close & (own_side * other_side < 0) & (at_spot * other_side > 0)]
    own = own.copy()
    own[moves] = other[moves]
    return own


def protrusions(
    footprint: shapely.Geometry, xyz: Array, on_plane: Array, planes: Array, spacing_m: float
) -> list[tuple[shapely.Polygon, float]]:
    """Chimneys and the like, from points that stand over their neighbours: a plan and a top for each."""
    loose, roof = xyz[on_plane < 0], xyz[on_plane >= 0]
    near = KDTree(roof[:, :2]).query(loose[:, :2], min(len(roof), 6))[1]
    under_m = heights(planes[on_plane[on_plane >= 0][near]], loose[:, None])
    # Near the edge, a higher point is more likely a neighbour's eaves.
    loose = loose[
        (loose[:, 2] > under_m.max(axis=1) + _PROUD_M)
        & shapely.contains_xy(footprint.buffer(-0.5), *loose[:, :2].T)
    ]
    pairs = KDTree(loose[:, :2]).query_pairs(2 * spacing_m, output_type="ndarray")
    label = components(len(loose), *pairs.T)
    groups = [loose[label == k] for k in np.unique(label)]
    return [
        (
            shapely.multipoints(group[:, :2]).convex_hull.buffer(min(spacing_m, 0.8) / 2, quad_segs=1),
            float(np.quantile(group[:, 2], 0.8)),
        )
        for group in groups
        if len(group) > 1 or spacing_m > 0.5
    ]
