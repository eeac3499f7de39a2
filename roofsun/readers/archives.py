"""Unpacking zip, gzip and bzip2 within the limits."""

import bz2
import gzip
import io
import re
import shutil
import zipfile
import zlib
from pathlib import Path

from roofsun import limits
from roofsun.errors import DataError
from roofsun.readers.text import first_bytes

_SIGNATURES = {rb"PK(\x03\x04|\x05\x06)": "zip", rb"\x1f\x8b\x08": "gzip", rb"BZh\d1AY&SY": "bzip2"}
BY_SUFFIX = {".zip": "zip", ".kmz": "zip", ".gz": "gzip", ".bz2": "bzip2"}
# Textures and documents, which are left in their archive.
_NEVER_NEEDED = {".jpg", ".jpeg", ".png", ".pdf", ".dds"}
_MEGABYTE = 2**20


def packing_of(path: Path) -> str | None:
    """How a file is packed, by its first bytes: "zip", "gzip", "bzip2" or None."""
    start = first_bytes(path)
    return next((name for signature, name in _SIGNATURES.items() if re.match(signature, start)), None)


def unpack(path: Path, name: str, packing: str, target: Path) -> Path:
    """Unpack into the folder `target`, and return the folder or, for gzip and bzip2, the one file."""
    allowed = max(limits.UNPACKED_FREELY_BYTES, path.stat().st_size * limits.UNPACKED_RATIO)
    allowed = min(allowed, limits.UNPACKED_BYTES, shutil.disk_usage(target).free)
    too_large = DataError(
        f"{name}: it unpacks to over {allowed / _MEGABYTE:,.0f} MB, the limit for an archive of its size "
        "or the free space for temporary files. If it is genuine, unpack it yourself and pass the folder."
    )
    try:
        if packing != "zip":
            unpacked = target / (path.stem if path.suffix.lower() in BY_SUFFIX else path.name)
            with gzip.open(path) if packing == "gzip" else bz2.open(path) as packed:
                if not _copy(packed, unpacked, allowed):
                    raise too_large
            return unpacked
        with zipfile.ZipFile(path) as archive:
            members = [m for m in archive.infolist() if Path(m.filename).suffix.lower() not in _NEVER_NEEDED]
            if sum(member.file_size for member in members) > allowed:
                raise too_large
            archive.extractall(target, members)  # zipfile keeps every member inside the target
        return target
    except DataError:
        raise
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, ValueError) as error:
        raise DataError(f"{name}: the archive is damaged or cut off ({error}). Download it again.") from None
    except (RuntimeError, NotImplementedError) as error:
        raise DataError(f"{name}: cannot be unpacked ({error}). Unpack it yourself first.") from None


def _copy(source: io.BufferedIOBase, target: Path, allowed: int) -> bool:
    """Copy a stream into a file. Gives up, and returns False, once it has passed `allowed` bytes."""
    with target.open("wb") as out:
        while chunk := source.read(_MEGABYTE):
            allowed -= out.write(chunk)
            if allowed < 0:
                return False
    return True
