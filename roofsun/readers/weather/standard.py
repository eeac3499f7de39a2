"""EPW, TMY2, TMY3 and PVGIS files, through pvlib's readers."""

import io
import json
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pvlib import iotools

from roofsun.arrays import Array, rank_within
from roofsun.readers.tabular.table import split
from roofsun.readers.tabular.times import seconds_of
from roofsun.readers.weather.record import Clock, Weather

_FIELDS = ("ghi", "dhi", "dni", "temp_air", "wind_speed")


def as_published(lines: list[str]) -> str:
    """Undo what a spreadsheet does to a comma-separated file: another separator, decimal commas, padding."""
    sample = lines[len(lines) // 2]
    separator = next((mark for mark in ";\t|" if sample.count(mark) > 1), ",")
    rows = (split(line, separator) for line in lines)
    return "".join(
        ",".join(re.sub(r"(?<=\d),(?=\d)", ".", c).replace(",", " ") for c in row) + "\n" for row in rows
    )


def _values(table: pd.DataFrame) -> dict[str, Array]:
    return {name: table[name].to_numpy(float) for name in _FIELDS if name in table}


def _on_own_clock(index: Any) -> Array:
    return (index.tz_localize(None) - pd.Timestamp(0)).total_seconds().to_numpy()


def read_epw(lines: list[str]) -> Weather:
    text = as_published(lines)
    header, rows = text.splitlines()[:8], text.splitlines()[8:]
    # Years mean nothing here, and pvlib stumbles over a 29 February in one that has none.
    padded = ["2020," + row.partition(",")[2] + "," * (34 - row.count(",")) for row in rows]
    table, about = iotools.read_epw(io.StringIO("\n".join([*header, *padded])))
    start = seconds_of(2020, table["month"].to_numpy(), table["day"].to_numpy(), table["hour"].to_numpy() - 1)
    within = rank_within(start)
    clocks, from_pvgis = [Clock(about["TZ"], "start")], "ECMWF/ERA" in header[0] and "unknown" in header[0]
    if offset := re.search(r"Irradiance Time Offset \(h\):\s*(\S+)", text[:10_000]):
        # PVGIS counts its offset from the end of the hour, and keeps the rows in UTC whatever the header says.
        clocks = [Clock(zone, "middle", (1 + float(offset[1])) * 3600) for zone in (0.0, about["TZ"])]
    elif from_pvgis:
        clocks += [Clock(0.0, "middle"), Clock(0.0, "start")]
    values = _values(table)
    for name, missing in (("temp_air", 99.9), ("wind_speed", 999)):
        values[name] = np.where(values[name] >= missing, np.nan, values[name])
    return Weather(
        "PVGIS EPW" if offset or from_pvgis else "EPW",
        start + within * 3600 / (within.max() + 1),
        values,
        clocks,
        typical=True,
        place=(about["longitude"], about["latitude"]),
        has_horizon=bool(offset or from_pvgis),
        instants=bool(offset),
    )


def read_tmy3(lines: list[str]) -> Weather:
    table, about = iotools.read_tmy3(io.StringIO(as_published(lines)), coerce_year=2023, map_variables=True)
    place = about["longitude"], about["latitude"]
    return Weather(
        "TMY3", _on_own_clock(table.index), _values(table), [Clock(about["TZ"], "end")], True, place
    )


def read_tmy2(lines: list[str], folder: Path) -> Weather:
    # pvlib splits the first line at spaces, which a town's name may have.
    first = re.sub(r"^\s*(\d{5}) .*? ([A-Z]{2}\s+-?\d+ [NS])", r" \1 TOWN \2", lines[0])
    (copy := folder / "copy.tm2").write_text("\n".join([first, *lines[1:]]) + "\n", "ascii", "replace")
    table, about = iotools.read_tmy2(copy)
    values = {name.lower(): table[name].to_numpy(float) for name in ("GHI", "DHI", "DNI")}
    values |= {"temp_air": table["DryBulb"].to_numpy() / 10, "wind_speed": table["Wspd"].to_numpy() / 10}
    end = seconds_of(2023, *(table[name].to_numpy() for name in ("month", "day", "hour")))
    return Weather(
        "TMY2", end, values, [Clock(about["TZ"], "end")], True, (about["longitude"], about["latitude"])
    )


def read_pvgis(lines: list[str]) -> Weather:
    """A typical year or an hourly series, as CSV or JSON."""
    form = "json" if lines[0].lstrip().startswith("{") else "csv"
    text = "\n".join(lines) if form == "json" else as_published(lines)
    if "time(UTC)" not in text[:10_000]:
        return _pvgis_series(text, form)
    table, about = iotools.read_pvgis_tmy(io.BytesIO(text.encode()), form)
    return from_pvgis(table, about, f"PVGIS {form.upper()}")


def from_pvgis(table: pd.DataFrame, about: dict[str, Any], format: str) -> Weather:
    """Its values are instants, a stated time after the full hour."""
    inputs = about["inputs"]
    where = {key.replace(" ", "_"): value for key, value in inputs.get("location", inputs).items()}
    return Weather(
        format,
        _on_own_clock(table.index),
        _values(table),
        [Clock(0.0, "middle", where.get("irradiance_time_offset", 0) * 3600)],
        typical=True,
        place=(where["longitude"], where["latitude"]),
        has_horizon=inputs.get("meteo_data", {}).get("use_horizon", True),
        instants=True,
    )


def _pvgis_series(text: str, form: str) -> Weather:
    slope = re.search(r'Slope: (\d+)|"slope": \{"value": (\d+)', text)
    if not slope or int(slope[1] or slope[2]):
        raise ValueError("its irradiance is on a tilted or tracking plane; ask PVGIS for a slope of 0")
    table, about = iotools.read_pvgis_hourly(io.StringIO(text), form)
    names = {"poa_global": "ghi", "poa_direct": "bhi", "poa_sky_diffuse": "dhi"}
    values = {new: table[old].to_numpy(float) for old, new in names.items() if old in table} | _values(table)
    inputs = json.loads(text)["inputs"] if form == "json" else about["inputs"]
    where = inputs.get("location", inputs)
    return Weather(
        f"PVGIS hourly {form.upper()}",
        _on_own_clock(table.index),
        values,
        [Clock(0.0, "middle")],
        place=(where["longitude"], where["latitude"]),
        has_horizon=inputs.get("meteo_data", {}).get("use_horizon", True),
        instants=True,
    )
