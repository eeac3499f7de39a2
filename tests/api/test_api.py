"""Questions from Python, and the filters."""

import json

import geopandas
import pandas as pd
import pvlib
import pytest
import shapely
from scenes import BOLZANO, box, street, write_cityjson

import roofsun


def test_cells_sum_to_faces_to_buildings_to_the_total(town_results):
    cells, faces, buildings = town_results.cells, town_results.faces, town_results.buildings
    for field in "kwh", "area_m2":
        assert cells.groupby("face_id")[field].sum()[faces.face_id].tolist() == pytest.approx(
            faces[field].tolist()
        )
        by_building = faces.groupby("bldg_id")[field].sum()[buildings.bldg_id]
        assert by_building.tolist() == pytest.approx(buildings[field].tolist())
        assert town_results.summary["totals"][field] == pytest.approx(buildings[field].sum())
    for table in cells, faces, buildings:
        assert (table.beam + table.diffuse + table.reflected).tolist() == pytest.approx(table.kwh_m2.tolist())
    assert faces.filter(regex=r"^m\d\d").sum(axis=1).tolist() == pytest.approx(faces.kwh_m2.tolist())


def test_cells_have_months_on_request(town):
    cells = town.building("church").analyze(cell_months=True).cells
    assert cells.filter(regex=r"^m\d\d").sum(axis=1).tolist() == pytest.approx(cells.kwh_m2.tolist())


def test_one_roof_or_building_answers_as_the_whole_city_does(town, town_results):
    row = town_results.faces.loc[town_results.faces.shade_loss.idxmax()]
    assert town.face(row.face_id).irradiation() == pytest.approx(row.kwh_m2)
    assert town.face_at(row.x, row.y).id == row.face_id
    expected = town_results.buildings.set_index("bldg_id").kwh_m2["school"]
    assert town.building("school").irradiation() == pytest.approx(expected)


def test_the_sample_gives_the_same_from_roofs_alone_and_from_citygml(samples, town_results):
    from_gml = roofsun.load(samples / "town.gml", samples / "dtm.shp").analyze().buildings
    assert from_gml.kwh.tolist() == pytest.approx(town_results.buildings.kwh.tolist(), rel=0.002)


def test_face_at_takes_the_highest_roof(tmp_path):
    city = roofsun.load(
        write_cityjson(tmp_path / "a.city.json", {"low": box(0, 0, 9, 9, 3), "up": box(2, 2, 4, 4, 8)})
    )
    assert city.face_at(*BOLZANO.to_map([3, 3, 0])[:2]).building_id == "up"
    assert city.face_at(*BOLZANO.to_map([7, 7, 0])[:2]).building_id == "low"
    with pytest.raises(roofsun.UsageError, match="no roof at"):
        city.face_at(*BOLZANO.to_map([30, 30, 0])[:2])


def test_the_skyline_shows_the_tower_where_it_stands(tmp_path):
    city = roofsun.load(
        write_cityjson(
            tmp_path / "a.city.json", {"a": box(-0.5, -0.5, 0.5, 0.5, 2), "b": box(20, -5, 30, 5, 22)}
        )
    )
    skyline = city.building("a").faces[0].skyline()
    assert skyline.buildings[90] == pytest.approx(45, abs=0.25)
    assert skyline.index[skyline.elevation > 0][[0, -1]].tolist() == pytest.approx([76, 104], abs=1)


FILTERS = {
    "azimuth": ("90:270", "90 <= azimuth <= 270 or tilt < 1"),
    "tilt": ((20, 40), "20 <= tilt <= 40"),
    "min_area": (50, "area_m2 + buried_m2 >= 50"),
    "min_height": (12.3, "height_m >= 12.3"),
    "bbox": ("680600,5152000,680700,5152070", "680600 < x < 680700 and 5152000 < y < 5152070"),
    "building": (["tower", "church"], "bldg_id in ['tower', 'church']"),
}


@pytest.mark.parametrize("name", FILTERS)
def test_a_filter_picks_faces_and_changes_no_value(town, town_results, name):
    value, query = FILTERS[name]
    expected = town_results.faces.query(query)
    faces = town.analyze(**{name: value}).faces
    assert 0 < len(faces) < len(town_results.faces)
    assert faces.face_id.tolist() == expected.face_id.tolist()
    assert faces.kwh_m2.tolist() == pytest.approx(expected.kwh_m2.tolist())


def test_an_azimuth_range_can_pass_through_north(town):
    faces = town.analyze(azimuth="315:45", tilt="5:90").faces
    assert len(faces) > 10
    assert ((faces.azimuth > 315) | (faces.azimuth < 45)).all()


def test_a_filter_that_matches_nothing_says_which(town):
    with pytest.raises(roofsun.UsageError, match="0 after --min-area"):
        town.analyze(min_area=1e6)


def test_mistakes_name_the_nearest_right_word(town, tmp_path):
    with pytest.raises(roofsun.UsageError, match="Did you mean 'church'"):
        town.building("chruch")
    with pytest.raises(roofsun.UsageError, match="Did you mean 'cell_size'"):
        town.analyze(cellsize=2)
    with pytest.raises(roofsun.UsageError, match="belongs to analyze"):
        roofsun.load(write_cityjson(tmp_path / "a.city.json", street()), albedo=0.3)


@pytest.mark.parametrize("step", ["1MS", "1M", "1ms"])
def test_pandas_months_and_milliseconds_are_not_minutes(town, step):
    with pytest.raises(roofsun.UsageError, match="a length of time with its unit"):
        town.face("church_0").timeseries("2023-06-01", "2023-06-02", step=step)


def test_what_cannot_be_buildings_is_named_by_its_type():
    with pytest.raises(
        roofsun.UsageError, match="a GeoDataFrame, a mesh or a list of these, not this DataFrame"
    ):
        roofsun.load(pd.DataFrame({"height": [3, 4]}))
    with pytest.raises(roofsun.UsageError, match="takes the buildings"):
        roofsun.load([])
    with pytest.raises(roofsun.UsageError, match="takes the path of a surface model"):
        roofsun.surface(shapely.box(0, 0, 1, 1))


def test_a_planned_building_can_come_from_memory(town, samples):
    planned = samples / "planned.geojson"
    from_file, from_frame = (
        town.compare(add, cell_size=4) for add in (planned, geopandas.read_file(planned))
    )
    assert from_frame.faces.gain_kwh.tolist() == from_file.faces.gain_kwh.tolist()
    assert json.loads(json.dumps(from_frame.summary))["settings"]["add"][0].startswith("<GeoDataFrame>")


def test_an_edited_weather_frame_is_read_again(town):
    hours = pd.date_range("2023-06-01", "2023-06-04", freq="h", tz="UTC")
    frame = pvlib.location.Location(BOLZANO.latitude, BOLZANO.longitude).get_clearsky(hours)
    roof, period = town.face("church_0"), {"start": "2023-06-02", "end": "2023-06-03", "model": "isotropic"}
    whole = roof.irradiation(weather=frame, **period)
    frame *= 0.8
    assert roof.irradiation(weather=frame, **period) == pytest.approx(0.8 * whole, rel=1e-3)
