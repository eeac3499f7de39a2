"""An analysis that goes straight to a folder, tile by tile, so that its cells never have to fit in memory."""

from collections.abc import Callable, Iterator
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
from roofsun.errors import RoofsunError
from roofsun.options import Output
from roofsun.progress import listener
from roofsun.tables import fields
from roofsun.tables.arrow import GEOMETRY
from roofsun.tables.fields import Tables
from roofsun.tables.layer import Layer
from roofsun.version import VERSION
from roofsun.writers.publishing.failures import other_failure
from roofsun.writers.publishing.folder import Folder
from roofsun.writers.publishing.moves import KEPT
from roofsun.writers.results import LAYERS, open_folder, planned_files, write_results
from roofsun.writers.spool import Spool, digest, recipe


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


def compute_into(
    folder: Folder, analysis: Analysis, where: Output, write: Callable[[Path, FinishedTiles], None]
) -> None:
    """Compute the tiles that a stopped run has not left, and publish what `write` puts in the folder it is given."""
    with _not_about_the_output():
        this_run = recipe(analysis.options | {"version": VERSION}, analysis.origins)
    run = digest(this_run | {"--format": where.format})
    if where.resume:
        if folder.finish(run):
            return
        folder.check(planned_files(where.format))
    keys = list(analysis.cell_counts)
    with folder.staged(run) as staging:
        spool = Spool(staging.with_name(KEPT))
        with spool.begun(folder.name, this_run, where.resume, where.overwrite):
            for key, tables in _computed(analysis, skip={key for key in keys if spool.has(key)}):
                spool.put(key, tables)
                tables.clear()
            listener().stage("Writing")
            analysis.cache.forget_scenes()
            write(staging, FinishedTiles(spool, keys))


def _computed(analysis: Analysis, skip: set[TileKey]) -> Iterator[tuple[TileKey, Tables]]:
    show_shading = partial(listener().stage, "Shading")
    with _not_about_the_output():
        show_shading(0)
        yield from run_tiles(analysis, show_shading, skip)


@contextmanager
def _not_about_the_output() -> Iterator[None]:
    """Keep an error of the system in this block from being taken for a failure to write."""
    try:
        yield
    except RoofsunError:
        raise
    except OSError as error:
        raise other_failure(error) from error


def analyse_to_folder(analysis: FaceAnalysis, where: Output) -> None:
    text_columns = fields.labels(analysis.faces) | analysis.cache.attributes
    folder = open_folder(where, analysis.origins, text_columns, crs=analysis.site.frame.crs)

    def write(staging: Path, finished: FinishedTiles) -> None:
        summary, side_tables = summarise(analysis, finished.table)
        write_results(staging, finished.layers, summary, side_tables, where.format, analysis.site)

    compute_into(folder, analysis, where, write)
