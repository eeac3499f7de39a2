"""The checks that a pandas DataFrame or Series gets where a file would get a reader."""

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError


def time_index(name: str, data: pd.DataFrame | pd.Series) -> pd.DatetimeIndex:
    """The index of `data`, if it is one level of valid times. `name` is what messages call the data."""
    index = data.index
    if isinstance(index, pd.MultiIndex):
        raise DataError(
            f"{name}: its index is a MultiIndex. Select one series of times, as with `.xs()` or `.droplevel()`."
        )
    if not isinstance(index, pd.DatetimeIndex):
        raise DataError(
            f"{name}: its index holds {index.dtype} values, not times. Give it a DatetimeIndex, as with "
            "`.set_index()` and `pandas.to_datetime()`."
        )
    if index.hasnans:
        raise DataError(
            f"{name}: row {int(index.isna().argmax()) + 1} has no time (NaT). Correct or remove it."
        )
    if len(index) < 3:
        raise DataError(f"{name}: it has only {len(index)} rows. Pass a series of three times or more.")
    return index


def numbers(name: str, column: pd.Series) -> Array:
    """A column's values as floats, with NaN for a missing one. Refuses text, times, flags and infinity."""
    if column.dtype.kind in "bmM":
        values = np.full(len(column), np.nan)
    else:
        values = pd.to_numeric(column, errors="coerce").to_numpy(float, na_value=np.nan)
    wrong = ~np.isfinite(values) & column.notna().to_numpy()
    if wrong.any():
        raise refuse(name, column, wrong, "a number")
    return values


def refuse(name: str, column: pd.Series, wrong: Array, expected: str) -> DataError:
    """An error for the first of the rows that `wrong` flags."""
    row = int(np.argmax(wrong))
    where = (
        f"at {column.index[row]}"
        if column.name is None
        else f"at {column.index[row]}, column {column.name!r}"
    )
    return DataError(
        f"{name}: {where}: {str(column.iloc[row])[:60]!r} is not {expected}. Correct or remove it."
    )
