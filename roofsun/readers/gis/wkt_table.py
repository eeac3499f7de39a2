"""A delimited text file with polygons in well-known text (WKT), as Google's Open Buildings come."""

import shutil
from dataclasses import replace

import shapely

from roofsun.errors import DataError
from roofsun.geometry.frame import WGS84
from roofsun.readers.features import Feature, FeatureTable, can_be_buildings_in_degrees, table_of
from roofsun.readers.files import File, Scratch, prj_beside
from roofsun.readers.gis.gdal import read_records, through_pyogrio
from roofsun.readers.gis.wkb import polygons_in
from roofsun.readers.signatures import WKT_POLYGON
from roofsun.readers.text import open_text

_SAMPLE_ROWS = 1000


def read_wkt_table(file: File, scratch: Scratch) -> FeatureTable:
    """The first column that holds polygons is the geometry. The others stay text."""
    copy = scratch.folder() / "table.csv"
    with open_text(file.path) as source, copy.open("w", encoding="utf-8") as target:
        shutil.copyfileobj(source, target)
    with through_pyogrio(file):
        columns = read_records(copy, read_geometry=False, MAX_LINE_SIZE="-1").columns
    for name, values in columns.items():
        if any(WKT_POLYGON.search(str(value)) for value in values[:_SAMPLE_ROWS]):
            # PostGIS puts `SRID=25832;` in front.
            prefixes, _, texts = zip(
                *(str(value).rpartition(";") for value in columns.pop(name)), strict=True
            )
            break
    else:
        raise DataError(f"{file.name}: no column holds its polygons. Name the columns in a first line.")
    shapes = shapely.from_wkt(texts, on_invalid="ignore")
    polygons = [polygons_in(wkb) for wkb in shapely.to_wkb(shapes)]
    features = [
        Feature(own, {name: values[row] or None for name, values in columns.items()})
        for row, own in enumerate(polygons)
    ]
    crs = prj_beside(file.path) or prefixes[0].upper().replace("SRID=", "EPSG:") or None
    in_degrees = crs is None and can_be_buildings_in_degrees(polygons)
    table = table_of(file.name, "CSV with WKT", WGS84 if in_degrees else crs, features)
    return replace(table, crs_is_default=in_degrees)
