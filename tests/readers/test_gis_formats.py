"""GeoParquet, OpenStreetMap, INSPIRE, KML, DXF and WKT tables. Every footprint here is 10 m square."""

import bz2
import gzip
import json
import shutil
import zipfile
from pathlib import Path

import geopandas
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely
from gis_files import features_of, map_square, roof_m2, site_of, square, written
from scenes import BOLZANO, box, gable

from roofsun.errors import DataError

CASES = Path(__file__).parents[1] / "data" / "formats"


def m2(area):
    return pytest.approx(area, rel=0.003)


def top_m(site):
    return site.surfaces.polygons.xyz[:, 2].max()


def counts(site):
    (count,) = site.notes.objects
    return count["held"], count["analysed"] + count["shading_only"], count["skipped"]


# GeoParquet


@pytest.mark.parametrize("encoding", ["WKB", "geoarrow"])
@pytest.mark.parametrize("is_multi", [False, True])
def test_geoparquet_in_its_own_crs_with_nested_columns(tmp_path, encoding, is_multi):
    shapes = [shapely.Polygon(map_square(x)) for x in (0, 30)]
    frame = geopandas.GeoDataFrame(
        {"height": [7.0, 9.0], "names": [{"primary": "Tür"}, None]},
        geometry=[shapely.MultiPolygon([shape]) for shape in shapes] if is_multi else shapes,
        crs=BOLZANO.crs,
    )
    frame.rename_geometry("outline").to_parquet(tmp_path / "part-0", geometry_encoding=encoding)
    site = site_of(tmp_path / "part-0")
    assert (roof_m2(site), top_m(site), site.frame.latitude) == (m2(200), 9, pytest.approx(46.5, abs=1e-3))
    assert features_of(tmp_path / "part-0")[0].attributes == {"height": 7, "names": '{"primary": "Tür"}'}


def parquet(path, wkb, **about):
    table = pa.table({"geometry": [wkb], "height": [5]})
    geo = {"primary_column": "geometry", "columns": {"geometry": about}}
    pq.write_table(table.replace_schema_metadata({"geo": json.dumps(geo)} if about else None), path)
    return path


def test_geoparquet_is_in_degrees_unless_its_crs_is_null(tmp_path):
    wkb = shapely.GeometryCollection([shapely.Point(square()[0]), shapely.Polygon(square())]).wkb
    assert roof_m2(site_of(parquet(tmp_path / "a.parquet", wkb, encoding="WKB"))) == m2(100)
    assert roof_m2(site_of(parquet(tmp_path / "plain.parquet", wkb))) == m2(100)
    with pytest.raises(DataError, match="what CRS"):
        site_of(parquet(tmp_path / "b.parquet", wkb, encoding="WKB", crs=None))


def test_bad_parquet(tmp_path):
    pq.write_table(pa.table({"a": [1]}), tmp_path / "a.parquet")
    with pytest.raises(DataError, match=r"no geometry \(columns: a\)"):
        site_of(tmp_path / "a.parquet")
    with pytest.raises(DataError, match="damaged"):
        site_of(written(tmp_path / "b.parquet", (tmp_path / "a.parquet").read_bytes()[:-20]))
    with pytest.raises(DataError, match="a geometry is cut off"):
        site_of(parquet(tmp_path / "c.parquet", b"\x01\x03", encoding="WKB"))
    with pytest.raises(DataError, match="WKB type 10"):
        site_of(parquet(tmp_path / "d.parquet", b"\x01\x0a\0\0\0", encoding="WKB"))


def test_parquet_attribute_that_python_cannot_hold(tmp_path):
    far = pa.array([2**60], pa.timestamp("ms"))
    pq.write_table(
        pa.table({"geometry": [shapely.Polygon(square()).wkb], "built": far}), tmp_path / "a.parquet"
    )
    with pytest.raises(DataError, match="damaged"):
        site_of(tmp_path / "a.parquet")


def test_helsinki_geoparquet(data):
    assert len(features_of(data / "more/helsinki_buildings_all.parquet")) == 1932


# OpenStreetMap


