"""How a published layout is described, and how a table is read by that description."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError, some
from roofsun.readers.tabular.sheet import Line, Sheet, find_sheet
from roofsun.readers.tabular.sniffer import SAMPLE_LINES
from roofsun.readers.tabular.times import Times, read_times
from roofsun.readers.weather import plain
from roofsun.readers.weather.columns import Table
from roofsun.readers.weather.layouts import preamble
from roofsun.readers.weather.national import Region
from roofsun.readers.weather.record import Clock, ColumnChoice, DailyTotals, MonthlyTotals, Place, Weather
from roofsun.readers.weather.vocabulary import LIGHT, label_of
from roofsun.sky.sun import DAY_S

_SHORTEST_MONTH_S = 28 * DAY_S
# Any value from here down is a mark for none, whatever its unit.
_MARKS_FROM = -99
_SI_UNITS = dict.fromkeys(LIGHT, "W/m2") | {"temp_air": "°C", "wind_speed": "m/s"}


@dataclass(frozen=True)
class Layout:
    """A service's table. Whatever a file's own preamble states overrules the entry."""

    name: str
    header: str  # names that it has beside a column of light, in lower case and without punctuation
    columns: Mapping[str, str]  # the quantity in each column; of two with one quantity, the first is read
    signature: str = ""  # a pattern that its top must match, if the header does not tell it from others
    unit: str | None = "W/m2"  # of light; None if the file must say
    diffuse_fraction: str | None = None  # the column of DHI / GHI
    seconds: Callable[[Sheet], Array] | None = None  # None if its times are as in a plain table
    zone: float | Callable[[Sheet], float | None] = preamble.zone_h  # in hours ahead of UTC
    stamps: tuple[str, ...] = ("middle", "start", "end")  # those that it may have, the most usual first
    instants: bool = False
    place: Callable[[Sheet], Place | None] = preamble.place
    region: Region | None = None  # for a file that names no place

    @cached_property
    def _light_keys(self) -> set[str]:
        return {_key(column) for column, quantity in self.columns.items() if quantity in LIGHT}

    def is_header(self, keys: set[str]) -> bool:
        """Whether names, each made a `_key`, are this layout's. A line of a legend has a dash on its own."""
        return bool(keys & self._light_keys) and keys >= set(self.header.split()) and "-" not in keys


@lru_cache(maxsize=4096)
def _key(name: str) -> str:
    """A column's name without case, punctuation or a final bracket. `H(h)_m` and `H(i)_m` stay distinct."""
    return re.sub(r"[\W_]", "", re.sub(r"[(\[][^(\[]*[)\]]$", "", name.casefold())) or name


def find_layout(name: str, lines: list[Line], layouts: Sequence[Layout]) -> tuple[Layout, Sheet] | None:
    """The first of the layouts that the file has, and its table."""
    top = "\n".join(line.text for line in lines[:SAMPLE_LINES])
    possible = [layout for layout in layouts if re.search(layout.signature, top)]

    def layout_of(names: list[str]) -> Layout | None:
        keys = set(map(_key, names))
        return next((layout for layout in possible if layout.is_header(keys)), None)

    sheet = find_sheet(name, lines, layout_of)
    layout = layout_of(sheet.names) if sheet else None
    return (layout, sheet) if layout and sheet else None


def read_layout(layout: Layout, sheet: Sheet, choice: ColumnChoice) -> Weather | DailyTotals | MonthlyTotals:
    """Rows of a day or a month give totals."""
    sheet = preamble.without_marks(sheet, preamble.marks(sheet), choice.notes)
    times = Times(layout.seconds(sheet), in_utc=False) if layout.seconds else read_times(sheet)
    zone_h = layout.zone(sheet) if callable(layout.zone) else layout.zone
    place = layout.place(sheet)
    step_s = plain.usual_step_s(times.seconds)
    length_s = _lengths_s(times.seconds, step_s)
    values = {
        quantity: _in_si(layout, sheet, column, quantity, length_s, choice)
        for quantity, column in _columns(layout, sheet, choice).items()
    }
    if layout.diffuse_fraction in sheet.names and "ghi" in values and "dhi" not in values:
        values["dhi"] = values["ghi"] * sheet.numbers(str(layout.diffuse_fraction))
    if step_s >= DAY_S:
        local_s = times.seconds + (zone_h or 0) * 3600 * times.in_utc
        return replace(_totals(layout, sheet.name, local_s, values, choice), place=place)

    zones: Sequence[float | str] = plain.UNSTATED_ZONES if zone_h is None else [zone_h]
    stamp = preamble.stamp(sheet)
    stamps = [stamp] if stamp else layout.stamps
    region = None if place else layout.region
    return Weather(
        layout.name,
        times.seconds,
        values,
        [Clock(zone, stamp) for zone in ([0.0] if times.in_utc else zones) for stamp in stamps],
        typical=plain.has_months_of_different_years(times.seconds) or _lacks_leap_day(times.seconds, step_s),
        place=region.middle if region else place,
        place_slack_km=region.radius_km if region else 0,
        instants=layout.instants,
        lines=sheet.cells.index.to_numpy(),
    )


