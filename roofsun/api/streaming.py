"""An analysis that goes straight to a folder, so that its cells never have to fit in memory."""

from collections.abc import Callable
from functools import partial
from typing import Any

from roofsun.api.results import open_folder
from roofsun.study import tables
from roofsun.study.engine import Engine
from roofsun.study.options import Output, Settings
from roofsun.study.run import Run
from roofsun.study.site import Site
from roofsun.study.summary import summarise
from roofsun.writers.results import gather, write_results


def analyze_to_folder(
    site: Site, settings: Settings, where: Output, show: Callable[[str, float | None], None]
) -> dict[str, Any]:
    """Returns the summary. `show` is told the stage, and the share of it that is done."""
    engine = Engine(site, stages_kept=1)
    run = Run(engine, settings)
    folder = open_folder(where, site.origins, tables.labels(site, run.faces) | engine.carried.columns)
    with folder.staged() as staging:
        show("Shading", 0)
        layers = gather(run.layers(partial(show, "Shading")), spool=staging.parent)
        show("Writing", None)
        return write_results(staging, layers, summarise(run), where.format, site)
