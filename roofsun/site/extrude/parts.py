"""Buildings that come as an outline and parts, as in OpenStreetMap, Overture and INSPIRE.

The parts take their outline's id and attributes, and its place. The two may be in different files.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from roofsun.arrays import Array
from roofsun.readers.buildings.model import Extent, Model
from roofsun.site.extrude.plan import is_outline, remainder, reshape, shapes_in_plan

# A part that does not name its building belongs to the smallest outline that holds over this share of it.
_INSIDE_SHARE = 0.5
# Two heights within this share of each other are the same.
_SAME_HEIGHT = 0.02


class _Outline(NamedTuple):
    """One polygon of a layer's record."""

    model: Model
    surface: int
    record: int
    extent: Extent
    part_of: str | None

    @property
    def id(self) -> str:
        return self.model.ids[self.record]

    @property
    def height_m(self) -> float:
        return float(self.model.height[self.record])

    @property
    def underside_m(self) -> float:
        return float(self.model.min_height[self.record])


def join_parts(models: Sequence[Model]) -> None:
    """Join parts to their buildings, in place. Heights are in metres, with NaN for none."""
    layers = [model for model in models if model.is_layer and is_outline(model.surfaces).any()]
    if not _may_have_parts(layers):
        return
    outlines = [outline for model in layers for outline in _outlines(model)]
    shapes = np.concatenate([shapes_in_plan(model.surfaces.polygons) for model in layers])
    parts_of = _parts_by_whole(outlines, shapes)

    new_shapes: dict[int, dict[int, shapely.Geometry]] = {id(model): {} for model in layers}
    without_height = []
    # The largest first, since a whole may be a part of a larger one.
    for number in sorted(parts_of, key=lambda number: -shapes[number].area):
        whole = outlines[number]
        parts = [outlines[part] for part in parts_of[number]]
        # The height of a whole is that of its highest part, which says nothing of the rest.
        if any(abs(part.height_m / whole.height_m - 1) < _SAME_HEIGHT for part in parts):
            without_height += [whole] if whole.extent == Extent.WHOLE else []
        for part in parts:
            _adopt(part, whole)
        # A part that starts on top of the whole, such as a dome, does not take its place.
        top_m = whole.height_m * (1 - _SAME_HEIGHT)
        within = [part for part in parts_of[number] if not outlines[part].underside_m >= top_m]
        if within and whole.extent == Extent.WHOLE:
            new_shapes[id(whole.model)][whole.surface] = remainder(shapes[number], shapes[within])
    for whole in without_height:
        whole.model.height[whole.record] = np.nan
    for outline in outlines:
        if outline.extent == Extent.VOID:
            new_shapes[id(outline.model)][outline.surface] = shapely.Polygon()
    for model in layers:
        before = model.surfaces.part
        reshape(model, new_shapes[id(model)])
        for record in np.setdiff1d(before, model.surfaces.part).tolist():
            is_void = len(model.extent) and model.extent[record] == Extent.VOID
            model.left_out["no storey above ground" if is_void else "replaced by its parts"] += 1


def _may_have_parts(layers: Sequence[Model]) -> bool:
    """Whether a record is marked as a part, or names a building that does not name one itself."""
    if any(model.extent.any() for model in layers):
        return True
    named = {parent for model in layers for parent in model.part_of}
    return any(
        name in named and not (model.part_of and model.part_of[record])
        for model in layers
        for record, name in enumerate(model.ids)
    )


def _outlines(model: Model) -> list[_Outline]:
    extent = model.extent if len(model.extent) else np.full(len(model.ids), Extent.WHOLE)
    part_of = model.part_of or [None] * len(model.ids)
    return [
        _Outline(model, surface, record, Extent(extent[record]), part_of[record])
        for surface, record in enumerate(model.surfaces.part.tolist())
    ]


def _parts_by_whole(outlines: list[_Outline], shapes: Array) -> dict[int, list[int]]:
    """The numbers of the parts of each outline that has any."""
    parts = np.flatnonzero([one.extent != Extent.WHOLE or one.part_of is not None for one in outlines])
    can_be_whole = np.array([one.extent in (Extent.WHOLE, Extent.WHOLE_AND_PART) for one in outlines])
    found, wholes = shapely.STRtree(shapes).query(shapes[parts], predicate="intersects")
    is_pair = can_be_whole[wholes] & (wholes != parts[found])
    parts, wholes = parts[found][is_pair], wholes[is_pair]
    area_m2 = shapely.area(shapes)
    share = shapely.area(shapely.intersection(shapes[parts], shapes[wholes])) / area_m2[parts]

    named, holding = defaultdict(list), defaultdict(list)
    for part_number, whole_number, inside in zip(parts.tolist(), wholes.tolist(), share, strict=True):
        part, whole = outlines[part_number], outlines[whole_number]
        if part.model.roles[part.record] != whole.model.roles[whole.record]:
            continue
        if whole.model.numbered and whole.model is not part.model:
            continue
        if part.part_of == whole.id and whole.part_of is None and inside > 0:
            named[part_number].append(whole_number)
        elif part.extent != Extent.WHOLE and inside > _INSIDE_SHARE:
            is_larger = area_m2[whole_number] > area_m2[part_number]
            if is_larger or part.extent != Extent.WHOLE_AND_PART:
                holding[part_number].append(whole_number)
    parts_of = defaultdict(list)
    for part_number in sorted({*named, *holding}):
        for whole_number in named[part_number] or [min(holding[part_number], key=area_m2.__getitem__)]:
            parts_of[whole_number].append(part_number)
    return parts_of


def _adopt(part: _Outline, whole: _Outline) -> None:
    """The part takes the whole's id and attributes, and its height if it has none."""
    own = part.model.attributes[part.record]
    given = {name: value for name, value in whole.model.attributes[whole.record].items() if value is not None}
    part.model.attributes[part.record] = own | given
    part.model.ids[part.record] = whole.id
    if np.isnan(part.height_m) and not part.underside_m >= whole.height_m:
        part.model.height[part.record] = whole.height_m
