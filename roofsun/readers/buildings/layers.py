"""Buildings from a GIS layer: the faces of a 3D model, or outlines (footprints or eave lines) with a height.

The shares below are our own choices, each set to let a few odd records pass.
"""

import math
from array import array
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from roofsun.arrays import Array, owners
from roofsun.errors import DataError, did_you_mean, some
from roofsun.geometry.grouping import touching
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.notes import Notes
from roofsun.readers import fields
from roofsun.readers.buildings.address import address_fields, with_address
from roofsun.readers.buildings.model import Model, PolygonStore, Reading, Role, has_z
from roofsun.readers.crs import LARGEST_DEGREES
from roofsun.readers.features import FeatureTable, Ring
from roofsun.readers.fields import Attributes

Columns = dict[str, list[Any]]
_FACE_ID = "face_id"
# Fields whose id may be that of a building's part.
_GENERIC_IDS = ("ID", "id", "Id", "gml_id")
# In place of a `Kind`, for a virtual surface such as a closure.
_VIRTUAL = -1
# A field holds surface classes if no more than this share of a sample of its values is something else.
_MOST_UNKNOWN_CLASSES = 0.1
_CLASS_SAMPLE = 2000
# With fewer polygons to a record than this on average, a record is one face or one outline.
_SINGLE_POLYGON = 1.5
# A polygon is level if it rises less than this over its diagonal.
_LEVEL_SLOPE = 0.2
# 3D polygons are outlines if over this share is level. Less will do if the user named a height field.
_LEVEL_SHARE = 0.85
_LEVEL_SHARE_IF_ASKED = 0.6
_METRES_PER_DEGREE = 1e5  # roughly
# Vertices within about a millimetre are the same.
_TOUCHING_M = 1e-3
_TOUCHING_DEG = 1e-8


class NoHeightError(DataError):
    """A layer of 2D footprints has no field that is known to hold their height."""


@dataclass(frozen=True)
class _Contents:
    """A layer's polygons, and those of its fields that could matter."""

    polygons: Polygons
    record: Array  # of each polygon
    columns: Columns  # by record
    count: int  # of records


class _SizeFields(NamedTuple):
    """The names of the fields that say how tall an outline is."""

    height: str | None
    storeys: str | None


def read_layer(table: FeatureTable, reading: Reading, notes: Notes) -> Model:
    """The layer as a model in which each record is a part. Records with the same id are joined later."""
    contents = _read_contents(table, reading, notes)
    size_fields = _size_fields(table, reading)
    class_field = _class_field(contents.columns) if has_z(contents.polygons) else None
    are_outlines = not class_field and _holds_outlines(contents, reading, size_fields)

    kind = np.full(contents.count, Kind.UNKNOWN, np.int8)
    height = np.full(contents.count, math.nan)
    storeys = np.full(contents.count, math.nan)
    if class_field:
        notes.remark(f"{table.name}: the field {class_field!r} tells roofs from walls.")
        kind[:] = _kinds(contents.columns[class_field])
    if are_outlines:
        kind[:] = Kind.OUTLINE
        height, storeys = _heights_and_storeys(table, reading, contents, size_fields, notes)
    else:
        contents = _as_loose_rings(contents)

    ids = _ids_from_fields(table, reading, contents.columns, are_outlines, notes)
    labels = table.labels if ids is None else None
    if labels:
        notes.remark(f"{table.name}: no field holds building ids, so the index or feature ids are used.")
    names = ids or labels or [str(record) for record in range(contents.count)]
    building = np.arange(contents.count)
    face_ids = _face_ids(contents)
    one_face_a_record = not are_outlines and 0 < len(contents.polygons) < _SINGLE_POLYGON * contents.count
    if ids is None and one_face_a_record and len(set(names)) == len(names):
        # Nothing says which faces belong together.
        building = _first_touching_record(contents)
        face_ids[:] = [face_id or f"{name}_0" for name, face_id in zip(names, face_ids, strict=True)]

    record = contents.record
    surfaces = Surfaces(contents.polygons, kind[record], building[record], record, face_ids[record])
    return Model(
        name=table.name,
        format=f"{table.format}, {'outlines' if are_outlines else '3D faces'}",
        crs=table.crs,
        surfaces=surfaces.take(np.flatnonzero(surfaces.kind != _VIRTUAL)),
        ids=names,
        roles=np.full(contents.count, Role.BUILDING, np.int8),
        attributes=_pass_through(table, reading, contents),
        fields=table.fields,
        height=height,
        storeys=storeys,
        is_layer=True,
        numbered=ids is None and labels is None,
        loose_rings=not are_outlines,
        crs_is_default=table.crs_is_default,
    )


