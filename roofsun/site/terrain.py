"""Loading the terrain (DTM), and checking that it belongs with the buildings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from pyproj import Transformer

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError, some
from roofsun.geometry.elevation import sources as heights
from roofsun.geometry.elevation.placed_raster import PlacedRaster
from roofsun.geometry.elevation.sources import HIGHEST_M, LOWEST_M, GridSource, TriangleSource
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.frame import Frame, describe, horizontal, transform
from roofsun.in_memory import InMemory, Source, is_mesh
from roofsun.notes import InputRecord, Notes
from roofsun.options import Inputs
from roofsun.readers.crs import place_name, span, try_crs
from roofsun.readers.crs.axes import NORTHING_FIRST
from roofsun.readers.crs.heights import unit_name
from roofsun.readers.crs.placing import Choice, choose_crs, settle_height_unit
from roofsun.readers.elevation.altitude import land_around_m
from roofsun.readers.elevation.lookalikes import MOST_TILES, Candidate, check_heights, without_marks
from roofsun.readers.elevation.points import Points, as_grid, read_point_layer, read_xyz
from roofsun.readers.elevation.raster import Raster, read_raster, read_rasters
from roofsun.readers.fields import FOOT_M
from roofsun.readers.files import File, Scratch, find_sources
from roofsun.readers.geo_objects import point_layer
from roofsun.readers.vector import choose_layer, list_layers

FORMATS = ("raster", "points", "table", "layer")
WANTED = "terrain (GeoTIFF, ASC, XYZ, or a layer of points or contour lines)"

# Points are read northing first if only that brings their middle this near to the site.
_NEAR_SITE_M = 100_000
# Our tolerances for the median gap between buildings and terrain. A coarse terrain misses the ground by more,
# most of all on slopes, so the slack grows with its resolution up to a limit.
_SLACK_M = 3
_SLACK_PER_RESOLUTION = 0.1
_COARSEST_RESOLUTION_M = 200
_REFUSED_PAST_SLACK_M = 7
# A foot may lie a storey lower still, in a basement or a sunken yard. The median of many buildings does not.
_BASEMENT_M = 3
# With no walls to go by, the lowest roof of the median building is expected at about, and at most, these heights.
_USUAL_EAVES_M = 5
_HIGHEST_EAVES_M = 30
# A roof this far under the terrain is worth a remark.
_SUNK_M = 1
# A site may lie this far above the coarse map of the land's altitude, which flattens hills.
_ALTITUDE_SLACK_M = 400
_ALTITUDE_FACTOR = 1.6
_UNIT_REMEDY = (
    "For feet, add +6360 to its CRS in --dtm-crs. A GeoTIFF can state any unit, as with gdal_edit -units cm."
)


@dataclass
class Ground:
    """A terrain, with what messages and the summary say of it."""

    terrain: Terrain
    name: str
    files: list[File]
    records: list[InputRecord]
    fields: list[str]
    extent: str  # in the files' own coordinates


class _Tile(NamedTuple):
    """A raster, or points on a grid."""

    name: str
    raster: PlacedRaster
    is_coded: bool


def read_terrain(
    source: File | InMemory, inputs: Inputs, notes: Notes, scratch: Scratch
) -> Raster | Points | None:
    """The heights in one file or object, in its own coordinates; None for a GIS file with no points or lines."""
    height_field = inputs.height_field or ()
    if isinstance(source, InMemory):
        layer = None if is_mesh(source.data) else point_layer(source, height_field, scratch)
        if layer is None:
            raise DataError(
                f"{source.name}: terrain in memory must be points or contour lines, in a GeoDataFrame or as "
                "GeoJSON. Pass those, or the path of a raster. Several sets of buildings go in one list."
            )
        return read_point_layer(layer, height_field, notes)
    if source.format == "raster":
        return read_raster(source)
    if source.format != "layer":
        return read_xyz(source, height_field)
    layers = list_layers(source, scratch)
    # `--layer` may be meant for the buildings.
    names_terrain = any(layer.name == inputs.layer and layer.geometry != "polygons" for layer in layers)
    layer = choose_layer(source, layers, ("points", "lines"), inputs.layer if names_terrain else None)
    return None if layer is None else read_point_layer(layer, height_field, notes)


def load_ground(
    dtm: Sequence[Source], frame: Frame, town: Array, inputs: Inputs, notes: Notes, scratch: Scratch
) -> Ground:
    """One terrain from rasters, gridded points and scattered points, the last of which are triangulated together.

    `town` is the box around the buildings in the frame: west, south, east, north.
    """
    name = some(dtm, 3)
    found = find_sources(dtm, FORMATS, WANTED, scratch)
    files = [item for item in found if isinstance(item, File)]
    rasters = read_rasters([file for file in files if file.format == "raster"])
    files += [source for raster in rasters.values() for source in raster.sources]
    tiles: list[_Tile] = []
    scattered: list[Array] = []  # points in the frame
    box_corners: list[Array] = []
    records: list[InputRecord] = []
    fields: list[str] = []
    for item in found:
        is_raster = isinstance(item, File) and item.format == "raster"
        data = (
            rasters.get(item)
            if isinstance(item, File) and is_raster
            else read_terrain(item, inputs, notes, scratch)
        )
        if data is None:
            continue
        points = _placed_points(data)
        if not len(points):
            continue
        box = np.array([points[:, :2].min(axis=0), points[:, :2].max(axis=0)])
        box_corners.append(box)
        # Among several files, those that state their CRS keep it.
        given_crs = None if data.crs and len(found) > 1 else inputs.dtm_crs
        choice = _choose_crs(item.name, data.crs, given_crs, box, frame, town)
        choice.record(item.name, "--dtm-crs", notes)
        crs = choice.crs
        stated_unit_m = data.z_unit_m if isinstance(data, Raster) else None
        z_unit_m = settle_height_unit(item.name, choice, stated_unit_m, "--dtm-crs", notes)
        to_local = frame.transformer(crs)
        records.append(InputRecord(file=item.name, use="terrain", crs=describe(crs)))
        if isinstance(data, Raster):
            tiles.append(_Tile(item.name, PlacedRaster(data.grid, to_local, z_unit_m), data.is_coded))
            continue
        fields += data.fields
        if _is_northing_first(box, to_local):
            order = Answer(NORTHING_FIRST, Basis.EVIDENCE, "only that order puts it near the buildings")
            notes.assume(item.name, "the axis order", None, order)
            points = points[:, [1, 0, 2]]
        if grid := as_grid(points):
            tiles.append(_Tile(item.name, PlacedRaster(grid, to_local, z_unit_m), is_coded=False))
        else:
            scattered.append(np.column_stack([transform(to_local, points), points[:, 2] * z_unit_m]))
    sources = _checked_sources(tiles, frame, town, notes)
    if scattered:
        sources += _triangulated(np.concatenate(scattered), town)
    if not sources:
        raise DataError(
            f"{name}: expected {WANTED}, but it holds no heights that make a surface. If it is a tile of the "
            "buildings, pass the tiles' folder, or their pattern in quotes."
        )
    terrain = Terrain(sources)
    terrain.offset_m = inputs.dtm_offset or 0.0
    crs_names = some(dict.fromkeys(record["crs"] for record in records))
    extent = f"{span(np.concatenate(box_corners))} in {crs_names}"
    return Ground(terrain, name, files, records, fields, extent)


def _checked_sources(tiles: Sequence[_Tile], frame: Frame, town: Array, notes: Notes) -> list[heights.Source]:
    """The tiles as sources, once those nearest to the town's middle have been seen to hold heights.

    An undeclared no-data value in one of them holds for all the tiles that have its pixel size.
    """
    middle = (town[None, :2] + town[None, 2:]) / 2
    sources = [tile.raster.source for tile in tiles]
    away_m = [heights.distance_to_box(middle, source.box)[0] for source in sources]
    marks: dict[float, list[float]] = {}  # by the width of a pixel
    for k in np.argsort(away_m, kind="stable")[:MOST_TILES].tolist():
        name, raster, is_coded = tiles[k]
        candidate = Candidate(
            name,
            raster.grid,
            sources[k].resolution_m,
            raster.z_unit_m,
            is_coded,
            is_dsm=False,
            at=np.nan_to_num(raster.to_pixels(middle)[0]),
            place=(frame.longitude, frame.latitude),
        )
        marks.setdefault(raster.grid.affine[0, 0], []).extend(check_heights(candidate, notes))
    for k, (_, raster, _) in enumerate(tiles):
        if own := marks.get(raster.grid.affine[0, 0]):
            sources[k] = GridSource(without_marks(raster.grid, own), raster.transformer, raster.z_unit_m)
    return [*sources]


def _placed_points(data: Raster | Points) -> Array:
    """Points along a raster's border, or those of a list that have a place in plan."""
    if isinstance(data, Raster):
        return data.grid.border()
    return np.asarray(data.xyz[np.isfinite(data.xyz[:, :2]).all(axis=1)])


