"""Weather on an even grid of time: splitting its light, filling its gaps, and sampling it."""

from dataclasses import dataclass, replace

import numpy as np

from roofsun.arrays import Array
from roofsun.sky.clearsky import esra
from roofsun.sky.sun import DAY_S, day_of_year, extraterrestrial_w_m2, sines_within, sun_vectors

LONGEST_FILLED_DAYS = 10


@dataclass(frozen=True)
class Series:
    """Row k runs from `start_s + k × length_s`, in UTC. NaN is a gap."""

    start_s: float
    length_s: float
    values: dict[str, Array]

    @property
    def edges(self) -> Array:
        return self.start_s + np.arange(len(next(iter(self.values.values()))) + 1) * self.length_s

    @property
    def middles(self) -> Array:
        return self.edges[:-1] + self.length_s / 2

    def mean(self, name: str, start_s: Array, end_s: Array) -> Array:
        """Over each interval; NaN where under half of it has values."""
        known = ~np.isnan(self.values[name])

        def integral(values: Array) -> Array:
            running = np.append(0, np.cumsum(values)) * self.length_s
            return np.interp(end_s, self.edges, running) - np.interp(start_s, self.edges, running)

        covered_s = integral(known)
        total = integral(np.where(known, self.values[name], 0))
        return np.where(covered_s > (end_s - start_s) / 2, total / np.maximum(covered_s, 1e-9), np.nan)


def split_light(series: Series, longitude: float, latitude: float, instants: bool) -> Series:
    """With `beam` and `dhi` that give back each row's global irradiance as the sun moves through it.

    `beam` × `beam_shape` is the beam on the normal at any moment of the row.

    The global value is trusted most, then the diffuse. Alone, it is split by Erbs et al. (1982). Beam
    that no sky could pass, as happens at sunrise, becomes diffuse.
    """
    from pvlib.irradiance import erbs

    sines = sines_within(
        sun_vectors(series.middles, longitude, latitude), latitude, series.length_s, 1 if instants else 12
    )
    shape = beam_shape(sines)
    sine, on_normal, on_level = sines.mean(axis=0), shape.mean(axis=0), (shape * sines).mean(axis=0)
    ghi, dhi, dni, bhi = (
        series.values.get(name, np.full(len(sine), np.nan)) for name in ("ghi", "dhi", "dni", "bhi")
    )
    bhi = np.where(np.isnan(bhi), dni * on_level / np.maximum(on_normal, 1e-9), bhi)
    ghi = np.where(np.isnan(ghi), bhi + dhi, ghi)
    ghi = np.where(np.isnan(ghi) & (sine == 0) & near_values(ghi, DAY_S / series.length_s), 0, ghi)
    days = day_of_year(series.middles)
    estimate = erbs(np.nan_to_num(ghi), np.degrees(np.arccos(np.minimum(sine, 1))), days)["dhi"]
    dhi = np.where(np.isnan(dhi), np.where(np.isnan(bhi), estimate, ghi - bhi), dhi)
    highest = np.minimum(sines.max(axis=0), 1)
    clearest = esra(np.arcsin(highest), extraterrestrial_w_m2(days), np.array(1.5), 1500)[0] * (highest > 0)
    beam = np.clip(
        (ghi - dhi) / np.maximum(on_level, 1e-12), 0, clearest / np.maximum(beam_shape(highest), 1e-9)
    )
    air = {name: values for name, values in series.values.items() if name in ("temp_air", "wind_speed")}
    return replace(
        series, values={"ghi": ghi, "beam": beam, "dhi": np.maximum(ghi - beam * on_level, 0), **air}
    )


def beam_shape(sine: Array) -> Array:
    """How the beam on the normal grows with the sine of the sun's altitude, under an ordinary clear sky."""
    return np.exp(-0.2 / (np.maximum(sine, 0) + 0.06)) * (sine > 0)


def near_values(values: Array, rows: float) -> Array:
    """Which rows are in no gap longer than that."""
    first, end = gaps(values)
    long = end - first > rows
    steps = np.bincount(first[long], minlength=len(values) + 1) - np.bincount(
        end[long], minlength=len(values) + 1
    )
    return np.cumsum(steps)[:-1] == 0


def gaps(values: Array) -> tuple[Array, Array]:
    """The first row and the end of each run of NaN."""
    changes = np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False))
    return changes[::2], changes[1::2]


def fill_gaps(series: Series) -> Series:
    """A short gap takes the mean at its time of day over the days around it."""
    from scipy.ndimage import uniform_filter1d

    per_day, filled = round(DAY_S / series.length_s), {}
    for name, values in series.values.items():
        days = np.pad(values, (0, -len(values) % per_day), constant_values=np.nan).reshape(-1, per_day)
        total, share = (
            uniform_filter1d(part, 2 * LONGEST_FILLED_DAYS + 1, 0, mode="constant").ravel()[: len(values)]
            for part in (np.nan_to_num(days), 1.0 - np.isnan(days))
        )
        fillable = np.isnan(values) & near_values(values, LONGEST_FILLED_DAYS * per_day) & (share > 1e-6)
        filled[name] = np.where(fillable, total / np.maximum(share, 1e-6), values)
    return replace(series, values=filled)


def from_monthly(
    ghi: Array, dhi: Array | None, sine: Array, month: Array, hours: float, top: Array
) -> dict[str, Array]:
    """The values of `split_light` at each step, from monthly totals in kWh/m². `top` is the sun's own irradiance.

    With no diffuse totals, their share follows the month's clearness, by Erbs et al. (1982).
    """

    def total(values: Array) -> Array:
        return np.maximum(np.bincount(month, values, 12) * hours / 1000, 1e-9)

    if dhi is None:
        clearness, short_days = (
            np.clip(ghi / total(top * sine), 0.2, 0.8),
            total(sine > 0) < total(sine >= 0) * 81.4 / 180,
        )
        fits = [1.391, -3.560, 4.189, -2.137], [1.311, -3.022, 3.427, -1.821]
        dhi = ghi * np.where(short_days, *(np.polynomial.polynomial.polyval(clearness, fit) for fit in fits))
    on_level = beam_shape(sine) * sine
    beam = np.minimum(((ghi - dhi) / total(on_level))[month], 1.2 * top)
    diffuse = sine * (np.maximum(ghi - total(beam * on_level), 0) / total(sine))[month]
    return {"ghi": beam * on_level + diffuse, "beam": beam, "dhi": diffuse}
