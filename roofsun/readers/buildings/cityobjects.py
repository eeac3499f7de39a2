"""What CityGML and CityJSON share: objects with parts and levels of detail, each to be counted once."""

import math
from array import array
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from roofsun import limits
from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError, some
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.notes import Notes
from roofsun.readers.buildings import city_types
from roofsun.readers.buildings.address import with_address
from roofsun.readers.buildings.model import Model, PolygonStore, Reading, Role
from roofsun.readers.fields import HEIGHT_NAMES, STOREY_NAMES, Attributes, as_id, as_number, first_of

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


def surface_kind(name: str) -> Kind | None:
    """The kind of a semantic surface such as `RoofSurface`; None for one that is virtual or indoors."""
    return _SURFACE_KINDS.get(name, Kind.UNKNOWN)


def is_surface(name: str) -> bool:
    """Whether this is the name of a semantic surface."""
    return name in _SURFACE_KINDS


@dataclass
class Shape:
    """One geometry at one level of detail (LoD): each polygon's number in the store, its kind and its id."""

    lod: float
    polygons: list[int]
    kinds: list[Kind | None]
    ids: list[str | None]

    @classmethod
    def plain(cls, lod: float, polygons: list[int], kind: Kind | None = Kind.UNKNOWN) -> "Shape":
        """Polygons of one kind, with no ids."""
        return cls(lod, polygons, [kind] * len(polygons), [None] * len(polygons))


@dataclass
class CityObject:
    """A building or other object as the file has it, with all its levels of detail."""

    type: str
    id: str | None
    attributes: Attributes = field(default_factory=dict)
    shapes: list[Shape] = field(default_factory=list)
    parts: list["CityObject"] = field(default_factory=list)
    fittings: list["CityObject"] = field(default_factory=list)  # chimneys, dormers, balconies

    @property
    def lods(self) -> set[float]:
        """The levels at which it has polygons of its own."""
        return {shape.lod for shape in self.shapes if shape.polygons}

    def family(self) -> Iterator["CityObject"]:
        """The object, its parts, and theirs."""
        yield self
        for part in self.parts:
            yield from part.family()


class _Choice(NamedTuple):
    """An object or a part of one, and the level of detail to take from it."""

    member: CityObject
    lod: float


