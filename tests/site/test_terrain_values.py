"""Terrain and surface models whose values are not heights in metres, and ones that only look so."""

import json
from pathlib import Path

import numpy as np
import pytest
import rasterio
from matplotlib.cbook import get_sample_data
from matplotlib.colors import LightSource
from scipy.ndimage import gaussian_filter

from roofsun import DataError
from roofsun.in_memory import InMemory
from roofsun.lidar.surface_model import load_surface_model
from roofsun.notes import Notes
from roofsun.options import Inputs
from roofsun.readers.elevation.points import read_vertices
from roofsun.readers.files import Scratch, one_file
from roofsun.readers.vector import list_layers
from roofsun.site.albedo import load_albedo
from roofsun.site.loading import load_site
from tests.support.scans import write_las
from tests.support.scenes import Place, box, write_layer

CASES = Path(__file__).parents[1] / "data" / "crs"
HOUSES = CASES / "three_houses.geojson"
# The middle of those houses, in Munich, which lies at about 515 m.
X, Y = 691_000, 5_336_000
MUNICH = Place(11.5679, 48.1485, "EPSG:25832", height_m=515)
FLAT = np.full((40, 40), 515.0)


def write(path, values, pixel_m=2, dtype="float32", x=X, unit=None, **profile):
    rows, columns = values.shape
    corner = rasterio.Affine(pixel_m, 0, x - columns * pixel_m / 2, 0, -pixel_m, Y + rows * pixel_m / 2)
    profile = {"crs": "EPSG:25832"} | profile
    with rasterio.open(
        path, "w", "GTiff", columns, rows, 1, dtype=dtype, transform=corner, **profile
    ) as raster:
        raster.write(values.astype(dtype), 1)
        if unit:
            raster.units = [unit]
    return str(path)


def load(dtm=None, buildings=HOUSES, **options):
    return load_site([str(buildings)], [str(dtm)] if dtm else [], Inputs(**options))


def said(path, as_dsm=False, **options):
    """The error or the warnings."""
    notes = Notes()
    try:
        if as_dsm:
            load_surface_model(str(path), None, "--crs", 1.0, None, notes, Scratch())
        else:
            notes = load(path, **options).notes
    except DataError as error:
        return f"refused: {error}"
    return " ".join(notes.warnings)


@pytest.fixture(scope="module")
def hills():
    """Real ground, from 0 to about 70 m: a USGS model that matplotlib carries, shrunk to pixels of 8 m."""
    z = get_sample_data("jacksboro_fault_dem.npz")["elevation"][:200, :200] / 10
    return z - z.min()


def test_the_hillshade_of_gentle_ground():
    assert said(CASES / "hillshade.tif").startswith("refused")
    for as_dsm in (False, True):
        assert "hillshade.tif: it looks like a hillshade" in said(CASES / "hillshade.tif", as_dsm)


@pytest.mark.parametrize("as_dsm", [False, True])
@pytest.mark.parametrize(
    ("full", "dtype"), [(255, "uint8"), (65535, "uint16"), (255, "float32"), (1, "float32")]
)
def test_hillshades(tmp_path, hills, full, dtype, as_dsm):
    gradient = np.stack([*np.gradient(-hills, 8), np.ones_like(hills)], axis=2)
    light = np.maximum(gradient @ LightSource().direction / np.linalg.norm(gradient, axis=2), 0)
    assert "a hillshade" in said(write(tmp_path / "a.tif", light * full, 8, dtype), as_dsm)


