"""A results folder that appears whole or not at all, and never costs the user a file."""

import json
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from roofsun.errors import OutputError, some

SUMMARY = "summary.json"
# Beside the staged files: the finished tiles.
KEPT = "tiles"
# Indexes that a GIS builds beside a layer. They would describe the layer that was replaced.
_STALE = (".qix", ".sbn", ".sbx", ".gpkg-wal", ".gpkg-shm")


def work_folders(path: Path) -> tuple[Path, Path]:
    """Where a run keeps what is not finished: beside its folder, or within it if that exists."""
    return path.parent / f".{path.name or 'root'}.partial", path / ".partial"


def _first_part(name: str) -> str:
    """What the files of one layer share. It is in lower case, since some systems ignore case."""
    return name.partition(".")[0].casefold()


class Folder:
    """An output folder, checked on creation so that a refusal comes before the work.

    `planned` are the names that will be written, and `inputs` the files that must never be replaced.
    `manifest` is the JSON file that lists the folder's `files`, and whose presence says that it is whole.
    """

    def __init__(
        self,
        path: str,
        planned: Iterable[str],
        overwrite: bool,
        inputs: Iterable[Path],
        manifest: str = SUMMARY,
    ) -> None:
        self.name = path  # as the user gave it, for messages
        # Unlike Path.expanduser, this leaves a `~name` that is no user's home as it is.
        self.path = Path(os.path.expanduser(path)).resolve()  # noqa: PTH111
        self._overwrite = overwrite
        self._inputs = list(inputs)
        self._manifest = manifest
        with self._explained():
            self._in_the_way([manifest, *planned])

    @contextmanager
    def staged(self) -> Iterator[Path]:
        """A folder to write into. Its files move into place if the block ends without an error.

        Its parent is this run's alone. After an error, what else was left there stays for `--resume`.
        """
        with self._explained(), self._locked() as work:
            new = work / "new"
            old = work / "old"
            shutil.rmtree(new, ignore_errors=True)
            new.mkdir()
            try:
                yield new
                self._commit(new, old)
                shutil.rmtree(work / KEPT, ignore_errors=True)
            finally:
                shutil.rmtree(new, ignore_errors=True)
            shutil.rmtree(old, ignore_errors=True)

    @contextmanager
    def _locked(self) -> Iterator[Path]:
        """Take the work folder for this run alone, and remove it afterwards unless it holds unfinished work.

        The system frees the lock when its process ends, however that happens.
        """
        beside, within = work_folders(self.path)
        work = within if self.path.exists() and not beside.exists() else beside
        work.mkdir(parents=True, exist_ok=True)
        try:
            lock = FileLock(work / "lock").acquire(blocking=False)
        except Timeout:
            raise OutputError(
                f"{self.name}: another run is writing to this folder. Wait for it, or choose another with -o."
            ) from None
        try:
            with lock:
                yield work
        finally:
            with suppress(OSError):
                if not any((work / name).exists() for name in (KEPT, "new")):
                    shutil.rmtree(work)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        """Turn an error of the system into one that names the folder and a remedy."""
        try:
            yield
        except OutputError:
            raise
        except OSError as error:
            raise OutputError(
                f"{self.name}: the results cannot be written ({error.strerror or error}). Free some space "
                "and go on with --resume, or choose another folder with -o."
            ) from None

    def _in_the_way(self, names: list[str]) -> list[Path]:
        """The files to replace: earlier results, and anything with the name of a new file."""
        if not self.path.exists():
            return []
        if not self.path.is_dir():
            raise OutputError(
                f"{self.name}: this is a file, and results need a folder. Choose another name with -o."
            )
        stems = {_first_part(name) for name in names}
        for source in self._inputs:
            if source.parent == self.path and _first_part(source.name) in stems:
                raise OutputError(
                    f"{self.name}: the results would replace or mix with the input {source.name}. "
                    "Choose another folder with -o."
                )
        earlier = self._earlier()
        indexes = [stem + suffix for stem in stems for suffix in _STALE]
        ours = {name.casefold() for name in [*names, *earlier, *indexes]}
        input_stems = {source.stem for source in self._inputs if source.parent == self.path}
        found = sorted(
            entry
            for entry in self.path.iterdir()
            if entry.name.casefold() in ours and entry.stem not in input_stems
        )
        folders = [entry.name for entry in found if entry.is_dir() and entry.name not in earlier]
        if folders:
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
        """The files that an earlier run listed in its manifest, if there is one."""
        with suppress(OSError, ValueError, LookupError, TypeError):
            return [
                str(name) for name in json.loads((self.path / self._manifest).read_text("utf-8"))["files"]
            ]
        return []

    def _commit(self, new: Path, old: Path) -> None:
        """Move the files of `new` into place, and those that they replace into `old`. A failure undoes it.

        In a folder that exists, the old manifest leaves first and the new one comes last, so that a
        reader never finds a manifest beside another run's files.
        """
        if not self.path.exists():
            new.rename(self.path)
            return
        files = sorted(new.iterdir(), key=lambda file: file.name == self._manifest)
        leaving = sorted(
            self._in_the_way([file.name for file in files]), key=lambda file: file.name != self._manifest
        )
        old.mkdir(exist_ok=True)
        moves = [(file, old / file.name) for file in leaving]
        moves += [(file, self.path / file.name) for file in files]
        done = []
        try:
            for source, target in moves:
                source.rename(target)
                done.append((source, target))
        except BaseException:
            for source, target in reversed(done):
                target.rename(source)
            raise
