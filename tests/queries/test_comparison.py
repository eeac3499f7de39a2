"""What if a building is added or removed."""

import json

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scenes import BOLZANO, Place, box, flat, street, write_cityjson, write_footprints, write_layer

import roofsun

HIGH = Place(height_m=260)


def errors_against_two_runs(compared, before, after):
    """The worst face's error as a share of its light, and that of the total gain."""
    was, now = (results.faces.set_index("face_id").kwh for results in (before, after))
    was = was[before.faces.bldg_id.isin(after.faces.bldg_id).to_numpy()]
    was, now = (side.reindex(was.index.union(now.index), fill_value=0) for side in (was, now))
    gain = compared.faces.set_index("face_id").gain_kwh.reindex(was.index, fill_value=0)
    total = compared.summary["comparison"]["gain_kwh"]
    return ((was + gain - now).abs() / (now + 1e-3)).max(), abs(total / (now - was).sum() - 1)


def in_the_hague(data, folder, **settings):
    """A 30 m tower in the middle. Returns those errors, and the share of the faces that was recomputed."""
    city = roofsun.load(data / "den-haag")
    site = city.face(city.face_ids[0]).analyze().summary["site"]
    place = Place(site["longitude"], site["latitude"], "EPSG:28992")
    plan = write_footprints(folder / "plan.gpkg", [(-10, -10, 10, 10, {"height": 30.0})], place)
    compared, after = (
        city.compare(plan, **settings),
        roofsun.load(data / "den-haag", context=plan).analyze(**settings),
    )
    counts = compared.summary["comparison"]
    return *errors_against_two_runs(compared, city.analyze(**settings), after), counts["recomputed"] / counts[
        "faces"
    ]


@pytest.mark.parametrize("surfaces", ["roofs", "roofs,walls"])
def test_adding_and_removing_equals_two_full_runs(load, tmp_path, surfaces):
    scene = street() | {"annex": box(6, -4, 10, 4, 4), "far": box(300, -900, 310, -890, 40)}
    planned = {"new": box(-16, -6, -3, 2, 15)}  # it buries a corner of the house
    plan = write_cityjson(tmp_path / "plan.city.json", planned)
    city = load(scene)
    compared, before = (
        city.compare(plan, ["tower", "annex"], surfaces=surfaces),
        city.analyze(surfaces=surfaces),
    )
    after = load({name: scene[name] for name in ("house", "far")}, context=plan).analyze(surfaces=surfaces)
    assert max(errors_against_two_runs(compared, before, after)) < 0.002
    assert set(compared.faces.bldg_id) == {"house"}
    assert compared.buildings.groupby("change").bldg_id.agg(set).to_dict() == {
        "added": {"new"},
        "neighbour": {"house"},
        "removed": {"annex", "tower"},
    }
    house = compared.buildings.query("bldg_id == 'house'")
    assert house.kwh.tolist() == pytest.approx(after.buildings.query("bldg_id == 'house'").kwh.tolist())
    assert compared.cells.gain_kwh.sum() == pytest.approx(compared.faces.gain_kwh.sum())


def test_in_a_real_city_not_all_is_recomputed_and_all_agrees(data, tmp_path):
    *errors, recomputed = in_the_hague(data, tmp_path, cells="none", cell_size=4, min_area=40)
    assert max(errors) < 0.002
    assert recomputed < 0.7


def test_a_footprint_stands_on_the_towns_ground_when_there_is_no_terrain(load, tmp_path):
    house = {"house": street()["house"]}
    city, solid = (
        load(house, place=HIGH),
        write_cityjson(tmp_path / "3d.city.json", {"t": street()["tower"]}, HIGH),
    )
    footprint = write_footprints(tmp_path / "plan.gpkg", [(6, -18, 14, -10, {"top": 22.0})], HIGH)
    roof = write_layer(tmp_path / "roof.gpkg", {"t": [flat(6, -18, 14, -10, 22)]}, HIGH)
    expected = city.compare(solid).faces.gain_kwh.sum()
    assert expected < -1000
    for plan, options in (footprint, {"add_height": "top"}), (footprint, {"add_height": "22"}), (roof, {}):
        assert city.compare(plan, **options).faces.gain_kwh.sum() == pytest.approx(expected, rel=1e-3)
    context = write_footprints(tmp_path / "context.gpkg", [(6, -18, 14, -10, {"height": 22.0})], HIGH)
    shaded = load(house, place=HIGH, context=context).analyze()
    assert shaded.faces.kwh.sum() - city.analyze().faces.kwh.sum() == pytest.approx(expected, rel=1e-3)


def test_the_command_writes_layers_and_a_picture(cli, samples, tmp_path):
    said = cli("compare", samples / "buildings.shp", samples / "dtm.shp", "--remove", "tower").stdout
    results = roofsun.open_results("roofsun-compare")
    assert results.buildings.set_index("bldg_id").gain_kwh.idxmax() == "church"
    assert "church: +" in said
    assert results.faces.gain_kwh.min() > -0.002 * results.faces.was_kwh.max()
    assert 'attr="gain_kwhm2"' in (tmp_path / "roofsun-compare/faces.qml").read_text()
    red, _, blue = np.asarray(Image.open("roofsun-compare/overview.png").convert("RGB"))[:, :1400].T.astype(
        int
    )
    assert (red - blue > 100).sum() > 1000 > (blue - red > 40).sum()  # gains are orange, and nothing loses
    assert "comparison" in cli("map", "roofsun-compare", status=1).stderr


@pytest.mark.filterwarnings("error:Measured")
@pytest.mark.parametrize("format", ["shp", "gpkg", "csv", "parquet"])
def test_a_change_that_reaches_nothing_says_so(cli, tmp_path, format):
    model = write_cityjson(tmp_path / "a.city.json", street() | {"shed": box(200, 200, 203, 203, 2)})
    summary = json.loads(cli("compare", model, "--remove", "shed", "--json", "--format", format).stdout)
    assert summary["comparison"].items() >= {"recomputed": 0, "gain_kwh": 0, "removed": ["shed"]}.items()
    results = roofsun.open_results("roofsun-compare")
    assert results.faces.empty
    assert pd.isna(results.buildings.gain_kwh).all()


def test_mistakes_are_named(cli, tmp_path):
    model = write_cityjson(tmp_path / "a.city.json", street(), HIGH)
    assert "nothing to compare" in cli("compare", model, status=2).stderr
    assert "Did you mean 'tower'" in cli("compare", model, "--remove", "towr", status=2).stderr
    at_sea_level = write_cityjson(tmp_path / "low.city.json", {"new": box(0, -30, 9, -20, 20)}, BOLZANO)
    assert "under the ground" in cli("compare", model, "--add", at_sea_level, status=1).stderr
    far = write_cityjson(tmp_path / "far.city.json", {"new": box(0, 30_000, 9, 30_009, 20)}, HIGH)
    assert "30 km from" in cli("compare", model, "--add", far, status=1).stderr
    bare = write_footprints(tmp_path / "plan.gpkg", [(0, -30, 9, -20, {"name": "new"})], HIGH)
    assert "--add-height" in cli("compare", model, "--add", bare, status=1).stderr
    assert not (tmp_path / "roofsun-compare").exists()
