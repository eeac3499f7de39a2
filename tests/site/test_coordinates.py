"""A file's CRS, axis order and unit of height, held against its coordinates."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pyproj import CRS

from roofsun import DataError, UsageError
from roofsun.geometry.frame import describe
from roofsun.notes import Notes
from roofsun.options import Inputs
from roofsun.readers.buildings.detect import read_buildings
from roofsun.readers.buildings.model import Reading
from roofsun.readers.crs import try_crs
from roofsun.readers.crs.placing import choose_crs, locate, settle_height_unit
from roofsun.readers.files import Scratch, one_file
from roofsun.site.georeference import localise, make_frame, place
from roofsun.site.loading import load_site
from tests.support.scenes import Place, box, solid, street, write_citygml, write_layer

CASES = Path(__file__).parents[1] / "data" / "crs"
SAMPLE = Path(__file__).parents[2] / "data_samples" / "buildings.shp"
FOOT_M = 0.3048
NEW_YORK = Place(-73.98, 40.75, "EPSG:2263", z_unit_m=FOOT_M)


def load(path, **options):
    return load_site([str(path)], [], Inputs(**options))


def assumed(site, what):
    return next(assumption for assumption in site.notes.assumptions if assumption.what == what)


def where(site):
    return pytest.approx((site.frame.longitude, site.frame.latitude), abs=0.01)


def top_m(site):
    return site.surfaces.polygons.xyz[:, 2].max()


def model_of(path):
    scratch = Scratch()
    return read_buildings(one_file(str(path), scratch), Reading(), Notes(), scratch)


def footprint(path, ring, **members):
    feature = {
        "type": "Feature",
        "properties": {"height": 9},
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [feature], **members}))
    return path


def turned_house():
    """Its walls are not aligned with the meridians."""
    return {"house": solid([[[(0, 0, 6), (8, 6, 6), (2, 14, 6), (-6, 8, 6)]]])}


@pytest.mark.parametrize(
    ("path", "crs", "message"),
    [
        (CASES / "wrong_crs.geojson", None, "lie nowhere. Pass the right CRS with --crs.*GeoJSON"),
        (CASES / "block.geojson", "EPSG:4326", "lie nowhere. Pass the right CRS with --crs"),
        (CASES / "block.geojson", "CH1903", "lie nowhere"),
        (
            CASES / "block.geojson",
            "ETRS89",
            r"grids on that datum fit them: .*EPSG:25832 \(.*46.49\d+° N, 11.35",
        ),
        (CASES / "zone_easting.gml", "EPSG:25832", "that zone is EPSG:4647"),
        (SAMPLE, "EPSG:28992", "far from where it is used.*The file's own, EPSG:32632, fits"),
        (CASES / "two-towns-1010km.geojson", None, r"building '\w+' lies at (46.49|55.5)\d+° N.*\(51.03"),
    ],
)
def test_a_crs_that_does_not_fit_is_refused(path, crs, message):
    with pytest.raises(DataError, match=message):
        load(path, crs=crs)


@pytest.mark.parametrize(
    ("name", "given", "crs", "place", "warning"),
    [
        ("wrong_crs.geojson", "EPSG:25832", "EPSG:25832", (11.57, 48.15), None),
        ("ch1903.gml", None, "EPSG:21781", (8.54, 47.37), None),
        ("datum_as_height_crs.gml", None, "EPSG:27700", (-0.13, 51.50), None),
        ("svy21_inward.gml", "EPSG:3414", "EPSG:3414", (103.905, 1.40), None),
        ("zone_easting.gml", None, "EPSG:4647", (6.99, 51.43), "EPSG:4647"),
        ("zone_easting.gml", "EPSG:4647", "EPSG:4647", (6.99, 51.43), None),
        ("utm_south_in_north.geojson", None, "EPSG:32732", (8.52, 47.18), "other hemisphere"),
        ("block.geojson", "EPSG:32633", "EPSG:32633", (17.35, 46.5), "the file says EPSG:32632, but --crs"),
    ],
)
def test_the_site_is_found(name, given, crs, place, warning):
    site = load(CASES / name, crs=given)
    assert (assumed(site, "the CRS").value, place) == (crs, where(site))
    assert site.roofs.area_m2.sum() == pytest.approx(150 if "south" in name else 100, rel=0.002)
    assert [warning in message for message in site.notes.warnings] == ([True] if warning else [])


def test_zurich_names_only_its_datum(data):
    site = load(data / "more" / "zurich-lod2-citygml1.xml")
    assert (describe(site.frame.crs), site.notes.warnings) == ("EPSG:21781", [])
    assert site.roofs.area_m2.sum() == pytest.approx(317.5, abs=0.1)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("EPSG:27700+5101", 27700),
        ("EPSG:27700 + EPSG:5101", 27700),
        ("urn:ogc:def:crs,crs:EPSG::28992,crs:EPSG::5109", 28992),
        (
            "http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/EPSG/0/27700&2=ODN",
            27700,
        ),
        ("OSGB36 / British National Grid + site datum 7", 27700),
        (f'COMPD_CS["x",{CRS(27700).to_wkt("WKT1_GDAL")},VERT_DATUM["Newlyn",2005]]', 27700),
        ("EPSG:28992,EPSG:5709", 7415),
        ("RD New", 28992),
        ("Lambert-93", 2154),
        ("urn:ogc:def:datum:EPSG::6149", 4149),
        ("EPSG:5101", None),
        ("unknown", None),
    ],
    ids=lambda value: str(value)[:30],
)
def test_spellings_of_a_crs(text, code):
    crs = try_crs(text)
    assert (crs and crs.to_epsg()) == code


def test_unknown_names_are_refused_with_their_namesakes():
    xy = np.array([[680600.0, 5152000.0]])
    with pytest.raises(UsageError, match=r"--crs: 'UTM 32N' is not a known map CRS. It could be EPSG:32632"):
        choose_crs("a", None, "UTM 32N", xy, "--crs")
    with pytest.raises(DataError, match=r"its CRS, 'local', is not a known map CRS.*save the file with it"):
        choose_crs("a", "local", None, xy, None)


@pytest.mark.parametrize(
    ("declared", "point", "place"),
    [
        ("EPSG:25833", (33_391_000, 5_820_000), (13.39, 52.52)),
        ("EPSG:25833", (3_391_000, 5_820_000), (13.39, 52.52)),
        ("EPSG:4647", (360_000, 5_700_000), (6.99, 51.43)),
        ("EPSG:31468", (468_500, 5_333_300), (11.575, 48.137)),
    ],
)
def test_eastings_with_or_without_their_zone(declared, point, place):
    xy = np.array([point], float)
    found = locate("a", choose_crs("a", declared, None, xy, "--crs").crs, xy, "--crs", Notes())
    assert (found.longitude, found.latitude) == pytest.approx(place, abs=0.01)


@pytest.mark.parametrize(
    ("code", "point", "warning"),
    [
        (
            32656,
            (334_000, 6_252_000),
            "at sea, while EPSG:32756, across the equator, puts it on land at 33.8",
        ),
        (31467, (4_468_500, 5_333_300), "outside that CRS's area of use.*Gauss-Kruger zone 4"),
        (25833, (-32_000, 6_734_000), None),  # Bergen, in the zone that all Norway uses
        (32756, (334_000, 6_252_000), None),
    ],
)
def test_a_place_outside_the_area_of_use(code, point, warning):
    notes = Notes()
    locate("a", CRS(code), np.array([point], float), "--crs", notes)
    assert [bool(re.search(warning, message)) for message in notes.warnings] == ([True] if warning else [])


def test_small_metres_in_geojson_are_not_degrees(tmp_path):
    with pytest.raises(DataError, match="--crs"):
        load(footprint(tmp_path / "a.geojson", [[0, 0], [10, 0], [10, 8], [0, 8], [0, 0]]))


@pytest.mark.parametrize("inwards", [False, True])
@pytest.mark.parametrize(("name", "swap"), [("EPSG:2180", False), ("urn:ogc:def:crs:EPSG::2180", True)])
def test_where_both_orders_fit_the_name_decides_and_not_the_winding(tmp_path, name, swap, inwards):
    scene = {"a": [[ring[::-1] if inwards else ring for ring in face] for face in box(0, 0, 10, 8, 6)]}
    path = write_citygml(tmp_path / "a.gml", scene, Place(19.94, 50.06, "EPSG:2180"), swap, crs=name)
    site = load(path)
    assert where(site) == (19.94, 50.06)
    assert ["--axis-order xy" in message for message in site.notes.warnings] == ([True] if swap else [])
    assert where(load(path, axis_order="xy" if swap else "yx")) != (19.94, 50.06)


@pytest.mark.parametrize("swap", [False, True])
@pytest.mark.parametrize(
    ("scene", "place", "reason"),
    [
        (turned_house(), Place(11.5, 48.1, "EPSG:4326"), "right angles"),
        (street(), Place(-3.7, 50.7, "EPSG:4326"), "at sea"),
        (street(), Place(103.62, 1.45, "EPSG:3414"), "within the area of use"),
    ],
)
def test_evidence_of_the_axis_order(tmp_path, scene, place, reason, swap):
    site = load(write_citygml(tmp_path / "a.gml", scene, place, swap))
    assert (where(site), site.notes.warnings) == ((place.longitude, place.latitude), [])
    assert reason in assumed(site, "the axis order").reason


def test_degrees_that_fit_both_ways_draw_a_warning(tmp_path):
    (warning,) = load(
        write_citygml(tmp_path / "a.gml", street(), Place(8.5, 47.4, "EPSG:4326"))
    ).notes.warnings
    assert "the site is at 47.4" in warning and "--axis-order yx" in warning


def test_geojson_with_latitude_first_is_noticed(tmp_path):
    ring = turned_house()["house"][0][0]
    swapped = Place(11.5, 48.1, "EPSG:4326").to_map([*ring, ring[0]])[:, [1, 0]]
    (warning,) = load(footprint(tmp_path / "a.geojson", swapped.tolist())).notes.warnings
    assert "N, 11.5000° E. If that is the place, pass --axis-order yx" in warning


def test_the_unit_of_height_in_a_crs_in_feet(tmp_path):
    path = write_layer(tmp_path / "a.gpkg", street(), NEW_YORK)
    with pytest.raises(DataError, match=r"are in. Pass --height-unit ft.*--crs EPSG:2263\+6360"):
        load(path)
    site = load(path, height_unit="ft")
    assert (top_m(site), assumed(site, "the unit of height").value) == (pytest.approx(22), "feet")
    overruled = load(path, crs="EPSG:2263+5703", height_unit="ft")
    assert (top_m(overruled), describe(overruled.frame.crs)) == (pytest.approx(22), "EPSG:2263")
    with pytest.raises(DataError, match=r"Save it in EPSG:2263\+6360"):
        settle_height_unit(
            "trees", choose_crs("trees", "EPSG:2263", None, np.array([[1e6, 2e5]]), None), None, None, Notes()
        )


@pytest.mark.parametrize("own", [NEW_YORK, Place(-73.98, 40.75, "EPSG:2263+5703")])
def test_height_unit_only_fills_in_for_context(tmp_path, own):
    path = write_layer(tmp_path / "a.gpkg", street(), NEW_YORK)
    context = write_layer(tmp_path / "b.gpkg", {"far": box(50, 0, 70, 20, 40)}, own)
    assert top_m(load(path, height_unit="ft", context=(str(context),))) == pytest.approx(40)


def test_heights_from_fields_keep_their_own_unit():
    model = replace(model_of(CASES / "block.geojson"), height=np.array([30.0]), min_height=np.array([10.0]))
    model.height_unit_m = FOOT_M
    placement = place(model, Inputs(), Notes())
    localise(model, placement, make_frame([placement]))
    assert (model.height[0], model.min_height[0]) == pytest.approx((9.144, 3.048))


@pytest.mark.parametrize("crs", ["EPSG:2263+6360", "EPSG:3857", "EPSG:4326+6360"])
def test_a_mesh_in_metres_stays_so_in_any_crs(tmp_path, crs):
    (path := tmp_path / "a.obj").write_text("v 0 0 6\nv 10 0 6\nv 10 8 6\nv 0 8 6\nf 1 2 3 4\n")
    model = model_of(path)
    model.surfaces.polygons.xyz[:] = np.resize(
        [[0, 0, 0], [10, 0, 0], [10, 8, 6]], model.surfaces.polygons.xyz.shape
    )
    model.in_metres = True
    origin = tuple(Place(-73.98, 40.75, crs).to_map([0, 0, 0]))
    placement = place(model, Inputs(crs=crs, origin=origin), Notes())
    localise(model, placement, make_frame([placement]))
    assert np.ptp(model.surfaces.polygons.xyz, axis=0) == pytest.approx([10, 8, 6], abs=0.01)


def test_coordinates_that_give_no_place():
    model = model_of(CASES / "ch1903.gml")
    model.surfaces.polygons.xyz[:] = 1
    with pytest.raises(DataError, match="a mesh does not say where on Earth it is"):
        place(replace(model, is_mesh=True, crs=None), Inputs(), Notes())
    model.surfaces.polygons.xyz[:] = np.nan
    with pytest.raises(DataError, match="none of its coordinates is a number"):
        place(model, Inputs(), Notes())
