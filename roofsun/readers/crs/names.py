"""From the many ways of writing a CRS to the CRS itself."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from pyproj import CRS
from pyproj.crs import Datum  # type: ignore[attr-defined]
from pyproj.database import CRSInfo, query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import CRSError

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
# Usual names of national grids that are no part of their names in the EPSG registry, as `_plain` gives them.
_GRID_CODES = {
    "bng": 27700,
    "osgbbng": 27700,
    "rd": 28992,
    "rijksdriehoek": 28992,
    "lambert93": 2154,
    "lamb93": 2154,
    "lambert72": 31370,
    "nztm": 2193,
    "nztm2000": 2193,
    "itm": 2157,
    "hk80": 2326,
    "puwg1992": 2180,
}
# In a URN or URL, a version number may stand between the authority and the code.
_EPSG_CODE = re.compile(r"EPSG(?:[:/][\d.]*[:/]|:|\.xml#)(\d{4,6})\b", re.IGNORECASE)
# What joins the parts of a compound: as in PROJ, OGC URNs, OGC URLs, AdV URNs, lists and EPSG names.
_JOINT = re.compile(r"(?<=\d)\s*\+|\s\+\s(?!\+)|[,;&*]|\s(?=EPSG)", re.IGNORECASE)
_WKT_PLAN = re.compile(r"\b(PROJCS|PROJCRS|GEOGCS|GEOGCRS)\[", re.IGNORECASE)


class Named(NamedTuple):
    """The CRS that a text names."""

    crs: CRS
    lost_height_part: bool = False  # the text is a compound, of which only the horizontal part is a CRS


def try_crs(text: str) -> CRS | None:
    """A projected or geographic CRS from any text that `read_crs` takes; or None."""
    named = read_crs(text)
    return named.crs if named else None


@lru_cache(maxsize=64)
def read_crs(text: str) -> Named | None:
    """Reads what PROJ reads, AdV and compound URNs, names of national grids, and codes of datums.

    A datum stands for its geographic CRS.
    """
    text = text.strip()
    # Datums and CRSs are numbered apart, so a datum's code may also be that of some CRS.
    if datum := re.fullmatch(
        r"(?:urn:ogc|https?://[^/]*)[:/]def[:/]datum[:/]EPSG[:/].*?(\d+)", text, re.IGNORECASE
    ):
        crs = _on_datum(datum.group(1))
        return Named(crs) if crs else None
    if crs := _by_proj(_as_epsg(text)):
        return Named(crs)
    parts = _parts(text)
    if len(parts) < 2:
        crs = _by_name(text)
        return Named(crs) if crs else None
    codes = _EPSG_CODE.findall(text)
    if len(codes) == 2 and (
        crs := _by_proj("EPSG:" + "+".join(codes)) or _by_proj(f"EPSG:{codes[1]}+{codes[0]}")
    ):
        return Named(crs)
    for part in parts:
        if crs := _by_proj(_as_epsg(part)) or _by_name(part):
            return Named(crs, lost_height_part=True)
    return None


def states_axis_order(text: str) -> bool:
    """Whether the name is an OGC URN or URL, which stands for the CRS's own axis order.

    By the custom of GML, `EPSG:3414` and `…/epsg.xml#3414` stand for easting first.
    """
    return bool(re.match(r"\s*(urn:(x-)?ogc:|urn:epsg:|https?://[^/]*/def/crs)", text, re.IGNORECASE))


@cache
def registered_grids() -> list[CRSInfo]:
    """The projected CRSs of the EPSG registry, in order of code."""
    return sorted(query_crs_info("EPSG", PJType.PROJECTED_CRS), key=lambda info: int(info.code))


def _by_proj(text: str) -> CRS | None:
    try:
        crs = CRS.from_user_input(text)
    except (CRSError, ValueError):
        return None
    return crs if crs.is_projected or crs.is_geographic else None


def _as_epsg(text: str) -> str:
    """A URN or URL in the form `EPSG:25832+5783`. Any other text stays as it is."""
    adv_name = text.lower().removeprefix(_ADV_PREFIX).upper()
    for name, code in _ADV_CODES.items():
        if adv_name.startswith(name):
            return f"EPSG:{code}"
    if re.match(r"urn:|https?:|crs:", text, re.IGNORECASE) and (codes := _EPSG_CODE.findall(text)):
        return "EPSG:" + "+".join(codes)
    return text


def _parts(text: str) -> list[str]:
    """The parts of a compound, or the text alone. Of WKT, they are the horizontal part and all that follows it."""
    if re.match(r"COMPD_CS|COMPOUNDCRS", text, re.IGNORECASE) and (plan := _WKT_PLAN.search(text)):
        depth = 0
        for bracket in re.finditer(r'"[^"]*"|[\[\]]', text[plan.start() :]):
            depth += {"[": 1, "]": -1}.get(bracket.group(), 0)
            if not depth:
                end = plan.start() + bracket.end()
                return [text[plan.start() : end], text[end:]]
    if re.search(r"[\[{]|proj=", text):
        return [text]
    first, *others = (part.strip() for part in _JOINT.split(text))
    # A bare number after the first part is a height CRS or datum, and must not be tried as the horizontal one.
    return [first, *("" if part.isdigit() else part for part in others)]


def _by_name(text: str) -> CRS | None:
    """The geographic CRS of a datum's code, or the one grid that goes by this name with or without its datum."""
    if re.search(r"[\[{]", text):
        return None
    codes = _EPSG_CODE.findall(text)
    if len(codes) == 1:
        return _on_datum(codes[0])
    name = _plain(text)
    if name in _GRID_CODES:
        return CRS.from_epsg(_GRID_CODES[name])
    grids = grids_called(text)
    return CRS.from_epsg(grids[0].code) if len(grids) == 1 else None


def _on_datum(code: str) -> CRS | None:
    """The geographic CRS of a geodetic datum's EPSG code."""
    try:
        datum = Datum.from_epsg(code)
    except CRSError:
        return None
    registered = (CRS.from_epsg(info.code) for info in query_crs_info("EPSG", PJType.GEOGRAPHIC_2D_CRS))
    return next((crs for crs in registered if crs.datum and crs.datum.name == datum.name), None)


def grids_called(text: str) -> list[CRSInfo]:
    """The registered grids with this name, such as `RD New` or `UTM 32N`, on whichever datum."""
    name = _plain(text)
    if not name:
        return []
    return [
        info
        for info in registered_grids()
        if name in (_plain(info.name), _plain(info.name.partition(" / ")[2]))
    ]


def _plain(name: str) -> str:
    """A name without what varies between its spellings."""
    return re.sub(r"[^a-z0-9+]|zone", "", name.lower())
