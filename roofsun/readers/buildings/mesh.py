"""Buildings from a triangle mesh: a file (OBJ, glTF, PLY, STL), or a trimesh in memory."""

import logging
from typing import Any, NamedTuple

import numpy as np
import shapely

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.geometry.grouping import touching
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.in_memory import InMemory
from roofsun.notes import Notes
from roofsun.readers.buildings.model import Model, Reading, Role
from roofsun.readers.files import File

# The words in the face attribute `kind` of a labelled mesh, such as `City.to_trimesh` makes. A building's
# triangles say what kind of surface they are, and those of other objects what role the object has.
KIND_WORDS = {Kind.ROOF: "roof", Kind.WALL: "wall", Kind.FLOOR: "floor", Kind.OTHER: "other"}
ROLE_WORDS = {Role.OBSTACLE: "context", Role.VEGETATION: "vegetation"}
TERRAIN_WORD = "terrain"

_Y, _Z = 1, 2
# A normal is across an axis, or along it, if the cosine between them is past these: within about a degree.
_ACROSS_COSINE = 0.01
_ALONG_COSINE = 0.9999
# The other axis is taken to be up if this much more of the area is square to it.
_SQUARENESS_MARGIN = 0.2
# A triangle is upright if its normal rises less than this.
_UPRIGHT_COSINE = 0.02
_TOUCHING_M = 1e-3
# Triangles with one `face_id` are one face if they are this nearly flat (the length of their summed normals
# over their summed area), and if no more than this share of their area overlaps.
_LEAST_FLATNESS = 0.98
_MOST_OVERLAP = 1e-3


class MeshLabels(NamedTuple):
    """The face attributes of a labelled mesh: a text for each triangle, empty where it has none."""

    bldg_id: Array
    face_id: Array
    kind: Array


def read_mesh_file(file: File, reading: Reading, notes: Notes) -> Model:
    """The buildings in a mesh file. glTF has y up, and the other formats z."""
    import trimesh

    logging.getLogger("trimesh").setLevel(logging.CRITICAL)
    try:
        scene = trimesh.load_scene(
            str(file.path), process=False, skip_materials=True, split_objects=True, group_material=False
        )
        objects = _objects(scene)
    except Exception as error:  # trimesh has no error types of its own
        raise DataError(f"{file.name}: the mesh is damaged or cut off ({error}). Export it again.") from None
    if not objects:
        raise DataError(
            f"{file.name}: it holds no triangles, or is cut off. Export the model again as a mesh."
        )
    suffix = file.path.suffix.lower()
    usual_up = "y" if suffix in (".gltf", ".glb") else "z"
    objects = _stand_upright(file.name, objects, reading.up_axis, usual_up, f"{suffix} files", notes)
    return _plain_model(file.name, f"mesh ({suffix[1:]})", objects)


def read_trimesh(source: InMemory, reading: Reading, notes: Notes) -> Model:
    """The buildings in a `trimesh.Trimesh` or `trimesh.Scene`, with z up and the CRS in `metadata["crs"]`, if any."""
    import trimesh

    mesh = source.data
    try:
        objects = _objects(mesh if isinstance(mesh, trimesh.Scene) else trimesh.Scene(mesh))
    except IndexError:
        raise DataError(f"{source.name}: a face names a vertex that does not exist. Mend the mesh.") from None
    if not objects:
        raise DataError(f"{source.name}: it holds no triangles. Pass a mesh that has faces.")
    labels = _labels(mesh)
    # A labelled mesh says what its roofs are, so its walls need not be asked which way is up.
    up_axis = reading.up_axis or ("z" if labels else None)
    objects = _stand_upright(source.name, objects, up_axis, "z", "meshes", notes)
    if labels:
        (corners,) = objects.values()
        model = _labelled_model(source.name, "mesh (trimesh)", corners, labels)
    else:
        model = _plain_model(source.name, "mesh (trimesh)", objects)
    if mesh.metadata.get("crs"):
        model.crs = str(mesh.metadata["crs"])
    return model


