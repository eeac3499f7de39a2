"""From what the user typed (a file, an archive, a folder, a glob) to plain files of known format."""

import glob
import gzip
import io
import os
import re
import shutil
import tempfile
import weakref
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from roofsun import limits
from roofsun.errors import DataError, did_you_mean, some
from roofsun.in_memory import InMemory, Source
from roofsun.readers.text import head

# The extensions of each format. `_format` looks inside those that several formats share.
_FORMATS = {
    "layer": ".shp .gpkg .fgb .sqlite .gdb .geojson .geojsonl .geojsons",
    "citygml": ".gml .citygml",
    "cityjson": ".cityjson .jsonl .cityjsonl",
    "mesh": ".obj .gltf .glb .ply .stl .dae",
    "raster": ".tif .tiff .asc .img .hgt .bil .dem .vrt",
    "points": ".xyz .pts",
    "scan": ".las .laz",
    "weather": ".epw .tm2",
    "table": ".txt .csv .tsv .dat",
}
ALL_FORMATS = tuple(_FORMATS)
_BY_SUFFIX = {suffix: name for name, suffixes in _FORMATS.items() for suffix in suffixes.split()}
# Textures and documents, which are left in their archive.
_NEVER_NEEDED = {".jpg", ".jpeg", ".png", ".pdf", ".dds"}
_SHAPEFILE_PARTS = {".dbf", ".shx", ".prj", ".cpg"}
_MEGABYTE = 2**20


@dataclass(frozen=True)
class File:
    """One plain file, which may have come out of a folder or an archive."""

    path: Path  # can be opened
    name: str  # what messages call it
    origin: Path  # the user's file that holds it
    format: str | None = None  # one of `ALL_FORMATS`, if it is recognised


class Scratch:
    """A temporary folder that lives as long as this object, since rasters are read only when needed."""

    def __init__(self) -> None:
        self._root: Path | None = None

    def folder(self) -> Path:
        """A new, empty folder within it."""
        if self._root is None:
            self._root = Path(tempfile.mkdtemp(prefix="roofsun-"))
            weakref.finalize(self, shutil.rmtree, self._root, ignore_errors=True)
        return Path(tempfile.mkdtemp(dir=self._root))


def find(patterns: Sequence[str], formats: Sequence[str], wanted: str, scratch: Scratch) -> list[File]:
    """The files of the given formats, in order of name. `wanted` says in words what would do."""
    found: dict[Path, File] = {}
    for pattern in patterns:
        files = _plain_files(pattern, scratch)
        usable = [file for file in files if file.format in formats]
        # Beside real data, a .txt or .csv is its description.
        usable = [file for file in usable if file.format != "table"] or usable
        if not usable:
            if [file.name for file in files] == [pattern]:
                what = "its format is not one of these"
            else:
                what = f"it holds: {some(Path(file.name).name for file in files)}"
            raise DataError(f"{pattern}: expected {wanted}, but {what}.")
        found |= {file.path.resolve(): file for file in usable}
    return list(found.values())


def find_sources(
    sources: Sequence[Source], formats: Sequence[str], wanted: str, scratch: Scratch
) -> list[File | InMemory]:
    """As `find`, with data in memory kept in its place among the files. What is given twice comes once.

    Objects of one type are told apart by a number, as in `<GeoDataFrame 2>`.
    """
    found: dict[Path | InMemory, File | InMemory] = {}
    namesakes = Counter[str]()
    for source in sources:
        if not isinstance(source, InMemory):
            found |= {file.path.resolve(): file for file in find([source], formats, wanted, scratch)}
        elif source not in found:
            namesakes[source.name] += 1
            number = namesakes[source.name]
            found[source] = replace(source, name=f"{source.name[:-1]} {number}>") if number > 1 else source
    return list(found.values())


def one_file(pattern: str, scratch: Scratch) -> File:
    """The file itself, or the only one in its archive."""
    files = _plain_files(pattern, scratch)
    if len(files) != 1:
        raise DataError(
            f"{pattern}: expected one file, but it holds: {some(file.name for file in files)}. Pass one."
        )
    return files[0]


def sibling(path: Path, suffix: str) -> Path | None:
    """The file beside `path` with another extension, in lower or upper case."""
    candidates = (path.with_suffix(suffix), path.with_suffix(suffix.upper()))
    return next((candidate for candidate in candidates if candidate.exists()), None)


def prj_beside(path: Path) -> str | None:
    """The CRS in the file's `.prj`, if it has one."""
    beside = sibling(path, ".prj")
    return (head(beside).strip() or None) if beside else None


def _plain_files(pattern: str, scratch: Scratch) -> list[File]:
    """Every file that a pattern leads to, with folders walked and archives unpacked."""
    return [file for path in _expand(pattern) for file in _walk(File(path, str(path), path), scratch, 0)]


def _expand(pattern: str) -> list[Path]:
    """The paths that a name or a glob stands for. Any part of a shapefile stands for its `.shp`."""
    path = Path(os.path.expanduser(pattern))  # noqa: PTH111 - Path.expanduser raises on an unknown user
    if pattern and os.path.exists(path):  # noqa: PTH110 - Path.exists raises on a name that is too long
        if path.suffix.lower() in _SHAPEFILE_PARTS:
            path = sibling(path, ".shp") or path
        return [path]
    matches = sorted(glob.glob(str(path), recursive=True)) if pattern else []  # noqa: PTH207
    if matches:
        return [Path(match) for match in matches]
    if re.match(r"[\w+-]{2,}://", pattern):
        raise DataError(f"{pattern}: roofsun reads local files only. Download it first.")
    nearby = [entry.name for entry in path.parent.glob("*")]
    raise DataError(f"{pattern}: no such file.{did_you_mean(path.name, nearby) or ' Check the path.'}")


