"""Where a CRS puts a point, and how well that agrees with its area of use."""

import math
from typing import NamedTuple

import numpy as np
from pyproj import CRS
from pyproj.aoi import AreaOfUse
from pyproj.exceptions import ProjError

from roofsun.arrays import Array
from roofsun.geometry.frame import horizontal, to_degrees

# Distances from an area of use are degrees of a great circle, 111 km each. A point up to `NEAR_DEG` outside it
# fits. One is refused only past `FAR_DEG`, since grids are often used well beyond their stated area.
NEAR_DEG = 1.0
FAR_DEG = 12.0
KM_PER_DEGREE = 111
# No longitude or latitude is larger, whether longitudes run from -180 or from 0.
LARGEST_DEGREES = 360


class Location(NamedTuple):
    """Where a CRS puts a point."""

    longitude: float
    latitude: float
    aside_deg: float  # how far east or west of the CRS's area of use
    beyond_deg: float  # how far north or south of it

    @property
    def outside_deg(self) -> float:
        """0 within the area of use, and infinite for a point that is not on Earth."""
        return max(self.aside_deg, self.beyond_deg)

    @property
    def name(self) -> str:
        return place_name(self.longitude, self.latitude)

    @property
    def is_at_sea(self) -> bool:
        """Whether it lies beyond all territorial waters, where only nautical time zones hold."""
        import tzfpy

        return (tzfpy.get_tz(self.longitude, self.latitude) or "Etc/").startswith("Etc/")


_NOWHERE = Location(math.nan, math.nan, math.inf, math.inf)


def middle_of(xy: Array) -> Array:
    """The median (2,) of points (points, 2 or more)."""
    return np.asarray(np.nanmedian(xy[:, :2], axis=0))


def location(crs: CRS, point: Array) -> Location:
    """Where a point (2,) lies, easting first. A CRS with no known area of use fits everywhere."""
    plan = horizontal(crs)
    try:
        longitude, latitude = to_degrees(plan).transform(*point)
    except ProjError:
        return _NOWHERE
    if not (abs(latitude) <= 90 and abs(longitude) <= LARGEST_DEGREES):
        return _NOWHERE
    return against_area(wrap_longitude(longitude), latitude, area_of_use(plan))


def area_of_use(plan: CRS) -> AreaOfUse | None:
    """A CRS from a .prj has none, but its EPSG entry has."""
    code = None if plan.area_of_use else plan.to_epsg()
    area = CRS.from_epsg(code).area_of_use if code else plan.area_of_use
    return AreaOfUse(*area.bounds) if area else None


def against_area(longitude: float, latitude: float, area: AreaOfUse | None) -> Location:
    """A position, with its distance from an area."""
    if area is None:
        return Location(longitude, latitude, 0.0, 0.0)
    width_deg = (area.east - area.west) % 360 or 360
    meridians_deg = abs(wrap_longitude(longitude - area.west - width_deg / 2)) - width_deg / 2
    aside_deg = max(meridians_deg, 0) * math.cos(math.radians(latitude))
    return Location(longitude, latitude, aside_deg, max(area.south - latitude, latitude - area.north, 0))


def span(xy: Array) -> str:
    """The range of the coordinates (points, 2 or more), for a message."""
    low = np.nanmin(xy[:, :2], axis=0)
    high = np.nanmax(xy[:, :2], axis=0)
    digits = 5 if max(np.abs(low).max(), np.abs(high).max()) <= LARGEST_DEGREES else 0
    return ", ".join(
        f"{axis} {least:.{digits}f} to {most:.{digits}f}"
        for axis, least, most in zip("xy", low, high, strict=True)
    )


def place_name(longitude: float, latitude: float) -> str:
    """A position for a message, such as `46.5000° N, 11.3500° E`."""
    north_south = "S" if latitude < 0 else "N"
    east_west = "W" if longitude < 0 else "E"
    return f"{abs(latitude):.4f}° {north_south}, {abs(longitude):.4f}° {east_west}"


def wrap_longitude(degrees: float) -> float:
    """The same meridian, or difference of meridians, between -180° and 180°."""
    return (degrees + 180) % 360 - 180
