"""Running tiles, on this machine's threads or on a cluster."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Protocol

import pandas as pd
from threadpoolctl import ThreadpoolController

from roofsun.analysis.cache import SiteCache
from roofsun.irradiance.tile_scene import ContextGeometry, TileKey, TileScene
from roofsun.options.settings import Settings

Tables = dict[str, pd.DataFrame]
# Called with the share of the work that is done.
Progress = Callable[[float], None]
_libraries = cache(ThreadpoolController)


class TileWork(Protocol):
    """Plain data: with the tile's scenery, it is all that a worker gets."""

    def compute(
        self, make_stage: Callable[[], TileScene], pool: Executor, advance: Callable[[float], None]
    ) -> Tables:
        """All the computing is done in `pool`. `advance` is told how many cells have just been done."""


class Analysis(ABC):
    """A study cut into tiles. `cell_counts` has about how many cells each one has."""

    cell_counts: dict[TileKey, float]

    def __init__(self, cache: SiteCache, settings: Settings, real_hours: bool = False) -> None:
        self.cache, self.site, self.settings = cache, cache.site, settings
        self.site_sky = cache.site_sky(settings, real_hours)
        self.notes = self.site.notes.copy()
        self.notes.warnings += self.site_sky.notes.warnings
        self.notes.remarks += self.site_sky.notes.remarks
        self.origins: list[Path] = [*self.site.origins, *self.site_sky.origins]
        if isinstance(settings.albedo, str):
            _, origins, warnings = cache.albedo(settings.albedo)
            self.origins += origins
            self.notes.warnings += warnings

    @abstractmethod
    def work(self, key: TileKey) -> TileWork: ...

    @abstractmethod
    def context(self, key: TileKey) -> ContextGeometry: ...

    def stage(self, key: TileKey) -> TileScene:
        return TileScene(self.context(key))

    def gathered(self, progress: Progress | None = None) -> Tables:
        """The tables of all the tiles together, in memory."""
        tiles = [found for _, found in self.tables(progress)]
        return {
            name: pd.concat([tile.pop(name) for tile in tiles], ignore_index=True) for name in list(tiles[0])
        }

    def tables(
        self, progress: Progress | None = None, skip: Collection[TileKey] = ()
    ) -> Iterator[tuple[TileKey, Tables]]:
        """Each tile's tables, in order."""
        keys, total = [key for key in self.cell_counts if key not in skip], sum(self.cell_counts.values())
        done = [sum(self.cell_counts[key] for key in skip)]

        def advance(cells: float) -> None:
            done[0] += cells
            if progress:
                progress(min(done[0] / total, 1))

        if self.settings.scheduler:
            from roofsun.analysis.cluster import on_cluster

            parcels = (
                partial(_alone, self.work(key), self.context(key), self.settings.jobs or 1) for key in keys
            )
            for key, found in zip(keys, on_cluster(self.settings.scheduler, parcels), strict=True):
                advance(self.cell_counts[key])
                yield key, found
            return

        def drive(key: TileKey, pool: Executor) -> tuple[TileKey, Tables]:
            return key, pool.submit(self.work, key).result().compute(partial(self.stage, key), pool, advance)

        # Two tiles are under way at a time, so that the pool has work while one sets up or winds down.
        with ThreadPoolExecutor(2) as drivers, thread_pool(self.settings.threads) as pool:
            running: deque[Future[tuple[TileKey, Tables]]] = deque()
            for key in keys:
                running.append(drivers.submit(drive, key, pool))
                if len(running) > 2:
                    yield running.popleft().result()
            while running:
                yield running.popleft().result()


def _alone(work: TileWork, context: ContextGeometry, threads: int) -> Tables:
    with thread_pool(threads) as pool:
        return work.compute(partial(TileScene, context), pool, lambda cells: None)


@contextmanager
def thread_pool(threads: int) -> Iterator[ThreadPoolExecutor]:
    """The linear algebra library's own threads are held back, as they would only get in the way of these."""
    pool = ThreadPoolExecutor(threads)
    with _libraries().limit(limits=1):
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)
