"""Clear-sky models. Each returns DNI and DHI in W/m², for a sun above the horizon."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polyval

from roofsun.arrays import Array
from roofsun.sky.sun import SOLAR_CONSTANT_W_M2

# Air pressure falls by the factor e over this height, in ESRA.
_SCALE_HEIGHT_M = 8434.5
# The search for Fu and Rich's transmissivity starts here; at 0 there is no light to fit.
_LEAST_TRANSMISSIVITY = 1e-3


class ClearSky(NamedTuple):
    """In W/m², for each sun position."""

    dni: Array
    dhi: Array


class FuRichParameters(NamedTuple):
    transmissivity: float
    diffuse_proportion: float


def esra(altitude: Array, extra_w_m2: Array, linke: Array, height_m: float) -> ClearSky:
    """The clear sky of the European Solar Radiation Atlas (Rigollier et al. 2000), as in GRASS r.sun.

        DNI = G0 exp(−0.8662 T m δR)
        DHI = G0 Tn (A1 + A2 sin h + A3 sin² h)

    `altitude` h is in radians, `extra_w_m2` is G0, and `linke` T is the Linke turbidity at air mass 2. m is the
    air mass and δR the Rayleigh optical thickness. Tn, the diffuse transmission with the sun overhead, and
    A1 to A3 are quadratics in T. Their coefficients are listed from the constant term up.
    """
    mass = _air_mass(altitude, height_m)
    dni = extra_w_m2 * np.exp(-0.8662 * linke * mass / _inverse_rayleigh_thickness(mass))

    transmission = polyval(linke, [-0.015843, 0.030543, 0.0003797])
    a1 = np.maximum(polyval(linke, [0.26463, -0.061581, 0.0031408]), 0.0022 / transmission)
    a2 = polyval(linke, [2.0402, 0.018945, -0.011161])
    a3 = polyval(linke, [-1.3025, 0.039231, 0.0085079])
    sine = np.sin(altitude)
    return ClearSky(dni, extra_w_m2 * transmission * (a1 + a2 * sine + a3 * sine**2))


def _air_mass(altitude: Array, height_m: float) -> Array:
    """The relative optical air mass of Kasten and Young (1989), at the site's height.

        h' = h + 0.061359 (0.1594 + 1.123 h + 0.065656 h²) / (1 + 28.9344 h + 277.3971 h²)
        m  = exp(−height / 8434.5 m) / (sin h' + 0.50572 (h' in degrees + 6.07995)^−1.6364)

    h' is the refracted altitude, in radians. Refraction enters ESRA here and nowhere else.
    """
    numerator = 0.061359 * polyval(altitude, [0.1594, 1.123, 0.065656])
    refracted = altitude + numerator / polyval(altitude, [1, 28.9344, 277.3971])
    pressure_ratio = np.exp(-height_m / _SCALE_HEIGHT_M)
    mass: Array = pressure_ratio / (
        np.sin(refracted) + 0.50572 * (np.degrees(refracted) + 6.07995) ** -1.6364
    )
    return mass


def _inverse_rayleigh_thickness(mass: Array) -> Array:
    """1 / δR (Kasten 1996): a quartic in the air mass up to 20, and a straight line beyond."""
    quartic = polyval(mass, [6.6296, 1.7513, -0.1202, 0.0065, -0.00013])
    return np.where(mass <= 20, quartic, 10.4 + 0.718 * mass)


def kumar(sine: Array, day_of_year: Array) -> ClearSky:
    """The clear sky of Kumar et al. (1997). `sine` is sin h, and n the day of the year.

    I0  = 1367 (1 + 0.0344 cos(2π n / 365))
    M   = √(1229 + (614 sin h)²) − 614 sin h
    τ   = 0.56 (exp(−0.65 M) + exp(−0.095 M))
    DNI = I0 τ
    DHI = I0 (0.271 − 0.294 τ) sin h
    """
    extra = SOLAR_CONSTANT_W_M2 * (1 + 0.0344 * np.cos(2 * np.pi * day_of_year / 365))
    mass = np.sqrt(1229 + (614 * sine) ** 2) - 614 * sine
    transmittance = 0.56 * (np.exp(-0.65 * mass) + np.exp(-0.095 * mass))
    return ClearSky(extra * transmittance, extra * (0.271 - 0.294 * transmittance) * sine)


def fu_rich(
    sine: Array, height_m: float, transmissivity: float, proportion: float, overcast: bool
) -> ClearSky:
    """The sky of Fu and Rich (1999), as in ArcGIS, with transmissivity t and diffuse proportion p.

        m   = exp(−0.000118 height − 1.638e−9 height²) / sin h
        DNI = 1367 t^m

    The diffuse light p DNI / (1 − p) is spread over the sky. Integrating it with cos z gives DHI: 1/2 of it
    under the uniform sky, and 7/12 under the overcast one, whose radiance goes as 1 + 2 cos z.
    """
    mass = np.exp(-0.000118 * height_m - 1.638e-9 * height_m**2) / sine
    dni = SOLAR_CONSTANT_W_M2 * transmissivity**mass
    on_horizontal = 7 / 12 if overcast else 1 / 2
    return ClearSky(dni, dni * proportion / (1 - proportion) * on_horizontal)


def fit_fu_rich(
    sine: Array, hours: Array, height_m: float, beam: float, diffuse: float, overcast: bool
) -> FuRichParameters:
    """The t and p with which `fu_rich` gives a horizontal plane this much `beam` and `diffuse`, in Wh/m².

    `sine` and `hours` are sin h and the duration of each time step of daylight. The beam depends on t alone,
    and the diffuse is then proportional to p / (1 − p), which is 1 at p = ½.
    """
    from scipy.optimize import brentq

    def sky(transmissivity: float) -> ClearSky:
        return fu_rich(sine, height_m, transmissivity, 0.5, overcast)

    def excess_beam(transmissivity: float) -> float:
        return float(sky(transmissivity).dni * sine @ hours - beam)

    transmissivity = _LEAST_TRANSMISSIVITY
    if excess_beam(transmissivity) < 0:
        transmissivity = brentq(excess_beam, _LEAST_TRANSMISSIVITY, 1)
    odds = diffuse / (sky(transmissivity).dhi @ hours)
    return FuRichParameters(float(transmissivity), float(odds / (1 + odds)))


@lru_cache(maxsize=256)
def world_linke(longitude: float, latitude: float) -> Array:
    """Twelve monthly Linke turbidities, from the SoDa world map that pvlib ships (Remund et al. 2003)."""
    from pvlib.clearsky import lookup_linke_turbidity

    months = pd.date_range("2023-01-01", periods=12, freq="MS", tz="UTC")
    linke = lookup_linke_turbidity(months, latitude, longitude, interp_turbidity=False).to_numpy()
    # A few cells of the map lie under 1, which is cleaner than pure air.
    return np.asarray(np.maximum(linke, 1.0))
