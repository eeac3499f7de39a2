"""What whole faces see, and from that their irradiation by month and irradiance by time step."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from roofsun.arrays import Array
from roofsun.sky.matrix import SkyMatrix
from roofsun.sky.terms import Gate, Part, Term


@dataclass(frozen=True)
class Ground:
    """The ground that each face sees."""

    albedo: Array  # as a factor on the sky's own
    lit: Array  # (faces, bins), or one row for all: the share of it that the sun reaches
    sky_view: Array

    @classmethod
    def open(cls, faces: int, bins: int) -> "Ground":
        return cls(np.ones(faces), np.ones((1, bins)), np.ones(faces))


@dataclass(frozen=True)
class Exposure:
    """`hidden` and `veiled` have a layer for solids and, if there is any, one for foliage in front of the rest."""

    sky: SkyMatrix
    normal: Array
    hidden: Array  # (layers, faces, bins): the share of the area that faces the sun there and does not see it
    veiled: Array  # (layers, faces, domes): the share of each dome's light that is cut off
    ground: Ground

    @classmethod
    def open(cls, sky: SkyMatrix, normal: Array, ground: Ground | None = None, layers: int = 1) -> "Exposure":
        hidden, veiled = (np.zeros((layers, len(normal), count)) for count in (sky.bins, len(sky.domes)))
        return cls(sky, normal, hidden, veiled, ground or Ground.open(len(normal), sky.bins))

    @cached_property
    def facing(self) -> Array:
        return (self.normal @ self.sky.directions[: self.sky.bins].T > 0).astype(float)

    @cached_property
    def shapes(self) -> list[Array]:
        albedo = self.ground.albedo[:, None]
        return [t.shape(self.normal) * (albedo if t.part is Part.REFLECTED else 1) for t in self.sky.terms]

    @cached_property
    def unshaded(self) -> dict[int, Array]:
        """By month, each term that does not come with the sun, before its dome's hidden share is taken off."""
        terms = enumerate(self.sky.terms)
        return {
            k: self.sky.by_month(k, self.shapes[k], self._gate(t.gate))
            for k, t in terms
            if t.gate is not Gate.SUN
        }

    def in_the_open(self, k: int) -> Array:
        """Term k by month, with nothing around the plane or over its ground."""
        gate = self.sky.terms[k].gate
        if gate in (Gate.FACING, Gate.ALWAYS):
            return self.unshaded[k]
        return self.sky.by_month(
            k, self.shapes[k], self.facing if gate is Gate.SUN else np.ones_like(self._gate(gate)[:1])
        )

    def parts_by_month(self) -> Array:
        """Beam, diffuse and reflected as (3, faces, 12), in the sky table's unit."""
        parts, lit = (
            np.zeros((len(Part), len(self.normal), self.sky.opacity.shape[1])),
            self.facing - self.hidden[0],
        )
        foliage = len(self.hidden) > 1 and self.hidden[1].any()
        for k, term in enumerate(self.sky.terms):
            if term.gate is not Gate.SUN:
                parts[term.part] += self.unshaded[k] * self.open_share(term, self.veiled)
                continue
            parts[term.part] += self.sky.by_month(k, self.shapes[k], lit)
            if foliage:
                parts[term.part] -= self.sky.by_month(k, self.shapes[k], self.hidden[1]) * self.sky.opacity[1]
        return parts

    def months(self) -> Array:
        return self.parts_by_month().sum(axis=0)

    def sun_hours(self) -> Array:
        """(faces, 12)"""
        layers = zip(self.hidden, self.sky.opacity, strict=False)
        return self.facing @ self.sky.hours - sum(
            hidden @ self.sky.hours * opacity for hidden, opacity in layers
        )

    def open_share(self, term: Term, veiled: Array) -> Array:
        """(rows, 12): how much of the term's dome gets through. The rows of `veiled` may be cells."""
        if term.dome is None:
            return np.ones((veiled.shape[1], self.sky.opacity.shape[1]))
        return 1 - veiled[..., self.sky.domes.index(term.dome)].T @ self.sky.opacity[: len(veiled)]

    def lit(self, steps: Array) -> Array:
        """(faces, steps): the share of each face that the sun reaches."""
        bins, months = self.sky.bin_of_step[steps], self.sky.month_of_step[steps]
        lit = _at(self.facing, bins)
        for hidden, opacity in zip(self.hidden, self.sky.opacity, strict=False):
            lit -= _at(hidden, bins) * opacity[months]
        return np.clip(lit, 0, 1)

    def irradiance(self, steps: Array) -> Array:
        """Beam, diffuse and reflected in W/m², as (3, faces, steps)."""
        bins, months = self.sky.bin_of_step[steps], self.sky.month_of_step[steps]
        parts, lit = np.zeros((len(Part), len(self.normal), len(steps))), self.lit(steps)
        for term, shape in zip(self.sky.terms, self.shapes, strict=True):
            gate = self._gate(term.gate)
            share = lit if term.gate is Gate.SUN else _at(gate, bins) if term.gate.follows_sun else gate
            if term.dome:
                share = share * self.open_share(term, self.veiled)[:, months]
            parts[term.part] += shape @ term.weight[steps].T * share
        return np.maximum(parts, 0)

    def _gate(self, gate: Gate) -> Array:
        if gate is Gate.GROUND_SUN:
            return self.ground.lit
        if gate is Gate.GROUND_SKY:
            return self.ground.sky_view[:, None]
        return self.facing if gate.follows_sun else np.ones((len(self.normal), 1))


def _at(by_bin: Array, bins: Array) -> Array:
    """The columns of the given bins; zero for −1, which is night."""
    return np.pad(by_bin, ((0, 0), (0, 1)))[:, bins]
