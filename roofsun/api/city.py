"""A loaded city, and questions about all of it, one building or one face."""

import os
import warnings
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import Any

import numpy as np
import pandas as pd
import shapely

from roofsun.api.results import Results, open_results
from roofsun.api.streaming import run_to_folder
from roofsun.errors import RoofsunWarning, UsageError
from roofsun.geometry.frame import describe
from roofsun.geometry.planes import fit_planes
from roofsun.notes import tally
from roofsun.pv import best
from roofsun.pv.options import Pv
from roofsun.pv.study import pv_run
from roofsun.readers.crs import span
from roofsun.study import options, tables, values
from roofsun.study.engine import Engine
from roofsun.study.loading import load_site
from roofsun.study.run import Run
from roofsun.study.site import Faces
from roofsun.study.skyline import skyline
from roofsun.study.summary import summarise
from roofsun.study.timeseries import timeseries
from roofsun.writers.results import LAYERS

Files = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]


def load(buildings: Files, dtm: Files | None = None, **input_options: Any) -> "City":
    """Read buildings and, if given, terrain. Each is a file, an archive, a folder, a glob or a list of these.

    The keywords are the input options of `docs/options.md`, such as `crs="EPSG:25832"`. What was
    assumed or skipped is reported as a `RoofsunWarning`.
    """
    inputs = options.parse(options.Inputs, input_options)
    if not as_paths(buildings):
        raise UsageError("load() takes the path of the buildings, and then that of the terrain, if any.")
    site = load_site(as_paths(buildings), as_paths(dtm), inputs)
    warn(site.notes.warnings)
    if skipped := tally(site.notes.as_json(), ("skipped",)):
        warn([f"{'; '.join(skipped)}. Each is listed in the results' summary."])
    city = City(Engine(site))
    city._warm_up()
    return city


def as_paths(files: Files | None) -> tuple[str, ...]:
    try:
        return () if files is None else values.paths(files)
    except ValueError:
        raise UsageError(f"Expected a path or a list of paths, not {files!r}.") from None


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, RoofsunWarning, stacklevel=3)


def _take_output(settings: dict[str, Any]) -> dict[str, Any]:
    return {name: settings.pop(name) for name in options.Output.__dataclass_fields__ if name in settings}


def _for_a_period(settings: dict[str, Any]) -> options.Settings:
    parsed = options.parse(options.Settings, settings)
    if parsed.at:
        raise UsageError("This is for a period. Give start and end in place of at.")
    return parsed


