"""One analysis of faces: which they are, and their tiles."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from roofsun import limits
from roofsun.analysis.base import Analysis
from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_tile import Extension, FaceTile
from roofsun.analysis.filters import select
from roofsun.analysis.memory import memory_bytes
from roofsun.analysis.tiles import TileKey, tile_of
from roofsun.arrays import Array, group, row_labels
from roofsun.errors import UsageError
from roofsun.geometry.cells import grid_shapes
from roofsun.geometry.planes import fit_planes
from roofsun.irradiance.faces import FaceIrradiation, irradiate_faces
from roofsun.irradiance.tile_scene import ContextGeometry, TileScene
from roofsun.options import Settings, as_json
from roofsun.site.footprints import footprint_surfaces
from roofsun.site.model import Faces
from roofsun.tables.fields import rows_of

# The least that a cell takes while its face is computed, as measured on one large roof.
_BYTES_PER_CELL = 450


class IrradiatedChunk(NamedTuple):
    faces: Faces
    scene: TileScene
    light: FaceIrradiation


class FaceAnalysis(Analysis):
    """`faces`, if given, stands in for the settings' filters."""

    def __init__(
        self, cache: SiteCache, settings: Settings, faces: Faces | None = None, real_hours: bool = False
    ) -> None:
        if faces is None:
            faces = select(cache.site, settings)
        super().__init__(cache, cache.settle(settings, faces), real_hours)
        self.extension: Extension | None = None
        self.faces = faces.take(np.argsort(faces.building, kind="stable"))

        assert self.settings.tile_size
        keys = tile_of(self.faces.anchor, self.settings.tile_size)
        tile, first = row_labels(keys)
        order, start = group(tile, len(first))
        # The numbers of each tile's faces.
        self.tiles: dict[TileKey, Array] = {
            (column, row): order[start[k] : start[k + 1]]
            for k, (column, row) in enumerate(keys[first].tolist())
        }
        self._cells_by_face = self._estimate_cells(tile)
        self.cell_counts = {key: float(self._cells_by_face[index].sum()) for key, index in self.tiles.items()}

        ground_is_a_guess = self.site.buildings.has_implied_walls and self.site.terrain is None
        if ground_is_a_guess and "walls" in self.settings.surfaces:
            self.notes.warn(
                "The buildings came without walls, and with no terrain the ground is a guess: 3 m under the lowest "
                "roof. Pass a terrain for the walls' true areas."
            )

    def _estimate_cells(self, tile: Array) -> Array:
        """About how many cells each face gets. Refuses more than the limits."""
        size_m = self.settings.cell_size
        polygons = self.site.surfaces.polygons.take(self.faces.row)
        grid = grid_shapes(fit_planes(polygons).flatten(polygons), size_m)  # (faces, 2)
        in_grid = grid.prod(axis=1)
        # Its area in cells, and one more for each row and column that its edge cuts.
        count: Array = np.minimum(in_grid, self.faces.area_m2 / size_m**2 + grid.sum(axis=1))
        # A face is computed in one piece, so no smaller tile would help.
        fitting = math.inf if self.settings.scheduler else memory_bytes() / _BYTES_PER_CELL
        for found, limit, where in (
            (in_grid.max(), limits.CELLS_PER_FACE, "on one face"),
            (count.max(), fitting, "on one face, which must fit in this machine's memory"),
            (np.bincount(tile, count).max(), limits.CELLS_PER_TILE, "in one tile"),
            (count.sum(), limits.CELLS, "in all"),
        ):
            if found > limit:
                raise UsageError(
                    f"--cell-size {size_m:g} makes about {found:,.0f} cells {where}, and the limit is {limit:,.0f}. "
                    f"Use a cell size over {size_m * (found / limit) ** 0.5:.2g} m, or analyse fewer faces."
                )
        return count

    @property
    def options(self) -> dict[str, Any]:
        further = self.extension.options if self.extension else {}
        return as_json(self.site.inputs) | as_json(self.settings) | further

    def task(self, key: TileKey) -> FaceTile:
        site = self.site
        faces = self.faces.take(self.tiles[key])
        return FaceTile(
            faces=faces,
            polygons=site.surfaces.polygons.take(faces.row),
            cell_counts=self._cells_by_face[self.tiles[key]],
            footprint_surfaces=footprint_surfaces(site, np.unique(faces.building)),
            face_fields=site.face_fields(faces),
            attributes=rows_of(self.cache.attributes, faces.building),
            frame=site.frame,
            site_sky=self.site_sky,
            settings=self.settings,
            extension=self.extension,
        )

    def context(self, key: TileKey) -> ContextGeometry:
        return self.cache.context(key, self.settings)

    def scene(self, key: TileKey) -> TileScene:
        return self.cache.scene(key, self.settings)

    def irradiated(self) -> Iterator[IrradiatedChunk]:
        """The light on the faces, in this thread and without tables: for questions about a few faces."""
        for key in self.tiles:
            tile = self.task(key)
            scene = self.scene(key)
            for index in tile.chunks():
                faces = tile.faces.take(index)
                light = irradiate_faces(faces, tile.polygons.take(index), scene, self.site_sky, self.settings)
                yield IrradiatedChunk(faces, scene, light)
