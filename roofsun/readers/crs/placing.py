"""Choosing a file's CRS, and holding it against the coordinates."""

import math
from dataclasses import dataclass, replace

import numpy as np
from pyproj import CRS
from pyproj.crs import CompoundCRS

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError, UsageError, some
from roofsun.geometry.frame import describe, horizontal
from roofsun.notes import Notes
from roofsun.readers.crs import relatives
from roofsun.readers.crs.area import (
    FAR_DEG,
    KM_PER_DEGREE,
    LARGEST_DEGREES,
    NEAR_DEG,
    Location,
    area_of_use,
    location,
    middle_of,
    span,
)
from roofsun.readers.crs.heights import height_unit, no_height_unit, unit_name
from roofsun.readers.crs.names import grids_called, read_crs, try_crs

# One UTM zone often serves a whole country. Norway's reaches this far east and west of its own strip.
_STRETCHED_ZONE_DEG = 5.0
# A datum that spans more meridians has so many grids that one may fit by chance.
_NATIONAL_DATUM_DEG = 30
_CANDIDATES_SHOWN = 6


@dataclass(frozen=True)
class Choice:
    """A file's CRS, with what the choice rests on."""

    crs: CRS
    basis: Basis
    reason: str = ""
    is_doubtful: bool = False

    def record(self, name: str, option: str | None, notes: Notes) -> None:
        notes.assume(
            name, "the CRS", option, Answer(describe(self.crs), self.basis, self.reason, self.is_doubtful)
        )


@dataclass(frozen=True)
class Reference:
    """How to read a file's coordinates, and where on Earth their middle lies."""

    crs: CRS
    swapped: bool  # northing or latitude comes first in the file
    longitude: float
    latitude: float


def _remedy(option: str | None) -> str:
    return f"Pass the right CRS with {option}." if option else "Save the file with the right CRS."


def choose_crs(
    name: str, declared: str | None, given: str | None, xy: Array, option: str | None, hint: str = ""
) -> Choice:
    """The CRS that the user gave, or else the one that the file declares, mended if the coordinates prove it wrong.

    With neither, the error shows the range of `xy` and names `option`, the flag that gives the CRS if one does.
    A `hint` takes the place of the usual remedy.
    """
    text = given or declared or ""
    named = read_crs(text)
    if named is None:
        raise _unknown_crs(name, declared, given, xy, option, hint)
    choice = Choice(named.crs, Basis.OPTION if given else Basis.FILE)
    if named.lost_height_part:
        choice = replace(
            choice, reason=f"that is the horizontal part of {text[:80]!r}, whose other part is no height CRS"
        )
    middle = middle_of(xy)
    if not named.crs.is_geographic:
        return choice if given else _mend_prefix(choice, middle)
    if np.abs(middle).max() <= LARGEST_DEGREES:
        return choice
    return _grid_on_datum(name, named.crs, xy, option, is_given=bool(given))


def _unknown_crs(
    name: str, declared: str | None, given: str | None, xy: Array, option: str | None, hint: str
) -> UsageError | DataError:
    namesakes = [f"EPSG:{info.code} ({info.name})" for info in grids_called(given or declared or "")]
    # The later a datum was registered, the likelier it is in use.
    could_be = f" It could be {some(namesakes[::-1], _CANDIDATES_SHOWN)}." if namesakes else ""
    if given:
        return UsageError(
            f"{option}: {given!r} is not a known map CRS.{could_be} Give a code such as EPSG:25832."
        )
    cause = "it does not say what CRS it is in"
    if declared:
        cause = f"its CRS, {declared[:80]!r}, is not a known map CRS"
    remedy = f"pass {option} EPSG:<code>" if option else "save the file with it"
    hint = hint or f"Look up the code with the publisher and {remedy}."
    return DataError(f"{name}: {cause}.{could_be} Its coordinates run {span(xy)}. {hint}")


def _mend_prefix(choice: Choice, middle: Array) -> Choice:
    """The choice, or its zone with the other kind of easting if only that fits."""
    for point in (middle, middle[::-1]):
        shifted = relatives.with_other_prefix(choice.crs, point[0])
        if shifted is None or location(shifted, point).outside_deg > _STRETCHED_ZONE_DEG:
            continue
        if (
            min(location(choice.crs, either).outside_deg for either in (middle, middle[::-1]))
            > _STRETCHED_ZONE_DEG
        ):
            reason = f"the file says {describe(choice.crs)}, but its eastings differ from that by the zone's number"
            return Choice(_with_height_part(shifted, choice.crs), Basis.EVIDENCE, reason, is_doubtful=True)
    return choice


def _with_height_part(plan: CRS, old: CRS) -> CRS:
    """`plan` in the place of the horizontal part of `old`."""
    if not old.is_compound:
        return plan
    height = old.sub_crs_list[1]
    return CRS(CompoundCRS(f"{plan.name} + {height.name}", [plan, height]).to_wkt())


