"""`roofsun analyze`"""

from typing import Any

import click

from roofsun.cli.console import Console
from roofsun.cli.options import Command, shared, take
from roofsun.study.options import Inputs, Output, Settings


@click.command(cls=Command)
@click.argument("buildings")
@click.argument("dtm", nargs=-1)
@shared(Inputs, Settings, Output)
def analyze(
    buildings: str, dtm: tuple[str, ...], as_json: bool, quiet: bool, verbose: bool, **given: Any
) -> None:
    """Irradiation of every cell, face and building.

    BUILDINGS is a 3D shapefile, CityGML, CityJSON, a layer of footprints or a mesh. DTM is the terrain:
    GeoTIFF, ASC, XYZ or a layer of points; give several for a fine one with a coarse one around it.
    Each can be a file, an archive, a folder or a quoted glob.
    """
    inputs, settings, where = (take(kind, given) for kind in (Inputs, Settings, Output))
    console = Console(quiet, verbose)
    with console.working() as show:
        show("Reading", None)
        from roofsun.api.results import check_folder
        from roofsun.api.streaming import run_to_folder
        from roofsun.study.engine import Engine
        from roofsun.study.loading import load_site
        from roofsun.study.run import Run

        check_folder(where, [buildings, *dtm])
        run = Run(Engine(load_site([buildings], dtm, inputs), stages_kept=0), settings)
        console.report(run.notes)
        summary = run_to_folder(run, where, show)
    console.conclude(summary, where.output, as_json)
