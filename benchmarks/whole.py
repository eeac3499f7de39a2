"""The whole command on Bad Muskau, beside Radiance's tracing alone, GRASS r.sun and plain trimesh.

python benchmarks/whole.py
"""

import tempfile
import time
from pathlib import Path

import numpy as np
import rasterio
import trimesh
from common import CORES, DATA, chunks_of, command, plan
from grass import r_sun
from shading import compare

WINDOW_M, DAYS = 500, [35, 126, 218, 309]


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


def with_r_sun(run, stage, folder):
    """Seconds for a year of the town's 1 m pixels, scaled from its densest window and four days.

    Only the squares of that size that hold a building count.
    """
    squares, counts = np.unique(run.faces.centre[:, :2] // WINDOW_M, axis=0, return_counts=True)
    west, south = squares[counts.argmax()] * WINDOW_M
    x, y = np.meshgrid(west + np.arange(WINDOW_M) + 0.5, south + WINDOW_M - np.arange(WINDOW_M) - 0.5)
    above = np.column_stack([x.ravel(), y.ravel(), np.full(x.size, 1000)])
    z = 1000 - stage.surroundings.scene.nearest(above, np.tile([0, 0, -1], (x.size, 1)))[1]
    z = np.where(np.isfinite(z), z, np.nanmedian(run.site.buildings.foot_m)).reshape(x.shape)
    left, top, _ = run.site.frame.to_input(above[:1])[0]
    place = {"crs": "EPSG:25833", "transform": rasterio.Affine(1, 0, left, 0, -1, top)}
    with rasterio.open(
        folder / "town.tif", "w", width=WINDOW_M, height=WINDOW_M, count=1, dtype="float32", **place
    ) as out:
        out.write(z, 1)
    return r_sun(folder / "town.tif", folder, DAYS, CORES)[1] * 365 / len(DAYS) * len(squares), len(squares)


def main(folder):
    radiance_s = compare("bad-muskau", folder)
    command("analyze", DATA / "essen", "-o", folder / "out")  # so that nothing is left to compile
    seconds, megabytes = command("analyze", DATA / "bad-muskau", "-o", folder / "out")
    print(f"whole command: {seconds:.1f} s, {megabytes:.0f} MB")
    print(f"Radiance, 1,500 directions: {radiance_s:.0f} s: {radiance_s / seconds:.0f}×")

    run = plan("bad-muskau")
    chunks = list(chunks_of(run))
    stage, sun = chunks[0][0], run.site_sky.sun(np.zeros(3))
    mesh = trimesh.Trimesh(stage.context.solids.vertices, stage.context.solids.corners, process=False)
    trimesh_s = with_trimesh(mesh, [cells for *_, cells in chunks], sun[sun[:, 2] > 0]) / CORES
    print(f"trimesh, as if it used {CORES} cores perfectly: {trimesh_s:.0f} s: {trimesh_s / seconds:.0f}×")
    grass_s, squares = with_r_sun(run, stage, folder)
    print(f"r.sun, {squares} squares of {WINDOW_M} m: {grass_s:,.0f} s: {grass_s / seconds:,.0f}×")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
