"""OBJ, glTF, PLY and STL through trimesh, with what trimesh does not look at in them."""

import io
import json
import logging
import re
from typing import Any

import numpy as np

from roofsun.arrays import offsets
from roofsun.errors import DataError, some
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.triangles import is_convex, triangulate
from roofsun.readers.buildings.mesh.source import (
    Hint,
    Source,
    Triangles,
    damaged,
    hint_in,
    sane,
    scene_pieces,
    triangles_of,
)
from roofsun.readers.buildings.mesh.units import unit_in_comments
from roofsun.readers.files import File
from roofsun.readers.text import encoding_of, head

# A file in which this share of the triangles come twice was exported with two-sided faces.
_TWO_SIDED_SHARE = 0.75
# In a binary glTF file, the length of the JSON starts at this byte, and the JSON itself at the second.
_GLB_LENGTH_AT, _GLB_JSON_AT = 12, 20
_TRIANGLE_FAN = 6


def load_mesh(file: File) -> Source:
    """Only the geometry is read. Materials and images are never opened."""
    suffix = file.path.suffix.lower()
    try:
        if suffix in (".gltf", ".glb"):
            return _gltf(file)
        return _obj(file) if suffix == ".obj" else Source(_triangles(file, str(file.path)))
    except DataError:
        raise
    except Exception as error:  # trimesh has no error types of its own
        raise damaged(file.name, error) from None


def _triangles(file: File, data: str | io.StringIO, **options: Any) -> Triangles:
    import trimesh

    logging.getLogger("trimesh").setLevel(logging.CRITICAL)
    scene = trimesh.load_scene(
        data, process=False, skip_materials=True, split_objects=True, group_material=False, **options
    )
    return triangles_of(file.name, scene_pieces(scene, file.path.name)).one_sided(_TWO_SIDED_SHARE)


def _obj(file: File) -> Source:
    text = file.path.read_text(encoding_of(file.path), errors="replace")
    # Groups are mostly materials or classes of face, so they count as objects only to set trees and ground apart.
    groups = set(re.findall(r"^g[ \t]+(.+)", text, re.MULTILINE))
    split_groups = any(hint_in([group]) in (Hint.GROUND, Hint.TREE) for group in groups)
    stream = io.StringIO(_without_concave_faces(text))
    triangles = _triangles(file, stream, file_type="obj", split_groups=split_groups)
    return Source(triangles, unit_m=unit_in_comments(head(file.path)), unit_reason="a comment in it says so")


def _without_concave_faces(text: str) -> str:
    """An OBJ file with its concave faces cut into triangles. trimesh would make fans, which stick out of them."""
    if not re.search(r"^f(?:[ \t]+\S+){4}", text, re.MULTILINE):
        return text
    lines = text.replace("\\\n", " ").split("\n")
    vertices: list[list[str]] = []
    faces: dict[int, list[int]] = {}  # by line
    for number, line in enumerate(lines):
        keyword, *words = line.partition("#")[0].split() or [""]
        if keyword == "v":
            vertices.append(words[:3])
        elif keyword == "f" and len(words) > 3:
            indices = [int(word.partition("/")[0]) for word in words]
            faces[number] = [index - 1 if index > 0 else len(vertices) + index for index in indices]
    if not faces:
        return text
    ring_start = offsets([len(face) for face in faces.values()])
    xyz = np.array(vertices, float)[np.concatenate(list(faces.values()))]
    polygons = Polygons(np.nan_to_num(sane(xyz)), ring_start, np.arange(len(faces) + 1))
    flat = fit_planes(polygons).flatten(polygons)
    concave = np.flatnonzero(~is_convex(flat))
    flat = flat.take(concave)
    cut = triangulate(flat)
    for face, number in enumerate(np.array(list(faces))[concave].tolist()):
        words = lines[number].split()[1:]
        corners = cut.corners[cut.start[face] : cut.start[face + 1]] - flat.vertex_start[face]
        if len(corners):
            lines[number] = "\n".join(f"f {words[a]} {words[b]} {words[c]}" for a, b, c in corners)
    return "\n".join(lines)


def _gltf(file: File) -> Source:
    with file.path.open("rb") as stream:
        start = stream.read(_GLB_JSON_AT)
        if start.startswith(b"glTF"):
            header = json.loads(stream.read(int.from_bytes(start[_GLB_LENGTH_AT:][:4], "little")))
        else:
            header = json.loads(start + stream.read())
    _check_gltf(file.name, header)
    centre = header.get("extensions", {}).get("CESIUM_RTC", {}).get("center")
    return Source(
        _triangles(file, str(file.path)),
        up_axis="y",
        up_reason="that is the rule of glTF",
        unit_m=1.0,
        unit_reason="that is the rule of glTF",
        is_gltf=True,
        earth_centre=None if centre is None else np.array(centre, float).reshape(3),
    )


def _check_gltf(name: str, header: dict[str, Any]) -> None:
    """Refuse what trimesh would leave out or read wrongly without a word."""
    uris = [buffer.get("uri", "") for buffer in header.get("buffers", [])]
    if remote := [uri for uri in uris if re.match(r"([\w+-]{2,}:)?//", uri)]:
        raise DataError(
            f"{name}: its geometry is at {some(remote, 3)}, and roofsun reads local files only. "
            "Export the model as one .glb file."
        )
    primitives = [primitive for mesh in header.get("meshes", []) for primitive in mesh["primitives"]]
    positions = [
        header["accessors"][primitive["attributes"]["POSITION"]]
        for primitive in primitives
        if "POSITION" in primitive["attributes"]
    ]
    features = {
        "Draco compression": any(
            "KHR_draco_mesh_compression" in primitive.get("extensions", {}) for primitive in primitives
        ),
        "meshopt compression": any("meshopt" in name for name in header.get("extensionsRequired", [])),
        "quantised positions": any(position.get("normalized") for position in positions),
        "sparse positions": any("sparse" in position for position in positions),
        "GPU instancing": any(
            "EXT_mesh_gpu_instancing" in node.get("extensions", {}) for node in header.get("nodes", [])
        ),
        "triangle fans": any(primitive.get("mode") == _TRIANGLE_FAN for primitive in primitives),
    }
    if used := [feature for feature, is_used in features.items() if is_used]:
        raise DataError(
            f"{name}: it uses {' and '.join(used)}, which roofsun does not decode. Import it into Blender, and "
            "export it as glTF with no compression."
        )
