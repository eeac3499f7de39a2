"""Outlines that have no height. Each still stands and shades, and is flagged."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError, some
from roofsun.geometry.surfaces import Kind
from roofsun.notes import Notes
from roofsun.readers.buildings.model import FLAG, STOREY_M, Fallback, Model, NoFigures, Role
from roofsun.site.extrude.plan import is_outline, remainder, reshape, shapes_in_plan

NO_HEIGHT = NoFigures("no height")
DEFAULT_HEIGHT = "default height"
# A guess is the median height of this many of the nearest outlines that have one.
_NEIGHBOURS = 9
# A smaller overlap is only the rounding of a shared wall.
_LEAST_OVERLAP_M2 = 0.05
# A guess that holds over this share of a real building is no higher than that building.
_HOLDS_SHARE = 0.5
# One that lies wholly within real buildings keeps its row, but is only this high.
_HIDDEN_M = 0.05


@dataclass(frozen=True)
class _Known:
    """The surfaces whose height is known, of all the models."""

    models: Sequence[Model]
    model: Array
    row: Array  # among its model's surfaces
    box: Array  # (surfaces, 4) in plan
    height_m: Array  # NaN but for outlines

    @classmethod
    def of(cls, models: Sequence[Model], missing: Sequence[Array]) -> "_Known":
        columns = []
        for number, (model, lacks) in enumerate(zip(models, missing, strict=True)):
            surfaces = model.surfaces
            is_solid = (model.roles[surfaces.building] != Role.VEGETATION) & (surfaces.kind != Kind.WALL)
            row = np.flatnonzero(is_solid & ~lacks & (np.diff(surfaces.polygons.vertex_start) > 2))
            if not len(row):
                continue
            low, high = surfaces.polygons.take(row).bounds()
            box = np.column_stack([low[:, :2], high[:, :2]])
            height_m = np.full(len(row), np.nan)
            outline = surfaces.kind[row] == Kind.OUTLINE
            height_m[outline] = model.height[surfaces.part[row[outline]]]
            placed = np.isfinite(box).all(axis=1)
            columns.append((np.full(placed.sum(), number), row[placed], box[placed], height_m[placed]))
        none = (np.empty(0, int), np.empty(0, int), np.empty((0, 4)), np.empty(0))
        return cls(models, *(np.concatenate(column) for column in zip(none, *columns, strict=True)))

    def overlaps(self, shapes: Array) -> tuple[Array, Array, Array]:
        """For each overlap: the number of one of the shapes, and the known surface's shape and height."""
        shape, known = shapely.STRtree(shapely.box(*self.box.T)).query(shapes)
        others = np.empty(len(known), object)
        for number in np.unique(self.model[known]).tolist():
            own = self.model[known] == number
            others[own] = shapes_in_plan(self.models[number].surfaces.polygons.take(self.row[known[own]]))
        overlaps = shapely.area(shapely.intersection(shapes[shape], others)) > _LEAST_OVERLAP_M2
        return shape[overlaps], others[overlaps], self.height_m[known[overlaps]]


