"""The electricity use in a sheet or a Series, in kWh or kW, wherever its unit is stated."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError, some
from roofsun.in_memory import InMemory
from roofsun.notes import Notes
from roofsun.readers.meters.columns import OPTION, choose, listed, named_columns
from roofsun.readers.meters.vocabulary import KWH, Unit, is_field, never_demand, senses, unit_in
from roofsun.readers.tabular import frames
from roofsun.readers.tabular.sheet import Sheet

_UNIT_AFTER_NUMBER = r"(?i)(?<=\d)\s*([km]?wh?)$"
_OTHER_UNIT = re.compile(r"(?i)(?<![a-z])([gt]wh?|[kmg]j|k?btu|m[3³]|ccf)(?![a-z])")
_SAMPLE_ROWS = 200


class Use(NamedTuple):
    """The columns whose sum is the electricity use."""

    columns: list[str]
    values: Array  # (columns, rows), in kWh or kW
    is_energy: bool


class _StatedUnit(NamedTuple):
    unit: Unit
    where: str  # a clause that can follow "since"
    to_kilo: Array | float  # for each row, if the rows state their own units


def summed(columns: list[str], values: Array) -> Array:
    """(rows,): the sum of `values`. A tariff's cell may be empty while another tariff holds."""
    if not all("tariff" in senses(column, "parts") for column in columns):
        return np.asarray(values.sum(axis=0))
    is_empty = np.isnan(values)
    total = np.nansum(values, axis=0)
    # Where idle tariffs are written as 0, an empty cell beside zeros is a missing reading.
    idle_is_empty = np.median(is_empty.any(axis=0).astype(float)) > 0
    is_missing = is_empty.all(axis=0) if idle_is_empty else is_empty.any(axis=0) & (total == 0)
    return np.where(is_missing, np.nan, total)


def rows_of_use(sheet: Sheet, notes: Notes) -> Sheet:
    """The sheet without the rows that a column of kinds or units marks as export, gas or the like."""
    for key, value in _header_fields(sheet):
        if is_field(key, "kind") and (sense := never_demand(value)):
            raise _no_use(sheet.name, f"{key} is {value!r}, which is {sense}")
    amounts = [name for name in sheet.names if "amount" in senses(name, "use")]
    for name in sheet.names:
        if not (is_field(name, "kind") or is_field(name, "unit")):
            continue
        labels = sheet.cells[name]
        others = [label for label in labels.unique() if never_demand(label) or _OTHER_UNIT.search(label)]
        is_other = labels.isin(others)
        if others and is_other.all():
            raise _no_use(sheet.name, f"its column {name!r} says {some(map(repr, others))}")
        for label, amount in product(others, amounts):
            _warn_if_exporting(sheet.name, label, sheet.cells[amount][labels == label], notes)
        if others:
            notes.remark(
                f"{sheet.name}: {is_other.sum():,} rows are not electricity use, and are left out: their "
                f"{name!r} is {some(map(repr, others))}."
            )
            sheet = replace(sheet, cells=sheet.cells[~is_other])
    return sheet


def _no_use(file: str, cause: str) -> DataError:
    return DataError(f"{file}: it holds no electricity use: {cause}. Pass the readings of the use.")


def use_in_sheet(sheet: Sheet, candidates: list[str], named: Sequence[str] | None, notes: Notes) -> Use:
    """The use among the `candidates`, or in the `named` columns. Its columns and unit are recorded."""
    if renamed := _with_given_units(candidates, named or ()):
        sheet = replace(sheet, cells=sheet.cells.rename(columns=renamed))
        candidates = [renamed.get(name, name) for name in candidates]
    columns = named_columns(sheet.name, candidates, named) if named else None
    stated = _stated_units(sheet, columns or candidates, are_named=bool(named))
    if not stated or (columns and len(stated) < len(columns)):
        raise DataError(
            f"{sheet.name}: no column says its unit ({some(n for n in columns or candidates if n not in stated)}). "
            f'Name the right one as in `demand (kWh)`, or pass {OPTION} "NAME (kWh)".'
        )

    def kilo(column: str) -> Array:
        bare_cells = sheet.cells[column].str.replace(_UNIT_AFTER_NUMBER, "", regex=True)
        return replace(sheet, cells=bare_cells.to_frame()).numbers(column) * stated[column].to_kilo

    units = {name: found.unit for name, found in stated.items()}
    choice = Answer(columns, Basis.OPTION) if columns else choose(sheet.name, units, kilo)
    columns = choice.value or []
    if len({units[column].is_energy for column in columns}) > 1:
        raise DataError(
            f"{sheet.name}: {listed(columns)} would add an energy to a power. Pass {OPTION} for one kind only."
        )
    values = np.array([kilo(column) for column in columns])
    for column, own in zip(columns, values, strict=True):
        if (own < 0).any():
            raise sheet.refuse(column, own < 0, "a use of 0 or more")

    choice_in_words = Answer(listed(columns), choice.basis, choice.reason, choice.is_doubtful)
    notes.assume(sheet.name, "the electricity use", OPTION, choice_in_words)
    in_words = " and ".join(dict.fromkeys(str(units[column]) for column in columns))
    notes.assume(sheet.name, "the unit of use", None, Answer(in_words, Basis.FILE, stated[columns[0]].where))
    if "import" in senses(columns[0], "use"):
        for name in stated:
            _warn_if_exporting(sheet.name, name, sheet.cells[name], notes)
    return Use(columns, values, units[columns[0]].is_energy)


