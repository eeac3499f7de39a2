"""A file that was cut short is never published, and every format holds its CRS and its numbers."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyogrio
import pytest
from pyproj import CRS
from scenes import Place, box, write_layer

import roofsun
from roofsun.api import folders
from roofsun.tables.layer import Layer
from roofsun.writers import dbase, gdal, layers
from roofsun.writers.crs import stated_crs
from roofsun.writers.publishing.failures import cause_of_failure
from roofsun.writers.rasters import write_rasters

DATA = Path(__file__).parents[1] / "data/outputs"
QUICK = {"cell_size": 4, "representative_days": True}
UTM = CRS("EPSG:32632")
NO_CODE = "+proj=tmerc +lon_0=9.2 +x_0=500000 +k=0.9996 +ellps=GRS80"


@contextmanager
def size_limit(size):
    """As `ulimit -f`, in bytes."""
    resource = pytest.importorskip("resource")
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, usual[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)


@pytest.fixture(scope="module")
def city():
    return roofsun.load(DATA / "lonlat_3d.geojson")


@pytest.fixture(scope="module")
def results(city):
    return city.analyze(cells="polygons", cell_size=2, representative_days=True)


@pytest.mark.parametrize("format", [*layers.SUFFIXES, "tif"])
def test_a_file_that_lacks_its_end_is_an_error(results, tmp_path, capfd, format):
    row, column = np.indices((300, 300)).reshape(2, -1)
    pixels = pa.table({"column": column, "row": row, "kwh_m2": np.random.default_rng(0).random(len(row))})
    affine = np.array([[1.0, 0, 680_000], [0, -1, 5_152_000]])

    def write(folder):
        folder.mkdir()
        if format == "tif":
            write_rasters(folder, [pixels], affine, np.array([0, 0]), np.array([300, 300]), UTM)
            return
        # With one field, the largest file of a shapefile is GDAL's.
        with ThreadPoolExecutor(1) as pool:
            cells = Layer.from_frame("cells", results.cells[["cell", "geometry"]])
            layers.write_layer(folder, cells, format, UTM, pool)

    write(tmp_path / "whole")
    size = max(path.stat().st_size for path in (tmp_path / "whole").iterdir())
    for missing in 1, 1000, size // 2:
        with pytest.raises(OSError, match="File too large"), size_limit(size - missing):
            write(tmp_path / str(missing))


def test_a_run_that_meets_a_size_limit_publishes_nothing_and_keeps_its_tiles(
    city, tmp_path, monkeypatch, capfd
):
    settings = {"cells": "polygons", "format": "geojson", "representative_days": True}
    city.analyze(output=tmp_path / "whole", **settings)
    whole = (tmp_path / "whole/cells.geojson").read_bytes()
    with pytest.raises(roofsun.OutputError, match=r"ulimit -f.*--resume"), size_limit(len(whole) - 100):
        city.analyze(output=tmp_path / "out", **settings)
    assert not (tmp_path / "out").exists()
    monkeypatch.setattr(folders.Spool, "put", None)
    city.analyze(output=tmp_path / "out", resume=True, **settings)
    assert (tmp_path / "out/cells.geojson").read_bytes() == whole


def test_a_failure_of_gdal_that_is_not_about_space_is_not_called_so(results, tmp_path, monkeypatch):
    monkeypatch.setattr(gdal, "incomplete_file", lambda path, rows: path)
    with pytest.raises(roofsun.OutputError, match=r"\(cells.gpkg: it was cut short\). Try again"):
        results.write(tmp_path / "out", "gpkg")
    assert not any(tmp_path.iterdir())


def test_a_full_disk_is_named_after_sqlite_has_given_its_room_back(tmp_path):
    assert "No space left" in str(cause_of_failure(tmp_path / "a.gpkg", "failed: database or disk is full"))


def test_csv_states_a_3d_geographic_crs(results, tmp_path):
    folder = results.write(tmp_path / "out", "csv")
    assert CRS((folder / "faces.prj").read_text()).to_epsg() == 4326
    assert roofsun.open_results(folder).faces.kwh.tolist() == pytest.approx(results.faces.kwh.tolist())


@pytest.mark.parametrize(
    ("format", "place", "cause"),
    [
        ("geojson", Place(crs=NO_CODE), "GeoJSON names a CRS by its code"),
        ("shp", Place(14.4, 50.1, "EPSG:5516"), "A shapefile cannot state the CRS"),
    ],
)
@pytest.mark.parametrize("command", ["analyze", "face --building house", "compare --remove house"])
def test_a_format_that_cannot_state_the_crs_is_refused_before_the_work(
    cli, tmp_path, format, place, cause, command
):
    source = write_layer(tmp_path / "a.gpkg", {"house": box(0, 0, 8, 8, 5)}, place)
    message = cli(*command.split(), source, "--format", format, status=1).stderr
    assert cause in message
    assert "--format gpkg" in message
    assert "Shading" not in message
    assert [path.name for path in tmp_path.iterdir()] == ["a.gpkg"]


@pytest.mark.parametrize(
    ("crs", "code"),
    [
        (CRS("EPSG:25832").to_wkt("WKT1_ESRI"), 25832),
        ("+proj=utm +zone=32 +datum=WGS84", 32632),
        (UTM.to_3d(), 32632),
        ("EPSG:32632+5773", 32632),
        ("+proj=longlat +datum=WGS84", 4326),
    ],
    ids=["esri", "proj", "3d", "compound", "degrees"],
)
def test_geojson_names_a_crs_that_only_lacks_its_code(results, tmp_path, crs, code):
    with ThreadPoolExecutor(1) as pool:
        faces = Layer.from_frame("faces", results.faces)
        layers.write_layer(tmp_path, faces, "geojson", stated_crs(CRS(crs), "geojson"), pool)
    assert '"crs"' in (tmp_path / "faces.geojson").read_text()
    assert CRS(pyogrio.read_info(tmp_path / "faces.geojson")["crs"]).to_2d().to_epsg() == code


def test_a_small_negative_attribute_is_carried(tmp_path):
    city = roofsun.load(DATA / "small_negative_number.geojson", keep_fields="offset")
    stored = city.analyze(output=tmp_path / "out", **QUICK)
    assert stored.buildings["offset"].tolist() == [-1.2345678901234567e-06]


def test_an_infinite_attribute_is_refused_for_json(tmp_path):
    source = write_layer(
        tmp_path / "a.gpkg", {"house": box(0, 0, 8, 8, 5)}, fields={"house": {"ratio": np.inf}}
    )
    with pytest.raises(roofsun.OutputError, match="no infinity, and ratio holds it"):
        roofsun.load(source, keep_fields="ratio").analyze(output=tmp_path / "out", format="geojson", **QUICK)


@pytest.mark.parametrize("name", ["offset", "kwh"])
def test_a_dbase_field_holds_any_real_number_exactly(name):
    values = [sign * 1.2345678901234567 * 10.0**power for sign in (1, -1) for power in range(-323, 308)]
    table = pa.table({name: values})
    rows = dbase.rows_of(table, dbase.plan_fields([table], rounded={"kwh"}))
    assert [float(bytes(row)) for row in rows] == values


def test_sams_file_has_a_number_for_each_hour_and_nothing_else(tmp_path):
    from roofsun.writers.exchange import SAM, write_exchange_files

    skyline = pd.DataFrame({"elevation": [0.0]}, [0.0])
    write_exchange_files(tmp_path, skyline, pd.Series([np.nan, 0.25] * 4380), latitude=46)
    assert (tmp_path / SAM).read_text().splitlines() == ["0.00", "25.00"] * 4380


def test_a_raster_that_gdal_cannot_create_gets_the_systems_own_error(tmp_path):
    pixels = pa.table({"column": [0], "row": [0], "kwh_m2": [1.0]})
    affine = np.array([[1.0, 0, 680_000], [0, -1, 5_152_000]])
    with pytest.raises(FileNotFoundError):
        write_rasters(tmp_path / "gone", [pixels], affine, np.array([0, 0]), np.array([1, 1]), UTM)
