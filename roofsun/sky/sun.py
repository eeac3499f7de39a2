"""Where the sun is, and how strong above the atmosphere."""

import numpy as np
import pandas as pd

from roofsun.arrays import Array


def unit_vectors(azimuth: Array, altitude: Array) -> Array:
    """East-north-up vectors from angles in radians, the azimuth clockwise from north."""
    level = np.cos(altitude)
    return np.column_stack([level * np.sin(azimuth), level * np.cos(azimuth), np.sin(altitude)])


def sun_vectors(times: pd.DatetimeIndex, longitude: float, latitude: float) -> Array:
    """Unit vectors to the sun's centre, without refraction, by NREL's algorithm in pvlib."""
    from pvlib.solarposition import spa_python

    position = spa_python(times, latitude, longitude)
    return unit_vectors(
        np.radians(position["azimuth"].to_numpy()), np.radians(position["elevation"].to_numpy())
    )


def extraterrestrial_w_m2(day_of_year: Array) -> Array:
    """G0 = 1367 (1 + 0.03344 cos(2π n / 365.25 − 0.048869)), as in r.sun."""
    return 1367 * (1 + 0.03344 * np.cos(2 * np.pi * day_of_year / 365.25 - 0.048869))
