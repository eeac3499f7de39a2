"""Tiles of the buildings that stand where the terrain is expected.

A shell turns `tiles/*.gml` into one argument for each file, and all but the first then look like terrain.
"""

import re
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path

from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.in_memory import Source
from roofsun.notes import Notes
from roofsun.readers.buildings import detect
from roofsun.readers.files import Scratch, find

_ARCHIVES = (".zip", ".gz")


def sort_arguments(
    buildings: Sequence[Source], dtm: Sequence[Source], notes: Notes, scratch: Scratch
) -> tuple[list[Source], list[Source]]:
    """The buildings and the terrain. Leading terrain files that are just like the buildings' file are its tiles."""
    first = buildings[0]
    if len(buildings) > 1 or not isinstance(first, str):
        return list(buildings), list(dtm)
    tiles = list(takewhile(lambda other: isinstance(other, str) and _are_tiles(first, other, scratch), dtm))
    for tile in tiles:
        answer = Answer(
            "more buildings", Basis.EVIDENCE, f"it lies beside {Path(first).name} and has the same form"
        )
        notes.assume(str(tile), "the file", None, answer)
    return [first, *tiles], list(dtm[len(tiles) :])


def _are_tiles(first: str, other: str, scratch: Scratch) -> bool:
    a, b = Path(first), Path(other)
    if a == b or a.parent != b.parent or a.suffix != b.suffix or not (a.is_file() and b.is_file()):
        return False
    # Unpacking a large terrain only to look at it would be slow, so archives must be named alike too.
    if a.suffix.lower() in _ARCHIVES and re.sub(r"\d+", "", a.name) != re.sub(r"\d+", "", b.name):
        return False
    try:
        form = _form(other, scratch)
        return bool(form) and form == _form(first, scratch)
    except DataError:
        return False


def _form(path: str, scratch: Scratch) -> set[tuple[str | None, frozenset[str]]]:
    """The formats of buildings in a file, each with its fields. A TIN of polygons has other fields than buildings."""
    from roofsun.readers.vector import list_layers

    form: set[tuple[str | None, frozenset[str]]] = set()
    for file in find([path], detect.FORMATS, detect.WANTED, scratch):
        if file.format == "layer":
            layers = [layer for layer in list_layers(file, scratch) if layer.geometry == "polygons"]
            form |= {(file.format, frozenset(layer.fields)) for layer in layers}
        else:
            form.add((file.format, frozenset()))
    return form
