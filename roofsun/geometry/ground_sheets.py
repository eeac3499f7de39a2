"""Telling the ground from the buildings in a triangle soup, in metres with z up.

A sheet is a connected run of gently sloping triangles: a roof, a floor, or ground. Walls part one sheet from the next.
Ground is open to the sky, unlike a floor; it has walls standing on it; and no walls hold up its rim, unlike a podium's.
"""

from typing import NamedTuple

import numpy as np
import shapely

from roofsun.arrays import Array
from roofsun.geometry.soup import area_normals, bounds_by, connected, is_upright, weld

_GENTLE_COSINE = 0.5  # 60°
_WALL_COSINE = 0.1  # 84°
# The main ground has at least this share of the plan area of all sheets, and this share of it is open to the sky.
_LEAST_SHARE = 0.05
_LEAST_OPEN_SHARE = 0.15
# Even in an old town, streets and yards are this share of what is seen from above.
_LEAST_BASE_SHARE = 0.25
# A wall stands on a sheet if its foot is at most `_GAP_M` above it, and it is a storey high.
_GAP_M = 1.0
_STOREY_M = 2.0
_LEAST_STANDING_WALLS_M = 10.0
# Walls that hold a roof up are within its eaves' overhang, and run along at least this share of its rim.
_OVERHANG_M = 2.0
_HELD_SHARE = 0.25
_TOUCHING_M = 0.05
# Sheets of this area, a storey or more above another, look like the roofs of buildings on it.
_ROOF_M2 = 40.0
_ROOFS_ON_A_BLOCK = 3
_SITE_M2 = 1000.0
_SAMPLE_POINTS = 4000


class Ground(NamedTuple):
    """By triangle."""

    surface: Array  # it is the ground
    body: Array  # it is the ground, or the side or the underside of a block of ground
    suspect: Array  # it is not taken as ground, though it may be


def find_ground(corners: Array, is_named: Array, may_be_ground: Array) -> Ground:
    """`is_named` marks the triangles whose object is called ground, and `may_be_ground` those to consider at all."""
    nothing = np.zeros(len(corners), bool)
    sheets = _Sheets(corners, is_named)
    is_free = sheets.total(~may_be_ground) == 0
    is_called = sheets.total(is_named) > 0
    is_large = sheets.plan_m2 >= _LEAST_SHARE * sheets.plan_m2.sum()
    candidates = np.flatnonzero(is_free & (sheets.plan_m2 > 0) & (is_large | is_called))
    if not len(candidates):
        return Ground(nothing, nothing, nothing)

    survey = _Survey(sheets)
    is_open = survey.open_share > _LEAST_OPEN_SHARE
    is_ground = np.zeros(sheets.count, bool)
    is_suspect = is_ground.copy()
    for sheet in candidates[is_open[candidates]].tolist():
        is_held, bears_walls = survey.is_held(sheet), survey.bears_walls(sheet)
        if is_called[sheet]:
            is_ground[sheet] = not is_held or (bears_walls and is_large[sheet])
        elif bears_walls and not is_held and sheets.is_base(sheet, is_open):
            is_ground[sheet] = True
        elif sheets.spans_all(sheet):
            is_suspect[sheet] = survey.roofs_above(sheet) >= (_ROOFS_ON_A_BLOCK if is_held else 1)
    # A deck on columns has the true ground under it.
    is_ground &= is_called | (survey.share_over(is_ground) < 0.5)
    if not is_ground.any():
        return Ground(nothing, nothing, sheets.triangles_of(is_suspect))

    # Courtyards, roads and lawns are sheets of their own, level with the ground or with the foot of walls.
    is_low = ~survey.has_walls_under & (survey.has_walls_on | survey.lies_on(is_ground))
    is_ground |= is_free & is_low & (survey.open_share > 0.5) & (survey.share_over(is_ground) < 0.5)
    surface = sheets.triangles_of(is_ground)
    hangs = _hanging_from(surface, sheets, has_roof=sheets.triangles_of(is_open))
    is_cliff = hangs & ~sheets.is_gentle & ~is_upright(corners)
    return Ground(surface | is_cliff, surface | hangs, nothing)


