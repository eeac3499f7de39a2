"""Collada (.dae), through pycollada.

trimesh's loader is built on the same library, but drops the up axis, the names of nodes and the holes in polygons.
"""

import io
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
from lxml import etree

from roofsun import limits
from roofsun.arrays import Array, offsets
from roofsun.errors import DataError, some
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.triangles import Mesh
from roofsun.notes import Notes
from roofsun.readers.buildings.gml_values import Element
from roofsun.readers.buildings.mesh.source import Piece, Source, damaged, hint_in, triangles_of

# Whatever is wrong in these does not matter to the geometry.
_UNUSED = (
    "library_images library_effects library_materials library_animations library_cameras library_lights "
    "library_controllers bind_material instance_camera instance_light instance_controller lines linestrips extra"
)
_HOLE = "hole"  # attribute that marks a ring as a hole in the polygon before it
_UP_AXES = {"X_UP": "x", "Y_UP": "y", "Z_UP": "z"}
# Instances of instances let a small file name the same node over and over.
_MOST_NODES = 1_000_000


def parse_xml(name: str, data: bytes) -> Element:
    """The root element. Entities are not expanded, and nothing is fetched."""
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, huge_tree=True, remove_comments=True
    )
    try:
        root = etree.fromstring(data.lstrip(), parser)
    except etree.XMLSyntaxError as error:
        raise damaged(name, error.msg) from None
    etree.strip_elements(root, etree.Entity, with_tail=False)
    return root


def load_collada(name: str, data: bytes, notes: Notes) -> Source:
    """The default scene. Collada's own defaults are metres and y up."""
    import collada

    root = parse_xml(name, data)
    _keep_local_geometry(name, root, notes)
    try:
        document = collada.Collada(io.BytesIO(etree.tostring(root)))
        scene = document.scene or next(iter(document.scenes), None)
        pieces = _Walk(name).objects(scene.nodes) if scene else []
    except DataError:
        raise
    except Exception as error:  # pycollada lets numpy's and Python's own errors through
        raise damaged(name, error) from None
    stated_up = _UP_AXES.get((root.findtext("{*}asset/{*}up_axis") or "").strip())
    unit_m = document.assetInfo.unitmeter
    has_unit = unit_m is not None and 0 < unit_m < np.inf
    return Source(
        # SketchUp writes the front and the back of a face.
        triangles_of(name, pieces).one_sided(0),
        up_axis=stated_up or "y",
        up_reason="the file says so" if stated_up else "that is the rule of Collada",
        unit_m=unit_m if has_unit else 1.0,
        unit_reason="the file says so" if has_unit else "that is the rule of Collada",
    )


def _keep_local_geometry(name: str, root: Element, notes: Notes) -> None:
    """Cut the document down to what pycollada is to read."""
    instances = root.iter("{*}instance_node", "{*}instance_geometry")
    unread = [instance for instance in instances if not instance.get("url", "").startswith("#")]
    unread += root.iter("{*}instance_controller")
    if unread:
        urls = some(dict.fromkeys(instance.get("url", "") for instance in unread), 3)
        notes.warn(
            f"{name}: parts that are in other files or are animated ({urls}) are not read, and cast no shade. "
            "Export the model as one file of plain meshes."
        )
    for instance in unread:
        instance.getparent().remove(instance)
    etree.strip_elements(root, *(f"{{*}}{tag}" for tag in _UNUSED.split()))
    # pycollada passes over a polygon that has holes, so its rings become polygons of their own.
    for hole in list(root.iterfind(".//{*}ph/{*}h")):
        hole.tag = hole.tag[:-1] + "p"
        hole.set(_HOLE, "true")
    etree.strip_tags(root, "{*}ph")


