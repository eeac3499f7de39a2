"""The shared options as click parameters, and their help by group."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from roofsun.options import parsers as values
from roofsun.options import settings as options


class Command(click.Command):
    """Lists its options under the heading of their group."""

    def format_options(self, context: click.Context, formatter: click.HelpFormatter) -> None:
        groups: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(context):
            if record := parameter.get_help_record(context):
                shared = options.OPTIONS.get(str(parameter.name))
                groups.setdefault(shared.metadata["group"] if shared else "other", []).append(record)
        for name in sorted(groups, key=lambda name: name == "other"):
            with formatter.section(f"{name.capitalize()} options"):
                formatter.write_dl(groups[name], col_max=34)


def shared(*kinds: Any, without: tuple[str, ...] = (), folder: str | None = None) -> Callable[[Any], Any]:
    """Add every option of the given settings classes. Each arrives as typed, or None if it was not given.

    `folder` is where the command writes by default, if that is not the usual place.
    """

    def decorate(command: Any) -> Any:
        command = click.option(
            "-v", "--verbose", is_flag=True, help="Also say how each file was read, and list faults."
        )(command)
        command = click.option("-q", "--quiet", is_flag=True, help="Print only warnings and errors.")(command)
        command = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")(command)
        command = click.option("--config", metavar="FILE", help="Take options from a TOML file.")(command)
        for option in reversed(
            [option for kind in kinds for option in fields(kind) if option.name not in without]
        ):
            about = option.metadata
            names = [*["-o"] * (option.name == "output"), options.flag_name(option.name)]
            usual = folder if folder and option.name == "output" else about["default"]
            default = f"  [default: {usual}]" if usual else ""
            extra: dict[str, Any] = (
                {"is_flag": True} if about["parse"] is values.flag else {"metavar": about["metavar"]}
            )
            repeats = about["parse"] in (values.paths, values.ids)
            command = click.option(
                *names, default=None, multiple=repeats, help=about["help"] + default, **extra
            )(command)
        return command

    return decorate


def take(kind: Any, given: dict[str, Any]) -> Any:
    """The settings of one class, from all that a command was given."""
    own = {name: value for name, value in given.items() if name in kind.__dataclass_fields__ and value != ()}
    return options.parse(kind, own | {"config": given["config"]})


def take_output(given: dict[str, Any], folder: str) -> options.Output:
    """For a command with a folder of its own. A config file's `output` is the analysis's, and does not count."""
    return take(options.Output, given | {"output": given["output"] or folder})
