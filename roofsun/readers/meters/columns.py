"""Which columns of a table hold the electricity use, by the whole meaning of their names."""

from collections.abc import Callable, Sequence

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis, two_readings
from roofsun.errors import DataError, did_you_mean, some
from roofsun.readers.meters.vocabulary import Unit, never_demand, other_words, senses

OPTION = "--meter-column"
# Parts add up to a total if they are within this share of it, which leaves room for rounding.
_SUM_TOLERANCE = 0.02


def listed(columns: Sequence[str]) -> str:
    """Columns that are summed, for a message."""
    return " + ".join(map(repr, columns))


def named_columns(file: str, names: Sequence[str], named: Sequence[str]) -> list[str]:
    """The columns that the user names, in any case."""
    by_folded = {name.casefold(): name for name in names}
    for name in named:
        if name.casefold() not in by_folded:
            raise DataError(
                f"{file}: it has no column {name!r} for {OPTION}.{did_you_mean(name, names)} Pass one of "
                f"{some(map(repr, names))}."
            )
    return list(dict.fromkeys(name if name in names else by_folded[name.casefold()] for name in named))


def choose(file: str, units: dict[str, Unit], kilo: Callable[[str], Array]) -> Answer[list[str]]:
    """Of the columns in `units`, those whose sum is the use. `kilo` reads a column in kWh or kW."""
    others = {name: sense for name in units if (sense := never_demand(name))}
    possible = [name for name in units if name not in others]
    if not possible:
        meanings = some(f"{name!r} is {sense}" for name, sense in others.items())
        raise DataError(
            f"{file}: no column holds electricity use: {meanings}. Pass a table of the use, or name its column "
            f"with {OPTION}."
        )
    known = [name for name in possible if _is_known(name)]
    candidates = known or possible
    candidates = [name for name in candidates if units[name].is_energy] or candidates
    if any(senses(name, "use")[:1] == ["demand"] for name in candidates) and "export" in others.values():
        # A site that exports uses more than it imports.
        candidates = [name for name in candidates if "import" not in senses(name, "use")] or candidates

    groups = _groups(candidates)
    columns = groups[0] if len(groups) == 1 else _one_of(file, groups, kilo)
    if len(columns) > 1:
        reason = f"they are the {_part(columns[0])}s of one use"
    elif _part(columns[0]):
        reason = f"it is the only {_part(columns[0])} in the table"
    else:
        reason = "its name says so" if known else "no other column can be"
    if unused := [name for name in units if name not in columns]:
        reason += f" (not used: {some(map(repr, unused), 6)})"
    is_lone_part = len(columns) == 1 and _part(columns[0]) is not None
    return Answer(columns, Basis.EVIDENCE, reason, is_doubtful=is_lone_part or bool(others and not known))


def _is_known(name: str) -> bool:
    """Whether the name speaks of use, or has no word beyond those for an amount, a tariff or a phase."""
    return bool({"demand", "import"} & set(senses(name, "use"))) or not other_words(name, "parts", "use")


def _part(name: str) -> str | None:
    """`tariff` or `phase`, if the column is one part of a use."""
    if "day" in senses(name, "period"):
        return None
    return next((sense for sense in senses(name, "parts") if sense != "total"), None)


def _groups(names: list[str]) -> list[list[str]]:
    """The names, with the tariffs or the phases of one use together."""
    groups: dict[object, list[str]] = {}
    for name in names:
        key = (tuple(senses(name, "parts")), other_words(name, "parts")) if _part(name) else name
        groups.setdefault(key, []).append(name)
    return list(groups.values())


def _one_of(file: str, groups: list[list[str]], kilo: Callable[[str], Array]) -> list[str]:
    """A total, if all else are its parts. Any other two candidates are refused."""
    wholes = [group for group in groups if not _part(group[0])]
    first, *rest = sorted(groups, key=lambda group: group not in wholes)

    def is_same_use(group: list[str]) -> bool:
        if group in wholes:
            return False
        is_named_total = "total" in senses(first[0], "parts")
        if is_named_total and other_words(first[0], "parts") == other_words(group[0], "parts"):
            return True
        whole, parts = (sum(np.nansum(kilo(name)) for name in names) for names in (first, group))
        return bool(abs(whole - parts) <= _SUM_TOLERANCE * whole)

    if rivals := [group for group in rest if not is_same_use(group)]:
        remedy = f"{OPTION} with the right one, or once for each column to be summed"
        raise two_readings(file, "the use", listed(first), " or ".join(map(listed, rivals[:12])), remedy)
    return first
