"""Embree's C API, from the shared library that the embreex wheel carries.

embreex itself traces one ray at a time; packets need the library directly.
"""

import ctypes
import importlib.util
import weakref
from ctypes import c_char_p, c_int, c_size_t, c_ssize_t, c_uint, c_void_p
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from roofsun.arrays import Array

# Constants of the headers embree4/rtcore_*.h, without their prefix RTC_.
_GEOMETRY_TYPE_TRIANGLE = 0
_BUFFER_TYPE_INDEX = 0
_BUFFER_TYPE_VERTEX = 1
_FORMAT_UINT3 = 0x5003
_FORMAT_FLOAT3 = 0x9003
_SCENE_FLAG_ROBUST = 1 << 2  # no leaks along shared edges
_DEVICE_PROPERTY_VERSION_MAJOR = 1
_DEVICE_PROPERTY_NATIVE_RAY_SUPPORTED = {16: 34, 8: 33, 4: 32}  # by packet width, the widest first
_RAY_QUERY_FLAG_COHERENT = 1 << 16
_FEATURE_FLAG_ALL = 0xFFFFFFFF

# Each function's result type, then its argument types.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "rtcNewDevice": (c_void_p, c_char_p),
    "rtcGetDeviceProperty": (c_ssize_t, c_void_p, c_int),
    "rtcGetDeviceError": (c_int, c_void_p),
    "rtcNewScene": (c_void_p, c_void_p),
    "rtcSetSceneFlags": (None, c_void_p, c_int),
    "rtcCommitScene": (None, c_void_p),
    "rtcReleaseScene": (None, c_void_p),
    "rtcNewGeometry": (c_void_p, c_void_p, c_int),
    "rtcSetNewGeometryBuffer": (c_void_p, c_void_p, c_int, c_uint, c_int, c_size_t, c_size_t),
    "rtcCommitGeometry": (None, c_void_p),
    "rtcAttachGeometry": (c_uint, c_void_p, c_void_p),
    "rtcReleaseGeometry": (None, c_void_p),
}


class BindingError(Exception):
    """The library is missing or is not Embree 4, or there is no compiled code to call it from."""


class Device:
    """The loaded library, and an Embree device made with it.

    `width` is the number of rays in the widest packet that this processor traces natively. `occluded` and
    `intersect` are the addresses of `rtcOccluded<width>` and `rtcIntersect1`.
    """

    def __init__(self, path: Path) -> None:
        self.api = ctypes.CDLL(str(path))
        for name, (result, *arguments) in _SIGNATURES.items():
            function = getattr(self.api, name)
            function.restype = result
            function.argtypes = arguments
        self.handle = self.api.rtcNewDevice(None)
        if not self.handle or self._property(_DEVICE_PROPERTY_VERSION_MAJOR) != 4:
            raise BindingError(f"{path.name} is not a working Embree 4")
        native = (
            width for width, key in _DEVICE_PROPERTY_NATIVE_RAY_SUPPORTED.items() if self._property(key)
        )
        self.width = next(native, 4)
        self.occluded = self._address(f"rtcOccluded{self.width}")
        self.intersect = self._address("rtcIntersect1")
        # RTCOccludedArguments: flags, feature mask, and three null pointers.
        self.arguments = np.array([_RAY_QUERY_FLAG_COHERENT, _FEATURE_FLAG_ALL, 0, 0, 0, 0, 0, 0], np.uint32)

    def _property(self, key: int) -> int:
        return int(self.api.rtcGetDeviceProperty(self.handle, key))

    def _address(self, function: str) -> int:
        return ctypes.cast(getattr(self.api, function), c_void_p).value or 0


@cache
def device() -> Device:
    """The one device of this process. Raises `BindingError` if packets cannot be traced."""
    spec = importlib.util.find_spec("embreex")
    if spec is None or spec.origin is None:
        raise BindingError("embreex is not installed")
    importlib.import_module("embreex.rtcore_scene")  # this also loads the libraries that Embree needs
    package = Path(spec.origin).parent
    # Where auditwheel, delvewheel and delocate put a wheel's libraries.
    folders = (package.parent / "embreex.libs", package / ".dylibs", package)
    for path in (path for folder in folders for path in sorted(folder.glob("*embree4*"))):
        try:
            return Device(path)
        except (OSError, AttributeError):
            continue
    raise BindingError("no Embree 4 library was found beside embreex")


class NativeScene:
    """A committed Embree scene of `vertices` (n, 3) and `triangles` (m, 3), which it copies."""

    def __init__(self, vertices: Array, triangles: Array) -> None:
        self.device = device()
        api = self.device.api
        self.handle = api.rtcNewScene(self.device.handle)
        weakref.finalize(self, api.rtcReleaseScene, self.handle)
        api.rtcSetSceneFlags(self.handle, _SCENE_FLAG_ROBUST)
        if len(triangles):
            self._attach(
                np.ascontiguousarray(vertices, np.float32), np.ascontiguousarray(triangles, np.uint32)
            )
        api.rtcCommitScene(self.handle)
        error = api.rtcGetDeviceError(self.device.handle)
        if error:  # an unbuilt scene would block nothing
            raise MemoryError(f"Embree could not build the scene (error {error})")

    def _attach(self, vertices: Array, triangles: Array) -> None:
        api = self.device.api
        geometry = api.rtcNewGeometry(self.device.handle, _GEOMETRY_TYPE_TRIANGLE)
        for buffer_type, row_format, rows in (
            (_BUFFER_TYPE_VERTEX, _FORMAT_FLOAT3, vertices),
            (_BUFFER_TYPE_INDEX, _FORMAT_UINT3, triangles),
        ):
            row_bytes = 3 * rows.itemsize
            buffer = api.rtcSetNewGeometryBuffer(geometry, buffer_type, 0, row_format, row_bytes, len(rows))
            if not buffer:
                raise MemoryError("Embree could not allocate the scene")
            ctypes.memmove(buffer, rows.ctypes.data, rows.nbytes)
        api.rtcCommitGeometry(geometry)
        api.rtcAttachGeometry(self.handle, geometry)
        api.rtcReleaseGeometry(geometry)