class City:
    """Buildings and terrain, ready for questions. Get one from `load`."""

    def __init__(self, engine: Engine) -> None:
        self._engine, self._site = engine, engine.site

    def _warm_up(self) -> None:
        """Pay now for the default sky, the middle tile's scene and the compiled code, so that queries are quick."""
        roofs = self._site.roofs
        if len(roofs):
            nearest = np.argsort(np.abs(roofs.centre[:, :2]).max(axis=1))[:20]
            self.face(roofs.id[nearest[roofs.area_m2[nearest].argmin()]]).irradiation()

    @property
    def face_ids(self) -> list[str]:
        """The ids of the roof faces."""
        return self._site.roofs.id.tolist()

    @property
    def building_ids(self) -> list[str]:
        return list(self._site.building_numbers)

    def analyze(self, **settings: Any) -> Results:
        """Analyse every face that passes the filters. The keywords are the options of `docs/options.md`.

        With `output`, the results go to that folder tile by tile, and are read from it when used.
        """
        where = _take_output(settings)
        return self._results(Run(self._engine, options.parse(options.Settings, settings)), where)

    def pv(self, **settings: Any) -> Results:
        """As `analyze`, with modules laid out on the faces, and their yield and money."""
        where = _take_output(settings)
        return self._results(pv_run(self._engine, *options.parse_each(settings, options.Settings, Pv)), where)

    def best_orientation(self, x: float, y: float, height_m: float, **settings: Any) -> pd.DataFrame:
        """The tilt and azimuth that collect most at a point above the ground, for the `year` and by month."""
        return best.best_at(self._engine, x, y, height_m, _for_a_period(settings))

    def orientations(self, **settings: Any) -> pd.DataFrame:
        """The site's irradiation in the open for every 5° of tilt and azimuth. `best` marks the top 1 %."""
        return best.open_table(self._engine.skies(_for_a_period(settings)))

    def _results(self, run: Run, where: dict[str, Any]) -> Results:
        warn(run.notes.warnings[len(self._site.notes.warnings) :])
        if where:
            folder = options.parse(options.Output, where)
            run_to_folder(run, folder)
            return open_results(folder.output)
        tiles = [found for _, found in run.tables()]
        frames = {
            name: pd.concat([tile.pop(name) for tile in tiles], ignore_index=True) for name in list(tiles[0])
        }
        summary, side_tables = summarise(run, frames.__getitem__)
        return Results(
            summary
            | {"layers": {name: {} for name in LAYERS if name in frames}, "tables": list(side_tables)},
            (frames | side_tables).__getitem__,
            self._site,
            run.origins,
        )

    def face(self, face_id: str) -> "Face":
        return Face(self, self._site.find_face(str(face_id)))

    def face_at(self, x: float, y: float) -> "Face":
        """The highest roof over a point, given in the input's CRS with easting or longitude first."""
        site, roofs = self._site, self._site.roofs
        point = site.frame.to_local(np.array([[x, y, 0]], float))[0, :2]
        low, high = site.bounds
        near = np.flatnonzero(((low[roofs.row, :2] <= point) & (point <= high[roofs.row, :2])).all(axis=1))
        over = near[shapely.intersects_xy(site.surfaces.polygons.take(roofs.row[near]).to_shapely(), *point)]
        if not len(over):
            extent = (
                f" The roofs lie at {span(site.frame.to_input(roofs.centre))} in {describe(site.frame.crs)}."
                if len(roofs)
                else ""
            )
            raise UsageError(f"There is no roof at ({x}, {y}).{extent}")
        planes = fit_planes(site.surfaces.polygons.take(roofs.row[over]))
        rise = np.einsum("ij,ij->i", planes.centre[:, :2] - point, planes.normal[:, :2]) / planes.normal[:, 2]
        return Face(self, roofs.take(over[[(planes.centre[:, 2] + rise).argmax()]]))

    def building(self, building_id: str) -> "Building":
        self._site.find_building(str(building_id))
        return Building(self, str(building_id))

    def __repr__(self) -> str:
        site = self._site
        counts = f"{len(site.building_numbers):,} buildings, {len(site.roofs):,} roof faces"
        return f"<roofsun.City: {counts}, {describe(site.frame.crs)}>"


