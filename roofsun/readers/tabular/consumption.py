"""Electricity use: a table of yearly demand by building, and a meter's readings."""

import re

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.readers.files import File
from roofsun.readers.tabular.sheet import Sheet, bare, find_name, read_sheet
from roofsun.readers.tabular.times import Times, has_times, read_times, time_columns

_IDS = ["bldgid", "buildingid", "building", "id", "gmlid", "gebäude", "gebaeude"]
_USE = [
    "demand",
    "consumption",
    "verbrauch",
    "bezug",
    "import",
    "load",
    "usage",
    "energy",
    "power",
    "value",
    "wert",
]
_UNIT = re.compile(r"(?<![a-z])(?:([km]) ?)?w(h?)(?![a-z])")
_PREFIX = {"": 1e-3, "k": 1.0, "m": 1e3}


def _values(sheet: Sheet, others: list[str], example: str) -> tuple[str, Array, bool]:
    """The column of use; its values in kWh or kW; and whether they are energy."""
    with_unit = [name for name in others if _UNIT.search(name.lower())]
    column = find_name(with_unit, _USE) or (with_unit[0] if len(with_unit) == 1 else None)
    if column is None:
        cause = "several columns could hold the use" if with_unit else "no column says its unit"
        raise DataError(f"{sheet.name}: {cause} ({some(others)}). Name the right one as in `{example}`.")
    unit, values = _UNIT.findall(column.lower())[0], sheet.numbers(column)
    if (values < 0).any():
        raise sheet.refuse(column, values < 0, "a use of 0 or more")
    return column, values * _PREFIX[unit[0]], bool(unit[1])


def read_yearly(file: File) -> dict[str, float]:
    """kWh a year by building id. An empty cell is NaN."""
    sheet = read_sheet(file, lambda names: any(bare(name) in _IDS for name in names))
    if sheet is None:
        raise DataError(
            f"{file.name}: it has no header with the column bldg_id. Give it the columns `bldg_id` and `demand (kWh)`."
        )
    key = str(sheet.find(_IDS))
    column, kwh, is_energy = _values(sheet, [name for name in sheet.names if name != key], "demand (kWh)")
    if not is_energy:
        raise DataError(
            f"{file.name}: {column!r} is a power. Give the energy of a year, as in `demand (kWh)`."
        )
    if (twice := sheet.cells[key].duplicated().to_numpy()).any():
        raise sheet.refuse(key, twice, "the only row of that building")
    return dict(zip(sheet.cells[key], kwh.tolist(), strict=True))


def read_meter(file: File) -> tuple[Times, Array, Array, bool]:
    """Times, the line of each, the mean kW of each row, and whether its time is the row's end."""
    sheet = read_sheet(file, has_times)
    if sheet is None or len(sheet.cells) < 3:
        raise DataError(
            f"{file.name}: it has no table with a time column. Give it the columns `time` and `demand (kWh)`."
        )
    times, timing = read_times(sheet), time_columns(sheet)
    _, values, is_energy = _values(
        sheet, [name for name in sheet.names if name not in timing], "demand (kWh)"
    )
    order = slice(None, None, -1 if np.median(np.diff(times.seconds)) < 0 else 1)
    seconds, values = times.seconds[order], values[order]
    length_s, known = max(float(np.median(np.diff(seconds))), 1), values[~np.isnan(values)]
    at_end = "end" in timing[0].lower() or (seconds[0] % 86_400 == length_s and seconds[-1] % 86_400 == 0)
    if (
        is_energy and len(known) and (np.diff(known) >= 0).all() and known[-1] > known[0]
    ):  # a register that counts up
        values, at_end = (
            np.where(
                np.abs(np.diff(seconds, prepend=np.nan)) <= length_s + 3600,
                np.diff(values, prepend=np.nan),
                np.nan,
            ),
            True,
        )
    return (
        Times(seconds, times.in_utc),
        sheet.cells.index.to_numpy()[order],
        values * (3600 / length_s if is_energy else 1),
        bool(at_end),
    )
