"""The kernels as plain Python, which checks every index, against their machine code.

Run as a script, this file analyses a small site and saves the values and the kernels that it called.
"""

import json
import os
import subprocess
import sys
import warnings
from functools import wraps
from pathlib import Path

import numba
import numpy as np
import pytest
from scenes import box, flat, gable, solid, write_layer, write_points, write_raster

SKY = {"representative_days": True, "step": "3h", "horizon_sectors": 24}


def hill(east, north):
    """30 m high, with its foot close to the south of the buildings."""
    return 30 * np.exp(-(east**2 + (north + 70) ** 2) / 30**2)


def write_site(folder):
    courtyard = [flat(-16, -4, -9, 4, 4)[0], flat(-13, -1, -11, 1, 4)[0][::-1]]
    scene = {"house": solid(gable(length=8, width=6)), "tower": box(5, -11, 9, -7, 12), "court": [courtyard]}
    write_layer(folder / "buildings.shp", scene)
    east, north = np.random.default_rng(0).uniform(-120, 120, (2, 150))
    write_points(folder / "dtm.shp", np.column_stack([east, north, hill(east, north)]))
    write_raster(folder / "summit.tif", hill, 20, 4, centre=(0, -70))
    write_raster(folder / "dsm.tif", lambda x, y: 6.0 * ((np.abs(x) < 2) & (np.abs(y) < 2)), 4, 2)


def rays_in_doubt():
    """One ray into distant clutter, which is cheaper to trace than to cull, and one ray past it."""
    from roofsun.shading import boxtree, culling

    vertices = np.random.default_rng(0).uniform([79, -1, 59], [81, 1, 61], (600, 3))
    tree = boxtree.build_tree(vertices, np.arange(600).reshape(-1, 3))
    directions = culling.make_direction_set(np.array([[0.8, 0, 0.6], [-0.8, 0, 0.6]]))
    origin, masks = np.zeros((1, 3), np.float32), np.ones((1, 2), np.uint16)
    return culling.cull(tree, directions, origin, np.array([0, 1]), np.zeros((1, 3)), masks)[0].tolist()


def analyse(folder):
    import roofsun

    city = roofsun.load(folder / "buildings.shp", [folder / "dtm.shp", folder / "summit.tif"])
    light = city.analyze(surfaces="roofs,walls", building="house", cell_size=4, **SKY)
    pv = city.pv(building="house", cell_size=4, allow_clear_sky=True, demand=3000, **SKY)
    pixels = roofsun.surface(
        folder / "dsm.tif", output=folder / "pixels", overwrite=True, at="2023-03-01T10:00"
    )
    return {
        "in doubt": rays_in_doubt(),
        "cells": light.cells.kwh_m2.tolist(),
        "shade": light.faces.shade_loss.tolist(),
        "modules": pv.modules.select_dtypes("number").to_numpy().ravel().tolist(),
        "systems": pv.buildings.select_dtypes("number").to_numpy().ravel().tolist(),
        "pixels": [value for value in pixels.summary["totals"].values() if isinstance(value, float)],
    }


def test_plain_python_gives_the_compiled_values(tmp_path):
    write_site(tmp_path)
    root = Path(__file__).parents[2]
    paths = os.pathsep.join([str(root), str(root / "tests" / "support")])
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1", "PYTHONPATH": paths}
    run = subprocess.run(
        [sys.executable, __file__, tmp_path], env=environment, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    plain = json.loads((tmp_path / "plain.json").read_text())

    compiled = analyse(tmp_path)
    assert compiled["in doubt"] == [1, 0]
    assert max(compiled["shade"]) > 0.1
    for name, values in compiled.items():
        assert values, name
        # Compiled code fuses multiplications with additions, and promotes float32 differently.
        assert plain["values"][name] == pytest.approx(values, rel=1e-4, abs=1e-6, nan_ok=True), name
    # Only machine code can call Embree's packet interface, so embreex's single rays stand in for it.
    assert {kernel.rpartition(".")[0] for kernel in plain["not called"]} <= {"roofsun.shading.packets"}


@pytest.mark.skipif(numba.config.DISABLE_JIT, reason="needs the compiler")
def test_each_simd_intrinsic_gives_what_its_numpy_twin_does():
    from roofsun.shading import simd

    def every_test(blocks, block, planes, cells, edges, x, y, z, bits):
        return (
            simd.in_view(blocks, block, min(x, y), max(x, y), z),
            simd.may_hit(blocks, block, planes),
            simd.inside(cells, edges, x, y, z),
            simd.lowest_bit(bits),
            simd.count_bits(bits),
        )

    random = np.random.default_rng(0)

    def small_integers(*shape):
        """Sums and products of these are exact, and often land on a bound."""
        return random.integers(-3, 4, shape).astype(np.float32)

    compiled = numba.njit(every_test)
    outcomes = []
    for _ in range(300):
        cells = small_integers(simd.CELL_ROWS, simd.CELLS)
        cells[simd.SIDE] = np.sign(cells[simd.SIDE])
        arguments = (
            small_integers(3, simd.BLOCK_ROWS, simd.DIRECTIONS),
            random.integers(3),
            small_integers(simd.EDGES, simd.PLANE_COLUMNS),
            cells,
            small_integers(simd.EDGES, simd.EDGE_COLUMNS),
            *small_integers(3),
            random.integers(1, 256),
        )
        outcomes.append(every_test(*arguments))
        assert compiled(*arguments) == outcomes[-1]
    assert all(len(set(results)) > 5 for results in zip(*outcomes, strict=True))


def main(folder):
    not_called = set()

    def note_calls(function, **options):
        name = f"{function.__module__}.{function.__name__}"
        not_called.add(name)

        @wraps(function)
        def noted(*arguments):
            not_called.discard(name)
            return function(*arguments)

        return noted

    import roofsun.kernels

    roofsun.kernels.kernel = note_calls
    warnings.simplefilter("ignore", roofsun.RoofsunWarning)
    values = analyse(folder)
    (folder / "plain.json").write_text(json.dumps({"values": values, "not called": sorted(not_called)}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
