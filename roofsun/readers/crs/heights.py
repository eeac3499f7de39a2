"""The unit of a file's heights."""

from pyproj import CRS

from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.geometry.frame import describe
from roofsun.readers.fields import FOOT_M

US_FOOT_M = 1200 / 3937
# The values of `--height-unit`.
UNITS_M = {"m": 1.0, "ft": FOOT_M, "us-ft": US_FOOT_M}
_UNIT_NAMES = {
    1.0: "metres",
    0.1: "decimetres",
    0.01: "centimetres",
    FOOT_M: "feet",
    US_FOOT_M: "US survey feet",
}


def unit_name(unit_m: float) -> str:
    """A unit of length in words."""
    return next((name for m, name in _UNIT_NAMES.items() if abs(unit_m - m) < 1e-9), f"{unit_m:g} m")


def stated_height_unit_m(crs: CRS) -> float | None:
    """Metres in a unit of the CRS's vertical axis, if it has one."""
    axes = (crs.source_crs if crs.is_bound and crs.source_crs else crs).axis_info
    return float(axes[2].unit_conversion_factor) if len(axes) == 3 else None


def height_unit(crs: CRS, is_given: bool) -> Answer[float]:
    """Metres in a unit of height, by the CRS alone, which came from an option if `is_given`.

    A CRS in feet that has no vertical axis gives none, since heights in feet and in metres are both common.
    """
    if stated_m := stated_height_unit_m(crs):
        return Answer(stated_m, Basis.OPTION if is_given else Basis.FILE)
    is_metric = crs.is_geographic or abs(crs.axis_info[0].unit_conversion_factor - 1) < 1e-3
    return Answer(1.0 if is_metric else None, Basis.DEFAULT, "its CRS has no vertical axis")


def no_height_unit(name: str, crs: CRS, option: str | None, first_remedy: str = "") -> DataError:
    """The refusal for a CRS in feet with no vertical axis. `option` gives the CRS, if any does."""
    code = describe(crs) if crs.to_epsg() else "EPSG:<code>"
    lead, again = (f"pass {option}", f"{option} ") if option else ("save it in", "")
    remedy = (
        f"{first_remedy}{lead} {code}+6360 if they are in feet, or {again}{code}+5703 if they are in metres"
    )
    return DataError(
        f"{name}: its CRS is in {crs.axis_info[0].unit_name} and does not say what unit heights are in. "
        f"{remedy[0].upper()}{remedy[1:]}."
    )