def osm():
    """Ways before nodes, as Overpass writes them. Way 7 and relation 7 share their number."""
    rings = {
        7: square(),
        2: square(30, 20),
        3: square(35, 5)[:],
        4: square(70),
        5: square(100),
        6: square(130),
    }
    rings[3] = [[x, y + 5e-5] for x, y in rings[3]]
    tags = {
        7: '<tag k="building" v="yes"/><tag k="height" v="12 m"/><tag k="name" v="&quot;A&quot;, b=>c"/>',
        4: '<tag k="building:part" v="yes"/><tag k="height" v="5"/>',
        5: '<tag k="building" v="yes"/>',
        6: '<tag k="landuse" v="grass"/>',
    }
    text = ""
    for way in rings:
        nodes = "".join(f'<nd ref="{way}{k % 4}"/>' for k in range(5))
        text += f'<way id="{way}">{nodes}{tags.get(way, "")}</way>'
    text += (
        '<relation id="7"><member type="way" ref="2" role="outer"/><member type="way" ref="3" role="inner"/>'
        '<tag k="type" v="multipolygon"/><tag k="building" v="yes"/><tag k="building:levels" v="2"/></relation>'
    )
    for way, ring in rings.items():
        for k, (x, y) in enumerate(ring[:4]):
            if (way, k) != (5, 2):  # beyond the edge of the extract
                text += f'<node id="{way}{k}" lon="{x:.7f}" lat="{y:.7f}"/>'
    return f'<?xml version="1.0"?><osm version="0.6">{text}</osm>'.encode()


@pytest.mark.parametrize(
    ("name", "pack"), [("map", bytes), ("a.osm.bz2", bz2.compress), ("a.osm.gz", gzip.compress)]
)
def test_osm_gives_ways_parts_and_multipolygons_and_lists_what_is_cut(tmp_path, name, pack):
    path = written(tmp_path / name, pack(osm()))
    by_id = {feature.attributes["osm_id"]: feature.attributes for feature in features_of(path)}
    assert set(by_id) == {"w7", "w4", "r7"}
    assert (by_id["w7"]["name"], by_id["r7"]["building:levels"]) == ('"A", b=>c', "2")
    site = site_of(path)
    assert roof_m2(site) == m2(100 + 100 + 400 - 25)
    assert [fault.feature for fault in site.notes.faults if "edge" in fault.reason] == ["w5"]
    assert counts(site) == (4, 3, 1)


def test_helsinki_pbf(data):
    """osmium finds 554 ways and 78 multipolygons, of which 54 and 6 lack nodes or are open."""
    site = site_of(data / "more/Helsinki.osm.pbf")
    assert counts(site)[0] == 554 + 78
    assert sum("edge of the extract" in fault.reason for fault in site.notes.faults) == 54 + 6


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"<osm></osm>", "nothing in it is tagged as a building"),
        (b'<osm><way id="x"/></osm>', "'x' is no id"),
        (b"<osm><way id='1'>", "damaged or cut off"),
        (b"\0\0\0\x0d\n\tOSMHeader\x18\x40\x0a\x70abc", "a block cannot be unpacked"),
        (b'<!DOCTYPE osm [<!ENTITY a "b">]><osm/>', "entities"),
    ],
)
def test_bad_osm(tmp_path, content, message):
    with pytest.raises(DataError, match=message):
        site_of(written(tmp_path / "a.osm", content))


# INSPIRE


def inspire(*members):
    return (
        '<wfs:FeatureCollection xmlns:wfs="http://www.opengis.net/wfs/2.0" xmlns:gml="http://www.opengis.net/gml/3.2"'
        ' xmlns:bu="http://inspire.ec.europa.eu/schemas/bu-core2d/4.0" xmlns:xlink="http://www.w3.org/1999/xlink">'
        + "".join(f"<wfs:member>{member}</wfs:member>" for member in members)
        + "</wfs:FeatureCollection>"
    )


