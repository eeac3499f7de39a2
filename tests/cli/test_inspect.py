"""`roofsun inspect`"""

import json
import shlex

import pandas as pd
import pvlib
import pytest
from planes import PVLIB_DATA
from scenes import street, write_citygml, write_footprints, write_layer, write_raster


def test_it_says_what_where_and_what_would_be_skipped_and_its_command_runs(cli, tmp_path):
    write_citygml(tmp_path / "my town; $(x).gml", street() | {"bad": [[[(30, 0, 5), (34, 0, 5)]]]})
    printed = cli("inspect", "my town; $(x).gml").stdout
    for fact in (
        "CityGML 2.0",
        "2 buildings, 3 roof faces, 184 m²",
        "° N, 11.350",
        "1 skipped: fewer than three",
    ):
        assert fact in printed
    command = shlex.split(printed.splitlines()[-1].removeprefix("Run"))
    assert "2 buildings" in cli(*command[1:]).stdout


def test_it_still_counts_when_the_file_does_not_say_enough(cli, tmp_path):
    report = json.loads(
        cli(
            "inspect", write_footprints(tmp_path / "a.shp", [(0, 0, 9, 9, {"h1": 4.0})], crs=False), "--json"
        ).stdout
    )
    assert (report["buildings"], report["fields"]) == (1, ["h1"])
    assert report["roof_m2"] == pytest.approx(81, abs=0.2)
    assert report["command"].endswith("--height-field FIELD --crs EPSG:CODE")
    assert "latitude" not in report


def test_given_options_are_used_and_repeated_in_the_command(cli, tmp_path):
    printed = cli(
        "inspect", write_layer(tmp_path / "a.shp", street(), crs=False), "--crs", "EPSG:32632"
    ).stdout
    assert "Europe/Rome" in printed
    assert printed.endswith("--crs EPSG:32632\n")


def test_terrain(cli, tmp_path):
    report = json.loads(
        cli(
            "inspect", write_raster(tmp_path / "a.tif", lambda x, y: 100 + 50 * (x > 0), 500, 10), "--json"
        ).stdout
    )
    assert (report["kind"], report["heights"], report["crs"]) == ("terrain", [100, 150], "EPSG:32632")


def test_weather(cli, data):
    assert "--weather" in cli("inspect", data / "weather/ITA_Bolzano.160200_IGDG.epw").stdout


def test_weather_shows_its_clock_its_place_and_its_total(cli):
    path = PVLIB_DATA / "723170TYA.CSV"
    ghi = pvlib.iotools.read_tmy3(path)[0].ghi.sum() / 1000
    printed = cli("inspect", path).stdout
    assert "a row every 60 min; its times are the end of each row, in UTC-5" in printed
    assert "36.1000° N, 79.9500° W" in printed
    assert f"{ghi:,.0f} kWh/m² on the horizontal in 365 days" in printed


@pytest.mark.parametrize("name", ["m.csv", "m.xlsx"])
def test_a_meter_shows_its_column_and_its_total(cli, name):
    hours = pd.date_range("2023-01-01", periods=100, freq="h")
    table = pd.DataFrame({"time": hours, "Produced (kWh)": 2.5, "Consumed (kWh)": 0.5})
    (table.to_csv if name == "m.csv" else table.to_excel)(name, index=False)
    printed = cli("inspect", name).stdout
    assert "Fields    Consumed (kWh)\n" in printed
    assert "4,380 kWh a year" in printed
    assert printed.endswith(f"--meter {name}\n")
