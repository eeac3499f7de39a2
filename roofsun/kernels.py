"""Compiling numeric loops with numba, and keeping the machine code between runs.

numba's own cache lies beside the source, where pip neither removes nor replaces it, and watches one file.
Ours lies in the user's cache folder, under a digest of the kernel's module and of every roofsun module that
it imports, directly or not. So a change to anything that a kernel could have compiled in is a new cache,
and installations with the same source share one.
"""

import hashlib
import os
import re
import shutil
import warnings
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
import numpy as np
from filelock import FileLock
from numba.core import caching, event

from roofsun.errors import RoofsunWarning
from roofsun.locations import cache_folder

_Function = TypeVar("_Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parent
# Imports within functions do not count: a kernel sees its module's globals alone.
_IMPORT = re.compile(rb"^(?:from|import) roofsun([\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE)
# Of each module's compiled versions, the most recently used stay: enough for a few releases and branches.
_VERSIONS_KEPT = 8


def kernel(function: _Function, **options: Any) -> _Function:
    """Compile on first use, keep the result on disk, and release the GIL so that threads scale.

    With `NUMBA_DISABLE_JIT=1` the function runs as plain Python, for a debugger or a coverage report.
    """
    compiled = numba.njit(function, nogil=True, error_model="numpy", **options)
    if compiled is not function:
        cast(Any, compiled)._cache = _KernelCache(function)  # type: ignore[no-untyped-call]
    return cast(_Function, compiled)


def tight_kernel(function: _Function) -> _Function:
    """For the innermost loops. It cannot make arrays, and so spends no time counting references to them."""
    return kernel(function, _nrt=False, forceinline=True, fastmath={"contract", "arcp", "nsz"})


class _CompileListener(event.Listener):
    def __init__(self, callback: Callable[[], None]) -> None:
        self._callback = callback

    def on_start(self, event: object) -> None:
        self._callback()

    def on_end(self, event: object) -> None:
        pass


def on_compiling(callback: Callable[[], None]) -> AbstractContextManager[object]:
    """Within this, `callback` is called whenever a kernel is not in the cache, and so has to be compiled."""
    return event.install_listener("numba:compile", _CompileListener(callback))


@cache
def _source(path: Path) -> tuple[bytes, list[Path]]:
    """A module's text, and the roofsun modules that it imports."""
    text = path.read_bytes()
    imported = []
    for module, names in _IMPORT.findall(text):
        base = _PACKAGE.joinpath(*module.decode().split("."))
        candidates = [base, *(base / name for name in re.findall(r"\w+", names.decode()))]
        imported += [file for stem in candidates if (file := stem.with_suffix(".py")).is_file()]
    return text, imported


@cache
def _digest(path: Path) -> str:
    """Of all that the kernels of one module can depend on."""
    reached = [path]
    for file in reached:
        reached += [other for other in dict.fromkeys(_source(file)[1]) if other not in reached]
    digest = hashlib.sha256(f"{numba.__version__} {llvmlite.__version__} {np.__version__}".encode())
    for file in reached:
        digest.update(_source(file)[0])
    return digest.hexdigest()[:20]


@cache
def _folder(path: Path) -> Path:
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or cache_folder()) / "kernels"
    folder = root / f"{path.parent.name}.{path.stem}" / _digest(path)
    with suppress(OSError):
        os.utime(folder)  # as used now
    return folder


def _forget_old_versions(folder: Path) -> None:
    with suppress(OSError):
        versions = sorted(folder.parent.iterdir(), key=lambda version: version.stat().st_mtime)
        for version in versions[:-_VERSIONS_KEPT]:
            shutil.rmtree(version, ignore_errors=True)


@cache
def _warn_not_kept(root: Path, cause: str) -> None:
    warnings.warn(
        f"Compiled code cannot be kept in {root} ({cause}), so every run spends up to a minute compiling. "
        "Set ROOFSUN_CACHE to a folder that can be written.",
        RoofsunWarning,
        stacklevel=1,
    )


class _Locator(caching.InTreeCacheLocator):
    """Tells numba where a kernel's machine code lies."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)  # type: ignore[no-untyped-call]
        self._folder = _folder(Path(file))

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "_Locator":
        return cls(function, file)


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012


class _KernelCache(caching.FunctionCache):
    """A cache that is damaged or cannot be written costs time, and never the run."""

    _impl_class = _Storage

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)  # type: ignore[no-untyped-call]
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()  # type: ignore[no-untyped-call]
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        folder = Path(self.cache_path)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            # Two processes that saved at once could give two signatures the same file.
            with FileLock(folder / "lock"):
                super().save_overload(signature, compiled)  # type: ignore[no-untyped-call]
        except OSError as error:
            _warn_not_kept(folder.parents[1], error.strerror or str(error))
        _forget_old_versions(folder)
