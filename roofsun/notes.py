"""What was repaired, skipped or assumed on the way to a result."""

from collections import Counter
from dataclasses import asdict, dataclass, field
from typing import Any, Literal


@dataclass(frozen=True, slots=True)
class Fault:
    """One feature that was not taken as it came."""

    action: Literal["repaired", "skipped"]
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

    def tally(self) -> list[str]:
        """One line for each kind of fault, skipped ones first."""
        counts = Counter((fault.action, fault.reason) for fault in self.faults)
        ordered = sorted(counts.items(), key=lambda item: (item[0][0] != "skipped", -item[1]))
        return [f"{count:,} {action}: {reason}" for (action, reason), count in ordered]

    def as_json(self) -> dict[str, Any]:
        listed: dict[str, Any] = {"warnings": self.warnings, "remarks": self.remarks}
        listed |= {"repaired": [], "skipped": []}
        for fault in self.faults:
            entry = asdict(fault)
            listed[entry.pop("action")].append(entry)
        return listed
