"""What every reader of buildings returns."""

import itertools
import math
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Surfaces
from roofsun.readers.fields import Attributes, as_number

# The height of a storey, where a footprint gives only their number: a round figure for housing.
STOREY_M = 3.0


# The attribute that says why a building has no figures, or what guess they rest on.
FLAG = "flag"


class NoFigures(str):
    """As a building's `FLAG`: its rows stay in the layers, but have no figures, since those would be made up."""


class Role(IntEnum):
    """What an object is to the analysis."""

    BUILDING = 0  # shades, and is analysed
    OBSTACLE = 1  # shades, but is not analysed
    VEGETATION = 2  # lets some light through


class Extent(IntEnum):
    """How much of its building an outline is."""

    WHOLE = 0  # gives way to any parts that it has
    PART = 1
    WHOLE_AND_PART = 2  # is raised whatever parts it has
    VOID = 3  # a part with nothing above the ground, such as a courtyard


@dataclass(frozen=True)
class Fallback:
    """What the user gave for outlines that have no height."""

    height_m: float = math.nan
    is_flagged: bool = True  # the results name the buildings that got it
    option: str = "--default-height"  # the one that gives it, for messages


@dataclass(frozen=True)
class Reading:
    """The options that bear on how a file is read. `docs/options.md` describes them."""

    layer: str | None = None
    lod: str | None = None
    id_field: tuple[str, ...] = ()
    height_field: tuple[str, ...] = ()
    storeys_field: str | None = None
    keep_fields: tuple[str, ...] = ()
    up_axis: str | None = None
    height_unit: str | None = None
    mesh_unit: str | None = None
    default_height: float | None = None
    height_options: tuple[str, ...] = ("--height-field", "--storeys-field")  # for messages
    fallback_option: str = "--default-height"  # for messages
    plan_only: bool = False  # nothing will use the heights of outlines

    @property
    def fallback(self) -> Fallback:
        """The number in `--height-field 9`, else `--default-height`."""
        for number in map(as_number, self.height_field):
            if not math.isnan(number):
                return Fallback(number, is_flagged=False, option=self.height_options[0])
        return Fallback(self.default_height or math.nan, option=self.fallback_option)

    def kept(self, attributes: Attributes) -> Attributes:
        """The pass-through attributes: those to carry to the output."""
        if self.keep_fields == ("all",):
            return attributes
        return {name: attributes[name] for name in self.keep_fields if name in attributes}


@dataclass
class Model:
    """One file's objects, in the file's own coordinates. z is NaN where the file has none.

    `surfaces.building` numbers the objects, each of which has an entry in `ids`, `roles` and `attributes`.
    """

    name: str  # of the file, for messages
    format: str  # in words, for the summary
    crs: str | None  # as the file declares it
    surfaces: Surfaces
    ids: list[str]
    roles: Array
    attributes: list[Attributes]  # the pass-through attributes
    fields: list[str]  # every attribute name seen, kept or not
    # For surfaces of kind OUTLINE, by part; NaN where not given.
    height: Array = field(default_factory=lambda: np.empty(0))
    storeys: Array = field(default_factory=lambda: np.empty(0))
    min_height: Array = field(default_factory=lambda: np.empty(0))  # of its underside; empty if none has one
    height_unit_m: float | None = None  # the unit of `height` and `min_height`; None if it is that of Z
    fallback: Fallback | None = None  # None until the options are applied
    # For a layer's outlines, by record; empty if the layer says nothing of the kind.
    extent: Array = field(default_factory=lambda: np.empty(0, np.int8))  # values of `Extent`
    part_of: list[str | None] = field(default_factory=list)  # the id of the building that it may be a part of
    is_canopy: Array = field(default_factory=lambda: np.empty(0, bool))  # a roof with no walls
    relief: Array = field(default_factory=lambda: np.empty((0, 3, 3)))  # the corners of terrain triangles
    lods: list[str] = field(default_factory=list)  # the levels of detail that the file offers
    object_count: int | None = None  # how many objects the file holds, if some of them have no row here
    # Objects that were left out on purpose, by reason: they are no faults, and are not listed one by one.
    left_out: Counter[str] = field(default_factory=Counter)
    is_layer: bool = False  # then a part is one record, and records with the same id are one building
    is_mesh: bool = False  # then its coordinates may count from an origin of its own
    in_metres: bool = False  # a mesh that its reader converted to metres, whatever the unit of the CRS
    numbered: bool = False  # the ids are record numbers, and so repeat from file to file
    loose_rings: bool = False  # each polygon is a single ring, and some may be holes
    axes_as_declared: bool = False  # the format asks for the CRS's own axis order
    crs_is_default: bool = False  # `crs` is the format's default, and not stated by the data


def has_z(polygons: Polygons) -> bool:
    """Whether any vertex has a height. Many 2D layers are saved with a Z of 0."""
    return bool(np.nan_to_num(polygons.xyz[:, 2]).any())


class PolygonStore:
    """Polygons gathered one at a time into flat arrays, which are laid out as those of `Polygons`."""

    def __init__(self) -> None:
        self._xyz = array("d")
        self._ring_start = array("q", [0])
        self._first_ring = array("q", [0])

    def __len__(self) -> int:
        return len(self._first_ring) - 1

    def add(self, rings: Iterable[Sequence[float]]) -> int:
        """Add one polygon, each ring as x, y, z, x, y, z…, and return its number."""
        for ring in rings:
            self._xyz.extend(ring)
            self._ring_start.append(len(self._xyz) // 3)
        self._first_ring.append(len(self._ring_start) - 1)
        return len(self) - 1

    def rings(self, polygon: int) -> list[Array]:
        """A copy of each ring (vertices, 3) of a polygon."""
        bounds = self._ring_start[self._first_ring[polygon] : self._first_ring[polygon + 1] + 1]
        return [np.array(self._xyz[3 * a : 3 * b]).reshape(-1, 3) for a, b in itertools.pairwise(bounds)]

    def polygons(self) -> Polygons:
        """Everything gathered, without a copy; nothing can be added afterwards."""
        xyz = np.frombuffer(self._xyz).reshape(-1, 3)
        return Polygons(
            xyz, np.frombuffer(self._ring_start, np.int64), np.frombuffer(self._first_ring, np.int64)
        )
