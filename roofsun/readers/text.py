"""Text files in whatever encoding they were saved."""

import codecs
from pathlib import Path
from typing import TextIO

# Byte-order marks. UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_HEAD_BYTES = 2**16
_SNIFFED_BYTES = 200
_CHUNK_BYTES = 2**20


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    # In UTF-16, every second byte of Latin text is zero.
    sniffed = start[:_SNIFFED_BYTES]
    even_zeros = sniffed[0::2].count(0)
    odd_zeros = sniffed[1::2].count(0)
    if abs(even_zeros - odd_zeros) > len(sniffed) // 4:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None


def is_utf8(path: Path) -> bool:
    """Whether the whole file is valid UTF-8."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    with path.open("rb") as stream:
        try:
            while chunk := stream.read(_CHUNK_BYTES):
                decoder.decode(chunk)
        except UnicodeDecodeError:
            return False
    return True


def encoding_of(path: Path) -> str:
    """Unmarked text is UTF-8 if it can be, and otherwise the Western European Windows code page."""
    with path.open("rb") as stream:
        marked = marked_encoding(stream.read(_SNIFFED_BYTES))
    return marked or ("utf-8" if is_utf8(path) else "cp1252")


def open_text(path: Path) -> TextIO:
    """Open for reading, with every kind of line end turned into a newline."""
    return path.open(encoding=encoding_of(path), errors="replace")


def first_bytes(path: Path) -> bytes:
    """The start of a file, for telling its format."""
    with path.open("rb") as stream:
        return stream.read(_HEAD_BYTES)


def as_text(start: bytes) -> str:
    """The start of a file as text, whatever its bytes are."""
    return start.decode(marked_encoding(start) or "utf-8", errors="replace")


def head(path: Path) -> str:
    """The start of a file as text."""
    return as_text(first_bytes(path))
