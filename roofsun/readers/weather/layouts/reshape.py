"""Published data that is no table with a row for each time, rewritten as the lines of one."""

import calendar
import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from roofsun.readers.tabular.sheet import Line
from roofsun.readers.tabular.sniffer import separator_of_csv, split

_MONTHS = [name.upper() for name in calendar.month_abbr[1:]]
# Open-Meteo's tables, the most useful first.
_OPEN_METEO_TABLES = ("hourly", "minutely_15", "daily")
_CLIMATOLOGY_YEAR = "2023"
# The preamble of a table that was a bare list of records.
JSON_LIST = "a list in JSON"


def as_table(lines: list[Line]) -> list[Line]:
    """The lines themselves, unless they are of a kind that is rewritten."""
    first = lines[0].text.lstrip(' "\ufeff') if lines else ""
    if re.match(r"\{\s*(\"|$)|\[\s*(\{|$)", first):
        return _from_json(json.loads("\n".join(line.text for line in lines).lstrip("\ufeff"))) or lines
    if "utc_offset_seconds" in first:
        return _open_meteo_table(lines)
    if first.startswith("Latitude (decimal degrees)"):
        return _pvgis_months(lines)
    return _power_months(lines) if first.startswith(("-BEGIN HEADER-", "PARAMETER")) else lines


def _numbered(preamble: Iterable[str], rows: Iterable[Iterable[object]]) -> list[Line]:
    texts = (";".join("" if cell is None else str(cell) for cell in row) for row in rows)
    return [Line(number, text) for number, text in enumerate([*preamble, *texts], 1)]


def _records(preamble: list[str], records: list[Mapping[str, Any]]) -> list[Line]:
    names = list(records[0])
    return _numbered(preamble, [names, *([record.get(name) for name in names] for record in records)])


def _from_json(document: Any) -> list[Line] | None:
    """Open-Meteo, PVGIS's months, and lists of records, as STRÅNG and Solcast give them."""
    if isinstance(document, list):
        if "utc_offset_seconds" not in document[0]:
            return _records([JSON_LIST], document)
        if len(document) > 1:
            raise ValueError(f"it holds {len(document)} places; ask for one")
        [document] = document
    if table := next((key for key in _OPEN_METEO_TABLES if key in document), None):
        units = document.get(f"{table}_units", {})
        names = [
            f"{name} ({units[name]})" if name in units and name != "time" else name
            for name in document[table]
        ]
        keys = ["latitude", "longitude", "utc_offset_seconds"]
        about = [keys, [document.get(key) for key in keys]]
        return _numbered([], [*about, names, *zip(*document[table].values(), strict=True)])
    if "monthly" in document.get("outputs", {}):
        location = document["inputs"]["location"]
        return _records(
            [f"{key}: {value}" for key, value in location.items()], document["outputs"]["monthly"]
        )
    records = document.get("estimated_actuals")
    return _records([], records) if records else None


def _open_meteo_table(lines: list[Line]) -> list[Line]:
    """One download may hold the present, hours and days, each under a header of its own. The longest is kept."""
    starts = [k for k, line in enumerate(lines) if re.match(r'"?(location_id\W+)?time\b', line.text)]
    if not starts:
        return lines
    tables = [lines[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]
    with_light = [table for table in tables if re.search("radiation|irradiance", table[0].text)]
    return lines[: starts[0]] + max(with_light or tables, key=len)


def _pvgis_months(lines: list[Line]) -> list[Line]:
    """PVGIS puts one tab or two between cells, and a legend below."""
    header = next((k for k, line in enumerate(lines) if re.match(r'"?year\W+month', line.text)), None)
    if header is None:
        return lines
    rows = [lines[header], *(line for line in lines[header:] if re.match(r'"?\d{4}\b', line.text))]
    return lines[:header] + [Line(number, re.sub(r"\t+", "\t", text)) for number, text in rows]


def _power_months(lines: list[Line]) -> list[Line]:
    """NASA POWER's months and climatologies have a row for each parameter and year, and a column for each month."""
    header = next((k for k, line in enumerate(lines) if re.match(r'"?PARAMETER\b.*JAN', line.text)), None)
    if header is None:
        return lines
    separator = separator_of_csv(lines[header].text)
    names = split(lines[header].text, separator)
    by_month: dict[tuple[str, int], dict[str, Any]] = {}
    for line in lines[header + 1 :]:
        row = dict(zip(names, split(line.text, separator), strict=False))
        year = row.get("YEAR", _CLIMATOLOGY_YEAR)
        for month, name in enumerate(_MONTHS, 1):
            record = by_month.setdefault((year, month), {"YEAR": year, "MO": month, "DY": 1})
            if row["PARAMETER"] in record:
                raise ValueError("it holds several places; ask for a single point")
            record[row["PARAMETER"]] = row.get(name)
    return _records([line.text for line in lines[:header]], [by_month[key] for key in sorted(by_month)])