class _Subject:
    """What a face and a building can both be asked. Everything else in the city still shades them."""

    id: str
    _city: City
    _filter: str

    def analyze(self, **settings: Any) -> Results:
        """As `City.analyze`, for this alone."""
        return self._city.analyze(**settings | {self._filter: self.id})

    def pv(self, **settings: Any) -> Results:
        """As `City.pv`, for this alone."""
        return self._city.pv(**settings | {self._filter: self.id})

    def irradiation(
        self, start: str | datetime | None = None, end: str | datetime | None = None, **settings: Any
    ) -> float:
        """Mean kWh/m² over the exposed area for a period, by default a year. NaN if all of it is buried."""
        if settings.get("at") is not None:
            raise UsageError("irradiation() is for a period. For one instant, call irradiance(at=...).")
        return self._mean(settings | {"start": start, "end": end})

    def irradiance(self, at: str | datetime, **settings: Any) -> float:
        """Mean W/m² over the exposed area at one instant."""
        return self._mean(settings | {"at": options.checked("at", at)})

    def timeseries(
        self,
        start: str | datetime | None = None,
        end: str | datetime | None = None,
        cell: int | None = None,
        **settings: Any,
    ) -> pd.DataFrame:
        """Mean W/m² by the hour, or by `step` if that is given, indexed by the middle of each row.

        `shaded` is the share in shadow of the area that faces the sun. The `poa_` columns, and the air's
        if the weather has them, are what pvlib's `ModelChain.run_model_from_poa` takes. `cell` picks
        one of a face's cells.
        """
        if cell is not None and self._filter != "face":
            raise UsageError("Cells are numbered within a face. Ask the face for a cell's time series.")
        chosen = self._settings(settings | {"start": start, "end": end})
        run = Run(self._city._engine, chosen)
        warn(run.skies.notes.warnings)
        return timeseries(
            run, chosen.step if settings.get("step") else max(chosen.step, timedelta(hours=1)), cell
        )

    def _settings(self, settings: dict[str, Any]) -> options.Settings:
        return options.parse(options.Settings, settings | {self._filter: self.id, "cells": "none"})

    def _mean(self, settings: dict[str, Any]) -> float:
        run = Run(self._city._engine, self._settings(settings))
        warn(run.skies.notes.warnings)
        lit = [lit for _, _, lit in run.lit()]
        energy = sum(np.nansum(part.months.sum(axis=1) * part.area_m2) for part in lit)
        return float(energy / area_m2) if (area_m2 := sum(part.area_m2.sum() for part in lit)) else np.nan


class Face(_Subject):
    """One roof or wall. `area_m2` is its whole sloped area, and `azimuth` counts from true north."""

    _filter = "face"

    def __init__(self, city: City, row: Faces) -> None:
        self._city, self._row = city, row
        self.id = str(row.id[0])
        self.building_id = str(city._site.buildings.ids[row.building[0]])
        self.kind = str(tables.KIND_NAMES[row.kind[0]])
        self.area_m2, self.tilt, self.azimuth = (
            float(row.area_m2[0]),
            float(row.tilt[0]),
            float(row.azimuth[0]),
        )

    def best_orientation(self, **settings: Any) -> pd.DataFrame:
        """As `City.best_orientation`, for modules all over this face."""
        run = Run(self._city._engine, _for_a_period(settings), self._row)
        ((_, stage, lit),) = run.lit()
        if not len(lit.cells):
            raise UsageError(f"Face {self.id!r} is buried in another building, so no module can stand on it.")
        sky, points = run.skies.at(self._row.anchor[0]), best.spread(lit.cells.origin, 64)
        hidden = best.hidden_from(points, stage, sky, not run.settings.no_shading)
        return best.best_by_month(sky, hidden, run.site.frame.north_deg(self._row.centre)[0])

    def skyline(self, **settings: Any) -> pd.DataFrame:
        """Elevations in degrees by true azimuth, from the middle of the face.

        `terrain` and `buildings` are the tops of each, and `elevation` is the higher of the two.
        The face's own slope is left out.
        """
        return skyline(self._city._engine, self._row, self._settings(settings))

    def __repr__(self) -> str:
        return f"<roofsun.Face {self.id!r}: {self.area_m2:.1f} m², tilt {self.tilt:.0f}°, azimuth {self.azimuth:.0f}°>"


class Building(_Subject):
    """One building. Its figures are for its roofs, unless `surfaces` says otherwise."""

    _filter = "building"

    def __init__(self, city: City, building_id: str) -> None:
        self._city, self.id = city, building_id

    @property
    def faces(self) -> list[Face]:
        """Its roof faces."""
        site = self._city._site
        own = np.flatnonzero(site.roofs.building == site.find_building(self.id))
        return [Face(self._city, site.roofs.take(own[k : k + 1])) for k in range(len(own))]

    def __repr__(self) -> str:
        return f"<roofsun.Building {self.id!r}: {len(self.faces)} roof faces>"
