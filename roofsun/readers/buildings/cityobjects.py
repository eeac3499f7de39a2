"""What CityGML and CityJSON share: objects with parts and levels of detail, each to be counted once."""

import math
from array import array
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from roofsun import limits
from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.notes import Notes
from roofsun.readers.buildings.address import with_address
from roofsun.readers.buildings.model import Model, PolygonStore, Reading, Role
from roofsun.readers.fields import HEIGHT_NAMES, STOREY_NAMES, as_id, as_number, first_of

# None marks surfaces that are not there to the sun: virtual ones, and those indoors.
_SURFACE_KINDS: dict[str, Kind | None] = {
    "RoofSurface": Kind.ROOF,
    "WallSurface": Kind.WALL,
    "GroundSurface": Kind.FLOOR,
    "OuterCeilingSurface": Kind.FLOOR,
    "OuterFloorSurface": Kind.OTHER,
    **dict.fromkeys(["Window", "Door", "WindowSurface", "DoorSurface"], Kind.OTHER),
    **dict.fromkeys(["ClosureSurface", "InteriorWallSurface", "CeilingSurface", "FloorSurface"], None),
}
_VEGETATION = {"SolitaryVegetationObject", "PlantCover"}
_RELIEF = {"ReliefFeature", "TINRelief"}
# These lie on or under the ground, or are not objects at all.
_NO_SHADE = {
    *("LandUse", "WaterBody", "Road", "Railway", "Track", "Square", "TransportSquare", "Waterway"),
    *("TransportationComplex", "Tunnel", "CityObjectGroup", "GenericLogicalSpace", "GenericUnoccupiedSpace"),
}


def surface_kind(name: str) -> Kind | None:
    return _SURFACE_KINDS.get(name, Kind.UNKNOWN)


def is_surface(name: str) -> bool:
    return name in _SURFACE_KINDS


def casts_shade(object_type: str) -> bool:
    return object_type not in _NO_SHADE


@dataclass
class Shape:
    """One geometry at one level of detail, as numbers in the polygon store."""

    lod: float
    polygons: list[int]
    kinds: list[Kind | None]
    ids: list[str | None]

    @classmethod
    def plain(cls, lod: float, polygons: list[int], kind: Kind | None = Kind.UNKNOWN) -> "Shape":
        return cls(lod, polygons, [kind] * len(polygons), [None] * len(polygons))


@dataclass
class CityObject:
    type: str
    id: str | None
    attributes: dict[str, Any] = field(default_factory=dict)
    shapes: list[Shape] = field(default_factory=list)
    parts: list["CityObject"] = field(default_factory=list)
    fittings: list["CityObject"] = field(default_factory=list)  # chimneys, dormers, balconies

    @property
    def lods(self) -> set[float]:
        return {shape.lod for shape in self.shapes if shape.polygons}

    def family(self) -> Iterator["CityObject"]:
        yield self
        for part in self.parts:
            yield from part.family()


