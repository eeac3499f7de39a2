"""Footprints and eave outlines become flat-roofed blocks."""

from dataclasses import replace

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.elevation.footing import Footing
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.surfaces import Kind, Report, Surfaces
from roofsun.notes import Notes
from roofsun.readers.buildings.model import STOREY_M, Model

_TALLEST_M = 1000


def lift_outlines(
    model: Model, terrain: Terrain | Footing | None, notes: Notes, report_skipped: Report
) -> tuple[Surfaces, Array]:
    """The model's surfaces with each outline raised to a flat roof, and the height of each part's foot.

    The foot is NaN for parts that are not outlines.
    """
    foot_m = np.full(len(model.height), np.nan)
    is_outline = (model.surfaces.kind == Kind.OUTLINE) & (np.diff(model.surfaces.polygons.vertex_start) > 0)
    if not is_outline.any():
        return model.surfaces, foot_m
    rows = np.flatnonzero(is_outline)
    outlines = model.surfaces.take(rows)
    polygons = outlines.polygons
    height_m = np.where(model.height > 0, model.height, model.storeys * STOREY_M)[outlines.part]
    height_m[~((height_m > 0) & (height_m < _TALLEST_M))] = np.nan

    # A ring may still repeat its first vertex.
    counts = (polygons.xyz != polygons.xyz[polygons.next_vertex()])[:, :2].any(axis=1)

    def mean(values: Array) -> Array:
        known = ~np.isnan(values) & counts
        with np.errstate(invalid="ignore"):
            return np.bincount(polygons.polygon_of_vertex, np.where(known, values, 0)) / np.bincount(
                polygons.polygon_of_vertex, known
            )

    middle = np.nan_to_num(np.column_stack([mean(polygons.xyz[:, 0]), mean(polygons.xyz[:, 1])]))
    own_m = mean(polygons.xyz[:, 2])
    if not np.nan_to_num(own_m).any():
        own_m[:] = np.nan
    under = (
        np.full(len(polygons.xyz), np.nan)
        if terrain is None
        else terrain.heights(np.nan_to_num(polygons.xyz))
    )
    ground_m = mean(under)

    at_eaves = _at_eaves(middle, own_m, height_m, ground_m)
    if not np.isnan(own_m).all():
        notes.remark(
            f"{model.name}: the outlines' own Z is taken as that of the {'eaves' if at_eaves else 'ground'}."
        )
    elif terrain is None:
        notes.remark(f"{model.name}: with no terrain, the footprints stand on level ground at sea level.")
    base_m = own_m - height_m * at_eaves
    on_terrain = np.isnan(base_m) & ~np.isnan(ground_m)
    base_m = _fill_from_nearest(middle, np.where(on_terrain, ground_m, base_m))
    roof_m = np.where(at_eaves & ~np.isnan(own_m), own_m, base_m + height_m)
    lowest_m = np.fmin.reduceat(under, polygons.vertex_start[:-1])
    foot_m[:] = np.inf
    np.minimum.at(foot_m, outlines.part, np.where(on_terrain, lowest_m, base_m))
    foot_m[np.isinf(foot_m)] = np.nan

    report_skipped(outlines, np.flatnonzero(np.isnan(roof_m)), "no height")
    flat = polygons.with_xyz(np.column_stack([polygons.xyz[:, :2], roof_m[polygons.polygon_of_vertex]]))
    roofs = replace(outlines, polygons=flat, kind=np.full_like(outlines.kind, Kind.ROOF))
    others = model.surfaces.take(np.flatnonzero(~is_outline))
    return Surfaces.concat([others, roofs.take(np.flatnonzero(~np.isnan(roof_m)))]), foot_m


def _at_eaves(middle: Array, own_m: Array, height_m: Array, ground_m: Array) -> bool:
    """Whether 3D outlines are drawn at the eaves: then Z less the height follows the ground, and Z does not."""
    known = ~np.isnan(own_m + height_m)
    middle, own_m, height_m, rise_m = middle[known], own_m[known], height_m[known], (own_m - ground_m)[known]
    if not np.isnan(rise_m).all():
        as_ground, as_eaves = np.nanmedian(np.abs(rise_m)), np.nanmedian(np.abs(rise_m - height_m))
        if min(as_ground, as_eaves) < np.median(height_m):  # else the datums differ, and this tells nothing
            return bool(as_eaves < as_ground)
    if len(own_m) < 2:
        return True
    from scipy.spatial import KDTree

    neighbour = KDTree(middle).query(middle, k=2)[1][:, 1]
    step_m, taller_m = own_m[neighbour] - own_m, height_m[neighbour] - height_m
    return bool(np.abs(step_m - taller_m).sum() <= np.abs(step_m).sum())


def _fill_from_nearest(xy: Array, values: Array) -> Array:
    """Unknown values from the nearest known one, or 0 if there is none."""
    unknown = np.isnan(values)
    if unknown.all() or not unknown.any():
        return np.nan_to_num(values)
    from scipy.spatial import KDTree

    filled = values.copy()
    filled[unknown] = values[~unknown][KDTree(xy[~unknown]).query(xy[unknown])[1]]
    return filled
