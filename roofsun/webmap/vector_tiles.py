"""The buildings as vector tiles, for the map when it is zoomed out."""

import shutil
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyogrio
import shapely

from roofsun.arrays import Array, row_labels
from roofsun.errors import OutputError
from roofsun.tables.arrow import GEOMETRY, to_arrow
from roofsun.tables.fields import weighted_means
from roofsun.tables.suitability import classify
from roofsun.webmap.content import EQUATOR_M, Content

# Outlines at these zooms. Further out a house is under a few pixels, and dots stand for the buildings.
OUTLINE_ZOOMS = 14, 15
_DOTS_ACROSS_TILE = 160


def write_plans(folder: Path, content: Content, least_zoom: int, limits: list[float] | None) -> list[str]:
    """Returns the tiles that exist, as z/x/y."""
    folder.mkdir(parents=True)
    buildings = content.buildings
    values, area_m2 = buildings[content.periods].to_numpy(float), buildings["area_m2"].to_numpy()

    def fields(means: Array) -> dict[str, Any]:
        found = dict(zip(content.periods, means.T.astype(np.float32), strict=True))
        return found | ({"class": classify(means[:, 0], np.array(limits))} if limits else {})

    def to_web(xy: Array) -> Array:
        return _metres(content.mercator(content.frame.to_local(np.pad(xy, ((0, 0), (0, 1))))))

    shapes = shapely.transform(shapely.force_2d(buildings[GEOMETRY].to_numpy()), to_web)
    # A building with walls alone has no area in plan.
    shapes = np.where(
        shapely.area(shapes) > 0.1, shapes, shapely.buffer(shapely.convex_hull(shapes), 0.3, quad_segs=1)
    )
    named = {"id": buildings["bldg_id"], "block": content.block}
    _write(folder, fields(values) | named, shapely.make_valid(shapes, method="structure"), *OUTLINE_ZOOMS)
    for zoom in range(least_zoom, OUTLINE_ZOOMS[0]):
        dot, first = row_labels(np.floor(content.middles * 2**zoom * _DOTS_ACROSS_TILE))
        middles = weighted_means(content.middles, area_m2 + 1, dot, len(first))[1]
        means = weighted_means(values, area_m2, dot, len(first))[1]
        _write(folder, fields(means), shapely.points(_metres(middles)), zoom, zoom)
    return sorted(path.relative_to(folder).with_suffix("").as_posix() for path in folder.glob("*/*/*.pbf"))


def _metres(mercator: Array) -> Array:
    return (mercator - 0.5) * [EQUATOR_M, -EQUATOR_M]


def _write(folder: Path, fields: dict[str, Any], shapes: Array, first_zoom: int, last_zoom: int) -> None:
    draft = folder / "draft"
    # Past its limits on a tile, GDAL would leave features out.
    options = {"MINZOOM": first_zoom, "MAXZOOM": last_zoom, "MAX_SIZE": 10**9, "MAX_FEATURES": 10**9}
    try:
        pyogrio.write_arrow(
            to_arrow(pd.DataFrame(fields | {GEOMETRY: shapes})),
            draft,
            layer="buildings",
            driver="MVT",
            geometry_name=GEOMETRY,
            geometry_type="Unknown",
            crs="EPSG:3857",
            dataset_options={name: str(value) for name, value in options.items()},
        )
    except RuntimeError as error:
        raise OutputError(f"The map's tiles cannot be written ({error}). Free some space.") from None
    for zoom in draft.glob("[0-9]*"):
        zoom.rename(folder / zoom.name)
    shutil.rmtree(draft)
