"""What was repaired, skipped or assumed on the way to a result."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal, NotRequired, TypedDict

from roofsun.assumptions import Answer, Assumption, Basis, ListedAssumption, Value, in_words


class InputRecord(TypedDict):
    """One file that was read, as the summary lists it."""

    file: str
    use: str
    format: NotRequired[str]
    crs: NotRequired[str]
    points: NotRequired[int]
    removed: NotRequired[dict[str, int]]  # points of a scan, by cause
    trees: NotRequired[int]


class ObjectCount(TypedDict):
    """What became of the objects in one file of buildings. The three fates add up to `held`."""

    file: str
    objects: str  # what they are, such as "records"
    held: int
    analysed: int
    shading_only: int
    skipped: int
    left_out: dict[str, int]  # of the skipped, those that are not faults and so are not listed, by reason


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
    # Results stored by the first release lack these.
    assumptions: NotRequired[list[ListedAssumption]]
    objects: NotRequired[list[ObjectCount]]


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
    """All that a run tells of its inputs.

    `assumptions` are the decisions that could have gone another way, and `remarks` anything else about how a file
    was understood. `warnings` can change how far a result is trusted, so a clean file has none.
    """

    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    assumptions: dict[Assumption, list[str]] = field(default_factory=dict)  # with the files of each
    objects: list[ObjectCount] = field(default_factory=list)

    def decide(self, file: str, what: str, option: str | None, *answers: Answer[Value]) -> Value:
        """Of the answers that have a value, take the one with the best basis, and record that. One must have."""
        possible = [answer for answer in answers if answer.value is not None]
        best = min(possible, key=lambda answer: list(Basis).index(answer.basis))
        self.assume(file, what, option, best)
        assert best.value is not None
        return best.value

    def assume(self, file: str, what: str, option: str | None, answer: Answer[Value]) -> None:
        """Record a decision. A doubtful one is also a warning, once however many files it holds for."""
        assumption = Assumption(
            what, str(answer.value), answer.basis, answer.reason, option, answer.is_doubtful
        )
        files = self.assumptions.setdefault(assumption, [])
        if assumption.is_doubtful and not files:
            self.warn(f"{file}: {in_words(assumption.listed([file]))}")
        if file not in files:
            files.append(file)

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
        copied = Notes()
        copied.extend(self)
        return copied

    def extend(self, other: "Notes") -> None:
        self.faults += other.faults
        self.objects += other.objects
        for warning in other.warnings:
            self.warn(warning)
        for remark in other.remarks:
            self.remark(remark)
        for assumption, files in other.assumptions.items():
            self.assumptions[assumption] = list(
                dict.fromkeys([*self.assumptions.get(assumption, []), *files])
            )

    def as_json(self) -> ListedNotes:
        listed = ListedNotes(warnings=self.warnings, remarks=self.remarks, repaired=[], skipped=[])
        for fault in self.faults:
            listed[fault.action].append(
                ListedFault(file=fault.file, feature=fault.feature, reason=fault.reason)
            )
        listed["assumptions"] = [assumption.listed(files) for assumption, files in self.assumptions.items()]
        listed["objects"] = self.objects
        return listed


def objects_in_words(listed: ListedNotes) -> list[str]:
    """One line for each kind of object of which not all were analysed, summed over the files."""
    lines = []
    for kind in dict.fromkeys(count["objects"] for count in listed.get("objects", [])):
        counts = [count for count in listed["objects"] if count["objects"] == kind]
        fates = {
            "analysed": sum(count["analysed"] for count in counts),
            "shading only": sum(count["shading_only"] for count in counts),
            "skipped": sum(count["skipped"] for count in counts),
        }
        held = sum(fates.values())
        if fates["analysed"] < held:
            line = f"{held:,} {kind}: " + ", ".join(
                f"{number:,} {fate}" for fate, number in fates.items() if number
            )
            left_out = sum((Counter(count["left_out"]) for count in counts), Counter[str]())
            reasons = ", ".join(f"{reason}: {number:,}" for reason, number in left_out.most_common())
            lines.append(f"{line} ({reasons})" if reasons else line)
    return lines


def tally(listed: ListedNotes, actions: tuple[Action, ...] = ("skipped", "repaired")) -> list[str]:
    """One line for each kind of fault in a summary, or in `Notes.as_json`."""
    counts = {action: Counter(fault["reason"] for fault in listed[action]) for action in actions}
    return [f"{n:,} {action}: {reason}" for action in actions for reason, n in counts[action].most_common()]
