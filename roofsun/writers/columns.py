"""Columns of any pandas dtype, turned into the four types that every format can hold, and back.

Those are whole numbers, real numbers, booleans and text. Times become ISO 8601 text, categories become
their values, and any other object becomes its text.
"""

import json
from contextlib import suppress
from datetime import date, time

import numpy as np
import pandas as pd
import pyarrow as pa
from pandas.api import types

_NULLABLE = {pa.int64(): pd.Int64Dtype(), pa.bool_(): pd.BooleanDtype()}


def plain_column(column: pd.Series) -> pd.Series:
    """The column as int64, float64, bool or text, in the nullable form where it needs that.

    Raises ValueError, with the cause in words, for values that no format would give back.
    """
    if isinstance(column.dtype, pd.CategoricalDtype | pd.SparseDtype):
        column = column.astype(object)
    content = types.infer_dtype(column, skipna=True)
    has_gaps = column.isna().any()
    if content == "boolean":
        return column.astype("boolean" if has_gaps else bool)
    if content == "integer":
        known = column.dropna()
        if len(known) and not -(2**63) <= int(known.min()) <= int(known.max()) < 2**63:
            raise ValueError("whole numbers that do not fit in 64 bits")
        return column.astype("Int64" if has_gaps else np.int64)
    if content in ("floating", "mixed-integer-float", "integer-na"):
        return pd.Series(column.to_numpy(float, na_value=np.nan), column.index)
    if content != "string":
        column = pd.Series([_as_text(value) for value in column], column.index, object)
    try:
        text = pa.array(column.to_numpy(object, na_value=None), pa.string())
    except UnicodeError:
        raise ValueError("text that is not valid Unicode") from None
    return text.to_pandas().set_axis(column.index)


def _as_text(value: object) -> str | None:
    if types.is_scalar(value) and pd.isna(value):
        return None
    if isinstance(value, bytes):
        raise ValueError("bytes")
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | dict):
        with suppress(TypeError):
            return json.dumps(value, ensure_ascii=False)
    return str(value)


def restored_column(stored: pa.ChunkedArray, dtype: str) -> pd.Series:
    """A column that was read back, in the dtype that it had before `plain_column`.

    Objects, and dtypes that pandas cannot make from the stored values, stay as they were stored.
    """
    column = stored.to_pandas(types_mapper=_NULLABLE.get if stored.null_count else None)
    with suppress(TypeError, ValueError, LookupError, NotImplementedError):
        if dtype.startswith("datetime64"):
            has_zone = "," in dtype
            column = pd.to_datetime(column, format="ISO8601", utc=has_zone)
        if dtype != "object":
            column = column.astype(dtype)
    return column
