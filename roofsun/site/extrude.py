"""Extrusion: footprints and eave lines, together called outlines, become flat-roofed blocks (LoD 1).

This module finds the height of each block's roof and foot. The walls between them are added in `merge`.
"""

from dataclasses import replace

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.elevation.footing import Footing
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Report, Surfaces
from roofsun.notes import Notes
from roofsun.readers.buildings.model import STOREY_M, Model

# No building is this tall, so such a height is a placeholder.
_TALLEST_M = 1000


def extrude_outlines(
    model: Model, ground: Terrain | Footing | None, notes: Notes, report_skipped: Report
) -> tuple[Surfaces, Array]:
    """The model's surfaces with each outline raised to a flat roof, and the height of each part's foot.

    An outline with Z lies at the eaves or on the ground, whichever fits the whole file better. One without
    stands on `ground`, else level with the nearest outline that has a base, else at sea level. An outline whose
    roof cannot be placed is skipped. The foot is NaN for parts that are not outlines.
    """
    surfaces = model.surfaces
    is_outline = (surfaces.kind == Kind.OUTLINE) & (np.diff(surfaces.polygons.vertex_start) > 0)
    if not is_outline.any():
        return surfaces, np.full(len(model.height), np.nan)
    outlines = surfaces.take(np.flatnonzero(is_outline))
    polygons = outlines.polygons
    height_m = np.where(model.height > 0, model.height, model.storeys * STOREY_M)[outlines.part]
    height_m[~((height_m > 0) & (height_m < _TALLEST_M))] = np.nan

    vertex_ground_m = np.full(len(polygons.xyz), np.nan)
    if ground is not None:
        vertex_ground_m = ground.heights(np.nan_to_num(polygons.xyz))
    x, y, own_z_m, ground_m = _vertex_means(polygons, [*polygons.xyz.T, vertex_ground_m])
    middle = np.nan_to_num(np.column_stack([x, y]))
    if not np.nan_to_num(own_z_m).any():  # a 2D layer that was saved with a Z of 0
        own_z_m[:] = np.nan

    at_eaves = _drawn_at_eaves(middle, own_z_m, height_m, ground_m)
    if not np.isnan(own_z_m).all():
        notes.remark(
            f"{model.name}: the outlines' own Z is taken as that of the {'eaves' if at_eaves else 'ground'}."
        )
    elif ground is None:
        notes.remark(f"{model.name}: with no terrain, the footprints stand on level ground at sea level.")

    # An outline with no height has no base of its own, and lends none to its neighbours.
    base_m = own_z_m - height_m if at_eaves else np.where(np.isnan(height_m), np.nan, own_z_m)
    on_terrain = np.isnan(base_m) & ~np.isnan(ground_m)
    base_m = _fill_from_nearest(middle, np.where(on_terrain, ground_m, base_m))
    roof_m = np.where(at_eaves & ~np.isnan(own_z_m), own_z_m, base_m + height_m)

    # On a slope, the height counts from the mean ground, but the walls reach down to the lowest.
    lowest_ground_m = np.fmin.reduceat(vertex_ground_m, polygons.vertex_start[:-1])
    foot_m = np.full(len(model.height), np.inf)
    np.minimum.at(foot_m, outlines.part, np.where(on_terrain, lowest_ground_m, base_m))
    foot_m[np.isinf(foot_m)] = np.nan

    report_skipped(outlines, np.flatnonzero(np.isnan(roof_m)), "no height")
    raised = polygons.with_xyz(np.column_stack([polygons.xyz[:, :2], roof_m[polygons.polygon_of_vertex]]))
    roofs = replace(outlines, polygons=raised, kind=np.full_like(outlines.kind, Kind.ROOF))
    others = surfaces.take(np.flatnonzero(~is_outline))
    return Surfaces.concat([others, roofs.take(np.flatnonzero(~np.isnan(roof_m)))]), foot_m


def _vertex_means(polygons: Polygons, quantities: list[Array]) -> list[Array]:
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


def _drawn_at_eaves(middle: Array, own_z_m: Array, height_m: Array, ground_m: Array) -> bool:
    """Whether 3D outlines are drawn at the eaves: then Z less the height follows the ground, and Z does not.

    The terrain decides if it can. Otherwise each outline's nearest neighbour stands in for the ground.
    """
    known = ~np.isnan(own_z_m + height_m)
    above_ground_m = (own_z_m - ground_m)[known]
    middle = middle[known]
    own_z_m = own_z_m[known]
    height_m = height_m[known]
    if not np.isnan(above_ground_m).all():
        error_as_ground_m = np.nanmedian(np.abs(above_ground_m))
        error_as_eaves_m = np.nanmedian(np.abs(above_ground_m - height_m))
        # If both are off by a whole building, the height datums differ, and this tells nothing.
        if min(error_as_ground_m, error_as_eaves_m) < np.median(height_m):
            return bool(error_as_eaves_m < error_as_ground_m)
    if len(own_z_m) < 2:
        return True
    from scipy.spatial import KDTree

    _, nearest_two = KDTree(middle).query(middle, k=2)
    neighbour = nearest_two[:, 1]  # the nearest is the outline itself
    step_m = own_z_m[neighbour] - own_z_m
    taller_m = height_m[neighbour] - height_m
    return bool(np.abs(step_m - taller_m).sum() <= np.abs(step_m).sum())


def _fill_from_nearest(xy: Array, values: Array) -> Array:
    """Unknown values from the nearest known one, or 0 if there is none."""
    unknown = np.isnan(values)
    if unknown.all() or not unknown.any():
        return np.nan_to_num(values)
    from scipy.spatial import KDTree

    _, nearest = KDTree(xy[~unknown]).query(xy[unknown])
    filled = values.copy()
    filled[unknown] = values[~unknown][nearest]
    return filled
