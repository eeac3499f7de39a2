"""Sorting a mesh's triangles, in metres with z up, into buildings, trees and ground."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import some
from roofsun.geometry.ground_sheets import find_ground
from roofsun.geometry.grouping import touching
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.soup import area_normals, bounds_by, is_upright
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.notes import Notes
from roofsun.readers.buildings.mesh.source import Hint, Triangles
from roofsun.readers.buildings.model import Model, Role

_TOUCHING_M = 1e-3
# Objects that are less than this across, or high, are windows, beams or slabs.
_SMALLEST_BUILDING_M = 1.5
_DEEPEST_BASEMENT_M = 15.0


@dataclass(frozen=True)
class Objects:
    """A mesh's objects. `owner` has the number of one for each triangle."""

    corners: Array
    owner: Array
    ids: list[str]
    roles: list[Role]
    relief: Array  # the corners of the ground's triangles
    numbered: bool  # the buildings' ids are made up

    @classmethod
    def concat(cls, parts: list["Objects"]) -> "Objects":
        first = np.cumsum([0] + [len(part.ids) for part in parts])
        return cls(
            corners=np.concatenate([part.corners for part in parts]),
            owner=np.concatenate([part.owner + start for part, start in zip(parts, first, strict=False)]),
            ids=[name for part in parts for name in part.ids],
            roles=[role for part in parts for role in part.roles],
            relief=np.concatenate([part.relief for part in parts]),
            numbered=all(part.numbered for part in parts),
        )

    def model(self, name: str, format_name: str) -> Model:
        """The ground counts as one object that is left out."""
        roles = np.array(self.roles, np.int8)
        kind = np.where(roles[self.owner] == Role.BUILDING, Kind.UNKNOWN, Kind.OTHER).astype(np.int8)
        no_ids = np.full(len(kind), None)
        left_out = Counter(["ground"] if len(self.relief) else [])
        return Model(
            name=name,
            format=format_name,
            crs=None,
            surfaces=Surfaces(Polygons.uniform(self.corners), kind, self.owner, self.owner, no_ids),
            ids=self.ids,
            roles=roles,
            attributes=[{}] * len(self.ids),
            fields=[],
            relief=self.relief,
            object_count=len(self.ids) + left_out.total(),
            left_out=left_out,
            is_mesh=True,
            numbered=self.numbered,
        )


def sort_objects(name: str, triangles: Triangles, notes: Notes, one_building: str | None = None) -> Objects:
    """With `one_building`, all that is not a tree or ground is one building of that id."""
    is_tree = triangles.hint == Hint.TREE
    trees = triangles.take(is_tree)
    built, relief = _without_ground(name, triangles.take(~is_tree), notes)
    parts = []
    if len(built.corners):
        parts.append(_buildings(name, built, relief, one_building, notes))
    elif len(relief):  # a hill that is given as context must still shade
        parts.append(
            Objects(relief, np.zeros(len(relief), int), ["ground"], [Role.OBSTACLE], relief[:0], False)
        )
    if len(trees.corners):
        owner, ids = _by_name(trees)
        answer = Answer("vegetation", Basis.EVIDENCE, "the name says so")
        notes.assume(name, f"the object {some(ids, 3)}", None, answer)
        numbered = all(part.numbered for part in parts)
        parts.append(Objects(trees.corners, owner, ids, [Role.VEGETATION] * len(ids), relief[:0], numbered))
    return Objects.concat(parts)


def _without_ground(name: str, triangles: Triangles, notes: Notes) -> tuple[Triangles, Array]:
    """The triangles that are not ground, and the corners of the ground's surface."""
    corners = triangles.corners
    if not len(corners):
        return triangles, corners
    is_named = triangles.hint == Hint.GROUND
    # A mesh that is all called "buildings" may have ground as well.
    is_called_building = triangles.hint == Hint.BUILDING
    ground = find_ground(corners, is_named, ~is_called_building | is_called_building.all())
    if ground.surface.any():
        is_called = is_named[ground.surface].any()
        reason = "its name says so" if is_called else "buildings stand on it and no walls hold it up"
        what = f"a surface of {_plan_m2(corners[ground.surface]):,.0f} m²"
        depth_m = corners[ground.surface, :, 2].min() - np.nanmin(corners[..., 2])
        is_doubtful = bool(depth_m > _DEEPEST_BASEMENT_M and not is_called)
        if is_doubtful:
            reason += (
                f', though the mesh reaches {depth_m:,.0f} m lower. If it is a roof, name its object "roof"'
            )
        notes.assume(name, what, None, Answer("the ground", Basis.EVIDENCE, reason, is_doubtful))
    if ground.suspect.any():
        notes.warn(
            f"{name}: a surface of {_plan_m2(corners[ground.suspect]):,.0f} m² is taken as a roof, though other "
            'buildings are over it. If it is the ground, make it an object named "terrain".'
        )
    return triangles.take(~ground.body), corners[ground.surface]


def _plan_m2(corners: Array) -> float:
    return float(np.abs(area_normals(corners)[:, 2]).sum() / 2)


def _buildings(name: str, built: Triangles, relief: Array, one_building: str | None, notes: Notes) -> Objects:
    """Named objects are buildings if they look whole; otherwise a building is the triangles that touch."""
    owner, ids = _by_name(built)
    numbered = False
    if one_building is not None:
        owner, ids = np.zeros_like(owner), [one_building]
        answer = Answer("each model that it places", Basis.DEFAULT, "it places several")
    elif built.feature.min() >= 0:
        features, owner = np.unique(built.feature, return_inverse=True)
        ids, numbered = [str(feature) for feature in features], True
        answer = Answer("each feature of the tile", Basis.FILE)
    elif len(ids) > 1 and _look_whole(built.corners, owner):
        answer = Answer("each named object", Basis.EVIDENCE, "most have both walls and a roof")
    else:
        owner = touching(Polygons.uniform(built.corners), _TOUCHING_M)
        ids, numbered = [str(number) for number in range(owner.max() + 1)], True
        answer = Answer(
            "each group of touching triangles", Basis.DEFAULT, "the mesh names no whole buildings"
        )
    notes.assume(name, "a building", None, answer)
    return Objects(built.corners, owner, ids, [Role.BUILDING] * len(ids), relief, numbered)


def _by_name(triangles: Triangles) -> tuple[Array, list[str]]:
    """The object of each triangle, and the names of the objects that have any."""
    used, owner = np.unique(triangles.owner, return_inverse=True)
    return owner, [triangles.names[number] for number in used]


def _look_whole(corners: Array, owner: Array) -> bool:
    """Whether most objects are of a building's size and have both walls and other faces, unlike "all roofs"."""
    upright_count = np.bincount(owner, is_upright(corners))
    low, high = bounds_by(owner, corners)
    is_large = (high - low).min(axis=1) >= _SMALLEST_BUILDING_M
    return bool(np.mean(is_large & (upright_count > 0) & (upright_count < np.bincount(owner))) > 0.5)
