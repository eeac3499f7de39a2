"""`roofsun surface` against GRASS r.sun on Gothenburg, and its memory against the size of a scan.

python benchmarks/surfaces.py
"""

import calendar
import tempfile
from pathlib import Path

import laspy
import numpy as np
import rasterio
from common import CORES, DATA, command
from grass import r_sun
from scipy import ndimage

DSM = DATA / "gothenburg/DSM_KRbig.tif"
DAYS = [17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344]


def speed(folder):
    """r.sun is timed on one day of each month, and scaled."""
    command(
        "surface", DSM, "-o", folder / "out", "--bbox", "147740,6398680,147760,6398700"
    )  # so that nothing is left to compile
    theirs = r_sun(DSM, folder, DAYS, CORES)[1] * 365 / len(DAYS)
    for extra in [], ["--no-facades"]:
        seconds, _ = command("surface", DSM, "-o", folder / "out", *extra)
        print(
            f"roofsun surface {' '.join(extra)}: {seconds:.1f} s, r.sun {theirs:.0f} s: {theirs / seconds:.0f}×",
            flush=True,
        )


def sun_hours(folder):
    theirs = r_sun(DSM, folder, DAYS, CORES, "insol_time", 0.25)[0]
    command("surface", DSM, "-o", folder / "out", "--no-facades", "--representative-days", "--step", "15min")
    with rasterio.open(folder / "out/sun_hours_monthly.tif") as months, rasterio.open(DSM) as dsm:
        days = np.array([calendar.monthrange(2023, month)[1] for month in range(1, 13)])
        ours, z = (months.read() / days[:, None, None]).sum(axis=0), dsm.read(1)
    inner = ndimage.maximum_filter(z, 5) - ndimage.minimum_filter(z, 5) < 3
    difference = (ours - theirs)[inner]
    print(
        f"sun hours over 2 m from a step: {difference.sum() / theirs[inner].sum():+.1%} in all, "
        f"{np.abs(difference).mean() / 12:.2f} h a day by pixel, correlation "
        f"{np.corrcoef(ours[inner], theirs[inner])[0, 1]:.3f}"
    )


def memory(folder):
    """Copies of the Delft scan, side by side."""
    for copies in 1, 10:
        (tiles := folder / f"scan{copies}").mkdir()
        for path in (DATA / "delft-lidar").glob("*.laz"):
            scan = laspy.read(path)
            x, y = np.array(scan.x), np.array(scan.y)
            for k in range(copies):
                scan.x, scan.y = x + 264 * (k % 4), y + 229 * (k // 4)
                scan.write(tiles / f"{k}-{path.name}")
        seconds, megabytes = command(
            "surface",
            tiles,
            "--crs",
            "EPSG:7415",
            "--at",
            "2023-06-21T12:00",
            "--no-facades",
            "-o",
            folder / "out",
        )
        print(f"{copies} × 848,942 points: {seconds:.0f} s, {megabytes:.0f} MB", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in speed, sun_hours, memory:
            part(Path(scratch))
