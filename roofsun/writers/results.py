"""Everything that goes into a results folder."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from pyproj import CRS

from roofsun.errors import OutputError, UsageError
from roofsun.geometry.frame import Frame
from roofsun.options import Output, Settings
from roofsun.plots.scale import Scale
from roofsun.site.model import Site
from roofsun.tables.layer import Layer
from roofsun.tables.summary import Heading, StoredLayer, Summary
from roofsun.writers.crs import stated_crs
from roofsun.writers.layers import SUFFIXES, write_layer, write_table
from roofsun.writers.publishing.folder import SUMMARY, Folder
from roofsun.writers.shapefile import check_fits

LAYERS = ("faces", "cells", "buildings", "modules")
OVERVIEW = "overview.png"
CITY_MODEL = "city.city.json"
_USUAL_LAYERS = ("faces", "cells", "buildings")
# SQLite opens no path of over 512 bytes. The rest is for the work folder, the file and its journal.
_GEOPACKAGE_FOLDER_BYTES = 470


def layer_format(format: str) -> str:
    """The format of the layers. A city model has no place for cells, so it comes with GeoPackages."""
    return "gpkg" if format == "cityjson" else format


def planned_files(format: str) -> list[str]:
    """The files that an analysis usually writes, beside the summary."""
    suffixes = [*SUFFIXES[layer_format(format)], ".qml"]
    files = [name + suffix for name in _USUAL_LAYERS for suffix in suffixes]
    files.append(OVERVIEW)
    if format == "cityjson":
        files.append(CITY_MODEL)
    return files


def check_folder(where: Output, inputs: Iterable[str]) -> None:
    """Refuse before the inputs are read, if results could not be written."""
    open_folder(where, [Path(os.path.realpath(name)) for name in inputs])


def open_folder(
    where: Output,
    inputs: list[Path],
    columns: Mapping[str, Iterable[object]] | None = None,
    more: Sequence[str] = (),
    crs: CRS | None = None,
) -> Folder:
    """Check, before any work, that results with these columns, `more` files and CRS can be written there."""
    if crs is not None:
        stated_crs(crs, where.format)
    if where.format == "shp" and columns:
        check_fits(columns)
    if where.format in ("geojson", "cityjson") and columns:
        _check_finite(columns)
    folder = Folder(where.output, where.overwrite, inputs)
    folder.check([*planned_files(where.format), *more], where.resume)
    if layer_format(where.format) == "gpkg" and len(os.fsencode(folder.path)) > _GEOPACKAGE_FOLDER_BYTES:
        raise OutputError(
            f"{folder.name}: the path is too long for a GeoPackage. Shorten it, or choose another --format."
        )
    return folder


def refuse_cityjson(format: str) -> None:
    """For results that lack what CityJSON needs."""
    if format == "cityjson":
        raise UsageError(
            "CityJSON needs the buildings' walls, which stored results and comparisons lack. Write it from "
            "analyze(), or choose another format."
        )


def _check_finite(columns: Mapping[str, Iterable[object]]) -> None:
    for name, values in columns.items():
        column = np.asarray(values)
        if column.dtype.kind in "fO" and pd.Series(column).isin([np.inf, -np.inf]).any():
            raise OutputError(f"JSON has no infinity, and {name} holds it. Use --format gpkg, which can.")


def as_layers(tables: Mapping[str, pd.DataFrame]) -> dict[str, Layer]:
    """Those of the tables in memory that are layers."""
    return {name: Layer.from_frame(name, tables[name]) for name in LAYERS if name in tables}


def write_results(
    folder: Path,
    layers: dict[str, Layer],
    summary: Summary,
    side_tables: Mapping[str, pd.DataFrame],
    format: str,
    site: Site | None,
) -> Summary:
    """Fill an empty folder. Returns the summary as written, with its list of layers and files.

    `site` is needed for CityJSON. With it, a comparison's picture also shows the roofs that did not change.
    """
    if site is None or "comparison" in summary:
        refuse_cityjson(format)
    _check_side_tables(side_tables)
    crs = frame_of(summary).crs
    with ThreadPoolExecutor(1) as aside:
        picture = aside.submit(write_picture, folder / OVERVIEW, layers, summary, site)
        stored = write_layers(folder, layers, layer_format(format), crs, summary["settings"]["jobs"])
    from roofsun.writers.styles import write_styles

    write_styles(folder, stored, scale=picture.result())
    if format == "cityjson" and site is not None:
        from roofsun.writers.cityjson import write_cityjson

        write_cityjson(folder / CITY_MODEL, site, layers["faces"], layers["buildings"])
    for name, table in side_tables.items():
        write_table(folder / f"{name}.csv", table)
    return write_summary(folder, summary | {"layers": stored, "tables": list(side_tables)})


def _check_side_tables(side_tables: Mapping[str, object]) -> None:
    """Users can add their own to `Results.tables`, and each becomes a file."""
    for name, table in side_tables.items():
        is_word = isinstance(name, str) and name.replace("-", "").replace(" ", "").replace("_", "").isalnum()
        if not is_word or name.casefold() in LAYERS or not isinstance(table, pd.DataFrame):
            raise UsageError(
                f"tables[{name!r}] cannot be written. Each must be a DataFrame, under a name of letters and "
                "digits that no layer has."
            )


def frame_of(summary: Heading) -> Frame:
    """The local metric frame in which the results were computed."""
    place = summary["site"]
    return Frame(CRS.from_wkt(place["crs_wkt"]), place["z_unit_m"], place["longitude"], place["latitude"])


def write_picture(path: Path, layers: dict[str, Layer], summary: Summary, site: Site | None) -> Scale:
    """Draw the overview of an analysis or a comparison. Returns the colour scale that it chose."""
    if "comparison" in summary:
        from roofsun.plots.comparison import write_changes

        return write_changes(path, layers, frame_of(summary), summary, site)
    from roofsun.plots.overview import write_overview

    return write_overview(path, layers, frame_of(summary), summary)


def write_layers(
    folder: Path, layers: dict[str, Layer], format: str, crs: CRS, jobs: int | None
) -> dict[str, StoredLayer]:
    """Write each layer, and return how each is stored."""
    crs = stated_crs(crs, format)
    with ThreadPoolExecutor(Settings(jobs=jobs).threads) as pool:
        # Cells go first: writing them leaves the interpreter free for the picture, which is drawn meanwhile.
        order = sorted(layers, key=lambda name: name != "cells")
        stored = {name: write_layer(folder, layers[name], format, crs, pool) for name in order}
    return {name: stored[name] for name in layers}


def write_summary(folder: Path, summary: Summary) -> Summary:
    """Write the summary, last of all, with the list of the folder's files. Returns it as written."""
    written = summary.copy()
    written["files"] = sorted([SUMMARY, *(file.name for file in folder.iterdir())])
    text = json.dumps(written, indent=1, ensure_ascii=False, allow_nan=False)
    (folder / SUMMARY).write_text(text + "\n", "utf-8", "replace")
    return written
