"""The site as a trimesh: closed forms, its labels, and the way back."""

import numpy as np
import pytest
from scenes import BOLZANO, Place, flat, gable, solid, street, write_cityjson, write_raster

from roofsun import DataError, UsageError
from roofsun.in_memory import snapshot
from roofsun.options import Inputs
from roofsun.site.loading import load_site
from roofsun.site.mesh import site_mesh


def site_of(folder, scene, dtm=(), place=BOLZANO, **options):
    path = write_cityjson(folder / "a.city.json", scene, place, **options)
    return load_site([str(path)], [*map(str, dtm)], Inputs())


def from_scene(site, xyz, place=BOLZANO):
    return site.frame.to_local(place.to_map(xyz))


def test_a_house_wound_inward_comes_out_closed_with_its_areas_and_volume(tmp_path):
    inward = [[ring[::-1] for ring in face] for face in solid(gable())]
    mesh = site_mesh(site_of(tmp_path, {"house": inward}, semantics=False))
    kind = mesh.face_attributes["kind"]
    found = {word: mesh.area_faces[kind == word].sum() for word in set(kind)}
    walls_m2 = 2 * (12 + 8) * 5 + 2 * (8 * 3 / 2)
    assert found == pytest.approx({"roof": 2 * 12 * 5, "wall": walls_m2, "floor": 12 * 8}, rel=1e-4)
    assert mesh.volume == pytest.approx(12 * 8 * (5 + 3 / 2), rel=1e-4)


def test_a_concave_roof_with_a_hole_faces_up(tmp_path):
    roof = [flat(0, 0, 10, 10, 6)[0], flat(2, 2, 5, 5, 6)[0][::-1]]
    mesh = site_mesh(site_of(tmp_path, {"a": [roof]}))
    is_roof = mesh.face_attributes["kind"] == "roof"
    assert (mesh.area_faces * mesh.face_normals[:, 2])[is_roof].sum() == pytest.approx(91, rel=1e-4)


def test_a_ray_meets_the_south_roof_at_its_real_height(tmp_path):
    place = Place(crs="EPSG:32633", height_m=260)  # whose grid north is 2.6° off true north
    site = site_of(tmp_path, street(), place=place)
    mesh = site_mesh(site)
    start = from_scene(site, [(1, -2, 50)], place)
    (hit,), _, (triangle,) = mesh.ray.intersects_location(start, [(0, 0, -1)], multiple_hits=False)
    assert hit[2] == pytest.approx(260 + 6.5, abs=1e-3)
    assert mesh.face_normals[triangle] == pytest.approx([0, -0.6, 0.8], abs=1e-4)
    labels = {name: values[triangle] for name, values in mesh.face_attributes.items()}
    (south,) = site.roofs.id[(np.abs(site.roofs.azimuth - 180) < 1) & (site.roofs.tilt > 1)]
    assert labels == {"bldg_id": "house", "face_id": south, "kind": "roof"}
    assert mesh.metadata["centre"] == pytest.approx((11.35, 46.5), abs=1e-3)
    tower = mesh.submesh([mesh.face_attributes["bldg_id"] == "tower"], append=True, repair=False)
    assert tower.is_watertight


def test_the_ground_is_where_the_terrain_is(tmp_path):
    dtm = write_raster(tmp_path / "a.tif", lambda x, y: 0.02 * x - 0.01 * y, 100, 5)
    site = site_of(tmp_path, street(), [dtm])
    assert "terrain" not in site_mesh(site).face_attributes["kind"]
    mesh = site_mesh(site, terrain=True)
    start = from_scene(site, [(50, 30, 99)])
    (hit,), _, (triangle,) = mesh.ray.intersects_location(start, [(0, 0, -1)], multiple_hits=False)
    assert hit[2] == pytest.approx(0.7, abs=1e-3)
    assert mesh.face_attributes["kind"][triangle] == "terrain"
    assert mesh.face_normals[mesh.face_attributes["kind"] == "terrain", 2].min() > 0.99
    assert np.isfinite(mesh.vertices).all()

    again = load_site([snapshot(mesh)], [], Inputs())
    assert again.buildings.ids == ["house", "tower"]
    assert again.roofs.height_m == pytest.approx(site.roofs.height_m, abs=0.01)


def test_there_is_no_ground_without_a_terrain(tmp_path):
    with pytest.raises(UsageError, match="has no terrain"):
        site_mesh(site_of(tmp_path, street()), terrain=True)


@pytest.mark.parametrize("stated", [False, True])
def test_the_mesh_loads_as_the_same_town(tmp_path, stated):
    scene = street() | {"oak": [flat(-20, 0, -15, 5, 9)], "bridge": [flat(-40, 0, -30, 5, 9)]}
    site = site_of(tmp_path, scene, types={"oak": "SolitaryVegetationObject", "bridge": "Bridge"})
    mesh = site_mesh(site)
    inputs = Inputs(crs=mesh.metadata["crs"], origin=(0, 0, 0)) if stated else Inputs()
    again = load_site([snapshot(mesh)], [], inputs)
    assert again.notes.warnings == []
    assert again.buildings.ids == [*scene]
    assert again.buildings.roles.tolist() == site.buildings.roles.tolist()
    assert again.roofs.id.tolist() == site.roofs.id.tolist()
    for column in "area_m2", "tilt":
        assert getattr(again.roofs, column) == pytest.approx(getattr(site.roofs, column), abs=1e-3)
    assert np.cos(np.radians(again.roofs.azimuth - site.roofs.azimuth)) == pytest.approx(1)
    where = again.frame.to_wgs84(again.roofs.centre)
    assert where == pytest.approx(site.frame.to_wgs84(site.roofs.centre), abs=1e-8, rel=0)


def test_faces_come_back_whole_and_apart(tmp_path):
    warped = [[(20, 0, 5), (30, 0, 5), (30, 10, 5.6), (20, 10, 5)]]
    scene = {"pair": solid([flat(0, 0, 4, 5, 6), flat(4, 0, 10, 5, 6)]), "warped": solid([warped])}
    site = site_of(tmp_path, scene)
    again = load_site([snapshot(site_mesh(site))], [], Inputs())
    assert again.roofs.area_m2 == pytest.approx([20, 30, 100], rel=2e-3)
    assert again.walls.id.tolist() == site.walls.id.tolist()


def test_one_face_id_for_many_planes_does_not_make_them_one(tmp_path):
    mesh = site_mesh(site_of(tmp_path, {"a": solid(gable())}))
    mesh.face_attributes["face_id"][:] = "all"
    assert load_site([snapshot(mesh)], [], Inputs()).roofs.area_m2 == pytest.approx([60, 60], rel=1e-4)


def test_another_crs_needs_an_origin(tmp_path):
    mesh = snapshot(site_mesh(site_of(tmp_path, street())))
    with pytest.raises(DataError, match="--origin"):
        load_site([mesh], [], Inputs(crs="EPSG:32632"))
