"""Where modules go on a face: flush on a slope, or in tilted rows on a flat roof."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from roofsun.arrays import Array
from roofsun.errors import UsageError
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.options.pv import PvOptions
from roofsun.pv.packing import in_slab, pack

FLAT_DEG = 10.0
EAST_WEST_DEG = 10.0
_GAP_M, _RAISED_M, _WALKWAY_M = 0.02, 0.1, 0.3
# Rows keep clear of each other's shade only with the sun this high; else they would stand far apart in the north.
_LOWEST_SUN_DEG = 15.0
_SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)], float)
_SIDE_BY_SIDE = ndimage.generate_binary_structure(2, 1)


@dataclass(frozen=True)
class Modules:
    """A module's first side is a short one. `group` tells apart those that face different ways."""

    corners: Array  # (modules, 4, 3), anticlockwise from the front
    place: Array  # column and row, by which neighbours are known
    group: Array
    in_rows: bool

    def __len__(self) -> int:
        return len(self.corners)

    def together(self, keep: Array, least: int) -> Array:
        """Of the flagged modules, those that stand with at least `least` in all."""
        if keep.sum() < least or least <= 1:
            return keep & (least <= 1)
        grid = np.zeros(self.place.max(axis=0, initial=0) + 1, bool)
        grid[tuple(self.place[keep].T)] = True
        label = ndimage.label(grid, _SIDE_BY_SIDE)[0][tuple(self.place.T)]
        return keep & (np.bincount(label, minlength=1)[label] >= least)


def _obstacles(near: Array, covered: Array, low_m: float, high_m: float) -> Array:
    squares = covered[:, [0, 1, 2, 3, 3, 3], :2]
    return np.concatenate([in_slab(near, low_m, high_m), squares])


def _edges(flat: Polygons) -> Array:
    return np.stack([flat.xyz[:, :2], flat.xyz[flat.next_vertex(), :2]], axis=1)


def _rectangles(corner: Array, size: Array, landscape: bool) -> Array:
    return corner[:, None] + _SQUARE[int(landscape) : int(landscape) + 4] * size


def flush(face: Polygons, near: Array, covered: Array, pv: PvOptions) -> Modules:
    """`near` are the triangles around the face, and `covered` the squares of it that are buried."""
    plane = fit_planes(face)
    flat, axes, centre = plane.flatten(face), plane.axes[0], plane.centre[0]
    bulge_m = flat.xyz[:, 2].max()
    obstacles = _obstacles(
        (near - centre) @ axes.T, (covered - centre) @ axes.T, bulge_m + 0.03, bulge_m + 0.5
    )
    edges, tries = _edges(flat), []
    for landscape in {"best": (False, True), "portrait": (False,), "landscape": (True,)}[pv.mounting]:
        size = np.array(pv.module_size[::-1] if landscape else pv.module_size)
        tries.append((*pack(edges, obstacles, size, size + _GAP_M, pv.setback), size, landscape))
    corner, place, size, landscape = max(tries, key=lambda found: len(found[0]))
    corners = centre + _rectangles(corner, size, landscape) @ axes[:2] + (bulge_m + _RAISED_M) * axes[2]
    return Modules(corners, place, np.zeros(len(place), np.int64), False)


def row_pitch_m(pv: PvOptions, tilt_deg: float, latitude: float) -> float:
    """From one row, or one east-west pair, to the next."""
    slant_m, tilt = pv.module_size[pv.mounting == "portrait"], np.radians(tilt_deg)
    depth_m = slant_m * np.cos(tilt) * (2 if pv.flat_layout == "east-west" else 1) + _GAP_M
    noon = np.radians(max(90 - abs(latitude) - 23.44, _LOWEST_SUN_DEG))
    clear_m = 0 if pv.flat_layout == "east-west" else slant_m * np.sin(tilt) / np.tan(noon)
    if pv.row_spacing is not None and pv.row_spacing < depth_m:
        raise UsageError(
            f"--row-spacing {pv.row_spacing:g} is less than a row's own depth, {depth_m:.2f} m. Widen it."
        )
    return pv.row_spacing or float(depth_m + max(clear_m, _WALKWAY_M))


def in_rows(
    face: Polygons,
    near: Array,
    covered: Array,
    pv: PvOptions,
    tilt_deg: float,
    azimuth_deg: float,
    latitude: float,
) -> Modules:
    """Rows that look toward an azimuth of the frame; east-west pairs also look the other way."""
    plane, paired, landscape = fit_planes(face), pv.flat_layout == "east-west", pv.mounting != "portrait"
    centre, normal, (tilt, azimuth) = plane.centre[0], plane.normal[0], np.radians([tilt_deg, azimuth_deg])
    # Along a row, away from where it looks, and straight up from the roof.
    axes = np.array(
        [[-np.cos(azimuth), np.sin(azimuth), 0], [-np.sin(azimuth), -np.cos(azimuth), 0], normal / normal[2]]
    )
    along_m, slant_m = pv.module_size[::-1] if landscape else pv.module_size
    size, flat = np.array([along_m, slant_m * np.cos(tilt)]), face.with_xyz((face.xyz - centre) @ axes.T)
    bulge_m, rise_m = flat.xyz[:, 2].max(), slant_m * np.sin(tilt)
    obstacles = _obstacles(
        (near - centre) @ axes.T, (covered - centre) @ axes.T, bulge_m + 0.03, bulge_m + rise_m + 0.5
    )
    pitch = np.array([along_m + _GAP_M, row_pitch_m(pv, tilt_deg, latitude)])
    corner, place = pack(
        _edges(flat), obstacles, size * [1, 1 + paired] + [0, _GAP_M * paired], pitch, pv.setback
    )
    group = np.arange(1 + paired).repeat(len(place))
    corner = np.tile(corner, (1 + paired, 1)) + group[:, None] * [0, size[1] + _GAP_M]
    place = np.tile(place, (1 + paired, 1)) * [1, 1 + paired] + group[:, None] * [0, 1]
    uv = _rectangles(corner, size, landscape)
    climb = (uv[..., 1] - corner[:, 1:]) / size[1]
    corners = centre + uv @ axes[:2]
    corners[..., 2] += np.where(group[:, None], 1 - climb, climb) * rise_m
    corners[..., 2] += (bulge_m + _RAISED_M - ((corners - centre) @ axes[2]).min(axis=1))[:, None]
    return Modules(corners, place, group, True)
