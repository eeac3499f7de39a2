"""Green Button's XML (NAESB ESPI): an Atom feed whose entries point at each other by links.

A MeterReading links to its ReadingType, which says what is measured, and to its IntervalBlocks.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError, some
from roofsun.notes import Notes
from roofsun.readers.files import File
from roofsun.readers.gis.xml_stream import Element, outermost, text_of
from roofsun.readers.meters.record import Readings
from roofsun.readers.meters.use import Use
from roofsun.readers.tabular.times import Times
from roofsun.readers.text import head

# ESPI's codes.
_WATT_HOURS = "72"
_FORWARD = "1"
_ELECTRICITY = ("1", "2")  # metered on the secondary or the primary side
_NOT_APPLICABLE = "0"


class _ReadingType(NamedTuple):
    is_use: bool
    power_of_ten: int


class _Feed(NamedTuple):
    types: dict[str, _ReadingType]  # by their own address
    meter_readings: list[list[str]]  # the addresses that each links to
    intervals: dict[str, list[list[float]]]  # start, duration and value, by the address of their blocks


def is_green_button(file: File) -> bool:
    start = head(file.path).lstrip()
    return start.startswith("<") and "naesb.org/espi" in start


def read_green_button(file: File, notes: Notes) -> Readings:
    """The energy that is delivered to the customer. Of a fine and a coarse series of it, the fine one."""
    feed = _read_feed(file)
    series = {}
    for address, intervals in feed.intervals.items():
        reading_type = _type_of(feed, address)
        if reading_type and reading_type.is_use and len(intervals) > 2:
            series[address] = (np.unique(intervals, axis=0), reading_type.power_of_ten)
    if not series:
        raise DataError(
            f"{file.name}: this Green Button file has no intervals of delivered electricity in Wh. Download the "
            "electricity use by the hour or finer."
        )
    lengths_s = {address: np.median(rows[:, 1]) for address, (rows, _) in series.items()}
    finest = [address for address in series if lengths_s[address] == min(lengths_s.values())]
    if len(finest) > 1:
        raise DataError(
            f"{file.name}: it holds the use of {len(finest)} meters ({some(finest, 3)}). Download one meter's."
        )
    rows, power_of_ten = series[finest[0]]
    start_s, _, values = rows.T
    notes.assume(file.name, "the electricity use", None, Answer("the delivered energy", Basis.FILE))
    unit = f"Wh × 10^{power_of_ten}" if power_of_ten else "Wh"
    notes.assume(file.name, "the unit of use", None, Answer(unit, Basis.FILE))
    use = Use(["delivered energy"], values[np.newaxis] * 10.0 ** (power_of_ten - 3), is_energy=True)
    return Readings(file.name, "Green Button XML", Times(start_s, in_utc=True), use, stamp="start")


def _read_feed(file: File) -> _Feed:
    feed = _Feed({}, [], defaultdict(list))
    for entry in outermost(file, ["entry"]):
        links = [(link.get("rel"), link.get("href", "")) for link in entry.iterfind("{*}link")]
        own = dict(links).get("self", "")
        if (reading_type := entry.find(".//{*}ReadingType")) is not None:
            feed.types[own] = _reading_type(file, reading_type)
        if entry.find(".//{*}MeterReading") is not None:
            feed.meter_readings.append([own, *(address for rel, address in links if rel == "related")])
        blocks = dict(links).get("up") or own.rpartition("/")[0]
        for reading in entry.iterfind(".//{*}IntervalReading"):
            paths = ("{*}timePeriod/{*}start", "{*}timePeriod/{*}duration", "{*}value")
            feed.intervals[blocks].append([_count(file, reading, path) for path in paths])
    return feed


def _reading_type(file: File, element: Element) -> _ReadingType:
    is_use = (
        text_of(element, "{*}uom") == _WATT_HOURS
        and text_of(element, "{*}flowDirection") in (None, _NOT_APPLICABLE, _FORWARD)
        and text_of(element, "{*}commodity") in (None, _NOT_APPLICABLE, *_ELECTRICITY)
    )
    power = "{*}powerOfTenMultiplier"
    return _ReadingType(is_use, int(_count(file, element, power, -12, 12)) if text_of(element, power) else 0)


def _count(file: File, element: Element, path: str, least: float = 0, most: float = 2**47) -> float:
    """The number at a path."""
    text = text_of(element, path) or ""
    try:
        number = float(text)
    except ValueError:
        number = np.nan
    if not least <= number <= most:
        raise DataError(
            f"{file.name}: line {element.sourceline}: {text[:60]!r} is no valid {path.rpartition('}')[2]}. "
            "Download the file again."
        )
    return number


def _type_of(feed: _Feed, blocks: str) -> _ReadingType | None:
    """The type of the intervals at an address. A file with one type may leave out the links."""
    for own, *related in feed.meter_readings:
        if blocks in related or blocks.startswith(f"{own}/"):
            for address in related:
                if address in feed.types:
                    return feed.types[address]
    return next(iter(feed.types.values())) if len(feed.types) == 1 else None
