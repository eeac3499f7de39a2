"""Shadow rays in Embree packets, called from compiled code.

With the compiler off this cannot run: `embree.device` raises `BindingError`, and `SingleTracer` takes over.
"""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from roofsun.arrays import Array
from roofsun.kernels import kernel, tight_kernel
from roofsun.shading.embree import NativeScene

# Embree's structs, in 32-bit words. These are the fields of RTCRay, and the rows of RTCRay4, 8 and 16.
_ORIGIN = 0  # x, y, z
_DIRECTION = 4  # x, y, z
_TFAR = 8  # how far the ray reaches; afterwards, −∞ if occluded or the distance of the hit
_MASK = 9
_RAY_WORDS = 12
# In RTCRayHit, the hit follows the ray.
_PRIMITIVE_ID = 17
_GEOMETRY_ID = 18
_INSTANCE_ID = 19
_RAY_HIT_WORDS = 32
# As int32, these set every bit.
_VALID = _EVERY_GEOMETRY = _NO_ID = -1
_ALIGNMENT_BYTES = 64


class _Packet(NamedTuple):
    """A packet of rays, and the addresses for `rtcOccluded<width>(valid, scene, rays, arguments)`."""

    rays: Array  # (_RAY_WORDS, width) float32
    valid: Array  # (width,) int32: which of the rays are in use
    function_address: int
    valid_address: int
    scene_address: int
    rays_address: int
    arguments_address: int


class PacketTracer:
    """Traces rays against a mesh of `vertices` (n, 3) and `triangles` (m, 3). Threads may share one."""

    def __init__(self, vertices: Array, triangles: Array) -> None:
        self._scene = NativeScene(vertices, triangles)

    def trace(self, origins: Array, patch_start: Array, directions: Array, masks: Array) -> None:
        """Trace the flagged rays, and clear the flags of those that get through.

        `masks` (patches, directions) is uint16, with bit k for the ray from a patch's k-th cell. `origins`
        (cells, 3) and `directions` (n, 3) are float32, and `patch_start` has the offsets into `origins`.
        """
        device = self._scene.device
        rays = _aligned_words(_RAY_WORDS * device.width).reshape(_RAY_WORDS, device.width)
        rays[_MASK] = _EVERY_GEOMETRY
        valid = _aligned_words(device.width)
        packet = _Packet(
            rays.view(np.float32),
            valid,
            function_address=device.occluded,
            valid_address=valid.ctypes.data,
            scene_address=self._scene.handle,
            rays_address=rays.ctypes.data,
            arguments_address=device.arguments.ctypes.data,
        )
        _trace(origins, patch_start, directions, masks, packet)

    def nearest(self, origins: Array, directions: Array) -> tuple[Array, Array]:
        """The first triangle that each ray meets and its distance; −1 and infinity for none."""
        words = _aligned_words(_RAY_HIT_WORDS)
        scene = self._scene
        floats = words.view(np.float32)
        return _nearest(
            origins, directions, floats, words, scene.device.intersect, scene.handle, words.ctypes.data
        )


def _aligned_words(count: int) -> Array:
    """Zeros as int32, starting on the boundary that Embree wants for rays."""
    memory = np.zeros(count + _ALIGNMENT_BYTES // 4, np.int32)
    first = (-memory.ctypes.data % _ALIGNMENT_BYTES) // memory.itemsize
    return memory[first : first + count]


def _type_call(typing_context: Any, function: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """An intrinsic that calls `void function(a, b, c, d)`, with the function and four pointers as integers.

    Unlike a ctypes global, an address that comes as an argument lets numba cache the caller.
    """

    def emit(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> None:
        pointer = ir.IntType(8).as_pointer()
        target = builder.inttoptr(values[0], ir.FunctionType(ir.VoidType(), [pointer] * 4).as_pointer())
        builder.call(target, [builder.inttoptr(value, pointer) for value in values[1:]])

    return types.void(*[types.int64] * 5), emit


_call: Any = intrinsic(_type_call)


@kernel
def _trace(origins: Array, patch_start: Array, directions: Array, masks: Array, packet: _Packet) -> None:
    """Rays join the packet direction by direction, so a small patch fills it with neighbouring directions."""
    rays = packet.rays
    width = len(packet.valid)
    ray_direction = np.empty(width, np.uint64)
    ray_cell = np.empty(width, np.uint64)
    for p in range(len(masks)):
        cells = origins[patch_start[p] : patch_start[p + 1]]
        patch_masks = masks[p]
        filled = 0
        for d in range(len(directions)):
            wanted = patch_masks[d]
            if wanted == 0:
                continue
            x, y, z = directions[d, 0], directions[d, 1], directions[d, 2]
            for c in range(len(cells)):
                if (wanted >> c) & 1:
                    k = np.uint64(filled)  # unsigned, which spares numba's test for a negative index
                    origin = cells[c, 0], cells[c, 1], cells[c, 2]
                    rays[_ORIGIN, k], rays[_ORIGIN + 1, k], rays[_ORIGIN + 2, k] = origin
                    rays[_DIRECTION, k], rays[_DIRECTION + 1, k], rays[_DIRECTION + 2, k] = x, y, z
                    ray_direction[k] = d
                    ray_cell[k] = c
                    filled += 1
                    if filled == width:
                        _trace_packet(packet, filled, ray_direction, ray_cell, patch_masks)
                        filled = 0
        if filled:
            _trace_packet(packet, filled, ray_direction, ray_cell, patch_masks)


@tight_kernel
def _trace_packet(packet: _Packet, filled: int, ray_direction: Array, ray_cell: Array, masks: Array) -> None:
    """Trace the first `filled` rays, and clear the bits in `masks` (directions,) of those that get through."""
    for k in range(len(packet.valid)):
        packet.valid[k] = _VALID if k < filled else 0
        packet.rays[_TFAR, k] = np.inf
    _call(
        packet.function_address,
        packet.valid_address,
        packet.scene_address,
        packet.rays_address,
        packet.arguments_address,
    )
    for k in range(filled):
        got_through = np.uint64(packet.rays[_TFAR, k] > 0)
        masks[ray_direction[k]] &= ~(got_through << ray_cell[k])


@kernel
def _nearest(
    origins: Array,
    directions: Array,
    floats: Array,
    integers: Array,
    function_address: int,
    scene_address: int,
    ray_address: int,
) -> tuple[Array, Array]:
    """Call `rtcIntersect1` for each ray. `floats` and `integers` are both views of the one RTCRayHit."""
    triangle = np.empty(len(origins), np.int64)
    distance = np.empty(len(origins))
    for k in range(len(origins)):
        for axis in range(3):
            floats[_ORIGIN + axis] = origins[k, axis]
            floats[_DIRECTION + axis] = directions[k, axis]
        floats[_TFAR] = np.inf
        integers[_MASK] = _EVERY_GEOMETRY
        integers[_PRIMITIVE_ID] = integers[_GEOMETRY_ID] = integers[_INSTANCE_ID] = _NO_ID
        # The function takes three arguments, the last of them null; a spare fourth does no harm.
        _call(function_address, scene_address, ray_address, 0, 0)
        triangle[k] = integers[_PRIMITIVE_ID]
        distance[k] = floats[_TFAR]
    return triangle, distance
