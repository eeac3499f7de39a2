"""What a loaded site keeps between analyses, so that the next question is answered at once."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import fields, replace
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from roofsun.geometry.surfaces import Kind
from roofsun.irradiance.sky_matrix import SiteSky
from roofsun.irradiance.tile_scene import (
    ContextGeometry,
    TileKey,
    TileScene,
    cut_context,
    fitting_size_m,
    tile_of,
)
from roofsun.options.settings import Settings
from roofsun.site.albedo import load_albedo
from roofsun.site.model import Faces, Site
from roofsun.tables.fields import FIELDS, PassThrough

_SKY_OPTIONS = [f.name for f in fields(Settings) if f.metadata["group"] in ("time", "sky", "tree")] + [
    "exact"
]
_STAGE_OPTIONS = ["surfaces", "tile_size", "horizon_sectors", "exact"]


def _only(settings: Settings, names: list[str]) -> Settings:
    return replace(Settings(), **{name: getattr(settings, name) for name in names})


class SiteCache:
    def __init__(self, site: Site, stages_kept: int = 8, reserved: Collection[str] = FIELDS) -> None:
        self.site, self.reserved = site, reserved
        self._skies = lru_cache(maxsize=4)(
            lambda settings, real_hours, _: SiteSky(site, settings, real_hours)
        )
        self._stage = lru_cache(maxsize=stages_kept)(
            lambda key, settings: TileScene(self.context(key, settings))
        )
        self._faces = lru_cache(maxsize=2)(site.faces)
        self._tile_size = lru_cache(
            lambda kinds, cell_size: fitting_size_m(site, self._faces(kinds), cell_size)
        )
        self.albedo = lru_cache(maxsize=1)(lambda path: load_albedo(path, site))

    @cached_property
    def pass_through(self) -> PassThrough:
        return PassThrough(self.site.buildings.attributes, self.reserved)

    def site_sky(self, settings: Settings, real_hours: bool = False) -> SiteSky:
        """Made anew if the weather file has changed."""
        stamp = None
        with suppress(OSError, TypeError, ValueError):
            stat = Path(settings.weather).stat()  # type: ignore[arg-type]
            stamp = stat.st_size, stat.st_mtime_ns, stat.st_ino
        return self._skies(_only(settings, _SKY_OPTIONS), real_hours, stamp)

    def settle(self, settings: Settings, faces: Faces) -> Settings:
        """The settings with the kinds of surface that `faces` has, and the size of the tiles filled in."""
        kinds = tuple(
            name for name, kind in (("roofs", Kind.ROOF), ("walls", Kind.WALL)) if kind in faces.kind
        )
        size_m = settings.tile_size or self._tile_size(kinds, settings.cell_size)
        return replace(settings, surfaces=kinds, tile_size=size_m)

    def stage(self, key: TileKey, settings: Settings) -> TileScene:
        """`settings` must be settled."""
        return self._stage(
            key, _only(settings, _STAGE_OPTIONS + ["albedo"] * isinstance(settings.albedo, str))
        )

    def forget_stages(self) -> None:
        self._stage.cache_clear()

    def context(self, key: TileKey, settings: Settings) -> ContextGeometry:
        """For all the tile's faces, whichever are asked about now."""
        assert settings.tile_size
        faces, (low, high) = self._faces(settings.surfaces), self.site.bounds
        rows = faces.row[(tile_of(faces.anchor, settings.tile_size) == key).all(axis=1)]
        return cut_context(
            self.site,
            low[rows].min(axis=0),
            high[rows].max(axis=0),
            np.unique(faces.kind).tolist(),
            settings.horizon_sectors,
            settings.exact,
            self.albedo(settings.albedo)[0] if isinstance(settings.albedo, str) else None,
        )
