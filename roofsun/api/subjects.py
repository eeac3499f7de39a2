"""Questions about one building or one face."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
import pandas as pd

from roofsun import options
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.api import reports, runs
from roofsun.api.keyword_types import (
    AnalyzeKeywords,
    LightKeywords,
    PeriodKeywords,
    PvKeywords,
    ReportKeywords,
    WriteReportKeywords,
)
from roofsun.api.keywords import announce, for_a_period, output_of
from roofsun.api.loaded_site import LoadedSite
from roofsun.api.results import Results
from roofsun.api.signatures import with_keywords
from roofsun.api.types import FilePath, Moment
from roofsun.errors import UsageError
from roofsun.options import Output, PvOptions, Settings
from roofsun.plots import report, roof
from roofsun.pv.best_orientation import best_on_face
from roofsun.queries.report_data import ReportData
from roofsun.queries.shade_sources import shade_casters
from roofsun.queries.skyline import skyline
from roofsun.queries.timeseries import timeseries
from roofsun.site.model import Faces
from roofsun.tables.fields import KIND_NAMES

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Subject:
    """What a face and a building can both be asked. Everything else in the city still shades them."""

    id: str
    _loaded: LoadedSite
    _filter: str  # the option that picks it by its id

    @with_keywords
    def analyze(self, **keywords: Unpack[AnalyzeKeywords]) -> Results:
        """As `City.analyze`, for this alone.

        Returns
        -------
        Results

        Examples
        --------
        >>> city.face("church_0").analyze().faces.face_id.tolist()
        ['church_0']
        """
        return runs.analyze(self._loaded, self._alone(keywords))

    @with_keywords
    def pv(self, **keywords: Unpack[PvKeywords]) -> Results:
        """As `City.pv`, for this alone.

        Returns
        -------
        Results

        Examples
        --------
        >>> house = city.building("house-01").pv(weather="data_samples/weather.csv", demand=4000)
        >>> house.buildings.demand_kwh.tolist()
        [4000.0]
        """
        return runs.pv(self._loaded, self._alone(keywords))

    @with_keywords
    def irradiation(
        self, start: Moment | None = None, end: Moment | None = None, **keywords: Unpack[LightKeywords]
    ) -> float:
        """The plane-of-array irradiation over a period, as the mean over the exposed area.

        Parameters
        ----------
        start, end : Moment, optional
            In the site's civil time, unless they have an offset. A date is the midnight at which it begins.
            By default the year 2023.

        Returns
        -------
        float
            In kWh/m². NaN if all of it is buried in other buildings.

        Examples
        --------
        >>> roof = city.face("church_0")
        >>> roof.irradiation("2023-06-01", "2023-07-01") < roof.irradiation()
        True
        """
        if dict(keywords).get("at") is not None:
            raise UsageError("irradiation() is for a period. For one instant, call irradiance(at=...).")
        return self._mean({**keywords, "start": start, "end": end})

    @with_keywords
    def irradiance(self, at: Moment, **keywords: Unpack[LightKeywords]) -> float:
        """The plane-of-array irradiance at one instant, as the mean over the exposed area.

        Parameters
        ----------
        at : Moment
            In the site's civil time, unless it has an offset.

        Returns
        -------
        float
            In W/m². NaN if all of it is buried in other buildings.

        Examples
        --------
        >>> city.face("church_0").irradiance("2023-06-21T00:30")
        0.0
        """
        return self._mean({**keywords, "at": options.checked("at", at)})

    @with_keywords
    def timeseries(
        self,
        start: Moment | None = None,
        end: Moment | None = None,
        cell: int | None = None,
        **keywords: Unpack[LightKeywords],
    ) -> pd.DataFrame:
        """The plane-of-array irradiance by the hour, or by `step` if that is given.

        Parameters
        ----------
        start, end : Moment, optional
            As for `irradiation`.
        cell : int, optional
            One of a face's cells, as the field `cell` numbers them. By default, the mean of all.

        Returns
        -------
        pandas.DataFrame
            Indexed by the middle of each row. `beam`, `diffuse` and `reflected` are in W/m², and `shaded` is
            the share in shadow of the area that faces the sun. The `poa_` columns, with `temp_air` and
            `wind_speed` if the weather has them, are what pvlib's `ModelChain.run_model_from_poa` takes.

        Examples
        --------
        >>> len(city.face("church_0").timeseries("2023-06-21", "2023-06-22"))
        24
        """
        analysis = self._analysis({**keywords, "start": start, "end": end})
        return timeseries(analysis, bool(keywords.get("step")), cell)

    @with_keywords
    def shade_casters(self, **keywords: Unpack[PeriodKeywords]) -> pd.DataFrame:
        """What takes its light, ranked by the energy lost in the period.

        Returns
        -------
        pandas.DataFrame
            The kind of `caster`, with a building's `bldg_id` and `address`; the `kwh` that it takes; and
            that as a share, `shade_loss`. The rows sum to the whole loss.

        Examples
        --------
        >>> "terrain" in city.face("church_0").shade_casters().caster.tolist()
        True
        """
        return shade_casters(self._analysis(keywords))

    @with_keywords
    def plot_cells(self, **keywords: Unpack[ReportKeywords]) -> "Figure":
        """The heat map of its cells.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> city.face("church_0").plot_cells(cell_size=2).savefig("cells.png")
        """
        return report.single(roof.cells, self._report_data(keywords))

    @with_keywords
    def plot_sun_path(self, **keywords: Unpack[ReportKeywords]) -> "Figure":
        """The sun's paths over the skylines. For a building, from the face that collects most.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> city.face("church_0").plot_sun_path().savefig("sun-path.png")
        """
        return report.single(roof.sun_path, self._report_data(keywords))

    @with_keywords
    def plot_shading(self, **keywords: Unpack[ReportKeywords]) -> "Figure":
        """The share in shadow, by month and hour.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> city.face("church_0").plot_shading().savefig("shading.png")
        """
        return report.single(roof.shading, self._report_data(keywords))

    @with_keywords
    def plot_months(self, **keywords: Unpack[ReportKeywords]) -> "Figure":
        """Beam, diffuse and reflected light by month, and what shade takes.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> city.face("church_0").plot_months().savefig("months.png")
        """
        return report.single(roof.months, self._report_data(keywords))

    @with_keywords
    def plot_casters(self, **keywords: Unpack[ReportKeywords]) -> "Figure":
        """The first rows of `shade_casters`, as bars.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> city.face("church_0").plot_casters().savefig("casters.png")
        """
        return report.single(roof.casters, self._report_data(keywords))

    @with_keywords
    def report(self, **keywords: Unpack[ReportKeywords]) -> "Figure":
        """All the plots on one page. With a year's weather it has PV and money too.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> page = city.building("house-01").report(weather="data_samples/weather.csv")
        """
        return report.report(self._report_data(keywords))

    @with_keywords
    def write_report(
        self, output: FilePath, cell: int | None = None, **keywords: Unpack[WriteReportKeywords]
    ) -> Path:
        """Write what `roofsun face` writes: the report, layers, a time series, and files for PVsyst and SAM.

        Parameters
        ----------
        output : FilePath
            The folder.
        cell : int, optional
            The cell of a face to give the time series for. By default, the mean of all.

        Returns
        -------
        pathlib.Path
            The folder, which `open_results` reads.

        Examples
        --------
        >>> folder = city.face("church_0").write_report("church")
        >>> (folder / "report.pdf").exists()
        True
        """
        where = output_of({**keywords, "output": output}) or Output()
        data = self._report_data(
            {name: value for name, value in keywords.items() if name not in options.options_of(Output)}
        )
        reports.write_report(data, where, cell, bool(keywords.get("step")))
        return Path(where.output).expanduser().resolve()

    def _alone(self, keywords: Mapping[str, Any]) -> dict[str, Any]:
        return {**keywords, self._filter: self.id}

    def _settings(self, keywords: Mapping[str, Any]) -> Settings:
        return options.parse(Settings, self._alone(keywords) | {"cells": "none"})

    def _analysis(self, keywords: Mapping[str, Any]) -> FaceAnalysis:
        analysis = FaceAnalysis(self._loaded.cache, self._settings(keywords))
        announce(analysis.notes, self._loaded.site.notes)
        return analysis

    def _report_data(self, keywords: Mapping[str, Any]) -> ReportData:
        settings = options.parse(Settings, self._alone(keywords), beside=(PvOptions,))
        pv = options.parse(PvOptions, keywords, beside=(Settings,))
        data = reports.report_data(self._loaded.cache, settings, pv)
        announce(data.analysis.notes, self._loaded.site.notes)
        return data

    def _mean(self, keywords: Mapping[str, Any]) -> float:
        """Of the total, by exposed area."""
        energy = 0.0
        area_m2 = 0.0
        for chunk in self._analysis(keywords).irradiated():
            energy += np.nansum(chunk.light.months.sum(axis=1) * chunk.light.area_m2)
            area_m2 += chunk.light.area_m2.sum()
        return float(energy / area_m2) if area_m2 else np.nan


class Face(_Subject):
    """One roof or wall. Get one from `City.face` or `City.face_at`.

    Attributes
    ----------
    id, building_id : str
    kind : str
        `roof` or `wall`.
    area_m2 : float
        Its whole sloped area, buried or not.
    tilt : float
        In degrees from the horizontal.
    azimuth : float
        In degrees clockwise from true north; 180 for a level roof.
    """

    _filter = "face"

    def __init__(self, loaded: LoadedSite, row: Faces) -> None:
        self._loaded = loaded
        self._row = row
        self.id = str(row.id[0])
        self.building_id = str(row.building_id[0])
        self.kind = str(KIND_NAMES[row.kind[0]])
        self.area_m2 = float(row.area_m2[0])
        self.tilt = float(row.tilt[0])
        self.azimuth = float(row.azimuth[0])

    @with_keywords
    def best_orientation(self, **keywords: Unpack[PeriodKeywords]) -> pd.DataFrame:
        """The tilt and azimuth that collect most, for modules all over this face.

        Returns
        -------
        pandas.DataFrame
            As `City.best_orientation`.

        Examples
        --------
        >>> best = city.building("tower").faces[0].best_orientation()
        >>> print(best.kwh_m2["year"] > best.flat_kwh_m2["year"])
        True
        """
        settings = for_a_period(keywords)
        announce(self._loaded.cache.site_sky(settings).sunlight.notes)
        return best_on_face(self._loaded.cache, self._row, settings)

    @with_keywords
    def skyline(self, **keywords: Unpack[PeriodKeywords]) -> pd.DataFrame:
        """The horizon as seen from the middle of the face, leaving out the face's own slope.

        Returns
        -------
        pandas.DataFrame
            Elevations in degrees, by true azimuth. `terrain`, `buildings` and any `trees` are the tops of
            each, and `elevation` is the highest of them.

        Examples
        --------
        >>> city.face("church_0").skyline(horizon_sectors=8).index.tolist()
        [0.0, 45.0, 90.0, 135.0, 180.0, 225.0, 270.0, 315.0]
        """
        return skyline(self._loaded.cache, self._row, self._settings(keywords))

    def __repr__(self) -> str:
        return f"<roofsun.Face {self.id!r}: {self.area_m2:.1f} m², tilt {self.tilt:.0f}°, azimuth {self.azimuth:.0f}°>"


class Building(_Subject):
    """One building. Get one from `City.building`. Its figures are for its roofs, unless `surfaces` says otherwise.

    Attributes
    ----------
    id : str
    """

    _filter = "building"

    def __init__(self, loaded: LoadedSite, building_id: str) -> None:
        self._loaded = loaded
        self.id = building_id

    @property
    def faces(self) -> list[Face]:
        """Its roof faces."""
        site = self._loaded.site
        own = np.flatnonzero(site.roofs.building == site.find_building(self.id))
        return [Face(self._loaded, site.roofs.take(np.array([row]))) for row in own]

    def __repr__(self) -> str:
        return f"<roofsun.Building {self.id!r}: {len(self.faces)} roof faces>"
