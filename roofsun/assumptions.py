"""Decisions about an input that its reader had to make, each with what it rests on."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, TypedDict, TypeVar

from roofsun.errors import DataError, some

Value = TypeVar("Value")


class Basis(StrEnum):
    """What a decision rests on. Each overrules those after it."""

    OPTION = "option"
    FILE = "file"  # a statement in the file, or the rule of its format
    EVIDENCE = "evidence"  # in the data itself
    DEFAULT = "default"


@dataclass(frozen=True)
class Answer(Generic[Value]):
    """One answer to a question about an input. A value of None means that this basis gives none."""

    value: Value | None
    basis: Basis
    reason: str = ""  # a clause that can follow "since", for evidence and defaults
    is_doubtful: bool = False  # it is a guess, and a wrong one would move the result


class ListedAssumption(TypedDict):
    """An assumption as the summary holds it."""

    file: str
    what: str
    value: str
    basis: str
    reason: str
    option: str | None
    doubtful: bool


@dataclass(frozen=True)
class Assumption:
    """A decision, for whichever files it was made. It reads as "`what` is taken as `value`"."""

    what: str  # such as "the unit of height"
    value: str
    basis: Basis
    reason: str
    option: str | None  # the one that overrules it, such as "--height-unit"
    is_doubtful: bool

    def listed(self, files: Iterable[str]) -> ListedAssumption:
        return ListedAssumption(
            file=some(files, 3),
            what=self.what,
            value=self.value,
            basis=self.basis.value,
            reason=self.reason,
            option=self.option,
            doubtful=self.is_doubtful,
        )


def in_words(listed: ListedAssumption) -> str:
    """One or two sentences, without the file's name."""
    statement = f"{listed['what']} is taken as {listed['value']}"
    if listed["basis"] == Basis.OPTION:
        return f"{statement}, from {listed['option']}."
    reason = listed["reason"] or ("the file says so" if listed["basis"] == Basis.FILE else "")
    statement += f", since {reason}." if reason else f", by {listed['basis']}."
    if listed["option"] and listed["basis"] != Basis.FILE:
        statement += f" If that is wrong, pass {listed['option']}."
    return statement


def two_readings(file: str, what: str, first: str, second: str, remedy: str) -> DataError:
    """The refusal for data that fits two readings with different results. `remedy` follows "Pass"."""
    return DataError(
        f"{file}: {what} could be {first} or {second}, and the results would differ. Pass {remedy}."
    )
