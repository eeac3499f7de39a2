"""The map's detail, block by block: shapes in 3D, the cells' values, and what a click shows.

A block's folder has `shapes`, `facts`, and a file of cell values for each period. `page/block.js` reads them.
"""

import math
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple, TypedDict

import numpy as np
import pandas as pd

from roofsun.arrays import Array, group, offsets
from roofsun.geometry.cells import grid_over
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.geometry.triangles import triangulate
from roofsun.geometry.walls import drop_walls
from roofsun.tables import suitability
from roofsun.tables.fields import MONTHS
from roofsun.webmap.content import BLOCK_ZOOM, EQUATOR_M, Content, listed, write_data

# With no ground heights, a block's buildings stand this far below its lowest roof.
_BELOW_ROOFS_M = 3.0
# Toward the lamp that tells plain walls apart: east, north and up.
_LIGHT = np.array([-0.45, -0.65, 0.61])
# The value of a place in a face's grid that has no cell.
_NO_CELL = -1
# Significant digits of the figures that a click shows, and of those that only set a colour.
_FACT_DIGITS = 9
_COLOUR_DIGITS = 6
# Nothing else of the results is published: not demand, and not the input's other attributes.
_SHOWN = [
    *"face_id bldg_id kind area_m2 tilt azimuth kwh_m2 kwh shade_loss sun_hours class flag".split(),
    *"modules kwp pv_kwh self_use cost payback_y npv co2_kg".split(),
    *MONTHS,
    *suitability.FIELDS,
]


class _Role(IntEnum):
    """What a polygon is."""

    FACE = 0
    PLAIN_WALL = 1
    MODULE = 2


class BlockEntry(NamedTuple):
    """A block in the map's index."""

    x: int
    y: int
    overhang: int  # how far its buildings reach past it, in tenths of its width


class _Part(NamedTuple):
    """Polygons of one role, and the face that each belongs to."""

    role: _Role
    polygons: Polygons
    face: Array


class _ShapesFile(TypedDict):
    """A block's shapes, under the page's names. Arrays are flat, and hold whole numbers so that they pack well."""

    origin: Array  # the block's north-west corner in Web Mercator
    metre: float  # a metre there, in Web Mercator
    xyz: Array  # by vertex: centimetres east and south of the origin, and above the building's foot
    uv: Array  # by vertex of a face: hundredths of a cell from the corner of its grid
    ringSizes: Array  # by ring: its vertices
    rings: Array  # by polygon: its rings
    steps: Array  # the triangles' vertices, each as the difference from the one before
    role: Array  # by polygon
    face: Array  # by polygon
    light: Array  # by polygon: the cosine of its angle to the lamp, in per cent
    grid: Array  # by face, as are the rest: its columns and rows of cells
    faceIds: list[str]
    buildingIds: list[str]  # by building
    building: Array
    upright: Array
    buried: Array
    values: dict[str, list[object]]  # by period


