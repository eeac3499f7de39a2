"""Recognising what an attribute means by its name or its values."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from roofsun.geometry.surfaces import Kind

# The attributes of one feature or city object, by field name. The values are whatever the file holds.
Attributes = dict[str, Any]

# Field names, each list in order of preference. Case and punctuation are ignored.
PARENT_NAMES = ["obj_parent", "parent_id", "parent"]
ID_NAMES = (
    "bldg_id building_id build_id bld_id bid egid bin identificatie identificatiebagpnd pand_id gml_id cleabs "
    "uuid osm_id id"
).split()
HEIGHT_NAMES = (
    "height height_m measuredheight building_height bldg_height heightroof hauteur hoehe höhe hoogte altezza "
    "altura höjd wysokosc"
).split()
STOREY_NAMES = (
    "storeys stories storeysaboveground building:levels levels floors floor num_floors stockwerke geschosse "
    "nb_etages etages piani plantas"
).split()
ELEVATION_NAMES = "z elevation elev altitude alt height h hoehe höhe quota hoogte grid_code value".split()
# The words for each class of surface. None is for a virtual surface, which neither shades nor is analysed.
_CLASSES: dict[Kind | None, str] = {
    Kind.ROOF: "roof roofsurface dach dachflaeche dachfläche toit toiture dak tetto tak",
    Kind.WALL: "wall wallsurface facade façade wand wandflaeche wandfläche fassade mur muur gevel parete",
    Kind.FLOOR: "ground groundsurface floor base outerceiling outerceilingsurface boden bodenflaeche sol vloer",
    Kind.OTHER: "outerfloor outerfloorsurface window door",
    None: "closure closuresurface",
}
_KIND_OF_WORD = {word: kind for kind, words in _CLASSES.items() for word in words.split()}


def _bare(name: str) -> str:
    """The name without case or punctuation."""
    return re.sub(r"[\W_]", "", name.casefold())


def all_of(present: Iterable[str], wanted: Sequence[str]) -> list[str]:
    """The present names that are among the wanted ones, in the order wanted."""
    spelled = {_bare(name): name for name in present}
    return [spelled[_bare(name)] for name in wanted if _bare(name) in spelled]


def first_of(present: Iterable[str], wanted: Sequence[str]) -> str | None:
    """The present name that is wanted most, if any is."""
    return next(iter(all_of(present, wanted)), None)


def class_of(value: object) -> Kind | None:
    """The kind that a surface class such as `bldg:RoofSurface` names; None for a virtual surface."""
    return _KIND_OF_WORD.get(_bare(str(value).rpartition(":")[2]), Kind.UNKNOWN)


def as_id(value: object) -> str | None:
    """A value as an id, which is text; None if it is empty. A whole number stored as a float loses its `.0`."""
    if value is None:
        return None
    if isinstance(value, float):
        if math.isnan(value):
            return None
        if value.is_integer():
            return str(int(value))
    return str(value).strip() or None


def as_number(value: object) -> float:
    """A number from a field that may be text, such as `12,5` or `12 m`; NaN if it holds none."""
    if isinstance(value, str):
        found = re.fullmatch(r"\s*([-+]?\d+(?:[.,]\d*)?)\s*m?\s*", value)
        return float(found[1].replace(",", ".")) if found else math.nan
    return float(value) if isinstance(value, int | float) else math.nan
