"""Muneer's diffuse irradiance on an inclined plane, as published and as in GRASS r.sun 8.4.1.

Kb = Bn / G0;   F(N) = (1 + cos β)/2 + N (sin β − β cos β − π sin²(β/2))
lit:    Dh ((1 − Kb) F(0.00263 − 0.712 Kb − 0.6883 Kb²) + Kb Q)
unlit:  Dh F(0.25227)
Q = cos θ / sin h, or under h = 0.1 rad, sin β cos(A − γ) / (0.1 − 0.008 h)
"""

import numpy as np

from roofsun.arrays import Array
from roofsun.sky.terms import Gate, Light, Part, Term, from_ground, from_sun, ground_share, incidence, uniform

_UNLIT_N = 0.252271
_LOW_SUN_RAD = 0.1
# Flatter than 0.01° is horizontal, where the model gives way to Dh itself.
_LEVEL_SINE = 1.75e-4


def muneer(light: Light) -> list[Term]:
    """The background comes from the open sky only, and the circumsolar part only with the sun.

    A cell that faces the sun but stands in a shadow keeps the lit background.
    """
    lit, unlit, circumsolar = _weights(light)
    on_level = light.dhi * light.dni / light.extra - circumsolar[:, 2]  # what the low-sun rule drops
    return [
        from_sun(Part.BEAM, light, light.dni),
        Term(Part.DIFFUSE, Gate.SUN, incidence, circumsolar),
        Term(Part.DIFFUSE, Gate.SUN, _is_level, on_level[:, None]),
        Term(Part.DIFFUSE, Gate.FACING, _background, lit - unlit, uniform),
        Term(Part.DIFFUSE, Gate.ALWAYS, _background, unlit, uniform),
        *from_ground(light),
    ]


def rsun(light: Light) -> list[Term]:
    """Blocked sky costs nothing. A shadow switches lit to unlit, and takes the beam off the ground too."""
    lit, unlit, circumsolar = _weights(light)
    return [
        from_sun(Part.BEAM, light, light.dni),
        Term(Part.DIFFUSE, Gate.SUN, _when_tilted, np.hstack([circumsolar, lit - unlit])),
        Term(Part.DIFFUSE, Gate.ALWAYS, _background, unlit),
        Term(Part.REFLECTED, Gate.SUN, ground_share, (light.albedo * light.dni * light.sine)[:, None]),
        Term(Part.REFLECTED, Gate.ALWAYS, ground_share, (light.albedo * light.dhi)[:, None]),
    ]


def _weights(light: Light) -> tuple[Array, Array, Array]:
    """The lit and the unlit weights of `_background`, and Dh Kb Q as a vector to dot with the normal."""
    kb = light.dni / light.extra
    lit = (light.dhi * (1 - kb))[:, None] * np.column_stack(
        [np.ones_like(kb), 0.00263 - 0.712 * kb - 0.6883 * kb**2]
    )
    altitude = np.arcsin(np.minimum(light.sine, 1))
    level = light.sun * [1, 1, 0]
    level /= (np.maximum(np.linalg.norm(level, axis=1), 1e-12) * (0.1 - 0.008 * altitude))[:, None]
    high = light.sun / np.maximum(light.sine, 1e-12)[:, None]
    q = np.where(altitude[:, None] >= _LOW_SUN_RAD, high, level)
    return lit, light.dhi[:, None] * [1, _UNLIT_N], q * (light.dhi * kb)[:, None]


def _background(normal: Array) -> Array:
    """The two parts of F: without N, and with it."""
    cos = np.clip(normal[:, 2], -1, 1)
    tilt = np.arccos(cos)
    return np.column_stack([(1 + cos) / 2, np.sin(tilt) - tilt * cos - np.pi * (1 - cos) / 2])


def _is_level(normal: Array) -> Array:
    return (np.hypot(normal[:, :1], normal[:, 1:2]) < _LEVEL_SINE).astype(float)


def _when_tilted(normal: Array) -> Array:
    return np.hstack([normal, _background(normal)]) * (1 - _is_level(normal))
