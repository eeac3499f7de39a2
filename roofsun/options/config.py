"""Options from a TOML file."""

import os
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from roofsun.errors import UsageError, did_you_mean
from roofsun.options import parsers
from roofsun.options.catalogue import OPTIONS, checked
from roofsun.options.definition import Option

CONFIG = Option(
    "other", parsers.path, "FILE", "A TOML file of options, which those given beside it overrule.", None, ""
)


def read_config(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The options at the top of the file or in tables of any name. Paths count from the file's folder."""
    found = {}
    for key, value in _entries(_read_toml(path)):
        name = key.replace("-", "_")
        if name not in OPTIONS:
            raise UsageError(f"--config: {path} has the unknown option {key!r}.{did_you_mean(name, OPTIONS)}")
        if name in found:
            raise UsageError(
                f"--config: {path} sets {key!r} twice, and its tables do not keep options apart. Keep one."
            )
        found[name] = _with_paths_from(Path(path).parent, name, value)
    return found


def _read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    from roofsun.readers.text import open_text

    try:
        with open_text(Path(path)) as stream:
            return tomllib.loads(stream.read(), parse_float=_number)
    except OSError as error:
        raise UsageError(f"--config: {path} cannot be read ({error.strerror}). Check the path.") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise UsageError(
            f"--config: {path} is not valid TOML ({error}). Text needs quotes, and numbers a point."
        ) from None


def _number(typed: str) -> float | str:
    """`4.000` stays text, so that the option can judge it as it would on the command line."""
    return typed if parsers.MAY_GROUP_THOUSANDS.fullmatch(typed) else float(typed)


def _entries(document: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    yield from ((key, value) for key, value in document.items() if not isinstance(value, dict))
    for table in document.values():
        if isinstance(table, dict):
            yield from table.items()


def _with_paths_from(folder: Path, name: str, value: object) -> object:
    def moved(path: object) -> object:
        return str(folder / path) if isinstance(path, str) and not path.startswith("~") else path

    parse = OPTIONS[name].parse
    if parse is parsers.geometries:
        return [moved(path) for path in checked(name, value)]
    always_a_path = parse in (parsers.path, parsers.readings)
    may_be_a_path = parse in (parsers.weather, parsers.albedo, parsers.demand)
    if always_a_path or (may_be_a_path and parsers.is_path(checked(name, value))):
        return moved(checked(name, value))
    return value
