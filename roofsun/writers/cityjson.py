"""The buildings as CityJSON 2.0, with the results on their surfaces."""

import json
from collections.abc import Collection
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from roofsun.arrays import Array, group, row_labels
from roofsun.errors import UsageError
from roofsun.geometry.frame import horizontal
from roofsun.geometry.surfaces import Kind
from roofsun.readers.buildings.model import Role
from roofsun.site.model import Site
from roofsun.tables.arrow import GEOMETRY, POSITION
from roofsun.tables.attributes import pass_through
from roofsun.tables.layer import Layer
from roofsun.writers.names import RESERVED

JsonObject = dict[str, Any]

_SURFACE_TYPES = {Kind.ROOF: "RoofSurface", Kind.WALL: "WallSurface", Kind.FLOOR: "GroundSurface"}
# These repeat the geometry, the surface's type or the building.
_LEFT_OUT = {GEOMETRY, "kind", "bldg_id", *POSITION}
# On a building, `class` has a meaning of its own in CityGML.
_RENAMED = {"class": "suitability"}
# Vertices are whole multiples of these steps: a thousandth of the CRS's unit, or about 0.1 mm in degrees.
_STEP = 1e-3
_STEP_DEG = 1e-9


def write_cityjson(path: Path, site: Site, faces: Layer, buildings: Layer) -> None:
    """Write every building, with the surfaces as they were analysed: repaired, and with implied walls.

    A face or building that is not in the layers is written without values.
    """
    surfaces = np.flatnonzero(site.buildings.roles[site.surfaces.building] == Role.BUILDING)
    order, first_surface = group(site.surfaces.building[surfaces], len(site.buildings.ids))
    surfaces = surfaces[order]
    polygons = site.surfaces.polygons.take(surfaces)

    xyz = site.frame.to_input(polygons.xyz)
    plan_step = _STEP_DEG if site.frame.crs.is_geographic else _STEP
    scale = np.array([plan_step, plan_step, _STEP])
    translate = np.floor(xyz.min(axis=0))
    quantised = np.rint((xyz - translate) / scale).astype(np.int64)
    vertex, distinct = row_labels(quantised)
    rings = [vertex[start:end].tolist() for start, end in pairwise(polygons.ring_start)]
    boundaries = [rings[start:end] for start, end in pairwise(polygons.first_ring)]

    input_fields = pass_through(site.buildings.attributes, RESERVED).keys()
    values = _values_by_surface(site, faces, input_fields)
    objects: dict[str, JsonObject] = {}
    for building in np.flatnonzero(np.diff(first_surface)).tolist():
        own = slice(first_surface[building], first_surface[building + 1])
        geometry = {
            "type": "MultiSurface",
            "lod": "2",
            "boundaries": boundaries[own],
            "semantics": _semantics(site, surfaces[own], values),
        }
        objects[site.buildings.ids[building]] = {"type": "Building", "attributes": {}, "geometry": [geometry]}
    for row in _rows(buildings, left_out={GEOMETRY}):
        if row.get("bldg_id") not in objects:
            raise _unknown_id("buildings", "bldg_id", row)
        objects[row["bldg_id"]]["attributes"] |= _building_attributes(row, input_fields)

    document = {
        "type": "CityJSON",
        "version": "2.0",
        "metadata": _metadata(site, xyz),
        "transform": {"scale": scale.tolist(), "translate": translate.tolist()},
        "CityObjects": objects,
        "vertices": quantised[distinct].tolist(),
    }
    text = json.dumps(document, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
    path.write_text(text, "utf-8", "replace")


def _semantics(site: Site, surfaces: Array, values: dict[int, JsonObject]) -> JsonObject:
    """One building's semantic surfaces, and which of them each polygon has. Equal neighbours share one."""
    semantic: list[JsonObject] = []
    index: list[int | None] = []
    for surface in surfaces.tolist():
        kind = _SURFACE_TYPES.get(site.surfaces.kind[surface])
        if kind is None:
            index.append(None)
            continue
        described = {**values.get(surface, {}), "type": kind}
        if not semantic or semantic[-1] != described:
            semantic.append(described)
        index.append(len(semantic) - 1)
    return {"surfaces": semantic, "values": index}


def _building_attributes(row: JsonObject, input_fields: Collection[str]) -> JsonObject:
    """Roofs and walls share one object, so the figures of the walls get a prefix."""
    attributes = {}
    for name, value in row.items():
        if name not in _LEFT_OUT:
            prefix = "wall_" if row.get("kind") == "wall" and name not in input_fields else ""
            attributes[prefix + _RENAMED.get(name, name)] = value
    return attributes


def _metadata(site: Site, xyz: Array) -> JsonObject:
    metadata: JsonObject = {"geographicalExtent": [*xyz.min(axis=0), *xyz.max(axis=0)]}
    code = site.frame.crs.to_epsg() or horizontal(site.frame.crs).to_epsg()
    if code:
        metadata["referenceSystem"] = f"https://www.opengis.net/def/crs/EPSG/0/{code}"
    return metadata


def _rows(layer: Layer, left_out: Collection[str]) -> list[JsonObject]:
    """Each row by field name, without its nulls."""
    names = [name for name in layer.schema.names if name not in left_out]
    return [
        {name: value for name, value in row.items() if value is not None}
        for table in layer.tables()
        for row in table.select(names).to_pylist()
    ]


def _values_by_surface(site: Site, faces: Layer, input_fields: Collection[str]) -> dict[int, JsonObject]:
    """The fields of each face, by its row among the site's surfaces."""
    surface_of = {
        face_id: surface
        for kind in (site.roofs, site.walls)
        for face_id, surface in zip(kind.id, kind.row.tolist(), strict=True)
    }
    values = {}
    for row in _rows(faces, left_out={*_LEFT_OUT, *input_fields}):
        if row.get("face_id") not in surface_of:
            raise _unknown_id("faces", "face_id", row)
        values[surface_of[row["face_id"]]] = row
    return values


def _unknown_id(layer: str, column: str, row: JsonObject) -> UsageError:
    return UsageError(
        f"{layer}: the column {column!r} holds {row.get(column)!r}, which the city does not have, so CityJSON "
        "has no place for that row. Keep the ids as they were, or choose another format."
    )
