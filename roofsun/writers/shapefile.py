"""Shapefiles, kept within the format's limits on names, text and size."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from pyproj import CRS

from roofsun.errors import OutputError
from roofsun.study.tables import RESERVED
from roofsun.writers.arrow import GEOMETRY, with_points
from roofsun.writers.layers import Layer, write_with_gdal

_NAME_BYTES, _TEXT_BYTES, _FIELDS = 10, 254, 255
_NUMBER_BYTES = 24
# Many programs read no .shp or .dbf past 2 GiB. A larger layer goes on in `name_2.shp`.
_FILE_BYTES = 2_000_000_000


def check_fits(columns: dict[str, Iterable[Any]]) -> None:
    """Refuse text or a number of fields that a shapefile would cut short."""
    remedy = "Use --format gpkg, which has no such limit."
    if len(columns.keys() - RESERVED) + len(RESERVED) > _FIELDS:
        raise OutputError(f"A shapefile holds {_FIELDS} fields, and these results have more. {remedy}")
    for name, values in columns.items():
        for value in values:
            if isinstance(value, str) and len(value.encode()) > _TEXT_BYTES:
                raise OutputError(
                    f"A shapefile holds {_TEXT_BYTES} bytes of text in a field, and {name} has the longer value "
                    f"{value[:40]!r}…. {remedy}"
                )


def write_shapefile(path: Path, layer: Layer, crs: CRS) -> dict[str, Any]:
    schema = with_points(next(layer.tables())).schema
    widths = {field.name: 1 for field in schema if pa.types.is_string(field.type)}
    for table in layer.tables():
        widths = {
            name: max(width, pc.max(pc.binary_length(table[name])).as_py() or 1)
            for name, width in widths.items()
        }
    short = _short_names([name for name in schema.names if name != GEOMETRY])
    stated = {name: {"GDAL:OGR:width": str(width)} for name, width in widths.items()}
    schema = pa.schema(
        pa.field(short.get(f.name, f.name), f.type, metadata=stated.get(f.name)) for f in schema
    )
    row_bytes = 1 + sum(widths.values()) + _NUMBER_BYTES * (len(short) - len(widths))

    files = []
    for number, pieces in groupby(_by_file(layer, row_bytes), key=lambda piece: piece[0]):
        part = path.with_stem(f"{path.stem}_{number}") if number > 1 else path
        tables = (pa.table(table.columns, schema=schema) for _, table in pieces)
        write_with_gdal(part, tables, "ESRI Shapefile", layer.geometry, crs, {"ENCODING": "UTF-8"})
        files.append(part.name)
    return {"files": files, "shortened": {name: cut for name, cut in short.items() if name != cut}}


def _by_file(layer: Layer, row_bytes: int) -> Iterator[tuple[int, pa.Table]]:
    """Each table with the number of the file that it goes into."""
    number, used = 1, 0
    for table in map(with_points, layer.tables()):
        size = max(len(table) * row_bytes, table[GEOMETRY].nbytes + 100 * len(table))
        if used and used + size > _FILE_BYTES:
            number, used = number + 1, 0
        used += size
        yield number, table


def _short_names(names: list[str]) -> dict[str, str]:
    """Names of at most ten bytes, distinct whatever their case."""
    short: dict[str, str] = {}
    taken: set[str] = set()
    for name in names:
        plain = "".join(letter if letter.isalnum() else "_" for letter in name) or "field"
        for number in range(len(names) + 1):
            suffix = f"_{number}" if number else ""
            cut = plain.encode()[: _NAME_BYTES - len(suffix)].decode(errors="ignore") + suffix
            if cut.casefold() not in taken:
                break
        short[name] = cut
        taken.add(cut.casefold())
    return short
