"""The map's folder: whose files are replaced, its licence, and a town on the antimeridian."""

import json
import os
from pathlib import Path

import pyogrio
import pytest

import roofsun
from roofsun.webmap import library, vector_tiles
from roofsun.writers.publishing.moves import files_in

DATA = Path(__file__).parents[1] / "data/outputs"
QUICK = {"cell_size": 4, "representative_days": True}


@pytest.fixture(scope="module")
def fiji():
    return roofsun.load(DATA / "antimeridian.geojson").analyze(cell_months=True, **QUICK)


@pytest.fixture(scope="module")
def site(fiji, tmp_path_factory):
    return fiji.write_map(tmp_path_factory.mktemp("site"))


def test_overwriting_removes_the_earlier_map_and_keeps_the_users_files(fiji, tmp_path):
    folder = fiji.write_map(tmp_path / "site")
    mine = ["data/mine.geojson", "app/mine.js", "data/blocks/0/notes.txt", "data/photos/a.jpg"]
    for name in mine:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text("mine")
    berlin = roofsun.load(DATA / "lonlat_3d.geojson").analyze(**QUICK)
    berlin.write_map(folder, overwrite=True)
    assert files_in(folder) == sorted(files_in(berlin.write_map(tmp_path / "fresh")) + mine)
    assert {(folder / name).read_text() for name in mine} == {"mine"}
    assert all(any(path.iterdir()) for path in folder.rglob("*") if path.is_dir())


def test_a_town_on_the_antimeridian_is_mapped_in_one_piece(fiji, site):
    west, _, east, _ = json.loads((site / "map.json").read_text())["bounds"]
    assert 0 < (east - west) * 360 < 0.001
    assert len(list(site.glob("data/plans/*/*/*.pbf"))) < 12
    assert {int(column.name) for column in site.glob("data/plans/15/*")} == {0, 2**15 - 1}
    tiles = [pyogrio.raw.read(tile) for tile in site.glob("data/plans/15/*/*.pbf")]
    shown = {name for about, *_, columns in tiles for name in columns[list(about["fields"]).index("id")]}
    assert shown == set(fiji.buildings.bldg_id)


def test_the_library_has_the_notices_and_terms_that_its_licence_requires(site):
    text = " ".join((site / "app" / library.LICENCE).read_text("utf-8").split())
    for words in (
        "Copyright (c) 2023, MapLibre contributors",
        "Copyright (c) 2020, Mapbox",
        "Redistributions in binary form must reproduce the above copyright notice",
        "Neither the name of the copyright holder",
        "POSSIBILITY OF SUCH DAMAGE",
        "Permission is hereby granted, free of charge",
    ):
        assert words in text
    assert text.count("Copyright") == 4


def test_a_missing_library_is_named(fiji, tmp_path, monkeypatch):
    monkeypatch.setattr(library, "find_spec", lambda name: None)
    with pytest.raises(roofsun.OutputError, match="needs MapLibre GL JS"):
        fiji.write_map(tmp_path / "site")
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize(("pattern", "message"), [("*/*/*.pbf", "cut short"), ("*.json", "some are missing")])
def test_tiles_that_gdal_did_not_finish_are_not_published(fiji, tmp_path, monkeypatch, pattern, message):
    write = pyogrio.write_arrow

    def write_badly(table, folder, **keywords):
        write(table, folder, **keywords)
        path = next(folder.glob(pattern))
        if path.suffix == ".pbf":
            os.truncate(path, path.stat().st_size - 1)
        else:
            path.unlink()

    monkeypatch.setattr(vector_tiles.pyogrio, "write_arrow", write_badly)
    with pytest.raises(roofsun.OutputError, match=message):
        fiji.write_map(tmp_path / "site")
    assert not any(tmp_path.iterdir())
