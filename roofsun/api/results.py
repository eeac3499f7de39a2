"""The results of an analysis, in memory or from a folder."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from copy import deepcopy
from functools import cached_property
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, Protocol, Unpack, cast

import pandas as pd
from pyproj import CRS

from roofsun import options
from roofsun.api.keyword_types import MapKeywords
from roofsun.api.keywords import warn
from roofsun.api.signatures import with_keywords
from roofsun.api.types import FilePath
from roofsun.errors import UsageError, did_you_mean
from roofsun.plots.words import summary_rows, summary_text
from roofsun.site.model import Site
from roofsun.tables.arrow import GEOMETRY, POSITION
from roofsun.tables.layer import Layer
from roofsun.tables.summary import Edits, Summary
from roofsun.writers import edits
from roofsun.writers.edits import EditedLayer
from roofsun.writers.results import LAYERS, OVERVIEW, open_folder, write_picture, write_results
from roofsun.writers.stored import StoredResults

if TYPE_CHECKING:
    import geopandas

# From pandas 3, a shallow copy takes its own data when it is first written to.
_COPIES_ON_WRITE = int(pd.__version__.partition(".")[0]) >= 3


class SiteSource(Protocol):
    """Whatever holds the site that was analysed. It may load the site only when that is asked for."""

    @property
    def site(self) -> Site: ...


class Results:
    """The layers and the summary of one run. Get one from `City.analyze`, `City.pv` or `open_results`.

    The layers `faces`, `cells`, `buildings` and `modules` are pandas DataFrames, whose fields
    `docs/outputs.md` defines. Their `geometry` holds shapely polygons in the input's CRS. A layer that
    the run did not make is empty. Edit a layer in place or assign another table to it, and `write`
    and `write_map` use that. Results can be pickled and copied, with their edits.

    Attributes
    ----------
    summary : dict
        The content of `summary.json`: totals, settings, inputs and warnings. It describes the analysis,
        and does not follow edits to the layers.

    Examples
    --------
    >>> total_kwh = results.summary["totals"]["kwh"]
    >>> round(float(results.faces["kwh"].sum()) / total_kwh, 6)
    1.0
    """

    def __init__(
        self,
        summary: Summary,
        tables: Mapping[str, pd.DataFrame] | StoredResults,
        site_source: SiteSource | None = None,
        origins: Sequence[Path] = (),
    ) -> None:
        self.summary: dict[str, Any] = dict(summary)
        self._stored = tables if isinstance(tables, StoredResults) else None
        # The tables as they were analysed or read. The user gets copies, so that edits can be told.
        self._originals = {} if isinstance(tables, StoredResults) else dict(tables)
        self._site_source = site_source
        self._origins = list(origins)

    @cached_property
    def faces(self) -> pd.DataFrame:
        """The roof and wall faces, or the facade columns of a surface model.

        Returns
        -------
        pandas.DataFrame
            One row for each face, with its 3D polygon in `geometry`.

        Examples
        --------
        >>> steep = results.faces.query("tilt > 30")
        >>> steep.geometry.iloc[0].geom_type
        'Polygon'
        """
        return self._copy_of("faces")

    @cached_property
    def cells(self) -> pd.DataFrame:
        """The exposed cells into which the faces were cut.

        Returns
        -------
        pandas.DataFrame
            One row for each cell, with its middle in `x`, `y` and `z`. It has a `geometry` only if the
            analysis had `cells="polygons"`; `to_geodataframe("cells")` gives points otherwise. It is
            empty with `cells="none"`.

        Examples
        --------
        >>> kwh_by_face = results.cells.groupby("face_id")["kwh"].sum()
        >>> "geometry" in results.cells
        False
        """
        return self._copy_of("cells")

    @cached_property
    def buildings(self) -> pd.DataFrame:
        """The sums and means of each building.

        Returns
        -------
        pandas.DataFrame
            One row for each building's roofs, and one for its walls if those were analysed, with the
            building's outline in `geometry`.

        Examples
        --------
        >>> results.buildings.set_index("bldg_id").loc["church", "kind"]
        'roof'
        """
        return self._copy_of("buildings")

    @cached_property
    def modules(self) -> pd.DataFrame:
        """The PV modules that `City.pv` laid out.

        Returns
        -------
        pandas.DataFrame
            One row for each module, with its 3D rectangle in `geometry`. It is empty for other results.

        Examples
        --------
        >>> results.modules.empty
        True
        >>> pv = city.building("church").pv(weather="data_samples/weather.csv", cell_size=4)
        >>> len(pv.modules) == pv.summary["pv"]["modules"]
        True
        """
        return self._copy_of("modules")

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The small tables that go beside the layers, such as `payback` and `hours` from `City.pv`.

        Returns
        -------
        dict of str to pandas.DataFrame
            The tables by name. `write` stores each as CSV, and also any that you add.

        Examples
        --------
        >>> results.tables
        {}
        """
        return {name: self._original(name) for name in self.summary.get("tables", [])}

    @property
    def crs(self) -> CRS:
        """The coordinate reference system of `geometry`, `x`, `y` and `z`, which is that of the buildings.

        Returns
        -------
        pyproj.CRS

        Examples
        --------
        >>> results.crs.to_epsg()
        32632
        """
        return CRS.from_wkt(self.summary["site"]["crs_wkt"])

    def to_geodataframe(self, layer: str = "faces") -> "geopandas.GeoDataFrame":
        """Give a layer, with any edits, as a GeoDataFrame. This needs geopandas.

        Parameters
        ----------
        layer : {"faces", "cells", "buildings", "modules"}, default "faces"
            The layer to convert.

        Returns
        -------
        geopandas.GeoDataFrame
            A copy of the layer in `crs`. Cells get 3D points from `x`, `y` and `z`, unless they are
            polygons. To write it with the results, assign it back to the layer.

        Examples
        --------
        >>> cells = results.to_geodataframe("cells")
        >>> cells.crs.to_epsg(), cells.geom_type.iloc[0]
        (32632, 'Point')
        """
        if layer not in LAYERS:
            raise UsageError(
                f"There is no layer {layer!r}.{did_you_mean(str(layer), LAYERS)} Choose from {', '.join(LAYERS)}."
            )
        try:
            import geopandas
        except ImportError:
            raise UsageError(
                "to_geodataframe() needs geopandas. To get it, run: pip install geopandas"
            ) from None

        table = getattr(self, layer).copy()
        if not isinstance(table, geopandas.GeoDataFrame):
            if GEOMETRY not in table:
                table[GEOMETRY] = geopandas.points_from_xy(*_position_of(layer, table))
            table = geopandas.GeoDataFrame(table, geometry=GEOMETRY)
        return table.set_crs(self.crs) if table.crs is None else table.to_crs(self.crs)

    def write(self, output: FilePath, format: str = "shp", overwrite: bool = False) -> Path:
        """Write the layers, their QGIS styles, `overview.png` and `summary.json` to a folder.

        The folder appears whole or not at all. Edited layers are written as they are now.

        Parameters
        ----------
        output : FilePath
            The folder, which is made if need be.
        format : {"shp", "gpkg", "geojson", "csv", "parquet", "cityjson"}, default "shp"
            The format of the layers. CityJSON needs results that were not read from a folder.
        overwrite : bool, default False
            Whether to replace earlier results in that folder. Other files there are left alone.

        Returns
        -------
        pathlib.Path
            The folder.

        Raises
        ------
        UsageError
            If an edited column cannot be written in this format.
        OutputError
            If the folder holds results already or cannot be written to, or the format cannot state the CRS.

        Warns
        -----
        RoofsunWarning
            If rows or figures were changed, so that the summary's totals no longer describe the layers.

        Examples
        --------
        >>> church = city.building("church").analyze(cell_size=4)
        >>> church.faces["is_steep"] = church.faces["tilt"] > 30
        >>> folder = church.write("church-results", format="gpkg", overwrite=True)
        >>> (folder / "faces.gpkg").is_file()
        True
        """
        if "rasters" in self.summary:
            raise UsageError("These results are rasters in a folder already. Copy the folder.")
        where = options.parse(options.Output, {"output": output, "format": format, "overwrite": overwrite})
        edited = self._edited_layers()
        for layer in edited.values():
            edits.check_format(layer, where.format)
        text_columns = None if "faces" in edited else dict(self.faces.items())
        folder = open_folder(where, self._origins, text_columns, crs=self.crs)
        summary, warnings = self._summary_with(edited)
        layers = self._layers_with(edited)
        side_tables = self.tables
        site = self._site_for(where.format)
        # Before anything is written, in case warnings are errors.
        warn(warnings)
        with folder.staged() as staging:
            write_results(staging, layers, summary, side_tables, where.format, site)
        return folder.path

    @with_keywords
    def write_map(self, output: FilePath, overwrite: bool = False, **keywords: Unpack[MapKeywords]) -> Path:
        """Write the web map that `roofsun map` makes: static files that any web host can serve.

        If layers were filtered, the map shows the faces that are left of the buildings that are left.

        Parameters
        ----------
        output : FilePath
            The folder, which is made if need be.
        overwrite : bool, default False
            Whether to replace a different map in that folder. The same map is left as it is.

        Returns
        -------
        pathlib.Path
            The folder.

        Warns
        -----
        RoofsunWarning
            If rows or figures were changed, so that the summary's totals no longer describe the layers.

        Examples
        --------
        >>> folder = results.write_map("solar-map", overwrite=True)
        >>> (folder / "index.html").is_file()
        True
        """
        from roofsun.webmap.site import write_site

        where = options.parse(options.Output, {"output": output, "overwrite": overwrite})
        chosen = options.parse(options.MapOptions, keywords)
        edited = self._edited_layers()
        summary, warnings = self._summary_with(edited)

        def read(name: str, fields: Sequence[str] | None) -> pd.DataFrame:
            if name in edited:
                return edits.with_fields_restored(edited[name])
            is_unread = name in self.summary["layers"] and name not in self._originals
            if fields and is_unread and self._stored is not None:
                return self._stored.some_fields(name, fields)
            return self._original(name)

        warn(warnings)
        return write_site(where.output, where.overwrite, summary, read, chosen)

    @property
    def _summary(self) -> Summary:
        return cast(Summary, self.summary)

    def _original(self, name: str) -> pd.DataFrame:
        """A table as it was analysed, read on first use. It is empty if these results do not have it."""
        if name not in self._originals:
            if self._stored is None or name not in self._stored.names:
                return pd.DataFrame()
            self._originals[name] = self._stored.table(name)
        return self._originals[name]

    def _copy_of(self, name: str) -> pd.DataFrame:
        return self._original(name).copy(deep=not _COPIES_ON_WRITE)

    def _edited_names(self) -> list[str]:
        """The layers that the user has taken or assigned, and that differ from their originals."""
        held = vars(self)
        return [name for name in LAYERS if name in held and edits.is_edited(held[name], self._original(name))]

    def _edited_layers(self) -> dict[str, EditedLayer]:
        """The layers edited now or before they were stored, checked and converted for writing."""
        stored = self.summary["layers"]
        edited_now = self._edited_names()
        for name in edited_now:
            if name not in stored and getattr(self, name) is not None and len(getattr(self, name)):
                raise UsageError(f"These results have no {name} layer. Put your table in `tables` instead.")
        return {
            name: edits.prepare(name, getattr(self, name), self._original(name), self.crs)
            for name in stored
            if name in edited_now or "dtypes" in stored[name]
        }

    def _changes(self) -> list[str]:
        """In words, each edit that keeps the totals from describing the layers."""
        found = (
            edits.change_in_words(name, getattr(self, name), self._original(name))
            for name in self._edited_names()
        )
        return [change for change in found if change is not None]

    def _summary_with(self, edited: Mapping[str, EditedLayer]) -> tuple[Summary, list[str]]:
        """The summary to write beside these layers, and the warnings that it gained."""
        if not self._edited_names():
            return self._summary, []
        changes = self._changes()
        warning = edits.stale_totals_warning(changes) if changes else None
        return edits.summary_of_edited(self._summary, edited, warning), [warning] if warning else []

    def _layers_with(self, edited: Mapping[str, EditedLayer]) -> dict[str, Layer]:
        """Every layer, ready to write."""
        return {
            name: Layer.from_frame(name, edited[name].table, edited[name].dtypes)
            if name in edited
            else Layer.from_frame(name, self._original(name))
            for name in LAYERS
            if name in self.summary["layers"]
        }

    def _site_for(self, format: str | None) -> Site | None:
        """The site, only where it is needed: for CityJSON, and for a comparison's picture."""
        if self._site_source is not None and (format == "cityjson" or "comparison" in self.summary):
            return self._site_source.site
        return None

    def __getstate__(self) -> dict[str, Any]:
        """Leave out the user's copies of unedited layers, which would double the size of a pickle."""
        edited = self._edited_names()
        return {name: value for name, value in vars(self).items() if name in edited or name not in LAYERS}

    def _summary_to_show(self) -> Summary:
        """Marked as stale if need be, without the checks that writing makes."""
        summary = self._summary.copy()
        if self._changes():
            summary["edits"] = Edits(stale_totals=True, digest="")
        return summary

    def __repr__(self) -> str:
        return summary_text(self._summary_to_show())

    def _repr_html_(self) -> str:
        """For a notebook: the summary and the overview."""
        cell = '<td style="text-align:left">{}</td>'.format
        rows = (
            f"<tr>{cell(escape(label))}{cell(escape(text))}</tr>"
            for label, text in summary_rows(self._summary_to_show())
        )
        text = f"<table>{''.join(rows)}</table><p>{escape(self.summary['sky']['notice'])}</p>"
        if "rasters" in self.summary or not self._edited_names():
            picture = self._overview
        else:
            try:
                picture = self._draw_overview()
            except UsageError as error:
                return f"{text}<p>No picture: {escape(str(error))}</p>"
        if picture is None:
            return text
        return f'{text}<img alt="Overview" width="720" src="data:image/png;base64,{b64encode(picture).decode()}">'

    @cached_property
    def _overview(self) -> bytes | None:
        """The PNG of the unedited results. That of rasters cannot be drawn again from the layers."""
        picture = self._stored.overview() if self._stored is not None else None
        if picture is None and "rasters" not in self.summary:
            return self._draw_overview()
        return picture

    def _draw_overview(self) -> bytes:
        layers = self._layers_with(self._edited_layers())
        with TemporaryDirectory() as scratch:
            path = Path(scratch, OVERVIEW)
            write_picture(path, layers, self._summary_to_show(), self._site_for(None))
            return path.read_bytes()


