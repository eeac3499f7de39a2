"""An analysis that goes straight to a folder, tile by tile, so that its cells never have to fit in memory."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.analysis.scheduler import Analysis
from roofsun.analysis.summary import summarise
from roofsun.irradiance.tile_scene import TileKey
from roofsun.options.settings import Output
from roofsun.tables import fields as tables
from roofsun.tables.arrow import GEOMETRY
from roofsun.tables.layer import Layer
from roofsun.version import VERSION
from roofsun.writers.folder import KEPT, Folder
from roofsun.writers.results import LAYERS, open_folder, write_results
from roofsun.writers.spool import Spool, recipe

# Told the stage, and the share of it that is done.
Show = Callable[[str, float | None], None]


class Finished:
    """A run's tables, in the spool."""

    def __init__(self, spool: Spool, keys: list[TileKey]) -> None:
        self._spool, self._keys = spool, keys

    @property
    def layers(self) -> dict[str, Layer]:
        return {
            name: Layer(name, partial(self.pieces, name))
            for name in LAYERS
            if name in self._spool.names(self._keys[0])
        }

    def pieces(self, name: str) -> Iterator[pa.Table]:
        return self._spool.tables(name, self._keys)

    def table(self, name: str) -> pd.DataFrame:
        """Whole, without its geometry."""
        whole = pa.concat_tables(self.pieces(name))
        return whole.drop_columns([GEOMETRY] * (GEOMETRY in whole.column_names)).to_pandas()


@contextmanager
def spooled(
    run: Analysis, options: dict[str, Any], folder: Folder, where: Output, show: Show | None
) -> Iterator[tuple[Path, Finished]]:
    """Compute the tiles that are not there yet. Yields the folder to write the results into, and the tables."""
    show = show or (lambda stage, share: None)
    with folder.staged() as staging:
        spool, keys = Spool(staging.with_name(KEPT)), list(run.cell_counts)
        with spool.begun(
            folder.name, recipe(options | {"version": VERSION}, run.origins), where.resume, where.overwrite
        ):
            show("Shading", 0)
            for key, found in run.tables(partial(show, "Shading"), {key for key in keys if spool.has(key)}):
                spool.put(key, found)
                found.clear()
            show("Writing", None)
            run.cache.forget_stages()
            yield staging, Finished(spool, keys)


def run_to_folder(run: FaceAnalysis, where: Output, show: Show | None = None) -> dict[str, Any]:
    """Returns the summary."""
    folder = open_folder(where, run.origins, tables.labels(run.faces) | run.cache.pass_through.columns)
    with spooled(run, run.options, folder, where, show) as (staging, finished):
        summary, side_tables = summarise(run, finished.table)
        return write_results(staging, finished.layers, summary, side_tables, where.format, run.site)
