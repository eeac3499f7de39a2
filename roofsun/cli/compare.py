"""`roofsun compare`"""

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
    Change,
    Inputs,
    Output,
    Settings,
)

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
def compare(buildings: str, dtm: tuple[str, ...], **given: Any) -> None:
    """What the neighbours gain or lose if a building is added or removed.

    Only the faces that the change can affect are computed.
    """
    settings = keywords(given, Change, Settings)
    reading = keywords(given, Inputs)
    console = console_for(given)
    with console.working():
        output = checked_output(given, [buildings, *dtm], _FOLDER)
        roofsun.load(buildings, dtm, **reading).compare(**settings, **output)
    console.conclude(roofsun.open_results(output["output"]), output["output"])
