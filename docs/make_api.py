"""Rewrite `docs/api.md` from the public docstrings: `python docs/make_api.py`."""

import inspect
import re
from functools import cached_property
from pathlib import Path

import roofsun
from roofsun.options import OPTIONS, options_of
from roofsun.options.catalogue import TAKEN_BY

HEAD = """# API reference

[Python](python.md) is the guide. In the examples, `city` is the sample town, loaded as under [`load`](#load), and
`results` is `city.analyze(cell_size=4)`. `python docs/make_api.py` writes this page from the docstrings.

A keyword is an [option](options.md) with underscores. None stands for its default, and `config` names a TOML file of
options. `help()` on a function lists every keyword with its type, unit and default.

| Type | Accepts |
|---|---|
| `FilePath` | Text or a `pathlib.Path` |
| `Geometries` | A `FilePath`, anything with `__geo_interface__`, a GeoJSON mapping, a trimesh, or a list of these |
| `Crs` | Text such as `"EPSG:25832"`, an EPSG number, or a `pyproj.CRS` |
| `Moment` | ISO 8601 text, a `date` or a `datetime` |
| `Names`, `Numbers` | A list, or one text as on the command line |
"""
ERRORS = [name for name in roofsun.__all__ if name.endswith(("Error", "Warning"))]


def sections(docstring):
    """The opening text, and each section by its heading."""
    opening, *rest = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(docstring) + "\n", flags=re.MULTILINE)
    return opening.strip(), dict(zip(rest[::2], rest[1::2], strict=True))


def entries(section):
    """Each unindented line of a section, with the indented text under it."""
    found = re.findall(r"^(\S.*)\n((?:    .*\n)*)", section, re.MULTILINE)
    return [(line, " ".join(text.split())) for line, text in found]


def call_of(name, function):
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    named = [str(p.replace(annotation=p.empty)) for p in parameters if p.kind is not p.KEYWORD_ONLY]
    keywords = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]
    return f"{name}({', '.join([*named, '**keywords'] if keywords else named)})", keywords


def groups_of(keywords):
    """Links to the groups of options that the keywords are from."""
    own = [OPTIONS[name].group for kind in TAKEN_BY for name in options_of(kind) if name in keywords]
    return ", ".join(f"[{group}](options.md#{group})" for group in dict.fromkeys(own))


def described(thing, keywords=()):
    opening, parts = sections(inspect.getdoc(thing))
    lines = [
        f"- `{line.partition(' : ')[0]}` ({line.partition(' : ')[2]}){text and ': '}{text}"
        for heading in ("Parameters", "Attributes")
        for line, text in entries(parts.get(heading, ""))
    ]
    if keywords:
        lines.append(f"- Keywords: {groups_of(keywords)}")
    lines += [f"- Returns `{line}`{text and ': '}{text}" for line, text in entries(parts.get("Returns", ""))]
    lines += [f"- Raises `{line}`{text and ': '}{text}" for line, text in entries(parts.get("Raises", ""))]
    example = f"```pycon\n{parts['Examples'].strip()}\n```" if "Examples" in parts else ""
    return "\n\n".join(filter(None, [opening, "\n".join(lines), example]))


def entry(level, name, thing):
    if isinstance(thing, property | cached_property):
        return f"\n{level} {name}\n\n{described(thing)}\n"
    call, keywords = call_of(name, thing)
    return f"\n{level} {name}\n\n`{call}`\n\n{described(thing, keywords)}\n"


def members(kind):
    """The public ones that a class defines itself."""
    return {name: member for name, member in vars(kind).items() if not name.startswith("_")}


def page():
    text = HEAD + "\n## Functions\n"
    text += "".join(
        entry("###", name, getattr(roofsun, name)) for name in ("load", "surface", "open_results")
    )
    (shared,) = roofsun.Face.__bases__
    classes = {"City": roofsun.City, "Face and Building": shared, "Face": roofsun.Face}
    for title, kind in (classes | {"Building": roofsun.Building, "Results": roofsun.Results}).items():
        text += f"\n## {title}\n\n{described(kind)}\n"
        prefix = "" if kind is shared else f"{title}."
        text += "".join(entry("###", prefix + name, member) for name, member in members(kind).items())
    text += "\n## Errors\n\n| Class | Meaning |\n|---|---|\n"
    return text + "".join(f"| `{name}` | {inspect.getdoc(getattr(roofsun, name))} |\n" for name in ERRORS)


def files():
    return {Path(__file__).resolve().with_name("api.md"): page()}


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, "utf-8")