def _position_of(layer: str, table: pd.DataFrame) -> list[pd.Series]:
    """The columns x, y and z, which an absent layer has too, with no rows."""
    missing = [axis for axis in POSITION if axis not in table]
    if missing and len(table):
        raise UsageError(
            f"{layer}: the column {missing[0]!r} is missing, and there is no geometry in its place. Keep it."
        )
    return [table.get(axis, pd.Series(dtype=float)) for axis in POSITION]


def in_memory(
    summary: Summary,
    frames: Mapping[str, pd.DataFrame],
    side_tables: Mapping[str, pd.DataFrame],
    site_source: SiteSource,
    origins: Sequence[Path],
) -> Results:
    """Results that are not written yet. `origins` are the input files, which writing must never replace."""
    layers = {name: frames[name] for name in LAYERS if name in frames}
    listed = summary.copy()
    listed["layers"] = {name: {} for name in layers}
    listed["tables"] = list(side_tables)
    return Results(listed, {**layers, **side_tables}, site_source, origins)


def open_results(directory: FilePath) -> Results:
    """Open a results folder, in any format. Each table is read when it is first used.

    The results never mix two runs. If the folder is overwritten or changed later, the tables that
    were read stay as they are, and asking for another raises a `DataError`.

    Parameters
    ----------
    directory : FilePath
        A folder that a command such as `roofsun analyze`, or `Results.write`, made.

    Returns
    -------
    Results

    Raises
    ------
    DataError
        If the folder holds no finished results, or they are damaged or from a newer roofsun.

    Examples
    --------
    >>> folder = results.write("stored-results", format="parquet", overwrite=True)
    >>> stored = roofsun.open_results(folder)
    >>> len(stored.faces) == len(results.faces)
    True
    """
    stored = StoredResults(Path(directory).expanduser().absolute())
    return Results(deepcopy(stored.summary), stored)
