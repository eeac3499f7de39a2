"""Loading a raster of albedo."""

from pathlib import Path

import numpy as np

from roofsun.errors import DataError
from roofsun.geometry.elevation.sources import GridSource
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.readers.crs import choose_crs, span
from roofsun.readers.elevation.raster import read_raster
from roofsun.readers.files import find
from roofsun.site.model import Site

# Where the raster has no value.
USUAL_ALBEDO = 0.2


def load_albedo(pattern: str, site: Site) -> tuple[Terrain, list[Path], list[str]]:
    """The raster, sampled as heights are; the user's files; and any warning."""
    files = find([pattern], ["raster"], "one albedo, twelve, or a raster of albedo", site.scratch)
    sources = []
    for file in files:
        raster = read_raster(file)
        crs = choose_crs(
            file.name, raster.crs, None, raster.grid.border(), "", "Save it with its CRS, or add a .prj."
        )
        sources.append(GridSource(raster.grid, site.frame.transformer(crs), 1.0))
    albedo = Terrain(sources)
    anchors = (
        site.anchors[list(site.building_numbers.values())] if site.building_numbers else np.zeros((1, 3))
    )
    values = albedo.heights(anchors)
    missing = int(np.isnan(values).sum())
    if missing == len(values):
        raise DataError(
            f"{pattern}: it has no value under any building; they lie at {span(site.frame.to_input(anchors))}. "
            "Pass a raster that covers them."
        )
    if np.nanmin(values) < 0 or np.nanmax(values) > 1:
        raise DataError(
            f"{pattern}: its values run from {np.nanmin(values):g} to {np.nanmax(values):g}, and albedo runs from 0 to "
            "1. Rescale it, or set its scale and no-data value."
        )
    warning = (
        f"{pattern}: it has no value at {missing:,} buildings, where the albedo is taken as {USUAL_ALBEDO}."
    )
    return albedo, [file.origin.resolve() for file in files], [warning] * bool(missing)
