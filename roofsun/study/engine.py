"""What a loaded site keeps between analyses, so that the next question is answered at once."""

from dataclasses import fields, replace
from functools import cached_property, lru_cache

import numpy as np

from roofsun.study.options import Settings
from roofsun.study.site import Site
from roofsun.study.skies import Skies
from roofsun.study.tables import Carried
from roofsun.study.tiles import Stage, make_stage, tile_of

_SKY_OPTIONS = [f.name for f in fields(Settings) if f.metadata["group"] in ("time", "sky")] + ["exact"]


class Engine:
    def __init__(self, site: Site, stages_kept: int = 8) -> None:
        self.site = site
        self._skies = lru_cache(maxsize=4)(lambda settings: Skies(site, settings))
        self._stage = lru_cache(maxsize=stages_kept)(self._make_stage)

    @cached_property
    def carried(self) -> Carried:
        return Carried(self.site.buildings.attributes)

    def skies(self, settings: Settings) -> Skies:
        return self._skies(replace(Settings(), **{name: getattr(settings, name) for name in _SKY_OPTIONS}))

    def stage(self, tile: tuple[int, int], with_walls: bool, settings: Settings) -> Stage:
        return self._stage(tile, with_walls, settings.tile_size, settings.horizon_sectors, settings.exact)

    def _make_stage(
        self, tile: tuple[int, int], with_walls: bool, size_m: float, sectors: int, exact: bool
    ) -> Stage:
        """For all the tile's faces, whichever are asked about now."""
        kinds = [self.site.roofs, self.site.walls] if with_walls else [self.site.roofs]
        rows = [faces.row[(tile_of(faces.centre, size_m) == tile).all(axis=1)] for faces in kinds]
        return make_stage(self.site, np.concatenate(rows), sectors, exact)
