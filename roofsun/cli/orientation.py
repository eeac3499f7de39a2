"""`roofsun orientation`"""

from dataclasses import fields
from typing import Any

import click

from roofsun.cli.analyze import load
from roofsun.cli.console import Console, echo
from roofsun.cli.options import Command, shared, take
from roofsun.errors import UsageError
from roofsun.options import parsers as values
from roofsun.options.settings import Inputs, Settings

_IDLE = tuple(f.name for f in fields(Settings) if f.metadata["group"] in ("what", "run", "output"))


@click.command(cls=Command)
@click.argument("buildings")
@click.argument("dtm", nargs=-1)
@click.option(
    "--point", required=True, metavar="X,Y,HEIGHT", help="In the buildings' CRS, and metres above the ground."
)
@shared(Inputs, Settings, without=(*_IDLE, "at", "cell_size"))
def orientation(point: str, **given: Any) -> None:
    """The tilt and azimuth that collect most at a point, by year and by month."""
    try:
        x, y, height_m = values.point(point)
    except ValueError:
        raise UsageError(f"--point: expected X,Y,HEIGHT, not {point!r}.") from None
    inputs, settings, console = (
        take(Inputs, given),
        take(Settings, given),
        Console(given["quiet"], given["verbose"]),
    )
    with console.working() as show:
        cache = load(inputs, given, None, show)
        from roofsun.pv.best_orientation import best_at

        table, site_sky = best_at(cache, x, y, height_m, settings), cache.site_sky(settings)
    for notes in cache.site.notes, site_sky.notes:
        console.report(notes)
    if given["as_json"]:
        click.echo(table.to_json(orient="index", indent=1))
    else:
        echo(table.round().astype(int).to_string())
    if not console.quiet:
        console.say(site_sky.summary["notice"])
