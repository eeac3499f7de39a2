"""What a command prints: results on stdout, and progress and messages on stderr."""

import json
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from roofsun.assumptions import in_words
from roofsun.errors import RoofsunWarning, SkippedWarning
from roofsun.notes import Notes
from roofsun.progress import Listener, listening

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

    from roofsun import Results

_MOST_FAULTS = 50
# Control characters but the line feed, and the surrogates that stand for bytes of no encoding.
_UNPRINTABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def printable(text: str) -> str:
    """Ids and names come from files, and must not steer the terminal."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def echo(text: str, err: bool = False) -> None:
    encoding = (sys.stderr if err else sys.stdout).encoding or "utf-8"
    click.echo(printable(text).encode(encoding, "replace").decode(encoding), err=err)


class Console(Listener):
    """Shows what the library tells of its work, and says nothing twice."""

    asks_once = True

    def __init__(self, quiet: bool, verbose: bool, as_json: bool = False) -> None:
        self.quiet = quiet
        self.verbose = verbose and not quiet
        self.as_json = as_json
        self._said: set[str] = set()
        self._bar: Progress | None = None
        self._tasks: dict[str, TaskID] = {}

    def say(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            echo(message, err=True)

    def notes(self, notes: Notes) -> None:
        if self.verbose:
            for assumption, files in notes.assumptions.items():
                listed = assumption.listed(files)
                if not assumption.is_doubtful:  # else it is among the warnings
                    self.say(f"{listed['file']}: {in_words(listed)}")
            for remark in notes.remarks:
                self.say(remark)
            for fault in notes.faults[:_MOST_FAULTS]:
                self.say(f"{fault.file}: {fault.feature}: {fault.action}: {fault.reason}")
        for warning in notes.warnings:
            self.say(f"Warning: {warning}")

    def stage(self, name: str, share: float | None = None) -> None:
        """A terminal gets a bar for each stage, and a log a line for each quarter of it."""
        if self.quiet:
            return
        if self._bar is None:
            quarters = int((share or 0) * 4 + 1e-9)
            self.say(f"{name}: {quarters * 25} %" if quarters else f"{name}…")
            return
        if name not in self._tasks:
            for task in self._tasks.values():
                self._bar.update(task, total=1, completed=1)
            self._tasks[name] = self._bar.add_task(name, total=None)
        if share is not None:
            self._bar.update(self._tasks[name], total=1, completed=share)

    def conclude(self, results: "Results", folder: str, start_with: str = "overview.png") -> None:
        if self.as_json:
            click.echo(json.dumps(results.summary, indent=1))
        elif not self.quiet:
            echo(f"{results!r}\n\nResults are in {folder}: start with {start_with}.")

    @contextmanager
    def working(self, first_stage: str = "Reading") -> Iterator[None]:
        """Within this, the library's progress and warnings come here."""
        with self._progress_bar(), self._warnings_as_lines(), listening(self):
            self.stage(first_stage)
            with self._notice_of_compiling():
                yield

    @contextmanager
    def _progress_bar(self) -> Iterator[None]:
        from rich import progress
        from rich.console import Console as Terminal

        terminal = Terminal(stderr=True)
        if self.quiet or not terminal.is_terminal:
            yield
            return
        with progress.Progress(
            progress.TextColumn("{task.description}"),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            console=terminal,
            transient=True,
            refresh_per_second=4,
        ) as self._bar:
            yield

    @contextmanager
    def _warnings_as_lines(self) -> Iterator[None]:
        with warnings.catch_warnings():
            usual = warnings.showwarning

            def show(message: Warning | str, category: type[Warning], *where: Any, **named: Any) -> None:
                if issubclass(category, RoofsunWarning):
                    self.say(f"Warning: {message}")
                else:
                    usual(message, category, *where, **named)

            warnings.showwarning = show
            warnings.simplefilter("always", RoofsunWarning)
            warnings.simplefilter("ignore", SkippedWarning)
            yield

    @contextmanager
    def _notice_of_compiling(self) -> Iterator[None]:
        from roofsun.kernels import on_compiling

        def notice() -> None:
            if not self.quiet:
                self.say("Compiling for this machine. That takes up to a minute, and is done only once.")

        with on_compiling(notice):
            yield
