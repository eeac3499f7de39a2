"""`roofsun analyze`"""

from collections.abc import Callable
from typing import Any

import click

from roofsun.cli.console import Console
from roofsun.cli.options import Command, shared, take
from roofsun.options.settings import Inputs, Output, Settings


@click.command(cls=Command)
@click.argument("buildings")
@click.argument("dtm", nargs=-1)
@shared(Inputs, Settings, Output)
def analyze(**given: Any) -> None:
    """Irradiation of every cell, face and building.

    BUILDINGS is a 3D shapefile, CityGML, CityJSON, a layer of footprints or a mesh. DTM is the terrain:
    GeoTIFF, ASC, XYZ or a layer of points; give several for a fine one with a coarse one around it.
    Each can be a file, an archive, a folder or a quoted glob.
    """
    inputs, settings = take(Inputs, given), take(Settings, given)

    def plan(cache: Any) -> Any:
        from roofsun.analysis.face_analysis import FaceAnalysis

        return FaceAnalysis(cache, settings)

    analyse_to_folder(inputs, plan, given)


def analyse_to_folder(inputs: Inputs, plan: Callable[[Any], Any], given: dict[str, Any]) -> None:
    """Load the site, have `plan` make a run of its engine, and write and print the results."""
    console, where = Console(given["quiet"], given["verbose"]), take(Output, given)
    with console.working() as show:
        cache = load(inputs, given, where, show, stages_kept=0)
        from roofsun.api.streaming import run_to_folder

        run = plan(cache)
        console.report(run.notes)
        summary = run_to_folder(run, where, show)
    console.conclude(summary, where.output, given["as_json"])


def load(
    inputs: Inputs,
    given: dict[str, Any],
    where: Output | None,
    show: Callable[..., None],
    stages_kept: int = 2,
) -> Any:
    """The engine for the command's BUILDINGS and DTM, once it is clear that results can go to `where`."""
    show("Reading", None)
    from roofsun.analysis.cache import SiteCache
    from roofsun.site.loading import load_site
    from roofsun.writers.names import RESERVED
    from roofsun.writers.results import check_folder

    if where:
        check_folder(where, [given["buildings"], *given["dtm"]])
    return SiteCache(load_site([given["buildings"]], given["dtm"], inputs), stages_kept, RESERVED)
