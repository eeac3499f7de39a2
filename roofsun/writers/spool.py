"""Finished tiles on disk, so that a region need not fit in memory and a stopped run can go on."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from roofsun.errors import OutputError, some
from roofsun.tables.arrow import ROWS_AT_ONCE, in_pieces, to_arrow

TileKey = tuple[int, int]
# A larger input is told by its size and date alone.
_HASHED_BYTES = 2**28
_RECIPE = "run.json"
# These change where and how fast the work is done, but not what comes out.
_FREE = ("jobs", "scheduler")


def recipe(settings: dict[str, Any], origins: Iterable[Path]) -> dict[str, Any]:
    """What must be the same for a run to go on: its settings, and its inputs with the files that go with them."""
    found = {f"--{name.replace('_', '-')}": value for name, value in settings.items() if name not in _FREE}
    for origin in origins:
        beside = [
            origin.with_suffix(end) for suffix in (".dbf", ".prj", ".cpg") for end in (suffix, suffix.upper())
        ]
        found[str(origin)] = [
            _mark(path) for path in (origin, *sorted(origin.rglob("*")), *beside) if path.is_file()
        ]
    return dict(json.loads(json.dumps(found)))


def _mark(path: Path) -> str:
    if (stat := path.stat()).st_size > _HASHED_BYTES:
        return f"{stat.st_size} {stat.st_mtime_ns}"
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


class Spool:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def _tile(self, key: TileKey) -> Path:
        return self._folder / f"tile_{key[0]}_{key[1]}"

    @contextmanager
    def begun(self, name: str, wanted: dict[str, Any], resume: bool, overwrite: bool) -> Iterator[None]:
        """Take over the tiles of a stopped run, or start afresh."""
        if any(self._folder.glob("tile_*")) and resume:
            stored = {}
            with suppress(OSError, ValueError):
                stored = json.loads((self._folder / _RECIPE).read_text("utf-8"))
            if changed := [key for key in {**wanted, **stored} if wanted.get(key) != stored.get(key)]:
                raise OutputError(
                    f"{name}: the run cannot go on, because these have changed since it stopped: {some(changed, 5)}. "
                    "Put them back, or start afresh with --overwrite in place of --resume."
                )
        elif any(self._folder.glob("tile_*")) and not overwrite:
            raise OutputError(
                f"{name}: a stopped run has left finished tiles. Pass --resume to go on, or --overwrite to "
                "start afresh."
            )
        else:
            shutil.rmtree(self._folder, ignore_errors=True)
            self._folder.mkdir()
            (self._folder / _RECIPE).write_text(json.dumps(wanted), "utf-8")
        try:
            yield
        finally:
            if not any(self._folder.glob("tile_*")):
                shutil.rmtree(self._folder, ignore_errors=True)

    def has(self, key: TileKey) -> bool:
        return self._tile(key).exists()

    def put(self, key: TileKey, tables: dict[str, pd.DataFrame]) -> None:
        """A tile appears whole or not at all."""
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
        return [path.stem for path in self._tile(key).glob("*.arrow")]

    def tables(self, name: str, keys: Iterable[TileKey]) -> Iterator[pa.Table]:
        """In pieces, at least one for each tile."""
        for key in keys:
            with pa.memory_map(str(self._tile(key) / f"{name}.arrow")) as source:
                yield from in_pieces(pa.ipc.open_file(source).read_all())