def _read_contents(table: FeatureTable, reading: Reading, notes: Notes) -> _Contents:
    """Go through the features once. A record with no polygon is listed as skipped."""
    store = PolygonStore()
    record = array("q")
    columns: Columns = {}
    count = 0
    for polygons, attributes in table.features:
        if count == 0:
            columns = {field: [] for field in _useful_fields(table, reading, attributes)}
        for field, values in columns.items():
            values.append(attributes[field])
        polygons = [rings for rings in polygons if rings and rings[0]]
        for rings in polygons:
            store.add(_flatten(ring) for ring in rings if ring)
            record.append(count)
        if not polygons:
            notes.skipped(table.name, f"record {count}", "no polygon")
        count += 1
    return _Contents(store.polygons(), np.array(record), columns, count)


def _useful_fields(table: FeatureTable, reading: Reading, first_record: Attributes) -> list[str]:
    """The fields that are recognised, named or kept, and those whose first value is a surface class."""
    names = [
        *fields.PARENT_NAMES,
        *fields.ID_NAMES,
        *fields.HEIGHT_NAMES,
        *fields.STOREY_NAMES,
        _FACE_ID,
        *reading.id_field,
        *reading.height_field,
        reading.storeys_field or "",
        *address_fields(table.fields),
    ]
    useful = {*fields.all_of(table.fields, names), *reading.kept(dict.fromkeys(table.fields))}
    for field, value in first_record.items():
        if isinstance(value, str) and fields.class_of(value) != Kind.UNKNOWN:
            useful.add(field)
    return [field for field in table.fields if field in useful]


def _flatten(ring: Ring) -> list[float]:
    """x, y, z of each point in turn, with NaN for a missing z."""
    if len(ring[0]) == 3:
        return list(chain.from_iterable(ring))
    return [value for point in ring for value in (point[0], point[1], math.nan)]


def _as_loose_rings(contents: _Contents) -> _Contents:
    """Every ring as a polygon. GDAL sorts rings into shells and holes in plan, which is wrong for 3D faces."""
    polygons = contents.polygons
    rings = Polygons(polygons.xyz, polygons.ring_start, np.arange(len(polygons.ring_start)))
    return replace(contents, polygons=rings, record=contents.record[owners(polygons.first_ring)])


def _in_degrees(polygons: Polygons) -> bool:
    """A guess from the coordinates alone, since the CRS is not settled yet."""
    return bool(np.nanmax(np.abs(polygons.xyz[:, :2])) <= LARGEST_DEGREES)


