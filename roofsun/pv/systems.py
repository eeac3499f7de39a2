"""A building's PV system: laying out its modules, tracing them, and keeping those that yield enough."""

from dataclasses import dataclass

import numpy as np

from roofsun.analysis.face_tile import Chunk
from roofsun.arrays import Array
from roofsun.geometry.cells import cut_cells
from roofsun.geometry.frame import Frame
from roofsun.geometry.polygons import Polygons
from roofsun.irradiance.orientation import equator_azimuth_deg
from roofsun.irradiance.tile_scene import TileScene
from roofsun.options import PvOptions, Settings
from roofsun.pv import layout
from roofsun.pv.best_orientation import blocked_share, spread
from roofsun.pv.energy_yield import POINTS, Daylight, ModuleArray, Year, Yield, sample_points
from roofsun.pv.fields import Stage
from roofsun.pv.layout import Modules, Roof
from roofsun.shading.mesh_tracer import MeshTracer
from roofsun.shading.visibility import Obstacle, all_rays

# A face is not laid out if even its brightest cell is too dark for the least yield. These bound a module's
# kWh/kWp over that cell's kWh/m², and are our own. Lying flush, it is the performance ratio, which passes 1
# only for cold modules with almost no losses. Rows on a flat roof also gain by their tilt: pvlib's
# transposition gives under a half more for real weather, even in Alaska (`tests/pv/test_pv.py`).
MOST_YIELD_FLUSH = 1.05
MOST_YIELD_IN_ROWS = 1.6

# Rows get the lowest tilt that collects this share of the best, since steeper ones stand further apart.
_NEAR_BEST = 0.95
_LOWEST_ROW_TILT_DEG = 6  # any flatter, and rain no longer washes them
# A flat roof's best plane is judged from this many of its cells, at about the middle height of a row.
_CELLS_SAMPLED = 8
_ROW_MIDDLE = np.array([0, 0, 0.3])
# Rays start this far in front of the glass, so that a row does not shade itself.
_CLEAR_M = 0.002
_TWO_TRIANGLES = [0, 1, 2, 0, 2, 3]
_SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])


@dataclass(frozen=True)
class InstalledArray:
    """The modules of one face that look one way."""

    face: int  # within the chunk
    corners: Array  # (modules, 4, 3)
    normal: Array  # (3,)
    output: Yield

    def __len__(self) -> int:
        return len(self.corners)


