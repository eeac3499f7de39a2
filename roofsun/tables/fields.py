"""The fields and the geometry of the result tables. `docs/outputs.md` defines each field."""

from typing import Any

import numpy as np
import pandas as pd
import shapely

from roofsun.arrays import Array
from roofsun.geometry.frame import Frame
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Surfaces
from roofsun.irradiance.irradiation import ROUNDING, Irradiation
from roofsun.site.footprints import merge_footprints
from roofsun.site.model import Faces
from roofsun.tables import suitability

# A table in the making: numpy or pandas arrays of one length, by the field's name.
Columns = dict[str, Any]
# Finished tables, by the name of the layer or the file.
Tables = dict[str, pd.DataFrame]

PARTS = ["beam", "diffuse", "reflected"]
MONTHS = [f"m{month:02d}" for month in range(1, 13)]
KIND_NAMES = np.array(["roof", "wall"], object)  # by `Kind`
# What a period's fields are called when the result is for an instant.
AT_INSTANT = {"kwh_m2": "w_m2", "kwh": "kw", "open_kwhm2": "open_wm2", "sun_hours": "sunlit"}
# The field that holds each member of an `Irradiation`.
_MEAN_FIELDS = {
    **{part: part for part in PARTS},
    "open_plane": "open_kwhm2",
    "sun_hours": "sun_hours",
    "sky_view": "sky_view",
}
FIELDS = {
    *"face_id bldg_id kind cell faces area_m2 buried_m2 tilt azimuth height_m shade_loss class x y z".split(),
    *"fit_m points_m2 covered shadow_m geometry geom wkt fid".split(),
    *_MEAN_FIELDS.values(),
    *MONTHS,
    *AT_INSTANT,
    *AT_INSTANT.values(),
    *suitability.FIELDS,
}
_W_PER_KW = 1000


def energy_fields(light: Irradiation, area_m2: Array, instant: bool) -> Columns:
    """The light on rows with those areas, and what follows from it."""
    total = light.total
    with np.errstate(invalid="ignore", divide="ignore"):
        shade_loss = np.where(light.open_plane == 0, 0, np.clip(1 - total / light.open_plane, 0, 1))
    energy = np.nan_to_num(total) * area_m2
    fields = {
        "kwh_m2": total,
        "beam": light.beam,
        "diffuse": light.diffuse,
        "reflected": light.reflected,
        "kwh": energy / _W_PER_KW if instant else energy,
        "open_kwhm2": light.open_plane,
        "shade_loss": np.where(shade_loss < ROUNDING, 0, shade_loss),
        "sun_hours": light.sun_hours,
        "sky_view": light.sky_view,
    }
    if instant:
        return {AT_INSTANT.get(name, name): values for name, values in fields.items()}
    if light.months is not None:
        fields |= zip(MONTHS, light.months.T, strict=True)
    return fields


def rated_fields(light: Irradiation, area_m2: Array, class_limits: Array | None) -> Columns:
    """`energy_fields` and the suitability class. With no limits, the light is that of an instant."""
    if class_limits is None:
        return energy_fields(light, area_m2, instant=True)
    return energy_fields(light, area_m2, instant=False) | {
        "class": suitability.classify(light.total, class_limits)
    }


def irradiation_in(table: pd.DataFrame, instant: bool) -> Irradiation:
    """The light that a table's `energy_fields` were made from."""
    names = {member: AT_INSTANT.get(name, name) if instant else name for member, name in _MEAN_FIELDS.items()}
    months = None if instant else table[MONTHS].to_numpy(float)
    return Irradiation(
        **{member: table[name].to_numpy(float) for member, name in names.items()}, months=months
    )


def labels(faces: Faces) -> Columns:
    """The fields that say which face a row is for."""
    return {"face_id": faces.id, "bldg_id": faces.building_id, "kind": KIND_NAMES[faces.kind]}


def as_text(columns: Columns) -> Columns:
    return {name: pd.array(column, "str") for name, column in columns.items()}


def rows_of(columns: Columns, rows: Array) -> Columns:
    return {name: column.take(rows) for name, column in columns.items()}


def concat_columns(parts: list[Columns]) -> Columns:
    """One below the other. The parts are emptied on the way, so that no column is held twice for long."""
    return {name: np.concatenate([part.pop(name) for part in parts]) for name in list(parts[0])}


def buried_area_m2(faces: Faces, exposed_m2: Array) -> Array:
    """What is not exposed. Rounding does not count, nor does a face that a scan did not show."""
    buried_m2 = faces.area_m2 - exposed_m2
    is_rounding = buried_m2 < 1e-6 * np.maximum(faces.area_m2, 1)
    return np.where(is_rounding | faces.flagged, 0, buried_m2)


def without_figures(table: pd.DataFrame, flagged: Array) -> pd.DataFrame:
    """The table, in which the flagged rows now have no value where a zero would pass for a result."""
    if flagged.any():
        for name in table.columns.intersection(
            ["tilt", "azimuth", "height_m", "kwh", "kw", *suitability.FIELDS]
        ):
            table[name] = table[name].mask(flagged)
        if "class" in table:
            table["class"] = table["class"].astype("Int64").mask(flagged)
    return table


def position(frame: Frame, xyz: Array) -> Columns:
    """The fields x, y and z, in the input's CRS, of points (rows, 3) of the frame."""
    return dict(zip("xyz", frame.to_input(xyz).T, strict=True))


def shapes(frame: Frame, polygons: Polygons) -> Array:
    """Shapely polygons in the input's CRS."""
    return polygons.with_xyz(frame.to_input(polygons.xyz)).to_shapely()


def multi_shapes(frame: Frame, polygons: Polygons, owner: Array, count: int) -> Array:
    """The same, gathered into a multipolygon for each of `count` owners; None for one that has no polygon."""
    found = np.full(count, None)
    if len(owner):
        shapely.multipolygons(shapes(frame, polygons), indices=owner, out=found)
    return found


def footprint_shapes(frame: Frame, surfaces: Surfaces) -> dict[int, shapely.MultiPolygon]:
    """By the building's number: the footprint that its surfaces make, in the input's CRS."""
    buildings = np.unique(surfaces.building)
    polygons, owner = Polygons.from_shapely(merge_footprints(surfaces))
    return dict(zip(buildings.tolist(), multi_shapes(frame, polygons, owner, len(buildings)), strict=True))
