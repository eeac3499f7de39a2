"""The command group, and the one place where errors become messages and exit codes."""

import io
import sys
from typing import Any, NoReturn

import click

from roofsun.cli.analyze import analyze
from roofsun.cli.compare import compare
from roofsun.cli.console import printable
from roofsun.cli.face import face
from roofsun.cli.inspect import inspect
from roofsun.cli.map import web_map
from roofsun.cli.orientation import orientation
from roofsun.cli.pv import pv
from roofsun.cli.surface import surface
from roofsun.errors import RoofsunError, UsageError
from roofsun.version import VERSION

# Exit statuses.
_FAILED = 1
_BAD_USAGE = 2
_INTERRUPTED = 130


class _Group(click.Group):
    def main(self, *arguments: Any, **options: Any) -> Any:
        # On Windows, output that is piped has a code page with no room for signs such as ₂.
        for stream in sys.stdout, sys.stderr:
            if isinstance(stream, io.TextIOWrapper) and stream.errors in ("strict", "surrogateescape"):
                stream.reconfigure(errors="replace")
        # There, click would also expand globs, even in quotes and in options. The readers do that themselves.
        options["windows_expand_args"] = False
        return super().main(*arguments, **options)

    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except UsageError as error:
            _fail(str(error), _BAD_USAGE)
        except RoofsunError as error:
            _fail(str(error), _FAILED)
        except MemoryError:
            _fail(
                "Out of memory. Try a larger --cell-size or, unless one face is most of it, a smaller --tile-size.",
                _FAILED,
            )
        except KeyboardInterrupt:
            can_resume = context.invoked_subcommand in ("analyze", "pv", "surface")
            remedy = " Add --resume to go on." if can_resume else ""
            _fail(f"Stopped before the results were complete.{remedy}", _INTERRUPTED)


def _fail(message: str, status: int) -> NoReturn:
    click.echo(f"Error: {printable(message)}", err=True)
    raise click.exceptions.Exit(status) from None


@click.group(cls=_Group, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(VERSION, prog_name="roofsun")
def main() -> None:
    """How much sun every square metre of every roof gets.

    Exit status: 0 done, 1 bad data, 2 bad usage.
    """


for command in (analyze, compare, face, inspect, web_map, orientation, pv, surface):
    main.add_command(command)
