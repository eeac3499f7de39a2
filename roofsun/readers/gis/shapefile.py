"""What GDAL does not check in a shapefile: that it is whole, and the encoding of its attributes."""

import struct
from pathlib import Path

from roofsun.errors import DataError
from roofsun.readers.files import File, sibling
from roofsun.readers.gis.gdal import damaged

# The layout of a shapefile's parts, in bytes.
_SHX_HEADER = 100
_SHX_RECORD = 8
_SHP_LENGTH_AT = 24  # in .shp and .shx: the file's length in 16-bit words, big-endian
_DBF_HEADER = 32
_DBF_SIZES_AT = 4  # the number of rows, where the first starts, and the width of one
_DBF_FIRST_ROW_AT = 8
_DBF_CODE_PAGE_AT = 29
_DBF_FIELD = 32  # one field's description, which starts with its name
_DBF_FIELD_NAME = 11
# Code page marks that say nothing: none, and "the system's own".
_DBF_UNMARKED = (0, 0x57)


def check_shapefile(file: File) -> None:
    """Refuse a shapefile with a part missing or cut short, which GDAL would read in part."""
    index = sibling(file.path, ".shx")
    if index is None:
        raise DataError(f"{file.name}: its .shx file is missing. Copy all parts of the shapefile together.")
    for part in (file.path, index):
        (words,) = struct.unpack_from(">I", _header(part), _SHP_LENGTH_AT)
        _check_size(file, part, 2 * words)
    table = sibling(file.path, ".dbf")
    if table is None:
        return
    rows, first_row, row_width = struct.unpack_from("<IHH", _header(table), _DBF_SIZES_AT)
    _check_size(file, table, first_row + rows * row_width)
    shapes = (index.stat().st_size - _SHX_HEADER) // _SHX_RECORD
    if rows != shapes:
        raise damaged(file, f"it has {shapes:,} shapes but {rows:,} rows of attributes")


def _header(part: Path) -> bytes:
    """The start of a shapefile's part. One that is too short for a header is padded to state a huge size."""
    with part.open("rb") as stream:
        return stream.read(_DBF_HEADER).ljust(_DBF_HEADER, b"\xff")


def _check_size(file: File, part: Path, stated: int) -> None:
    size = part.stat().st_size
    if size < stated:
        raise damaged(file, f"its {part.suffix} has {size:,} bytes, fewer than its header states")


def shapefile_encoding(path: Path) -> str | None:
    """The encoding of the attributes, or None where GDAL finds it by itself.

    A .cpg decides. With none it is UTF-8 if the text can be, else the code page that the .dbf marks, else
    Windows-1252.
    """
    table = sibling(path, ".dbf")
    if table is None or sibling(path, ".cpg"):
        return None
    content = table.read_bytes()
    (first_row,) = struct.unpack_from("<H", content, _DBF_FIRST_ROW_AT)
    field_starts = range(_DBF_HEADER, first_row - _DBF_FIELD + 1, _DBF_FIELD)
    names = b" ".join(content[at : at + _DBF_FIELD_NAME].partition(b"\0")[0] for at in field_starts)
    text = (names + content[first_row:]).decode("utf-8", errors="replace")
    undecodable = text.count("\ufffd")
    non_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    # A field's width can cut its last character in two, so a few bad bytes do not rule UTF-8 out.
    if 2 * undecodable <= non_ascii:
        return "utf-8"
    return "cp1252" if content[_DBF_CODE_PAGE_AT] in _DBF_UNMARKED else None
