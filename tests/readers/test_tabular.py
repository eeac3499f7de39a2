"""The table sniffer, and electricity use from a file or a Series."""

import numpy as np
import pandas as pd
import pytest

from roofsun import DataError
from roofsun.in_memory import snapshot
from roofsun.notes import Notes
from roofsun.readers.files import File
from roofsun.readers.meters import yearly
from roofsun.readers.meters.intervals import as_intervals, stamp_of
from roofsun.readers.meters.sources import read_readings
from roofsun.readers.tabular.sheet import read_sheet
from roofsun.readers.tabular.sniffer import find_marks
from roofsun.readers.tabular.table import read_numbers


def read_meter(source):
    """The readings, their mean power, and which end of its interval a time is."""
    readings = read_readings(source, Notes())
    stamp = stamp_of(readings, Notes())
    return readings, as_intervals(readings, stamp, Notes()).kw, stamp


def read_yearly(source):
    return yearly.read_yearly(source, Notes())


@pytest.fixture
def saved(tmp_path):
    def save(text):
        path = tmp_path / "a.csv"
        path.write_text(text, "utf-8")
        return File(path, path.name, path)

    return save


@pytest.mark.parametrize(
    ("separator", "decimal"), [(",", "."), (";", ","), ("\t", ","), ("|", "."), (" ", "."), (" ", ",")]
)
def test_numbers_and_named_columns_are_found_in_the_same_file(saved, separator, decimal):
    table = "x;y;z\n1.5;20.25;-3\n4;5.5;6.75\n".replace(".", decimal).replace(";", separator)
    file = saved(f"Survey of 2023\n\n{table}End of list\n")
    expected = [[1.5, 20.25, -3], [4, 5.5, 6.75]]
    numbers = read_numbers(file, 3, "points")
    sheet = read_sheet(file, lambda names: "z" in names)
    assert numbers.names == sheet.names == ["x", "y", "z"]
    assert numbers.values.tolist() == expected
    assert np.column_stack([sheet.numbers(name) for name in "xyz"]).tolist() == expected


@pytest.mark.parametrize(
    ("cells", "decimal", "is_ambiguous"),
    [
        (["1,234", "0,5"], ",", False),
        (["1,234", "7.5"], ".", False),
        (["1.234.567"], ",", False),
        (["1.234,5"], ",", False),
        (["12", ""], ".", False),
        (["1,234", "12"], ",", True),
    ],
)
def test_the_decimal_mark(cells, decimal, is_ambiguous):
    marks = find_marks(cells)
    assert (marks.decimal, marks.is_ambiguous) == (decimal, is_ambiguous)


def test_lines_that_are_mostly_words_are_no_table_of_numbers(saved):
    with pytest.raises(DataError, match="so this is not a horizon"):
        read_numbers(saved("measured on 3 of the 4 sides\n"), 2, "a horizon")


QUARTERS = pd.date_range(
    "2023-10-28", periods=200, freq="15min", tz="Europe/Rome"
)  # summer time ends in these
KWH = pd.Series(0.25 * (1 + np.arange(200) % 3), QUARTERS)


@pytest.mark.parametrize(
    "series",
    [KWH, KWH[::-1], KWH.to_frame("house"), (KWH * 1000).rename("use (Wh)"), (KWH * 4).rename("load_kw")],
)
def test_a_meter_series_is_in_kwh_unless_its_name_says_otherwise(series):
    readings, kw, stamp = read_meter(snapshot(series))
    assert readings.times.in_utc
    assert readings.times.seconds.tolist() == [time.timestamp() for time in QUARTERS]
    assert kw == pytest.approx(1 + np.arange(200) % 3)
    assert readings.lines is None
    assert stamp == "start"


def test_a_register_reads_the_same_from_a_series_and_a_file(saved):
    register = KWH[:96].tz_localize(None).cumsum().rename("demand (kWh)").rename_axis("time")
    for meter, kw, stamp in read_meter(snapshot(register)), read_meter(saved(register.to_csv())):
        assert not meter.times.in_utc
        assert meter.times.seconds[0] == pd.Timestamp("2023-10-28", tz="UTC").timestamp()
        assert kw[:4] == pytest.approx([np.nan, 2, 3, 1], nan_ok=True)
        assert stamp == "end"


def test_a_series_that_runs_up_to_local_midnight_is_stamped_at_the_end():
    assert read_meter(snapshot(KWH[1:97]))[2] == "end"


def test_a_yearly_series_is_keyed_by_id_as_text():
    assert read_yearly(snapshot(pd.Series({"a": 4000, 17: 2500}))) == {"a": 4000, "17": 2500}
    assert read_yearly(snapshot(pd.Series({"a": 4.5}, name="MWh"))) == {"a": 4500}


@pytest.mark.parametrize(
    ("read", "data", "message"),
    [
        (read_meter, KWH.reset_index(drop=True), "not times"),
        (read_meter, -KWH, r"at 2023-10-28 00:00:00\+02:00: '-0.25' is not a use of 0 or more"),
        (read_meter, KWH.rename("heat (MJ)"), "unit in its name, 'heat .MJ.', is not known"),
        (read_meter, pd.DataFrame({"a": KWH, "b": KWH}), "must be a pandas Series"),
        (read_yearly, KWH, "indexed by building id"),
        (read_yearly, pd.Series([1, 2], ["a", "a"]), "building 'a' comes twice"),
        (read_yearly, pd.Series({"a": "much"}), "at a: 'much' is not a number"),
        (read_yearly, pd.Series({"a": 3}, name="peak (kW)"), "is a power"),
    ],
)
def test_a_series_that_is_wrong_is_refused(read, data, message):
    with pytest.raises(DataError, match=message):
        read(snapshot(data))
