"""How high a layer's outlines are: which fields say so, and what their values mean.

The limits are our own choices.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis, two_readings
from roofsun.errors import DataError, did_you_mean, some
from roofsun.notes import Notes
from roofsun.readers import fields
from roofsun.readers.buildings.model import STOREY_M, Model, Reading, has_z
from roofsun.readers.buildings.outlines import units
from roofsun.readers.buildings.outlines.tags import schema_of
from roofsun.readers.buildings.records import Records

_HEIGHT_NAMES = [*fields.HEIGHT_NAMES, *units.NEW_YORK_HEIGHTS]
# With a unit after them, these are heights too.
_SHORT_NAMES = ["h", "ht", "hgt", "bldg_ht", "bldg_hgt"]
_SOUNDS_LIKE_A_SIZE = re.compile(
    r"height|hgt|hoehe|höhe|hoogte|haut|altezza|altura|store?y|storie|floors|etage"
)
# What tables write for "unknown", apart from 0 and negative numbers.
_HEIGHT_PLACEHOLDERS = [999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999]
_STOREY_PLACEHOLDERS = [99, 999, 9999]
# Two fields agree if the median ratio of their values is this near to what their units explain.
_AGREEMENT = 0.1
# Heights are elevations if even the low ones are this high, and most are this many times the plan's diagonal.
_LEAST_ELEVATION_M = 50
_ELEVATION_DIAGONALS = 5
_LOW_PERCENTILE = 10
_LEAST_FOR_ELEVATIONS = 3
# The ground rises by less than this from most buildings to the next, while flat roofs differ more or not at all.
_GROUND_STEP_M = 1.0
_GROUND_SHARE = 0.75
_LEAST_FOR_GROUND = 8


class NoHeightError(DataError):
    """A layer of 2D footprints has no field that is known to hold their height."""


@dataclass(frozen=True)
class _Lengths:
    """A field of lengths, by record. NaN is for none."""

    name: str
    value: Array
    in_metres: Array  # it stated its unit; else it is in the field's

    @classmethod
    def of(cls, records: Records, name: str) -> "_Lengths":
        value, in_metres = np.array([fields.as_length(value) for value in records.columns[name]], float).T
        is_length = (value > 0) & np.isfinite(value) & ~_is_among(value, _HEIGHT_PLACEHOLDERS)
        return cls(name, np.where(is_length, value, np.nan), in_metres > 0)

    def metres(self, unit_m: float) -> Array:
        return np.where(self.in_metres, self.value, self.value * unit_m)

    @property
    def likely_m(self) -> Array:
        """In metres, going by the name alone."""
        return self.metres(fields.UNITS_M[fields.unit_in_name(self.name)[1] or "m"])


def _is_among(values: Array, placeholders: Sequence[float]) -> Array:
    """Allowing for single precision."""
    return np.asarray(np.isclose(values[:, None], placeholders, rtol=1e-6).any(axis=1))


def useful_fields(names: Sequence[str], reading: Reading) -> list[str]:
    """The fields that this module may look at."""
    wanted = [
        *fields.STOREY_NAMES,
        *reading.height_field,
        reading.storeys_field or "",
        *units.NEW_YORK_FIELDS,
    ]
    return [*fields.all_of(names, wanted), *_recognised_heights(names), *_possible_sizes(names)]


def _recognised_heights(names: Sequence[str]) -> list[str]:
    """Best first, which are those that state their unit."""
    stems = {name: fields.unit_in_name(name) for name in names}
    with_unit = [
        name
        for name, (stem, unit) in stems.items()
        if unit and fields.first_of([stem], [*_HEIGHT_NAMES, *_SHORT_NAMES])
    ]
    with_unit.sort(key=lambda name: stems[name][1] != "m")
    return list(dict.fromkeys([*with_unit, *fields.all_of(names, _HEIGHT_NAMES)]))


def _possible_sizes(names: Sequence[str]) -> list[str]:
    return [name for name in names if _SOUNDS_LIKE_A_SIZE.search(name.lower())]


def _size_fields(records: Records, reading: Reading) -> tuple[list[str], str | None]:
    """The fields of heights and the field of storeys: those that the options name, or else are recognised."""
    named = records.find(*reading.height_field)
    if named and fields.first_of([named], fields.STOREY_NAMES):  # as in `--height-field levels`
        return [], named
    storeys = records.find(*([reading.storeys_field] if reading.storeys_field else fields.STOREY_NAMES))
    if named or reading.storeys_field:
        return [named] if named else [], storeys
    return _recognised_heights(list(records.columns)), storeys


def has_sizes(records: Records, reading: Reading) -> bool:
    """Whether a field, or a number in `--height-field`, says how high the polygons are."""
    return any(_size_fields(records, reading)) or not reading.fallback.is_flagged


def add_heights(model: Model, records: Records, reading: Reading, notes: Notes) -> None:
    """Give the model the height, storeys and underside of each record, as far as the fields have them."""
    model.fallback = reading.fallback
    height_fields, storeys_field = _size_fields(records, reading)
    if not height_fields and not storeys_field and math.isnan(reading.fallback.height_m):
        raise _no_height(model, reading)
    if reading.plan_only or not height_fields:
        model.height_unit_m = 1.0
    if reading.plan_only:
        return
    if storeys_field:
        model.storeys = _storeys(model, records, storeys_field, reading, notes)
    if height_fields:
        _read_heights(model, records, height_fields, reading, notes)
    _read_undersides(model, records, notes)
    if not reading.fallback.is_flagged:
        answer = Answer(f"{reading.fallback.height_m:g} m", Basis.OPTION)
        notes.assume(model.name, "a missing height", reading.fallback.option, answer)
    if (np.isnan(model.height) & (model.storeys > 0)).any():
        answer = Answer(f"{STOREY_M:g} m", Basis.DEFAULT, "some outlines give only the number of storeys")
        notes.assume(model.name, "the height of a storey", None, answer)


def _no_height(model: Model, reading: Reading) -> NoHeightError:
    named = next(iter(reading.height_field), reading.storeys_field)
    missing = f" It has no field {named!r}.{did_you_mean(named, model.fields)}" if named else ""
    return NoHeightError(
        f"{model.name}: the polygons have no Z, and no field is known to hold a height.{missing} Name "
        f"one with {' or '.join(reading.height_options)} (fields: {some(model.fields, 30)}), or give one "
        f"height for all, as in {reading.height_options[0]} 9."
    )


def _source(names: Sequence[str], is_named: bool) -> Answer[str]:
    value = f"the field {', else '.join(map(repr, names))}"
    return Answer(value, Basis.OPTION) if is_named else Answer(value, Basis.EVIDENCE, "its name says so")


def _storeys(model: Model, records: Records, name: str, reading: Reading, notes: Notes) -> Array:
    """With those in the roof, which OpenStreetMap counts apart."""
    by_height_option = name == records.find(*reading.height_field)
    option = reading.height_options[0 if by_height_option else -1]
    source = _source([name], by_height_option or bool(reading.storeys_field))
    notes.assume(model.name, "the number of storeys", option, source)
    _report_odd_values(model, records, name, _STOREY_PLACEHOLDERS, notes)
    storeys = records.numbers(name)
    storeys[(storeys < 0) | _is_among(storeys, _STOREY_PLACEHOLDERS)] = np.nan
    return np.asarray(storeys + np.fmax(records.numbers("roof:levels"), 0))


def _report_odd_values(
    model: Model, records: Records, name: str, placeholders: Sequence[float], notes: Notes
) -> None:
    """List the values that cannot be read, and warn of those and of placeholders. Both count as none."""
    values = records.use(name)
    numbers = records.numbers(name)
    unreadable = [
        row for row in np.flatnonzero(np.isnan(numbers)).tolist() if not fields.is_empty(values[row])
    ]
    for row in unreadable:
        feature = f"building {model.ids[row]}, record {row}, value {values[row]!r}"
        notes.repaired(model.name, feature, f"its {name} cannot be read, and counts as none")
    placeheld = np.flatnonzero(_is_among(numbers, placeholders)).tolist()
    for rows, what in ((unreadable, "cannot be read as a number"), (placeheld, "is taken for a placeholder")):
        if rows:
            listed = some([f"{model.ids[row]} ({fields.as_id(values[row])})" for row in rows], 5)
            notes.warn(
                f"{model.name}: the field {name!r} of the building {listed} {what}, and counts as empty. "
                "Correct it in the file."
            )


def _choose_fields(model: Model, records: Records, names: list[str], option: str) -> list[_Lengths]:
    """The best of the fields, and then those that agree with it. Where a schema says which counts, none is a rival."""
    candidates = [_Lengths.of(records, name) for name in names]
    candidates = [one for one in candidates if (one.value > 0).any()] or candidates[:1]
    above_ground = [one for one in candidates if not _look_like_elevations(one.likely_m, records)]
    candidates = above_ground or candidates[:1]
    is_standard = schema_of(records) is not None
    if is_standard:
        candidates.sort(key=lambda one: fields.bare(one.name) != "height")
    best, *others = candidates
    rival = next((other for other in others if _differ(best, other)), None)
    if rival and not is_standard:
        first, second = (f"{one.name!r} (typically {np.nanmedian(one.value):g})" for one in (best, rival))
        raise two_readings(model.name, "the field of heights", first, second, f"{option} with one of them")
    return [best, *(other for other in others if not _differ(best, other))]


def _filled(height_m: Array, unit_m: float, other: _Lengths) -> Array:
    """With its gaps filled from another field, whose unit is the one that makes the two agree."""
    both = (height_m > 0) & (other.value > 0) & ~other.in_metres
    if stated := fields.unit_in_name(other.name)[1]:
        unit_m = fields.UNITS_M[stated]
    elif both.any():
        ratio = np.median(height_m[both] / other.value[both])
        unit_m = min(1.0, fields.FOOT_M, key=lambda unit: abs(unit - ratio))
    return np.where(np.isnan(height_m), other.metres(unit_m), height_m)


def _read_heights(model: Model, records: Records, names: list[str], reading: Reading, notes: Notes) -> None:
    option = reading.height_options[0]
    best, *others = _choose_fields(model, records, names, option)
    others = [other for other in others if (np.isnan(best.value) & (other.value > 0)).any()]
    used = [one.name for one in (best, *others)]
    is_named = best.name == records.find(*reading.height_field)
    notes.assume(model.name, "an outline's height", option, _source(used, is_named))
    for name in used:
        _report_odd_values(model, records, name, _HEIGHT_PLACEHOLDERS, notes)

    plain = np.where(best.in_metres, np.nan, best.value)
    answers = units.unit_answers(
        records, best.name, plain, model.storeys, bool(best.in_metres.any()), reading.height_unit
    )
    unit = notes.decide(model.name, f"the unit of {best.name!r}", "--height-unit", *answers)
    model.height_unit_m = fields.UNITS_M.get(unit)
    unit_m = model.height_unit_m or 1.0
    height_m = best.metres(unit_m)
    for other in others:
        height_m = _filled(height_m, unit_m, other)
    model.height = height_m / unit_m
    could_be_elevations = unit_m == 1 and not schema_of(records) and not reading.height_unit
    if could_be_elevations and _look_like_elevations(model.height, records):
        reason = f"nearly all its values are over {_LEAST_ELEVATION_M} and far more than a building is wide"
        answer = Answer("the roof's elevation above sea level", Basis.EVIDENCE, reason, is_doubtful=True)
        notes.assume(model.name, f"the field {best.name!r}", "--height-unit", answer)
        _put_at_elevations(model)


def _differ(first: _Lengths, second: _Lengths) -> bool:
    """Whether two fields give the same buildings other heights, beyond what a unit explains."""
    ratio = second.likely_m / first.likely_m
    ratio = ratio[~np.isnan(ratio)]
    if not len(ratio):
        return False
    # If only the first states its unit, the second may be the same heights in feet.
    states_alone = fields.unit_in_name(first.name)[1] and not fields.unit_in_name(second.name)[1]
    explained = [1, 1 / fields.FOOT_M] if states_alone else [1]
    return all(np.median(np.abs(ratio / factor - 1)) > _AGREEMENT for factor in explained)


def _look_like_elevations(height_m: Array, records: Records) -> bool:
    height_m = height_m[records.record]
    known = height_m > 0
    return bool(
        known.sum() >= _LEAST_FOR_ELEVATIONS
        and np.percentile(height_m[known], _LOW_PERCENTILE) > _LEAST_ELEVATION_M
        and (height_m > _ELEVATION_DIAGONALS * records.diagonal_m)[known].mean() > 0.5
    )


def _put_at_elevations(model: Model) -> None:
    """`height` is the roof's elevation: count it from the outlines' Z if that is lower, or else make it their Z."""
    polygons = model.surfaces.polygons
    record = model.surfaces.part
    elevation = model.height
    own_z = np.full(len(elevation), np.nan)
    np.fmin.at(own_z, record[polygons.polygon_of_vertex], polygons.xyz[:, 2])
    if has_z(polygons) and (elevation - own_z > STOREY_M / 2).mean() > 0.5:
        model.height = elevation - own_z
        return
    xyz = np.column_stack([polygons.xyz[:, :2], elevation[record[polygons.polygon_of_vertex]]])
    model.surfaces = model.surfaces.with_polygons(polygons.with_xyz(xyz))
    model.height = np.full(len(elevation), np.nan)
    model.storeys = np.where(np.isnan(elevation), model.storeys, np.nan)


def _read_undersides(model: Model, records: Records, notes: Notes) -> None:
    """`min_height` is an underside in OpenStreetMap and Overture, but elsewhere mostly the lowest eaves."""
    name = records.find("min_height")
    if not schema_of(records):
        # Where it is an underside, most buildings have none.
        is_given = _Lengths.of(records, name).value > 0 if name else np.ones(1)
        if is_given.mean() > 0.5 or records.find("max_height"):
            return
    unit_m = model.height_unit_m or 1.0
    model.min_height = records.numbers("building:min_level", "min_floor") * STOREY_M / unit_m
    if name:
        _report_odd_values(model, records, name, _HEIGHT_PLACEHOLDERS, notes)
        stated = _Lengths.of(records, name).metres(unit_m) / unit_m
        model.min_height = np.where(np.isnan(stated), model.min_height, stated)
        if (stated > 0).any():
            notes.assume(model.name, "the height of a block's open underside", None, _source([name], False))


def sign_of_lying_on_the_ground(records: Records) -> str | None:
    """Why level 3D polygons with no known height may be footprints and not flat roofs, if anything suggests it."""
    low, high = records.bounds
    middle = (low + high) / 2
    known = np.isfinite(middle).all(axis=1)
    if known.sum() < 2:
        return None
    z = middle[known, 2]
    neighbour = nearest_other(middle[known, :2])
    for name in _possible_sizes(list(records.columns)):
        size = _Lengths.of(records, name).value[records.record][known]
        # Flat roofs are higher where their buildings are, which footprints are not.
        if (size > 0).mean() > 0.5 and not follows_heights(z, size, neighbour):
            return f"their Z does not rise with the field {name!r}"
    step = np.abs(z[neighbour] - z)
    if len(z) >= _LEAST_FOR_GROUND and ((step > 0) & (step < _GROUND_STEP_M)).mean() >= _GROUND_SHARE:
        return "their Z changes as gently as the ground does"
    return None


def nearest_other(xy: Array) -> Array:
    """For each of two or more points (points, 2), the number of the nearest other one."""
    from scipy.spatial import KDTree

    _, nearest_two = KDTree(xy).query(xy, k=2)
    return np.asarray(nearest_two[:, 1])  # the nearest is the point itself


def follows_heights(z: Array, height: Array, neighbour: Array) -> bool:
    """Whether Z less the height changes less from one outline to its neighbour than Z does, as at the eaves."""
    step = z[neighbour] - z
    taller = height[neighbour] - height
    known = ~np.isnan(taller)
    return bool(np.abs(step - taller)[known].sum() <= np.abs(step)[known].sum())
