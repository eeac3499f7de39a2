"""Buildings from a GIS layer: 3D faces, or outlines with a height."""

import math
from array import array
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from roofsun.arrays import Array, owners
from roofsun.errors import DataError, did_you_mean, some
from roofsun.geometry.grouping import touching
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.notes import Notes
from roofsun.readers import fields
from roofsun.readers.buildings.address import address_fields, with_address
from roofsun.readers.buildings.model import Model, PolygonStore, Reading
from roofsun.readers.vector import Layer, records

Columns = dict[str, list[Any]]


def read_layer(layer: Layer, reading: Reading, notes: Notes) -> Model:
    name = layer.file.name
    polygons, record, columns, count = _read(layer, reading, notes)
    height, storeys = _size_fields(layer, reading)
    kind, is_outline = np.full(count, Kind.UNKNOWN, np.int8), False
    sizes = np.full(count, math.nan), np.full(count, math.nan)
    if class_field := _class_field(columns) if _has_z(polygons) else None:
        notes.remark(f"{name}: the field {class_field!r} tells roofs from walls.")
        kind_of = {value: fields.class_of(value) for value in set(columns[class_field])}
        kind[:] = np.array([-1 if kind_of[v] is None else kind_of[v] for v in columns[class_field]])
    elif len(polygons) and (
        is_outline := _holds_outlines(polygons, record, reading, bool(height or storeys))
    ):
        kind[:] = Kind.OUTLINE
        sizes = _sizes(layer, reading, columns, height, storeys, notes)
    if not is_outline:  # GDAL sorts rings into shells and holes in plan, which is wrong for walls and roofs
        record = record[owners(polygons.first_ring)]
        polygons = Polygons(polygons.xyz, polygons.ring_start, np.arange(len(polygons.ring_start)))

    ids = _ids(layer, reading, columns, is_outline, notes)
    building, own_ids = np.arange(count), np.full(count, None)
    if face_field := fields.first_of(columns, ["face_id"]):
        own_ids[:] = [fields.as_id(value) for value in columns[face_field]]
    if ids is None and not is_outline and 0 < len(polygons) < 1.5 * count:
        # One face to a record: a building is the faces that touch, named after the first of them.
        in_degrees = np.nanmax(np.abs(polygons.xyz[:, :2])) <= 360
        label = touching(polygons, 1e-8 if in_degrees else 1e-3)
        building[record] = record[np.unique(label, return_index=True)[1]][label]
        own_ids[:] = [own_id or f"{k}_0" for k, own_id in enumerate(own_ids)]
    surfaces = Surfaces(polygons, kind[record], building[record], record, own_ids[record])
    return Model(
        name,
        f"{layer.driver}, {'outlines' if is_outline else '3D faces'}",
        layer.crs,
        surfaces.take(np.flatnonzero(surfaces.kind >= 0)),
        ids or [str(k) for k in range(count)],
        np.zeros(count, np.int8),
        _attributes(layer, reading, columns, count),
        layer.fields,
        height=sizes[0],
        storeys=sizes[1],
        is_layer=True,
        numbered=ids is None,
        loose_rings=not is_outline,
    )


def _attributes(layer: Layer, reading: Reading, columns: Columns, count: int) -> list[dict[str, Any]]:
    kept, postal = list(reading.kept(dict.fromkeys(layer.fields))), address_fields(layer.fields)
    if not kept and not postal:
        return [{}] * count
    return [
        with_address({name: columns[name][k] for name in kept}, {name: columns[name][k] for name in postal})
        for k in range(count)
    ]


def _read(layer: Layer, reading: Reading, notes: Notes) -> tuple[Polygons, Array, Columns, int]:
    """The polygons, the record of each, the fields that could matter, and the number of records."""
    known = [*fields.PARENT_NAMES, *fields.ID_NAMES, *fields.HEIGHT_NAMES, *fields.STOREY_NAMES, "face_id"]
    named = [
        *reading.id_field,
        *reading.height_field,
        reading.storeys_field or "",
        *address_fields(layer.fields),
    ]
    wanted = {*fields.all_of(layer.fields, known + named), *reading.kept(dict.fromkeys(layer.fields))}
    store, record = PolygonStore(), array("q")
    columns: Columns = {}
    count = 0
    for polygons, attributes in records(layer):
        if not count:
            classes = {
                f for f, v in attributes.items() if isinstance(v, str) and fields.class_of(v) != Kind.UNKNOWN
            }
            columns = {field: [] for field in layer.fields if field in wanted or field in classes}
        for field, values in columns.items():
            values.append(attributes[field])
        polygons = [rings for rings in polygons if rings and rings[0]]
        for rings in polygons:
            store.add(_flat(ring) for ring in rings if ring)
            record.append(count)
        if not polygons:
            notes.skipped(layer.file.name, f"record {count}", "no polygon")
        count += 1
    return store.polygons(), np.array(record), columns, count


