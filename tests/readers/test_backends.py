"""Layers through fiona and through pyogrio: the same features, from plain local files only."""

import json
import socket
import sqlite3
import struct
import sys
import threading
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
import shapely
from gis_files import collection, feature, features_of, map_square, roof_m2, site_of, square, written
from scenes import BOLZANO, polygon_wkb, street, write_layer, write_records

from roofsun.errors import DataError
from roofsun.inspection.report import inspect
from roofsun.options import Inputs
from roofsun.readers.files import Scratch, find
from roofsun.readers.vector import feature_table, list_layers

FILES = Path(__file__).parents[1] / "data" / "formats"
ONE_ROOF = pytest.approx(100, rel=0.003)


@pytest.fixture(params=["fiona", "pyogrio"])
def backend(request, monkeypatch):
    if request.param == "fiona":
        pytest.importorskip("fiona", exc_type=ImportError)
    else:
        monkeypatch.setitem(sys.modules, "fiona", None)


@pytest.mark.parametrize("name", ["a.shp", "a.gpkg", "a.fgb", "a.geojson", "a.gdb", "a.sqlite"])
def test_formats_under_a_path_that_looks_like_a_url(backend, tmp_path, monkeypatch, name):
    (tmp_path / "plain").mkdir()
    write_layer(tmp_path / "plain" / name, street(), driver="OpenFileGDB" if name == "a.gdb" else None)
    monkeypatch.chdir(tmp_path)
    folder = (tmp_path / "plain").rename(
        "zip Solar! {a} [1]#" if sys.platform == "win32" else "zip:Solar! {a} [1]#?"
    )
    assert roof_m2(site_of(folder / name)) == pytest.approx(2 * 12 * 5 + 64, rel=0.003)


def test_values_keep_their_type_beside_missing_ones(backend, tmp_path):
    full = {"id": 2**60 + 1, "floors": 3, "height": 2.5, "listed": True, "name": "Tür"}
    path = write_records(
        tmp_path / "a.gpkg", "Polygon", [polygon_wkb([square()])] * 2, [full, {}], "EPSG:4326"
    )
    first, second = (own for _, own in features_of(path))
    assert (repr(first), second) == (repr(full), dict.fromkeys(full))


def test_a_field_that_mixes_numbers_and_text(backend, tmp_path):
    heights = [8, "40 ft", 5.5, "330'"]
    features = (feature(square(30 * k), height=height) for k, height in enumerate(heights))
    site = site_of(written(tmp_path / "a.geojson", collection(*features)))
    assert site.roofs.height_m.tolist() == pytest.approx([8, 12.192, 5.5, 100.584])


def test_inspect_asks_for_a_crs_in_place_of_one_that_does_not_fit(tmp_path):
    path = written(tmp_path / "a.geojson", collection(feature(map_square(), height=5)))
    assert inspect(str(path), Inputs())["command"].endswith("--crs EPSG:CODE")


def circle_wkb():
    """A curve polygon: a circle of 10 m radius."""
    x, y, _ = BOLZANO.to_map([0, 0, 0])
    return struct.pack("<BIIBII6d", 1, 10, 1, 1, 8, 3, x - 10, y, x + 10, y, x - 10, y)


def test_curve_polygon(backend, tmp_path):
    path = write_records(tmp_path / "a.gpkg", "Unknown", [circle_wkb()], [{"height": 5}], BOLZANO.crs)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE gpkg_geometry_columns SET geometry_type_name = 'CURVEPOLYGON'")
    assert roof_m2(site_of(path)) == pytest.approx(100 * np.pi, rel=0.005)


@pytest.mark.parametrize(
    ("name", "code", "member"),
    [("GEOMETRY", 1016, 1017), ("TIN", 1016, 1017), ("POLYHEDRALSURFACE", 1015, 1003)],
)
def test_tin_and_polyhedral_surface(backend, tmp_path, name, code, member):
    a, b, c, d, _ = map_square(z=5)
    triangles = [
        struct.pack("<BI", 1, member) + polygon_wkb([ring])[5:] for ring in ([a, b, c, a], [a, c, d, a])
    ]
    wkb = struct.pack("<BII", 1, code, 2) + b"".join(triangles)
    path = write_records(tmp_path / "a.gpkg", "Unknown", [wkb], [{"id": "a"}], BOLZANO.crs)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE gpkg_geometry_columns SET geometry_type_name = ?, z = 1", [name])
    assert roof_m2(site_of(path)) == ONE_ROOF