def unit(name, ring, more="", kind="Building", srs="urn:ogc:def:crs:EPSG::32632"):
    positions = " ".join(str(value) for point in ring for value in point)
    return (
        f'<bu:{kind} gml:id="g.{name}"><bu:inspireId><bu:Identifier><bu:localId>{name}</bu:localId></bu:Identifier>'
        f"</bu:inspireId>{more}<bu:geometry2D><bu:BuildingGeometry2D><bu:geometry>"
        f'<gml:Polygon srsName="{srs}"><gml:exterior><gml:LinearRing><gml:posList>{positions}</gml:posList>'
        f"</gml:LinearRing></gml:exterior></gml:Polygon></bu:geometry></bu:BuildingGeometry2D></bu:geometry2D></bu:{kind}>"
    )


def height(value, uom="m"):
    return (
        f'<bu:heightAboveGround><bu:HeightAboveGround><bu:value uom="{uom}">{value}</bu:value>'
        "</bu:HeightAboveGround></bu:heightAboveGround>"
    )


def floors(number):
    return f"<bu:numberOfFloorsAboveGround>{number}</bu:numberOfFloorsAboveGround>"


def test_inspire_extended_profile_leaves_nothing_beside_the_file(tmp_path):
    site = site_of(shutil.copy(CASES / "inspire_bu.gml", tmp_path))
    assert (roof_m2(site), top_m(site), site.notes.warnings) == (m2(240), 6, [])
    assert [path.name for path in tmp_path.iterdir()] == ["inspire_bu.gml"]


@pytest.mark.parametrize(
    ("srs", "step"),
    [
        ("http://www.opengis.net/def/crs/EPSG/0/4258", -1),
        ("urn:ogc:def:crs:EPSG::4326", -1),
        ("EPSG:4326", 1),
    ],
)
def test_inspire_axis_order_and_feet(tmp_path, srs, step):
    ring = [point[::step] for point in square()]
    site = site_of(
        written(tmp_path / "a.xml", inspire(unit("a", ring, height(30, "ft") + height(5), srs=srs)))
    )
    assert (site.frame.latitude, top_m(site)) == pytest.approx((46.5, 9.144), abs=1e-3)


def test_inspire_parts_inline_and_linked(tmp_path):
    inline = f"<bu:parts>{unit('p', map_square(), floors(3), 'BuildingPart')}</bu:parts>"
    members = [
        unit("a", map_square(), inline),
        unit("q", map_square(30), height(8), "BuildingPart"),
        unit("b", map_square(30), '<bu:parts xlink:href="#g.q"/>'),
    ]
    names = ["localId", "is_part", "building_id", "numberOfFloorsAboveGround", "heightAboveGround"]
    rows = [
        [own[name] for name in names]
        for _, own in features_of(written(tmp_path / "a.gml", inspire(*members)))
    ]
    assert rows == [
        ["a", False, None, None, None],
        ["p", True, "a", 3, None],
        ["q", True, "b", None, 8],
        ["b", False, None, None, None],
    ]


