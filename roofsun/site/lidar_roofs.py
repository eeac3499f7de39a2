"""Roof reconstruction: planar faces for footprints, from the returns of a laser scan or the pixels of a DSM.

For each footprint, the points on its roof are segmented into planes, and the footprint is cut into one polygon
for each stretch of a plane. A footprint whose points cannot give a roof gets a flag that says why, and lies flat
on the ground. The thresholds are our own choices; `docs/accuracy.md` has what they achieve.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.affinity import translate

from roofsun.arrays import Array, group, row_labels
from roofsun.errors import DataError
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.frame import Frame, describe, transform
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.geometry.walls import drop_walls
from roofsun.in_memory import Source
from roofsun.lidar.partition import partition, protrusions
from roofsun.lidar.plane_fitting import distances, find_planes, heights
from roofsun.lidar.surface_model import SurfaceModel, load_surface_model
from roofsun.readers.buildings.model import FLAG, Model, NoFigures
from roofsun.readers.crs import span
from roofsun.readers.elevation.scan import VEGETATION
from roofsun.site.footprints import footprint_surfaces, merge_footprints
from roofsun.site.loader import Loader
from roofsun.site.merge import assemble
from roofsun.site.model import FitQuality, Site
from roofsun.site.trees import raster_canopy

# The pixels of the DSM that is made from a scan, which shades the roofs.
_PIXEL_M = 1.0
# Points are read for all the footprints in a square of this size at once.
_BLOCK_M = 200
# What is lower than this above the ground, such as a car or a fence, is no roof.
_LOWEST_ROOF_M = 1.8
# A DSM's pixel is foliage if a canopy raster comes within this of it.
_CANOPY_TOLERANCE_M = 1
# A chimney's sides reach this far down from its top, which takes them through the roof.
_CHIMNEY_DEPTH_M = 6.0
_LEAST_POINTS = 8
_LEAST_POINTS_PER_M2 = 0.25
# Past these shares, a footprint is flagged.
_MOST_WITHOUT_GROUND = 0.5  # of its corners
_MOST_UNDER_FOLIAGE = 0.5  # of its area
_MOST_WITHOUT_POINTS = 0.4  # of its area
_MOST_OFF_PLANES = 0.5  # of its points
# Shares of a footprint's area are measured on a lattice of this many probes each way.
_PROBES = 20
# A point covers the probes within this many mean point spacings, and at least within the least reach. Foliage
# is held to a shorter reach, so that a crown beside a roof does not count.
_REACH_SPACINGS = 1.2
_LEAST_REACH_M = 0.5
_LEAST_ROOF_REACH_M = 1.5
_FOLIAGE_REACH_DIVISOR = 1.5

_OUTSIDE = "outside the scan"
_TOO_FEW = "too few points"


class _Points(NamedTuple):
    """Returns of a scan, or the middles of a DSM's pixels, in the frame."""

    xyz: Array
    above_ground_m: Array
    is_foliage: Array

    def take(self, rows: Array) -> "_Points":
        return _Points(self.xyz[rows], self.above_ground_m[rows], self.is_foliage[rows])

    @property
    def on_roof(self) -> Array:
        return np.asarray(~self.is_foliage & (self.above_ground_m > _LOWEST_ROOF_M))

    @property
    def on_tree(self) -> Array:
        return np.asarray(self.is_foliage & (self.above_ground_m > _LOWEST_ROOF_M))


@dataclass(frozen=True)
class _Roof:
    """What was found in one footprint."""

    faces: list[shapely.Polygon]
    quality: list[FitQuality]  # of each face
    flag: str | None = None  # why there is no roof, if so
    chimney_tops: Sequence[shapely.Polygon] = ()


