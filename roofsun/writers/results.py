"""Everything that goes into a results folder."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pyproj import CRS

from roofsun.errors import UsageError
from roofsun.geometry.frame import Frame
from roofsun.study.options import Settings
from roofsun.study.site import Site
from roofsun.writers.folder import SUMMARY
from roofsun.writers.layers import SUFFIXES, Layer, write_layer
from roofsun.writers.overview import write_overview
from roofsun.writers.scale import make_scale
from roofsun.writers.styles import write_styles

LAYERS = ("faces", "cells", "buildings", "modules")
OVERVIEW, CITY_MODEL = "overview.png", "city.city.json"


def layer_format(format: str) -> str:
    """A city model has no place for cells, so it comes with the layers as GeoPackages."""
    return "gpkg" if format == "cityjson" else format


def planned_files(format: str) -> list[str]:
    layers = [name + suffix for name in LAYERS[:3] for suffix in [*SUFFIXES[layer_format(format)], ".qml"]]
    return [*layers, OVERVIEW, *[CITY_MODEL] * (format == "cityjson")]


def write_results(
    folder: Path,
    layers: dict[str, Layer],
    summary: dict[str, Any],
    side_tables: dict[str, pd.DataFrame],
    format: str,
    site: Site | None,
) -> dict[str, Any]:
    """Fill an empty folder. Returns the summary as written, with its list of layers and files."""
    if format == "cityjson" and site is None:
        raise UsageError(
            "CityJSON needs the buildings' walls, which stored results lack. Write it from analyze()."
        )
    place = summary["site"]
    crs = CRS.from_wkt(place["crs_wkt"])
    field = "w_m2" if "at" in summary["period"] else "kwh_m2"
    values, area_m2 = (
        np.concatenate([t[name].to_numpy() for t in layers["faces"].tables()]) for name in (field, "area_m2")
    )
    scale = make_scale(values, area_m2, field == "w_m2")
    with ThreadPoolExecutor(1) as aside:
        frame = Frame(crs, place["z_unit_m"], place["longitude"], place["latitude"])
        picture = aside.submit(
            write_overview, folder / OVERVIEW, layers["faces"], layers.get("cells"), scale, frame, summary
        )
        stored = write_layers(folder, layers, layer_format(format), crs, summary["settings"]["jobs"])
        picture.result()
    write_styles(folder, stored, scale)
    if format == "cityjson" and site is not None:
        from roofsun.writers.cityjson import write_cityjson

        write_cityjson(folder / CITY_MODEL, site, layers["faces"], layers["buildings"])
    for name, table in side_tables.items():
        table.to_csv(folder / f"{name}.csv", index=False, float_format="%.8g")
    return write_summary(folder, summary | {"layers": stored, "tables": list(side_tables)})


def write_layers(
    folder: Path, layers: dict[str, Layer], format: str, crs: CRS, jobs: int | None
) -> dict[str, Any]:
    """Returns how they are stored."""
    with ThreadPoolExecutor(Settings(jobs=jobs).threads) as pool:
        return {name: write_layer(folder, layer, format, crs, pool) for name, layer in layers.items()}


def write_summary(folder: Path, summary: dict[str, Any]) -> dict[str, Any]:
    """Last of all, with the list of the folder's files."""
    summary = summary | {"files": sorted([SUMMARY, *(file.name for file in folder.iterdir())])}
    (folder / SUMMARY).write_text(
        json.dumps(summary, indent=1, ensure_ascii=False, allow_nan=False) + "\n", "utf-8", "replace"
    )
    return summary