def _choose_crs(
    name: str, declared: str | None, given: str | None, box: Array, frame: Frame, town: Array
) -> Choice:
    """A terrain's CRS. If it has none but its `box` (2, 2) holds the town's middle, the error suggests theirs."""
    middle = frame.to_input(np.array([[*(town[:2] + town[2:]) / 2, 0]]))[0, :2]
    hint = ""
    if not (declared and try_crs(declared)) and ((box[0] <= middle) & (middle <= box[1])).all():
        same = describe(horizontal(frame.crs))
        hint = f"They match the buildings': if the CRS is the same, pass --dtm-crs {same}."
    return choose_crs(name, declared, given, box, "--dtm-crs", hint)


def _is_northing_first(box: Array, to_local: Transformer) -> bool:
    """Whether the middle of a box (2, 2) lies near the site only with its axes swapped."""
    middle = (box[0] + box[1]) / 2
    as_given_m, swapped_m = np.abs(transform(to_local, np.array([middle, middle[::-1]]))).max(axis=1)
    return bool(swapped_m < _NEAR_SITE_M < as_given_m)


def _triangulated(xyz: Array, town: Array) -> list[heights.Source]:
    """The TIN of those points (points, 3) that can be right, or nothing if they make no triangle."""
    xyz = xyz[np.isfinite(xyz).all(axis=1) & (xyz[:, 2] > LOWEST_M) & (xyz[:, 2] < HIGHEST_M)]
    if len(xyz) < 3:
        return []
    corners = heights.triangulate_points(xyz, town)
    return [TriangleSource(corners)] if len(corners) else []


