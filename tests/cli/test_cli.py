"""The command: what it prints, and one clear message for each kind of bad input."""

import json
import subprocess
import sys

import pytest
from scenes import Place, street, write_citygml, write_cityjson, write_footprints, write_layer, write_raster


@pytest.fixture
def source(tmp_path):
    return write_layer(tmp_path / "a.shp", street())


def test_the_sample_runs_as_the_readme_says(cli, samples, tmp_path):
    result = cli("analyze", samples / "buildings.shp", samples / "dtm.shp")
    assert "35 buildings" in result.stdout
    assert "Shading" in result.stderr
    written = {path.name for path in (tmp_path / "roofsun-results").iterdir()}
    assert {"faces.shp", "cells.shp", "buildings.shp", "faces.qml", "overview.png", "summary.json"} <= written


def test_json_goes_to_stdout_and_quiet_is_quiet(cli, source):
    assert json.loads(cli("analyze", source, "--json").stdout)["totals"]["buildings"] == 2
    assert cli("analyze", source, "-q", "--overwrite").output == ""


def test_a_config_file_gives_options_and_the_command_line_overrules_it(cli, source, tmp_path):
    (tmp_path / "study.toml").write_text('albedo = 0.5\n[detail]\ncell-size = 2\nmodel = "rsun"\n')
    summary = json.loads(
        cli("analyze", source, "--config", "study.toml", "--model", "muneer", "--json").stdout
    )
    settings = summary["settings"]
    assert (settings["albedo"][0], settings["cell_size"], settings["model"]) == (0.5, 2, "muneer")


def test_help_imports_nothing_heavy():
    check = "import sys, roofsun.cli.main; print(*{'numpy', 'numba', 'pandas', 'pyproj'} & set(sys.modules))"
    assert (
        subprocess.run([sys.executable, "-c", check], capture_output=True, check=True).stdout.strip() == b""
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--albedo 20", "--albedo: expected one number from 0 to 1"),
        ("--linke 3,5", "or twelve"),
        ("--step 30", "with its unit"),
        ("--start 01/02/2023", "written as 2023-06-21"),
        ("--start 2023-06-01 --end 2023-05-01", "must come after"),
        ("--at 2023-06-01T12:00 --end 2023-07-01", "one or the other"),
        ("--tilt 60:10", "the lower first"),
        ("--cell-size nan", "expected a number"),
        ("--cell-size 0.001", "Use a cell size over"),
        ("--step 1s", "longer --step"),
        ("--model sunny", "one of muneer"),
        ("--crs EPSG:99999999", "not a known map CRS"),
        ("--face nope", "The ids look like this"),
        ("--clear-sky-index-beam 0.5", "together"),
        ("--config nowhere.toml", "Check the path"),
    ],
)
def test_a_nonsense_option_is_bad_usage(cli, source, tmp_path, options, message):
    assert message in cli("analyze", source, *options.split(), status=2).stderr
    assert not (tmp_path / "roofsun-results").exists()


def test_a_missing_file(cli, source):
    assert "b.shp: no such file. Did you mean 'a.shp'?" in cli("analyze", "b.shp", status=1).stderr


@pytest.mark.parametrize(
    ("write", "name"),
    [(write_layer, "a.shp"), (write_layer, "a.gpkg"), (write_citygml, "a.gml"), (write_cityjson, "a.json")],
)
def test_a_cut_off_file(cli, tmp_path, write, name):
    path = write(tmp_path / name, street())
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    message = cli("analyze", name, status=1).stderr
    assert f"Error: {name}" in message
    assert "cut off" in message


def test_no_crs(cli, tmp_path):
    message = cli("analyze", write_layer(tmp_path / "a.shp", street(), crs=False), status=1).stderr
    assert "x 6803" in message
    assert "--crs EPSG:" in message


def test_no_z(cli, tmp_path):
    message = cli(
        "analyze", write_footprints(tmp_path / "a.shp", [(0, 0, 9, 9, {"owner": "x"})]), status=1
    ).stderr
    assert "no Z" in message
    assert "--height-field" in message


def test_terrain_somewhere_else(cli, source, tmp_path):
    dtm = write_raster(tmp_path / "dtm.tif", lambda x, y: 0, 500, 50, Place(9, 45))
    message = cli("analyze", source, dtm, status=1).stderr
    assert "The terrain runs x 499" in message
    assert "the buildings run x 6803" in message


def test_the_arguments_the_wrong_way_round(cli, samples):
    assert (
        "buildings first" in cli("analyze", samples / "dtm.shp", samples / "buildings.shp", status=1).stderr
    )


def test_an_id_cannot_steer_the_terminal(cli, tmp_path):
    path = write_cityjson(tmp_path / "a.city.json", {"\x1b]0;title\x07": street()["house"]})
    assert "\\x1b]0;title" in cli("analyze", path, "--building", "x", status=2).stderr
