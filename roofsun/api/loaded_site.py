"""The site behind a `City`, in a form that can be pickled.

A site reads its rasters and scans from disk as it needs them, and may hold gigabytes. So a pickle has only
the recipe: the arguments of `load`. A process that unpickles one reads the files once, when first asked a
question, and checks that they still give the same site.
"""

import hashlib
import os
import threading
import uuid
import weakref
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from roofsun.analysis.cache import SCENES_KEPT, SiteCache, stamp_of
from roofsun.errors import DataError, some
from roofsun.in_memory import Source
from roofsun.options import Inputs, options_of, parsers
from roofsun.progress import listener
from roofsun.site.loading import load_site
from roofsun.site.model import Site
from roofsun.writers.names import RESERVED


@dataclass(frozen=True)
class Recipe:
    """The arguments of one call of `load`."""

    buildings: tuple[Source, ...]
    dtm: tuple[Source, ...]
    inputs: Inputs
    folder: str = field(default_factory=os.getcwd)  # which relative paths count from
    token: str = field(default_factory=lambda: uuid.uuid4().hex)

    def load(self) -> Site:
        here = self if self.folder == os.getcwd() else self._with_absolute_paths()  # noqa: PTH109
        return load_site(here.buildings, here.dtm, here.inputs)

    def _with_absolute_paths(self) -> "Recipe":
        def absolute(source: Source) -> Source:
            return str(self.folder / Path(source).expanduser()) if isinstance(source, str) else source

        inputs = self.inputs
        for name, option in options_of(Inputs).items():
            if value := getattr(inputs, name):
                if option.parse is parsers.geometries:
                    value = tuple(map(absolute, value))
                elif option.parse is parsers.path:
                    value = absolute(value)
                inputs = replace(inputs, **{name: value})
        return replace(
            self,
            buildings=tuple(map(absolute, self.buildings)),
            dtm=tuple(map(absolute, self.dtm)),
            inputs=inputs,
        )


class LoadedSite:
    """With no `fingerprint` the files are read at once. With one they are read on first use, and must match it."""

    def __init__(self, recipe: Recipe, fingerprint: str | None = None) -> None:
        self._recipe = recipe
        self._fingerprint = fingerprint
        self._lock = threading.Lock()
        self._cache: SiteCache | None = None
        if fingerprint is None:
            self._cache = _cache_for(recipe.load())
            self._stamps = _file_stamps(self._cache.site)
        _ALIVE[recipe.token] = self

    @property
    def cache(self) -> SiteCache:
        with self._lock:
            if self._cache is None:
                self._cache = _cache_for(self._load_again())
                _LAST_LOADED.append(self)
        return self._cache

    @property
    def site(self) -> Site:
        return self.cache.site

    def _load_again(self) -> Site:
        site = self._recipe.load()
        self._stamps = _file_stamps(site)
        if self._digest(site) != self._fingerprint:
            raise DataError(
                f"{some(self._recipe.buildings + self._recipe.dtm, 3)}: the input has changed since this city was "
                "pickled, so its answers would not match the earlier ones. Load it again."
            )
        return site

    def _digest(self, site: Site) -> str:
        digest = hashlib.sha256(np.ascontiguousarray(site.surfaces.polygons.xyz).data)
        digest.update(ascii((site.buildings.ids, site.buildings.attributes, self._stamps)).encode())
        return digest.hexdigest()

    def __reduce__(self) -> tuple[Callable[[Recipe, str], "LoadedSite"], tuple[Recipe, str]]:
        self._fingerprint = self._fingerprint or self._digest(self.site)
        return _unpickle, (self._recipe, self._fingerprint)


# By the recipe's token, so that all the faces that a process is sent share one site.
_ALIVE = weakref.WeakValueDictionary[str, LoadedSite]()
# A worker drops each face before it gets the next. This keeps their site in between.
_LAST_LOADED = deque[LoadedSite](maxlen=1)


def _unpickle(recipe: Recipe, fingerprint: str) -> LoadedSite:
    return _ALIVE.get(recipe.token) or LoadedSite(recipe, fingerprint)


def _cache_for(site: Site) -> SiteCache:
    return SiteCache(site, RESERVED, 1 if listener().asks_once else SCENES_KEPT)


def _file_stamps(site: Site) -> list[tuple[int, int]]:
    """The size and time of each input. Rasters and scans are read only as needed, so their contents cannot serve."""
    return [(stamp.size, stamp.modified_ns) for stamp in map(stamp_of, site.origins) if stamp]
