"""A scan's points on disk, square by square, so that a scan of any size takes little memory."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from roofsun.arrays import Array, group, row_labels

POINT = np.dtype([("xyz", "f8", 3), ("kind", "u1"), ("passed_on", "?")])


class PointStore:
    def __init__(self, folder: Path, side: float) -> None:
        self._folder, self.side = folder, side
        self.squares: set[tuple[int, int]] = set()

    def _path(self, square: tuple[int, int]) -> Path:
        return self._folder / f"{square[0]}_{square[1]}.points"

    def add(self, points: Array) -> None:
        squares = np.floor(points["xyz"][:, :2] / self.side).astype(np.int64)
        label, first = row_labels(squares)
        order, start = group(label, len(first))
        for k, (column, row) in enumerate(squares[first].tolist()):
            self.squares.add((column, row))
            with self._path((column, row)).open("ab") as stream:
                points[order[start[k] : start[k + 1]]].tofile(stream)

    def _pieces(self, box: Array) -> Iterator[Array]:
        west, south, east, north = np.floor(box / self.side).astype(int)
        for square in sorted(
            self.squares & {(i, j) for i in range(west, east + 1) for j in range(south, north + 1)}
        ):
            points = np.fromfile(self._path(square), POINT)
            xy = points["xyz"][:, :2]
            yield points[((xy >= box[:2]) & (xy < box[2:])).all(axis=1)]

    def within(self, box: Array) -> Array:
        return np.concatenate([np.empty(0, POINT), *self._pieces(box)])

    def clear(self) -> None:
        for square in self.squares:
            self._path(square).unlink()
