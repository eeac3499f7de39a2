"""The working tree beside a released commit: whether every value is the same, and the ratio of their times.

    python benchmarks/release.py [COMMIT]

The commit is installed once, with this environment's versions of its dependencies, under `build/releases/`.
The two take turns, after a first run each that is not timed, so that nothing is left to compile.
"""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import rasterio
import shapely
from common import DATA, ROOT, command

import roofsun

LATEST, ROUNDS = "2f975d8", 3
SAMPLES, DELFT = ROOT / "data_samples", DATA / "delft-lidar"
TOWN = [SAMPLES / "buildings.shp", SAMPLES / "dtm.shp"]
SCAN = DELFT / "ahn3_*.laz"
CASES = {
    "sample town": ["analyze", *TOWN],
    "sample town, walls and PV": [
        "pv",
        *TOWN,
        "--surfaces",
        "roofs,walls",
        "--weather",
        SAMPLES / "weather.csv",
    ],
    "The Hague": ["analyze", DATA / "den-haag"],
    "Delft, roofs from the scan": ["analyze", DELFT / "bgt_pand.sqlite", "--surface", SCAN],
    "Delft, every pixel": ["surface", SCAN, "--crs", "EPSG:7415"],
}
# Where the summary tells of the run, and not of the sun.
NOT_VALUES = {"roofsun_version", "format_version", "files", "layers", "warnings", "remarks"}


def install(commit):
    """Returns the Python that has the commit."""
    home = ROOT / "build/releases" / commit
    if not (home / "bin/roofsun").exists():
        subprocess.run([sys.executable, "-m", "venv", "--clear", home], check=True)
        with tempfile.TemporaryDirectory() as source:
            archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
            subprocess.run(["tar", "-xC", source], input=archive.stdout, check=True)
            freeze = [sys.executable, "-m", "pip", "list", "--format=freeze", "--exclude", "roofsun"]
            (versions := Path(source, "versions.txt")).write_bytes(subprocess.check_output(freeze))
            subprocess.run([home / "bin/pip", "install", "-q", "-c", versions, source], check=True)
    return home / "bin/python"


def leaves(value, path="summary"):
    """Each value in nested JSON, by its path."""
    if isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        return {name: leaf for key, item in items for name, leaf in leaves(item, f"{path}.{key}").items()}
    return {path: value}


def values_of(folder):
    """Every field, raster and entry of the summary in a results folder, each as a flat series."""
    results = roofsun.open_results(folder)
    tables = {name: getattr(results, name) for name in results.summary["layers"]} | results.tables
    found = {
        f"{name}.{field}": shapely.to_wkb(column.to_numpy()) if field == "geometry" else column
        for name, table in tables.items()
        for field, column in table.items()
    }
    for file in results.summary.get("rasters", {}).values():
        with rasterio.open(Path(folder, file)) as raster:
            found[file] = raster.read().ravel()
    summary = {key: value for key, value in results.summary.items() if key not in NOT_VALUES}
    found |= {path: [leaf] for path, leaf in leaves(summary).items()}
    return {name: pd.Series(values) for name, values in found.items()}


def differences(released, current):
    """The number of the release's values, and a line for each field in which any is not exactly the same."""
    before, now, lines = values_of(released), values_of(current), []
    for name, values in before.items():
        if name not in now or len(now[name]) != len(values):
            lines.append(f"{name}: missing, or of another length")
        elif not values.equals(now[name]):
            is_number = pd.api.types.is_float_dtype(values)
            lines.append(
                f"{name}: differs" + (f" by {np.abs(values - now[name]).max():.2g}" if is_number else "")
            )
    return sum(map(len, before.values())), lines


def main(commit, folder):
    pythons = {"released": install(commit), "current": sys.executable}
    same = True
    for name, arguments in CASES.items():
        seconds = {side: [] for side in pythons}
        for _ in range(1 + ROUNDS):
            for side, python in pythons.items():
                seconds[side].append(command(*arguments, "-o", folder / side, python=python)[0])
        released_s, current_s = (statistics.median(times[1:]) for times in seconds.values())
        count, lines = differences(folder / "released", folder / "current")
        print(f"{name}: {released_s:.1f} s released, {current_s:.1f} s now: {current_s / released_s:.2f}×")
        print(*lines or [f"all {count:,} values are the same"], sep="\n")
        same &= not lines
    return same


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(sys.argv[1] if sys.argv[1:] else LATEST, Path(scratch)))
