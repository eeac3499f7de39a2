"""Where the sun is, and how strong above the atmosphere."""

import numpy as np
import pandas as pd

from roofsun.arrays import Array

_DAY_S = 86_400


def unit_vectors(azimuth: Array, altitude: Array) -> Array:
    """East-north-up vectors from angles in radians, the azimuth clockwise from north."""
    level = np.cos(altitude)
    return np.column_stack([level * np.sin(azimuth), level * np.cos(azimuth), np.sin(altitude)])


def sun_vectors(seconds: Array, longitude: float, latitude: float) -> Array:
    """Unit vectors to the sun's centre, without refraction, by NREL's algorithm in pvlib.

    With the Earth's daily turn taken out, the sun barely moves in a day. So many moments are
    interpolated between one position a day, which is right to 0.01°.
    """
    days = np.unique(np.floor(seconds / _DAY_S))
    knots = np.union1d(days, days + 1) * _DAY_S
    if len(knots) >= len(seconds):
        return _spa(seconds, longitude, latitude)
    pole = np.array([0, np.cos(np.radians(latitude)), np.sin(np.radians(latitude))])
    at_knots = _spa(knots, longitude, latitude)
    held = np.column_stack([np.interp(seconds, knots, along) for along in at_knots.T])
    turn = 2 * np.pi * (seconds / _DAY_S % 1)[:, None]
    axial = (held @ pole)[:, None] * pole
    sun = axial + (held - axial) * np.cos(turn) + np.cross(held, pole) * np.sin(turn)
    return sun / np.linalg.norm(sun, axis=1, keepdims=True)


def _spa(seconds: Array, longitude: float, latitude: float) -> Array:
    from pvlib.solarposition import spa_python

    position = spa_python(pd.to_datetime(seconds, unit="s", utc=True), latitude, longitude)
    return unit_vectors(*np.radians(position[["azimuth", "elevation"]].to_numpy().T))


def extraterrestrial_w_m2(day_of_year: Array) -> Array:
    """G0 = 1367 (1 + 0.03344 cos(2π n / 365.25 − 0.048869)), as in r.sun."""
    return 1367 * (1 + 0.03344 * np.cos(2 * np.pi * day_of_year / 365.25 - 0.048869))
