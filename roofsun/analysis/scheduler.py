"""Running the tiles of an analysis, on this machine's threads or on a cluster."""

from collections import deque
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache, partial

import pandas as pd
from threadpoolctl import ThreadpoolController

from roofsun.analysis.base import Analysis
from roofsun.analysis.tiles import TileKey, TileTask
from roofsun.irradiance.tile_scene import ContextGeometry, TileScene
from roofsun.tables.fields import Tables

# Is called with the share of the work that is done.
Progress = Callable[[float], None]

# With two, the pool has work while one sets up or winds down.
_TILES_UNDER_WAY = 2
_libraries = cache(ThreadpoolController)


class _Counter:
    """Turns the cells that are done into a share of the whole."""

    def __init__(self, analysis: Analysis, progress: Progress | None, skipped: Collection[TileKey]) -> None:
        self._progress = progress
        self._total = sum(analysis.cell_counts.values())
        self._done = sum(analysis.cell_counts[key] for key in skipped)

    def advance(self, cells: float) -> None:
        self._done += cells
        if self._progress:
            self._progress(min(self._done / self._total, 1))


def run_tiles(
    analysis: Analysis, progress: Progress | None = None, skip: Collection[TileKey] = ()
) -> Iterator[tuple[TileKey, Tables]]:
    """Each tile's tables, in order. Only a few tiles are in memory at a time."""
    keys = [key for key in analysis.cell_counts if key not in skip]
    counter = _Counter(analysis, progress, skip)
    if analysis.settings.scheduler:
        yield from _run_on_cluster(analysis, keys, analysis.settings.scheduler, counter)
        return
    # A driver only hands out one tile's work and waits, so the pool alone decides how many cores are busy.
    with ThreadPoolExecutor(_TILES_UNDER_WAY) as drivers, thread_pool(analysis.settings.threads) as pool:
        running: deque[Future[tuple[TileKey, Tables]]] = deque()
        for key in keys:
            running.append(drivers.submit(_run_tile, analysis, key, pool, counter))
            if len(running) > _TILES_UNDER_WAY:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


def run_in_memory(analysis: Analysis, progress: Progress | None = None) -> Tables:
    """The tables of all the tiles together."""
    tiles = [tables for _, tables in run_tiles(analysis, progress)]
    return {name: pd.concat([tile.pop(name) for tile in tiles], ignore_index=True) for name in list(tiles[0])}


def _run_tile(analysis: Analysis, key: TileKey, pool: Executor, counter: _Counter) -> tuple[TileKey, Tables]:
    scene = pool.submit(analysis.scene, key)
    task = pool.submit(analysis.task, key)
    return key, task.result().compute(scene.result(), pool, counter.advance)


def _run_on_cluster(
    analysis: Analysis, keys: list[TileKey], address: str, counter: _Counter
) -> Iterator[tuple[TileKey, Tables]]:
    from roofsun.analysis.cluster import on_cluster

    threads = analysis.settings.jobs or 1
    calls = (partial(_run_on_worker, analysis.task(key), analysis.context(key), threads) for key in keys)
    for key, tables in zip(keys, on_cluster(address, calls), strict=True):
        counter.advance(analysis.cell_counts[key])
        yield key, tables


def _run_on_worker(task: TileTask, context: ContextGeometry, threads: int) -> Tables:
    with thread_pool(threads) as pool:
        return task.compute(TileScene(context), pool, lambda cells: None)


@contextmanager
def thread_pool(threads: int) -> Iterator[ThreadPoolExecutor]:
    """The linear algebra library's own threads are held back, as they would only get in the way of these."""
    pool = ThreadPoolExecutor(threads)
    with _libraries().limit(limits=1):
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)
