"""Loading `--canopy`: a raster of tree heights, a classified scan, or a layer of single trees."""

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.geometry.elevation.sources import NearestSource
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.frame import transform
from roofsun.geometry.occluders import TRUNK, Canopy, Crowns
from roofsun.lidar.surface_model import crs_beside, load_surface_model
from roofsun.readers import fields
from roofsun.readers.crs import height_unit_m, span
from roofsun.readers.elevation.points import read_vertices
from roofsun.readers.files import ALL_FORMATS, File, find
from roofsun.readers.vector import choose_layer, list_layers
from roofsun.site.model import Site

_HEIGHTS = [*fields.HEIGHT_NAMES, "tree_height", "baumhoehe", "boomhoogte", "h"]
_DIAMETERS = [
    "crown",
    "crown_m",
    "crown_diameter",
    "crown_diam",
    "diameter_crown",
    "crown_size",
    "crown_width",
    "spread",
    "kronedurch",
    "kronendurchmesser",
]
_RADII = ["crown_radius", "crown_rad", "radius"]
_WANTED = "a canopy raster, a classified scan or a layer of trees"
_TALLEST_M = 120
# A crown of unknown width is this share of the tree's height.
_USUAL_WIDTH = 0.6


def add_trees(site: Site, pattern: str) -> None:
    files = find([pattern], ("raster", "scan", "points", "table", "layer"), _WANTED, site.scratch)
    site.origins += [file.origin.resolve() for file in files]
    if files[0].format == "layer":
        site.occluders += [_crowns(site, file) for file in files]
        return
    surface_model = load_surface_model(
        pattern, None, "the file itself", 1.0, site.frame, site.notes, site.scratch, "canopy"
    )
    raster = surface_model.place(surface_model.canopy or surface_model.dsm, site.frame)
    step = max(raster.grid.shape) // 1000 + 1
    heights = np.nan_to_num(raster.read(np.zeros(2, int), np.array(raster.grid.shape[::-1]), step)[0])
    if np.quantile(heights, 0.999) > _TALLEST_M or (heights > 2).mean() > 0.995:
        raise DataError(
            f"{pattern}: its values run from {heights.min():g} to {heights.max():g}, so they are not tree "
            "heights in metres "
            "above the ground. Subtract the terrain from it, and set 0 where there is no tree."
        )
    if not heights.any():
        site.notes.warn(f"{pattern}: it has no trees.")
    low, high = raster.source.box[:2], raster.source.box[2:]
    if (
        len(site.anchors)
        and not ((site.anchors[:, :2] > low - 200) & (site.anchors[:, :2] < high + 200)).all(axis=1).any()
    ):
        raise DataError(
            f"{pattern}: it lies at {span(raster.grid.border())}, far from the buildings. Check the file and its CRS."
        )
    site.records.append(surface_model.record)
    site.occluders.append(
        Canopy(raster, surface_model.ground(site.frame) if surface_model.dtm else _ground(site))
    )


def raster_canopy(site: Site, pattern: str) -> Terrain | None:
    """The trees' heights, if they come as a raster."""
    if find([pattern], ALL_FORMATS, _WANTED, site.scratch)[0].format != "raster":
        return None
    surface_model = load_surface_model(
        pattern, None, "the file itself", 1.0, site.frame, site.notes, site.scratch
    )
    return Terrain([surface_model.place(surface_model.dsm, site.frame).source])


def _ground(site: Site) -> Terrain:
    """With no terrain, trees stand level with the nearest building's foot."""
    if site.terrain is not None:
        return site.terrain
    known = ~np.isnan(site.buildings.foot_m)
    if not known.any():
        raise DataError(
            "Trees need the ground to stand on, and these buildings have no walls that show it. Pass a terrain."
        )
    return Terrain([NearestSource(np.column_stack([site.anchors[known, :2], site.buildings.foot_m[known]]))])


def _crowns(site: Site, file: File) -> Crowns:
    layer = choose_layer(file, list_layers(file, site.scratch), ("points",), None)
    if layer is None or not (height := fields.first_of(layer.fields, _HEIGHTS)):
        held = (
            "it has no points"
            if layer is None
            else f"none of its fields ({some(layer.fields, 30)}) is a height"
        )
        raise DataError(f"{file.name}: {held}. Trees are points with the fields height and crown, in metres.")
    width = fields.first_of(layer.fields, _DIAMETERS + _RADII)
    xyz, columns = read_vertices(layer, [name for name in (height, width) if name])
    crs = crs_beside(file.name, layer.crs, None, xyz, site.frame, site.notes, "the file itself")
    unit_m = height_unit_m(file.name, crs, "a file in")
    height_m = columns[height] * unit_m
    width_m: Array = (
        columns[width] * unit_m * (2 if fields.first_of([width], _RADII) else 1)
        if width
        else np.zeros(len(xyz))
    )
    xy = transform(site.frame.transformer(crs), xyz)
    near = np.abs(xy).max(axis=1) < 5e5
    foot_m = np.full(len(xy), np.nan)
    foot_m[near] = _ground(site).heights(xy[near])
    sized = (height_m > 0) & (height_m < _TALLEST_M)
    for record in np.flatnonzero(~sized).tolist():
        site.notes.skipped(file.name, f"record {record}", "a tree with no possible height")
    if not (usable := sized & ~np.isnan(foot_m)).any():
        raise DataError(
            f"{file.name}: no tree has both a height and known ground under it ({span(xyz)}). Check the "
            "file and its CRS."
        )
    if guessed := int((~(width_m > 0))[usable].sum()):
        site.notes.warn(
            f"{file.name}: {guessed:,} trees have no crown diameter, and get {_USUAL_WIDTH} times their height."
        )
    radius_m = np.where(width_m > 0, width_m, _USUAL_WIDTH * height_m) / 2
    site.records.append({"file": file.name, "use": "canopy", "trees": int(usable.sum())})
    centre = np.column_stack([xy, foot_m + height_m * (1 + TRUNK) / 2])
    return Crowns(centre[usable], np.column_stack([radius_m, radius_m, height_m * (1 - TRUNK) / 2])[usable])
