"""Loading `--canopy`: a canopy height model (a raster of tree heights), a classified scan, or single trees."""

from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.geometry.elevation.placed_raster import PlacedRaster
from roofsun.geometry.elevation.sources import NearestSource
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.frame import transform
from roofsun.geometry.occluders import TRUNK, Canopy, Crowns
from roofsun.lidar.surface_model import SurfaceModel, crs_beside, load_surface_model
from roofsun.notes import InputRecord
from roofsun.readers import fields
from roofsun.readers.crs import span
from roofsun.readers.crs.placing import settle_height_unit
from roofsun.readers.elevation.points import read_vertices
from roofsun.readers.files import ALL_FORMATS, File, find
from roofsun.readers.vector import choose_layer, list_layers
from roofsun.site.georeference import FRAME_REACH_M
from roofsun.site.model import Site

# Field names, each list in order of preference.
_HEIGHT_NAMES = [*fields.HEIGHT_NAMES, "tree_height", "baumhoehe", "boomhoogte", "h"]
_DIAMETER_NAMES = (
    "crown crown_m crown_diameter crown_diam diameter_crown crown_size crown_width spread kronedurch "
    "kronendurchmesser"
).split()
_RADIUS_NAMES = ["crown_radius", "crown_rad", "radius"]

_WANTED = "a canopy raster, a classified scan or a layer of trees"
_SCAN_PIXEL_M = 1.0
# No tree is this tall.
_TALLEST_M = 120
# A raster in which nearly every pixel is higher than a shrub holds heights above sea level.
_SHRUB_M = 2
_MOST_COVER = 0.995
# A raster's values are checked on a sample of about this many pixels each way.
_SAMPLE_PIXELS = 1000
# Some building must lie within this distance of a raster.
_NEAR_M = 200
# A crown of unknown diameter is this share of the tree's height: our choice, between a conifer and a broad oak.
_USUAL_WIDTH = 0.6


def add_trees(site: Site, pattern: str) -> None:
    """Add the trees to the site's occluders, and their files to its inputs."""
    files = find([pattern], ("raster", "scan", "points", "table", "layer"), _WANTED, site.scratch)
    site.origins += [file.origin.resolve() for file in files]
    if files[0].format == "layer":
        site.occluders += [_single_trees(site, file) for file in files]
        return
    model = _load_canopy(site, pattern)
    raster = model.place(model.canopy or model.dsm, site.frame)
    _check_raster(site, pattern, raster)
    site.records.append(model.record)
    site.origins += [file.origin.resolve() for file in model.files if file not in files]
    site.occluders.append(Canopy(raster, model.ground(site.frame) if model.dtm else _ground(site)))


def raster_canopy(site: Site, pattern: str) -> Terrain | None:
    """The trees' heights above the ground, to be sampled as terrain is; None unless they come as a raster."""
    if find([pattern], ALL_FORMATS, _WANTED, site.scratch)[0].format != "raster":
        return None
    model = _load_canopy(site, pattern)
    return Terrain([model.place(model.dsm, site.frame).source])


def _load_canopy(site: Site, pattern: str) -> SurfaceModel:
    return load_surface_model(
        pattern, None, None, _SCAN_PIXEL_M, site.frame, site.notes, site.scratch, "canopy"
    )


def _check_raster(site: Site, name: str, raster: PlacedRaster) -> None:
    """Refuse a raster that does not hold tree heights, or that lies far from every building."""
    rows, columns = raster.grid.shape
    step = max(rows, columns) // _SAMPLE_PIXELS + 1
    sample_m = np.nan_to_num(raster.read(np.array([0, 0]), np.array([columns, rows]), step)[0])
    # The quantile lets a few stray pixels pass.
    if np.quantile(sample_m, 0.999) > _TALLEST_M or (sample_m > _SHRUB_M).mean() > _MOST_COVER:
        raise DataError(
            f"{name}: its values run from {sample_m.min():g} to {sample_m.max():g}, so they are not tree heights "
            "in metres above the ground. Subtract the terrain from it, and set 0 where there is no tree."
        )
    if not sample_m.any():
        site.notes.warn(f"{name}: it has no trees.")
    box = raster.source.box
    buildings = site.anchors[:, :2]
    is_near = ((buildings > box[:2] - _NEAR_M) & (buildings < box[2:] + _NEAR_M)).all(axis=1)
    if len(buildings) and not is_near.any():
        raise DataError(
            f"{name}: it lies at {span(raster.grid.border())}, far from the buildings. Check the file and its CRS."
        )


