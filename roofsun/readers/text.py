"""Text files in whatever encoding they were saved."""

import codecs
from pathlib import Path
from typing import TextIO

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_HEAD_BYTES = 2**16


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    even, odd = start[0:200:2].count(0), start[1:200:2].count(0)
    if abs(even - odd) > len(start[:200]) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def is_utf8(path: Path) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    with path.open("rb") as stream:
        try:
            while chunk := stream.read(2**20):
                decoder.decode(chunk)
        except UnicodeDecodeError:
            return False
    return True


def encoding_of(path: Path) -> str:
    """Unmarked text is UTF-8 if it can be, and otherwise the Western European Windows code page."""
    with path.open("rb") as stream:
        marked = marked_encoding(stream.read(200))
    return marked or ("utf-8" if is_utf8(path) else "cp1252")


def open_text(path: Path) -> TextIO:
    """Open for reading, with every kind of line end turned into a newline."""
    return path.open(encoding=encoding_of(path), errors="replace")


def head(path: Path) -> str:
    """The start of a file, for telling its format."""
    with path.open("rb") as stream:
        start = stream.read(_HEAD_BYTES)
    return start.decode(marked_encoding(start) or "utf-8", errors="replace")
