"""What a file holds, where it lies, what would be repaired or skipped, and how to use it."""

import shlex
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from roofsun.errors import DataError
from roofsun.geometry.elevation.sources import HIGHEST_M, LOWEST_M
from roofsun.geometry.frame import describe, to_degrees
from roofsun.notes import Notes
from roofsun.options.settings import Inputs, as_json, flag_name
from roofsun.readers import crs as references
from roofsun.readers.buildings import detect as readers
from roofsun.readers.buildings.model import Model, Role
from roofsun.readers.elevation.raster import Raster
from roofsun.readers.elevation.scan import is_scan, open_scan
from roofsun.readers.files import ALL_FORMATS, File, Scratch, find
from roofsun.site.loading import Loader, build_site, reading_of
from roofsun.site.terrain import read_terrain
from roofsun.sky.clock import time_zone

_SAMPLES = 500


def inspect(pattern: str, inputs: Inputs) -> dict[str, Any]:
    """`needs` lists what the file does not say. A file that cannot be read at all raises `DataError`."""
    scratch, notes = Scratch(), Notes()
    files = find([pattern], ALL_FORMATS, "buildings, terrain, a laser scan or weather", scratch)
    report: dict[str, Any] = {"file": pattern, "files": len(files), "needs": []}
    flags = [
        f"{flag_name(name)} {_typed(value)}" for name, value in as_json(inputs).items() if value is not None
    ]
    models = _models(
        [file for file in files if file.format in readers.FORMATS], inputs, notes, scratch, report, flags
    )
    if models:
        report |= _buildings(pattern, models, inputs, notes, report["needs"], flags)
        command = f"analyze {shlex.quote(pattern)}"
    elif weather := _weather(files[0], scratch):
        report |= weather
        command = f"analyze BUILDINGS --weather {shlex.quote(pattern)}"
    else:
        report |= _terrain(pattern, files, inputs, notes, scratch, report["needs"], flags)
        command = (
            f"surface {shlex.quote(pattern)}"
            if report["kind"] == "scan"
            else f"analyze BUILDINGS {shlex.quote(pattern)}"
        )
    return report | notes.as_json() | {"command": " ".join(["roofsun", command, *flags])}


def _typed(value: Any) -> str:
    return shlex.quote(",".join(map(str, value)) if isinstance(value, list) else str(value))


def _models(
    files: Sequence[File],
    inputs: Inputs,
    notes: Notes,
    scratch: Scratch,
    report: dict[str, Any],
    flags: list[str],
) -> list[Model]:
    def read(inputs: Inputs, notes: Notes) -> list[Model]:
        found = (readers.read_buildings(file, reading_of(inputs), notes, scratch) for file in files)
        return [model for model in found if model is not None and len(model.surfaces)]

    try:
        return read(inputs, notes)
    except DataError as error:
        if "--height-field" not in str(error) or inputs.height_field:
            raise
        report["needs"].append(str(error))
        flags.append("--height-field FIELD")
        return read(replace(inputs, height_field=("1",)), Notes())


def _buildings(
    name: str,
    models: list[Model],
    inputs: Inputs,
    notes: Notes,
    needs: list[str],
    flags: list[str],
) -> dict[str, Any]:
    xyz = np.concatenate([model.surfaces.polygons.xyz for model in models])
    found: dict[str, Any] = {
        "kind": "buildings",
        "format": ", ".join(dict.fromkeys(model.format for model in models)),
        "extent": references.span(xyz),
        "lods": sorted({lod for model in models for lod in model.lods}),
        "fields": list(dict.fromkeys(field for model in models for field in model.fields)),
    }
    is_placed = bool(inputs.crs) or all(references.try_crs(model.crs or "") for model in models)
    if (
        models[0].format.startswith("mesh")
        and inputs.origin is None
        and np.nanmax(np.abs(xyz[:, :2])) < 10_000
    ):
        needs.append(f"{name}: a mesh does not say where on Earth its origin is.")
        flags.append("--crs EPSG:4326 " * (not inputs.crs) + "--origin X,Y,Z")
        is_placed, inputs = False, replace(inputs, crs="EPSG:4326", origin=(0, 0, 0))
    elif not is_placed:
        needs.append(f"{name}: it does not say what CRS it is in. Look up the code with the publisher.")
        flags.append("--crs EPSG:CODE")
        # Any CRS of the right unit will do for counting and measuring.
        x, y = np.nanmedian(xyz[:, :2], axis=0)
        in_degrees = max(abs(x), abs(y)) <= 180 and np.nanmax(np.nanstd(xyz[:, :2], axis=0)) < 1
        inputs = replace(
            inputs, crs="EPSG:4326" if in_degrees else f"+proj=tmerc +x_0={x} +y_0={y} +datum=WGS84"
        )
        for model in models:
            model.crs = None
    try:
        loader = Loader(inputs)
        loader.notes = notes
        site = build_site(loader, name, models)
    except DataError as error:
        needs.append(str(error))
        return found
    found |= {
        "buildings": len(site.building_numbers),
        "roof_faces": len(site.roofs),
        "roof_m2": round(float(site.roofs.area_m2.sum()), 1),
        "other_objects": int((site.buildings.roles != Role.BUILDING).sum()),
        "has_terrain": site.terrain is not None,
    }
    return found | (_place(site.frame.crs, site.frame.longitude, site.frame.latitude) if is_placed else {})


