"""What a file holds, where it lies, what would be repaired or skipped, and how to use it."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.geometry.elevation.sources import HIGHEST_M, LOWEST_M
from roofsun.geometry.frame import WGS84, to_degrees
from roofsun.inspection.findings import Findings, Inspection, place_of
from roofsun.inspection.series import meter_findings, weather_findings
from roofsun.notes import Notes
from roofsun.options import Inputs, as_json, flag_name
from roofsun.readers import crs as references
from roofsun.readers import foreign
from roofsun.readers.buildings import detect
from roofsun.readers.buildings.layers import NoHeightError
from roofsun.readers.buildings.model import Model, Role
from roofsun.readers.elevation.raster import Raster
from roofsun.readers.elevation.scan import is_scan, open_scan
from roofsun.readers.files import ALL_FORMATS, File, Scratch, find
from roofsun.site.georeference import is_near_origin
from roofsun.site.loader import ANY_HEIGHT, Loader, reading_of
from roofsun.site.loading import build_site
from roofsun.site.terrain import read_terrain

# A raster's heights are sampled at about this many pixels each way.
_SAMPLE_PIXELS = 500
_METER_SUFFIXES = (".csv", ".txt", ".xml", ".xlsx")
# Options that a reader may ask for: the placeholder in the command, and a value with which to go on.
_STAND_INS: dict[str, tuple[str, Any]] = {
    "height_field": ("FIELD", ANY_HEIGHT),
    "storeys_field": ("FIELD", None),
    "height_unit": ("UNIT", "m"),
    "mesh_unit": ("UNIT", "m"),
    "default_height": ("METRES", 1.0),
    "up_axis": ("AXIS", "z"),
    "layer": ("NAME", None),
}


class _Heights(NamedTuple):
    """A summary of one file of terrain or of a scan, in its own coordinates."""

    xy: Array  # points that span it
    z: Array  # all or a sample of its heights
    crs: str | None
    format: str
    point_count: int  # 0 for a raster


class _NeedsChoiceError(Exception):
    """Reading cannot go on without an option for which there is no stand-in."""


def inspect(pattern: str, inputs: Inputs) -> Inspection:
    """Look into a file, an archive, a folder or a glob. One that cannot be read at all raises `DataError`."""
    return _Inspector(pattern, inputs).report()


def _as_argument(value: object) -> str:
    """An option's value as it is typed in a shell."""
    return shlex.quote(",".join(map(str, value)) if isinstance(value, list) else str(value))


def _stand_in_crs(xyz: Array) -> str:
    """Some CRS in the likely unit of the coordinates, which will do for counting and measuring."""
    x, y = np.nanmedian(xyz[:, :2], axis=0)
    in_degrees = max(abs(x), abs(y)) <= 180 and np.nanmax(np.nanstd(xyz[:, :2], axis=0)) < 1
    return WGS84 if in_degrees else f"+proj=tmerc +x_0={x} +y_0={y} +datum=WGS84"


