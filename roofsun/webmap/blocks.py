"""The map's detail, block by block: shapes in 3D, the cells' values, and what a click shows."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from roofsun.arrays import Array, group, offsets
from roofsun.geometry.cells import grid_over
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.geometry.triangles import triangulate
from roofsun.geometry.walls import drop_walls
from roofsun.tables import fields as tables
from roofsun.tables import suitability
from roofsun.webmap.content import BLOCK_ZOOM, EQUATOR_M, Content, listed, write_data

# What a polygon is.
_FACE, _PLAIN_WALL, _MODULE = range(3)
_BELOW_ROOFS_M = 3.0
_LIGHT = np.array([-0.45, -0.65, 0.61])
# Nothing else of the results is published: not demand, and not the input's other attributes.
_SHOWN = [
    *"face_id bldg_id kind area_m2 tilt azimuth kwh_m2 kwh shade_loss sun_hours class flag".split(),
    *"modules kwp pv_kwh self_use cost payback_y npv co2_kg".split(),
    *tables.MONTHS,
    *suitability.FIELDS,
]


def write_blocks(folder: Path, content: Content, cell_step: float) -> list[list[int]]:
    """Returns each block's x and y, and how many tenths of its width its buildings reach past it."""
    faces, count = content.faces, len(content.block_keys)
    face_ids, building_ids = pd.Index(faces["face_id"]), pd.Index(content.buildings["bldg_id"])
    building = building_ids.get_indexer(faces["bldg_id"])
    cell_face, module_face = (
        face_ids.get_indexer(table["face_id"]) if len(table) else np.empty(0, np.int64)
        for table in (content.cells, content.modules)
    )
    block = content.block[building]
    row_block = content.block[building_ids.get_indexer(content.building_rows["bldg_id"])]
    runs = [group(label, count) for label in (block, block[cell_face], block[module_face], row_block)]
    index = []
    for k, key in enumerate(content.block_keys):
        own, cells, modules, rows = (order[start[k] : start[k + 1]] for order, start in runs)
        shapes = _Shapes(
            content,
            faces.iloc[own],
            content.modules.iloc[modules],
            np.searchsorted(own, module_face[modules]),
        )
        data, reach = shapes.data(key)
        write_data(folder / str(k) / "shapes", data)
        if len(content.cells):
            table = content.cells.iloc[cells]
            slot = shapes.slots(content.local(table), np.searchsorted(own, cell_face[cells]))
            for period in table.columns.intersection(content.periods):
                values = np.full(shapes.grid.prod(axis=1).sum(), -1)
                values[slot] = np.rint(table[period] / cell_step)
                write_data(folder / str(k) / period, values)
        facts = {"faces": _facts(faces.iloc[own]), "buildings": _facts(content.building_rows.iloc[rows])}
        numbers = building_ids.get_indexer(facts["buildings"]["bldg_id"])
        facts["buildings"]["address"] = [content.addresses[number] for number in numbers]
        write_data(folder / str(k) / "facts", facts)
        index.append([*key.tolist(), reach])
    return index


def _facts(table: pd.DataFrame) -> dict[str, list[Any]]:
    return {name: listed(table[name], 9) for name in _SHOWN if name in table}


