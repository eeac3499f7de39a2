"""Finding the columns that give a table's times."""

import pandas as pd
import pytest

from roofsun.readers.tabular.sheet import Line, find_sheet
from roofsun.readers.tabular.times import has_times, read_times
from roofsun.sky.clock import COMMON_YEAR

LAYOUTS = {
    "pandas": (",ghi", "2023-06-21 14:30:00+00:00,5"),
    "pandas twice": ("Unnamed: 0,ghi", "2023-06-21 14:30:00,5"),
    "row numbers": (",time,ghi", "0,2023-06-21 14:30,5"),
    "Solcast": ("ghi,period_end,period", "5,2023-06-21T14:30:00.0000000Z,PT30M"),
    "Solcast, older": ("PeriodEnd,PeriodStart,Ghi", "2023-06-21T14:30:00Z,2023-06-21T14:00:00Z,5"),
    "NSRDB": ("Year,Month,Day,Hour,Minute,GHI", "2023,6,21,14,30,5"),
    "short names": ("YEAR,MO,DY,HR,MIN,GHI", "2023,6,21,14,30,5"),
    "SAM without years": ("Month,Day,Hour,Minute,GHI", "6,21,14,30,5"),
    "SAM's results": ("Time stamp,GHI", '"Jun 21, 02:30 pm",5'),
    "a whole time beside a date": ("Date,Start Time,kWh", "2023-06-21,2023-06-21 14:30:00,5"),
    "a spreadsheet's days": ("Date,Time,kWh", "45098,14:30,5"),
    "a span": ("Datum;Zeit;kWh", "21.06.2023;14:30 - 14:45;5"),
    "a tight span": ("Datum;Zeit;kWh", "21.06.2023;14:30-14:45;5"),
    "a time of day by its cells": ("Date,Interval,kWh", "2023-06-21,14:30,5"),
    "one name for both": ("From (date);From (time);kWh", "21-06-2023;14:30:00;5"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_time_is_found(layout):
    header, row = LAYOUTS[layout]
    sheet = find_sheet("a.csv", [Line(1, header), Line(2, row), Line(3, row)], has_times)
    year = COMMON_YEAR if layout.startswith("SAM") else 2023
    assert read_times(sheet).seconds[0] == pd.Timestamp(year, 6, 21, 14, 30, tz="UTC").timestamp()
