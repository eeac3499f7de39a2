"""CityGML 1, 2 and 3, streamed.

Elements are told by their local names, which the three versions and their extensions share.
"""

import codecs
import copy
import re
from array import array
from collections.abc import Iterator

import numpy as np
from lxml import etree

from roofsun import limits
from roofsun.errors import DataError, some
from roofsun.geometry.surfaces import Kind
from roofsun.notes import Notes
from roofsun.readers.buildings import city_types
from roofsun.readers.buildings.cityobjects import Assembler, CityObject, Shape, is_surface, surface_kind
from roofsun.readers.buildings.gml_members import (
    BOUNDARIES,
    MEMBERS,
    PART_PROPERTIES,
    POLYGONS,
    STORED,
    Finder,
    lod_of,
    polygons_in,
)
from roofsun.readers.buildings.gml_values import (
    HREF,
    Element,
    gml_id,
    local_name,
    numbers_in,
    read_attribute,
    ring_coordinates,
)
from roofsun.readers.buildings.model import Model, Reading
from roofsun.readers.files import File
from roofsun.readers.text import encoding_of, head
from roofsun.readers.xml_parser import pull_parser

# Large and of no use here, so dropped as soon as they close.
_BULKY = {"appearance", "appearanceMember", "surfaceDataMember", "curveMember"}
# Properties that hold what is indoors, or another object's geometry.
_IGNORED = {
    "interiorRoom",
    "buildingRoom",
    "buildingSubdivision",
    "buildingFurniture",
    "interiorBuildingInstallation",
    "interiorBridgeRoom",
    "bridgeRoom",
    "relatedTo",
    "generalizesTo",
    "externalReference",
}
# In characters. The root element must start within the first half of the first chunk.
_FIRST_CHUNK = 2**16
_CHUNK = 2**18


class _NotYetError(Exception):
    """A link points to something that may come later in the file."""


def read_citygml(file: File, reading: Reading, notes: Notes) -> Model:
    """The objects of a file, which is never in memory as a whole."""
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
    format_name = f"CityGML {version[1]}" if version else "CityGML"
    return reader.assembler.model(format_name, reader.crs, axes_as_declared=True)


