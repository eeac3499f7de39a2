"""Making sense of a file's coordinates: their CRS, axis order and unit of height."""

import math
import re
from dataclasses import dataclass

import numpy as np
from pyproj import CRS
from pyproj.exceptions import CRSError, ProjError

from roofsun.arrays import Array
from roofsun.errors import DataError, UsageError
from roofsun.geometry.frame import describe, horizontal, to_degrees

# The names that German states use. Their heights are all in metres.
_ADV = {
    **{f"ETRS89_UTM{zone}": 25800 + zone for zone in (31, 32, 33)},
    **{f"DE_DHDN_3GK{strip}": 31464 + strip for strip in (2, 3, 4, 5)},
    **{f"DE_RD-83_3GK{strip}": 3394 + strip for strip in (4, 5)},
    **{f"DE_PD-83_3GK{strip}": 3393 + strip for strip in (3, 4)},
    **{f"DE_42-83_3GK{strip}": 2394 + strip for strip in (3, 4, 5)},
    "DE_SOLDNER-BERLIN": 3068,
    "ETRS89_LAT-LON": 4258,
}
# Grids are often used well past their stated area, such as one UTM zone for a whole country.
_NEAR_DEG = 1.0
_FAR_DEG = 12.0


@dataclass(frozen=True)
class Reference:
    """How to read a file's coordinates."""

    crs: CRS
    swapped: bool  # northing or latitude comes first in the file
    longitude: float
    latitude: float


def try_crs(text: str) -> CRS | None:
    """A map CRS from anything that PROJ reads, and from AdV and compound URNs; or None."""
    text = text.strip()
    if text.lower().startswith("urn:adv:crs:"):
        name = text[12:].partition("*")[0].upper()
        text = next((f"EPSG:{code}" for key, code in _ADV.items() if name.startswith(key)), text)
    elif re.match(r"urn:|https?:|crs:", text, re.IGNORECASE):
        # A version number may stand between the authority and the code.
        codes = re.findall(r"EPSG(?:[:/][\d.]*[:/]|:|\.xml#)(\d{4,6})\b", text, re.IGNORECASE)
        text = "EPSG:" + "+".join(codes) if codes else text
    try:
        crs = CRS.from_user_input(text)
    except (CRSError, ValueError):
        return None
    return crs if crs.is_projected or crs.is_geographic else None


def span(xy: Array) -> str:
    """The range of the coordinates, for a message."""
    low, high = np.nanmin(xy[:, :2], axis=0), np.nanmax(xy[:, :2], axis=0)
    digits = 5 if max(np.abs(low).max(), np.abs(high).max()) <= 360 else 0
    return ", ".join(
        f"{axis} {a:.{digits}f} to {b:.{digits}f}" for axis, a, b in zip("xy", low, high, strict=True)
    )


def place_name(longitude: float, latitude: float) -> str:
    return f"{abs(latitude):.4f}° {'NS'[int(latitude < 0)]}, {abs(longitude):.4f}° {'EW'[int(longitude < 0)]}"


def choose_crs(
    name: str, declared: str | None, given: str | None, xy: Array, option: str, hint: str = ""
) -> CRS:
    """The CRS that the user gave, or else the one that the file declares."""
    if crs := try_crs(given or declared or ""):
        return crs
    if given:
        raise UsageError(f"{option}: {given!r} is not a known map CRS. Give a code such as EPSG:25832.")
    cause = (
        f"its CRS, {declared[:80]!r}, is not a known map CRS"
        if declared
        else "the file does not say what CRS it is in"
    )
    remedy = f"pass {option} EPSG:<code>" if option.startswith("--") else "save the file with it"
    hint = hint or f"Look up the code with the publisher and {remedy}."
    raise DataError(f"{name}: {cause}. Its coordinates run {span(xy)}. {hint}")


def locate(
    name: str, crs: CRS, xy: Array, option: str, swapped: bool | None, likely_swapped: bool = False
) -> Reference:
    """Find where on Earth the coordinates lie, trying both axis orders unless `swapped` says which.

    An order that lands in the CRS's area wins over one that does not; `likely_swapped` breaks a tie.
    """
    middle = np.nanmedian(xy[:, :2], axis=0)
    orders = [likely_swapped, not likely_swapped] if swapped is None else [swapped]
    found = [_try(crs, middle[::-1] if order else middle) for order in orders]
    best = 0 if found[0][0] <= _NEAR_DEG or found[-1][0] > _NEAR_DEG else -1
    if found[best][0] > _FAR_DEG and found[-1][0] <= _FAR_DEG and likely_swapped:
        best = -1
    off_deg, longitude, latitude = found[best]
    if off_deg > _FAR_DEG:
        lands = (
            f"at {place_name(longitude, latitude)}, far from where it is used"
            if math.isfinite(off_deg)
            else "nowhere"
        )
        hint = " An easting that starts with its UTM zone is EPSG:4647 or EPSG:5650." * (
            32e6 < middle[0] < 34e6
        )
        raise DataError(
            f"{name}: in {describe(crs)} its coordinates ({span(xy)}) lie {lands}. "
            f"Pass the right CRS with {option}.{hint}"
        )
    return Reference(crs, orders[best], longitude, latitude)


def fits_both_ways(crs: CRS, xy: Array) -> bool:
    middle = np.nanmedian(xy[:, :2], axis=0)
    return all(_try(crs, point)[0] <= _NEAR_DEG for point in (middle, middle[::-1]))


def _try(crs: CRS, point: Array) -> tuple[float, float, float]:
    """How many degrees a point lies outside the CRS's area of use, and its longitude and latitude."""
    plan = horizontal(crs)
    try:
        longitude, latitude = to_degrees(plan).transform(*point)
    except ProjError:
        return math.inf, math.nan, math.nan
    if not (abs(latitude) <= 90 and abs(longitude) <= 360):
        return math.inf, math.nan, math.nan
    longitude = (longitude + 180) % 360 - 180
    code = None if plan.area_of_use else plan.to_epsg()
    area = CRS.from_epsg(code).area_of_use if code else plan.area_of_use
    if area is None:
        return 0.0, longitude, latitude
    width = (area.east - area.west) % 360 or 360
    aside = abs((longitude - area.west - width / 2 + 180) % 360 - 180) - width / 2
    return max(aside, area.south - latitude, latitude - area.north, 0), longitude, latitude


def northing_first(crs: CRS) -> bool:
    return (
        horizontal(crs).axis_info[0].direction == "north" and horizontal(crs).axis_info[1].direction == "east"
    )


def height_unit_m(name: str, crs: CRS, option: str) -> float:
    """Metres in one unit of height. Where the plan is in feet and the CRS has no height, both are common."""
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
