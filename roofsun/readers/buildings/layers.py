"""Buildings from a GIS layer: the faces of a 3D model, or outlines (footprints or eave lines) with a height.

The shares below are our own choices, each set to let a few odd records pass.
"""

from collections import Counter
from typing import Any

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import some
from roofsun.geometry.grouping import touching
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.notes import Notes
from roofsun.readers import fields
from roofsun.readers.buildings.address import address_fields, with_address
from roofsun.readers.buildings.model import Model, Reading, Role, has_z
from roofsun.readers.buildings.outlines import heights, tags
from roofsun.readers.buildings.outlines.heights import NoHeightError
from roofsun.readers.buildings.records import Columns, Records, read_records
from roofsun.readers.features import FeatureTable
from roofsun.readers.fields import Attributes

__all__ = ["NoHeightError", "read_layer"]

_OUTLINES = "the outline of a flat-roofed block"
_FACES = "a face of a 3D model"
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
# Vertices within about a millimetre are the same.
_TOUCHING_M = 1e-3
_TOUCHING_DEG = 1e-8


def read_layer(table: FeatureTable, reading: Reading, notes: Notes) -> Model:
    """The layer as a model in which each record is a part. Records with the same id are joined later."""
    records = read_records(table, lambda first: _useful_fields(table, reading, first), notes)
    tags.unpack_other_tags(records)
    class_field = _class_field(records.columns) if has_z(records.polygons) else None
    shapes = _outlines_or_faces(records, reading, class_field)
    are_outlines = shapes.value == _OUTLINES
    if len(records.polygons):
        option = None if are_outlines or class_field else reading.height_options[0]
        notes.assume(table.name, "each polygon", option, shapes)

    kind = np.full(records.count, Kind.OUTLINE if are_outlines else Kind.UNKNOWN, np.int8)
    if class_field:
        answer = Answer(repr(class_field), Basis.EVIDENCE, "it holds words for roofs and walls")
        notes.assume(table.name, "the field of surface classes", None, answer)
        kind[:] = _kinds(records.use(class_field))
    if not are_outlines:
        records = records.as_loose_rings()

    ids = _ids_from_fields(table, reading, records, are_outlines, notes)
    labels = table.labels if ids is None else None
    names = ids or labels or [str(record) for record in range(records.count)]
    building = np.arange(records.count)
    face_ids = _face_ids(records)
    one_face_a_record = not are_outlines and 0 < len(records.polygons) < _SINGLE_POLYGON * records.count
    # Then nothing says which faces belong together.
    by_touch = ids is None and one_face_a_record and len(set(names)) == len(names)
    if by_touch:
        building = _first_touching_record(records)
        face_ids[:] = [face_id or f"{name}_0" for name, face_id in zip(names, face_ids, strict=True)]
    if ids is None and len(records.polygons):
        source = "its index or feature id" if labels else "its record's number"
        value = f"{source}, which touching faces share" if by_touch else source
        answer = Answer(value, Basis.DEFAULT, "no field is known to hold one")
        notes.assume(table.name, "a building's id", "--id-field", answer)

    record = records.record
    surfaces = Surfaces(records.polygons, kind[record], building[record], record, face_ids[record])
    virtual_count = int((kind == _VIRTUAL).sum())
    model = Model(
        name=table.name,
        format=f"{table.format}, {'outlines' if are_outlines else '3D faces'}",
        crs=table.crs,
        surfaces=surfaces.take(np.flatnonzero(surfaces.kind != _VIRTUAL)),
        ids=names,
        roles=np.full(records.count, Role.BUILDING, np.int8),
        attributes=_pass_through(table, reading, records),
        fields=list(dict.fromkeys([*table.fields, *records.columns])),
        height=np.full(records.count, np.nan),
        storeys=np.full(records.count, np.nan),
        left_out=Counter({"virtual surface": virtual_count} if virtual_count else {}),
        is_layer=True,
        numbered=ids is None and labels is None,
        loose_rings=not are_outlines,
        crs_is_default=table.crs_is_default,
    )
    if are_outlines:
        heights.add_heights(model, records, reading, notes)
        tags.apply_tags(model, records, notes)
    if unused := [field for field in table.fields if field not in records.used]:
        notes.remark(f"{table.name}: these fields are not used: {some(unused, 30)}.")
    return model


def _useful_fields(table: FeatureTable, reading: Reading, first_record: Attributes) -> list[str]:
    """The fields that are recognised, named or kept, and those whose first value is a surface class."""
    names = [
        *fields.PARENT_NAMES,
        *fields.ID_NAMES,
        *tags.NAMES,
        _FACE_ID,
        *reading.id_field,
        *address_fields(table.fields),
    ]
    useful = {
        *fields.all_of(table.fields, names),
        *heights.useful_fields(table.fields, reading),
        *reading.kept(dict.fromkeys(table.fields)),
    }
    for field, value in first_record.items():
        if isinstance(value, str) and fields.class_of(value) != Kind.UNKNOWN:
            useful.add(field)
    return [field for field in table.fields if field in useful]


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