def _with_given_units(names: Sequence[str], named: Sequence[str]) -> dict[str, str]:
    """The new names of columns that the user names with a unit that they lack, as in `Verbruik (kWh)`."""
    by_bare_name = {
        re.sub(r"\s*\([^()]*\)$", "", name).casefold(): name
        for name in named
        if unit_in(name) and name not in names
    }
    return {name: by_bare_name[name.casefold()] for name in names if name.casefold() in by_bare_name}


def _warn_if_exporting(file: str, label: str, cells: pd.Series, notes: Notes) -> None:
    """What a building with PV uses of its own yield never passes the meter. `cells` are the export's."""
    if never_demand(label) == "export" and cells.nunique() > 2:
        notes.warn(
            f"{file}: {label!r} shows that the building already makes electricity. Its import leaves out what it "
            "uses of that, so the demand by day is too low. Pass its whole use, if you have it."
        )


def _stated_units(sheet: Sheet, names: list[str], are_named: bool) -> dict[str, _StatedUnit]:
    """The columns that have a unit: in their name, in their cells, or in one that is stated for the whole table."""
    stated = {}
    for name in names:
        if unit := unit_in(name):
            stated[name] = _StatedUnit(unit, "the column's name says so", unit.to_kilo)
        elif sheet.cells[name][:_SAMPLE_ROWS].str.match(r"(?i)[\d.,]+\s*[km]?wh?$").any():
            labels = sheet.cells[name].str.extract(_UNIT_AFTER_NUMBER)[0].fillna("")
            if found := _unit_of_rows(sheet, name, labels):
                stated[name] = found
    bare = [name for name in names if name not in stated and not _OTHER_UNIT.search(name)]
    if not are_named:
        bare = [
            name for name in bare if sheet.cells[name].str.fullmatch(r"[-+\d.,' ]*\d([eE][-+]?\d+)?").any()
        ]
        # The unit is not that of a meter's number or a temperature.
        amounts = [name for name in bare if {"demand", "import", "amount"} & set(senses(name, "use"))]
        bare = amounts or (bare if len(bare) == 1 and not stated else [])
    if bare and (found := _unit_of_table(sheet)):
        stated |= dict.fromkeys(bare, found)
    return stated


def _unit_of_table(sheet: Sheet) -> _StatedUnit | None:
    """From a column of units or kinds, a field above the table, or the only unit that the title mentions."""
    for key in ("unit", "kind"):
        for name in sheet.names:
            if is_field(name, key) and (found := _unit_of_rows(sheet, name, sheet.cells[name])):
                return found
    fields = [value for key, value in _header_fields(sheet) if is_field(key, "unit")]
    # A lone W in a title is as likely to be part of an address.
    titles = [line for line in sheet.preamble if re.search(r"(?i)\b(kw|[km]?wh)\b|[(\[]w[)\]]", line)]
    for texts in (fields, titles):
        units = {unit for text in texts if (unit := unit_in(text))}
        if len(units) == 1:
            unit = units.pop()
            return _StatedUnit(unit, "the lines above the table say so", unit.to_kilo)
    return None


def _unit_of_rows(sheet: Sheet, column: str, labels: pd.Series) -> _StatedUnit | None:
    """From a label on each row. One with no unit takes that of the first."""
    units = {label: unit for label in labels.unique() if (unit := unit_in(label))}
    if not units:
        return None
    first = next(iter(units.values()))
    differs = labels.isin([label for label, unit in units.items() if unit.is_energy != first.is_energy])
    if differs.any():
        raise sheet.refuse(column, differs.to_numpy(), f"in {first} like the rows above")
    to_kilo = labels.map({label: unit.to_kilo for label, unit in units.items()}).fillna(first.to_kilo)
    return _StatedUnit(first, f"the cells of {column!r} say so", to_kilo.to_numpy(float))


def _header_fields(sheet: Sheet) -> Iterator[tuple[str, str]]:
    """Each cell above the table, with the one beside it and with the one below it."""
    grid = [[cell.strip(' "#') for cell in re.split(r"[;,\t|]|:(?!\d)", line)] for line in sheet.preamble]
    for row in grid:
        yield from pairwise(cell for cell in row if cell)
    for above, below in pairwise(grid):
        if len(above) > 2:
            yield from zip(above, below, strict=False)


def as_series(source: InMemory) -> pd.Series:
    """A DataFrame of one column will do."""
    data = source.data
    if isinstance(data, pd.DataFrame) and len(data.columns) == 1:
        data = data.iloc[:, 0]
    if not isinstance(data, pd.Series):
        raise DataError(
            f"{source.name}: electricity use must be a pandas Series. Pass the one column that holds it."
        )
    return data


def use_in_series(name: str, series: pd.Series, notes: Notes) -> Use:
    """In kWh, unless the name of the Series states another unit."""
    column = str(series.name)
    stated = unit_in(column)
    if stated is None and _OTHER_UNIT.search(column):
        raise DataError(
            f"{name}: the unit in its name, {column!r}, is not known. Convert it to kWh, and rename it."
        )
    values = frames.numbers(name, series)
    if (values < 0).any():
        raise frames.refuse(name, series, values < 0, "a use of 0 or more")
    if sense := never_demand(column):
        notes.warn(f"{name}: it is taken as electricity use, though its name, {column!r}, speaks of {sense}.")
    from_name = Answer(stated, Basis.FILE, "its name says so")
    unit = notes.decide(name, "the unit of use", None, from_name, Answer(KWH, Basis.DEFAULT))
    return Use([column], values[np.newaxis] * unit.to_kilo, unit.is_energy)
