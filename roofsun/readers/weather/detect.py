"""Telling a weather file's format from its content."""

import re

import numpy as np

from roofsun.errors import DataError
from roofsun.readers.files import File, Scratch
from roofsun.readers.tabular.sheet import SEPARATORS, find_name, lines_of, make_sheet, read_sheet
from roofsun.readers.tabular.table import split
from roofsun.readers.tabular.times import has_times
from roofsun.readers.weather import national, plain, standard
from roofsun.readers.weather.record import MonthlyTotals, Weather

_NUMBER = r"[-+]?\d+(?:[.,]\d+)?"


class UnknownWeatherError(DataError):
    """The file may be something else altogether."""


def read_weather(file: File, scratch: Scratch) -> Weather | MonthlyTotals:
    try:
        found = _read(file, scratch)
        if isinstance(found, Weather) and (len(found.seconds) < 2 or np.isnan(found.seconds).any()):
            raise ValueError("rows are missing")
    except DataError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise DataError(
            f"{file.name}: this weather file is cut off, edited or unusable ({str(error)[:200]}). Download it again."
        ) from None
    if found is None:
        raise UnknownWeatherError(
            f"{file.name}: this is no known kind of weather file. Pass EPW, TMY2, TMY3, PVGIS, KNMI hourly, "
            "STRÅNG, a DWD "
            "test reference year, UMEP, twelve monthly totals, or a table with the columns time and ghi."
        )
    return found


def _read(file: File, scratch: Scratch) -> Weather | MonthlyTotals | None:
    numbered = lines_of(file)
    lines = [line for _, line in numbered]

    def starts(pattern: str, back: int = 0) -> list[str]:
        """The file from the first of its top lines that matches."""
        first = next(
            (k for k, line in enumerate(lines[:20]) if re.match(pattern, line.lstrip(' "\ufeff'))), None
        )
        return [] if first is None else lines[max(first - back, 0) :]

    if rest := starts(r'LOCATION"?\s*[,;\t|]'):
        return standard.read_epw(rest)
    if rest := starts(r"Date \(MM/DD/YYYY\)", 1):
        return standard.read_tmy3(rest)
    if rest := starts(r"\d{5} .* [NS] +\d+ +\d+ [EW] +\d+"):
        return standard.read_tmy2(rest, scratch.folder())
    if rest := starts(r"Latitude \(decimal degrees\)|\{"):
        return standard.read_pvgis(rest)
    if sheet := read_sheet(file, lambda names: names[:2] == ["STN", "YYYYMMDD"]):
        return national.read_knmi(sheet)
    if sheet := read_sheet(file, lambda names: {"MM", "DD", "HH", "B", "D"} <= set(names)):
        return national.read_dwd(sheet)
    if sheet := read_sheet(
        file, lambda names: [name.lower() for name in names[:4]] == ["iy", "id", "it", "imin"]
    ):
        return national.read_umep(sheet)
    if sheet := read_sheet(file, lambda names: has_times(names) and plain.has_light(names)):
        return (
            plain.read_months(sheet)
            if len(sheet.cells) == 12 and sheet.find(["month"])
            else plain.read_plain(sheet)
        )
    sheet = read_sheet(file, lambda names: find_name(names, ["month", "monat", "mois", "mese", "maand"]))
    if sheet and len(sheet.cells) == 12:
        return plain.read_months(sheet)
    return _without_header(file, numbered)


def _without_header(file: File, lines: list[tuple[int, str]]) -> Weather | MonthlyTotals | None:
    rows = [(number, line) for number, line in lines if re.match(r'[\s"]*\d', line)]
    for separator in (None, *SEPARATORS):
        cells = [split(line[:1000], separator) for _, line in rows[:30]]
        if not cells or not all(re.fullmatch(_NUMBER, cell) for row in cells for cell in row):
            continue
        if len(rows) > 12 and all(len(row) == 5 and len(row[0]) == 4 for row in cells):
            return national.read_strang(
                make_sheet(file.name, ["year", "month", "day", "hour", "value"], rows, separator, [])
            )
        months = [row[0] for row in cells] == [str(month) for month in range(1, 13)]
        totals = [row[-1] for row in cells] if months else [cell for row in cells for cell in row]
        numbered_by_comma = [total.partition(",")[0] for total in totals] == [
            str(month) for month in range(1, 13)
        ]
        if len(totals) == 12 and len(cells[0]) in (1, 2, 12) and not numbered_by_comma:
            return MonthlyTotals(np.array([float(total.replace(",", ".")) for total in totals]))
    return None
