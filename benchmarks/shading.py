"""The shading stage against Radiance's `rtrace`: same scene, cells, directions and cores.

    python benchmarks/shading.py [CITY…]

Ours is timed on all cells, from cells to yearly sums. Radiance is timed on runs of cells drawn at
random, and scaled. The sums compared are beam plus an even sky, which is what the sources can hold.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import radiance
from common import CORES, chunks_of, plan

from roofsun.analysis.scheduler import thread_pool
from roofsun.irradiance.integrate import sum_cells

SAMPLE_CELLS, ROUNDS = 30_000, 4


def compare(name, folder):
    """Returns Radiance's seconds for all the cells, scaled to 1,500 directions."""
    analysis = plan(name, model="isotropic", albedo=0)
    sky, chunks = analysis.site_sky.central, list(chunks_of(analysis))
    tile_scene = chunks[0][0]

    def shade(chunk):
        cells = chunk[2]
        sums = sum_cells(sky, cells, tile_scene)
        sums.exposure.months()
        return sums.by_cell.total

    shade(chunks[0])
    matrix, origin = sky.matrix, tile_scene.context.origin
    dome = matrix.directions[matrix.bins :]
    on_normal = np.append(
        np.linalg.norm(matrix.monthly[0].sum(axis=1), axis=1),
        np.full(len(dome), matrix.monthly[1].sum() / dome[:, 2].sum()),
    )
    scene = radiance.solids(tile_scene.context.solids, origin) + radiance.sources(
        matrix.directions, on_normal
    )
    points = np.concatenate([cells.origin for *_, cells in chunks]) - origin
    normals = np.concatenate([cells.planes.normal[cells.face] for *_, cells in chunks])
    # Runs of neighbours, since Radiance remembers what blocked the last ray toward each source.
    runs = np.arange(len(points)) // 200
    sample = np.random.default_rng(0).random(runs[-1] + 1)[runs] < SAMPLE_CELLS / len(points)
    tree = radiance.octree(folder / "scene.oct", scene)
    # The two take turns, so that a change in the machine's pace falls on both.
    our_s, their_s, parts = 0.0, 0.0, []
    for rows in np.array_split(np.flatnonzero(sample), ROUNDS):
        with thread_pool(CORES) as pool:
            start = time.perf_counter()
            ours = np.concatenate(list(pool.map(shade, chunks)))
            our_s += (time.perf_counter() - start) / ROUNDS
        found, seconds = radiance.irradiance(tree, points[rows], normals[rows], cores=CORES)
        their_s += seconds * len(points) / sample.sum()
        parts.append(found)
    theirs = np.concatenate(parts)
    print(
        f"{name}: {len(points):,} cells × {len(matrix.directions):,} directions on {CORES} cores\n"
        f"  roofsun {our_s:.2f} s, Radiance {their_s:.0f} s: {their_s / our_s:.0f}×\n"
        f"  sums differ by {ours[sample].sum() / theirs.sum() - 1:+.3%} in all, and by "
        f"{np.quantile(np.abs(ours[sample] - theirs), 0.99) / theirs.max():.2%} of the brightest cell at "
        "the 99th percentile"
    )
    return their_s * 1500 / len(matrix.directions)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for city in sys.argv[1:] or ["den-haag", "bad-muskau"]:
            compare(city, Path(scratch))
