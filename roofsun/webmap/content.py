"""Results made ready for the map: one set of names, and places in Web Mercator."""

import gzip
import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from roofsun.arrays import Array, row_labels
from roofsun.errors import UsageError, did_you_mean, some
from roofsun.readers.buildings.address import FIELD as ADDRESS
from roofsun.tables.fields import AT_INSTANT, MONTHS
from roofsun.writers.results import frame_of

# Gives a layer by name, with at least the fields named, or with all.
Read = Callable[[str, Sequence[str] | None], pd.DataFrame]
# Faces, cells and modules come in blocks of whole buildings: the web's tiles at this zoom.
BLOCK_ZOOM = 16
EQUATOR_M = 40_075_016.686
_AS_PERIOD = {instant: period for period, instant in AT_INSTANT.items()}


class Content:
    """An instant's fields go by the names of a period's. `buildings` has the first row of each building."""

    def __init__(self, summary: dict[str, Any], read: Read, address_fields: Sequence[str] | None) -> None:
        self.frame, self.cell_m = frame_of(summary), summary["settings"]["cell_size"]
        self.periods = ["kwh_m2", *(month for month in MONTHS if summary["totals"].get(month))]
        self.faces, self.building_rows = (
            read(name, None).rename(columns=_AS_PERIOD) for name in ("faces", "buildings")
        )
        self.cells = read("cells", ["face_id", "w_m2", *self.periods, *"xyz"]).rename(columns=_AS_PERIOD)
        self.modules = read("modules", ["face_id", "kwh_m2"])
        self.buildings = self.building_rows.drop_duplicates("bldg_id").reset_index(drop=True)
        self.addresses = _addresses(self.buildings, address_fields)
        self.middles = self.mercator(self.local(self.buildings))
        keys = np.floor(self.middles * 2**BLOCK_ZOOM).astype(np.int64)
        self.block, first = row_labels(keys)
        self.block_keys = keys[first]

    def local(self, table: pd.DataFrame) -> Array:
        return self.frame.to_local(table[["x", "y", "z"]].to_numpy(float))

    def mercator(self, local: Array) -> Array:
        """From 0 to 1, eastward and southward."""
        longitude, latitude = self.frame.to_wgs84(local).T
        return (
            np.column_stack([longitude / 360, -np.arcsinh(np.tan(np.radians(latitude))) / (2 * np.pi)]) + 0.5
        )


def _addresses(buildings: pd.DataFrame, fields: Sequence[str] | None) -> list[str]:
    for name in fields or ():
        if name not in buildings:
            kept = list(buildings.columns[buildings.columns.get_loc("z") + 1 : -1])
            raise UsageError(
                f"--address-field: the results have no field {name!r}.{did_you_mean(name, kept)} Analyse with "
                f"--keep-fields {name}. They kept: {some(kept)}."
            )
    parts = buildings[list(fields or buildings.columns.intersection([ADDRESS]))].convert_dtypes()
    return [" ".join(str(part) for part in row if not pd.isna(part)) for row in parts.to_numpy(object)]


def listed(values: Any, digits: int) -> list[Any]:
    """Numbers to that many digits, and null for what has no value."""
    column = pd.Series(values)
    if pd.api.types.is_float_dtype(column):
        return [None if value != value else float(f"{value:.{digits}g}") for value in column.tolist()]
    return column.astype(object).where(column.notna(), None).tolist()


def write_data(path: Path, data: Any) -> None:
    """Packed here and unpacked by the page, so that it is small whatever the host does."""
    path.parent.mkdir(parents=True, exist_ok=True)
    text = json.dumps(data, separators=(",", ":"), allow_nan=False, default=np.ndarray.tolist)
    path.with_name(f"{path.name}.json.gz").write_bytes(gzip.compress(text.encode(), 6, mtime=0))
