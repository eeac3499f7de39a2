"""`roofsun pv`"""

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
from roofsun.options import (
    Inputs,
    Output,
    PvOptions,
    Settings,
)


@click.command(cls=Command)
@click.argument("buildings")
@click.argument("dtm", nargs=-1)
@shared(Inputs, Settings, PvOptions, Output, without=("at",))
def pv(buildings: str, dtm: tuple[str, ...], **given: Any) -> None:
    """Modules on every roof, their yield, and when they pay.

    It needs --weather, and writes what `analyze` writes, with the PV fields and a layer of modules.
    """
    reading = load_keywords_for_pv(given)
    settings = keywords(given, Settings, PvOptions)
    take(PvOptions, given).check_sky(take(Settings, given))
    console = console_for(given)
    with console.working():
        output = checked_output(given, [buildings, *dtm])
        results = roofsun.load(buildings, dtm, **reading).pv(**settings, **output)
    console.conclude(results, output["output"])
