"""The CRS as each format can state it."""

from collections.abc import Iterator
from contextlib import suppress

from pyproj import CRS
from pyproj.exceptions import CRSError

from roofsun.errors import OutputError
from roofsun.geometry.frame import WGS84, describe, horizontal

_REMEDY = "Use --format gpkg, which holds any CRS."


def stated_crs(crs: CRS, format: str) -> CRS:
    """The CRS to write with a layer, which may lack the heights' part. It is refused if there is none.

    Without its CRS a layer cannot be placed, and GeoJSON would pass for longitude and latitude.
    """
    if format == "geojson":
        for part in _whole_then_in_plan(crs):
            if coded := _with_code(part):
                return coded
        raise OutputError(
            f"GeoJSON names a CRS by its code, and that of the buildings ({crs.name}) has none. {_REMEDY}"
        )
    if format == "shp":
        for part in _whole_then_in_plan(crs):
            with suppress(CRSError):
                part.to_wkt("WKT1_ESRI")
                return part
        raise OutputError(f"A shapefile cannot state the CRS of the buildings ({crs.name}). {_REMEDY}")
    return crs


def prj_text(crs: CRS) -> str:
    """For the .prj beside a CSV: WKT 1, which more programs read, if that can express the CRS in plan."""
    for part in _whole_then_in_plan(crs):
        with suppress(CRSError):
            return part.to_wkt("WKT1_GDAL")
    return crs.to_wkt()


def _whole_then_in_plan(crs: CRS) -> Iterator[CRS]:
    yield crs
    plan = horizontal(crs)
    yield plan
    if plan.is_bound and plan.source_crs:
        yield horizontal(plan.source_crs)


def _with_code(crs: CRS) -> CRS | None:
    """The registered CRS that is the same, if there is one."""
    if "id" in crs.to_json_dict() and not crs.is_compound:
        return crs
    if crs.equals(WGS84, ignore_axis_order=True):
        return CRS(WGS84)
    name = describe(crs)
    return None if name == crs.name else CRS(name)
