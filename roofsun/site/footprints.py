"""Each building's footprint, from its roofs seen from above."""

import numpy as np
import shapely

from roofsun.arrays import Array, take_runs
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.site.model import Site


def footprint_surfaces(site: Site, buildings: Array) -> Surfaces:
    """The roofs of each building, or its walls if it has none, sorted by building."""
    order, start = site.surfaces_by_building
    rows = order[take_runs(start, buildings)[0]]
    kind, building = site.surfaces.kind[rows], site.surfaces.building[rows]
    roofed = np.isin(building, building[kind == Kind.ROOF])
    return site.surfaces.take(rows[kind == np.where(roofed, Kind.ROOF, Kind.WALL)])


def merge_footprints(plans: Surfaces) -> Array:
    """Each building's roofs merged in plan, at the height of their edges."""
    buildings, first = np.unique(plans.building, return_index=True)
    pieces, is_roof = plans.polygons.to_shapely(), plans.kind == Kind.ROOF
    pieces[is_roof] = shapely.make_valid(pieces[is_roof], method="structure", keep_collapsed=False)
    merged, sizes = np.empty(len(buildings), object), np.diff(first, append=len(pieces))
    for size, roofed in {*zip(sizes.tolist(), is_roof[first].tolist(), strict=True)}:
        rows = np.flatnonzero((sizes == size) & (is_roof[first] == roofed))
        together = pieces[first[rows, None] + np.arange(size)]
        merged[rows] = shapely.union_all(together, axis=1) if roofed else shapely.multipolygons(together)
    return merged
