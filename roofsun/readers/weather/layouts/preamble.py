"""What the lines above a table state: its place, time zone, stamps, units and marks for no value."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from roofsun.assumptions import Answer, Basis
from roofsun.notes import Notes
from roofsun.readers.tabular.sheet import Sheet, bare
from roofsun.readers.tabular.sniffer import is_number, separator_of_csv, split, to_number
from roofsun.readers.weather.record import Place

DEGREES_PER_HOUR = 15
# The zones in use, in hours ahead of UTC.
_ZONE_RANGE_H = (-12, 14)

_NUMBER = r"[-+−]?\d+(?:[.,]\d+)?"
# Between a key and its value: perhaps a remark in brackets, and then punctuation.
_TO_VALUE = r"""\.?\s*(?:\([^)]*\)|\[[^\]]*\])?[\s:=,;|"]*"""
_ANGLE = (
    rf"(?P<degrees>{_NUMBER})(?:\s*°\s*(?P<minutes>[\d.]+)\s*['′](?:\s*(?P<seconds>[\d.]+)\s*[\"″])?)?"
    r"\s*(?:°|deg(?:rees)?)?\s*(?P<side>[NSEW]\b|north|south|east|west)?"
)
_LATITUDE = "latitude|lat|breitengrad|breite"
_LONGITUDE = "longitude|long|lon|lng|längengrad|länge"
_ZONE_KEY = r"\b(?:time[ _]?(?:zone|reference|standard)|zeitzone|tz|times? (?:are |is )?in)"
_OFFSET = r"(?P<sign>[-+−]?)\s*(?P<hours>\d\d?(?:[.,]\d+)?)(?::?(?P<minutes>\d\d))?\b"
_STAMP_WORDS = {"start": "start|beginning", "middle": "cent(?:er|re)|middle", "end": "end"}
_NO_VALUE = r"no[ _-]?(?:data|value)|missing|fill[ _]value|fehlwert|fehlkennung"
_IN_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
# Such a mark may also be a real temperature of the air, in °C.
_AIR_RANGE = (-90, 65)
_TEMPERATURE_NAME = re.compile(r"temp|^t(air|amb|dry|2m|a)?$")


def _text(sheet: Sheet) -> str:
    """The preamble. A row of keys above a row of values, as in SAM and Open-Meteo, comes first as `key: value`."""
    lines = sheet.preamble
    for k, line in enumerate(lines[:-1]):
        separator = separator_of_csv(line)
        keys = split(line, separator)
        if sum(bool(re.fullmatch(f"{_LATITUDE}|{_LONGITUDE}", bare(key))) for key in keys) == 2:
            values = split(lines[k + 1], separator)
            if not any(map(is_number, keys)):
                pairs = [f"{key}: {value}" for key, value in zip(keys, values, strict=False)]
                return "\n".join([*pairs, *lines[:k], *lines[k + 2 :]])
    return "\n".join(lines)


def _angle(text: str, keys: str) -> float | None:
    found = re.search(rf"\b(?:{keys}){_TO_VALUE}{_ANGLE}", text, re.IGNORECASE)
    if found is None:
        return None
    size = abs(to_number(found["degrees"]))
    size += float(found["minutes"] or 0) / 60 + float(found["seconds"] or 0) / 3600
    is_negative = found["degrees"][0] in "-−" or (found["side"] or "N")[0].upper() in "SW"
    return -size if is_negative else size


def place(sheet: Sheet) -> Place | None:
    """From a latitude and a longitude in degrees. Longitudes may run to 360."""
    text = _text(sheet)
    longitude = _angle(text, _LONGITUDE)
    latitude = _angle(text, _LATITUDE)
    if longitude is None or latitude is None or abs(latitude) > 90 or abs(longitude) > 360:
        return None
    return Place(longitude - 360 if longitude > 180 else longitude, latitude)


def zone_h(sheet: Sheet) -> float | None:
    """Hours ahead of UTC."""
    text = _text(sheet)
    if found := re.search(rf"(?i)utc.offset.seconds{_TO_VALUE}({_NUMBER})", text):
        return to_number(found[1]) / 3600
    # NSRDB also gives a local time zone, which need not be that of its rows.
    key = rf"(?<!local ){_ZONE_KEY}{_TO_VALUE}"
    if found := re.search(rf"{key}(?:UTC|GMT)?\s*{_OFFSET}", text, re.IGNORECASE):
        hours = to_number(found["hours"]) + int(found["minutes"] or 0) / 60
        hours = -hours if found["sign"] in ("-", "−") and hours else hours
        return hours if _ZONE_RANGE_H[0] <= hours <= _ZONE_RANGE_H[1] else None
    if re.search(rf"{key}(UTC?\b|GMT\b|universal)|through \S+ in UTC", text, re.IGNORECASE):
        return 0.0
    where = place(sheet)
    if where and re.search(rf"{key}true solar", text, re.IGNORECASE):
        return where.longitude / DEGREES_PER_HOUR
    if where and re.search(r"through \S+ in LST", text):  # NASA POWER's solar time, in strips of 15°
        return float(round(where.longitude / DEGREES_PER_HOUR))
    return None


def stamp(sheet: Sheet) -> str | None:
    """From words such as `center of the interval`, unless several stamps are spoken of."""
    text = "\n".join(sheet.preamble)
    stamps = [
        stamp
        for stamp, words in _STAMP_WORDS.items()
        if re.search(rf"(?<!/)\b({words}) of (the |each )?(\w+ )?(interval|period|hour)", text, re.IGNORECASE)
    ]
    return stamps[0] if len(stamps) == 1 else None


def unit(sheet: Sheet, column: str) -> str | None:
    """What stands last in brackets in the column's name, or else on its line of a legend: `GHI - global [Wh/m2]`."""
    legend = (line for line in sheet.preamble if re.match(rf'[#\s"]*{re.escape(column)}[\s:]', line))
    for text in (column, *legend):
        if found := _IN_BRACKETS.findall(text):
            return str(next((unit for unit in reversed(found) if "/" in unit), found[-1]))
    return None


def marks(sheet: Sheet) -> list[float]:
    """The numbers that stand for no value. Only one that is negative or all nines is believed."""
    pattern = rf"(?:{_NO_VALUE})[^\d\n]*?(?<![\w.])([-−]\d+(?:[.,]\d+)?|99+(?:[.,]9+)?)(?![\d%]| %)"
    return sorted({to_number(mark) for mark in re.findall(pattern, "\n".join(sheet.preamble), re.IGNORECASE)})


def without_marks(sheet: Sheet, marks: Collection[float], notes: Notes) -> Sheet:
    """The sheet with empty cells in place of the marks. A temperature keeps those that the air can have."""
    if not marks:
        return sheet
    cells = sheet.cells.copy()
    for column in sheet.names:
        is_temperature = _TEMPERATURE_NAME.search(bare(column))
        meant = [mark for mark in marks if not (is_temperature and _AIR_RANGE[0] < mark < _AIR_RANGE[1])]
        marked = [cell for cell in cells[column].unique() if is_number(cell) and to_number(cell) in meant]
        if marked:
            cells[column] = cells[column].mask(np.asarray(cells[column].isin(marked)), "")
    listed = " and ".join(f"{mark:g}" for mark in marks)
    notes.assume(sheet.name, "the mark for no value", None, Answer(listed, Basis.FILE))
    return replace(sheet, cells=cells)
