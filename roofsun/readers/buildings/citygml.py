"""CityGML 1, 2 and 3, streamed.

Elements are told by their local names, which the three versions and their extensions share.
"""

import codecs
import copy
import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from lxml import etree

from roofsun import limits
from roofsun.errors import DataError
from roofsun.geometry.surfaces import Kind
from roofsun.notes import Notes
from roofsun.readers.buildings import address
from roofsun.readers.buildings.cityobjects import (
    Assembler,
    CityObject,
    Shape,
    casts_shade,
    is_surface,
    surface_kind,
)
from roofsun.readers.buildings.model import Model, Reading
from roofsun.readers.files import File
from roofsun.readers.text import encoding_of, head

Element = Any
_POLYGONS = {"Polygon", "PolygonPatch", "Triangle", "Rectangle"}
_MEMBERS = {"cityObjectMember", "featureMember", "featureMembers", "member"}
_BULKY = {"appearance", "appearanceMember", "surfaceDataMember", "curveMember"}
_GEOMETRY = re.compile(
    r"lod(\d)(Solid|MultiSurface|Geometry|Surface|FootPrint|RoofEdge|ImplicitRepresentation)"
)
_INDOORS = {
    *(
        "interiorRoom",
        "buildingRoom",
        "buildingSubdivision",
        "buildingFurniture",
        "interiorBuildingInstallation",
    ),
    *("interiorBridgeRoom", "bridgeRoom", "relatedTo", "generalizesTo", "externalReference"),
}
_IDS = ("{http://www.opengis.net/gml}id", "{http://www.opengis.net/gml/3.2}id")
_HREF = "{http://www.w3.org/1999/xlink}href"
_STORED = "stored"  # attribute that holds a polygon's number once its text is gone


class _NotYetError(Exception):
    """A link points to something that may come later in the file."""


def _name(element: Element) -> str:
    tag = element.tag
    return tag[tag.rfind("}") + 1 :] if isinstance(tag, str) else ""


def _id(element: Element) -> str | None:
    return element.get(_IDS[0]) or element.get(_IDS[1])


def read_citygml(file: File, reading: Reading, notes: Notes) -> Model:
    reader = _Reader(Assembler(file.name, reading, notes))
    try:
        for element in _elements(file):
            reader.take(element)
    except etree.XMLSyntaxError as error:
        raise DataError(
            f"{file.name}: the XML is damaged, cut off or past a limit ({error.msg}). "
            "Download or export the file again."
        ) from None
    reader.finish()
    if not reader.members:
        raise DataError(
            f"{file.name}: it holds no CityGML objects. If it is plain GML with footprints, convert it to GeoPackage."
        )
    version = re.search(r"opengis\.net/citygml/(?:\w+/)?(\d\.\d)", head(file.path))
    return reader.assembler.model(f"CityGML {version[1] if version else ''}".strip(), reader.crs, True)


def _elements(file: File) -> Iterator[Element]:
    """Elements of interest, as they close. The text goes in as UTF-8 whatever it was saved as."""
    tags = [f"{{*}}{name}" for name in (*_POLYGONS, *_MEMBERS, *_BULKY, "Envelope")]
    parser = etree.XMLPullParser(
        tag=tags,
        encoding="utf-8",
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        remove_comments=True,
    )
    start = head(file.path)
    with file.path.open(encoding=_encoding(file, start), errors="replace") as stream:
        chunk = re.sub(r"^\s*<\?xml[^>]*\?>", "", stream.read(2**16)).lstrip()
        root = re.search(r"<[^?!]", re.sub(r"<!--.*?(-->|$)", "", chunk, flags=re.DOTALL))
        if "<!ENTITY" in chunk or "<!DOCTYPE" in chunk or (not root and len(chunk) > 2**15):
            raise DataError(
                f"{file.name}: it has a DOCTYPE or entities, which CityGML does not use and roofsun does not "
                "expand. Remove everything before the root element."
            )
        while chunk:
            parser.feed(chunk.encode())
            yield from (element for _, element in parser.read_events())
            chunk = stream.read(2**18)
    parser.close()


def _encoding(file: File, start: str) -> str:
    """The bytes overrule the declaration, since editors re-save a file and leave that line as it was."""
    found = encoding_of(file.path)
    declared = re.match(r"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", start)
    if found == "cp1252" and declared and not declared[1].lower().startswith("utf"):
        try:
            return codecs.lookup(declared[1]).name
        except LookupError:
            pass
    return found


