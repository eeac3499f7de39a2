"""`roofsun map`"""

import json
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from roofsun.cli.console import Console, echo
from roofsun.cli.options import Command, shared, take, take_output
from roofsun.options.settings import MapOptions, Output, as_json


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
    chosen, where = take(MapOptions, given), take_output(given, str(Path(results, "map")))
    with Console(given["quiet"], given["verbose"]).working() as show:
        show("Making the map", None)
        from roofsun.api.results import open_results
        from roofsun.webmap.preview import preview_server

        folder = open_results(results).write_map(where.output, where.overwrite, **as_json(chosen))
    if serve is None:
        serve = port is not None or (sys.stdin.isatty() and sys.stdout.isatty())
    server = preview_server(folder, port) if serve else None
    url = server and f"http://127.0.0.1:{server.server_port}/"
    if given["as_json"]:
        click.echo(json.dumps({"folder": str(folder), "url": url}))
    elif url or not given["quiet"]:
        how = f"See it at {url} (Ctrl-C stops the preview)." if url else "To see it here, add --serve."
        echo(f"The map is in {where.output}: copy that folder to any web host.\n{how}")
    if server:
        with server, suppress(KeyboardInterrupt):
            server.serve_forever()
