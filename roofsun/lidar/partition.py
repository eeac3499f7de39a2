"""Sharing a footprint out among the planes of its roof."""

import numpy as np
import shapely
from rasterio import features
from scipy.spatial import KDTree

from roofsun.arrays import Array, components
from roofsun.lidar.plane_fitting import NO_PLANE, heights

# The footprint is shared out on pixels of this size, or on larger ones if there would be too many.
_PIXEL_M = 0.2
_MOST_PIXELS = 60_000
_BORDER_PIXELS = 2
# A smaller island of pixels joins its surroundings, and a smaller piece of a polygon is dropped.
_LEAST_M2 = 0.8
_SLIVER_M2 = 0.01
# Borders are straightened by up to this many pixels, and half a point spacing.
_STRAIGHTEN_PIXELS = 2.5
# A pixel looks at its nearest points, and tries the planes of those with these ranks.
_NEAREST_POINTS = 12
_RANKS_TRIED = (1, 3, 6, 11)
# A ridge decides for the pixels within this many point spacings of it, and one pixel.
_RIDGE_SPACINGS = 1.5
# A protrusion's points are this far above the planes of their nearest roof points.
_PROUD_M = 0.4
_ROOF_NEIGHBOURS = 6
# Near the footprint's edge, a higher point is more likely a neighbour's eaves.
_EDGE_M = 0.5
# A protrusion reaches half a spacing past its points, up to this, and as high as this quantile of them.
_WIDEST_RIM_M = 0.4
_TOP_QUANTILE = 0.8
# Only in a scan with a wider spacing than this can one point be a chimney.
_SPARSE_M = 0.5


def partition(
    footprint: shapely.Geometry, xy: Array, label: Array, planes: Array, spacing_m: float
) -> list[tuple[shapely.Polygon, int]]:
    """Polygons that tile the footprint, each with the number of its plane.

    `xy` (n, 2) are the points that lie on a plane, and `label` has the number of each one's among `planes`.
    Each pixel goes to the plane of the nearest point. Where two planes meet in a ridge or a valley, the
    border is the line on which they meet.
    """
    # Pixels in line with the building, so that steps in its roof come out straight.
    corners = shapely.get_coordinates(shapely.oriented_envelope(footprint))
    sides = corners[[1, 3]] - corners[0]
    lengths = np.linalg.norm(sides, axis=1)
    pixel_m = max(_PIXEL_M, np.sqrt(lengths.prod() / _MOST_PIXELS))
    columns, rows = np.ceil(lengths / pixel_m).astype(int) + 2 * _BORDER_PIXELS
    axes = sides / lengths[:, None] * pixel_m
    origin = corners[0] - _BORDER_PIXELS * axes.sum(axis=0)
    column_and_row = np.mgrid[:rows, :columns].reshape(2, -1).T[:, ::-1]
    middles = origin + (column_and_row + 0.5) @ axes

    image = _plane_of_pixels(middles, xy, label, planes, spacing_m).reshape(rows, columns)
    least_pixels = min(max(int(_LEAST_M2 / pixel_m**2), 2), image.size - 1)
    regions = list(features.shapes(features.sieve(image.astype(np.int32), least_pixels)))
    shapes = np.array([shapely.geometry.shape(outline) for outline, _ in regions])
    plane_of_shape = [int(plane) for _, plane in regions]
    if len(shapes) > 1:  # with a vertex at every pixel, neighbours have the same ones along their border
        tolerance = _STRAIGHTEN_PIXELS + spacing_m / pixel_m / 2
        shapes = shapely.coverage_simplify(shapely.segmentize(shapes, 1), tolerance, simplify_boundary=False)
    shapes = shapely.transform(shapes, lambda points: points @ axes + origin)
    pieces, source = shapely.get_parts(
        shapely.intersection(shapely.make_valid(shapes), footprint), return_index=True
    )
    return [
        (piece, plane_of_shape[k]) for piece, k in zip(pieces, source, strict=True) if piece.area > _SLIVER_M2
    ]


def _plane_of_pixels(middles: Array, xy: Array, label: Array, planes: Array, spacing_m: float) -> Array:
    """The plane of the point nearest to each of the `middles` (n, 2), or that on its side of a ridge."""
    _, nearest = KDTree(xy).query(middles, min(len(xy), _NEAREST_POINTS))
    own: Array = label[nearest[:, 0]]
    reach_m = _RIDGE_SPACINGS * spacing_m + _PIXEL_M
    for _ in range(2):  # near a hip's end, three planes meet
        for rank in _RANKS_TRIED:
            other = label[nearest[:, min(rank, nearest.shape[1] - 1)]]
            rows = np.flatnonzero(own != other)
            # The difference of two planes is zero on their ridge, and its sign tells the two sides apart.
            difference = planes[own[rows]] - planes[other[rows]]
            at_pixel = heights(difference, middles[rows])
            at_points = heights(difference[:, None], xy[nearest[rows]])
            labels = label[nearest[rows]]
            own_side = np.where(labels == own[rows, None], at_points, 0).sum(axis=1)
            other_side = np.where(labels == other[rows, None], at_points, 0).sum(axis=1)
            near_ridge = np.abs(at_pixel) < np.hypot(*difference[:, :2].T) * reach_m
            ridge_divides = own_side * other_side < 0
            moved = rows[near_ridge & ridge_divides & (at_pixel * other_side > 0)]
            own[moved] = other[moved]
    return own


def protrusions(
    footprint: shapely.Geometry, xyz: Array, on_plane: Array, planes: Array, spacing_m: float
) -> list[tuple[shapely.Polygon, float]]:
    """Chimneys and the like, from points that stand over the roof: a footprint and a top height for each.

    `on_plane` has the plane of each of the points (n, 3), or `NO_PLANE`.
    """
    on_roof = on_plane != NO_PLANE
    roof, loose = xyz[on_roof], xyz[~on_roof]
    _, nearest = KDTree(roof[:, :2]).query(loose[:, :2], min(len(roof), _ROOF_NEIGHBOURS))
    roof_m = heights(planes[on_plane[on_roof][nearest]], loose[:, None]).max(axis=1)
    well_inside = shapely.contains_xy(footprint.buffer(-_EDGE_M), *loose[:, :2].T)
    proud = loose[(loose[:, 2] > roof_m + _PROUD_M) & well_inside]

    pairs = KDTree(proud[:, :2]).query_pairs(2 * spacing_m, output_type="ndarray")
    cluster = components(len(proud), *pairs.T)
    rim_m = min(spacing_m / 2, _WIDEST_RIM_M)
    found = []
    for k in np.unique(cluster):
        points = proud[cluster == k]
        if len(points) > 1 or spacing_m > _SPARSE_M:
            outline = shapely.multipoints(points[:, :2]).convex_hull.buffer(rim_m, quad_segs=1)
            found.append((outline, float(np.quantile(points[:, 2], _TOP_QUANTILE))))
    return found