class _Reader:
    def __init__(self, assembler: Assembler) -> None:
        self.assembler = assembler
        self.crs: str | None = None
        self.members = 0
        self._linkable: dict[str, int | list[int]] = {}  # the latest wins, so repeated ids resolve nearby
        self._polygon_ids: list[str | None] = []
        self._unreadable: dict[int, str] = {}
        self._waiting: list[Element] = []
        self._last_pass = False
        self._feature: Element = None
        self._local: dict[str | None, Element] | None = None
        self._faults: list[str] = []

    def take(self, element: Element) -> None:
        name = _name(element)
        if name in _POLYGONS:
            self._store(element)
        elif name == "Envelope":
            self.crs = self.crs or element.get("srsName")
        elif name in _BULKY:
            element.clear()
        elif not any(_name(above) in _MEMBERS for above in element.iterancestors()):
            for feature in element:
                self._add(feature)
            element.clear()
            while element.getprevious() is not None:
                del element.getparent()[0]

    def finish(self) -> None:
        self._last_pass = True
        for feature in self._waiting:
            self._add(feature)

    def _store(self, polygon: Element) -> None:
        """Keep a polygon's numbers and drop its text at once: one terrain object can fill a whole file."""
        if self.crs is None:
            self.crs = next(iter(polygon.xpath("ancestor-or-self::*/@srsName | .//@srsName")), None)
        number = len(self.assembler.store)
        try:
            borders = sorted(polygon, key=lambda border: _name(border) not in ("exterior", "outerBoundaryIs"))
            rings = [_ring(ring) for border in borders for ring in border if _name(ring) == "LinearRing"]
        except ValueError as error:
            self._unreadable[number], rings = str(error), []
        self.assembler.store.add(rings)
        own_id = _id(polygon)
        self._polygon_ids += [None] * (number - len(self._polygon_ids)) + [own_id]
        if own_id:
            self._linkable[own_id] = number
        polygon.clear()
        polygon.set(_STORED, str(number))

    def _add(self, feature: Element) -> None:
        if _name(feature) == "CityModel":  # as a web service wraps it
            for member in feature:
                for inner in member if _name(member) in _MEMBERS else ():
                    self._add(inner)
            return
        self.members += "citygml" in str(feature.tag) or _name(feature) == "Building"
        if not casts_shade(_name(feature)):
            return
        self._feature, self._local, self._faults = feature, None, []
        try:
            thing = self._object(feature, 0)
        except _NotYetError:
            self._waiting.append(copy.deepcopy(feature))
            return
        for fault in self._faults:
            self.assembler.notes.skipped(self.assembler.name, f"building {thing.id}", fault)
        self.assembler.add(thing)

    def _object(self, feature: Element, depth: int) -> CityObject:
        thing = CityObject(_name(feature), _id(feature))
        self._gather(feature, thing, Kind.UNKNOWN, depth)
        return thing

    def _gather(self, feature: Element, thing: CityObject, kind: Kind | None, depth: int) -> None:
        """Add the properties of `feature`, which is `thing` itself or one of its surfaces."""
        if depth > limits.OBJECT_DEPTH:
            raise self.assembler.too_deep(thing.id)
        is_whole = not is_surface(_name(feature))
        for member in feature:
            name = _name(member)
            if name == "tin" or _GEOMETRY.fullmatch(name):
                shape = Shape.plain(1 if name == "tin" else int(name[3]), self._polygons(member, depth), kind)
                surface_id = None if is_whole else _id(feature)
                shape.ids = [surface_id or self._polygon_id(polygon) for polygon in shape.polygons]
                thing.shapes.append(shape)
            elif name not in _INDOORS:
                linked = self._in_feature(member.get(_HREF)) if name in ("boundedBy", "boundary") else None
                for child in member if linked is None else [linked]:
                    self._gather_child(child, thing, depth)
                if is_whole:
                    _attribute(member, thing.attributes)

    def _gather_child(self, child: Element, thing: CityObject, depth: int) -> None:
        name = _name(child)
        if is_surface(name):
            self._gather(child, thing, surface_kind(name), depth + 1)
        elif name.endswith("Part") or name == "TINRelief":
            thing.parts.append(self._object(child, depth + 1))
        elif name.endswith(("Installation", "ConstructiveElement", "ConstructionElement")):
            thing.fittings.append(self._object(child, depth + 1))

    def _polygon_id(self, polygon: int) -> str | None:
        return self._polygon_ids[polygon] if polygon < len(self._polygon_ids) else None

    def _polygons(self, element: Element, depth: int) -> list[int]:
        """The numbers of the polygons in or behind a geometry or its property."""
        if depth > limits.OBJECT_DEPTH:
            raise self.assembler.too_deep(_id(self._feature))
        if (stored := element.get(_STORED)) and _name(element) in _POLYGONS:
            if int(stored) in self._unreadable:
                self._faults.append(self._unreadable[int(stored)])
                return []
            return [int(stored)]
        if link := element.get(_HREF):
            return self._follow(link, depth)
        name = _name(element)
        if name == "ImplicitGeometry":
            return self._implicit(element, depth)
        found: list[int] = []
        for child in element if name != "interior" else ():  # a solid's inner shell is a cavity
            found += self._polygons(child, depth + 1)
            self.assembler.check_size(len(found), _id(self._feature))
        if own_id := _id(element):
            self._linkable[own_id] = found
        return found

    def _in_feature(self, link: str | None) -> Element | None:
        if link is None:
            return None
        if self._local is None:
            self._local = {_id(element): element for element in self._feature.iter()}
        return self._local.get(link.rpartition("#")[2])

    def _follow(self, link: str, depth: int) -> list[int]:
        known = self._linkable.get(link.rpartition("#")[2])
        if isinstance(known, int):
            return [] if known in self._unreadable else [known]
        if known is not None:
            return known
        if (target := self._in_feature(link)) is not None:
            return self._polygons(target, depth + 1)
        if not self._last_pass:
            raise _NotYetError
        self._faults.append("a link (xlink) leads nowhere")
        return []

    def _implicit(self, element: Element, depth: int) -> list[int]:
        members = {_name(member): member for member in element}
        template = members.get("relativeGMLGeometry", members.get("relativeGeometry"))
        try:
            matrix = np.eye(4)
            if "transformationMatrix" in members:
                matrix = np.array(_numbers(members["transformationMatrix"])).reshape(4, 4)
            anchor = np.array(_ring(members["referencePoint"][0])).reshape(3)
        except (ValueError, LookupError):
            template = None
        if template is None:
            self._faults.append("an implicit geometry lacks its shape, matrix or anchor")
            return []
        return self.assembler.place(self._polygons(template, depth + 1), matrix, anchor)


