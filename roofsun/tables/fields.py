"""The fields and the geometry of the result tables."""

import json
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely

from roofsun.arrays import Array
from roofsun.geometry.frame import Frame
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Surfaces
from roofsun.site.footprints import merge_footprints
from roofsun.site.model import Faces
from roofsun.tables import suitability

PARTS = ["beam", "diffuse", "reflected"]
MONTHS = [f"m{month:02d}" for month in range(1, 13)]
KIND_NAMES = np.array(["roof", "wall"], object)
# What a period's fields are called when the result is for an instant.
AT_INSTANT = {"kwh_m2": "w_m2", "kwh": "kw", "open_kwhm2": "open_wm2", "sun_hours": "sunlit"}
# The columns of a matrix of means. Every other value follows from these and the area.
MEANS = [*PARTS, "open_kwhm2", "sun_hours", "sky_view", *MONTHS]
FIELDS = {
    *"face_id bldg_id kind cell faces area_m2 buried_m2 tilt azimuth height_m shade_loss class x y z".split(),
    *"fit_m points_m2 covered shadow_m geometry geom wkt fid".split(),
    *MEANS,
    *AT_INSTANT,
    *AT_INSTANT.values(),
    *suitability.FIELDS,
}


def mean_names(instant: bool) -> list[str]:
    return [AT_INSTANT.get(name, name) for name in MEANS if name not in MONTHS] if instant else MEANS


def weighted_means(values: Array, area_m2: Array, label: Array, count: int) -> tuple[Array, Array]:
    """Each label's area, and its means by area. A label with no area has NaN."""
    total = np.bincount(label, area_m2, count)
    sums = np.column_stack(
        [np.bincount(label, np.nan_to_num(column) * area_m2, count) for column in values.T]
    )
    with np.errstate(invalid="ignore"):
        return total.astype(float), sums / total[:, None]


def energy_fields(
    means: Array, area_m2: Array, class_limits: Array | None, by_class: Array | None = None
) -> dict[str, Array]:
    """With no `class_limits`, the fields are those of an instant."""
    instant = class_limits is None
    named = dict(zip(MEANS, means.T, strict=False))
    total = means[:, : len(PARTS)].sum(axis=1)
    with np.errstate(invalid="ignore", divide="ignore"):
        loss = np.where(named["open_kwhm2"] == 0, 0, np.clip(1 - total / named["open_kwhm2"], 0, 1))
    fields = {
        "kwh_m2": total,
        **{part: named[part] for part in PARTS},
        "kwh": np.nan_to_num(total) * area_m2 / (1000 if instant else 1),
        "open_kwhm2": named["open_kwhm2"],
        "shade_loss": np.where(loss < 1e-9, 0, loss),
        "sun_hours": named["sun_hours"],
        "sky_view": named["sky_view"],
    }
    if class_limits is None:
        return {AT_INSTANT.get(name, name): values for name, values in fields.items()}
    fields |= {month: named[month] for month in MONTHS if month in named}
    fields["class"] = suitability.classify(total, class_limits)
    return fields if by_class is None else fields | dict(zip(suitability.FIELDS, by_class.T, strict=True))


def labels(faces: Faces) -> dict[str, Array]:
    return {"face_id": faces.id, "bldg_id": faces.building_id, "kind": KIND_NAMES[faces.kind]}


def position(frame: Frame, xyz: Array) -> dict[str, Array]:
    return dict(zip("xyz", frame.to_input(xyz).T, strict=True))


def shapes(frame: Frame, polygons: Polygons) -> Array:
    """Shapely polygons in the input's CRS."""
    return polygons.with_xyz(frame.to_input(polygons.xyz)).to_shapely()


def multi_shapes(frame: Frame, polygons: Polygons, owner: Array, count: int) -> Array:
    """The same, gathered into a multipolygon for each of `count` owners."""
    found = np.full(count, None)
    return shapely.multipolygons(shapes(frame, polygons), indices=owner, out=found) if len(owner) else found


class PassThrough:
    """The input's own attributes, as columns. A name that results use gets the prefix `in_`."""

    def __init__(self, attributes: Sequence[dict[str, Any]], reserved: Collection[str]) -> None:
        self.columns: dict[str, Any] = {}
        taken = set(reserved)
        for name in dict.fromkeys(name for row in attributes for name in row):
            free = str(name)
            while free.lower() in taken:
                free = f"in_{free}"
            taken.add(free.lower())
            self.columns[free] = _typed([row.get(name) for row in attributes])

    def of(self, building: Array) -> dict[str, Any]:
        return {name: column.take(building) for name, column in self.columns.items()}


def _typed(values: list[Any]) -> Any:
    """Whole numbers, numbers, or else text, so that every format can hold the column."""
    kinds = {type(value) for value in values if value is not None}
    if kinds == {int} and all(value is None or abs(value) < 2**53 for value in values):
        return pd.array(values, "Int64")
    if float in kinds and kinds <= {int, float}:
        return np.array(values, float)
    nested = (json.dumps(v, ensure_ascii=False) if isinstance(v, list | dict | bool) else v for v in values)
    return pd.array([None if value is None else str(value) for value in nested], "string")


def buried_area(faces: Faces, area_m2: Array) -> Array:
    buried_m2 = faces.area_m2 - area_m2
    return np.where(buried_m2 < 1e-6 * np.maximum(faces.area_m2, 1), 0, buried_m2) * ~faces.flagged


def outlines(frame: Frame, plans: Surfaces) -> dict[int, Any]:
    """By building, in the input's CRS."""
    buildings = np.unique(plans.building)
    found = multi_shapes(frame, *Polygons.from_shapely(merge_footprints(plans)), len(buildings))
    return dict(zip(buildings.tolist(), found, strict=True))


def without_figures(table: pd.DataFrame, flagged: Array) -> pd.DataFrame:
    """The flagged rows get no value where a zero would pass for a result."""
    if flagged.any():
        for name in table.columns.intersection(
            ["tilt", "azimuth", "height_m", "kwh", "kw", *suitability.FIELDS]
        ):
            table[name] = table[name].mask(flagged)
        if "class" in table:
            table["class"] = table["class"].astype("Int64").mask(flagged)
    return table