def check_cover(ground: Ground, xyz: Array, frame: Frame, notes: Notes) -> None:
    """Refuse a terrain that covers no building, and warn of one that misses some. `xyz` has a point of each."""
    ground_m = ground.terrain.heights(xyz)
    missing = int(np.isnan(ground_m).sum())
    if missing < len(xyz):
        _check_altitude(ground, xyz[~np.isnan(ground_m)], ground_m[~np.isnan(ground_m)], frame, notes)
    if not missing:
        return
    extents = (
        f"The terrain runs {ground.extent}; the buildings run {span(frame.to_input(xyz))} in "
        f"{describe(frame.crs)}."
    )
    if missing == len(xyz):
        raise DataError(
            f"{ground.name}: the terrain has no height under any building. {extents} Pass terrain that covers "
            "them, or the right CRS with --dtm-crs or --crs."
        )
    notes.warn(
        f"{ground.name}: the terrain has no height under {missing:,} of {len(xyz):,} buildings, and casts no shade "
        f"from where it has none. {extents}"
    )


def _check_altitude(ground: Ground, xyz: Array, ground_m: Array, frame: Frame, notes: Notes) -> None:
    """Warn of a terrain far above the land around the site, as one in feet or centimetres is.

    `ground_m` is its height under each of the points `xyz`. Footprints take any terrain, so this is their only check.
    """
    middle = np.argsort(ground_m)[len(ground_m) // 2]
    height_m = ground_m[middle] - ground.terrain.offset_m
    if height_m < _ALTITUDE_SLACK_M:
        return
    longitude, latitude = frame.degrees(*xyz[middle, :2])
    _, land_m = land_around_m(longitude, latitude)
    if height_m > _ALTITUDE_SLACK_M + _ALTITUDE_FACTOR * land_m:
        notes.warn(
            f"{ground.name}: it puts the site at {height_m:,.0f} m, but the land around "
            f"{place_name(longitude, latitude)} lies under about {land_m:,.0f} m, so its heights may be in feet or "
            f"centimetres. {_UNIT_REMEDY}"
        )


def _likely_unit(terrain: Terrain, offset_m: float) -> str:
    """A sentence on the unit in which the terrain would meet buildings that stand `offset_m` above it, if any."""
    ground_m = terrain.heights(np.zeros((1, 2)))[0] - terrain.offset_m
    foot_m = ground_m + terrain.offset_m + offset_m
    for unit_m in (FOOT_M, 0.1, 0.01):
        if foot_m > _SLACK_M and math.isclose(ground_m * unit_m, foot_m, rel_tol=0.1):
            return f" They would meet if the terrain's heights were in {unit_name(unit_m)}. {_UNIT_REMEDY}"
    return ""


def check_datum(
    terrain: Terrain, name: str, foot_gap_m: Array, roof_gap_m: Array, refuse: bool, notes: Notes
) -> None:
    """Check that buildings and terrain share a vertical datum, and suggest the `--dtm-offset` if they do not.

    The gaps are the heights of each building's foot and of its lowest roof above the terrain, NaN where unknown.
    The feet decide if at least half of the buildings have one. With `refuse`, a large gap is an error.
    """
    foot_gap_m = foot_gap_m[~np.isnan(foot_gap_m)]
    roof_gap_m = roof_gap_m[~np.isnan(roof_gap_m)]
    slack_m = _SLACK_M + _SLACK_PER_RESOLUTION * min(terrain.resolution_m, _COARSEST_RESOLUTION_M)
    if len(foot_gap_m) >= max(len(roof_gap_m) / 2, 1):
        what = "the buildings stand"
        gap_m = float(np.median(foot_gap_m))
        offset_m = gap_m
        is_doubtful = not -slack_m - _BASEMENT_M / math.sqrt(len(foot_gap_m)) <= gap_m <= slack_m
        is_wrong = abs(gap_m) > slack_m + _REFUSED_PAST_SLACK_M
    elif len(roof_gap_m):
        what = "the buildings' lowest roofs are"
        gap_m = float(np.median(roof_gap_m))
        offset_m = gap_m - _USUAL_EAVES_M
        is_doubtful = not 0 < gap_m < _HIGHEST_EAVES_M + slack_m
        is_wrong = gap_m < -slack_m
    else:
        return
    message = (
        f"{name}: {what} {abs(gap_m):.1f} m {'above' if gap_m > 0 else 'below'} the terrain (median), so the "
        "two may have different height datums or units. "
        f"Pass --dtm-offset {offset_m + terrain.offset_m:.1f} to shift the terrain"
    )
    if is_wrong and refuse:
        raise DataError(f"{message}, or --dtm-offset 0 to take it as it is.{_likely_unit(terrain, offset_m)}")
    sunk = int((roof_gap_m < -_SUNK_M).sum())
    if is_doubtful:
        notes.warn(f"{message}.{_likely_unit(terrain, offset_m)}")
    elif sunk:
        notes.remark(
            f"{name}: {sunk:,} buildings have a roof under the terrain, whose horizon is taken from ground level."
        )