class _Walk:
    """Follows a scene's nodes and instances down to their triangles."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._corners_of: dict[int, Array] = {}  # by geometry, in its own coordinates
        self._node_count = 0
        self._triangle_count = 0

    def objects(self, nodes: list[Any]) -> list[Piece]:
        """The objects are the nodes of the first level that has several, as exporters wrap all in one."""
        matrix = np.eye(4)
        lineage: list[str] = []
        nodes = [node for node in nodes if _has_content(node)]
        while len(nodes) == 1 and hasattr(nodes[0], "children") and len(lineage) < limits.OBJECT_DEPTH:
            matrix = matrix @ _matrix(nodes[0])
            lineage.insert(0, _name(nodes[0]))
            nodes = [node for node in nodes[0].children if _has_content(node)]
        pieces: list[Piece] = []
        namesakes = Counter[str]()
        for node in nodes:
            if hasattr(node, "children"):
                name = _name(node)
                namesakes[name] += 1
                name += f"~{namesakes[name]}" if namesakes[name] > 1 else ""
            else:  # loose geometry
                name = lineage[0]
            pieces += self._pieces(name, node, matrix, lineage)
        return pieces

    def _pieces(self, name: str, node: Any, matrix: Array, lineage: list[str]) -> Iterator[Piece]:
        """`lineage` has the names of the nodes above, the nearest first."""
        self._node_count += 1
        is_too_large = self._node_count > _MOST_NODES or self._triangle_count > limits.POLYGONS_PER_OBJECT
        if is_too_large or len(lineage) > limits.OBJECT_DEPTH:
            raise DataError(
                f"{self._name}: its instances are nested over {limits.OBJECT_DEPTH} deep, or make over "
                f"{_MOST_NODES:,} nodes or {limits.POLYGONS_PER_OBJECT:,} triangles. Export it with less detail."
            )
        if hasattr(node, "children"):
            inner = matrix @ _matrix(node)
            for child in node.children:
                yield from self._pieces(name, child, inner, [_name(node), *lineage])
        elif hasattr(node, "geometry"):
            key = id(node.geometry)
            if key not in self._corners_of:
                self._corners_of[key] = np.concatenate(
                    [np.empty((0, 3, 3)), *map(_corners, node.geometry.primitives)]
                )
            corners = self._corners_of[key] @ matrix[:3, :3].T + matrix[:3, 3]
            self._triangle_count += len(corners)
            if len(corners):
                yield Piece(name, corners, hint_in([node.geometry.name, *lineage]))


def _has_content(node: Any) -> bool:
    """False for a node that held only a camera or a light."""
    return hasattr(node, "geometry") or bool(getattr(node, "children", None))


def _name(node: Any) -> str:
    """Of a node, or of the one that it is an instance of."""
    element = getattr(node, "node", node).xmlnode
    return str(element.get("name") or element.get("id") or "node")


def _numbers(element: Element) -> Array:
    """pycollada keeps numbers in single precision, which rounds map coordinates to half a metre."""
    return np.array(element.text.split(), float)


def _matrix(node: Any) -> Array:
    """A node's own transformation (4, 4)."""
    product = np.eye(4)
    for step in getattr(node, "node", node).transforms:
        matrix = np.array(step.matrix, float)
        if step.xmlnode.tag.endswith("matrix"):
            matrix = _numbers(step.xmlnode).reshape(4, 4)
        elif step.xmlnode.tag.endswith("translate"):
            matrix[:3, 3] = _numbers(step.xmlnode)
        product = product @ matrix
    return product


def _corners(primitive: Any) -> Array:
    """The triangles (triangles, 3, 3) of a set of triangles or of polygons."""
    if primitive.vertex_index is None or not len(primitive.vertex_index):
        return np.empty((0, 3, 3))
    positions = primitive.sources["VERTEX"][0][-1].xmlnode.find("{*}float_array")
    xyz = _numbers(positions).reshape(-1, 3)[primitive.vertex_index]
    if not hasattr(primitive, "vcounts"):
        return np.asarray(xyz)
    is_outline = np.ones(len(primitive.vcounts), bool)
    if primitive.xmlnode.tag.endswith("polygons"):
        is_outline = np.array([ring.get(_HOLE) is None for ring in primitive.xmlnode.iterfind("{*}p")])
    first_ring = np.append(np.flatnonzero(is_outline), len(is_outline))
    polygons = Polygons(np.nan_to_num(xyz), offsets(primitive.vcounts), first_ring)
    polygons = polygons.take(np.flatnonzero(primitive.vcounts[is_outline] >= 3))
    mesh = Mesh.of_polygons(polygons, np.arange(len(polygons)))
    return np.asarray(mesh.vertices[mesh.corners])