def _place(crs: Any, longitude: float, latitude: float) -> dict[str, Any]:
    where = {
        "longitude": round(longitude, 4),
        "latitude": round(latitude, 4),
        "time_zone": time_zone(longitude, latitude).key,
    }
    return where | ({"crs": describe(crs), "crs_name": crs.name} if crs else {})


def _weather(file: File, scratch: Scratch) -> dict[str, Any] | None:
    from roofsun.readers.weather.detect import UnknownWeatherError, read_weather
    from roofsun.readers.weather.record import MonthlyTotals

    if file.format not in ("table", "weather"):
        return None
    try:
        weather = read_weather(file, scratch)
    except UnknownWeatherError:
        if file.format == "weather":
            raise
        return None
    if isinstance(weather, MonthlyTotals):
        return {"kind": "weather", "format": "monthly totals", "rows": 12}
    first, last = (
        str(np.datetime64(int(edge), "s")) for edge in (weather.seconds.min(), weather.seconds.max())
    )
    found = {
        "kind": "weather",
        "format": weather.format,
        "rows": len(weather.seconds),
        "fields": list(weather.values),
    }
    found["extent"] = "a typical year" if weather.typical else f"{first} to {last}"
    return found | (_place(None, *weather.place) if weather.place and not weather.place_slack_km else {})


def _terrain(
    name: str,
    files: Sequence[File],
    inputs: Inputs,
    notes: Notes,
    scratch: Scratch,
    needs: list[str],
    flags: list[str],
) -> dict[str, Any]:
    corners, heights, declared, found = [], [], None, dict[str, Any](kind="terrain", rows=0)
    for file in files:
        if is_scan(file):
            scan = open_scan(file)
            corners.append(scan.box[:, :2])
            heights.append(scan.box[:, 2])
            declared, found = (
                scan.crs,
                found | {"kind": "scan", "format": scan.format, "rows": found["rows"] + scan.count},
            )
        elif isinstance(data := read_terrain(file, inputs, notes, scratch), Raster):
            rows, columns = data.grid.shape
            step = max(rows, columns) // _SAMPLES + 1
            corners.append(data.grid.border())
            heights.append(data.grid.read(slice(0, rows, step), slice(0, columns, step)).ravel())
            size = f"raster, {columns:,} × {rows:,} pixels of {abs(data.grid.affine[0, 0]):.6g}"
            declared, found = data.crs, found | {"format": size}
        elif data is not None and len(data.xyz):
            corners.append(data.xyz[:, :2])
            heights.append(data.xyz[:, 2])
            declared, found = data.crs, found | {"format": "points", "rows": found["rows"] + len(data.xyz)}
    if not corners:
        raise DataError(f"{name}: it holds no buildings and no heights. Check that this is the right file.")
    xy, z = np.concatenate(corners), np.concatenate(heights)
    known = z[(z > LOWEST_M) & (z < HIGHEST_M)]
    found |= {"extent": references.span(xy), "no_data": round(1 - len(known) / len(z), 3)}
    found["heights"] = [round(float(known.min()), 2), round(float(known.max()), 2)] if len(known) else None
    if crs := references.try_crs(inputs.dtm_crs or inputs.crs or declared or ""):
        return found | _place(
            crs, *to_degrees(crs).transform(*(np.nanmin(xy, axis=0) + np.nanmax(xy, axis=0)) / 2)
        )
    needs.append(f"{name}: it does not say what CRS it is in. Look up the code with the publisher.")
    flags.append(f"{'--crs' if found['kind'] == 'scan' else '--dtm-crs'} EPSG:CODE")
    return found
