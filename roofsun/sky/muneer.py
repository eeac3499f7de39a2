"""Muneer's (1990) diffuse irradiance on a tilted plane, with the constants of GRASS r.sun 8.4.1.

    Kb   = DNI / G0
    F(N) = (1 + cos β) / 2 + N (sin β − β cos β − π sin²(β/2))

    sunlit plane:   DHI ((1 − Kb) F(0.00263 − 0.712 Kb − 0.6883 Kb²) + Kb Q)
    shaded plane:   DHI F(0.252271)
    level plane:    DHI

    Q = cos θ / sin h                          from h = 0.1 rad up
    Q = sin β cos(A − γ) / (0.1 − 0.008 h)     under it

The part with F is the background, and the part with Q is circumsolar. N says how the background's radiance
changes from the horizon to the zenith. Angles are in radians. The two models here agree on the beam and sky
diffuse of an open plane, and differ in how shading enters.
"""

from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.sky.terms import Gate, Light, Part, Term, from_ground, from_sun, ground_share, incidence, uniform

_SHADED_N = 0.252271
_LOW_SUN_RAD = 0.1
# sin 0.01°. We count a flatter plane as level, since a fitted plane is never exactly so.
_LEVEL_SINE = 1.75e-4


class _Weights(NamedTuple):
    """In W/m², for each time step."""

    sunlit: Array  # (steps, 2): of the two columns of `_background`, for a sunlit plane
    shaded: Array  # (steps, 2): the same for a shaded plane
    circumsolar: Array  # (steps, 3): dotted with the plane's normal, it gives DHI Kb Q


def muneer(light: Light) -> list[Term]:
    """The default model. The background comes from unobstructed sky only, and the circumsolar part with the sun.

    A cell that faces the sun but stands in a shadow keeps the sunlit background, since it faces the same sky.
    """
    weights = _weights(light)
    # With a low sun, Q is 0 on a level plane. This gives back DHI Kb, so that the plane gets all of DHI.
    lost_on_level = light.dhi * light.dni / light.dni_extra - weights.circumsolar[:, 2]
    return [
        from_sun(Part.BEAM, light, light.dni),
        Term(Part.DIFFUSE, Gate.SUN, incidence, weights.circumsolar),
        Term(Part.DIFFUSE, Gate.SUN, _is_level, lost_on_level[:, None]),
        Term(Part.DIFFUSE, Gate.FACING, _background, weights.sunlit - weights.shaded, uniform),
        Term(Part.DIFFUSE, Gate.ALWAYS, _background, weights.shaded, uniform),
        *from_ground(light),
    ]


def rsun(light: Light) -> list[Term]:
    """Shading as in r.sun, where obstructed sky costs nothing.

    A shadow switches the plane from sunlit to shaded, and takes the beam out of its ground reflection too.
    """
    weights = _weights(light)
    gained_in_sun = np.hstack([weights.circumsolar, weights.sunlit - weights.shaded])
    return [
        from_sun(Part.BEAM, light, light.dni),
        Term(Part.DIFFUSE, Gate.SUN, _when_tilted, gained_in_sun),
        Term(Part.DIFFUSE, Gate.ALWAYS, _background, weights.shaded),
        Term(Part.REFLECTED, Gate.SUN, ground_share, (light.albedo * light.dni * light.sine)[:, None]),
        Term(Part.REFLECTED, Gate.ALWAYS, ground_share, (light.albedo * light.dhi)[:, None]),
    ]


def _weights(light: Light) -> _Weights:
    kb = light.dni / light.dni_extra
    sunlit_n = 0.00263 - 0.712 * kb - 0.6883 * kb**2
    return _Weights(
        sunlit=(light.dhi * (1 - kb))[:, None] * np.column_stack([np.ones_like(kb), sunlit_n]),
        shaded=light.dhi[:, None] * [1, _SHADED_N],
        circumsolar=_q_vectors(light) * (light.dhi * kb)[:, None],
    )


def _q_vectors(light: Light) -> Array:
    """(steps, 3) vectors whose dot product with a plane's normal is Q."""
    altitude = np.arcsin(np.minimum(light.sine, 1))
    high_sun = light.sun / np.maximum(light.sine, 1e-12)[:, None]
    # sin β cos(A − γ) is the normal dotted with the level unit vector towards the sun.
    towards_sun = light.sun * [1, 1, 0]
    length = np.maximum(np.linalg.norm(towards_sun, axis=1), 1e-12)
    low_sun = towards_sun / (length * (0.1 - 0.008 * altitude))[:, None]
    return np.where(altitude[:, None] >= _LOW_SUN_RAD, high_sun, low_sun)


def _background(normal: Array) -> Array:
    """(planes, 2): the part of F without N, and the factor of N. sin²(β/2) is written (1 − cos β) / 2."""
    cos_tilt = np.clip(normal[:, 2], -1, 1)
    tilt = np.arccos(cos_tilt)
    return np.column_stack([(1 + cos_tilt) / 2, np.sin(tilt) - tilt * cos_tilt - np.pi * (1 - cos_tilt) / 2])


def _is_level(normal: Array) -> Array:
    """(planes, 1): 1 for a level plane, and 0 for any other."""
    return np.where(np.hypot(normal[:, :1], normal[:, 1:2]) < _LEVEL_SINE, 1.0, 0.0)


def _when_tilted(normal: Array) -> Array:
    """(planes, 5): the normal and the background, or 0 for a level plane, which gains nothing in the sun."""
    return np.where(_is_level(normal), 0.0, np.hstack([normal, _background(normal)]))
