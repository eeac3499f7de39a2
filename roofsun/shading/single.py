"""Shadow rays one at a time through embreex: the fallback, and the reference for the packet path."""

import threading

import numpy as np

from roofsun.arrays import Array

_RAYS_AT_ONCE = 1_000_000
_NO_HIT = -1


class SingleTracer:
    """Gives the answers of `PacketTracer`, several times more slowly and with no compiled code of ours."""

    def __init__(self, vertices: Array, triangles: Array) -> None:
        from embreex.mesh_construction import TriangleMesh
        from embreex.rtcore_scene import EmbreeScene

        self._scene = EmbreeScene(robust=True)
        self._lock = threading.Lock()  # the scene commits itself on first use
        if len(triangles):
            TriangleMesh(self._scene, vertices.astype(np.float32), triangles.astype(np.int32))

    def trace(self, origins: Array, patch_start: Array, directions: Array, masks: Array) -> None:
        """As `PacketTracer.trace`."""
        patches_at_once = max(1, _RAYS_AT_ONCE // max(masks.shape[1], 1))
        for first in range(0, len(masks), patches_at_once):
            batch = masks[first : first + patches_at_once]
            for cell in range(8 * masks.itemsize):
                bit = masks.dtype.type(1 << cell)
                patch, direction = np.nonzero(batch & bit)
                if len(patch):
                    starts = origins[patch_start[first + patch] + cell]
                    with self._lock:
                        is_open = self._scene.run(starts, directions[direction], query="OCCLUDED") == _NO_HIT
                    batch[patch[is_open], direction[is_open]] ^= bit

    def nearest(self, origins: Array, directions: Array) -> tuple[Array, Array]:
        """As `PacketTracer.nearest`."""
        with self._lock:
            hits = self._scene.run(origins, directions, output=True)
        met = hits["geomID"] != _NO_HIT
        return np.where(met, hits["primID"], -1), np.where(met, hits["tfar"], np.inf)
