"""`roofsun analyze`"""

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
    Inputs,
    Output,
    Settings,
)


@click.command(cls=Command)
@click.argument("buildings")
@click.argument("dtm", nargs=-1)
@shared(Inputs, Settings, Output)
def analyze(buildings: str, dtm: tuple[str, ...], **given: Any) -> None:
    """Irradiation of every cell, face and building.

    BUILDINGS is a 3D shapefile, CityGML, CityJSON, a layer of footprints or a mesh. DTM is the terrain:
    GeoTIFF, ASC, XYZ or a layer of points; give several for a fine one with a coarse one around it.
    Each can be a file, an archive, a folder or a glob.
    """
    reading = keywords(given, Inputs)
    settings = keywords(given, Settings)
    console = console_for(given)
    with console.working():
        output = checked_output(given, [buildings, *dtm])
        results = roofsun.load(buildings, dtm, **reading).analyze(**settings, **output)
    console.conclude(results, output["output"])
