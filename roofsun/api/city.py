"""A loaded city, and questions about all of it."""

from functools import partial
from typing import TYPE_CHECKING, Unpack

import numpy as np
import pandas as pd
from pyproj import CRS

from roofsun import options
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.analysis.summary import sky_summary
from roofsun.api import runs
from roofsun.api.keyword_types import (
    AnalyzeKeywords,
    CompareKeywords,
    LoadKeywords,
    PeriodKeywords,
    PvKeywords,
)
from roofsun.api.keywords import announce, as_sources, for_a_period, output_of, warn
from roofsun.api.loaded_site import LoadedSite, Recipe
from roofsun.api.results import Results, in_memory
from roofsun.api.signatures import with_keywords
from roofsun.api.subjects import Building, Face
from roofsun.api.types import Geometries, Names
from roofsun.errors import SkippedWarning, UsageError
from roofsun.geometry.frame import describe
from roofsun.notes import tally
from roofsun.options import Change, Inputs, Output, Settings
from roofsun.progress import listener
from roofsun.pv import best_orientation
from roofsun.queries.comparison import compare
from roofsun.queries.locate import roof_at
from roofsun.writers.results import open_folder, refuse_cityjson

if TYPE_CHECKING:
    import trimesh

_CENTRAL_ROOFS = 20


@with_keywords
def load(buildings: Geometries, dtm: Geometries | None = None, **keywords: Unpack[LoadKeywords]) -> "City":
    """Read buildings and terrain, ready for questions.

    What was assumed or skipped is reported as a `RoofsunWarning`.

    Parameters
    ----------
    buildings : Geometries
        A 3D city model, footprints with a height, or a mesh: a file, an archive, a folder or a glob; a
        GeoDataFrame or anything with `__geo_interface__`; a trimesh; or a list of these.
    dtm : Geometries, optional
        The terrain, as a raster or as points. Give several for a fine one with a coarse one around it.

    Returns
    -------
    City

    Examples
    --------
    >>> city = roofsun.load("data_samples/buildings.shp", "data_samples/dtm.shp")
    >>> len(city.building_ids)
    35
    """
    recipe = Recipe(as_sources(buildings), as_sources(dtm), options.parse(Inputs, keywords))
    if not recipe.buildings:
        raise UsageError("load() takes the buildings, and then the terrain, if any.")
    listener().stage("Reading")
    loaded = LoadedSite(recipe)
    announce(loaded.site.notes)
    if skipped := tally(loaded.site.notes.as_json(), ("skipped",)):
        warn([f"{'; '.join(skipped)}. Each is listed in the results' summary."], SkippedWarning)
    if not listener().asks_once:
        _warm_up(loaded)
    return City(loaded)


def _warm_up(loaded: LoadedSite) -> None:
    """Pay now for the default sky, the middle tile's scene and the compiled code, so that queries are quick."""
    roofs = loaded.site.roofs
    if len(roofs):
        central = np.argsort(np.abs(roofs.centre[:, :2]).max(axis=1))[:_CENTRAL_ROOFS]
        smallest = central[roofs.area_m2[central].argmin()]
        next(FaceAnalysis(loaded.cache, Settings(), roofs.take(np.array([smallest]))).irradiated())


