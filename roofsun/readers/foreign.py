"""Files that roofsun does not read: what each is, and what to do with it."""

import re
from pathlib import Path
from typing import NamedTuple

from roofsun.readers.text import as_text, first_bytes


class Foreign(NamedTuple):
    """A kind of file, known by a pattern at its start or by its extension."""

    what: str
    remedy: str
    signature: str | None = None
    suffixes: str = ""
    may_hold_buildings: bool = False

    def __str__(self) -> str:
        return f"it is {self.what}. {self.remedy}"


def _model(what: str, remedy: str, signature: str | None, suffixes: str) -> Foreign:
    return Foreign(f"{what}, which roofsun does not read", remedy, signature, suffixes, True)


_THEN_PLACE = "Then place the mesh with --crs and --origin."
_PASS_THE_DATA = "Pass that data itself, as a local file."
_XML_PROLOG = r"\s*(?:<\?xml[^>]*>\s*|<!--(?:(?!-->).)*-->\s*)*"

# These come under the extension of the data that they stand in for. GDAL would follow the first three.
_DISGUISED = [
    Foreign("an OGR VRT, which only points at other data", _PASS_THE_DATA, r"[^\0]*<OGRVRTDataSource"),
    Foreign("a GDALG command, which only points at other data", _PASS_THE_DATA, r"[^\0]*gdal_streamed_alg"),
    Foreign(
        "the description of a web service",
        "Download the data from the service, and pass that file.",
        r"[^\0]*<(?:\w+:)?(?:OGRWFSDataSource|WFS_Capabilities|GDAL_WMS|GDAL_WMTS|WCS_GDAL)",
    ),
    Foreign(
        "a Git LFS pointer, not the data",
        "Fetch the data with `git lfs pull`, or with the download button of the file's web page.",
        r"version https://git-lfs\.",
    ),
    Foreign(
        "a web page (HTML), not the data",
        "Open it in a browser to see what the server said, and download the file again.",
        _XML_PROLOG + r"(?i:<!doctype html|<html[\s>]|<head>|<body[\s>])",
    ),
    Foreign(
        "a server's error message, not the data",
        "Open it in a text editor to see what the server said, and download the file again.",
        _XML_PROLOG + r"<(?:\w+:)?(?:(?:Service)?ExceptionReport|Error)[\s>]",
    ),
]
_OTHERS = [
    _model(
        "an IFC building model",
        f"Convert it with IfcOpenShell: `IfcConvert model.ifc model.obj`. {_THEN_PLACE}",
        r"\s*ISO-10303-21;.*FILE_SCHEMA\s*\(\s*\(\s*'IFC",
        ".ifc .ifczip .ifcxml",
    ),
    _model(
        "a tileset of 3D Tiles",
        "Ask the publisher for the CityGML or CityJSON that it was made from. One .glb tile can be read as a mesh.",
        r'\s*\{.*"geometricError"',
        ".3tz",
    ),
    _model(
        "a tile of 3D Tiles",
        "Ask the publisher for the CityGML or CityJSON that it was made from, or take out its mesh: "
        f"`npx 3d-tiles-tools b3dmToGlb -i tile.b3dm -o tile.glb`. {_THEN_PLACE}",
        r"(?:b3dm|i3dm|cmpt|pnts)\x01\0",
        ".b3dm .i3dm .cmpt .pnts",
    ),
    _model(
        "a SketchUp model",
        "In SketchUp, choose File > Export > 3D Model, and KMZ if the model is geolocated, or else Collada.",
        r".{0,4}S\0?k\0?e\0?t\0?c\0?h\0?U\0?p\0? \0?M",
        ".skp",
    ),
    _model(
        "an AutoCAD drawing (DWG)",
        "Save it as DXF, or convert it with LibreDWG: `dwg2dxf drawing.dwg`.",
        r"AC10\d\d\0",
        ".dwg",
    ),
    _model(
        "an FBX model",
        f"Convert it with Assimp: `assimp export model.fbx model.glb`. {_THEN_PLACE}",
        r"Kaydara FBX|; FBX \d",
        ".fbx",
    ),
    _model(
        "a 3D Studio model",
        f"Convert it with Assimp: `assimp export model.3ds model.glb`. {_THEN_PLACE}",
        None,
        ".3ds",
    ),
    _model("a Revit project", f"In Revit, export a 3D view as OBJ or STL. {_THEN_PLACE}", None, ".rvt .rfa"),
    Foreign(
        "an E57 laser scan, which roofsun does not read",
        "Convert it with PDAL: `pdal translate scan.e57 scan.laz`.",
        r"ASTM-E57",
        ".e57",
    ),
    _model(
        "a set of map tiles (PMTiles or MBTiles)",
        "Tiles simplify and cut footprints, so prefer the data that they were made from. Else convert them with "
        "GDAL: `ogr2ogr buildings.gpkg TILES`.",
        r"PMTiles|SQLite format 3\0.{52}MPBX",
        ".pmtiles .mbtiles",
    ),
    _model(
        "a MapInfo, MicroStation or TopoJSON layer",
        "Convert it with GDAL: `ogr2ogr buildings.gpkg FILE`.",
        r'\s*\{.*"type"\s*:\s*"Topology"',
        ".tab .mif .dgn .topojson",
    ),
    _model(
        "OpenStreetMap data as Overpass JSON",
        "Run the query again with `[out:xml]`, or export the result as GeoJSON.",
        r'\s*\{.*"osm3s"',
        "",
    ),
    Foreign(
        "an ATOM feed, which only lists downloads",
        "Download the file that its entry links to, and pass that.",
        _XML_PROLOG + r"(?:<\?[^>]*>\s*)*<(?:\w+:)?feed[\s>]",
    ),
    Foreign(
        "an archive of a kind that roofsun does not unpack",
        "Unpack it, and pass the folder.",
        r"7z\xbc\xaf|Rar!|\xfd7zXZ|.{257}ustar",
        ".7z .rar .tar .xz .zst",
    ),
    Foreign(
        "a PDF document", "Ask its publisher for the data, as a GIS layer or a 3D model.", r"%PDF-", ".pdf"
    ),
    Foreign(
        "a picture",
        "It has neither heights nor footprints: pass a GIS layer, a 3D model, or a GeoTIFF of heights.",
        r"\x89PNG|\xff\xd8\xff...(?:JFIF|Exif)|GIF8[79]a|RIFF....WEBP",
        ".png .jpg .jpeg .gif .webp .bmp .svg",
    ),
]
UNKNOWN = Foreign(
    "of no format that roofsun knows",
    "If GDAL reads it, convert it: `ogr2ogr out.gpkg FILE` for a layer, `gdal_translate FILE out.tif` for a raster.",
)
# GDAL looks no further into a file than this to choose its driver.
_SNIFFED_CHARACTERS = 2**13


def _by_content(start: bytes, kinds: list[Foreign]) -> Foreign | None:
    texts = {start[:_SNIFFED_CHARACTERS].decode("latin-1"), as_text(start)[:_SNIFFED_CHARACTERS]}
    for kind in kinds:
        if kind.signature and any(re.match(kind.signature, text, re.DOTALL) for text in texts):
            return kind
    return None


def disguised(start: bytes) -> Foreign | None:
    """What a file with these first bytes is, whatever its extension says, if it is nothing that roofsun reads."""
    # Words in a text file prove little, so of the others only those that their very first bytes give away.
    certain = [kind for kind in _OTHERS if not (kind.signature or "").startswith((r"\s*\{", _XML_PROLOG))]
    return _by_content(start, _DISGUISED + certain)


def identify(path: Path) -> Foreign:
    """What a file of no readable format is."""
    start = first_bytes(path) if path.is_file() else b""
    by_suffix = (kind for kind in _OTHERS if path.suffix.lower() in kind.suffixes.split())
    return _by_content(start, _DISGUISED + _OTHERS) or next(by_suffix, UNKNOWN)
