"""Bringing each file's coordinates into the local frame."""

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
from roofsun.options.settings import Inputs
from roofsun.readers import crs as references
from roofsun.readers.buildings.model import Model

# This far from its centre, the frame makes areas 0.6 % too large.
_WIDEST_M = 500_000
_LARGEST_FACE_M = 20_000
# A mesh with coordinates this small is in its own frame, not on a map.
_LOCAL_MESH_M = 10_000


@dataclass(frozen=True)
class Placement:
    """How to read one file's coordinates. `origin` is set for a mesh in its own frame."""

    reference: references.Reference
    z_unit_m: float
    origin: Array | None = None


def place(model: Model, inputs: Inputs, notes: Notes, is_context: bool = False) -> Placement:
    """`--crs` overrules the buildings' files. For context it only fills in where a file does not say."""
    xyz = model.surfaces.polygons.xyz
    xyz = xyz[:: len(xyz) // 50_000 + 1]
    xyz = xyz[np.isfinite(xyz[:, :2]).all(axis=1)]
    if not len(xyz):
        raise DataError(f"{model.name}: none of its coordinates is a number. Export the file again.")
    origin = None
    if model.format.startswith("mesh"):
        if inputs.origin is not None:
            origin = np.array(inputs.origin)
            xyz = origin[None]
        elif np.abs(xyz[:, :2]).max() < _LOCAL_MESH_M:
            raise DataError(
                f"{model.name}: a mesh does not say where on Earth it is ({references.span(xyz)}). Pass the "
                "place of its origin, as in --crs EPSG:4326 --origin LONGITUDE,LATITUDE,HEIGHT or "
                "--crs EPSG:25832 --origin X,Y,Z."
            )
    given = None if is_context and model.crs else inputs.crs
    crs = references.choose_crs(model.name, model.crs, given, xyz, "--crs")
    if given and model.crs:
        _compare(model, crs, notes)

    swapped = (
        False if origin is not None else None if inputs.axis_order is None else inputs.axis_order == "yx"
    )
    likely = model.axes_as_declared and references.northing_first(crs)
    if likely and swapped is None and references.fits_both_ways(crs, xyz):
        likely = _is_mirrored(model)
        notes.warn(
            f"{model.name}: its coordinates fit {describe(crs)} in either order. Going by the winding of its faces, "
            f"they are read {'northing' if likely else 'easting'} first. If that puts the site in the wrong place, "
            f"pass --axis-order {'xy' if likely else 'yx'}."
        )
    reference = references.locate(model.name, crs, xyz, "--crs", swapped, likely)
    if reference.swapped:
        notes.remark(f"{model.name}: read with northing or latitude first.")
    return Placement(reference, references.height_unit_m(model.name, crs, "--crs"), origin)


def _compare(model: Model, given: CRS, notes: Notes) -> None:
    declared = references.try_crs(str(model.crs))
    if declared is not None and describe(horizontal(declared)) != describe(horizontal(given)):
        notes.warn(f"{model.name}: the file says {describe(declared)}, but --crs {describe(given)} is used.")


def _is_mirrored(model: Model) -> bool:
    """CityGML winds roofs anticlockwise from above, so they look down if x and y are the wrong way round."""
    polygons = model.surfaces.polygons
    usable = np.flatnonzero(np.diff(polygons.vertex_start) >= 3)[:20_000]
    planes = fit_planes(polygons.take(usable))
    above = planes.centre[:, 2] - np.nanmedian(planes.centre[:, 2])
    stated = model.surfaces.kind[usable] == Kind.ROOF
    return bool(np.nansum(planes.area_m2 * planes.normal[:, 2] * (stated if stated.any() else above)) < 0)


def make_frame(placements: Sequence[Placement]) -> Frame:
    """Centred among the files, with the first one's CRS for the output."""
    first = placements[0]
    east = [(p.reference.longitude - first.reference.longitude + 180) % 360 - 180 for p in placements]
    north = [p.reference.latitude for p in placements]
    longitude = (first.reference.longitude + (min(east) + max(east)) / 2 + 180) % 360 - 180
    return Frame(
        first.reference.crs, first.z_unit_m, round(longitude, 4), round((min(north) + max(north)) / 2, 4)
    )


def localise(model: Model, placement: Placement, frame: Frame) -> None:
    """Move a model into the frame. A coordinate that cannot be right becomes NaN."""
    polygons = model.surfaces.polygons
    xyz = _to_frame(polygons.xyz, placement, frame)
    away_m = np.nan_to_num(np.abs(xyz[:, :2]), nan=np.inf).max(axis=1)
    if np.median(away_m) > _WIDEST_M:
        where = references.place_name(placement.reference.longitude, placement.reference.latitude)
        raise DataError(
            f"{model.name}: it lies at {where}, over {_WIDEST_M // 1000} km from the middle of the buildings "
            f"({references.place_name(frame.longitude, frame.latitude)}). Check its CRS, or analyse it on its own."
        )
    xyz[away_m > _WIDEST_M, :2] = np.nan
    xyz[~((xyz[:, 2] > LOWEST_M) & (xyz[:, 2] < HIGHEST_M)), 2] = np.nan
    polygons = polygons.with_xyz(xyz)
    owner = polygons.polygon_of_vertex
    xyz[np.abs(xyz[:, :2] - xyz[polygons.vertex_start[owner], :2]).max(axis=1) > _LARGEST_FACE_M, :2] = np.nan
    model.surfaces = model.surfaces.with_polygons(polygons)
    model.relief = _to_frame(model.relief.reshape(-1, 3), placement, frame).reshape(-1, 3, 3)
    model.height = model.height * placement.z_unit_m


def _to_frame(xyz: Array, placement: Placement, frame: Frame) -> Array:
    crs, origin = placement.reference.crs, placement.origin
    if not len(xyz):
        return xyz
    if origin is not None and crs.is_geographic:  # the mesh is in metres east and north of its origin
        own = Frame(crs, 1.0, placement.reference.longitude, placement.reference.latitude)
        xyz, crs = xyz + own.to_local(origin[None]), own.local
    elif origin is not None:
        xyz = xyz + origin
    xy = transform(frame.transformer(crs), xyz[:, 1::-1] if placement.reference.swapped else xyz)
    with np.errstate(over="ignore"):
        return np.column_stack([xy, xyz[:, 2] * placement.z_unit_m])