class Planner:
    """Plans the buildings of one chunk of faces. `least_yield` is in kWh/kWp."""

    def __init__(
        self,
        chunk: Chunk,
        scene: TileScene,
        frame: Frame,
        settings: Settings,
        year: Year,
        pv: PvOptions,
        least_yield: float,
    ) -> None:
        self._faces, self._polygons, self._light = chunk
        self._scene = scene
        self._settings = settings
        self._pv = pv
        self._least_yield = least_yield
        self._sky = chunk.light.binned.sky
        self._daylight = Daylight(self._sky.matrix, year)
        self._latitude = frame.latitude
        self._north_deg = frame.north_deg(chunk.faces.centre)
        self._first_cell = np.searchsorted(chunk.light.cells.face, np.arange(len(chunk.faces) + 1))
        self._cell_kwh_m2 = chunk.light.by_cell.total
        self._neighbour_bins = np.ascontiguousarray(self._sky.matrix.neighbours.T)
        # The best plane of each flat roof, filled in as it is planned.
        self.best_tilt_deg = np.full(len(chunk.faces), np.nan)
        self.best_azimuth_deg = np.full(len(chunk.faces), np.nan)

    def plan_building(self, faces: Array) -> list[InstalledArray]:
        """The arrays on one building's faces. Its rows all shade each other."""
        laid = {face: modules for face in faces.tolist() if (modules := self._lay_out(face))}
        in_rows = [modules.corners for modules in laid.values() if modules.in_rows]
        rows = None
        if in_rows and not self._settings.no_shading:
            corners = np.concatenate(in_rows)
            triangles = (4 * np.arange(len(corners))[:, None] + _TWO_TRIANGLES).reshape(-1, 3)
            rows = MeshTracer(corners.reshape(-1, 3), triangles, origin=corners[0, 0])
        return [array for face, modules in laid.items() for array in self._install(face, modules, rows)]

    def _lay_out(self, face: int) -> Modules | None:
        """All the modules that fit the face. None if it is plainly too small or too dark."""
        pv = self._pv
        cells = slice(self._first_cell[face], self._first_cell[face + 1])
        if cells.start == cells.stop:
            return None
        is_flat = self._faces.tilt[face] < layout.FLAT_DEG
        row_tilt_deg = self._orient(face, cells) if is_flat else None
        most_yield = self._cell_kwh_m2[cells].max() * (MOST_YIELD_IN_ROWS if is_flat else MOST_YIELD_FLUSH)
        is_too_dark = most_yield < self._least_yield and not pv.efficiency
        if is_too_dark or self._light.area_m2[face] < pv.module_m2 * pv.min_modules:
            return None

        polygon = self._polygons.take(np.array([face]))
        low, high = polygon.bounds()
        roof = Roof(
            polygon, self._scene.triangles_near(low[0], high[0]), self._buried_squares(face, polygon, cells)
        )
        if row_tilt_deg is None or pv.flat_layout == "flush":
            modules = layout.flush(roof, pv)
        else:
            azimuth_deg = 90 if pv.flat_layout == "east-west" else equator_azimuth_deg(self._latitude)
            modules = layout.in_rows(
                roof, pv, row_tilt_deg, azimuth_deg - self._north_deg[face], self._latitude
            )
        return modules.select(modules.in_groups_of(pv.min_modules, np.ones(len(modules), bool)))

    def _orient(self, face: int, cells: slice) -> float:
        """Note a flat roof's best plane, and return the tilt for its rows."""
        planes, weights = self._sky.candidates
        points = spread(self._light.cells.origin[cells], _CELLS_SAMPLED) + _ROW_MIDDLE
        (kwh_m2,) = weights.irradiation(blocked_share(points, self._scene, self._sky, self._settings))
        best = kwh_m2.argmax()
        self.best_tilt_deg[face] = planes.tilt_deg[best]
        self.best_azimuth_deg[face] = planes.true_azimuth_deg(self._north_deg[face])[best]

        if self._pv.row_tilt or self._pv.flat_layout == "east-west":
            return self._pv.row_tilt or layout.EAST_WEST_DEG
        toward_equator = planes.azimuth_deg == equator_azimuth_deg(self._latitude)
        possible = toward_equator & (planes.tilt_deg >= _LOWEST_ROW_TILT_DEG)
        is_near_best = kwh_m2[possible] >= _NEAR_BEST * kwh_m2[possible].max()
        return float(planes.tilt_deg[possible][is_near_best.argmax()])

    def _buried_squares(self, face: int, polygon: Polygons, cells: slice) -> Array:
        """(n, 4, 3): the face's buried cells. Less than a module's area is a chimney, itself an obstacle."""
        if self._faces.area_m2[face] - self._light.area_m2[face] < self._pv.module_m2:
            return np.empty((0, 4, 3))
        every = cut_cells(polygon, self._settings.cell_size)
        middles = np.delete(every.square, self._light.cell_number[cells], axis=0)
        squares = middles[:, None] + _SQUARE * every.size_m / 2
        return np.asarray(every.planes.centre[0] + squares @ every.planes.axes[0, :2])

    def _install(self, face: int, modules: Modules, rows: MeshTracer | None) -> list[InstalledArray]:
        """Trace the modules, and drop those that yield too little or are then left in too small a group."""
        members = [modules.array == number for number in np.unique(modules.array)]
        normal = np.empty((len(modules), 3))
        facing = np.empty((len(modules), len(self._sky.matrix.directions)), bool)
        for own in members:
            first = modules.corners[own.argmax()]
            outward = np.cross(first[1] - first[0], first[3] - first[0])
            normal[own] = outward / np.linalg.norm(outward)
            facing[own] = self._sky.direction_set.directions @ outward > 0
        masks = self._trace(face, modules, normal, facing, rows)
        albedo = self._light.binned.exposure.ground.albedo[face]
        arrays = [
            ModuleArray(
                self._daylight, normal[own][0], albedo, [by[own] for by in masks], modules.in_rows, self._pv
            )
            for own in members
        ]

        keep = np.ones(len(modules), bool)
        while True:  # an array runs a little differently without its worst modules
            installed = []
            yields_enough = np.zeros_like(keep)
            for array, own in zip(arrays, members, strict=True):
                if keep[own].any():
                    output = array.produce(keep[own])
                    yields_enough[own & keep] = output.energy.stages[:, Stage.AC] >= self._least_yield
                    installed.append(
                        InstalledArray(face, modules.corners[own & keep], normal[own][0], output)
                    )
            if (yields_enough == keep).all():
                return installed
            keep = modules.in_groups_of(self._pv.min_modules, yields_enough)

    def _trace(
        self, face: int, modules: Modules, normal: Array, facing: Array, rows: MeshTracer | None
    ) -> list[Array]:
        """For each `Obstacle`, the masks (modules, directions) of the modules' blocked sample points."""
        if self._settings.no_shading:
            return [np.zeros(facing.shape, np.uint16)]
        direction_set = self._sky.direction_set
        points = sample_points(modules.corners + _CLEAR_M * normal[:, None])
        start = np.arange(len(modules) + 1) * POINTS
        asked = all_rays(start, facing)
        by_rows = rows.blocked(points, start, normal, direction_set, asked) if rows else np.zeros_like(asked)

        # Where the face's cells all agree on a bin and on its neighbours, the modules need no ray.
        exposure = self._light.binned.exposure
        shaded = exposure.shaded_fraction[:, face]
        is_clear = self._all_around((shaded.sum(axis=0) == 0) & (exposure.facing[face] > 0))
        # Rows stand higher than the face and look elsewhere, so its shade says nothing of theirs.
        is_dark = self._all_around((shaded[Obstacle.SOLID] > 1 - 1e-9) & (not modules.in_rows))
        undecided = asked ^ by_rows
        undecided[:, is_clear | is_dark] = 0

        masks = self._scene.blocked(points, start, normal, direction_set, undecided)
        masks[Obstacle.SOLID] |= by_rows
        masks[Obstacle.SOLID][:, is_dark] |= asked[:, is_dark]
        return masks

    def _all_around(self, holds: Array) -> Array:
        """(directions,): the sun's bins at which `holds` (bins,) is true, as it is at their neighbours."""
        found = np.zeros(len(self._sky.matrix.directions), bool)
        found[: len(holds)] = holds & holds.take(self._neighbour_bins).all(axis=0)
        return found
