"""Which format a file is taken for, which files of a folder are read, and what is said of the others."""

import gzip
import zipfile

import pytest
from gis_files import collection, feature, site_of, square, written
from scenes import street, write_layer

from roofsun.errors import DataError
from roofsun.inspection.report import inspect
from roofsun.options import Inputs
from roofsun.readers.files import Scratch, find, one_file

PLACED_MODEL = "<kml><Placemark><Model><Link><href>a.dae</href></Link></Model></Placemark></kml>"


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [("a.vrt", "<VRTDataset/>", "raster"), ("a.dae", "<COLLADA/>", "mesh"), ("a.kml", PLACED_MODEL, "mesh")],
)
def test_format(tmp_path, name, text, expected):
    (tmp_path / name).write_text(text)
    assert one_file(str(tmp_path / name), Scratch()).format == expected


def test_kmz_with_a_model_stays_packed(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.kmz", "w") as archive:
        archive.writestr("doc.kml", PLACED_MODEL)
    file = one_file(str(tmp_path / "a.kmz"), Scratch())
    assert (file.path.name, file.format) == ("a.kmz", "mesh")


def test_ogr_vrt_is_refused(tmp_path):
    (tmp_path / "a.vrt").write_text("<OGRVRTDataSource/>")
    with pytest.raises(DataError, match="OGR VRT"):
        one_file(str(tmp_path / "a.vrt"), Scratch())


HTML = b"<!DOCTYPE html>\n<html><body>404</body></html>"
POINTER = b"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n"
IFC = b"ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));"
HOUSE = collection(feature(square(), height=5))


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.ifc", IFC, "IFC building model.*IfcConvert"),
        ("a.txt", IFC, "IFC building model"),
        ("tileset.json", b'{"asset": {"version": "1.0"}, "geometricError": 5, "root": {}}', "3D Tiles"),
        ("a.b3dm", b"b3dm\x01\0\0\0", "b3dmToGlb"),
        ("a.skp", b"\xff\xfe\xff\x0e" + "SketchUp Model".encode("utf-16-le"), "SketchUp.*Export"),
        ("a.dxf", b"AC1032\0\0\0\0\0", "DWG.*dwg2dxf"),
        ("a.fbx", b"Kaydara FBX Binary  \0", "FBX.*assimp export"),
        ("a.3ds", b"MM\x10\0\0\0", "3D Studio.*assimp export"),
        ("a.rvt", b"\xd0\xcf\x11\xe0", "Revit"),
        ("a.e57", b"ASTM-E57\x01\0", "E57.*pdal translate"),
        ("a.pmtiles", b"PMTiles\x03", "map tiles.*ogr2ogr"),
        ("a.mbtiles", b"SQLite format 3\0", "map tiles"),
        ("a.gml", b"<?xml version='1.0'?>\n<ows:ExceptionReport>", "server's error"),
        ("a.xml", b'<feed xmlns="http://www.w3.org/2005/Atom"></feed>', "ATOM feed"),
        ("a.pdf", b"%PDF-1.7", "PDF"),
        ("a.png", b"\x89PNG\r\n", "picture"),
        ("a.foo", b"\x01\x02", "no format that roofsun knows.*ogr2ogr"),
        ("a.csv", b'{"some": "thing"}', "no format that roofsun knows"),
        *((f"a.{suffix}", HTML, "web page") for suffix in ("zip", "gml", "csv", "shp")),
        *((f"a.{suffix}", POINTER, "git lfs pull") for suffix in ("gpkg", "gz", "obj")),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_a_file_that_is_not_read_is_named_with_a_remedy(tmp_path, name, content, words):
    path = written(tmp_path / name, content)
    with pytest.raises(DataError, match=words):
        inspect(str(path), Inputs())
    with pytest.raises(DataError, match=words):
        site_of(path)


@pytest.mark.parametrize("name", ["a.epw", "a.tif", "a.laz", "a.xyz"])
def test_a_web_page_is_neither_weather_nor_terrain(tmp_path, name):
    with pytest.raises(DataError, match="web page"):
        inspect(str(written(tmp_path / name, HTML)), Inputs())


def test_prose_is_neither_weather_nor_terrain(tmp_path):
    with pytest.raises(DataError, match="it is text, but neither"):
        inspect(str(written(tmp_path / "a.txt", "Dear reader,\nhere is the town.")), Inputs())


def test_packing_is_told_by_content(tmp_path):
    for name, content in (("a.geojson", gzip.compress(HOUSE.encode())), ("b.geojson.gz", HOUSE)):
        assert len(site_of(written(tmp_path / name, content)).roofs) == 1


def test_files_that_are_passed_over_are_named(tmp_path):
    files = {"town.geojson": HOUSE, "town.kml": "<kml/>", "town.geojson.bak": HOUSE, "readme.txt": "Hello"}
    for name, content in files.items():
        written(tmp_path / name, content)
    site = site_of(tmp_path)
    assert (len(site.roofs), site.notes.warnings) == (1, [])
    assert any(all(name in remark for name in list(files)[1:]) for remark in site.notes.remarks)
    written(tmp_path / "hall.ifc", IFC)
    assert "hall.ifc: not read" in site_of(tmp_path).notes.warnings[0]


def test_a_tile_that_failed_to_download_is_refused(tmp_path):
    written(tmp_path / "1.geojson", HOUSE)
    written(tmp_path / "2.geojson", HTML)
    with pytest.raises(DataError, match=r"2\.geojson: it is a web page"):
        site_of(tmp_path)


def test_a_folder_of_unread_models_gets_the_advice(tmp_path):
    with pytest.raises(DataError, match=r"As for a\.ifc.*IfcConvert"):
        site_of(written(tmp_path / "a.ifc", IFC).parent)


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"all.vrt": "<VRTDataset/>", "1.tif": "II*"}, "1.tif"),
        ({"a.kml": PLACED_MODEL, "a.dae": "<a/>"}, "a.kml"),
    ],
)
def test_nothing_is_read_twice(tmp_path, files, expected):
    for name, content in files.items():
        written(tmp_path / name, content)
    assert [file.path.name for file in find([str(tmp_path)], ["raster", "mesh"], "", Scratch())] == [expected]


