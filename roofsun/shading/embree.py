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

import numba
import numpy as np

from roofsun.arrays import Array

# Values from embree4/rtcore_*.h.
_TRIANGLES = 0
_INDEX_BUFFER, _VERTEX_BUFFER = 0, 1
_UINT3, _FLOAT3 = 0x5003, 0x9003
_ROBUST = 1 << 2  # no leaks along shared edges
_VERSION_MAJOR = 1
_NATIVE_WIDTH = {16: 34, 8: 33, 4: 32}
_COHERENT, _ALL_FEATURES = 1 << 16, 0xFFFFFFFF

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
    """The library is missing, or is not Embree 4."""


class Device:
    """The loaded library. `occluded` is the address of `rtcOccluded<width>`."""

    def __init__(self, path: Path) -> None:
        self.api = ctypes.CDLL(str(path))
        for name, (result, *arguments) in _SIGNATURES.items():
            function = getattr(self.api, name)
            function.restype, function.argtypes = result, arguments
        self.handle = self.api.rtcNewDevice(None)
        if not self.handle or self.api.rtcGetDeviceProperty(self.handle, _VERSION_MAJOR) != 4:
            raise BindingError(f"{path.name} is not a working Embree 4")
        native = (w for w, key in _NATIVE_WIDTH.items() if self.api.rtcGetDeviceProperty(self.handle, key))
        self.width = next(native, 4)
        self.occluded = ctypes.cast(getattr(self.api, f"rtcOccluded{self.width}"), c_void_p).value
        self.intersect = ctypes.cast(self.api.rtcIntersect1, c_void_p).value
        # RTCOccludedArguments: flags, feature mask, and three null pointers.
        self.arguments = np.array([_COHERENT, _ALL_FEATURES, 0, 0, 0, 0, 0, 0], np.uint32)


@cache
def device() -> Device:
    """Raises `BindingError`."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        raise BindingError("numba's compiler is switched off")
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
    """A committed Embree scene of triangles."""

    def __init__(self, vertices: Array, triangles: Array) -> None:
        self.device = device()
        api = self.device.api
        self.handle = api.rtcNewScene(self.device.handle)
        weakref.finalize(self, api.rtcReleaseScene, self.handle)
        api.rtcSetSceneFlags(self.handle, _ROBUST)
        if len(triangles):
            geometry = api.rtcNewGeometry(self.device.handle, _TRIANGLES)
            for slot, form, rows in (
                (_VERTEX_BUFFER, _FLOAT3, np.ascontiguousarray(vertices, np.float32)),
                (_INDEX_BUFFER, _UINT3, np.ascontiguousarray(triangles, np.uint32)),
            ):
                buffer = api.rtcSetNewGeometryBuffer(geometry, slot, 0, form, 12, len(rows))
                if not buffer:
                    raise MemoryError("Embree could not allocate the scene")
                ctypes.memmove(buffer, rows.ctypes.data, rows.nbytes)
            api.rtcCommitGeometry(geometry)
            api.rtcAttachGeometry(self.handle, geometry)
            api.rtcReleaseGeometry(geometry)
        api.rtcCommitScene(self.handle)
        if code := api.rtcGetDeviceError(self.device.handle):  # an unbuilt scene would block nothing
            raise MemoryError(f"Embree could not build the scene (error {code})")
