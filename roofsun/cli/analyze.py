"""`roofsun analyze`"""

import json
from pathlib import Path
from typing import Any

import click

from roofsun.cli.console import Console, echo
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
        from roofsun.api.results import open_folder
        from roofsun.api.streaming import run_to_folder
        from roofsun.study.engine import Engine
        from roofsun.study.loading import load_site
        from roofsun.study.run import Run
        from roofsun.writers.words import summary_text

        open_folder(where, [Path(name).resolve() for name in (buildings, *dtm)])
        run = Run(Engine(load_site([buildings], dtm, inputs), stages_kept=0), settings)
        console.report(run.notes)
        summary = run_to_folder(run, where, show)
    if as_json:
        click.echo(json.dumps(summary, indent=1))
    elif not quiet:
        echo(f"{summary_text(summary)}\n\nResults are in {where.output}: start with overview.png.")