@pytest.mark.parametrize("name", ["multipatch.shp", "tin.fgb"])
def test_layers_of_triangles(backend, name):
    assert roof_m2(site_of(FILES / name)) == ONE_ROOF


HOUSE = feature(square(), height=5)
PIN = {"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": square()[0]}}
MIXED = HOUSE | {
    "geometry": {"type": "GeometryCollection", "geometries": [PIN["geometry"], HOUSE["geometry"]]}
}
LONG = feature(square(), height=5, note="x" * 20_000)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("single.json", json.dumps(HOUSE)),
        ("collection.geojson", collection(MIXED)),
        ("point_first.geojson", collection(PIN, HOUSE)),
        ("lines.txt", f"{json.dumps(PIN)}\n{json.dumps(HOUSE)}\n"),
        ("long_lines.geojson", f"{json.dumps(LONG)}\n\n{json.dumps(PIN)}"),
        ("records", f"\x1e{json.dumps(HOUSE)}\n"),
        ("misnamed.shp", collection(HOUSE)),
    ],
    ids=lambda value: value[:20],
)
def test_geojson_keeps_its_polygons(backend, tmp_path, name, text):
    assert roof_m2(site_of(written(tmp_path / name, text))) == ONE_ROOF


def test_other_layers_are_named(backend, tmp_path):
    path = write_layer(tmp_path / "a.gpkg", street(), layer="roofs")
    write_records(path, "Point", [shapely.Point(0, 0).wkb], [{"n": 1}], BOLZANO.crs, layer="lamps")
    assert any("lamps (points)" in remark for remark in site_of(path).notes.remarks)
    with pytest.raises(DataError, match="no layer 'roof'"):
        site_of(path, layer="roof")


def test_shapefile_with_parts_missing_or_mixed_up(tmp_path):
    path = write_layer(tmp_path / "a.shp", street())
    write_layer(tmp_path / "b.shp", {"tower": street()["tower"]}).with_suffix(".dbf").replace(
        tmp_path / "a.dbf"
    )
    with pytest.raises(DataError, match="but 6 rows of attributes"):
        site_of(path)
    path.with_suffix(".shx").unlink()
    with pytest.raises(DataError, match=r"\.shx file is missing"):
        site_of(path)