def _walk(file: File, scratch: Scratch, depth: int) -> Iterator[File]:
    """The file itself with its format, or those within it. `depth` counts the archives around it."""
    path = file.path
    suffix = path.suffix.lower()
    try:
        if path.is_dir() and suffix != ".gdb":
            for entry in sorted(path.iterdir()):
                if not _is_clutter(entry):
                    origin = entry if depth == 0 else file.origin
                    yield from _walk(File(entry, f"{file.name}/{entry.name}", origin), scratch, depth)
        elif suffix in (".zip", ".gz"):
            if depth >= limits.ARCHIVE_DEPTH:
                raise DataError(
                    f"{file.name}: archives are nested over {limits.ARCHIVE_DEPTH} deep. Unpack them first."
                )
            unpacked = File(_unpack(file, scratch.folder()), file.name, file.origin)
            yield from _walk(unpacked, scratch, depth + 1)
        elif suffix == ".vrt" and "<OGRVRTDataSource" in head(path):
            raise DataError(
                f"{file.name}: it is an OGR VRT, which only points at other data. Pass that data itself."
            )
        else:
            yield File(path, file.name, file.origin, _format(path))
    except OSError as error:
        raise DataError(f"{file.name}: cannot be read ({error.strerror or error}). Check the file.") from None


def _is_clutter(entry: Path) -> bool:
    """Hidden files, macOS leftovers, links that could loop, and roofsun's own results."""
    if entry.name.startswith(".") or entry.name == "__MACOSX":
        return True
    holds_results = (entry / "summary.json").exists() and any(entry.glob("faces.*"))
    return entry.is_dir() and (entry.is_symlink() or holds_results)


def _format(path: Path) -> str | None:
    """The format by the file's extension or, where that does not tell, by its first lines."""
    suffix = path.suffix.lower()
    if suffix in (".json", ".jsonl"):
        return _json_format(path)
    if suffix in (".kml", ".kmz"):
        return "mesh" if _holds_model(path) else None
    if suffix == ".xml":
        return "citygml" if "opengis.net/citygml" in head(path) else None
    if suffix in (".txt", ".asc", ".dat"):  # ESRI grids and point lists both come under these names
        return "raster" if re.match(r"\s*n(cols|rows)\s", head(path), re.IGNORECASE) else "table"
    return _BY_SUFFIX.get(suffix)


def _holds_model(path: Path) -> bool:
    """Whether a KML file, or one in a KMZ, places a Collada model."""
    model = re.compile(rb"<(\w+:)?Model[\s>]")
    if not zipfile.is_zipfile(path):
        return bool(model.search(path.read_bytes()))
    with zipfile.ZipFile(path) as archive:
        return any(model.search(archive.read(n)) for n in archive.namelist() if n.lower().endswith(".kml"))


def _json_format(path: Path) -> str | None:
    """Tells CityJSON, PVGIS weather and GeoJSON apart by their keys."""
    start = head(path)
    if re.search(r'"(CityJSON|CityObjects|CityJSONFeature)"', start):
        return "cityjson"
    if '"meteo_data"' in start:
        return "weather"
    if re.search(r'"(FeatureCollection|Feature|features)"', start):
        return "layer"
    # Keys come in any order, so a CityJSON file may start with a long list of something else.
    if ".city." in path.name.lower() or '"vertices"' in start or '"appearance"' in start:
        return "cityjson"
    return None


def _unpack(file: File, target: Path) -> Path:
    """Unpack into the folder `target`, and return the folder or, for gzip, the one file."""
    allowed = max(limits.UNPACKED_FREELY_BYTES, file.path.stat().st_size * limits.UNPACKED_RATIO)
    allowed = min(allowed, limits.UNPACKED_BYTES, shutil.disk_usage(target).free)
    too_large = DataError(
        f"{file.name}: it unpacks to over {allowed / _MEGABYTE:,.0f} MB, the limit for an archive of its size "
        "or the free space for temporary files. If it is genuine, unpack it yourself and pass the folder."
    )
    try:
        if file.path.suffix.lower() == ".gz":
            with gzip.open(file.path) as packed:
                if not _copy(packed, target / file.path.stem, allowed):
                    raise too_large
            return target / file.path.stem
        with zipfile.ZipFile(file.path) as archive:
            members = [m for m in archive.infolist() if Path(m.filename).suffix.lower() not in _NEVER_NEEDED]
            if sum(member.file_size for member in members) > allowed:
                raise too_large
            archive.extractall(target, members)  # zipfile keeps every member inside the target
        return target
    except DataError:
        raise
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, ValueError) as error:
        raise DataError(
            f"{file.name}: the archive is damaged or cut off ({error}). Download it again."
        ) from None
    except (RuntimeError, NotImplementedError) as error:
        raise DataError(f"{file.name}: cannot be unpacked ({error}). Unpack it yourself first.") from None


def _copy(source: io.BufferedIOBase, target: Path, allowed: int) -> bool:
    """Copy a stream into a file. Gives up, and returns False, once it has passed `allowed` bytes."""
    with target.open("wb") as out:
        while chunk := source.read(_MEGABYTE):
            allowed -= out.write(chunk)
            if allowed < 0:
                return False
    return True
