"""Shadow rays in Embree packets, from compiled code."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from roofsun.arrays import Array
from roofsun.kernels import kernel, tight_kernel
from roofsun.shading.embree import NativeScene

# Rows of RTCRay4, RTCRay8 and RTCRay16, then the row of valid flags.
_ORIGIN, _DIRECTION, _TFAR, _MASK, _VALID = 0, 4, 8, 9, 12
# In RTCRayHit, the hit follows the ray.
_TRIANGLE, _GEOMETRY, _INSTANCE, _RAY_AND_HIT = 17, 18, 19, 32


class PacketTracer:
    def __init__(self, vertices: Array, triangles: Array) -> None:
        self._scene = NativeScene(vertices, triangles)

    def trace(self, origins: Array, patch_start: Array, directions: Array, masks: Array) -> None:
        """Trace the rays whose bits are set in `masks[patch, direction]`, and clear those that get through."""
        device = self._scene.device
        packet = _aligned(13 * device.width).reshape(13, device.width)
        packet[_MASK] = -1
        call = [device.occluded, packet[_VALID].ctypes.data, self._scene.handle, packet.ctypes.data]
        call.append(device.arguments.ctypes.data)
        _trace(
            origins,
            patch_start,
            directions,
            masks,
            packet.view(np.float32),
            packet[_VALID],
            np.array(call, np.int64),
        )

    def nearest(self, origins: Array, directions: Array) -> tuple[Array, Array]:
        """The first triangle that each ray meets and its distance; −1 and infinity for none."""
        ray = _aligned(_RAY_AND_HIT)
        call = np.array([self._scene.device.intersect, self._scene.handle, ray.ctypes.data], np.int64)
        return _nearest(origins, directions, ray.view(np.float32), ray, call)


def _aligned(count: int) -> Array:
    """Embree wants rays on a 64-byte boundary."""
    memory = np.zeros(count + 16, np.int32)
    return memory[-memory.ctypes.data % 64 // 4 :][:count]


@intrinsic
def _call(context: Any, function: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """Call `void function(a, b, c, d)` by address. Unlike a ctypes global, this lets numba cache the caller."""

    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> None:
        pointer = ir.IntType(8).as_pointer()
        target = builder.inttoptr(values[0], ir.FunctionType(ir.VoidType(), [pointer] * 4).as_pointer())
        builder.call(target, [builder.inttoptr(value, pointer) for value in values[1:]])

    return types.void(*[types.int64] * 5), generate


@kernel
def _trace(
    origins: Array,
    patch_start: Array,
    directions: Array,
    masks: Array,
    packet: Array,
    valid: Array,
    call: Array,
) -> None:
    """Rays join the packet in order, so a small patch fills it with neighbouring directions."""
    width = len(valid)
    sender = np.empty((2, width), np.uint64)
    for p in range(len(masks)):
        starts, row, lane = origins[patch_start[p] : patch_start[p + 1]], masks[p], 0
        for d in range(len(directions)):
            if row[d] == 0:
                continue
            wanted, x, y, z = row[d], directions[d, 0], directions[d, 1], directions[d, 2]
            for c in range(len(starts)):
                if wanted >> c & 1:
                    k = np.uint64(lane)
                    packet[_ORIGIN, k], packet[_ORIGIN + 1, k], packet[_ORIGIN + 2, k] = (
                        starts[c, 0],
                        starts[c, 1],
                        starts[c, 2],
                    )
                    packet[_DIRECTION, k], packet[_DIRECTION + 1, k], packet[_DIRECTION + 2, k] = x, y, z
                    sender[0, k], sender[1, k], lane = d, c, lane + 1
                    if lane == width:
                        lane = _fire(packet, valid, call, sender, lane, row)
        if lane:
            _fire(packet, valid, call, sender, lane, row)


@tight_kernel
def _fire(packet: Array, valid: Array, call: Array, sender: Array, lanes: int, masks: Array) -> int:
    """Returns the number of lanes left in use, which is none."""
    for k in range(len(valid)):
        valid[k], packet[_TFAR, k] = -1 if k < lanes else 0, np.inf
    _call(call[0], call[1], call[2], call[3], call[4])  # type: ignore[call-arg]
    for k in range(lanes):  # Embree marks a blocked ray with −∞
        masks[sender[0, k]] &= ~(np.uint64(packet[_TFAR, k] > 0) << sender[1, k])
    return 0


@kernel
def _nearest(
    origins: Array, directions: Array, ray: Array, numbers: Array, call: Array
) -> tuple[Array, Array]:
    triangle, distance = np.empty(len(origins), np.int64), np.empty(len(origins))
    for k in range(len(origins)):
        for axis in range(3):
            ray[_ORIGIN + axis], ray[_DIRECTION + axis] = origins[k, axis], directions[k, axis]
        ray[_TFAR] = np.inf
        numbers[_MASK] = numbers[_TRIANGLE] = numbers[_GEOMETRY] = numbers[_INSTANCE] = -1
        # The function takes three arguments, the last of them null; a spare fourth does no harm.
        _call(call[0], call[1], call[2], 0, 0)  # type: ignore[call-arg]
        triangle[k], distance[k] = numbers[_TRIANGLE], ray[_TFAR]
    return triangle, distance
