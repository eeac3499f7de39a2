"""Laser scans, in chunks: LAS, LAZ, and text rows of class, easting, northing and z."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError, RoofsunError
from roofsun.readers.files import File, prj_beside
from roofsun.readers.tabular.table import number_chunks
from roofsun.readers.text import head

# Classes of the LAS specification.
GROUND = 2
VEGETATION = (3, 4, 5)  # low, medium and high
BUILDING = 6
WATER = 9
_LOW_NOISE = 7
_HIGH_NOISE = 18
NOISE = (_LOW_NOISE, _HIGH_NOISE)
WIRES = (13, 14, 16)  # guard wires, conductors and their connectors

_POINTS_AT_ONCE = 1_000_000
_WHAT = "a scan (class, easting, northing, z)"
# The columns of a text scan. Any more, such as intensity, are not used.
_TEXT_COLUMNS = 4
_CLASS_COLUMN = 0
_XYZ_COLUMNS = slice(1, 4)
# So many lines at the top may be titles.
_TITLE_LINES = 5


@dataclass(frozen=True)
class Chunk:
    """Some of a scan's returns, in its own CRS and units."""

    xyz: Array  # (points, 3)
    kind: Array  # (points,): the LAS class
    has_later_return: Array  # (points,): whether the pulse had a later return too, as it has in foliage


@dataclass(frozen=True)
class Scan:
    """What is known of a scan without holding its points. Each call of `chunks` reads them afresh."""

    format: str
    crs: str | None
    count: int
    box: Array  # (2, 3): the lowest and the highest x, y and z
    chunks: Callable[[], Iterator[Chunk]]


def is_scan(file: File) -> bool:
    """Text is a scan if its rows have four numbers or more, the first of them a class that repeats."""
    if file.format not in ("table", "points"):
        return file.format == "scan"
    lines = head(file.path).splitlines()[_TITLE_LINES:-1]  # the last may be cut off
    rows = [re.split(r"[\s;,|]+", line.replace('"', "").strip()) for line in lines]
    firsts = [row[_CLASS_COLUMN] for row in rows if len(row) >= _TEXT_COLUMNS]
    classes = [cell for cell in firsts if re.fullmatch(r"\d\d?", cell)]
    return len(classes) > len(rows) / 2 and len(set(classes)) < len(classes) / 2


def open_scan(file: File) -> Scan:
    """A file that `is_scan`."""
    return _open_las(file) if file.format == "scan" else _open_text(file)


def _open_text(file: File) -> Scan:
    """Text has no header, so it is read through once for its count and extent."""
    count = 0
    lowest = np.full(3, np.inf)
    highest = np.full(3, -np.inf)
    for chunk in _text_chunks(file):
        count += len(chunk.xyz)
        lowest = np.minimum(lowest, chunk.xyz.min(axis=0))
        highest = np.maximum(highest, chunk.xyz.max(axis=0))
    return Scan(
        "text scan", prj_beside(file.path), count, np.array([lowest, highest]), partial(_text_chunks, file)
    )


def _open_las(file: File) -> Scan:
    with _reader(file) as reader:
        header = reader.header
        try:
            crs = header.parse_crs()
        except RuntimeError:  # a code that PROJ does not know
            crs = None
        return Scan(
            f"{file.path.suffix[1:].upper()} {header.version}",
            crs.to_wkt() if crs else prj_beside(file.path),
            header.point_count,
            np.array([header.mins, header.maxs]),
            partial(_las_chunks, file),
        )


@contextmanager
def _reader(file: File) -> Iterator[Any]:
    """The laspy reader. An error while it is open becomes a `DataError` too."""
    import laspy

    try:
        with laspy.open(file.path) as reader:
            yield reader
    except RoofsunError:
        raise
    except Exception as error:  # laspy and lazrs pass on errors of many types
        raise _damaged(file, str(error)) from None


def _damaged(file: File, cause: str) -> DataError:
    return DataError(f"{file.name}: the scan is damaged or cut off ({cause}). Download it again.")


def _las_chunks(file: File) -> Iterator[Chunk]:
    """Withheld points count as noise."""
    count = 0
    with _reader(file) as reader:
        for points in reader.chunk_iterator(_POINTS_AT_ONCE):
            count += len(points)
            kind = np.where(np.asarray(points.withheld), _LOW_NOISE, np.asarray(points.classification))
            has_later_return = np.asarray(points.return_number) < np.asarray(points.number_of_returns)
            yield Chunk(
                np.column_stack([points.x, points.y, points.z]), kind.astype(np.uint8), has_later_return
            )
        if count < reader.header.point_count:
            raise _damaged(file, f"it ends after {count:,} of {reader.header.point_count:,} points")


def _text_chunks(file: File) -> Iterator[Chunk]:
    """Text says nothing of later returns."""
    for values in number_chunks(file, _TEXT_COLUMNS, _WHAT, _POINTS_AT_ONCE):
        if np.isnan(values[:, :_TEXT_COLUMNS]).any():
            raise _damaged(file, "a row lacks its class or a coordinate")
        kind = values[:, _CLASS_COLUMN].astype(np.uint8)
        yield Chunk(values[:, _XYZ_COLUMNS], kind, has_later_return=np.zeros(len(values), bool))
