"""Reading a results folder back."""

import json
import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import shapely

from roofsun.errors import DataError
from roofsun.tables.arrow import GEOMETRY, to_frame
from roofsun.tables.summary import FORMAT_VERSION
from roofsun.writers.folder import SUMMARY, work_folders

_NEEDED = {"sky", "period", "site", "settings"}
_TYPES = {"text": pa.string(), "integer": pa.int64(), "real": pa.float64()}


def read_summary(folder: Path) -> dict[str, Any]:
    try:
        summary = json.loads((folder / SUMMARY).read_text("utf-8-sig"))
        version = summary["format_version"]
        newer = version > FORMAT_VERSION
        files = [] if newer else [name for layer in summary["layers"].values() for name in layer["files"]]
        if not newer and not summary.keys() >= _NEEDED:
            raise LookupError
    except (FileNotFoundError, NotADirectoryError):
        if any(path.exists() for path in work_folders(folder)):
            raise DataError(
                f"{folder}: these results are unfinished. Wait for the run, or if it was stopped, run it again "
                "with --resume."
            ) from None
        cause = (
            f"it has no {SUMMARY}, so it holds no finished results" if folder.is_dir() else "no such folder"
        )
        raise DataError(f"{folder}: {cause}. Pass the folder that `roofsun analyze -o` wrote.") from None
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        raise DataError(
            f"{folder}: its {SUMMARY} is damaged, or is not roofsun's. Run the analysis again."
        ) from None
    if newer:
        raise DataError(
            f"{folder}: these results have format {version}, and this roofsun reads up to {FORMAT_VERSION}. "
            "Upgrade roofsun."
        )
    for name in [*files, *summary.get("rasters", {}).values()]:
        if Path(name).name != name or not (folder / name).is_file():
            raise DataError(f"{folder}: {name} is missing. Restore it, or run the analysis again.")
    return summary


def read_table(folder: Path, summary: dict[str, Any], name: str) -> pd.DataFrame:
    if name in summary["layers"]:
        return _read_layer(folder, name, summary["layers"][name])
    try:
        texts = dict.fromkeys(["bldg_id", "address"], lambda text: text.removeprefix("'") or None)
        return pd.read_csv(folder / f"{Path(name).name}.csv", converters=texts)
    except (OSError, ValueError):
        raise DataError(f"{folder}: its {name} are missing or damaged. Run the analysis again.") from None


def read_fields(folder: Path, summary: dict[str, Any], name: str, fields: Collection[str]) -> pd.DataFrame:
    """Only those fields of a layer that are named, to spare time and memory."""
    stored = summary["layers"][name]
    kept = {field: kind for field, kind in stored["fields"].items() if field in fields}
    return _read_layer(
        folder, name, stored if stored["files"][0].endswith(".csv") else stored | {"fields": kept}
    )


def _read_layer(folder: Path, name: str, stored: dict[str, Any]) -> pd.DataFrame:
    """The layer as `analyze` made it, whatever the format."""
    try:
        frame = pd.concat([_read(folder / file, stored) for file in stored["files"]], ignore_index=True)
    except (
        OSError,
        RuntimeError,
        ValueError,
        LookupError,
        pa.ArrowException,
        shapely.errors.ShapelyError,
    ) as error:
        raise DataError(
            f"{folder}: the {name} layer is damaged or was edited ({error}). Run the analysis again."
        ) from None
    if len(frame) != stored["rows"]:
        raise DataError(
            f"{folder}: the {name} layer has {len(frame):,} rows, not the {stored['rows']:,} that were written. "
            "Restore it, or run the analysis again."
        )
    return frame


def _read(path: Path, stored: dict[str, Any]) -> pd.DataFrame:
    fields = {name: _TYPES[kind] for name, kind in stored["fields"].items()}
    if path.suffix == ".csv":
        table = _read_csv(path, fields, stored["geometry"] != "Point Z")
    elif path.suffix == ".parquet":
        import pyarrow.parquet as pq

        table = pq.read_table(path)
    else:
        import pyogrio

        short = stored.get("shortened", {})
        wanted = [short.get(name, name) for name in fields]
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Measured")  # GDAL assumes measures in an empty shapefile
            about, table = pyogrio.read_arrow(path.absolute(), columns=wanted)
        names = {cut: name for name, cut in short.items()}
        names[about["geometry_name"] or "wkb_geometry"] = GEOMETRY
        table = table.rename_columns([names.get(name, name) for name in table.column_names])
    columns = {
        name: table[name].cast(kind)
        for name, kind in fields.items()
        if name in table.column_names or name not in ("x", "y", "z")
    }
    if GEOMETRY in table.column_names:
        columns[GEOMETRY] = table[GEOMETRY]
    frame = to_frame(pa.table(columns).replace_schema_metadata())
    if stored["geometry"] == "Point Z" and GEOMETRY in frame:
        frame[["x", "y", "z"]] = shapely.get_coordinates(frame.pop(GEOMETRY).to_numpy(), include_z=True)
    elif GEOMETRY in frame:
        frame[GEOMETRY] = _as_written(frame[GEOMETRY].to_numpy(), stored["geometry"])
    return frame


def _as_written(shapes: Any, geometry: str) -> Any:
    """A shapefile does not tell one polygon from several."""
    single = shapely.get_type_id(shapes) == shapely.GeometryType.POLYGON
    shapes = shapes.copy()
    if geometry.startswith("Multi"):
        shapes[single] = shapely.multipolygons(shapes[single, None])
    else:  # GDAL takes the holes of an upright face for more outlines
        for k in (~single).nonzero()[0]:
            rings = sorted(shapely.get_rings(shapely.get_parts(shapes[k])), key=lambda r: -_size(r))
            shapes[k] = shapely.Polygon(rings[0], rings[1:]) if rings else None
    return shapes


def _size(ring: Any) -> float:
    xyz = shapely.get_coordinates(ring, include_z=True)
    return float((xyz.max(axis=0) - xyz.min(axis=0)).sum())


def _read_csv(path: Path, fields: dict[str, pa.DataType], has_shapes: bool) -> pa.Table:
    import pyarrow.csv

    names = [*fields, *["wkt"] * has_shapes]
    table = pyarrow.csv.read_csv(
        path,
        pyarrow.csv.ReadOptions(column_names=names, skip_rows=1),
        pyarrow.csv.ParseOptions(newlines_in_values=True),
        pyarrow.csv.ConvertOptions(
            column_types=fields | {"wkt": pa.string()},
            null_values=[""],
            strings_can_be_null=True,
            quoted_strings_can_be_null=False,
        ),
    )
    columns = {
        name: pc.replace_substring_regex(table[name], "^'", "") if kind == pa.string() else table[name]
        for name, kind in fields.items()
    }
    if has_shapes:
        columns[GEOMETRY] = pa.array(shapely.to_wkb(shapely.from_wkt(table["wkt"].to_numpy())), pa.binary())
    return pa.table(columns)
