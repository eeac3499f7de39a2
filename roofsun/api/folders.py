"""An analysis that goes straight to a folder, tile by tile, so that its cells never have to fit in memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pandas as pd
import pyarrow as pa

from roofsun.analysis.base import Analysis
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.analysis.scheduler import run_tiles
from roofsun.analysis.summary import summarise
from roofsun.analysis.tiles import TileKey
from roofsun.options import Output
from roofsun.progress import listener
from roofsun.tables import fields
from roofsun.tables.arrow import GEOMETRY
from roofsun.tables.layer import Layer
from roofsun.version import VERSION
from roofsun.writers.folder import KEPT, Folder
from roofsun.writers.results import LAYERS, open_folder, write_results
from roofsun.writers.spool import Spool, recipe


class FinishedTiles:
    """A whole run's tables, on disk."""

    def __init__(self, spool: Spool, keys: list[TileKey]) -> None:
        self._spool = spool
        self._keys = keys

    @property
    def layers(self) -> dict[str, Layer]:
        names = self._spool.names(self._keys[0])
        return {name: Layer(name, partial(self.pieces, name)) for name in LAYERS if name in names}

    def pieces(self, name: str) -> Iterator[pa.Table]:
        return self._spool.tables(name, self._keys)

    def table(self, name: str) -> pd.DataFrame:
        """Whole, without its geometry."""
        whole = pa.concat_tables(self.pieces(name))
        return whole.select([column for column in whole.column_names if column != GEOMETRY]).to_pandas()


@contextmanager
def computed(analysis: Analysis, folder: Folder, where: Output) -> Iterator[tuple[Path, FinishedTiles]]:
    """Compute the tiles that a stopped run has not left. Yields the folder to write into, and the tables."""
    keys = list(analysis.cell_counts)
    show_shading = partial(listener().stage, "Shading")
    with folder.staged() as staging:
        spool = Spool(staging.with_name(KEPT))
        this_run = recipe(analysis.options | {"version": VERSION}, analysis.origins)
        with spool.begun(folder.name, this_run, where.resume, where.overwrite):
            show_shading(0)
            for key, tables in run_tiles(
                analysis, show_shading, skip={key for key in keys if spool.has(key)}
            ):
                spool.put(key, tables)
                tables.clear()
            listener().stage("Writing")
            analysis.cache.forget_scenes()
            yield staging, FinishedTiles(spool, keys)


def analyse_to_folder(analysis: FaceAnalysis, where: Output) -> None:
    text_columns = fields.labels(analysis.faces) | analysis.cache.attributes
    folder = open_folder(where, analysis.origins, text_columns)
    with computed(analysis, folder, where) as (staging, finished):
        summary, side_tables = summarise(analysis, finished.table)
        write_results(staging, finished.layers, summary, side_tables, where.format, analysis.site)
