"""Loading the terrain, and checking that it belongs with the buildings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.geometry.elevation.sources import (
    HIGHEST_M,
    LOWEST_M,
    GridSource,
    Source,
    TriangleSource,
    triangulate_points,
)
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.frame import Frame, describe, horizontal, transform
from roofsun.notes import Notes
from roofsun.options.settings import Inputs
from roofsun.readers import crs as references
from roofsun.readers.elevation.points import Points, as_grid, read_point_layer, read_xyz
from roofsun.readers.elevation.raster import Raster, read_raster
from roofsun.readers.files import File, Scratch, find
from roofsun.readers.vector import choose_layer, list_layers

FORMATS = ("raster", "points", "table", "layer")
WANTED = "terrain (GeoTIFF, ASC, XYZ, or a layer of points or contour lines)"


@dataclass
class Ground:
    terrain: Terrain
    name: str
    files: list[File]
    records: list[dict[str, Any]]  # for the summary
    fields: list[str]
    extent: str  # in the files' own coordinates


def read_terrain(file: File, inputs: Inputs, notes: Notes, scratch: Scratch) -> Raster | Points | None:
    """None for a GIS file with no points or lines."""
    if file.format == "raster":
        return read_raster(file)
    if file.format != "layer":
        return read_xyz(file, inputs.height_field or ())
    layers = list_layers(file, scratch)
    named = (
        inputs.layer
        if any(layer.name == inputs.layer and layer.geometry != "polygons" for layer in layers)
        else None
    )
    layer = choose_layer(file, layers, ("points", "lines"), named)
    return None if layer is None else read_point_layer(layer, inputs.height_field or (), notes)


def load_ground(
    patterns: Sequence[str], frame: Frame, town: Array, inputs: Inputs, notes: Notes, scratch: Scratch
) -> Ground:
    """`town` is the box around the buildings, in the frame."""
    name = some(patterns, 3)
    sources: list[Source] = []
    fields: list[str] = []
    scattered, extents, records = [], [], []
    middle = frame.to_input(np.array([[*(town[:2] + town[2:]) / 2, 0]]))[0, :2]
    files = find(patterns, FORMATS, WANTED, scratch)
    for file in files:
        data = read_terrain(file, inputs, notes, scratch)
        if data is None:
            continue
        xy = (
            data.grid.border()
            if isinstance(data, Raster)
            else data.xyz[np.isfinite(data.xyz[:, :2]).all(axis=1)]
        )
        if not len(xy):
            continue
        low, high = xy[:, :2].min(axis=0), xy[:, :2].max(axis=0)
        extents += [low, high]
        same = describe(horizontal(frame.crs))
        hint = f"They match the buildings': if the CRS is the same, pass --dtm-crs {same}." * bool(
            ((low <= middle) & (middle <= high)).all()
        )
        # Among several files, those that state their CRS keep it.
        given = None if data.crs and len(files) > 1 else inputs.dtm_crs
        crs = references.choose_crs(file.name, data.crs, given, xy, "--dtm-crs", hint)
        z_unit_m = getattr(data, "z_unit_m", None) or references.height_unit_m(file.name, crs, "--dtm-crs")
        to_local = frame.transformer(crs)
        records.append({"file": file.name, "use": "terrain", "crs": describe(crs)})
        if isinstance(data, Raster):
            sources.append(GridSource(data.grid, to_local, z_unit_m))
            continue
        fields += data.fields
        centre = (low + high) / 2
        away = np.abs(transform(to_local, np.array([centre, centre[::-1]]))).max(axis=1)
        if away[1] < 100_000 < away[0]:
            notes.remark(f"{file.name}: read with northing or latitude first.")
            xy = xy[:, [1, 0, 2]]
        if grid := as_grid(xy):
            sources.append(GridSource(grid, to_local, z_unit_m))
        else:
            scattered.append(np.column_stack([transform(to_local, xy), xy[:, 2] * z_unit_m]))
    if scattered:
        xyz = np.concatenate(scattered)
        xyz = xyz[np.isfinite(xyz).all(axis=1) & (xyz[:, 2] > LOWEST_M) & (xyz[:, 2] < HIGHEST_M)]
        if len(xyz) >= 3 and len(corners := triangulate_points(xyz, town)):
            sources.append(TriangleSource(corners))
    if not sources:
        raise DataError(
            f"{name}: expected {WANTED}, but it holds no heights that make a surface. If it is a tile of the "
            "buildings, pass the tiles' folder, or their pattern in quotes."
        )
    terrain = Terrain(sources)
    terrain.offset_m = inputs.dtm_offset or 0.0
    extent = (
        f"{references.span(np.array(extents))} in {some(dict.fromkeys(record['crs'] for record in records))}"
    )
    return Ground(terrain, name, files, records, fields, extent)


def check_cover(ground: Ground, xyz: Array, frame: Frame, notes: Notes) -> None:
    """`xyz` has a point of each building."""
    missing = int(np.isnan(ground.terrain.heights(xyz)).sum())
    if not missing:
        return
    extents = (
        f"The terrain runs {ground.extent}; the buildings run {references.span(frame.to_input(xyz))} in "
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


def check_datum(
    terrain: Terrain, name: str, foot_gap_m: Array, roof_gap_m: Array, refuse: bool, notes: Notes
) -> None:
    """Compare heights. The gaps are of each building's foot, or else its lowest roof, above the terrain."""
    feet, roofs = foot_gap_m[~np.isnan(foot_gap_m)], roof_gap_m[~np.isnan(roof_gap_m)]
    # A coarse model misses the ground by more, most of all on slopes.
    slack_m = 3 + 0.1 * min(terrain.resolution_m, 200)
    if len(feet) >= max(len(roofs) / 2, 1):
        gap_m, what = float(np.median(feet)), "the buildings stand"
        offset_m, doubtful, wrong = gap_m, abs(gap_m) > slack_m, abs(gap_m) > slack_m + 7
    elif len(roofs):
        gap_m, what = float(np.median(roofs)), "the buildings' lowest roofs are"
        offset_m, doubtful, wrong = gap_m - 5, not 0 < gap_m < 30 + slack_m, gap_m < -slack_m
    else:
        return
    message = (
        f"{name}: {what} {abs(gap_m):.1f} m {'above' if gap_m > 0 else 'below'} the terrain (median), so the "
        "two may have different height datums or units. "
        f"Pass --dtm-offset {offset_m + terrain.offset_m:.1f} to shift the terrain"
    )
    if wrong and refuse:
        raise DataError(f"{message}, or --dtm-offset 0 to take it as it is.")
    if doubtful:
        notes.warn(f"{message}.")
    elif sunk := int((roofs < -1).sum()):
        notes.remark(
            f"{name}: {sunk:,} buildings have a roof under the terrain, whose horizon is taken from ground level."
        )
