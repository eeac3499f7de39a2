"""Everything solid that can shade a tile."""

import warnings
from functools import cache

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import RoofsunWarning
from roofsun.shading import embree
from roofsun.shading.boxtree import build_tree
from roofsun.shading.culling import DirectionSet, screen
from roofsun.shading.packets import PacketTracer
from roofsun.shading.single import SingleTracer


@cache
def packets_available() -> bool:
    """Whether Embree's packet calls can be bound and block a ray that they should. Warns once if not."""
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


class MeshTracer:
    """A trimesh of triangles, moved to `origin` in float64 so that float32 keeps its precision."""

    def __init__(self, vertices: Array, triangles: Array, origin: Array, is_fine: bool = False) -> None:
        import trimesh

        self.origin = origin
        self.mesh = trimesh.Trimesh(vertices - origin, triangles, process=False, validate=False)
        corners, index = (
            np.asarray(self.mesh.vertices, np.float32),
            np.asarray(self.mesh.faces).reshape(-1, 3),
        )
        self._tracer = (PacketTracer if packets_available() else SingleTracer)(corners, index)
        # Among triangles no larger than the cells, screening costs more than the rays that it spares.
        self._tree = None if is_fine else build_tree(corners, index)

    def blocked(
        self, origins: Array, patch_start: Array, normals: Array, direction_set: DirectionSet, masks: Array
    ) -> Array:
        """Of the rays flagged in `masks[patch, direction]`, those that hit something. Bit k is a patch's k-th cell."""
        starts = (origins - self.origin).astype(np.float32)
        blocked = masks.copy()
        if self._tree is None:
            self._tracer.trace(starts, patch_start, direction_set.directions, blocked)
            return blocked
        doubtful = screen(self._tree, direction_set, starts, patch_start, normals, blocked)
        self._tracer.trace(starts, patch_start, direction_set.directions, doubtful)
        blocked |= doubtful
        return blocked

    def nearest(self, origins: Array, directions: Array) -> tuple[Array, Array]:
        """The first triangle that each ray meets and its distance; −1 and infinity for none."""
        starts = np.ascontiguousarray(origins - self.origin, np.float32)
        return self._tracer.nearest(starts, np.ascontiguousarray(directions, np.float32))
