"""Terrain points, from text or from a GIS layer."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.geometry.elevation.sources import Grid
from roofsun.notes import Notes
from roofsun.readers import fields
from roofsun.readers.elevation.raster import array_grid
from roofsun.readers.files import File, prj_beside
from roofsun.readers.tabular.table import read_numbers
from roofsun.readers.vector import Layer

_X_NAMES = ["x", "easting", "east", "e", "lon", "long", "longitude", "rechtswert"]
_Y_NAMES = ["y", "northing", "north", "n", "lat", "latitude", "hochwert"]


@dataclass(frozen=True)
class Points:
    xyz: Array
    crs: str | None
    fields: Sequence[str] = ()


def read_xyz(file: File, height_field: Sequence[str]) -> Points:
    """Columns are found by their names, or else are the only three that hold numbers."""
    table = read_numbers(file, 3, "a list of x, y and z")
    bare = [name.partition("(")[0].partition("[")[0] for name in table.names]
    named = [
        fields.first_of(bare, names)
        for names in (_X_NAMES, _Y_NAMES, [*height_field, *fields.ELEVATION_NAMES])
    ]
    columns = np.flatnonzero(~np.isnan(table.values).all(axis=0)).tolist()
    if all(named):
        columns = [bare.index(str(name)) for name in named]
    elif len(columns) != 3:
        raise DataError(
            f"{file.name}: it has {len(columns)} columns of numbers, and nothing says which are x, y and z. "
            "Name them in a first line, or keep only those three."
        )
    return Points(table.values[:, columns], prj_beside(file.path), table.names)


def read_vertices(layer: Layer, names: list[str]) -> tuple[Array, dict[str, Array]]:
    """Every vertex of a layer, and for each the numbers in the named fields of its record."""
    import pyogrio.raw

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about dropping measures
            about, _, wkb, columns = pyogrio.raw.read(
                layer.path, layer=layer.name, columns=names, encoding=layer.encoding
            )
        xyz, record = shapely.get_coordinates(shapely.from_wkb(wkb), include_z=True, return_index=True)
    except (RuntimeError, ValueError, shapely.errors.ShapelyError) as error:
        raise DataError(
            f"{layer.file.name}: the file is damaged ({error}). Download or export it again."
        ) from None
    numbers = (
        c if c.dtype.kind in "fiu" else np.array([fields.as_number(value) for value in c]) for c in columns
    )
    return xyz, {
        name: values[record].astype(float) for name, values in zip(about["fields"], numbers, strict=True)
    }


def read_point_layer(layer: Layer, height_field: Sequence[str], notes: Notes) -> Points:
    """The vertices of points or contour lines, with heights from Z or from a field."""
    named = fields.first_of(layer.fields, height_field)
    field = named or fields.first_of(layer.fields, fields.ELEVATION_NAMES)
    xyz, columns = read_vertices(layer, [field] if field else [])
    if len(xyz) and (named or not np.nan_to_num(xyz[:, 2]).any()):
        if field:
            notes.remark(f"{layer.file.name}: ground heights come from the field {field!r}.")
            xyz[:, 2] = columns[field]
        elif np.isnan(xyz[:, 2]).all():
            raise DataError(
                f"{layer.file.name}: the points have no Z. Name the field that holds their height with "
                f"--height-field (fields: {some(layer.fields, 30)})."
            )
        else:
            notes.warn(
                f"{layer.file.name}: every Z is 0. If a field holds the heights, name it with --height-field."
            )
    return Points(xyz, layer.crs, layer.fields)


def as_grid(xyz: Array) -> Grid | None:
    """The points as a raster if they fill most of a regular lattice, which spares a triangulation."""
    starts, steps, nodes = [], [], []
    for along in xyz[:, 0], xyz[:, 1]:
        distinct = np.unique(along)
        if len(distinct) < 2:
            return None
        count = round((distinct[-1] - distinct[0]) / np.median(np.diff(distinct)))
        if count < 1 or count > len(xyz):
            return None
        step = (distinct[-1] - distinct[0]) / count
        node = (along - distinct[0]) / step
        if np.abs(node - np.rint(node)).max() > 0.02:
            return None
        starts.append(distinct[0])
        steps.append(step)
        nodes.append(np.rint(node).astype(np.int64))
    shape = nodes[1].max() + 1, nodes[0].max() + 1
    if shape[0] * shape[1] > 3 * len(xyz):
        return None
    heights = np.full(shape, np.nan, np.float32)
    with np.errstate(over="ignore"):
        heights[nodes[1], nodes[0]] = xyz[:, 2]
    # Gaps in a raster stay unknown. Where there are many small ones, triangles bridge them better.
    known = np.zeros(shape, bool)
    known[nodes[1], nodes[0]] = True
    if (known[:, 1:] != known[:, :-1]).sum() + (known[1:] != known[:-1]).sum() > 0.2 * len(xyz):
        return None
    return array_grid(heights, np.array([[steps[0], 0, starts[0]], [0, steps[1], starts[1]]]))
