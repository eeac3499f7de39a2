"""The faces or the footprints of a DXF drawing, with its blocks put in place."""

import mmap
import re
import struct
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from roofsun.arrays import components
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError, did_you_mean, some
from roofsun.geometry.grouping import touching
from roofsun.geometry.polygons import Polygons
from roofsun.notes import Notes
from roofsun.readers.features import Feature, FeatureTable, PolygonRings, table_of
from roofsun.readers.files import File, Scratch, prj_beside
from roofsun.readers.gis.gdal import plain_path, read_records, through_pyogrio
from roofsun.readers.gis.wkb import parts_of

_UNITS_M = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048, "us-ft": 1200 / 3937, "dm": 0.1}
_INSUNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 14: "dm", 21: "us-ft"}
# Templates state millimetres or inches, and people draw in metres all the same. Our test: in the stated unit,
# not even the largest of the drawing's objects would be this wide.
_SMALLEST_BUILDING_M = 3.0
# Coordinates beyond this are those of a map.
_LOCAL_M = 10_000
_TOUCHING = 1e-3
_GROUND_LAYER = re.compile(
    r"terrain|topo|gel(ä|ae)nde|contour|(?<![a-z])(d[tge]m|tin|mnt)(?![a-z])", re.IGNORECASE
)
_ANNOTATION = re.compile("Hatch|Dimension|Leader|Text|AcDbTrace")
# Entities that GDAL passes over without a word, by the subclass that each names once.
_UNREAD = {
    b"AcDbModelerGeometry": "solids or regions",
    b"AcDbSubDMesh": "MESH objects",
    b"AcDbPolygonMesh": "polygon meshes",
}
_EXPLODE = "In the CAD program, turn them into 3D faces (MESHSMOOTH with no smoothing, then EXPLODE)."


class _Entity(NamedTuple):
    handle: str | None
    layer: str
    faces: list[PolygonRings]
    outlines: list[PolygonRings]  # closed polylines


def read_dxf(
    file: File, layer: str | None, given_unit: str | None, notes: Notes, scratch: Scratch
) -> FeatureTable | None:
    """One feature for each entity: its 3D faces or, if the drawing has none, its closed polylines."""
    stated_unit, unread = _what_gdal_omits(file.path)
    entities = _entities(file, scratch)
    left_out = Counter({"lines, points and annotation": sum(not (e.faces or e.outlines) for e in entities)})
    entities = [entity for entity in entities if entity.faces or entity.outlines]
    if unread:
        message = (
            f"{file.name}: it has {some(f'{n:,} {kind}' for kind, n in unread.items())}, which are not read."
        )
        if not entities:
            raise DataError(f"{message} {_EXPLODE}")
        notes.warn(f"{message} {_EXPLODE}")
    if not entities:
        return None
    chosen = _on_chosen_layers(file, entities, layer, notes)
    left_out["on other layers"] = len(entities) - len(chosen)
    has_faces = any(entity.faces for entity in chosen)
    if has_faces and (others := [entity for entity in chosen if not entity.faces]):
        left_out["closed polylines beside 3D faces"] = len(others)
        notes.warn(
            f"{file.name}: {len(others):,} closed polylines (layers: {some(dict.fromkeys(e.layer for e in others))}) "
            "are left out, since it has 3D faces. If they are the buildings, name their layer with --layer."
        )
        chosen = [entity for entity in chosen if entity.faces]
    shapes = [entity.faces or entity.outlines for entity in chosen]
    groups = _touching_groups(shapes)
    scale, in_metres = _scale(file, shapes, groups, stated_unit, given_unit, notes)
    features = [
        Feature(
            [[np.multiply(ring, scale).tolist() for ring in rings] for rings in polygons],
            {"Layer": entity.layer, "EntityHandle": entity.handle},
        )
        for entity, polygons in zip(chosen, shapes, strict=True)
    ]
    # A building is drawn as many entities, and only their touching says which belong together.
    labels = [chosen[first].handle or f"entity{first}" for first in groups] if has_faces else None
    table = table_of(file.name, "DXF", prj_beside(file.path), features)
    return replace(table, labels=labels, left_out=+left_out + unread, is_drawing=True, in_metres=in_metres)


