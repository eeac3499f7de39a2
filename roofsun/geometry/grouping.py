"""Which polygons make one building, where the input does not say or says it badly."""

import numpy as np
import shapely

from roofsun.arrays import Array, components, row_labels
from roofsun.geometry.polygons import Polygons


def touching(polygons: Polygons, tolerance: float) -> Array:
    """A label shared by polygons that have a vertex in common or stand over one another.

    Standing over counts so that a chimney joins its roof. `tolerance` is in the polygons' own unit.
    """
    owner = polygons.polygon_of_vertex
    lattice = np.floor(np.nan_to_num(polygons.xyz) / [tolerance, tolerance, 1e-3] + 0.3712)
    point, first = row_labels(lattice)
    label = components(len(polygons), owner, owner[first[point]])
    # One probe for each piece is enough to find what it stands on.
    probes = np.unique(label, return_index=True)[1]
    sizes = np.diff(polygons.ring_start)
    whole = np.flatnonzero(np.minimum.reduceat(sizes, polygons.first_ring[:-1]) >= 3)
    plans = polygons.with_xyz(np.nan_to_num(polygons.xyz)).take(whole).to_shapely()
    sums = np.add.reduceat(polygons.xyz[:, :2], polygons.vertex_start[:-1])
    middles = shapely.points(np.nan_to_num(sums / np.diff(polygons.vertex_start)[:, None])[probes])
    piece, under = shapely.STRtree(plans).query(middles, predicate="within")
    return components(len(probes), piece, label[whole[under]])[label]


def clusters(name: Array, low: Array, high: Array, gap_m: float) -> Array:
    """A label shared by boxes that have the same name and are linked by gaps of at most `gap_m`."""
    count = int(name.max(initial=-1)) + 1
    least, most = np.full((count, 2), np.inf), np.full((count, 2), -np.inf)
    np.minimum.at(least, name, high[:, :2])
    np.maximum.at(most, name, low[:, :2])
    spread = np.flatnonzero((most - least > gap_m).any(axis=1)[name])
    boxes = shapely.box(*(low[spread, :2] - gap_m / 2).T, *(high[spread, :2] + gap_m / 2).T)
    first, second = shapely.STRtree(boxes).query(boxes)
    same = name[spread[first]] == name[spread[second]]
    cluster = np.zeros(len(name), np.int64)
    cluster[spread] = components(len(spread), first[same], second[same])
    return row_labels(np.column_stack([name, cluster]))[0]
