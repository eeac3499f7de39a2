"""Whether a file that GDAL wrote is complete. GDAL reports no failure of its last flush.

Each check reads a file's own index or its end, and so takes next to no time.
"""

import os
import sqlite3
import struct
from contextlib import closing
from itertools import pairwise, product
from pathlib import Path

_GEOJSON_END = b"\n]\n}\n"
# The headers of .shp and .shx files give the file's length, in 16-bit words.
_SHAPE_LENGTH = struct.Struct(">24xi")
_SHAPE_HEADER_BYTES = 100
_SHAPE_INDEX_ENTRY_BYTES = 8


def incomplete_file(path: Path, rows: int) -> Path | None:
    """The first file of the layer at `path` that was cut short, if any was."""
    if path.suffix == ".geojson":
        return None if _ends_with(path, _GEOJSON_END) else path
    if path.suffix == ".gpkg":
        return None if _is_complete_geopackage(path, rows) else path
    index_bytes = _SHAPE_HEADER_BYTES + rows * _SHAPE_INDEX_ENTRY_BYTES
    is_complete = {
        ".shp": _stated_bytes(path) == path.stat().st_size,
        ".shx": _stated_bytes(index := path.with_suffix(".shx")) == index.stat().st_size == index_bytes,
        ".prj": _ends_with(path.with_suffix(".prj"), b"]"),
        ".cpg": _ends_with(path.with_suffix(".cpg"), b"UTF-8"),
    }
    return next((path.with_suffix(suffix) for suffix, found in is_complete.items() if not found), None)


def _ends_with(path: Path, end: bytes) -> bool:
    if not path.exists() or path.stat().st_size < len(end):
        return False
    with path.open("rb") as stream:
        stream.seek(-len(end), os.SEEK_END)
        return stream.read() == end


def _stated_bytes(path: Path) -> int | None:
    with path.open("rb") as stream:
        header = stream.read(_SHAPE_LENGTH.size)
    return 2 * _SHAPE_LENGTH.unpack(header)[0] if len(header) == _SHAPE_LENGTH.size else None


def _is_complete_geopackage(path: Path, rows: int) -> bool:
    """SQLite undoes a transaction that fails, so look for what the last ones add.

    Those are the rows and their count, the spatial index, and the triggers that keep these true.
    """
    layer = path.stem
    last_triggers = {f"rtree_{layer}_*_delete", f"trigger_delete_feature_count_{layer}"}
    try:
        with closing(sqlite3.connect(path)) as database:

            def value(query: str, *parameters: str) -> object:
                return database.execute(query, parameters).fetchone()[0]

            return (
                value("SELECT max(feature_count) FROM gpkg_ogr_contents") == rows
                and value(f'SELECT coalesce(max(_rowid_), 0) FROM "{layer}"') == rows
                and all(
                    value("SELECT count(*) FROM sqlite_master WHERE name GLOB ?", n) for n in last_triggers
                )
            )
    except sqlite3.Error:
        return False


def is_complete_geotiff(path: Path) -> bool:
    """Whether every block has bytes of its own within the file, and the one that was written last can be read."""
    import rasterio

    try:
        with rasterio.open(path) as raster:
            blocks = []
            for band, ((row, column), window) in product(raster.indexes, list(raster.block_windows(1))):
                start, size = (
                    int(raster.get_tag_item(f"BLOCK_{item}_{column}_{row}", "TIFF", band) or 0)
                    for item in ("OFFSET", "SIZE")
                )
                blocks.append((start, start + size, band, window))
            blocks.sort(key=lambda block: block[:2])
            *_, band, window = blocks[-1]
            raster.read(band, window=window)
    except rasterio.errors.RasterioError:
        return False
    edges = [0, *(edge for block in blocks for edge in block[:2]), path.stat().st_size]
    return all(0 < start < end for start, end, *_ in blocks) and all(a <= b for a, b in pairwise(edges))
