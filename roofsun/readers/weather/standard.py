"""EPW, TMY2, TMY3 and PVGIS files, through pvlib's readers. Each reader takes the lines of a file."""

import io
import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pvlib import iotools

from roofsun.arrays import Array, rank_within
from roofsun.readers.tabular.sniffer import separator_of_csv, split
from roofsun.readers.tabular.times import seconds_of, wall_seconds
from roofsun.readers.weather.record import Clock, Place, Weather

# What pvlib's readers return beside the table. Its keys differ with the format.
_Metadata = Mapping[str, Any]

_FIELDS = ("ghi", "dhi", "dni", "temp_air", "wind_speed")
_EPW_HEADER_LINES = 8
_EPW_COLUMNS = 35
# The values that stand for none.
_EPW_MISSING = {"temp_air": 99.9, "wind_speed": 999}
# A file's header lies within this many characters of its start.
_HEADER_CHARACTERS = 10_000


def _as_published(lines: list[str]) -> str:
    """Undo what a spreadsheet does to a comma-separated file: another separator, decimal commas, padding."""

    def without_commas(cell: str) -> str:
        return re.sub(r"(?<=\d),(?=\d)", ".", cell).replace(",", " ")

    separator = separator_of_csv(lines[len(lines) // 2])
    return "".join(",".join(map(without_commas, split(line, separator))) + "\n" for line in lines)


def _values(table: pd.DataFrame) -> dict[str, Array]:
    return {name: table[name].to_numpy(float) for name in _FIELDS if name in table}


def _place(metadata: _Metadata) -> Place:
    return Place(metadata["longitude"], metadata["latitude"])


def read_epw(lines: list[str]) -> Weather:
    """An EnergyPlus year. Hours are numbered 1 to 24 in standard time, and an hour may have several rows."""
    text = _as_published(lines)
    published = text.splitlines()
    header = published[:_EPW_HEADER_LINES]
    # Years mean nothing here, and pvlib stumbles over a 29 February in one that has none.
    rows = [
        "2020," + row.partition(",")[2] + "," * (_EPW_COLUMNS - 1 - row.count(","))
        for row in published[_EPW_HEADER_LINES:]
    ]
    table, metadata = iotools.read_epw(io.StringIO("\n".join([*header, *rows])))
    month, day, hour = (table[name].to_numpy() for name in ("month", "day", "hour"))
    hour_start_s = seconds_of(2020, month, day, hour - 1)
    row_in_hour = rank_within(hour_start_s)
    values = _values(table)
    for name, missing in _EPW_MISSING.items():
        values[name] = np.where(values[name] >= missing, np.nan, values[name])

    offset = re.search(r"Irradiance Time Offset \(h\):\s*(\S+)", text[:_HEADER_CHARACTERS])
    is_pvgis = bool(offset) or ("ECMWF/ERA" in header[0] and "unknown" in header[0])
    clocks = [Clock(metadata["TZ"], "start")]
    if offset:
        # PVGIS counts its offset from the end of the hour, and keeps the rows in UTC whatever the header says.
        clocks = [Clock(zone, "middle", (1 + float(offset[1])) * 3600) for zone in (0.0, metadata["TZ"])]
    elif is_pvgis:
        clocks += [Clock(0.0, "middle"), Clock(0.0, "start")]
    return Weather(
        "PVGIS EPW" if is_pvgis else "EPW",
        hour_start_s + row_in_hour * 3600 / (row_in_hour.max() + 1),
        values,
        clocks,
        typical=True,
        place=_place(metadata),
        has_horizon=is_pvgis,
        instants=bool(offset),
    )


def read_tmy3(lines: list[str]) -> Weather:
    """NREL's typical year as CSV. Each row ends at its time, in standard time."""
    table, metadata = iotools.read_tmy3(
        io.StringIO(_as_published(lines)), coerce_year=2023, map_variables=True
    )
    clocks = [Clock(metadata["TZ"], "end")]
    return Weather(
        "TMY3", wall_seconds(table.index), _values(table), clocks, typical=True, place=_place(metadata)
    )


def read_tmy2(lines: list[str], folder: Path) -> Weather:
    """NREL's older typical year, in fixed columns. pvlib reads it only from a file, which goes in `folder`."""
    # pvlib splits the first line at spaces, which a town's name may have.
    first = re.sub(r"^\s*(\d{5}) .*? ([A-Z]{2}\s+-?\d+ [NS])", r" \1 TOWN \2", lines[0])
    copy = folder / "copy.tm2"
    copy.write_text("\n".join([first, *lines[1:]]) + "\n", "ascii", "replace")
    table, metadata = iotools.read_tmy2(copy)
    values = {name.lower(): table[name].to_numpy(float) for name in ("GHI", "DHI", "DNI")}
    # Air data is in tenths.
    values |= {"temp_air": table["DryBulb"].to_numpy() / 10, "wind_speed": table["Wspd"].to_numpy() / 10}
    end_s = seconds_of(2023, *(table[name].to_numpy() for name in ("month", "day", "hour")))
    return Weather(
        "TMY2", end_s, values, [Clock(metadata["TZ"], "end")], typical=True, place=_place(metadata)
    )


def read_pvgis(lines: list[str]) -> Weather:
    """A typical year or an hourly series, as CSV or JSON."""
    form = "json" if lines[0].lstrip().startswith("{") else "csv"
    text = "\n".join(lines) if form == "json" else _as_published(lines)
    if "time(UTC)" not in text[:_HEADER_CHARACTERS]:
        return _pvgis_series(text, form)
    table, metadata = iotools.read_pvgis_tmy(io.BytesIO(text.encode()), form)
    return from_pvgis(table, metadata["inputs"], f"PVGIS {form.upper()}")


def from_pvgis(table: pd.DataFrame, inputs: _Metadata, format: str) -> Weather:
    """A typical year, with the `inputs` that PVGIS echoes. Its values are instants, a stated time after the hour."""
    location = {key.replace(" ", "_"): value for key, value in inputs.get("location", inputs).items()}
    return Weather(
        format,
        wall_seconds(table.index),
        _values(table),
        [Clock(0.0, "middle", location.get("irradiance_time_offset", 0) * 3600)],
        typical=True,
        place=_place(location),
        has_horizon=_has_horizon(inputs),
        instants=True,
    )


def _pvgis_series(text: str, form: str) -> Weather:
    """PVGIS's hourly series are on a plane of the user's choice, so only a horizontal one is weather."""
    slope = re.search(r'Slope: (\d+)|"slope":\s*\{\s*"value":\s*(\d+)', text)
    if not slope or int(slope[1] or slope[2]):
        raise ValueError("its irradiance is on a tilted or tracking plane; ask PVGIS for a slope of 0")
    if form == "csv":  # pvlib needs the blank line between the rows and the legend
        text = re.sub(r"(?m)^(\d{8}:\d{4},.*\n)(?!\d{8}:)", r"\1\n", text)
    table, metadata = iotools.read_pvgis_hourly(io.StringIO(text), form)
    on_horizontal = {"poa_global": "ghi", "poa_direct": "bhi", "poa_sky_diffuse": "dhi"}
    light = {name: table[column].to_numpy(float) for column, name in on_horizontal.items() if column in table}
    inputs = json.loads(text)["inputs"] if form == "json" else metadata["inputs"]
    return Weather(
        f"PVGIS hourly {form.upper()}",
        wall_seconds(table.index),
        light | _values(table),
        [Clock(0.0, "middle")],
        place=_place(inputs.get("location", inputs)),
        has_horizon=_has_horizon(inputs),
        instants=True,
    )


def _has_horizon(inputs: _Metadata) -> bool:
    """PVGIS applies its horizon unless told not to, and only its JSON says which."""
    return bool(inputs.get("meteo_data", {}).get("use_horizon", True))
