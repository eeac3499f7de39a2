"""What the name of a weather column says: its meaning, its unit and its height. The words are in a TOML file."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, lru_cache
from importlib import resources
from itertools import accumulate, pairwise, product
from typing import Any, NamedTuple

LIGHT = ("ghi", "dhi", "dni", "bhi")
TILTED = "tilted light"
SUNSHINE = "sunshine duration"
YIELD = "a yield or a load"
_FLAG = "a flag or statistic"

_LIGHT_GROUPS = {*LIGHT, "global", "diffuse", "direct", "light", "shortwave"}
_MEANINGLESS_GROUPS = {"neutral", "instant", "daily"}
_UNIT_KINDS = dict.fromkeys(LIGHT, ("power", "energy")) | {
    "temp_air": ("temperature",),
    "wind_speed": ("speed",),
}
_SHORTEST_IN_COMPOUND = 3
_LONGEST_WORD = 50
_LONGEST_NAME = 200
# Air further up than this is not the air around a roof.
_HIGHEST_AIR_M = 30


class Unit(NamedTuple):
    """A value × `factor` + `offset` is in W/m² (power), J/m² (energy), °C (temperature) or m/s (speed)."""

    symbol: str
    kind: str
    factor: float
    offset: float = 0.0
    lacks_area: bool = False  # as `kWh` does, where kWh/m² is meant


class Fit(IntEnum):
    """How well a name gives its meaning. The lowest is the best."""

    WHOLE = 0
    EXTRA_WORDS = 1  # it has words that are not known, as `ghi_mast_b` has
    VAGUE = 2  # as `irradiance`, which names no plane


@dataclass(frozen=True)
class Label:
    """A column's name, understood."""

    name: str
    meaning: str | None  # a key of `Weather.values`
    fit: Fit
    other: str | None  # what it is instead, such as "tilted light"
    groups: frozenset[str]  # of its known words
    unknown: tuple[str, ...]  # its other words
    units: tuple[Unit, ...]
    height_m: float | None
    is_about_light: bool  # be it of use or not

    def unit_for(self, meaning: str) -> Unit | None:
        """The unit that the name states, if that meaning can have it."""
        fitting = [unit for unit in self.units if unit.kind in _UNIT_KINDS[meaning]]
        return min(fitting, key=lambda unit: unit.lacks_area, default=None)


@cache
def entries() -> dict[str, Any]:
    """The vocabulary as its file has it."""
    return tomllib.loads(resources.files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))


def _pieces(text: str) -> list[str]:
    """The runs of letters or digits, in lower case and without accents. A capital after a small letter begins one."""
    # UTF-8 that was read as Latin-1 has Â before ² and °.
    text = re.sub("Â(?=[²°])", "", text).replace("º", "°")
    text = unicodedata.normalize("NFKD", text).replace("°", " deg ").replace("%", " percent ")
    text = "".join(character for character in text if not unicodedata.combining(character))
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold())


def spelling(text: str) -> str:
    """A word or name without case, accents and punctuation."""
    return "".join(_pieces(text))


def spellings(words: str) -> set[str]:
    """Those of a list in the vocabulary."""
    return {spelling(word) for word in words.split()}


@cache
def _units_by_spelling() -> dict[str, Unit]:
    found: dict[str, Unit] = {}
    for symbol, amount in entries()["amounts"].items():
        amounts = spellings(amount["spelled"])
        found |= dict.fromkeys(
            amounts, Unit(f"{symbol}/m²", amount["kind"], amount["factor"], lacks_area=True)
        )
        for area_symbol, area in entries()["areas"].items():
            unit = Unit(f"{symbol}/{area_symbol}", amount["kind"], amount["factor"] / area["m2"])
            ways = product(amounts, ("", "per", "pro"), spellings(area["spelled"]))
            found |= dict.fromkeys(map("".join, ways), unit)
    for symbol, entry in entries()["units"].items():
        unit = Unit(symbol, entry["kind"], entry["factor"], entry.get("offset", 0.0))
        found |= dict.fromkeys(spellings(entry["spelled"]), unit)
    return found


def unit_named(symbol: str) -> Unit:
    return _units_by_spelling()[spelling(symbol)]


@cache
def _groups_by_spelling() -> dict[str, str]:
    lists = entries()["words"] | entries()["others"]
    return {word: group for group, words in lists.items() for word in spellings(words)}


