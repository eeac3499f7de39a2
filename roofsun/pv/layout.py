"""Where modules go on a face: flush on a slope, or in tilted rows on a flat roof."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from roofsun.arrays import Array
from roofsun.errors import UsageError
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.options import PvOptions
from roofsun.pv.packing import Grid, in_slab, pack

FLAT_DEG = 10.0
EAST_WEST_DEG = 10.0
_GAP_M = 0.02  # between modules, for the clamps
_RAISED_M = 0.1  # from the roof to the modules
_WALKWAY_M = 0.3  # the least room between rows
# Whatever rises more than the first above the roof, and starts less than the second above the modules, is in the way.
_UNEVEN_M = 0.03
_HEADROOM_M = 0.5
# Rows keep clear of each other's shade only with the sun this high; else they would stand far apart in the north.
_LOWEST_SUN_DEG = 15.0
_AXIAL_TILT_DEG = 23.44
# The corners of a unit square, anticlockwise, starting along a module's short side.
_PORTRAIT = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], float)
_LANDSCAPE = np.roll(_PORTRAIT, -1, axis=0)
_SIDE_BY_SIDE = ndimage.generate_binary_structure(2, 1)


class Roof(NamedTuple):
    """One face, and what may be in the modules' way."""

    face: Polygons
    triangles: Array  # (n, 3, 3): the solids around it
    buried: Array  # (n, 4, 3): squares of it that lie in another building


@dataclass(frozen=True)
class Modules:
    corners: Array  # (modules, 4, 3), anticlockwise from the front; the first side is a short one
    place: Array  # (modules, 2): column and row, by which neighbours are known
    array: Array  # (modules,): tells apart those that face different ways
    in_rows: bool

    def __len__(self) -> int:
        return len(self.corners)

    def select(self, keep: Array) -> "Modules":
        return replace(self, corners=self.corners[keep], place=self.place[keep], array=self.array[keep])

    def in_groups_of(self, least: int, keep: Array) -> Array:
        """Of the modules flagged in `keep`, those that stand side by side with at least `least` in all."""
        if least <= 1:
            return keep.copy()
        if keep.sum() < least:
            return np.zeros_like(keep)
        grid = np.zeros(self.place.max(axis=0, initial=0) + 1, bool)
        grid[tuple(self.place[keep].T)] = True
        groups, _ = ndimage.label(grid, _SIDE_BY_SIDE)
        group = groups[tuple(self.place.T)]
        return np.asarray(keep & (np.bincount(group, minlength=1)[group] >= least))


def flush(roof: Roof, pv: PvOptions) -> Modules:
    """In the face's own plane, over its highest point if it is not quite flat. Portrait wins a tie."""
    plane = fit_planes(roof.face)
    axes, centre = plane.axes[0], plane.centre[0]
    flat = plane.flatten(roof.face)
    bulge_m = flat.xyz[:, 2].max()
    obstacles = _obstacles(roof, centre, axes, bulge_m + _UNEVEN_M, bulge_m + _HEADROOM_M)
    edges = _edges(flat)

    grids: dict[str, Grid] = {}
    for mounting in ("portrait", "landscape") if pv.mounting == "best" else (pv.mounting,):
        size = np.array(_sides_m(pv, mounting))
        grids[mounting] = pack(edges, obstacles, size, size + _GAP_M, pv.setback)
    mounting = max(grids, key=lambda mounting: len(grids[mounting].place))
    grid = grids[mounting]
    in_plane = _rectangles(grid.corner, np.array(_sides_m(pv, mounting)), mounting)
    corners = centre + in_plane @ axes[:2] + (bulge_m + _RAISED_M) * axes[2]
    return Modules(corners, grid.place, np.zeros(len(grid.place), np.int64), in_rows=False)