def test_layer_with_fewer_records_than_it_states(backend, tmp_path):
    path = write_layer(tmp_path / "a.gpkg", street())
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE gpkg_ogr_contents SET feature_count = 99")
    with pytest.raises(DataError, match="damaged or cut off"):
        site_of(path)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.gpkg", b"SQLite format 3\0" + b"x" * 200),
        ("a.fgb", b"fgb\x03fgb\0" + b"x" * 200),
        ("b.fgb", b"x" * 200),
        ("a.gdb/readme", b"x"),
        ("a.geojson", collection(HOUSE, HOUSE)[:-40]),
        ("a.geojsonl", f"{json.dumps(HOUSE)}\n{json.dumps(HOUSE)[:-40]}"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_damaged_files(backend, tmp_path, name, content):
    written(tmp_path / name, content)
    with pytest.raises(DataError, match="damaged or cut off"):
        site_of(tmp_path / name.partition("/")[0])


@pytest.mark.parametrize(
    "name",
    ["paris-polygonz/Bati.shp", "bad-muskau/lod2_33476_5710_2_sn_shape.zip", "krakow/several_buildings.gpkg"],
)
def test_both_backends_give_the_same_rings_of_real_layers(data, monkeypatch, name):
    pytest.importorskip("fiona", exc_type=ImportError)

    def read():
        scratch = Scratch()
        (file,) = find([str(data / name)], ["layer"], "a layer", scratch)
        tables = [feature_table(layer) for layer in list_layers(file, scratch)]
        # Versions of GDAL differ in the order of a record's polygons.
        return [
            (sorted(map(json.dumps, polygons)), own) for table in tables for polygons, own in table.features
        ]

    through_fiona = read()
    monkeypatch.setitem(sys.modules, "fiona", None)
    is_same = read() == through_fiona
    assert is_same


@pytest.fixture
def url(monkeypatch):
    """The address of a listener of our own. The test fails if anything connects to it."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    requests = []
    with socket.create_server(("127.0.0.1", 0)) as server:

        def listen():
            while True:
                with server.accept()[0] as connection:
                    if (request := connection.recv(200)) == b"stop":
                        return
                    requests.append(request)

        thread = threading.Thread(target=listen, daemon=True)
        thread.start()
        yield f"http://127.0.0.1:{server.getsockname()[1]}"
        with socket.create_connection(server.getsockname()) as last:
            last.sendall(b"stop")
        thread.join()
    assert requests == []


@pytest.mark.parametrize("key", ['"crs"', '"CRS"', '"\\u0063rs"'])
def test_a_crs_link_is_read_but_not_followed(backend, tmp_path, url, key):
    def linking(href):
        link = {"type": "link", "properties": {"href": href, "url": href}}
        house = feature(map_square(), height=5)
        house["geometry"]["crs"] = link
        return written(tmp_path / "a.geojson", collection(house, crs=link).replace('"crs"', key))

    assert roof_m2(site_of(linking(f"{url}/ref/epsg/32632/proj4/"))) == ONE_ROOF
    with pytest.raises(DataError, match="--crs"):
        site_of(linking(f"{url}/mine"))


def test_a_crs_name_is_not_downloaded(backend, tmp_path, url):
    named = collection(HOUSE, crs={"type": "name", "properties": {"name": f"{url}/mine"}})
    assert roof_m2(site_of(written(tmp_path / "a.geojson", named))) == ONE_ROOF


@pytest.mark.parametrize(
    "suffix", ".vrt .shp .gpkg .geojson .json .gdalg.json .dxf .osm .kml .csv .tif".split()
)
def test_descriptions_of_other_data_are_refused_under_any_name(backend, tmp_path, url, suffix):
    source = f"<SrcDataSource>{url}/a.geojson</SrcDataSource>"
    descriptions = {
        "OGR VRT": f'<OGRVRTDataSource><OGRVRTLayer name="a">{source}</OGRVRTLayer></OGRVRTDataSource>',
        "GDALG": json.dumps(
            {"type": "gdal_streamed_alg", "command_line": f"gdal vector pipeline read {url}/a"}
        ),
        "web service": f"<OGRWFSDataSource><URL>{url}</URL></OGRWFSDataSource>",
    }
    for what, text in descriptions.items():
        with pytest.raises(DataError, match=what):
            inspect(str(written(tmp_path / f"a{suffix}", text)), Inputs())


@pytest.mark.parametrize("name", ["a.sqlite", "a.gpkg"])
def test_a_virtual_table_is_refused(backend, tmp_path, url, name):
    path = write_layer(tmp_path / name, street())
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA writable_schema = ON")
        sql = f"CREATE VIRTUAL TABLE far USING VirtualOGR('{url}/a.geojson')"
        database.execute("INSERT INTO sqlite_master VALUES ('table', 'far', 'far', 0, ?)", [sql])
    with pytest.raises(DataError, match="'far' is virtual"):
        site_of(path)


def test_links_in_gml_and_kml_are_not_followed(tmp_path, url):
    positions = " ".join(f"{x} {y}" for x, y in map_square())
    gml = f"""<!DOCTYPE c SYSTEM "{url}/a.dtd"><gml:FeatureCollection xmlns:gml="http://www.opengis.net/gml/3.2"
        xmlns:bu="http://inspire.ec.europa.eu/schemas/bu-core2d/4.0" xmlns:xlink="http://www.w3.org/1999/xlink"
        xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
        xsi:schemaLocation="urn:a {url}/wfs?SERVICE=WFS&amp;REQUEST=DescribeFeatureType&amp;TYPENAME=bu:Building">
        <gml:featureMember xlink:href="{url}/b"/><gml:featureMember><bu:Building><bu:parts xlink:href="{url}/p"/>
        <bu:numberOfFloorsAboveGround>2</bu:numberOfFloorsAboveGround><bu:geometry2D>
        <gml:MultiSurface srsName="{url}/def/crs/EPSG/0/32632"><gml:surfaceMember xlink:href="{url}/s"/>
        <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>{positions}</gml:posList>
        </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember></gml:MultiSurface>
        </bu:geometry2D></bu:Building></gml:featureMember></gml:FeatureCollection>"""
    assert roof_m2(site_of(written(tmp_path / "a.gml", gml))) == ONE_ROOF
    points = " ".join(f"{x},{y},5" for x, y in square())
    kml = f"""<kml><Document><NetworkLink><Link><href>{url}/a.kml</href></Link></NetworkLink><Placemark>
        <styleUrl>{url}/s.kml#a</styleUrl><Polygon><altitudeMode>relativeToGround</altitudeMode><outerBoundaryIs>
        <LinearRing><coordinates>{points}</coordinates></LinearRing></outerBoundaryIs></Polygon>
        </Placemark></Document></kml>"""
    site = site_of(written(tmp_path / "a.kml", kml))
    assert roof_m2(site) == ONE_ROOF
    assert "network links are not followed" in site.notes.warnings[0]
