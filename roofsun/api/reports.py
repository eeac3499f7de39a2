"""The folder that `roofsun face` writes."""

import json
from dataclasses import replace
from typing import Any

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.options.pv import PvOptions
from roofsun.options.settings import Output, Settings
from roofsun.plots import report
from roofsun.pv.analysis import is_a_year, pv_analysis
from roofsun.queries.report_data import ReportData
from roofsun.queries.timeseries import timeseries
from roofsun.tables import fields as tables
from roofsun.writers import exchange
from roofsun.writers.results import as_layers, open_folder, write_results

FILES = [*report.FILES, *exchange.FILES, "timeseries.csv", "casters.csv", "skyline.csv"]
_CASTERS = 5


def portray(cache: SiteCache, settings: Settings, pv: PvOptions) -> ReportData:
    """With PV if the sky allows it, or if any of its options was given."""
    settings = replace(settings, cells="polygons")
    wanted = pv != PvOptions() or (
        settings.is_real_sky and is_a_year(cache.site_sky(settings, real_hours=True))
    )
    return ReportData(pv_analysis(cache, settings, pv) if wanted else FaceAnalysis(cache, settings))


def write_report(report_data: ReportData, where: Output, cell: int | None, by_step: bool) -> dict[str, Any]:
    """Results for the one face or building, and `FILES`. Returns the summary."""
    run = report_data.run
    folder = open_folder(where, run.origins, tables.labels(run.faces) | run.cache.pass_through.columns, FILES)
    summary, side_tables = report_data.summarised
    series = timeseries(run, by_step, cell).reset_index()
    side_tables = side_tables | {
        "timeseries": series.assign(time=[moment.isoformat() for moment in series["time"]]),
        "casters": report_data.casters,
        "skyline": report_data.skyline.reset_index(),
    }
    with folder.staged() as staging:
        page = report.report(report_data)
        for name in report.FILES:
            page.savefig(staging / name)
        exchange.write_exchange_files(
            staging, report_data.skyline, report_data.shading, report_data.frame.latitude
        )
        about = {"id": report_data.id, "skyline_of": str(report_data.main_face.id[0]), "cell": cell}
        about["casters"] = json.loads(report_data.casters[:_CASTERS].to_json(orient="records"))
        return write_results(
            staging,
            as_layers(report_data.tables),
            summary | {"report": about},
            side_tables,
            where.format,
            run.site,
        )
