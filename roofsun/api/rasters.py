"""Analysing every pixel of a surface model or a laser scan."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Unpack

from roofsun import options
from roofsun.analysis.raster_analysis import RasterAnalysis
from roofsun.analysis.raster_site import load_raster_site
from roofsun.api.folders import FinishedTiles, compute_into
from roofsun.api.keyword_types import SurfaceKeywords
from roofsun.api.keywords import announce, as_sources
from roofsun.api.results import Results, open_results
from roofsun.api.signatures import with_keywords
from roofsun.api.types import FilePath, Geometries
from roofsun.errors import UsageError
from roofsun.options import Inputs, Output, RasterOptions, Settings
from roofsun.options.catalogue import quoted
from roofsun.plots.overview import write_raster_overview
from roofsun.progress import listener
from roofsun.tables.arrow import to_arrow
from roofsun.tables.layer import Layer
from roofsun.writers.names import RESERVED
from roofsun.writers.rasters import write_rasters, write_siting
from roofsun.writers.results import OVERVIEW, check_folder, open_folder, write_layers, write_summary
from roofsun.writers.styles import write_raster_style, write_styles

_KINDS = (Inputs, Settings, RasterOptions, Output)


@with_keywords
def surface(dsm: FilePath, dtm: Geometries | None = None, **keywords: Unpack[SurfaceKeywords]) -> Results:
    """Irradiation of every pixel of a surface model, and of the facades between them, as `roofsun surface`.

    Rasters need a folder, so the results are always written, to `output`.

    Parameters
    ----------
    dsm : FilePath
        A digital surface model as GeoTIFF or ASC, or a laser scan as LAS, LAZ or text. A folder or a glob
        gives its tiles.
    dtm : Geometries, optional
        The terrain, for the hills around it.

    Returns
    -------
    Results
        The facades and footprints as layers. `summary["rasters"]` names the GeoTIFFs in the folder.

    Examples
    --------
    >>> import numpy, rasterio
    >>> grid = {"crs": "EPSG:32632", "transform": rasterio.Affine(1, 0, 680000, 0, -1, 5152000)}
    >>> with rasterio.open("level.tif", "w", width=8, height=8, count=1, dtype="float32", **grid) as dsm:
    ...     dsm.write(numpy.full((8, 8), 260.0), 1)
    >>> results = roofsun.surface("level.tif", output="pixels")
    >>> results.summary["totals"]["pixels"], results.summary["rasters"]["kwh_m2"]
    (64, 'kwh_m2.tif')
    """
    if idle := keywords.keys() & set(options.NOT_FOR_PIXELS):
        raise UsageError(f"surface() has no option {idle.pop()!r}. It belongs to analyze().")
    inputs = options.parse(Inputs, keywords, _KINDS)
    settings = options.parse(Settings, keywords, _KINDS)
    raster_options = options.parse(RasterOptions, keywords, _KINDS)
    where = options.parse(Output, keywords, _KINDS)
    _check_together(settings, raster_options, where)
    (path,) = as_sources([dsm])
    if not isinstance(path, str):
        raise UsageError(f"surface() takes the path of a surface model or a scan, not {quoted(dsm)}.")
    check_folder(where, [path])

    listener().stage("Reading")
    loaded = load_raster_site(path, as_sources(dtm), inputs, settings, raster_options)
    analysis = RasterAnalysis(loaded, settings, raster_options, RESERVED)
    announce(analysis.notes)
    before_the_run = analysis.notes.copy()
    footprints = analysis.footprints
    text_columns = {"bldg_id": footprints.site.buildings.ids, **footprints.attributes} if footprints else {}
    folder = open_folder(where, analysis.origins, text_columns, crs=analysis.site.frame.crs)
    compute_into(folder, analysis, where, partial(_write, analysis, where.format))
    announce(analysis.notes, before_the_run)
    return open_results(where.output)


def _check_together(settings: Settings, raster_options: RasterOptions, where: Output) -> None:
    if settings.at and raster_options.orientation:
        raise UsageError("--orientation is for a period. Leave out --at.")
    if settings.cells == "polygons":
        raise UsageError("Facade cells are points. The faces layer has each column as a polygon.")
    if where.format == "cityjson":
        raise UsageError(
            "A surface model has no buildings to write as CityJSON. Use `roofsun analyze --surface`."
        )


def _write(analysis: RasterAnalysis, format: str, folder: Path, finished: FinishedTiles) -> None:
    """The layers are written in another thread while this one writes the rasters."""
    frame = analysis.site.frame
    summary = analysis.summarise(finished.table)
    layers = finished.layers
    if analysis.footprints:
        buildings = to_arrow(analysis.buildings(analysis.footprints, finished.table("sums")))
        layers["buildings"] = Layer("buildings", lambda: iter([buildings]))
    with ThreadPoolExecutor(1) as aside:
        stored = aside.submit(write_layers, folder, layers, format, frame.crs, analysis.settings.jobs)
        summary["rasters"] = _write_rasters(folder, analysis, finished)
        main = folder / summary["rasters"]["w_m2" if analysis.settings.at else "kwh_m2"]
        scale = write_raster_overview(folder / OVERVIEW, main, frame, summary)
        summary["layers"] = stored.result()
    write_raster_style(main.with_suffix(".qml"), scale)
    write_styles(folder, summary["layers"], scale)
    write_summary(folder, summary)


def _write_rasters(folder: Path, analysis: RasterAnalysis, finished: FinishedTiles) -> dict[str, str]:
    """Returns each raster's file by its name."""
    model, tiles, wanted = analysis.model, analysis.tiles, analysis.raster_options
    crs = analysis.site.frame.crs
    files = write_rasters(folder, finished.pieces("pixels"), model.dsm.affine, tiles.first, tiles.end, crs)
    if wanted.orientation:
        files |= write_siting(folder, wanted.shadow_limits, wanted.min_patch / tiles.raster.pixel_m**2)
    if wanted.save_models:
        files |= {name: shutil.copyfile(path, folder / path.name).name for name, path in model.paths.items()}
    return files
