"""One analysis of faces: which they are, and their tiles."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from roofsun import limits
from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_tile import Extension, FaceTile
from roofsun.analysis.filters import select
from roofsun.analysis.scheduler import Analysis
from roofsun.arrays import Array, group, row_labels
from roofsun.errors import UsageError
from roofsun.geometry.cells import grid_shapes
from roofsun.geometry.planes import fit_planes
from roofsun.irradiance.faces import FaceIrradiation
from roofsun.irradiance.tile_scene import ContextGeometry, TileKey, TileScene, tile_of
from roofsun.options.settings import Settings, as_json
from roofsun.site.footprints import footprint_surfaces
from roofsun.site.model import Faces


class FaceAnalysis(Analysis):
    """Checks the settings when made. `faces`, if given, stands in for the settings' filters."""

    def __init__(
        self, cache: SiteCache, settings: Settings, faces: Faces | None = None, real_hours: bool = False
    ) -> None:
        faces = select(cache.site, settings) if faces is None else faces
        super().__init__(cache, settings := cache.settle(settings, faces), real_hours)
        self.extension: Extension | None = None
        self.faces = faces.take(np.argsort(faces.building, kind="stable"))
        assert settings.tile_size
        keys = tile_of(self.faces.anchor, settings.tile_size)
        tile, first = row_labels(keys)
        order, start = group(tile, len(first))
        self.tiles: dict[TileKey, Array] = {
            (column, row): order[start[k] : start[k + 1]]
            for k, (column, row) in enumerate(keys[first].tolist())
        }
        self._cell_counts = self._estimate_cells(tile)
        self.cell_counts = {key: float(self._cell_counts[index].sum()) for key, index in self.tiles.items()}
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

    def work(self, key: TileKey) -> FaceTile:
        index, site = self.tiles[key], self.site
        faces = self.faces.take(index)
        return FaceTile(
            faces,
            site.surfaces.polygons.take(faces.row),
            self._cell_counts[index],
            footprint_surfaces(site, np.unique(faces.building)),
            site.face_fields(faces),
            self.cache.pass_through.of(faces.building),
            site.frame,
            self.site_sky,
            self.settings,
            self.extension,
        )

    def lit(self) -> Iterator[tuple[Faces, TileScene, FaceIrradiation]]:
        """The light on the faces, chunk by chunk and without tables: for questions about a few faces."""
        for key in self.tiles:
            work, stage = self.work(key), self.stage(key)
            for index in work.chunks():
                yield work.faces.take(index), stage, work.light(index, stage)

    def context(self, key: TileKey) -> ContextGeometry:
        return self.cache.context(key, self.settings)

    def stage(self, key: TileKey) -> TileScene:
        return self.cache.stage(key, self.settings)

    @property
    def options(self) -> dict[str, Any]:
        return (
            as_json(self.site.inputs)
            | as_json(self.settings)
            | (self.extension.settings if self.extension else {})
        )