class _Inspector:
    """Reads as a run would, but notes what is missing and goes on with a stand-in for it."""

    def __init__(self, pattern: str, inputs: Inputs) -> None:
        self._pattern = pattern
        self._inputs = inputs
        self._tried = inputs  # with the stand-ins so far
        self._notes = Notes()
        self._scratch = Scratch()
        self._needs: list[str] = []
        # For the command: the options that were given, and then those that are needed.
        self._flags = [
            f"{flag_name(name)} {_as_argument(value)}"
            for name, value in as_json(inputs).items()
            if value is not None
        ]

    def report(self) -> Inspection:
        count, found = self._look()
        commands = {
            "buildings": "analyze",
            "weather": "analyze BUILDINGS --weather",
            "meter": "pv BUILDINGS --weather FILE --building ID --meter",
            "terrain": "analyze BUILDINGS",
            "scan": "surface",
        }
        return {
            "file": self._pattern,
            "files": count,
            "needs": self._needs,
            **found,
            **self._notes.as_json(),
            "command": " ".join(
                ["roofsun", commands[found["kind"]], shlex.quote(self._pattern), *self._flags]
            ),
        }

    def _look(self) -> tuple[int, Findings]:
        """The number of files, and what they hold."""
        try:
            files = find(
                [self._pattern], ALL_FORMATS, "buildings, terrain, a laser scan or weather", self._scratch
            )
            return len(files), self._findings(files)
        except DataError:
            # A meter's readings come as text, XML or a workbook, and so are known only by being nothing else.
            path = Path(self._pattern).expanduser()
            may_be_a_meter = path.suffix.lower() in _METER_SUFFIXES
            if may_be_a_meter and (found := meter_findings(File(path, self._pattern, path), self._notes)):
                return 1, found
            raise

    def _findings(self, files: list[File]) -> Findings:
        buildings = [file for file in files if file.format in detect.FORMATS]
        others = [file for file in files if file.format not in detect.FORMATS]
        if any(file.format in ("raster", "scan") for file in others):
            # Beside tiles of heights, such a file is their index.
            buildings = [file for file in buildings if file.format not in ("kml", "dxf", "wkt")]
        try:
            models = self._read_models(buildings)
        except _NeedsChoiceError:
            return Findings(kind="buildings", format=str(buildings[0].format))
        if models:
            return self._buildings(models)
        heights = [file for file in files if file in others or file.format == "layer"]
        return (
            weather_findings(files[0], self._notes, self._scratch)
            or meter_findings(files[0], self._notes)
            or self._terrain(heights)
        )

    def _need(self, message: str, *flags: str) -> None:
        self._needs.append(message)
        self._flags += flags

    def _need_crs(self, option: str) -> None:
        self._need(
            f"{self._pattern}: it does not say what CRS it is in. Look up the code with the publisher.",
            f"{option} EPSG:CODE",
        )

    def _read_models(self, files: Sequence[File]) -> list[Model]:
        """The models that have surfaces. For an option that a reader asks for, a stand-in is tried."""
        while True:
            notes = Notes()
            reading = reading_of(self._tried)
            try:
                models = [detect.read_buildings(file, reading, notes, self._scratch) for file in files]
            except DataError as error:
                self._stand_in_for(error)
                continue
            if self._tried is self._inputs:  # else they would tell of the stand-in
                self._notes.extend(notes)
            return [model for model in models if model is not None and len(model.surfaces)]

    def _option_asked(self, error: DataError) -> str | None:
        """The first option that the error asks for, if it is one of `_STAND_INS` and is not set yet."""
        asked = re.search(r"(?:[Pp]ass|one with) --([a-z-]+)", str(error))
        name = "height_field" if isinstance(error, NoHeightError) else asked and asked[1].replace("-", "_")
        return name if name and name in _STAND_INS and getattr(self._tried, name) is None else None

    def _flags_asked(self, error: DataError) -> list[str]:
        """The option that the error asks for, with its placeholder, unless the command has it already."""
        if name := self._option_asked(error):
            return [f"{flag_name(name)} {_STAND_INS[name][0]}"]
        has_crs = any(flag.startswith("--crs ") for flag in self._flags)
        return ["--crs EPSG:CODE"] if "--crs" in str(error) and not has_crs else []

    def _stand_in_for(self, error: DataError) -> None:
        """Note the option that the error asks for. One that asks for none, or for one that is set, is raised."""
        name = self._option_asked(error)
        if name is None:
            raise error
        placeholder, value = _STAND_INS[name]
        self._need(str(error), f"{flag_name(name)} {placeholder}")
        if value is None:
            raise _NeedsChoiceError
        self._tried = replace(self._tried, **{name: value})

    def _buildings(self, models: list[Model]) -> Findings:
        xyz = np.concatenate([model.surfaces.polygons.xyz for model in models])
        found = Findings(
            kind="buildings",
            format=", ".join(dict.fromkeys(model.format for model in models)),
            extent=references.span(xyz),
            lods=sorted({lod for model in models for lod in model.lods}),
            fields=list(dict.fromkeys(field for model in models for field in model.fields)),
        )
        stand_in = self._stand_in_place(models, xyz)
        try:
            site = build_site(Loader(stand_in or self._inputs, self._notes), self._pattern, models)
        except DataError as error:
            self._need(str(error), *self._flags_asked(error))
            return found
        found["buildings"] = len(site.building_numbers)
        found["roof_faces"] = len(site.roofs)
        found["roof_m2"] = round(float(site.roofs.area_m2.sum()), 1)
        found["other_objects"] = int((site.buildings.roles != Role.BUILDING).sum())
        found["has_terrain"] = site.terrain is not None
        if stand_in is None:
            found |= place_of(site.frame.crs, site.frame.longitude, site.frame.latitude)
        return found

    def _stand_in_place(self, models: list[Model], xyz: Array) -> Inputs | None:
        """Options that put the models somewhere on Earth; None if their true place is known."""
        inputs = self._inputs
        if models[0].is_mesh and inputs.origin is None and is_near_origin(xyz):
            flags = ["--origin X,Y,Z"] if inputs.crs else [f"--crs {WGS84}", "--origin X,Y,Z"]
            self._need(f"{self._pattern}: a mesh does not say where on Earth its origin is.", *flags)
            return replace(inputs, crs=WGS84, origin=(0, 0, 0))
        if inputs.crs or all(references.try_crs(model.crs or "") for model in models):
            return None
        self._need_crs("--crs")
        for model in models:
            model.crs = None  # or the stand-in would be said to overrule it
        return replace(inputs, crs=_stand_in_crs(xyz))

    def _terrain(self, files: Sequence[File]) -> Findings:
        """Terrain or a scan. The format and the CRS are those of the last file."""
        parts = [part for part in map(self._heights, files) if part is not None]
        if not parts:
            raise DataError(
                f"{self._pattern}: it holds no buildings and no heights. Check that this is the right file."
            )
        has_scan = any(is_scan(file) for file in files)
        xy = np.concatenate([part.xy for part in parts])
        z = np.concatenate([part.z for part in parts])
        known = z[(z > LOWEST_M) & (z < HIGHEST_M)]
        found = Findings(
            kind="scan" if has_scan else "terrain",
            rows=sum(part.point_count for part in parts),
            format=parts[-1].format,
            extent=references.span(xy),
            no_data=round(1 - len(known) / len(z), 3),
            heights=[round(float(known.min()), 2), round(float(known.max()), 2)] if len(known) else None,
        )
        crs = references.try_crs(self._inputs.dtm_crs or self._inputs.crs or parts[-1].crs or "")
        if crs is None:
            self._need_crs("--crs" if has_scan else "--dtm-crs")
            return found
        x, y = (np.nanmin(xy, axis=0) + np.nanmax(xy, axis=0)) / 2
        longitude, latitude = to_degrees(crs).transform(x, y)
        return found | place_of(crs, longitude, latitude)

    def _heights(self, file: File) -> _Heights | None:
        """None if the file holds no heights. Of a scan, only the box around it is looked at."""
        if is_scan(file):
            scan = open_scan(file)
            return _Heights(scan.box[:, :2], scan.box[:, 2], scan.crs, scan.format, scan.count)
        try:
            data = read_terrain(file, self._inputs, self._notes, self._scratch)
        except DataError as error:
            if file.format != "table":
                raise
            raise DataError(
                f"{file.name}: it is text, but neither weather, terrain points nor polygons in WKT. "
                f"{foreign.UNKNOWN.remedy} If it is meant as points: {str(error).removeprefix(f'{file.name}: ')}"
            ) from None
        if isinstance(data, Raster):
            rows, columns = data.grid.shape
            step = max(rows, columns) // _SAMPLE_PIXELS + 1
            sample = data.grid.read(slice(0, rows, step), slice(0, columns, step)).ravel()
            size = f"raster, {columns:,} × {rows:,} pixels of {abs(data.grid.affine[0, 0]):.6g}"
            return _Heights(data.grid.border(), sample, data.crs, size, point_count=0)
        if data is None or not len(data.xyz):
            return None
        return _Heights(data.xyz[:, :2], data.xyz[:, 2], data.crs, "points", len(data.xyz))
