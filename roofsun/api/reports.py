"""The report on one face or building, and the folder that `roofsun face` writes."""

import json
from dataclasses import replace

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.options import Output, PvOptions, Settings
from roofsun.plots import report
from roofsun.progress import listener
from roofsun.pv.analysis import is_a_year, pv_analysis
from roofsun.queries.report_data import ReportData
from roofsun.queries.timeseries import timeseries
from roofsun.tables import fields
from roofsun.writers import exchange
from roofsun.writers.results import as_layers, open_folder, write_results

FILES = [*report.FILES, *exchange.FILES, "timeseries.csv", "casters.csv", "skyline.csv"]
_CASTERS_IN_SUMMARY = 5


def report_data(cache: SiteCache, settings: Settings, pv: PvOptions) -> ReportData:
    """With PV if the sky allows it, or if any of its options was given."""
    settings = replace(settings, cells="polygons")
    with_pv = pv != PvOptions() or (
        settings.is_real_sky and is_a_year(cache.site_sky(settings, real_hours=True))
    )
    return ReportData(pv_analysis(cache, settings, pv) if with_pv else FaceAnalysis(cache, settings))


def write_report(data: ReportData, where: Output, cell: int | None, by_step: bool) -> None:
    """Results for the one face or building, and `FILES`."""
    analysis = data.analysis
    text_columns = fields.labels(analysis.faces) | analysis.cache.attributes
    folder = open_folder(where, analysis.origins, text_columns, FILES, analysis.site.frame.crs)
    listener().stage("Shading")
    summary, side_tables = data.summarised
    series = timeseries(analysis, by_step, cell).reset_index()
    side_tables = side_tables | {
        "timeseries": series.assign(time=[moment.isoformat() for moment in series["time"]]),
        "casters": data.casters,
        "skyline": data.skyline.reset_index(),
    }
    summary = summary.copy()
    summary["report"] = {
        "id": data.id,
        "skyline_of": str(data.main_face.id[0]),
        "cell": cell,
        "casters": json.loads(data.casters[:_CASTERS_IN_SUMMARY].to_json(orient="records")),
    }
    with folder.staged() as staging:
        page = report.report(data)
        for name in report.FILES:
            page.savefig(staging / name)
        exchange.write_exchange_files(staging, data.skyline, data.shading, data.frame.latitude)
        write_results(staging, as_layers(data.tables), summary, side_tables, where.format, analysis.site)
