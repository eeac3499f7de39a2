"""The results of an analysis, in memory or from a folder."""

import os
from base64 import b64encode
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Protocol

import pandas as pd

from roofsun.analysis.scheduler import Tables
from roofsun.errors import UsageError
from roofsun.options import settings as options
from roofsun.plots.words import summary_rows, summary_text
from roofsun.site.model import Site
from roofsun.writers.results import LAYERS, OVERVIEW, as_layers, open_folder, write_picture, write_results
from roofsun.writers.stored import read_fields, read_summary, read_table


class SiteSource(Protocol):
    """Whatever holds the site that was analysed. It may load the site only when that is asked for."""

    @property
    def site(self) -> Site: ...


class Results:
    """Tables and a summary. Get one from `City.analyze` or `open_results`.

    `docs/outputs.md` defines the fields. The `geometry` column holds shapely polygons in the input's CRS.
    """

    def __init__(
        self,
        summary: dict[str, Any],
        table: Callable[[str], pd.DataFrame],
        site_source: SiteSource | None = None,
        origins: Sequence[Path] = (),
        folder: Path | None = None,
    ) -> None:
        self.summary, self._folder = summary, folder
        self._table, self._site_source, self._origins = table, site_source, list(origins)

    @cached_property
    def faces(self) -> pd.DataFrame:
        """One row for each face, or for each column of a surface model's facades."""
        return self._layer("faces")

    @cached_property
    def cells(self) -> pd.DataFrame:
        """One row for each exposed cell."""
        return self._layer("cells")

    @cached_property
    def buildings(self) -> pd.DataFrame:
        """One row for each building and kind of surface."""
        return self._layer("buildings")

    @cached_property
    def modules(self) -> pd.DataFrame:
        """One row for each PV module."""
        return self._layer("modules")

    def _layer(self, name: str) -> pd.DataFrame:
        """Empty if these results do not have it."""
        return self._table(name) if name in self.summary["layers"] else pd.DataFrame()

    def _some_fields(self, name: str, fields: Sequence[str] | None) -> pd.DataFrame:
        if fields and self._folder and name in self.summary["layers"] and name not in vars(self):
            return read_fields(self._folder, self.summary, name, fields)
        return getattr(self, name)

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The small tables that go beside the layers, by name."""
        return {name: self._table(name) for name in self.summary.get("tables", [])}

    def write(self, output: str | os.PathLike[str], format: str = "shp", overwrite: bool = False) -> Path:
        """Write the layers, their styles, `overview.png` and `summary.json` to a folder, and return it."""
        if "rasters" in self.summary:
            raise UsageError("These results are rasters in a folder already. Copy the folder.")
        where = options.parse(options.Output, {"output": output, "format": format, "overwrite": overwrite})
        folder = open_folder(where, self._origins, {name: self.faces[name] for name in self.faces})
        with folder.staged() as staging:
            layers = as_layers({name: getattr(self, name) for name in self.summary["layers"]})
            write_results(
                staging, layers, self.summary, self.tables, where.format, self._site_for(where.format)
            )
        return folder.path

    def _site_for(self, format: str | None) -> Site | None:
        """The site, only where it is needed: for CityJSON, and for a comparison's picture."""
        if self._site_source is not None and (format == "cityjson" or "comparison" in self.summary):
            return self._site_source.site
        return None

    def write_map(self, output: str | os.PathLike[str], overwrite: bool = False, **map_options: Any) -> Path:
        """Write the web map that `roofsun map` makes to a folder, and return it."""
        from roofsun.webmap.site import write_site

        where = options.parse(options.Output, {"output": output, "overwrite": overwrite})
        chosen = options.parse(options.MapOptions, map_options)
        return write_site(where.output, where.overwrite, self.summary, self._some_fields, chosen)

    def __repr__(self) -> str:
        return summary_text(self.summary)

    def _repr_html_(self) -> str:
        """For a notebook: the summary and the overview."""
        cell = '<td style="text-align:left">{}</td>'.format
        rows = (
            f"<tr>{cell(escape(label))}{cell(escape(text))}</tr>"
            for label, text in summary_rows(self.summary)
        )
        picture = f'<img alt="Overview" width="720" src="data:image/png;base64,{b64encode(self._overview).decode()}">'
        return f"<table>{''.join(rows)}</table><p>{escape(self.summary['sky']['notice'])}</p>{picture}"

    @cached_property
    def _overview(self) -> bytes:
        if self._folder and (self._folder / OVERVIEW).is_file():
            return (self._folder / OVERVIEW).read_bytes()
        with TemporaryDirectory() as scratch:
            layers = as_layers({name: getattr(self, name) for name in self.summary["layers"]})
            write_picture(path := Path(scratch, OVERVIEW), layers, self.summary, self._site_for(None))
            return path.read_bytes()


def in_memory(
    summary: dict[str, Any],
    frames: Tables,
    side_tables: Tables,
    site_source: SiteSource,
    origins: Sequence[Path],
) -> Results:
    listed = {"layers": {name: {} for name in LAYERS if name in frames}, "tables": list(side_tables)}
    return Results(summary | listed, (frames | side_tables).__getitem__, site_source, origins)


def open_results(directory: str | os.PathLike[str]) -> Results:
    """Open a folder that `roofsun analyze` or `Results.write` made. Each table is read when first used."""
    folder = Path(directory).expanduser().absolute()
    summary = read_summary(folder)
    return Results(summary, partial(read_table, folder, summary), folder=folder)
