"""Rewrite options.md from the options' own definitions: `python docs/make_options.py`."""

from itertools import groupby
from pathlib import Path

import click

from roofsun.cli.main import main
from roofsun.options.settings import OPTIONS, flag_name

HEAD = """# Options

An option has one name on the command line (`--cell-size 0.5`), in Python (`cell_size=0.5`) and in a config
file. `roofsun COMMAND --help` lists those that a command takes. `python docs/make_options.py` writes this page.
"""


def page():
    taken = {
        name: {parameter.name for parameter in command.params if isinstance(parameter, click.Option)}
        for name, command in main.commands.items()
    }
    order = list(dict.fromkeys(option.metadata["group"] for option in OPTIONS.values()))
    options = sorted(OPTIONS.values(), key=lambda option: order.index(option.metadata["group"]))
    text = HEAD
    for group, members in groupby(options, lambda option: option.metadata["group"]):
        rows, commands = "", set()
        for option in members:
            about = option.metadata
            usage = " ".join(filter(None, [flag_name(option.name), about["metavar"]])).replace("|", "\\|")
            rows += f"| `{usage}` | {about['default'] or ''} | {about['help']} |\n"
            commands |= {name for name, names in taken.items() if option.name in names}
        text += f"\n## {group.capitalize()}\n\nFor {', '.join(f'`{name}`' for name in sorted(commands))}.\n\n"
        text += f"| Option | Default | Meaning |\n|---|---|---|\n{rows}"
    return text


if __name__ == "__main__":
    Path(__file__).with_name("options.md").write_text(page(), "utf-8")