class Assembler:
    """Takes a file's objects one by one, keeps one level of detail of each, and makes the `Model`."""

    def __init__(self, name: str, reading: Reading, notes: Notes) -> None:
        self.name, self.reading, self.notes = name, reading, notes
        self.store = PolygonStore()
        self._rows = array("q")  # polygon, kind, building, part
        self._own_ids: list[str | None] = []
        self._relief: list[int] = []
        self._ids: list[str] = []
        self._roles: list[Role] = []
        self._attributes: list[dict[str, Any]] = []
        self._fields: dict[str, None] = {}
        self._sizes: list[tuple[float, float]] = []  # height and storeys of each part
        self._offered: set[float] = set()
        self._used: Counter[float] = Counter()
        self._numbered = 0
        # `--lod 2` takes in 2.1, 2.2 and 2.3.
        self._ceiling = float(reading.lod) + (0 if "." in reading.lod else 0.99) if reading.lod else math.inf

    def too_deep(self, feature: str | None) -> DataError:
        return DataError(
            f"{self.name}: object {feature!r} is nested over {limits.OBJECT_DEPTH} deep, or refers to itself. "
            "Remove it, or export the model again."
        )

    def check_size(self, polygons: int, feature: str | None) -> None:
        if polygons > limits.POLYGONS_PER_OBJECT:
            raise DataError(
                f"{self.name}: object {feature!r} has over {limits.POLYGONS_PER_OBJECT:,} polygons once its "
                "links are followed. Remove it, or export the model again."
            )

    def place(self, template: list[int], matrix: Array, anchor: Array) -> list[int]:
        """Copies of a template's polygons, moved by a 4 × 4 matrix and then to the anchor."""
        shift = matrix[:3, 3] + anchor
        return [
            self.store.add(
                (ring @ matrix[:3, :3].T + shift).ravel().tolist() for ring in self.store.rings(polygon)
            )
            for polygon in template
        ]

    def add(self, thing: CityObject) -> None:
        members = list(thing.family())
        if thing.type in _RELIEF:
            self._relief += [p for member in members for shape in member.shapes for p in shape.polygons]
            return
        is_building = thing.type in ("Building", "BuildingPart")
        label = self._label(thing, is_building)
        before = len(self._own_ids)
        chosen = self._choose(thing, is_building)
        for member, lod in chosen:
            self._add_part(member, lod, thing, None if is_building else Kind.OTHER)
        for fitting in (part for member in members for f in member.fittings for part in f.family()):
            if fitting.lods:  # they are the building itself where it has no other surfaces
                plain = Kind.OTHER if chosen or not is_building else None
                self._add_part(fitting, self._best(fitting.lods), thing, plain, keep_classes=is_building)
        if len(self._own_ids) == before:
            if is_building:
                self.notes.skipped(self.name, f"building {label}", "no surfaces")
            return
        if is_building and chosen:
            self._used[max(lod for _, lod in chosen)] += 1
        attributes = {key: value for member in reversed(members) for key, value in member.attributes.items()}
        self._ids.append(label)
        other = Role.VEGETATION if thing.type in _VEGETATION else Role.OBSTACLE
        self._roles.append(Role.BUILDING if is_building else other)
        self._attributes.append(
            with_address(self.reading.kept(attributes), attributes) if is_building else {}
        )
        self._fields |= dict.fromkeys(attributes)

    def _label(self, thing: CityObject, is_building: bool) -> str:
        chosen = (as_id(thing.attributes.get(name)) for name in self.reading.id_field)
        label = next(filter(None, chosen), thing.id)
        self._numbered += is_building and not label
        return label or str(len(self._ids))

    def _best(self, lods: Collection[float]) -> float:
        """The highest level, or with `--lod` the highest up to it."""
        return max((lod for lod in lods if lod <= self._ceiling), default=min(lods))

    def _choose(self, thing: CityObject, is_building: bool) -> list[tuple[CityObject, float]]:
        """An object and its parts describe one building twice unless they are equally detailed."""
        below = [choice for part in thing.parts for choice in self._choose(part, is_building)]
        if not thing.lods:
            return below
        if is_building:
            self._offered |= thing.lods
        own, theirs = self._best(thing.lods), max((lod for _, lod in below), default=-1)
        if not below or int(own) == int(theirs):
            return [(thing, own), *below]
        # A parent with more detail than its parts may be only the main wing, so they stay.
        return (
            below if self._best([own, theirs]) == theirs else [(thing, own), *(below if own > theirs else [])]
        )

    def _add_part(
        self,
        member: CityObject,
        lod: float,
        whole: CityObject,
        plain: Kind | None,
        keep_classes: bool = False,
    ) -> None:
        """`plain`, if given, becomes the kind of every surface, or with `keep_classes` of those with none."""
        shapes = [shape for shape in member.shapes if shape.lod == lod and shape.polygons]
        classed = [shape for shape in shapes if any(kind != Kind.UNKNOWN for kind in shape.kinds)]
        stated = {kind for shape in classed for kind in shape.kinds}
        # Beside classed roofs and walls, a solid is the same building again.
        rest = (
            []
            if {Kind.ROOF, Kind.WALL} <= stated
            else [s for s in shapes if not any(s is c for c in classed)]
        )
        outline = lod < 1 and plain is None
        if outline:  # a footprint and a roof edge would make two blocks
            classed, rest = [], shapes[-1:]
        seen: set[int] = set()
        for shape in classed + rest:
            for polygon, kind, own_id in zip(shape.polygons, shape.kinds, shape.ids, strict=True):
                if kind is not None and polygon not in seen:
                    if outline:
                        kind = Kind.OUTLINE
                    elif plain is not None and (kind == Kind.UNKNOWN or not keep_classes):
                        kind = plain
                    self._rows.extend((polygon, kind, len(self._ids), len(self._sizes)))
                    self._own_ids.append(own_id if kind != Kind.OTHER else None)
                seen.add(polygon)
        self._sizes.append(
            self._size(whole.attributes | member.attributes) if outline else (math.nan, math.nan)
        )

    def _size(self, attributes: dict[str, Any]) -> tuple[float, float]:
        storeys = [self.reading.storeys_field] if self.reading.storeys_field else STOREY_NAMES
        names = (
            first_of(attributes, [*self.reading.height_field, *HEIGHT_NAMES]),
            first_of(attributes, storeys),
        )
        height, count = (as_number(attributes[name]) if name else math.nan for name in names)
        return height, count

    def model(self, format_name: str, crs: str | None, axes_as_declared: bool = False) -> Model:
        wanted = self.reading.lod
        offered = [f"{lod:g}" for lod in sorted(self._offered)]
        if wanted and offered and not any(float(wanted) <= lod <= self._ceiling for lod in self._offered):
            raise DataError(
                f"{self.name}: no building has LoD {wanted}. Pass --lod with one of: {some(offered)}."
            )
        if self._used:
            used = ", ".join(
                f"LoD {lod:g} for {count:,}" for lod, count in sorted(self._used.items(), reverse=True)
            )
            self.notes.remark(f"{self.name}: took {used} of the buildings.")
        polygons = self.store.polygons()
        polygon, kind, building, part = np.frombuffer(self._rows, np.int64).reshape(-1, 4).T
        own_ids = np.array(self._own_ids, object)
        surfaces = Surfaces(
            polygons.take(polygon), kind.astype(np.int8), building.copy(), part.copy(), own_ids
        )
        height, storeys = np.array(self._sizes).reshape(-1, 2).T
        return Model(
            self.name,
            format_name,
            crs,
            surfaces,
            self._ids,
            np.array(self._roles, np.int8),
            self._attributes,
            list(self._fields),
            height=height,
            storeys=storeys,
            relief=self._relief_triangles(),
            lods=offered,
            numbered=0 < self._numbered == self._roles.count(Role.BUILDING),
            axes_as_declared=axes_as_declared,
        )

    def _relief_triangles(self) -> Array:
        """Terrain comes as triangles; the rare larger polygon is fanned."""
        polygons = self.store.polygons()
        relief = np.array(self._relief, np.int64)
        rings = polygons.first_ring[relief[np.diff(polygons.first_ring)[relief] > 0]]
        first, size = polygons.ring_start[rings], np.diff(polygons.ring_start)[rings]
        fans = [np.empty((0, 3), np.int64)]
        for k in range(1, int(size.max(initial=0)) - 1):
            fans.append(first[size > k + 1, None] + [0, k, k + 1])
        corners = polygons.xyz[np.concatenate(fans)]
        return corners[np.isfinite(corners).all(axis=(1, 2)) & (corners[:, 0] != corners[:, 2]).any(axis=1)]
