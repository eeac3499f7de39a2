"""The height of each block's roof, foot and underside. The walls between them are added in `merge`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.geometry.elevation.footing import Footing
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Report, Surfaces
from roofsun.notes import Notes
from roofsun.readers.buildings.model import STOREY_M, Model, Role
from roofsun.readers.buildings.outlines.heights import follows_heights, nearest_other
from roofsun.site.extrude.missing import fill_missing_heights
from roofsun.site.extrude.parts import join_parts
from roofsun.site.extrude.plan import is_outline, vertex_means

# No building is this tall, so such a height is a placeholder.
_TALLEST_M = 999
_CANOPY_THICKNESS_M = 0.2


class Block(NamedTuple):
    """Elevations under roofs. Both are NaN for a roof that is not an extruded outline."""

    foot_m: Array
    underside_m: Array  # NaN too if it stands on the ground


class _Levels(NamedTuple):
    """Where outlines lie, by outline. NaN is for unknown."""

    middle: Array  # (outlines, 2)
    own_z_m: Array
    ground_m: Array  # the mean at its corners
    lowest_ground_m: Array

    @classmethod
    def of(cls, polygons: Polygons, ground: Terrain | Footing | None) -> "_Levels":
        vertex_ground_m = np.full(len(polygons.xyz), np.nan)
        if ground is not None:
            vertex_ground_m = ground.heights(np.nan_to_num(polygons.xyz))
        x, y, own_z_m, ground_m = vertex_means(polygons, [*polygons.xyz.T, vertex_ground_m])
        if not np.nan_to_num(own_z_m).any():  # a 2D layer that was saved with a Z of 0
            own_z_m[:] = np.nan
        lowest_ground_m = np.fmin.reduceat(vertex_ground_m, polygons.vertex_start[:-1])
        return cls(np.nan_to_num(np.column_stack([x, y])), own_z_m, ground_m, lowest_ground_m)


def prepare_outlines(models: Sequence[Model], ground: Terrain | Footing | None, notes: Notes) -> list[bool]:
    """Join parts to their buildings and give every outline a height in metres, in place.

    Returns, for each model, whether its outlines' Z is that of the eaves.
    """
    for model in models:
        _settle_heights(model)
    join_parts(models)
    at_eaves, missing = [], []
    for model in models:
        _apply_constant_height(model, notes)
        own_at_eaves, lacks = _eaves_and_missing(model, ground, notes)
        at_eaves.append(own_at_eaves)
        missing.append(lacks)
    fill_missing_heights(models, missing, notes)
    return at_eaves


def _settle_heights(model: Model) -> None:
    """Make `height` that of the top above the ground, from storeys if need be, and fill in the other columns."""
    count = len(model.height)
    if not len(model.min_height):
        model.min_height = np.full(count, np.nan)
    if not len(model.is_canopy):
        model.is_canopy = np.zeros(count, bool)
    height_m = model.height
    if len(model.storeys):
        height_m = np.where((height_m > 0) & (height_m < _TALLEST_M), height_m, model.storeys * STOREY_M)
    height_m = np.where((height_m > 0) & (height_m < _TALLEST_M), height_m, np.nan)
    # A top that is under its own underside was counted from there.
    model.height = np.where(height_m < model.min_height, height_m + model.min_height, height_m)


def _apply_constant_height(model: Model, notes: Notes) -> None:
    """The number in `--height-field 9` is as good as one in a field."""
    fallback = model.fallback
    lacks = np.isnan(model.height)
    if fallback and not fallback.is_flagged and lacks[model.surfaces.part[is_outline(model.surfaces)]].any():
        model.height[lacks] = fallback.height_m
        if not model.is_layer:  # a layer's reader records it with the fields
            answer = Answer(f"{fallback.height_m:g} m", Basis.OPTION)
            notes.assume(model.name, "a missing height", fallback.option, answer)


def _eaves_and_missing(model: Model, ground: Terrain | Footing | None, notes: Notes) -> tuple[bool, Array]:
    """Whether the outlines are drawn at the eaves, and which surfaces are outlines whose roof cannot be placed."""
    surfaces = model.surfaces
    lacks = is_outline(surfaces)
    rows = np.flatnonzero(lacks)
    if not len(rows):
        return False, lacks
    height_m = model.height[surfaces.part[rows]]
    polygons = surfaces.polygons.take(rows)
    levels = _Levels.of(polygons, ground if np.nan_to_num(polygons.xyz[:, 2]).any() else None)
    at_eaves = _drawn_at_eaves(levels.middle, levels.own_z_m, height_m, levels.ground_m)
    if not np.isnan(levels.own_z_m).all():
        place = "that of the eaves" if at_eaves else "that of the ground"
        answer = Answer(place, Basis.EVIDENCE, "that fits the terrain or the neighbours better")
        notes.assume(model.name, "an outline's own Z", None, answer)
    elif ground is None:
        answer = Answer("level, and at sea level", Basis.DEFAULT, "there is no terrain")
        notes.assume(model.name, "the ground under the footprints", None, answer)
    is_placed = ~np.isnan(height_m) | (at_eaves & ~np.isnan(levels.own_z_m))
    lacks[rows] = ~is_placed & (model.roles[surfaces.building[rows]] != Role.VEGETATION)
    return at_eaves, lacks


def extrude_outlines(
    model: Model, ground: Terrain | Footing | None, at_eaves: bool, report_skipped: Report
) -> tuple[Surfaces, Block]:
    """A prepared model's surfaces with each outline raised to a flat roof, and the block of each part.

    An outline with no Z stands on `ground`, else level with the nearest outline that has a base, else at sea
    level. One whose roof cannot be placed is skipped.
    """
    surfaces = model.surfaces
    blocks = Block(*np.full((2, len(model.height)), np.nan))
    rows = np.flatnonzero(is_outline(surfaces))
    if not len(rows):
        return surfaces, blocks
    outlines = surfaces.take(rows)
    polygons = outlines.polygons
    height_m = model.height[outlines.part]
    middle, own_z_m, ground_m, lowest_ground_m = _Levels.of(polygons, ground)

    # An outline with no height has no base of its own, and lends none to its neighbours.
    base_m = own_z_m - height_m if at_eaves else np.where(np.isnan(height_m), np.nan, own_z_m)
    on_terrain = np.isnan(base_m) & ~np.isnan(ground_m)
    under_all_m = np.nan_to_num(np.fmin.reduce(own_z_m) - STOREY_M)
    base_m = _fill_from_nearest(middle, np.where(on_terrain, ground_m, base_m), under_all_m)
    roof_m = np.where(at_eaves & ~np.isnan(own_z_m), own_z_m, base_m + height_m)

    # On a slope, the height counts from the mean ground, but the walls reach down to the lowest.
    np.fmin.at(blocks.foot_m, outlines.part, np.where(on_terrain, lowest_ground_m, base_m))
    clearance_m = model.min_height[outlines.part]
    is_canopy = model.is_canopy[outlines.part] & ~(clearance_m > 0)
    underside_m = np.where(is_canopy, np.inf, np.where(clearance_m > 0, base_m + clearance_m, np.nan))
    np.fmin.at(blocks.underside_m, outlines.part, np.minimum(underside_m, roof_m - _CANOPY_THICKNESS_M))

    report_skipped(outlines, np.flatnonzero(np.isnan(roof_m)), "no height")
    raised = polygons.with_xyz(np.column_stack([polygons.xyz[:, :2], roof_m[polygons.polygon_of_vertex]]))
    roofs = replace(outlines, polygons=raised, kind=np.full_like(outlines.kind, Kind.ROOF))
    others = surfaces.take(np.flatnonzero(~is_outline(surfaces)))
    return Surfaces.concat([others, roofs.take(np.flatnonzero(~np.isnan(roof_m)))]), blocks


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
    return follows_heights(own_z_m, height_m, nearest_other(middle))


def _fill_from_nearest(xy: Array, values: Array, otherwise: float) -> Array:
    """Unknown values from the nearest known one, or `otherwise` if there is none."""
    unknown = np.isnan(values)
    if unknown.all() or not unknown.any():
        return np.nan_to_num(values, nan=otherwise)
    from scipy.spatial import KDTree

    _, nearest = KDTree(xy[~unknown]).query(xy[unknown])
    filled = values.copy()
    filled[unknown] = values[~unknown][nearest]
    return filled
