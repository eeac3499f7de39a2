"""Which column of a weather table holds what, and in which unit. Every choice is recorded."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis, two_readings
from roofsun.errors import DataError, did_you_mean, some
from roofsun.readers.tabular.sheet import bare
from roofsun.readers.weather import vocabulary
from roofsun.readers.weather.record import ColumnChoice
from roofsun.readers.weather.vocabulary import LIGHT, Fit, Label, Unit, label_of, unit_named
from roofsun.sky.sun import DAY_S

OPTION = "--weather-columns"
J_PER_KWH = 3.6e6

# What one row stands for: hours or less, a day or a month.
Span = Literal["hours", "day", "month"]
# Totals of DNI cannot be brought onto the horizontal.
_MEANINGS: dict[Span, tuple[str, ...]] = {
    "hours": (*LIGHT, "temp_air", "wind_speed"),
    "day": ("ghi", "dhi", "bhi", "temp_air", "wind_speed"),
    "month": ("ghi", "dhi", "bhi"),
}
# No air is this hot in °C or this cold in K.
_KELVIN_ABOVE = 200
# These stand for no value in any unit, and would not be known once converted.
_LOW_MARKS = (-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999)
_HIGH_MARKS = (9999, 99999)
# Wherever people live, the brightest days of a year have this much GHI, in kWh/m².
_BRIGHT_DAY_KWH_M2 = (3.5, 11)
_DAILY_UNITS = ("kWh/m²", "MJ/m²", "W/m²", "J/cm²", "Wh/m²", "J/m²")
# Fewer days than this may lack a summer.
_DAYS_WITH_SUMMER = 300


@dataclass(frozen=True)
class Table:
    """A sheet or a DataFrame, as far as the choice of columns goes."""

    name: str  # for messages
    names: list[str]  # of its columns, without those that give the time
    numbers: Callable[[str], Array]  # reads one column


class Column(NamedTuple):
    label: Label
    values: Array  # (rows,): in W/m², J/m², °C or m/s, with NaN where there is no value
    is_energy: bool

    def mean(self, length_s: float) -> Array:
        """In W/m², °C or m/s, over rows of that length."""
        return self.values / max(length_s, 1) if self.is_energy else self.values

    def kwh_m2(self, days: Array | int) -> Array:
        """The total of rows that last so many days."""
        if not self.is_energy:
            return np.asarray(self.values * days * DAY_S / J_PER_KWH)
        return np.asarray(self.values / J_PER_KWH * (days if "daily" in self.label.groups else 1))


class _Pick(NamedTuple):
    label: Label
    basis: Basis
    reason: str = ""
    is_doubtful: bool = False


def has_light(names: list[str], choice: ColumnChoice | None = None) -> bool:
    """Whether a header names a column of light, even one of no use, or nearly has a name that the user gave."""
    named = choice.named.values() if choice else ()
    return any(label_of(name).is_about_light for name in names) or any(
        did_you_mean(bare(wanted), map(bare, names)) for wanted in named
    )


def read_columns(table: Table, choice: ColumnChoice | None, span: Span) -> dict[str, Column]:
    """The columns by their meaning. Refuses two columns for one meaning, and a table with no usable light."""
    choice = choice or ColumnChoice()
    picks = _pick_all(table, choice.named, span)
    columns: dict[str, Column] = {}
    units: dict[str, Answer[Unit]] = {}
    for meaning, (label, basis, reason, is_doubtful) in picks.items():
        values = table.numbers(label.name)
        values = np.where(np.isin(values, _LOW_MARKS), np.nan, values)
        if span != "hours":
            values = np.where(np.isin(values, _HIGH_MARKS), np.nan, values)
        answer = _stated_unit(table, label, meaning, values, choice.named.get(meaning))
        if answer is None and span == "day" and meaning in LIGHT:
            # A part of the light is too small to show its unit, and takes that of the first column.
            first = next(iter(units.values()), None)
            if first is None:
                answer = _daily_unit(table, label, values)
            else:
                answer = Answer(first.value, Basis.DEFAULT, "the other light is in that unit")
        units[meaning] = answer = answer or _usual_unit(meaning, values, span)
        unit = answer.value
        assert unit is not None
        columns[meaning] = Column(label, values * unit.factor + unit.offset, unit.kind == "energy")

        symbol = unit.symbol
        if span == "month" and unit.kind == "energy":
            symbol += " a day" if "daily" in label.groups else " a month"
        taken = Answer(f"the column {label.name!r}, in {symbol}", basis, reason, is_doubtful)
        choice.notes.assume(table.name, meaning, OPTION, taken)
        if answer.reason:
            in_unit = Answer(symbol, answer.basis, answer.reason, answer.is_doubtful)
            choice.notes.assume(
                table.name, f"the unit of {label.name!r}", _unit_remedy(meaning, label), in_unit
            )

    used = {pick.label.name for pick in picks.values()}
    if unused := [_described(label_of(name)) for name in table.names if name not in used]:
        choice.notes.remark(f"{table.name}: these columns are not used: {some(unused, 40)}.")
    return columns


def _described(label: Label) -> str:
    return f"{label.name} ({label.other})" if label.other else label.name


def _unit_remedy(meaning: str, label: Label) -> str:
    return f'{OPTION} "{meaning}={label.name} (UNIT)"'


def _is_whole_light(meanings: Collection[str]) -> bool:
    return "ghi" in meanings or ("dhi" in meanings and ("dni" in meanings or "bhi" in meanings))


def _pick_all(table: Table, named: Mapping[str, str], span: Span) -> dict[str, _Pick]:
    picks = {meaning: _Pick(label_of(_find(table, name)), Basis.OPTION) for meaning, name in named.items()}
    taken = {pick.label.name for pick in picks.values()}
    if len(taken) < len(picks):
        raise DataError(
            f"{table.name}: {OPTION} gives one column two meanings. Name another column for each."
        )
    free = [label for label in map(label_of, table.names) if label.name not in taken]
    candidates = [label for label in free if label.meaning in _MEANINGS[span] and label.meaning not in picks]
    candidates = _of_one_kind(candidates, picks)
    if span == "month" and not named and len(free) == 1 and (only := _only_column(free[0])):
        return {"ghi": only}

    meanings = {*picks, *(label.meaning for label in candidates)}
    present = [meaning for meaning in _MEANINGS[span] if meaning in meanings]
    if not _is_whole_light(present):
        raise _no_light(table, present, span)
    return {
        meaning: picks.get(meaning)
        or _pick(table, meaning, [label for label in candidates if label.meaning == meaning])
        for meaning in present
    }


def _find(table: Table, wanted: str) -> str:
    """The column that the user means. Case and a unit in brackets may differ."""
    if wanted in table.names:
        return wanted
    for spelled in (vocabulary.spelling, bare):
        alike = [name for name in table.names if spelled(name) == spelled(wanted)]
        if len(alike) == 1:
            return alike[0]
    raise DataError(
        f"{table.name}: {OPTION} names {wanted!r}, and there is no such column.{did_you_mean(wanted, table.names)} "
        f"Its columns are: {some(table.names, 40)}."
    )


def _of_one_kind(candidates: list[Label], named: dict[str, _Pick]) -> list[Label]:
    """Without the light that is not needed: vague names beside clear ones, and instants beside means."""

    def suffice(labels: list[Label]) -> bool:
        return _is_whole_light([*named, *(label.meaning for label in labels if label.meaning)])

    air = [label for label in candidates if label.meaning not in LIGHT]
    light = [label for label in candidates if label.meaning in LIGHT]
    if suffice(clear := [label for label in light if label.fit != Fit.VAGUE]):
        light = clear
    means = [label for label in light if "instant" not in label.groups]
    instants = [label for label in light if "instant" in label.groups]
    if any("instant" in pick.label.groups for meaning, pick in named.items() if meaning in LIGHT):
        return instants + air
    return (instants if suffice(instants) and not suffice(means) else means) + air


def _pick(table: Table, meaning: str, rivals: list[Label]) -> _Pick:
    """The column whose name fits best. Of air at several heights, that nearest to the standard height."""
    standard_m = vocabulary.entries()["meanings"][meaning].get("height_m")

    def rank(label: Label) -> tuple[Fit, bool, float]:
        off_m = abs(label.height_m - standard_m) if standard_m and label.height_m is not None else 0
        return label.fit, meaning not in LIGHT and _is_unsure(label), off_m

    best, *others = sorted(rivals, key=rank)
    for other in others:
        # A sheet numbers a name that comes again.
        is_twin = re.fullmatch(rf"{re.escape(best.name)}[ .]\d+", other.name)
        if (rank(other) == rank(best) or is_twin) and not _agree(table, best, other):
            remedy = f'{OPTION} "{meaning}=NAME" with the right one'
            tied = [repr(label.name) for label in others if label is other or rank(label) == rank(best)]
            raise two_readings(table.name, meaning, f"the column {best.name!r}", " or ".join(tied), remedy)
    if best.fit == Fit.VAGUE:
        return _Pick(best, Basis.DEFAULT, "it is light, though its name does not say on which plane", True)
    if meaning in LIGHT and (differing := [other for other in others if not _agree(table, best, other)]):
        return _Pick(best, Basis.EVIDENCE, f"its name fits better than {differing[0].name!r}", True)
    if best.fit == Fit.EXTRA_WORDS:
        reason = f"its name fits, apart from {' '.join(best.unknown)!r}"
        return _Pick(best, Basis.EVIDENCE, reason, is_doubtful=_is_unsure(best))
    return _Pick(best, Basis.FILE, "its name says so")


def _is_unsure(label: Label) -> bool:
    """`ghi_mast` is GHI wherever it stands, but `global_b` may be tilted, and `temp_b` a module's."""
    return bool(label.unknown) and not label.groups & {label.meaning, "horizontal", "normal", "air", "speed"}


