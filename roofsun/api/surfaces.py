"""Analysing every pixel of a surface model or a laser scan."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from roofsun.analysis.raster_analysis import RasterAnalysis
from roofsun.api.keywords import Files, as_paths, warn
from roofsun.api.results import Results, open_results
from roofsun.api.streaming import Show, spooled
from roofsun.errors import UsageError
from roofsun.options import settings as options
from roofsun.plots.overview import write_raster_overview
from roofsun.tables import fields as tables
from roofsun.tables.arrow import to_arrow
from roofsun.tables.layer import Layer
from roofsun.writers.names import RESERVED
from roofsun.writers.rasters import write_rasters, write_siting
from roofsun.writers.results import OVERVIEW, open_folder, write_layers, write_summary
from roofsun.writers.styles import write_raster_style, write_styles


def surface(dsm: str | os.PathLike[str], dtm: Files | None = None, **keywords: Any) -> Results:
    """As `roofsun surface`. Rasters need a folder, so the results are always written, to `output`."""
    if idle := keywords.keys() & set(options.NOT_FOR_PIXELS):
        raise UsageError(f"surface() has no option {idle.pop()!r}. It belongs to analyze().")
    *chosen, where = options.parse_each(
        keywords, options.Inputs, options.Settings, options.RasterOptions, options.Output
    )
    run = RasterAnalysis(as_paths([dsm])[0], as_paths(dtm), *chosen)
    pixels_to_folder(run, where)
    warn(run.notes.warnings)
    return open_results(where.output)


def pixels_to_folder(run: RasterAnalysis, where: options.Output, show: Show | None = None) -> dict[str, Any]:
    """Returns the summary."""
    if where.format == "cityjson":
        raise UsageError(
            "A surface model has no buildings to write as CityJSON. Use `roofsun analyze --surface`."
        )
    frame, raster_options, pass_through = run.site.frame, run.raster_options, {}
    if run.footprints:
        pass_through = {
            "bldg_id": run.footprints.buildings.ids,
            **tables.PassThrough(run.footprints.buildings.attributes, RESERVED).columns,
        }
    folder = open_folder(where, run.origins, pass_through)
    with (
        spooled(run, run.options, folder, where, show) as (staging, finished),
        ThreadPoolExecutor(1) as aside,
    ):
        summary, layers = run.summarise(finished.table), finished.layers
        if run.footprints:
            buildings = to_arrow(run.buildings(finished.table("sums"), RESERVED))
            layers["buildings"] = Layer("buildings", lambda: iter([buildings]))
        storing = aside.submit(write_layers, staging, layers, where.format, frame.crs, run.settings.jobs)
        rasters = write_rasters(
            staging, finished.pieces("pixels"), run.surface_model.dsm.affine, run.first, run.end, frame.crs
        )
        if raster_options.orientation:
            rasters |= write_siting(
                staging, raster_options.shadow_limits, raster_options.min_patch / run.raster.pixel_m**2
            )
        for name, path in run.surface_model.paths.items() if raster_options.save_models else ():
            rasters[name] = shutil.copyfile(path, staging / path.name).name
        main = staging / rasters["w_m2" if run.settings.at else "kwh_m2"]
        scale = write_raster_overview(staging / OVERVIEW, main, frame, summary)
        write_raster_style(main.with_suffix(".qml"), scale)
        write_styles(staging, storing.result(), scale)
        return write_summary(staging, summary | {"rasters": rasters, "layers": storing.result()})