def _height_m(word: str) -> float | None:
    """From `10m`. A depth in cm, as soil has, is no height."""
    found = re.fullmatch(r"([0-9]+)m", word)
    return float(found[1]) if found else None


def _words(name: str) -> list[str]:
    """The name cut into words: as few letters as possible in unknown ones, and then as few words as possible."""
    pieces = _pieces(name[:_LONGEST_NAME])
    text = "".join(pieces)
    edges = [0, *accumulate(map(len, pieces))]
    next_edge = dict(pairwise(edges))
    groups = _groups_by_spelling()
    units = _units_by_spelling()

    # For the text up to each position: its unknown letters, its number of words, and those words.
    best: dict[int, tuple[int, int, list[str]]] = {0: (0, 0, [])}
    for start in range(len(text)):
        if start not in best:
            continue
        unknown, count, words = best[start]
        ends = {*range(start + 1, min(start + _LONGEST_WORD, len(text)) + 1), next_edge.get(start, start + 1)}
        for end in ends:
            word = text[start:end]
            if start in next_edge and (end in next_edge or end == len(text)):
                is_known = word in groups or word in units or _height_m(word) is not None
            else:
                is_known = word in groups and len(word) >= _SHORTEST_IN_COMPOUND
            if is_known or end == next_edge.get(start):
                way = (unknown + (0 if is_known else len(word)), count + 1, [*words, word])
                best[end] = min(best.get(end, way), way)
    return best[len(text)][2]


def _meaning(groups: set[str]) -> tuple[str | None, Fit]:
    """The meaning that these groups of words give."""
    for meaning, entry in entries()["meanings"].items():
        allowed = set(" ".join([*entry["needs"], entry["allows"]]).split())
        for key, fit in (("needs", Fit.WHOLE), ("perhaps", Fit.VAGUE)):
            if groups <= allowed and any(set(needed.split()) <= groups for needed in entry.get(key, [])):
                return meaning, fit
    return None, Fit.VAGUE


@cache
def _tilted_light_words() -> set[str]:
    return spellings(entries()["light"]["tilted"])


@lru_cache(maxsize=4096)
def label_of(name: str) -> Label:
    """What a column's name says. Every word of it counts, so `wind_direction` and `ghi_clear` have no meaning."""
    words = _words(name)
    known = _groups_by_spelling()
    groups = {known[word] for word in words if word in known}
    units = tuple(_units_by_spelling()[word] for word in words if word in _units_by_spelling())
    heights = [height for height in map(_height_m, words) if height is not None]
    unknown = tuple(
        word
        for word in words
        if word not in known and word not in _units_by_spelling() and _height_m(word) is None
    )

    is_light = bool(groups & _LIGHT_GROUPS or _tilted_light_words().intersection(words))
    other = next((heading for heading in entries()["others"] if heading in groups), None)
    if is_light and other is None and "degrees" in groups:
        other = TILTED
    if other == TILTED and not is_light:
        other = "of a tilted plane"
    meaning, fit = (None, Fit.VAGUE) if other else _meaning(groups - _MEANINGLESS_GROUPS)
    if meaning is not None:
        has_wrong_unit = units and not any(unit.kind in _UNIT_KINDS[meaning] for unit in units)
        is_aloft = meaning not in LIGHT and heights and heights[0] > _HIGHEST_AIR_M
        if is_aloft:
            meaning, other = None, "far above the ground"
        elif has_wrong_unit and meaning not in groups:
            meaning, other = None, "in a unit of something else"
        elif unknown:
            fit = max(fit, Fit.EXTRA_WORDS)
    is_about_light = (is_light or other == SUNSHINE) and other != _FLAG
    height_m = heights[0] if heights else None
    return Label(name, meaning, fit, other, frozenset(groups), unknown, units, height_m, is_about_light)


def convention_for(name: str, names: Iterable[str]) -> dict[str, Any] | None:
    """The entry that gives the unit in which a source publishes this column, among these others."""
    beside = {spelling(other) for other in names}
    for entry in entries()["conventions"]:
        is_of_source = "beside" not in entry or beside & spellings(entry["beside"])
        if is_of_source and spelling(name) in spellings(entry["names"]):
            return dict(entry)
    return None


@cache
def month_numbers() -> dict[str, int]:
    """From 1, by the `spelling` of a month's name."""
    months = enumerate(entries()["calendar"]["months"], 1)
    return {word: number for number, words in months for word in spellings(words)}
