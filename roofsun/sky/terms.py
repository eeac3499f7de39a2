"""The form that every sky model takes: a sum of (function of the plane) × (weight of the time step).

Because the two are separate, time steps can be summed into direction bins before any plane is known.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, IntEnum, auto

import numpy as np

from roofsun.arrays import Array


class Part(IntEnum):
    BEAM = 0
    DIFFUSE = 1
    REFLECTED = 2


class Gate(Enum):
    """When a term reaches a cell."""

    ALWAYS = auto()
    SUN = auto()  # the sun is in front of the plane and nothing blocks it
    FACING = auto()  # the sun is in front of the plane, blocked or not
    GROUND_SUN = auto()  # the sun reaches the ground that the plane sees
    GROUND_SKY = auto()  # as far as that ground sees the sky

    @property
    def follows_sun(self) -> bool:
        return self not in (Gate.ALWAYS, Gate.GROUND_SKY)


# Takes unit normals (planes, 3) and returns factors (planes, k).
Shape = Callable[[Array], Array]
# Takes the sine of the altitude and returns relative radiance.
Dome = Callable[[Array], Array]


@dataclass(frozen=True)
class Term:
    """Irradiance in W/m² = `shape(normal) · weight[step]`, times the open share of `dome` if it has one."""

    part: Part
    gate: Gate
    shape: Shape
    weight: Array  # (steps, k)
    dome: Dome | None = None


@dataclass(frozen=True)
class Light:
    """The conditions at each time step, in W/m². At night there is no beam, but weather may hold twilight."""

    sun: Array  # (steps, 3) unit vectors
    dni: Array
    dhi: Array
    extra: Array  # on the normal, above the atmosphere
    albedo: Array

    @property
    def sine(self) -> Array:
        """Of the sun's altitude."""
        return np.maximum(self.sun[:, 2], 0)

    @property
    def ghi(self) -> Array:
        return self.dni * self.sine + self.dhi


def uniform(sine: Array) -> Array:
    return np.ones_like(sine)


def incidence(normal: Array) -> Array:
    """With the sun's vector as weight, this gives cos θ."""
    return normal


def sky_share(normal: Array) -> Array:
    """(1 + cos β) / 2"""
    return (1 + normal[:, 2:]) / 2


def ground_share(normal: Array) -> Array:
    """(1 − cos β) / 2"""
    return (1 - normal[:, 2:]) / 2


def from_sun(part: Part, light: Light, normal_w_m2: Array) -> Term:
    return Term(part, Gate.SUN, incidence, light.sun * normal_w_m2[:, None])


def from_ground(light: Light) -> list[Term]:
    """ρ (Bh + Dh) (1 − cos β) / 2"""
    return [
        Term(Part.REFLECTED, Gate.GROUND_SUN, ground_share, (light.albedo * light.dni * light.sine)[:, None]),
        Term(Part.REFLECTED, Gate.GROUND_SKY, ground_share, (light.albedo * light.dhi)[:, None]),
    ]