@pytest.mark.parametrize("as_dsm", [False, True])
def test_slope_aspect_and_classes(tmp_path, hills, as_dsm):
    south, east = np.gradient(hills, 8)
    slope = np.degrees(np.arctan(np.hypot(east, south)))
    aspect = np.degrees(np.arctan2(-east, south)) % 360
    cover = (
        gaussian_filter(np.random.default_rng(0).random((7, 100, 100)), (0, 3, 3)).argmax(axis=0) * 10 + 10
    )
    flow = 2 ** (aspect // 45)
    assert "a map of classes" in said(write(tmp_path / "d.tif", flow, 90, "uint8"), as_dsm)
    assert "a slope map" in said(write(tmp_path / "a.tif", slope), as_dsm)
    assert "an aspect map" in said(write(tmp_path / "b.tif", aspect), as_dsm)
    assert "a map of classes" in said(write(tmp_path / "c.tif", cover, 10, "uint8"), as_dsm)


@pytest.mark.parametrize("as_dsm", [False, True])
@pytest.mark.parametrize(
    ("scale", "base_m", "dtype"), [(1, 0, "uint8"), (1, 150, "uint8"), (0.1, -3, "int16")]
)
def test_whole_metres_of_low_country_pass(tmp_path, hills, scale, base_m, dtype, as_dsm):
    path = write(tmp_path / "a.tif", np.rint(hills * scale + base_m), 8, dtype, crs="EPSG:25830")  # in Maine
    (houses := tmp_path / "a.geojson").write_text(HOUSES.read_text().replace("25832", "25830"))
    assert said(path, as_dsm, buildings=houses) == ""


def test_the_floor_of_the_sea_passes(tmp_path, hills):
    z = hills + 500
    z[:80] -= 2000
    assert said(write(tmp_path / "a.tif", z, 8)) == ""


def test_terrain_in_another_unit(tmp_path, hills):
    feet = write(tmp_path / "a.tif", FLAT / 0.3048)
    assert "at 1,690 m" in said(feet) and "may be in feet" in said(feet)
    assert said(feet, dtm_crs="EPSG:25832+6360") == ""
    house = write_layer(tmp_path / "a.gpkg", {"a": box(0, 0, 10, 8, 6)}, MUNICH)
    assert "They would meet if the terrain's heights were in feet" in said(feet, buildings=house)
    assert "centimetres" in said(write(tmp_path / "b.tif", hills * 100, 8))
    centimetres = (hills + 500) * 100
    assert "refused" in said(write(tmp_path / "c.tif", centimetres, 8))
    assert said(write(tmp_path / "d.tif", centimetres, 8, unit="centimetre")) == ""


@pytest.mark.parametrize("mark", [0, -99, 999, -9999])
def test_an_undeclared_no_data_value(tmp_path, hills, mark):
    z = hills + 500
    z[:40] = mark
    site = load(write(tmp_path / "a.tif", z, 8))
    assert np.isnan(site.terrain.heights(np.array([[0.0, 700.0]])))
    assert ("an undeclared no-data value", str(mark)) in [(a.what, a.value) for a in site.notes.assumptions]
    assert len(site.notes.warnings) == (mark != -9999)


def test_a_basement_is_no_other_datum_but_a_sunken_town_is(tmp_path):
    dtm = write(tmp_path / "a.tif", np.full((60, 400), 518.7), 1)
    town = {str(k): box(12 * k, 0, 12 * k + 10, 8, 9) for k in range(-16, 16)}
    assert said(dtm, buildings=write_layer(tmp_path / "a.gpkg", {"0": town["0"]}, MUNICH)) == ""
    assert "3.7 m below the terrain" in said(dtm, buildings=write_layer(tmp_path / "b.gpkg", town, MUNICH))


def test_munich_stands_on_its_terrain(data):
    assert (
        said(data / "more" / "munich_dgm1_clip.tif", buildings=data / "more" / "DEBY_LOD2_4959457.gml") == ""
    )


def points(path, *rows):
    """A layer from rows of coordinates, relative to the houses, and attributes."""
    features = [
        {
            "type": "Feature",
            "properties": own,
            "geometry": {"type": "Point", "coordinates": [X + x, Y + y, *z]},
        }
        for (x, y, *z), own in rows
    ]
    crs = {"type": "name", "properties": {"name": "EPSG:25832"}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
    return str(path)


def test_terrain_that_is_of_no_use(tmp_path):
    assert "no height under any building" in said(write(tmp_path / "a.tif", FLAT, x=X + 5000))
    assert "no height under 1 of 3 buildings" in said(write(tmp_path / "b.tif", FLAT, x=X + 20))
    assert "holds no heights that make a surface" in said(points(tmp_path / "a.geojson", ((0, 0, 5), {})))
    corners = [((x, y, 0), {"n": 1}) for x, y in [(-99, -90), (95, -99), (0, 99)]]
    assert "every Z is 0" in said(points(tmp_path / "b.geojson", *corners))
    (tmp_path / "a.xyz").write_text("1 2 3 4\n" * 5)
    assert "4 columns of numbers" in said(tmp_path / "a.xyz")
    with pytest.raises(DataError, match="terrain in memory must be points"):
        load_site(
            [str(HOUSES)], [InMemory(data=json.loads(HOUSES.read_text()), name="<dict>", digest="")], Inputs()
        )


def test_a_layer_of_points_that_breaks_while_it_is_read(tmp_path):
    path = points(tmp_path / "a.geojson", ((0, 0, 5), {}))
    scratch = Scratch()
    (layer,) = list_layers(one_file(path, scratch), scratch)
    Path(path).write_text("{")
    with pytest.raises(DataError, match="the file is damaged"):
        read_vertices(layer, [])


def test_surface_models_that_do_not_go_together(tmp_path):
    write(tmp_path / "a.tif", FLAT)
    write(tmp_path / "b.tif", FLAT, 3)
    assert "differ in pixel size" in said(tmp_path, as_dsm=True)
    write(tmp_path / "b.tif", FLAT, crs="EPSG:25833")
    assert "different CRSs" in said(tmp_path, as_dsm=True)
    (tmp_path / "a.xyz").write_text(f"{X} {Y} 3\n" * 5)
    assert "rows do not start with a class" in said(tmp_path / "a.xyz", as_dsm=True)
    write_las(tmp_path / "a.las", np.array([[11.5, 48.1, 5], [11.6, 48.2, 5]]), crs="EPSG:4326")
    assert "the scan is in degrees" in said(tmp_path / "a.las", as_dsm=True)


def test_albedo_that_is_of_no_use(tmp_path):
    site = load()
    with pytest.raises(DataError, match="no value under any building"):
        load_albedo(write(tmp_path / "a.tif", FLAT * 0, x=X + 5000), site)
    with pytest.raises(DataError, match="albedo runs from 0 to 1"):
        load_albedo(write(tmp_path / "b.tif", FLAT), site)
    assert (
        "no value at 1 buildings"
        in load_albedo(write(tmp_path / "c.tif", FLAT * 0, x=X + 25), site).warnings[0]
    )


def test_trees_that_are_of_no_use(tmp_path):
    dtm = write(tmp_path / "dtm.tif", FLAT)
    tree = points(tmp_path / "a.geojson", ((0, 20), {"height": 9}), ((5, 20), {"height": -1}))
    for canopy, message in [
        (write(tmp_path / "a.tif", FLAT), "they are not tree heights"),
        (write(tmp_path / "b.tif", FLAT * 0), "it has no trees"),
        (write(tmp_path / "c.tif", FLAT * 0, x=X + 5000), "far from the buildings"),
        (tree, "1 trees have no crown diameter"),
        (
            points(tmp_path / "b.geojson", ((0, 20), {"height": 0})),
            "no tree has both a height and known ground",
        ),
        (points(tmp_path / "c.geojson", ((0, 20), {"kind": 1})), "none of its fields (kind) is a height"),
        (str(HOUSES), "it has no points"),
    ]:
        assert message in said(dtm, canopy=canopy)
    roof = write_layer(tmp_path / "roof.gpkg", {"a": box(0, 0, 10, 8, 6)[:1]}, MUNICH)
    assert "Trees need the ground to stand on" in said(None, buildings=roof, canopy=tree)
