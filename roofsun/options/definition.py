"""What an option is: a field of a dataclass that also knows how it is parsed and explained."""

import re
from dataclasses import dataclass, field, fields
from typing import Any

from roofsun.options.parsers import Parser


@dataclass(frozen=True)
class Option:
    """All that the command line, Python's `help` and the manual say of one option."""

    group: str  # its heading in the help
    parse: Parser
    metavar: str | None  # stands for its value on the command line; None for a switch
    help: str
    default: str | bool | None  # as a user would type it
    unit: str

    @property
    def python_default(self) -> object:
        """The default as a Python programmer would write it."""
        if not isinstance(self.default, str):
            return self.default
        try:
            return int(self.default) if self.default.isdigit() else float(self.default)
        except ValueError:
            return self.default

    @property
    def python_help(self) -> str:
        """The help with keywords in place of flags, followed by the unit and the default."""
        text = re.sub(r"--([a-z][a-z-]*)", lambda flag: f"`{flag[1].replace('-', '_')}`", self.help)
        text = text.replace("Can be repeated.", "Can be a list.")
        if self.unit:
            text += f" Unit: {self.unit}."
        return text if self.default is None else f"{text} Default: {self.python_default!r}."


def option(
    group: str,
    parse: Parser,
    metavar: str | None,
    help: str,
    default: str | bool | None = None,
    unit: str = "",
) -> Any:
    """A dataclass field that holds an option's parsed value. `unit` is for a parser that has none itself."""
    definition = Option(group, parse, metavar, help, default, unit or parse.unit)
    return field(default=None if default is None else parse(default), metadata={"option": definition})


def options_of(*kinds: type[Any]) -> dict[str, Option]:
    """The options that these dataclasses hold, by name."""
    return {member.name: member.metadata["option"] for kind in kinds for member in fields(kind)}


def flag_name(name: str) -> str:
    """`cell_size` gives `--cell-size`."""
    return "--" + name.replace("_", "-")
