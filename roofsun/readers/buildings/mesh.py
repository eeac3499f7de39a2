"""Buildings from a mesh file (OBJ, glTF, PLY, STL), through trimesh."""

import logging

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.geometry.grouping import touching
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.notes import Notes
from roofsun.readers.buildings.model import Model, Reading
from roofsun.readers.files import File


def read_mesh(file: File, reading: Reading, notes: Notes) -> Model:
    """Named objects are buildings if they look whole; otherwise a building is the triangles that touch."""
    objects = _objects(file)
    corners = np.concatenate(list(objects.values()))
    suffix = file.path.suffix.lower()
    up_axis = reading.up_axis or ("y" if suffix in (".gltf", ".glb") else "z")
    if up_axis == "y":
        corners = corners[..., [0, 2, 1]] * [1, -1, 1]
    normal = np.nan_to_num(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
    if reading.up_axis is None and _squareness(normal, 1) > _squareness(normal, 2) + 0.2:
        other = "z" if up_axis == "y" else "y"
        raise DataError(
            f"{file.name}: the walls stand along {other}, though {up_axis} is up in most {suffix} files. "
            f"Pass --up-axis {other}, or --up-axis {up_axis} if that is right after all."
        )
    notes.remark(f"{file.name}: read with {up_axis} up.")

    polygons = Polygons.uniform(corners)
    building = np.repeat(np.arange(len(objects)), [len(triangles) for triangles in objects.values()])
    upright = np.bincount(building, np.abs(normal[:, 2]) < 0.02 * np.linalg.norm(normal, axis=1))
    named = len(objects) > 1 and np.mean((upright > 0) & (upright < np.bincount(building))) > 0.5
    if not named:
        building = touching(polygons, 1e-3)
    ids = list(objects) if named else [str(k) for k in range(building.max() + 1)]
    kind = np.full(len(corners), Kind.UNKNOWN, np.int8)
    surfaces = Surfaces(polygons, kind, building, building, np.full(len(corners), None))
    roles = np.zeros(len(ids), np.int8)
    return Model(
        file.name, f"mesh ({suffix[1:]})", None, surfaces, ids, roles, [{}] * len(ids), [], numbered=not named
    )


def _objects(file: File) -> dict[str, Array]:
    """Each object's triangles, moved to where the scene puts it."""
    import trimesh

    logging.getLogger("trimesh").setLevel(logging.CRITICAL)
    try:
        scene = trimesh.load_scene(
            str(file.path), process=False, skip_materials=True, split_objects=True, group_material=False
        )
        objects = {}
        for node in scene.graph.nodes_geometry:
            matrix, name = scene.graph[node]
            mesh = scene.geometry[name]
            if isinstance(mesh, trimesh.Trimesh) and len(mesh.faces):
                objects[str(node)] = trimesh.transform_points(mesh.vertices, matrix)[mesh.faces]
    except Exception as error:  # trimesh has no error types of its own
        raise DataError(f"{file.name}: the mesh is damaged or cut off ({error}). Export it again.") from None
    if not objects:
        raise DataError(
            f"{file.name}: it holds no triangles, or is cut off. Export the model again as a mesh."
        )
    return objects


def _squareness(normal: Array, axis: int) -> float:
    """The share of the area that is either along or across an axis, as walls and floors are for up."""
    area = np.linalg.norm(normal, axis=1)
    along = np.abs(normal[:, axis])
    return float(area[(along < 0.01 * area) | (along > 0.9999 * area)].sum() / max(area.sum(), 1e-12))
