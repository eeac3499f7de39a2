"""The buildings as CityJSON 2.0, with the results on their surfaces."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from roofsun.arrays import group, row_labels
from roofsun.geometry.frame import horizontal
from roofsun.geometry.surfaces import Kind
from roofsun.readers.buildings.model import Role
from roofsun.site.model import Site
from roofsun.tables.arrow import GEOMETRY
from roofsun.tables.layer import Layer

_TYPES = {Kind.ROOF: "RoofSurface", Kind.WALL: "WallSurface", Kind.FLOOR: "GroundSurface"}
# A semantic surface may not have an attribute `type`; the others repeat the geometry or the building.
_LEFT_OUT = {GEOMETRY, "kind", "bldg_id", "x", "y", "z"}
# On a building, `class` has a meaning of its own in CityGML.
_RENAMED = {"class": "suitability"}


def write_cityjson(path: Path, site: Site, faces: Layer, buildings: Layer) -> None:
    """Every building goes in, with the surfaces as they were analysed: repaired, and with implied walls."""
    rows = np.flatnonzero(site.buildings.roles[site.surfaces.building] == Role.BUILDING)
    order, start = group(site.surfaces.building[rows], len(site.buildings.ids))
    rows = rows[order]
    polygons = site.surfaces.polygons.take(rows)
    xyz = site.frame.to_input(polygons.xyz)
    scale = np.array([1e-9, 1e-9, 1e-3] if site.frame.crs.is_geographic else [1e-3] * 3)
    shift = np.floor(xyz.min(axis=0))
    whole = np.rint((xyz - shift) / scale).astype(np.int64)
    label, first = row_labels(whole)
    rings = [label[a:b].tolist() for a, b in zip(polygons.ring_start, polygons.ring_start[1:], strict=False)]

    values = _values_by_row(site, faces)
    totals = _rows(buildings)
    objects: dict[str, Any] = {}
    for k in np.flatnonzero(np.diff(start)).tolist():
        surfaces: list[dict[str, Any]] = []
        index = []
        for row in rows[start[k] : start[k + 1]].tolist():
            kind = _TYPES.get(site.surfaces.kind[row])
            surface = {**values.get(row, {}), "type": kind}
            if kind and surface not in surfaces[-1:]:
                surfaces.append(surface)
            index.append(len(surfaces) - 1 if kind else None)
        boundaries = [
            rings[polygons.first_ring[p] : polygons.first_ring[p + 1]] for p in range(start[k], start[k + 1])
        ]
        geometry = {
            "type": "MultiSurface",
            "lod": "2",
            "boundaries": boundaries,
            "semantics": {"surfaces": surfaces, "values": index},
        }
        objects[site.buildings.ids[k]] = {"type": "Building", "attributes": {}, "geometry": [geometry]}
    own = _own_fields(buildings)
    for row in totals:
        prefix = "wall_" if row["kind"] == "wall" else ""
        named = {
            (prefix if name in own else "") + _RENAMED.get(name, name): value
            for name, value in row.items()
            if name not in _LEFT_OUT
        }
        objects[row["bldg_id"]]["attributes"] |= named

    code = site.frame.crs.to_epsg() or horizontal(site.frame.crs).to_epsg()
    metadata: dict[str, Any] = {"geographicalExtent": [*xyz.min(axis=0), *xyz.max(axis=0)]}
    if code:
        metadata["referenceSystem"] = f"https://www.opengis.net/def/crs/EPSG/0/{code}"
    document = {
        "type": "CityJSON",
        "version": "2.0",
        "metadata": metadata,
        "transform": {"scale": scale.tolist(), "translate": shift.tolist()},
        "CityObjects": objects,
        "vertices": whole[first].tolist(),
    }
    path.write_text(
        json.dumps(document, separators=(",", ":"), ensure_ascii=False, allow_nan=False), "utf-8", "replace"
    )


def _own_fields(layer: Layer) -> list[str]:
    """The results come before the position, and the input's attributes after it."""
    names = next(layer.tables()).column_names
    return names[: names.index("x")]


def _rows(layer: Layer, names: list[str] | None = None) -> list[dict[str, Any]]:
    tables = (table.select(names) if names else table.drop_columns(GEOMETRY) for table in layer.tables())
    return [{k: v for k, v in row.items() if v is not None} for table in tables for row in table.to_pylist()]


def _values_by_row(site: Site, faces: Layer) -> dict[int, dict[str, Any]]:
    found = {
        row["face_id"]: row for row in _rows(faces, [n for n in _own_fields(faces) if n not in _LEFT_OUT])
    }
    row_of = {
        face_id: row
        for kind in (site.roofs, site.walls)
        for face_id, row in zip(kind.id, kind.row.tolist(), strict=True)
    }
    return {row_of[face_id]: row for face_id, row in found.items()}
