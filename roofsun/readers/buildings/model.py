"""What every reader of buildings returns."""

import itertools
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Surfaces

STOREY_M = 3.0


class Role(IntEnum):
    BUILDING = 0
    OBSTACLE = 1  # shades, but is not analysed
    VEGETATION = 2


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
    height_options: tuple[str, ...] = ("--height-field", "--storeys-field")  # for messages

    def kept(self, attributes: dict[str, Any]) -> dict[str, Any]:
        """The attributes to carry to the output."""
        if self.keep_fields == ("all",):
            return attributes
        return {name: attributes[name] for name in self.keep_fields if name in attributes}


@dataclass
class Model:
    """One file's objects, in the file's own coordinates. z is NaN where the file has none."""

    name: str
    format: str
    crs: str | None
    surfaces: Surfaces
    ids: list[str]
    roles: Array
    attributes: list[dict[str, Any]]
    fields: list[str]  # every attribute name seen, kept or not
    # For surfaces of kind OUTLINE, by part; NaN where not given.
    height: Array = field(default_factory=lambda: np.empty(0))
    storeys: Array = field(default_factory=lambda: np.empty(0))
    relief: Array = field(default_factory=lambda: np.empty((0, 3, 3)))  # terrain triangles
    lods: list[str] = field(default_factory=list)
    # In a layer, records with the same id are one building, and a part is one record.
    is_layer: bool = False
    numbered: bool = False  # the ids are record numbers, and so repeat from file to file
    loose_rings: bool = False  # each polygon is a single ring, and some may be holes
    axes_as_declared: bool = False  # the format asks for the CRS's own axis order


class PolygonStore:
    """Polygons gathered one at a time into flat arrays."""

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
        bounds = self._ring_start[self._first_ring[polygon] : self._first_ring[polygon + 1] + 1]
        return [np.array(self._xyz[3 * a : 3 * b]).reshape(-1, 3) for a, b in itertools.pairwise(bounds)]

    def polygons(self) -> Polygons:
        """Everything gathered, without a copy; nothing can be added afterwards."""
        xyz = np.frombuffer(self._xyz).reshape(-1, 3)
        return Polygons(
            xyz, np.frombuffer(self._ring_start, np.int64), np.frombuffer(self._first_ring, np.int64)
        )
