"""What was repaired, skipped or assumed on the way to a result."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal, NotRequired, TypedDict


class InputRecord(TypedDict):
    """One file that was read, as the summary lists it."""

    file: str
    use: str
    format: NotRequired[str]
    crs: NotRequired[str]
    points: NotRequired[int]
    removed: NotRequired[dict[str, int]]  # points of a scan, by cause
    trees: NotRequired[int]


class ListedFault(TypedDict):
    file: str
    feature: str
    reason: str


class ListedNotes(TypedDict):
    """`Notes` as the summary holds them."""

    warnings: list[str]
    remarks: list[str]
    repaired: list[ListedFault]
    skipped: list[ListedFault]


Action = Literal["repaired", "skipped"]


@dataclass(frozen=True, slots=True)
class Fault:
    """One feature that was not taken as it came."""

    action: Action
    file: str
    feature: str
    reason: str


@dataclass
class Notes:
    """`warnings` can change how far a result is trusted; `remarks` record how a file was understood."""

    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def repaired(self, file: str, feature: str, reason: str) -> None:
        self.faults.append(Fault("repaired", file, feature, reason))

    def skipped(self, file: str, feature: str, reason: str) -> None:
        self.faults.append(Fault("skipped", file, feature, reason))

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def remark(self, message: str) -> None:
        if message not in self.remarks:
            self.remarks.append(message)

    def copy(self) -> "Notes":
        return Notes(list(self.faults), list(self.warnings), list(self.remarks))

    def as_json(self) -> ListedNotes:
        listed = ListedNotes(warnings=self.warnings, remarks=self.remarks, repaired=[], skipped=[])
        for fault in self.faults:
            listed[fault.action].append(
                ListedFault(file=fault.file, feature=fault.feature, reason=fault.reason)
            )
        return listed


def tally(listed: ListedNotes, actions: tuple[Action, ...] = ("skipped", "repaired")) -> list[str]:
    """One line for each kind of fault in a summary, or in `Notes.as_json`."""
    counts = {action: Counter(fault["reason"] for fault in listed[action]) for action in actions}
    return [f"{n:,} {action}: {reason}" for action in actions for reason, n in counts[action].most_common()]
