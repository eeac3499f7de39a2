"""A loaded city, and questions about all of it, one building or one face."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.analysis.summary import summarise
from roofsun.api.keywords import Files, as_paths, for_a_period, take_output, warn
from roofsun.api.results import Results, in_memory, open_results
from roofsun.api.streaming import run_to_folder
from roofsun.api.subjects import Building, Face
from roofsun.errors import UsageError
from roofsun.geometry.frame import describe
from roofsun.geometry.planes import fit_planes
from roofsun.notes import tally
from roofsun.options import settings as options
from roofsun.options.pv import PvOptions
from roofsun.pv import best_orientation
from roofsun.pv.analysis import pv_analysis
from roofsun.queries.comparison import compare
from roofsun.readers.crs import span
from roofsun.site.loading import load_site
from roofsun.writers.names import RESERVED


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
    city = City(SiteCache(site, reserved=RESERVED))
    city._warm_up()
    return city


class City:
    """Buildings and terrain, ready for questions. Get one from `load`."""

    def __init__(self, cache: SiteCache) -> None:
        self._engine, self._site = cache, cache.site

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
        where = take_output(settings)
        return self._results(FaceAnalysis(self._engine, options.parse(options.Settings, settings)), where)

    def pv(self, **settings: Any) -> Results:
        """As `analyze`, with modules laid out on the faces, and their yield and money."""
        where = take_output(settings)
        return self._results(
            pv_analysis(self._engine, *options.parse_each(settings, options.Settings, PvOptions)), where
        )

    def compare(
        self, add: Files | None = None, remove: str | Sequence[str] | None = None, **settings: Any
    ) -> Results:
        """What each neighbour gains or loses if the buildings in `add` are built and those named in `remove` go."""
        where = take_output(settings)
        chosen = options.parse_each(
            settings | {"add": add, "remove": remove}, options.Settings, options.Change
        )
        found = compare(self._engine, *chosen)
        warn(found.summary["warnings"][len(self._site.notes.warnings) :])
        results = in_memory(found.summary, found.tables, {}, self._engine, found.origins)
        if where:
            folder = options.parse(options.Output, where)
            results.write(folder.output, folder.format, folder.overwrite)
        return results

    def best_orientation(self, x: float, y: float, height_m: float, **settings: Any) -> pd.DataFrame:
        """The tilt and azimuth that collect most at a point above the ground, for the `year` and by month."""
        return best_orientation.best_at(self._engine, x, y, height_m, for_a_period(settings))

    def orientations(self, **settings: Any) -> pd.DataFrame:
        """The site's irradiation in the open for every 5° of tilt and azimuth. `best` marks the top 1 %."""
        return best_orientation.open_table(self._engine.site_sky(for_a_period(settings)))

    def _results(self, run: FaceAnalysis, where: dict[str, Any]) -> Results:
        warn(run.notes.warnings[len(self._site.notes.warnings) :])
        if where:
            folder = options.parse(options.Output, where)
            run_to_folder(run, folder)
            return open_results(folder.output)
        frames = run.gathered()
        summary, side_tables = summarise(run, frames.__getitem__)
        return in_memory(summary, frames, side_tables, self._engine, run.origins)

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