def _agree(table: Table, first: Label, second: Label) -> bool:
    """Whether one column is a copy of the other."""
    if first.name == second.name:  # reading it is refused
        return True
    try:
        values = table.numbers(first.name), table.numbers(second.name)
    except DataError:
        return False
    return first.units == second.units and np.array_equal(*values, equal_nan=True)


def _only_column(label: Label) -> _Pick | None:
    """The one column beside the months is GHI, unless its name says something else."""
    if label.other or not label.groups <= {"neutral", "daily", "light"}:
        return None
    unit = label.unit_for("ghi")
    if label.units and unit is None:
        return None
    is_doubtful = "light" not in label.groups and (unit.lacks_area if unit else bool(label.unknown))
    return _Pick(label, Basis.DEFAULT, "it is the only one beside the months", is_doubtful)


def _no_light(table: Table, present: list[str], span: Span) -> DataError:
    labels = [label_of(name) for name in table.names]
    needs = f"It needs ghi, or else dhi with {'dni' if span == 'hours' else 'bhi'}."
    if tilted := [repr(label.name) for label in labels if label.other == vocabulary.TILTED]:
        return DataError(
            f"{table.name}: the light in {some(tilted, 3)} is on a tilted plane, and cannot be brought onto other "
            f"planes. {needs} Get the data for the horizontal or, if that plane is level, pass {OPTION} ghi=NAME."
        )
    found = [meaning for meaning in present if meaning in LIGHT]
    has = f"only {' and '.join(found)}" if found else "no column of irradiance"
    instead = [
        f" {label.name!r} is {label.other}." for label in labels if label.other and label.is_about_light
    ]
    return DataError(
        f"{table.name}: it has {has} (columns: {some(table.names, 40)}).{''.join(instead[:3])} {needs} "
        f"Is a column the global horizontal irradiance? Name it ghi, or pass {OPTION} ghi=NAME."
    )


