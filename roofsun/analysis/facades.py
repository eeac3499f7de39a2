"""The steps of a surface model as facades: columns one pixel wide, cut into cells."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from roofsun.analysis.scheduler import Tables
from roofsun.arrays import Array, rank_within
from roofsun.geometry.cells import cut_cells
from roofsun.geometry.elevation.pixels import steps
from roofsun.geometry.frame import Frame
from roofsun.geometry.polygons import Polygons
from roofsun.irradiance.ground_reflection import foreground
from roofsun.irradiance.integrate import sum_cells, tidy
from roofsun.irradiance.sky_matrix import Sky
from roofsun.irradiance.tile_scene import TileScene
from roofsun.options.settings import Settings
from roofsun.tables import fields as tables

# Few, since the columns are many.
_GROUND_SPOTS = 5


@dataclass(frozen=True)
class Facades:
    id: Array
    corners: Array  # (columns, 4, 3), anticlockwise from outside

    def __len__(self) -> int:
        return len(self.id)

    def take(self, rows: slice) -> "Facades":
        return Facades(self.id[rows], self.corners[rows])

    @classmethod
    def of(cls, z: Array, basis: Array, first: Array, margin: int) -> "Facades":
        """Those whose higher pixel lies within the margin. The arguments are as in `RasterTile`."""
        pixel, way, facing, span_m = steps(z)
        own = np.flatnonzero(((pixel >= margin) & (pixel < np.array(z.shape[::-1]) - margin)).all(axis=1))
        own = own[np.lexsort(pixel[own].T)]
        pixel, way, facing, span_m = pixel[own], way[own], facing[own], span_m[own]
        # A slanting wall is a staircase of pixels. Its columns stand clear of the stairs, and share its true length.
        middle = (
            pixel + way / 2 + facing * (0.02 + 0.7 * np.abs(facing).min(axis=1, keepdims=True))
        ) @ basis[:2] + basis[2]
        half = (facing * way).sum(axis=1, keepdims=True) * (facing @ basis[:2])[:, ::-1] * [-0.5, 0.5]
        plan = np.stack([middle - half, middle + half, middle + half, middle - half], axis=1)
        side = np.array(["up", "left", "", "right", "down"])[(way @ [1, 2]).astype(int) + 2]
        ids = [
            f"{column}_{row}_{name}"
            for (column, row), name in zip((pixel + first).tolist(), side, strict=True)
        ]
        return cls(np.array(ids, object), np.dstack([plan, span_m[:, [0, 0, 1, 1]]]))


def light_facades(
    stage: TileScene, sky: Sky, frame: Frame, settings: Settings, limits: Array | None, facades: Facades
) -> Tables:
    """`faces` has a row for each column."""
    polygons, shaded, count = Polygons.uniform(facades.corners), not settings.no_shading, len(facades)
    cells, foot_m = cut_cells(polygons, settings.cell_size), facades.corners[:, 0, 2]
    blocked = partial(stage.surroundings.blocked, cells, direction_set=sky.direction_set) if shaded else None
    sums = sum_cells(
        sky.table,
        cells,
        blocked,
        foreground(cells, foot_m, np.ones(count, bool), stage, sky, shaded, _GROUND_SPOTS),
    )
    area_m2, means = tables.weighted_means(sums.values, cells.area_m2, cells.face, count)
    normal, centre = cells.planes.normal, cells.planes.centre
    azimuth = (np.degrees(np.arctan2(normal[:, 0], normal[:, 1])) + frame.north_deg(centre)).round(3) % 360
    labels = {"face_id": pd.array(facades.id, "str"), "kind": pd.array(["wall"] * count, "str")}
    height_m = facades.corners[:, 2, 2] - foot_m
    faces = {**labels, "area_m2": area_m2, "azimuth": azimuth, "height_m": height_m}
    faces |= tables.energy_fields(np.column_stack([means, tidy(sums.exposure.months())]), area_m2, limits)
    if settings.at:
        faces["shadow_m"] = height_m * (1 - faces["sunlit"])
    found = {
        "faces": pd.DataFrame(
            faces | tables.position(frame, centre) | {"geometry": tables.shapes(frame, polygons)}
        )
    }
    if settings.cells != "none":
        columns = {name: column.take(cells.face) for name, column in labels.items()}
        columns |= {"cell": rank_within(cells.face), "area_m2": cells.area_m2, "azimuth": azimuth[cells.face]}
        found["cells"] = pd.DataFrame(
            columns
            | tables.energy_fields(sums.values, cells.area_m2, limits)
            | tables.position(frame, cells.xyz)
        )
    return found
