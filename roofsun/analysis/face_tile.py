"""The work on one tile of faces. It needs nothing else of the site, so it runs anywhere."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Protocol

import numpy as np
import pandas as pd

from roofsun.arrays import Array, row_labels
from roofsun.geometry.cells import cell_outlines
from roofsun.geometry.frame import Frame
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Surfaces
from roofsun.irradiance.faces import FaceIrradiation, irradiate_faces
from roofsun.irradiance.sky_matrix import SiteSky
from roofsun.irradiance.tile_scene import TileScene
from roofsun.options import Settings
from roofsun.site.model import Faces
from roofsun.tables import fields, suitability
from roofsun.tables.face_layers import CellRows, FaceLayers, FaceRows, FurtherRows, Rows
from roofsun.tables.fields import Columns, Tables

# A chunk is one thread's piece of work: long enough to be worth it, short enough to share out evenly.
_LARGEST_CHUNK_CELLS = 10_000
_SMALLEST_CHUNK_CELLS = 1000
_CHUNKS_WANTED = 32
# A face counts for this many cells, because sums hold a row of directions for each.
_CELLS_PER_FACE = 20
# With --exact that row is longer. Half the time steps have sun, and a hundred of those cost as a cell does.
_STEPS_PER_CELL = 200


class Chunk(NamedTuple):
    """Some faces of a tile, with the light on them."""

    faces: Faces
    polygons: Polygons
    light: FaceIrradiation


class Extension(Protocol):
    """Further work on the faces of whole buildings, while their tile's scene is at hand."""

    def compute(self, tile: "FaceTile", chunk: Chunk, scene: TileScene) -> FurtherRows: ...

    def summarise(self, table: Callable[[str], pd.DataFrame]) -> tuple[dict[str, Any], Tables]:
        """From the whole run's tables: more sections for the summary, and small tables to go beside the layers."""

    @property
    def options(self) -> dict[str, Any]:
        """Its own options, as JSON holds them."""


@dataclass(frozen=True)
class FaceTile:
    """The faces are sorted by building."""

    faces: Faces
    polygons: Polygons
    cell_counts: Array  # (faces,): estimated
    footprint_surfaces: Surfaces
    face_fields: Columns  # what is known of how the faces were made
    attributes: Columns  # the input's own, with a row for each face
    frame: Frame
    site_sky: SiteSky
    settings: Settings
    extension: Extension | None = None

    def chunks(self) -> Iterator[Array]:
        """The numbers of runs of faces that share a sky. For an extension, no building is split."""
        zone, first = row_labels(self.site_sky.zones(self.faces.anchor))
        least_cost: float = _CELLS_PER_FACE
        if self.settings.exact:
            least_cost = max(least_cost, len(self.site_sky.steps.hours) / _STEPS_PER_CELL)
        for label in range(len(first)):
            index = np.flatnonzero(zone == label)
            cost_so_far = np.cumsum(np.maximum(self.cell_counts[index], least_cost))
            if self.extension:
                building = self.faces.building[index]
                cost_so_far = cost_so_far[np.searchsorted(building, building)]
            size = min(_LARGEST_CHUNK_CELLS, max(cost_so_far[-1] / _CHUNKS_WANTED, _SMALLEST_CHUNK_CELLS))
            yield from np.split(index, np.flatnonzero(np.diff(cost_so_far // size)) + 1)

    def compute(self, scene: TileScene, pool: Executor, advance: Callable[[float], None]) -> Tables:
        """The layers `faces`, `buildings` and `cells`, the table `counts`, and any of the extension's."""
        running = deque((index, pool.submit(self._compute_chunk, index, scene)) for index in self.chunks())
        footprints = pool.submit(fields.footprint_shapes, self.frame, self.footprint_surfaces)
        pieces = []
        while running:
            index, piece = running.popleft()
            pieces.append(piece.result())
            advance(self.cell_counts[index].sum())
        return pool.submit(self._tables, pieces, footprints.result()).result()

    def _compute_chunk(self, index: Array, scene: TileScene) -> Rows:
        faces = self.faces.take(index)
        polygons = self.polygons.take(index)
        light = irradiate_faces(faces, polygons, scene, self.site_sky, self.settings)
        chunk = Chunk(faces, polygons, light)
        return Rows(
            faces=self._face_rows(index, light),
            cells=None if self.settings.cells == "none" else self._cell_rows(index, chunk),
            further=self.extension.compute(self, chunk, scene) if self.extension else None,
        )

    def _face_rows(self, index: Array, light: FaceIrradiation) -> FaceRows:
        cells = light.cells
        means = replace(light.by_cell, months=None).mean_by_area(cells.area_m2, cells.face, len(index))
        limits = suitability.limits(self.settings, self.site_sky)
        return FaceRows(
            face=index,
            cell_count=np.bincount(cells.face, minlength=len(index)),
            area_m2=light.area_m2,
            light=replace(means, months=light.months),
            class_sums=suitability.class_sums(
                light.by_cell.total, cells.area_m2, cells.face, len(index), limits
            ),
        )

    def _cell_rows(self, index: Array, chunk: Chunk) -> CellRows:
        cells = chunk.light.cells
        place = fields.position(self.frame, cells.xyz)
        if self.settings.cells == "polygons":
            outlines, owner = cell_outlines(cells, chunk.polygons)
            place["geometry"] = fields.multi_shapes(self.frame, outlines, owner, len(cells))
        return CellRows(index[cells.face], chunk.light.cell_number, cells.area_m2, chunk.light.by_cell, place)

    def _tables(self, pieces: list[Rows], footprints: dict[int, Any]) -> Tables:
        rows = Rows.concat(pieces)
        pieces.clear()
        layers = FaceLayers(self.faces, rows, self.frame, suitability.limits(self.settings, self.site_sky))
        tables = {
            "faces": layers.faces(self.polygons, self.face_fields, self.attributes),
            "buildings": layers.buildings(footprints, self.attributes),
            "counts": pd.DataFrame({"cells": [rows.faces.cell_count.sum()]}),
        }
        if rows.cells:
            tables["cells"] = layers.cells(rows.cells)
        if rows.further:
            tables |= {
                name: pd.DataFrame(columns, copy=False) for name, columns in rows.further.tables.items()
            }
        return tables
