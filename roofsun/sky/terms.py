"""The form that every sky model takes: a sum of (function of the plane) · (weight of the time step).

The beam, for example, is DNI cos θ = normal · (DNI × sun). Because the two factors are separate, time steps
can be summed into direction bins before any plane is known.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, IntEnum, auto

import numpy as np

from roofsun.arrays import Array


class Part(IntEnum):
    """The components of plane-of-array irradiance, in the order that arrays hold them."""

    BEAM = 0
    DIFFUSE = 1  # from the sky, the circumsolar part included
    REFLECTED = 2  # from the ground


class Gate(Enum):
    """When a term reaches a cell."""

    ALWAYS = auto()
    SUN = auto()  # the sun is in front of the plane and nothing blocks it
    FACING = auto()  # the sun is in front of the plane, blocked or not
    GROUND_SUN = auto()  # the sun reaches the ground that the plane sees
    GROUND_SKY = auto()  # as far as that ground sees the sky

    @property
    def follows_sun(self) -> bool:
        """Whether it depends on where the sun is, so that the term must be summed by sun bin."""
        return self not in (Gate.ALWAYS, Gate.GROUND_SKY)


# From unit normals (planes, 3) to factors (planes, columns). A normal's last component is cos β.
Shape = Callable[[Array], Array]
# A radiance distribution: from the sine of a direction's altitude to its relative radiance.
Dome = Callable[[Array], Array]


@dataclass(frozen=True)
class Term:
    """One summand of a sky model. Its irradiance in W/m² is `shape(normal) · weight[step]`.

    That counts only while the `gate` is open. With a `dome`, it is also cut by the fraction of that dome's
    light that is obstructed.
    """

    part: Part
    gate: Gate
    shape: Shape
    weight: Array  # (steps, columns)
    dome: Dome | None = None


@dataclass(frozen=True)
class Light:
    """The conditions at each time step, in W/m². At night there is no beam, but weather may hold twilight."""

    sun: Array  # (steps, 3) unit vectors
    dni: Array  # (steps,), as are the rest
    dhi: Array
    dni_extra: Array  # G0, the extraterrestrial irradiance
    albedo: Array  # from 0 to 1

    @property
    def sine(self) -> Array:
        """sin h, which is also cos z; 0 at night."""
        return np.asarray(np.maximum(self.sun[:, 2], 0))

    @property
    def ghi(self) -> Array:
        """DNI sin h + DHI"""
        return np.asarray(self.dni * self.sine + self.dhi)


def uniform(sine: Array) -> Array:
    """The dome of an isotropic sky."""
    return np.ones_like(sine)


def incidence(normal: Array) -> Array:
    """The shape that, with the sun's vector as weight, gives cos θ."""
    return normal


def sky_share(normal: Array) -> Array:
    """An open plane's sky view factor, (1 + cos β) / 2, as (planes, 1)."""
    return np.asarray((1 + normal[:, 2:]) / 2)


def ground_share(normal: Array) -> Array:
    """An open plane's ground view factor, (1 − cos β) / 2, as (planes, 1)."""
    return np.asarray((1 - normal[:, 2:]) / 2)


def from_sun(part: Part, light: Light, normal_w_m2: Array) -> Term:
    """Light from the sun's direction: `normal_w_m2` × cos θ, while the sun reaches the cell."""
    return Term(part, Gate.SUN, incidence, light.sun * normal_w_m2[:, None])


def from_ground(light: Light) -> list[Term]:
    """Isotropic ground reflection, ρ (DNI sin h + DHI) (1 − cos β) / 2.

    Beam and diffuse are separate terms, because the ground is shaded from each in its own way.
    """
    return [
        Term(Part.REFLECTED, Gate.GROUND_SUN, ground_share, (light.albedo * light.dni * light.sine)[:, None]),
        Term(Part.REFLECTED, Gate.GROUND_SKY, ground_share, (light.albedo * light.dhi)[:, None]),
    ]
