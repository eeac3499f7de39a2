"""MapLibre GL JS, which the Python package `maplibre` carries, and the licence that must go with it."""

import re
import shutil
from contextlib import suppress
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from roofsun.errors import OutputError

_SCRIPT = "maplibre-gl.js"
_STYLE = "maplibre-gl.css"
LICENCE = "maplibre-gl.LICENSE.txt"


class _Licence(NamedTuple):
    """A standard licence, and whose code in the library is under it."""

    name: str
    notices: list[str]
    first_words: str  # of its terms
    packages: list[str]  # our dependencies that are under the same terms, word for word


_LICENCES = [
    _Licence(
        "BSD-3-Clause",
        [
            "MapLibre GL JS: Copyright (c) 2023, MapLibre contributors. All rights reserved.",
            "mapbox-gl-js v1.13 and earlier: Copyright (c) 2020, Mapbox.",
            "d3-color: Copyright 2010-2016 Mike Bostock. All rights reserved.",
        ],
        "Redistribution and use",
        ["click", "shapely"],
    ),
    _Licence(
        "MIT",
        ["glfx.js: Copyright (C) 2011 by Evan Wallace."],
        "Permission is hereby granted",
        ["maplibre", "rich"],
    ),
]


def copy_library(folder: Path) -> None:
    """Put the library's script, style and licence into the folder."""
    package = find_spec("maplibre")
    source = Path(str(package and package.origin)).with_name("srcjs")
    if not all((source / name).is_file() for name in (_SCRIPT, _STYLE)):
        raise OutputError('The map needs MapLibre GL JS. To get it, run: pip install "maplibre>=0.3.6,<0.4"')
    for name in _SCRIPT, _STYLE:
        shutil.copyfile(source / name, folder / name)
    (folder / LICENCE).write_text(_licence_text(source / _SCRIPT), "utf-8")


def _licence_text(script: Path) -> str:
    """The copyright notices, conditions and disclaimers, which every copy of the library must keep.

    The package has only a link to them, at the top of the script.
    """
    link = re.search(r"Full text of license: (\S+)", script.read_text("utf-8"))
    parts = [f"{_SCRIPT} and {_STYLE} are MapLibre GL JS, and contain the works below."]
    if link:
        parts.append(f"Their authors publish the licence at {link[1]}")
    for licence in _LICENCES:
        parts += [f"--- {licence.name} ---", "\n".join(licence.notices), _terms(licence)]
    return "\n\n".join(parts) + "\n"


def _terms(licence: _Licence) -> str:
    """From an installed package's licence file, without that package's own copyright notice."""
    for package in licence.packages:
        with suppress(metadata.PackageNotFoundError, OSError):
            for file in metadata.files(package) or ():
                if file.stem == "LICENSE":
                    _, start, rest = file.read_text("utf-8").partition(licence.first_words)
                    if start:
                        return (start + rest).strip()
    return f"The terms are at https://spdx.org/licenses/{licence.name}.html"
