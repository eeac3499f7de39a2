"""VRT mosaics, damaged rasters, and that no raster leads to the network."""

import os
import socket
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import rasterio
from rasterio import Affine

from roofsun import DataError
from roofsun.options import Inputs
from roofsun.readers.elevation.raster import read_raster
from roofsun.readers.files import File
from roofsun.site.loading import load_site

HOUSES = Path(__file__).parents[1] / "data" / "crs" / "three_houses.geojson"
WEST, NORTH, SIZE = 690_940, 5_336_030, 64


def write_tile(path, values=None, west=WEST, pixel=1, **profile):
    values = np.full((SIZE, SIZE), 500.0) if values is None else values
    profile = {
        "crs": "EPSG:25832",
        "transform": Affine(pixel, 0, west, 0, -pixel, NORTH),
        "count": 1,
    } | profile
    with rasterio.open(path, "w", "GTiff", *values.shape[::-1], dtype="float32", **profile) as raster:
        raster.write(values, 1)
    return path


def source(name, column=0, taken=SIZE, extra="", tag="ComplexSource"):
    return (
        f'<{tag}><SourceFilename relativeToVRT="1">{name}</SourceFilename><SourceBand>1</SourceBand>'
        f'<SrcRect xOff="0" yOff="0" xSize="{taken}" ySize="{taken}"/>'
        f'<DstRect xOff="{column}" yOff="0" xSize="{SIZE}" ySize="{SIZE}"/>{extra}</{tag}>'
    )


def write_vrt(path, body, kind="", band_kind="", width=2 * SIZE):
    path.write_text(
        f'<VRTDataset rasterXSize="{width}" rasterYSize="{SIZE}" {kind}><SRS>EPSG:25832</SRS>'
        f"<GeoTransform>{WEST}, 1, 0, {NORTH}, 0, -1</GeoTransform>"
        f'<VRTRasterBand dataType="Float32" band="1" {band_kind}><NoDataValue>-9999</NoDataValue>{body}'
        "</VRTRasterBand></VRTDataset>"
    )
    return path


def values_of(path, step=1):
    grid = read_raster(File(path, path.name, path)).grid
    return grid.read(slice(0, grid.shape[0], step), slice(0, grid.shape[1], step))


