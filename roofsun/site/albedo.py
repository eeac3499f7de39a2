"""Loading a raster of ground albedo."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from roofsun.errors import DataError
from roofsun.geometry.elevation.sources import GridSource
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.readers.crs import span
from roofsun.readers.crs.placing import choose_crs
from roofsun.readers.elevation.raster import read_rasters
from roofsun.readers.files import find
from roofsun.site.model import Site

# Where the raster has no value. It is the default of `--albedo` too.
USUAL_ALBEDO = 0.2


class AlbedoMap(NamedTuple):
    values: Terrain  # sampled in the site's frame, just as heights are
    origins: list[Path]  # the user's files
    warnings: list[str]


def load_albedo(pattern: str, site: Site) -> AlbedoMap:
    """Read the raster or its tiles. At the buildings, it must have some value, and none outside 0 to 1."""
    files = find([pattern], ["raster"], "one albedo, twelve, or a raster of albedo", site.scratch)
    rasters = read_rasters(files)
    files += [source for raster in rasters.values() for source in raster.sources]
    sources = []
    for file, raster in rasters.items():
        hint = "Save it with its CRS, or add a .prj."
        crs = choose_crs(file.name, raster.crs, None, raster.grid.border(), option=None, hint=hint).crs
        sources.append(GridSource(raster.grid, site.frame.transformer(crs), z_unit_m=1.0))
    albedo = Terrain(sources)

    buildings = list(site.building_numbers.values())
    points = site.anchors[buildings] if buildings else np.zeros((1, 3))
    values = albedo.heights(points)
    missing = int(np.isnan(values).sum())
    if missing == len(values):
        raise DataError(
            f"{pattern}: it has no value under any building; they lie at {span(site.frame.to_input(points))}. "
            "Pass a raster that covers them."
        )
    if np.nanmin(values) < 0 or np.nanmax(values) > 1:
        raise DataError(
            f"{pattern}: its values run from {np.nanmin(values):g} to {np.nanmax(values):g}, and albedo runs from 0 to "
            "1. Rescale it, or set its scale and no-data value."
        )
    warnings = []
    if missing:
        warnings.append(
            f"{pattern}: it has no value at {missing:,} buildings, where the albedo is taken as {USUAL_ALBEDO}."
        )
    return AlbedoMap(albedo, [file.origin.resolve() for file in files], warnings)
