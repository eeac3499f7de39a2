"""Where the sun is, and how strong above the atmosphere."""

import numpy as np
import pandas as pd

from roofsun.arrays import Array

DAY_S = 86_400


def unit_vectors(azimuth: Array, altitude: Array) -> Array:
    """East-north-up vectors from angles in radians, the azimuth clockwise from north."""
    level = np.cos(altitude)
    return np.column_stack([level * np.sin(azimuth), level * np.cos(azimuth), np.sin(altitude)])


def sun_vectors(seconds: Array, longitude: float, latitude: float) -> Array:
    """Unit vectors to the sun's centre, without refraction, by NREL's algorithm in pvlib.

    With the Earth's daily turn taken out, the sun barely moves in a day. So many moments are
    interpolated between one position a day, which is right to 0.01°.
    """
    days = np.unique(np.floor(seconds / DAY_S))
    knots = np.union1d(days, days + 1) * DAY_S
    if len(knots) >= len(seconds):
        return _spa(seconds, longitude, latitude)
    at_knots = _spa(knots, longitude, latitude)
    held = np.column_stack([np.interp(seconds, knots, along) for along in at_knots.T])
    return later(held / np.linalg.norm(held, axis=1, keepdims=True), latitude, seconds[:, None] % DAY_S)


def later(sun: Array, latitude: float, seconds: Array | float) -> Array:
    """Where the Earth's turn alone takes the sun in that time."""
    pole = np.array([0, np.cos(np.radians(latitude)), np.sin(np.radians(latitude))])
    axial, turn = (sun @ pole)[:, None] * pole, 2 * np.pi * seconds / DAY_S
    return axial + (sun - axial) * np.cos(turn) + np.cross(sun, pole) * np.sin(turn)


def sines_within(sun: Array, latitude: float, length_s: float, samples: int = 12) -> Array:
    """(samples, positions): the sine of the altitude through an interval around each position, 0 at night."""
    moments = ((np.arange(samples) + 0.5) / samples - 0.5) * length_s
    return np.maximum([later(sun, latitude, seconds)[:, 2] for seconds in moments], 0)


def _spa(seconds: Array, longitude: float, latitude: float) -> Array:
    from pvlib.solarposition import spa_python

    position = spa_python(pd.to_datetime(seconds, unit="s", utc=True), latitude, longitude)
    return unit_vectors(*np.radians(position[["azimuth", "elevation"]].to_numpy().T))


def extraterrestrial_w_m2(day_of_year: Array) -> Array:
    """G0 = 1367 (1 + 0.03344 cos(2π n / 365.25 − 0.048869)), as in r.sun."""
    return 1367 * (1 + 0.03344 * np.cos(2 * np.pi * day_of_year / 365.25 - 0.048869))


def day_of_year(seconds: Array) -> Array:
    days = (seconds // DAY_S).astype(np.int64).astype("datetime64[D]")
    return (days - days.astype("datetime64[Y]")).astype(np.int64) + 1
