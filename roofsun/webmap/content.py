"""Results made ready for the map: one set of names, layers that agree, and places in Web Mercator."""

import gzip
import json
import math
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from roofsun.arrays import Array, row_labels
from roofsun.errors import UsageError, did_you_mean, some
from roofsun.readers.buildings.address import FIELD as ADDRESS
from roofsun.tables import suitability
from roofsun.tables.arrow import GEOMETRY, POSITION
from roofsun.tables.fields import AT_INSTANT, MONTHS
from roofsun.tables.summary import Summary, is_instant
from roofsun.writers.names import RESERVED
from roofsun.writers.results import frame_of

# Gives a layer by name, with at least the fields named, or with all. An absent layer is empty.
Read = Callable[[str, Sequence[str] | None], pd.DataFrame]
# Faces, cells and modules come in blocks of whole buildings: the web's tiles at this zoom.
BLOCK_ZOOM = 16
# The length of the WGS 84 equator, which is the width of the world in Web Mercator.
EQUATOR_M = 40_075_016.686
_AS_PERIOD = {instant: period for period, instant in AT_INSTANT.items()}
# The fields that the page cannot do without, beside those of classes and of PV.
_FIGURES = ["area_m2", "kwh_m2", "kwh", "shade_loss", "sun_hours"]
_NEEDED = {
    "faces": ["face_id", "bldg_id", "kind", *_FIGURES, "buried_m2", "tilt", "azimuth", "height_m", GEOMETRY],
    "buildings": ["bldg_id", "kind", *_FIGURES, *POSITION, GEOMETRY],
    "cells": ["face_id", "kwh_m2", *POSITION],
    "modules": ["face_id", "kwh_m2", "pv_kwh", GEOMETRY],
}
_NOT_NUMBERS = ("face_id", "bldg_id", "kind", GEOMETRY)


class Content:
    """The tables that the map shows, with an instant's fields under the names of a period's.

    `building_rows` has a row for each building and kind of surface, and `buildings` the first of each
    building, which is its roofs if it has any. `addresses`, `middles` (n, 2) and `block` follow `buildings`.
    `block_keys` (blocks, 2) has each block's tile x and y. `periods` are the fields that a visitor can choose.
    """

    def __init__(self, summary: Summary, read: Read, address_fields: Sequence[str] | None) -> None:
        self.frame = frame_of(summary)
        self.cell_m: float = summary["settings"]["cell_size"]
        months = [month for month in MONTHS if summary["totals"].get(month)]

        def layer(name: str, fields: Sequence[str] | None = None) -> pd.DataFrame:
            table = read(name, fields)
            if is_instant(summary):
                table = table.drop(columns=list(AT_INSTANT), errors="ignore").rename(columns=_AS_PERIOD)
            if "edits" in summary and len(table):
                _check_fields(name, table, summary)
            return table

        self.faces = layer("faces")
        self.building_rows = layer("buildings")
        self.cells = layer("cells", ["face_id", "w_m2", "kwh_m2", *months, *POSITION])
        self.modules = layer("modules", ["face_id", "kwh_m2", "pv_kwh"])
        if "edits" in summary:
            self._keep_what_belongs_together()
        self.periods = ["kwh_m2", *(m for m in months if m in self.faces and m in self.building_rows)]

        self.buildings = self.building_rows.drop_duplicates("bldg_id").reset_index(drop=True)
        self.addresses = _addresses(self.buildings, address_fields)
        self.middles = self.mercator(self.local(self.buildings))
        keys = np.floor(self.middles * 2**BLOCK_ZOOM).astype(np.int64)
        self.block, first = row_labels(keys)
        self.block_keys = keys[first]

    def _keep_what_belongs_together(self) -> None:
        """Layers may have been filtered or sorted one by one. Drop each row whose building or face is gone."""
        if len(self.faces) and len(self.building_rows):
            self.faces = self.faces[self.faces["bldg_id"].isin(self.building_rows["bldg_id"])]
        if not len(self.faces) or not len(self.building_rows):
            raise UsageError(
                "There is nothing to map: no row of faces has its bldg_id among the buildings. Keep a face "
                "and its building."
            )
        repeated = self.faces["face_id"][self.faces["face_id"].duplicated()]
        if len(repeated):
            raise UsageError(
                f"faces: the column 'face_id' holds {repeated.iloc[0]!r} twice. Keep one row for each face."
            )
        rows = self.building_rows[self.building_rows["bldg_id"].isin(self.faces["bldg_id"])]
        # The page takes a building's first row for its roofs.
        self.building_rows = rows.sort_values("kind", kind="stable", key=lambda kind: kind == "wall")
        if len(self.cells):
            self.cells = self.cells[self.cells["face_id"].isin(self.faces["face_id"])]
        if len(self.modules):
            self.modules = self.modules[self.modules["face_id"].isin(self.faces["face_id"])]

    def local(self, table: pd.DataFrame) -> Array:
        """The rows' middles in the local frame, (n, 3)."""
        return self.frame.to_local(table[list(POSITION)].to_numpy(float))

    def mercator(self, local: Array) -> Array:
        """Points of the local frame in Web Mercator, (n, 2), from 0 to 1 eastward and southward.

        A town on the antimeridian stays in one piece, and so runs on past 0 or 1.
        """
        longitude, latitude = self.frame.to_wgs84(local).T
        east = longitude / 360 - np.rint((longitude - self.frame.longitude) / 360)
        south = -np.arcsinh(np.tan(np.radians(latitude))) / (2 * np.pi)
        return np.column_stack([east + 0.5, south + 0.5])


