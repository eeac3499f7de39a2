"""Shadow rays against one mesh of triangles."""

import warnings
from functools import cache
from typing import NamedTuple

import numba
import numpy as np

from roofsun.arrays import Array
from roofsun.errors import RoofsunWarning
from roofsun.shading import embree
from roofsun.shading.boxtree import build_tree
from roofsun.shading.culling import DirectionSet, cull
from roofsun.shading.packets import PacketTracer
from roofsun.shading.single import SingleTracer


@cache
def packets_available() -> bool:
    """Whether Embree's packet calls can be bound and block a ray that they should. Warns once if not."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return False  # whoever switched the compiler off expects it to be slow
    try:
        tracer = PacketTracer(np.array([[-1, -1, 1], [1, -1, 1], [0, 1, 1]]), np.array([[0, 1, 2]]))
        masks = np.ones((1, 2), np.uint16)
        tracer.trace(
            np.zeros((1, 3), np.float32),
            np.array([0, 1]),
            np.array([[0, 0, 1], [1, 0, 0]], np.float32),
            masks,
        )
        if masks.tolist() != [[1, 0]]:
            raise embree.BindingError("a test ray came back wrong")
    except embree.BindingError as error:
        warnings.warn(
            f"Embree's fast packet path is not available ({error}), so rays are traced one by one: the same "
            "results, several times slower. To get it, run: pip install --force-reinstall --only-binary :all: embreex",
            RoofsunWarning,
            stacklevel=2,
        )
        return False
    return True


class Hits(NamedTuple):
    """What each ray meets first."""

    triangle: Array  # −1 for none
    distance_m: Array  # infinite for none


class MeshTracer:
    """Triangles made ready for Embree.

    They are moved to `origin` in float64 first, so that Embree's float32 keeps its precision at map
    coordinates. `is_fine` says that they are no larger than the cells, as a surface model's are. Among
    those, occlusion culling costs more than the rays that it spares.
    """

    def __init__(self, vertices: Array, triangles: Array, origin: Array, is_fine: bool = False) -> None:
        self.origin = origin
        vertices = np.ascontiguousarray(vertices - origin, np.float32).reshape(-1, 3)
        triangles = np.ascontiguousarray(triangles, np.int64).reshape(-1, 3)
        self._tracer = (PacketTracer if packets_available() else SingleTracer)(vertices, triangles)
        self._box_tree = None if is_fine else build_tree(vertices, triangles)

    def blocked(
        self, origins: Array, patch_start: Array, normals: Array, direction_set: DirectionSet, asked: Array
    ) -> Array:
        """Of the rays flagged in the masks `asked`, those that hit a triangle. See `roofsun.shading.visibility`.

        `normals` (patches, 3) has a vector that no flagged direction points against, or zero.
        """
        starts = (origins - self.origin).astype(np.float32)
        blocked = asked.copy()
        if self._box_tree is None:
            self._tracer.trace(starts, patch_start, direction_set.directions, blocked)
            return blocked
        doubtful = cull(self._box_tree, direction_set, starts, patch_start, normals, blocked)
        self._tracer.trace(starts, patch_start, direction_set.directions, doubtful)
        blocked |= doubtful
        return blocked

    def nearest(self, origins: Array, directions: Array) -> Hits:
        """The first hit of each ray. Both arrays are (rays, 3), and the directions may point down."""
        starts = np.ascontiguousarray(origins - self.origin, np.float32)
        return Hits(*self._tracer.nearest(starts, np.ascontiguousarray(directions, np.float32)))
