"""The input's own attributes, passed through to the results."""

import json
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from roofsun.tables.fields import Columns

# GIS formats hold whole numbers exactly only up to where a double does.
_LARGEST_EXACT = 2**53


def pass_through(attributes: Sequence[Mapping[str, object]], reserved: Collection[str]) -> Columns:
    """A column for each attribute, with a row for each building. A name that is taken gets the prefix `in_`."""
    columns = {}
    taken = set(reserved)
    for name in dict.fromkeys(name for row in attributes for name in row):
        free = str(name)
        while free.lower() in taken:
            free = f"in_{free}"
        taken.add(free.lower())
        columns[free] = _typed([row.get(name) for row in attributes])
    return columns


def _typed(values: list[Any]) -> Any:
    """Whole numbers, numbers, or else text, so that every format can hold the column."""
    kinds = {type(value) for value in values if value is not None}
    if kinds == {int} and all(value is None or abs(value) < _LARGEST_EXACT for value in values):
        return pd.array(values, "Int64")
    if float in kinds and kinds <= {int, float}:
        return np.array(values, float)
    return pd.array([_text(value) for value in values], "string")


def _text(value: object) -> str | None:
    if isinstance(value, list | dict | bool):
        return json.dumps(value, ensure_ascii=False)
    return None if value is None else str(value)
