"""Recognising what an attribute means by its name or its values."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

from roofsun.geometry.surfaces import Kind

# The attributes of one feature or city object, by field name. The values are whatever the file holds.
Attributes = dict[str, Any]

# Field names, each list in order of preference. Case and punctuation are ignored.
PARENT_NAMES = ["obj_parent", "parent_id", "parent"]
ID_NAMES = (
    "bldg_id building_id build_id bld_id bid egid bin identificatie identificatiebagpnd pand_id gml_id cleabs "
    "uuid osm_id id localid"
).split()
HEIGHT_NAMES = (
    "height height_m measuredheight building_height bldg_height heightroof hauteur hoehe höhe hoogte altezza "
    "altura höjd wysokosc heightaboveground"
).split()
STOREY_NAMES = (
    "storeys stories storeysaboveground building:levels levels floors floor num_floors stockwerke geschosse "
    "nb_etages etages piani plantas numberoffloorsaboveground num_stories num_storeys"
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

FOOT_M = 0.3048
UNITS_M = {"m": 1.0, "ft": FOOT_M, "us-ft": 1200 / 3937}
_UNIT_WORDS = dict.fromkeys(["m", "meter", "meters", "metre", "metres"], "m") | dict.fromkeys(
    ["ft", "feet", "foot"], "ft"
)
_NUMBER = r"\d+(?:[.,]\d*)?|\.\d+"
_WITH_UNIT = re.compile(rf"([-+]?(?:{_NUMBER}))\s*([a-z]*)\.?")
_FEET_AND_INCHES = re.compile(rf"({_NUMBER})\s*(?:['′’]|ft)\s*(?:({_NUMBER})\s*(?:[\"″”]|''|in)?)?")
_THOUSANDS = re.compile(r"(?<=\d),(?=\d{3}\s*(?:['′’]|f))")  # as in 1,050 ft


class Length(NamedTuple):
    """A length as a field gives it."""

    value: float  # NaN if there is none
    in_metres: bool = False  # the text stated a unit; else the value is in the field's


def bare(name: str) -> str:
    """The name without case or punctuation."""
    return re.sub(r"[\W_]", "", name.casefold())


def all_of(present: Iterable[str], wanted: Sequence[str]) -> list[str]:
    """The present names that are among the wanted ones, in the order wanted."""
    spelled = {bare(name): name for name in present}
    return [spelled[bare(name)] for name in wanted if bare(name) in spelled]


def first_of(present: Iterable[str], wanted: Sequence[str]) -> str | None:
    """The present name that is wanted most, if any is."""
    return next(iter(all_of(present, wanted)), None)


def class_of(value: object) -> Kind | None:
    """The kind that a surface class such as `bldg:RoofSurface` names; None for a virtual surface."""
    return _KIND_OF_WORD.get(bare(str(value).rpartition(":")[2]), Kind.UNKNOWN)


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


def as_length(value: object) -> Length:
    """A length such as `12,5`, `12 m`, `40 ft` or `12'6"`. Of several, as in `12;15`, the greatest."""
    if not isinstance(value, str):
        return Length(float(value) if isinstance(value, Real | Decimal) else math.nan)
    if ";" in value:
        lengths = [as_length(one) for one in value.split(";") if one.strip()]
        if not lengths or any(math.isnan(length.value) for length in lengths):
            return Length(math.nan)
        return max(lengths)
    text = _THOUSANDS.sub("", value.strip().lower())
    if found := _FEET_AND_INCHES.fullmatch(text):
        feet, inches = (float(number.replace(",", ".")) for number in found.groups("0"))
        return Length((feet + inches / 12) * FOOT_M, in_metres=True)
    found = _WITH_UNIT.fullmatch(text)
    if not found or (found[2] and found[2] not in _UNIT_WORDS):
        return Length(math.nan)
    number = float(found[1].replace(",", "."))
    return Length(number * UNITS_M[_UNIT_WORDS[found[2]]], in_metres=True) if found[2] else Length(number)


def unit_in_name(name: str) -> tuple[str, str | None]:
    """A name such as `height_ft`, `HeightFt` or `Height (m)` without its unit, and that key of `UNITS_M`, if any."""
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))
    if len(words) > 1 and words[-1].lower() in _UNIT_WORDS:
        stem = words[:-2] if words[-2].lower() == "in" else words[:-1]
        return "_".join(stem), _UNIT_WORDS[words[-1].lower()]
    if found := re.fullmatch(r"(.*(?:height|hgt))(ft|feet|m)", bare(name)):
        return found[1], _UNIT_WORDS[found[2]]
    return name, None


def is_empty(value: object) -> bool:
    """Whether a value is missing, or is one of the words that tables write for that."""
    return (as_id(value) or "").lower() in ("", "null", "none", "nan", "na", "n/a", "<na>", "-", "unknown")


def is_true(value: object) -> bool:
    """Whether a value says yes, as a boolean, a number or text."""
    return (as_id(value) or "").lower() in ("true", "t", "yes", "y", "1")
