"""What the public functions share: checking their arguments, and telling of what was assumed."""

import inspect
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from roofsun import options
from roofsun.errors import RoofsunWarning, UsageError
from roofsun.in_memory import Source
from roofsun.notes import Notes
from roofsun.options import Output, Settings, parsers
from roofsun.options.catalogue import quoted
from roofsun.progress import listener


def as_sources(given: object) -> tuple[Source, ...]:
    """A function's argument for buildings or terrain: none, one or several paths or geometries."""
    try:
        return () if given is None else tuple(parsers.geometries(given))
    except ValueError:
        raise UsageError(
            f"Expected a path, a GeoDataFrame, a mesh or a list of these, not {quoted(given)}."
        ) from None


def output_of(given: Mapping[str, Any]) -> Output | None:
    """Where results go, if a keyword asks for them to be written. A config file alone does not."""
    own = {name: given[name] for name in options.options_of(Output) if given.get(name) is not None}
    return options.parse(Output, own) if own else None


def for_a_period(given: Mapping[str, Any]) -> Settings:
    settings = options.parse(Settings, given)
    if settings.at:
        raise UsageError("This is for a period. Give start and end in place of at.")
    return settings


def announce(notes: Notes, earlier: Notes | None = None) -> None:
    """Tell the listener, and raise each warning that is not among the `earlier` notes."""
    listener().notes(notes)
    warn(message for message in notes.warnings if earlier is None or message not in earlier.warnings)


def warn(messages: Iterable[str], category: type[Warning] = RoofsunWarning) -> None:
    """As from the caller's own line."""
    level = 1
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("roofsun."):
        level += 1
        frame = frame.f_back
    for message in messages:
        warnings.warn(message, category, stacklevel=level)
