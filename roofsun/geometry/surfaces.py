"""The surfaces of buildings: polygons, each with its class, its building and its part."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from enum import IntEnum

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.polygons import Polygons


class Kind(IntEnum):
    """The semantic class of a surface. Of two copies of a surface, the one with the lower value is kept."""

    ROOF = 0
    WALL = 1
    FLOOR = 2  # faces down: a ground plate or the underside of an overhang
    UNKNOWN = 3  # a building's surface with no stated class; its geometry decides
    OTHER = 4  # shades, but is never analysed
    OUTLINE = 5  # a footprint or eave line that still has to become a block


@dataclass(frozen=True)
class Surfaces:
    """A table with one row per polygon. Every field after `polygons` is a label, shaped (polygons,)."""

    polygons: Polygons
    kind: Array  # values of `Kind`
    building: Array  # index into the list of building ids
    part: Array  # surfaces that together enclose one volume share a number
    own_id: Array  # the input's id for the surface, or None

    def __len__(self) -> int:
        return len(self.kind)

    def take(self, index: Array) -> "Surfaces":
        return self.derive(self.polygons.take(index), index)

    def derive(self, polygons: Polygons, source: Array) -> "Surfaces":
        """New polygons, each labelled like its row in `source`."""
        return Surfaces(polygons, *(getattr(self, label.name)[source] for label in fields(self)[1:]))

    def with_polygons(self, polygons: Polygons) -> "Surfaces":
        """The same rows, with another polygon for each."""
        return replace(self, polygons=polygons)

    def swap(self, old: Array, polygons: Polygons, source: Array) -> "Surfaces":
        """Put `polygons` in place of the rows `old`, each where its `source` row stood."""
        kept = np.setdiff1d(np.arange(len(self)), old)
        merged = Surfaces.concat([self.take(kept), self.derive(polygons, source)])
        return merged.take(np.argsort(np.concatenate([kept, source]), kind="stable"))

    @classmethod
    def concat(cls, parts: Sequence["Surfaces"]) -> "Surfaces":
        if len(parts) == 1:
            return parts[0]
        labels = (np.concatenate([getattr(part, label.name) for part in parts]) for label in fields(cls)[1:])
        return cls(Polygons.concat([part.polygons for part in parts]), *labels)


# Records a repair or a skip. It is called with the surfaces, the rows at fault, and the reason.
Report = Callable[[Surfaces, Array, str], None]