def _peak(values: Array) -> float:
    """Nearly the highest value, so that a stray one does not count."""
    real = values[np.isfinite(values) & ~np.isin(values, _HIGH_MARKS)]
    return float(np.quantile(real, 0.99)) if len(real) else 0.0


def _stated_unit(
    table: Table, label: Label, meaning: str, values: Array, typed: str | None
) -> Answer[Unit] | None:
    """From the option, the column's name, or the convention of the source that uses that name."""
    if typed and (unit := label_of(typed).unit_for(meaning)):
        return Answer(unit, Basis.OPTION)
    if unit := label.unit_for(meaning):
        return Answer(unit, Basis.FILE)
    entry = vocabulary.convention_for(label.name, table.names)
    if entry is None or _peak(values) < entry.get("peak_above", -np.inf):
        return None
    reason = f"{entry['source']} gives it so"
    return Answer(unit_named(entry["unit"]), Basis.EVIDENCE, reason, entry.get("is_doubtful", False))


def _usual_unit(meaning: str, values: Array, span: Span) -> Answer[Unit]:
    if meaning == "temp_air":
        real = values[np.isfinite(values) & ~np.isin(values, _HIGH_MARKS)]
        if len(real) and _KELVIN_ABOVE < np.median(real) < 2 * _KELVIN_ABOVE:
            return Answer(unit_named("K"), Basis.EVIDENCE, "no air is that hot in °C")
    symbol = {"temp_air": "°C", "wind_speed": "m/s"}.get(meaning, "kWh/m²" if span == "month" else "W/m²")
    return Answer(unit_named(symbol), Basis.DEFAULT, "its name states none")


def _daily_unit(table: Table, label: Label, values: Array) -> Answer[Unit]:
    """The one unit in which the brightest days are as bright as summer days are."""
    least, most = _BRIGHT_DAY_KWH_M2
    peak = _peak(values)
    fitting = [
        unit
        for unit in map(unit_named, _DAILY_UNITS)
        if least <= peak * unit.factor * (1 if unit.kind == "energy" else DAY_S) / J_PER_KWH <= most
    ]
    if len(fitting) != 1:
        raise DataError(
            f"{table.name}: its rows are days, and the values of {label.name!r}, up to {peak:,.4g}, do not show their "
            "unit. Put it in the column's name, as in `ghi (kWh/m2)`, `ghi (J/cm2)` or, for a mean, `ghi (W/m2)`."
        )
    is_doubtful = len(values) < _DAYS_WITH_SUMMER
    return Answer(fitting[0], Basis.EVIDENCE, f"its brightest days have {peak:,.4g}", is_doubtful)