def _flat(ring: Sequence[Sequence[float]]) -> list[float]:
    if len(ring[0]) == 3:
        return list(chain.from_iterable(ring))
    return [value for point in ring for value in (point[0], point[1], math.nan)]


def _has_z(polygons: Polygons) -> bool:
    return bool(np.nan_to_num(polygons.xyz[:, 2]).any())


def _class_field(columns: Columns) -> str | None:
    """A text field that holds words such as `Roof` and `Wall`, whatever it is called."""
    for field, values in columns.items():
        kinds = [
            fields.class_of(value) for value in values[:: len(values) // 2000 + 1] if isinstance(value, str)
        ]
        if kinds and kinds.count(Kind.UNKNOWN) <= 0.1 * len(kinds):
            return field
    return None


def _holds_outlines(polygons: Polygons, record: Array, reading: Reading, has_size: bool) -> bool:
    """Whether these are footprints or eave lines, not the faces of a 3D model."""
    if not _has_z(polygons):
        return True
    asked = bool(reading.height_field or reading.storeys_field)
    if not has_size and math.isnan(_constant_height(reading)):
        return False
    low, high = polygons.bounds()
    unit_m = 1e5 if np.nanmax(np.abs(polygons.xyz[:, :2])) <= 360 else 1
    level = high[:, 2] - low[:, 2] < 0.2 * np.linalg.norm((high - low)[:, :2], axis=1) * unit_m
    # Roof faces can carry a building's height too, but many of them slope, and a record may hold several.
    return bool(level.mean() > (0.6 if asked else 0.85) and len(record) < 1.5 * len(np.unique(record)))


def _constant_height(reading: Reading) -> float:
    return next((n for n in map(fields.as_number, reading.height_field) if not math.isnan(n)), math.nan)


def _size_fields(layer: Layer, reading: Reading) -> tuple[str | None, str | None]:
    """The fields with the height and with the number of storeys."""
    named = fields.first_of(layer.fields, reading.height_field)
    storeys = fields.first_of(
        layer.fields, [reading.storeys_field] if reading.storeys_field else fields.STOREY_NAMES
    )
    if named and fields.first_of([named], fields.STOREY_NAMES):
        return None, named
    if named or reading.storeys_field:
        return named, storeys
    return fields.first_of(layer.fields, fields.HEIGHT_NAMES), storeys


def _sizes(
    layer: Layer, reading: Reading, columns: Columns, height: str | None, storeys: str | None, notes: Notes
) -> tuple[Array, Array]:
    constant = _constant_height(reading)
    if not height and not storeys and math.isnan(constant):
        named = next(iter(reading.height_field), reading.storeys_field)
        missing = f" It has no field {named!r}.{did_you_mean(named, layer.fields)}" if named else ""
        raise DataError(
            f"{layer.file.name}: the polygons have no Z, and no field is known to hold a height.{missing} Name "
            f"one with {' or '.join(reading.height_options)} (fields: {some(layer.fields, 30)}), or give one "
            f"height for all, as in {reading.height_options[0]} 9."
        )
    sources = [f"the field {height!r}"] * bool(height) + [f"the storeys in {storeys!r}"] * bool(storeys)
    sources += [f"{constant:g} for all"] * (not math.isnan(constant))
    notes.remark(
        f"{layer.file.name}: outlines become flat-roofed blocks; heights from {', else '.join(sources)}."
    )
    heights, counts = (
        np.array([fields.as_number(value) for value in columns[field]])
        if field
        else np.full(layer.count, math.nan)
        for field in (height, storeys)
    )
    return np.where((heights > 0) | (counts > 0), heights, constant), counts


def _ids(
    layer: Layer, reading: Reading, columns: Columns, is_outline: bool, notes: Notes
) -> list[str] | None:
    """Each record's building id, or None where the layer has no field for it."""
    chosen = fields.all_of(columns, reading.id_field)
    if not chosen:
        # Some layers fill their id field with one placeholder.
        least = layer.count / 2 if is_outline else min(2, layer.count / 200)
        usable = [
            f for f in fields.all_of(columns, fields.ID_NAMES) if len(set(columns[f]) - {None}) >= least
        ]
        chosen = usable[:1]
        if chosen in (["ID"], ["id"], ["Id"], ["gml_id"]):  # such an id may be a part's, under its building's
            chosen = fields.all_of(columns, fields.PARENT_NAMES)[:1] + chosen
    if not chosen:
        return None
    notes.remark(f"{layer.file.name}: building ids come from {', else '.join(map(repr, chosen))}.")
    rows = zip(*(columns[field] for field in chosen), strict=True)
    return [next(filter(None, map(fields.as_id, row)), f"record{k}") for k, row in enumerate(rows)]
