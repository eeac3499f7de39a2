"""A results folder that appears whole or not at all, and never costs the user a file."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from roofsun.errors import OutputError, some

SUMMARY = "summary.json"
# Indexes that a GIS builds beside a layer. They would describe the layer that was replaced.
_STALE = (".qix", ".sbn", ".sbx", ".gpkg-wal", ".gpkg-shm")


class Folder:
    """`planned` are the names that will be written. Checks at once, so that a refusal comes before the work."""

    def __init__(self, path: str, planned: Iterable[str], overwrite: bool, inputs: Iterable[Path]) -> None:
        self.name, self.path = path, Path(os.path.expanduser(path)).resolve()  # noqa: PTH111
        self._overwrite, self._inputs = overwrite, list(inputs)
        with self._explained():
            self._in_the_way([SUMMARY, *planned])

    @contextmanager
    def staged(self) -> Iterator[Path]:
        """A folder to write into. Its files move into place if the block ends without an error."""
        with self._explained():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            home = self.path if self.path.exists() else self.path.parent
            work = Path(tempfile.mkdtemp(prefix=f".{self.path.name}.partial-", dir=home))
            try:
                (work / "new").mkdir()
                yield work / "new"
                self._commit(work / "new", work / "old")
            finally:
                shutil.rmtree(work, ignore_errors=True)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OutputError:
            raise
        except OSError as error:
            raise OutputError(
                f"{self.name}: the results cannot be written ({error.strerror or error}). Free some space, or "
                "choose another folder with -o."
            ) from None

    def _in_the_way(self, names: list[str]) -> list[Path]:
        """The files to replace: earlier results, and anything with the name of a new file."""
        if not self.path.exists():
            return []
        if not self.path.is_dir():
            raise OutputError(
                f"{self.name}: this is a file, and results need a folder. Choose another name with -o."
            )
        layers = {name.partition(".")[0].casefold() for name in names}
        for source in self._inputs:
            # By the first part of the name, since a layer is several files and some systems ignore case.
            if source.parent == self.path and source.name.partition(".")[0].casefold() in layers:
                raise OutputError(
                    f"{self.name}: the results would replace or mix with the input {source.name}. "
                    "Choose another folder with -o."
                )
        ours = {
            name.casefold()
            for name in (*names, *self._earlier(), *(stem + end for stem in layers for end in _STALE))
        }
        found = sorted(entry for entry in self.path.iterdir() if entry.name.casefold() in ours)
        found = [
            entry
            for entry in found
            if not any(entry.stem == source.stem and entry.parent == source.parent for source in self._inputs)
        ]
        if folders := [entry.name for entry in found if entry.is_dir()]:
            raise OutputError(
                f"{self.name}: it has a folder named {folders[0]}. Move it, or choose another with -o."
            )
        if found and not self._overwrite:
            raise OutputError(
                f"{self.name}: it already holds {some((entry.name for entry in found), 3)}. Pass --overwrite to "
                "replace them, or choose another folder with -o."
            )
        return found

    def _earlier(self) -> list[str]:
        with suppress(OSError, ValueError, LookupError, TypeError):
            return [str(name) for name in json.loads((self.path / SUMMARY).read_text("utf-8"))["files"]]
        return []

    def _commit(self, new: Path, old: Path) -> None:
        """Into a folder that exists, the old summary leaves first and the new one comes last."""
        if not self.path.exists():
            new.rename(self.path)
            return
        files = sorted(new.iterdir(), key=lambda file: file.name == SUMMARY)
        leaving = sorted(
            self._in_the_way([file.name for file in files]), key=lambda file: file.name != SUMMARY
        )
        old.mkdir()
        moves = [(file, old / file.name) for file in leaving] + [
            (file, self.path / file.name) for file in files
        ]
        done = []
        try:
            for source, target in moves:
                source.rename(target)
                done.append((source, target))
        except BaseException:
            for source, target in reversed(done):
                target.rename(source)
            raise
