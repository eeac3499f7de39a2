"""Walls, trees and classes on 3D models."""

import numpy as np
import pytest
import shapely
from scenes import (
    BOLZANO,
    Place,
    box,
    flat,
    gable,
    plane,
    solid,
    sun_at,
    write_cityjson,
    write_layer,
    write_raster,
    write_records,
)

import roofsun

WINTER = "2023-01-20T12:25"


def test_a_towers_shadow_stands_on_a_wall_where_trigonometry_puts_it(load):
    city = load({"house": box(-3, 0, 3, 6, 20), "tower": box(-30, -30, 30, -20, 22)})
    cells = city.building("house").analyze(surfaces="walls", azimuth="170:190", at=WINTER).cells
    altitude, azimuth = sun_at(WINTER)
    shadow_m = 22 - 20 * np.tan(altitude) / -np.cos(azimuth)
    assert (
        shadow_m - 1
        < cells.z[cells.sunlit == 0].max()
        < shadow_m
        < cells.z[cells.sunlit == 1].min()
        < shadow_m + 1
    )


@pytest.mark.parametrize("gap_m", [0, 0.1])
def test_party_walls_are_left_out_and_roofs_kept_apart(load, gap_m):
    results = load({"low": box(0, 0, 10, 8, 6), "high": box(10 + gap_m, 0, 20 + gap_m, 8, 9)}).analyze(
        surfaces="roofs,walls"
    )
    areas = results.buildings.set_index(["bldg_id", "kind"]).area_m2.round(1).to_dict()
    assert areas == {
        ("low", "roof"): 80,
        ("low", "wall"): 28 * 6,
        ("high", "roof"): 80,
        ("high", "wall"): 28 * 9 + 8 * 3,
    }
    assert sorted(results.faces.query("bldg_id == 'low' and kind == 'wall'").azimuth.round() % 360) == [
        0,
        180,
        270,
    ]
    assert results.summary["totals_by_kind"]["roof"]["area_m2"] == pytest.approx(160, rel=1e-3)


def test_implied_walls_face_outward_and_end_at_the_ground(tmp_path):
    dtm = write_raster(tmp_path / "slope.tif", lambda x, y: 0.5 * y, 100, 1)
    city = roofsun.load(write_layer(tmp_path / "a.shp", {"a": [flat(-5, -4, 5, 4, 8)]}), dtm)
    walls = city.analyze(surfaces="walls", cell_size=0.2).faces
    areas = dict(zip(walls.azimuth.round() % 360, walls.area_m2, strict=True))
    assert areas == pytest.approx({0: 60, 90: 64, 180: 100, 270: 64}, rel=0.02)


def test_a_street_in_shade_reflects_only_the_sky_that_it_sees(load):
    scene = {"a": box(-2, 0, 2, 4, 30), "wings": box(-300, 0, -2, 4, 30), "more": box(2, 0, 300, 4, 30)}
    settings = {"surfaces": "walls", "azimuth": "170:190", "at": WINTER}
    free, narrow = (
        load(scene | more).building("a").analyze(**settings).faces.iloc[0]
        for more in ({}, {"b": box(-300, -14, 300, -10, 30)})
    )
    level = load({"a": box(0, 0, 1, 1, 30)}).analyze(at=WINTER).faces.iloc[0]
    assert 0.1 * (level.beam + 0.5 * level.diffuse) < free.reflected < 0.1 * level.w_m2
    assert narrow.reflected == pytest.approx(0.1 * level.diffuse * (np.hypot(1, 3) - 3), rel=0.35)


def write_trees(path, rows, place=BOLZANO):
    wkb = [shapely.Point(place.to_map([x, y, 0])[:2]).wkb for x, y, *_ in rows]
    sizes = [{"height": float(height), "crown": float(crown)} for *_, height, crown in rows]
    return write_records(path, "Point", wkb, sizes, place.crs)


