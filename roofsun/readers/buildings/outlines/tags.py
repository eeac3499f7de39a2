"""What OpenStreetMap, Overture and INSPIRE say of an outline besides its size: whether it stands, and as what.

Their words are common ones, so most count only in a layer that is recognised as one of theirs.
"""

import re

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import some
from roofsun.notes import Notes
from roofsun.readers import fields
from roofsun.readers.buildings.model import Extent, Model
from roofsun.readers.buildings.records import Records

# GDAL's OSM driver has the id of a way in a field of its own, and most tags in one text.
WAY_ID = "osm_way_id"
_OTHER_TAGS = "other_tags"
_PACKED_TAG = re.compile(r'"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"')
_PACKED_NAMES = (
    "building building:part height min_height building:levels building:min_level roof:levels location layer level"
).split()
_PARENT = "building_id"
_INSPIRE_FLOORS = "numberOfFloorsAboveGround"
_OSM_MARKS = ["building:part", "building:min_level", "roof:levels"]
_OVERTURE_MARKS = ["has_parts", "is_underground", "min_floor"]
_INSPIRE_MARKS = ["is_part", _INSPIRE_FLOORS]
NAMES = [*_PACKED_NAMES, *_OVERTURE_MARKS, *_INSPIRE_MARKS, WAY_ID, _OTHER_TAGS, _PARENT, "class"]
# A field `building` with any of these is OSM's tag, and not a building's name.
_COMMON_BUILDINGS = set(
    "yes no house residential apartments detached garage garages shed industrial commercial retail roof".split()
)
_CANOPIES = ["roof", "carport", "canopy"]
_NO = ["no", "false"]


def unpack_other_tags(records: Records) -> None:
    """Give the tags that matter columns of their own, if the layer was converted from OSM by GDAL."""
    if not records.find(_OTHER_TAGS):
        return
    packed = [dict(_PACKED_TAG.findall(str(text))) for text in records.values(_OTHER_TAGS)]
    for name in _PACKED_NAMES:
        if not records.find(name) and any(name in tags for tags in packed):
            records.columns[name] = [tags.get(name) for tags in packed]


def _has_building_tag(records: Records) -> bool:
    name = records.find("building")
    return bool(name and not _COMMON_BUILDINGS.isdisjoint(map(str, records.columns[name])))


def schema_of(records: Records) -> str | None:
    """Whose conventions the layer follows, if that shows."""
    if records.find(*_OVERTURE_MARKS):
        return "Overture"
    if records.find(*_OSM_MARKS) or _has_building_tag(records):
        return "OpenStreetMap"
    return "INSPIRE" if records.find(*_INSPIRE_MARKS) else None


def parent_field(records: Records) -> str | None:
    """The field in which parts name their building. In most layers, one of that name is just the id."""
    parent = records.find(_PARENT)
    if not parent or records.find(*_OVERTURE_MARKS, *_INSPIRE_MARKS):
        return parent
    own = records.find("id")
    if not own:
        return None
    pairs = list(zip(*(map(fields.as_id, records.columns[name]) for name in (own, parent)), strict=True))
    wholes = {own_id for own_id, parent_id in pairs if own_id and not parent_id}
    return parent if any(parent_id in wholes for _, parent_id in pairs) else None


def apply_tags(model: Model, records: Records, notes: Notes) -> None:
    """Mark parts and canopies, and leave out what is no building or is underground. The model has its sizes."""
    if parent := records.find(_PARENT):
        model.part_of = [fields.as_id(value) for value in records.columns[parent]]
    schema = schema_of(records)
    if not schema:
        return
    building = _words(records, "building")
    is_building = ~np.isin(building, ["", *_NO])
    is_part = ~np.isin(_words(records, "building:part"), ["", *_NO])
    if schema == "OpenStreetMap" and records.find("building"):
        _leave_out(model, ~is_building & ~is_part, "not a building")
    if records.find("is_part"):
        is_part |= _are_true(records, "is_part")
    elif schema == "Overture" and model.part_of:
        is_part |= np.array([parent_id is not None for parent_id in model.part_of])
    model.extent = np.full(records.count, Extent.WHOLE, np.int8)
    model.extent[is_part] = np.where(is_building[is_part], Extent.WHOLE_AND_PART, Extent.PART)
    model.extent[is_part & (records.numbers(_INSPIRE_FLOORS) == 0) & ~(model.height > 0)] = Extent.VOID
    kind = _words(records, "class") if schema == "Overture" else building
    model.is_canopy = np.isin(kind, _CANOPIES)
    _leave_out(model, _underground(model, records, notes), "underground")


def _words(records: Records, name: str) -> Array:
    """A field's values in lower case, with "" for none."""
    values = records.values(name)
    return np.array(
        ["" if fields.is_empty(value) else str(value).strip().lower() for value in values], object
    )


def _are_true(records: Records, name: str) -> Array:
    return np.array([fields.is_true(value) for value in records.values(name)], bool)


def _underground(model: Model, records: Records, notes: Notes) -> Array:
    """Which records lie under the ground.

    A negative `layer` or `level` mostly means that, but may only mean under something else, such as a bridge.
    """
    location = _words(records, "location")
    is_stated = _are_true(records, "is_underground") | np.isin(location, ["underground", "underwater"])
    is_below = np.fmax(records.numbers("layer"), records.numbers("level")) < 0
    is_below &= ~is_stated & ~np.isin(location, ["surface", "overground"])
    is_below &= np.isin(np.arange(records.count), model.surfaces.part)
    has_size = (np.nan_to_num(records.numbers("height")) > 0) | (model.storeys > 0)
    if (is_below & has_size).any():
        names = some([model.ids[record] for record in np.flatnonzero(is_below & has_size)], 5)
        reason = (
            "its layer or level is negative, though it has a size. If it stands in the open, clear that field"
        )
        answer = Answer("underground, and left out", Basis.EVIDENCE, reason, is_doubtful=True)
        notes.assume(model.name, f"the building {names}", None, answer)
    return np.asarray(is_stated | is_below)


def _leave_out(model: Model, is_out: Array, reason: str) -> None:
    """`is_out` is by record."""
    gone = is_out[model.surfaces.part]
    if gone.any():
        model.left_out[reason] += len(np.unique(model.surfaces.part[gone]))
        model.surfaces = model.surfaces.take(np.flatnonzero(~gone))