def row_pitch_m(pv: PvOptions, tilt_deg: float, latitude: float) -> float:
    """From one row, or one east-west pair, to the next.

    A row of slant length L at the tilt β casts a shadow L sin β / tan α past its own depth. The sun's
    altitude α is that of midwinter noon, 90° − |latitude| − 23.44°.
    """
    _, slant_m = _sides_m(pv, _row_mounting(pv))
    tilt = np.radians(tilt_deg)
    if pv.flat_layout == "east-west":
        depth_m = slant_m * np.cos(tilt) * 2 + _GAP_M
        shadow_m = 0.0
    else:
        depth_m = slant_m * np.cos(tilt) + _GAP_M
        noon = np.radians(max(90 - abs(latitude) - _AXIAL_TILT_DEG, _LOWEST_SUN_DEG))
        shadow_m = slant_m * np.sin(tilt) / np.tan(noon)
    if pv.row_spacing is not None and pv.row_spacing < depth_m:
        raise UsageError(
            f"--row-spacing {pv.row_spacing:g} is less than a row's own depth, {depth_m:.2f} m. Widen it."
        )
    return pv.row_spacing or float(depth_m + max(shadow_m, _WALKWAY_M))


def in_rows(roof: Roof, pv: PvOptions, tilt_deg: float, azimuth_deg: float, latitude: float) -> Modules:
    """Rows that look toward an azimuth of the frame. An east-west pair has a second row that looks back."""
    plane = fit_planes(roof.face)
    centre, normal = plane.centre[0], plane.normal[0]
    tilt, azimuth = np.radians([tilt_deg, azimuth_deg])
    along_row = [-np.cos(azimuth), np.sin(azimuth), 0]
    backward = [-np.sin(azimuth), -np.cos(azimuth), 0]
    above_roof = normal / normal[2]  # measures straight up from the roof's plane
    axes = np.array([along_row, backward, above_roof])

    mounting = _row_mounting(pv)
    width_m, slant_m = _sides_m(pv, mounting)
    depth_m = slant_m * np.cos(tilt)
    rise_m = slant_m * np.sin(tilt)
    flat = roof.face.with_xyz((roof.face.xyz - centre) @ axes.T)
    bulge_m = flat.xyz[:, 2].max()
    obstacles = _obstacles(roof, centre, axes, bulge_m + _UNEVEN_M, bulge_m + rise_m + _HEADROOM_M)

    is_paired = pv.flat_layout == "east-west"
    size = np.array([width_m, depth_m * 2 + _GAP_M if is_paired else depth_m])
    pitch = np.array([width_m + _GAP_M, row_pitch_m(pv, tilt_deg, latitude)])
    corner, place = pack(_edges(flat), obstacles, size, pitch, pv.setback)
    looks_back = np.zeros(len(place), bool)
    if is_paired:
        looks_back = np.concatenate([looks_back, ~looks_back])
        corner = np.vstack([corner, corner + np.array([0, depth_m + _GAP_M])])
        place = np.vstack([place * [1, 2], place * [1, 2] + [0, 1]])

    in_plan = _rectangles(corner, np.array([width_m, depth_m]), mounting)
    toward_back = (in_plan[..., 1] - corner[:, 1:]) / depth_m  # 0 or 1 for each corner
    corners = centre + in_plan @ axes[:2]
    corners[..., 2] += np.where(looks_back[:, None], 1 - toward_back, toward_back) * rise_m
    lowest_above_roof_m = ((corners - centre) @ above_roof).min(axis=1)
    corners[..., 2] += (bulge_m + _RAISED_M - lowest_above_roof_m)[:, None]
    return Modules(corners, place, looks_back.astype(np.int64), in_rows=True)


def _row_mounting(pv: PvOptions) -> str:
    return "portrait" if pv.mounting == "portrait" else "landscape"


def _sides_m(pv: PvOptions, mounting: str) -> tuple[float, float]:
    """A module's level side, and its side up the slope."""
    short, long = pv.module_size
    return (long, short) if mounting == "landscape" else (short, long)


def _obstacles(roof: Roof, centre: Array, axes: Array, low_m: float, high_m: float) -> Array:
    """(n, 6, 2), in those axes: what stands between two heights, and the buried squares."""
    squares = ((roof.buried - centre) @ axes.T)[:, [0, 1, 2, 3, 3, 3], :2]
    return np.concatenate([in_slab((roof.triangles - centre) @ axes.T, low_m, high_m), squares])


def _edges(flat: Polygons) -> Array:
    """(n, 2, 2): the two ends of each edge of the rings."""
    return np.stack([flat.xyz[:, :2], flat.xyz[flat.next_vertex(), :2]], axis=1)


def _rectangles(corner: Array, size: Array, mounting: str) -> Array:
    """(n, 4, 2), from the lowest corner of each."""
    return np.asarray(corner[:, None] + (_LANDSCAPE if mounting == "landscape" else _PORTRAIT) * size)
