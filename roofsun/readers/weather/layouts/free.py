"""A table in no published layout, read with whatever its preamble states."""

from dataclasses import replace
from itertools import takewhile

import pandas as pd

from roofsun.readers.tabular.sheet import Line, Sheet
from roofsun.readers.weather import plain
from roofsun.readers.weather.layouts import preamble
from roofsun.readers.weather.record import Clock, ColumnChoice, DailyTotals, MonthlyTotals, Weather
from roofsun.readers.weather.vocabulary import label_of


def read_rows(sheet: Sheet, choice: ColumnChoice) -> Weather | DailyTotals | MonthlyTotals:
    """A stated zone is tried first. The others stay, since a header that was written by hand may be wrong."""
    weather = plain.read_plain(*_as_stated(sheet, choice))
    if not isinstance(weather, Weather):
        return replace(weather, place=preamble.place(sheet))
    zones = list(dict.fromkeys(clock.zone for clock in weather.clocks))
    zone_h = preamble.zone_h(sheet)
    if zone_h is not None and len(zones) > 1:
        zones.insert(0, zone_h)
    stamp = preamble.stamp(sheet)
    stamps = [stamp] if stamp else list(dict.fromkeys(clock.stamp for clock in weather.clocks))
    weather.clocks = [Clock(zone, stamp) for zone in zones for stamp in stamps]
    weather.place = preamble.place(sheet)
    return weather


def read_months(sheet: Sheet, choice: ColumnChoice) -> MonthlyTotals:
    return replace(plain.read_months(*_as_stated(sheet, choice)), place=preamble.place(sheet))


def find_months(name: str, lines: list[Line], choice: ColumnChoice) -> MonthlyTotals | None:
    """As `plain.find_months`, with the place that the lines above the first row state."""
    totals = plain.find_months(name, lines, choice)
    top = takewhile(lambda text: not text[:1].isdigit(), (line.text for line in lines))
    return totals and replace(totals, place=preamble.place(Sheet(name, pd.DataFrame(), list(top))))


def _as_stated(sheet: Sheet, choice: ColumnChoice) -> tuple[Sheet, ColumnChoice]:
    """The sheet without its marks for no value, and with the units of its legend in the names of its columns."""
    sheet = preamble.without_marks(sheet, preamble.marks(sheet), choice.notes)
    renamed = {}
    for column in sheet.names:
        unit = preamble.unit(sheet, column)
        if unit and not label_of(column).units and label_of(unit).units:
            renamed[column] = f"{column} ({unit})"
    named = {quantity: renamed.get(column, column) for quantity, column in choice.named.items()}
    return replace(sheet, cells=sheet.cells.rename(columns=renamed)), replace(choice, named=named)