def _class_field(columns: Columns) -> str | None:
    """A text field that holds words such as `Roof` and `Wall`, whatever it is called."""
    for field, values in columns.items():
        sample = values[:: len(values) // _CLASS_SAMPLE + 1]
        kinds = [fields.class_of(value) for value in sample if isinstance(value, str)]
        if kinds and kinds.count(Kind.UNKNOWN) <= _MOST_UNKNOWN_CLASSES * len(kinds):
            return field
    return None


def _kinds(classes: list[Any]) -> list[int]:
    """The `Kind` that each surface class names, or `_VIRTUAL`."""
    kind_of = {value: fields.class_of(value) for value in set(classes)}
    number_of = {value: _VIRTUAL if kind is None else int(kind) for value, kind in kind_of.items()}
    return [number_of[value] for value in classes]


def _holds_outlines(contents: _Contents, reading: Reading, size_fields: _SizeFields) -> bool:
    """Whether these are footprints or eave lines, not the faces of a 3D model."""
    polygons = contents.polygons
    if not len(polygons):
        return False
    if not has_z(polygons):
        return True
    if not any(size_fields) and math.isnan(_constant_height(reading)):
        return False
    # Roof faces can carry a building's height too, but many of them slope, and a record may hold several.
    low, high = polygons.bounds()
    unit_m = _METRES_PER_DEGREE if _in_degrees(polygons) else 1
    diagonal = np.linalg.norm((high - low)[:, :2], axis=1)
    is_level = high[:, 2] - low[:, 2] < _LEVEL_SLOPE * diagonal * unit_m
    least_share = _LEVEL_SHARE_IF_ASKED if reading.height_field or reading.storeys_field else _LEVEL_SHARE
    one_a_record = len(polygons) < _SINGLE_POLYGON * len(np.unique(contents.record))
    return bool(is_level.mean() > least_share and one_a_record)


def _constant_height(reading: Reading) -> float:
    """The number in `--height-field 9`; NaN if only names were given."""
    numbers = map(fields.as_number, reading.height_field)
    return next((number for number in numbers if not math.isnan(number)), math.nan)


def _size_fields(table: FeatureTable, reading: Reading) -> _SizeFields:
    """The fields that the options name, or else those that are recognised."""
    named = fields.first_of(table.fields, reading.height_field)
    if named and fields.first_of([named], fields.STOREY_NAMES):  # as in `--height-field levels`
        return _SizeFields(height=None, storeys=named)
    storey_names = [reading.storeys_field] if reading.storeys_field else fields.STOREY_NAMES
    storeys = fields.first_of(table.fields, storey_names)
    if named or reading.storeys_field:
        return _SizeFields(named, storeys)
    return _SizeFields(fields.first_of(table.fields, fields.HEIGHT_NAMES), storeys)


def _heights_and_storeys(
    table: FeatureTable, reading: Reading, contents: _Contents, size_fields: _SizeFields, notes: Notes
) -> tuple[Array, Array]:
    """Each record's height and number of storeys, or NaN. A constant height serves those that have neither."""
    constant = _constant_height(reading)
    sources = []
    if size_fields.height:
        sources.append(f"the field {size_fields.height!r}")
    if size_fields.storeys:
        sources.append(f"the storeys in {size_fields.storeys!r}")
    if not math.isnan(constant):
        sources.append(f"{constant:g} for all")
    if not sources:
        raise _no_height(table, reading)
    notes.remark(f"{table.name}: outlines become flat-roofed blocks; heights from {', else '.join(sources)}.")
    heights = _numbers(contents, size_fields.height)
    storeys = _numbers(contents, size_fields.storeys)
    return np.where((heights > 0) | (storeys > 0), heights, constant), storeys


def _numbers(contents: _Contents, field: str | None) -> Array:
    if not field:
        return np.full(contents.count, math.nan)
    return np.array([fields.as_number(value) for value in contents.columns[field]])


def _no_height(table: FeatureTable, reading: Reading) -> NoHeightError:
    named = next(iter(reading.height_field), reading.storeys_field)
    missing = f" It has no field {named!r}.{did_you_mean(named, table.fields)}" if named else ""
    return NoHeightError(
        f"{table.name}: the polygons have no Z, and no field is known to hold a height.{missing} Name "
        f"one with {' or '.join(reading.height_options)} (fields: {some(table.fields, 30)}), or give one "
        f"height for all, as in {reading.height_options[0]} 9."
    )


def _ids_from_fields(
    table: FeatureTable, reading: Reading, columns: Columns, are_outlines: bool, notes: Notes
) -> list[str] | None:
    """Each record's building id, from the first id field that it fills; None if the layer has no such field."""
    chosen = fields.all_of(columns, reading.id_field) or _guess_id_fields(columns, table.count, are_outlines)
    if not chosen:
        return None
    notes.remark(f"{table.name}: building ids come from {', else '.join(map(repr, chosen))}.")
    rows = zip(*(columns[field] for field in chosen), strict=True)
    return [next(filter(None, map(fields.as_id, row)), f"record{record}") for record, row in enumerate(rows)]


def _guess_id_fields(columns: Columns, count: int, are_outlines: bool) -> list[str]:
    """The best recognised id field, after the parent's if its ids may be those of parts."""
    # Some layers fill their id field with one placeholder. Outlines should mostly differ; faces share their
    # building's id, and up to 200 of them may all be one building.
    least_distinct = count / 2 if are_outlines else min(2, count / 200)
    for field in fields.all_of(columns, fields.ID_NAMES):
        if len(set(columns[field]) - {None}) >= least_distinct:
            parent = fields.first_of(columns, fields.PARENT_NAMES) if field in _GENERIC_IDS else None
            return [parent, field] if parent else [field]
    return []


def _face_ids(contents: _Contents) -> Array:
    """Each record's own `face_id`, or None."""
    face_ids = np.full(contents.count, None)
    if field := fields.first_of(contents.columns, [_FACE_ID]):
        face_ids[:] = [fields.as_id(value) for value in contents.columns[field]]
    return face_ids


def _first_touching_record(contents: _Contents) -> Array:
    """For each record, the first record of the group of touching faces that it is in."""
    group = touching(contents.polygons, _TOUCHING_DEG if _in_degrees(contents.polygons) else _TOUCHING_M)
    _, first_polygon = np.unique(group, return_index=True)
    first_record = np.arange(contents.count)
    first_record[contents.record] = contents.record[first_polygon][group]
    return first_record


def _pass_through(table: FeatureTable, reading: Reading, contents: _Contents) -> list[Attributes]:
    """Each record's address and kept attributes."""
    kept = list(reading.kept(dict.fromkeys(table.fields)))
    postal = address_fields(table.fields)
    if not kept and not postal:
        return [{}] * contents.count
    columns = contents.columns
    return [
        with_address(
            {name: columns[name][record] for name in kept}, {name: columns[name][record] for name in postal}
        )
        for record in range(contents.count)
    ]
