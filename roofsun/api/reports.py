"""The folder that `roofsun face` writes."""

import json
from dataclasses import replace
from typing import Any

from roofsun.api.results import open_folder
from roofsun.pv.options import Pv
from roofsun.pv.study import is_a_year, pv_run
from roofsun.study import tables
from roofsun.study.engine import Engine
from roofsun.study.options import Output, Settings
from roofsun.study.portrait import Portrait
from roofsun.study.run import Run
from roofsun.study.timeseries import timeseries
from roofsun.writers import exchange, report
from roofsun.writers.results import as_layers, write_results

FILES = [*report.FILES, *exchange.FILES, "timeseries.csv", "casters.csv", "skyline.csv"]
_CASTERS = 5


def portray(engine: Engine, settings: Settings, pv: Pv) -> Portrait:
    """With PV if the sky allows it, or if any of its options was given."""
    settings = replace(settings, cells="polygons")
    wanted = pv != Pv() or (settings.is_real_sky and is_a_year(engine.skies(settings, real_hours=True)))
    return Portrait(pv_run(engine, settings, pv) if wanted else Run(engine, settings))


def write_report(portrait: Portrait, where: Output, cell: int | None, by_step: bool) -> dict[str, Any]:
    """Results for the one face or building, and `FILES`. Returns the summary."""
    run = portrait.run
    folder = open_folder(where, run.origins, tables.labels(run.faces) | run.engine.carried.columns, FILES)
    summary, side_tables = portrait.summarised
    series = timeseries(run, by_step, cell).reset_index()
    side_tables = side_tables | {
        "timeseries": series.assign(time=[moment.isoformat() for moment in series["time"]]),
        "casters": portrait.casters,
        "skyline": portrait.skyline.reset_index(),
    }
    with folder.staged() as staging:
        page = report.report(portrait)
        for name in report.FILES:
            page.savefig(staging / name)
        exchange.write_exchange_files(staging, portrait.skyline, portrait.shading, portrait.frame.latitude)
        about = {"id": portrait.id, "skyline_of": str(portrait.main_face.id[0]), "cell": cell}
        about["casters"] = json.loads(portrait.casters[:_CASTERS].to_json(orient="records"))
        return write_results(
            staging,
            as_layers(portrait.tables),
            summary | {"report": about},
            side_tables,
            where.format,
            run.site,
        )
