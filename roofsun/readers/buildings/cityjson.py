"""CityJSON, and CityJSONSeq: a header line, then one line for each feature with its own vertices."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np

from roofsun import limits
from roofsun.errors import DataError
from roofsun.notes import Notes
from roofsun.readers.buildings import address, city_types
from roofsun.readers.buildings.cityobjects import Assembler, CityObject, Shape, surface_kind
from roofsun.readers.buildings.model import Model, Reading
from roofsun.readers.files import File
from roofsun.readers.text import open_text

JsonObject = dict[str, Any]
# White space, the record separator of JSON sequences, and the end-of-file mark of DOS.
_PADDING = " \t\n\x1e\x1a"
# What Python raises where the JSON is valid but has another structure than expected.
_MALFORMED = (TypeError, ValueError, LookupError, AttributeError, OverflowError)


def read_cityjson(file: File, reading: Reading, notes: Notes) -> Model:
    """The objects of a file. A malformed geometry is skipped and listed; a malformed file is refused."""
    assembler = Assembler(file.name, reading, notes)
    documents = _documents(file)
    header = next(documents, None)
    if not isinstance(header, dict) or header.get("type") != "CityJSON":
        raise DataError(
            f'{file.name}: it does not start with an object of type "CityJSON", which holds the CRS and the '
            "scale of the vertices. Export the file again, whole."
        )
    is_sequence = False
    try:
        reader = _Reader(assembler, header)
        for document in chain([header], documents):
            is_sequence = document is not header
            reader.add(document)
        metadata = header.get("metadata") or {}
        crs = metadata.get("referenceSystem") or (metadata.get("crs") or {}).get("epsg")
    except DataError:
        raise
    except _MALFORMED as error:
        raise DataError(
            f"{file.name}: the vertices, transform or objects are not laid out as CityJSON requires "
            f"({type(error).__name__}: {error}). Check the file with a CityJSON validator."
        ) from None
    flavour = "CityJSONSeq" if is_sequence else "CityJSON"
    return assembler.model(
        f"{flavour} {header.get('version', '')}".strip(), None if crs is None else str(crs)
    )


def _documents(file: File) -> Iterator[Any]:
    """The file's one object, or with a sequence one for each line."""
    with open_text(file.path) as stream:
        lines = ((number, line) for number, line in enumerate(stream) if line.strip(_PADDING))
        first_number, first_text = next(lines, (0, ""))
        if not re.match(r"[\s\x1e]*\{.*\}\s*$", first_text):  # one object, laid out over many lines
            first_text += stream.read()
        for number, text in chain([(first_number, first_text)], lines):
            try:
                yield json.loads(text.strip(_PADDING))
            except json.JSONDecodeError as error:
                raise DataError(
                    f"{file.name}: the JSON is damaged or cut off at line {number + error.lineno}, column "
                    f"{error.colno} ({error.msg}). Download or export the file again."
                ) from None
            except (RecursionError, ValueError):
                raise DataError(
                    f"{file.name}: the JSON is nested deeper, or has longer numbers, than any city model. "
                    "Export the file again."
                ) from None


