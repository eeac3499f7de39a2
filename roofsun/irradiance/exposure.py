"""What whole faces see, and from that their irradiation by month and their irradiance by time step.

A sky model is a sum of terms (`roofsun.sky.terms`). One that comes with the sun counts on the sunlit share of
a face, bin by bin. One that comes from the sky dome counts as far as that dome is unobstructed.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from roofsun.arrays import Array
from roofsun.shading.visibility import Obstacle
from roofsun.sky.matrix import MONTHS, SkyMatrix
from roofsun.sky.terms import Gate, Part, Term


@dataclass(frozen=True)
class Ground:
    """The ground that each face sees."""

    albedo: Array  # (faces,): a factor on the albedo that the sky's terms have already
    sunlit: Array  # (faces, bins), or (1, bins) for all: the share of it that the sun reaches
    sky_view: Array  # (faces,): the share of the sky's light that it gets

    @classmethod
    def open(cls, faces: int, bins: int) -> "Ground":
        """Level ground that nothing shades."""
        return cls(np.ones(faces), np.ones((1, bins)), np.ones(faces))

    def take(self, faces: Array) -> "Ground":
        sunlit = self.sunlit if len(self.sunlit) == 1 else self.sunlit[faces]
        return Ground(self.albedo[faces], sunlit, self.sky_view[faces])


@dataclass(frozen=True)
class Exposure:
    """How much of the sun and the sky some faces see. Sums are in kWh/m², or for an instant in W/m².

    The first axis of both fractions is the `Obstacle`; that for foliage may be missing.
    """

    sky: SkyMatrix
    normal: Array  # (faces, 3)
    # (obstacles, faces, bins): the share of the area that faces the sun there and does not see it
    shaded_fraction: Array
    # (obstacles, faces, domes): the share of each dome's light that is cut off
    obstructed_fraction: Array
    ground: Ground

    @classmethod
    def open(
        cls, sky: SkyMatrix, normal: Array, ground: Ground | None = None, obstacles: int = 1
    ) -> "Exposure":
        """With nothing in the way yet."""
        return cls(
            sky,
            normal,
            shaded_fraction=np.zeros((obstacles, len(normal), sky.bins)),
            obstructed_fraction=np.zeros((obstacles, len(normal), len(sky.domes))),
            ground=ground or Ground.open(len(normal), sky.bins),
        )

    @cached_property
    def facing(self) -> Array:
        """(faces, bins): 1 where the sun is in front of the plane, and else 0."""
        return np.asarray(self.normal @ self.sky.directions[: self.sky.bins].T > 0, float)

    @cached_property
    def shapes(self) -> list[Array]:
        """For each term, its factors (faces, columns) that depend on the plane."""
        albedo = self.ground.albedo[:, None]
        return [
            term.shape(self.normal) * albedo if term.part is Part.REFLECTED else term.shape(self.normal)
            for term in self.sky.terms
        ]

    @cached_property
    def unobstructed(self) -> dict[int, Array]:
        """(faces, 12) for each term that does not come with the sun, before any of its dome is cut off."""
        return {
            k: self.sky.by_month(k, self.shapes[k], self._gate(term.gate))
            for k, term in enumerate(self.sky.terms)
            if term.gate is not Gate.SUN
        }

    def open_term(self, k: int) -> Array:
        """(faces, 12): term k, with nothing around the plane or over its ground."""
        gate = self.sky.terms[k].gate
        if gate in (Gate.FACING, Gate.ALWAYS):
            return self.unobstructed[k]
        share = self.facing if gate is Gate.SUN else np.ones_like(self._gate(gate)[:1])
        return self.sky.by_month(k, self.shapes[k], share)

    def parts_by_month(self) -> Array:
        """(3, faces, 12): beam, diffuse and reflected, in the order of `Part`."""
        parts = np.zeros((len(Part), len(self.normal), MONTHS))
        sunlit = self.facing - self.shaded_fraction[Obstacle.SOLID]
        has_foliage = len(self.shaded_fraction) > 1 and self.shaded_fraction[Obstacle.FOLIAGE].any()
        for k, term in enumerate(self.sky.terms):
            if term.gate is not Gate.SUN:
                parts[term.part] += self.unobstructed[k] * self.open_share(term, self.obstructed_fraction)
                continue
            parts[term.part] += self.sky.by_month(k, self.shapes[k], sunlit)
            if has_foliage:
                on_leaves = self.sky.by_month(k, self.shapes[k], self.shaded_fraction[Obstacle.FOLIAGE])
                parts[term.part] -= on_leaves * self.sky.opacity[Obstacle.FOLIAGE]
        return parts

    def months(self) -> Array:
        """(faces, 12): the total."""
        return np.asarray(self.parts_by_month().sum(axis=0))

    def sun_hours(self) -> Array:
        """(faces, 12): the hours of sun on the mean square metre. Foliage takes its opacity's share."""
        lost = sum(
            shaded @ self.sky.hours * opacity
            for shaded, opacity in zip(self.shaded_fraction, self.sky.opacity, strict=False)
        )
        return np.asarray(self.facing @ self.sky.hours - lost)

    def open_share(self, term: Term, obstructed_fraction: Array) -> Array:
        """(rows, 12): how much of the term's dome gets through. The fraction's rows may be faces or cells."""
        obstacles, rows, _ = obstructed_fraction.shape
        if term.dome is None:
            return np.ones((rows, MONTHS))
        obstructed = obstructed_fraction[..., self.sky.domes.index(term.dome)]
        return np.asarray(1 - obstructed.T @ self.sky.opacity[:obstacles])

    def sunlit(self, steps: Array) -> Array:
        """(faces, steps): the share of each face that the sun reaches at those time steps."""
        bins = self.sky.bin_of_step[steps]
        months = self.sky.month_of_step[steps]
        sunlit = _at_bins(self.facing, bins)
        for shaded, opacity in zip(self.shaded_fraction, self.sky.opacity, strict=False):
            sunlit -= _at_bins(shaded, bins) * opacity[months]
        return np.clip(sunlit, 0, 1)

    def irradiance(self, steps: Array) -> Array:
        """(3, faces, steps): beam, diffuse and reflected in W/m² at those time steps."""
        bins = self.sky.bin_of_step[steps]
        months = self.sky.month_of_step[steps]
        sunlit = self.sunlit(steps)
        parts = np.zeros((len(Part), len(self.normal), len(steps)))
        for term, shape in zip(self.sky.terms, self.shapes, strict=True):
            if term.gate is Gate.SUN:
                share = sunlit
            elif term.gate.follows_sun:
                share = _at_bins(self._gate(term.gate), bins)
            else:
                share = self._gate(term.gate)
            if term.dome:
                share = share * self.open_share(term, self.obstructed_fraction)[:, months]
            parts[term.part] += shape @ term.weight[steps].T * share
        return np.maximum(parts, 0)

    def _gate(self, gate: Gate) -> Array:
        """The share that passes, shadows on the face aside: by bin if it follows the sun, and else (faces, 1)."""
        if gate is Gate.GROUND_SUN:
            return self.ground.sunlit
        if gate is Gate.GROUND_SKY:
            return self.ground.sky_view[:, None]
        return self.facing if gate.follows_sun else np.ones((len(self.normal), 1))


def _at_bins(by_bin: Array, bins: Array) -> Array:
    """The columns of the given bins; zero for −1, which is night."""
    return np.pad(by_bin, ((0, 0), (0, 1)))[:, bins]
