"""From the keywords of `analyze` and `pv` to their results, for a city, a building or a face alike."""

from collections.abc import Mapping
from typing import Any

from roofsun import options
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.analysis.scheduler import run_in_memory
from roofsun.analysis.summary import summarise
from roofsun.api.folders import analyse_to_folder
from roofsun.api.keywords import announce, output_of
from roofsun.api.loaded_site import LoadedSite
from roofsun.api.results import Results, in_memory, open_results
from roofsun.options import Output, PvOptions, Settings
from roofsun.pv.analysis import pv_analysis


def analyze(loaded: LoadedSite, keywords: Mapping[str, Any]) -> Results:
    settings = options.parse(Settings, keywords, beside=(Output,))
    return _results(loaded, FaceAnalysis(loaded.cache, settings), output_of(keywords))


def pv(loaded: LoadedSite, keywords: Mapping[str, Any]) -> Results:
    pv = options.parse(PvOptions, keywords, beside=(Settings, Output))
    settings = options.parse(Settings, keywords, beside=(PvOptions, Output))
    return _results(loaded, pv_analysis(loaded.cache, settings, pv), output_of(keywords))


def _results(loaded: LoadedSite, analysis: FaceAnalysis, where: Output | None) -> Results:
    announce(analysis.notes, loaded.site.notes)
    if where:
        analyse_to_folder(analysis, where)
        return open_results(where.output)
    tables = run_in_memory(analysis)
    summary, side_tables = summarise(analysis, tables.__getitem__)
    return in_memory(summary, tables, side_tables, loaded, analysis.origins)
