"""The errors and the warning that roofsun raises."""

import difflib
import unicodedata
from collections.abc import Iterable


class RoofsunError(Exception):
    """Root of every error that roofsun raises on purpose."""


class DataError(RoofsunError, ValueError):
    """An input file is missing, damaged, or does not say enough. The command exits with 1."""


class UsageError(RoofsunError, ValueError):
    """An option makes no sense, alone or with the others. The command exits with 2."""


class OutputError(RoofsunError, OSError):
    """Results cannot be written without losing something. The command exits with 1."""


class RoofsunWarning(UserWarning):
    """Something was repaired, skipped or assumed, and the work went on."""


class SkippedWarning(RoofsunWarning):
    """Some features were left out. A command lists them in its summary, and so does not print this."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence that names the nearest known word, or nothing."""
    close = difflib.get_close_matches(word, list(known), n=1)
    if close and unicodedata.normalize("NFC", close[0]) == unicodedata.normalize("NFC", word):
        return f" Did you mean {close[0]!a}? Its accents are stored differently from those of {word!a}."
    return f" Did you mean {close[0]!r}?" if close else ""


def some(items: Iterable[object], most: int = 12) -> str:
    """A short list for a message: `a, b and 3 more`."""
    words = [str(item) for item in items]
    rest = f" and {len(words) - most:,} more" if len(words) > most else ""
    return (", ".join(words[:most]) or "none") + rest
