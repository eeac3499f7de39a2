"""Yearly demand by building, from a table or a pandas Series."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.in_memory import InMemory
from roofsun.notes import Notes
from roofsun.readers.files import File
from roofsun.readers.meters.use import Use, as_series, summed, use_in_series, use_in_sheet
from roofsun.readers.meters.vocabulary import other_words, senses
from roofsun.readers.meters.workbook import one_table
from roofsun.readers.tabular.sheet import find_sheet, find_whole_name

_ID_NAMES = ["bldgid", "buildingid", "building", "id", "gmlid", "gebäude", "gebaeude"]
_PERIODS_A_YEAR = {"month": 12, "quarter": 4, "week": 365 / 7, "day": 365}


def read_yearly(
    source: File | InMemory, notes: Notes, named: Sequence[str] | None = None
) -> dict[str, float]:
    """kWh a year by building id, with NaN where a value is missing.

    A file has a column of ids and one of use, or the `named` ones. A Series is indexed by id.
    """
    ids, use = (
        _from_series(source, notes) if isinstance(source, InMemory) else _from_file(source, notes, named)
    )
    if not use.is_energy:
        raise DataError(
            f"{source.name}: {use.columns[0]!r} is a power. Give the energy of a year, as in `demand (kWh)`."
        )
    periods = np.array([[_periods_a_year(source.name, column, notes)] for column in use.columns])
    return dict(zip(ids, summed(use.columns, use.values * periods).tolist(), strict=True))


def _periods_a_year(file: str, column: str, notes: Notes) -> float:
    """12 for `kWh/month`, and 1 if the name states no shorter time than a year."""
    period = next(iter(senses(column, "period")), None)
    # `month 3` and `12 months` are not an average month.
    if period is None or re.search(r"\b\d\d?\b", other_words(column, "parts", "use")):
        return 1
    answer = Answer(f"the use of an average {period}", Basis.FILE, "its name says so")
    notes.assume(file, f"the column {column!r}", None, answer)
    return _PERIODS_A_YEAR[period]


def _from_file(file: File, notes: Notes, named: Sequence[str] | None) -> tuple[list[str], Use]:
    sheet = one_table(
        file, lambda name, lines: find_sheet(name, lines, lambda names: find_whole_name(names, _ID_NAMES))
    )
    if sheet is None:
        raise DataError(
            f"{file.name}: it has no header with the column bldg_id. Give it the columns `bldg_id` and `demand (kWh)`."
        )
    id_column = str(sheet.find(_ID_NAMES))
    use = use_in_sheet(sheet, [name for name in sheet.names if name != id_column], named, notes)
    repeated = sheet.cells[id_column].duplicated().to_numpy()
    if repeated.any():
        raise sheet.refuse(id_column, repeated, "the only row of that building")
    return list(sheet.cells[id_column]), use


def _from_series(source: InMemory, notes: Notes) -> tuple[list[str], Use]:
    series = as_series(source)
    if isinstance(series.index, pd.MultiIndex | pd.DatetimeIndex):
        raise DataError(
            f"{source.name}: its index is a {type(series.index).__name__}, and yearly demand is indexed by "
            "building id. Pass readings over time as `meter`."
        )
    ids = pd.Index([str(label) for label in series.index])
    if ids.has_duplicates:
        raise DataError(
            f"{source.name}: building {ids[ids.duplicated()][0]!r} comes twice. Keep one value for it."
        )
    return list(ids), use_in_series(source.name, series, notes)
