"""Outlines as shapes in plan, which can be cut."""

from collections.abc import Mapping

import numpy as np
import shapely

from roofsun.arrays import Array
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.readers.buildings.model import Model

# What a cut leaves is a sliver if it is smaller or, on average, narrower than this.
_LEAST_AREA_M2 = 1.0
_LEAST_WIDTH_M = 0.5


def is_outline(surfaces: Surfaces) -> Array:
    return np.asarray((surfaces.kind == Kind.OUTLINE) & (np.diff(surfaces.polygons.vertex_start) > 0))


def shapes_in_plan(polygons: Polygons) -> Array:
    """A valid 2D shape for each polygon. It is empty for one that is too broken, which is listed later."""
    is_bad = np.zeros(len(polygons), bool)
    is_bad[polygons.polygon_of_vertex[~np.isfinite(polygons.xyz[:, :2]).all(axis=1)]] = True
    ring_owner = np.repeat(np.arange(len(polygons)), np.diff(polygons.first_ring))
    is_bad[ring_owner[np.diff(polygons.ring_start) < 3]] = True
    sound = polygons.take(np.flatnonzero(~is_bad))
    shapes = np.full(len(polygons), shapely.Polygon(), object)
    shapes[~is_bad] = shapely.force_2d(sound.with_xyz(np.nan_to_num(sound.xyz)).to_shapely())
    invalid = ~shapely.is_valid(shapes)
    shapes[invalid] = shapely.make_valid(shapes[invalid], method="structure", keep_collapsed=False)
    return shapes


def remainder(shape: shapely.Geometry, others: Array) -> shapely.Geometry:
    """What the other shapes leave of a shape, without slivers."""
    pieces = shapely.get_parts(shapely.difference(shape, shapely.union_all(others)))
    area_m2 = shapely.area(pieces)
    is_kept = (area_m2 > _LEAST_AREA_M2) & (2 * area_m2 > _LEAST_WIDTH_M * shapely.length(pieces))
    return shapely.multipolygons(pieces[is_kept]) if is_kept.any() else shapely.Polygon()


def reshape(model: Model, shapes: Mapping[int, shapely.Geometry]) -> None:
    """Give the numbered surfaces these shapes, each level at its mean Z. An empty shape removes its surface."""
    if not shapes:
        return
    rows = np.array(list(shapes))
    polygons, shape = Polygons.from_shapely(np.array(list(shapes.values()), object))
    old = model.surfaces.polygons.take(rows)
    (z,) = vertex_means(old, [old.xyz[:, 2]])
    polygons = polygons.with_xyz(np.column_stack([polygons.xyz[:, :2], z[shape][polygons.polygon_of_vertex]]))
    model.surfaces = model.surfaces.swap(rows, polygons, rows[shape])


def vertex_means(polygons: Polygons, quantities: list[Array]) -> list[Array]:
    """Each polygon's mean of each quantity (vertices,), leaving out NaN; NaN where nothing is left."""
    # A ring may still repeat its first vertex, which must not count twice.
    is_distinct = (polygons.xyz != polygons.xyz[polygons.next_vertex()])[:, :2].any(axis=1)
    polygon = polygons.polygon_of_vertex
    means = []
    for values in quantities:
        counted = ~np.isnan(values) & is_distinct
        with np.errstate(invalid="ignore"):
            means.append(np.bincount(polygon, np.where(counted, values, 0)) / np.bincount(polygon, counted))
    return means
