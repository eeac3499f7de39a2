"""Questions about one building or one face."""

import os
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.api.keywords import for_a_period, take_output, warn
from roofsun.api.reports import portray, write_report
from roofsun.api.results import Results
from roofsun.errors import UsageError
from roofsun.options import settings as options
from roofsun.options.pv import PvOptions
from roofsun.plots import report, roof
from roofsun.pv import best_orientation
from roofsun.queries.report_data import ReportData
from roofsun.queries.shade_sources import shade_casters
from roofsun.queries.skyline import skyline
from roofsun.queries.timeseries import timeseries
from roofsun.site.model import Faces
from roofsun.tables import fields as tables

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from roofsun.api.city import City


class _Subject:
    """What a face and a building can both be asked. Everything else in the city still shades them."""

    id: str
    _city: "City"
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
        run = FaceAnalysis(self._city._engine, self._settings(settings | {"start": start, "end": end}))
        warn(run.site_sky.notes.warnings)
        return timeseries(run, bool(settings.get("step")), cell)

    def shade_casters(self, **settings: Any) -> pd.DataFrame:
        """What takes its light, ranked by the kWh lost in the period. The rows sum to its whole loss."""
        run = FaceAnalysis(self._city._engine, self._settings(settings))
        warn(run.site_sky.notes.warnings)
        return shade_casters(run)

    def plot_cells(self, **settings: Any) -> "Figure":
        """The heat map of its cells."""
        return report.single(roof.cells, self._portrait(settings))

    def plot_sun_path(self, **settings: Any) -> "Figure":
        """The sun's paths over the skylines. For a building, from the face that collects most."""
        return report.single(roof.sun_path, self._portrait(settings))

    def plot_shading(self, **settings: Any) -> "Figure":
        """The share in shadow, by month and hour."""
        return report.single(roof.shading, self._portrait(settings))

    def plot_months(self, **settings: Any) -> "Figure":
        """Beam, diffuse and reflected light by month, and what shade takes."""
        return report.single(roof.months, self._portrait(settings))

    def plot_casters(self, **settings: Any) -> "Figure":
        """The first rows of `shade_casters`."""
        return report.single(roof.casters, self._portrait(settings))

    def report(self, **settings: Any) -> "Figure":
        """All the plots on one page. With a year's weather it has PV and money too, and takes their options."""
        return report.report(self._portrait(settings))

    def write_report(self, output: str | os.PathLike[str], cell: int | None = None, **settings: Any) -> Path:
        """Write what `roofsun face` writes, and return the folder."""
        where = options.parse(options.Output, take_output(settings) | {"output": output})
        write_report(self._portrait(settings), where, cell, bool(settings.get("step")))
        return Path(where.output).expanduser().resolve()

    def _portrait(self, settings: dict[str, Any]) -> ReportData:
        found = portray(
            self._city._engine,
            *options.parse_each(settings | {self._filter: self.id}, options.Settings, PvOptions),
        )
        warn(found.run.notes.warnings[len(self._city._site.notes.warnings) :])
        return found

    def _settings(self, settings: dict[str, Any]) -> options.Settings:
        return options.parse(options.Settings, settings | {self._filter: self.id, "cells": "none"})

    def _mean(self, settings: dict[str, Any]) -> float:
        run = FaceAnalysis(self._city._engine, self._settings(settings))
        warn(run.site_sky.notes.warnings)
        lit = [lit for _, _, lit in run.lit()]
        energy = sum(np.nansum(part.months.sum(axis=1) * part.area_m2) for part in lit)
        return float(energy / area_m2) if (area_m2 := sum(part.area_m2.sum() for part in lit)) else np.nan


class Face(_Subject):
    """One roof or wall. `area_m2` is its whole sloped area, and `azimuth` counts from true north."""

    _filter = "face"

    def __init__(self, city: "City", row: Faces) -> None:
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
        run = FaceAnalysis(self._city._engine, for_a_period(settings), self._row)
        ((_, stage, lit),) = run.lit()
        if not len(lit.cells):
            raise UsageError(f"Face {self.id!r} is buried in another building, so no module can stand on it.")
        sky, points = run.site_sky.at(self._row.anchor[0]), best_orientation.spread(lit.cells.origin, 64)
        hidden = best_orientation.hidden_from(points, stage, sky, not run.settings.no_shading)
        return best_orientation.best_by_month(sky, hidden, run.site.frame.north_deg(self._row.centre)[0])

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

    def __init__(self, city: "City", building_id: str) -> None:
        self._city, self.id = city, building_id

    @property
    def faces(self) -> list[Face]:
        """Its roof faces."""
        site = self._city._site
        own = np.flatnonzero(site.roofs.building == site.find_building(self.id))
        return [Face(self._city, site.roofs.take(own[k : k + 1])) for k in range(len(own))]

    def __repr__(self) -> str:
        return f"<roofsun.Building {self.id!r}: {len(self.faces)} roof faces>"
