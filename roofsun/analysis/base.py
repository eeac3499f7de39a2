"""What an analysis of faces and one of a raster have in common."""

from abc import ABC, abstractmethod
from typing import Any

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.tiles import TileKey, TileTask
from roofsun.irradiance.tile_scene import ContextGeometry, TileScene
from roofsun.notes import InputRecord
from roofsun.options import Settings


class Analysis(ABC):
    """A site under one sky, cut into tiles. Making one checks the settings, and `scheduler` runs it."""

    # About how many cells each tile has, in the order of the results.
    cell_counts: dict[TileKey, float]

    def __init__(self, cache: SiteCache, settings: Settings, real_hours: bool = False) -> None:
        self.cache = cache
        self.site = cache.site
        self.settings = settings
        self.site_sky = cache.site_sky(settings, real_hours)
        sunlight = self.site_sky.sunlight

        self.notes = self.site.notes.copy()
        self.notes.extend(sunlight.notes)
        # The user's files, which results must never replace.
        self.origins = [*self.site.origins, *sunlight.origins]
        if isinstance(settings.albedo, str):
            _, origins, warnings = cache.albedo(settings.albedo)
            self.origins += origins
            self.notes.warnings += warnings

    @property
    def records(self) -> list[InputRecord]:
        """The files that were read, for the summary."""
        return [*self.site.records, *self.site_sky.sunlight.records]

    @property
    @abstractmethod
    def options(self) -> dict[str, Any]:
        """Every option by name, as JSON holds it."""

    @abstractmethod
    def task(self, key: TileKey) -> TileTask:
        """The work on one tile."""

    @abstractmethod
    def context(self, key: TileKey) -> ContextGeometry:
        """What can shade that tile."""

    def scene(self, key: TileKey) -> TileScene:
        return TileScene(self.context(key))