def write_blocks(folder: Path, content: Content, cell_step: float) -> list[BlockEntry]:
    """Write each block into a folder with its number. Cell values are stored as multiples of `cell_step`."""
    building_ids = pd.Index(content.buildings["bldg_id"])
    face_block = content.block[building_ids.get_indexer(content.faces["bldg_id"])]
    building_row_block = content.block[building_ids.get_indexer(content.building_rows["bldg_id"])]
    cell_face = _face_of(content.cells, content.faces)
    module_face = _face_of(content.modules, content.faces)
    count = len(content.block_keys)
    face_rows = _rows_by_block(face_block, count)
    cell_rows = _rows_by_block(face_block[cell_face], count)
    module_rows = _rows_by_block(face_block[module_face], count)
    building_rows = _rows_by_block(building_row_block, count)

    index = []
    for block, key in enumerate(content.block_keys):
        own_folder = folder / str(block)
        faces = content.faces.iloc[face_rows[block]]
        shapes = _Shapes(content, faces)
        # Within a block, faces are numbered from 0.
        own_module_face = np.searchsorted(face_rows[block], module_face[module_rows[block]])
        data, overhang = shapes.data(key, content.modules.iloc[module_rows[block]], own_module_face)
        write_data(own_folder / "shapes", data)

        if len(content.cells):
            cells = content.cells.iloc[cell_rows[block]]
            own_cell_face = np.searchsorted(face_rows[block], cell_face[cell_rows[block]])
            slot = shapes.slots(content.local(cells), own_cell_face)
            for period in cells.columns.intersection(content.periods):
                values = np.full(shapes.grid.prod(axis=1).sum(), _NO_CELL)
                steps = np.rint(cells[period].to_numpy(float, na_value=np.nan) / cell_step)
                values[slot] = np.nan_to_num(steps, nan=_NO_CELL)
                write_data(own_folder / period, values)

        buildings = content.building_rows.iloc[building_rows[block]]
        addresses = [content.addresses[number] for number in building_ids.get_indexer(buildings["bldg_id"])]
        facts = {"faces": _facts(faces), "buildings": {**_facts(buildings), "address": addresses}}
        write_data(own_folder / "facts", facts)
        x, y = key.tolist()
        index.append(BlockEntry(x, y, overhang))
    return index


def _face_of(table: pd.DataFrame, faces: pd.DataFrame) -> Array:
    """The row in `faces` of each cell or module."""
    if not len(table):
        return np.empty(0, np.int64)
    return np.asarray(pd.Index(faces["face_id"]).get_indexer(table["face_id"]))


def _rows_by_block(block: Array, count: int) -> list[Array]:
    """For each of `count` blocks, the rows that are in it, in rising order."""
    order, start = group(block, count)
    return np.split(order, start[1:-1])


def _facts(table: pd.DataFrame) -> dict[str, list[object]]:
    return {name: listed(table[name], _FACT_DIGITS) for name in _SHOWN if name in table}


