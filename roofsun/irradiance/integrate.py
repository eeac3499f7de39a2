"""Visibility × the weight of each direction, summed for cells and faces."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.cells import Cells
from roofsun.irradiance import mask_sums
from roofsun.irradiance.exposure import Exposure, Ground
from roofsun.irradiance.irradiation import Irradiation, without_rounding_errors
from roofsun.irradiance.sky_matrix import Sky
from roofsun.shading.culling import DirectionSet
from roofsun.shading.visibility import Obstacle, Patches, in_batches, unpack
from roofsun.sky.terms import Gate, Part, uniform

# The sun's sums have a column for each `Part`, and after those this one.
_SUN_HOURS = len(Part)


class Shadows(Protocol):
    """A `Scene`, or anything else that knows which rays are blocked."""

    def shadows(
        self, cells: Cells, patches: Patches, facing: Array, direction_set: DirectionSet
    ) -> list[Array]: ...


class _Weights:
    """What each direction brings to each face, for several outputs at once.

    It is given as products of a `shape` (faces, columns) and a `weight` (directions, columns), each with the
    output that it adds to. A table of faces by directions would be far larger, and mostly never used.
    """

    def __init__(self, products: Sequence[tuple[Array, Array, int]], output_count: int) -> None:
        shapes, weights, outputs = zip(*products, strict=True)
        self._shape = np.hstack(shapes)
        self._weight = np.hstack(weights)
        self._output_of_column = np.repeat(outputs, [shape.shape[1] for shape in shapes])
        self._output_count = output_count

    def total(self, facing: Array) -> Array:
        """(faces, outputs): the sum over the directions that are 1 in `facing` (faces, directions)."""
        belongs = self._output_of_column[:, None] == np.arange(self._output_count)
        return np.asarray((self._shape * (facing @ self._weight)) @ belongs)

    def by_direction(self, without_output: int) -> Array:
        """(faces, directions): all other outputs together."""
        counted = self._output_of_column != without_output
        return np.asarray(self._shape[:, counted] @ self._weight[:, counted].T)

    def subtract(self, masks: Array, first_direction: int, patches: Patches, sums: Array) -> None:
        """Take the blocked directions from those patches' rows of `sums` (cells, outputs)."""
        mask_sums.subtract_blocked(
            masks,
            first_direction,
            patches.start,
            patches.face,
            self._shape,
            self._weight,
            self._output_of_column,
            sums[patches.cells],
        )


@dataclass(frozen=True)
class Sums:
    """The light on some cells, and what their faces see as wholes."""

    by_cell: Irradiation
    exposure: Exposure

    def binning_error(self) -> Array:
        """(faces,): about how far putting the sun's positions into bins may have moved each total.

        A bin is misjudged where a shadow's edge runs through it, and there it differs from its neighbours.
        """
        exposure = self.exposure
        if not exposure.sky.is_binned:
            return np.zeros(len(exposure.normal))
        return mask_sums.shadow_edge_error(
            exposure.shaded_fraction[Obstacle.SOLID],
            exposure.facing,
            exposure.sky.neighbours,
            _sun_weights(exposure, Obstacle.SOLID).by_direction(without_output=_SUN_HOURS),
        )


