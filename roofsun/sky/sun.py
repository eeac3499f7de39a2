"""The sun's position, and its irradiance above the atmosphere. Times are seconds since 1970, in UTC."""

import numpy as np
import pandas as pd

from roofsun.arrays import Array

DAY_S = 86_400
# As in ESRA, r.sun, Kumar et al. (1997) and Fu and Rich (1999).
SOLAR_CONSTANT_W_M2 = 1367


def unit_vectors(azimuth: Array, altitude: Array) -> Array:
    """(n, 3) east-north-up vectors from angles in radians, the azimuth clockwise from north."""
    level = np.cos(altitude)
    return np.column_stack([level * np.sin(azimuth), level * np.cos(azimuth), np.sin(altitude)])


def sun_vectors(seconds: Array, longitude: float, latitude: float) -> Array:
    """(times, 3) unit vectors to the sun's centre, without refraction.

    They come from NREL's Solar Position Algorithm (Reda and Andreas 2004) in pvlib. With the Earth's daily
    turn taken out, the sun barely moves in a day. So where there are several times a day, the algorithm runs
    only for each midnight, and the position is interpolated and then turned. That is right to 0.01°.
    """
    days = np.unique(np.floor(seconds / DAY_S))
    midnights = np.union1d(days, days + 1) * DAY_S
    if len(midnights) >= len(seconds):
        return _spa(seconds, longitude, latitude)
    at_midnights = _spa(midnights, longitude, latitude)
    unturned = np.column_stack([np.interp(seconds, midnights, along) for along in at_midnights.T])
    unturned /= np.linalg.norm(unturned, axis=1, keepdims=True)
    return later(unturned, latitude, seconds[:, None] % DAY_S)


def later(sun: Array, latitude: float, seconds: Array | float) -> Array:
    """Where the Earth's turn alone takes `sun` (n, 3) in `seconds`, which is one number or (n, 1).

    This is a rotation about the celestial pole p, westward by the angle ω = 2π seconds / day:

        s' = (s · p) p + (s − (s · p) p) cos ω + (s × p) sin ω
    """
    pole = np.array([0, np.cos(np.radians(latitude)), np.sin(np.radians(latitude))])
    along_pole = (sun @ pole)[:, None] * pole
    turn = 2 * np.pi * seconds / DAY_S
    turned: Array = along_pole + (sun - along_pole) * np.cos(turn) + np.cross(sun, pole) * np.sin(turn)
    return turned


def sines_within(sun: Array, latitude: float, length_s: float, samples: int = 12) -> Array:
    """sin h at even moments through an interval centred on each position, as (samples, positions); 0 at night."""
    offsets_s = ((np.arange(samples) + 0.5) / samples - 0.5) * length_s
    return np.asarray(np.maximum([later(sun, latitude, offset_s)[:, 2] for offset_s in offsets_s], 0))


def _spa(seconds: Array, longitude: float, latitude: float) -> Array:
    from pvlib.solarposition import spa_python

    position = spa_python(pd.to_datetime(seconds, unit="s", utc=True), latitude, longitude)
    azimuth, altitude = np.radians(position[["azimuth", "elevation"]].to_numpy().T)
    return unit_vectors(azimuth, altitude)


def extraterrestrial_w_m2(day_of_year: Array) -> Array:
    """G0 = 1367 (1 + 0.03344 cos(2π n / 365.25 − 0.048869)) on day n of the year, as in ESRA and r.sun."""
    return np.asarray(
        SOLAR_CONSTANT_W_M2 * (1 + 0.03344 * np.cos(2 * np.pi * day_of_year / 365.25 - 0.048869))
    )


def day_of_year(seconds: Array) -> Array:
    """1 on 1 January, by the date in UTC."""
    days = (seconds // DAY_S).astype(np.int64).astype("datetime64[D]")
    return np.asarray((days - days.astype("datetime64[Y]")).astype(np.int64) + 1)
