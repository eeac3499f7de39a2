"""Whether the buildings could be a town: each among its neighbours, and all of them together.

What cannot be right is left out, and what is only unlikely is warned of. Both are named. The limits are our own,
and leave room for spires, chimneys, skyscrapers and towns on a cliff.
"""

from dataclasses import dataclass

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import some
from roofsun.geometry.elevation.footing import Footing
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.planes import fit_planes, tilt_deg
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.notes import Notes
from roofsun.readers.buildings.model import Role
from roofsun.site.buildings import Buildings

# Burj Khalifa is 828 m high.
_TALLEST_M = 900.0
# The most slender towers and chimneys are under 20 times as high as their plan's diagonal. Masts are more.
_SLENDER = 20
_SLENDER_FROM_M = 100.0
_NEIGHBOURS = 12
_LEAST_NEIGHBOURS = 2
# The ground between neighbours may rise by this much, and by 45° over the distance between them.
_STEP_M = 30.0
# A roof with no walls may be low among towers. Its neighbours' roofs may be this much higher.
_AMONG_TOWERS_M = 100.0
_AT_ZERO_M = 0.01

# A town's typical building is not both this high and this much higher than wide, as it is if feet are read as metres.
_HIGH_M = 18.0
_HIGH_DIAGONALS = 1.4
_LOWEST_M = 1.5
_NARROWEST_M = 1.0
# Nor is half of its pitched roof steeper than this: a pitch of 25° in feet, read as metres, is 57°.
_PITCHED_DEG = 10.0
_STEEP_DEG = 57.0
# Under this, the typical building would be too low for a pitched roof if its heights were in feet.
_STEEP_FROM_M = 10.0
_LEAST_FOR_A_TOWN = 5


@dataclass(frozen=True)
class _Sizes:
    """Of the buildings that have surfaces."""

    building: Array
    middle: Array  # (buildings, 2)
    diagonal_m: Array  # in plan
    top_m: Array
    bottom_m: Array  # the foot, or with no walls the lowest roof
    has_foot: Array

    @classmethod
    def of(cls, surfaces: Surfaces, buildings: Buildings, foot_m: Array) -> "_Sizes":
        """`foot_m` is that of each surface that will get walls, and NaN for the rest."""
        count = len(buildings.ids)
        surface_low, surface_high = surfaces.polygons.bounds()
        low, high = np.full((2, count, 3), np.nan)
        np.fmin.at(low, surfaces.building, surface_low)
        np.fmax.at(high, surfaces.building, surface_high)
        np.fmin.at(low[:, 2], surfaces.building, foot_m)
        stands = np.isin(surfaces.kind, [Kind.WALL, Kind.FLOOR]) | ~np.isnan(foot_m)
        has_foot = np.bincount(surfaces.building, stands, count) > 0
        own = np.flatnonzero(~np.isnan(low[:, 0]) & (buildings.roles != Role.VEGETATION))
        low, high = low[own], high[own]
        diagonal_m = np.linalg.norm((high - low)[:, :2], axis=1)
        return cls(own, (low + high)[:, :2] / 2, diagonal_m, high[:, 2], low[:, 2], has_foot[own])


