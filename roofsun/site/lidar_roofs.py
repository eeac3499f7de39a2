"""Roof faces for footprints, from the points of a scan or the pixels of a surface model."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.affinity import translate

from roofsun.arrays import Array, group, row_labels
from roofsun.errors import DataError
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.frame import describe, transform
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.geometry.walls import drop_walls
from roofsun.lidar.partition import partition, protrusions
from roofsun.lidar.plane_fitting import distances, find_planes, heights
from roofsun.lidar.surface_model import SurfaceModel, load_surface_model
from roofsun.readers.buildings.model import Model
from roofsun.readers.crs import span
from roofsun.readers.elevation import scan as classes
from roofsun.site.footprints import footprint_surfaces, merge_footprints
from roofsun.site.loading import Loader
from roofsun.site.merge import assemble
from roofsun.site.model import FLAG, Site
from roofsun.site.trees import raster_canopy

_GROUP_M, _PIXEL_M = 200, 1.0
_LOWEST_ROOF_M, _CHIMNEY_M = 1.8, 6.0
_LEAST_POINTS, _LEAST_DENSITY_M2 = 8, 0.25
# Past these shares of a footprint, it is flagged: under foliage; with no point near; on no plane.
_MOST_LEAFY, _MOST_BLANK, _MOST_ROUGH = 0.5, 0.4, 0.5


@dataclass(frozen=True)
class _Roof:
    faces: list[shapely.Polygon]
    quality: list[
        tuple[float, float]
    ]  # of each face: the RMS distance of its points, and their number per m²
    flag: str | None = None
    chimneys: Sequence[shapely.Polygon] = ()  # their tops


def scanned_site(loader: Loader, buildings: Sequence[str], surface: str, dtm: Sequence[str]) -> Site:
    """Footprints with the roofs that a survey shows. A flagged footprint lies flat on the ground."""
    footprints, inputs = loader.footprints(buildings), loader.inputs
    frame, notes = footprints.frame, loader.notes
    surface_model = load_surface_model(
        surface, inputs.surface_crs, "--surface-crs", _PIXEL_M, frame, notes, loader.scratch
    )
    loader.files += surface_model.files
    loader.records.append(surface_model.record)
    hills = loader.terrain(dtm, frame, footprints.anchors) if dtm else None
    ground = surface_model.ground(frame, hills)
    numbers = np.array(list(footprints.building_numbers.values()))
    plans = merge_footprints(footprint_surfaces(footprints, numbers))
    leaves = (
        raster_canopy(footprints, inputs.canopy) if inputs.canopy and surface_model.points is None else None
    )
    roofs: list[_Roof] = [_Roof([], [])] * len(plans)
    label, first = row_labels(footprints.anchors[numbers, :2] // _GROUP_M)
    order, start = group(label, len(first))
    for together in np.split(order, start[1:-1]):
        xyz, leafy = _points(surface_model, footprints, shapely.total_bounds(plans[together]))
        tree, above_m = KDTree(xyz[:, :2]), xyz[:, 2] - ground.heights(xyz)
        if leaves is not None:
            leafy = leaves.heights(xyz) > np.maximum(above_m - 1, _LOWEST_ROOF_M)
        for k in together.tolist():
            west, south, east, north = plans[k].bounds
            near = np.sort(
                tree.query_ball_point(
                    [(west + east) / 2, (south + north) / 2], np.hypot(east - west, north - south) / 2
                )
            ).astype(int)
            near = near[shapely.contains_xy(plans[k], *xyz[near, :2].T)]
            roofs[k] = _roof(plans[k], xyz[near], above_m[near], leafy[near], ground)

    flags = Counter(roof.flag for roof in roofs if roof.flag)
    if flags["outside the scan"] == len(roofs):
        raise DataError(
            f"{surface_model.name}: it covers none of the footprints. It runs {span(surface_model.dsm.border())} in "
            f"{describe(surface_model.crs)}, and "
            f"they run {span(frame.to_input(footprints.anchors[numbers]))} in {describe(frame.crs)}. Check both CRSs."
        )
    if flags:
        listed = ", ".join(f"{count:,} {flag}" for flag, count in flags.most_common())
        notes.warn(
            f"{flags.total():,} of {len(roofs):,} footprints get no figures, and say why in the field {FLAG}: {listed}."
        )
    return _site(loader, footprints, surface_model, ground, hills, numbers, roofs)


def _points(surface_model: SurfaceModel, site: Site, box: Array) -> tuple[Array, Array]:
    """The survey's points in a box of the frame, and which are foliage."""
    raster = surface_model.place(surface_model.dsm, site.frame)
    if surface_model.points is not None:
        corners = (
            transform(raster.transformer, box[[0, 1, 0, 3, 2, 1, 2, 3]].reshape(4, 2), "INVERSE")
            * surface_model.unit_m
        )
        points = surface_model.points.within(np.concatenate([corners.min(axis=0), corners.max(axis=0)]))
        xy = transform(raster.transformer, points["xyz"] / surface_model.unit_m).reshape(-1, 2)
        return np.column_stack([xy, points["xyz"][:, 2]]), np.isin(points["kind"], classes.VEGETATION)
    z, first = raster.read(*raster.covering(box))
    xyz = np.column_stack([raster.middles(z.shape, first).reshape(-1, 2), z.ravel()])[~np.isnan(z.ravel())]
    return xyz, np.zeros(len(xyz), bool)


