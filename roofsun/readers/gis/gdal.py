"""What all reading through GDAL shares: a plain local path, its settings, and its errors as ours."""

import re
import shutil
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from roofsun.errors import DataError, RoofsunError
from roofsun.readers.files import File, Scratch

SETTINGS = {
    "OGR_ORGANIZE_POLYGONS": "ONLY_CCW",
    "OGR_GEOJSON_MAX_OBJ_SIZE": "0",
    "OGR_SQLITE_STATIC_VIRTUAL_OGR": "NO",
}
# pyogrio refuses a layer whose type is not in its table of names, though it reads the geometries well. These are
# GDAL's codes for any geometry, polyhedral surface, TIN and triangle, plain and with Z, M or both.
_SURFACE_TYPES = [0x80000000, *(base + extra for base in (0, 15, 16, 17) for extra in (0, 1000, 2000, 3000))]
# fiona and pyogrio parse a path as a URL, in which these have a meaning.
_URL_SYNTAX = re.compile(r"[!?#;{\[\t\r\n]")


class Records(NamedTuple):
    """A layer as pyogrio reads it."""

    wkb: list[bytes | None]
    columns: dict[str, list[Any]]


def damaged(file: File, cause: str) -> DataError:
    return DataError(
        f"{file.name}: the file is damaged or cut off ({cause.strip()}). Download or export it again."
    )


def plain_path(path: Path, scratch: Scratch, suffix: str | None = None) -> Path:
    """A path that GDAL takes for a local file, with the extension `suffix` if its driver asks for one.

    That is the path itself if it can be, and otherwise a link to it, with links to its sidecars beside it.
    """
    path = path.absolute()
    suffix = path.suffix if suffix in (None, path.suffix.lower()) else suffix
    if suffix == path.suffix and not _URL_SYNTAX.search(str(path)) and not str(path).startswith("/vsi"):
        return path
    stem = str(scratch.folder() / _URL_SYNTAX.sub("_", path.stem))
    plain = Path(f"{stem}{suffix}")
    _link(path, plain)
    if suffix == path.suffix:
        for sidecar in path.parent.iterdir():
            if sidecar.stem == path.stem and sidecar.suffix != suffix and sidecar.is_file():
                _link(sidecar, Path(stem + sidecar.suffix))
    return plain


def _link(source: Path, link: Path) -> None:
    try:
        link.symlink_to(source, source.is_dir())
    except OSError:  # on Windows, links take a privilege
        (shutil.copytree if source.is_dir() else shutil.copyfile)(source, link)


@contextmanager
def through_pyogrio(file: File, **settings: str) -> Iterator[None]:
    """Within this, pyogrio's GDAL has our settings, is quiet, and its errors become `DataError`s."""
    import pyogrio

    settings = SETTINGS | settings
    earlier = {name: pyogrio.get_gdal_config_option(name) for name in settings}
    pyogrio.set_gdal_config_options(settings)
    type_names = getattr(sys.modules.get("pyogrio._geometry"), "GEOMETRY_TYPES", {})
    unnamed = [code for code in _SURFACE_TYPES if code not in type_names]
    type_names.update(dict.fromkeys(unnamed, "Unknown"))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about measures and open rings, which are dropped and repaired
            yield
    except RoofsunError:
        raise
    except Exception as error:  # GDAL's errors come under many types
        raise damaged(file, str(error).partition("; It might help")[0]) from None
    finally:
        pyogrio.set_gdal_config_options(earlier)
        for code in unnamed:
            del type_names[code]


def read_records(path: Path, **options: Any) -> Records:
    """All of a layer, with curves made linear. Call it within `through_pyogrio`."""
    import pyogrio.raw

    about, _, wkb, columns = pyogrio.raw.read(path, **options)
    named = {name: column.tolist() for name, column in zip(about["fields"], columns, strict=True)}
    return Records([] if wkb is None else wkb.tolist(), named)