def _grid_on_datum(name: str, crs: CRS, xy: Array, option: str | None, is_given: bool) -> Choice:
    """For projected coordinates under the name of a datum or a geographic CRS: the one grid of it that fits."""
    middle = middle_of(xy)
    area = area_of_use(horizontal(crs))
    width_deg = ((area.east - area.west) % 360 or 360) if area else 0
    if width_deg == 360:  # every UTM zone would fit
        raise not_degrees(name, crs, xy, option, is_given)
    fits = relatives.grids_that_fit(crs, middle) or relatives.grids_that_fit(crs, middle[::-1])
    if not fits:
        raise not_degrees(name, crs, xy, option, is_given)
    if len(fits) > 1:
        raise DataError(
            f"{name}: its coordinates ({span(xy)}) are not the degrees of {describe(crs)}, and {len(fits)} grids on "
            f"that datum fit them: {some(fits, _CANDIDATES_SHOWN)}. {_remedy(option)}"
        )
    reason = (
        f"its coordinates are not the degrees of {describe(crs)}, and no other grid on that datum fits them"
    )
    grid = _with_height_part(CRS.from_epsg(fits[0].code), crs)
    return Choice(grid, Basis.EVIDENCE, reason, is_doubtful=width_deg > _NATIONAL_DATUM_DEG)


def not_degrees(name: str, crs: CRS, xy: Array, option: str | None, is_given: bool) -> DataError:
    """The refusal for coordinates in metres or feet under a geographic CRS."""
    is_wgs84 = horizontal(crs).name.startswith("WGS 84")
    custom = (
        " GeoJSON that names no CRS is in degrees."
        if is_wgs84 and not is_given and "json" in name.lower()
        else ""
    )
    return DataError(
        f"{name}: in {describe(crs)} its coordinates ({span(xy)}) lie nowhere. {_remedy(option)} "
        f"They look like metres or feet, not degrees.{custom}"
    )


def locate(
    name: str,
    crs: CRS,
    xy: Array,
    option: str | None,
    notes: Notes,
    swapped: bool = False,
    declared: str | None = None,
) -> Reference:
    """Find where on Earth the coordinates lie. Outside the CRS's area of use is a warning, and far from it an error.

    `declared` is the file's own CRS, which the error offers if it fits better.
    """
    middle = middle_of(xy)[::-1] if swapped else middle_of(xy)
    place = location(crs, middle)
    reference = Reference(crs, swapped, place.longitude, place.latitude)
    twin = relatives.other_hemisphere(crs)
    if twin and (doubt := _hemisphere_doubt(crs, twin, middle, place)):
        notes.warn(
            f"{name}: {describe(crs)} puts it at {place.name}, {doubt} {_remedy(option)[:-1]} if that is wrong."
        )
        return reference
    if place.beyond_deg <= NEAR_DEG and place.aside_deg <= (_STRETCHED_ZONE_DEG if twin else NEAR_DEG):
        return reference

    remedy = f"{_remedy(option)}{_better_crs(crs, middle, declared)}"
    if place.outside_deg <= FAR_DEG:
        notes.warn(
            f"{name}: {describe(crs)} puts it at {place.name}, {place.outside_deg * KM_PER_DEGREE:,.0f} km outside "
            f"that CRS's area of use. Is that the place? If not: {remedy}"
        )
        return reference
    lands = f"at {place.name}, far from where it is used" if math.isfinite(place.outside_deg) else "nowhere"
    raise DataError(f"{name}: in {describe(crs)} its coordinates ({span(xy)}) lie {lands}. {remedy}")


def _hemisphere_doubt(crs: CRS, twin: CRS, point: Array, place: Location) -> str:
    """What suggests that a UTM zone has the wrong letter, if anything does. `twin` has the other one."""
    if place.aside_deg > _STRETCHED_ZONE_DEG:
        return ""
    is_southern = str(horizontal(crs).utm_zone).endswith("S")
    if (place.latitude if is_southern else -place.latitude) > NEAR_DEG:
        # Past the pole, the projection comes round again on the other side of the Earth.
        in_zone = abs(place.longitude - location(twin, np.array([point[0], 5e6])).longitude) < 30
        return "in the other hemisphere than that zone's." if in_zone else ""
    other = location(twin, point)
    if other.beyond_deg == 0 and place.beyond_deg <= FAR_DEG and place.is_at_sea and not other.is_at_sea:
        return f"at sea, while {describe(twin)}, across the equator, puts it on land at {other.name}."
    return ""


def _better_crs(crs: CRS, point: Array, declared: str | None) -> str:
    """A sentence on a CRS that fits the point where `crs` does not, or nothing."""
    own = try_crs(declared or "")
    if own is not None and location(own, point).outside_deg <= NEAR_DEG:
        return f" The file's own, {describe(own)}, fits."
    shifted = relatives.with_other_prefix(crs, point[0])
    if shifted is not None and shifted.to_epsg():
        return f" With such eastings, that zone is {describe(shifted)}."
    if horizontal(crs).name.startswith("WGS 84") or crs.is_geographic:
        return ""
    fits = relatives.grids_that_fit(crs, point)
    return f" On the same datum, these fit: {some(fits, _CANDIDATES_SHOWN)}." if fits else ""


def settle_height_unit(
    name: str, choice: Choice, band_unit_m: float | None, option: str | None, notes: Notes
) -> float:
    """Metres in a unit of height of a terrain, a DSM or trees. A raster's band may state it."""
    answer = height_unit(choice.crs, choice.basis == Basis.OPTION)
    if band_unit_m and answer.basis != Basis.OPTION:
        answer = Answer(band_unit_m, Basis.FILE)
    if answer.value is None:
        raise no_height_unit(name, choice.crs, option)
    if option and answer.basis != Basis.OPTION:
        option += " with a vertical CRS, such as +6360 for feet"
    notes.assume(
        name, "the unit of height", option, Answer(unit_name(answer.value), answer.basis, answer.reason)
    )
    return answer.value