def _roof(plan: shapely.Geometry, xyz: Array, above_m: Array, leafy: Array, ground: Terrain) -> _Roof:
    middle = np.array([*plan.centroid.coords[0][:2], 0])
    ground_m = ground.heights(shapely.get_coordinates(plan))
    on_roof = ~leafy & (above_m > _LOWEST_ROOF_M)
    flag = (
        "outside the scan"
        if np.isnan(ground_m).mean() > 0.5
        else _doubt(plan, xyz, on_roof, leafy & (above_m > _LOWEST_ROOF_M))
    )
    if not flag:
        points, density_m2 = xyz[on_roof] - middle, on_roof.sum() / plan.area
        planes, label = find_planes(points, density_m2)
        flag = "no planes" if (label < 0).mean() > _MOST_ROUGH else None
    if flag:
        level_m = 0 if np.isnan(ground_m).all() else np.nanmin(ground_m)
        flat = list(shapely.force_3d(shapely.get_parts(shapely.force_2d(plan)), level_m))
        return _Roof(flat, [(np.nan, on_roof.sum() / plan.area)] * len(flat), flag)

    centred = shapely.transform(plan, lambda xy: xy - middle[:2])
    tops = [
        translate(shapely.force_3d(shape, top_m), *middle)
        for shape, top_m in protrusions(centred, points, label, planes, density_m2**-0.5)
    ]
    points, label = points[label >= 0], label[label >= 0]
    pieces = partition(centred, points[:, :2], label, planes, density_m2**-0.5)
    errors = np.sqrt(np.bincount(label, distances(planes[label], points) ** 2) / np.bincount(label))
    areas = np.bincount([k for _, k in pieces], [piece.area for piece, _ in pieces], len(planes))
    faces = [
        shapely.transform(
            shapely.force_3d(piece),
            lambda xyz, k=k: np.column_stack([xyz[:, :2], heights(planes[k], xyz)]) + middle,
            include_z=True,
        )
        for piece, k in pieces
    ]
    return _Roof(faces, [(errors[k], (label == k).sum() / areas[k]) for _, k in pieces], None, tops)


def _doubt(plan: shapely.Geometry, xyz: Array, on_roof: Array, leafy: Array) -> str | None:
    """Why the points within a footprint cannot give its roof, if so."""
    if len(xyz) < _LEAST_POINTS:
        return "too few points"
    west, south, east, north = plan.bounds
    probes = np.mgrid[west:east:20j, south:north:20j].reshape(2, -1).T
    probes = np.vstack(
        [probes[shapely.contains_xy(plan, *probes.T)], shapely.get_coordinates(plan.representative_point())]
    )
    reach_m = max(0.5, 1.2 * np.sqrt(plan.area / len(xyz)))

    def share_near(points: Array, reach_m: float) -> float:
        return float((KDTree(points[:, :2]).query(probes)[0] < reach_m).mean()) if len(points) else 0

    if share_near(xyz[leafy], reach_m / 1.5) > _MOST_LEAFY:
        return "under a tree"
    if on_roof.sum() < (~on_roof & ~leafy).sum():
        return "not built"
    few = on_roof.sum() < max(_LEAST_POINTS, _LEAST_DENSITY_M2 * plan.area)
    return "too few points" if few or share_near(xyz[on_roof], max(reach_m, 1.5)) < 1 - _MOST_BLANK else None


def _site(
    loader: Loader,
    footprints: Site,
    surface_model: SurfaceModel,
    ground: Terrain,
    hills: Terrain | None,
    numbers: Array,
    roofs: list[_Roof],
) -> Site:
    old, frame = footprints.buildings, footprints.frame
    polygons, source = Polygons.from_shapely(
        np.array([face for roof in roofs for face in roof.faces], object)
    )
    owner = np.repeat(numbers, [len(roof.faces) for roof in roofs])[source]
    names = np.array(
        [
            f"{old.ids[number]}_{k}"
            for number, roof in zip(numbers, roofs, strict=True)
            for k in range(len(roof.faces))
        ],
        object,
    )
    found = Surfaces(polygons, np.full(len(owner), Kind.ROOF, np.int8), owner, owner, names[source])
    attributes = list(old.attributes)
    for number, roof in zip(numbers.tolist(), roofs, strict=True):
        attributes[number] = {FLAG: roof.flag, **attributes[number]}
    model = Model(
        surface_model.name,
        "scan",
        None,
        Surfaces.concat([found, _chimneys(numbers, roofs)]),
        old.ids,
        old.roles,
        attributes,
        [],
    )
    flagged = np.isin(owner, numbers[[bool(roof.flag) for roof in roofs]])
    occluders = surface_model.occluders(
        frame, ground, polygons.take(np.flatnonzero(~flagged)), not loader.inputs.canopy
    )
    surfaces, buildings = assemble([model, *loader.context(frame)], ground, loader.notes)
    quality = dict(zip(names, (row for roof in roofs for row in roof.quality), strict=True))
    site = replace(footprints, surfaces=surfaces, buildings=buildings, terrain=ground, hills=hills)
    return loader.finish(replace(site, occluders=occluders, quality=quality))


def _chimneys(numbers: Array, roofs: list[_Roof]) -> Surfaces:
    """They shade and are in the way, but are not analysed."""
    tops = shapely.orient_polygons(np.array([top for roof in roofs for top in roof.chimneys], object))
    polygons, source = Polygons.from_shapely(tops)
    owner = np.repeat(numbers, [len(roof.chimneys) for roof in roofs])[source]
    lids = Surfaces(
        polygons, np.full(len(owner), Kind.OTHER, np.int8), owner, owner, np.full(len(owner), None)
    )
    if not len(lids):
        return lids
    both = Surfaces.concat([lids, drop_walls(lids, polygons.bounds()[0][:, 2] - _CHIMNEY_M)])
    return replace(both, kind=np.full_like(both.kind, Kind.OTHER))
