"""Meshes whose triangles say which building and face they belong to."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from roofsun.arrays import Array
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.soup import area_normals
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.readers.buildings.model import Model, Role

# The words in the face attribute `kind` of a labelled mesh, such as `City.to_trimesh` makes. A building's
# triangles say what kind of surface they are, and those of other objects what role the object has.
KIND_WORDS = {Kind.ROOF: "roof", Kind.WALL: "wall", Kind.FLOOR: "floor", Kind.OTHER: "other"}
ROLE_WORDS = {Role.OBSTACLE: "context", Role.VEGETATION: "vegetation"}
TERRAIN_WORD = "terrain"

_Z = 2
# Triangles with one `face_id` are one face if they are this nearly flat (the length of their summed normals
# over their summed area), and if no more than this share of their area overlaps.
_LEAST_FLATNESS = 0.98
_MOST_OVERLAP = 1e-3


class MeshLabels(NamedTuple):
    """The face attributes of a labelled mesh: a text for each triangle, empty where it has none."""

    bldg_id: Array
    face_id: Array
    kind: Array


def labels_of(mesh: Any) -> MeshLabels | None:
    """A single mesh's labels, if it has all of them for every triangle."""
    attributes = getattr(mesh, "face_attributes", {})
    if any(name not in attributes or len(attributes[name]) != len(mesh.faces) for name in MeshLabels._fields):
        return None
    return MeshLabels(*(np.asarray(attributes[name], str) for name in MeshLabels._fields))


def labelled_model(name: str, format_name: str, corners: Array, labels: MeshLabels) -> Model:
    """The objects that the labels name, with the triangles of kind `terrain` as the model's relief."""
    is_terrain = labels.kind == TERRAIN_WORD
    labels = MeshLabels(*(column[~is_terrain] for column in labels))
    ids = list(dict.fromkeys(labels.bldg_id.tolist()))
    number_of = {building_id: number for number, building_id in enumerate(ids)}
    building = np.array([number_of[building_id] for building_id in labels.bldg_id.tolist()], np.int64)

    kind = np.full(len(building), Kind.UNKNOWN, np.int8)
    for known_kind, word in KIND_WORDS.items():
        kind[labels.kind == word] = known_kind
    roles = np.full(len(ids), Role.BUILDING, np.int8)
    for role, word in ROLE_WORDS.items():
        roles[building[labels.kind == word]] = role
        kind[labels.kind == word] = Kind.OTHER
    face_ids = np.array([face_id or None for face_id in labels.face_id.tolist()], object)
    triangles = Surfaces(Polygons.uniform(corners[~is_terrain]), kind, building, building, face_ids)
    return Model(
        name=name,
        format=format_name,
        crs=None,
        surfaces=_rejoin_faces(triangles),
        ids=ids,
        roles=roles,
        attributes=[{}] * len(ids),
        fields=[],
        relief=corners[is_terrain],
        is_mesh=True,
    )


def _rejoin_faces(triangles: Surfaces) -> Surfaces:
    """One polygon in place of the triangles that share a building and a face id.

    Left to their geometry alone, neighbouring faces in one plane would merge, and a warped one would split.
    """
    rows_of_face: dict[tuple[int, str], list[int]] = {}
    for row, (building, face_id) in enumerate(
        zip(triangles.building.tolist(), triangles.own_id, strict=True)
    ):
        if face_id is not None:
            rows_of_face.setdefault((building, face_id), []).append(row)
    corners = triangles.polygons.xyz.reshape(-1, 3, 3)
    faces = []
    first_rows = []
    joined_rows: list[int] = []
    for rows in rows_of_face.values():
        face = _union(corners[rows]) if len(rows) > 1 else None
        if face is not None:
            faces.append(face)
            first_rows.append(rows[0])
            joined_rows += rows
    if not faces:
        return triangles
    polygons, source = Polygons.from_shapely(np.array(faces, object))
    return triangles.swap(np.array(joined_rows), polygons, np.array(first_rows)[source])


def _union(corners: Array) -> shapely.Geometry | None:
    """The 3D polygon that triangles (triangles, 3, 3) make up, wound as they are; None if they make up none."""
    normals = area_normals(corners)
    normal = normals.sum(axis=0)
    is_flat = np.linalg.norm(normal) > _LEAST_FLATNESS * np.linalg.norm(normals, axis=1).sum()
    if not is_flat or not np.isfinite(corners).all():
        return None
    # shapely works in x and y and carries z along, so the axis nearest to the normal takes the place of z.
    axis = int(np.abs(normal).argmax())
    shift = _Z - axis
    flat = shapely.polygons(np.roll(corners, shift, axis=-1))
    areas = shapely.area(flat)
    union = shapely.union_all(flat[areas > 0])
    if union.area < (1 - _MOST_OVERLAP) * areas.sum():
        return None
    union = shapely.orient_polygons(union, exterior_cw=bool(normal[axis] < 0))
    return shapely.transform(union, lambda xyz: np.roll(xyz, -shift, axis=-1), include_z=True)
