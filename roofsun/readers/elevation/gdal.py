"""Opening a raster so that nothing in it, or beside it, can lead GDAL to the network."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

from roofsun.errors import DataError
from roofsun.readers.files import File

_GDAL_OPTIONS = {
    "GDAL_CACHEMAX": 64,  # MB
    "GTIFF_REPORT_COMPD_CS": "YES",
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",  # shuts /vsicurl/ and the cloud file systems
}
_TIFF_STARTS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_ERDAS_TAG = b"EHFA_HEADER_TAG"


def check_sidecars(file: File, path: Path, driver: str) -> None:
    """Refuse overviews and masks that could lead GDAL elsewhere, since it opens those with any of its drivers.

    `path` is the raster itself, or one of these files, which may have its own.
    """
    beside = _names_in(path.parent, path.parent.stat().st_mtime_ns)
    own = path.name.lower()
    for name in {f"{own}.ovr", f"{own}.msk", f"{own}.aux", f"{path.stem.lower()}.aux"} - {own}:
        for sidecar in beside.get(name, []):
            start = _first_bytes(sidecar)
            if name.endswith(".aux") and not start.upper().startswith(_ERDAS_TAG):
                continue  # GDAL ignores it
            if not start.startswith((*_TIFF_STARTS, _ERDAS_TAG + b"\0")):
                raise DataError(
                    f"{file.name}: {sidecar.name} beside it is not a raster's overview or mask. Move it away."
                )
            check_sidecars(file, sidecar, "HFA" if start.startswith(_ERDAS_TAG) else "GTiff")
    with open_dataset(File(path, file.name, file.origin), driver) as source:
        if any(key.upper() == "OVERVIEW_FILE" for key in source.tags(ns="OVERVIEWS")):
            raise DataError(
                f"{file.name}: its metadata send GDAL to another file for its overviews. Move its .aux.xml away, "
                "or export the raster again."
            )


def _first_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            return stream.read(len(_ERDAS_TAG) + 1)
    except OSError:
        return b""


@lru_cache(maxsize=16)
def _names_in(folder: Path, modified_ns: int) -> dict[str, list[Path]]:
    """A folder's overviews and masks by lower-case name, as GDAL finds them. `modified_ns` keeps the cache fresh."""
    found: dict[str, list[Path]] = {}
    for name in os.listdir(folder):  # noqa: PTH208 - a Path for each of many thousand tiles is slow
        if name.lower().endswith((".ovr", ".msk", ".aux")):
            found.setdefault(name.lower(), []).append(folder / name)
    return found


@contextmanager
def open_dataset(file: File, driver: str) -> Iterator[Any]:
    """The rasterio dataset, by this driver alone. An error while it is open becomes a `DataError` too."""
    import rasterio

    try:
        with warnings.catch_warnings(), rasterio.Env(**_GDAL_OPTIONS):
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            with rasterio.open(file.path.absolute(), driver=driver) as source:
                yield source
    except (rasterio.errors.RasterioError, rasterio.errors.CRSError, UnicodeError) as error:
        cause = error.__cause__ or error
        raise DataError(
            f"{file.name}: the raster is damaged or cut off ({cause}). Download it again."
        ) from None