def scanned_site(loader: Loader, buildings: Sequence[Source], surface: str, dtm: Sequence[Source]) -> Site:
    """The footprints in `buildings`, with the roofs that the scan or DSM `surface` shows. The rest of it shades."""
    inputs = loader.inputs
    site = loader.footprints(buildings)
    frame = site.frame
    surface_model = load_surface_model(
        surface, inputs.surface_crs, "--surface-crs", _PIXEL_M, frame, loader.notes, loader.scratch
    )
    loader.files += surface_model.files
    loader.records.append(surface_model.record)
    hills = loader.terrain(dtm, frame, site.anchors) if dtm else None
    ground = surface_model.ground(frame, hills)
    # A scan's classes tell foliage from roofs. A DSM needs a canopy raster for that.
    canopy = raster_canopy(site, inputs.canopy) if inputs.canopy and surface_model.points is None else None

    roofs = _find_roofs(site, surface_model, ground, canopy)
    _report_flags(roofs, site, surface_model)
    _recount_flagged(roofs, site)
    faces = _face_surfaces(roofs, site.buildings.ids)
    is_flagged = np.isin(faces.building, [number for number, roof in roofs.items() if roof.flag])
    real_faces = faces.polygons.take(np.flatnonzero(~is_flagged))
    occluders = surface_model.occluders(frame, ground, real_faces, not inputs.canopy)
    model = _as_model(surface_model.name, faces, roofs, site)
    surfaces, table = assemble([model, *loader.context(frame)], ground, loader.notes)
    quality = {
        _face_id(site.buildings.ids[number], face): fit
        for number, roof in roofs.items()
        for face, fit in enumerate(roof.quality)
    }
    return loader.finish(
        replace(
            site,
            surfaces=surfaces,
            buildings=table,
            terrain=ground,
            hills=hills,
            occluders=occluders,
            quality=quality,
        )
    )