class _Sheets:
    """The sheets of a soup. `label` has the sheet of each triangle in `gentle`."""

    def __init__(self, corners: Array, is_named: Array) -> None:
        self.corners = corners
        self.vertices = weld(corners)
        self.normal = area_normals(corners)
        self.area_m2 = np.linalg.norm(self.normal, axis=1) / 2
        self.triangle_plan_m2 = np.abs(self.normal[:, 2]) / 2
        upright = is_upright(corners)
        piece = self._piece = connected(self.vertices)
        # Where there are no walls to tell from, and in what is called ground, steep slopes belong to the sheet.
        has_no_walls = np.bincount(piece, self.area_m2 * upright) <= 0.001 * np.bincount(piece, self.area_m2)
        is_gentle = self.triangle_plan_m2 > _GENTLE_COSINE * self.area_m2
        self.is_gentle = (is_gentle | ((has_no_walls[piece] | is_named) & ~upright)) & (self.area_m2 > 0)
        self.gentle = np.flatnonzero(self.is_gentle)
        self.label = connected(2 * self.vertices[self.gentle] + is_named[self.gentle, None])
        self.count = int(self.label.max(initial=-1)) + 1
        self.plan_m2 = self.total(self.triangle_plan_m2)

    def total(self, by_triangle: Array) -> Array:
        return np.bincount(self.label, by_triangle[self.gentle], self.count)

    def triangles_of(self, is_chosen: Array) -> Array:
        """From a mark for each sheet, one for each triangle of the soup."""
        marks = np.zeros(len(self.corners), bool)
        marks[self.gentle] = is_chosen[self.label]
        return marks

    def _bounds(self, sheet: int) -> tuple[Array, Array]:
        xyz = self.corners[self.gentle[self.label == sheet]].reshape(-1, 3)
        return xyz.min(axis=0), xyz.max(axis=0)

    def is_base(self, sheet: int, is_open: Array) -> bool:
        """Whether a sheet is large and low among all that is within its extent or is joined to it."""
        low, high = self._bounds(sheet)
        centre = self.corners.mean(axis=1)
        is_near = ((centre > low - _OVERHANG_M) & (centre < high + _OVERHANG_M))[:, :2].all(axis=1)
        is_near |= self._piece == self._piece[self.gentle[np.argmax(self.label == sheet)]]
        walls = is_near & ~self.is_gentle
        roofs = is_near & self.triangles_of(is_open)
        low_walls_m2 = self.area_m2[walls & (centre[:, 2] < low[2] - _STOREY_M / 2)].sum()
        low_roofs_m2 = self.area_m2[roofs & (centre[:, 2] < low[2] - 2 * _STOREY_M)].sum()
        return bool(
            self.plan_m2[sheet] > _LEAST_BASE_SHARE * self.triangle_plan_m2[roofs].sum()
            and low_walls_m2 <= _HELD_SHARE * self.area_m2[walls].sum()
            and low_roofs_m2 < _ROOF_M2
        )

    def spans_all(self, sheet: int) -> bool:
        """Whether it is as large as a site, and all else is within its extent."""
        low, high = self._bounds(sheet)
        is_outside = (self.corners < low - _GAP_M) | (self.corners > high + _GAP_M)
        return bool(self.plan_m2[sheet] > _SITE_M2 and not is_outside[..., :2].any())

    def height_m(self, triangle: Array, xy: Array) -> Array:
        """The height of each triangle's plane at a point in plan."""
        corner, normal = self.corners[triangle, 0], self.normal[triangle]
        return np.asarray(corner[:, 2] - ((xy - corner[:, :2]) * normal[:, :2]).sum(axis=1) / normal[:, 2])


