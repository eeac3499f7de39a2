"""The local metric frame in which all the work is done."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from pyproj import CRS, Transformer, network
from pyproj.crs import ProjectedCRS
from pyproj.crs.coordinate_operation import TransverseMercatorConversion

from roofsun.arrays import Array

WGS84 = "EPSG:4326"
# At this confidence, PROJ accepts a CRS that is equivalent to a registered one but has another name.
_EQUIVALENT = 70


def horizontal(crs: CRS) -> CRS:
    """The part of a CRS that places points in plan."""
    if crs.is_compound:
        crs = crs.sub_crs_list[0]
    return crs if crs.is_bound else crs.to_2d()


def describe(crs: CRS) -> str:
    """The shortest name that `--crs` takes back, or else the CRS's own name."""
    authority = crs.to_authority(min_confidence=_EQUIVALENT)
    if authority:
        return ":".join(authority)
    codes = [part.to_epsg() for part in crs.sub_crs_list]
    if codes and all(codes):
        return "EPSG:" + "+".join(map(str, codes))
    return str(crs.name)


def to_degrees(crs: CRS) -> Transformer:
    """From `crs`, easting first, to WGS 84 longitude and latitude."""
    return _transformer(crs, WGS84)


def _transformer(source: CRS, target: CRS | str) -> Transformer:
    """Easting first at both ends.

    With its network on, PROJ fetches whatever grid a file's CRS calls for, at any later use of the transformer.
    So it is switched off for good.
    """
    if network.is_network_enabled():  # type: ignore[attr-defined]
        network.set_network_enabled(False)  # type: ignore[attr-defined]
    return Transformer.from_crs(horizontal(source), target, always_xy=True)


def transform(transformer: Transformer, xy: Array, direction: Any = "FORWARD") -> Array:
    """The first two columns of the points, transformed, as (n, 2)."""
    # pyproj takes an array of one for a scalar, so a single point goes as lists.
    x, y = xy[:, :2].T if len(xy) > 1 else xy[:, :2].T.tolist()
    return np.column_stack(transformer.transform(x, y, direction=direction))


class Frame:
    """A transverse Mercator centred on the site: metres east, north and up, at true scale.

    Its y axis points to true north at the centre; `north_deg` gives the small turn elsewhere.
    `crs` is the input's CRS, in which results are written, and `z_unit_m` its unit of height.
    """

    def __init__(self, crs: CRS, z_unit_m: float, longitude: float, latitude: float) -> None:
        self.crs = crs
        self.z_unit_m = z_unit_m
        self.longitude = longitude
        self.latitude = latitude
        # On the input's own datum, the way there and back is exact.
        datum: Any = horizontal(crs).geodetic_crs
        meridian = datum.prime_meridian
        meridian_deg = math.degrees(meridian.longitude * meridian.unit_conversion_factor)
        conversion = TransverseMercatorConversion(latitude, longitude - meridian_deg)
        self.local = CRS(ProjectedCRS(conversion, geodetic_crs=datum).to_wkt())

    def transformer(self, crs: CRS) -> Transformer:
        """From `crs`, easting first, into the frame."""
        return _transformer(crs, self.local)

    @cached_property
    def _own(self) -> Transformer:
        return self.transformer(self.crs)

    @cached_property
    def _degrees(self) -> Transformer:
        return to_degrees(self.local)

    def to_local(self, xyz: Array) -> Array:
        """Points (n, 3) of the input's CRS, in the frame."""
        return np.column_stack([transform(self._own, xyz), xyz[:, 2] * self.z_unit_m])

    def to_input(self, xyz: Array) -> Array:
        """Points (n, 3) of the frame, in the input's CRS."""
        return np.column_stack([transform(self._own, xyz, "INVERSE"), xyz[:, 2] / self.z_unit_m])

    def degrees(self, x: float, y: float) -> tuple[float, float]:
        """Longitude and latitude of a point of the frame."""
        return self._degrees.transform(x, y)

    def to_wgs84(self, xy: Array) -> Array:
        """Longitude and latitude (n, 2) of points of the frame."""
        return transform(self._degrees, xy)

    def north_deg(self, xy: Array) -> Array:
        """The grid convergence at each point: what to add to an azimuth in the frame to count from true north.

        On the sphere, tan γ = tan(longitude − central longitude) sin(latitude).
        """
        longitude, latitude = self.to_wgs84(xy).T
        central_longitude, _ = self.degrees(0, 0)
        east_rad = np.radians(longitude - central_longitude)
        return np.asarray(np.degrees(np.arctan(np.tan(east_rad) * np.sin(np.radians(latitude)))))

    def rotation(self, x: float, y: float) -> Array:
        """The matrix (3, 3) that turns east-north-up vectors at the centre to the frame's axes at (x, y).

        It allows for the Earth's curvature between the two places, and for the grid convergence.
        """
        turn = math.radians(self.north_deg(np.array([[x, y]]))[0])
        cos, sin = math.cos(turn), math.sin(turn)
        about_z = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
        here = _east_north_up(*self.degrees(x, y))
        centre = _east_north_up(self.longitude, self.latitude)
        return np.asarray(about_z @ here @ centre.T)


def _east_north_up(longitude: float, latitude: float) -> Array:
    """The local east, north and up as rows, in Earth-centred axes."""
    lon, lat = math.radians(longitude), math.radians(latitude)
    east = np.array([-math.sin(lon), math.cos(lon), 0])
    up = np.array([math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)])
    return np.array([east, np.cross(up, east), up])
