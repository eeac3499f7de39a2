"""The results of an analysis, in memory or from a folder."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from roofsun.errors import UsageError
from roofsun.study import options
from roofsun.study.site import Site
from roofsun.writers.arrow import to_arrow
from roofsun.writers.folder import Folder
from roofsun.writers.layers import Layer
from roofsun.writers.results import LAYERS, planned_files, write_results
from roofsun.writers.words import summary_text

_ROWS_AT_ONCE = 200_000


class Results:
    """Three tables and a summary. Get one from `City.analyze` or `open_results`.

    `docs/outputs.md` defines the fields. The `geometry` column holds shapely polygons in the input's CRS.
    """

    def __init__(
        self,
        summary: dict[str, Any],
        table: Callable[[str], pd.DataFrame],
        site: Site | None = None,
        origins: Sequence[Path] = (),
    ) -> None:
        self.summary = summary
        self._table, self._site, self._origins = table, site, list(origins)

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
            layers = {
                name: Layer(name, partial(_pieces, to_arrow(table)))
                for name in LAYERS
                if len((table := getattr(self, name)).columns)
            }
            write_results(staging, layers, self.summary, self.tables, where.format, self._site)
        return folder.path

    def __repr__(self) -> str:
        return summary_text(self.summary)


def _pieces(table: pa.Table) -> Iterator[pa.Table]:
    return (table.slice(first, _ROWS_AT_ONCE) for first in range(0, max(len(table), 1), _ROWS_AT_ONCE))


def check_folder(where: options.Output, inputs: Iterable[str]) -> None:
    """Refuse before the inputs are read, if results could not be written."""
    open_folder(where, [Path(name).resolve() for name in inputs])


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
    from roofsun.writers.stored import read_summary, read_table

    folder = Path(directory).expanduser().absolute()
    summary = read_summary(folder)
    return Results(summary, partial(read_table, folder, summary))
