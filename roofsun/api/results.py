"""The results of an analysis, in memory or from a folder."""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from roofsun.study import options
from roofsun.study.site import Site
from roofsun.writers.folder import Folder
from roofsun.writers.results import LAYERS, gather, planned_files, write_results
from roofsun.writers.words import summary_text

_ROWS_AT_ONCE = 200_000


class Results:
    """Three tables and a summary. Get one from `City.analyze` or `open_results`.

    `docs/outputs.md` defines the fields. The `geometry` column holds shapely polygons in the input's CRS.
    """

    def __init__(
        self, summary: dict[str, Any], table: Callable[[str], pd.DataFrame], site: Site | None
    ) -> None:
        self.summary = summary
        self._table, self._site = table, site

    @cached_property
    def faces(self) -> pd.DataFrame:
        """One row for each face."""
        return self._table("faces")

    @cached_property
    def cells(self) -> pd.DataFrame:
        """One row for each exposed cell; empty with `cells="none"`."""
        return pd.DataFrame() if self.summary["settings"]["cells"] == "none" else self._table("cells")

    @cached_property
    def buildings(self) -> pd.DataFrame:
        """One row for each building and kind of surface."""
        return self._table("buildings")

    def write(self, output: str | os.PathLike[str], format: str = "shp", overwrite: bool = False) -> Path:
        """Write the layers, their styles, `overview.png` and `summary.json` to a folder, and return it."""
        where = options.parse(options.Output, {"output": output, "format": format, "overwrite": overwrite})
        inputs = self._site.origins if self._site else []
        folder = open_folder(where, inputs, {name: self.faces[name] for name in self.faces})
        with folder.staged() as staging:
            write_results(staging, gather(self._pieces()), self.summary, where.format, self._site)
        return folder.path

    def _pieces(self) -> Iterator[tuple[str, pd.DataFrame]]:
        for name in LAYERS:
            table = getattr(self, name)
            for first in range(0, max(len(table), 1) if len(table.columns) else 0, _ROWS_AT_ONCE):
                yield name, table.iloc[first : first + _ROWS_AT_ONCE]

    def __repr__(self) -> str:
        return summary_text(self.summary)


def open_folder(
    where: options.Output, inputs: list[Path], columns: dict[str, Iterable[Any]] | None = None
) -> Folder:
    """Check, before any work, that results with these text columns can be written there."""
    if where.format == "shp" and columns:
        from roofsun.writers.shapefile import check_fits

        check_fits(columns)
    return Folder(where.output, planned_files(where.format), where.overwrite, inputs)


def open_results(directory: str | os.PathLike[str]) -> Results:
    """Open a folder that `roofsun analyze` or `Results.write` made. Each table is read when first used."""
    from roofsun.writers.stored import read_layer, read_summary

    folder = Path(directory).expanduser().absolute()
    summary = read_summary(folder)
    return Results(summary, lambda name: read_layer(folder, name, summary["layers"][name]), None)
