"""What a name in a meter or demand table means, by the words of `vocabulary.toml`."""

import re
import tomllib
import unicodedata
from functools import cache
from importlib import resources
from typing import NamedTuple

# W, kW, MW, Wh, kWh or MWh in a lower-case name. Only kWh may be joined to the word before it.
_UNIT = re.compile(
    r"(?:(?<![^\W\d_])|(?=kwh))(?:(?P<prefix>[km]) ?)?w(?P<hours>h?)(?![^\W\d_])(?P<per_hour>/h\b)?"
)
# Of an energy, `peak` is a tariff. After a number, `min` is minutes.
_EXTREME_POWER = re.compile(r"\bpeak\b|(?<!\d )\bmin\b")
_TO_KILO = {"": 1e-3, "k": 1.0, "M": 1e3}


class Unit(NamedTuple):
    """A unit of electric energy or power."""

    prefix: str
    is_energy: bool

    @property
    def to_kilo(self) -> float:
        """The factor to kWh or kW."""
        return _TO_KILO[self.prefix]

    def __str__(self) -> str:
        return f"{self.prefix}W{'h' if self.is_energy else ''}"


KWH = Unit("k", is_energy=True)


def unit_in(text: str) -> Unit | None:
    """The first unit that the text states."""
    found = _UNIT.search(text.lower())
    if found is None:
        return None
    return Unit((found["prefix"] or "").replace("m", "M"), bool(found["hours"] and not found["per_hour"]))


def words_of(name: str) -> str:
    """The name as the vocabulary spells it, with spaces between its words."""
    name = re.sub(r"(?i)([km]?)(wh?|varh?|vah?)\b", lambda unit: unit[1] + unit[2].lower(), name)
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).casefold()
    name = re.sub(r"\ba\+", "a plus ", re.sub(r"\ba-(?!\w)", "a minus ", name))
    name = re.sub(r"[€$£]", " currency ", name).replace("/", " per ")
    letters = (letter for letter in unicodedata.normalize("NFKD", name) if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", "".join(letters)))


@cache
def _patterns() -> dict[str, dict[str, re.Pattern[str]]]:
    """For each table of the vocabulary and each of its keys, one pattern for all entries."""

    def pattern(entries: list[str]) -> re.Pattern[str]:
        choices = "|".join(re.escape(entry).replace(r"\*", r"\w*") for entry in entries)
        return re.compile(rf"\b(?:{choices})\b")

    tables = tomllib.loads(resources.files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))
    return {table: {key: pattern(entries) for key, entries in keys.items()} for table, keys in tables.items()}


def senses(name: str, table: str) -> list[str]:
    """The keys of a table of the vocabulary that have a word in the name."""
    words = words_of(name)
    return [key for key, pattern in _patterns()[table].items() if pattern.search(words)]


def never_demand(name: str) -> str | None:
    """What the name stands for, if that is something other than electricity use."""
    unit = unit_in(name)
    if unit and not unit.is_energy and _EXTREME_POWER.search(words_of(name)):
        return "an extreme"
    return next(iter(senses(name, "never")), None)


def is_field(name: str, key: str) -> bool:
    """Whether the whole name is that of a field, such as `unit`."""
    return bool(_patterns()["field"][key].fullmatch(words_of(name)))


def other_words(name: str, *tables: str) -> str:
    """The words of a name that are neither a unit nor in these tables of the vocabulary."""
    words = _UNIT.sub(" ", words_of(name))
    for table in tables:
        for pattern in _patterns()[table].values():
            words = pattern.sub(" ", words)
    return " ".join(words.split())
