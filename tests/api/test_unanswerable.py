"""A question that has no answer gets an error, and never a number."""

import numpy as np
import pytest
from scans import write_las
from scenes import BOLZANO, box, flat, gable, street, write_cityjson, write_raster

import roofsun
from roofsun import DataError, UsageError

NOON = "2023-06-21T12:00"


@pytest.fixture(scope="module")
def city(tmp_path_factory):
    scene = street() | {"inner": box(8, -16, 12, -12, 5)}
    return roofsun.load(write_cityjson(tmp_path_factory.mktemp("street") / "a.city.json", scene))


@pytest.fixture(scope="module")
def roof(city):
    return city.face_at(*BOLZANO.to_map([0, -2, 0])[:2])


@pytest.mark.parametrize(
    "question", ["irradiation", "timeseries", "shade_casters", "report", "best_orientation"]
)
def test_a_question_about_a_period_takes_no_instant(roof, question):
    with pytest.raises(UsageError, match="for a period"):
        getattr(roof, question)(at=NOON)


@pytest.mark.parametrize("setting", [{"at": NOON}, {"no_shading": True}])
def test_a_comparison_needs_shadows_and_a_period(city, setting):
    with pytest.raises(UsageError, match="of shadows over a period"):
        city.compare(remove="tower", **setting)


@pytest.mark.parametrize("question", ["skyline", "timeseries", "best_orientation"])
def test_a_buried_face_has_no_sky(city, question):
    with pytest.raises(UsageError, match=r"buried in (another|other) building"):
        getattr(city.building("inner").faces[0], question)()


def test_a_cell_that_the_face_does_not_have(roof):
    with pytest.raises(UsageError, match="has no exposed cell 5000"):
        roof.timeseries(cell=5000)


def test_roofs_with_no_walls_and_no_terrain_say_nothing_of_the_ground(load):
    city = load({"a": gable()})
    with pytest.raises(UsageError, match="2 faces have neither walls nor terrain"):
        city.analyze(min_height=3)
    with pytest.raises(UsageError, match=r"The ground at .* is not known"):
        city.best_orientation(*BOLZANO.to_map([20, 0, 0])[:2], height_m=5)


def test_walls_alone_have_no_roofs_to_analyse(load):
    with pytest.raises(DataError, match=r"have no roofs. Try --surfaces roofs,walls"):
        load({"a": box(0, 0, 10, 10, 8)[1:]}).analyze()


def test_floors_alone_are_no_buildings(load):
    with pytest.raises(DataError, match=r"a.city.json: it holds no usable building"):
        load({"a": [[flat(0, 0, 10, 10, 0)[0][::-1]]]})


def test_a_building_kilometres_wide_is_in_another_unit(load):
    with pytest.raises(
        DataError, match=r"a typical building is 1e.04 m wide, so the CRS or the unit is wrong"
    ):
        load({"a": box(0, 0, 10_000, 8000, 600)})


def test_a_field_that_the_file_does_not_have(samples):
    with pytest.raises(DataError, match=r"no field 'BLDG_IX'.*BLDG_ID.*Pass --id-field"):
        roofsun.load(samples / "buildings.shp", id_field="BLDG_IX")


@pytest.mark.parametrize(
    ("keywords", "expected"),
    [
        ({"min_area": 5}, "no option 'min_area'. It belongs to analyze"),
        ({"orientation": True, "at": NOON}, "--orientation is for a period"),
        ({"cells": "polygons"}, "Facade cells are points"),
        ({"format": "cityjson"}, "no buildings to write as CityJSON"),
        ({"save_models": True}, "is a raster already"),
    ],
)
def test_options_that_mean_nothing_for_pixels(tmp_path, keywords, expected):
    dsm = write_raster(tmp_path / "dsm.tif", lambda x, y: 260, 5, 1)
    with pytest.raises(UsageError, match=expected):
        roofsun.surface(dsm, output=tmp_path / "out", **keywords)


def test_a_box_of_the_surface_with_no_heights(tmp_path):
    dsm = write_raster(tmp_path / "dsm.tif", lambda x, y: np.where(x < 0, 260, np.nan), 30, 1, nodata=-9999)
    bbox = BOLZANO.to_map([[10, -5, 0], [20, 5, 0]])[:, :2].ravel()
    with pytest.raises(DataError, match=r"dsm.tif: it has no heights there, only no-data"):
        roofsun.surface(dsm, output=tmp_path / "out", bbox=bbox)


def patch(x, y):
    return np.mgrid[:20, :20, :1].reshape(3, -1).T + np.array([x, y, 260.0])


def test_a_scan_of_nothing_but_noise(tmp_path):
    scan = write_las(tmp_path / "a.las", patch(680_000, 5_150_000), kind=7)
    with pytest.raises(DataError, match=r"a.las: it has no points but noise"):
        roofsun.surface(scan, output=tmp_path / "out")


def test_a_scan_with_a_tile_from_another_country(tmp_path):
    scan = write_las(tmp_path / "a.las", np.vstack([patch(680_000, 5_150_000), patch(380_000, 5_550_000)]), 2)
    with pytest.raises(DataError, match=r"a.las: its points span 300,019 × 400,019 m.*stray tile"):
        roofsun.surface(scan, output=tmp_path / "out")


def test_a_scan_that_ends_between_two_points(tmp_path):
    scan = write_las(tmp_path / "a.las", patch(680_000, 5_150_000), kind=2)
    point_bytes = 30  # of LAS point format 6
    scan.write_bytes(scan.read_bytes()[: -100 * point_bytes])
    with pytest.raises(DataError, match=r"a.las: .*it ends after 300 of 400 points"):
        roofsun.surface(scan, output=tmp_path / "out")


def test_a_text_scan_with_a_row_that_lacks_its_height(tmp_path):
    rows = [f"2,{x},{y},{z}" for x, y, z in patch(680_000, 5_150_000)]
    rows[350] = "2,680017.0,5150010.0,"
    (tmp_path / "a.xyz").write_text("\n".join(rows))
    with pytest.raises(DataError, match=r"a.xyz: .*a row lacks its class or a coordinate"):
        roofsun.surface(tmp_path / "a.xyz", crs="EPSG:32632", output=tmp_path / "out")
