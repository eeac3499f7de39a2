"""The results folder: every format, and nothing lost."""

import json
import shutil
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pyarrow as pa
import pyogrio
import pytest
import shapely
from PIL import Image
from pyproj import CRS
from scenes import BOLZANO, box, street, write_cityjson, write_layer

import roofsun
from roofsun.writers import dbase, shapefile
from roofsun.writers import results as writer

LAYERS = ("faces", "cells", "buildings")
FORMATS = ("shp", "gpkg", "geojson", "csv", "parquet")


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    names = dict(zip(["=1+1", "Bäckerstraße 7, 東"], street().values(), strict=True))
    return write_cityjson(
        tmp_path_factory.mktemp("source") / "a.city.json", names | {"'inside": box(8, -16, 10, -14, 4)}
    )


@pytest.fixture(scope="module")
def city(source):
    return roofsun.load(source)


@pytest.mark.parametrize("cells", ["points", "polygons"])
@pytest.mark.parametrize("format", FORMATS)
def test_results_come_back_whole(city, tmp_path, format, cells):
    results = city.analyze(cells=cells, surfaces="roofs,walls")
    stored = roofsun.open_results(results.write(tmp_path / "out", format))
    for name in LAYERS:
        before, after = getattr(results, name), getattr(stored, name)
        plain = [table.drop(columns="geometry", errors="ignore") for table in (before, after)]
        pd.testing.assert_frame_equal(*plain, check_dtype=False, rtol=1e-7, atol=1e-5)
        if "geometry" in before:
            assert shapely.bounds(after.geometry) == pytest.approx(shapely.bounds(before.geometry), abs=1e-4)
    assert stored.summary["totals"] == results.summary["totals"]


@pytest.mark.parametrize("format", FORMATS[:4])
def test_gdal_finds_the_layers_in_the_inputs_crs_with_a_style_beside_each(city, tmp_path, format):
    folder = city.analyze().write(tmp_path / "out", format)
    for name in LAYERS:
        layer = pyogrio.read_info(folder / f"{name}.{format}", force_total_bounds=True)
        assert CRS(layer["crs"]).to_epsg() == 32632
        assert np.abs(np.array(layer["total_bounds"][:2]) - BOLZANO.to_map([0, 0, 0])[:2]).max() < 30
        field = ElementTree.parse(folder / f"{name}.qml").find("renderer-v2").get("attr")
        assert field in layer["fields"]


def test_faces_are_written_where_they_came_from(city):
    corners = shapely.get_coordinates(city.building("=1+1").analyze().faces.geometry[0], include_z=True)
    assert corners[:4] == pytest.approx(BOLZANO.to_map(street()["house"][0][0]), abs=1e-3)


def test_a_formula_stays_text_in_csv(city, tmp_path):
    text = (city.analyze().write(tmp_path / "out", "csv") / "buildings.csv").read_text("utf-8")
    assert '"\'=1+1"' in text


