"""Georeferencing: settling each file's CRS and axis order, and bringing its coordinates into the local frame."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from pyproj import CRS

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.geometry.elevation.sources import HIGHEST_M, LOWEST_M
from roofsun.geometry.frame import Frame, describe, horizontal, transform
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.surfaces import Kind
from roofsun.notes import Notes
from roofsun.options import Inputs
from roofsun.readers import crs as references
from roofsun.readers.buildings.model import Model
from roofsun.readers.crs import Reference, place_name, wrap_longitude

# This far from its centre, the frame makes areas 0.6 % too large.
FRAME_REACH_M = 500_000
# A vertex this far from the first of its polygon is a stray.
_LARGEST_FACE_M = 20_000
# A mesh with coordinates this small is in its own frame, not on a map.
_LOCAL_MESH_M = 10_000
# Samples that are enough to find a file on the map, and to tell the winding of its faces.
_SAMPLE_VERTICES = 50_000
_SAMPLE_POLYGONS = 20_000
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
    crs = references.choose_crs(model.name, model.crs, given_crs, xyz, "--crs")
    if model.crs_is_default:
        if not given_crs:
            notes.remark(f"{model.name}: it names no CRS, and is read as longitude and latitude.")
    elif given_crs and model.crs:
        _warn_if_overruled(model, crs, notes)

    if origin is not None:  # `--origin` is always easting first
        reference = references.locate(model.name, crs, xyz, "--crs", swapped=False)
    elif inputs.axis_order is not None:
        reference = references.locate(model.name, crs, xyz, "--crs", swapped=inputs.axis_order == "yx")
    else:
        likely_swapped = _is_likely_swapped(model, crs, xyz, notes)
        reference = references.locate(model.name, crs, xyz, "--crs", None, likely_swapped)
    if reference.swapped:
        notes.remark(f"{model.name}: read with northing or latitude first.")
    return Placement(reference, references.height_unit_m(model.name, crs, "--crs"), origin)


def _sample_vertices(model: Model) -> Array:
    """An even sample (vertices, 3) of the vertices that have a place in plan."""
    xyz = model.surfaces.polygons.xyz
    xyz = xyz[:: len(xyz) // _SAMPLE_VERTICES + 1]
    xyz = xyz[np.isfinite(xyz[:, :2]).all(axis=1)]
    if not len(xyz):
        raise DataError(f"{model.name}: none of its coordinates is a number. Export the file again.")
    return xyz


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
            f"{model.name}: a mesh does not say where on Earth it is ({references.span(xyz)}). Pass the "
            "place of its origin, as in --crs EPSG:4326 --origin LONGITUDE,LATITUDE,HEIGHT or "
            "--crs EPSG:25832 --origin X,Y,Z."
        )
    return None


def _warn_if_overruled(model: Model, given: CRS, notes: Notes) -> None:
    declared = references.try_crs(str(model.crs))
    if declared is not None and describe(horizontal(declared)) != describe(horizontal(given)):
        notes.warn(f"{model.name}: the file says {describe(declared)}, but --crs {describe(given)} is used.")


def _is_likely_swapped(model: Model, crs: CRS, xyz: Array, notes: Notes) -> bool:
    """Whether northing is expected first: CityGML asks for the CRS's own order, though many files ignore it."""
    if not (model.axes_as_declared and references.northing_first(crs)):
        return False
    if not references.fits_both_ways(crs, xyz):
        return True
    swapped = _is_mirrored(model)
    notes.warn(
        f"{model.name}: its coordinates fit {describe(crs)} in either order. Going by the winding of its faces, "
        f"they are read {'northing' if swapped else 'easting'} first. If that puts the site in the wrong place, "
        f"pass --axis-order {'xy' if swapped else 'yx'}."
    )
    return swapped


def _is_mirrored(model: Model) -> bool:
    """CityGML winds roofs anticlockwise from above, so they look down if x and y are the wrong way round."""
    polygons = model.surfaces.polygons
    sample = np.flatnonzero(np.diff(polygons.vertex_start) >= 3)[:_SAMPLE_POLYGONS]
    planes = fit_planes(polygons.take(sample))
    upward_m2 = planes.area_m2 * planes.normal[:, 2]
    is_roof = model.surfaces.kind[sample] == Kind.ROOF
    if is_roof.any():
        return bool(np.nansum(np.where(is_roof, upward_m2, 0)) < 0)
    # With no semantics, the higher faces should look up and the lower ones down.
    above_middle_m = planes.centre[:, 2] - np.nanmedian(planes.centre[:, 2])
    return bool(np.nansum(upward_m2 * above_middle_m) < 0)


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
    xyz = _to_frame(polygons.xyz, placement, frame)
    from_centre_m = np.nan_to_num(np.abs(xyz[:, :2]), nan=np.inf).max(axis=1)
    if np.median(from_centre_m) > FRAME_REACH_M:
        where = place_name(placement.reference.longitude, placement.reference.latitude)
        raise DataError(
            f"{model.name}: it lies at {where}, over {FRAME_REACH_M // 1000} km from the middle of the buildings "
            f"({place_name(frame.longitude, frame.latitude)}). Check its CRS, or analyse it on its own."
        )
    xyz[from_centre_m > FRAME_REACH_M, :2] = np.nan
    xyz[~((xyz[:, 2] > LOWEST_M) & (xyz[:, 2] < HIGHEST_M)), 2] = np.nan
    first_vertex = polygons.vertex_start[polygons.polygon_of_vertex]
    from_first_m = np.abs(xyz[:, :2] - xyz[first_vertex, :2]).max(axis=1)
    xyz[from_first_m > _LARGEST_FACE_M, :2] = np.nan

    model.surfaces = model.surfaces.with_polygons(polygons.with_xyz(xyz))
    model.relief = _to_frame(model.relief.reshape(-1, 3), placement, frame).reshape(-1, 3, 3)
    model.height = model.height * placement.z_unit_m


def _to_frame(xyz: Array, placement: Placement, frame: Frame) -> Array:
    """A file's points (points, 3) in metres east, north and up."""
    if not len(xyz):
        return xyz
    reference = placement.reference
    crs = reference.crs
    if placement.origin is not None and crs.is_geographic:
        # The mesh is in metres east and north of its origin.
        own_frame = Frame(crs, 1.0, reference.longitude, reference.latitude)
        xyz = xyz + own_frame.to_local(placement.origin[None])
        crs = own_frame.local
    elif placement.origin is not None:
        xyz = xyz + placement.origin
    xy = transform(frame.transformer(crs), xyz[:, [1, 0]] if reference.swapped else xyz)
    with np.errstate(over="ignore"):
        return np.column_stack([xy, xyz[:, 2] * placement.z_unit_m])
