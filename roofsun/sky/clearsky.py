"""Skies with no cloud. Each gives beam on the normal and diffuse on the horizontal, in W/m²."""

from functools import lru_cache

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polyval

from roofsun.arrays import Array


def esra(altitude: Array, extra_w_m2: Array, linke: Array, height_m: float) -> tuple[Array, Array]:
    """The European Solar Radiation Atlas, as in GRASS r.sun, for sun altitudes above 0 in radians.

    Bn = G0 exp(−0.8662 T m δR) and Dh = G0 Tn (A1 + A2 sin h + A3 sin² h), with T the Linke
    turbidity at air mass 2. Refraction enters the air mass m and nothing else.
    """
    h = altitude
    seen = h + 0.061359 * polyval(h, [0.1594, 1.123, 0.065656]) / polyval(h, [1, 28.9344, 277.3971])
    mass = np.exp(-height_m / 8434.5) / (np.sin(seen) + 0.50572 * (np.degrees(seen) + 6.07995) ** -1.6364)
    inverse_rayleigh = np.where(
        mass <= 20, polyval(mass, [6.6296, 1.7513, -0.1202, 0.0065, -0.00013]), 10.4 + 0.718 * mass
    )
    dni = extra_w_m2 * np.exp(-0.8662 * linke * mass / inverse_rayleigh)

    transmission = polyval(linke, [-0.015843, 0.030543, 0.0003797])
    a1 = np.maximum(polyval(linke, [0.26463, -0.061581, 0.0031408]), 0.0022 / transmission)
    a2 = polyval(linke, [2.0402, 0.018945, -0.011161])
    a3 = polyval(linke, [-1.3025, 0.039231, 0.0085079])
    return dni, extra_w_m2 * transmission * (a1 + a2 * np.sin(h) + a3 * np.sin(h) ** 2)


def kumar(sine: Array, day_of_year: Array) -> tuple[Array, Array]:
    """Kumar et al. (1997): τ = 0.56 (e^(−0.65 M) + e^(−0.095 M)), Bn = I0 τ, Dh = I0 (0.271 − 0.294 τ) sin α."""
    extra = 1367 * (1 + 0.0344 * np.cos(2 * np.pi * day_of_year / 365))
    mass = np.sqrt(1229 + (614 * sine) ** 2) - 614 * sine
    passed = 0.56 * (np.exp(-0.65 * mass) + np.exp(-0.095 * mass))
    return extra * passed, extra * (0.271 - 0.294 * passed) * sine


def fu_rich(
    sine: Array, height_m: float, transmissivity: float, proportion: float, overcast: bool
) -> tuple[Array, Array]:
    """Fu and Rich (1999): Bn = 1367 t^m, and p Bn / (1 − p) is spread over the sky.

    Of that, a flat plane catches 1/2 under the uniform sky and 7/12 under the overcast one.
    """
    dni = 1367 * transmissivity ** (np.exp(-0.000118 * height_m - 1.638e-9 * height_m**2) / sine)
    return dni, dni * proportion / (1 - proportion) * (7 / 12 if overcast else 1 / 2)


def fit_fu_rich(
    sine: Array, hours: Array, height_m: float, beam: float, diffuse: float, overcast: bool
) -> tuple[float, float]:
    """The t and p that give a flat plane this much beam and diffuse, in Wh/m²."""
    from scipy.optimize import brentq

    def excess(transmissivity: float) -> float:
        return float(fu_rich(sine, height_m, transmissivity, 0.5, overcast)[0] * sine @ hours - beam)

    transmissivity = brentq(excess, 1e-3, 1) if excess(1e-3) < 0 else 1e-3
    odds = diffuse / (fu_rich(sine, height_m, transmissivity, 0.5, overcast)[1] @ hours)
    return float(transmissivity), float(odds / (1 + odds))


@lru_cache(maxsize=256)
def world_linke(longitude: float, latitude: float) -> Array:
    """Twelve monthly turbidities from the SoDa world map that pvlib ships."""
    from pvlib.clearsky import lookup_linke_turbidity

    months = pd.date_range("2023-01-01", periods=12, freq="MS", tz="UTC")
    # A few cells of the map lie under 1, which is cleaner than pure air.
    return np.maximum(
        lookup_linke_turbidity(months, latitude, longitude, interp_turbidity=False).to_numpy(), 1.0
    )
