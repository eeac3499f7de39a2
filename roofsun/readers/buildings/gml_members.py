"""Finding the city objects of a CityGML file, in whatever groups, roles or collections they are wrapped."""

import re
from collections.abc import Iterator

from roofsun.readers.buildings import city_types
from roofsun.readers.buildings.cityobjects import is_surface
from roofsun.readers.buildings.gml_values import HREF, Element, gml_id, local_name

POLYGONS = {"Polygon", "PolygonPatch", "Triangle", "Rectangle"}
MEMBERS = {"cityObjectMember", "featureMember", "featureMembers", "member"}
BOUNDARIES = {"boundedBy", "boundary"}
PART_PROPERTIES = {"consistsOfBuildingPart", "buildingPart"}
STORED = "stored"  # attribute that holds a polygon's number once its text is gone

_GEOMETRY = re.compile(
    r"lod(\d)(Solid|MultiSurface|Geometry|Surface|FootPrint|RoofEdge|ImplicitRepresentation)"
)
_COLLECTIONS = {"CityModel", "FeatureCollection", "SimpleFeatureCollection", "Tuple", "Role"}
_NO_OBJECTS = {"Appearance", "Envelope"}
_STANDALONE_TAGS = [f"{{*}}{name}" for name in sorted(city_types.STANDALONE)]


def lod_of(property_name: str) -> int | None:
    """The level of detail of a property that holds surfaces; None for any other property."""
    if property_name == "tin":
        return 1
    found = _GEOMETRY.fullmatch(property_name)
    return int(found[1]) if found else None


def polygons_in(element: Element) -> list[int]:
    """The numbers of all the polygons that are written within an element."""
    return [int(number) for number in element.xpath(f".//@{STORED}") if number.isdecimal()]


class Finder:
    """Finds the objects in parts of a document, and keeps what it comes upon that is in none."""

    def __init__(self) -> None:
        self.loose_polygons: list[int] = []
        self.links: list[str] = []  # of the members that are only a link (xlink)
        self.unknown_members = 0  # those that hold neither a city object nor geometry of CityGML's kind

    def objects(self, element: Element, is_member: bool = False) -> Iterator[Element]:
        """Each top-level object at or within an element, groups included, once."""
        name = local_name(element)
        if name in POLYGONS:
            self.loose_polygons += polygons_in(element)
        elif name == city_types.GROUP:
            yield element
            for member in element:
                if local_name(member) != "geometry" and lod_of(local_name(member)) is None:
                    yield from self.objects(member)
        elif _is_object(element, is_member):
            yield element
            yield from _objects_within(element)
        elif name and name not in _NO_OBJECTS:
            yield from self._unwrap(element, is_member and name not in _COLLECTIONS)

    def _unwrap(self, wrapper: Element, counts_if_empty: bool) -> Iterator[Element]:
        holds_members = local_name(wrapper) in MEMBERS or local_name(wrapper) == "groupMember"
        if holds_members and not len(wrapper) and wrapper.get(HREF):
            self.links.append(wrapper.get(HREF))
        found = [inner for child in wrapper for inner in self.objects(child, holds_members)]
        self.unknown_members += counts_if_empty and not found
        yield from found


def _is_object(element: Element, is_member: bool) -> bool:
    """Whether it is of a known type, or of an extension's and has geometry as a city object has it."""
    if city_types.is_known(local_name(element)) and local_name(element)[0].isupper():
        return bool(is_member or len(element) or gml_id(element))
    return any(
        lod_of(local_name(member)) is not None
        or (local_name(member) in BOUNDARIES and any(is_surface(local_name(child)) for child in member))
        for member in element
    )


def _objects_within(feature: Element) -> Iterator[Element]:
    """Objects in their own right that are written inside another, as a relation or an extension may do."""
    for inner in feature.iterdescendants(*_STANDALONE_TAGS):
        # What an object generalises to is that object again.
        if len(inner) and local_name(inner.getparent()) not in (*PART_PROPERTIES, "generalizesTo"):
            yield inner
