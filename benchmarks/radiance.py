"""Radiance, from the `pyradiance` package, on roofsun's own scenes and cells."""

import os
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pyradiance

HOME = Path(pyradiance.__file__).parent
ENVIRONMENT = os.environ | {"RAYPATH": f".:{HOME / 'lib'}"}
# Every source gets one unjittered shadow ray, and nothing else is traced.
DIRECT = "-I -ab 0 -dt 0 -dc 1 -dj 0 -ds 0 -dr 0"
_SOURCE_DEG = 0.01


def run(program, arguments, stdin=b""):
    command = [HOME / "bin" / program, *(arguments.split() if isinstance(arguments, str) else arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, check=True, env=ENVIRONMENT).stdout


def solids(mesh, origin, reflectance=0.0):
    corners = (mesh.vertices - origin)[mesh.corners]
    corners = corners[
        np.linalg.norm(np.cross(*(corners[:, 1:] - corners[:, :1]).transpose(1, 0, 2)), axis=1) > 1e-6
    ]
    rows = (f"solid polygon t 0 0 9 {' '.join(f'{v:.5f}' for v in row)}\n" for row in corners.reshape(-1, 9))
    return f"void plastic solid 0 0 5 {f'{reflectance} ' * 3}0 0\n" + "".join(rows)


def sources(directions, on_normal):
    """Tiny lights that give those irradiances to a plane that faces them."""
    radiance = on_normal / (2 * np.pi * (1 - np.cos(np.radians(_SOURCE_DEG / 2))))
    return "".join(
        f"void light l{k} 0 0 3 {r:.8g} {r:.8g} {r:.8g}\nl{k} source s{k} 0 0 4 {x:.8f} {y:.8f} {z:.8f} {_SOURCE_DEG}\n"
        for k, ((x, y, z), r) in enumerate(zip(directions, radiance, strict=True))
        if r > 0
    )


def octree(path, text):
    path.write_bytes(run("oconv", "-r 16384 -f -", text.encode()))
    return path


def irradiance(tree, points, normals, options=DIRECT, cores=1):
    """The irradiance at each point, and the seconds it took, less those of loading the scene."""

    def trace(rays):
        return np.frombuffer(run("rtrace", [*f"-w -h -fdd {options}".split(), tree], rays.tobytes()))[::3]

    rays = np.column_stack([points, normals])
    start = time.perf_counter()
    trace(rays[:1])
    loaded = time.perf_counter()
    with ThreadPoolExecutor(cores) as pool:
        found = np.concatenate(list(pool.map(trace, np.array_split(rays, cores))))
    return found, time.perf_counter() - loaded - (loaded - start)