def fill_missing_heights(models: Sequence[Model], missing: Sequence[Array], notes: Notes) -> None:
    """Give a height and a flag to the outlines that `missing` marks among each model's surfaces, in place.

    It is `--default-height`, or else a guess from the neighbours, which then leaves the building without figures.
    Either way the outline gives way to the buildings of known height that it overlaps.
    """
    if not any(lacks.any() for lacks in missing):
        return
    known = _Known.of(models, missing)
    samples = _height_samples(models, known)
    new_shapes = []
    guessed: dict[str, list[str]] = {}
    option = Fallback().option
    for model, lacks in zip(models, missing, strict=True):
        rows = np.flatnonzero(lacks)
        if not len(rows):
            continue
        fallback = model.fallback or Fallback()
        is_guess = bool(np.isnan(fallback.height_m))
        if is_guess and not len(samples):
            raise DataError(
                f"{model.name}: {len(rows):,} of its outlines have no height, and no other building has one to go "
                f"by. Give them one with {fallback.option}, or name the field that holds it."
            )
        shapes = shapes_in_plan(model.surfaces.polygons.take(rows))
        rows, shapes = rows[~shapely.is_empty(shapes)], shapes[~shapely.is_empty(shapes)]
        if not len(rows):
            continue
        part = model.surfaces.part[rows]
        height_m = np.full(len(rows), fallback.height_m)
        if is_guess:
            height_m = np.where(model.is_canopy[part], STOREY_M, _local_median(shapes, samples))
        cut, most_m = _give_way(shapes, known)
        is_hidden = most_m == _HIDDEN_M
        height_m = np.minimum(height_m, np.where(is_guess | is_hidden, most_m, np.inf))
        np.fmax.at(model.height, part, height_m)
        new_shapes.append((model, {int(rows[number]): shape for number, shape in cut.items()}))

        building = model.surfaces.building[rows]
        for row in np.unique(building).tolist():
            has_figures = not is_guess and row in building[~is_hidden]
            model.attributes[row] = model.attributes[row] | {
                FLAG: DEFAULT_HEIGHT if has_figures else NO_HEIGHT
            }
        if is_guess:
            guessed.setdefault(model.name, []).extend(model.ids[row] for row in np.unique(building))
            option = fallback.option
            answer = Answer("the median of the neighbours'", Basis.DEFAULT, "a building shades even so")
        else:
            answer = Answer(f"{fallback.height_m:g} m", Basis.OPTION)
        notes.assume(model.name, "a missing height", fallback.option, answer)
    for model, shapes_by_row in new_shapes:
        reshape(model, shapes_by_row)
    if guessed:
        _warn(guessed, option, notes)


def _warn(guessed: dict[str, list[str]], option: str, notes: Notes) -> None:
    """`guessed` has the ids by file."""
    ids = [name for names in guessed.values() for name in names]
    subject = "1 footprint has" if len(ids) == 1 else f"{len(ids):,} footprints have"
    notes.warn(
        f"{some(guessed, 3)}: {subject} no height ({some(ids, 3)}). Each shades at its neighbours' height, and gets "
        f"no figures. Pass {option} to give such footprints a height."
    )


def _height_samples(models: Sequence[Model], known: _Known) -> Array:
    """(samples, 3): x, y and height of the outlines that have one, or with none, of the 3D buildings."""
    middle = (known.box[:, :2] + known.box[:, 2:]) / 2
    samples = [np.column_stack([middle, known.height_m])[known.height_m > 0]]
    if len(samples[0]):
        return samples[0]
    for model in models:
        surfaces = model.surfaces
        polygons = surfaces.polygons
        building = surfaces.building[polygons.polygon_of_vertex]
        low, high = np.full((2, len(model.ids), 3), np.nan)
        np.fmin.at(low, building, polygons.xyz)
        np.fmax.at(high, building, polygons.xyz)
        height_m = high[:, 2] - low[:, 2]
        is_flat = np.isin(np.arange(len(model.ids)), surfaces.building[is_outline(surfaces)])
        # A roof with no walls rises less than a storey, as a rule, and does not tell its building's height.
        tells = (height_m >= STOREY_M) & ~is_flat & (model.roles != Role.VEGETATION) & ~np.isnan(low[:, 0])
        samples.append(np.column_stack([(low + high)[:, :2] / 2, height_m])[tells])
    return np.concatenate(samples)


def _local_median(shapes: Array, samples: Array) -> Array:
    from scipy.spatial import KDTree

    middle = shapely.get_coordinates(shapely.centroid(shapes))
    _, nearest = KDTree(samples[:, :2]).query(middle, k=range(1, min(_NEIGHBOURS, len(samples)) + 1))
    return np.asarray(np.median(samples[nearest, 2], axis=1))


def _give_way(shapes: Array, known: _Known) -> tuple[dict[int, shapely.Geometry], Array]:
    """What is left of the shapes that overlap known buildings, by number, and how high each shape may be."""
    most_m = np.full(len(shapes), np.inf)
    shape, others, height_m = known.overlaps(shapes)
    is_held = shapely.area(shapely.intersection(shapes[shape], others)) > _HOLDS_SHARE * shapely.area(others)
    np.fmin.at(most_m, shape[is_held], height_m[is_held])
    cut = {}
    for number in np.unique(shape).tolist():
        left = remainder(shapes[number], others[shape == number])
        if left.is_empty:
            most_m[number] = _HIDDEN_M
        else:
            cut[number] = left
    return cut, most_m
