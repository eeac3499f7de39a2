"""All that a report tells about one face or building, each part worked out when first asked for."""

from datetime import datetime, timedelta, timezone
from functools import cached_property

import numpy as np
import pandas as pd

from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.analysis.scheduler import run_in_memory
from roofsun.analysis.summary import summarise
from roofsun.errors import UsageError
from roofsun.options import Settings
from roofsun.queries.shade_sources import shade_casters
from roofsun.queries.skyline import skyline
from roofsun.queries.timeseries import timeseries
from roofsun.readers.buildings.address import FIELD as ADDRESS
from roofsun.site.model import Faces
from roofsun.sky.clock import COMMON_YEAR
from roofsun.sky.matrix import MONTHS
from roofsun.tables.fields import PARTS, Tables
from roofsun.tables.summary import Summary

_SHADOW_OPTIONS = (
    "leaf_on",
    "leaf_off",
    "leaf_months",
    "cell_size",
    "exact",
    "no_shading",
    "horizon_sectors",
)
_SHADOW_STEP = timedelta(minutes=15)


class ReportData:
    """The analysis is of the one face or building, with its cells as polygons."""

    def __init__(self, analysis: FaceAnalysis) -> None:
        if analysis.settings.at:
            raise UsageError("A report is for a period. Give --start and --end in place of --at.")
        faces = analysis.faces
        self.analysis = analysis
        self.frame = analysis.site.frame
        self.is_face = analysis.settings.face is not None
        self.id = str(faces.id[0] if self.is_face else faces.building_id[0])
        self.address = analysis.site.buildings.attributes[faces.building[0]].get(ADDRESS)

    @cached_property
    def tables(self) -> Tables:
        tables = run_in_memory(self.analysis)
        if not len(tables["cells"]):
            raise UsageError(
                f"{self.id!r} has nothing exposed: it is buried, has no height, or is flagged in a scan. Choose "
                "another, or give a footprint a height with --default-height."
            )
        return tables

    @cached_property
    def summarised(self) -> tuple[Summary, Tables]:
        """The summary, and the small tables that go beside the layers."""
        return summarise(self.analysis, self.tables.__getitem__)

    @cached_property
    def casters(self) -> pd.DataFrame:
        return shade_casters(self.analysis)

    @cached_property
    def main_face(self) -> Faces:
        """The one that collects most."""
        table, faces = self.tables["faces"], self.analysis.faces
        return faces.take(np.flatnonzero(faces.id == table["face_id"][table["kwh"].idxmax()]))

    @cached_property
    def skyline(self) -> pd.DataFrame:
        return skyline(self.analysis.cache, self.main_face, self.analysis.settings)

    @cached_property
    def shading(self) -> pd.Series:
        """The shaded fraction in 8,760 hours of standard time; NaN while the sun is down or behind the plane.

        Shadows do not depend on the weather, so they are taken from a whole clear year.
        """
        january = datetime(COMMON_YEAR, 1, 1, tzinfo=self.analysis.site.zone)
        offsets = [moment.utcoffset() or timedelta() for moment in (january, january.replace(month=7))]
        standard_time = timezone(min(offsets))
        start = january.replace(tzinfo=standard_time)
        kept = {name: getattr(self.analysis.settings, name) for name in _SHADOW_OPTIONS}
        clear_year = Settings(start=start, end=start.replace(year=COMMON_YEAR + 1), step=_SHADOW_STEP, **kept)
        hours = timeseries(FaceAnalysis(self.analysis.cache, clear_year, self.analysis.faces))
        faces_the_sun = (hours["beam"] > 0) | (hours["shaded"] > 0)
        return hours["shaded"].where(faces_the_sun).tz_convert(standard_time)

    @cached_property
    def months(self) -> pd.DataFrame:
        """kWh/m² by month, from 1: `beam`, `diffuse`, `reflected`, and in `open` the total with no shade."""
        columns = [*PARTS, "open"]
        kwh = np.zeros((len(columns), MONTHS))
        area_m2 = 0.0
        for chunk in self.analysis.irradiated():
            for exposure, weight_m2 in chunk.light.weighted_exposures():
                open_plane = np.sum([exposure.open_term(k) for k in range(len(exposure.sky.terms))], axis=0)
                kwh += weight_m2 @ np.concatenate([exposure.parts_by_month(), [open_plane]])
                area_m2 += weight_m2.sum()
        return pd.DataFrame(kwh.T / max(area_m2, 1e-30), range(1, MONTHS + 1), columns)
