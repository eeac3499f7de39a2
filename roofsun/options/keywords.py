"""From keywords to the dataclasses of options, and back."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any, TypeVar

from roofsun.errors import UsageError, did_you_mean
from roofsun.in_memory import InMemory
from roofsun.options.catalogue import TAKEN_BY, checked
from roofsun.options.config import read_config
from roofsun.options.definition import options_of

_Options = TypeVar("_Options")
_DIGEST_SHOWN = 12


def parse(kind: type[_Options], given: Mapping[str, Any], beside: tuple[type[Any], ...] = ()) -> _Options:
    """The options of one kind, checked. None stands for an option that is not given.

    `config` names a TOML file, which the other keywords overrule. Keywords of the kinds `beside` are
    passed over, and any other is refused.
    """
    own = options_of(kind)
    known = options_of(kind, *beside)
    for name in given.keys() - known.keys() - {"config"}:
        takers = [function for other, function in TAKEN_BY.items() if name in options_of(other)]
        hint = f" It belongs to {takers[0]}()." if takers else did_you_mean(name, known)
        raise UsageError(f"{TAKEN_BY[kind]}() has no option {name!r}.{hint}")
    stored = read_config(given["config"]) if given.get("config") is not None else {}
    merged = stored | {name: value for name, value in given.items() if value is not None}
    return kind(**{name: checked(name, value) for name, value in merged.items() if name in own})


def as_json(options: object) -> dict[str, Any]:
    """The options in a form that JSON holds and, but for data in memory, that `parse` takes back."""
    return {name: _plain(getattr(options, name)) for name in options_of(type(options))}


def _plain(value: object) -> object:
    match value:
        case timedelta():
            seconds = value.total_seconds()
            return f"{seconds / 60:g}min" if seconds % 60 == 0 else f"{seconds:g}s"
        case datetime():
            return value.isoformat()
        case tuple():
            return [_plain(item) for item in value]
        case InMemory():
            return f"{value.name} {value.digest[:_DIGEST_SHOWN]}"
    return value
