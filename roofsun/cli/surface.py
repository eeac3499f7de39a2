"""`roofsun surface`"""

from typing import Any

import click

import roofsun
from roofsun.cli.options import (
    Command,
    checked_output,
    console_for,
    keywords,
    shared,
)
from roofsun.options import (
    NOT_FOR_PIXELS,
    Inputs,
    Output,
    RasterOptions,
    Settings,
)


@click.command(cls=Command)
@click.argument("dsm", metavar="DSM_OR_LIDAR")
@click.argument("dtm", nargs=-1)
@shared(Inputs, Settings, RasterOptions, Output, without=NOT_FOR_PIXELS)
def surface(dsm: str, dtm: tuple[str, ...], **given: Any) -> None:
    """Irradiation of every pixel of ground and roof, and of the facades between them.

    DSM_OR_LIDAR is a GeoTIFF or ASC of the surface, or a scan as LAS, LAZ or text; a scan gets pixels of
    --cell-size. DTM adds the hills around it.
    """
    settings = keywords(given, Inputs, Settings, RasterOptions)
    console = console_for(given)
    with console.working():
        output = checked_output(given, [dsm, *dtm])
        results = roofsun.surface(dsm, dtm, **settings, **output)
    console.conclude(results, output["output"])
