"""All that is told about one face or building, each part worked out when first asked for."""

from dataclasses import replace
from datetime import datetime, timedelta, timezone
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.analysis.scheduler import Tables
from roofsun.analysis.summary import summarise
from roofsun.errors import UsageError
from roofsun.options.settings import Settings
from roofsun.queries.shade_sources import shade_casters
from roofsun.queries.skyline import skyline
from roofsun.queries.timeseries import timeseries
from roofsun.readers.buildings.address import FIELD as ADDRESS
from roofsun.site.model import Faces

_YEAR = 2023
_SHAPES_SHADOWS = (
    "leaf_on",
    "leaf_off",
    "leaf_months",
    "cell_size",
    "exact",
    "no_shading",
    "horizon_sectors",
)


class ReportData:
    """`run` is of the one face or building, with its cells as polygons."""

    def __init__(self, run: FaceAnalysis) -> None:
        if run.settings.at:
            raise UsageError("A report is for a period. Give --start and --end in place of --at.")
        self.run, self.frame, self.is_face = run, run.site.frame, run.settings.face is not None
        self.id = str((run.faces.id if self.is_face else run.faces.building_id)[0])
        self.address = run.site.buildings.attributes[run.faces.building[0]].get(ADDRESS)

    @cached_property
    def tables(self) -> Tables:
        found = self.run.gathered()
        if not len(found["cells"]):
            raise UsageError(
                f"{self.id!r} has nothing exposed: it is buried, or flagged in a scan. Choose another."
            )
        return found

    @cached_property
    def summarised(self) -> tuple[dict[str, Any], Tables]:
        return summarise(self.run, self.tables.__getitem__)

    @cached_property
    def casters(self) -> pd.DataFrame:
        return shade_casters(self.run)

    @cached_property
    def main_face(self) -> Faces:
        """The one that collects most."""
        faces = self.tables["faces"]
        return self.run.faces.take(
            np.flatnonzero(self.run.faces.id == faces["face_id"][faces["kwh"].idxmax()])
        )

    @cached_property
    def skyline(self) -> pd.DataFrame:
        return skyline(self.run.cache, self.main_face, self.run.settings)

    @cached_property
    def _plain_year(self) -> FaceAnalysis:
        """Shadows do not depend on the weather, so this is a whole clear year in standard time."""
        january = datetime(_YEAR, 1, 1, tzinfo=self.run.site.zone)
        offsets = [moment.utcoffset() or timedelta() for moment in (january, january.replace(month=7))]
        start = january.replace(tzinfo=timezone(min(offsets)))
        own = {name: getattr(self.run.settings, name) for name in _SHAPES_SHADOWS}
        settings = replace(Settings(start, start.replace(year=_YEAR + 1), timedelta(minutes=15)), **own)
        return FaceAnalysis(self.run.cache, settings, self.run.faces)

    @cached_property
    def shading(self) -> pd.Series:
        """The shaded share for 8,760 hours of standard time; NaN while the sun is down or behind the plane."""
        hours, start = timeseries(self._plain_year), self._plain_year.settings.start
        assert start
        return hours["shaded"].where((hours["beam"] > 0) | (hours["shaded"] > 0)).tz_convert(start.tzinfo)

    @cached_property
    def months(self) -> pd.DataFrame:
        """Beam, diffuse and reflected in kWh/m², and the total with no shade, by month."""
        sums, area_m2 = np.zeros((4, 12)), 0.0
        for _, _, lit in self.run.lit():
            for exposure, weight in lit.by_exposure():
                unshaded = sum(exposure.in_the_open(k) for k in range(len(exposure.sky.terms)))
                sums += weight @ np.concatenate([exposure.parts_by_month(), [unshaded]])
                area_m2 += weight.sum()
        return pd.DataFrame(
            sums.T / max(area_m2, 1e-30), range(1, 13), ["beam", "diffuse", "reflected", "open"]
        )
