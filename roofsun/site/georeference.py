"""Georeferencing: settling each file's CRS and axis order, and bringing its coordinates into the local frame."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from pyproj import CRS

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.geometry.elevation.sources import HIGHEST_M, LOWEST_M
from roofsun.geometry.frame import Frame, describe, horizontal, transform
from roofsun.notes import Notes
from roofsun.options import Inputs
from roofsun.readers.buildings.model import Model, has_z
from roofsun.readers.crs import axes, heights, place_name, span, try_crs, wrap_longitude
from roofsun.readers.crs.area import FAR_DEG, location, middle_of
from roofsun.readers.crs.placing import Choice, Reference, choose_crs, locate, not_degrees

# This far from its centre, the frame makes areas 0.6 % too large.
FRAME_REACH_M = 500_000
# A vertex this far from the first of its polygon is a stray.
_LARGEST_FACE_M = 20_000
# A mesh with coordinates this small is in its own frame, not on a map.
_LOCAL_MESH_M = 10_000
# Samples that are enough to find a file on the map, and to tell the shape of its polygons.
_SAMPLE_VERTICES = 50_000
_SAMPLE_CORNERS = 2_000
# No building's usual edge is this long in degrees, which is 10 km.
_LONGEST_EDGE_DEG = 0.1
# A grid whose scale is further than this from true, as Web Mercator's is, would distort a mesh laid on it.
_TRUE_SCALE = 0.01
# The frame's centre is rounded to this many decimals of a degree, about 10 m.
_CENTRE_DECIMALS = 4


@dataclass(frozen=True)
class Placement:
    """How to read one file's coordinates."""

    reference: Reference
    z_unit_m: float
    origin: Array | None = None  # (3,): for a mesh in its own frame, where its (0, 0, 0) lies in the CRS


def place(model: Model, inputs: Inputs, notes: Notes, is_context: bool = False) -> Placement:
    """Settle a model's CRS, axis order and unit of height.

    `--crs` overrules the buildings' files. For context it only fills in where a file does not say.
    """
    xyz = _sample_vertices(model)
    given_crs = None if is_context and model.crs else inputs.crs
    origin = _mesh_origin(model, xyz, inputs, is_context) if model.is_mesh else None
    if origin is not None:
        xyz = origin[None]
    choice = choose_crs(model.name, model.crs, given_crs, xyz, "--crs")
    corners = _sample_corners(model)
    if choice.crs.is_geographic and choice.basis == Basis.FILE and origin is None:
        if _usual_edge(corners) > _LONGEST_EDGE_DEG:
            raise not_degrees(model.name, choice.crs, xyz, "--crs", is_given=False)
        if model.crs_is_default:
            choice = Choice(choice.crs, Basis.DEFAULT, "it names no CRS, and its coordinates can be degrees")
    choice.record(model.name, "--crs", notes)

    # `--origin` is always easting first.
    swapped = origin is None and _is_swapped(model, choice.crs, xyz, corners, inputs, notes)
    reference = locate(model.name, choice.crs, xyz, "--crs", notes, swapped, model.crs)
    if given_crs and model.crs and not model.crs_is_default:
        _warn_if_overruled(model, choice.crs, xyz, notes)
    z_unit_m = _z_unit_m(model, choice, origin, inputs, notes, is_context)
    if heights.stated_height_unit_m(choice.crs) not in (None, z_unit_m):
        reference = replace(reference, crs=horizontal(choice.crs))  # or the results would misstate their unit
    return Placement(reference, z_unit_m, origin)