def test_a_mosaic_reads_as_gdal_reads_it(tmp_path):
    random = np.random.default_rng(0)
    holed = np.where(random.random((SIZE, SIZE)) < 0.2, -1, random.uniform(400, 500, (SIZE, SIZE)))
    (tmp_path / "tiles").mkdir()
    write_tile(tmp_path / "tiles" / "a.tif", random.uniform(400, 500, (SIZE, SIZE)))
    write_tile(tmp_path / "b.tif", holed, nodata=-1)
    write_tile(tmp_path / "c.tif", random.uniform(400, 500, (SIZE // 2, SIZE // 2)), pixel=2)
    write_vrt(tmp_path / "tiles" / "inner.vrt", source("a.tif", tag="SimpleSource"), width=SIZE)
    body = source("tiles/inner.vrt") + source("b.tif", 40, extra="<NODATA>-1</NODATA>")
    body += source("c.tif", 110, SIZE // 2, "<ScaleOffset>7</ScaleOffset><ScaleRatio>0.5</ScaleRatio>")
    path = write_vrt(tmp_path / "a.vrt", body)
    with rasterio.open(path) as raster:
        expected = raster.read(1, masked=True).filled(np.nan)
        middle = raster.xy(0, 0)
    np.testing.assert_allclose(values_of(path), expected, rtol=1e-6)
    np.testing.assert_allclose(values_of(path, 3), expected[::3, ::3], rtol=1e-6)
    assert read_raster(File(path, "a", path)).grid.affine[:, 2] == pytest.approx(middle)


@pytest.mark.parametrize("given", ["a.vrt", "."])
def test_a_mosaic_is_terrain_and_its_tiles_are_inputs(tmp_path, given):
    tiles = [write_tile(tmp_path / "a.tif"), write_tile(tmp_path / "b.tif", west=WEST + SIZE)]
    write_vrt(tmp_path / "a.vrt", source("a.tif") + source("b.tif", SIZE))
    site = load_site([str(HOUSES)], [str(tmp_path / given)], Inputs())
    assert site.roofs.centre[:, 2] == pytest.approx([506] * 3)
    assert {tile.resolve() for tile in tiles} < set(site.origins)


@pytest.mark.parametrize(
    ("body", "options", "message"),
    [
        (source("a.tif"), {"kind": 'subClass="VRTWarpedDataset"'}, "more than a mosaic.*VRTWarpedDataset"),
        (source("a.tif"), {"band_kind": 'SUBCLASS="VRTDerivedRasterBand"'}, "more than a mosaic"),
        (source("a.tif"), {"band_kind": 'subClass="VRTRawRasterBand"'}, "more than a mosaic"),
        (source("a.tif", tag="KernelFilteredSource"), {}, "more than a mosaic"),
        (source("a.tif", extra="<OpenOptions/>"), {}, "more than a mosaic"),
        (source("gone.tif"), {}, "its source 'gone.tif' is missing"),
        (source("a.vrt"), {}, "in a circle"),
        (source("a.tif").replace("Band>1", "Band>2"), {}, "it has no band 2"),
        (source("inner.vrt").replace("Band>1", "Band>2"), {}, "only the first band of a VRT"),
        (source("a.tif", taken=0), {}, "not a whole VRT.*rectangle is empty"),
        (source(""), {}, "not a whole VRT.*names no file"),
        ("", {}, "not a whole VRT.*no pixels"),
        ("<", {}, "not a whole VRT"),
        (source("a.tif") + "<ColorInterp>Green</ColorInterp>", {}, "colour picture"),
    ],
    ids=range(14),
)
def test_what_is_no_plain_mosaic_is_refused(tmp_path, body, options, message):
    write_tile(tmp_path / "a.tif")
    write_vrt(tmp_path / "inner.vrt", source("a.tif"))
    with pytest.raises(DataError, match=message):
        values_of(write_vrt(tmp_path / "a.vrt", body, **options))


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
def test_rasters_that_hold_no_placed_values(tmp_path):
    with pytest.raises(DataError, match="not georeferenced"):
        values_of(write_tile(tmp_path / "a.tif", transform=None))
    with pytest.raises(DataError, match="colour picture"):
        values_of(write_tile(tmp_path / "b.tif", count=3, photometric="RGB"))
    path = write_vrt(tmp_path / "a.vrt", source("a.tif"))
    for element, message in [("GeoTransform", "not georeferenced"), ("VRTRasterBand", "no raster band")]:
        path.write_text(path.read_text().replace(element, "Other"))
        with pytest.raises(DataError, match=message):
            values_of(path)
    header = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\n"
    for text, message in [("1 2 3 4", "header lacks 'cellsize'"), ("cellsize 1\n1 2 3", "promises 4 values")]:
        (tmp_path / "a.asc").write_text(header + text)
        with pytest.raises(DataError, match=message):
            values_of(tmp_path / "a.asc")


@pytest.fixture
def listener():
    """The URL of a server on this machine, which must get no connection."""
    callers = []

    def serve():
        while (connection := server.accept()[0]).recv(4) != b"stop":
            callers.append(connection)
            connection.close()
        connection.close()

    with socket.create_server(("127.0.0.1", 0)) as server:
        (thread := threading.Thread(target=serve, daemon=True)).start()
        yield f"http://127.0.0.1:{server.getsockname()[1]}"
        with socket.create_connection(server.getsockname()) as own:
            own.sendall(b"stop")
        thread.join()
    assert callers == []


def web_service(url):
    """GDAL's description of a tile service."""
    return (
        f'<GDAL_WMS><Service name="TMS"><ServerUrl>{url}/${{z}}/${{x}}/${{y}}.tif</ServerUrl></Service><DataWindow>'
        "<UpperLeftX>0</UpperLeftX><UpperLeftY>8</UpperLeftY><LowerRightX>8</LowerRightX><LowerRightY>0</LowerRightY>"
        "<TileLevel>0</TileLevel><SizeX>8</SizeX><SizeY>8</SizeY></DataWindow><BandsCount>1</BandsCount></GDAL_WMS>"
    )


@pytest.mark.parametrize(
    "form", ["{}/a.tif", "/vsicurl/{}/a.tif", "/vsizip//vsicurl/{}/a.zip", "WMS:{}", "vrt://{}"]
)
def test_a_source_on_the_network_is_refused(tmp_path, listener, form):
    write_vrt(tmp_path / "inner.vrt", source(form.format(listener)))
    for path in (tmp_path / "inner.vrt", write_vrt(tmp_path / "a.vrt", source("inner.vrt"))):
        with pytest.raises(DataError, match="is not a local file"):
            values_of(path)


def test_a_web_service_under_a_rasters_name_is_refused(tmp_path, listener):
    (tmp_path / "a.tif").write_text(web_service(listener))
    for path in (tmp_path / "a.tif", write_vrt(tmp_path / "a.vrt", source("a.tif"))):
        with pytest.raises(DataError, match="damaged or cut off"):
            values_of(path)


@pytest.mark.parametrize("sidecar", ["a.tif.ovr", "A.TIF.OVR", "a.tif.msk", "a.tif.ovr.ovr"])
def test_a_web_service_as_overview_or_mask_is_refused(tmp_path, listener, sidecar):
    path = write_tile(tmp_path / "a.tif")
    if sidecar.endswith(".ovr.ovr"):
        write_tile(tmp_path / "a.tif.ovr", np.ones((32, 32)))
    (tmp_path / sidecar).write_text(web_service(listener))
    with pytest.raises(DataError, match="is not a raster's overview or mask"):
        values_of(path, 8)


def test_metadata_cannot_name_overviews_elsewhere(tmp_path, listener):
    path = write_tile(tmp_path / "a.tif")
    entry = f'<Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">{listener}/a.tif</MDI></Metadata>'
    (tmp_path / "a.tif.aux.xml").write_text(f"<PAMDataset>{entry}</PAMDataset>")
    with pytest.raises(DataError, match="another file for its overviews"):
        values_of(path, 8)


def test_true_overviews_are_used(tmp_path):
    path = write_tile(tmp_path / "a.tif")
    write_tile(tmp_path / "a.tif.ovr", np.full((8, 8), 501.0))
    assert (values_of(path, 8) == 501).all()


def test_a_crs_cannot_make_proj_fetch_a_grid(tmp_path, listener):
    program = (
        "import numpy; from pyproj import CRS; from roofsun.readers.crs.area import location;"
        f"print(location(CRS('+proj=utm +zone=32 +ellps=GRS80 +nadgrids={listener}/a.tif'), numpy.array([5e5, 5e6])))"
    )
    settings = {
        "PROJ_NETWORK": "ON",
        "PROJ_NETWORK_ENDPOINT": listener,
        "PROJ_USER_WRITABLE_DIRECTORY": str(tmp_path),
    }
    run = subprocess.run(
        [sys.executable, "-c", program], env=os.environ | settings, capture_output=True, check=True
    )
    assert b"Location" in run.stdout
