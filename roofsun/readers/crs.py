"""Making sense of a file's coordinates: their CRS, axis order and unit of height."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from pyproj import CRS
from pyproj.exceptions import CRSError, ProjError

from roofsun.arrays import Array
from roofsun.errors import DataError, UsageError
from roofsun.geometry.frame import describe, horizontal, to_degrees

_ADV_PREFIX = "urn:adv:crs:"
# EPSG codes for the names that Germany's surveying authorities (AdV) use. Their heights are all in metres.
_ADV_CODES = {
    **{f"ETRS89_UTM{zone}": 25800 + zone for zone in (31, 32, 33)},
    **{f"DE_DHDN_3GK{strip}": 31464 + strip for strip in (2, 3, 4, 5)},
    **{f"DE_RD-83_3GK{strip}": 3394 + strip for strip in (4, 5)},
    **{f"DE_PD-83_3GK{strip}": 3393 + strip for strip in (3, 4)},
    **{f"DE_42-83_3GK{strip}": 2394 + strip for strip in (3, 4, 5)},
    "DE_SOLDNER-BERLIN": 3068,
    "ETRS89_LAT-LON": 4258,
}
# A point up to `_NEAR_DEG` outside a CRS's area of use fits it. One is refused only past `_FAR_DEG`, since
# grids are often used well beyond their stated area, such as one UTM zone for a whole country.
_NEAR_DEG = 1.0
_FAR_DEG = 12.0
# Eastings in UTM zones 32 and 33 with the zone's number in front.
_ZONE_PREFIXED_EASTINGS = (32e6, 34e6)
# No longitude or latitude is larger, whether longitudes run from -180 or from 0.
LARGEST_DEGREES = 360


@dataclass(frozen=True)
class Reference:
    """How to read a file's coordinates, and where on Earth their middle lies."""

    crs: CRS
    swapped: bool  # northing or latitude comes first in the file
    longitude: float
    latitude: float


class _Location(NamedTuple):
    """Where a CRS puts a point."""

    outside_deg: float  # its distance from the CRS's area of use: 0 within it, infinite if it is not on Earth
    longitude: float
    latitude: float


_NOWHERE = _Location(math.inf, math.nan, math.nan)


def try_crs(text: str) -> CRS | None:
    """A projected or geographic CRS from anything that PROJ reads, and from AdV and compound URNs; or None."""
    try:
        crs = CRS.from_user_input(_as_epsg(text.strip()))
    except (CRSError, ValueError):
        return None
    return crs if crs.is_projected or crs.is_geographic else None


def _as_epsg(text: str) -> str:
    """A URN or URL in the form `EPSG:25832+5783`. Any other text stays as it is."""
    if text.lower().startswith(_ADV_PREFIX):
        horizontal_name = text[len(_ADV_PREFIX) :].partition("*")[0].upper()
        for name, code in _ADV_CODES.items():
            if horizontal_name.startswith(name):
                return f"EPSG:{code}"
    elif re.match(r"urn:|https?:|crs:", text, re.IGNORECASE):
        # A version number may stand between the authority and the code.
        codes = re.findall(r"EPSG(?:[:/][\d.]*[:/]|:|\.xml#)(\d{4,6})\b", text, re.IGNORECASE)
        if codes:
            return "EPSG:" + "+".join(codes)
    return text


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


def choose_crs(
    name: str, declared: str | None, given: str | None, xy: Array, option: str, hint: str = ""
) -> CRS:
    """The CRS that the user gave, or else the one that the file declares.

    With neither, the error shows the range of `xy` and names `option`, the flag that gives the CRS.
    A `hint` takes the place of the usual remedy.
    """
    if crs := try_crs(given or declared or ""):
        return crs
    if given:
        raise UsageError(f"{option}: {given!r} is not a known map CRS. Give a code such as EPSG:25832.")
    cause = "it does not say what CRS it is in"
    if declared:
        cause = f"its CRS, {declared[:80]!r}, is not a known map CRS"
    remedy = f"pass {option} EPSG:<code>" if option.startswith("--") else "save the file with it"
    hint = hint or f"Look up the code with the publisher and {remedy}."
    raise DataError(f"{name}: {cause}. Its coordinates run {span(xy)}. {hint}")


