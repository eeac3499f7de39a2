"""Shells that expand globs, consoles with few signs, little memory, and few fonts."""

import json
import os
import subprocess
import sys
import zipfile

import click
import pytest
from scenes import (
    box,
    flat,
    gable,
    solid,
    write_citygml,
    write_cityjson,
    write_footprints,
    write_layer,
    write_raster,
)

import roofsun
from roofsun.analysis import face_analysis
from roofsun.cli.main import main
from roofsun.plots import fonts

QUICK = ["--cell-size", 4, "--representative-days", "--json"]


def zipped(path, scene):
    with zipfile.ZipFile(path, "w") as archive:
        archive.write(write_citygml(path.with_suffix(".xml"), scene), "tile.gml")
    return path


@pytest.mark.parametrize(
    ("write", "suffix"), [(write_layer, "geojson"), (write_citygml, "gml"), (zipped, "zip")]
)
def test_tiles_that_a_shell_has_expanded_are_all_buildings(cli, tmp_path, write, suffix):
    tiles = [write(tmp_path / f"tile_{k}.{suffix}", {f"h{k}": solid(gable(30 * k))}) for k in (9, 10, 11)]
    terrain = write_raster(tmp_path / "dtm.tif", lambda x, y: 0, 500, 50)
    summary = json.loads(cli("analyze", *tiles, terrain, *QUICK).stdout)
    assert summary["totals"]["buildings"] == 3
    assert [record["use"] for record in summary["inputs"]] == ["buildings"] * 3 + ["terrain"]
    assert "more buildings" in [assumption["value"] for assumption in summary["assumptions"]]


def test_a_tin_of_polygons_beside_the_buildings_is_not_taken_for_roofs(cli, tmp_path):
    buildings = write_layer(tmp_path / "a.shp", {"house": solid(gable())})
    tin = write_layer(
        tmp_path / "b.shp", {"tin": [flat(-50, -50, 50, 50, 0)]}, fields={"tin": {"slope": 0.0}}
    )
    assert "expected terrain" in cli("analyze", buildings, tin, status=1).stderr


def test_click_is_told_to_leave_globs_alone(monkeypatch):
    monkeypatch.setattr(click.Group, "main", lambda self, **options: options)
    assert main()["windows_expand_args"] is False


def test_help_in_a_windows_code_page():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    run = subprocess.run(
        [sys.executable, "-m", "roofsun", "pv", "--help"], env=environment, capture_output=True
    )
    assert "The CO? of the grid" in " ".join(run.stdout.decode("cp1252").split())


def test_a_face_that_cannot_fit_in_memory_is_refused_before_the_work(cli, tmp_path, monkeypatch):
    hall = write_footprints(tmp_path / "hall.gpkg", [(0, 0, 100, 100, {"height": 9})])
    monkeypatch.setattr(face_analysis, "memory_bytes", lambda: 5e9)
    printed = cli("analyze", hall, "--cell-size", 0.025, status=2).stderr
    assert "must fit in this machine's memory" in printed
    assert "Shading" not in printed


def test_ulimit_counts_as_the_machines_memory():
    program = (
        "import resource; from roofsun.analysis.memory import memory_bytes; before = memory_bytes();"
        "resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29)); print(before > memory_bytes() == 2**29)"
    )
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b"True"


def test_running_out_of_memory_is_no_traceback(cli, samples, monkeypatch):
    monkeypatch.setattr(roofsun, "load", lambda *given, **options: bytes(2**60), raising=False)
    assert "Out of memory" in cli("analyze", samples / "town.gml", status=1).stderr


def titled(tmp_path, name):
    city = roofsun.load(write_cityjson(tmp_path / "a.city.json", {name: box(0, 0, 6, 6, 4)}))
    return city.building(name).report(cell_size=3, representative_days=True)


def test_a_title_takes_a_font_that_has_its_signs(tmp_path, recwarn):
    """matplotlib's usual font lacks the circled letters, and another of its own has them."""
    title, subtitle, *_ = titled(tmp_path, "Ⓐ").texts
    assert not fonts._lacking(fonts._installed()[title.get_fontfamily()[-1]], "Ⓐ")
    assert len(title.get_fontfamily()) == 2
    assert subtitle.get_text().startswith("1 face  ·")
    assert not [warning for warning in recwarn if warning.category is roofsun.RoofsunWarning]


def test_a_title_that_no_font_has_is_warned_of(tmp_path, monkeypatch):
    monkeypatch.setattr(fonts, "_installed", dict)
    with pytest.warns(roofsun.RoofsunWarning, match="No installed font can show 'Building 東京'"):
        titled(tmp_path, "東京")
