"""A building's PV system: laying out its modules, tracing them, and keeping those that yield enough."""

from dataclasses import dataclass, replace

import numpy as np

from roofsun.analysis.face_tile import FaceTile
from roofsun.arrays import Array
from roofsun.geometry.cells import cut_cells
from roofsun.geometry.polygons import Polygons
from roofsun.irradiance.faces import FaceIrradiation, total
from roofsun.irradiance.sky_matrix import Sky
from roofsun.irradiance.tile_scene import TileScene
from roofsun.options.pv import PvOptions
from roofsun.pv import layout
from roofsun.pv.best_orientation import hidden_from, spread
from roofsun.pv.layout import Modules
from roofsun.pv.output import POINTS, Daylight, ModuleArray, Year, Yield, sample_points
from roofsun.shading.mesh_tracer import MeshTracer

_NEAR_BEST = 0.95
_CLEAR_M = 0.002
# A flat roof is judged from this many of its cells.
_LOOKOUTS = 8


@dataclass(frozen=True)
class Installed:
    """One array."""

    face: int  # within the chunk
    corners: Array
    normal: Array
    produced: Yield


@dataclass
class Planner:
    """For one chunk of faces."""

    work: FaceTile
    index: Array
    stage: TileScene
    lit: FaceIrradiation
    sky: Sky
    year: Year
    pv: PvOptions
    least_yield: float

    def __post_init__(self) -> None:
        self.faces, count = self.work.faces.take(self.index), len(self.index)
        self.best = np.full((count, 2), np.nan)  # tilt and azimuth, for flat roofs
        self._first_cell = np.searchsorted(self.lit.cells.face, np.arange(count + 1))
        self._daylight = Daylight(self.sky.table, self.year)
        self._neighbours = np.ascontiguousarray(self.sky.table.neighbours.T)
        self._north_deg = self.work.frame.north_deg(self.faces.centre)

    def building(self, faces: Array) -> list[Installed]:
        laid = {face: modules for face in faces.tolist() if (modules := self._lay_out(face))}
        rows = [modules.corners for modules in laid.values() if modules.in_rows]
        racks = None
        if rows and not self.work.settings.no_shading:
            corners = np.concatenate(rows)
            triangles = (4 * np.arange(len(corners))[:, None] + [0, 1, 2, 0, 2, 3]).reshape(-1, 3)
            racks = MeshTracer(corners.reshape(-1, 3), triangles, corners[0, 0])
        return [array for face, modules in laid.items() for array in self._install(face, modules, racks)]

    def _lay_out(self, face: int) -> Modules | None:
        pv, cells = self.pv, slice(*self._first_cell[face : face + 2])
        if cells.start == cells.stop:
            return None
        row_tilt = self._orient(face, cells) if self.faces.tilt[face] < layout.FLAT_DEG else None
        # Tilting can gain, but not this much.
        dark = (
            total(self.lit.values[cells]).max() * (1.05 if row_tilt is None else 1.6) < self.least_yield
            and not pv.efficiency
        )
        if dark or self.lit.area_m2[face] < pv.module_m2 * pv.min_modules:
            return None
        polygon = self.work.polygons.take(self.index[[face]])
        around = (
            polygon,
            self.stage.triangles_near(*(bound[0] for bound in polygon.bounds())),
            self._covered(face, polygon, cells),
        )
        latitude = self.work.frame.latitude
        if row_tilt is None or pv.flat_layout == "flush":
            modules = layout.flush(*around, pv)
        else:
            azimuth = 90 if pv.flat_layout == "east-west" else 180 * (latitude >= 0)
            modules = layout.in_rows(*around, pv, row_tilt, azimuth - self._north_deg[face], latitude)
        keep = modules.together(np.ones(len(modules), bool), pv.min_modules)
        return replace(
            modules, corners=modules.corners[keep], place=modules.place[keep], group=modules.group[keep]
        )

    def _orient(self, face: int, cells: slice) -> float:
        """Note a flat roof's best plane, and return the tilt for its rows."""
        tilt, azimuth, worth = self.sky.planes
        points = spread(self.lit.cells.origin[cells], _LOOKOUTS) + np.array([0, 0, 0.3])
        energy = worth.given(hidden_from(points, self.stage, self.sky, not self.work.settings.no_shading))[0]
        best = energy.argmax()
        self.best[face] = tilt[best], round(azimuth[best] + self._north_deg[face] * (tilt[best] > 0)) % 360
        if self.pv.row_tilt or self.pv.flat_layout == "east-west":
            return self.pv.row_tilt or layout.EAST_WEST_DEG
        equator = (azimuth == 180 * (self.work.frame.latitude >= 0)) & (
            tilt >= 6
        )  # any flatter, and rain no longer washes them
        return float(tilt[equator][np.argmax(energy[equator] >= _NEAR_BEST * energy[equator].max())])

    def _covered(self, face: int, polygon: Polygons, cells: slice) -> Array:
        """The corners of the face's buried cells. Under a module's worth is a chimney, itself an obstacle."""
        if self.faces.area_m2[face] - self.lit.area_m2[face] < self.pv.module_m2:
            return np.empty((0, 4, 3))
        every = cut_cells(polygon, self.work.settings.cell_size)
        squares = (
            np.delete(every.square, self.lit.number[cells], axis=0)[:, None]
            + np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * every.size_m / 2
        )
        return every.planes.centre[0] + squares @ every.planes.axes[0, :2]

    def _settled(self, face: int, in_rows: bool) -> tuple[Array, Array]:
        """The directions that need no ray: the sun is there, and all around there, open or hidden for the whole face.

        Rows stand higher than the face and look elsewhere, so for them nothing is taken as hidden.
        """
        table, seen = self.sky.table, self.lit.exposures[0][1]
        clear, dark = np.zeros((2, len(table.directions)), bool)
        for found, holds in (
            (clear, (seen.hidden[:, face].sum(axis=0) == 0) & (seen.facing[face] > 0)),
            (dark, (seen.hidden[0, face] > 1 - 1e-9) & (not in_rows)),
        ):
            found[: table.bins] = holds & holds.take(self._neighbours).all(axis=0)
        return clear, dark

    def _install(self, face: int, modules: Modules, racks: MeshTracer | None) -> list[Installed]:
        direction_set, corners = self.sky.direction_set, modules.corners
        groups = [modules.group == group for group in np.unique(modules.group)]
        normal, facing = (
            np.empty((len(modules), 3)),
            np.empty((len(modules), len(direction_set.directions)), bool),
        )
        for own in groups:
            first = corners[own.argmax()]
            across = np.cross(first[1] - first[0], first[3] - first[0])
            normal[own], facing[own] = across / np.linalg.norm(across), direction_set.directions @ across > 0
        points, start = (
            sample_points(corners + _CLEAR_M * normal[:, None]),
            np.arange(len(modules) + 1) * POINTS,
        )
        asked = facing * np.uint16((2**POINTS - 1) * (not self.work.settings.no_shading))
        by_rows = (
            racks.blocked(points, start, normal, direction_set, asked) if racks else np.zeros_like(asked)
        )
        clear, dark = self._settled(face, modules.in_rows)
        masks = self.stage.surroundings.trace(
            points, start, normal, direction_set, (asked ^ by_rows) * ~(clear | dark)
        )
        masks[0] |= by_rows | asked * dark
        albedo = self.lit.exposures[0][1].ground.albedo[face]
        arrays = [
            ModuleArray(
                self._daylight,
                normal[own][0],
                albedo,
                [m[own] for m in masks],
                modules.in_rows,
                self.pv,
            )
            for own in groups
        ]

        keep = np.ones(len(modules), bool)
        while True:  # an array runs a little differently without its worst modules
            produced = {
                k: array.produce(keep[own])
                for k, (array, own) in enumerate(zip(arrays, groups, strict=True))
                if keep[own].any()
            }
            good = np.zeros_like(keep)
            for k, found in produced.items():
                good[groups[k] & keep] = found.stages[:, -1] >= self.least_yield
            good = good if (good == keep).all() else modules.together(good, self.pv.min_modules)
            if (good == keep).all():
                return [
                    Installed(face, corners[groups[k] & keep], normal[groups[k]][0], found)
                    for k, found in produced.items()
                ]
            keep = good
