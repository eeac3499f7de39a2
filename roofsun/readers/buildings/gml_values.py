"""The values in single CityGML elements: names, ids, coordinates and attributes."""

import math
from typing import Any

from roofsun.readers.buildings import address
from roofsun.readers.fields import Attributes

Element = Any  # lxml's, which has no type annotations
HREF = "{http://www.w3.org/1999/xlink}href"
_GML_3_1_ID = "{http://www.opengis.net/gml}id"
_GML_3_2_ID = "{http://www.opengis.net/gml/3.2}id"
_NUMERIC_PROPERTIES = ("measuredHeight", "storeysAboveGround", "storeysBelowGround")
# The names of generic attributes that hold a number start with one of these.
_NUMERIC_TYPES = ("int", "double", "measure")


def local_name(element: Element) -> str:
    """The tag without its namespace; empty for a processing instruction."""
    tag = element.tag
    return tag[tag.rfind("}") + 1 :] if isinstance(tag, str) else ""


def gml_id(element: Element) -> str | None:
    found: str | None = element.get(_GML_3_1_ID) or element.get(_GML_3_2_ID)
    return found


def numbers_in(element: Element) -> list[float]:
    """The numbers in an element's text. Anything else raises a `ValueError` that is fit to show."""
    text = element.text or ""
    if local_name(element) == "coordinates":  # GML 2 names its own separator and decimal mark
        text = text.replace(element.get("cs", ","), " ").replace(element.get("decimal", "."), ".")
    try:
        return list(map(float, text.split()))
    except ValueError:
        cause = "decimal commas, where GML needs points" if "," in text else "text that is not a number"
        raise ValueError(f"the coordinates have {cause}") from None


def ring_coordinates(ring: Element) -> list[float]:
    """x, y, z of each point in turn, with NaN for a missing z."""
    values: list[float] = []
    for child in ring.iter("{*}posList", "{*}pos", "{*}coordinates"):
        numbers = numbers_in(child)
        dimension = child.get("srsDimension")
        if dimension == "2" or (dimension is None and _come_in_pairs(numbers)):
            pairs = zip(numbers[::2], numbers[1::2], strict=False)
            numbers = [value for x, y in pairs for value in (x, y, math.nan)]
        if len(numbers) % 3:
            raise ValueError("the coordinates do not come in threes")
        values += numbers
    return values


def _come_in_pairs(numbers: list[float]) -> bool:
    """A closed ring ends as it starts, which tells pairs from triples where nothing else does."""
    if len(numbers) <= 3:
        return len(numbers) == 2
    return numbers[:2] == numbers[-2:] and numbers[:3] != numbers[-3:]


def read_attribute(member: Element, attributes: Attributes) -> None:
    """Add a city object's property to `attributes`, if it is plain text, a generic attribute or an address."""
    name = local_name(member)
    if not len(member):
        text = (member.text or "").strip()
        if text:
            attributes[name] = _number_or_text(text) if name in _NUMERIC_PROPERTIES else text
    elif name.endswith("Attribute"):
        # CityGML 3 wraps the typed attribute in a `genericAttribute`.
        _read_generic(member[0] if name == "genericAttribute" else member, attributes)
    elif name == "address":
        _read_address(member, attributes)
    elif name == "height":  # CityGML 3's form of `measuredHeight`
        text = member.findtext("{*}Height/{*}value")
        if text:
            attributes["measuredHeight"] = _number_or_text(text.strip())


def _read_generic(generic: Element, attributes: Attributes) -> None:
    key = generic.get("name") or generic.findtext("{*}name")
    text = generic.findtext("{*}value")
    if key and text is not None:
        is_numeric = local_name(generic).lower().startswith(_NUMERIC_TYPES)
        attributes[key] = _number_or_text(text.strip()) if is_numeric else text.strip()


def _read_address(member: Element, attributes: Attributes) -> None:
    """Add an xAL address to any that the object already has."""
    texts: dict[str, list[str]] = {}
    for part in member.iter():
        text = (part.text or "").strip()
        if text:
            texts.setdefault(_xal_name(part), []).append(text)
    found = address.address_of({key: ", ".join(own) for key, own in texts.items()}, place_will_do=True)
    if found:
        earlier = str(attributes.get(address.FIELD, "")).split("; ")
        attributes[address.FIELD] = address.joined([*earlier, found])


def _xal_name(part: Element) -> str:
    """The name that xAL 2 has for a part of an address. xAL 3 has the text one level further down."""
    name = local_name(part)
    if name == "NameElement":
        return f"{local_name(part.getparent())}Name"
    if name == "Number":
        return f"{local_name(part.getparent())}Number"
    return name


def _number_or_text(text: str) -> int | float | str:
    for convert in (int, float):
        try:
            return convert(text)
        except ValueError:
            pass
    return text