class City:
    """Buildings and terrain, ready for questions. Get one from `load`.

    It keeps its latest skies and scenes, so a second question is answered much faster than the first.
    A pickled city is small: the process that unpickles it reads the same files again, once.
    """

    def __init__(self, loaded: LoadedSite) -> None:
        self._loaded = loaded

    @property
    def crs(self) -> CRS:
        """The buildings' CRS, in which points are given and results are placed."""
        return self._loaded.site.frame.crs

    @property
    def face_ids(self) -> list[str]:
        """The ids of the roof faces."""
        return list(self._loaded.site.roofs.id)

    @property
    def building_ids(self) -> list[str]:
        """The ids of the buildings that can be analysed."""
        return list(self._loaded.site.building_numbers)

    @with_keywords
    def analyze(self, **keywords: Unpack[AnalyzeKeywords]) -> Results:
        """Plane-of-array irradiation of every cell, face and building that passes the filters.

        Without `weather`, the figures are for a clear sky. The results stay in memory unless `output` is
        given. Then they go to that folder tile by tile, and are read from it when used.

        Returns
        -------
        Results

        Examples
        --------
        >>> results = city.analyze(weather="data_samples/weather.csv", cell_size=4)
        >>> results.summary["totals"]["buildings"]
        35
        """
        return runs.analyze(self._loaded, keywords)

    @with_keywords
    def pv(self, **keywords: Unpack[PvKeywords]) -> Results:
        """As `analyze`, with PV modules laid out on the faces, and their yield, cost and payback.

        It needs one year of `weather`.

        Returns
        -------
        Results
            With the PV fields on faces and buildings, and the layer `modules`.

        Examples
        --------
        >>> results = city.pv(weather="data_samples/weather.csv", building="house-01", demand=4000)
        >>> len(results.modules) == results.summary["pv"]["modules"]
        True
        """
        return runs.pv(self._loaded, keywords)

    @with_keywords
    def compare(
        self, add: Geometries | None = None, remove: Names | None = None, **keywords: Unpack[CompareKeywords]
    ) -> Results:
        """What each neighbour gains or loses if some buildings are built or taken away.

        Parameters
        ----------
        add : Geometries, optional
            Planned buildings, in 3D or as footprints with a height.
        remove : Names, optional
            The id of a building to take away, or a list of ids.

        Returns
        -------
        Results
            Only what the change can affect, with the fields `gain_kwh` and `gain`.

        Examples
        --------
        >>> results = city.compare(remove="tower", cell_size=4)
        >>> results.summary["comparison"]["gain_kwh"] > 0
        True
        """
        given = {**keywords, "add": add, "remove": remove}
        settings = options.parse(Settings, given, beside=(Change, Output))
        change = options.parse(Change, given, beside=(Settings, Output))
        where = output_of(keywords)
        if where:
            refuse_cityjson(where.format)
            open_folder(where, [], crs=self.crs)
        found = compare(self._loaded.cache, settings, change, partial(listener().stage, "Shading"))
        announce(found.notes, self._loaded.site.notes)
        results = in_memory(found.summary, found.tables, {}, self._loaded, found.origins)
        if where:
            listener().stage("Writing")
            results.write(where.output, where.format, where.overwrite)
        return results

    @with_keywords
    def best_orientation(
        self, x: float, y: float, height_m: float, **keywords: Unpack[PeriodKeywords]
    ) -> pd.DataFrame:
        """The tilt and azimuth that collect most at a point, under its real skyline.

        Parameters
        ----------
        x, y : float
            The point in the buildings' CRS, with easting or longitude first.
        height_m : float
            Its height above the ground.

        Returns
        -------
        pandas.DataFrame
            The rows `year` and `m01` to `m12`, with `tilt` and `azimuth` in degrees, that plane's `kwh_m2`,
            and a level plane's `flat_kwh_m2`. `attrs["notice"]` says what sky they are for.

        Examples
        --------
        >>> best = city.best_orientation(680640, 5152070, 12)
        >>> print(best.tilt["m12"] > best.tilt["m06"])
        True
        """
        settings = for_a_period(keywords)
        table = best_orientation.best_at_point(self._loaded.cache, x, y, height_m, settings)
        return self._with_notice(table, settings)

    @with_keywords
    def orientations(self, **keywords: Unpack[PeriodKeywords]) -> pd.DataFrame:
        """The site's irradiation in the open, for every 5° of tilt and azimuth.

        Returns
        -------
        pandas.DataFrame
            `tilt`, `azimuth`, `kwh_m2` and the months `m01` to `m12`. `best` is 1 within 1 % of the most.
            `attrs["notice"]` says what sky they are for.

        Examples
        --------
        >>> table = city.orientations()
        >>> print(table.azimuth[table.kwh_m2.idxmax()])
        180
        """
        settings = for_a_period(keywords)
        return self._with_notice(best_orientation.open_table(self._loaded.cache.site_sky(settings)), settings)

    def _with_notice(self, table: pd.DataFrame, settings: Settings) -> pd.DataFrame:
        site_sky = self._loaded.cache.site_sky(settings)
        announce(site_sky.sunlight.notes)
        table.attrs["notice"] = sky_summary(site_sky)["notice"]
        return table

    def face(self, face_id: str) -> Face:
        """One roof or wall.

        Parameters
        ----------
        face_id : str
            As in `face_ids`, or in the field `face_id` of any results.

        Returns
        -------
        Face

        Examples
        --------
        >>> city.face("church_0").building_id
        'church'
        """
        return Face(self._loaded, self._loaded.site.find_face(str(face_id)))

    def face_at(self, x: float, y: float) -> Face:
        """The highest roof over a point.

        Parameters
        ----------
        x, y : float
            The point in the buildings' CRS, with easting or longitude first.

        Returns
        -------
        Face

        Examples
        --------
        >>> tower = city.building("tower").analyze(cell_size=4).faces.iloc[0]
        >>> city.face_at(tower.x, tower.y).building_id
        'tower'
        """
        return Face(self._loaded, roof_at(self._loaded.site, x, y))

    def building(self, building_id: str) -> Building:
        """One building.

        Parameters
        ----------
        building_id : str
            As in `building_ids`, or in the field `bldg_id` of any results.

        Returns
        -------
        Building

        Examples
        --------
        >>> city.building("church").faces[0].id
        'church_0'
        """
        self._loaded.site.find_building(str(building_id))
        return Building(self._loaded, str(building_id))

    def to_trimesh(self, terrain: bool = False) -> "trimesh.Trimesh":
        """The buildings and their context as one mesh, to look at, export, or trace rays of your own in.

        Parameters
        ----------
        terrain : bool
            Whether to add the ground around the buildings.

        Returns
        -------
        trimesh.Trimesh
            In metres east and north of the site's centre, with real heights. `face_attributes` has each
            triangle's `bldg_id`, `face_id` and `kind`, and `metadata["crs"]` the mesh's own CRS.

        Examples
        --------
        >>> mesh = city.to_trimesh()
        >>> set(mesh.face_attributes["bldg_id"]) == set(city.building_ids)
        True
        """
        from roofsun.site.mesh import site_mesh

        return site_mesh(self._loaded.site, terrain)

    def __repr__(self) -> str:
        counts = f"{len(self.building_ids):,} buildings, {len(self.face_ids):,} roof faces"
        return f"<roofsun.City: {counts}, {describe(self.crs)}>"
