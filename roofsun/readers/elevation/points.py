"""Terrain points, from text or from a GIS layer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError, some
from roofsun.geometry.elevation.sources import Grid
from roofsun.notes import Notes
from roofsun.readers import fields
from roofsun.readers.elevation.raster import array_grid
from roofsun.readers.files import File, prj_beside
from roofsun.readers.gis.gdal import through_pyogrio
from roofsun.readers.tabular.table import read_numbers
from roofsun.readers.vector import Layer

_X_NAMES = ["x", "easting", "east", "e", "lon", "long", "longitude", "rechtswert"]
_Y_NAMES = ["y", "northing", "north", "n", "lat", "latitude", "hochwert"]
# Our limits for taking points as a raster: how far off its node a point may lie, in steps; how many nodes there
# may be for each point; and how many edges between a known and an unknown node.
_OFF_NODE = 0.02
_MOST_NODES_PER_POINT = 3
_MOST_GAP_EDGES_PER_POINT = 0.2


@dataclass(frozen=True)
class Points:
    """Points in their file's own CRS and units."""

    xyz: Array  # (points, 3)
    crs: str | None
    fields: Sequence[str] = ()  # the names of the file's columns or attributes


class _Axis(NamedTuple):
    """One axis of a regular lattice."""

    start: float
    step: float
    node: Array  # (points,): the index of each point along it


def read_xyz(file: File, height_field: Sequence[str]) -> Points:
    """A text file of points. Its x, y and z are found by name, or else are the only three columns of numbers."""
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
    """Every vertex of a layer as (vertices, 3), and for each named field its number at each vertex.

    A missing Z is NaN, and so is a field's value that is no number.
    """
    import pyogrio.raw

    with through_pyogrio(layer.file):
        about, _, wkb, columns = pyogrio.raw.read(
            layer.dataset.address, layer=layer.name, columns=names, encoding=layer.encoding
        )
        xyz, record = shapely.get_coordinates(shapely.from_wkb(wkb), include_z=True, return_index=True)
    return xyz, {
        name: _as_numbers(column)[record] for name, column in zip(about["fields"], columns, strict=True)
    }


def _as_numbers(column: Array) -> Array:
    if column.dtype.kind in "fiu":
        return column.astype(float)
    return np.array([fields.as_number(value) for value in column], float)


def read_point_layer(layer: Layer, height_field: Sequence[str], notes: Notes) -> Points:
    """The vertices of points or contour lines, with heights from Z or from a field.

    A field in `height_field` overrules Z. A field with a usual name is taken only if every Z is 0 or missing.
    """
    named = fields.first_of(layer.fields, height_field)
    field = named or fields.first_of(layer.fields, fields.ELEVATION_NAMES)
    xyz, columns = read_vertices(layer, [field] if field else [])
    if len(xyz) and (named or not np.nan_to_num(xyz[:, 2]).any()):
        if field:
            basis, reason = (Basis.OPTION, "") if named else (Basis.EVIDENCE, "the points have no Z but 0")
            notes.assume(
                layer.file.name,
                "the field of ground heights",
                "--height-field",
                Answer(repr(field), basis, reason),
            )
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
    x = _lattice_axis(xyz[:, 0])
    y = None if x is None else _lattice_axis(xyz[:, 1])
    if x is None or y is None:
        return None
    rows = y.node.max() + 1
    columns = x.node.max() + 1
    if rows * columns > _MOST_NODES_PER_POINT * len(xyz):
        return None
    # Gaps in a raster stay unknown. Where there are many small ones, triangles bridge them better.
    known = np.zeros((rows, columns), bool)
    known[y.node, x.node] = True
    gap_edges = (known[:, 1:] != known[:, :-1]).sum() + (known[1:] != known[:-1]).sum()
    if gap_edges > _MOST_GAP_EDGES_PER_POINT * len(xyz):
        return None
    heights = np.full((rows, columns), np.nan, np.float32)
    with np.errstate(over="ignore"):
        heights[y.node, x.node] = xyz[:, 2]
    return array_grid(heights, np.array([[x.step, 0, x.start], [0, y.step, y.start]]))


def _lattice_axis(along: Array) -> _Axis | None:
    """The even steps on which one coordinate of the points lies, or None if it does not."""
    distinct = np.unique(along)
    if len(distinct) < 2:
        return None
    extent = distinct[-1] - distinct[0]
    steps = round(extent / np.median(np.diff(distinct)))
    if steps < 1 or steps > len(along):
        return None
    step = extent / steps
    node = (along - distinct[0]) / step
    if np.abs(node - np.rint(node)).max() > _OFF_NODE:
        return None
    return _Axis(distinct[0], step, np.rint(node).astype(np.int64))
