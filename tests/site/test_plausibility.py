"""Stray corners and misplaced buildings are named, and real spires, towers, stadiums and cliffs pass."""

import json
from pathlib import Path

import numpy as np
import pytest
from scenes import Place, box, flat, gable, solid, write_cityjson, write_footprints, write_layer, write_raster

import roofsun
from roofsun.options import Inputs
from roofsun.site.loading import load_site

CASES = Path(__file__).parents[1] / "data/strays"
HIGH_UP = Place(height_m=270)


def site_of(path, *dtm, **options):
    return load_site([str(path)], [str(file) for file in dtm], Inputs(**options))


def houses(count=9, **shape):
    return {f"h{k}": gable(25.0 * (k % 3), 25.0 * (k // 3), **shape) for k in range(count)}


def solids(roofs):
    return {name: solid(faces) for name, faces in roofs.items()}


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("mistyped-corner", "b11 (9,000 m from"),
        ("corner-at-zero", "b11 (272 m below"),
        ("roof-at-zero", "b11 (266 m) lies at height 0"),
        ("height-999", "b11"),
    ],
)
def test_a_stray_value_is_named_and_costs_the_other_buildings_nothing(cli, name, words):
    result = cli(
        "analyze", CASES / f"{name}.geojson", "--cell-size", 2, "--representative-days", "--json", "-q"
    )
    summary = json.loads(result.stdout)
    assert words in result.stderr
    assert summary["totals"]["area_m2"] == pytest.approx(8 * 80, rel=0.002)
    assert summary["totals"]["buried_m2"] == 0
    assert roofsun.open_results("roofsun-results").buildings.kwh_m2.min() > 1550
    (count,) = summary["objects"]
    assert (count["held"], count["analysed"]) == (9, 8)


def moved(faces, corner, to):
    return [[[to if point == corner else point for point in ring] for ring in face] for face in faces]


RIDGE_END, FOOT = (31.0, 25.0, 8.0), (19.0, 21.0, 0.0)


@pytest.mark.parametrize(
    ("corner", "to", "words"),
    [
        (RIDGE_END, (3100, 25, 8), "3,069 m from"),
        (RIDGE_END, (31, 125, 8), "96 m from"),
        (RIDGE_END, (31, 25, -270), "270 m below"),
        (RIDGE_END, (31, 25, 80), "72 m above"),
        (FOOT, (19, 21, -270), "270 m below"),
    ],
)
def test_a_corner_that_all_its_faces_share(tmp_path, corner, to, words):
    scene = solids(houses())
    scene["h4"] = moved(scene["h4"], corner, to)
    site = site_of(write_cityjson(tmp_path / "a.city.json", scene, HIGH_UP))
    (warning,) = site.notes.warnings
    assert f"h4 ({words}" in warning
    assert np.ptp(site.surfaces.polygons.xyz, axis=0) == pytest.approx([62, 58, 8], abs=0.1)


@pytest.mark.parametrize(
    ("odd_one", "words"),
    [
        (box(20, 20, 30, 28, -150, -158), "h4 (150 m) lies that far under its neighbours"),
        (box(20, 20, 30, 28, 208, 200), "h4 (192 m) has its foot that far above"),
        (box(20, 20, 30, 28, 600), "h4 (600 m) is over 20 times as high as it is wide"),
        (box(20, 20, 30, 28, 1500), "h4 (1,500 m) is higher than any that stands. It is left out"),
    ],
)
def test_a_building_that_is_unlike_its_neighbours(tmp_path, odd_one, words):
    scene = solids(houses()) | {"h4": odd_one}
    (warning,) = site_of(write_cityjson(tmp_path / "a.city.json", scene, HIGH_UP)).notes.warnings
    assert words in warning


def spire(x, y, side, eave, tip):
    ring = flat(x, y, x + side, y + side, eave)[0]
    return [
        [[a, b, (x + side / 2, y + side / 2, tip)]] for a, b in zip(ring, ring[1:] + ring[:1], strict=True)
    ]


def stadium():
    turn = np.linspace(0, 2 * np.pi, 9)
    outer, inner = (
        [(400 + r * np.cos(t), 0.8 * r * np.sin(t), z) for t in turn] for r, z in ((160, 45), (90, 38))
    )
    return [[[outer[k], outer[k + 1], inner[k + 1], inner[k]]] for k in range(8)]


LANDMARKS = {
    "spire": spire(70, 0, 9, 60, 160),
    "pyramid": spire(100, 100, 230, 1, 140),
    "shard": spire(-100, 0, 50, 20, 310),
    "tower": [flat(-60, 80, -10, 130, 828)],
    "chimney": [flat(70, 40, 82, 52, 250)],
    "stadium": stadium(),
    "terminal": [flat(-100, -200, 1400, -120, 18)],
    "flatiron": [[[(0, -60, 20), (90, -55, 20), (0, -50, 20)]]],
}


@pytest.mark.parametrize("with_walls", [True, False])
def test_landmarks_pass(tmp_path, with_walls):
    scene = houses(15) | LANDMARKS
    site = site_of(write_layer(tmp_path / "a.gpkg", solids(scene) if with_walls else scene, HIGH_UP))
    assert site.notes.warnings == []
    assert len(site.roofs) == sum(map(len, scene.values()))


def test_a_house_among_skyscrapers_passes(tmp_path):
    towers = {
        f"t{k}": [flat(50 * (k % 3), 50 * (k // 3), 50 * (k % 3) + 40, 50 * (k // 3) + 40, 170)]
        for k in range(9)
    }
    assert site_of(write_layer(tmp_path / "a.gpkg", towers | {"t4": gable(70, 70)})).notes.warnings == []


def test_a_town_on_a_slope_of_45_degrees_passes_and_a_terrain_explains_a_cliff(tmp_path):
    slope = {f"h{k}": box(0, 20 * k, 10, 20 * k + 8, 20 * k + 14, 20 * k) for k in range(15)}
    assert site_of(write_cityjson(tmp_path / "a.city.json", slope)).notes.warnings == []
    cliff = write_cityjson(
        tmp_path / "b.city.json", solids(houses()) | {"fort": box(0, 90, 20, 110, 212, 200)}
    )
    assert "fort" in site_of(cliff).notes.warnings[0]
    terrain = write_raster(tmp_path / "dtm.tif", lambda x, y: np.where(y > 75, 200, 0), 200, 5)
    assert site_of(cliff, terrain).notes.warnings == []


def test_a_town_in_the_wrong_unit_is_warned_of_unless_the_unit_is_given(tmp_path):
    rows = [(20 * k, 0, 20 * k + 10, 8, {"height": 3.28 * (6 + k)}) for k in range(6)]
    feet = write_footprints(tmp_path / "a.gpkg", rows)
    assert any("--height-unit" in warning for warning in site_of(feet).notes.warnings)
    assert site_of(feet, height_unit="m").notes.warnings == []
    steep = write_layer(tmp_path / "b.gpkg", houses(eave=16.4, rise=9.8))
    assert "most of its pitched roofs are steeper than 57°" in site_of(steep).notes.warnings[0]
    low_and_steep = write_layer(tmp_path / "d.gpkg", solids(houses(eave=2.5, rise=7)))
    assert site_of(low_and_steep).notes.warnings == []
    tiny = {f"h{k}": box(k, 0, k + 0.4, 0.3, 0.2) for k in range(6)}
    assert "only 0.5 m across" in site_of(write_cityjson(tmp_path / "c.city.json", tiny)).notes.warnings[0]
