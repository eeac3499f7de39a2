"""A scan's points on disk, square by square, so that a scan of any size takes little memory."""

from pathlib import Path

import numpy as np

from roofsun.arrays import Array, group, row_labels

# `kind` is the LAS class. `has_later_return` marks a return that was not its pulse's last.
POINT = np.dtype([("xyz", "f8", 3), ("kind", "u1"), ("has_later_return", "?")])


class PointStore:
    """Arrays of `POINT` in a folder, with one file for each square of `side` metres that has any.

    `squares` has the column and row of those squares, counted from the origin of the coordinates.
    """

    def __init__(self, folder: Path, side: float) -> None:
        self._folder = folder
        self.side = side
        self.squares: set[tuple[int, int]] = set()

    def _path(self, square: tuple[int, int]) -> Path:
        column, row = square
        return self._folder / f"{column}_{row}.points"

    def add(self, points: Array) -> None:
        squares = np.floor(points["xyz"][:, :2] / self.side).astype(np.int64)
        label, first = row_labels(squares)
        order, start = group(label, len(first))
        for k, (column, row) in enumerate(squares[first].tolist()):
            self.squares.add((column, row))
            with self._path((column, row)).open("ab") as stream:
                points[order[start[k] : start[k + 1]]].tofile(stream)

    def within(self, box: Array) -> Array:
        """The points in a box (west, south, east, north), without those on its east and north sides."""
        west, south, east, north = np.floor(box / self.side).astype(int)
        touched = {(column, row) for column in range(west, east + 1) for row in range(south, north + 1)}
        found = [np.empty(0, POINT)]
        for square in sorted(self.squares & touched):
            points = np.fromfile(self._path(square), POINT)
            xy = points["xyz"][:, :2]
            found.append(points[((xy >= box[:2]) & (xy < box[2:])).all(axis=1)])
        return np.concatenate(found)

    def clear(self) -> None:
        """Delete the files. The store cannot be used afterwards."""
        for square in self.squares:
            self._path(square).unlink()
