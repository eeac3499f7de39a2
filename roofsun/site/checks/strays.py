"""Stray vertices: a corner that a typing error or a missing value has thrown far from its building.

One such corner can give a house a roof of hectares, which buries its neighbours. A stray is told by being alone:
a long hall or a tall tower has other corners at its far end, and a spire's tip closes its faces in their planes.
The limits are our own, set well clear of the published models that the tests read.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array, group, take_runs
from roofsun.errors import some
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Surfaces
from roofsun.notes import Notes
from roofsun.site.buildings import Buildings

# Vertices within this distance are one corner.
_SAME_CORNER_M = 0.05
# In plan, a stray is further from every other corner than this, and than this many times the rest's diagonal.
_FAR_M = 40.0
_FAR_DIAGONALS = 4
# A building that is one thin triangle may be real.
_FAR_OF_A_TRIANGLE_M = 500.0
# In height, the highest or lowest corner is looked at if it is this far from the next.
_GAP_M = 15.0
# A spire's tip is shared by this many faces or more, and rises less than this many times its building's diagonal.
_FACES_AT_A_TIP = 3
_TIP_DIAGONALS = 20
# Faces that are this far out of plane around a corner were not built so.
_WARPED_M = 0.5
_REASON = "a corner lies far from the rest of its building"


class _Stray(NamedTuple):
    vertices: Array  # for each vertex of the building, whether it is at that corner
    where: str  # such as "272 m below"


def drop_stray_faces(surfaces: Surfaces, buildings: Buildings, notes: Notes) -> Surfaces:
    """Without the faces that have a stray corner. Each is listed, and a warning names the buildings."""
    order, start = group(surfaces.building, len(buildings.ids))
    dropped = np.zeros(len(surfaces), bool)
    found: dict[str, list[str]] = {}
    for building in _suspects(surfaces, len(buildings.ids)).tolist():
        rows = order[take_runs(start, np.array([building]))[0]]
        polygons = surfaces.polygons.take(rows)
        file, name = buildings.files[building], buildings.ids[building]
        for stray in [*_strays_in_plan(polygons.xyz)] or [*_strays_in_height(polygons)]:
            faces = rows[np.unique(polygons.polygon_of_vertex[stray.vertices])]
            dropped[faces] = True
            found.setdefault(file, []).append(f"{name} ({stray.where} the rest)")
            for own_id in surfaces.own_id[faces]:
                notes.skipped(
                    file, f"building {name}, surface {own_id}" if own_id else f"building {name}", _REASON
                )
    for file, names in found.items():
        notes.warn(
            f"{file}: a corner lies far from the rest of the building {some(names, 5)}. The faces at that corner "
            "are left out, and cast no shade. Correct the corner."
        )
    return surfaces.take(np.flatnonzero(~dropped)) if found else surfaces


def _suspects(surfaces: Surfaces, count: int) -> Array:
    """The buildings that could have a stray, which are few: it ends two long edges."""
    polygons = surfaces.polygons
    following = polygons.next_vertex()
    edge = polygons.xyz[following] - polygons.xyz
    is_long = np.hypot(edge[:, 0], edge[:, 1]) > _FAR_M
    # The vertex that follows is then a peak or a pit.
    turns_back = (np.abs(edge[:, 2]) > _GAP_M) & (np.abs(edge[following, 2]) > _GAP_M)
    polygon = polygons.polygon_of_vertex[(is_long & is_long[following]) | turns_back]
    return np.flatnonzero(np.bincount(surfaces.building[polygon], minlength=count))


def _corners(points: Array) -> tuple[Array, Array]:
    """The distinct points, and which of them each point is."""
    _, first, corner = np.unique(
        np.rint(points / _SAME_CORNER_M), axis=0, return_index=True, return_inverse=True
    )
    return points[first], corner


def _diagonal_m(points: Array) -> float:
    return float(np.hypot(*np.ptp(points[:, :2], axis=0)))


def _strays_in_plan(xyz: Array) -> Iterator[_Stray]:
    from scipy.spatial import KDTree

    corners, corner_of_vertex = _corners(xyz[:, :2])
    if len(corners) < 3:
        return
    nearest_m = KDTree(corners).query(corners, k=2)[0][:, 1]
    # Of a large building every corner may be far from the next, so the rest are those nearer than the loneliest.
    is_alone = nearest_m > max(_FAR_M, nearest_m.max() / _FAR_DIAGONALS)
    rest = corners[~is_alone]
    if len(rest) < 2 or is_alone.sum() > len(rest) / 2:
        return
    least_m = max(_FAR_DIAGONALS * _diagonal_m(rest), _FAR_OF_A_TRIANGLE_M if len(rest) == 2 else _FAR_M)
    for corner in np.flatnonzero(is_alone & (nearest_m > least_m)):
        yield _Stray(corner_of_vertex == corner, f"{nearest_m[corner]:,.0f} m from")


def _strays_in_height(polygons: Polygons) -> Iterator[_Stray]:
    corners, corner_of_vertex = _corners(polygons.xyz)
    if len(corners) < 3:
        return
    rising = np.argsort(corners[:, 2])
    z = corners[rising, 2]

    # Nothing stands on one point, but a wall on a slope may reach down to one.
    drop_m = z[1] - z[0]
    at_lowest = corner_of_vertex == rising[0]
    if drop_m > _GAP_M and (
        drop_m > 2 * max(_diagonal_m(corners), z[-1] - z[1]) or _is_warped(polygons, at_lowest)
    ):
        yield _Stray(at_lowest, f"{drop_m:,.0f} m below")

    rise_m = z[-1] - z[-2]
    at_highest = corner_of_vertex == rising[-1]
    if rise_m > _GAP_M:
        is_closed = len(np.unique(polygons.polygon_of_vertex[at_highest])) >= _FACES_AT_A_TIP
        is_sail = not is_closed and rise_m > 2 * max(_diagonal_m(corners), z[-2] - z[0])
        if is_sail or rise_m > _TIP_DIAGONALS * _diagonal_m(corners) or _is_warped(polygons, at_highest):
            yield _Stray(at_highest, f"{rise_m:,.0f} m above")


def _is_warped(polygons: Polygons, vertices: Array) -> bool:
    """Whether any face at those vertices is far out of its plane."""
    faces = polygons.take(np.unique(polygons.polygon_of_vertex[vertices]))
    return bool(np.nanmax(np.abs(fit_planes(faces).flatten(faces).xyz[:, 2]), initial=0) > _WARPED_M)