def sum_cells(
    sky: Sky, cells: Cells, scene: Shadows | None, ground: Ground | None = None, by_month: bool = False
) -> Sums:
    """The plane-of-array irradiation of each cell. With no `scene`, nothing casts a shadow.

    For a cell with normal n,

        H = Σ_b V(b) w_b(n) + Σ_d F_d H_d(n) + H_ground(n).

    The first sum is over the sun's bins b: w_b is the beam and circumsolar light from there, and V(b) is 0 if
    the ray is blocked and else 1. The second is over the model's domes d: H_d is the diffuse light on the
    open plane, and F_d = Σ V(s) L_d(s) (n · s) / Σ L_d(s) (n · s) is the share of it that arrives, for
    the sky's directions s with the relative radiance L_d. Through foliage, V is the month's transmittance.

    Most rays are open, so the open plane's sums are found once for each face, and a cell pays only for
    its blocked rays.
    """
    matrix = sky.matrix
    normal = cells.planes.normal
    face = cells.face
    exposure = Exposure.open(matrix, normal, ground, len(Obstacle))
    facing = normal @ matrix.directions.T > 0  # (faces, directions)
    cell_share = cells.area_m2 / np.bincount(face, cells.area_m2, len(normal))[face]

    # Start from the open plane.
    sun_terms = _sun_terms(exposure)
    sun_weights = [_sun_weights(exposure, obstacle) for obstacle in Obstacle]
    dome_weights = _Weights(
        [(normal, radiance, d) for d, radiance in enumerate(matrix.radiance)], len(matrix.domes)
    )
    open_sun = sun_weights[Obstacle.SOLID].total(exposure.facing)
    sums = open_sun[face]  # (cells, 4): each `Part`, and `_SUN_HOURS`
    dome_change = np.zeros((len(Obstacle), len(face), len(matrix.domes)))  # minus the light that is cut off
    months = np.sum([exposure.open_term(k) for k in sun_terms], axis=0)[face] if by_month else None

    # Take off what each blocked ray would have brought.
    if scene is not None:
        for patches in in_batches(cells, len(matrix.directions)):
            for obstacle, masks in enumerate(scene.shadows(cells, patches, facing, sky.direction_set)):
                sun_weights[obstacle].subtract(masks, 0, patches, sums)
                dome_weights.subtract(masks, matrix.bins, patches, dome_change[obstacle])
                mask_sums.add_shaded_area(
                    masks,
                    patches.start,
                    patches.face,
                    cell_share[patches.cells],
                    exposure.shaded_fraction[obstacle],
                )
                if months is not None:
                    shaded = unpack(masks[:, : matrix.bins], patches.start).astype(float)
                    for k in sun_terms:
                        lost = matrix.by_month(k, exposure.shapes[k][face[patches.cells]], shaded)
                        months[patches.cells] -= lost * matrix.opacity[obstacle]

    whole_domes = dome_weights.total(facing[:, matrix.bins :].astype(float))[face]
    obstructed = np.clip(-dome_change / np.maximum(whole_domes, 1e-30), 0, 1)  # (obstacles, cells, domes)
    for obstacle, dome in np.ndindex(len(Obstacle), len(matrix.domes)):
        by_face = np.bincount(face, cell_share * obstructed[obstacle, :, dome], len(normal))
        exposure.obstructed_fraction[obstacle, :, dome] = by_face

    # Add the light from the domes and the ground.
    open_plane = open_sun[:, :_SUN_HOURS].sum(axis=1)
    for k, term in enumerate(matrix.terms):
        if k not in sun_terms:
            arrived = exposure.unobstructed[k][face] * exposure.open_share(term, obstructed)  # (cells, 12)
            sums[:, term.part] += arrived.sum(axis=1)
            open_plane += exposure.open_term(k).sum(axis=1)
            if months is not None:
                months = months + arrived

    by_cell = Irradiation(
        beam=sums[:, Part.BEAM],
        diffuse=sums[:, Part.DIFFUSE],
        reflected=sums[:, Part.REFLECTED],
        open_plane=open_plane[face],
        sun_hours=sums[:, _SUN_HOURS],
        sky_view=1 - matrix.opacity.mean(axis=1) @ obstructed[..., matrix.domes.index(uniform)],
        months=months,
    )
    return Sums(by_cell.apply(without_rounding_errors), exposure)


def _sun_terms(exposure: Exposure) -> list[int]:
    """The numbers of the terms that a shadow stops."""
    return [k for k, term in enumerate(exposure.sky.terms) if term.gate is Gate.SUN]


def _sun_weights(exposure: Exposure, obstacle: Obstacle) -> _Weights:
    """What that kind of obstacle takes by blocking each of the sun's bins: of each `Part`, and of the hours."""
    matrix = exposure.sky
    opacity = matrix.opacity[obstacle]  # (12,)
    light = [
        (exposure.shapes[k], opacity @ matrix.monthly[k], int(matrix.terms[k].part))
        for k in _sun_terms(exposure)
    ]
    hours = (np.ones((len(exposure.normal), 1)), (matrix.hours @ opacity)[:, None], _SUN_HOURS)
    return _Weights([*light, hours], _SUN_HOURS + 1)