def _objects(scene: Any) -> dict[str, Array]:
    """The corners (triangles, 3, 3) of each named object, moved to where the scene puts it."""
    import trimesh

    objects = {}
    for node in scene.graph.nodes_geometry:
        matrix, name = scene.graph[node]
        mesh = scene.geometry[name]
        if isinstance(mesh, trimesh.Trimesh) and len(mesh.faces):
            objects[str(node)] = trimesh.transform_points(mesh.vertices, matrix)[mesh.faces]
    return objects


def _stand_upright(
    name: str, objects: dict[str, Array], given_up: str | None, usual_up: str, usual_in: str, notes: Notes
) -> dict[str, Array]:
    """The objects with z up. With no axis given, the usual one is refused if the walls stand along the other."""
    up_axis = given_up or usual_up
    if up_axis == "y":  # then north is -z
        objects = {key: corners[..., [0, 2, 1]] * [1, -1, 1] for key, corners in objects.items()}
    if given_up is None:
        normal = _area_normals(np.concatenate(list(objects.values())))
        if _squareness(normal, _Y) > _squareness(normal, _Z) + _SQUARENESS_MARGIN:
            other = "z" if up_axis == "y" else "y"
            raise DataError(
                f"{name}: the walls stand along {other}, though {up_axis} is up in most {usual_in}. "
                f"Pass --up-axis {other}, or --up-axis {up_axis} if that is right after all."
            )
    notes.remark(f"{name}: read with {up_axis} up.")
    return objects


def _area_normals(corners: Array) -> Array:
    """Normals (triangles, 3) whose length is twice the triangle's area."""
    return np.asarray(np.nan_to_num(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])))


def _squareness(normal: Array, axis: int) -> float:
    """The share of the area that is either along or across an axis, as walls and floors are for up."""
    area = np.linalg.norm(normal, axis=1)
    along = np.abs(normal[:, axis])
    is_square = (along < _ACROSS_COSINE * area) | (along > _ALONG_COSINE * area)
    return float(area[is_square].sum() / max(area.sum(), 1e-12))


def _plain_model(name: str, format_name: str, objects: dict[str, Array]) -> Model:
    """Named objects are buildings if they look whole; otherwise a building is the triangles that touch."""
    corners = np.concatenate(list(objects.values()))
    polygons = Polygons.uniform(corners)
    building = np.repeat(np.arange(len(objects)), [len(triangles) for triangles in objects.values()])
    are_named = len(objects) > 1 and _look_whole(corners, building)
    if are_named:
        ids = list(objects)
    else:
        building = touching(polygons, _TOUCHING_M)
        ids = [str(number) for number in range(building.max() + 1)]
    kind = np.full(len(corners), Kind.UNKNOWN, np.int8)
    return Model(
        name=name,
        format=format_name,
        crs=None,
        surfaces=Surfaces(polygons, kind, building, building, np.full(len(corners), None)),
        ids=ids,
        roles=np.full(len(ids), Role.BUILDING, np.int8),
        attributes=[{}] * len(ids),
        fields=[],
        is_mesh=True,
        numbered=not are_named,
    )


def _look_whole(corners: Array, owner: Array) -> bool:
    """Whether most objects have both walls and other faces, unlike objects such as "all roofs"."""
    normal = _area_normals(corners)
    is_upright = np.abs(normal[:, _Z]) < _UPRIGHT_COSINE * np.linalg.norm(normal, axis=1)
    upright_count = np.bincount(owner, is_upright)
    return bool(np.mean((upright_count > 0) & (upright_count < np.bincount(owner))) > 0.5)


def _labels(mesh: Any) -> MeshLabels | None:
    """A single mesh's labels, if it has all of them for every triangle."""
    attributes = getattr(mesh, "face_attributes", {})
    if any(name not in attributes or len(attributes[name]) != len(mesh.faces) for name in MeshLabels._fields):
        return None
    return MeshLabels(*(np.asarray(attributes[name], str) for name in MeshLabels._fields))


def _labelled_model(name: str, format_name: str, corners: Array, labels: MeshLabels) -> Model:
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
    normals = _area_normals(corners)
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
