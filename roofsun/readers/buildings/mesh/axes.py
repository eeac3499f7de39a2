"""Standing a mesh upright, and finding where on Earth it is if its coordinates say so."""

from typing import NamedTuple

import numpy as np
from pyproj import Geod, Transformer

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.geometry.vertical import SLIGHT_SHARE, Attitude
from roofsun.notes import Notes
from roofsun.readers.buildings.mesh.source import Source
from roofsun.readers.crs import place_name

# From a file's axes to east, north and up. With y up, north is -z; with x up, Collada has east at -y.
_TURNS = {
    "x": np.array([[0, -1, 0], [0, 0, -1], [1, 0, 0]], float),
    "y": np.array([[1, 0, 0], [0, 0, -1], [0, 1, 0]], float),
    "z": np.eye(3),
}
_UP = np.array([0.0, 0.0, 1.0])
# The Earth's surface is between these distances from its centre.
_EARTH_RADII_M = (6_340_000, 6_390_000)
_HIGHER_THAN_LAND_M = 10_000
_WGS84 = Geod(ellps="WGS84")
_WHAT = "the mesh's up axis"


class Anchor(NamedTuple):
    """The point from which metres east and north count."""

    longitude: float
    latitude: float

    def to_degrees(self, xyz: Array) -> Array:
        """Points (…, 3) as longitude, latitude and height."""
        east, north = xyz[..., 0], xyz[..., 1]
        start = np.full(east.shape, self.longitude), np.full(east.shape, self.latitude)
        longitude, latitude, _ = _WGS84.fwd(
            *start, np.degrees(np.arctan2(east, north)), np.hypot(east, north)
        )
        return np.stack([longitude, latitude, xyz[..., 2]], axis=-1)

    def to_metres(self, degrees: Array) -> Array:
        """The way back from `to_degrees`."""
        start = np.full(degrees.shape[:-1], self.longitude), np.full(degrees.shape[:-1], self.latitude)
        azimuth_deg, _, distance_m = _WGS84.inv(*start, degrees[..., 0], degrees[..., 1])
        azimuth = np.radians(azimuth_deg)
        return np.stack(
            [distance_m * np.sin(azimuth), distance_m * np.cos(azimuth), degrees[..., 2]], axis=-1
        )


class Upright(NamedTuple):
    corners: Array  # (triangles, 3, 3): east, north and up
    is_tile: bool = False  # it came in Earth-centred axes
    anchor: Anchor | None = None  # if the file says where it is


def turned(corners: Array, up_axis: str) -> Array:
    """With z up."""
    return corners if up_axis == "z" else corners @ _TURNS[up_axis].T


def stand_upright(name: str, source: Source, given_up: str | None, usual_in: str, notes: Notes) -> Upright:
    """With z up. Unless an axis is given, one that the walls do not stand along is refused."""
    up_axis = given_up or source.up_axis
    corners = turned(source.triangles.corners, up_axis)
    if source.is_gltf and (placed := _from_earth_centre(name, corners, source.earth_centre, notes)):
        return placed

    attitude = Attitude(corners)
    if attitude.undersides(_UP) > SLIGHT_SHARE:
        other_axis = "z" if up_axis == "y" else "y"
        other = _TURNS[up_axis] @ _TURNS[other_axis][2]
        if attitude.stands_better(other, _UP):
            if not given_up:
                raise DataError(
                    f"{name}: the walls stand along {other_axis}, though {up_axis} is up in {usual_in}. "
                    f"Pass --up-axis {other_axis}, or --up-axis {up_axis} if that is right after all."
                )
        elif attitude.leans(_UP):
            if not given_up:
                return _stand_tile(name, corners, attitude, source.is_gltf, notes)
            notes.warn(
                f"{name}: its walls lean with {given_up} up. Leave out --up-axis, unless they truly do."
            )
    record_up_axis(name, source, given_up, notes)
    return Upright(corners)


def record_up_axis(name: str, source: Source, given_up: str | None, notes: Notes) -> None:
    notes.decide(
        name,
        _WHAT,
        "--up-axis",
        Answer(given_up, Basis.OPTION),
        Answer(source.up_axis if source.up_reason else None, Basis.FILE, source.up_reason),
        Answer(source.up_axis, Basis.DEFAULT, "that is the custom of its format"),
    )


def _from_earth_centre(name: str, corners: Array, centre: Array | None, notes: Notes) -> Upright | None:
    """A tile whose RTC centre or node transformations put it on the Earth's surface; None for any other mesh."""
    xyz = corners if centre is None else corners + centre
    middle = np.median(np.nan_to_num(xyz[:, 0]), axis=0)
    if not _EARTH_RADII_M[0] < np.linalg.norm(middle) < _EARTH_RADII_M[1]:
        return None
    # A northing can be as large as the Earth's radius, so near the equator only the walls tell.
    if centre is None and abs(middle[2]) < _HIGHER_THAN_LAND_M:
        attitude = Attitude(corners)
        if attitude.squareness(middle / np.linalg.norm(middle)) <= attitude.squareness(_UP):
            return None
    to_degrees = Transformer.from_crs("EPSG:4978", "EPSG:4979", always_xy=True)
    anchor = Anchor(*to_degrees.transform(*middle.tolist())[:2])
    degrees = np.stack(to_degrees.transform(*xyz.reshape(-1, 3).T), axis=-1).reshape(-1, 3, 3)
    reason = "its coordinates are Earth-centred"
    notes.assume(name, "the mesh's place", None, Answer(place_name(*anchor), Basis.FILE, reason))
    notes.assume(name, "the datum of heights", None, Answer("the WGS 84 ellipsoid", Basis.FILE, reason))
    return Upright(anchor.to_metres(degrees), is_tile=True, anchor=anchor)


def _stand_tile(name: str, corners: Array, attitude: Attitude, is_gltf: bool, notes: Notes) -> Upright:
    """A tile in Earth-centred axes that counts from a point of its own. z is the Earth's axis, which gives north."""
    up = attitude.vertical() if is_gltf else None
    if up is None:
        raise DataError(
            f"{name}: none of its axes is vertical, as in a tile of 3D Tiles, and it does not tell up and north. "
            "Export it with its walls upright, or get the buildings as CityGML or CityJSON."
        )
    east = np.cross(_UP, up)
    east /= np.linalg.norm(east)
    longitude, latitude = np.degrees([np.arctan2(up[1], up[0]), np.arcsin(up[2])])
    answer = Answer(
        "Earth-centred, as in 3D Tiles",
        Basis.EVIDENCE,
        f"no axis is vertical. Its walls are then plumb near {place_name(longitude, latitude)}, and north is right "
        "only if the site is there",
        is_doubtful=True,
    )
    notes.assume(name, "the mesh's frame", None, answer)
    return Upright(corners @ np.array([east, np.cross(up, east), up]).T, is_tile=True)
