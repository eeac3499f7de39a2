"""CityJSON and CityJSONSeq."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np

from roofsun import limits
from roofsun.errors import DataError
from roofsun.notes import Notes
from roofsun.readers.buildings import address
from roofsun.readers.buildings.cityobjects import Assembler, CityObject, Shape, casts_shade, surface_kind
from roofsun.readers.buildings.model import Model, Reading
from roofsun.readers.files import File
from roofsun.readers.text import open_text

_MALFORMED = (TypeError, ValueError, LookupError, AttributeError, OverflowError)
_INDOORS = {
    "BuildingRoom",
    "BuildingFurniture",
    "BuildingStorey",
    "BuildingUnit",
    "BridgeRoom",
    "BridgeFurniture",
}


def read_cityjson(file: File, reading: Reading, notes: Notes) -> Model:
    assembler = Assembler(file.name, reading, notes)
    documents = _documents(file)
    header = next(documents, None)
    if not isinstance(header, dict) or header.get("type") != "CityJSON":
        raise DataError(
            f'{file.name}: it does not start with an object of type "CityJSON", which holds the CRS and the '
            "scale of the vertices. Export the file again, whole."
        )
    sequence = False
    try:
        reader = _Reader(assembler, header)
        for document in chain([header], documents):
            sequence = document is not header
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
    name = f"CityJSON{'Seq' if sequence else ''} {header.get('version', '')}".strip()
    return assembler.model(name, None if crs is None else str(crs))


def _documents(file: File) -> Iterator[Any]:
    """The file's one object, or with a sequence one for each line."""
    with open_text(file.path) as stream:
        lines = ((number, line) for number, line in enumerate(stream) if line.strip(" \t\n\x1e\x1a"))
        number, line = next(lines, (0, ""))
        if not re.match(r"[\s\x1e]*\{.*\}\s*$", line):  # laid out over many lines
            line += stream.read()
        for number, text in chain([(number, line)], lines):  # noqa: B020
            try:
                yield json.loads(text.strip(" \t\n\x1e\x1a"))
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
    def __init__(self, assembler: Assembler, header: dict[str, Any]) -> None:
        self.assembler = assembler
        transform = header.get("transform") or {"scale": [1, 1, 1], "translate": [0, 0, 0]}
        self.scale, self.shift = (
            np.array(transform[key], float).reshape(3) for key in ("scale", "translate")
        )
        templates = header.get("geometry-templates") or {}
        self.vertices = np.array(templates.get("vertices-templates", []), float).reshape(-1, 3).tolist()
        self.templates = [self._shape(geometry) for geometry in templates.get("templates", [])]
        self.objects: dict[str, Any] = {}
        self.taken: set[str] = set()

    def add(self, document: dict[str, Any]) -> None:
        vertices = np.array(document["vertices"], float)
        if len(vertices) and vertices.shape[1:] != (3,):
            raise ValueError("a vertex does not have three numbers")
        self.vertices = (vertices.reshape(-1, 3) * self.scale + self.shift).tolist()
        self.objects, self.taken = document["CityObjects"], set()
        for key, value in self.objects.items():  # some files state only one direction of the link
            for parent in self._relatives(value, "parents"):
                children = self.objects[parent].setdefault("children", [])
                children += [key] * (key not in children)
        groups = {key for key, value in self.objects.items() if value["type"] == "CityObjectGroup"}
        owned = {
            c
            for key, value in self.objects.items()
            if key not in groups
            for c in self._relatives(value, "children")
        }
        # Owned objects come last: any still left then are in a cycle of parents.
        for key in sorted(self.objects, key=owned.__contains__):
            kind = self.objects[key]["type"]
            if key not in self.taken and casts_shade(kind) and kind not in _INDOORS:
                self.assembler.add(self._object(key, 0))

    def _relatives(self, value: dict[str, Any], relation: str) -> list[str]:
        return [key for key in value.get(relation) or [] if key in self.objects]

    def _object(self, key: str, depth: int) -> CityObject:
        if depth > limits.OBJECT_DEPTH:
            raise self.assembler.too_deep(key)
        self.taken.add(key)
        value = self.objects[key]
        thing = CityObject(value["type"], key, dict(value.get("attributes") or {}))
        stated = value.get("address")
        entries = [
            entry for entry in (stated if isinstance(stated, list) else [stated]) if isinstance(entry, dict)
        ]
        if found := address.joined(address.address_of(entry, place_will_do=True) for entry in entries):
            thing.attributes[address.FIELD] = found
        for geometry in value.get("geometry") or []:
            try:
                thing.shapes.append(self._shape(geometry))
            except _MALFORMED:
                reason = "a geometry is malformed or names a vertex that does not exist"
                self.assembler.notes.skipped(self.assembler.name, f"building {key}", reason)
        for child in self._relatives(value, "children"):
            kind = self.objects[child]["type"]
            if child not in self.taken and kind not in _INDOORS:
                (thing.parts if kind.endswith("Part") else thing.fittings).append(
                    self._object(child, depth + 1)
                )
        return thing

    def _shape(self, geometry: dict[str, Any]) -> Shape:
        if geometry["type"] == "GeometryInstance":
            template = self.templates[geometry["template"]]
            matrix = np.array(geometry["transformationMatrix"], float).reshape(4, 4)
            anchor = np.array(self.vertices[geometry["boundaries"][0]])
            return Shape(
                template.lod,
                self.assembler.place(template.polygons, matrix, anchor),
                template.kinds,
                template.ids,
            )
        semantics = geometry.get("semantics") or {}
        shape = Shape(float(geometry["lod"]), [], [], [])
        for rings, value in _surfaces(geometry["type"], geometry["boundaries"], semantics.get("values")):
            label = {} if value is None else semantics["surfaces"][value]
            if any(min(ring, default=0) < 0 for ring in rings):
                raise IndexError("negative vertex number")
            points = [[c for index in ring for c in self.vertices[index]] for ring in rings]
            shape.polygons.append(self.assembler.store.add(points))
            shape.kinds.append(surface_kind(label.get("type", "")))
            own_id = label.get("face_id", label.get("id"))
            shape.ids.append(None if own_id is None else str(own_id))
        return shape


def _surfaces(kind: str, boundaries: list[Any], values: list[Any] | None) -> Iterator[tuple[Any, int | None]]:
    """Each outer surface with its semantic number. A solid's inner shells are cavities."""
    labels = list(values or [])
    labels += [None] * (len(boundaries) - len(labels))
    if kind in ("MultiSurface", "CompositeSurface"):
        yield from zip(boundaries, labels, strict=False)
    elif kind == "Solid":
        yield from _surfaces("MultiSurface", boundaries[0], labels[0])
    elif kind in ("MultiSolid", "CompositeSolid"):
        for solid, label in zip(boundaries, labels, strict=False):
            yield from _surfaces("Solid", solid, label)
