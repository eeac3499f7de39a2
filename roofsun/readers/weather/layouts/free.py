"""A table in no published layout, read with whatever its preamble states."""

from dataclasses import replace

from roofsun.readers.tabular.sheet import Sheet
from roofsun.readers.weather import plain
from roofsun.readers.weather.layouts import preamble, units
from roofsun.readers.weather.record import Clock, ColumnChoice, MonthlyTotals, Weather


def read_rows(sheet: Sheet, choice: ColumnChoice) -> Weather:
    """A stated zone is tried first. The others stay, since a header that was written by hand may be wrong."""
    weather = plain.read_plain(*_as_stated(sheet, choice))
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


def _as_stated(sheet: Sheet, choice: ColumnChoice) -> tuple[Sheet, ColumnChoice]:
    """The sheet without its marks for no value, and with the units of its legend in the names of its columns."""
    sheet = preamble.without_marks(sheet, preamble.marks(sheet), choice.notes)
    renamed = {}
    for column in sheet.names:
        unit = preamble.unit(sheet, column)
        if unit and unit not in column and units.is_of_light(unit):
            renamed[column] = f"{column} ({unit})"
    named = {quantity: renamed.get(column, column) for quantity, column in choice.named.items()}
    return replace(sheet, cells=sheet.cells.rename(columns=renamed)), replace(choice, named=named)
