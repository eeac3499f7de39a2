"""Tables of monthly totals: a row or a column for each month, of one year or of several."""

import calendar
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.readers.tabular.sheet import Line, Sheet, find_name, find_sheet
from roofsun.readers.tabular.times import is_date, read_times
from roofsun.readers.weather import vocabulary
from roofsun.readers.weather.columns import Table, has_light, read_columns
from roofsun.readers.weather.record import ColumnChoice, MonthlyTotals
from roofsun.readers.weather.vocabulary import label_of, spelling
from roofsun.sky.clock import COMMON_YEAR
from roofsun.sky.sun import DAY_S

MONTH_COLUMN_NAMES: list[str] = vocabulary.entries()["calendar"]["columns"].split()
_YEAR_COLUMN_NAMES: list[str] = vocabulary.entries()["calendar"]["years"].split()
_MONTHS = list(range(1, 13))
_DAYS_IN_MONTH = np.array([calendar.monthrange(COMMON_YEAR, month)[1] for month in _MONTHS])
# No record is longer, so the times of a longer table need not be read.
_MOST_MONTHS = 12 * 200
_MOST_BARE_LINES = 16
_YEAR = r"(?:19|20)\d\d"


def find_months(name: str, lines: list[Line], choice: ColumnChoice | None = None) -> MonthlyTotals | None:
    """The totals, if the lines hold a table with a column of months, or with the months as its header."""
    if sheet := find_sheet(name, lines, _has_months_across):
        return read_months(sheet, choice)
    sheet = find_sheet(
        name, lines, lambda names: find_name(names, MONTH_COLUMN_NAMES) or has_light(names, choice)
    )
    if sheet and is_monthly(sheet):
        return read_months(sheet, choice)
    if len(lines) <= _MOST_BARE_LINES:  # these may yet be read as twelve bare totals
        _check_titles(name, [line.text for line in lines])
    return None


def _check_titles(name: str, titles: list[str]) -> None:
    """For totals with no name of their own: refuse them if a title says that they are something else."""
    labels = [label_of(title) for title in titles]
    if any(label.meaning == "ghi" or "horizontal" in label.groups for label in labels):
        return
    for label in labels:
        if label.other in (vocabulary.TILTED, vocabulary.SUNSHINE, vocabulary.YIELD):
            raise DataError(
                f"{name}: going by {label.name[:60]!r}, its values are {label.other}. It needs the global irradiation "
                "on the horizontal. If that is what it holds, put it under the header month,ghi."
            )


def is_monthly(sheet: Sheet) -> bool:
    """Whether each row is a month: it has twelve rows, or months by name, or each month once in a year."""
    if len(sheet.cells) > _MOST_MONTHS:
        return False
    if sheet.find(["day", "tag", "dd", "hour", "stunde"]) and len(sheet.cells) != len(_MONTHS):
        return False
    column = sheet.find(MONTH_COLUMN_NAMES)
    if column and len(sheet.cells) == len(_MONTHS):
        return True
    labels = sheet.cells[column or sheet.names[0]]
    if labels.tolist() == list(map(str, _MONTHS)):
        return True
    if any(labels.tolist() == [str(first + row) for row in range(len(_MONTHS))] for first in (0, 1)):
        return True
    if len(labels) > 1 and is_date(labels.iloc[0]):
        return are_months_apart(_seconds(sheet, labels))
    if labels.empty or not _month_number(labels.iloc[0]):
        return False
    if column is None and re.fullmatch(r"\d\d?([.,]0?)?", labels.iloc[0]):  # any small number
        return False
    months = labels.map(_month_number).to_numpy()
    return bool((np.diff(months[months > 0]) != 0).all())


def read_months(sheet: Sheet, choice: ColumnChoice | None = None) -> MonthlyTotals:
    """In kWh/m² a month, unless a name states another unit or a daily mean. Several years give their mean."""
    choice = choice or ColumnChoice()
    if _has_months_across(sheet.names):
        sheet = _months_down(sheet)
    column = sheet.find(MONTH_COLUMN_NAMES) or sheet.names[0]
    labels = sheet.cells[column]
    months = labels.map(_month_number).to_numpy(int)
    if len(labels) and is_date(labels.iloc[0]) and not months.any():
        months = months_of(_seconds(sheet, labels))
    if len(months) > len(_MONTHS) and months[-1] == 0:  # the year's sum or mean
        sheet, months = replace(sheet, cells=sheet.cells[:-1]), months[:-1]
    if len(months) == len(_MONTHS) and not months.all():
        months = _in_calendar_order(sheet, column, months, choice)
    if not months.all():
        raise sheet.refuse(column, months == 0, "a month, such as 6, June or 2023-06")
    times = (column, sheet.find(_YEAR_COLUMN_NAMES), "")
    table = Table(sheet.name, [name for name in sheet.names if name not in times], sheet.numbers)
    if len(table.names) == 1 and not choice.named and label_of(table.names[0]).meaning is None:
        _check_titles(sheet.name, sheet.preamble)
    return monthly_totals(table, months, choice)


