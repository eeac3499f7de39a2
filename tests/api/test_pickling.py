"""A city, its faces and its results can go to other processes."""

import copy
import gc
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from operator import methodcaller

import geopandas
import pandas as pd
import pytest
from scenes import box, street, write_cityjson, write_footprints, write_raster

import roofsun


def pickled_and_forgotten(*arguments, **keywords):
    """The pickle of a city that this process no longer holds, and what its house got."""
    city = roofsun.load(*arguments, **keywords)
    stored, kwh_m2 = pickle.dumps(city), city.building("house").irradiation()
    del city
    gc.collect()
    return stored, kwh_m2


def test_faces_go_to_a_process_pool_and_results_come_back(town):
    faces = town.building("church").faces
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert list(pool.map(methodcaller("irradiation"), faces)) == [face.irradiation() for face in faces]
        results = pool.submit(town.building("church").analyze).result()
    pd.testing.assert_frame_equal(results.faces, town.building("church").analyze().faces)


def test_a_pickled_face_is_small_and_shares_its_city(town):
    face = town.face("church_0")
    assert len(pickle.dumps(face)) < 5000
    assert copy.deepcopy(face)._loaded is face._loaded


def test_a_pickle_opens_from_another_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_cityjson(tmp_path / "a.city.json", street())
    write_cityjson(tmp_path / "wall.city.json", {"wall": box(-30, -12, 0, -10, 15)})
    write_raster(tmp_path / "dtm.tif", lambda x, y: (-y - 50).clip(0), 300, 10)
    (tmp_path / "horizon.csv").write_text("".join(f"{azimuth},12\n" for azimuth in range(0, 360, 45)))
    stored, kwh_m2 = pickled_and_forgotten(
        "a.city.json", "dtm.tif", context="wall.city.json", horizon="horizon.csv"
    )
    monkeypatch.chdir(tmp_path.parent)
    assert pickle.loads(stored).building("house").irradiation() == kwh_m2


def test_a_city_from_memory_pickles_with_its_data(tmp_path):
    rows = [(0, 0, 9, 9, {"id": "house", "height": 5}), (0, -15, 9, -5, {"id": "tower", "height": 20})]
    frame = geopandas.read_file(path := write_footprints(tmp_path / "a.gpkg", rows))
    path.unlink()
    stored, kwh_m2 = pickled_and_forgotten(frame)
    assert pickle.loads(stored).building("house").irradiation() == kwh_m2


@pytest.mark.parametrize("changed", ["buildings", "terrain"])
def test_a_pickle_refuses_files_that_have_changed(tmp_path, changed):
    buildings = write_cityjson(tmp_path / "a.city.json", street())
    terrain = write_raster(tmp_path / "dtm.tif", lambda x, y: 0, 300, 10)
    stored, _ = pickled_and_forgotten(buildings, terrain)
    if changed == "buildings":
        write_cityjson(buildings, street() | {"tower": box(6, -18, 14, -10, 40)})
    else:
        write_raster(terrain, lambda x, y: (-y - 100).clip(0), 300, 10)
    with pytest.raises(roofsun.DataError, match="changed since this city was pickled"):
        pickle.loads(stored).analyze()
