"""What cannot be written, mapped or read back is named."""

import os

import numpy as np
import pandas as pd
import pyarrow as pa
import pyogrio
import pytest
import rasterio
import trimesh
from scenes import street, write_cityjson, write_raster

import roofsun
from roofsun.tables.layer import Layer
from roofsun.writers.gdal import write_with_gdal
from roofsun.writers.rasters import write_rasters

QUICK = {"cell_size": 4, "representative_days": True}


@pytest.fixture(scope="module")
def city(tmp_path_factory):
    return roofsun.load(write_cityjson(tmp_path_factory.mktemp("source") / "a.city.json", street()))


@pytest.mark.parametrize(
    ("dsm", "keywords", "message"),
    [
        ("a.tif", {"building": "a"}, "has no option 'building'"),
        ("a.tif", {"at": "2023-06-21T12:00", "orientation": True}, "--orientation is for a period"),
        ("a.tif", {"cells": "polygons"}, "Facade cells are points"),
        ("a.tif", {"format": "cityjson"}, "no buildings to write as CityJSON"),
        (trimesh.creation.box(), {}, "takes the path of a surface model"),
    ],
)
def test_surface_refuses_what_is_not_for_pixels(dsm, keywords, message):
    with pytest.raises(roofsun.UsageError, match=message):
        roofsun.surface(dsm, **keywords)


def test_rasters_are_not_written_again(tmp_path):
    dsm = write_raster(tmp_path / "dsm.tif", lambda x, y: x * 0, 5, 1)
    results = roofsun.surface(dsm, output=tmp_path / "out", representative_days=True)
    with pytest.raises(roofsun.UsageError, match="Copy the folder"):
        results.write(tmp_path / "again")


def test_a_comparison_has_no_map_and_no_city_model(city, tmp_path):
    change = city.compare(remove="tower", **QUICK)
    with pytest.raises(roofsun.DataError, match="these results are a comparison"):
        change.write_map(tmp_path / "site")
    with pytest.raises(roofsun.UsageError, match="CityJSON needs the buildings' walls"):
        change.write(tmp_path / "out", "cityjson")


def test_cityjson_has_no_place_for_an_unknown_building(city, tmp_path):
    results = city.analyze(**QUICK)
    results.buildings["bldg_id"] = "new"
    with pytest.raises(roofsun.UsageError, match="'bldg_id' holds 'new'"):
        results.write(tmp_path / "out", "cityjson")


def test_damaged_tables_are_named(city, tmp_path):
    results = city.analyze(**QUICK)
    results.tables["extra"] = pd.DataFrame({"a": [1]})
    folder = results.write(tmp_path / "out", "parquet")
    os.truncate(folder / "faces.parquet", 100)
    (folder / "extra.csv").unlink()
    stored = roofsun.open_results(folder)
    with pytest.raises(roofsun.DataError, match="the faces layer is damaged"):
        stored.to_geodataframe("faces")
    with pytest.raises(roofsun.DataError, match="its extra are missing"):
        stored.tables.keys()


def test_a_failure_in_the_stream_of_tables_is_not_hidden_by_gdal(city, tmp_path):
    faces = Layer.from_frame("faces", city.analyze(**QUICK).faces)

    def tables():
        yield from faces.tables()
        raise MemoryError

    with pytest.raises(MemoryError):
        write_with_gdal(tmp_path / "faces.gpkg", tables(), "GPKG", faces.geometry, city.crs, {})


def test_gdals_own_words_are_passed_on_for_rasters_and_tiles(city, tmp_path, monkeypatch):
    def fail(error):
        def call(*arguments, **keywords):
            raise error("no driver")

        return call

    monkeypatch.setattr(pyogrio, "write_arrow", fail(RuntimeError))
    with pytest.raises(roofsun.OutputError, match="tiles: no driver"):
        city.analyze(**QUICK).write_map(tmp_path / "site")
    monkeypatch.setattr(rasterio, "open", fail(rasterio.errors.RasterioError))
    pixel = pa.table({"column": [0], "row": [0], "kwh_m2": [1.0]})
    with pytest.raises(OSError, match="no driver"):
        write_rasters(tmp_path, [pixel], np.eye(2, 3), np.array([0, 0]), np.array([1, 1]), city.crs)
