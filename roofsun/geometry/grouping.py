"""Which polygons make one building, where the input does not say or says it badly."""

import numpy as np
import shapely

from roofsun.arrays import Array, components, row_labels
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.repair import LATTICE_SHIFT

# Vertices are the same within about this height, in the polygons' own unit.
_HEIGHT_TOLERANCE = 1e-3


def touching(polygons: Polygons, tolerance: float) -> Array:
    """A label shared by polygons that have a vertex in common or stand over one another.

    Standing over counts so that a chimney joins its roof. `tolerance` is in the polygons' own unit.
    """
    owner = polygons.polygon_of_vertex
    xyz = np.nan_to_num(polygons.xyz)
    point, first_vertex = row_labels(
        np.floor(xyz / [tolerance, tolerance, _HEIGHT_TOLERANCE] + LATTICE_SHIFT)
    )
    piece = components(len(polygons), owner, owner[first_vertex[point]])

    # The middle of one polygon of each piece is enough to find what it stands on.
    _, probed = np.unique(piece, return_index=True)
    sums = np.add.reduceat(polygons.xyz[:, :2], polygons.vertex_start[:-1])
    middles = shapely.points(np.nan_to_num(sums / np.diff(polygons.vertex_start)[:, None])[probed])
    shortest_ring = np.minimum.reduceat(np.diff(polygons.ring_start), polygons.first_ring[:-1])
    usable = np.flatnonzero(shortest_ring >= 3)
    footprints = polygons.with_xyz(xyz).take(usable).to_shapely()
    upper_piece, under = shapely.STRtree(footprints).query(middles, predicate="within")
    return components(len(probed), upper_piece, piece[usable[under]])[piece]


def clusters(name: Array, low: Array, high: Array, gap_m: float) -> Array:
    """A label shared by boxes that have the same name and are linked by gaps of at most `gap_m` in plan.

    `name` numbers the names from 0. `low` and `high` are the boxes' corners, (boxes, 2 or 3).
    """
    # Most names have no two boxes that far apart, and need no search.
    names = int(name.max(initial=-1)) + 1
    first_end = np.full((names, 2), np.inf)
    last_start = np.full((names, 2), -np.inf)
    np.minimum.at(first_end, name, high[:, :2])
    np.maximum.at(last_start, name, low[:, :2])
    scattered = np.flatnonzero((last_start - first_end > gap_m).any(axis=1)[name])

    boxes = shapely.box(*(low[scattered, :2] - gap_m / 2).T, *(high[scattered, :2] + gap_m / 2).T)
    first, second = shapely.STRtree(boxes).query(boxes)
    same_name = name[scattered[first]] == name[scattered[second]]
    cluster = np.zeros(len(name), np.int64)
    cluster[scattered] = components(len(scattered), first[same_name], second[same_name])
    label, _ = row_labels(np.column_stack([name, cluster]))
    return label
