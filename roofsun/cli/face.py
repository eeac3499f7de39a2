"""`roofsun face`"""

from typing import Any

import click

import roofsun
from roofsun.cli.options import (
    Command,
    checked_output,
    console_for,
    keywords,
    load_keywords_for_pv,
    shared,
    take,
)
from roofsun.errors import UsageError
from roofsun.options import (
    Inputs,
    Output,
    PvOptions,
    Settings,
)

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
def face(buildings: str, dtm: tuple[str, ...], cell: int | None, **given: Any) -> None:
    """A one-page report on one face or building, and who casts its shade.

    Name it with --face or --building. The folder also gets its time series, its skyline for PVGIS and
    PVsyst, and its hourly shading for SAM. With --weather the report has PV and money.
    """
    reading = load_keywords_for_pv(given)
    settings = keywords(given, Settings, PvOptions)
    chosen = take(Settings, given)
    faces, whole_buildings = chosen.face or (), chosen.building or ()
    if len(faces) + len(whole_buildings) != 1:
        raise UsageError(
            "Name one --face or one --building. `roofsun analyze` lists their ids in its layers."
        )
    console = console_for(given)
    with console.working():
        output = checked_output(given, [buildings, *dtm], _FOLDER)
        city = roofsun.load(buildings, dtm, **reading)
        subject = city.face(faces[0]) if faces else city.building(whole_buildings[0])
        folder = subject.write_report(cell=cell, **settings, **output)
    console.conclude(roofsun.open_results(folder), output["output"], start_with="report.pdf")
