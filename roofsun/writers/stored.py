"""Reading a results folder back."""

import json
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from os.path import lexists
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import shapely

from roofsun.arrays import Array
from roofsun.errors import DataError
from roofsun.tables.arrow import GEOMETRY, POSITION, to_frame
from roofsun.tables.layer import MULTIPOLYGON, POINT
from roofsun.tables.summary import FORMAT_VERSION, StoredLayer, Summary
from roofsun.writers.columns import restored_column
from roofsun.writers.publishing.folder import SUMMARY, work_folders
from roofsun.writers.publishing.links import plainly_named
from roofsun.writers.results import OVERVIEW

_NEEDED_KEYS = {"sky", "period", "site", "settings"}
_TYPES = {"text": pa.string(), "integer": pa.int64(), "real": pa.float64(), "boolean": pa.bool_()}
# The files beside a .shp that its rows are read from.
_SHAPEFILE_PARTS = (".shx", ".dbf", ".cpg")
_READ_ERRORS = (
    OSError,
    RuntimeError,
    ValueError,
    LookupError,
    pa.ArrowException,
    shapely.errors.ShapelyError,
)


class _Stamp(NamedTuple):
    """What changes when a file is replaced or written to."""

    inode: int
    size: int
    modified_ns: int


def _stamp(path: Path) -> _Stamp | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return _Stamp(status.st_ino, status.st_size, status.st_mtime_ns)


class StoredResults:
    """A results folder as it was when it was opened. Tables are read on request.

    Every file is stamped on opening, and checked before and after it is read, so what comes back
    always belongs to `summary`. No file is held open, so this can be pickled.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # A run that replaces a folder takes the summary out first and puts its own in last. So if the
        # summary is the same before and after, the stamps taken between are those of its own files.
        self._stamps = {SUMMARY: _stamp(folder / SUMMARY)}
        with self._unchanged([SUMMARY]):
            self.summary = _read_summary(folder)
            self.names = [*self.summary["layers"], *self.summary.get("tables", [])]
            for file in [OVERVIEW, *(file for name in self.names for file in self._files_of(name))]:
                self._stamps[file] = _stamp(folder / file)

    def table(self, name: str) -> pd.DataFrame:
        """A layer as `analyze` made it, whatever the format, or one of the small tables."""
        with self._unchanged(self._files_of(name)):
            if name in self.summary["layers"]:
                return _read_layer(self.folder, name, self.summary["layers"][name])
            return _read_small_table(self.folder, name)

    def some_fields(self, name: str, fields: Collection[str]) -> pd.DataFrame:
        """A layer's geometry and those of `fields` that it has. Reading no more spares time and memory."""
        stored = self.summary["layers"][name].copy()
        if not stored["files"][0].endswith(".csv"):  # its columns are known only by their order
            stored["fields"] = {field: kind for field, kind in stored["fields"].items() if field in fields}
        with self._unchanged(self._files_of(name)):
            return _read_layer(self.folder, name, stored)

    def overview(self) -> bytes | None:
        """The run's own picture as a PNG, or None if that is gone or was replaced."""
        try:
            with self._unchanged([OVERVIEW]):
                return (self.folder / OVERVIEW).read_bytes()
        except (OSError, DataError):
            return None

    def _files_of(self, name: str) -> list[str]:
        if name not in self.summary["layers"]:
            return [_table_file(name)]
        files = self.summary["layers"][name]["files"]
        shapefiles = [Path(file) for file in files if file.endswith(".shp")]
        return files + [file.with_suffix(part).name for file in shapefiles for part in _SHAPEFILE_PARTS]

    @contextmanager
    def _unchanged(self, files: list[str]) -> Iterator[None]:
        """Check these files around a read. A change also explains any error that the read ran into."""
        self._check(files)
        try:
            yield
        except Exception:
            self._check(files)
            raise
        self._check(files)

    def _check(self, files: list[str]) -> None:
        for file in files:
            if _stamp(self.folder / file) != self._stamps[file]:
                raise DataError(
                    f"{self.folder}: {file} was replaced, changed or removed after these results were opened. "
                    "Open the folder again with open_results, or give each run a folder of its own."
                ) from None


