"""Moving finished files into a folder, so that a stop at any moment can be put right.

The moves are listed in a journal first. The manifest arrives last. Until it has, `settle` undoes the
moves; from then on, it clears away what they replaced. It can itself be stopped, and run again.
"""

import json
import shutil
from contextlib import suppress
from os.path import lexists
from pathlib import Path

# In a run's work folder: the files to publish, those that they replace, and the finished tiles.
NEW = "new"
_OLD = "old"
KEPT = "tiles"
_JOURNAL = "moves.json"


def files_in(folder: Path) -> list[str]:
    """Every file below a folder, by its path from there."""
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if not path.is_dir())


def publish(work: Path, folder: Path, leaving: list[str], manifest: str) -> None:
    """Move the files named `leaving` out of `folder`, and those of `work`'s `NEW` in. `settle` must follow.

    The old manifest leaves first, so that a reader never finds a manifest beside another run's files.
    """
    leaving = sorted(leaving, key=lambda name: name != manifest)
    arriving = sorted(files_in(work / NEW), key=lambda name: name == manifest)
    draft = work / f"{_JOURNAL}.draft"
    draft.write_text(json.dumps({"leaving": leaving, "arriving": arriving}), "utf-8")
    draft.replace(work / _JOURNAL)
    if not folder.exists():
        (work / NEW).rename(folder)
        return
    for name in leaving:
        _move(name, folder, work / _OLD)
    for name in arriving:
        _move(name, work / NEW, folder)


def settle(work: Path, folder: Path) -> None:
    """Leave `folder` with the new files or the earlier ones, and `work` with no more than tiles to go on from."""
    if (work / _JOURNAL).exists():
        journal = json.loads((work / _JOURNAL).read_text("utf-8"))
        leaving, arriving = journal["leaving"], journal["arriving"]
        if (work / NEW / arriving[-1]).exists():
            for name in reversed(arriving):
                _move_back(name, folder, work / NEW)
            for name in reversed(leaving):
                _move_back(name, work / _OLD, folder)
        else:
            discard(work / KEPT)
        _remove_emptied_folders(folder, [*leaving, *arriving])
        shutil.rmtree(work / _OLD, ignore_errors=True)
        (work / _JOURNAL).unlink()
    shutil.rmtree(work / NEW, ignore_errors=True)


def holds_unfinished_work(work: Path) -> bool:
    """Whether a later run needs this work folder."""
    return any((work / name).exists() for name in (KEPT, _JOURNAL))


def discard(folder: Path) -> None:
    """Remove a folder, if it is there. A stop never leaves a part of it under its name."""
    discarded = folder.with_name("discarded")
    shutil.rmtree(discarded, ignore_errors=True)
    with suppress(FileNotFoundError):
        folder.rename(discarded)
    shutil.rmtree(discarded, ignore_errors=True)


def _move(name: str, source: Path, target: Path) -> None:
    (target / name).parent.mkdir(parents=True, exist_ok=True)
    (source / name).rename(target / name)


def _move_back(name: str, source: Path, target: Path) -> None:
    if lexists(source / name) and not lexists(target / name):
        _move(name, source, target)


def _remove_emptied_folders(folder: Path, names: list[str]) -> None:
    parents = {parent for name in names for parent in Path(name).parents[:-1]}
    for parent in sorted(parents, reverse=True):
        with suppress(OSError):  # it is not empty
            (folder / parent).rmdir()
