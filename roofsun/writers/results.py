"""Everything that goes into a results folder."""

import json
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pyproj import CRS

from roofsun.errors import UsageError
from roofsun.geometry.frame import Frame
from roofsun.options.settings import Output, Settings
from roofsun.plots.scale import Scale, make_scale
from roofsun.site.model import Site
from roofsun.tables.arrow import in_pieces, to_arrow
from roofsun.tables.layer import Layer
from roofsun.writers.folder import SUMMARY, Folder
from roofsun.writers.layers import SUFFIXES, write_layer, write_table

LAYERS = ("faces", "cells", "buildings", "modules")
OVERVIEW, CITY_MODEL = "overview.png", "city.city.json"


def layer_format(format: str) -> str:
    """A city model has no place for cells, so it comes with the layers as GeoPackages."""
    return "gpkg" if format == "cityjson" else format


def planned_files(format: str) -> list[str]:
    layers = [name + suffix for name in LAYERS[:3] for suffix in [*SUFFIXES[layer_format(format)], ".qml"]]
    return [*layers, OVERVIEW, *[CITY_MODEL] * (format == "cityjson")]


def check_folder(where: Output, inputs: Iterable[str]) -> None:
    """Refuse before the inputs are read, if results could not be written."""
    open_folder(where, [Path(name).resolve() for name in inputs])


def open_folder(
    where: Output,
    inputs: list[Path],
    columns: dict[str, Iterable[Any]] | None = None,
    more: Sequence[str] = (),
) -> Folder:
    """Check, before any work, that results with these text columns can be written there."""
    if where.format == "shp" and columns:
        from roofsun.writers.shapefile import check_fits

        check_fits(columns)
    return Folder(where.output, [*planned_files(where.format), *more], where.overwrite, inputs)


def as_layers(tables: Mapping[str, pd.DataFrame]) -> dict[str, Layer]:
    """Those of the tables in memory that are layers."""
    return {
        name: Layer(name, partial(in_pieces, to_arrow(tables[name]))) for name in LAYERS if name in tables
    }


def write_results(
    folder: Path,
    layers: dict[str, Layer],
    summary: dict[str, Any],
    side_tables: dict[str, pd.DataFrame],
    format: str,
    site: Site | None,
) -> dict[str, Any]:
    """Fill an empty folder. Returns the summary as written, with its list of layers and files."""
    if format == "cityjson" and (site is None or "comparison" in summary):
        raise UsageError(
            "CityJSON needs the buildings' walls, which stored results and comparisons lack. Write it from "
            "analyze(), or choose another format."
        )
    frame = frame_of(summary)
    with ThreadPoolExecutor(1) as aside:
        picture = aside.submit(write_picture, folder / OVERVIEW, layers, summary, site)
        stored = write_layers(folder, layers, layer_format(format), frame.crs, summary["settings"]["jobs"])
    from roofsun.writers.styles import write_styles

    write_styles(folder, stored, picture.result())
    if format == "cityjson" and site is not None:
        from roofsun.writers.cityjson import write_cityjson

        write_cityjson(folder / CITY_MODEL, site, layers["faces"], layers["buildings"])
    for name, table in side_tables.items():
        write_table(folder / f"{name}.csv", table)
    return write_summary(folder, summary | {"layers": stored, "tables": list(side_tables)})


def frame_of(summary: dict[str, Any]) -> Frame:
    place = summary["site"]
    return Frame(CRS.from_wkt(place["crs_wkt"]), place["z_unit_m"], place["longitude"], place["latitude"])


def write_picture(path: Path, layers: dict[str, Layer], summary: dict[str, Any], site: Site | None) -> Scale:
    """Returns the scale that it chose."""
    if "comparison" in summary:
        from roofsun.plots.comparison import write_changes

        return write_changes(path, layers, frame_of(summary), summary, site)
    from roofsun.plots.overview import write_overview

    field = "w_m2" if "at" in summary["period"] else "kwh_m2"
    values, area_m2 = (
        np.concatenate([t[name].to_numpy() for t in layers["faces"].tables()]) for name in (field, "area_m2")
    )
    scale = make_scale(values, area_m2, field == "w_m2")
    write_overview(path, layers["faces"], layers.get("cells"), scale, frame_of(summary), summary)
    return scale


def write_layers(
    folder: Path, layers: dict[str, Layer], format: str, crs: CRS, jobs: int | None
) -> dict[str, Any]:
    """Returns how they are stored."""
    with ThreadPoolExecutor(Settings(jobs=jobs).threads) as pool:
        # Cells go first: writing them leaves the interpreter free for the picture, which is drawn meanwhile.
        order = sorted(layers, key=lambda name: name != "cells")
        stored = {name: write_layer(folder, layers[name], format, crs, pool) for name in order}
    return {name: stored[name] for name in layers}


def write_summary(folder: Path, summary: dict[str, Any]) -> dict[str, Any]:
    """Last of all, with the list of the folder's files."""
    summary = summary | {"files": sorted([SUMMARY, *(file.name for file in folder.iterdir())])}
    (folder / SUMMARY).write_text(
        json.dumps(summary, indent=1, ensure_ascii=False, allow_nan=False) + "\n", "utf-8", "replace"
    )
    return summary
