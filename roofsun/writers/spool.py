"""Finished tiles on disk, so that a region need not fit in memory and a stopped run can go on."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import pandas as pd
import pyarrow as pa

from roofsun.errors import OutputError, some
from roofsun.tables.arrow import ROWS_AT_ONCE, in_pieces, to_arrow
from roofsun.writers.publishing.moves import discard

TileKey = tuple[int, int]
# A larger input is told by its size and date alone.
_HASHED_BYTES = 2**28
_RECIPE = "run.json"
# These change where and how fast the work is done, but not what comes out.
_FREE = ("jobs", "scheduler")
# The files beside a shapefile that change what is read from it.
_SIDECARS = (".dbf", ".DBF", ".prj", ".PRJ", ".cpg", ".CPG")


def recipe(settings: Mapping[str, object], origins: Iterable[Path]) -> dict[str, object]:
    """What must be the same for a run to go on: its settings, and its inputs with the files that go with them."""
    found = {f"--{name.replace('_', '-')}": value for name, value in settings.items() if name not in _FREE}
    for origin in origins:
        paths = [origin, *sorted(origin.rglob("*")), *(origin.with_suffix(suffix) for suffix in _SIDECARS)]
        found[str(origin)] = [_fingerprint(path) for path in paths if path.is_file()]
    # Through JSON, so that it compares equal to one that was stored.
    return dict(json.loads(json.dumps(found)))


def digest(run: Mapping[str, object]) -> str:
    """A short name for a `recipe`."""
    return hashlib.sha256(json.dumps(run, sort_keys=True).encode()).hexdigest()


def _fingerprint(path: Path) -> str:
    status = path.stat()
    if status.st_size > _HASHED_BYTES:
        return f"{status.st_size} {status.st_mtime_ns}"
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


class Spool:
    """A folder with a subfolder for each finished tile, which holds the tile's tables as Arrow files."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def _tile(self, key: TileKey) -> Path:
        return self._folder / "tile_{}_{}".format(*key)

    def _has_tiles(self) -> bool:
        return any(self._folder.glob("tile_*"))

    @contextmanager
    def begun(self, name: str, wanted: Mapping[str, object], resume: bool, overwrite: bool) -> Iterator[None]:
        """Take over the tiles of a stopped run, or start afresh.

        `name` is the output folder, for messages, and `wanted` is this run's `recipe`.
        """
        if self._has_tiles() and resume:
            stored = {}
            with suppress(OSError, ValueError):
                stored = json.loads((self._folder / _RECIPE).read_text("utf-8"))
            changed = [key for key in {**wanted, **stored} if wanted.get(key) != stored.get(key)]
            if changed:
                raise OutputError(
                    f"{name}: the run cannot go on, because these have changed since it stopped: {some(changed, 5)}. "
                    "Put them back, or start afresh with --overwrite in place of --resume."
                )
        elif self._has_tiles() and not overwrite:
            raise OutputError(
                f"{name}: a stopped run has left finished tiles. Pass --resume to go on, or --overwrite to "
                "start afresh."
            )
        else:
            discard(self._folder)
        try:
            if not self._has_tiles():
                self._folder.mkdir()
                (self._folder / _RECIPE).write_text(json.dumps(wanted), "utf-8")
            yield
        finally:
            if not self._has_tiles():
                shutil.rmtree(self._folder, ignore_errors=True)

    def has(self, key: TileKey) -> bool:
        return self._tile(key).exists()

    def put(self, key: TileKey, tables: dict[str, pd.DataFrame]) -> None:
        """Store a tile's tables. The tile appears whole or not at all."""
        draft = self._folder / "draft"
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir()
        for name, frame in tables.items():
            table = to_arrow(frame)
            with (draft / f"{name}.arrow").open("wb") as stream:
                with pa.ipc.new_file(stream, table.schema) as writer:
                    writer.write_table(table, ROWS_AT_ONCE)
                stream.flush()
                os.fsync(stream.fileno())
        draft.rename(self._tile(key))

    def names(self, key: TileKey) -> list[str]:
        """The names of a stored tile's tables."""
        return [path.stem for path in self._tile(key).glob("*.arrow")]

    def tables(self, name: str, keys: Iterable[TileKey]) -> Iterator[pa.Table]:
        """One table of these tiles, in pieces, with at least one for each tile."""
        for key in keys:
            with pa.memory_map(str(self._tile(key) / f"{name}.arrow")) as source:
                yield from in_pieces(pa.ipc.open_file(source).read_all())
