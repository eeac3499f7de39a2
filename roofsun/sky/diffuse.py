"""Transposition models other than Muneer's: from DNI and DHI to the irradiance on the plane of array.

Each docstring gives the model's sky diffuse irradiance on an open plane. Shading enters in two ways. The
circumsolar part arrives only with the sun. Every other part is cut by the obstructed fraction of its dome.
"""

import numpy as np

from roofsun.arrays import Array
from roofsun.sky.terms import Gate, Light, Part, Term, from_ground, from_sun, sky_share, uniform

# cos 89°. As in pvlib, it keeps Hay and Davies's circumsolar part finite at sunrise.
_LEAST_COS_ZENITH = 0.01745
# Perez's bright horizon has no height, and shading needs one. Ours fades by the factor e in about 6.5°.
_HORIZON_BAND_SINE = 0.11


def _with_beam_and_ground(light: Light, *diffuse: Term) -> list[Term]:
    return [from_sun(Part.BEAM, light, light.dni), *diffuse, *from_ground(light)]


def _isotropic_term(dhi: Array) -> Term:
    return Term(Part.DIFFUSE, Gate.ALWAYS, sky_share, dhi[:, None], uniform)


def isotropic(light: Light) -> list[Term]:
    """An evenly bright sky: DHI (1 + cos β) / 2."""
    return _with_beam_and_ground(light, _isotropic_term(light.dhi))


def koronakis(light: Light) -> list[Term]:
    """Koronakis (1986): DHI (2 + cos β) / 3."""
    sky = Term(Part.DIFFUSE, Gate.ALWAYS, _koronakis_share, light.dhi[:, None], uniform)
    return _with_beam_and_ground(light, sky)


def _koronakis_share(normal: Array) -> Array:
    return np.asarray((2 + normal[:, 2:]) / 3)


def haydavies(light: Light) -> list[Term]:
    """Hay and Davies (1980), with the anisotropy index K = DNI / G0.

    DHI (K cos θ / cos z + (1 − K) (1 + cos β) / 2)
    """
    circumsolar_dhi = light.dhi * light.dni / light.dni_extra
    circumsolar = from_sun(Part.DIFFUSE, light, circumsolar_dhi / np.maximum(light.sine, _LEAST_COS_ZENITH))
    return _with_beam_and_ground(light, circumsolar, _isotropic_term(light.dhi - circumsolar_dhi))


def perez(light: Light) -> list[Term]:
    """Perez et al. (1990), with pvlib's brightening coefficients F1 (circumsolar) and F2 (horizon).

        DHI ((1 − F1) (1 + cos β) / 2 + F1 cos θ / cos z + F2 sin β)

    With the sun under the horizon, all of DHI is isotropic.
    """
    from pvlib import atmosphere, irradiance

    day = (light.sine > 0) & (light.dhi > 0)
    zenith_deg = np.degrees(np.arccos(np.minimum(light.sine[day], 1)))
    # pvlib does not return F1 and F2. But on a plane that faces the sun, where β = z and θ = 0, its three
    # parts are our three weights times known factors.
    parts = irradiance.perez(
        surface_tilt=zenith_deg,
        surface_azimuth=0,
        dhi=light.dhi[day],
        dni=light.dni[day],
        dni_extra=light.dni_extra[day],
        solar_zenith=zenith_deg,
        solar_azimuth=0,
        airmass=atmosphere.get_relative_airmass(zenith_deg),
        return_components=True,
    )
    parts = {name.removeprefix("poa_"): values for name, values in parts.items()}  # pvlib's versions differ
    background = light.dhi.copy()
    background[day] = parts["isotropic"] * 2 / (1 + light.sine[day])
    circumsolar = np.zeros(len(day))
    circumsolar[day] = parts["circumsolar"]
    horizon = np.zeros(len(day))
    horizon[day] = parts["horizon"] / np.maximum(np.sin(np.radians(zenith_deg)), 1e-9)
    return _with_beam_and_ground(
        light,
        _isotropic_term(background),
        from_sun(Part.DIFFUSE, light, circumsolar),
        Term(Part.DIFFUSE, Gate.ALWAYS, _tilt_sine, horizon[:, None], _horizon_band),
    )


