"""The steps of a surface model as facades: columns one pixel wide, cut into cells."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from roofsun.arrays import Array, rank_within
from roofsun.geometry.cells import cut_cells
from roofsun.geometry.elevation.pixels import steps
from roofsun.geometry.frame import Frame
from roofsun.geometry.polygons import Polygons
from roofsun.irradiance.ground_reflection import ground_in_front
from roofsun.irradiance.integrate import sum_cells
from roofsun.irradiance.irradiation import sum_by, without_rounding_errors
from roofsun.irradiance.sky_matrix import Sky
from roofsun.irradiance.tile_scene import TileScene
from roofsun.options import Settings
from roofsun.tables import fields
from roofsun.tables.fields import Tables

# Few, since the columns are many.
_GROUND_POINTS = 5
# A slanting wall is a staircase of pixels. Its columns stand clear of the stairs, by this share of a
# pixel and by more the more it slants.
_CLEAR = 0.02
_CLEAR_PER_SLANT = 0.7
# A column is named for its higher pixel, and the side of that on which the lower one lies.
_SIDES = {(0, -1): "up", (-1, 0): "left", (1, 0): "right", (0, 1): "down"}


@dataclass(frozen=True)
class Facades:
    id: Array
    corners: Array  # (columns, 4, 3), anticlockwise from outside: two at the foot, then two at the top

    def __len__(self) -> int:
        return len(self.id)

    def take(self, rows: slice) -> "Facades":
        return Facades(self.id[rows], self.corners[rows])

    @classmethod
    def of(cls, z: Array, basis: Array, first: Array, margin: int) -> "Facades":
        """Those whose higher pixel lies within the margin. The arguments are as in `RasterTile`."""
        pixel, toward_lower, facing, foot_and_top_m = steps(z)
        own = np.flatnonzero(((pixel >= margin) & (pixel < np.array(z.shape[::-1]) - margin)).all(axis=1))
        own = own[np.lexsort(pixel[own].T)]
        pixel, toward_lower, facing = pixel[own], toward_lower[own], facing[own]

        clearance = _CLEAR + _CLEAR_PER_SLANT * np.abs(facing).min(axis=1, keepdims=True)
        middle = (pixel + toward_lower / 2 + facing * clearance) @ basis[:2] + basis[2]
        # The columns of a slanting wall share its true length: each has its step's side, projected onto the wall.
        width = (facing * toward_lower).sum(axis=1, keepdims=True)
        half = width * (facing @ basis[:2])[:, ::-1] * [-0.5, 0.5]
        plan = np.stack([middle - half, middle + half, middle + half, middle - half], axis=1)

        ids = [
            f"{column}_{row}_{_SIDES[across, down]}"
            for (column, row), (across, down) in zip(
                (pixel + first).tolist(), toward_lower.tolist(), strict=True
            )
        ]
        return cls(np.array(ids, object), np.dstack([plan, foot_and_top_m[own][:, [0, 0, 1, 1]]]))


def irradiate_facades(
    facades: Facades, scene: TileScene, sky: Sky, frame: Frame, settings: Settings, class_limits: Array | None
) -> Tables:
    """The layer `faces`, with a row for each column, and `cells` if that is wanted."""
    count = len(facades)
    polygons = Polygons.uniform(facades.corners)
    cells = cut_cells(polygons, settings.cell_size)
    foot_m = facades.corners[:, 0, 2]
    height_m = facades.corners[:, 2, 2] - foot_m

    is_shaded = not settings.no_shading
    ground = ground_in_front(cells, foot_m, np.ones(count, bool), scene, sky, is_shaded, _GROUND_POINTS)
    sums = sum_cells(sky, cells, scene if is_shaded else None, ground)
    area_m2 = sum_by(cells.area_m2, cells.face, count)
    light = sums.by_cell.mean_by_area(cells.area_m2, cells.face, count)
    light = replace(light, months=without_rounding_errors(sums.exposure.months()))

    east, north, _ = cells.planes.normal.T
    azimuth = (np.degrees(np.arctan2(east, north)) + frame.north_deg(cells.planes.centre)).round(3) % 360
    labels = fields.as_text({"face_id": facades.id, "kind": ["wall"] * count})
    faces = {**labels, "area_m2": area_m2, "azimuth": azimuth, "height_m": height_m}
    faces |= fields.rated_fields(light, area_m2, class_limits)
    if settings.at:
        faces["shadow_m"] = height_m * (1 - faces["sunlit"])
    faces |= fields.position(frame, cells.planes.centre)
    faces["geometry"] = fields.shapes(frame, polygons)

    tables = {"faces": pd.DataFrame(faces)}
    if settings.cells != "none":
        tables["cells"] = pd.DataFrame(
            {
                **fields.rows_of(labels, cells.face),
                "cell": rank_within(cells.face),
                "area_m2": cells.area_m2,
                "azimuth": azimuth[cells.face],
                **fields.rated_fields(sums.by_cell, cells.area_m2, class_limits),
                **fields.position(frame, cells.xyz),
            }
        )
    return tables
