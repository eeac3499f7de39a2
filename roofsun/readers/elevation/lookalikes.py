"""Telling heights from the rasters that are published beside them, and finding an undeclared no-data value.

A hillshade, a slope map and an aspect map are made from the ground's gradient. So they change from pixel to pixel
almost as much as they do over many pixels, while heights go on changing with distance. All limits are our own.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.geometry.elevation.sources import HIGHEST_M, LOWEST_M, Grid
from roofsun.notes import Notes
from roofsun.readers.elevation.altitude import land_around_m

# The window that is looked at is this many pixels wide, and of a set of tiles this many are looked at.
_WINDOW = 512
MOST_TILES = 8
_FEWEST_VALUES = 400
# Over `_FAR_PIXELS`, heights change 6 to 16 times as much as over one pixel, and gradients under this many times.
_FAR_PIXELS = 16
_GRADIENT_GROWTH = 4.5
# The gradients of smooth ground or of high mountains change up to this many times as much.
_SMOOTH_GRADIENT_GROWTH = 7
# Median rises along the grid's axes: no inhabited ground is steeper, and no plain's noise is as steep.
_STEEPEST_GROUND = 1.0
_STEEPEST_NOISE = 0.15
# The values of full light in a hillshade. Flat ground has sin 45° of it, and rough ground less.
_FULL_LIGHT = (1, 255, 32767, 65535)
_USUAL_LIGHT = (0.5, 0.8)
_FLAT_LIGHT = (0.68, 0.73)
# Roofs and trees do not spread a town's DSM over this many metres both up and down.
_WIDEST_DSM_M = 100
_MOST_CLASSES = 30
# Degrees or per cent of slope stay under this.
_STEEPEST_SLOPE = 200
# Values that stand for no data, and yet could be heights. One is taken so if no height comes within the gap of it.
_USUAL_MARKS = (0, -1, -9, -99, -99.9, -99.99, -100, -128, 255, 999, 999.9, 999.99)
_MARK_GAP_M = 30
_MARK_GAP_IN_DSM_M = 100
_FEWEST_LEVELS_BESIDE_MARK = 3


@dataclass(frozen=True)
class Candidate:
    """A raster that was given as heights."""

    name: str
    grid: Grid
    pixel_m: float
    z_unit_m: float
    is_coded: bool  # its values have 8 bits or a palette
    is_dsm: bool
    at: Array  # (2,): the column and row around which to look
    place: tuple[float, float]  # the longitude and latitude there


class _Finding(NamedTuple):
    what: str
    is_sure: bool


class _Sample:
    """A window of a raster in metres, with NaN for no data."""

    def __init__(self, z: Array, pixel_m: float) -> None:
        self.z = z
        self.pixel_m = pixel_m
        self.known = z[~np.isnan(z)]
        self.least, self.low, self.median, self.high, self.most = np.percentile(
            self.known, [0, 1, 50, 99, 100]
        )
        self.is_whole = bool((self.known == np.rint(self.known)).all())

    def changes(self, lag: int, z: Array | None = None) -> Array:
        """The sizes of the differences over `lag` pixels, along some of the rows and columns."""
        z = self.z if z is None else z
        both = [np.abs(lines[:, lag:] - lines[:, :-lag]).ravel() for lines in (z[::4], z.T[::4])]
        changes = np.concatenate(both)
        return np.asarray(changes[~np.isnan(changes)])

    @cached_property
    def steps(self) -> Array:
        steps = self.changes(1)
        return steps if len(steps) else np.zeros(1)

    @cached_property
    def rise(self) -> float:
        """The median slope, as rise over run."""
        return float(np.median(self.steps)) / self.pixel_m

    @cached_property
    def growth(self) -> float:
        """How many times as much the values change over `_FAR_PIXELS` as over one."""
        far = self.changes(_FAR_PIXELS)
        return float(far.mean() / self.steps.mean()) if len(far) and self.steps.any() else np.inf


def check_heights(raster: Candidate, notes: Notes) -> list[float]:
    """Refuse or warn of a raster that does not hold heights. Returns the undeclared no-data values found."""
    name, grid, z_unit_m, is_dsm = raster.name, raster.grid, raster.z_unit_m, raster.is_dsm
    first = np.clip(raster.at - _WINDOW // 2, 0, np.maximum(np.array(grid.shape[::-1]) - _WINDOW, 0)).astype(
        int
    )
    end = np.minimum(first + _WINDOW, grid.shape[::-1])
    values = grid.read(slice(first[1], end[1], 1), slice(first[0], end[0], 1)).astype(np.float64)
    values[~np.isfinite(values)] = np.nan
    _drop_impossible_marks(name, values, z_unit_m, notes)
    if (~np.isnan(values)).sum() < _FEWEST_VALUES:
        return []
    sample = _Sample(values * z_unit_m, raster.pixel_m)
    finding = _aspect(sample) or _hillshade(sample, is_dsm) or _classes(sample, raster.is_coded, is_dsm)
    gap_m = max(raster.pixel_m, _MARK_GAP_IN_DSM_M if is_dsm else _MARK_GAP_M)
    marks = [] if finding else _hidden_marks(name, values, gap_m / z_unit_m, notes)
    finding = finding or _slope(sample, raster) or _small_unit(sample, is_dsm)
    if finding:
        message = (
            f"{name}: it looks like {finding.what} (its values run from {sample.least:g} to {sample.most:g})."
        )
        model = "surface model (DSM)" if is_dsm else "terrain model (DTM)"
        if finding.is_sure:
            raise DataError(f"{message} Pass the {model} itself, with heights in metres.")
        notes.warn(
            f"{message} If it is, the shade is wrong: pass the {model} itself, with heights in metres."
        )
    return marks


def _drop_impossible_marks(name: str, values: Array, z_unit_m: float, notes: Notes) -> None:
    """Set to NaN the values that are no heights of land, unless they are too high and so varied that they are data.

    Those that are too low may be the sea's floor.
    """
    too_high = values[values >= HIGHEST_M / z_unit_m]
    if len(too_high) > 0.25 * (~np.isnan(values)).sum() and len(np.unique(too_high)) > _MOST_CLASSES:
        return
    is_impossible = (values <= LOWEST_M / z_unit_m) | (values >= HIGHEST_M / z_unit_m)
    marks = np.unique(values[is_impossible])
    values[is_impossible] = np.nan
    if 0 < len(marks) <= _MOST_CLASSES:
        answer = Answer(f"{marks[0]:g}", Basis.EVIDENCE, "no ground on Earth has that height")
        notes.assume(name, "an undeclared no-data value", None, answer)


def _hidden_marks(name: str, values: Array, gap: float, notes: Notes) -> list[float]:
    """A usual no-data value at either end of the values, with nothing within `gap` of it."""
    marks = []
    for extreme in (np.nanmin(values), np.nanmax(values)):
        if not np.isclose(extreme, _USUAL_MARKS, rtol=1e-6, atol=0).any():
            continue
        others = np.unique(values[~np.isnan(values) & (values != extreme)])
        if len(others) >= _FEWEST_LEVELS_BESIDE_MARK and np.abs(others - extreme).min() > gap:
            reason = f"its other values run from {others[0]:g} to {others[-1]:g}"
            answer = Answer(f"{extreme:g}", Basis.EVIDENCE, reason, is_doubtful=True)
            notes.assume(name, "an undeclared no-data value", None, answer)
            marks.append(float(extreme))
    return marks


def without_marks(grid: Grid, marks: Sequence[float]) -> Grid:
    """The raster with these values as no data."""

    def read(rows: slice, columns: slice) -> Array:
        values = grid.read(rows, columns)
        return np.where(np.isin(values, marks), np.nan, values)

    return replace(grid, read=read) if marks else grid


def _aspect(sample: _Sample) -> _Finding | None:
    """Directions fill the range from 0° to 360°, and jump from one end to the other at north."""
    if sample.least < -1 or not 340 < sample.most <= 360:
        return None
    between = ((sample.known > 30) & (sample.known < 330)).mean()
    if between > 0.2 and (sample.steps > 300).mean() > 0.001 and np.median(sample.steps) > 0:
        return _Finding("an aspect map", is_sure=sample.high > 340 and sample.low < 20)
    return None


def _hillshade(sample: _Sample, is_dsm: bool) -> _Finding | None:
    """Shaded relief lies around the light on flat ground, and reaches further into the dark than into the light."""
    full = next((full for full in _FULL_LIGHT if sample.most <= full), None)
    if full is None or sample.least < 0 or not _USUAL_LIGHT[0] < sample.median / full < _USUAL_LIGHT[1]:
        return None
    # Roofs and trees stand up from the ground.
    if sample.median - sample.low < 0.7 * (sample.high - sample.median):
        return None
    is_flat_light = _FLAT_LIGHT[0] < sample.median / full < _FLAT_LIGHT[1]
    is_wide = (sample.high - sample.low) / full * 255 > _WIDEST_DSM_M
    reaches_full_light = is_wide and sample.most > 0.93 * full
    rise = sample.rise * max(255 / full, 1)  # as if it had 8 bits
    if rise > _STEEPEST_GROUND and (is_wide or is_flat_light):
        # A fine DSM of a wood is as rough.
        is_sure = (is_wide and sample.is_whole) if is_dsm else (is_wide or sample.is_whole)
        return _Finding("a hillshade", is_sure=is_sure and full > 1)
    is_rough = sample.growth < (_SMOOTH_GRADIENT_GROWTH if reaches_full_light else _GRADIENT_GROWTH)
    is_coarse = reaches_full_light and sample.growth < _GRADIENT_GROWTH
    if is_rough and (is_wide or is_flat_light) and rise > _STEEPEST_NOISE / (8 if is_coarse else 2):
        return _Finding("a hillshade", is_sure=False)
    return None


def _classes(sample: _Sample, is_coded: bool, is_dsm: bool) -> _Finding | None:
    """Any two classes may meet. Ground in whole metres passes through each level in turn."""
    if not sample.is_whole or (is_dsm and not is_coded):
        return None
    levels = np.unique(sample.known)
    is_patchy = (sample.steps == 0).mean() > 0.6
    has_spaced_codes = np.ptp(levels) > 4 * len(levels)
    if not (4 <= len(levels) <= _MOST_CLASSES and (is_patchy or has_spaced_codes)):
        return None
    ranks = np.where(np.isnan(sample.z), np.nan, np.searchsorted(levels, sample.z))
    changes = sample.changes(1, ranks)
    if (changes > 1).sum() > (0.15 if has_spaced_codes else 0.35) * (changes > 0).sum():
        return _Finding("a map of classes, such as land cover", is_sure=False)
    return None


def _slope(sample: _Sample, raster: Candidate) -> _Finding | None:
    """Slopes start near 0, and have no smooth patches, as a DSM has on streets and roofs.

    With coarse pixels they pass for low country, so it takes the altitude of the place to tell.
    """
    if sample.least < 0 or sample.high > _STEEPEST_SLOPE or sample.low > 0.15 * sample.high:
        return None
    if raster.is_dsm:
        is_rough = np.percentile(sample.steps, 25) / sample.pixel_m > 2 * _STEEPEST_NOISE
    else:
        is_rough = sample.rise > _STEEPEST_NOISE
    is_slope = is_rough and sample.growth < _GRADIENT_GROWTH
    if not (is_slope or raster.is_dsm) and sample.rise > 0 and sample.growth < _SMOOTH_GRADIENT_GROWTH:
        is_slope = land_around_m(*raster.place)[0] > sample.high + _STEEPEST_SLOPE / 2
    return (
        _Finding("a slope map, or heights of roofs and trees above the ground", False) if is_slope else None
    )


def _small_unit(sample: _Sample, is_dsm: bool) -> _Finding | None:
    """Heights in centimetres or feet are too high for the Earth, or make the ground too steep."""
    if sample.high >= HIGHEST_M:
        return _Finding("heights in centimetres or feet, or no heights at all", is_sure=True)
    # Even a forest's DSM has smooth patches.
    rise = np.percentile(sample.steps, 10) / sample.pixel_m if is_dsm else sample.rise
    if rise > _STEEPEST_GROUND:
        return _Finding(f"heights in centimetres or feet, with slopes of {sample.rise:.0%}", is_sure=False)
    return None
