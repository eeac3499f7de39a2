"""Horizon files: PVGIS's own, or plain azimuth and elevation."""

import json
import re
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.notes import Notes
from roofsun.readers.files import File
from roofsun.readers.tabular.table import Table, read_numbers
from roofsun.readers.text import head, open_text

_WHAT = "a horizon (azimuth and elevation in degrees)"
# A wider gap between points suggests a file that is cut off, or is not in degrees.
_WIDEST_GAP_DEG = 90
_ELEVATION_NAME = "elev|h_hor|horizon|height|altitude|höhe"


class HorizonProfile(NamedTuple):
    """The points of a skyline, in the file's order."""

    azimuth_deg: Array  # clockwise from true north
    elevation_deg: Array


def read_horizon(file: File, notes: Notes, latitude: float) -> HorizonProfile:
    """A horizon profile, whichever way its file counts azimuths.

    PVGIS and PVsyst count from south, from −180 to 180; a file with negative azimuths is read so.
    South of the equator, PVsyst alone counts from north, still with east negative.
    One column alone is PVGIS's upload format: equal steps clockwise from north.
    """
    azimuth, elevation = (_pvgis_json(file) if head(file.path).lstrip().startswith("{") else _table(file)).T
    if len(azimuth) < 2 or not (np.abs(azimuth) <= 360).all() or not (np.abs(elevation) <= 90).all():
        raise DataError(
            f"{file.name}: a horizon needs two or more rows, each with an azimuth (up to 360°) and then an "
            "elevation (up to 90°). Check the columns and their order."
        )
    azimuth = _from_north(file, azimuth, notes, latitude)
    ordered = np.sort(azimuth)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    if gaps.max() > _WIDEST_GAP_DEG:
        start = ordered[gaps.argmax()]
        notes.warn(
            f"{file.name}: the horizon has no point between {start:g}° and {(start + gaps.max()) % 360:g}° from "
            "north, and is drawn straight across. Check that it is complete and in degrees."
        )
    return HorizonProfile(azimuth, elevation)


def _from_north(file: File, azimuth: Array, notes: Notes, latitude: float) -> Array:
    """The file's azimuths as 0 to 360° clockwise from north, with a note of how they were read."""
    if azimuth.min() >= 0:
        notes.remark(f"{file.name}: azimuths are read clockwise from north.")
        return azimuth % 360
    is_pvgis = "H_hor" in head(file.path)
    if latitude < 0 and not is_pvgis:
        notes.warn(
            f"{file.name}: azimuths are read as PVsyst has them south of the equator: 0 is north and −90 is east. "
            "If that is wrong, give them from 0 to 360, clockwise from north."
        )
        from_south = 180 - azimuth
    else:
        notes.remark(f"{file.name}: azimuths are read clockwise from south.")
        from_south = azimuth
    return np.asarray((from_south + 180) % 360)


def _table(file: File) -> Array:
    """(points, 2): azimuth and elevation, from a text file."""
    if _has_one_column(file):
        elevation = read_numbers(file, 1, _WHAT).values[:, 0]
        return np.column_stack([np.arange(len(elevation)) * 360 / len(elevation), elevation])
    table = read_numbers(file, 2, _WHAT)
    return table.values[:, _columns(table)]


def _columns(table: Table) -> list[int]:
    """Those of azimuth and elevation: by their names, or else the first two that hold angles."""
    names = [name.lower() for name in table.names] + [""] * table.values.shape[1]
    filled = np.flatnonzero(~np.isnan(table.values).all(axis=0)).tolist()
    azimuth = next((k for k in filled if "az" in names[k]), None)
    if (
        len(filled) > 2
        and filled[0] != azimuth
        and _counts_rows(table.values[:, filled[0]], table.values[:, filled[1]])
    ):
        del filled[0]
    azimuth = filled[0] if azimuth is None else azimuth
    others = [k for k in filled if k != azimuth]
    named = (k for k in others if re.search(_ELEVATION_NAME, names[k]) and "sun" not in names[k])
    return [azimuth, next(named, others[0])]


def _counts_rows(first: Array, second: Array) -> bool:
    """Whether the first column numbers the rows. Azimuths in whole degrees do too, but no azimuths follow them."""
    return bool(
        first[0] in (0, 1) and (np.diff(first) == 1).all() and (len(first) < 180 or np.ptp(second) > 180)
    )


def _has_one_column(file: File) -> bool:
    """`7,5` is one number or two. It is two if the first ever passes 90, as only an azimuth does."""
    lines = [line.strip() for line in head(file.path).splitlines()]
    single = [line for line in lines if re.fullmatch(r'"?[-+]?\d+([.,]\d*)?"?[;,]*', line)]
    before_comma = [int(line.partition(",")[0]) for line in lines if re.fullmatch(r"-?\d+,\d+", line)]
    return len(single) > len(lines) / 2 and max(before_comma, default=0) <= 90


def _pvgis_json(file: File) -> Array:
    """(points, 2): azimuth from south, and elevation."""
    try:
        with open_text(file.path) as stream:
            profile = json.load(stream)["outputs"]["horizon_profile"]
        return np.array([[point["A"], point["H_hor"]] for point in profile], float).reshape(-1, 2)
    except (ValueError, LookupError, TypeError, RecursionError):
        raise DataError(f"{file.name}: this JSON is not a whole PVGIS horizon. Download it again.") from None
