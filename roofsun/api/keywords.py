"""What the public functions share: checking their arguments, and passing on warnings."""

import inspect
import os
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from roofsun.errors import RoofsunWarning, UsageError
from roofsun.options import parsers as values
from roofsun.options import settings as options

Files = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]


def as_paths(files: Files | None) -> tuple[str, ...]:
    try:
        return () if files is None else values.paths(files)
    except ValueError:
        raise UsageError(f"Expected a path or a list of paths, not {files!r}.") from None


def warn(messages: Iterable[str]) -> None:
    """As from the caller's own line."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("roofsun."):
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, RoofsunWarning, stacklevel=level)


def take_output(settings: dict[str, Any]) -> dict[str, Any]:
    return {name: settings.pop(name) for name in options.Output.__dataclass_fields__ if name in settings}


def for_a_period(settings: dict[str, Any]) -> options.Settings:
    parsed = options.parse(options.Settings, settings)
    if parsed.at:
        raise UsageError("This is for a period. Give start and end in place of at.")
    return parsed