class _Shapes:
    """The faces come first among the polygons, in the order of their rows."""

    def __init__(
        self, content: Content, faces: pd.DataFrame, modules: pd.DataFrame, module_face: Array
    ) -> None:
        self._content, self._faces, self._modules, self._module_face = content, faces, modules, module_face
        polygons = self._polygons(faces)
        tilt, azimuth = np.radians(faces[["tilt", "azimuth"]].fillna(0).to_numpy(float)).T
        outward = np.column_stack(
            [np.sin(tilt) * np.sin(azimuth), np.sin(tilt) * np.cos(azimuth), np.cos(tilt)]
        )
        self._own = polygons.reversed((fit_planes(polygons).normal * outward).sum(axis=1) < 0)
        self._planes = fit_planes(self._own)
        self._corner, self.grid = grid_over(self._planes.flatten(self._own), content.cell_m)
        if not len(content.cells):
            self.grid = np.ones_like(self.grid)

    def _polygons(self, table: pd.DataFrame) -> Polygons:
        polygons = Polygons.from_shapely(table["geometry"].to_numpy())[0]
        return polygons.with_xyz(self._content.frame.to_local(polygons.xyz))

    def _in_cells(self, xyz: Array, face: Array) -> Array:
        uv = np.einsum("ijk,ik->ij", self._planes.axes[face, :2], xyz - self._planes.centre[face])
        return (uv - self._corner[face]) / self._content.cell_m

    def slots(self, xyz: Array, face: Array) -> Array:
        """Where cells go in the faces' grids, laid row by row and end to end."""
        column, row = np.clip(self._in_cells(xyz, face).astype(int), 0, self.grid[face] - 1).T
        return offsets(self.grid.prod(axis=1))[face] + row * self.grid[face, 0] + column

    def data(self, key: Array) -> tuple[dict[str, Any], int]:
        """Lengths are in centimetres from the block's corner, with each building's foot at height zero."""
        faces, content, own = self._faces, self._content, self._own
        building, ids = pd.factorize(faces["bldg_id"])
        is_wall, foot_m = (faces["kind"] == "wall").to_numpy(), self._feet(building, len(ids))
        # Results hold walls only if those were analysed. Otherwise they are dropped from the roofs' edges.
        bare = np.flatnonzero(~np.isin(building, building[is_wall]))
        parts = [(_FACE, own, np.arange(len(faces)))]
        if len(bare):
            roofs = Surfaces(own.take(bare), np.full(len(bare), Kind.ROOF), building[bare], bare, bare)
            walls = drop_walls(roofs, foot_m[building[bare]])
            parts.append((_PLAIN_WALL, walls.polygons, walls.part))
        if len(self._modules):
            parts.append((_MODULE, self._polygons(self._modules), self._module_face))
        polygons, face = (
            Polygons.concat([part[1] for part in parts]),
            np.concatenate([part[2] for part in parts]),
        )
        planes, origin = fit_planes(polygons), key / 2**BLOCK_ZOOM
        metre = math.cosh((0.5 - origin[1]) * 2 * math.pi) / EQUATOR_M
        xy = content.mercator(polygons.xyz) - origin
        height_m = polygons.xyz[:, 2] - foot_m[building[face]][polygons.polygon_of_vertex]
        data = {
            "origin": origin,
            "metre": metre,
            "xyz": np.rint(np.column_stack([xy / metre, height_m]) * 100).astype(int).ravel(),
            "uv": np.rint(self._in_cells(own.xyz, own.polygon_of_vertex) * 100).astype(int).ravel(),
            "ringSizes": np.diff(polygons.ring_start),
            "rings": np.diff(polygons.first_ring),
            "steps": np.diff(triangulate(planes.flatten(polygons)).corners.ravel(), prepend=0),
            "role": np.concatenate([np.full(len(part[2]), part[0]) for part in parts]),
            "face": face,
            "light": np.rint(planes.normal @ _LIGHT * 100).astype(int),
            "grid": self.grid.ravel(),
            "faceIds": faces["face_id"].tolist(),
            "buildingIds": list(ids),
            "building": building,
            "upright": is_wall.astype(int),
            "buried": (faces["buried_m2"] > 0).to_numpy(int),
            "values": {name: listed(faces[name], 6) for name in content.periods},
        }
        return data, math.ceil((np.abs(xy * 2**BLOCK_ZOOM - 0.5).max() - 0.5) * 10)

    def _feet(self, building: Array, count: int) -> Array:
        foot_m, ground_m = (
            np.full(count, np.nan),
            self._planes.centre[:, 2] - self._faces["height_m"].to_numpy(float),
        )
        np.fmin.at(foot_m, building, ground_m)
        known = foot_m[~np.isnan(foot_m)]
        return np.nan_to_num(
            foot_m, nan=np.median(known) if len(known) else self._own.xyz[:, 2].min() - _BELOW_ROOFS_M
        )
