"""The unit of a mesh's coordinates."""

import math
import re
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis, two_readings
from roofsun.errors import DataError
from roofsun.geometry.soup import area_normals, connected, is_upright, mean_by, weld
from roofsun.notes import Notes
from roofsun.readers.buildings.mesh.source import Source

UNITS_M = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048, "us-ft": 1200 / 3937}
_SPELLINGS = {
    "m": "m|met(?:er|re)s?",
    "cm": "cm|centimet(?:er|re)s?",
    "mm": "mm|millimet(?:er|re)s?",
    "in": "in|inch|inches",
    "ft": "ft|foot|feet",
}
_FEET = ("ft", "us-ft")
_WHAT = "the mesh's unit"
_OPTION = "--mesh-unit"

# A building's girth is the lesser of its height and its width. A skyscraper is narrow and a stadium is low, so even
# theirs is seldom over 100 m. All these limits are our own.
_USUAL_GIRTH_M = (2.0, 40.0)
_POSSIBLE_GIRTH_M = (1.0, 110.0)
# More than any building has even in feet, the smallest unit of a CRS.
_IMPOSSIBLE_GIRTH = 600.0
# Walls that are this much thinner than high in plan enclose nothing.
_LONE_WALL = 0.02
# Map coordinates are further from zero than this, and than a few times the mesh's own width.
_MAP_DISTANCE = 10_000
_MAP_WIDTHS = 3


class Unit(NamedTuple):
    factor: float  # by which to multiply the coordinates
    gives_metres: bool  # else they are in the unit of the CRS


def unit_in_comments(text: str) -> float | None:
    """Metres per unit from an OBJ comment such as "# File units = inches" or "# … uses centimeters as units"."""
    for unit, spelling in _SPELLINGS.items():
        stated = rf"\bunits?\s*(?:[=:]|are|is|in)?\s*(?:{spelling})\W*$|\b(?:{spelling}) as units\b"
        if re.search(rf"^#.{{0,200}}?(?:{stated})", text, re.MULTILINE | re.IGNORECASE):
            return UNITS_M[unit]
    return None


def settle_unit(name: str, corners: Array, source: Source, given: str | None, notes: Notes) -> Unit:
    """From the option, else the file, else the size of the buildings. `corners` have z up."""
    if given:
        notes.assume(name, _WHAT, _OPTION, Answer(given, Basis.OPTION))
        if given in _FEET and _is_on_a_map(corners):
            notes.warn(
                f"{name}: its map coordinates are converted from feet to metres. If its CRS is in feet as well, "
                f"leave out {_OPTION}."
            )
        return Unit(UNITS_M[given], True)
    stated_m = source.unit_m
    if _unit_name(stated_m or 1) in ("m", *_FEET) and _is_on_a_map(corners):
        reason = "its coordinates are those of a map"
        notes.assume(name, _WHAT, _OPTION, Answer("that of the CRS", Basis.EVIDENCE, reason))
        return Unit(1, False)

    girth = _typical_girth(corners)
    factor = stated_m or 1.0
    value = "metres, or that of a projected CRS" if stated_m is None else _unit_name(stated_m)
    basis = Basis.DEFAULT if stated_m is None else Basis.FILE
    reason = "the file names none" if stated_m is None else source.unit_reason
    if girth is None or _POSSIBLE_GIRTH_M[0] <= girth * factor <= _POSSIBLE_GIRTH_M[1]:
        notes.assume(name, _WHAT, _OPTION, Answer(value, basis, reason))
        return Unit(factor, stated_m is not None)

    fitting = [unit for unit in _SPELLINGS if _USUAL_GIRTH_M[0] <= girth * UNITS_M[unit] <= _USUAL_GIRTH_M[1]]
    size = f"a typical building is {girth:,.4g} units high or wide"
    is_impossible = girth * factor > _IMPOSSIBLE_GIRTH
    # Some exporters write the same unit into every file.
    if fitting == ["m"] or (is_impossible and len(fitting) == 1):
        overruled = "" if stated_m is None else f", which does not fit the file's own {value}"
        notes.assume(name, _WHAT, _OPTION, Answer(fitting[0], Basis.EVIDENCE, size + overruled, True))
        return Unit(UNITS_M[fitting[0]], True)
    if is_impossible and fitting:
        raise two_readings(name, f"{size}, so its unit", fitting[0], " or ".join(fitting[1:]), _OPTION)
    if is_impossible:
        raise DataError(f"{name}: {size}, which fits no unit. Export it at full scale, or pass {_OPTION}.")
    notes.assume(name, _WHAT, _OPTION, Answer(value, basis, reason))
    remedy = f"It would fit {' or '.join(fitting)}. Pass" if fitting else "Export it at full scale, or pass"
    notes.warn(
        f"{name}: read in {'metres' if stated_m is None else value}, a typical building is "
        f"{girth * factor:,.3g} m high or wide. {remedy} {_OPTION} with the right unit."
    )
    return Unit(factor, stated_m is not None)


def _unit_name(unit_m: float) -> str:
    known = (unit for unit, metres in UNITS_M.items() if math.isclose(metres, unit_m, rel_tol=1e-6))
    return next(known, f"{unit_m:g} m")


def _is_on_a_map(corners: Array) -> bool:
    xy = corners[np.isfinite(corners).all(axis=(1, 2)), :, :2].reshape(-1, 2)
    if not len(xy):
        return False
    return bool(np.abs(xy).max() > max(_MAP_DISTANCE, _MAP_WIDTHS * np.ptp(xy, axis=0).max()))


def _typical_girth(corners: Array) -> float | None:
    """The median girth of the runs of connected walls, by area; None if no walls enclose anything.

    It comes from the spread of each run's area, which depends neither on its triangles nor on its bearing.
    """
    walls = corners[is_upright(corners)]
    if not len(walls):
        return None
    # The midpoints of a triangle's edges have the same first and second moments as its area.
    points = ((walls + np.roll(walls, 1, axis=1)) / 2).reshape(-1, 3)
    run = np.repeat(connected(weld(walls)), 3)
    area = np.repeat(np.linalg.norm(area_normals(walls), axis=1), 3)
    offset = points - mean_by(run, points, area)[run]
    moments = mean_by(run, (offset[:, :, None] * offset[:, None, :]).reshape(-1, 9), area).reshape(-1, 3, 3)
    # The walls of a square of side a and height h have variances of a² / 6 across and h² / 12 upward.
    width = np.sqrt(6 * np.linalg.eigvalsh(moments[:, :2, :2])[:, 0].clip(0))
    height = np.sqrt(12 * moments[:, 2, 2])
    run_area = np.bincount(run, area)
    encloses = width > _LONE_WALL * height
    if run_area[encloses].sum() < run_area.sum() / 2:
        return None
    girth = np.minimum(width, height)[encloses]
    order = np.argsort(girth)
    cumulative = np.cumsum(run_area[encloses][order])
    return float(girth[order][np.searchsorted(cumulative, cumulative[-1] / 2)])
