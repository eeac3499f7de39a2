"""What every loader of meshes returns: named triangles, and what the file says of their axes and unit."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from roofsun.arrays import Array, row_labels
from roofsun.errors import DataError
from roofsun.geometry.soup import weld


class Hint(IntEnum):
    """What an object's name says that it is."""

    NONE = 0
    BUILDING = 1
    GROUND = 2
    TREE = 3


# The first that fits counts, so "Ground floor" and "Oak Tree House" are buildings.
_WORDS = {
    Hint.BUILDING: (
        "building bldg house haus gebäude gebaeude roof wall floor groundsurface storey level tower hall hotel "
        "school church street road lane court"
    ),
    Hint.TREE: (
        "tree vegetation foliage hedge shrub bush bushes "
        "baum bäume baeume bomen arbre árbol arbol albero alberi"
    ),
    Hint.GROUND: (
        "terrain ground groundplane relief tinrelief topo topography toposurface dtm dgm gelände gelaende terreno "
        "terrein maaiveld"
    ),
}
_HINT_WORDS = {
    hint: {word + s for word in words.split() for s in ("", "s")} for hint, words in _WORDS.items()
}
_LARGEST_COORDINATE = 1e12
# CityGML's types, which converters keep as names.
_TYPE_WORDS = {"ground surface": "floor", "plant cover": "vegetation"}


def hint_in(names: Iterable[str]) -> Hint:
    """The hint in the first of these names that has one."""
    for name in names:
        text = " ".join(re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()))
        for phrase, word in _TYPE_WORDS.items():
            text = text.replace(phrase, word)
        for hint, words in _HINT_WORDS.items():
            if not words.isdisjoint(text.split()):
                return hint
    return Hint.NONE


def sane(xyz: Array) -> Array:
    """With NaN for coordinates that no unit explains, and whose products would overflow."""
    return np.where(np.abs(xyz) < _LARGEST_COORDINATE, xyz, np.nan)


class Piece(NamedTuple):
    """Triangles of one object. An object may come in several pieces."""

    name: str
    corners: Array  # (triangles, 3, 3)
    hint: Hint = Hint.NONE
    feature: Array | None = None  # by triangle: its feature id, in a tile of 3D Tiles


@dataclass(frozen=True)
class Triangles:
    """A file's triangles. All but `names` are by triangle."""

    corners: Array  # (triangles, 3, 3)
    owner: Array  # the number of its object's name
    hint: Array
    feature: Array  # -1 if it has none
    names: list[str]

    @classmethod
    def of(cls, pieces: list[Piece]) -> "Triangles":
        number_of = {name: number for number, name in enumerate(dict.fromkeys(p.name for p in pieces))}
        counts = [len(piece.corners) for piece in pieces]
        return cls(
            corners=sane(np.concatenate([piece.corners for piece in pieces])),
            owner=np.repeat([number_of[piece.name] for piece in pieces], counts),
            hint=np.repeat([piece.hint for piece in pieces], counts),
            feature=np.concatenate(
                [np.full(len(p.corners), -1) if p.feature is None else p.feature for p in pieces]
            ),
            names=list(number_of),
        )

    def take(self, rows: Array) -> "Triangles":
        return Triangles(
            self.corners[rows], self.owner[rows], self.hint[rows], self.feature[rows], self.names
        )

    def at(self, corners: Array) -> "Triangles":
        return replace(self, corners=corners)

    def one_sided(self, least_share: float) -> "Triangles":
        """Without the second side of two-sided faces, if more than this share of the triangles are such."""
        _, first = row_labels(np.column_stack([self.owner, np.sort(weld(self.corners), axis=1)]))
        return self.take(np.sort(first)) if 2 * (1 - len(first) / len(self.owner)) > least_share else self


@dataclass(frozen=True)
class Source:
    """A mesh as its file has it."""

    triangles: Triangles
    up_axis: str = "z"
    up_reason: str = ""  # why the file has that axis up; empty if that is only the custom
    unit_m: float | None = None
    unit_reason: str = ""
    is_gltf: bool = False
    earth_centre: Array | None = None  # (3,): the Earth-centred point that its coordinates count from


def scene_pieces(scene: Any, file_name: str = "") -> list[Piece]:
    """Each node of a `trimesh.Scene`, moved to where the scene puts it."""
    import trimesh

    parents = scene.graph.transforms.parents
    pieces = []
    for node in scene.graph.nodes_geometry:
        matrix, name = scene.graph[node]
        mesh = scene.geometry[name]
        if not isinstance(mesh, trimesh.Trimesh) or not len(mesh.faces):
            continue
        lineage = [node]
        while lineage[-1] in parents and parents[lineage[-1]] not in lineage:
            lineage.append(parents[lineage[-1]])
        # trimesh calls an object that has no name after its file.
        names = [str(label) for label in (node, name, *lineage[1:]) if label != file_name]
        features = mesh.vertex_attributes.get("_FEATURE_ID_0", mesh.vertex_attributes.get("_BATCHID"))
        pieces.append(
            Piece(
                str(node),
                trimesh.transform_points(mesh.vertices, matrix)[mesh.faces],
                hint_in(names),
                None if features is None else np.ravel(features)[mesh.faces[:, 0]].astype(np.int64),
            )
        )
    return pieces


def damaged(name: str, cause: object) -> DataError:
    return DataError(f"{name}: the mesh is damaged or cut off ({cause}). Export it again.")


def triangles_of(name: str, pieces: list[Piece]) -> Triangles:
    """The triangles of a file, which must have some."""
    if not any(len(piece.corners) for piece in pieces):
        raise DataError(f"{name}: it holds no triangles, or is cut off. Export the model again as a mesh.")
    return Triangles.of(pieces)