def locate(
    name: str, crs: CRS, xy: Array, option: str, swapped: bool | None, likely_swapped: bool = False
) -> Reference:
    """Find where on Earth the coordinates lie, trying both axis orders unless `swapped` says which.

    An order that lands in the CRS's area of use wins over one that does not; `likely_swapped` breaks a tie.
    Coordinates that land far from that area are refused, naming `option`.
    """
    middle = np.nanmedian(xy[:, :2], axis=0)
    if swapped is None:
        swapped = _choose_axis_order(crs, middle, likely_swapped)
    location = _location(crs, middle, swapped)
    if location.outside_deg <= _FAR_DEG:
        return Reference(crs, swapped, location.longitude, location.latitude)

    lands = "nowhere"
    if math.isfinite(location.outside_deg):
        lands = f"at {place_name(location.longitude, location.latitude)}, far from where it is used"
    remedy = f"Pass the right CRS with {option}."
    if _ZONE_PREFIXED_EASTINGS[0] < middle[0] < _ZONE_PREFIXED_EASTINGS[1]:
        remedy += " An easting that starts with its UTM zone is EPSG:4647 or EPSG:5650."
    raise DataError(f"{name}: in {describe(crs)} its coordinates ({span(xy)}) lie {lands}. {remedy}")


def _choose_axis_order(crs: CRS, point: Array, likely_swapped: bool) -> bool:
    """Whether to read the point with northing or latitude first."""
    likely_deg = _location(crs, point, likely_swapped).outside_deg
    if likely_deg <= _NEAR_DEG:
        return likely_swapped
    other_deg = _location(crs, point, not likely_swapped).outside_deg
    if other_deg <= _NEAR_DEG:
        return not likely_swapped
    # Neither fits. Easting first is so usual that it is taken if it alone is tolerable.
    easting_first_will_do = other_deg <= _FAR_DEG < likely_deg
    return likely_swapped and not easting_first_will_do


def fits_both_ways(crs: CRS, xy: Array) -> bool:
    """Whether the coordinates lie in the CRS's area of use with either axis first."""
    middle = np.nanmedian(xy[:, :2], axis=0)
    return all(_location(crs, middle, swapped).outside_deg <= _NEAR_DEG for swapped in (False, True))


def _location(crs: CRS, point: Array, swapped: bool) -> _Location:
    """Where a point (2,) lies. A CRS with no known area of use fits everywhere."""
    plan = horizontal(crs)
    x, y = point[::-1] if swapped else point
    try:
        longitude, latitude = to_degrees(plan).transform(x, y)
    except ProjError:
        return _NOWHERE
    if not (abs(latitude) <= 90 and abs(longitude) <= LARGEST_DEGREES):
        return _NOWHERE
    longitude = wrap_longitude(longitude)
    # A CRS from a .prj has no area of use, but its EPSG entry has.
    code = None if plan.area_of_use else plan.to_epsg()
    area = CRS.from_epsg(code).area_of_use if code else plan.area_of_use
    if area is None:
        return _Location(0.0, longitude, latitude)
    width_deg = (area.east - area.west) % 360 or 360
    aside_deg = abs(wrap_longitude(longitude - area.west - width_deg / 2)) - width_deg / 2
    return _Location(max(aside_deg, area.south - latitude, latitude - area.north, 0), longitude, latitude)


def northing_first(crs: CRS) -> bool:
    """Whether the CRS's own definition puts northing or latitude first."""
    return [axis.direction for axis in horizontal(crs).axis_info[:2]] == ["north", "east"]


def height_unit_m(name: str, crs: CRS, option: str) -> float:
    """Metres in one unit of height.

    A CRS in feet that has no vertical axis is refused, since heights in feet and in metres are both common.
    """
    axes = (crs.source_crs if crs.is_bound and crs.source_crs else crs).axis_info
    if len(axes) == 3:
        return float(axes[2].unit_conversion_factor)
    if crs.is_geographic or abs(axes[0].unit_conversion_factor - 1) < 1e-3:
        return 1.0
    code = describe(crs) if crs.to_epsg() else "EPSG:<code>"
    raise DataError(
        f"{name}: its CRS is in {axes[0].unit_name} and does not say what unit heights are in. "
        f"Pass {option} {code}+6360 if they are in feet, or {option} {code}+5703 if they are in metres."
    )
