"""Horizon files: PVGIS's own, or plain azimuth and elevation."""

import json
import re

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.notes import Notes
from roofsun.readers.files import File
from roofsun.readers.tabular.table import read_numbers
from roofsun.readers.text import head, open_text

_WHAT = "a horizon (azimuth and elevation in degrees)"


def read_horizon(file: File, notes: Notes, latitude: float) -> tuple[Array, Array]:
    """Azimuths clockwise from true north, and elevations, in degrees.

    PVGIS and PVsyst count from south, from −180 to 180; a file with negative azimuths is read so.
    South of the equator, PVsyst alone counts from north, still with east negative.
    One column alone is PVGIS's upload format: equal steps clockwise from north.
    """
    values = _pvgis_json(file) if head(file.path).lstrip().startswith("{") else _table(file)
    if values.shape[1] == 1:
        values = np.column_stack([np.arange(len(values)) * 360 / len(values), values])
    azimuth, elevation = values[:, 0], values[:, 1]
    if len(values) < 2 or not (np.abs(azimuth) <= 360).all() or not (np.abs(elevation) <= 90).all():
        raise DataError(
            f"{file.name}: a horizon needs two or more rows, each with an azimuth (up to 360°) and then an "
            "elevation (up to 90°). Check the columns and their order."
        )
    from_south = azimuth.min() < 0
    if from_south and latitude < 0 and "H_hor" not in head(file.path):
        notes.warn(
            f"{file.name}: azimuths are read as PVsyst has them south of the equator: 0 is north and −90 is east. "
            "If that is wrong, give them from 0 to 360, clockwise from north."
        )
        azimuth = 180 - azimuth
    else:
        notes.remark(f"{file.name}: azimuths are read clockwise from {'south' if from_south else 'north'}.")
    azimuth = (azimuth + 180 * from_south) % 360
    ordered = np.sort(azimuth)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    if gaps.max() > 90:
        start = ordered[gaps.argmax()]
        notes.warn(
            f"{file.name}: the horizon has no point between {start:g}° and {(start + gaps.max()) % 360:g}° from "
            "north, and is drawn straight across. Check that it is complete and in degrees."
        )
    return azimuth, elevation


def _table(file: File) -> Array:
    lines = [line.strip() for line in head(file.path).splitlines()]
    single = sum(bool(re.fullmatch(r'"?[-+]?\d+([.,]\d*)?"?[;,]*', line)) for line in lines)
    # `7,5` is one number or two; only azimuths climb all the way round.
    firsts = [int(found[1]) for line in lines if (found := re.fullmatch(r"(-?\d+),\d+", line))]
    if single > len(lines) / 2 and max(firsts, default=0) <= 90:
        return read_numbers(file, 1, _WHAT).values[:, :1]
    table = read_numbers(file, 2, _WHAT)
    names = [name.lower() for name in table.names[:2]]
    reverse = len(names) == 2 and "az" in names[1] and "az" not in names[0]
    return table.values[:, [1, 0] if reverse else [0, 1]]


def _pvgis_json(file: File) -> Array:
    try:
        with open_text(file.path) as stream:
            profile = json.load(stream)["outputs"]["horizon_profile"]
        return np.array([[point["A"], point["H_hor"]] for point in profile], float).reshape(-1, 2)
    except (ValueError, LookupError, TypeError, RecursionError):
        raise DataError(f"{file.name}: this JSON is not a whole PVGIS horizon. Download it again.") from None
