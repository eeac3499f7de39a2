"""Recognising what an attribute means by its name or its values."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from roofsun.geometry.surfaces import Kind

# Each list is in order of preference. Case and punctuation are ignored.
PARENT_NAMES = ["obj_parent", "parent_id", "parent"]
ID_NAMES = [
    *("bldg_id", "building_id", "build_id", "bld_id", "bid", "egid", "bin", "identificatie"),
    *("identificatiebagpnd", "pand_id", "gml_id", "cleabs", "uuid", "osm_id", "id"),
]
HEIGHT_NAMES = [
    *("height", "height_m", "measuredheight", "building_height", "bldg_height", "heightroof", "hauteur"),
    *("hoehe", "höhe", "hoogte", "altezza", "altura", "höjd", "wysokosc"),
]
STOREY_NAMES = [
    *(
        "storeys",
        "stories",
        "storeysaboveground",
        "building:levels",
        "levels",
        "floors",
        "floor",
        "num_floors",
    ),
    *("stockwerke", "geschosse", "nb_etages", "etages", "piani", "plantas"),
]
ELEVATION_NAMES = [
    *("z", "elevation", "elev", "altitude", "alt", "height", "h", "hoehe", "höhe", "quota", "hoogte"),
    *("grid_code", "value"),
]
_CLASSES: dict[Kind | None, str] = {
    Kind.ROOF: "roof roofsurface dach dachflaeche dachfläche toit toiture dak tetto tak",
    Kind.WALL: "wall wallsurface facade façade wand wandflaeche wandfläche fassade mur muur gevel parete",
    Kind.FLOOR: "ground groundsurface floor base outerceiling outerceilingsurface boden bodenflaeche sol vloer",
    Kind.OTHER: "outerfloor outerfloorsurface window door",
    None: "closure closuresurface",
}
_KIND_OF_WORD = {word: kind for kind, words in _CLASSES.items() for word in words.split()}


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def all_of(present: Iterable[str], wanted: Sequence[str]) -> list[str]:
    """The present names that are among the wanted ones, in the order wanted."""
    spelled = {_bare(name): name for name in present}
    return [spelled[_bare(name)] for name in wanted if _bare(name) in spelled]


def first_of(present: Iterable[str], wanted: Sequence[str]) -> str | None:
    return next(iter(all_of(present, wanted)), None)


def class_of(value: Any) -> Kind | None:
    """The kind that a surface class names; None for a surface that is not there."""
    return _KIND_OF_WORD.get(_bare(str(value).rpartition(":")[2]), Kind.UNKNOWN)


def as_id(value: Any) -> str | None:
    """Ids are text; a whole number stored as a float loses its `.0`."""
    if isinstance(value, float):
        value = None if math.isnan(value) else int(value) if value.is_integer() else value
    return None if value is None else str(value).strip() or None


def as_number(value: Any) -> float:
    """A number from a field that may be text, such as `12,5` or `12 m`; NaN if it holds none."""
    if isinstance(value, str):
        found = re.fullmatch(r"\s*([-+]?\d+(?:[.,]\d*)?)\s*m?\s*", value)
        return float(found[1].replace(",", ".")) if found else math.nan
    return float(value) if isinstance(value, int | float) else math.nan
