"""How the library tells a command what it is doing. With no listener, it says nothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from roofsun.notes import Notes


class Listener:
    """Is told of the work that is started in its thread, and ignores it."""

    # A command asks one question and ends, so nothing need be prepared or kept for the next.
    asks_once = False

    def stage(self, name: str, share: float | None = None) -> None:
        """The stage that the work is in and, if known, the share of it that is done."""

    def notes(self, notes: Notes) -> None:
        """All that has been repaired, skipped or assumed so far."""


_current: ContextVar[Listener] = ContextVar("listener")


def listener() -> Listener:
    return _current.get(Listener())


@contextmanager
def listening(new: Listener) -> Iterator[None]:
    token = _current.set(new)
    try:
        yield
    finally:
        _current.reset(token)
