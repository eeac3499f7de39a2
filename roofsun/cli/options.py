"""The shared options as click parameters, their help by group, and what a command was given."""

from collections.abc import Callable, Collection
from typing import Any, TypeVar

import click

from roofsun import options
from roofsun.cli.console import Console
from roofsun.options import Inputs, Option, Output, PvOptions, parsers
from roofsun.options.config import CONFIG

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Options = TypeVar("_Options")

_OF_EVERY_COMMAND = [
    click.option("--config", metavar=CONFIG.metavar, help=CONFIG.help),
    click.option("--json", "as_json", is_flag=True, help="Print the result as JSON."),
    click.option("-q", "--quiet", is_flag=True, help="Print only warnings and errors."),
    click.option("-v", "--verbose", is_flag=True, help="Also say how each file was read, and list faults."),
]


class Command(click.Command):
    """Lists its options under the heading of their group."""

    def format_options(self, context: click.Context, formatter: click.HelpFormatter) -> None:
        groups: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(context):
            if record := parameter.get_help_record(context):
                option = options.OPTIONS.get(str(parameter.name))
                groups.setdefault(option.group if option else "other", []).append(record)
        for name in sorted(groups, key=lambda name: name == "other"):
            with formatter.section(f"{name.capitalize()} options"):
                formatter.write_dl(groups[name], col_max=34)


def shared(
    *kinds: type[Any], without: Collection[str] = (), folder: str | None = None
) -> Callable[[_Function], _Function]:
    """Add every option of the given classes to a command. Each arrives as typed, or as None if it was not given.

    `folder` is where the command writes by default, if that is not the usual place.
    """
    own = [
        _as_click_option(name, option, folder if folder and name == "output" else option.default)
        for name, option in options.options_of(*kinds).items()
        if name not in without
    ]

    def decorate(command: _Function) -> _Function:
        for add in reversed([*own, *_OF_EVERY_COMMAND]):
            command = add(command)
        return command

    return decorate


def _as_click_option(name: str, option: Option, default: object) -> Callable[[Any], Any]:
    flags = ["-o", "--output"] if name == "output" else [options.flag_name(name)]
    help = f"{option.help}  [default: {default}]" if default else option.help
    if option.parse is parsers.flag:
        return click.option(*flags, default=None, help=help, is_flag=True)
    repeats = option.parse in (parsers.geometries, parsers.ids)
    return click.option(*flags, default=None, help=help, metavar=option.metavar, multiple=repeats)


def take(kind: type[_Options], given: dict[str, Any]) -> _Options:
    """The options of one class, checked, from all that a command was given."""
    return options.parse(kind, _typed(given, kind))


def keywords(given: dict[str, Any], *kinds: type[Any]) -> dict[str, Any]:
    """What the command was given of these classes, as keywords for the library.

    They are checked now, so that a mistake is found before any file is read.
    """
    for kind in kinds:
        take(kind, given)
    return _typed(given, *kinds)


def load_keywords_for_pv(given: dict[str, Any]) -> dict[str, Any]:
    """The keywords of `load`. An attribute that holds the demand must be kept when the buildings are read."""
    found = keywords(given, Inputs)
    kept = take(Inputs, given).keep_fields or ()
    field = take(PvOptions, given).demand_field
    if field and kept != ("all",):
        found["keep_fields"] = (*kept, field)
    return found


def take_output(given: dict[str, Any], folder: str | None = None) -> Output:
    """For a command with a `folder` of its own, a config file's `output` is the analysis's, and does not count."""
    return take(Output, given | {"output": given["output"] or folder})


def checked_output(given: dict[str, Any], sources: list[str], folder: str | None = None) -> dict[str, Any]:
    """Where results go, as keywords for the library, once it is clear that they can be written there."""
    where = take_output(given, folder)
    from roofsun.writers.results import check_folder

    check_folder(where, sources)
    return options.as_json(where)


def console_for(given: dict[str, Any]) -> Console:
    return Console(given["quiet"], given["verbose"], given["as_json"])


def _typed(given: dict[str, Any], *kinds: type[Any]) -> dict[str, Any]:
    names = [*options.options_of(*kinds), "config"]
    return {name: given[name] for name in names if given.get(name) not in (None, ())}