def _columns(layout: Layout, sheet: Sheet, choice: ColumnChoice) -> dict[str, str]:
    """The column of each quantity. Those that the user names come before the layout's."""
    by_key = {_key(name): name for name in reversed(sheet.names)}
    columns = {}
    for quantity, name in choice.named.items():
        if _key(name) not in by_key:
            raise DataError(
                f"{sheet.name}: it has no column {name!r}. Give --weather-columns one of: {some(sheet.names, 30)}."
            )
        columns[quantity] = name if name in sheet.names else by_key[_key(name)]
    for name, quantity in layout.columns.items():
        if _key(name) in by_key and by_key[_key(name)] not in columns.values():
            columns.setdefault(quantity, by_key[_key(name)])
    return columns


def _lengths_s(seconds: Array, step_s: float) -> Array:
    """How long each row lasts, if `step_s` is the usual time between them."""
    if step_s < _SHORTEST_MONTH_S:
        return np.full(len(seconds), max(step_s, 1))
    months = seconds.astype("datetime64[s]").astype("datetime64[M]")
    return np.asarray(((months + 1).astype("datetime64[s]") - months.astype("datetime64[s]")).astype(float))


def _in_si(
    layout: Layout, sheet: Sheet, column: str, quantity: str, length_s: Array, choice: ColumnChoice
) -> Array:
    """A column in W/m², °C or m/s. Its unit is the user's, the file's or the layout's."""
    usual = layout.unit if quantity in LIGHT else _SI_UNITS[quantity]
    if usual is None and length_s.max() < DAY_S:
        usual = "W/m2"  # over an hour, Wh/m² is the same
    typed = re.findall(r"[(\[](.*)[)\]]$", choice.named.get(quantity, ""))
    labels = (label_of(text) for text in (*typed, preamble.unit(sheet, column), usual) if text)
    label = next((label for label in labels if label.unit_for(quantity)), None)
    unit = label.unit_for(quantity) if label else None
    if label is None or unit is None:
        raise DataError(
            f"{sheet.name}: column {column!r} states no known unit, and {layout.name} has several. Keep the lines "
            f'above the table, or pass --weather-columns "{quantity}={column} (kWh/m2/day)".'
        )
    is_per_day = "daily" in label.groups
    taken = f"the column {column!r}, in {unit.symbol}{' a day' if is_per_day else ''}"
    basis = Basis.OPTION if quantity in choice.named else Basis.FILE
    answer = Answer(taken, basis, f"that is its meaning in {layout.name}")
    choice.notes.assume(sheet.name, quantity, "--weather-columns", answer)

    values = sheet.numbers(column)
    values = np.where(values <= _MARKS_FROM, np.nan, values) * unit.factor + unit.offset
    return np.asarray(values / (DAY_S if is_per_day else length_s) if unit.kind == "energy" else values)


def _totals(
    layout: Layout, name: str, seconds: Array, means: dict[str, Array], choice: ColumnChoice
) -> DailyTotals | MonthlyTotals:
    """From each row's start on the local clock, and its `means` in W/m², °C and m/s."""
    columns = {
        f"{quantity} ({_SI_UNITS[quantity]})": values
        for quantity, values in means.items()
        if not np.isnan(values).all()
    }
    if not any(column.startswith("ghi") for column in columns):
        raise DataError(f"{name}: it has no totals of global horizontal irradiation. Download those too.")
    # These columns are ours, and the file's are already in the notes.
    table = Table(name, list(columns), columns.__getitem__)
    totals = plain.read_totals(table, seconds, ColumnChoice(), f"{layout.name} daily")
    if totals is None:
        raise DataError(
            f"{name}: its rows are neither days nor months. Download it by the hour, day or month."
        )
    if isinstance(totals, MonthlyTotals) and len(seconds) > len(totals.ghi):
        answer = Answer("the mean of its years", Basis.EVIDENCE, f"it has {len(seconds)} months")
        choice.notes.assume(name, "each month's total", None, answer)
    return totals


def _lacks_leap_day(seconds: Array, step_s: float) -> bool:
    """Whether the rows are a leap year with all but its 29 February, as NSRDB gives it unless asked."""
    return len(seconds) * step_s == 365 * DAY_S and np.ptp(seconds) + step_s == 366 * DAY_S
