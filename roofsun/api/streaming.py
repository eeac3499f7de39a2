"""An analysis that goes straight to a folder, tile by tile, so that its cells never have to fit in memory."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import pyarrow as pa

from roofsun.api.results import open_folder
from roofsun.study import tables
from roofsun.study.options import Output, as_json
from roofsun.study.run import Run
from roofsun.study.summary import summarise
from roofsun.version import VERSION
from roofsun.writers.arrow import GEOMETRY
from roofsun.writers.folder import KEPT
from roofsun.writers.layers import Layer
from roofsun.writers.results import LAYERS, write_results
from roofsun.writers.spool import Spool, recipe

# Told the stage, and the share of it that is done.
Show = Callable[[str, float | None], None]


def run_to_folder(run: Run, where: Output, show: Show | None = None) -> dict[str, Any]:
    """Returns the summary."""
    show = show or (lambda stage, share: None)
    folder = open_folder(where, run.origins, tables.labels(run.faces) | run.engine.carried.columns)
    settings = as_json(run.site.inputs) | as_json(run.settings) | {"version": VERSION}
    settings |= run.extension.settings if run.extension else {}
    keys = list(run.tiles)
    with folder.staged() as staging:
        spool = Spool(staging.with_name(KEPT))
        with spool.begun(folder.name, recipe(settings, run.origins), where.resume, where.overwrite):
            show("Shading", 0)
            for key, found in run.tables(partial(show, "Shading"), {key for key in keys if spool.has(key)}):
                spool.put(key, found)
                found.clear()

            def table(name: str) -> pd.DataFrame:
                whole = pa.concat_tables(spool.tables(name, keys))
                return whole.drop_columns([GEOMETRY] * (GEOMETRY in whole.column_names)).to_pandas()

            show("Writing", None)
            run.engine.forget_stages()
            layers = {
                name: Layer(name, partial(spool.tables, name, keys))
                for name in LAYERS
                if name in spool.names(keys[0])
            }
            summary, side_tables = summarise(run, table)
            return write_results(staging, layers, summary, side_tables, where.format, run.site)
