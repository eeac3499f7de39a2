"""The three result tables: their fields, and sums from cells to faces to buildings."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely

from roofsun.arrays import Array, group
from roofsun.geometry.frame import Frame
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind
from roofsun.study.site import Faces, Site
from roofsun.study.sums import Sums

PARTS = ["beam", "diffuse", "reflected"]
MONTHS = [f"m{month:02d}" for month in range(1, 13)]
KIND_NAMES = np.array(["roof", "wall"], object)
# What a period's fields are called when the result is for an instant.
_AT_INSTANT = {"kwh_m2": "w_m2", "kwh": "kw", "open_kwhm2": "open_wm2", "sun_hours": "sunlit"}
# The columns of a matrix of means. Every other value follows from these and the area.
MEANS = [*PARTS, "open_kwhm2", "sun_hours", "sky_view", *MONTHS]
RESERVED = {
    *("face_id", "bldg_id", "kind", "cell", "faces", "area_m2", "buried_m2", "tilt", "azimuth", "height_m"),
    *(
        "shade_loss",
        "x",
        "y",
        "z",
        "geometry",
        "geom",
        "wkt",
        "fid",
        *MEANS,
        *_AT_INSTANT,
        *_AT_INSTANT.values(),
    ),
}


def cell_values(sums: Sums, face: Array) -> Array:
    """The matrix of means for cells; it has the months only if they were asked for."""
    months = [] if sums.cell_months is None else [sums.cell_months]
    return np.column_stack([sums.parts, sums.open_total[face], sums.sun_hours, sums.sky_view, *months])


def weighted_means(values: Array, area_m2: Array, label: Array, count: int) -> tuple[Array, Array]:
    """Each label's area, and its means by area. A label with no area has NaN."""
    total = np.bincount(label, area_m2, count)
    sums = np.column_stack(
        [np.bincount(label, np.nan_to_num(column) * area_m2, count) for column in values.T]
    )
    with np.errstate(invalid="ignore"):
        return total, sums / total[:, None]


def energy_fields(means: Array, area_m2: Array, instant: bool) -> dict[str, Array]:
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
    if instant:
        return {_AT_INSTANT.get(name, name): values for name, values in fields.items()}
    return fields | {month: named[month] for month in MONTHS if month in named}


def labels(site: Site, faces: Faces) -> dict[str, Array]:
    building_ids = np.array([site.buildings.ids[k] for k in faces.building.tolist()], object)
    return {"face_id": faces.id, "bldg_id": building_ids, "kind": KIND_NAMES[faces.kind]}


def position(frame: Frame, xyz: Array) -> dict[str, Array]:
    return dict(zip("xyz", frame.to_input(xyz).T, strict=True))


def shapes(frame: Frame, polygons: Polygons) -> Array:
    """Shapely polygons in the input's CRS."""
    return polygons.with_xyz(frame.to_input(polygons.xyz)).to_shapely()


def multi_shapes(frame: Frame, polygons: Polygons, owner: Array, count: int) -> Array:
    """The same, gathered into a multipolygon for each of `count` owners."""
    found = np.full(count, None)
    return shapely.multipolygons(shapes(frame, polygons), indices=owner, out=found) if len(owner) else found


class Carried:
    """The input's own attributes, as columns. A name that results use gets the prefix `in_`."""

    def __init__(self, attributes: Sequence[dict[str, Any]]) -> None:
        self.columns: dict[str, Any] = {}
        taken = set(RESERVED)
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


def building_table(
    site: Site, faces: Faces, area_m2: Array, means: Array, carried: Carried, instant: bool
) -> pd.DataFrame:
    """One row for each building and kind of surface."""
    keys, label = np.unique(faces.building * 2 + faces.kind, return_inverse=True)
    building = keys // 2
    total_m2, mean = weighted_means(means, area_m2, label, len(keys))
    centre = weighted_means(faces.centre, faces.area_m2, label, len(keys))[1]
    return pd.DataFrame(
        {
            "bldg_id": np.array([site.buildings.ids[k] for k in building.tolist()], object),
            "kind": KIND_NAMES[keys % 2],
            "faces": np.bincount(label),
            "area_m2": total_m2,
            "buried_m2": np.bincount(label, buried_area(faces, area_m2)),
            **energy_fields(mean, total_m2, instant),
            **position(site.frame, centre),
            **carried.of(building),
            "geometry": _outlines(site, building),
        }
    )


def buried_area(faces: Faces, area_m2: Array) -> Array:
    buried_m2 = faces.area_m2 - area_m2
    return np.where(buried_m2 < 1e-6 * np.maximum(faces.area_m2, 1), 0, buried_m2)


def _outlines(site: Site, building: Array) -> Array:
    """Each building's roofs merged in plan, at the height of their edges; its walls if it has no roof."""
    wanted, index = np.unique(building, return_inverse=True)
    surfaces = site.surfaces
    mine = np.isin(surfaces.building, wanted)
    roofed = np.isin(surfaces.building, surfaces.building[mine & (surfaces.kind == Kind.ROOF)])
    rows = np.flatnonzero(mine & (surfaces.kind == np.where(roofed, Kind.ROOF, Kind.WALL)))
    order, start = group(np.searchsorted(wanted, surfaces.building[rows]), len(wanted))
    pieces = surfaces.polygons.take(rows[order]).to_shapely()
    is_roof = roofed[rows[order]]
    pieces[is_roof] = shapely.make_valid(pieces[is_roof], method="structure", keep_collapsed=False)
    merged = np.empty(len(wanted), object)
    for k, (a, b) in enumerate(zip(start[:-1].tolist(), start[1:].tolist(), strict=True)):
        merged[k] = (
            pieces[a]
            if b - a == 1
            else shapely.union_all(pieces[a:b])
            if is_roof[a]
            else shapely.multipolygons(pieces[a:b])
        )
    return multi_shapes(site.frame, *Polygons.from_shapely(merged), len(wanted))[index]