def _seconds(sheet: Sheet, dates: pd.Series) -> Array:
    return read_times(replace(sheet, cells=dates.to_frame())).seconds


def are_months_apart(seconds: Array) -> bool:
    days = np.median(np.abs(np.diff(seconds))) / DAY_S if len(seconds) > 1 else 0
    return bool(_DAYS_IN_MONTH.min() <= days <= _DAYS_IN_MONTH.max())


def months_of(seconds: Array) -> Array:
    """From 1 for January."""
    return np.asarray(pd.to_datetime(seconds, unit="s").month)


def monthly_totals(table: Table, months: Array, choice: ColumnChoice) -> MonthlyTotals:
    """The mean of each calendar month. `months` is (rows,), from 1."""
    columns = read_columns(table, choice, "month")
    totals = pd.DataFrame({key: column.kwh_m2(_DAYS_IN_MONTH[months - 1]) for key, column in columns.items()})
    if "ghi" not in totals:
        totals["ghi"] = totals["dhi"] + totals["bhi"]
    elif "dhi" not in totals and "bhi" in totals:
        totals["dhi"] = totals["ghi"] - totals["bhi"]
    means = totals[totals["ghi"].notna()].groupby(months[totals["ghi"].notna()]).mean().reindex(_MONTHS)
    if lacking := [calendar.month_name[month] for month in means.index[means["ghi"].isna()]]:
        raise DataError(f"{table.name}: it has no total for {', '.join(lacking)}. Give all twelve months.")
    if len(months) > len(_MONTHS):
        choice.notes.remark(f"{table.name}: its {len(months)} months are averaged into one year.")
    has_dhi = "dhi" in means and means["dhi"].notna().all()
    return MonthlyTotals(means["ghi"].to_numpy(), means["dhi"].to_numpy() if has_dhi else None)


def _month_number(label: str) -> int:
    """From `6`, `June`, `Jun-23`, `2023-06` or `06/2023`; 0 for anything else."""
    numbered = re.fullmatch(rf"(?:{_YEAR}[-/. ]?)?(\d\d?)(?:[.,]0?)?|(\d\d?)[-/. ]{_YEAR}", label)
    if numbered:
        number = int(numbered[1] or numbered[2])
        return number if number in _MONTHS else 0
    named = re.fullmatch(rf"(?:{_YEAR}\W*)?([^\W\d]+)\W*(?:{_YEAR}|\d\d)?", label)
    return vocabulary.month_numbers().get(spelling(named[1]), 0) if named else 0


def _in_calendar_order(sheet: Sheet, column: str, months: Array, choice: ColumnChoice) -> Array:
    """For twelve rows of which some have an unknown label. The known ones must be in their places."""
    is_counted_from_0 = sheet.cells[column].tolist() == [str(month - 1) for month in _MONTHS]
    if not is_counted_from_0 and ((months > 0) & (months != _MONTHS)).any():
        return months
    reason = f"the column {column!r} does not name them all"
    choice.notes.assume(
        sheet.name, "the order of the months", None, Answer("from January", Basis.DEFAULT, reason)
    )
    return np.array(_MONTHS)


def _month_columns(names: list[str]) -> list[str]:
    return [name for name in names if not name.isdecimal() and _month_number(name.partition(" (")[0])]


def _has_months_across(names: list[str]) -> bool:
    return len(_month_columns(names)) == len(_MONTHS)


def _months_down(sheet: Sheet) -> Sheet:
    """A table with a column for each month, turned. The text before a row's values becomes a column's name."""
    months = _month_columns(sheet.names)
    before = sheet.names[: sheet.names.index(months[0])]
    values = np.column_stack([sheet.numbers(month) for month in months])  # (rows, 12)
    rows_by_name: dict[str, list[Array]] = {}
    for cells, row in zip(sheet.cells[before].to_numpy(), values, strict=True):
        words = [cell for cell in cells if cell and not re.fullmatch(_YEAR, cell)]
        # Rows of years have the quantity's name above them, if anywhere.
        name = " ".join(words or [title for title in before if not find_name([title], _YEAR_COLUMN_NAMES)])
        rows_by_name.setdefault(name or "value", []).append(row)
        if len(rows_by_name[name or "value"]) > 1 and len(words) == len(cells):
            raise DataError(
                f"{sheet.name}: several rows are named {name!r}. Keep one, or give each its year in a column before."
            )
    columns = {name: pd.Series(np.concatenate(rows)) for name, rows in rows_by_name.items()}
    # Six decimals cannot be taken for grouped thousands.
    cells = pd.DataFrame(columns).map("{:.6f}".format).astype("str")
    labels = [month.partition(" (")[0] for month in months]
    cells.insert(0, "month", labels * (len(cells) // len(months)), allow_duplicates=True)
    return replace(sheet, cells=cells)
