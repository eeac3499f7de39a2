"""GRASS GIS's r.sun (Debian: `grass-core`) on a GeoTIFF."""

import subprocess
import time

import rasterio


def r_sun(raster, folder, days, cores, output="glob_rad", step_h=0.5):
    """The sum of one output over the days, and the seconds that r.sun itself took."""
    location = folder / f"grass-{raster.stem}"
    mapset = ["grass", location / "PERMANENT", "--exec"]

    def call(*arguments):
        subprocess.run(list(map(str, arguments)), check=True, capture_output=True)

    if not location.exists():
        call("grass", "-c", raster, "-e", location)
        call(*mapset, "r.in.gdal", f"input={raster}", "output=z")
        call(*mapset, "r.slope.aspect", "-e", "elevation=z", "slope=slope", "aspect=aspect")
    each = f"r.sun elevation=z slope=slope aspect=aspect step={step_h} nprocs={cores} --o --q"
    script = "".join(f"{each} day={day} {output}=d{day}\n" for day in days)
    (folder / "days.sh").write_text(f"set -e\n{script}")
    start = time.perf_counter()
    call(*mapset, "sh", folder / "days.sh")
    seconds = time.perf_counter() - start
    call(
        *mapset,
        "r.series",
        f"input={','.join(f'd{day}' for day in days)}",
        "output=total",
        "method=sum",
        "--o",
    )
    call(*mapset, "r.out.gdal", "input=total", f"output={folder / 'total.tif'}", "--o", "-c")
    with rasterio.open(folder / "total.tif") as total:
        return total.read(1), seconds