def _check_fields(name: str, table: pd.DataFrame, summary: Summary) -> None:
    """Refuse an edited layer that lacks a field which the page shows, or has something else in it."""
    needed = list(_NEEDED[name])
    if name in ("faces", "buildings") and "classes" in summary:
        needed += ["class", *suitability.FIELDS]
    if name in ("faces", "buildings") and "pv" in summary:
        needed += ["modules", "kwp", "pv_kwh"]
    if name == "buildings" and "pv" in summary:
        needed.append("self_use")
    for field in [*needed, *table.columns.intersection(MONTHS)]:
        if field not in table:
            cause = "is missing"
        elif field in _NOT_NUMBERS:
            continue
        elif not is_numeric_dtype(table[field]) or np.isinf(table[field].astype(float)).any():
            cause = "must hold finite numbers"
        elif field in POSITION and table[field].isna().any():
            cause = "must have a number in every row"
        else:
            continue
        own_name = AT_INSTANT.get(field, field) if is_instant(summary) else field
        raise UsageError(
            f"{name}: the column {own_name!r} {cause}, as the map uses it. Keep it as it was analysed, and put "
            "your own values in a new column."
        )


def _addresses(buildings: pd.DataFrame, fields: Sequence[str] | None) -> list[str]:
    """Each building's address: these fields joined, or else the one that was recognised, or else nothing."""
    for name in fields or ():
        if name not in buildings:
            kept = [column for column in buildings if column not in RESERVED]
            raise UsageError(
                f"--address-field: the results have no field {name!r}.{did_you_mean(name, kept)} Analyse with "
                f"--keep-fields {name}. They kept: {some(kept)}."
            )
    # Converted, so that a house number in a column with gaps is 7 and not 7.0.
    parts = buildings[list(fields or buildings.columns.intersection([ADDRESS]))].convert_dtypes()
    return [" ".join(str(part) for part in row if not pd.isna(part)) for row in parts.to_numpy(object)]


def listed(values: Iterable[object], digits: int) -> list[object]:
    """A column for JSON: real numbers to that many significant digits, and None for what has no value."""
    column = pd.Series(values)
    if pd.api.types.is_float_dtype(column):
        return [float(f"{value:.{digits}g}") if math.isfinite(value) else None for value in column.tolist()]
    return list(column.astype(object).where(column.notna(), None))


def write_data(path: Path, data: object) -> None:
    """Write `path`.json.gz. The page unpacks it, so that it is small whatever the web host does."""
    path.parent.mkdir(parents=True, exist_ok=True)
    text = json.dumps(data, separators=(",", ":"), allow_nan=False, default=np.ndarray.tolist)
    path.with_name(f"{path.name}.json.gz").write_bytes(gzip.compress(text.encode(), compresslevel=6, mtime=0))
