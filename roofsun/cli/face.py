"""`roofsun face`"""

from typing import Any

import click

from roofsun.cli.analyze import load
from roofsun.cli.console import Console
from roofsun.cli.options import Command, shared, take, take_output
from roofsun.errors import UsageError
from roofsun.options.pv import PvOptions
from roofsun.options.settings import Inputs, Output, Settings

_FOLDER = "roofsun-face"


@click.command(cls=Command)
@click.argument("buildings")
@click.argument("dtm", nargs=-1)
@click.option("--cell", type=int, metavar="N", help="Give the time series for this cell of the face.")
@shared(
    Inputs,
    Settings,
    PvOptions,
    Output,
    without=("at", "bbox", "cells", "resume", "scheduler"),
    folder=_FOLDER,
)
def face(cell: int | None, **given: Any) -> None:
    """A one-page report on one face or building, and who casts its shade.

    Name it with --face or --building. The folder also gets its time series, its skyline for PVGIS and
    PVsyst, and its hourly shading for SAM. With --weather the report has PV and money.
    """
    inputs, settings, pv = (take(kind, given) for kind in (Inputs, Settings, PvOptions))
    if len(settings.face or ()) + len(settings.building or ()) != 1:
        raise UsageError(
            "Name one --face or one --building. `roofsun analyze` lists their ids in its layers."
        )
    console, where = Console(given["quiet"], given["verbose"]), take_output(given, _FOLDER)
    with console.working() as show:
        cache = load(pv.with_demand_field(inputs), given, where, show)
        from roofsun.api.reports import portray, write_report

        report_data = portray(cache, settings, pv)
        console.report(report_data.run.notes)
        show("Shading", None)
        summary = write_report(report_data, where, cell, bool(given["step"]))
    console.conclude(summary, where.output, given["as_json"], "report.pdf")
