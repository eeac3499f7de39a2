"""A face's skyline and shading in the forms that PVGIS, PVsyst and SAM import."""

from pathlib import Path

import numpy as np
import pandas as pd

from roofsun.arrays import Array

PVGIS = "horizon_pvgis.txt"
PVSYST = "horizon_pvsyst.hor"
SAM = "shading_sam.csv"
FILES = (PVGIS, PVSYST, SAM)
# A height every 3°.
_HORIZON_POINTS = 120


def write_exchange_files(folder: Path, skyline: pd.DataFrame, shading: pd.Series, latitude: float) -> None:
    """Write `FILES`.

    `skyline` has the `elevation` in degrees by azimuth. `shading` is the shaded fraction for each hour
    from midnight on 1 January, and NaN without sun.
    """
    step_deg = 360 / _HORIZON_POINTS
    azimuth = np.arange(_HORIZON_POINTS) * step_deg
    # Each height is the mean of the middles of its sector's three thirds.
    samples = azimuth[:, None] + np.array([-1, 0, 1]) * step_deg / 3
    elevation = np.interp(samples, skyline.index, skyline["elevation"], period=360).mean(axis=1)
    # One height to a line, at equal steps clockwise from north.
    np.savetxt(folder / PVGIS, elevation, "%.1f")
    _write_pvsyst(folder / PVSYST, azimuth, elevation, latitude)
    # The beam loss in per cent. SAM would count a heading as a row, and refuse the file.
    np.savetxt(folder / SAM, shading.fillna(0) * 100, "%.2f")


def _write_pvsyst(path: Path, azimuth: Array, elevation: Array, latitude: float) -> None:
    """PVsyst counts azimuths from the equator's side, and negative toward the east in both hemispheres."""
    if latitude >= 0:
        zero = "south"
        from_equator = azimuth - 180
    else:
        zero = "north"
        from_equator = (180 - azimuth) % 360 - 180
    rows = np.column_stack([from_equator, elevation])[from_equator.argsort()]
    header = f"Azimuth ({zero} is zero and east is negative) and height"
    np.savetxt(path, rows, "%.1f", header=header, comments="")
