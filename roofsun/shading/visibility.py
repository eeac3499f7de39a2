"""Which cells see which directions, as one bit for each cell of a patch."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.cells import Cells
from roofsun.kernels import kernel
from roofsun.shading.culling import DirectionSet, make_direction_set
from roofsun.shading.horizon import Horizon
from roofsun.shading.mesh_tracer import MeshTracer
from roofsun.sky.bins import sky_directions

_MASKS_AT_ONCE = 400_000
_PATCHES_AT_ONCE = 1024
# A covered cell is inside a building if no more than this share of its sky shows through cracks.
_CRACKS = 0.01
# Models leave gaps up to this wide between walls that really touch.
_PARTY_GAP_M = 0.3


@dataclass(frozen=True)
class Patches:
    """A run of whole patches from a `Cells`."""

    cells: slice
    start: Array  # offsets from `cells.start`
    face: Array

    @property
    def every(self) -> Array:
        """For each patch, the mask with a bit for each of its cells."""
        return ((1 << np.diff(self.start)) - 1).astype(np.uint16)


def in_runs(cells: Cells, directions: int) -> Iterator[Patches]:
    """The patches, few enough at a time for their masks to stay small."""
    size = max(1, min(_PATCHES_AT_ONCE, _MASKS_AT_ONCE // max(directions, 1)))
    face = cells.patch_face
    for first in range(0, len(face), size):
        start = cells.patch_start[first : first + size + 1]
        yield Patches(slice(start[0], start[-1]), start - start[0], face[first : first + size])


@dataclass(frozen=True)
class Surroundings:
    """What shades a tile. `distant` is a horizon the same everywhere: azimuths in the frame and elevations."""

    scene: MeshTracer
    horizons: Sequence[Horizon] = ()
    distant: tuple[Array, Array] | None = None
    foliage: MeshTracer | None = None

    def blocked(
        self, cells: Cells, patches: Patches, facing: Array, direction_set: DirectionSet
    ) -> list[Array]:
        """Masks (patches, directions) of the cells that face a direction and do not see it.

        The first is for solids. If there is foliage, a second has what only foliage hides.
        """
        asked = facing[patches.face].astype(np.uint16)
        asked *= patches.every[:, None]
        return self.trace(
            cells.origin[patches.cells],
            patches.start,
            cells.planes.normal[patches.face],
            direction_set,
            asked,
        )

    def trace(
        self, origins: Array, patch_start: Array, normals: Array, direction_set: DirectionSet, asked: Array
    ) -> list[Array]:
        if self.horizons or self.distant is not None:
            hidden = self.behind_terrain(origins, patch_start, direction_set) & asked
            hidden |= self.scene.blocked(origins, patch_start, normals, direction_set, asked ^ hidden)
        else:
            hidden = self.scene.blocked(origins, patch_start, normals, direction_set, asked)
        if self.foliage is None:
            return [hidden]
        return [hidden, self.foliage.blocked(origins, patch_start, normals, direction_set, asked ^ hidden)]

    def behind_terrain(self, origins: Array, patch_start: Array, direction_set: DirectionSet) -> Array:
        hidden = np.zeros((len(patch_start) - 1, len(direction_set.directions)), np.uint16)
        x, y, z = direction_set.directions.T.astype(float)
        turns, tangent = np.arctan2(x, y) / (2 * np.pi) % 1, z / np.maximum(np.hypot(x, y), 1e-12)
        for horizon in self.horizons:
            _under_profiles(*horizon.profiles(origins, patch_start), turns, tangent, hidden)
        if self.distant is not None:
            hidden[:, np.degrees(np.arctan(tangent)) < np.interp(turns * 360, *self.distant, period=360)] = (
                0xFFFF
            )
        return hidden


@kernel
def _under_profiles(profiles: Array, row_start: Array, turns: Array, tangent: Array, hidden: Array) -> None:
    sectors = profiles.shape[1]
    for p in range(len(hidden)):
        rows = row_start[p + 1] - row_start[p]
        for row in range(rows):
            profile = profiles[row_start[p] + row]
            bits, highest = 0xFFFF if rows == 1 else 1 << row, profile.max()
            for d in range(len(turns)):
                if tangent[d] < highest:
                    position = turns[d] * sectors
                    s = min(int(position), sectors - 1)
                    following = profile[s + 1] if s + 1 < sectors else profile[0]
                    if tangent[d] < profile[s] + (position - s) * (following - profile[s]):
                        hidden[p, d] |= bits


def unpack(masks: Array, patch_start: Array) -> Array:
    """Masks (patches, directions) as booleans (cells, directions)."""
    counts = np.diff(patch_start)
    bit = np.arange(patch_start[-1]) - np.repeat(patch_start[:-1], counts)
    return (np.repeat(masks, counts, axis=0) >> bit[:, None].astype(np.uint16) & 1).astype(bool)


@cache
def _probes() -> tuple[DirectionSet, DirectionSet]:
    return make_direction_set(np.array([[0.0, 0.0, 1.0]])), make_direction_set(sky_directions(256))


def buried(scene: MeshTracer, cells: Cells) -> Array:
    """Cells inside a building: something is overhead, and no sky shows on any side.

    This needs neither closed solids nor a consistent winding, and a roof under a canopy is not buried.
    """
    up, around = _probes()
    covered = np.zeros(len(cells), bool)
    for patches in in_runs(cells, 1):
        nowhere = np.zeros((len(patches.face), 3))
        hits = scene.blocked(
            cells.origin[patches.cells], patches.start, nowhere, up, patches.every[:, None].copy()
        )
        covered[patches.cells] = unpack(hits, patches.start)[:, 0]
    under = cells.select(covered)
    shut = np.zeros(len(under), bool)
    for patches in in_runs(under, len(around.directions)):
        normals = under.planes.normal[patches.face]
        asked = patches.every[:, None] * (normals @ around.directions.T > 0)
        hits = scene.blocked(under.origin[patches.cells], patches.start, normals, around, asked)
        shut[patches.cells] = unpack(asked ^ hits, patches.start).sum(axis=1) <= _CRACKS * len(
            around.directions
        )
    covered[covered] = shut
    return covered


def against_a_wall(scene: MeshTracer, cells: Cells) -> Array:
    """Cells that have another surface right in front of them."""
    return scene.nearest(cells.origin, cells.planes.normal[cells.face])[1] < _PARTY_GAP_M