def _what_gdal_omits(path: Path) -> tuple[str | None, Counter[str]]:
    """The unit that `$INSUNITS` states, and the number of entities that GDAL does not read, by kind."""
    if not path.stat().st_size:
        return None, Counter()
    with path.open("rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as content:
        found = re.search(rb"\$INSUNITS(?:\s+70\s+(\d+)|\0F\0(..))", content, re.DOTALL)  # as text, or binary
        code = (int(found[1]) if found[1] else struct.unpack("<H", found[2])[0]) if found else 0
        start = re.search(rb"[\n\0](BLOCKS|ENTITIES)[\r\n\0]", content)
        names = re.compile(rb"(%b)[\r\n\0]" % b"|".join(_UNREAD)).findall(
            content, start.end() if start else 0
        )
        del found, start  # they hold on to the mapping
    return _INSUNITS.get(code), Counter(_UNREAD[name] for name in names)


def _entities(file: File, scratch: Scratch) -> list[_Entity]:
    path = plain_path(file.path, scratch, ".dxf")
    with through_pyogrio(file, DXF_INLINE_BLOCKS="YES", DXF_FEATURE_LIMIT_PER_BLOCK="-1"):
        read = read_records(path, columns=["Layer", "PaperSpace", "SubClasses", "EntityHandle"])
        entities = []
        for row, wkb in enumerate(read.wkb):
            own = {name: values[row] for name, values in read.columns.items()}
            is_annotation = own["PaperSpace"] == 1 or _ANNOTATION.search(own["SubClasses"] or "")
            parts = [] if is_annotation else [part for part in parts_of(wkb) if part[1] and part[1][0]]
            faces: list[PolygonRings] = [rings for dimension, rings in parts if dimension == 2]
            lines = (rings[0] for dimension, rings in parts if dimension == 1)
            outlines: list[PolygonRings] = [[line] for line in lines if len(line) > 3 and line[0] == line[-1]]
            entities.append(_Entity(own["EntityHandle"], own["Layer"] or "0", faces, outlines))
    return entities


def _on_chosen_layers(file: File, entities: list[_Entity], wanted: str | None, notes: Notes) -> list[_Entity]:
    """Those on the layers that `--layer` names, with commas between them. With no option, all but the terrain's."""
    layers = list(dict.fromkeys(entity.layer for entity in entities))
    if wanted is not None and len(layers) > 1:
        names = [wanted] if wanted in layers else wanted.split(",")
        for name in names:
            if name not in layers:
                raise DataError(
                    f"{file.name}: it has no faces or closed polylines on a layer {name!r}."
                    f"{did_you_mean(name, layers)} Pass --layer with one or more of: {some(layers)}."
                )
        return [entity for entity in entities if entity.layer in names]
    names = [layer for layer in layers if not _GROUND_LAYER.search(layer)] or layers
    if len(names) < len(layers):
        reason = f"the names of the others ({some(set(layers) - set(names))}) say that they are terrain"
        notes.assume(
            file.name, "the buildings' layer", "--layer", Answer(some(names), Basis.EVIDENCE, reason)
        )
    chosen = [entity for entity in entities if entity.layer in names]
    if len(names) > 1 and not any(entity.faces for entity in chosen):
        raise DataError(
            f"{file.name}: several layers have closed polylines, and not all need be buildings. Pass --layer with "
            f"one or more of: {some(names, 30)}."
        )
    return chosen


def _touching_groups(shapes: list[list[PolygonRings]]) -> list[int]:
    """For each entity, the first of those that it touches, at however many removes."""
    exteriors = [rings[0] for polygons in shapes for rings in polygons]
    xyz = np.array([(*point, 0.0)[:3] for ring in exteriors for point in ring])
    faces = Polygons(xyz, np.cumsum([0, *map(len, exteriors)]), np.arange(len(exteriors) + 1))
    _, first_polygon, piece = np.unique(touching(faces, _TOUCHING), return_index=True, return_inverse=True)
    owners = np.repeat(np.arange(len(shapes)), [len(polygons) for polygons in shapes])
    group = components(len(shapes), owners, owners[first_polygon][piece])
    _, first, inverse = np.unique(group, return_index=True, return_inverse=True)
    return list(first[inverse].tolist())


def _scale(
    file: File,
    shapes: list[list[PolygonRings]],
    groups: list[int],
    stated: str | None,
    given: str | None,
    notes: Notes,
) -> tuple[float, bool]:
    """The factor for the coordinates, and whether they are then in metres, whatever the unit of the CRS."""
    corners: dict[int, list[list[float]]] = {}
    for group, polygons in zip(groups, shapes, strict=True):
        corners.setdefault(group, []).extend([point[0], point[1]] for rings in polygons for point in rings[0])
    widest = max(float(np.ptp(own, axis=0).max()) for own in corners.values())
    reach = max(float(np.abs(own).max()) for own in corners.values())
    answer = Answer(stated, Basis.FILE, "its $INSUNITS says so")
    if stated and _UNITS_M[stated] < 1 and widest * _UNITS_M[stated] < _SMALLEST_BUILDING_M:
        reason = (
            f"in the unit that it states, {stated}, nothing in it would be {_SMALLEST_BUILDING_M:g} m wide"
        )
        answer = Answer("m", Basis.EVIDENCE, reason, is_doubtful=True)
    unit = notes.decide(
        file.name,
        "the drawing's unit",
        "--mesh-unit",
        Answer(given, Basis.OPTION),
        answer,
        Answer("that of the CRS" if reach > _LOCAL_M else "m", Basis.DEFAULT, "it states none"),
    )
    # A drawing on a map in feet goes with a CRS in feet.
    if unit not in _UNITS_M or (unit.endswith("ft") and reach * _UNITS_M[unit] > _LOCAL_M):
        return 1.0, False
    return _UNITS_M[unit], reach * _UNITS_M[unit] <= _LOCAL_M
