"""`roofsun map`"""

import json
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

import roofsun
from roofsun.cli.console import echo
from roofsun.cli.options import (
    Command,
    console_for,
    keywords,
    shared,
    take_output,
)
from roofsun.options import (
    MapOptions,
    Output,
)


@click.command("map", cls=Command)
@click.argument("results", metavar="DIR")
@click.option(
    "--serve/--no-serve", default=None, help="Preview the map on this machine. By default, in a terminal."
)
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="By default 8000, or a free one.")
@shared(MapOptions, Output, without=("format", "resume"), folder="DIR/map")
def web_map(results: str, serve: bool | None, port: int | None, **given: Any) -> None:
    """A solar map that any web host can serve.

    DIR holds the results of `roofsun analyze` or `roofsun pv`.
    """
    appearance = keywords(given, MapOptions)
    where = take_output(given, str(Path(results, "map")))
    console = console_for(given)
    with console.working("Making the map"):
        folder = roofsun.open_results(results).write_map(where.output, where.overwrite, **appearance)
    from roofsun.webmap.preview import preview_server

    if serve is None:
        serve = port is not None or (sys.stdin.isatty() and sys.stdout.isatty())
    server = preview_server(folder, port) if serve else None
    url = f"http://127.0.0.1:{server.server_port}/" if server else None
    if console.as_json:
        click.echo(json.dumps({"folder": str(folder), "url": url}))
    elif url or not console.quiet:
        how = f"See it at {url} (Ctrl-C stops the preview)." if url else "To see it here, add --serve."
        echo(f"The map is in {where.output}: copy that folder to any web host.\n{how}")
    if server:
        with server, suppress(KeyboardInterrupt):
            server.serve_forever()
