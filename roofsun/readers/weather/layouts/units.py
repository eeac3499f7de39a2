"""Units as the services spell them, such as `kW-hr/m^2/day`, `MJ/hr` and `mp/h`."""

import re

import numpy as np

from roofsun.arrays import Array

_OF_LIGHT = re.compile(
    r"(?P<prefix>[km]?)(?P<quantity>wh|w|j)r?(?:/(?P<area>c?m)[2²]|(?=/h))(?:/(?P<per>day|hr|hour|month|mo))?"
)
_PREFIXES = {"": 1, "k": 1e3, "m": 1e6}
_PERIODS_S = {"day": 86_400, "hr": 3600, "hour": 3600}
_SPEEDS_M_S = {"km/h": 1 / 3.6, "mp/h": 0.44704, "mph": 0.44704, "kn": 0.514444}


def _parsed(unit: str) -> re.Match[str] | None:
    return _OF_LIGHT.fullmatch(re.sub(r"[-\s^]", "", unit.lower()))


def is_of_light(unit: str) -> bool:
    return bool(_parsed(unit))


def light_in_w_m2(values: Array, unit: str, length_s: Array) -> Array:
    """An energy is that of its row, which lasts `length_s`, unless the unit names a period."""
    parts = _parsed(unit)
    assert parts is not None
    values = values * _PREFIXES[parts["prefix"]] * (1e4 if parts["area"] == "cm" else 1)
    if parts["quantity"] == "w":
        return values
    joules = values * (3600 if parts["quantity"] == "wh" else 1)
    return np.asarray(joules / _PERIODS_S.get(parts["per"], length_s))


def air_in_si(values: Array, unit: str) -> Array:
    """A temperature in °C, or a speed in m/s."""
    unit = re.sub(r"°|deg[\s._]*", "", unit.lower())
    if unit == "f":
        return np.asarray((values - 32) / 1.8)
    return values - 273.15 if unit == "k" else values * _SPEEDS_M_S.get(unit, 1)
