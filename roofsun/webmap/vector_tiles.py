"""The buildings as vector tiles, for the map when it is zoomed out."""

import gzip
import shutil
import zlib
from functools import partial
from pathlib import Path
from uuid import uuid4

import numpy as np
import pandas as pd
import pyogrio
import shapely

from roofsun.arrays import Array, row_labels
from roofsun.irradiance.irradiation import mean_by_area
from roofsun.tables.arrow import GEOMETRY, to_arrow
from roofsun.tables.suitability import classify
from roofsun.webmap.content import EQUATOR_M, Content
from roofsun.writers.publishing.failures import cause_of_failure

# Outlines at these zooms. Further out a house is under a few pixels, and dots stand for the buildings.
FIRST_OUTLINE_ZOOM = 14
LAST_OUTLINE_ZOOM = 15
_DOTS_ACROSS_TILE = 160
# A building with walls alone has no area in plan. Below this area, it is drawn as its hull with this margin.
_LEAST_AREA_M2 = 0.1
_HULL_MARGIN_M = 0.3
# Past its limits on a tile's bytes and features, GDAL would leave features out.
_NO_LIMIT = 10**9


def write_plans(folder: Path, content: Content, least_zoom: int, limits: list[float] | None) -> list[str]:
    """Write Mapbox vector tiles from `least_zoom` in, and return those that exist, as z/x/y.

    `limits` are those of the suitability classes, in kWh/m².
    """
    folder.mkdir(parents=True)
    buildings = content.buildings
    values = buildings[content.periods].to_numpy(float)
    area_m2 = buildings["area_m2"].to_numpy()

    def fields(means: Array) -> dict[str, Array]:
        """From (n, periods) means, of which the first is that of the whole period."""
        found = dict(zip(content.periods, means.T.astype(np.float32), strict=True))
        if limits:
            found["class"] = classify(means[:, 0], np.array(limits))
        return found

    labels = {"id": buildings["bldg_id"], "block": content.block}
    outlines, building = _within_the_world(_outlines(content))
    columns = {name: np.asarray(column)[building] for name, column in (fields(values) | labels).items()}
    _write(folder, columns, outlines, FIRST_OUTLINE_ZOOM, LAST_OUTLINE_ZOOM)
    for zoom in range(least_zoom, FIRST_OUTLINE_ZOOM):
        dot, first = row_labels(np.floor(content.middles * 2**zoom * _DOTS_ACROSS_TILE))
        # With a square metre more, a dot of buried buildings still has a place.
        middles = mean_by_area(content.middles, np.nan_to_num(area_m2) + 1, dot, len(first))
        means = mean_by_area(values, area_m2, dot, len(first))
        _write(folder, fields(means), shapely.points(_metres(middles % 1)), zoom, zoom)
    return sorted(path.relative_to(folder).with_suffix("").as_posix() for path in folder.glob("*/*/*.pbf"))


def _outlines(content: Content) -> Array:
    """The buildings as valid 2D polygons in EPSG:3857."""

    def to_web(xy: Array) -> Array:
        xyz = np.column_stack([xy, np.zeros(len(xy))])
        return _metres(content.mercator(content.frame.to_local(xyz)))

    shapes = shapely.transform(shapely.force_2d(content.buildings[GEOMETRY].to_numpy()), to_web)
    hulls = shapely.buffer(shapely.convex_hull(shapes), _HULL_MARGIN_M, quad_segs=1)
    shapes = np.where(shapely.area(shapes) > _LEAST_AREA_M2, shapes, hulls)
    return np.asarray(shapely.make_valid(shapes, method="structure"))


def _within_the_world(outlines: Array) -> tuple[Array, Array]:
    """Cut outlines at the antimeridian, and bring round what lies past it. Returns the parts, and each one's row."""
    edge_m = EQUATOR_M / 2
    is_past = np.abs(shapely.bounds(outlines)[:, [0, 2]]).max(axis=1) > edge_m
    parts = [outlines[~is_past]]
    rows = [np.flatnonzero(~is_past)]
    for shift_m in -EQUATOR_M, 0, EQUATOR_M:
        shifted = shapely.transform(outlines[is_past], partial(np.add, [shift_m, 0]))
        inside = shapely.clip_by_rect(shifted, -edge_m, -edge_m, edge_m, edge_m)
        is_left = shapely.area(inside) > 0
        parts.append(inside[is_left])
        rows.append(np.flatnonzero(is_past)[is_left])
    return np.concatenate(parts), np.concatenate(rows)


def _metres(mercator: Array) -> Array:
    """From Web Mercator that runs from 0 to 1 to the metres of EPSG:3857."""
    return np.asarray((mercator - 0.5) * [EQUATOR_M, -EQUATOR_M])


def _write(folder: Path, fields: dict[str, Array], shapes: Array, first_zoom: int, last_zoom: int) -> None:
    """Add the tiles of these zooms to the folder. GDAL needs a folder of its own to write them into."""
    draft = folder / "draft"
    options = {"MINZOOM": first_zoom, "MAXZOOM": last_zoom, "MAX_SIZE": _NO_LIMIT, "MAX_FEATURES": _NO_LIMIT}
    # On a full disk, GDAL's store of features would lose some without a word.
    in_memory = {"TEMPORARY_DB": f"/vsimem/{uuid4().hex}.db"}
    try:
        pyogrio.write_arrow(
            to_arrow(pd.DataFrame(fields | {GEOMETRY: shapes})),
            draft,
            layer="buildings",
            driver="MVT",
            geometry_name=GEOMETRY,
            geometry_type="Unknown",
            crs="EPSG:3857",
            dataset_options={name: str(value) for name, value in options.items()} | in_memory,
        )
    except RuntimeError as error:
        raise cause_of_failure(folder / "tiles", error) from None
    for tile in draft.glob("*/*/*.pbf"):
        if not _is_complete(tile):
            raise cause_of_failure(tile, "it was cut short")
    # It is written last, and not at all if a tile could not be made.
    if not (draft / "metadata.json").exists():
        raise cause_of_failure(folder / "tiles", "some are missing")
    for zoom in draft.glob("[0-9]*"):
        zoom.rename(folder / zoom.name)
    shutil.rmtree(draft)


def _is_complete(tile: Path) -> bool:
    """GDAL does not check that a tile was written. Each is gzipped, and so ends in a checksum."""
    try:
        return bool(gzip.decompress(tile.read_bytes()))
    except (EOFError, gzip.BadGzipFile, zlib.error):
        return False
