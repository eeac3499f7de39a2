"""`roofsun surface`"""

from typing import Any

import click

from roofsun.cli.console import Console
from roofsun.cli.options import Command, shared, take
from roofsun.options.settings import NOT_FOR_PIXELS, Inputs, Output, RasterOptions, Settings


@click.command(cls=Command)
@click.argument("dsm", metavar="DSM_OR_LIDAR")
@click.argument("dtm", nargs=-1)
@shared(Inputs, Settings, RasterOptions, Output, without=NOT_FOR_PIXELS)
def surface(dsm: str, dtm: tuple[str, ...], as_json: bool, quiet: bool, verbose: bool, **given: Any) -> None:
    """Irradiation of every pixel of ground and roof, and of the facades between them.

    DSM_OR_LIDAR is a GeoTIFF or ASC of the surface, or a scan as LAS, LAZ or text; a scan gets pixels of
    --cell-size. DTM adds the hills around it.
    """
    inputs, settings, raster_options, where = (
        take(kind, given) for kind in (Inputs, Settings, RasterOptions, Output)
    )
    console = Console(quiet, verbose)
    with console.working() as show:
        show("Reading", None)
        from roofsun.analysis.raster_analysis import RasterAnalysis
        from roofsun.api.surfaces import pixels_to_folder
        from roofsun.writers.results import check_folder

        check_folder(where, [dsm, *dtm])
        run = RasterAnalysis(dsm, dtm, inputs, settings, raster_options)
        console.report(run.notes)
        summary = pixels_to_folder(run, where, show)
        console.report(run.notes)
    console.conclude(summary, where.output, as_json)