def _numbers(element: Element) -> list[float]:
    text = element.text or ""
    if _name(element) == "coordinates":
        text = text.replace(element.get("cs", ","), " ").replace(element.get("decimal", "."), ".")
    try:
        return list(map(float, text.split()))
    except ValueError:
        cause = "decimal commas, where GML needs points" if "," in text else "text that is not a number"
        raise ValueError(f"the coordinates have {cause}") from None


def _ring(ring: Element) -> list[float]:
    """x, y, z of each point in turn, with NaN for a missing z."""
    values: list[float] = []
    for child in ring.iter("{*}posList", "{*}pos", "{*}coordinates"):
        numbers = _numbers(child)
        stated = child.get("srsDimension")
        # A closed ring ends as it starts, which tells pairs from triples where nothing else does.
        in_pairs = (
            numbers[:2] == numbers[-2:] and numbers[:3] != numbers[-3:]
            if len(numbers) > 3
            else len(numbers) == 2
        )
        if stated == "2" or (stated is None and in_pairs):
            pairs = zip(numbers[::2], numbers[1::2], strict=False)
            numbers = [value for x, y in pairs for value in (x, y, math.nan)]
        if len(numbers) % 3:
            raise ValueError("the coordinates do not come in threes")
        values += numbers
    return values


def _attribute(member: Element, attributes: dict[str, Any]) -> None:
    """Record a simple property or a generic attribute."""
    name = _name(member)
    if not len(member):
        if text := (member.text or "").strip():
            numeric = name in ("measuredHeight", "storeysAboveGround", "storeysBelowGround")
            attributes[name] = _number_or_text(text) if numeric else text
    elif name.endswith("Attribute"):
        generic = member[0] if name == "genericAttribute" else member
        key, text = generic.get("name") or generic.findtext("{*}name"), generic.findtext("{*}value")
        if key and text is not None:
            numeric = _name(generic).lower().startswith(("int", "double", "measure"))
            attributes[key] = _number_or_text(text.strip()) if numeric else text.strip()
    elif name == "address":
        parts: dict[str, list[str]] = {}
        for part in member.iter():
            if text := (part.text or "").strip():
                # xAL 3 has the text one level further down.
                above = _name(part.getparent())
                key = {"NameElement": f"{above}Name", "Number": f"{above}Number"}.get(
                    _name(part), _name(part)
                )
                parts.setdefault(key, []).append(text)
        found = address.address_of(
            {key: ", ".join(texts) for key, texts in parts.items()}, place_will_do=True
        )
        if found:
            attributes[address.FIELD] = address.joined(
                [*str(attributes.get(address.FIELD, "")).split("; "), found]
            )
    elif name == "height" and (text := member.findtext("{*}Height/{*}value")):
        attributes["measuredHeight"] = _number_or_text(text.strip())


def _number_or_text(text: str) -> Any:
    for convert in (int, float):
        try:
            return convert(text)
        except ValueError:
            pass
    return text
