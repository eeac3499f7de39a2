"""The clear sky of the European Solar Radiation Atlas (ESRA), as in GRASS r.sun."""

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polyval

from roofsun.arrays import Array


def esra(altitude: Array, extra_w_m2: Array, linke: Array, height_m: float) -> tuple[Array, Array]:
    """Beam on the normal and diffuse on the horizontal, in W/m², for sun altitudes above 0 in radians.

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


def world_linke(longitude: float, latitude: float) -> Array:
    """Twelve monthly turbidities from the SoDa world map that pvlib ships."""
    from pvlib.clearsky import lookup_linke_turbidity

    months = pd.date_range("2023-01-01", periods=12, freq="MS", tz="UTC")
    # A few cells of the map lie under 1, which is cleaner than pure air.
    return np.maximum(
        lookup_linke_turbidity(months, latitude, longitude, interp_turbidity=False).to_numpy(), 1.0
    )