def _tilt_sine(normal: Array) -> Array:
    """sin β, as (planes, 1)."""
    return np.asarray(np.hypot(normal[:, :1], normal[:, 1:2]))


def _horizon_band(sine: Array) -> Array:
    return np.asarray(np.exp(-sine / _HORIZON_BAND_SINE))


def klucher(light: Light) -> list[Term]:
    """Klucher (1979), with the clearness F = 1 − (DHI / GHI)².

        DHI (1 + cos β) / 2 · (1 + F sin³(β/2)) · (1 + F cos²θ sin³z)

    The 1 of the last bracket gives the background, and the rest of it the circumsolar part. There, cos²θ is
    (normal · sun)², which separates into nine products of the normal's components times nine of the sun's.
    """
    clearness = 1 - (light.dhi / np.maximum(light.ghi, 1e-9)) ** 2
    background = light.dhi[:, None] * np.column_stack([np.ones_like(clearness), clearness])
    zenith_sine_cubed = (1 - light.sine**2) ** 1.5
    around_sun = background * (clearness * zenith_sine_cubed)[:, None]
    circumsolar = _products(around_sun, _products(light.sun, light.sun))
    return _with_beam_and_ground(
        light,
        Term(Part.DIFFUSE, Gate.ALWAYS, _klucher_background, background, uniform),
        Term(Part.DIFFUSE, Gate.SUN, _klucher_circumsolar, circumsolar),
    )


def _products(first: Array, second: Array) -> Array:
    """Every column of `first` (n, a) times every column of `second` (n, b), as (n, a b)."""
    return np.asarray(first[:, :, None] * second[:, None]).reshape(len(first), -1)


def _klucher_background(normal: Array) -> Array:
    """(1 + cos β) / 2 times 1 and times sin³(β/2), as (planes, 2)."""
    half_tilt_sine_cubed = np.maximum(1 - sky_share(normal), 0) ** 1.5
    return np.asarray(sky_share(normal) * np.hstack([np.ones((len(normal), 1)), half_tilt_sine_cubed]))


def _klucher_circumsolar(normal: Array) -> Array:
    return _products(_klucher_background(normal), _products(normal, normal))


def uniform_sky_alone(light: Light) -> list[Term]:
    """The uniform sky of Fu and Rich (1999): DHI (1 + cos β) / 2. The ground reflects nothing."""
    return [from_sun(Part.BEAM, light, light.dni), _isotropic_term(light.dhi)]


def overcast_sky_alone(light: Light) -> list[Term]:
    """The overcast sky of Fu and Rich (1999), three times as bright overhead. The ground reflects nothing."""
    sky = Term(Part.DIFFUSE, Gate.ALWAYS, _overcast_share, light.dhi[:, None], _overcast)
    return [from_sun(Part.BEAM, light, light.dni), sky]


def _overcast(sine: Array) -> Array:
    """The radiance 1 + 2 cos z, where z is the zenith angle of a part of the sky."""
    return np.asarray(1 + 2 * sine)


def _overcast_share(normal: Array) -> Array:
    """∫ (1 + 2 cos z) cos θ dΩ over the plane's sky, divided by the same for a horizontal plane.

    (3 (1 + cos β) / 2 + 4 / π (sin β + (π − β) cos β)) / 7
    """
    cos_tilt = np.clip(normal[:, 2:], -1, 1)
    tilt = np.arccos(cos_tilt)
    share: Array = (3 * sky_share(normal) + 4 / np.pi * (np.sin(tilt) + (np.pi - tilt) * cos_tilt)) / 7
    return share
