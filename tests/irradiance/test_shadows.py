"""Shadows of buildings and terrain, against closed forms."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from scenes import (
    BOLZANO,
    Place,
    box,
    flat,
    gable,
    plane,
    solid,
    sun_at,
    write_layer,
    write_raster,
)

import roofsun

NOON = "2023-03-21T12:22"


@pytest.mark.parametrize("moment", [NOON, "2023-11-03T10:00", "2023-06-21T15:30"])
def test_a_wall_casts_the_shadow_of_trigonometry(load, moment):
    city = load({"low": box(-2, 0, 2, 30, 3), "wall": box(-200, -1, 200, 0, 11)})
    cells = city.building("low").analyze(at=moment, cell_size=0.1).cells
    altitude, azimuth = sun_at(moment)
    length_m = 8 / np.tan(altitude) * -np.cos(azimuth)
    north = BOLZANO.to_scene(cells)[1]
    assert (cells.sunlit[north < length_m - 0.03] == 0).all()
    assert (cells.sunlit[north > length_m + 0.03] == 1).all()
    assert cells.area_m2[cells.sunlit == 0].sum() / 4 == pytest.approx(length_m, abs=0.08)


@pytest.mark.parametrize("depth_m", [2, 10, 25])
def test_a_street_canyon_has_the_sky_view_of_the_closed_form(load, depth_m):
    sides = {"south": box(-900, -6, 900, -5, 1 + depth_m), "north": box(-900, 5, 900, 6, 1 + depth_m)}
    face = (
        load({"floor": box(-1, -5, 1, 5, 1), **sides}).building("floor").analyze(cell_size=0.25).faces.iloc[0]
    )
    assert face.sky_view == pytest.approx(np.hypot(1, depth_m / 10) - depth_m / 10, abs=0.003)


@pytest.mark.parametrize(("reach_m", "pixel_m"), [(3000, 10), (60, 0.5)])
def test_a_conical_valley_has_the_horizon_of_its_slope(load, tmp_path, reach_m, pixel_m):
    rim_m, slope = 0.9 * reach_m, np.tan(np.radians(25))
    dtm = write_raster(
        tmp_path / "cone.tif", lambda x, y: slope * np.minimum(np.hypot(x, y), rim_m), reach_m, pixel_m
    )
    house = load({"a": box(-0.5, -0.5, 0.5, 0.5, 4)}, dtm).building("a")
    expected = np.arctan((slope * rim_m - 4) / rim_m)
    assert house.faces[0].skyline().terrain.to_numpy() == pytest.approx(np.degrees(expected), abs=0.35)
    assert house.analyze().faces.sky_view[0] == pytest.approx(np.cos(expected) ** 2, abs=0.004)


def test_the_earths_curvature_lowers_a_far_range(load, tmp_path):
    dtm = write_raster(tmp_path / "far.tif", lambda x, y: 4000.0 * (np.hypot(x, y) > 90_000), 100_000, 400)
    skyline = load({"a": box(0, 0, 1, 1, 4)}, dtm).building("a").faces[0].skyline()
    drop_m = 90_000**2 / (2 * 6_371_000)  # 0.4°
    assert skyline.terrain.to_numpy() == pytest.approx(
        np.degrees(np.arctan((4000 - drop_m) / 90_000)), abs=0.16
    )


def test_a_hill_right_behind_a_house_shades_cell_by_cell(load, tmp_path):
    dtm = write_raster(tmp_path / "bank.tif", lambda x, y: np.clip((-y - 2) * 2, 0, 12), 100, 0.5)
    cells = load({"a": box(-2, 0, 2, 16, 3)}, dtm).analyze(at="2023-01-20T12:25", cell_size=0.5).cells
    edge_m = 9 / np.tan(sun_at("2023-01-20T12:25")[0]) - 8
    north = BOLZANO.to_scene(cells)[1]
    assert 5 < edge_m < 14
    assert (cells.sunlit[north < edge_m - 1] == 0).all()
    assert (cells.sunlit[north > edge_m + 0.5] == 1).all()


def test_a_summit_gets_no_extra_sun(load, tmp_path):
    dtm = write_raster(tmp_path / "peak.tif", lambda x, y: -0.4 * np.hypot(x, y), 1000, 10)
    faces = load({"a": solid(gable())}, dtm).analyze().faces
    assert faces.kwh_m2.to_numpy() == pytest.approx(faces.open_kwhm2.to_numpy())


def test_sun_hours_of_an_open_flat_roof_are_the_days_length(load):
    minutes = pd.date_range("2023-01-01", "2024-01-01", freq="7min", tz="UTC")
    up = pvlib.solarposition.spa_python(minutes, BOLZANO.latitude, BOLZANO.longitude).elevation > 0
    assert load({"a": box(0, 0, 2, 2, 3)}).analyze().faces.sun_hours[0] == pytest.approx(
        8760 * up.mean(), rel=0.002
    )


def test_a_passage_lets_the_sun_through_but_implied_walls_do_not(load, tmp_path):
    low, moment = flat(-1, 9, 1, 11, 1), "2023-12-21T12:13"
    with_walls = load({"low": solid([low]), "bridge": box(-20, -2, 20, 0, 12, foot=8)})
    roofs_only = roofsun.load(
        write_layer(tmp_path / "b.shp", {"low": [low], "bridge": [flat(-20, -2, 20, 0, 12)]})
    )
    assert with_walls.building("low").analyze(at=moment).faces.sunlit[0] == 1
    assert roofs_only.building("low").analyze(at=moment).faces.sunlit[0] == 0


def test_a_roof_inside_another_building_is_buried(load):
    results = load({"low": box(0, 0, 10, 10, 5), "high": box(6, -2, 20, 12, 9)}).analyze()
    low = results.faces.set_index("bldg_id").loc["low"]
    assert (low.area_m2, low.buried_m2) == pytest.approx((60, 40), rel=1e-3)
    assert results.summary["totals"]["buried_m2"] == pytest.approx(40, rel=1e-3)
    beside = load({"low": box(0, 0, 6, 10, 5), "high": box(6, -2, 20, 12, 9)}).building("low")
    assert low.kwh_m2 == pytest.approx(beside.irradiation(), rel=1e-3)


def test_a_roof_under_a_canopy_is_dark_but_not_buried(load):
    low = (
        load({"low": box(0, 0, 4, 4, 3), "canopy": box(-4, -4, 8, 8, 7, foot=6)})
        .building("low")
        .analyze()
        .faces
    )
    assert low.buried_m2[0] == 0
    assert 0.6 < low.shade_loss[0] < 0.95


def test_two_roofs_in_one_plane_count_their_overlap_once(load):
    totals = load({"a": box(0, 0, 10, 10, 5), "b": box(7, 0, 15, 10, 5)}).analyze().summary["totals"]
    assert totals["area_m2"] == pytest.approx(150, rel=1e-3)


def test_a_chimney_costs_the_cell_north_of_it_over_a_third(load):
    cells = (
        load({"a": box(-5, -5, 5, 5, 5), "chimney": box(-0.5, -1, 0.5, 0, 7)})
        .building("a")
        .analyze(cell_size=0.5)
        .cells
    )
    worst = cells.loc[[cells.kwh_m2.idxmin()]]
    assert worst.shade_loss.iloc[0] > 1 / 3
    assert 0 < BOLZANO.to_scene(worst)[1][0] < 0.5


def test_blocked_sky_counts_in_muneer_but_not_in_rsun(load):
    roof = load({"low": box(-2, -2, 2, 2, 3), "north": box(-50, 2, 50, 4, 30)}).building("low")
    hidden = {model: roof.analyze(model=model, at=NOON).faces.iloc[0] for model in ("muneer", "rsun")}
    assert hidden["rsun"].shade_loss == 0
    assert hidden["muneer"].beam == pytest.approx(hidden["rsun"].beam)
    assert hidden["muneer"].diffuse < 0.9 * hidden["rsun"].diffuse


def test_open_roofs_never_shade_themselves_far_from_the_origin(tmp_path):
    warped = [[(0, 0, 10), (20, 0, 10.2), (20, 20, 10), (0, 20, 10.2)]]
    scene = {str(x): [plane(33, 140, 15, (x, -x, 10))] for x in (-15_000, 15_000)} | {"warped": [warped]}
    path = write_layer(tmp_path / "a.shp", scene, Place(15, 58.6, "EPSG:32633"))
    faces = roofsun.load(path).analyze(tile_size=8000).faces
    assert (faces.shade_loss == 0).all()
    assert faces.kwh_m2.min() > 1000


def test_what_is_filtered_out_or_in_another_tile_still_shades(load):
    city = load({"a": box(0, 0, 4, 4, 3), "tower": box(-40, -260, 40, -250, 200)})
    whole = city.analyze().faces.set_index("bldg_id").kwh_m2["a"]
    x, y, _ = BOLZANO.to_map([2, 2, 0])
    assert whole < 0.98 * city.building("a").irradiation(no_shading=True)
    assert city.analyze(
        bbox=(x - 9, y - 9, x + 9, y + 9), tile_size=20
    ).faces.kwh_m2.tolist() == pytest.approx([whole])


def test_binning_stays_close_to_tracing_every_step(town, town_results):
    exact = town.analyze(exact=True)
    large = exact.faces.area_m2 > 10
    assert (town_results.faces.kwh_m2 / exact.faces.kwh_m2 - 1)[large].abs().max() < 0.005
    binned, traced = (r.cells.set_index(["face_id", "cell"]).kwh_m2 for r in (town_results, exact))
    assert 0 < (binned - traced).abs().quantile(0.99) < 0.01 * traced.max()
