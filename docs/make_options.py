"""Rewrite what is made from the options' definitions: `python docs/make_options.py`.

That is `docs/options.md`, and the keywords' types in `roofsun/api/keyword_types.py`.
"""

import textwrap
from itertools import groupby
from pathlib import Path

import click

from roofsun import options
from roofsun.cli.main import main
from roofsun.options import OPTIONS, flag_name, options_of
from roofsun.options.config import CONFIG

ROOT = Path(__file__).resolve().parents[1]
PAGE_HEAD = """# Options

An option has one name on the command line (`--cell-size 0.5`), in Python (`cell_size=0.5`) and in a config
file. `roofsun COMMAND --help` and Python's `help()` list those that a command or a function takes.
`python docs/make_options.py` writes this page.
"""
TYPES_HEAD = '''"""The keywords of the public functions, for editors and type checkers. None stands for the default.

`python docs/make_options.py` writes this file from the definitions in `roofsun.options`. Do not edit it.
"""

from datetime import timedelta
from typing import Literal, TypedDict

import pandas as pd

from roofsun.api.types import Crs, FilePath, Geometries, Moment, Names, Numbers
'''


def page():
    taken = {
        name: {parameter.name for parameter in command.params if isinstance(parameter, click.Option)}
        for name, command in main.commands.items()
    }
    order = list(dict.fromkeys(option.group for option in OPTIONS.values()))
    names = sorted(OPTIONS, key=lambda name: order.index(OPTIONS[name].group))
    text = PAGE_HEAD
    for group, members in groupby(names, lambda name: OPTIONS[name].group):
        rows, commands = "", set()
        for name in members:
            option = OPTIONS[name]
            usage = " ".join(filter(None, [flag_name(name), option.metavar])).replace("|", "\\|")
            rows += f"| `{usage}` | {option.default or ''} | {option.unit} | {option.help} |\n"
            commands |= {command for command, own in taken.items() if name in own}
        text += f"\n## {group.capitalize()}\n\nFor {', '.join(f'`{name}`' for name in sorted(commands))}.\n\n"
        text += f"| Option | Default | Unit | Meaning |\n|---|---|---|---|\n{rows}"
    return text


def keyword_sets():
    """Each TypedDict's name, with those that it inherits from and its own keywords.

    An option that some function takes by position, or refuses, stands in a class apart.
    """

    def names(kind, *without):
        return [name for name in options_of(kind) if name not in without]

    for_faces = options.NOT_FOR_PIXELS
    return {
        "_Config": ("TypedDict", ["config"]),
        "_Reading": ("_Config", names(options.Inputs, *for_faces)),
        "_Light": ("_Config", names(options.Settings, "start", "end", "at", *for_faces)),
        "_Period": ("TypedDict", ["start", "end"]),
        "_Instant": ("TypedDict", ["at"]),
        "_Files": ("TypedDict", names(options.Output, "output")),
        "_Folder": ("_Files", ["output"]),
        "LoadKeywords": ("_Reading", [name for name in names(options.Inputs) if name in for_faces]),
        "LightKeywords": ("_Light", [name for name in names(options.Settings) if name in for_faces]),
        "PeriodKeywords": ("LightKeywords, _Period", []),
        "AnalyzeKeywords": ("PeriodKeywords, _Instant, _Folder", []),
        "CompareKeywords": ("PeriodKeywords, _Folder", names(options.Change, "add", "remove")),
        "ReportKeywords": ("PeriodKeywords", names(options.PvOptions)),
        "WriteReportKeywords": ("ReportKeywords, _Files", []),
        "PvKeywords": ("ReportKeywords, _Folder", []),
        "SurfaceKeywords": ("_Reading, _Light, _Period, _Instant, _Folder", names(options.RasterOptions)),
        "MapKeywords": ("_Config", names(options.MapOptions)),
    }


def keyword_types():
    text = TYPES_HEAD
    for class_name, (bases, names) in keyword_sets().items():
        text += f"\n\nclass {class_name}({bases}, total=False):\n"
        for name in names:
            option = CONFIG if name == "config" else OPTIONS[name]
            help = textwrap.fill(
                f'"""{option.python_help}"""', 110, initial_indent="    ", subsequent_indent="    "
            )
            text += f"    {name}: {option.parse.accepts} | None\n{help}\n"
        if not names:
            text += "    pass\n"
    return text


def files():
    return {ROOT / "docs/options.md": page(), ROOT / "roofsun/api/keyword_types.py": keyword_types()}


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, "utf-8")