def _read_summary(folder: Path) -> Summary:
    """The summary of finished results, all of whose layers and rasters are there."""
    try:
        summary: Summary = json.loads((folder / SUMMARY).read_text("utf-8-sig"))
        version = summary["format_version"]
        is_newer = version > FORMAT_VERSION
        if not is_newer:
            files = [name for layer in summary["layers"].values() for name in layer["files"]]
            if not summary.keys() >= _NEEDED_KEYS:
                raise LookupError
    except (FileNotFoundError, NotADirectoryError):
        raise DataError(f"{folder}: {_why_no_summary(folder)}") from None
    except OSError as error:
        raise DataError(
            f"{folder}: its {SUMMARY} cannot be read ({error.strerror}). Check the path and its permissions."
        ) from None
    except (ValueError, LookupError, TypeError, AttributeError):
        raise DataError(
            f"{folder}: its {SUMMARY} is damaged, or is not roofsun's. Run the analysis again."
        ) from None
    if is_newer:
        raise DataError(
            f"{folder}: these results have format {version}, and this roofsun reads up to {FORMAT_VERSION}. "
            "Upgrade roofsun."
        )
    for name in [*files, *summary.get("rasters", {}).values()]:
        if Path(name).name != name or not (folder / name).is_file():
            raise DataError(f"{folder}: {name} is missing. Restore it, or run the analysis again.")
    return summary


def _why_no_summary(folder: Path) -> str:
    if any(lexists(path) for path in work_folders(folder)):
        return "these results are unfinished. Wait for the run, or if it was stopped, run it again with --resume."
    cause = f"it has no {SUMMARY}, so it holds no finished results" if folder.is_dir() else "no such folder"
    return f"{cause}. Pass the folder that `roofsun analyze -o` wrote."


def _table_file(name: str) -> str:
    """Always within the folder, whatever a summary says."""
    return f"{Path(name).name}.csv"


def _read_small_table(folder: Path, name: str) -> pd.DataFrame:
    # Ids and addresses stay text even if they are all digits, and lose the apostrophe that escapes a formula.
    texts = dict.fromkeys(["bldg_id", "address"], lambda text: text.removeprefix("'") or None)
    try:
        return pd.read_csv(folder / _table_file(name), converters=texts)
    except (OSError, ValueError):
        raise DataError(f"{folder}: its {name} are missing or damaged. Run the analysis again.") from None


def _read_layer(folder: Path, name: str, stored: StoredLayer) -> pd.DataFrame:
    try:
        with plainly_named(folder.absolute()) as plain:
            table = pa.concat_tables(_read_file(plain / file, stored) for file in stored["files"])
        frame = _as_analysed(table, stored)
    except _READ_ERRORS as error:
        raise DataError(
            f"{folder}: the {name} layer is damaged or was edited ({error}). Run the analysis again."
        ) from None
    if len(frame) != stored["rows"]:
        raise DataError(
            f"{folder}: the {name} layer has {len(frame):,} rows, not the {stored['rows']:,} that were written. "
            "Restore it, or run the analysis again."
        )
    return frame


def _read_file(path: Path, stored: StoredLayer) -> pa.Table:
    """One file of a layer: its fields under their full names and with their types, and its geometry as WKB."""
    fields = {name: _TYPES[kind] for name, kind in stored["fields"].items()}
    has_points = stored["geometry"] == POINT
    if path.suffix == ".csv":
        return _read_csv(path, fields, has_points)
    if has_points:  # x, y and z are in the geometry
        fields = {name: kind for name, kind in fields.items() if name not in POSITION}
    if path.suffix == ".parquet":
        import pyarrow.parquet as pq

        table = pq.read_table(path)
    else:
        table = _read_with_gdal(path, list(fields), stored.get("shortened", {}))
    if not len(table):  # an empty GeoJSON file has no fields
        return pa.schema(fields | {GEOMETRY: pa.binary()}).empty_table()
    columns = {name: table[name].cast(kind) for name, kind in fields.items()}
    return pa.table(columns | {GEOMETRY: table[GEOMETRY]})


