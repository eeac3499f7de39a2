"""Shadow rays one at a time through embreex: the fallback, and the reference for the packet path."""

import threading

import numpy as np

from roofsun.arrays import Array

_RAYS_AT_ONCE = 1_000_000


class SingleTracer:
    def __init__(self, vertices: Array, triangles: Array) -> None:
        from embreex.mesh_construction import TriangleMesh
        from embreex.rtcore_scene import EmbreeScene

        self._scene = EmbreeScene(robust=True)
        self._lock = threading.Lock()  # the scene commits itself on first use
        if len(triangles):
            TriangleMesh(self._scene, vertices.astype(np.float32), triangles.astype(np.int32))

    def trace(self, origins: Array, patch_start: Array, directions: Array, masks: Array) -> None:
        """As `PacketTracer.trace`."""
        rows = max(1, _RAYS_AT_ONCE // max(masks.shape[1], 1))
        for first in range(0, len(masks), rows):
            part = masks[first : first + rows]
            for bit in range(8 * masks.itemsize):
                flag = masks.dtype.type(1 << bit)
                patch, direction = np.nonzero(part & flag)
                if len(patch):
                    starts = origins[patch_start[first + patch] + bit]
                    with self._lock:
                        clear = self._scene.run(starts, directions[direction], query="OCCLUDED") == -1
                    part[patch[clear], direction[clear]] ^= flag

    def nearest(self, origins: Array, directions: Array) -> tuple[Array, Array]:
        """As `PacketTracer.nearest`."""
        with self._lock:
            hits = self._scene.run(origins, directions, output=True)
        met = hits["geomID"] != -1
        return np.where(met, hits["primID"], -1), np.where(met, hits["tfar"], np.inf)
