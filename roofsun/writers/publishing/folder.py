"""An output folder that appears whole or not at all, and never costs the user a file."""

import json
import os
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from os.path import lexists
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from filelock import FileLock, Timeout

from roofsun.errors import OutputError, RoofsunError, some
from roofsun.writers.publishing import moves
from roofsun.writers.publishing.failures import other_failure, write_failure
from roofsun.writers.publishing.links import plainly_named

SUMMARY = "summary.json"
# It arrives with a run's files and holds the run's digest. Removing it is the last step of clearing up.
_RECEIPT = ".finishing"
# Indexes that a GIS builds beside a layer. They would describe the layer that was replaced.
_STALE = (".qix", ".sbn", ".sbx", ".gpkg-wal", ".gpkg-shm")
# As long as any path within a work folder.
_TRIAL_FILE = "tiles/tile_-100000_-100000/buildings.arrow"


class Contents(NamedTuple):
    """How to tell the files of an earlier run from the user's."""

    manifest: str  # the JSON file that lists the folder's `files`, and whose presence says that it is whole
    nested: re.Pattern[str] | None = None  # matches the paths of our own files within the folders listed


RESULTS = Contents(SUMMARY)


def work_folders(path: Path) -> tuple[Path, Path]:
    """Where a run keeps what is not finished: beside its folder, or within it if that exists."""
    return path.parent / f".{path.name or 'root'}.partial", path / ".partial"


def _first_part(name: str) -> str:
    """What the files of one layer share. It is in lower case, since some systems ignore case."""
    return name.partition(".")[0].casefold()


class Folder:
    """An output folder. Call `check` first, so that a refusal comes before the work.

    `inputs` are the files that must never be replaced.
    """

    def __init__(
        self, path: str, overwrite: bool, inputs: Iterable[Path] = (), contents: Contents = RESULTS
    ) -> None:
        self.name = path  # as the user gave it, for messages
        try:
            # Unlike Path's methods, these raise nothing for a `~name` that is no user's, or a loop of links.
            self.path = Path(os.path.realpath(os.path.expanduser(path)))  # noqa: PTH111
        except ValueError:
            raise OutputError(f"{path!r} cannot be the name of a folder. Choose another with -o.") from None
        self._overwrite = overwrite
        self._inputs = list(inputs)
        self._contents = contents

    def check(self, planned: Iterable[str], resume: bool = False) -> None:
        """Refuse if files with these names could not be written. Nothing is left behind.

        With `resume`, files that a run published just before it was stopped are not in the way.
        """
        self.recover()
        with self._explained():
            if not (resume and lexists(self.path / _RECEIPT)):
                self._in_the_way([self._contents.manifest, *planned])
            self._try_writing()

    def recover(self) -> None:
        """If a run was stopped while it moved its files in, finish or undo that."""
        if lexists(self._work):
            with self._explained(), self._locked() as work:
                moves.settle(work, self.path)

    def finish(self, run: str) -> bool:
        """If the run with this digest was stopped only while it cleared up, complete it and say so."""
        with suppress(OSError):
            if (self.path / _RECEIPT).read_bytes() == run.encode():
                (self.path / _RECEIPT).unlink()
                return True
        return False

    @contextmanager
    def staged(self, run: str | None = None) -> Iterator[Path]:
        """A folder to write into. Its files move into place if the block ends without an error.

        Its parent is this run's alone. After an error, the tiles there stay for `--resume`. `run` is the
        digest of a run that can be resumed.
        """
        with self._explained(), self._locked() as work, plainly_named(work) as plain:
            moves.settle(work, self.path)
            new = work / moves.NEW
            new.mkdir()
            try:
                with self._explained(plain):
                    yield plain / moves.NEW
                leaving = self._in_the_way([entry.name for entry in new.iterdir()], moves.files_in(new))
                if run:
                    (new / _RECEIPT).write_bytes(run.encode())
                moves.publish(work, self.path, leaving, self._contents.manifest)
            finally:
                moves.settle(work, self.path)
        if run:
            self.finish(run)

    @property
    def _work(self) -> Path:
        beside, within = work_folders(self.path)
        return within if lexists(self.path) and not lexists(beside) else beside

    def _try_writing(self) -> None:
        """Make the folders that a run would, and a file in them, within a temporary folder on the same disk."""
        work = self._work
        existing = next((parent for parent in work.parents if lexists(parent)), work.parent)
        with TemporaryDirectory(prefix=".", dir=existing, ignore_cleanup_errors=True) as trial:
            path = Path(trial, work.relative_to(existing), _TRIAL_FILE)
            path.parent.mkdir(parents=True)
            path.write_bytes(b"trial")

    @contextmanager
    def _locked(self) -> Iterator[Path]:
        """Take the work folder for this run alone, and remove it afterwards unless it holds unfinished work.

        The system frees the lock when its process ends, however that happens.
        """
        work = self._work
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
                if not moves.holds_unfinished_work(work):
                    shutil.rmtree(work)

    @contextmanager
    def _explained(self, within: Path | None = None) -> Iterator[None]:
        """Turn an error of the system into one of ours. It is no failure to write if its file is not `within`."""
        try:
            yield
        except RoofsunError:
            raise
        except OSError as error:
            if within and isinstance(error.filename, str) and not Path(error.filename).is_relative_to(within):
                raise other_failure(error) from None
            raise write_failure(self.name, error, can_resume=lexists(self._work / moves.KEPT)) from None

    def _in_the_way(self, names: list[str], paths: Iterable[str] = ()) -> list[str]:
        """The files to replace: earlier results, and anything with the name of a new file.

        `names` are of the new files and folders at the top, and `paths` of all the new files, if known.
        """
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
        folders = [entry.name for entry in found if entry.is_dir()]
        foreign = [name for name in folders if name not in earlier or not self._contents.nested]
        foreign += [path for path in paths if (self.path / path).is_dir()]
        if foreign:
            raise OutputError(
                f"{self.name}: it has a folder named {foreign[0]}. Move it, or choose another with -o."
            )
        if found and not self._overwrite:
            raise OutputError(
                f"{self.name}: it already holds {some((entry.name for entry in found), 3)}. Pass --overwrite to "
                "replace them, or choose another folder with -o."
            )
        files = [entry.name for entry in [*found, *self.path.glob(_RECEIPT)] if entry.name not in folders]
        return files + self._own_files_in(folders, set(paths))

    def _own_files_in(self, folders: list[str], new_paths: set[str]) -> list[str]:
        """Of the files in these folders of an earlier run, those that the user did not add."""
        pattern = self._contents.nested
        paths = (f"{folder}/{path}" for folder in folders for path in moves.files_in(self.path / folder))
        return [path for path in paths if path in new_paths or (pattern and pattern.fullmatch(path))]

    def _earlier(self) -> list[str]:
        """The files that an earlier run listed in its manifest, if there is one."""
        with suppress(OSError, ValueError, LookupError, TypeError):
            manifest = json.loads((self.path / self._contents.manifest).read_text("utf-8"))
            return [str(name) for name in manifest["files"]]
        return []
