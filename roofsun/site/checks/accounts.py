"""Accounting for everything in a file: each object is analysed, only shades, or is skipped."""

from collections.abc import Mapping

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.notes import Notes, ObjectCount
from roofsun.readers.buildings.model import FLAG, Model, NoFigures, Role
from roofsun.readers.fields import Attributes

NO_ROW = -1


def rows_of_objects(model: Model) -> Array:
    """For each object of a repaired model, the row that its surfaces are filed under, or `NO_ROW` if none is left.

    That is its own row, unless it is a layer's record that was joined to those it touches.
    """
    surfaces = model.surfaces
    rows = np.full(len(model.ids), NO_ROW)
    rows[surfaces.part if model.is_layer else surfaces.building] = surfaces.building
    return rows


def is_analysed(surfaces: Surfaces, roles: Array, attributes: list[Attributes]) -> Array:
    """For each building, whether it has a roof or a wall that gets figures."""
    has_face = np.isin(
        np.arange(len(roles)), surfaces.building[np.isin(surfaces.kind, [Kind.ROOF, Kind.WALL])]
    )
    gets_figures = np.array([not isinstance(own.get(FLAG), NoFigures) for own in attributes], bool)
    return np.asarray(has_face & gets_figures & (roles == Role.BUILDING))


def account(model: Model, analysed: int, shading_only: int, notes: Notes) -> None:
    """Record what became of a model's objects. All that are not counted here were skipped."""
    held = len(model.ids) if model.object_count is None else model.object_count
    notes.objects.append(
        ObjectCount(
            file=model.name,
            objects="records" if model.is_layer else "objects",
            held=held,
            analysed=analysed,
            shading_only=shading_only,
            skipped=held - analysed - shading_only,
            left_out=dict(model.left_out),
        )
    )


def account_by_building(
    model: Model,
    rows: Array,
    building_of_row: Mapping[int, int],
    analysed: Array,
    shades: Array,
    notes: Notes,
) -> None:
    """An object shares the fate of its building. `analysed` and `shades` are by building."""
    buildings = np.array([building_of_row[row] for row in rows[rows != NO_ROW].tolist()], np.int64)
    count = int(analysed[buildings].sum())
    account(model, count, int(shades[buildings].sum()) - count, notes)
