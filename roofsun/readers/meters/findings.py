"""What a meter file holds, as far as that can be told without a site."""

import re
from typing import TypedDict

import numpy as np
import pandas as pd

from roofsun.errors import DataError
from roofsun.notes import Notes
from roofsun.readers.files import File
from roofsun.readers.meters.green_button import is_green_button
from roofsun.readers.meters.intervals import as_intervals, stamp_of
from roofsun.readers.meters.record import Readings
from roofsun.readers.meters.registers import find_registers
from roofsun.readers.meters.sources import read_readings, table_in
from roofsun.readers.meters.vocabulary import is_field, senses, unit_in
from roofsun.readers.meters.workbook import is_workbook, one_table
from roofsun.readers.tabular.times import time_columns

_YEAR_H = 8760
# A larger text file is a list of points, and too long to read on the chance that it is not.
_LARGEST_BYTES = 2**26
_PER_AREA = re.compile(r"(?i)m[\^*]*[-−]?[2²]")


class MeterFindings(TypedDict):
    """What `inspect` shows of a meter file."""

    format: str
    columns: list[str]  # those whose sum is the use
    rows: int
    first: str  # the first and the last time, in UTC if the file states its zone
    last: str
    clock: str
    kwh_a_year: float | None  # at the mean power of the readings; None if there are none


def describe_meter(file: File, notes: Notes) -> MeterFindings | None:
    """None if the file is no meter's. A meter's file that cannot be used is refused as in a run."""
    if not _is_meter(file):
        return None
    readings = read_readings(file, notes)
    _warn_of_repeats(readings, notes)
    stamp = stamp_of(readings, notes)
    intervals = as_intervals(readings, stamp, notes)
    known_kw = intervals.kw[~np.isnan(intervals.kw)]

    zone = "UTC" if readings.times.in_utc else "standard time" if readings.is_standard_time else "local time"
    meaning = "a register's count" if find_registers(readings).any() else f"stamped at its {stamp}"
    first, last = pd.to_datetime(readings.times.seconds[[0, -1]], unit="s").strftime("%Y-%m-%d %H:%M")
    return MeterFindings(
        format=readings.format,
        columns=readings.use.columns,
        rows=len(readings.times.seconds),
        first=first,
        last=last,
        clock=f"{zone}, a row every {intervals.length_s / 60:g} min, each {meaning}",
        kwh_a_year=round(float(known_kw.mean()) * _YEAR_H, 1) if len(known_kw) else None,
    )


def _warn_of_repeats(readings: Readings, notes: Notes) -> None:
    """Without a site, the clock is not known, so only repeats beyond the hour that ends summer time are told."""
    times = pd.to_datetime(readings.times.seconds, unit="s")
    repeats = times[times.duplicated()]
    clock_changes = 0 if readings.times.in_utc else times.year.nunique()
    if repeats.normalize().nunique() > clock_changes:
        notes.warn(
            f"{readings.name}: {len(repeats):,} times come twice, such as {repeats[0]:%Y-%m-%d %H:%M}, so the total is "
            "not to be trusted. Remove the repeated rows."
        )


def _is_meter(file: File) -> bool:
    """Whether it is a table over time that speaks of electricity. Light is an amount for each square metre."""
    if file.format not in (None, "table") or not file.path.is_file():
        return False
    if is_green_button(file):
        return True
    if not is_workbook(file) and file.path.stat().st_size > _LARGEST_BYTES:
        return False
    try:
        sheet = one_table(file, table_in)
    except DataError:
        return False
    if sheet is None or len(sheet.cells) < 3:
        return False
    if len(sheet.names) == 1:
        return not _PER_AREA.search(sheet.names[0])
    names = [name for name in sheet.names if name not in time_columns(sheet)]
    if any({"demand", "import"} & set(senses(name, "use")) for name in names):
        return True
    units = [sheet.cells[name].iloc[0] for name in names if is_field(name, "unit") or is_field(name, "kind")]
    texts = [text for text in (*names, *units, *sheet.preamble) if unit_in(text)]
    has_light = any(_PER_AREA.search(text) for text in texts)
    has_amount = any(unit_in(name) or senses(name, "use") for name in names)
    return bool(texts) and has_amount and not has_light