class _Reader:
    """Turns documents into `CityObject`s for the assembler. The header has the transform and the templates."""

    def __init__(self, assembler: Assembler, header: JsonObject) -> None:
        self._assembler = assembler
        transform = header.get("transform") or {"scale": [1, 1, 1], "translate": [0, 0, 0]}
        self._scale = np.array(transform["scale"], float).reshape(3)
        self._translate = np.array(transform["translate"], float).reshape(3)
        templates = header.get("geometry-templates") or {}
        # The vertices that geometries refer to by number: first the templates', then each document's.
        self._vertices = np.array(templates.get("vertices-templates", []), float).reshape(-1, 3).tolist()
        self._templates = [self._shape(geometry) for geometry in templates.get("templates", [])]
        self._objects: dict[str, JsonObject] = {}  # of the current document, by id
        self._taken: set[str] = set()

    def add(self, document: JsonObject) -> None:
        """Take the objects of a whole file, or of one line of a sequence."""
        vertices = np.array(document["vertices"], float)
        if len(vertices) and vertices.shape[1:] != (3,):
            raise ValueError("a vertex does not have three numbers")
        self._vertices = (vertices.reshape(-1, 3) * self._scale + self._translate).tolist()
        self._objects = document["CityObjects"]
        self._taken = set()
        self._link_children()
        owned = {child for key in self._objects for child in self._pieces(key)}
        # Owned objects come last: any still left then are in a cycle of parents.
        for key in sorted(self._objects, key=lambda key: key in owned):
            if key in self._taken:
                continue
            if reason := city_types.why_left_out(self._objects[key]["type"]):
                self._pass_over(key)
                self._assembler.leave_out(reason)
            else:
                self._assembler.add(self._object(key, 0))

    def _pieces(self, key: str) -> list[str]:
        """The children that belong to an object, unlike a group's members or a building on a plot of land."""
        entry = self._objects[key]
        if entry["type"] == city_types.GROUP:
            return []
        children = self._relatives(entry, "children")
        if city_types.is_building(entry["type"]):
            return [child for child in children if not self._stands_alone(child) or self._is_building(child)]
        if entry["type"] in city_types.INDOORS:
            return children
        return [child for child in children if not self._stands_alone(child) and not self._is_building(child)]

    def _stands_alone(self, key: str) -> bool:
        object_type = self._objects[key]["type"]
        return bool(object_type in city_types.STANDALONE or object_type == city_types.GROUP)

    def _is_building(self, key: str) -> bool:
        return city_types.is_building(self._objects[key]["type"])

    def _pass_over(self, key: str) -> None:
        """Leave an object unread, with all its pieces."""
        waiting = [key]
        while waiting:
            key = waiting.pop()
            self._taken.add(key)
            waiting += [child for child in self._pieces(key) if child not in self._taken]

    def _link_children(self) -> None:
        """List each object among its parents' children, since some files state only one direction."""
        for key, entry in self._objects.items():
            for parent in self._relatives(entry, "parents"):
                children = self._objects[parent].setdefault("children", [])
                if key not in children:
                    children += [key]

    def _relatives(self, entry: JsonObject, relation: str) -> list[str]:
        """The ids of those `parents` or `children` that the document holds."""
        return [key for key in entry.get(relation) or [] if key in self._objects]

    def _object(self, key: str, depth: int) -> CityObject:
        """An object with those of its children that no other has taken."""
        if depth > limits.OBJECT_DEPTH:
            raise self._assembler.too_deep(key)
        self._taken.add(key)
        entry = self._objects[key]
        city_object = CityObject(entry["type"], key, dict(entry.get("attributes") or {}))
        if found := _address(entry):
            city_object.attributes[address.FIELD] = found
        # A storey is not seen from outside, but the walls and slabs that it holds may be.
        geometries = None if entry["type"] in city_types.INDOORS else entry.get("geometry")
        for geometry in geometries or []:
            try:
                city_object.shapes.append(self._shape(geometry))
            except _MALFORMED:
                reason = "a geometry is malformed or names a vertex that does not exist"
                self._assembler.notes.skipped(self._assembler.name, f"building {key}", reason)
        for child in self._pieces(key):
            if child in self._taken:
                continue
            piece = self._object(child, depth + 1)
            if piece.type in city_types.INDOORS:
                city_object.fittings += piece.parts + piece.fittings
            elif city_types.is_part(piece.type) or city_types.is_building(piece.type):
                city_object.parts.append(piece)
            else:
                city_object.fittings.append(piece)
        return city_object

    def _shape(self, geometry: JsonObject) -> Shape:
        """Put a geometry's polygons in the store."""
        if geometry["type"] == "GeometryInstance":
            return self._instance(geometry)
        semantics = geometry.get("semantics") or {}
        shape = Shape(float(geometry["lod"]), polygons=[], kinds=[], ids=[])
        for rings, number in _surfaces(geometry["type"], geometry["boundaries"], semantics.get("values")):
            semantic = {} if number is None else semantics["surfaces"][number]
            if any(min(ring, default=0) < 0 for ring in rings):
                raise IndexError("negative vertex number")
            coordinates = [[value for vertex in ring for value in self._vertices[vertex]] for ring in rings]
            shape.polygons.append(self._assembler.store.add(coordinates))
            shape.kinds.append(surface_kind(semantic.get("type", "")))
            own_id = semantic.get("face_id", semantic.get("id"))
            shape.ids.append(None if own_id is None else str(own_id))
        return shape

    def _instance(self, geometry: JsonObject) -> Shape:
        """A copy of a template, transformed and moved to its reference point."""
        template = self._templates[geometry["template"]]
        matrix = np.array(geometry["transformationMatrix"], float).reshape(4, 4)
        anchor = np.array(self._vertices[geometry["boundaries"][0]])
        polygons = self._assembler.place(template.polygons, matrix, anchor)
        return Shape(template.lod, polygons, template.kinds, template.ids)


def _address(entry: JsonObject) -> str | None:
    """An object's `address`, which is one object in older files and a list of them in newer ones."""
    stated = entry.get("address")
    addresses = stated if isinstance(stated, list) else [stated]
    return address.joined(
        address.address_of(parts, place_will_do=True) for parts in addresses if isinstance(parts, dict)
    )


def _surfaces(
    geometry_type: str, boundaries: list[Any], values: list[Any] | None
) -> Iterator[tuple[list[list[int]], int | None]]:
    """The rings of each outer surface, with the number of its semantic surface.

    `values` is nested as `boundaries` is, and may be shorter. A solid's inner shells are cavities.
    """
    numbers = list(values or [])
    numbers += [None] * (len(boundaries) - len(numbers))
    if geometry_type in ("MultiSurface", "CompositeSurface"):
        yield from zip(boundaries, numbers, strict=False)
    elif geometry_type == "Solid":
        yield from _surfaces("MultiSurface", boundaries[0], numbers[0])
    elif geometry_type in ("MultiSolid", "CompositeSolid"):
        for solid, solid_numbers in zip(boundaries, numbers, strict=False):
            yield from _surfaces("Solid", solid, solid_numbers)