def _find_roofs(
    site: Site, surface_model: SurfaceModel, ground: Terrain, canopy: Terrain | None
) -> dict[int, _Roof]:
    """The roof of each footprint, by building number and in that order."""
    numbers = np.array(list(site.building_numbers.values()))
    footprints = merge_footprints(footprint_surfaces(site, numbers))
    block, first_in_block = row_labels(site.anchors[numbers, :2] // _BLOCK_M)
    order, block_start = group(block, len(first_in_block))
    roofs = {}
    for rows in np.split(order, block_start[1:-1]):
        xyz, is_foliage = _read_points(surface_model, site.frame, shapely.total_bounds(footprints[rows]))
        above_ground_m = xyz[:, 2] - ground.heights(xyz)
        if canopy is not None:
            is_foliage = canopy.heights(xyz) > np.maximum(
                above_ground_m - _CANOPY_TOLERANCE_M, _LOWEST_ROOF_M
            )
        points = _Points(xyz, above_ground_m, is_foliage)
        index = KDTree(xyz[:, :2])
        for number, footprint in zip(numbers[rows].tolist(), footprints[rows], strict=True):
            roofs[number] = _reconstruct(footprint, points.take(_within(footprint, index, xyz)), ground)
    return {number: roofs[number] for number in numbers.tolist()}


def _read_points(surface_model: SurfaceModel, frame: Frame, box: Array) -> tuple[Array, Array]:
    """The points (points, 3) in and around a box of the frame, and which of them are classed as vegetation."""
    raster = surface_model.place(surface_model.dsm, frame)
    if surface_model.points is None:
        z, first_pixel = raster.read(*raster.covering(box))
        xyz = np.column_stack([raster.middles(z.shape, first_pixel).reshape(-1, 2), z.ravel()])
        xyz = xyz[~np.isnan(xyz[:, 2])]
        return xyz, np.zeros(len(xyz), bool)
    # The returns are stored along the axes of the scan's own CRS, in metres.
    west, south, east, north = box
    corners = np.array([[west, south], [west, north], [east, south], [east, north]])
    corners = transform(raster.transformer, corners, "INVERSE") * surface_model.unit_m
    returns = surface_model.points.within(np.concatenate([corners.min(axis=0), corners.max(axis=0)]))
    xy = transform(raster.transformer, returns["xyz"] / surface_model.unit_m).reshape(-1, 2)
    return np.column_stack([xy, returns["xyz"][:, 2]]), np.isin(returns["kind"], VEGETATION)


def _within(footprint: shapely.Geometry, index: KDTree, xyz: Array) -> Array:
    """The rows of `xyz` that lie in the footprint, in order. `index` holds the same points in plan."""
    west, south, east, north = footprint.bounds
    centre = [(west + east) / 2, (south + north) / 2]
    radius_m = np.hypot(east - west, north - south) / 2
    near = np.sort(index.query_ball_point(centre, radius_m)).astype(int)
    return np.asarray(near[shapely.contains_xy(footprint, xyz[near, 0], xyz[near, 1])])


def _reconstruct(footprint: shapely.Geometry, points: _Points, ground: Terrain) -> _Roof:
    """The roof that the points within a footprint show, or a flagged stand-in."""
    corner_ground_m = ground.heights(shapely.get_coordinates(footprint))
    points_per_m2 = points.on_roof.sum() / footprint.area
    is_outside = np.isnan(corner_ground_m).mean() > _MOST_WITHOUT_GROUND
    flag = _OUTSIDE if is_outside else _doubt(footprint, points)
    if flag:
        return _stand_in(footprint, corner_ground_m, points_per_m2, flag)
    # Planes are fitted about the footprint's centroid, where the numbers are small.
    centroid = np.array([*footprint.centroid.coords[0][:2], 0])
    xyz = points.xyz[points.on_roof] - centroid
    planes, plane_of_point = find_planes(xyz, points_per_m2)
    if (plane_of_point < 0).mean() > _MOST_OFF_PLANES:
        return _stand_in(footprint, corner_ground_m, points_per_m2, "no planes")

    spacing_m = points_per_m2**-0.5
    centred = shapely.transform(footprint, lambda xy: xy - centroid[:2])
    chimney_tops = [
        translate(shapely.force_3d(outline, top_m), *centroid)
        for outline, top_m in protrusions(centred, xyz, plane_of_point, planes, spacing_m)
    ]
    xyz = xyz[plane_of_point >= 0]
    plane_of_point = plane_of_point[plane_of_point >= 0]
    pieces = partition(centred, xyz[:, :2], plane_of_point, planes, spacing_m)
    plane_of_piece = [plane for _, plane in pieces]

    point_count = np.bincount(plane_of_point)
    rms_m = np.sqrt(np.bincount(plane_of_point, distances(planes[plane_of_point], xyz) ** 2) / point_count)
    plan_m2 = np.bincount(plane_of_piece, [piece.area for piece, _ in pieces], len(planes))
    return _Roof(
        faces=[_lift(piece, planes[plane], centroid) for piece, plane in pieces],
        quality=[FitQuality(rms_m[plane], point_count[plane] / plan_m2[plane]) for plane in plane_of_piece],
        chimney_tops=chimney_tops,
    )


def _lift(piece: shapely.Polygon, plane: Array, centroid: Array) -> shapely.Polygon:
    """A piece of the centred footprint, raised onto its plane and moved back to its place."""
    return shapely.transform(
        shapely.force_3d(piece),
        lambda xyz: np.column_stack([xyz[:, :2], heights(plane, xyz)]) + centroid,
        include_z=True,
    )


def _stand_in(footprint: shapely.Geometry, corner_ground_m: Array, points_per_m2: float, flag: str) -> _Roof:
    """The footprint itself, level with its lowest corner, to hold the place of a roof that was not found."""
    level_m = 0 if np.isnan(corner_ground_m).all() else np.nanmin(corner_ground_m)
    faces = list(shapely.force_3d(shapely.get_parts(shapely.force_2d(footprint)), level_m))
    return _Roof(faces, [FitQuality(np.nan, points_per_m2)] * len(faces), flag)


def _doubt(footprint: shapely.Geometry, points: _Points) -> str | None:
    """Why the points within a footprint cannot give its roof, if so."""
    if len(points.xyz) < _LEAST_POINTS:
        return _TOO_FEW
    probes = _probes(footprint)
    reach_m = max(_LEAST_REACH_M, _REACH_SPACINGS * np.sqrt(footprint.area / len(points.xyz)))
    on_roof = points.on_roof
    on_tree = points.on_tree
    if _covered_share(probes, points.xyz[on_tree], reach_m / _FOLIAGE_REACH_DIVISOR) > _MOST_UNDER_FOLIAGE:
        return "under a tree"
    on_ground = ~on_roof & ~on_tree
    if on_roof.sum() < on_ground.sum():
        return "not built"
    if on_roof.sum() < max(_LEAST_POINTS, _LEAST_POINTS_PER_M2 * footprint.area):
        return _TOO_FEW
    roof_share = _covered_share(probes, points.xyz[on_roof], max(reach_m, _LEAST_ROOF_REACH_M))
    return _TOO_FEW if roof_share < 1 - _MOST_WITHOUT_POINTS else None


def _probes(footprint: shapely.Geometry) -> Array:
    """Points (probes, 2) spread evenly over a footprint: at least one, however thin it is."""
    west, south, east, north = footprint.bounds
    steps = np.arange(_PROBES)
    x, y = np.meshgrid(
        west + steps * ((east - west) / (_PROBES - 1)), south + steps * ((north - south) / (_PROBES - 1))
    )
    lattice = np.column_stack([x.ravel(), y.ravel()])
    inside = lattice[shapely.contains_xy(footprint, lattice[:, 0], lattice[:, 1])]
    return np.vstack([inside, shapely.get_coordinates(footprint.representative_point())])


def _covered_share(probes: Array, xyz: Array, reach_m: float) -> float:
    """The share of the probes that have a point within reach, in plan."""
    if not len(xyz):
        return 0.0
    distance_m, _ = KDTree(xyz[:, :2]).query(probes)
    return float((distance_m < reach_m).mean())


def _report_flags(roofs: dict[int, _Roof], site: Site, surface_model: SurfaceModel) -> None:
    """Warn of flagged footprints, and refuse a scan that misses them all."""
    flags = Counter(roof.flag for roof in roofs.values() if roof.flag)
    if flags[_OUTSIDE] == len(roofs):
        footprints = site.frame.to_input(site.anchors[list(roofs)])
        raise DataError(
            f"{surface_model.name}: it covers none of the footprints. It runs {span(surface_model.dsm.border())} in "
            f"{describe(surface_model.crs)}, and they run {span(footprints)} in {describe(site.frame.crs)}. "
            "Check both CRSs."
        )
    if flags:
        listed = ", ".join(f"{count:,} {flag}" for flag, count in flags.most_common())
        site.notes.warn(
            f"{flags.total():,} of {len(roofs):,} footprints get no figures, and say why in the field {FLAG}: {listed}."
        )


def _recount_flagged(roofs: dict[int, _Roof], site: Site) -> None:
    """The footprints were counted as analysed when they were read. Where one is flagged, the scan only shades."""
    flagged = [number for number, roof in roofs.items() if roof.flag]
    counts = {count["file"]: count for count in site.notes.objects}
    for file, buildings in site.buildings.objects:
        moved = int(np.isin(buildings, flagged).sum())
        counts[file]["analysed"] -= moved
        counts[file]["shading_only"] += moved


def _face_id(building_id: str, face: int) -> str:
    return f"{building_id}_{face}"


def _face_surfaces(roofs: dict[int, _Roof], building_ids: list[str]) -> Surfaces:
    """The faces of all roofs. Each building is one part."""
    shapes = np.array([face for roof in roofs.values() for face in roof.faces], object)
    polygons, shape = Polygons.from_shapely(shapes)
    building = np.repeat(list(roofs), [len(roof.faces) for roof in roofs.values()])[shape]
    face_ids = [
        _face_id(building_ids[number], face)
        for number, roof in roofs.items()
        for face in range(len(roof.faces))
    ]
    kind = np.full(len(building), Kind.ROOF, np.int8)
    return Surfaces(polygons, kind, building, building, np.array(face_ids, object)[shape])


def _chimney_surfaces(roofs: dict[int, _Roof]) -> Surfaces:
    """The tops and sides of all chimneys. They shade and are in the way of modules, but are not analysed."""
    shapes = np.array([top for roof in roofs.values() for top in roof.chimney_tops], object)
    polygons, shape = Polygons.from_shapely(shapely.orient_polygons(shapes))
    building = np.repeat(list(roofs), [len(roof.chimney_tops) for roof in roofs.values()])[shape]
    kind = np.full(len(building), Kind.OTHER, np.int8)
    tops = Surfaces(polygons, kind, building, building, np.full(len(building), None))
    if not len(tops):
        return tops
    low, _ = polygons.bounds()
    chimneys = Surfaces.concat([tops, drop_walls(tops, low[:, 2] - _CHIMNEY_DEPTH_M)])
    return replace(chimneys, kind=np.full_like(chimneys.kind, Kind.OTHER))


def _as_model(name: str, faces: Surfaces, roofs: dict[int, _Roof], footprints: Site) -> Model:
    """The roofs as if they had been read from a file, with each flag among its building's attributes."""
    attributes = list(footprints.buildings.attributes)
    for number, roof in roofs.items():
        attributes[number] = {FLAG: None, **attributes[number]}
        if roof.flag:
            attributes[number][FLAG] = NoFigures(roof.flag)
    return Model(
        name=name,
        format="scan",
        crs=None,
        surfaces=Surfaces.concat([faces, _chimney_surfaces(roofs)]),
        ids=footprints.buildings.ids,
        roles=footprints.buildings.roles,
        attributes=attributes,
        fields=[],
    )
