"""The columns that a picture needs, from layers that the user may have edited.

A picture never keeps results from being written: what it lacks is worked out, or left blank.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import shapely

from roofsun.tables.arrow import GEOMETRY, POSITION, to_frame
from roofsun.tables.layer import Layer


def drawable_faces(faces: Layer, fields: Sequence[str]) -> Layer:
    """Faces with `face_id`, `area_m2`, a position, polygons, and these fields as numbers or NaN.

    An unedited layer has them all. A layer that lost its polygons has nothing to draw, and comes back empty.
    """
    if faces.dtypes is None:
        return faces
    table = to_frame(pa.concat_tables(faces.tables()))
    if GEOMETRY not in table:
        table = table[:0].assign(**{GEOMETRY: pd.Series(dtype=object)})
    shapes = table[GEOMETRY].to_numpy()
    corners, owner = shapely.get_coordinates(shapes, include_z=True, return_index=True)
    middle = pd.DataFrame(corners, columns=POSITION).groupby(owner).mean()
    columns = {
        "face_id": table["face_id"].astype("string") if "face_id" in table else pd.Series(dtype="string"),
        # A face with no area is taken to be buried, and is not drawn.
        "area_m2": _numbers(table, "area_m2").fillna(1.0),
        **{axis: _numbers(table, axis).fillna(middle[axis]) for axis in POSITION},
        **{field: _numbers(table, field) for field in fields},
        GEOMETRY: table[GEOMETRY],
    }
    return Layer.from_frame("faces", pd.DataFrame(columns))


def drawable_cells(cells: Layer | None, field: str) -> Layer | None:
    """The cells that have a position, or None if a column that drawing them needs is gone or has another type."""
    if cells is None or cells.dtypes is None:
        return cells
    types = dict(zip(cells.schema.names, cells.schema.types, strict=True))
    has_labels = all(types.get(name) == pa.string() for name in ("face_id", "kind"))
    has_numbers = all(types.get(name) in (pa.float64(), pa.int64()) for name in (field, *POSITION))
    if not (has_labels and has_numbers and cells.rows):
        return None

    def placed() -> Iterator[pa.Table]:
        for table in cells.tables():
            for axis in POSITION:
                table = table.filter(pc.is_finite(table[axis]))
            yield table

    return Layer("cells", placed)


def _numbers(table: pd.DataFrame, name: str) -> pd.Series:
    """A column as floats, with NaN for all that is not a finite number."""
    if name not in table:
        return pd.Series(np.nan, table.index)
    return pd.to_numeric(table[name], errors="coerce").astype(float).replace([np.inf, -np.inf], np.nan)
