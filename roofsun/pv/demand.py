"""What buildings use, hour by hour, and what that leaves for the district's grid."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError, UsageError, did_you_mean, some
from roofsun.notes import Notes
from roofsun.options import parsers as values
from roofsun.options.pv import PvOptions
from roofsun.readers.fields import as_number
from roofsun.readers.files import File, one_file
from roofsun.readers.tabular.consumption import read_meter, read_yearly
from roofsun.site.model import Site
from roofsun.sky.clock import COMMON_YEAR, into_year, year_start_s
from roofsun.sky.series import Series, fill_gaps
from roofsun.sky.sun import DAY_S
from roofsun.weather import timestamps


@dataclass(frozen=True)
class Demand:
    kwh: Array  # a year's, by building; NaN where it is not known
    shape: Array  # each hour's share of it
    origins: list[Path]


def load_demand(
    site: Site, buildings: Array, hours: pd.DatetimeIndex, pv: PvOptions, notes: Notes
) -> Demand | None:
    """`buildings` are those analysed, and `hours` the start of each hour in the site's time."""
    if pv.demand is None and pv.meter is None:
        return None
    files = [one_file(pv.meter, site.scratch)] if pv.meter else []
    load = _metered(files[0], hours, notes) if files else _standard(pv.profile)[_hour_of_year(hours)]
    kwh = np.full(len(site.buildings.ids), np.nan)
    if pv.demand is None:
        if len(buildings) > 1:
            raise UsageError(
                f"--meter is one building's use, and {len(buildings):,} are analysed. Choose it with "
                "--building, or add --demand to use the readings as the profile of all."
            )
        kwh[:] = load.sum()
    elif isinstance(pv.demand, float):
        kwh[:] = pv.demand
    elif values.is_path(pv.demand):
        files.append(one_file(pv.demand, site.scratch))
        kwh = _from_table(site, files[-1])
    else:
        kwh = _from_field(site, pv.demand)
    if unknown := [site.buildings.ids[k] for k in buildings[np.isnan(kwh[buildings])]]:
        notes.warn(
            f"{len(unknown):,} buildings have no demand ({some(unknown, 3)}). They are taken to use "
            f"{pv.self_use:.0%} of their yield."
        )
    return Demand(kwh, load / load.sum(), [file.origin.resolve() for file in files])


def _hour_of_year(hours: pd.DatetimeIndex) -> Array:
    """By the clock on the wall, which is what people live by."""
    wall_s = (hours.tz_localize(None) - pd.Timestamp(0)).total_seconds().to_numpy()
    return ((into_year(wall_s, COMMON_YEAR) - year_start_s(COMMON_YEAR)) // 3600).astype(np.int64)


@cache
def _standard(name: str) -> Array:
    """Each hour of the common year."""
    from demandlib import bdew

    quarters = pd.date_range(str(COMMON_YEAR), periods=4 * 8760, freq="15min")
    return np.asarray(getattr(bdew, name.upper())(quarters).to_numpy().reshape(-1, 4).sum(axis=1))


def _metered(file: File, hours: Any, notes: Notes) -> Array:
    """kWh in each hour. Readings of other years move to the same dates, and several years give their mean."""
    times, lines, kw, at_end = read_meter(file)
    length_s = timestamps.row_length_s(file.name, times.seconds, lines)
    starts = (
        timestamps.to_utc(times.seconds - at_end * length_s, zone, hours.tz)
        for zone in ([0.0] if times.in_utc else ["civil", "standard"])
    )
    if (start_s := next((found for found in starts if found is not None), None)) is None:
        raise timestamps.repeated(file.name, times.seconds)
    count, known = round(365 * DAY_S / length_s), ~np.isnan(kw)
    first_s = year_start_s(COMMON_YEAR) + start_s[0] % length_s
    row = np.rint((into_year(start_s[known], COMMON_YEAR) - first_s) / length_s).astype(np.int64) % count
    with np.errstate(invalid="ignore"):
        means = np.bincount(row, kw[known], count) / np.bincount(row, minlength=count)
    thrice = Series(first_s - 365 * DAY_S, length_s, {"kw": np.tile(means, 3)})
    moved = into_year((hours - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy(), COMMON_YEAR)
    load, missing_h = (
        fill_gaps(thrice).mean("kw", moved, moved + 3600),
        np.isnan(means).sum() * length_s / 3600,
    )
    if np.isnan(load).any() or not load.any():
        raise DataError(
            f"{file.name}: it has use for only {365 - missing_h / 24:.0f} days of the year. Pass a whole "
            "year of readings."
        )
    if missing_h > 1:
        notes.warn(f"{file.name}: {missing_h:,.0f} h have no reading, and are filled from the days around.")
    return load


def _from_table(site: Site, file: File) -> Array:
    table, numbers = read_yearly(file), site.building_numbers
    if unknown := [name for name in table if name not in numbers]:
        raise DataError(
            f"{file.name}: there is no building "
            f"{some(map(repr, unknown), 5)}.{did_you_mean(unknown[0], list(numbers)[:5000])} "
            f"The ids look like this: {some(numbers, 3)}. Correct or remove those rows; a spreadsheet may "
            "have dropped leading zeros."
        )
    return np.array([table.get(name, np.nan) for name in site.buildings.ids])


def _from_field(site: Site, field: str) -> Array:
    attributes = site.buildings.attributes
    if not any(field in own for own in attributes):
        raise UsageError(
            f"--demand: the buildings carry no attribute {field!r}. Load them with keep_fields={field!r}."
        )
    kwh = np.array([as_number(own.get(field)) for own in attributes])
    for name, own, number in zip(site.buildings.ids, attributes, kwh, strict=True):
        if not number >= 0 and own.get(field) not in (None, ""):
            raise DataError(
                f"Building {name}: its {field} is {own[field]!r}, which is no yearly demand in kWh. Correct "
                "or empty it."
            )
    return kwh


def district(
    production_kwh: Array, demand_kwh: Array, pv: PvOptions
) -> tuple[dict[str, Any], dict[str, Array]]:
    """Figures for the year, and the hours, when the share `uptake` of all the PV is built."""
    made = production_kwh * pv.uptake
    floor_kw = float(demand_kwh.min()) if pv.min_grid_load is None else pv.min_grid_load
    net, surplus, needed = demand_kwh - made, np.maximum(made - floor_kw, 0), max(demand_kwh.sum(), 1e-9)
    figures = {
        "uptake": pv.uptake,
        "production_kwh": made.sum(),
        "demand_kwh": demand_kwh.sum(),
        "demand_met": made.sum() / needed,
        "demand_met_hourly": np.minimum(made, demand_kwh).sum() / needed,
        "peak_net_load_kw": net.max(),
        "peak_feed_in_kw": max(-net.min(), 0),
        "min_grid_load_kw": floor_kw,
        "surplus_kwh": surplus.sum(),
    }
    hours = {"production_kw": made, "demand_kw": demand_kwh, "net_load_kw": net, "surplus_kw": surplus}
    return {name: float(value) for name, value in figures.items()}, hours
