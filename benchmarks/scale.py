"""Time and memory against the size of a city and the number of cores.

    python benchmarks/scale.py

The cities are made here: roof faces alone, on the valley floors around Bolzano, under the real mountains.
"""

import json
import os
import shutil
import tempfile
from pathlib import Path

import numpy as np
import pyogrio.raw
import rasterio
import shapely
from common import CORES, DATA, ROOT, command
from scipy.ndimage import map_coordinates

DEM = DATA / "south-tyrol/dem.tif"
BOLZANO = 680_640, 5_152_070


def make_city(path, faces):
    """Houses 25 m apart, each with two slopes and two hips."""
    random, count = np.random.default_rng(0), faces // 4
    with rasterio.open(DEM) as dem:
        z, to_map = dem.read(1, masked=True).filled(9999), dem.transform
    rows, columns = np.nonzero((np.hypot(*np.gradient(z, 100)) < 0.08) & (z < 400))
    within = (np.mgrid[:4, :4].reshape(2, 1, 16) + 0.5) / 4
    row, column = (np.array([rows, columns])[..., None] + within).reshape(2, -1)
    xy = np.column_stack(rasterio.transform.xy(to_map, row, column, offset="ul"))
    nearest = np.argsort(np.hypot(*(xy - BOLZANO).T))[:count]
    assert len(nearest) == count
    ground = map_coordinates(z, [row[nearest] - 0.5, column[nearest] - 0.5], order=1)
    a, b, eave, turn = random.uniform([5, 4, 3, 0], [7.5, 5.5, 12, np.pi], (count, 4)).T
    along, across, up = (
        np.array([[-1, 1, 1, -1, -0.3, 0.3], [-1, -1, 1, 1, 0, 0], [0, 0, 0, 0, 0.6, 0.6]])[..., None]
        * np.array([a, b, b])[:, None]
    )
    x, y = along * np.cos(turn) - across * np.sin(turn), along * np.sin(turn) + across * np.cos(turn)
    corners = np.stack([x + xy[nearest, 0], y + xy[nearest, 1], up + eave + ground], axis=2).transpose(
        1, 0, 2
    )
    shapes = np.column_stack(
        [shapely.polygons(corners[:, ring]) for ring in ([0, 1, 5, 4], [2, 3, 4, 5], [1, 2, 5], [3, 0, 4])]
    )
    ids = [np.arange(count).repeat(4)]
    pyogrio.raw.write(
        path, shapely.to_wkb(shapes.ravel()), ids, ["bldg_id"], geometry_type="Polygon Z", crs="EPSG:32632"
    )
    return path


def stolen_s():
    """How long a virtual machine's cores have been kept waiting by its host."""
    return int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")


def main(folder):
    def measure(path, cores):
        before = stolen_s()
        seconds, megabytes = command("analyze", path, DEM, "-o", folder / "out", cores=cores)
        stolen = stolen_s() - before
        totals = json.loads((folder / "out/summary.json").read_text())["totals"]
        shutil.rmtree(folder / "out")
        print(
            f"{totals['faces']:,} faces, {totals['cells']:,} cells, {cores} cores: {seconds:.1f} s, "
            f"{megabytes:.0f} MB, {stolen:.1f} s taken by the host",
            flush=True,
        )
        return np.array([seconds, megabytes])

    measure(ROOT / "data_samples/buildings.shp", CORES)  # so that nothing is left to compile
    small = make_city(folder / "small.shp", 45_000)
    runs = np.array([[measure(small, 1), measure(small, CORES)] for _ in range(5)])
    (alone, both), fastest = np.median(runs, axis=0), runs[..., 0].min(axis=0)
    print(
        f"{CORES} cores against one: {alone[0] / both[0]:.2f}× by the medians of five, "
        f"{fastest[0] / fastest[1]:.2f}× by the fastest"
    )
    large = measure(make_city(folder / "large.shp", 450_000), CORES)
    print("ten times the city: {:.1f}× the time, {:.2f}× the memory".format(*large / both))
    (large_s, large_mb), (_, small_mb), faces = large, both, 4 * 10_000_000
    print(
        f"ten million houses, scaled: {large_s * CORES * faces / 450_000 / 3600:.0f} core-hours, "
        f"{(large_mb - small_mb) / (450_000 - 45_000) * faces / 1000:.0f} GB"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