def _elements(file: File) -> Iterator[Element]:
    """Elements of interest as they close, and last the root. The text goes in as UTF-8 whatever it was saved as."""
    tags = [f"{{*}}{name}" for name in (*POLYGONS, *MEMBERS, *_BULKY, "Envelope")]
    parser = pull_parser(tags)
    start = head(file.path)
    with file.path.open(encoding=_encoding(file, start), errors="replace") as stream:
        chunk = re.sub(r"^\s*<\?xml[^>]*\?>", "", stream.read(_FIRST_CHUNK)).lstrip()
        root = re.search(r"<[^?!]", re.sub(r"<!--.*?(-->|$)", "", chunk, flags=re.DOTALL))
        if "<!ENTITY" in chunk or "<!DOCTYPE" in chunk or (not root and len(chunk) > _FIRST_CHUNK // 2):
            raise DataError(
                f"{file.name}: it has a DOCTYPE or entities, which CityGML does not use and roofsun does not "
                "expand. Remove everything before the root element."
            )
        while chunk:
            parser.feed(chunk.encode())
            yield from (element for _, element in parser.read_events())
            chunk = stream.read(_CHUNK)
    yield parser.close()


def _encoding(file: File, start: str) -> str:
    """The file's encoding.

    The bytes overrule the declaration, since editors re-save a file and leave that line as it was.
    """
    found = encoding_of(file.path)
    declared = re.match(r"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", start)
    if found == "cp1252" and declared and not declared[1].lower().startswith("utf"):
        try:
            return codecs.lookup(declared[1]).name
        except LookupError:
            pass
    return found


class _Reader:
    """Turns elements, as they close, into `CityObject`s for the assembler.

    Polygons close before the object that holds them, and go to the store at once. An object with a link
    (xlink) to something later in the file waits until the end.
    """

    def __init__(self, assembler: Assembler) -> None:
        self.assembler = assembler
        self.crs: str | None = None  # the first srsName
        self.members = 0  # the CityGML objects seen, used or not
        # A polygon's number, or a geometry's numbers, by gml:id. The latest wins, so repeated ids resolve nearby.
        self._linkable: dict[str, int | list[int]] = {}
        self._polygon_ids: list[str | None] = []  # by polygon number
        self._unreadable: dict[int, str] = {}  # the reason, by polygon number
        self._waiting: list[Element] = []
        self._last_pass = False
        self._finder = Finder()
        self._object_ids: set[str | None] = set()
        self._reached = array("q")  # the polygons that some object's geometry leads to
        # The top-level object that is being read, its elements by gml:id once a link asks, and its faults.
        self._feature: Element = None
        self._feature_elements: dict[str | None, Element] | None = None
        self._faults: list[str] = []

    def take(self, element: Element) -> None:
        """Read an element that has just closed, and free what is no longer needed."""
        name = local_name(element)
        if name in POLYGONS:
            self._store(element)
        elif name == "Envelope":
            self.crs = self.crs or element.get("srsName")
        elif name in _BULKY:
            element.clear()
        elif element.getparent() is None:
            self._search(element)
        elif not any(local_name(above) in MEMBERS for above in element.iterancestors()):
            parent = element.getparent()
            while element.getprevious() is not None:
                self._search(parent[0])
                del parent[0]
            self._search(element)

    def _search(self, element: Element) -> None:
        """Read the objects in an element, and empty it."""
        for feature in self._finder.objects(element):
            self.members += "citygml" in feature.tag or local_name(feature) == "Building"
            self._object_ids.add(gml_id(feature))
            self._add(feature)
        element.clear()

    def finish(self) -> None:
        """Read the objects that waited for the end of the file, and tell of what no object holds."""
        self._last_pass = True
        for feature in self._waiting:
            self._add(feature)
        name = self.assembler.name
        self.assembler.leave_out("of an unknown type", self._finder.unknown_members)
        candidates = self._finder.loose_polygons
        if candidates and (loose := len(np.setdiff1d(candidates, self._reached))):
            self.assembler.notes.warn(
                f"{name}: {loose:,} of its polygons belong to no city object that could be read, and cast no shade. "
                "If they are buildings, export the file again as standard CityGML."
            )
        elsewhere = [
            link
            for link in self._finder.links
            if not link.startswith("#") and link.rpartition("#")[2] not in self._object_ids
        ]
        if elsewhere:
            self.assembler.notes.warn(
                f"{name}: some members are only links to other documents ({some(elsewhere, 3)}), which are not "
                "followed. Pass those files too, if they hold buildings."
            )

    def _store(self, polygon: Element) -> None:
        """Keep a polygon's numbers and drop its text at once: one terrain object can fill a whole file."""
        if self.crs is None:
            self.crs = next(iter(polygon.xpath("ancestor-or-self::*/@srsName | .//@srsName")), None)
        number = len(self.assembler.store)
        try:
            rings = _rings(polygon)
        except ValueError as error:
            self._unreadable[number] = str(error)
            rings = []
        self.assembler.store.add(rings)
        own_id = gml_id(polygon)
        # Copies of implicit geometry are in the store too, and have no ids.
        self._polygon_ids += [None] * (number - len(self._polygon_ids))
        self._polygon_ids.append(own_id)
        if own_id:
            self._linkable[own_id] = number
        polygon.clear()
        polygon.set(STORED, str(number))

    def _add(self, feature: Element) -> None:
        """Pass a top-level object to the assembler, or keep it for the last pass."""
        if reason := city_types.why_left_out(local_name(feature)):
            self.assembler.leave_out(reason)
            return
        self._feature = feature
        self._feature_elements = None
        self._faults = []
        try:
            city_object = self._object(feature, 0)
        except _NotYetError:
            self._waiting.append(copy.deepcopy(feature))
            return
        for fault in self._faults:
            self.assembler.notes.skipped(self.assembler.name, f"building {city_object.id}", fault)
        if not self.assembler.add(city_object) and not self._faults:
            self._finder.loose_polygons += polygons_in(feature)

    def _object(self, feature: Element, depth: int) -> CityObject:
        city_object = CityObject(local_name(feature), gml_id(feature))
        self._gather(feature, city_object, Kind.UNKNOWN, depth)
        return city_object

    def _gather(self, feature: Element, city_object: CityObject, kind: Kind | None, depth: int) -> None:
        """Add the properties of `feature`, which is `city_object` itself or one of its surfaces."""
        if depth > limits.OBJECT_DEPTH:
            raise self.assembler.too_deep(city_object.id)
        is_whole = not is_surface(local_name(feature))
        for member in feature:
            name = local_name(member)
            lod = lod_of(name)
            if lod is not None:
                shape = Shape.plain(lod, self._polygons(member, depth), kind)
                self._reached.extend(shape.polygons)
                surface_id = None if is_whole else gml_id(feature)
                shape.ids = [surface_id or self._polygon_id(polygon) for polygon in shape.polygons]
                city_object.shapes.append(shape)
            elif name not in _IGNORED:
                linked = self._in_feature(member.get(HREF)) if name in BOUNDARIES else None
                for child in member if linked is None else [linked]:
                    self._gather_child(child, city_object, depth)
                if is_whole:
                    read_attribute(member, city_object.attributes)

    def _gather_child(self, child: Element, city_object: CityObject, depth: int) -> None:
        """Add what a property holds, if that is a semantic surface, a part or a fitting."""
        name = local_name(child)
        if is_surface(name):
            self._gather(child, city_object, surface_kind(name), depth + 1)
        elif city_types.is_part(name) or local_name(child.getparent()) in PART_PROPERTIES:
            city_object.parts.append(self._object(child, depth + 1))
        elif city_types.is_fitting(name):
            city_object.fittings.append(self._object(child, depth + 1))

    def _polygon_id(self, polygon: int) -> str | None:
        return self._polygon_ids[polygon] if polygon < len(self._polygon_ids) else None

    def _polygons(self, element: Element, depth: int) -> list[int]:
        """The numbers of the polygons in or behind a geometry or its property."""
        if depth > limits.OBJECT_DEPTH:
            raise self.assembler.too_deep(gml_id(self._feature))
        stored = element.get(STORED)
        if stored and local_name(element) in POLYGONS:
            if int(stored) in self._unreadable:
                self._faults.append(self._unreadable[int(stored)])
                return []
            return [int(stored)]
        if link := element.get(HREF):
            return self._follow(link, depth)
        name = local_name(element)
        if name == "ImplicitGeometry":
            return self._implicit(element, depth)
        found: list[int] = []
        for child in element if name != "interior" else ():  # a solid's inner shell is a cavity
            found += self._polygons(child, depth + 1)
            self.assembler.check_size(len(found), gml_id(self._feature))
        if own_id := gml_id(element):
            self._linkable[own_id] = found
        return found

    def _in_feature(self, link: str | None) -> Element | None:
        """The element that a link names, if it is within the current top-level object."""
        if link is None:
            return None
        if self._feature_elements is None:
            self._feature_elements = {gml_id(element): element for element in self._feature.iter()}
        return self._feature_elements.get(link.rpartition("#")[2])

    def _follow(self, link: str, depth: int) -> list[int]:
        """The numbers of the polygons behind a link."""
        known = self._linkable.get(link.rpartition("#")[2])
        if isinstance(known, int):
            return [] if known in self._unreadable else [known]
        if known is not None:
            return known
        target = self._in_feature(link)
        if target is not None:
            return self._polygons(target, depth + 1)
        if not self._last_pass:
            raise _NotYetError
        self._faults.append("a link (xlink) leads nowhere")
        return []

    def _implicit(self, element: Element, depth: int) -> list[int]:
        """Store the polygons of an `ImplicitGeometry`: a template, transformed and moved to a reference point."""
        members = {local_name(member): member for member in element}
        template = members.get("relativeGMLGeometry", members.get("relativeGeometry"))
        try:
            matrix = np.eye(4)
            if "transformationMatrix" in members:
                matrix = np.array(numbers_in(members["transformationMatrix"])).reshape(4, 4)
            anchor = np.array(ring_coordinates(members["referencePoint"][0])).reshape(3)
        except (ValueError, LookupError):
            template = None
        if template is None:
            self._faults.append("an implicit geometry lacks its shape, matrix or anchor")
            return []
        polygons = self._polygons(template, depth + 1)
        self._reached.extend(polygons)
        return self.assembler.place(polygons, matrix, anchor)


def _rings(polygon: Element) -> list[list[float]]:
    """The coordinates of a polygon's rings, the exterior first."""
    borders = sorted(polygon, key=lambda border: local_name(border) not in ("exterior", "outerBoundaryIs"))
    return [
        ring_coordinates(ring) for border in borders for ring in border if local_name(ring) == "LinearRing"
    ]
