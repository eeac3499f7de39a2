"""Telling a file's format by its content and, where that does not tell, by its extension."""

import json
import re
import zipfile
import zlib
from pathlib import Path

from roofsun.readers.foreign import disguised
from roofsun.readers.text import as_text, first_bytes, marked_encoding

# The extensions of each format.
_FORMATS = {
    "layer": ".shp .gpkg .fgb .sqlite .gdb .geojson .geojsonl .geojsons",
    "citygml": ".gml .citygml",
    "cityjson": ".cityjson .jsonl .cityjsonl",
    "mesh": ".obj .gltf .glb .ply .stl .dae",
    "geoparquet": ".parquet .geoparquet",
    "inspire": "",
    "osm": ".osm",
    "dxf": ".dxf",
    "kml": ".kml",
    "wkt": "",
    "raster": ".tif .tiff .asc .img .hgt .bil .dem .vrt",
    "points": ".xyz .pts",
    "scan": ".las .laz",
    "weather": ".epw .tm2",
    "table": ".txt .csv .tsv .dat",
}
ALL_FORMATS = tuple(_FORMATS)
BY_SUFFIX = {suffix: name for name, suffixes in _FORMATS.items() for suffix in suffixes.split()}

SQLITE = b"SQLite format 3\0"
FLATGEOBUF = b"fgb\x03fgb"
SHAPEFILE = b"\0\0\x27\x0a"
_BY_FIRST_BYTES = {
    rb"SQLite format 3\0.{52}GP": "layer",
    re.escape(FLATGEOBUF): "layer",
    rb"PAR1": "geoparquet",
    rb"\0\0\0.\n\tOSMHeader": "osm",
    rb"AutoCAD Binary DXF": "dxf",
    rb"LASF": "scan",
}
_INSPIRE_NAMESPACE = re.compile(r"""xmlns[:\w.-]*\s*=\s*["'][^"']*inspire[^"']*[/:](bu\b|Buildings)""")
_CITYGML_GEOMETRY = re.compile(r"<(\w+:)?lod\d")
_DXF_START = re.compile(r"\s*(999\s*\n.*\n\s*)*0\s*\n\s*SECTION\s")
WKT_POLYGON = re.compile(r"\b(MULTI)?POLYGON ?(ZM?|M)? ?\(\s*\(", re.IGNORECASE)
# Of PVGIS, Open-Meteo, Solcast and STRÅNG.
_WEATHER_KEYS = re.compile(r'"(meteo_data|utc_offset_seconds|estimated_actuals)"|^\[\s*\{\s*"date_time"')
_KML_MODEL = re.compile(rb"<(\w+:)?Model[\s>]")
# A first line that is longer than this is not one feature among many.
_LONGEST_LINE_BYTES = 2**22
_CHUNK_BYTES = 2**22


def format_of(path: Path) -> str | None:
    """One of `ALL_FORMATS`, or None."""
    suffix = path.suffix.lower()
    named = BY_SUFFIX.get(suffix)
    if not path.is_file():
        return named
    start = first_bytes(path)
    if disguised(start):
        return None
    for signature, name in _BY_FIRST_BYTES.items():
        if re.match(signature, start, re.DOTALL):
            return name
    text = as_text(start).lstrip()
    if text.startswith("<"):
        return _xml_format(path, text) or (None if named == "table" else named)
    if suffix in (".json", ".jsonl"):
        return _json_format(path, text)
    if text.startswith(("{", "\x1e")) and named not in ("mesh", "weather"):
        found = _json_format(path, text)
        if named == "table":
            return found
        if named == "cityjson" and '"coordinates"' not in text:
            return named
        # A GeoJSON file may have a field called `vertices`.
        return found if found and (named != "layer" or '"CityJSON"' in text) else named
    if _DXF_START.match(text):
        return "dxf"
    if named == "table" and WKT_POLYGON.search(text):
        return "wkt"
    if suffix in (".txt", ".asc", ".dat"):  # ESRI grids and point lists both come under these names
        return "raster" if re.match(r"n(cols|rows)\s", text, re.IGNORECASE) else "table"
    return named


def _xml_format(path: Path, text: str) -> str | None:
    found = re.search(r"<(?:[\w.-]+:)?(\w+)", re.sub(r"<!--.*?-->", "", text, flags=re.DOTALL))
    root = found[1] if found else ""
    if root == "osm":
        return "osm"
    if root == "kml" or path.suffix.lower() == ".kml":
        return "mesh" if holds_model(path) else "kml"
    if root == "schema":
        return None
    if root != "CityModel" and not _CITYGML_GEOMETRY.search(text) and _INSPIRE_NAMESPACE.search(text):
        return "inspire"
    is_citygml = root == "CityModel" or path.suffix.lower() == ".xml"
    return "citygml" if is_citygml and "opengis.net/citygml" in text else None


def holds_model(path: Path) -> bool:
    """Whether a KML file, or one in a KMZ, places a Collada model."""
    if not zipfile.is_zipfile(path):
        return bool(_KML_MODEL.search(path.read_bytes()))
    try:
        with zipfile.ZipFile(path) as archive:
            for name in archive.namelist():
                if name.lower().endswith(".kml"):
                    with archive.open(name) as member:
                        end = b""
                        while chunk := member.read(_CHUNK_BYTES):
                            if _KML_MODEL.search(end + chunk):
                                return True
                            end = chunk[-32:]
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError):
        pass  # unpacking will say what is wrong
    return False


def _json_format(path: Path, start: str) -> str | None:
    """Tells CityJSON, weather and GeoJSON apart by their keys."""
    if re.search(r'"(CityJSON|CityObjects|CityJSONFeature)"', start):
        return "cityjson"
    if _WEATHER_KEYS.search(start):
        return "weather"
    if re.search(r'"(FeatureCollection|Feature|features)"', start):
        return "layer"
    # Keys come in any order, so a CityJSON file may start with a long list of something else.
    if ".city." in path.name.lower() or '"vertices"' in start or '"appearance"' in start:
        return "cityjson"
    if re.search(r'"type"\s*:\s*"(Multi)?Polygon"', start) and '"coordinates"' in start:
        return "layer"
    return None


def is_json_lines(path: Path) -> bool:
    """Whether a JSON file is a sequence of texts: its first line is whole, and more follows."""
    encoding = marked_encoding(first_bytes(path)) or "utf-8"
    with path.open(encoding=encoding, errors="replace") as stream:
        lines = filter(str.split, iter(lambda: stream.readline(_LONGEST_LINE_BYTES), ""))
        first = next(lines, "")
        if first.startswith("\x1e"):
            return True
        if not next(lines, "").lstrip().startswith("{"):
            return False
    try:
        json.loads(first)
    except (ValueError, RecursionError):
        return False
    return True
