"""One analysis: the chosen faces, tile by tile and chunk by chunk, on a pool of threads."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from threadpoolctl import ThreadpoolController

from roofsun import limits
from roofsun.arrays import Array, group, rank_within, row_labels
from roofsun.errors import UsageError
from roofsun.geometry.cells import Cells, cell_outlines, cut_cells, grid_shapes
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.surfaces import Kind
from roofsun.shading.visibility import buried
from roofsun.study import tables
from roofsun.study.engine import Engine
from roofsun.study.options import Settings
from roofsun.study.selection import select
from roofsun.study.site import Faces, Site
from roofsun.study.skies import Sky, zones
from roofsun.study.sums import sum_cells
from roofsun.study.tiles import Stage, tile_of

# A chunk is one thread's piece of work: long enough to be worth it, short enough to share out evenly.
_CHUNK_CELLS = 12_000
_FACE_DIRECTIONS = 1_000_000
_BATCH_CELLS = 200_000
_T = TypeVar("_T")
_libraries = cache(ThreadpoolController)

# Called with the share of the work that is done.
Progress = Callable[[float], None]


@dataclass(frozen=True)
class _Chunk:
    index: Array  # among the run's faces
    area_m2: Array
    means: Array
    cell_count: int
    cells: dict[str, Any]


def exposed_cells(site: Site, faces: Faces, stage: Stage, size_m: float) -> tuple[Cells, Array]:
    """The faces' cells that are not buried, and each one's number within its face."""
    cells = cut_cells(site.surfaces.polygons.take(faces.row), size_m)
    hidden = stage.overlaps.hidden(cells, np.searchsorted(stage.rivals, faces.row))
    keep = ~(hidden | buried(stage.surroundings.scene, cells))
    return cells.select(keep), rank_within(cells.face)[keep]


class Run:
    """Checks the settings when made. `layers` then does the work, and leaves the totals behind."""

    def __init__(self, engine: Engine, settings: Settings) -> None:
        self.engine, self.site, self.settings = engine, engine.site, settings
        self.faces = select(self.site, settings)
        self._tile, self._first_of_tile = row_labels(tile_of(self.faces.centre, settings.tile_size))
        self.estimate = self._estimate_cells()
        self.skies = engine.skies(settings)
        self.instant = self.skies.steps.is_instant
        self.area_m2 = np.zeros(len(self.faces))
        self.means = np.full((len(self.faces), len(tables.MEANS)), np.nan)
        self.cell_count = 0

    def _estimate_cells(self) -> Array:
        """About how many cells each face gets. Refuses more than the limits."""
        size_m = self.settings.cell_size
        polygons = self.site.surfaces.polygons.take(self.faces.row)
        grid = grid_shapes(fit_planes(polygons).flatten(polygons), size_m)
        count = np.minimum(grid.prod(axis=1), self.faces.area_m2 / size_m**2 + grid.sum(axis=1))
        for found, limit, where in (
            (grid.prod(axis=1).max(), limits.CELLS_PER_FACE, "on one face"),
            (np.bincount(self._tile, count).max(), limits.CELLS_PER_TILE, "in one tile"),
            (count.sum(), limits.CELLS, "in all"),
        ):
            if found > limit:
                raise UsageError(
                    f"--cell-size {size_m:g} makes about {found:,.0f} cells {where}, and the limit is {limit:,}. "
                    f"Use a cell size over {size_m * (found / limit) ** 0.5:.2g} m, or analyse fewer faces."
                )
        return count

    def chunks(self, progress: Progress | None = None) -> Iterator[_Chunk]:
        """Do the work, filling in `area_m2` and `means`."""
        done, total = 0.0, self.estimate.sum()
        for chunk in _in_order(self._jobs(), self.settings.threads):
            self.area_m2[chunk.index], self.means[chunk.index] = chunk.area_m2, chunk.means
            self.cell_count += chunk.cell_count
            done += self.estimate[chunk.index].sum()
            if progress:
                progress(done / total)
            yield chunk

    def layers(self, progress: Progress | None = None) -> Iterator[tuple[str, pd.DataFrame]]:
        """Pieces of the cells and faces tables as they are ready, and last the buildings."""
        batch: list[_Chunk] = []
        for chunk in self.chunks(progress):
            batch.append(chunk)
            if sum(chunk.cell_count for chunk in batch) >= _BATCH_CELLS:
                yield from self._tables(batch)
                batch = []
        if batch:
            yield from self._tables(batch)
        yield (
            "buildings",
            tables.building_table(
                self.site, self.faces, self.area_m2, self.means, self.engine.carried, self.instant
            ),
        )

    def _jobs(self) -> Iterator[Callable[[], _Chunk]]:
        order, start = group(self._tile, len(self._first_of_tile))
        with_walls = bool((self.faces.kind == Kind.WALL).any())
        for number, (column, row) in enumerate(
            tile_of(self.faces.centre[self._first_of_tile], self.settings.tile_size).tolist()
        ):
            stage = self.engine.stage((column, row), with_walls, self.settings)
            in_tile = order[start[number] : start[number + 1]]
            places = zones(self.faces.centre[in_tile])
            zone, first = row_labels(places)
            for label, place in enumerate(places[first].tolist()):
                sky, index = self.skies.at(*place), in_tile[zone == label]
                # A face counts for some cells, because sums hold a row of directions for each.
                cost = np.maximum(self.estimate[index], _CHUNK_CELLS * len(sky.fan.order) / _FACE_DIRECTIONS)
                size = min(_CHUNK_CELLS, max(cost.sum() / 16, 500))
                for piece in np.split(index, np.flatnonzero(np.diff(np.cumsum(cost) // size)) + 1):
                    yield partial(self._compute, piece, stage, sky)

    def _compute(self, index: Array, stage: Stage, sky: Sky) -> _Chunk:
        settings, faces = self.settings, self.faces.take(index)
        cells, number = exposed_cells(self.site, faces, stage, settings.cell_size)
        blocked = (
            None
            if settings.no_shading
            else lambda patches, facing: stage.surroundings.blocked(cells, patches, sky.fan, facing)
        )
        sums = sum_cells(sky.table, cells, blocked, settings.cell_months and not self.instant)
        values = tables.cell_values(sums, cells.face)
        area_m2, means = tables.weighted_means(
            values[:, : len(tables.MEANS) - len(tables.MONTHS)], cells.area_m2, cells.face, len(faces)
        )
        means = np.column_stack([means, np.where(area_m2[:, None] > 0, sums.face_months, np.nan)])
        columns: dict[str, Any] = {}
        if settings.cells != "none":
            columns = {"face": index[cells.face], "cell": number, "area_m2": cells.area_m2, "values": values}
            columns["xyz"] = self.site.frame.to_input(cells.xyz)
        if settings.cells == "polygons":
            outlines = cell_outlines(cells, self.site.surfaces.polygons.take(faces.row))
            columns["geometry"] = tables.multi_shapes(self.site.frame, *outlines, len(cells))
        return _Chunk(index, area_m2, means, len(cells), columns)

    def _tables(self, batch: list[_Chunk]) -> Iterator[tuple[str, pd.DataFrame]]:
        index = np.sort(np.concatenate([chunk.index for chunk in batch]))
        site, faces, area_m2 = self.site, self.faces.take(index), self.area_m2[index]
        labels = tables.labels(site, faces)
        if batch[0].cells:
            cells = {name: np.concatenate([chunk.cells[name] for chunk in batch]) for name in batch[0].cells}
            face = np.searchsorted(index, cells["face"])
            columns = {name: pd.array(column, "str").take(face) for name, column in labels.items()}
            columns |= {
                "cell": cells["cell"],
                "area_m2": cells["area_m2"],
                "tilt": faces.tilt[face],
                "azimuth": faces.azimuth[face],
            }
            columns |= tables.energy_fields(cells["values"], cells["area_m2"], self.instant)
            columns |= dict(zip("xyz", cells["xyz"].T, strict=True))
            yield (
                "cells",
                pd.DataFrame(
                    columns | {name: cells[name] for name in cells.keys() & {"geometry"}}, copy=False
                ),
            )
        yield (
            "faces",
            pd.DataFrame(
                {
                    **labels,
                    "area_m2": area_m2,
                    "buried_m2": tables.buried_area(faces, area_m2),
                    "tilt": faces.tilt,
                    "azimuth": faces.azimuth,
                    "height_m": faces.height_m,
                    **tables.energy_fields(self.means[index], area_m2, self.instant),
                    **tables.position(site.frame, faces.centre),
                    **self.engine.carried.of(faces.building),
                    "geometry": tables.shapes(site.frame, site.surfaces.polygons.take(faces.row)),
                }
            ),
        )


def _in_order(jobs: Iterable[Callable[[], _T]], threads: int) -> Iterator[_T]:
    """The jobs' results in order, with a bounded number running ahead."""
    pool = ThreadPoolExecutor(threads)
    # The linear algebra library's own threads would only get in the way of ours.
    limit = _libraries().limit(limits=1)
    try:
        running: deque[Any] = deque()
        for job in jobs:
            running.append(pool.submit(job))
            if len(running) > 12 * threads:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
        limit.restore_original_limits()
