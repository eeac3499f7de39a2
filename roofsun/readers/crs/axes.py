"""Whether a file gives easting or northing first. The winding of its faces is no evidence: many files ignore it."""

import math

import numpy as np
from pyproj import CRS

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.geometry.frame import describe, horizontal
from roofsun.readers.crs.area import FAR_DEG, NEAR_DEG, location, middle_of
from roofsun.readers.crs.names import states_axis_order
from roofsun.readers.crs.relatives import WITHIN_DEG

EASTING_FIRST = "easting or longitude first"
NORTHING_FIRST = "northing or latitude first"
# A corner is square if its cosine is under this, which is within about 2° of a right angle.
_SQUARE_COSINE = 0.035
# One order must make this much greater a share of the corners square than the other does.
_CLEARLY_SQUARER = 0.3
_FEWEST_CORNERS = 3


def axis_order(crs: CRS, xy: Array, gml_name: str | None, corners: Array) -> Answer[str]:
    """The order of the coordinates `xy`, by where each order puts them.

    `gml_name` is the CRS's name in a format that asks for the CRS's own order, "" if such a file names none, and
    None for the formats that always have easting first. `corners` (corners, 3, 2) are triples of successive
    vertices of the polygons.
    """
    middle = middle_of(xy)
    places = {EASTING_FIRST: location(crs, middle), NORTHING_FIRST: location(crs, middle[::-1])}
    fitting = [order for order, place in places.items() if place.outside_deg <= NEAR_DEG]
    is_open = gml_name is not None and _is_northing_first(crs)
    if not fitting and is_open:
        fitting = [order for order, place in places.items() if place.outside_deg <= FAR_DEG]
    if not is_open and fitting != [NORTHING_FIRST]:
        return Answer(EASTING_FIRST, Basis.FILE, "that is the rule of its format")
    if len(fitting) < 2:
        order = fitting[0] if fitting else EASTING_FIRST
        return Answer(order, Basis.EVIDENCE, f"only that order fits the area of use of {describe(crs)}")

    if crs.is_geographic and (squarer := squarer_order(corners)):
        return Answer(squarer, Basis.EVIDENCE, "only that order gives the buildings right angles")
    within = [order for order, place in places.items() if place.outside_deg <= WITHIN_DEG]
    if len(within) == 1:
        return Answer(
            within[0], Basis.EVIDENCE, f"only that order lies within the area of use of {describe(crs)}"
        )
    on_land = [order for order, place in places.items() if not place.is_at_sea]
    if len(on_land) == 1:
        return Answer(on_land[0], Basis.EVIDENCE, "the other order puts the site at sea")

    here, there = places[EASTING_FIRST].name, places[NORTHING_FIRST].name

    def difference(chosen: str, other: str) -> str:
        return (
            "the other would mirror the site" if chosen == other else f"the site is at {chosen}, not {other}"
        )

    if states_axis_order(gml_name or ""):
        # Many city models name their CRS so, and yet put easting first.
        reason = f"both orders fit, and its CRS's URN asks for this one ({difference(there, here)})"
        return Answer(NORTHING_FIRST, Basis.DEFAULT, reason, is_doubtful=True)
    reason = f"both orders fit, and the file declares none ({difference(here, there)})"
    return Answer(EASTING_FIRST, Basis.DEFAULT, reason, is_doubtful=crs.is_geographic)


def _is_northing_first(crs: CRS) -> bool:
    """Whether the CRS's own definition puts northing or latitude first."""
    return [axis.direction for axis in horizontal(crs).axis_info[:2]] == ["north", "east"]


def squarer_order(corners: Array) -> str | None:
    """For corners (corners, 3, 2) in degrees, the order in which clearly more are right angles, if there is one.

    A degree of longitude shrinks with the cosine of the latitude, so the wrong order shears every building that
    is not aligned with the meridians.
    """
    edges = np.diff(corners, axis=1)
    is_corner = (np.abs(edges).max(axis=2) > 0).all(axis=1)  # an upright edge has no length in plan
    if is_corner.sum() < _FEWEST_CORNERS:
        return None
    x, y = middle_of(corners[is_corner, 1])
    if max(abs(x), abs(y)) >= 90:
        return None
    lead = _square_share(edges[is_corner], y) - _square_share(edges[is_corner, :, ::-1], x)
    if abs(lead) < _CLEARLY_SQUARER:
        return None
    return EASTING_FIRST if lead > 0 else NORTHING_FIRST


def _square_share(edges_deg: Array, latitude: float) -> float:
    """The share of right angles between pairs of edges (corners, 2, 2), given as longitude and latitude."""
    edges = edges_deg * [math.cos(math.radians(latitude)), 1]
    edges /= np.linalg.norm(edges, axis=2, keepdims=True)
    return float((np.abs((edges[:, 0] * edges[:, 1]).sum(axis=1)) < _SQUARE_COSINE).mean())
