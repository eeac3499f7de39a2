"""Weather on an even grid of time: decomposing GHI into beam and diffuse, filling gaps, and sampling."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.sky.clearsky import esra
from roofsun.sky.sun import DAY_S, day_of_year, extraterrestrial_w_m2, sines_within, sun_vectors

# Weather this near is of the same season. A longer gap is left open.
LONGEST_FILLED_DAYS = 10
# Sun positions within a row: one for every five minutes of an hour.
_SAMPLES_IN_ROW = 12
# Our limit to a measured beam is ESRA's clear sky in very clean mountain air.
_CLEANEST_LINKE = 1.5
_CLEANEST_HEIGHT_M = 1500


@dataclass(frozen=True)
class Series:
    """Named columns of means over equal intervals. NaN is a gap.

    Row k begins at `start_s + k × length_s`, in seconds since 1970 UTC.
    """

    start_s: float
    length_s: float
    values: dict[str, Array]  # each (rows,)

    @property
    def edges(self) -> Array:
        """(rows + 1,): the start of each row, and the end of the last."""
        rows = len(next(iter(self.values.values())))
        return self.start_s + np.arange(rows + 1) * self.length_s

    @property
    def middles(self) -> Array:
        return self.edges[:-1] + self.length_s / 2

    def mean(self, name: str, start_s: Array, end_s: Array) -> Array:
        """A column's mean over each of the given intervals; NaN unless over half of the interval has values."""
        known = ~np.isnan(self.values[name])

        def integral(values: Array) -> Array:
            running = np.append(0, np.cumsum(values)) * self.length_s
            return np.asarray(np.interp(end_s, self.edges, running) - np.interp(start_s, self.edges, running))

        covered_s = integral(known)
        total = integral(np.where(known, self.values[name], 0))
        return np.where(covered_s > (end_s - start_s) / 2, total / np.maximum(covered_s, 1e-9), np.nan)


class Runs(NamedTuple):
    """Runs of consecutive rows."""

    first: Array
    end: Array  # one past the last row


def split_light(series: Series, longitude: float, latitude: float, instants: bool) -> Series:
    """Decompose each row's irradiance into beam and diffuse, such that they add up to its GHI.

    `series` has any of `ghi`, `dhi`, `dni` and `bhi` (beam on the horizontal): means over each row or, with
    `instants`, the values at its middle. The result has `ghi`, `dhi`, `beam` and any air data. At any moment
    within a row, DNI = `beam` × `beam_shape(sin h)`.

    GHI is trusted most, then DHI. GHI alone is decomposed by the hourly model of Erbs et al. (1982). Beam that
    no sky could pass, as measurements show at sunrise, becomes diffuse.
    """
    from pvlib.irradiance import erbs

    sun = sun_vectors(series.middles, longitude, latitude)
    sines = sines_within(sun, latitude, series.length_s, 1 if instants else _SAMPLES_IN_ROW)
    sine = sines.mean(axis=0)
    shape = beam_shape(sines)
    dni_per_beam = shape.mean(axis=0)
    bhi_per_beam = (shape * sines).mean(axis=0)
    days = day_of_year(series.middles)

    # Each component that the series lacks comes from the others.
    missing = np.full(len(sine), np.nan)
    ghi, dhi, dni, bhi = (series.values.get(name, missing) for name in ("ghi", "dhi", "dni", "bhi"))
    bhi = np.where(np.isnan(bhi), dni * bhi_per_beam / np.maximum(dni_per_beam, 1e-9), bhi)
    ghi = np.where(np.isnan(ghi), bhi + dhi, ghi)
    # Some stations log nothing at night, and that is no gap.
    unlogged_night = np.isnan(ghi) & (sine == 0) & _outside_long_gaps(ghi, DAY_S / series.length_s)
    ghi = np.where(unlogged_night, 0, ghi)
    zenith_deg = np.degrees(np.arccos(np.minimum(sine, 1)))
    erbs_dhi = erbs(np.nan_to_num(ghi), zenith_deg, days)["dhi"]
    dhi = np.where(np.isnan(dhi), ghi - bhi, dhi)
    dhi = np.where(np.isnan(dhi) & np.isnan(bhi), erbs_dhi, dhi)

    beam = np.clip((ghi - dhi) / np.maximum(bhi_per_beam, 1e-12), 0, _most_beam(sines, days))
    light = {"ghi": ghi, "beam": beam, "dhi": np.maximum(ghi - beam * bhi_per_beam, 0)}
    air = {name: values for name, values in series.values.items() if name in ("temp_air", "wind_speed")}
    return replace(series, values=light | air)


def _most_beam(sines: Array, days: Array) -> Array:
    """The `beam` of the cleanest sky, at the highest sun of each row. `sines` is (samples, rows)."""
    highest = np.minimum(sines.max(axis=0), 1)
    sky = esra(np.arcsin(highest), extraterrestrial_w_m2(days), np.array(_CLEANEST_LINKE), _CLEANEST_HEIGHT_M)
    return np.where(highest > 0, sky.dni / np.maximum(beam_shape(highest), 1e-9), 0.0)


def beam_shape(sine: Array) -> Array:
    """How DNI grows with sin h under an ordinary clear sky: exp(−0.2 / (sin h + 0.06)), and 0 at night.

    This is Beer's law with round figures of our own for the optical depth and the air mass at the horizon. It
    only shares a known total out among the moments of a row.
    """
    return np.where(sine > 0, np.exp(-0.2 / (np.maximum(sine, 0) + 0.06)), 0.0)


def gaps(values: Array) -> Runs:
    """The runs of NaN."""
    changes = np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False))
    return Runs(changes[::2], changes[1::2])


def _outside_long_gaps(values: Array, most_rows: float) -> Array:
    """Whether each row has a value, or lies in a gap of at most `most_rows`."""
    first, end = gaps(values)
    long = end - first > most_rows
    opened = np.bincount(first[long], minlength=len(values) + 1)
    closed = np.bincount(end[long], minlength=len(values) + 1)
    return np.asarray(np.cumsum(opened - closed)[:-1] == 0)


def fill_gaps(series: Series) -> Series:
    """Fill each gap of up to ten days with the mean at that time of day, over the ten days on either side."""
    rows_per_day = round(DAY_S / series.length_s)
    return replace(
        series, values={name: _filled(values, rows_per_day) for name, values in series.values.items()}
    )


def _filled(values: Array, rows_per_day: int) -> Array:
    from scipy.ndimage import uniform_filter1d

    def mean_of_days_around(table: Array) -> Array:
        means: Array = uniform_filter1d(table, 2 * LONGEST_FILLED_DAYS + 1, axis=0, mode="constant")
        return means.ravel()[: len(values)]

    whole_days = np.pad(values, (0, -len(values) % rows_per_day), constant_values=np.nan)
    by_day = whole_days.reshape(-1, rows_per_day)
    mean_with_zeros = mean_of_days_around(np.nan_to_num(by_day))
    share_known = mean_of_days_around(np.where(np.isnan(by_day), 0.0, 1.0))
    in_short_gap = np.isnan(values) & _outside_long_gaps(values, LONGEST_FILLED_DAYS * rows_per_day)
    return np.where(
        in_short_gap & (share_known > 1e-6), mean_with_zeros / np.maximum(share_known, 1e-6), values
    )