def test_the_overview_shows_south_bright_and_north_dark(city, tmp_path):
    folder = city.building("=1+1").analyze(no_shading=True).write(tmp_path / "out")
    picture = np.asarray(Image.open(folder / "overview.png").convert("L"), float)
    rows, columns = picture.shape
    assert picture[int(rows * 0.65), columns // 2 - 100] > picture[int(rows * 0.45), columns // 2 - 100] + 80


def test_an_instant_has_its_own_fields(cli, source, tmp_path):
    cli("analyze", source, "--at", "2023-06-21T12:00", "--cells", "none")
    results = roofsun.open_results(tmp_path / "roofsun-results")
    assert {"w_m2", "kw", "sunlit"} <= set(results.faces)
    assert not {"kwh_m2", "m01"} & set(results.faces)
    assert results.cells.empty


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_earlier_results_are_replaced_only_on_request(cli, source, tmp_path):
    cli("analyze", source, "-o", "out")
    (tmp_path / "out/notes.txt").write_text("mine")
    before = contents(tmp_path / "out")
    assert "--overwrite" in cli("analyze", source, "-o", "out", "--format", "gpkg", status=1).stderr
    assert contents(tmp_path / "out") == before
    cli("analyze", source, "-o", "out", "--format", "gpkg", "--overwrite")
    after = contents(tmp_path / "out")
    assert after["notes.txt"] == b"mine"
    assert "faces.gpkg" in after
    assert "faces.shp" not in after


def test_an_input_is_never_replaced(cli, tmp_path):
    write_layer(tmp_path / "buildings.shp", street())
    before = contents(tmp_path)
    assert (
        "the input buildings.shp"
        in cli("analyze", "buildings.shp", "-o", ".", "--overwrite", status=1).stderr
    )
    assert contents(tmp_path) == before


def test_a_failure_while_writing_leaves_what_was_there(city, tmp_path, monkeypatch):
    results = city.analyze()
    before = contents(results.write(tmp_path / "old"))

    def full_disk(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(writer, "write_layer", full_disk)
    for name in "old", "new":
        with pytest.raises(roofsun.OutputError, match="No space left"):
            results.write(tmp_path / name, overwrite=True)
    assert [path.name for path in tmp_path.iterdir()] == ["old"]
    assert contents(tmp_path / "old") == before


def test_long_and_foreign_field_names_survive_a_shapefile(tmp_path):
    fields = {"house": {"Gebäudefunktion_1": "Wohnhaus", "Gebäudefunktion_2": "東", "tilt": 3}}
    city = roofsun.load(write_layer(tmp_path / "a.gpkg", street(), fields=fields), keep_fields="all")
    row = roofsun.open_results(city.analyze().write(tmp_path / "out")).buildings.iloc[0]
    assert (row["Gebäudefunktion_1"], row["Gebäudefunktion_2"], row["in_tilt"]) == ("Wohnhaus", "東", 3)


@pytest.mark.parametrize("largest", [1, 9.999999999999, 1500, 99_999_999.9999, 1e12])
def test_a_shapefiles_numbers_read_back_to_ten_digits_of_the_largest(largest):
    values = largest * np.append([1, -1, 0, -1e-15], np.random.default_rng(0).uniform(-1, 1, 200) ** 7)
    table = pa.table({"kwh": [*values, None]})
    *numbers, missing = map(bytes, dbase.rows_of(table, dbase.plan_fields([table], {"kwh"})))
    assert list(map(float, numbers)) == pytest.approx(values, abs=largest * 1e-10, rel=0)
    assert set(missing.strip()) == {ord("*")}


def test_text_too_long_for_a_shapefile_is_refused_before_the_work(cli, tmp_path):
    result = cli(
        "analyze", write_cityjson(tmp_path / "a.city.json", {"x" * 300: box(0, 0, 4, 4, 4)}), status=1
    )
    assert "--format gpkg" in result.stderr
    assert "Shading" not in result.stderr


def test_a_layer_too_large_for_one_shapefile_is_split(city, tmp_path, monkeypatch):
    monkeypatch.setattr(shapefile, "_FILE_BYTES", 30_000)
    monkeypatch.setattr("roofsun.tables.arrow.ROWS_AT_ONCE", 50)
    results = city.analyze()
    folder = results.write(tmp_path / "out")
    assert (folder / "cells_2.shp").exists()
    assert max(path.stat().st_size for path in folder.glob("cells*.dbf")) < 31_000
    assert roofsun.open_results(folder).cells.kwh.tolist() == pytest.approx(
        results.cells.kwh.tolist(), abs=1e-3
    )


def test_missing_unfinished_or_newer_results_are_named(city, tmp_path):
    folder = city.analyze().write(tmp_path / "out")
    summary = json.loads((folder / "summary.json").read_text("utf-8"))
    for damage, message in [
        (lambda: (folder / "cells.shp").unlink(), "cells.shp is missing"),
        (
            lambda: (folder / "summary.json").write_text(json.dumps(summary | {"format_version": 99})),
            "Upgrade roofsun",
        ),
        (lambda: (folder / "summary.json").write_text("{"), "damaged"),
        (lambda: (folder / "summary.json").unlink(), "no finished results"),
        (lambda: shutil.rmtree(folder), "no such folder"),
    ]:
        damage()
        with pytest.raises(roofsun.DataError, match=message):
            roofsun.open_results(folder)
