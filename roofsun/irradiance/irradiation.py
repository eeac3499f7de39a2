"""The figures that every cell, face and building has."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields

import numpy as np

from roofsun.arrays import Array

# Subtraction leaves a cell that sees nothing with a rounding error under this, and not with zero.
ROUNDING = 1e-9


def without_rounding_errors(values: Array) -> Array:
    return np.where(values < ROUNDING, 0.0, values)


def mean_by_area(values: Array, area_m2: Array, label: Array, count: int) -> Array:
    """Of `values` (rows,) or (rows, columns), the mean for each label from 0 to `count` − 1.

    NaN counts as 0, and a label with no area gets NaN.
    """
    if values.ndim == 2:
        return np.column_stack([mean_by_area(column, area_m2, label, count) for column in values.T])
    with np.errstate(invalid="ignore"):
        return np.bincount(label, np.nan_to_num(values) * area_m2, count) / np.bincount(label, area_m2, count)


def sum_by(values: Array, label: Array, count: int) -> Array:
    """Of `values` (rows,), the sum for each label from 0 to `count` − 1, as floats even if there are no rows."""
    return np.bincount(label, values, count).astype(float)


@dataclass(frozen=True)
class Irradiation:
    """Plane-of-array irradiation in kWh/m², or for an instant irradiance in W/m². Each field is (rows,)."""

    beam: Array
    diffuse: Array
    reflected: Array
    open_plane: Array  # the total on the same plane with nothing around it
    sun_hours: Array  # for an instant, the sunlit share
    sky_view: Array  # the share of the open plane's isotropic sky light that arrives
    months: Array | None = None  # (rows, 12): the total by month, where that is worked out

    @property
    def total(self) -> Array:
        return np.asarray(self.beam + self.diffuse + self.reflected)

    def apply(self, function: Callable[[Array], Array]) -> "Irradiation":
        """With the function applied to each field."""
        return Irradiation(**{name: function(column) for name, column in self._columns().items()})

    def take(self, rows: Array) -> "Irradiation":
        return self.apply(lambda column: column[rows])

    def put(self, rows: Array, new: "Irradiation") -> None:
        """Replace those rows, in place."""
        for name, column in self._columns().items():
            column[rows] = getattr(new, name)

    def mean_by_area(self, area_m2: Array, label: Array, count: int) -> "Irradiation":
        return self.apply(lambda column: mean_by_area(column, area_m2, label, count))

    @classmethod
    def concat(cls, parts: Sequence["Irradiation"]) -> "Irradiation":
        names = parts[0]._columns()
        return cls(**{name: np.concatenate([getattr(part, name) for part in parts]) for name in names})

    def _columns(self) -> dict[str, Array]:
        columns = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: column for name, column in columns.items() if column is not None}
