"""The rings in well-known binary (WKB), exactly as they are stored.

shapely will not do: it knows no TIN or polyhedral surface, and refuses the broken rings that roofsun repairs.
"""

import struct
from collections.abc import Iterator

import numpy as np

from roofsun.readers.features import PolygonRings, Ring

_POINT = 1
_LINE = 2
_POLYGONS = (3, 17)  # polygon and triangle
_COLLECTIONS = (4, 5, 6, 7, 15, 16)  # the last two are polyhedral surface and TIN
# ISO adds 1000 to the type for Z, 2000 for M and 3000 for both. GDAL and PostGIS set these bits instead.
_HAS_Z = 0x80000000
_HAS_M = 0x40000000
_HAS_SRID = 0x20000000


def polygons_in(wkb: bytes | None) -> list[PolygonRings]:
    """Every polygon of a geometry, at any depth. Damaged bytes and curves raise `ValueError`."""
    return [rings for dimension, rings in parts_of(wkb) if dimension == 2]


def parts_of(wkb: bytes | None) -> list[tuple[int, list[Ring]]]:
    """Each point, line and polygon of a geometry: its dimension, and its lists of points."""
    try:
        return list(_Cursor(wkb).parts()) if wkb else []
    except (struct.error, RecursionError):
        raise ValueError("a geometry is cut off") from None


class _Cursor:
    def __init__(self, wkb: bytes) -> None:
        self._wkb = wkb
        self._at = 0
        self._order = "<"

    def parts(self) -> Iterator[tuple[int, list[Ring]]]:
        self._order = "<" if self._number("B") else ">"
        code = self._number("I")
        thousands, kind = divmod(code & ~(_HAS_Z | _HAS_M | _HAS_SRID), 1000)
        kept = 3 if code & _HAS_Z or thousands in (1, 3) else 2
        stored = kept + bool(code & _HAS_M or thousands in (2, 3))
        if code & _HAS_SRID:
            self._number("I")
        if kind == _POINT:
            yield 0, [self._points(1, stored, kept)]
        elif kind == _LINE:
            yield 1, [self._points(self._number("I"), stored, kept)]
        elif kind in _POLYGONS:
            yield 2, [self._points(self._number("I"), stored, kept) for _ in range(self._number("I"))]
        elif kind in _COLLECTIONS:
            for _ in range(self._number("I")):
                yield from self.parts()
        else:
            raise ValueError(f"a geometry has the WKB type {kind}, which is not linear")

    def _number(self, code: str) -> int:
        (number,) = struct.unpack_from(self._order + code, self._wkb, self._at)
        self._at += struct.calcsize(code)
        return int(number)

    def _points(self, count: int, stored: int, kept: int) -> Ring:
        values = np.frombuffer(self._wkb, f"{self._order}f8", count * stored, self._at)
        self._at += values.nbytes
        points: Ring = values.reshape(count, stored)[:, :kept].tolist()
        return points