class _Shapes:
    """The faces of one block in the local frame, each with the grid of cells that the analysis laid over it.

    `grid` (faces, 2) has the columns and rows of each grid.
    """

    def __init__(self, content: Content, faces: pd.DataFrame) -> None:
        self._content = content
        self._faces = faces
        polygons = self._local_polygons(faces)
        # A file format may have reversed the rings. The face's tilt and azimuth tell which side is out.
        tilt, azimuth = np.radians(faces[["tilt", "azimuth"]].fillna(0).to_numpy(float)).T
        outward = np.column_stack(
            [np.sin(tilt) * np.sin(azimuth), np.sin(tilt) * np.cos(azimuth), np.cos(tilt)]
        )
        self._polygons = polygons.reversed((fit_planes(polygons).normal * outward).sum(axis=1) < 0)
        self._planes = fit_planes(self._polygons)
        self._grid_corner, self.grid = grid_over(self._planes.flatten(self._polygons), content.cell_m)
        if not len(content.cells):
            self.grid = np.ones_like(self.grid)

    def _local_polygons(self, table: pd.DataFrame) -> Polygons:
        polygons, _ = Polygons.from_shapely(table["geometry"].to_numpy())
        return polygons.with_xyz(self._content.frame.to_local(polygons.xyz))

    def _in_cells(self, xyz: Array, face: Array) -> Array:
        """Points (n, 3), each on its face, as (n, 2) cells from the corner of that face's grid."""
        uv = np.einsum("ijk,ik->ij", self._planes.axes[face, :2], xyz - self._planes.centre[face])
        return np.asarray((uv - self._grid_corner[face]) / self._content.cell_m)

    def slots(self, xyz: Array, face: Array) -> Array:
        """Where cells with these middles go in the faces' grids, laid row by row and end to end."""
        column, row = np.clip(self._in_cells(xyz, face).astype(int), 0, self.grid[face] - 1).T
        return np.asarray(offsets(self.grid.prod(axis=1))[face] + row * self.grid[face, 0] + column)

    def data(self, key: Array, modules: pd.DataFrame, module_face: Array) -> tuple[_ShapesFile, int]:
        """The `shapes` of the block at this tile x and y, and its overhang.

        The faces come first among the polygons, in the order of their rows.
        """
        faces = self._faces
        building, building_ids = pd.factorize(faces["bldg_id"])
        is_wall = (faces["kind"] == "wall").to_numpy()
        foot_m = self._foot_heights(building, len(building_ids))
        parts = [_Part(_Role.FACE, self._polygons, np.arange(len(faces)))]
        parts += self._plain_walls(building, is_wall, foot_m)
        if len(modules):
            parts.append(_Part(_Role.MODULE, self._local_polygons(modules), module_face))
        polygons = Polygons.concat([part.polygons for part in parts])
        face = np.concatenate([part.face for part in parts])
        planes = fit_planes(polygons)

        origin = key / 2**BLOCK_ZOOM
        # Mercator's scale is 1 / cos(latitude), which is the cosh of the distance from the equator in radians.
        metre = math.cosh((0.5 - origin[1]) * 2 * math.pi) / EQUATOR_M
        xy = self._content.mercator(polygons.xyz) - origin
        height_m = polygons.xyz[:, 2] - foot_m[building[face]][polygons.polygon_of_vertex]
        data = _ShapesFile(
            origin=origin,
            metre=metre,
            xyz=_hundredths(np.column_stack([xy / metre, height_m])),
            uv=_hundredths(self._in_cells(self._polygons.xyz, self._polygons.polygon_of_vertex)),
            ringSizes=np.diff(polygons.ring_start),
            rings=np.diff(polygons.first_ring),
            steps=np.diff(triangulate(planes.flatten(polygons)).corners.ravel(), prepend=0),
            role=np.concatenate([np.full(len(part.face), part.role.value) for part in parts]),
            face=face,
            light=_hundredths(planes.normal @ _LIGHT),
            grid=self.grid.ravel(),
            faceIds=faces["face_id"].tolist(),
            buildingIds=list(building_ids),
            building=building,
            upright=is_wall.astype(int),
            buried=(faces["buried_m2"] > 0).to_numpy(int),
            values={name: listed(faces[name], _COLOUR_DIGITS) for name in self._content.periods},
        )
        widths_from_middle = np.abs(xy * 2**BLOCK_ZOOM - 0.5).max()
        return data, math.ceil((widths_from_middle - 0.5) * 10)

    def _plain_walls(self, building: Array, is_wall: Array, foot_m: Array) -> list[_Part]:
        """Walls dropped from the roofs' edges, for the buildings whose own walls were not analysed."""
        face = np.flatnonzero(~np.isin(building, building[is_wall]))
        if not len(face):
            return []
        # Each roof is a part of its own, so a wall's part tells the face that it hangs from.
        roofs = Surfaces(self._polygons.take(face), np.full(len(face), Kind.ROOF), building[face], face, face)
        walls = drop_walls(roofs, foot_m[building[face]])
        return [_Part(_Role.PLAIN_WALL, walls.polygons, walls.part)]

    def _foot_heights(self, building: Array, count: int) -> Array:
        """The lowest ground under each building's faces. Where that is unknown, the median of the others."""
        ground_m = self._planes.centre[:, 2] - self._faces["height_m"].to_numpy(float)
        foot_m = np.full(count, np.nan)
        np.fmin.at(foot_m, building, ground_m)
        known = foot_m[~np.isnan(foot_m)]
        usual_m = np.median(known) if len(known) else self._polygons.xyz[:, 2].min() - _BELOW_ROOFS_M
        return np.where(np.isnan(foot_m), usual_m, foot_m)


def _hundredths(values: Array) -> Array:
    """Flattened, as whole hundredths."""
    return np.asarray(np.rint(values * 100), int).ravel()
