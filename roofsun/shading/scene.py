"""The ray-tracing scene: solids, foliage and the terrain's horizon together."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from roofsun.arrays import Array
from roofsun.geometry.cells import Cells
from roofsun.kernels import kernel
from roofsun.shading.culling import DirectionSet
from roofsun.shading.horizon import Horizon
from roofsun.shading.mesh_tracer import MeshTracer
from roofsun.shading.visibility import Patches, all_rays, full_masks

_EVERY_CELL = 0xFFFF


class DistantHorizon(NamedTuple):
    """A horizon so far away that it is the same from every cell."""

    azimuth_deg: Array  # in the local frame
    elevation_deg: Array


@dataclass
class Scene:
    """All that can block a ray. The methods take and give the masks of `roofsun.shading.visibility`."""

    solids: MeshTracer
    foliage: MeshTracer | None = None
    horizon: Horizon | None = None
    distant_horizon: DistantHorizon | None = None

    def shadows(
        self, cells: Cells, patches: Patches, facing: Array, direction_set: DirectionSet
    ) -> list[Array]:
        """As `blocked`, for a batch of cells and the directions in front of each face, `facing` (faces, directions)."""
        asked = all_rays(patches.start, facing[patches.face])
        normals = cells.planes.normal[patches.face]
        return self.blocked(cells.origin[patches.cells], patches.start, normals, direction_set, asked)

    def shadows_at(self, points: Array, patch_start: Array, direction_set: DirectionSet) -> list[Array]:
        """As `blocked`, for points (n, 3) that lie on no plane, and so look in every direction."""
        asked = full_masks(patch_start).repeat(len(direction_set.directions), axis=1)
        return self.blocked(points, patch_start, np.zeros((len(asked), 3)), direction_set, asked)

    def blocked(
        self, origins: Array, patch_start: Array, normals: Array, direction_set: DirectionSet, asked: Array
    ) -> list[Array]:
        """Of the rays in `asked`, those that each kind of `Obstacle` stops. With no foliage, only solids are listed.

        The horizon is far cheaper than a ray, so it goes first.
        """
        if self.horizon is None and self.distant_horizon is None:
            by_solids = self.solids.blocked(origins, patch_start, normals, direction_set, asked)
        else:
            by_solids = self.behind_terrain(origins, patch_start, direction_set) & asked
            by_solids |= self.solids.blocked(origins, patch_start, normals, direction_set, asked ^ by_solids)
        if self.foliage is None:
            return [by_solids]
        by_foliage = self.foliage.blocked(origins, patch_start, normals, direction_set, asked ^ by_solids)
        return [by_solids, by_foliage]

    def behind_terrain(self, origins: Array, patch_start: Array, direction_set: DirectionSet) -> Array:
        """The masks of the rays under either horizon. Bits past a patch's last cell may be set."""
        blocked = np.zeros((len(patch_start) - 1, len(direction_set.directions)), np.uint16)
        east, north, up = direction_set.directions.T.astype(float)
        turns = np.arctan2(east, north) / (2 * np.pi) % 1
        tangent = up / np.maximum(np.hypot(east, north), 1e-12)
        if self.horizon is not None:
            profiles, profile_start = self.horizon.profiles(origins, patch_start)
            _flag_under_profiles(profiles, profile_start, turns, tangent, blocked)
        if self.distant_horizon is not None:
            horizon_deg = np.interp(turns * 360, *self.distant_horizon, period=360)
            blocked[:, np.degrees(np.arctan(tangent)) < horizon_deg] = _EVERY_CELL
        return blocked


@kernel
def _flag_under_profiles(
    profiles: Array, profile_start: Array, turns: Array, tangent: Array, blocked: Array
) -> None:
    """Set the bits of `blocked` for rays that pass under the horizon, which is linear between its sectors.

    `profiles` (n, sectors) are tangents of the horizon's elevation. Patch p has those from `profile_start[p]`
    on: one for all its cells, or one for each. A direction is its azimuth in `turns`, 0 to 1, and the
    `tangent` of its elevation.
    """
    sectors = profiles.shape[1]
    for patch in range(len(blocked)):
        count = profile_start[patch + 1] - profile_start[patch]
        for cell in range(count):
            profile = profiles[profile_start[patch] + cell]
            bits = _EVERY_CELL if count == 1 else 1 << cell
            highest = profile.max()
            for direction in range(len(turns)):
                if tangent[direction] < highest:
                    position = turns[direction] * sectors
                    sector = min(int(position), sectors - 1)
                    before = profile[sector]
                    after = profile[sector + 1] if sector + 1 < sectors else profile[0]
                    if tangent[direction] < before + (position - sector) * (after - before):
                        blocked[patch, direction] |= bits
