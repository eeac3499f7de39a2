"""Checking a GIS file before GDAL opens it, so that it reads all of that file and nothing else.

GDAL follows what a file points at, also to the network. pyogrio cannot be held to a list of drivers, so a
file must prove by its first bytes which driver will take it.
"""

import json
import mmap
import re
import sqlite3
from contextlib import closing
from pathlib import Path

from roofsun.errors import DataError
from roofsun.readers.files import File, Scratch
from roofsun.readers.gis.gdal import damaged, plain_path
from roofsun.readers.gis.layer import Dataset
from roofsun.readers.gis.shapefile import check_shapefile, shapefile_encoding
from roofsun.readers.signatures import FLATGEOBUF, SHAPEFILE, SQLITE, is_json_lines
from roofsun.readers.text import encoding_of, first_bytes, head, open_text

_APPLICATION_ID = slice(68, 70)  # of an SQLite file: "GP" for a GeoPackage
# Modules and functions by which a table or a view reads something else.
_OUTSIDE_SQL = re.compile(
    r"\bVirtual(OGR|Postgres|XPath)\b|\b(ogr_geocode\w*|ogr_datasource_load_layers|XB_\w+|gdal_get_\w+)\W*\(",
    re.IGNORECASE,
)
# The key `crs` in every spelling that GDAL's parser takes, where an object or a comment follows.
_CRS_KEY = re.compile(
    rb"""(?:c|\\u00[46]3)(?:r|\\u00[57]2)(?:s|\\u00[57]3)(?:\\u0000[^"']*)?["']\s*(?::\s*(?=[{/])|(?=/))""",
    re.IGNORECASE,
)
_LONGEST_CRS_BYTES = 2**14
_LOCAL_CRS_TYPES = ("name", "epsg", "ogc")


def checked_dataset(file: File, scratch: Scratch) -> Dataset:
    """The file as GDAL may open it. One that is damaged or points elsewhere raises `DataError`."""
    path = file.path
    if path.is_dir():
        if not any(table.suffix.lower() == ".gdbtable" for table in path.iterdir()):
            raise damaged(file, "the geodatabase has no tables")
        return Dataset(file, plain_path(path, scratch), ("OpenFileGDB",))
    start = first_bytes(path)
    if start.startswith(SQLITE):
        _check_database(file)
        suffix = ".gpkg" if start[_APPLICATION_ID] == b"GP" else None
        return Dataset(file, plain_path(path, scratch, suffix), ("GPKG", "SQLite"))
    if start.startswith(FLATGEOBUF):
        return Dataset(file, plain_path(path, scratch, ".fgb"), ("FlatGeobuf",))
    if head(path).lstrip().startswith(("{", "\x1e")):
        return _json_dataset(file, scratch)
    if path.suffix.lower() == ".shp":
        check_shapefile(file)
        if start.startswith(SHAPEFILE):
            return Dataset(file, plain_path(path, scratch), ("ESRI Shapefile",), shapefile_encoding(path))
    raise damaged(file, "it does not start as its format does")


def _check_database(file: File) -> None:
    """Refuse a database that reads other data."""
    try:
        with closing(sqlite3.connect(f"{file.path.absolute().as_uri()}?immutable=1", uri=True)) as database:
            database.text_factory = lambda text: text.decode(errors="replace")
            tables = database.execute("SELECT name, sql FROM sqlite_master WHERE type != 'trigger'")
            outside = [name for name, sql in tables if _OUTSIDE_SQL.search(str(sql))]
    except (sqlite3.Error, UnicodeError) as error:
        raise damaged(file, str(error)) from None
    if outside:
        raise DataError(
            f"{file.name}: its table {outside[0]!r} is virtual and points at other data, which roofsun does not "
            "follow. Export the layer that you want to a new GeoPackage."
        )


def _json_dataset(file: File, scratch: Scratch) -> Dataset:
    """GeoJSON, GeoJSON lines or Esri JSON, in UTF-8 and with no link to a CRS."""
    path = file.path
    is_lines = is_json_lines(path)
    suffix = ".geojsonl" if is_lines else ".json" if path.suffix.lower() == ".json" else ".geojson"
    if encoding_of(path) not in ("utf-8", "utf-8-sig"):
        path = scratch.folder() / path.name
        with open_text(file.path) as stream:
            path.write_text(stream.read(), "utf-8")
    links = _crs_links(path)
    if links:
        content = bytearray(path.read_bytes())
        for at in links:
            content[at] = ord("_")  # the key is no longer `crs`
        path = scratch.folder() / path.name
        path.write_bytes(content)
    crs = next(filter(None, map(_linked_crs, links.values())), None)
    records = _count_texts(path) if is_lines else None
    drivers = ("GeoJSONSeq",) if is_lines else ("GeoJSON", "ESRIJSON")
    return Dataset(file, plain_path(path, scratch, suffix), drivers, crs=crs, records=records)


def _count_texts(path: Path) -> int:
    """How many JSON texts a sequence has: one to a line, or one after each record separator."""
    with path.open("rb") as stream:
        lines = [line.count(b"\x1e") for line in stream if line.strip(b" \t\r\n\x1a")]
    return sum(lines) or len(lines)


def _crs_links(path: Path) -> dict[int, object]:
    """The `crs` members that GDAL might download, by where their key starts. One that is no JSON is None."""
    links: dict[int, object] = {}
    with path.open("rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as content:
        for key in _CRS_KEY.finditer(content):
            text = content[key.end() : key.end() + _LONGEST_CRS_BYTES].decode(errors="replace")
            try:
                member, _ = json.JSONDecoder().raw_decode(text)
            except (ValueError, RecursionError):
                links[key.start()] = None
                continue
            types = [value for name, value in member.items() if name.lower().startswith("type")]
            if any(str(value).lower() not in _LOCAL_CRS_TYPES for value in types):
                links[key.start()] = member
    return links


def _linked_crs(member: object) -> str | None:
    """The EPSG code in a link such as `http://spatialreference.org/ref/epsg/25832/proj4/`, or else the link."""
    properties = member.get("properties") if isinstance(member, dict) else None
    link = properties.get("href") or properties.get("url") if isinstance(properties, dict) else None
    if not link:
        return None
    code = re.search(r"epsg(?:\.io|/0)?[/:]+(\d{4,6})\b", str(link), re.IGNORECASE)
    return f"EPSG:{code[1]}" if code else f"a link to {link}"