def _read_with_gdal(path: Path, fields: list[str], shortened: dict[str, str]) -> pa.Table:
    import pyogrio

    # GDAL would take GeoJSON text that looks like a date for one.
    options = {"DATE_AS_STRING": "YES"} if path.suffix == ".geojson" else {}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Measured")  # GDAL assumes measures in an empty shapefile
        warnings.filterwarnings("ignore", "Several features with id")  # of a GeoJSON field named `id`
        about, table = pyogrio.read_arrow(
            path, columns=[shortened.get(name, name) for name in fields], **options
        )
    full_names = {short: name for name, short in shortened.items()}
    full_names[about["geometry_name"] or "wkb_geometry"] = GEOMETRY
    return table.rename_columns([full_names.get(name, name) for name in table.column_names])


def _read_csv(path: Path, fields: dict[str, pa.DataType], has_points: bool) -> pa.Table:
    import pyarrow.csv

    types = fields if has_points else fields | {"wkt": pa.string()}
    table = pyarrow.csv.read_csv(
        path,
        pyarrow.csv.ReadOptions(column_names=list(types), skip_rows=1),
        pyarrow.csv.ParseOptions(newlines_in_values=True),
        pyarrow.csv.ConvertOptions(
            column_types=types, null_values=[""], strings_can_be_null=True, quoted_strings_can_be_null=False
        ),
    )
    # Text loses the apostrophe that escapes a formula.
    columns = {
        name: pc.replace_substring_regex(table[name], "^'", "") if kind == pa.string() else table[name]
        for name, kind in fields.items()
    }
    if not has_points:
        columns[GEOMETRY] = pa.array(shapely.to_wkb(shapely.from_wkt(table["wkt"].to_numpy())), pa.binary())
    return pa.table(columns)


def _as_analysed(table: pa.Table, stored: StoredLayer) -> pd.DataFrame:
    """Undo what writing did: points become x, y and z, and an edited layer gets its dtypes and order back."""
    frame = to_frame(table)
    if stored["geometry"] != POINT:
        frame[GEOMETRY] = _with_polygon_type(frame[GEOMETRY].to_numpy(), stored["geometry"])
    elif GEOMETRY in frame:
        frame[list(POSITION)] = shapely.get_coordinates(frame.pop(GEOMETRY).to_numpy(), include_z=True)
    if "dtypes" not in stored:
        return frame
    for name, dtype in stored["dtypes"].items():
        if name != GEOMETRY and name in table.column_names:
            frame[name] = restored_column(table[name], dtype)
    return frame[[name for name in stored["dtypes"] if name in frame]]


def _with_polygon_type(shapes: Array, geometry: str) -> Array:
    """The shapes as the type that was written. A shapefile does not tell one polygon from several."""
    shapes = shapes.copy()
    is_single = shapely.get_type_id(shapes) == shapely.GeometryType.POLYGON
    if geometry == MULTIPOLYGON:
        shapes[is_single] = shapely.multipolygons(shapes[is_single, None])
        return shapes
    # GDAL takes the holes of an upright face for more outlines. The largest ring is the true one.
    for row in np.flatnonzero(~is_single):
        rings = sorted(shapely.get_rings(shapely.get_parts(shapes[row])), key=_extent, reverse=True)
        shapes[row] = shapely.Polygon(rings[0], rings[1:]) if rings else None
    return shapes


def _extent(ring: shapely.LinearRing) -> float:
    """The width, depth and height of a ring's bounding box, added up."""
    xyz = shapely.get_coordinates(ring, include_z=True)
    return float((xyz.max(axis=0) - xyz.min(axis=0)).sum())