def _outlines_or_faces(records: Records, reading: Reading, class_field: str | None) -> Answer[str]:
    """Whether these are footprints or eave lines, or the faces of a 3D model."""
    if class_field or not len(records.polygons):
        return Answer(_FACES, Basis.EVIDENCE, "a field tells roofs from walls")
    if not has_z(records.polygons):
        return Answer(_OUTLINES, Basis.EVIDENCE, "it has no Z")
    # Roof faces can carry a building's height too, but many of them slope, and a record may hold several.
    low, high = records.bounds
    is_level = high[:, 2] - low[:, 2] < _LEVEL_SLOPE * records.diagonal_m
    least_share = _LEVEL_SHARE_IF_ASKED if reading.height_field or reading.storeys_field else _LEVEL_SHARE
    one_a_record = len(records.polygons) < _SINGLE_POLYGON * len(np.unique(records.record))
    if is_level.mean() <= least_share or not one_a_record:
        return Answer(_FACES, Basis.EVIDENCE, "many slope, or share a record")
    if heights.has_sizes(records, reading):
        return Answer(_OUTLINES, Basis.EVIDENCE, "they are level and have a height")
    if sign := heights.sign_of_lying_on_the_ground(records):
        reason = f"no field is known to hold a height, though they may be footprints on the ground: {sign}"
        return Answer("a flat roof at its own Z", Basis.DEFAULT, reason, is_doubtful=True)
    return Answer(_FACES, Basis.DEFAULT, "it has Z and no field is known to hold a height")


def _ids_from_fields(
    table: FeatureTable, reading: Reading, records: Records, are_outlines: bool, notes: Notes
) -> list[str] | None:
    """Each record's building id, from the first id field that it fills; None if the layer has no such field."""
    named = fields.all_of(records.columns, reading.id_field)
    chosen = named or _guess_id_fields(records, are_outlines)
    if not chosen:
        return None
    source = f"the field {', else '.join(map(repr, chosen))}"
    answer = Answer(source, Basis.OPTION) if named else Answer(source, Basis.EVIDENCE, "its name says so")
    notes.assume(table.name, "a building's id", "--id-field", answer)
    spare = table.labels if are_outlines and tags.parent_field(records) else None
    rows = zip(*(records.use(field) for field in chosen), strict=True)
    return [
        next(filter(None, map(fields.as_id, row)), spare[record] if spare else f"record{record}")
        for record, row in enumerate(rows)
    ]


def _guess_id_fields(records: Records, are_outlines: bool) -> list[str]:
    """The best recognised id field, after the parent's if its ids may be those of parts."""
    columns = records.columns
    candidates = fields.all_of(columns, fields.ID_NAMES)
    if are_outlines and (parent := tags.parent_field(records)):
        return [parent, *(field for field in candidates if field != parent)]
    if are_outlines and fields.first_of(columns, [tags.WAY_ID]):
        return fields.all_of(columns, ["osm_id", tags.WAY_ID])
    # Some layers fill their id field with one placeholder. Outlines should mostly differ; faces share their
    # building's id, and up to 200 of them may all be one building.
    least_distinct = records.count / 2 if are_outlines else min(2, records.count / 200)
    for field in candidates:
        if len(set(map(fields.as_id, columns[field])) - {None}) >= least_distinct:
            parent = fields.first_of(columns, fields.PARENT_NAMES) if field in _GENERIC_IDS else None
            return [parent, field] if parent else [field]
    return []


def _face_ids(records: Records) -> Array:
    """Each record's own `face_id`, or None."""
    face_ids = np.full(records.count, None)
    if field := fields.first_of(records.columns, [_FACE_ID]):
        face_ids[:] = [fields.as_id(value) for value in records.use(field)]
    return face_ids


def _first_touching_record(records: Records) -> Array:
    """For each record, the first record of the group of touching faces that it is in."""
    group = touching(records.polygons, _TOUCHING_DEG if records.in_degrees else _TOUCHING_M)
    _, first_polygon = np.unique(group, return_index=True)
    first_record = np.arange(records.count)
    first_record[records.record] = records.record[first_polygon][group]
    return first_record


def _pass_through(table: FeatureTable, reading: Reading, records: Records) -> list[Attributes]:
    """Each record's address and kept attributes."""
    kept = list(reading.kept(dict.fromkeys(table.fields)))
    postal = address_fields(table.fields)
    if not kept and not postal:
        return [{}] * records.count
    columns = {name: records.use(name) for name in [*kept, *postal]}
    return [
        with_address(
            {name: columns[name][record] for name in kept}, {name: columns[name][record] for name in postal}
        )
        for record in range(records.count)
    ]
