"""Who casts the shade."""

import numpy as np
import pytest
from scenes import BOLZANO, box, flat, gable, solid, street, write_cityjson, write_raster

import roofsun


def loss_kwh(results):
    faces = results.faces
    return (faces.open_kwhm2 * faces.area_m2 - faces.kwh).sum()


def by_name(table):
    return table.set_index(table.bldg_id.fillna(table.caster)).kwh


@pytest.mark.parametrize("settings", [{}, {"model": "perez"}, {"model": "rsun"}, {"surfaces": "walls"}])
def test_casters_sum_to_the_loss(town, settings):
    for name in "church", "house-01", "terrace-04":
        building = town.building(name)
        table = building.shade_casters(**settings)
        assert table.kwh.sum() == pytest.approx(loss_kwh(building.analyze(**settings)), rel=1e-3)
        assert table.kwh.is_monotonic_decreasing


def test_casters_sum_to_each_faces_loss_in_a_real_city(data):
    city = roofsun.load(data / "den-haag")
    ids = np.random.default_rng(0).choice(city.face_ids, 25, replace=False).tolist()
    for face in city.analyze(face=ids).faces.query("area_m2 > 0").itertuples():
        lost = face.open_kwhm2 * face.area_m2 - face.kwh
        assert city.face(face.face_id).shade_casters().kwh.sum() == pytest.approx(lost, rel=1e-3, abs=1e-3)


def test_a_casters_share_is_what_taking_it_away_gives_back(load):
    scene = street() | {"block": box(-30, -12, -16, 4, 16)}
    house = load(scene).face("house_0")
    listed, before = by_name(house.shade_casters()), house.irradiation()
    assert list(listed.index) == ["tower", "block"]
    for name in listed.index:
        after = load({k: faces for k, faces in scene.items() if k != name}).face("house_0").irradiation()
        assert listed[name] == pytest.approx((after - before) * house.area_m2, rel=0.02)


def test_a_long_wall_takes_its_closed_form_share_of_an_even_sky(load):
    city = load({"spot": [flat(-0.5, -0.5, 0.5, 0.5, 2)], "wall": box(-400, -11, 400, -10, 12)})
    overcast = {"model": "isotropic", "clear_sky_index_beam": 0, "clear_sky_index_diffuse": 1}
    (share,) = city.face("spot_0").shade_casters(**overcast).shade_loss
    assert share == pytest.approx((1 - np.cos(np.pi / 4)) / 2, abs=0.005)


def test_each_kind_of_caster_is_named(tmp_path):
    house = [*solid(gable()), *box(-0.4, -3, 0.4, -2.2, 9.5, 5), *solid(gable(12, -12, 8, 8, 8, 8))]
    scene = {"house": house, "oak": box(-14, -14, -8, -8, 18, 4), "viaduct": box(-40, -30, 40, -27, 20, 17)}
    model = write_cityjson(tmp_path / "a.city.json", scene, types={"oak": "PlantCover", "viaduct": "Bridge"})
    hills = write_raster(tmp_path / "dtm.tif", lambda x, y: np.maximum(-y - 100, 0) / 3, 1000, 20)
    face = roofsun.load(model, hills).face_at(*BOLZANO.to_map([-3, -2, 0])[:2])
    table = face.shade_casters()
    assert set(table.caster) == {"own chimney", "own roof", "own wall", "trees", "terrain", "context"}
    assert table.bldg_id.dropna().tolist() == ["viaduct"]
    assert table.kwh.sum() == pytest.approx(loss_kwh(face.analyze()), rel=1e-3)


def test_what_a_mountain_hides_anyway_is_the_mountains(load, tmp_path):
    scene = {"house": box(-3, -3, 3, 3, 3), "shed": box(-5, -24, 5, -20, 6)}
    hills = write_raster(tmp_path / "dtm.tif", lambda x, y: np.maximum(np.hypot(x, y) - 100, 0) / 2, 1000, 20)
    assert by_name(load(scene).face("house_0").shade_casters()).index.tolist() == ["shed"]
    assert by_name(load(scene, hills).face("house_0").shade_casters()).index.tolist() == ["terrain"]


def test_an_open_roof_has_no_casters(load):
    face = load({"house": solid(gable())}).face("house_0")
    assert face.shade_casters().empty
    with pytest.raises(roofsun.UsageError, match="for a period"):
        face.shade_casters(at="2023-06-21T12:00")
