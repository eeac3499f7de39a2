"""What a loaded site keeps between analyses, so that the next question is answered at once."""

from collections.abc import Collection
from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from roofsun.analysis.tiles import TileKey, fitting_size_m, tile_of
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.surfaces import Kind
from roofsun.irradiance.sky_matrix import SiteSky
from roofsun.irradiance.tile_scene import ContextGeometry, TileScene, cut_context
from roofsun.options import Settings, options_of
from roofsun.site.albedo import load_albedo
from roofsun.site.model import Faces, Site
from roofsun.tables.attributes import pass_through
from roofsun.tables.fields import FIELDS, Columns

_SKY_GROUPS = ("time", "sky", "tree")
_SKY_OPTIONS = [
    "exact",
    *(name for name, option in options_of(Settings).items() if option.group in _SKY_GROUPS),
]
_SCENE_OPTIONS = ["surfaces", "tile_size", "horizon_sectors", "exact"]
_KINDS = {"roofs": Kind.ROOF, "walls": Kind.WALL}
SCENES_KEPT = 8


class FileStamp(NamedTuple):
    """What changes when a file does."""

    size: int
    modified_ns: int
    inode: int


def stamp_of(path: object) -> FileStamp | None:
    """None for what is not a file."""
    try:
        status = Path(path).expanduser().stat() if isinstance(path, str | Path) else None
    except (OSError, ValueError, RuntimeError):
        return None
    return FileStamp(status.st_size, status.st_mtime_ns, status.st_ino) if status else None


class SiteCache:
    """A site with its latest skies and scenes. Each is kept under only those options that shape it.

    `reserved` are the names that the input's own attributes must not take in the results.
    """

    def __init__(
        self, site: Site, reserved: Collection[str] = FIELDS, scenes_kept: int = SCENES_KEPT
    ) -> None:
        self.site = site
        self.reserved = reserved
        self._site_sky = lru_cache(maxsize=4)(self._make_site_sky)
        self._scene = lru_cache(maxsize=scenes_kept)(self._make_scene)
        self._faces = lru_cache(maxsize=2)(site.faces)
        self._tile_size_m = lru_cache(self._fitting_size_m)
        self.albedo = lru_cache(maxsize=1)(lambda path: load_albedo(path, site))

    @cached_property
    def attributes(self) -> Columns:
        """The input's own attributes, with a row for each building."""
        return pass_through(self.site.buildings.attributes, self.reserved)

    def site_sky(self, settings: Settings, real_hours: bool = False) -> SiteSky:
        """Made anew if the weather file has changed."""
        return self._site_sky(_only(settings, _SKY_OPTIONS), real_hours, stamp_of(settings.weather))

    def albedo_raster(self, settings: Settings) -> Terrain | None:
        if not isinstance(settings.albedo, str):
            return None
        raster, _, _ = self.albedo(settings.albedo)
        return raster

    def settle(self, settings: Settings, faces: Faces) -> Settings:
        """The settings with the kinds of surface that `faces` has, and the size of the tiles filled in."""
        kinds = tuple(name for name, kind in _KINDS.items() if kind in faces.kind)
        size_m = settings.tile_size or self._tile_size_m(kinds, settings.cell_size)
        return replace(settings, surfaces=kinds, tile_size=size_m)

    def context(self, key: TileKey, settings: Settings) -> ContextGeometry:
        """For all the tile's faces, whichever are asked about now. The settings must be settled."""
        assert settings.tile_size
        faces = self._faces(settings.surfaces)
        rows = faces.row[(tile_of(faces.anchor, settings.tile_size) == key).all(axis=1)]
        low, high = self.site.bounds
        kinds = np.unique(faces.kind).tolist()
        albedo = self.albedo_raster(settings)
        return cut_context(self.site, low[rows].min(axis=0), high[rows].max(axis=0), kinds, settings, albedo)

    def scene(self, key: TileKey, settings: Settings) -> TileScene:
        """That context, ready for tracing."""
        has_albedo_raster = isinstance(settings.albedo, str)
        return self._scene(
            key, _only(settings, [*_SCENE_OPTIONS, "albedo"] if has_albedo_raster else _SCENE_OPTIONS)
        )

    def forget_scenes(self) -> None:
        self._scene.cache_clear()

    def _make_site_sky(
        self, settings: Settings, real_hours: bool, weather_stamp: FileStamp | None
    ) -> SiteSky:
        return SiteSky(self.site, settings, real_hours)

    def _make_scene(self, key: TileKey, settings: Settings) -> TileScene:
        return TileScene(self.context(key, settings))

    def _fitting_size_m(self, kinds: tuple[str, ...], cell_size_m: float) -> float:
        return fitting_size_m(self.site, self._faces(kinds), cell_size_m)


def _only(settings: Settings, names: list[str]) -> Settings:
    """With every other option at its default."""
    return Settings(**{name: getattr(settings, name) for name in names})
