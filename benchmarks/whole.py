"""The whole command on Bad Muskau, beside Radiance's tracing alone and plain trimesh.

python benchmarks/whole.py
"""

import tempfile
import time
from pathlib import Path

import numpy as np
import trimesh
from common import CORES, DATA, chunks_of, command, plan
from shading import compare


def with_trimesh(mesh, cells, sun):
    """Seconds to trace every cell toward every half-hourly sun in front of it, scaled from a sample."""
    origins = np.concatenate([part.origin for part in cells])
    normals = np.concatenate([part.planes.normal[part.face] for part in cells])
    sample = np.random.default_rng(0).choice(len(origins), 500)
    cell, step = np.nonzero(normals[sample] @ sun.T > 0)
    mesh.ray.intersects_any(origins[:1], sun[:1])
    start = time.perf_counter()
    mesh.ray.intersects_any(origins[sample][cell], sun[step])
    return (time.perf_counter() - start) * len(origins) / len(sample)


def main(folder):
    radiance_s = compare("bad-muskau", folder)
    command("analyze", DATA / "essen", "-o", folder / "out")  # so that nothing is left to compile
    seconds, megabytes = command("analyze", DATA / "bad-muskau", "-o", folder / "out")
    print(f"whole command: {seconds:.1f} s, {megabytes:.0f} MB")
    print(f"Radiance, 1,500 directions: {radiance_s:.0f} s: {radiance_s / seconds:.0f}×")

    run = plan("bad-muskau")
    chunks = list(chunks_of(run))
    solids, sun = chunks[0][0].context.solids, run.site_sky.sunlight.sun(0, 0)
    mesh = trimesh.Trimesh(solids.vertices, solids.corners, process=False)
    trimesh_s = with_trimesh(mesh, [cells for *_, cells in chunks], sun[sun[:, 2] > 0]) / CORES
    print(f"trimesh, as if it used {CORES} cores perfectly: {trimesh_s:.0f} s: {trimesh_s / seconds:.0f}×")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
