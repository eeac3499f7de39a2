"""Each building's footprint, from its roofs seen from above."""

import numpy as np
import shapely

from roofsun.arrays import Array, take_runs
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.site.model import Site


def footprint_surfaces(site: Site, buildings: Array) -> Surfaces:
    """The roofs of each of the numbered buildings, or its walls if it has none, sorted by building."""
    order, start = site.surfaces_by_building
    positions, _ = take_runs(start, buildings)
    rows = order[positions]
    kind = site.surfaces.kind[rows]
    building = site.surfaces.building[rows]
    has_roof = np.isin(building, building[kind == Kind.ROOF])
    return site.surfaces.take(rows[kind == np.where(has_roof, Kind.ROOF, Kind.WALL)])


def merge_footprints(surfaces: Surfaces) -> Array:
    """One shapely geometry for each building of `footprint_surfaces`.

    Roofs are united in plan, and keep the height of their edges. Walls, which have no area in plan, are only
    collected.
    """
    buildings, first_surface = np.unique(surfaces.building, return_index=True)
    surface_count = np.diff(first_surface, append=len(surfaces))
    is_roof = surfaces.kind == Kind.ROOF
    has_roof = is_roof[first_surface]
    shapes = surfaces.polygons.to_shapely()
    shapes[is_roof] = shapely.make_valid(shapes[is_roof], method="structure", keep_collapsed=False)
    footprints = np.empty(len(buildings), object)
    # Buildings with equally many surfaces make a table (buildings, surfaces), which shapely takes in one call.
    for count, roofed in set(zip(surface_count.tolist(), has_roof.tolist(), strict=True)):
        rows = np.flatnonzero((surface_count == count) & (has_roof == roofed))
        table = shapes[first_surface[rows, None] + np.arange(count)]
        footprints[rows] = shapely.union_all(table, axis=1) if roofed else shapely.multipolygons(table)
    return footprints