class _Survey:
    """What lies over and under each sheet."""

    def __init__(self, sheets: _Sheets) -> None:
        self._sheets = sheets
        self._lids = np.flatnonzero(~is_upright(sheets.corners) & (sheets.area_m2 > 0))
        self._tree = shapely.STRtree(shapely.polygons(sheets.corners[self._lids, :, :2]))
        self._sheet_of = np.full(len(sheets.corners), -1)
        self._sheet_of[sheets.gentle] = sheets.label
        self._probe_sheets()
        self._probe_walls()

    def _probe_sheets(self) -> None:
        """Scatter points over the sheets, one or more to a triangle, and find all that is plumb with each."""
        sheets = self._sheets
        plan_m2 = sheets.triangle_plan_m2[sheets.gentle]
        count = 1 + (_SAMPLE_POINTS * plan_m2 / plan_m2.sum()).astype(int)
        triangle = np.repeat(sheets.gentle, count)
        weights = np.random.default_rng(0).dirichlet([1, 1, 1], len(triangle))
        xyz = (sheets.corners[triangle] * weights[..., None]).sum(axis=1)
        self._point_m2 = np.repeat(plan_m2 / count, count)
        self._point_sheet = self._sheet_of[triangle]
        self._point, lid = self._tree.query(shapely.points(xyz[:, :2]), predicate="intersects")
        self._other_sheet = self._sheet_of[self._lids[lid]]
        self._above_m = sheets.height_m(self._lids[lid], xyz[self._point, :2]) - xyz[self._point, 2]
        self.open_share = 1 - self._share_where(self._above_m > _TOUCHING_M)

    def _share_where(self, is_hit: Array) -> Array:
        """The share of each sheet whose points have one of these hits."""
        points = np.unique(self._point[is_hit])
        hit_m2 = np.bincount(self._point_sheet[points], self._point_m2[points], self._sheets.count)
        return np.asarray(hit_m2 / self._sheets.plan_m2)

    def _hits(self, is_chosen: Array) -> Array:
        is_another = (self._other_sheet >= 0) & (self._other_sheet != self._point_sheet[self._point])
        return np.asarray(is_another & is_chosen[self._other_sheet])

    def share_over(self, is_chosen: Array) -> Array:
        """The share of each sheet that is clear above one of the chosen sheets."""
        return self._share_where(self._hits(is_chosen) & (self._above_m < -_GAP_M))

    def lies_on(self, is_chosen: Array) -> Array:
        return self._share_where(self._hits(is_chosen) & (np.abs(self._above_m) <= _GAP_M)) > 0.5

    def roofs_above(self, sheet: int) -> int:
        """How many roofs of a building's size are over a sheet, if it is mostly open to the sky."""
        is_roof = (self._sheets.plan_m2 > _ROOF_M2) & (self.open_share > 0.5)
        over = self._hits(is_roof) & (self._point_sheet[self._point] == sheet) & (self._above_m > _STOREY_M)
        return len(np.unique(self._other_sheet[over])) if self.open_share[sheet] > 0.5 else 0

    def _probe_walls(self) -> None:
        """Pair each triangle of a wall with each sheet that it touches in plan."""
        sheets = self._sheets
        is_wall = ~sheets.is_gentle & (sheets.area_m2 > 0)
        corners = sheets.corners[is_wall]
        xy = corners[..., :2].mean(axis=1)
        points = shapely.points(xy)
        wall, lid = self._tree.query(points, predicate="dwithin", distance=_TOUCHING_M)
        sheet = self._sheet_of[self._lids[lid]]
        _, pairs = np.unique(wall * (sheets.count + 1) + sheet + 1, return_index=True)
        pairs = pairs[sheet[pairs] >= 0]
        wall, self._wall_sheet = wall[pairs], sheet[pairs]
        level_m = sheets.height_m(self._lids[lid[pairs]], xy[wall])
        below_m = level_m - corners[wall, :, 2].min(axis=1)
        above_m = corners[wall, :, 2].max(axis=1) - level_m
        # A wall may be cut into courses, so the top of all that it is connected to counts as its height.
        run = connected(sheets.vertices[is_wall])
        top_m = bounds_by(run, corners)[1][run[wall], 2]

        self._wall_points = points[wall]
        # Two triangles make a length of wall.
        self._wall_m = np.linalg.norm(np.ptp(corners[wall, :, :2], axis=1), axis=1) / 2
        self._holds = below_m > np.maximum(_STOREY_M, above_m)
        self._stands = (below_m > -_GAP_M) & (above_m > _TOUCHING_M) & (top_m - level_m > _STOREY_M)
        self._stands &= (sheets.triangle_plan_m2 < _WALL_COSINE * sheets.area_m2)[is_wall][wall]
        self.has_walls_on = np.bincount(self._wall_sheet, self._stands, sheets.count) > 0
        self.has_walls_under = np.bincount(self._wall_sheet, self._holds, sheets.count) > 0

    def _walls_m(self, sheet: int, which: Array, near_m: float, far_m: float) -> tuple[float, float]:
        """The length of those of a sheet's walls that are between two distances from its rim, and the rim's."""
        sheets = self._sheets
        xy = sheets.corners[sheets.gentle[sheets.label == sheet], :, :2].reshape(-1, 2)
        rim = shapely.convex_hull(shapely.linestrings(xy)).boundary
        walls = np.flatnonzero(which & (self._wall_sheet == sheet))
        distance_m = shapely.distance(rim, self._wall_points[walls])
        return self._wall_m[walls[(distance_m >= near_m) & (distance_m <= far_m)]].sum(), rim.length

    def is_held(self, sheet: int) -> bool:
        walls_m, rim_m = self._walls_m(sheet, self._holds, 0, _OVERHANG_M)
        return bool(walls_m > _HELD_SHARE * rim_m)

    def bears_walls(self, sheet: int) -> bool:
        """Whether walls stand on it and do not merely border it, as they do the lower part of a stepped roof."""
        walls_m, _ = self._walls_m(sheet, self._stands, _GAP_M, np.inf)
        return bool(walls_m > _LEAST_STANDING_WALLS_M)


def _hanging_from(is_ground: Array, sheets: _Sheets, has_roof: Array) -> Array:
    """The triangles of pieces that are joined to the ground, have no roof and do not rise above it."""
    rest = np.flatnonzero(~is_ground)
    piece = connected(sheets.vertices[rest])
    z_m = sheets.corners[rest, :, 2]
    is_joint = np.isin(sheets.vertices[rest], sheets.vertices[is_ground])
    highest_joint_m = np.full(piece.max(initial=-1) + 1, -np.inf)
    np.maximum.at(highest_joint_m, piece, np.where(is_joint, z_m, -np.inf).max(axis=1))
    stands_out = has_roof[rest] | (z_m.max(axis=1) > highest_joint_m[piece] + _TOUCHING_M)
    hangs = np.zeros(len(is_ground), bool)
    hangs[rest] = (np.bincount(piece, stands_out) == 0)[piece]
    return hangs
