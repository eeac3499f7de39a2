"""One analysis: its faces cut into tiles, and those run on threads or on a cluster."""

from collections import deque
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from roofsun import limits
from roofsun.arrays import Array, group, row_labels
from roofsun.errors import UsageError
from roofsun.geometry.cells import grid_shapes
from roofsun.geometry.planes import fit_planes
from roofsun.study import tables
from roofsun.study.engine import Engine
from roofsun.study.lighting import Lit
from roofsun.study.options import Settings
from roofsun.study.selection import select
from roofsun.study.site import Faces
from roofsun.study.tiles import Key, Stage, tile_of
from roofsun.study.work import Extension, Tables, Work, compute_tile

# Called with the share of the work that is done.
Progress = Callable[[float], None]
_libraries = cache(ThreadpoolController)


class Run:
    """Checks the settings when made. `faces`, if given, stands in for the settings' filters."""

    def __init__(
        self,
        engine: Engine,
        settings: Settings,
        extension: Extension | None = None,
        faces: Faces | None = None,
    ) -> None:
        self.engine, self.site, self.extension = engine, engine.site, extension
        faces = select(self.site, settings) if faces is None else faces
        self.faces = faces.take(np.argsort(faces.building, kind="stable"))
        self.settings = settings = engine.settle(settings, faces)
        assert settings.tile_size
        keys = tile_of(self.faces.anchor, settings.tile_size)
        tile, first = row_labels(keys)
        order, start = group(tile, len(first))
        self.tiles: dict[Key, Array] = {
            (column, row): order[start[k] : start[k + 1]]
            for k, (column, row) in enumerate(keys[first].tolist())
        }
        self._cell_counts = self._estimate_cells(tile)
        self.skies = engine.skies(settings, real_hours=extension is not None)
        self.notes = self.site.notes.copy()
        self.notes.warnings += self.skies.notes.warnings
        self.notes.remarks += self.skies.notes.remarks
        self.origins: list[Path] = [*self.site.origins, *self.skies.origins]
        if isinstance(settings.albedo, str):
            _, origins, warnings = engine.albedo(settings.albedo)
            self.origins += origins
            self.notes.warnings += warnings
        if (
            "walls" in settings.surfaces
            and self.site.buildings.has_implied_walls
            and self.site.terrain is None
        ):
            self.notes.warn(
                "The buildings came without walls, and with no terrain the ground is a guess: 3 m under the lowest "
                "roof. Pass a terrain for the walls' true areas."
            )

    def _estimate_cells(self, tile: Array) -> Array:
        """About how many cells each face gets. Refuses more than the limits."""
        size_m = self.settings.cell_size
        polygons = self.site.surfaces.polygons.take(self.faces.row)
        grid = grid_shapes(fit_planes(polygons).flatten(polygons), size_m)
        count = np.minimum(grid.prod(axis=1), self.faces.area_m2 / size_m**2 + grid.sum(axis=1))
        for found, limit, where in (
            (grid.prod(axis=1).max(), limits.CELLS_PER_FACE, "on one face"),
            (np.bincount(tile, count).max(), limits.CELLS_PER_TILE, "in one tile"),
            (count.sum(), limits.CELLS, "in all"),
        ):
            if found > limit:
                raise UsageError(
                    f"--cell-size {size_m:g} makes about {found:,.0f} cells {where}, and the limit is {limit:,}. "
                    f"Use a cell size over {size_m * (found / limit) ** 0.5:.2g} m, or analyse fewer faces."
                )
        return count

    def work(self, key: Key) -> Work:
        index, site = self.tiles[key], self.site
        faces = self.faces.take(index)
        return Work(
            faces,
            site.surfaces.polygons.take(faces.row),
            self._cell_counts[index],
            tables.plans(site, np.unique(faces.building)),
            site.face_fields(faces),
            self.engine.carried.of(faces.building),
            site.frame,
            self.skies,
            self.settings,
            self.extension,
        )

    def lit(self) -> Iterator[tuple[Faces, Stage, Lit]]:
        """The light on the faces, chunk by chunk and without tables: for questions about a few faces."""
        for key in self.tiles:
            work, stage = self.work(key), self.engine.stage(key, self.settings)
            for index in work.chunks():
                yield work.faces.take(index), stage, work.light(index, stage)

    def tables(
        self, progress: Progress | None = None, skip: Collection[Key] = ()
    ) -> Iterator[tuple[Key, Tables]]:
        """Each tile's tables, in order."""
        done = [self._cell_counts[self.tiles[key]].sum() for key in skip]

        def advance(cells: float) -> None:
            done.append(cells)
            if progress:
                progress(sum(done) / self._cell_counts.sum())

        keys = [key for key in self.tiles if key not in skip]
        if self.settings.scheduler:
            from roofsun.study.cluster import on_cluster

            parcels = (partial(self._parcel, key) for key in keys)
            for key, found in zip(keys, on_cluster(self.settings.scheduler, parcels), strict=True):
                advance(self._cell_counts[self.tiles[key]].sum())
                yield key, found
            return
        jobs = (partial(self._on_threads, key, advance) for key in keys)
        yield from zip(keys, on_threads(jobs, self.settings.threads), strict=True)

    def _on_threads(self, key: Key, advance: Callable[[float], None], pool: ThreadPoolExecutor) -> Tables:
        work = pool.submit(self.work, key).result()
        return compute_tile(work, partial(self.engine.stage, key, self.settings), pool, advance)

    def _parcel(self, key: Key) -> Callable[[], Tables]:
        return partial(_compute_alone, self.work(key), self.engine.scenery(key, self.settings))


def _compute_alone(work: Work, scenery: Any) -> Tables:
    with thread_pool(work.settings.jobs or 1) as pool:
        return compute_tile(work, partial(Stage, scenery), pool)


@contextmanager
def thread_pool(threads: int) -> Iterator[ThreadPoolExecutor]:
    """The linear algebra library's own threads are held back, as they would only get in the way of these."""
    pool = ThreadPoolExecutor(threads)
    with _libraries().limit(limits=1):
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)


def on_threads(jobs: Iterator[Callable[[ThreadPoolExecutor], Any]], threads: int) -> Iterator[Any]:
    """Each job's result, in order. Jobs hand their work to one pool.

    Two are under way at a time, so that the pool has work while one sets up or winds down.
    """
    with ThreadPoolExecutor(2) as drivers, thread_pool(threads) as pool:
        running: deque[Future[Any]] = deque()
        for job in jobs:
            running.append(drivers.submit(job, pool))
            if len(running) > 1:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