def _ground(site: Site) -> Terrain:
    """What trees stand on: the terrain, or with none the level of the nearest building's foot."""
    if site.terrain is not None:
        return site.terrain
    known = ~np.isnan(site.buildings.foot_m)
    if not known.any():
        raise DataError(
            "Trees need the ground to stand on, and these buildings have no walls that show it. Pass a terrain."
        )
    return Terrain([NearestSource(np.column_stack([site.anchors[known, :2], site.buildings.foot_m[known]]))])


def _single_trees(site: Site, file: File) -> Crowns:
    """A layer of points as ellipsoid crowns, each from the top of its trunk to its height."""
    xyz, height, diameter, declared_crs = _read_trees(site, file)
    choice = crs_beside(file.name, declared_crs, None, xyz, site.frame, site.notes, None)
    unit_m = settle_height_unit(file.name, choice, None, None, site.notes)
    height_m = height * unit_m
    diameter_m = diameter * unit_m
    xy = transform(site.frame.transformer(choice.crs), xyz)
    in_frame = np.abs(xy).max(axis=1) < FRAME_REACH_M
    foot_m = np.full(len(xy), np.nan)
    foot_m[in_frame] = _ground(site).heights(xy[in_frame])

    has_height = (height_m > 0) & (height_m < _TALLEST_M)
    for record in np.flatnonzero(~has_height).tolist():
        site.notes.skipped(file.name, f"record {record}", "a tree with no possible height")
    usable = has_height & ~np.isnan(foot_m)
    if not usable.any():
        raise DataError(
            f"{file.name}: no tree has both a height and known ground under it ({span(xyz)}). Check the "
            "file and its CRS."
        )
    has_diameter = diameter_m > 0
    guessed = int((usable & ~has_diameter).sum())
    if guessed:
        site.notes.warn(
            f"{file.name}: {guessed:,} trees have no crown diameter, and get {_USUAL_WIDTH} times their height."
        )
    site.records.append(InputRecord(file=file.name, use="canopy", trees=int(usable.sum())))

    radius_m = np.where(has_diameter, diameter_m, _USUAL_WIDTH * height_m) / 2
    centre = np.column_stack([xy, foot_m + height_m * (1 + TRUNK) / 2])
    radii = np.column_stack([radius_m, radius_m, height_m * (1 - TRUNK) / 2])
    return Crowns(centre[usable], radii[usable])


class _TreeLayer(NamedTuple):
    """Single trees, in the units of their file."""

    xyz: Array
    height: Array
    diameter: Array  # of the crown; 0 or NaN where not given
    crs: str | None


def _read_trees(site: Site, file: File) -> _TreeLayer:
    remedy = "Trees are points with the fields height and crown, in metres."
    layer = choose_layer(file, list_layers(file, site.scratch), ("points",), None)
    if layer is None:
        raise DataError(f"{file.name}: it has no points. {remedy}")
    height_field = fields.first_of(layer.fields, _HEIGHT_NAMES)
    if not height_field:
        raise DataError(f"{file.name}: none of its fields ({some(layer.fields, 30)}) is a height. {remedy}")
    crown_field = fields.first_of(layer.fields, _DIAMETER_NAMES + _RADIUS_NAMES)
    xyz, columns = read_vertices(layer, [name for name in (height_field, crown_field) if name])
    if not crown_field:
        diameter = np.zeros(len(xyz))
    elif fields.first_of([crown_field], _RADIUS_NAMES):
        diameter = 2 * columns[crown_field]
    else:
        diameter = columns[crown_field]
    return _TreeLayer(xyz, columns[height_field], diameter, layer.crs)
