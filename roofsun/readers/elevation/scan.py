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
GROUND, VEGETATION, BUILDING, WATER = 2, (3, 4, 5), 6, 9
NOISE, WIRES = (7, 18), (13, 14, 16)
_POINTS_AT_ONCE = 1_000_000
_WHAT = "a scan (class, easting, northing, z)"


@dataclass(frozen=True)
class Chunk:
    xyz: Array
    kind: Array  # the class
    passed_on: Array  # the pulse had a later return too, as it has in foliage


@dataclass(frozen=True)
class Scan:
    format: str
    crs: str | None
    count: int
    box: Array  # lowest and highest x, y, z
    chunks: Callable[[], Iterator[Chunk]]


def is_scan(file: File) -> bool:
    """Text is a scan if its rows have four numbers or more, the first of them a class that repeats."""
    if file.format not in ("table", "points"):
        return file.format == "scan"
    rows = [
        re.split(r"[\s;,|]+", line.replace('"', "").strip()) for line in head(file.path).splitlines()[5:-1]
    ]
    firsts = [row[0] for row in rows if len(row) >= 4 and re.fullmatch(r"\d\d?", row[0])]
    return len(firsts) > len(rows) / 2 and len(set(firsts)) < len(firsts) / 2


def open_scan(file: File) -> Scan:
    if file.format != "scan":
        bounds = np.array(
            [(c.xyz.min(axis=0), c.xyz.max(axis=0), [len(c.xyz)] * 3) for c in _text_chunks(file)]
        )
        box = np.array([bounds[:, 0].min(axis=0), bounds[:, 1].max(axis=0)])
        return Scan(
            "text scan", prj_beside(file.path), int(bounds[:, 2, 0].sum()), box, partial(_text_chunks, file)
        )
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
            kind = np.where(np.asarray(points.withheld), NOISE[0], np.asarray(points.classification))
            passed_on = np.asarray(points.return_number) < np.asarray(points.number_of_returns)
            yield Chunk(np.column_stack([points.x, points.y, points.z]), kind.astype(np.uint8), passed_on)
        if count < reader.header.point_count:
            raise _damaged(file, f"it ends after {count:,} of {reader.header.point_count:,} points")


def _text_chunks(file: File) -> Iterator[Chunk]:
    for values in number_chunks(file, 4, _WHAT, _POINTS_AT_ONCE):
        if np.isnan(values[:, :4]).any():
            raise _damaged(file, "a row lacks its class or a coordinate")
        yield Chunk(values[:, 1:4], values[:, 0].astype(np.uint8), np.zeros(len(values), bool))