@pytest.fixture(params=["raster", "points", "model"])
def under_a_tree(request, load, tmp_path):
    """A shed, and the crown of a tall tree all over it."""
    shed = {"shed": box(-0.5, -0.5, 0.5, 0.5, 2)}

    def make(place=BOLZANO):
        if request.param == "model":
            scene, types = shed | {"tree": box(-8, -8, 8, 8, 16, 4)}, {"tree": "SolitaryVegetationObject"}
            return roofsun.load(write_cityjson(tmp_path / "a.city.json", scene, place, types=types)).building(
                "shed"
            )
        raster = write_raster(tmp_path / "c.tif", lambda x, y: 16 * (np.hypot(x, y) < 9), 30, 1, place)
        canopy = (
            raster if request.param == "raster" else write_trees(tmp_path / "t.gpkg", [(0, 0, 16, 22)], place)
        )
        return load(shed, place=place, canopy=canopy).building("shed")

    return make


def passed(shed, moment, **settings):
    return (
        shed.analyze(at=moment, **settings).faces.beam[0]
        / shed.analyze(at=moment, no_shading=True).faces.beam[0]
    )


def test_trees_pass_light_by_season_and_leave_the_trunk_space_open(under_a_tree):
    shed = under_a_tree()
    assert passed(shed, "2023-06-21T13:00") == pytest.approx(0.1)
    assert passed(shed, "2023-04-10T13:00") == pytest.approx(0.5)
    assert passed(shed, "2023-04-10T13:00", leaf_months="4:9", leaf_on=0.25) == pytest.approx(0.25)
    assert passed(shed, "2023-06-21T06:05") == pytest.approx(1)
    face = shed.analyze(cell_months=True)
    assert face.faces.filter(regex=r"^m\d").sum(axis=1)[0] == pytest.approx(face.faces.kwh_m2[0])
    assert face.cells.m06[0] == pytest.approx(face.faces.m06[0])
    assert shed.timeseries().poa_global.sum() / 1000 == pytest.approx(face.faces.kwh_m2[0], rel=1e-3)


def test_the_seasons_turn_in_the_south(under_a_tree):
    shed = under_a_tree(Place(151.2, -33.9, "EPSG:32756"))
    assert (passed(shed, "2023-12-21T13:00"), passed(shed, "2023-09-01T12:00")) == pytest.approx((0.1, 0.5))


def test_a_canopy_of_absolute_heights_is_refused(load, tmp_path):
    with pytest.raises(roofsun.DataError, match="Subtract the terrain"):
        load({"a": solid(gable())}, canopy=write_raster(tmp_path / "c.tif", lambda x, y: 273 + 0 * x, 30, 1))


def test_classes_are_shares_of_the_best_open_plane(load):
    city = load(
        {str(tilt): [plane(tilt, 180, 1, (30 * tilt, 0, 9))] for tilt in range(20, 62, 2)}
        | {"north": [plane(40, 0, 2)], "flat": [plane(0, 0, 3, (-30, 0, 9))]}
    )
    results = city.analyze(no_shading=True)
    assert results.summary["classes"]["best_open_kwh_m2"] == pytest.approx(
        results.faces.kwh_m2.max(), rel=0.002
    )
    share = results.faces.kwh_m2 / results.faces.kwh_m2.max()
    assert results.faces["class"].tolist() == ((share > 0.68) * 1 + (share > 0.77) + (share > 0.87)).tolist()
    strict = city.analyze(no_shading=True, class_limits="0.2,0.9,0.999").buildings.set_index("bldg_id")
    assert strict.loc["north", ["class0_m2", "class1_m2"]].tolist() == pytest.approx([0, 4], rel=1e-3)


def test_area_by_class_adds_up(town_results):
    by_class = town_results.cells.groupby(["bldg_id", "class"]).area_m2.sum().unstack(fill_value=0)
    buildings = town_results.buildings.set_index("bldg_id").sort_index()
    assert buildings.filter(regex=r"class\d_m2").to_numpy() == pytest.approx(by_class.to_numpy())
    assert buildings.filter(regex=r"class\d_kwh").sum(axis=1).tolist() == pytest.approx(
        buildings.kwh.tolist()
    )
