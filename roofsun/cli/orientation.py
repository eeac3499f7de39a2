"""`roofsun orientation`"""

from typing import Any

import click

import roofsun
from roofsun.cli.console import echo
from roofsun.cli.options import (
    Command,
    console_for,
    keywords,
    shared,
)
from roofsun.errors import UsageError
from roofsun.options import (
    Inputs,
    Settings,
    options_of,
    parsers,
)

_IDLE = [name for name, option in options_of(Settings).items() if option.group in ("what", "run", "output")]


@click.command(cls=Command)
@click.argument("buildings")
@click.argument("dtm", nargs=-1)
@click.option(
    "--point", required=True, metavar="X,Y,HEIGHT", help="In the buildings' CRS, and metres above the ground."
)
@shared(Inputs, Settings, without=(*_IDLE, "at", "cell_size"))
def orientation(buildings: str, dtm: tuple[str, ...], point: str, **given: Any) -> None:
    """The tilt and azimuth that collect most at a point, by year and by month."""
    try:
        x, y, height_m = parsers.point(point)
    except ValueError:
        raise UsageError(f"--point: expected X,Y,HEIGHT, not {point!r}.") from None
    reading = keywords(given, Inputs)
    settings = keywords(given, Settings)
    console = console_for(given)
    with console.working():
        table = roofsun.load(buildings, dtm, **reading).best_orientation(x, y, height_m, **settings)
    if console.as_json:
        click.echo(table.to_json(orient="index", indent=1))
    else:
        echo(table.round().astype(int).to_string())
    if not console.quiet:
        console.say(table.attrs["notice"])