def test_spanish_cadastre_has_its_parts_in_a_second_file(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("A.1.building.gml", inspire(unit("7", map_square())))
        archive.writestr(
            "A.1.buildingpart.gml", inspire(unit("7_part1", map_square(), floors(4), "BuildingPart"))
        )
        archive.writestr("A.1.otherconstruction.gml", inspire())
    site = site_of(tmp_path / "a.zip")
    assert (len(site.building_numbers), roof_m2(site), top_m(site)) == (1, m2(100), 12)


def test_bad_inspire(tmp_path):
    other = unit("b", map_square(), srs="EPSG:25832")
    with pytest.raises(DataError, match="several CRSs"):
        site_of(written(tmp_path / "a.gml", inspire(unit("a", map_square()), other)))
    with pytest.raises(DataError, match="unknown unit 'ell'"):
        site_of(written(tmp_path / "a.gml", inspire(unit("a", map_square(), height(3, "ell")))))
    written(tmp_path / "two/building.gml", inspire(unit("a", map_square())))
    with pytest.raises(DataError, match="different CRSs"):
        site_of(written(tmp_path / "two/buildingpart.gml", inspire(other)).parent)


# KML


def polygon(ring, mode="relativeToGround"):
    points = " ".join(", ".join(map(str, point)) for point in ring)
    return (
        f"<Polygon><extrude>1</extrude><altitudeMode>{mode}</altitudeMode><outerBoundaryIs><LinearRing>"
        f"<coordinates>{points}</coordinates></LinearRing></outerBoundaryIs></Polygon>"
    )


def kml(**folders):
    body = "".join(
        f"<Folder><name>{name}</name>{''.join(f'<Placemark>{own}</Placemark>' for own in placemarks)}</Folder>"
        for name, placemarks in folders.items()
    )
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document><gx:undeclared/>{body}</Document></kml>'


def test_extruded_kmz_in_several_folders(tmp_path):
    two = f"<name>two</name><MultiGeometry>{polygon(square(30, z=5))}{polygon(square(40, z=20))}</MultiGeometry>"
    data = '<ExtendedData><Data name="height"><value>8</value></Data></ExtendedData>'
    content = kml(
        east=[two, "<Point><coordinates>11,46</coordinates></Point>"],
        west=[data + polygon(square(), "clampToGround"), polygon(square(-50, 200), "clampToGround")],
    )
    with zipfile.ZipFile(tmp_path / "a.kmz", "w") as archive:
        archive.writestr("doc.kml", content)
    assert [float(own["height"]) for _, own in features_of(tmp_path / "a.kmz")] == [5, 20, 8]
    site = site_of(tmp_path / "a.kmz")
    assert (len(site.building_numbers), roof_m2(site), top_m(site), counts(site)) == (
        2,
        m2(300),
        20,
        (5, 3, 2),
    )
    assert "lie on the ground" in site.notes.warnings[0]
    assert roof_m2(site_of(tmp_path / "a.kmz", layer="east")) == m2(200)
    with pytest.raises(DataError, match="one of: east, west"):
        site_of(tmp_path / "a.kmz", layer="north")


def test_absolute_altitudes_are_no_heights(tmp_path):
    roofs = [polygon(square(x, z=z), "absolute") for x, z in ((0, 280), (30, 290))]
    site = site_of(written(tmp_path / "a.kml", kml(all=roofs)))
    assert (roof_m2(site), top_m(site)) == (m2(200), 290)
    assert site.surfaces.polygons.xyz[:, 2].min() > 250
    with pytest.raises(DataError, match="some from sea level"):
        site_of(written(tmp_path / "b.kml", kml(all=[*roofs, polygon(square(60, z=9))])))
    with pytest.raises(DataError, match="damaged or cut off"):
        site_of(written(tmp_path / "c.kml", kml(all=roofs)[:-80]))


# DXF


def tags(*pairs):
    return "".join(f"{code}\n{value}\n" for code, value in pairs)


def point(xyz, number=0):
    return [(10 * axis + number, value) for axis, value in enumerate(xyz, 1)]


def face(ring, layer="0"):
    return tags((0, "3DFACE"), (8, layer), *(pair for k, xyz in enumerate(ring) for pair in point(xyz, k)))


def polyline(ring, layer="0"):
    vertices = "".join(tags((0, "VERTEX"), *point(xyz), (70, 32)) for xyz in ring)
    return tags((0, "POLYLINE"), (8, layer), (66, 1), (70, 9)) + vertices + tags((0, "SEQEND"))


def polyface(faces):
    """Quadrilaterals, whose first edge is hidden, which a negative index says."""
    text = tags((0, "POLYLINE"), (8, "0"), (66, 1), (70, 64))
    text += "".join(tags((0, "VERTEX"), *point(xyz), (70, 192)) for (ring,) in faces for xyz in ring)
    for k in range(0, 4 * len(faces), 4):
        text += tags(
            (0, "VERTEX"), *point((0, 0, 0)), (70, 128), (71, -k - 1), (72, k + 2), (73, k + 3), (74, k + 4)
        )
    return text + tags((0, "SEQEND"))


def dxf(path, entities, units=6, block=""):
    header = tags((9, "$INSUNITS"), (70, units))
    blocks = tags((0, "BLOCK"), (2, "house"), *point((0, 0, 0))) + block + tags((0, "ENDBLK"))
    sections = {"HEADER": header, "BLOCKS": blocks, "ENTITIES": entities}
    text = "".join(
        tags((0, "SECTION"), (2, name)) + body + tags((0, "ENDSEC")) for name, body in sections.items()
    )
    return written(path, text + tags((0, "EOF")))


HERE = {"crs": "EPSG:4326", "origin": (11.35, 46.5, 0)}
CUBE = box(0, 0, 10, 10, 10)


def test_dxf_faces_polyface_and_blocks(tmp_path):
    loose = "".join(face(ring) for (ring,) in box(30, 0, 40, 10, 5))
    insert = tags((0, "INSERT"), (8, "0"), (2, "house"), *point((60, 0, 0)), (41, 2))
    ground = face([(-9, -9, 0), (99, -9, 0), (99, 99, 0), (-9, 99, 0)], "Terrain")
    path = dxf(tmp_path / "a.dxf", polyface(CUBE) + loose + insert + ground, block=polyface(CUBE))
    site = site_of(path, **HERE)
    assert (len(site.building_numbers), roof_m2(site), counts(site)) == (3, m2(400), (9, 8, 1))
    assert site.notes.warnings == []


@pytest.mark.parametrize(
    ("units", "per_metre", "given", "is_doubtful"),
    [(4, 1000, None, False), (2, 1 / 0.3048, None, False), (4, 1, None, True), (6, 100, "cm", False)],
)
def test_dxf_units(tmp_path, units, per_metre, given, is_doubtful):
    faces = "".join(face([[per_metre * value for value in xyz] for xyz in ring]) for (ring,) in CUBE)
    site = site_of(dxf(tmp_path / "a.dxf", faces, units), mesh_unit=given, **HERE)
    assert (roof_m2(site), top_m(site), bool(site.notes.warnings)) == (m2(100), m2(10), is_doubtful)


def test_dxf_3d_polylines_on_the_map(tmp_path):
    roofs = "".join(polyline(BOLZANO.to_map(ring).tolist(), "roofs") for (ring,) in gable())
    assert roof_m2(site_of(dxf(tmp_path / "a.dxf", roofs, 0), crs=BOLZANO.crs)) == m2(2 * 12 * 5)
    path = dxf(tmp_path / "b.dxf", roofs + polyline(map_square(-50, 100, 0)[:4], "plot"))
    with pytest.raises(DataError, match="several layers have closed polylines"):
        site_of(path, crs=BOLZANO.crs)
    with pytest.raises(DataError, match="Did you mean 'roofs'"):
        site_of(path, crs=BOLZANO.crs, layer="roof")
    assert roof_m2(site_of(path, crs=BOLZANO.crs, layer="roofs")) == m2(120)


def test_dxf_names_what_it_leaves_out(tmp_path):
    mesh = tags((0, "MESH"), (100, "AcDbSubDMesh"))
    site = site_of(dxf(tmp_path / "a.dxf", polyface(CUBE) + mesh + polyline(CUBE[0][0])), **HERE)
    assert "1 MESH objects" in site.notes.warnings[0]
    assert "1 closed polylines" in site.notes.warnings[1]
    with pytest.raises(DataError, match="EXPLODE"):
        site_of(dxf(tmp_path / "b.dxf", mesh), **HERE)


# Text


def test_gzipped_geojson_lines_called_csv():
    assert [own["height"] for _, own in features_of(CASES / "footprints.csv.gz")] == [7, -1, -1, -1, -1]


def test_csv_with_wkt(tmp_path):
    row = f'7,"{shapely.Polygon(square()).wkt}"\n'
    assert roof_m2(site_of(written(tmp_path / "a.csv", f"height,geometry\n{row}"))) == m2(100)
    ewkt = f'height,shape\n7,"SRID=32632;{shapely.Polygon(map_square()).wkt}"\n'
    assert roof_m2(site_of(written(tmp_path / "b.csv", ewkt))) == m2(100)
    with pytest.raises(DataError, match="no column holds its polygons"):
        site_of(written(tmp_path / "c.csv", f"x{row}"))