class Assembler:
    """Takes a file's objects one by one, keeps one level of detail of each, and makes the `Model`."""

    def __init__(self, name: str, reading: Reading, notes: Notes) -> None:
        self.name = name
        self.reading = reading
        self.notes = notes
        self.store = PolygonStore()
        # By surface.
        self._polygon = array("q")
        self._kind = array("b")
        self._building = array("q")
        self._part = array("q")
        self._own_ids: list[str | None] = []
        # By part.
        self._heights: list[float] = []
        self._storeys: list[float] = []
        # By object.
        self._ids: list[str] = []
        self._roles: list[Role] = []
        self._attributes: list[Attributes] = []

        self._object_count = 0
        self._left_out: Counter[str] = Counter()
        self._relief_polygons: list[int] = []
        self._fields: dict[str, None] = {}  # a set that keeps its order
        self._offered_lods: set[float] = set()
        self._used_lods: Counter[float] = Counter()
        self._buildings_without_id = 0
        self._highest_lod = _highest_lod(reading.lod)

    def too_deep(self, feature: str | None) -> DataError:
        """The error for an object whose parts or links do not end."""
        return DataError(
            f"{self.name}: object {feature!r} is nested over {limits.OBJECT_DEPTH} deep, or refers to itself. "
            "Remove it, or export the model again."
        )

    def check_size(self, polygons: int, feature: str | None) -> None:
        """Refuse an object whose links multiply its polygons past the limit."""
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

    def leave_out(self, reason: str, count: int = 1) -> None:
        """Count top-level objects that are not read, and are no fault."""
        self._object_count += count
        self._left_out += {reason: count}

    def add(self, city_object: CityObject) -> bool:
        """Take one top-level object, with its parts and fittings. Returns whether it had anything to take."""
        members = list(city_object.family())
        if city_object.type in city_types.RELIEF:
            polygons = [
                polygon for member in members for shape in member.shapes for polygon in shape.polygons
            ]
            self._relief_polygons += polygons
            self.leave_out("relief")
            return True
        is_building = city_types.is_building(city_object.type)
        label = self._label(city_object, is_building)
        surfaces_before = len(self._polygon)
        chosen = self._choose_lods(city_object, is_building)
        for member, lod in chosen:
            self._add_part(member, lod, city_object, None if is_building else Kind.OTHER)
        # Fittings only shade, unless the building has no other surfaces: then they are the building itself.
        fitting_kind = None if is_building and not chosen else Kind.OTHER
        for fitting in _fittings(members):
            lod = self._best(fitting.lods)
            self._add_part(fitting, lod, city_object, fitting_kind, keep_classes=is_building)
        if len(self._polygon) == surfaces_before:
            if is_building:
                self.notes.skipped(self.name, f"building {label}", "no surfaces")
                self._object_count += 1
            else:
                self.leave_out("no surfaces")
            return False
        self._object_count += 1
        self._record_type(city_object.type)

        # An object's own attributes overrule those of its parts.
        attributes = {key: value for member in reversed(members) for key, value in member.attributes.items()}
        self._fields |= dict.fromkeys(attributes)
        self._ids.append(label)
        if is_building:
            self._roles.append(Role.BUILDING)
            self._attributes.append(with_address(self.reading.kept(attributes), attributes))
            if chosen:
                self._used_lods[max(choice.lod for choice in chosen)] += 1
        else:
            self._roles.append(
                Role.VEGETATION if city_object.type in city_types.VEGETATION else Role.OBSTACLE
            )
            self._attributes.append({})
        return True

    def _record_type(self, object_type: str) -> None:
        """Record what a top-level object is taken as, if its type leaves that open."""
        if object_type == "BuildingPart":
            answer = Answer("a building", Basis.DEFAULT, "the file has no building that it belongs to")
        elif city_types.is_building(object_type) and object_type != "Building":
            answer = Answer("a building", Basis.EVIDENCE, "its name says so")
        elif not city_types.is_known(object_type):
            answer = Answer("an obstacle that only shades", Basis.DEFAULT, "that is no type of building")
        else:
            return
        self.notes.assume(self.name, f"a top-level object of type {object_type}", None, answer)

    def _label(self, city_object: CityObject, is_building: bool) -> str:
        """The object's id: from `--id-field`, else its own, else its number."""
        from_fields = (as_id(city_object.attributes.get(name)) for name in self.reading.id_field)
        label = next(filter(None, from_fields), city_object.id)
        if is_building and not label:
            self._buildings_without_id += 1
        return label or str(len(self._ids))

    def _best(self, lods: Collection[float]) -> float:
        """The highest level, or with `--lod` the highest up to it; the lowest if all are above it."""
        return max((lod for lod in lods if lod <= self._highest_lod), default=min(lods))

    def _choose_lods(self, city_object: CityObject, is_building: bool) -> list[_Choice]:
        """What to take of an object and its parts, which describe one building twice unless equally detailed."""
        parts = [choice for part in city_object.parts for choice in self._choose_lods(part, is_building)]
        if not city_object.lods:
            return parts
        if is_building:
            self._offered_lods |= city_object.lods
        own = _Choice(city_object, self._best(city_object.lods))
        if not parts:
            return [own]
        parts_lod = max(choice.lod for choice in parts)
        if int(own.lod) == int(parts_lod):
            return [own, *parts]
        if self._best([own.lod, parts_lod]) == parts_lod:
            return parts
        # A parent with more detail than its parts may be only the main wing, so they stay.
        return [own, *parts] if own.lod > parts_lod else [own]

    def _add_part(
        self,
        member: CityObject,
        lod: float,
        whole: CityObject,
        forced_kind: Kind | None,
        keep_classes: bool = False,
    ) -> None:
        """Add one level of detail of `member` as a new part of the object `whole`.

        `forced_kind`, if given, becomes the kind of every surface, or with `keep_classes` of those with none.
        """
        shapes = [shape for shape in member.shapes if shape.lod == lod and shape.polygons]
        is_outline = lod < 1 and forced_kind is None
        # At LoD 0, a footprint and a roof edge would make two blocks.
        shapes = shapes[-1:] if is_outline else _without_repeats(shapes)
        building = len(self._ids)
        part = len(self._heights)
        seen: set[int] = set()
        for shape in shapes:
            for polygon, kind, own_id in zip(shape.polygons, shape.kinds, shape.ids, strict=True):
                is_new = polygon not in seen
                seen.add(polygon)
                if kind is None or not is_new:
                    continue
                if is_outline:
                    kind = Kind.OUTLINE
                elif forced_kind is not None and (kind == Kind.UNKNOWN or not keep_classes):
                    kind = forced_kind
                self._polygon.append(polygon)
                self._kind.append(kind)
                self._building.append(building)
                self._part.append(part)
                self._own_ids.append(None if kind == Kind.OTHER else own_id)

        height = storeys = math.nan
        if is_outline:
            attributes = whole.attributes | member.attributes
            storey_names = [self.reading.storeys_field] if self.reading.storeys_field else STOREY_NAMES
            height = _number_in(attributes, [*self.reading.height_field, *HEIGHT_NAMES])
            storeys = _number_in(attributes, storey_names)
        self._heights.append(height)
        self._storeys.append(storeys)

    def model(self, format_name: str, crs: str | None, axes_as_declared: bool = False) -> Model:
        """All that was added. Nothing can be added afterwards."""
        offered = [f"{lod:g}" for lod in sorted(self._offered_lods)]
        self._check_lod(offered)
        self._record_lod()
        surfaces = Surfaces(
            polygons=self.store.polygons().take(np.array(self._polygon, np.int64)),
            kind=np.array(self._kind, np.int8),
            building=np.array(self._building, np.int64),
            part=np.array(self._part, np.int64),
            own_id=np.array(self._own_ids, object),
        )
        return Model(
            name=self.name,
            format=format_name,
            crs=crs,
            surfaces=surfaces,
            ids=self._ids,
            roles=np.array(self._roles, np.int8),
            attributes=self._attributes,
            fields=list(self._fields),
            height=np.array(self._heights),
            storeys=np.array(self._storeys),
            relief=self._relief_triangles(),
            lods=offered,
            object_count=self._object_count,
            left_out=self._left_out,
            numbered=0 < self._buildings_without_id == self._roles.count(Role.BUILDING),
            axes_as_declared=axes_as_declared,
        )

    def _record_lod(self) -> None:
        if not self._used_lods:
            return
        used = " or ".join(f"LoD {lod:g}" for lod in sorted(self._used_lods, reverse=True))
        if self.reading.lod:
            answer = Answer(used, Basis.OPTION)
        elif len(self._offered_lods) == 1:
            answer = Answer(used, Basis.FILE, "the file has no other")
        else:
            answer = Answer(used, Basis.DEFAULT, "that is the highest that each building has")
        self.notes.assume(self.name, "the level of detail", "--lod", answer)
        if len(self._used_lods) > 1:
            counts = sorted(self._used_lods.items(), reverse=True)
            shares = ", ".join(f"LoD {lod:g} for {count:,}" for lod, count in counts)
            self.notes.remark(f"{self.name}: took {shares} of the buildings.")

    def _check_lod(self, offered: list[str]) -> None:
        """Refuse a `--lod` that no building has."""
        wanted = self.reading.lod
        if not wanted or not offered:
            return
        if not any(float(wanted) <= lod <= self._highest_lod for lod in self._offered_lods):
            raise DataError(
                f"{self.name}: no building has LoD {wanted}. Pass --lod with one of: {some(offered)}."
            )

    def _relief_triangles(self) -> Array:
        """The corners (triangles, 3, 3) of the TIN relief. The rare larger polygon is cut into a fan."""
        polygons = self.store.polygons()
        relief = np.array(self._relief_polygons, np.int64)
        has_ring = np.diff(polygons.first_ring)[relief] > 0
        outer_ring = polygons.first_ring[relief[has_ring]]
        first_vertex = polygons.ring_start[outer_ring]
        vertex_count = np.diff(polygons.ring_start)[outer_ring]
        fans = [np.empty((0, 3), np.int64)]
        for k in range(1, int(vertex_count.max(initial=0)) - 1):
            fans.append(first_vertex[vertex_count > k + 1, None] + [0, k, k + 1])
        corners: Array = polygons.xyz[np.concatenate(fans)]
        # A ring that repeats its first vertex ends its fan with a triangle of no area.
        usable = np.isfinite(corners).all(axis=(1, 2)) & (corners[:, 0] != corners[:, 2]).any(axis=1)
        return np.asarray(corners[usable])


def _highest_lod(asked: str | None) -> float:
    """The most detailed level that `--lod` allows: `2` takes in 2.1, 2.2 and 2.3."""
    if not asked:
        return math.inf
    return float(asked) if "." in asked else float(asked) + 0.99


def _fittings(members: list[CityObject]) -> Iterator[CityObject]:
    """The members' fittings, and the parts of those, that have polygons."""
    for member in members:
        for fitting in member.fittings:
            yield from (part for part in fitting.family() if part.lods)


def _without_repeats(shapes: list[Shape]) -> list[Shape]:
    """Shapes with semantics first. Beside classed roofs and walls, a bare solid is the same building again."""
    classed: list[Shape] = []
    bare: list[Shape] = []
    for shape in shapes:
        has_semantics = any(kind != Kind.UNKNOWN for kind in shape.kinds)
        (classed if has_semantics else bare).append(shape)
    stated = {kind for shape in classed for kind in shape.kinds}
    return classed if {Kind.ROOF, Kind.WALL} <= stated else classed + bare


def _number_in(attributes: Attributes, wanted: list[str]) -> float:
    """The value of the first wanted attribute that is present; NaN if none is."""
    name = first_of(attributes, wanted)
    return as_number(attributes[name]) if name else math.nan