def test_inspect_asks_for_the_option_that_a_reader_needs(tmp_path):
    for layer in "old", "new":
        write_layer(tmp_path / "a.gpkg", street(), layer=layer)
    report = inspect(str(tmp_path / "a.gpkg"), Inputs(default_height=6))
    assert "old, new" in report["needs"][0]
    assert report["command"].endswith("--default-height 6 --layer NAME")


def test_inspect_asks_for_a_default_height_if_every_height_is_missing(tmp_path):
    path = written(tmp_path / "a.geojson", collection(feature(square(), height=-1)))
    assert inspect(str(path), Inputs())["command"].endswith("--default-height METRES")


def test_messages_about_paths_and_archives(tmp_path):
    with zipfile.ZipFile(tmp_path / "two.zip", "w") as archive:
        archive.writestr("a.csv", "1")
        archive.writestr("b.csv", "2")
    with pytest.raises(DataError, match="expected one file"):
        one_file(str(tmp_path / "two.zip"), Scratch())
    with pytest.raises(DataError, match=r"no such file\. Did you mean 'two\.zip'"):
        one_file(str(tmp_path / "tow.zip"), Scratch())
    content = bytearray((tmp_path / "two.zip").read_bytes())
    content[content.index(b"PK\x01\x02") + 8] |= 1  # the flag for encryption
    with pytest.raises(DataError, match="cannot be unpacked"):
        site_of(written(tmp_path / "locked.zip", content))
    with pytest.raises(DataError, match="cannot be read"):
        site_of(written(tmp_path / "a.bz2", b"BZh91AY&SY" + bytes(range(200))))


def test_inspect_of_a_file_with_nothing_to_use(tmp_path):
    with pytest.raises(DataError, match="no buildings and no heights"):
        inspect(str(written(tmp_path / "a.kml", "<kml><Placemark><Point/></Placemark></kml>")), Inputs())
