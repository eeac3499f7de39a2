"""The CRSs that a file may have meant, when the one that it names does not fit its coordinates."""

import re
from typing import NamedTuple

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from roofsun.arrays import Array
from roofsun.geometry.frame import horizontal
from roofsun.readers.crs.area import Location, against_area, location, wrap_longitude
from roofsun.readers.crs.names import registered_grids

# Areas of use are rounded to a hundredth of a degree, and coasts move.
WITHIN_DEG = 0.05
# Two readings of a point that are this close, about 10 m, are one place.
_SAME_PLACE_DEG = 1e-4
# A zone's number stands in front of the six digits of an easting.
_PREFIX_M = 1_000_000
_FALSE_EASTING = 8806  # the EPSG code of the parameter
_FIRST_SOUTHERN_UTM = 32700
_FIRST_NORTHERN_UTM = 32600


class Fit(NamedTuple):
    """A registered grid that puts a point within its area of use."""

    code: str
    grid_name: str
    place: Location

    def __str__(self) -> str:
        return f"EPSG:{self.code} ({self.grid_name}, at {self.place.name})"


def grids_that_fit(crs: CRS, point: Array) -> list[Fit]:
    """Of the grids on the CRS's datum, one for each place at which they put the point (2,), easting first."""
    geographic = horizontal(crs).geodetic_crs
    assert geographic is not None and geographic.datum is not None
    datum_names = {geographic.name}
    if code := geographic.to_epsg(min_confidence=25):
        datum_names.add(CRS.from_epsg(code).name)
    grids = [
        (info, CRS.from_epsg(info.code))
        for info in registered_grids()
        if {info.name.partition(" / ")[0], info.name.split()[0]} & datum_names
    ]
    # Of grids that differ only in their axis order, the one with easting first is the better known.
    grids.sort(key=lambda entry: entry[1].axis_info[0].direction != "east")
    fits: list[Fit] = []
    for info, grid in grids:
        try:
            # On the grid's own datum, which is near enough to tell the area and much faster.
            unproject = Transformer.from_crs(grid, grid.geodetic_crs, always_xy=True)
            longitude, latitude = unproject.transform(point[0], point[1], errcheck=True)
        except ProjError:
            continue
        if grid.prime_meridian is not None and grid.prime_meridian.longitude:
            place = location(grid, point)
        else:
            place = against_area(wrap_longitude(longitude), latitude, info.area_of_use)
        if place.outside_deg <= WITHIN_DEG and not any(_is_same(place, fit.place) for fit in fits):
            fits.append(Fit(info.code, info.name, place))
    return fits


def _is_same(a: Location, b: Location) -> bool:
    return max(abs(a.longitude - b.longitude), abs(a.latitude - b.latitude)) < _SAME_PLACE_DEG


def with_other_prefix(crs: CRS, easting: float) -> CRS | None:
    """The same zone, for an easting that has the zone's number in front where the CRS has not, or the reverse.

    Some agencies write only the number's last digit. None if the easting is not of that kind.
    """
    plan = horizontal(crs)
    if plan.is_bound and plan.source_crs:
        plan = plan.source_crs
    conversion = plan.coordinate_operation
    zone = (
        re.search(r"zone[ _](\d+)", f"{conversion.name} {plan.name}", re.IGNORECASE) if conversion else None
    )
    if zone is None or not np.isfinite(easting) or plan.axis_info[0].unit_conversion_factor != 1:
        return None
    definition = plan.to_json_dict()
    parameters = definition["conversion"].get("parameters", [])
    false_easting = next((p for p in parameters if p.get("id", {}).get("code") == _FALSE_EASTING), None)
    number = int(zone.group(1))
    prefix = int(easting // _PREFIX_M)
    if not false_easting or prefix == false_easting["value"] // _PREFIX_M:
        return None
    if prefix not in (number, number % 10, 0):
        return None
    false_easting["value"] = prefix * _PREFIX_M + false_easting["value"] % _PREFIX_M
    definition["name"] = f"{plan.name} with a false easting of {false_easting['value']:.0f} m"
    definition["conversion"]["name"] = "Transverse Mercator"
    definition.pop("id", None)
    definition["conversion"].pop("id", None)
    shifted = CRS.from_json_dict(definition)
    code = shifted.to_epsg()
    return CRS.from_epsg(code) if code else shifted


def other_hemisphere(crs: CRS) -> CRS | None:
    """For a UTM zone, WGS 84's zone of the same number across the equator."""
    zone = horizontal(crs).utm_zone
    if not zone or not re.fullmatch(r"\d+[NS]", zone):
        return None
    return CRS.from_epsg(int(zone[:-1]) + (_FIRST_SOUTHERN_UTM if zone[-1] == "N" else _FIRST_NORTHERN_UTM))
