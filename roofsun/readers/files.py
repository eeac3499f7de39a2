"""From what the user typed (a file, an archive, a folder, a glob) to plain files of known format."""

import glob
import os
import re
import shutil
import tempfile
import weakref
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from roofsun import limits
from roofsun.errors import DataError, did_you_mean, some
from roofsun.in_memory import InMemory, Source
from roofsun.readers import archives, foreign
from roofsun.readers.signatures import ALL_FORMATS, BY_SUFFIX, format_of, holds_model
from roofsun.readers.text import head

__all__ = ["ALL_FORMATS", "File", "Scratch", "find", "find_sources", "one_file", "prj_beside", "sibling"]

# Publishers ship one town in several formats. Of these groups, only the first that a folder has is read.
BUILDING_FORMATS = (
    ("layer", "citygml", "cityjson", "mesh"),
    ("geoparquet",),
    ("inspire",),
    ("osm",),
    ("dxf",),
    ("kml",),
    ("wkt",),
)
_SHAPEFILE_PARTS = {".dbf", ".shx", ".prj", ".cpg"}
# Files that belong to another, and pictures, which are mostly textures.
_SIDECARS = _SHAPEFILE_PARTS | set(
    ".sbn .sbx .qix .qpj .qml .qmd .mtl .bin .xsd .gfs .tfw .hdr .ovr .lax .jpg .jpeg .png .dds".split()
)


@dataclass(frozen=True)
class File:
    """One plain file, which may have come out of a folder or an archive."""

    path: Path  # can be opened
    name: str  # what messages call it
    origin: Path  # the user's file that holds it
    format: str | None = None  # one of `ALL_FORMATS`, if it is recognised
    # Files to be read as one with this: buildings and their parts, where each has a file of its own.
    companions: tuple["File", ...] = ()
    # On the first file of a folder or an archive: those in it that are not read.
    passed_over: tuple["File", ...] = ()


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
        _refuse_stand_ins(files, formats)
        usable = _preferred([file for file in files if file.format in formats])
        if not usable:
            raise DataError(f"{pattern}: expected {wanted}, but {_what_it_is(pattern, files)}")
        used = {file.path for file in usable}
        rest = (file for file in files if file.path not in used and file.path.suffix.lower() not in _SIDECARS)
        usable = _with_parts(usable)
        usable[0] = replace(usable[0], passed_over=tuple(rest))
        found |= {file.path.resolve(): file for file in usable}
    return list(found.values())


def _refuse_stand_ins(files: list[File], formats: Sequence[str]) -> None:
    """Refuse a file that is named as wanted data and is something else, such as a tile that failed to download."""
    claimed = set(formats) - ({"table"} if len(files) > 1 else set())  # among others, a .txt is a description
    for file in files:
        if file.format is None and BY_SUFFIX.get(file.path.suffix.lower()) in claimed:
            kind = foreign.identify(file.path)
            if kind is not foreign.UNKNOWN:
                raise DataError(f"{file.name}: {kind}")


def _preferred(files: list[File]) -> list[File]:
    """The files without those that repeat or describe the others."""
    ranks = [_rank(file) for file in files]
    best = {family: min(rank for other, rank in ranks if other == family) for family in dict(ranks)}
    kept = [file for file, (family, rank) in zip(files, ranks, strict=True) if rank == best[family]]
    # Beside real data, a .txt or .csv is its description.
    return [file for file in kept if file.format != "table"] or kept


def _rank(file: File) -> tuple[str | None, tuple[int, int]]:
    """The family of files among which this one may be a copy, and its place in it. The lowest are read."""
    suffix = file.path.suffix.lower()
    # A name such as `town.gpkg.bak` is read only for want of another.
    is_misnamed = suffix not in (".json", ".xml", ".pbf", ".kmz") and suffix not in BY_SUFFIX
    for place, group in enumerate(BUILDING_FORMATS):
        if file.format in group:
            # A KML file places the Collada files beside it, so it goes before them.
            among_meshes = {".kml": 1, ".kmz": 1, ".dae": 2}.get(suffix, 0) if file.format == "mesh" else 0
            return "buildings", (is_misnamed, place * 3 + among_meshes)
    return file.format, (is_misnamed, suffix == ".vrt")  # a mosaic repeats its tiles


def _with_parts(files: list[File]) -> list[File]:
    """Spain's cadastre and Overture keep buildings and their parts in separate files, which are joined here."""
    joinable = [file for file in files if file.format in ("inspire", "geoparquet")]
    if not any(re.search("building.?part", file.name, re.IGNORECASE) for file in joinable):
        return files
    first, *others = joinable
    return [replace(first, companions=tuple(others)), *(file for file in files if file not in joinable)]


def _what_it_is(pattern: str, files: list[File]) -> str:
    """The end of the message for a pattern that leads to nothing usable."""
    if [Path(file.name) for file in files] == [Path(pattern)]:
        return "its format is not one of these." if files[0].format else str(foreign.identify(files[0].path))
    holds = f"it holds: {some(Path(file.name).name for file in files)}."
    kinds = ((file, foreign.identify(file.path)) for file in files if file.format is None)
    advice = (f" As for {Path(file.name).name}, {kind}" for file, kind in kinds if kind.may_hold_buildings)
    return holds + next(advice, "")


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
    """The file itself, or the only one in its archive. DWD's descriptions of a station do not count."""
    files = _plain_files(pattern, scratch)
    files = [file for file in files if not file.path.name.startswith("Metadaten_")] or files
    if len(files) != 1:
        raise DataError(
            f"{pattern}: expected one file, but it holds: {some(file.name for file in files)}. Pass one."
        )
    _refuse_stand_ins(files, ALL_FORMATS)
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
        elif suffix == ".kmz" and holds_model(path):
            yield replace(file, format="mesh")
        elif packing := _packing(file):
            if depth >= limits.ARCHIVE_DEPTH:
                raise DataError(
                    f"{file.name}: archives are nested over {limits.ARCHIVE_DEPTH} deep. Unpack them first."
                )
            unpacked = archives.unpack(path, file.name, packing, scratch.folder())
            yield from _walk(replace(file, path=unpacked), scratch, depth + 1)
        else:
            yield replace(file, format=format_of(path))
    except OSError as error:
        raise DataError(f"{file.name}: cannot be read ({error.strerror or error}). Check the file.") from None


def _packing(file: File) -> str | None:
    """How the file is packed. Office documents and the like are zip files too, and are left as they are."""
    suffix = file.path.suffix.lower()
    if not file.path.is_file() or suffix not in (*archives.BY_SUFFIX, *BY_SUFFIX, ".json", ".xml", ""):
        return None
    packing = archives.packing_of(file.path)
    if packing or suffix not in archives.BY_SUFFIX:
        return packing
    if format_of(file.path):  # a browser unpacked it and kept the name
        return None
    kind = foreign.identify(file.path)
    if kind is not foreign.UNKNOWN:
        raise DataError(f"{file.name}: {kind}")
    return archives.BY_SUFFIX[suffix]


def _is_clutter(entry: Path) -> bool:
    """Hidden files, macOS leftovers, links that could loop, and roofsun's own results."""
    if entry.name.startswith(".") or entry.name == "__MACOSX":
        return True
    holds_results = (entry / "summary.json").exists() and any(entry.glob("faces.*"))
    return entry.is_dir() and (entry.is_symlink() or holds_results)
