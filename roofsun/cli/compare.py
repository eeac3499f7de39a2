"""`roofsun compare`"""

from functools import partial
from typing import Any

import click

from roofsun.cli.analyze import load
from roofsun.cli.console import Console
from roofsun.cli.options import Command, shared, take, take_output
from roofsun.options.settings import Change, Inputs, Output, Settings

_FOLDER = "roofsun-compare"


@click.command(cls=Command)
@click.argument("buildings")
@click.argument("dtm", nargs=-1)
@shared(
    Change,
    Inputs,
    Settings,
    Output,
    without=("at", "no_shading", "resume", "class_limits", "cell_months"),
    folder=_FOLDER,
)
def compare(**given: Any) -> None:
    """What the neighbours gain or lose if a building is added or removed.

    Only the faces that the change can affect are computed.
    """
    change, inputs, settings = (take(kind, given) for kind in (Change, Inputs, Settings))
    console, where = Console(given["quiet"], given["verbose"]), take_output(given, _FOLDER)
    with console.working() as show:
        cache = load(inputs, given, where, show, stages_kept=0)
        from roofsun.api.results import in_memory, open_results
        from roofsun.queries import comparison

        found = comparison.compare(cache, settings, change, partial(show, "Shading"))
        console.report(found.notes)
        show("Writing", None)
        results = in_memory(found.summary, found.tables, {}, cache, found.origins)
        summary = open_results(results.write(where.output, where.format, where.overwrite)).summary
    console.conclude(summary, where.output, given["as_json"])
