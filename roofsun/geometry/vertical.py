"""Which way is up in a triangle soup, going by how buildings are shaped.

Walls are parallel to the vertical and floors are across it, so both are "square" to it. That alone does not tell:
every face of a gabled house is square to its ridge. But the other faces of a building that stands are pitched
roofs, which look up, while one that lies or leans has sloping undersides.
"""

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.soup import area_normals, bounds_by, connected, mean_by, weld

# A normal is across a direction, or along it, if the cosine between them is past these: within about a degree.
_ACROSS_COSINE = 0.01
_ALONG_COSINE = 0.9999
# Shares of the whole area. Less than the first is as good as none, and a vertical has the second square to it.
# A soup leans if it has the third more square to another direction. Less than the last needs no closer look.
SLIGHT_SHARE = 0.05
_LEAST_SQUARE_SHARE = 0.4
_LEANING_SHARE = 0.2
_ODD_SHARE = 0.01
# The search for the vertical pairs this many normals, and judges the best few directions on a larger sample.
_PAIRED_NORMALS = 48
_SAMPLED_NORMALS = 2000
_BEST_DIRECTIONS = 6
_SAME_DIRECTION_COSINE = 0.999


class Attitude:
    """How well a soup stands with one direction or another as up. Shares are of its whole area."""

    def __init__(self, corners: Array) -> None:
        normal = area_normals(corners)
        area = np.linalg.norm(normal, axis=1)
        self._corners = corners[area > 0]
        self._normal = normal[area > 0] / area[area > 0, None]
        self._share = area[area > 0] / area.sum()
        self._piece: Array | None = None

    def squareness(self, up: Array) -> float:
        """The share that is wall, floor or flat roof."""
        return float(self._share[_is_square(self._normal @ up)].sum())

    def undersides(self, up: Array) -> float:
        """The share that slopes and looks down, both by its winding and by where it lies on its building.

        The winding may be inward throughout, so the smaller of the two sides counts.
        """
        rise = self._normal @ up
        sloping = np.where(_is_square(rise), 0, self._share)
        by_winding = float(min(sloping[rise > 0].sum(), sloping[rise < 0].sum()))
        return by_winding if by_winding < _ODD_SHARE else min(by_winding, self._undersides_by_place(up))

    def _undersides_by_place(self, up: Array) -> float:
        """The share that slopes, lies in the lower half of its piece, and has the piece's centroid over it."""
        if self._piece is None:
            self._piece = connected(weld(self._corners))
        centre = self._corners.mean(axis=1)
        outward = centre - mean_by(self._piece, centre, self._share)[self._piece]
        low, high = bounds_by(self._piece, (self._corners @ up)[..., None])
        rise = self._normal @ up
        is_low = centre @ up < (low + high)[self._piece, 0] / 2
        depth = np.sign(rise) * (self._normal * outward).sum(axis=1)
        looks_down = depth < -_ACROSS_COSINE * np.linalg.norm(outward, axis=1)
        return float(self._share[~_is_square(rise) & is_low & looks_down].sum())

    def stands_better(self, other: Array, up: Array) -> bool:
        """Whether `other` leaves fewer undersides than `up`, and has about as much that is square to it."""
        is_square = self.squareness(other) > max(self.squareness(up) - SLIGHT_SHARE, _LEAST_SQUARE_SHARE)
        return is_square and self.undersides(other) < self.undersides(up) - SLIGHT_SHARE

    def leans(self, up: Array) -> bool:
        """Whether the walls are plumb in quite another direction."""
        squareness = self.squareness(up)
        # Plumb walls of two bearings do not come about by chance.
        if self._wall_moments(up)[0][1] > _ODD_SHARE:
            return False
        return any(
            self.squareness(line) > squareness + _LEANING_SHARE and self.stands_better(line, up)
            for found in self.plumb_lines()
            for line in (found, -found)
        )

    def plumb_lines(self) -> list[Array]:
        """The directions, of either sign, to which much of the soup is square. The best comes first."""
        steps = (np.arange(_SAMPLED_NORMALS) + 0.5) / _SAMPLED_NORMALS
        sample = self._normal[np.searchsorted(np.cumsum(self._share), steps)]
        _, first, count = np.unique(sample.round(2), axis=0, return_index=True, return_counts=True)
        common = sample[first[np.argsort(-count, kind="stable")[:_PAIRED_NORMALS]]]
        # Two walls meet in a plumb line.
        lines = np.cross(common[:, None], common[None]).reshape(-1, 3)
        length = np.linalg.norm(lines, axis=1)
        lines = lines[length > 0.3] / length[length > 0.3, None]
        square = _is_square(lines @ sample.T).mean(axis=1)
        found: list[Array] = []
        while len(found) < _BEST_DIRECTIONS and square.max(initial=0) > _LEAST_SQUARE_SHARE:
            found.append(self._wall_moments(lines[square.argmax()])[1][:, 0])
            square[np.abs(lines @ found[-1]) > _SAME_DIRECTION_COSINE] = 0
        return found

    def _wall_moments(self, line: Array) -> tuple[Array, Array]:
        """The principal moments, least first, and axes (as columns) of the normals of the faces parallel to a line.

        The first axis is the line that those faces fit best.
        """
        is_wall = np.abs(self._normal @ line) < _ACROSS_COSINE
        normal = self._normal[is_wall]
        moments, axes = np.linalg.eigh((normal.T * self._share[is_wall]) @ normal)
        return moments, axes

    def vertical(self) -> Array | None:
        """The one direction in which all sloping faces are pitched roofs; None if there is not just one.

        Flat roofs do not tell, since a block looks the same upside down.
        """
        fitting = []
        for line in self.plumb_lines():
            sloping = 1 - self.squareness(line)
            if sloping > SLIGHT_SHARE:
                fitting += [up for up in (line, -line) if self._undersides_by_place(up) < sloping / 10]
        return fitting[0] if len(fitting) == 1 else None


def _is_square(cosine: Array) -> Array:
    return np.asarray((np.abs(cosine) < _ACROSS_COSINE) | (np.abs(cosine) > _ALONG_COSINE))
