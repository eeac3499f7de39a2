"""What buildings use, hour by hour."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.errors import DataError, UsageError, did_you_mean, some
from roofsun.in_memory import InMemory, Source
from roofsun.notes import Notes
from roofsun.options import PvOptions
from roofsun.readers.fields import as_number
from roofsun.readers.files import File, one_file
from roofsun.readers.tabular.consumption import read_meter, read_yearly
from roofsun.site.model import Site
from roofsun.sky.clock import COMMON_YEAR, into_year, year_start_s
from roofsun.sky.series import Series, fill_gaps
from roofsun.sky.sun import DAY_S
from roofsun.weather import timestamps

_HOUR_S = 3600
_YEAR_DAYS = 365
_IDS_SEARCHED = 5000


@dataclass(frozen=True)
class Demand:
    kwh: Array  # a year's, for each of the site's buildings; NaN where it is not known
    profile: Array  # (hours,): each hour's share of it
    origins: list[Path]


def load_demand(
    site: Site, buildings: Array, hours: pd.DatetimeIndex, pv: PvOptions, notes: Notes
) -> Demand | None:
    """`buildings` are the numbers of those analysed, and `hours` the start of each hour in the site's time."""
    yearly, readings = _yearly_and_readings(pv)
    if yearly is None and readings is None:
        return None
    meter = None if readings is None else _opened(readings, site)
    load = _metered_kwh(meter, hours, notes) if meter else _standard_profile(pv.profile)[_hour_of_year(hours)]

    table = None
    if yearly is None:
        if len(buildings) > 1:
            raise UsageError(
                f"--meter is one building's use, and {len(buildings):,} are analysed. Choose it with "
                "--building, or add --demand to use the readings as the profile of all."
            )
        kwh = np.full(len(site.buildings.ids), load.sum())
    elif isinstance(yearly, float):
        kwh = np.full(len(site.buildings.ids), yearly)
    elif pv.demand_field:
        kwh = _from_field(site, pv.demand_field)
    else:
        table = _opened(yearly, site)
        kwh = _from_table(site, table)

    if unknown := [site.buildings.ids[k] for k in buildings[np.isnan(kwh[buildings])]]:
        notes.warn(
            f"{len(unknown):,} buildings have no demand ({some(unknown, 3)}). They are taken to use "
            f"{pv.self_use:.0%} of their yield."
        )
    origins = [file.origin.resolve() for file in (meter, table) if isinstance(file, File)]
    return Demand(kwh, load / load.sum(), origins)


def _yearly_and_readings(pv: PvOptions) -> tuple[float | Source | None, Source | None]:
    """A demand that is a series by time is a meter's readings."""
    if not (isinstance(pv.demand, InMemory) and isinstance(pv.demand.data.index, pd.DatetimeIndex)):
        return pv.demand, pv.meter
    if pv.meter is not None:
        raise UsageError(
            "demand and meter are both readings by time. Give one, or give demand as yearly kWh."
        )
    return None, pv.demand


def _opened(source: Source, site: Site) -> File | InMemory:
    return source if isinstance(source, InMemory) else one_file(source, site.scratch)


def _hour_of_year(hours: pd.DatetimeIndex) -> Array:
    """By the clock on the wall, which is what people live by."""
    wall_s = (hours.tz_localize(None) - pd.Timestamp(0)).total_seconds().to_numpy()
    return np.asarray((into_year(wall_s, COMMON_YEAR) - year_start_s(COMMON_YEAR)) // _HOUR_S, np.int64)


@cache
def _standard_profile(name: str) -> Array:
    """(8760,): a BDEW standard load profile in each hour of the common year, on any scale."""
    from demandlib import bdew

    quarter_hours = pd.date_range(str(COMMON_YEAR), periods=_YEAR_DAYS * 24 * 4, freq="15min")
    return np.asarray(getattr(bdew, name.upper())(quarter_hours).to_numpy().reshape(-1, 4).sum(axis=1))


def _metered_kwh(meter: File | InMemory, hours: pd.DatetimeIndex, notes: Notes) -> Array:
    """kWh in each hour. Readings of other years move to the same dates, and several years give their mean."""
    start_s, length_s, kw = _readings_in_utc(meter, hours)
    rows_per_year = round(_YEAR_DAYS * DAY_S / length_s)
    is_known = ~np.isnan(kw)
    first_s = year_start_s(COMMON_YEAR) + start_s[0] % length_s
    row = (
        np.rint((into_year(start_s[is_known], COMMON_YEAR) - first_s) / length_s).astype(np.int64)
        % rows_per_year
    )
    with np.errstate(invalid="ignore"):
        mean_kw = np.bincount(row, kw[is_known], rows_per_year) / np.bincount(row, minlength=rows_per_year)

    # With a copy of the year on each side, a gap at New Year has days around it too.
    three_years = Series(first_s - _YEAR_DAYS * DAY_S, length_s, {"kw": np.tile(mean_kw, 3)})
    hour_s = into_year((hours - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy(), COMMON_YEAR)
    kwh = fill_gaps(three_years).mean("kw", hour_s, hour_s + _HOUR_S)
    missing_h = np.isnan(mean_kw).sum() * length_s / _HOUR_S
    if np.isnan(kwh).any() or not kwh.any():
        raise DataError(
            f"{meter.name}: it has use for only {_YEAR_DAYS - missing_h / 24:.0f} days of the year. Pass a whole "
            "year of readings."
        )
    if missing_h > 1:
        notes.warn(f"{meter.name}: {missing_h:,.0f} h have no reading, and are filled from the days around.")
    return kwh


def _readings_in_utc(meter: File | InMemory, hours: pd.DatetimeIndex) -> tuple[Array, float, Array]:
    """When each reading starts, how long they are, and the mean kW of each.

    Times with no offset are the site's civil time, or its standard time if they ignore the clock changes.
    """
    times, lines, kw, stamped_at_end = read_meter(meter)
    length_s = timestamps.row_length_s(meter.name, times.seconds, lines)
    starts = times.seconds - length_s if stamped_at_end else times.seconds
    zones: list[float | str] = [0.0] if times.in_utc else ["civil", "standard"]
    for zone in zones:
        if (start_s := timestamps.to_utc(starts, zone, hours.tz)) is not None:
            return start_s, length_s, kw
    raise timestamps.repeated(meter.name, times.seconds)


def _from_table(site: Site, table: File | InMemory) -> Array:
    kwh_by_id = read_yearly(table)
    known = site.building_numbers
    if unknown := [name for name in kwh_by_id if name not in known]:
        raise DataError(
            f"{table.name}: there is no building "
            f"{some(map(repr, unknown), 5)}.{did_you_mean(unknown[0], list(known)[:_IDS_SEARCHED])} "
            f"The ids look like this: {some(known, 3)}. Correct or remove those rows; a spreadsheet may "
            "have dropped leading zeros."
        )
    return np.array([kwh_by_id.get(name, np.nan) for name in site.buildings.ids])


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