@dataclass(frozen=True)
class _Neighbourhood:
    """By building. Quartiles, so that a few neighbours may be wrong too. NaN for one with too few neighbours."""

    low_bottom_m: Array
    high_top_m: Array
    distance_m: Array
    has_feet: Array

    @classmethod
    def of(cls, sizes: _Sizes) -> "_Neighbourhood":
        from scipy.spatial import KDTree

        count = min(_NEIGHBOURS, len(sizes.building) - 1)
        if count < _LEAST_NEIGHBOURS:
            unknown = np.full(len(sizes.building), np.nan)
            return cls(unknown, unknown, unknown, np.zeros(len(unknown), bool))
        distance_m, near = KDTree(sizes.middle).query(sizes.middle, k=range(2, count + 2))
        quartile = count // 4
        return cls(
            low_bottom_m=np.sort(sizes.bottom_m[near], axis=1)[:, quartile],
            high_top_m=np.sort(sizes.top_m[near], axis=1)[:, -1 - quartile],
            distance_m=distance_m[:, count // 2],
            has_feet=sizes.has_foot[near].mean(axis=1) > 0.5,
        )


def drop_misplaced_buildings(
    surfaces: Surfaces,
    buildings: Buildings,
    part_foot_m: Array,
    terrain: Terrain | Footing | None,
    notes: Notes,
) -> Surfaces:
    """Without the buildings that cannot be where or as high as they are. `part_foot_m` is NaN but for extrusions."""
    sizes = _Sizes.of(surfaces, buildings, part_foot_m[surfaces.part])
    if not len(sizes.building):
        return surfaces
    around = _Neighbourhood.of(sizes)
    ground_m = (
        terrain.heights(sizes.middle)
        if isinstance(terrain, Terrain)
        else np.full(len(sizes.building), np.nan)
    )

    slack_m = _STEP_M + around.distance_m
    depth_m = around.low_bottom_m - sizes.top_m
    # A terrain knows of the gorge or the cliff that sets a building apart.
    is_sunk = (depth_m > slack_m + np.where(around.has_feet, 0, _AMONG_TOWERS_M)) & ~(
        sizes.top_m > ground_m - _STEP_M
    )
    is_at_zero = (np.abs(sizes.top_m) < _AT_ZERO_M) & (depth_m > _STEP_M) & ~(ground_m < _STEP_M)
    lift_m = sizes.bottom_m - around.high_top_m
    floats = sizes.has_foot & (lift_m > slack_m) & ~(sizes.bottom_m < ground_m + _STEP_M)

    # With no walls, the terrain tells the ground, or else the neighbours, as far as they can.
    guessed_ground_m = np.where(np.isnan(ground_m), around.high_top_m + around.distance_m, ground_m)
    height_m = sizes.top_m - np.where(
        sizes.has_foot, sizes.bottom_m, np.fmin(guessed_ground_m, sizes.bottom_m)
    )
    # If most are that high, the unit or the datum is wrong, which is for other checks to name.
    is_too_tall = (height_m > _TALLEST_M) & (np.median(height_m) < _SLENDER_FROM_M)
    is_slender = (height_m > np.maximum(_SLENDER_FROM_M, _SLENDER * sizes.diagonal_m)) & ~is_too_tall

    def tell(which: Array, metres: Array, what: str, left_out: str | None = None) -> None:
        names: dict[str, list[str]] = {}
        for building, value_m in zip(sizes.building[which].tolist(), metres[which], strict=True):
            file, name = buildings.files[building], buildings.ids[building]
            names.setdefault(file, []).append(f"{name} ({value_m:,.0f} m)")
            if left_out:
                notes.skipped(file, f"building {name}", left_out)
        fate = (
            "It is left out, and casts no shade. Correct its heights." if left_out else "Check its heights."
        )
        for file, listed in names.items():
            notes.warn(f"{file}: the building {some(listed, 5)} {what}. {fate}")

    tell(
        is_at_zero,
        depth_m,
        "lies at height 0, that far under its neighbours",
        "at height 0, far under its neighbours",
    )
    tell(is_too_tall, height_m, "is higher than any that stands", "higher than any building")
    tell(is_sunk & ~is_at_zero, depth_m, "lies that far under its neighbours, which then shade it")
    tell(floats, lift_m, "has its foot that far above its neighbours' roofs")
    tell(is_slender, height_m, f"is over {_SLENDER} times as high as it is wide, and shades as such")
    dropped = sizes.building[is_at_zero | is_too_tall]
    return surfaces.take(np.flatnonzero(~np.isin(surfaces.building, dropped))) if len(dropped) else surfaces


def check_proportions(
    name: str, surfaces: Surfaces, buildings: Buildings, unit_is_given: bool, notes: Notes
) -> None:
    """Warn if the typical building has a shape that a wrong unit would give it. The surfaces have their walls."""
    surfaces = surfaces.take(np.flatnonzero(buildings.roles[surfaces.building] == Role.BUILDING))
    sizes = _Sizes.of(surfaces, buildings, np.full(len(surfaces), np.nan))
    diagonal_m = np.median(sizes.diagonal_m)
    if diagonal_m < _NARROWEST_M and len(sizes.building) >= _LEAST_FOR_A_TOWN:
        notes.warn(
            f"{name}: a typical building is only {diagonal_m:.2g} m across. If the CRS or the unit is wrong, pass "
            "--crs or --mesh-unit."
        )
    if unit_is_given or len(sizes.building) < _LEAST_FOR_A_TOWN:
        return
    could_be_feet = not np.median(sizes.top_m - buildings.foot_m[sizes.building]) < _STEEP_FROM_M
    if cause := _odd_heights(sizes, buildings) or (could_be_feet and _odd_pitches(surfaces)):
        notes.warn(
            f"{name}: {cause}, so its heights may be in another unit than they are read in. Pass --height-unit with "
            "the right one; --height-unit m also says that metres are meant."
        )


def _odd_heights(sizes: _Sizes, buildings: Buildings) -> str | None:
    height_m = sizes.top_m - buildings.foot_m[sizes.building]
    known = ~np.isnan(height_m)
    if known.sum() < _LEAST_FOR_A_TOWN:
        return None
    typical_m = np.median(height_m[known])
    is_slender = np.median(height_m[known] / np.maximum(sizes.diagonal_m[known], 1e-9)) > _HIGH_DIAGONALS
    if typical_m < _LOWEST_M or (typical_m > _HIGH_M and is_slender):
        return f"a typical building is {typical_m:,.3g} m high and {np.median(sizes.diagonal_m[known]):,.3g} m across"
    return None


def _odd_pitches(surfaces: Surfaces) -> str | None:
    """By area in plan, which stretching the heights does not change, and in which spires count for little."""
    planes = fit_planes(surfaces.polygons.take(np.flatnonzero(surfaces.kind == Kind.ROOF)))
    tilt = tilt_deg(planes.normal)
    plan_m2 = planes.area_m2 * np.abs(planes.normal[:, 2])
    pitched_m2 = plan_m2[tilt > _PITCHED_DEG].sum()
    if pitched_m2 > plan_m2.sum() / 4 and plan_m2[tilt > _STEEP_DEG].sum() > pitched_m2 / 2:
        return f"most of its pitched roofs are steeper than {_STEEP_DEG:g}°"
    return None
