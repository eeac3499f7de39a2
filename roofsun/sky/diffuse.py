"""Sky models other than Muneer's. β is the tilt, θ the angle of incidence and z the sun's zenith angle.

Light from around the sun arrives only with the sun. The rest is cut by the share of its part of the sky
that is hidden.
"""

import numpy as np

from roofsun.arrays import Array
from roofsun.sky.terms import Gate, Light, Part, Term, from_ground, from_sun, sky_share, uniform


def _model(light: Light, *diffuse: Term) -> list[Term]:
    return [from_sun(Part.BEAM, light, light.dni), *diffuse, *from_ground(light)]


def _even(dhi: Array) -> Term:
    return Term(Part.DIFFUSE, Gate.ALWAYS, sky_share, dhi[:, None], uniform)


def isotropic(light: Light) -> list[Term]:
    """Dh (1 + cos β) / 2"""
    return _model(light, _even(light.dhi))


def koronakis(light: Light) -> list[Term]:
    """Dh (2 + cos β) / 3 (Koronakis 1986)"""
    return _model(
        light, Term(Part.DIFFUSE, Gate.ALWAYS, lambda n: (2 + n[:, 2:]) / 3, light.dhi[:, None], uniform)
    )


def haydavies(light: Light) -> list[Term]:
    """Dh (A cos θ / cos z + (1 − A) (1 + cos β) / 2), with A = Bn / G0 (Hay and Davies 1980)"""
    around_sun = light.dhi * light.dni / light.extra
    circumsolar = from_sun(Part.DIFFUSE, light, around_sun / np.maximum(light.sine, 0.01745))
    return _model(light, circumsolar, _even(light.dhi - around_sun))


def perez(light: Light) -> list[Term]:
    """Dh ((1 − F1) (1 + cos β) / 2 + F1 cos θ / cos z + F2 sin β) (Perez et al. 1990), with pvlib's F1 and F2."""
    from pvlib import atmosphere, irradiance

    day = (light.sine > 0) & (light.dhi > 0)
    zenith = np.degrees(np.arccos(np.minimum(light.sine[day], 1)))
    # On a plane that faces the sun, pvlib's three parts are the three weights times known factors.
    parts = irradiance.perez(
        *(zenith, 0, light.dhi[day], light.dni[day], light.extra[day], zenith, 0),
        atmosphere.get_relative_airmass(zenith),
        return_components=True,
    )
    parts = {name.removeprefix("poa_"): values for name, values in parts.items()}
    even, (circumsolar, horizon) = light.dhi.copy(), np.zeros((2, len(day)))
    even[day] = parts["isotropic"] * 2 / (1 + light.sine[day])
    circumsolar[day] = parts["circumsolar"]
    horizon[day] = parts["horizon"] / np.maximum(np.sin(np.radians(zenith)), 1e-9)
    band = Term(Part.DIFFUSE, Gate.ALWAYS, _tilt_sine, horizon[:, None], _low_band)
    return _model(light, _even(even), from_sun(Part.DIFFUSE, light, circumsolar), band)


def _tilt_sine(normal: Array) -> Array:
    return np.hypot(normal[:, :1], normal[:, 1:2])


def _low_band(sine: Array) -> Array:
    """Perez's bright horizon is a band about 6.5° high."""
    return np.exp(-sine / 0.11)


def klucher(light: Light) -> list[Term]:
    """Dh (1 + cos β)/2 (1 + F sin³(β/2)) (1 + F cos²θ sin³z), with F = 1 − (Dh / Gh)² (Klucher 1979)"""
    clear = 1 - (light.dhi / np.maximum(light.ghi, 1e-9)) ** 2
    background = light.dhi[:, None] * np.column_stack([np.ones_like(clear), clear])
    halo = background * (clear * (1 - light.sine**2) ** 1.5)[:, None]
    return _model(
        light,
        Term(Part.DIFFUSE, Gate.ALWAYS, _klucher_background, background, uniform),
        Term(Part.DIFFUSE, Gate.SUN, _klucher_halo, _products(halo, _products(light.sun, light.sun))),
    )


def _products(first: Array, second: Array) -> Array:
    """Every column of the first times every column of the second."""
    return (first[:, :, None] * second[:, None]).reshape(len(first), -1)


def _klucher_background(normal: Array) -> Array:
    return sky_share(normal) * np.hstack(
        [np.ones((len(normal), 1)), np.maximum(1 - sky_share(normal), 0) ** 1.5]
    )


def _klucher_halo(normal: Array) -> Array:
    return _products(_klucher_background(normal), _products(normal, normal))


def uniform_sky_alone(light: Light) -> list[Term]:
    """Fu and Rich's uniform sky. Nothing is reflected."""
    return [from_sun(Part.BEAM, light, light.dni), _even(light.dhi)]


def overcast_sky_alone(light: Light) -> list[Term]:
    """Fu and Rich's overcast sky, whose radiance goes as 1 + 2 cos z. Nothing is reflected."""
    sky = Term(Part.DIFFUSE, Gate.ALWAYS, _overcast_share, light.dhi[:, None], _overcast)
    return [from_sun(Part.BEAM, light, light.dni), sky]


def _overcast(sine: Array) -> Array:
    return 1 + 2 * sine


def _overcast_share(normal: Array) -> Array:
    """∫ (1 + 2 cos z) cos θ over the plane's sky, ÷ the same for a flat plane."""
    cos = np.clip(normal[:, 2:], -1, 1)
    tilt = np.arccos(cos)
    return (3 * sky_share(normal) + 4 / np.pi * (np.sin(tilt) + (np.pi - tilt) * cos)) / 7
