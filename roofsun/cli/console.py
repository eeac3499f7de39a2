"""Progress and messages, on stderr."""

import json
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from roofsun.errors import RoofsunWarning
from roofsun.notes import Notes

_MOST_FAULTS = 50


def printable(text: str) -> str:
    """Ids and names come from files, and must not steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]", lambda found: ascii(found[0])[1:-1], text)


def echo(text: str, err: bool = False) -> None:
    encoding = (sys.stderr if err else sys.stdout).encoding or "utf-8"
    click.echo(printable(text).encode(encoding, "replace").decode(encoding), err=err)


class Console:
    def __init__(self, quiet: bool, verbose: bool) -> None:
        self.quiet, self.verbose = quiet, verbose and not quiet
        self._said: set[str] = set()

    def say(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            echo(message, err=True)

    def report(self, notes: Notes) -> None:
        for remark in notes.remarks if self.verbose else ():
            self.say(remark)
        for fault in notes.faults[:_MOST_FAULTS] if self.verbose else ():
            self.say(f"{fault.file}: {fault.feature}: {fault.action}: {fault.reason}")
        for warning in notes.warnings:
            self.say(f"Warning: {warning}")

    def conclude(
        self, summary: dict[str, Any], folder: str, as_json: bool, first: str = "overview.png"
    ) -> None:
        from roofsun.plots.words import summary_text

        if as_json:
            click.echo(json.dumps(summary, indent=1))
        elif not self.quiet:
            echo(f"{summary_text(summary)}\n\nResults are in {folder}: start with {first}.")

    @contextmanager
    def working(self) -> Iterator[Callable[[str, float | None], None]]:
        """Yields a function that shows the current stage and, if known, the share of it that is done."""
        from rich import progress
        from rich.console import Console as Terminal

        terminal = Terminal(stderr=True)
        columns = (
            progress.TextColumn("{task.description}"),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
        )
        bar = progress.Progress(
            *columns,
            progress.TimeElapsedColumn(),
            console=terminal,
            transient=True,
            refresh_per_second=4,
            disable=self.quiet or not terminal.is_terminal,
        )
        tasks: dict[str, Any] = {}

        def show(stage: str, share: float | None) -> None:
            if stage not in tasks:
                for task in tasks.values():
                    bar.update(task, total=1, completed=1)
                tasks[stage] = bar.add_task(stage, total=None)
            if share is not None:
                bar.update(tasks[stage], total=1, completed=share)
            if bar.disable and not self.quiet:  # a log gets a line for each quarter
                self.say(
                    f"{stage}…" if not share or share < 0.25 else f"{stage}: {int(share * 4 + 1e-9) * 25} %"
                )

        with bar, warnings.catch_warnings(), self._compiling_notice():
            usual = warnings.showwarning

            def show_warning(
                message: Warning | str, category: type[Warning], *where: Any, **named: Any
            ) -> None:
                if issubclass(category, RoofsunWarning):
                    self.say(f"Warning: {message}")
                else:
                    usual(message, category, *where, **named)

            warnings.showwarning = show_warning
            yield show

    @contextmanager
    def _compiling_notice(self) -> Iterator[None]:
        from numba.core import event

        console = self

        class Listener(event.Listener):
            def on_start(self, event: Any) -> None:
                if not console.quiet:
                    console.say(
                        "Compiling for this machine. That takes up to a minute, and is done only once."
                    )

            def on_end(self, event: Any) -> None:
                pass

        with event.install_listener("numba:compile", Listener()):
            yield