def _sample_vertices(model: Model) -> Array:
    """An even sample (vertices, 3) of the vertices that have a place in plan."""
    xyz = model.surfaces.polygons.xyz
    xyz = xyz[:: len(xyz) // _SAMPLE_VERTICES + 1]
    xyz = xyz[np.isfinite(xyz[:, :2]).all(axis=1)]
    if not len(xyz):
        raise DataError(f"{model.name}: none of its coordinates is a number. Export the file again.")
    return xyz


def _sample_corners(model: Model) -> Array:
    """An even sample (corners, 3, 2) of three successive vertices of a ring, in plan."""
    polygons = model.surfaces.polygons
    first = np.arange(0, len(polygons.xyz), len(polygons.xyz) // _SAMPLE_CORNERS + 1)
    ring_end = polygons.ring_start[np.searchsorted(polygons.ring_start, first, side="right")]
    corners = polygons.xyz[first[first + 2 < ring_end, None] + np.arange(3), :2]
    return np.asarray(corners[(np.abs(corners) < np.finfo(np.float32).max).all(axis=(1, 2))])


def _usual_edge(corners: Array) -> float:
    """The median reach of the corners, in the file's units."""
    return float(np.median(np.ptp(corners, axis=1).max(axis=1))) if len(corners) else 0.0


def is_near_origin(xyz: Array) -> bool:
    """Whether a mesh's coordinates are too small to be those of a map."""
    return bool(np.nanmax(np.abs(xyz[:, :2])) < _LOCAL_MESH_M)


def _mesh_origin(model: Model, xyz: Array, inputs: Inputs, is_context: bool) -> Array | None:
    """Where the mesh's (0, 0, 0) lies; None if it is in the coordinates of its CRS already."""
    if model.crs and is_context:  # `--crs` and `--origin` are meant for the buildings
        return None
    if inputs.origin is not None:
        return np.array(inputs.origin)
    keeps_own_crs = bool(model.crs) and inputs.crs in (None, model.crs)
    if is_near_origin(xyz) and not keeps_own_crs:
        raise DataError(
            f"{model.name}: a mesh does not say where on Earth it is ({span(xyz)}). Pass the "
            "place of its origin, as in --crs EPSG:4326 --origin LONGITUDE,LATITUDE,HEIGHT or "
            "--crs EPSG:25832 --origin X,Y,Z."
        )
    return None


def _warn_if_overruled(model: Model, given: CRS, xyz: Array, notes: Notes) -> None:
    """`--crs` in the place of a CRS that could have been right is worth a warning."""
    declared = try_crs(str(model.crs))
    if declared is None or describe(horizontal(declared)) == describe(horizontal(given)):
        return
    middle = middle_of(xyz)
    if min(location(declared, point).outside_deg for point in (middle, middle[::-1])) <= FAR_DEG:
        notes.warn(f"{model.name}: the file says {describe(declared)}, but --crs {describe(given)} is used.")


def _is_swapped(model: Model, crs: CRS, xyz: Array, corners: Array, inputs: Inputs, notes: Notes) -> bool:
    """Whether northing or latitude comes first."""
    if inputs.axis_order is not None:
        order = axes.NORTHING_FIRST if inputs.axis_order == "yx" else axes.EASTING_FIRST
        notes.assume(model.name, "the axis order", "--axis-order", Answer(order, Basis.OPTION))
        return order == axes.NORTHING_FIRST
    answer = axes.axis_order(crs, xyz, (model.crs or "") if model.axes_as_declared else None, corners)
    swapped = answer.value == axes.NORTHING_FIRST
    notes.assume(model.name, "the axis order", f"--axis-order {'xy' if swapped else 'yx'}", answer)
    if crs.is_geographic and not swapped and axes.squarer_order(corners) == axes.NORTHING_FIRST:
        x, y = middle_of(xyz)
        notes.warn(
            f"{model.name}: it is read longitude first, at {place_name(x, y)}, but its buildings have right angles "
            f"only latitude first, at {place_name(y, x)}. If that is the place, pass --axis-order yx."
        )
    return swapped


def _z_unit_m(
    model: Model, choice: Choice, origin: Array | None, inputs: Inputs, notes: Notes, is_context: bool
) -> float:
    """Metres in a unit of Z. `--height-unit` overrules the buildings' CRS, and fills in for the context's."""
    answer = heights.height_unit(choice.crs, choice.basis == Basis.OPTION)
    option = "--crs" if answer.basis == Basis.OPTION else "--height-unit"
    if inputs.height_unit and not (is_context and answer.basis != Basis.DEFAULT):
        answer, option = Answer(heights.UNITS_M[inputs.height_unit], Basis.OPTION), "--height-unit"
    elif not _needs_z_unit(model, origin):
        return answer.value or float(choice.crs.axis_info[0].unit_conversion_factor)
    if answer.value is None:
        first_remedy = "pass --height-unit ft, us-ft or m. Or "
        raise heights.no_height_unit(model.name, choice.crs, "--crs", first_remedy)
    in_words = Answer(heights.unit_name(answer.value), answer.basis, answer.reason)
    notes.assume(model.name, "the unit of height", option, in_words)
    return answer.value


def _needs_z_unit(model: Model, origin: Array | None) -> bool:
    """Whether any of the model's heights is in the unit of Z."""
    if origin is not None and model.in_metres:
        return bool(origin[2])
    from_fields = np.concatenate([model.height, model.min_height])
    return has_z(model.surfaces.polygons) or (
        model.height_unit_m is None and bool(np.isfinite(from_fields).any())
    )


def make_frame(placements: Sequence[Placement]) -> Frame:
    """The local frame, centred among the files, with the first one's CRS for the output."""
    first = placements[0].reference
    # Counting from the first file keeps a site whole across the 180th meridian.
    east_deg = [wrap_longitude(placement.reference.longitude - first.longitude) for placement in placements]
    latitudes = [placement.reference.latitude for placement in placements]
    longitude = wrap_longitude(first.longitude + (min(east_deg) + max(east_deg)) / 2)
    latitude = (min(latitudes) + max(latitudes)) / 2
    return Frame(
        first.crs,
        placements[0].z_unit_m,
        round(longitude, _CENTRE_DECIMALS),
        round(latitude, _CENTRE_DECIMALS),
    )


def localise(model: Model, placement: Placement, frame: Frame) -> None:
    """Move a model into the frame, in place. A coordinate that cannot be right becomes NaN."""
    polygons = model.surfaces.polygons
    xyz = _to_frame(polygons.xyz, placement, frame, model.in_metres)
    from_centre_m = np.nan_to_num(np.abs(xyz[:, :2]), nan=np.inf).max(axis=1)
    if np.median(from_centre_m) > FRAME_REACH_M:
        raise _too_far(model, xyz, from_centre_m, placement, frame)
    xyz[from_centre_m > FRAME_REACH_M, :2] = np.nan
    xyz[~((xyz[:, 2] > LOWEST_M) & (xyz[:, 2] < HIGHEST_M)), 2] = np.nan
    first_vertex = polygons.vertex_start[polygons.polygon_of_vertex]
    from_first_m = np.abs(xyz[:, :2] - xyz[first_vertex, :2]).max(axis=1)
    xyz[from_first_m > _LARGEST_FACE_M, :2] = np.nan

    model.surfaces = model.surfaces.with_polygons(polygons.with_xyz(xyz))
    model.relief = _to_frame(model.relief.reshape(-1, 3), placement, frame, model.in_metres).reshape(-1, 3, 3)
    field_unit_m = model.height_unit_m or placement.z_unit_m
    model.height = model.height * field_unit_m
    model.min_height = model.min_height * field_unit_m


def _too_far(model: Model, xyz: Array, from_centre_m: Array, placement: Placement, frame: Frame) -> DataError:
    """The refusal for a model that is mostly out of the frame's reach. It names the farthest building."""
    polygons = model.surfaces.polygons
    reference = placement.reference
    vertex = int(np.argmax(np.where(np.isfinite(from_centre_m), from_centre_m, -1)))
    building = model.ids[model.surfaces.building[polygons.polygon_of_vertex[vertex]]]
    if np.isfinite(from_centre_m[vertex]):
        where = place_name(*frame.degrees(*xyz[vertex, :2]))
    else:  # too far even to be projected
        where = place_name(reference.longitude, reference.latitude)
    return DataError(
        f"{model.name}: building {building!r} lies at {where}, over {FRAME_REACH_M // 1000} km from the middle of "
        f"the buildings ({place_name(frame.longitude, frame.latitude)}). Check the CRS, or analyse each town on "
        "its own."
    )


def _to_frame(xyz: Array, placement: Placement, frame: Frame, in_metres: bool) -> Array:
    """A file's points (points, 3) in metres east, north and up. `in_metres` is for a mesh with an origin."""
    if not len(xyz):
        return xyz
    reference = placement.reference
    crs = reference.crs
    origin = placement.origin
    if origin is not None:
        if in_metres:
            xyz = xyz / [1, 1, placement.z_unit_m]
        if crs.is_geographic:  # the mesh is in metres east and north of its origin
            own_frame = Frame(crs, 1.0, reference.longitude, reference.latitude)
            xyz = xyz + own_frame.to_local(origin[None])
            crs = own_frame.local
        else:
            units_per_metre = _units_per_metre(reference, origin) if in_metres else np.ones(2)
            xyz = xyz * [*units_per_metre, 1] + origin
    xy = transform(frame.transformer(crs), xyz[:, [1, 0]] if reference.swapped else xyz)
    with np.errstate(over="ignore"):
        return np.column_stack([xy, xyz[:, 2] * placement.z_unit_m])


def _units_per_metre(reference: Reference, origin: Array) -> Array:
    """The steps (2,) along a grid's x and y that make a metre on the ground at `origin`."""
    unit_m = horizontal(reference.crs).axis_info[0].unit_conversion_factor
    own_frame = Frame(reference.crs, 1.0, reference.longitude, reference.latitude)
    start, *ends = own_frame.to_local(origin + np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0]]))
    step_m = np.linalg.norm(ends - start, axis=1)
    return np.asarray(
        1 / step_m if np.abs(step_m / unit_m - 1).max() > _TRUE_SCALE else np.full(2, 1 / unit_m)
    )
