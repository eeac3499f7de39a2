"""What buildings use, hour by hour."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError, UsageError, did_you_mean, some
from roofsun.in_memory import InMemory, Source
from roofsun.notes import Notes
from roofsun.options import PvOptions
from roofsun.readers.fields import as_number
from roofsun.readers.files import File, one_file
from roofsun.readers.meters.intervals import Intervals, as_intervals, beats_s, on_utc, stamp_of
from roofsun.readers.meters.sources import read_readings
from roofsun.readers.meters.yearly import read_yearly
from roofsun.site.model import Site
from roofsun.sky.clock import COMMON_YEAR, into_year, year_start_s
from roofsun.sky.series import Series, fill_gaps
from roofsun.sky.sun import DAY_S
from roofsun.weather import timestamps

_HOUR_S = 3600
_YEAR_DAYS = 365
_IDS_SEARCHED = 5000
# Half a year in whole weeks, so that weekdays stay weekdays.
_HALF_YEAR_H = 26 * 7 * 24
# Our own limits: under a refrigerator's use in a year, and over a hospital's.
_LEAST_LIKELY_KWH = 100
_MOST_LIKELY_KWH = 2e7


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
    has_table = isinstance(yearly, str) and not pv.demand_field
    if pv.meter_column and not (has_table or isinstance(readings, str)):
        raise UsageError("--meter-column names a column of a file. Pass that file as --meter or --demand.")
    if yearly is None and readings is None:
        return None
    meter = None if readings is None else _opened(readings, site)
    if meter:
        load = _metered_kwh(meter, pv.meter_column, hours, notes)
    else:
        load = _profile_at(site, pv.profile, notes)[_hour_of_year(hours)]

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
        kwh = _from_table(site, table, None if isinstance(meter, File) else pv.meter_column, notes)

    source = table or (meter if yearly is None else None)
    ids = [site.buildings.ids[k] for k in buildings]
    _warn_if_unlikely(source.name if source else "--demand", ids, kwh[buildings], notes)

    if unknown := [site.buildings.ids[k] for k in buildings[np.isnan(kwh[buildings])]]:
        notes.warn(
            f"{len(unknown):,} buildings have no demand ({some(unknown, 3)}). They are taken to use "
            f"{pv.self_use:.0%} of their yield."
        )
    origins = [file.origin.resolve() for file in (meter, table) if isinstance(file, File)]
    return Demand(kwh, load / load.sum(), origins)


def _warn_if_unlikely(source: str, ids: list[str], kwh: Array, notes: Notes) -> None:
    """`kwh` is a year's use of each building. One that stands empty may use nothing."""
    too_little = (kwh > 0) & (kwh < _LEAST_LIKELY_KWH)
    checks = (
        (too_little, "little", "Check its unit, and that no mark groups thousands: write 4000, not 4.000."),
        (kwh > _MOST_LIKELY_KWH, "much", "Check its unit, and that it is not a sum of meter counts."),
    )
    for is_unlikely, amount, remedy in checks:
        if len(rows := np.flatnonzero(is_unlikely)):
            figure = f"{kwh[rows[0]]:,.2f}".rstrip("0").rstrip(".")
            notes.warn(
                f"{source}: {figure} kWh a year is very {amount} for a building "
                f"({some([ids[row] for row in rows], 3)}). {remedy}"
            )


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


def _profile_at(site: Site, name: str, notes: Notes) -> Array:
    """(8760,): the standard profile, with its winter in the site's winter."""
    if site.frame.latitude >= 0:
        return _standard_profile(name)
    answer = Answer("moved by half a year", Basis.EVIDENCE, "the site is south of the equator")
    notes.assume(f"BDEW {name.upper()}", "the standard load profile", "--meter", answer)
    return np.roll(_standard_profile(name), _HALF_YEAR_H)


@cache
def _standard_profile(name: str) -> Array:
    """(8760,): a BDEW standard load profile in each hour of the common year, on any scale."""
    from demandlib import bdew

    quarter_hours = pd.date_range(str(COMMON_YEAR), periods=_YEAR_DAYS * 24 * 4, freq="15min")
    return np.asarray(getattr(bdew, name.upper())(quarter_hours).to_numpy().reshape(-1, 4).sum(axis=1))


def _metered_kwh(
    meter: File | InMemory, named: Sequence[str] | None, hours: pd.DatetimeIndex, notes: Notes
) -> Array:
    """kWh in each hour. Readings of other years move to the same dates, and several years give their mean."""
    start_s, length_s, kw = _intervals_in_utc(meter, named, hours, notes)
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


def _intervals_in_utc(
    meter: File | InMemory, named: Sequence[str] | None, hours: pd.DatetimeIndex, notes: Notes
) -> Intervals:
    readings = read_readings(meter, notes, named)
    seconds = readings.times.seconds
    if np.ptp(beats_s(seconds)) == 0:
        timestamps.row_length_s(meter.name, seconds, readings.lines)  # refuses rows that are off the beat
    stamp = stamp_of(readings, notes)
    in_utc = on_utc(readings, stamp, lambda times, clock: timestamps.to_utc(times, clock, hours.tz), notes)
    if in_utc is None:
        raise timestamps.repeated(meter.name, seconds)
    return as_intervals(in_utc, stamp, notes)


def _from_table(site: Site, table: File | InMemory, named: Sequence[str] | None, notes: Notes) -> Array:
    kwh_by_id = read_yearly(table, notes, named)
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
