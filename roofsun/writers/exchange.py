"""A face's skyline and shading in the forms that PVGIS, PVsyst and SAM import."""

from pathlib import Path

import numpy as np
import pandas as pd

FILES = PVGIS, PVSYST, SAM = "horizon_pvgis.txt", "horizon_pvsyst.hor", "shading_sam.csv"
_POINTS = 120


def write_exchange_files(folder: Path, skyline: pd.DataFrame, shading: pd.Series, latitude: float) -> None:
    azimuth = np.arange(_POINTS) * 360 / _POINTS
    within = azimuth[:, None] + np.linspace(-1, 1, 3) * 120 / _POINTS
    elevation = np.interp(within, skyline.index, skyline["elevation"], period=360).mean(axis=1)
    # One height to a line, at equal steps clockwise from north.
    np.savetxt(folder / PVGIS, elevation, "%.1f")
    # Azimuths count from the equator's side, and are negative toward the east in both hemispheres.
    turned = azimuth - 180 if latitude >= 0 else (180 - azimuth) % 360 - 180
    header = f"Azimuth ({'south' if latitude >= 0 else 'north'} is zero and east is negative) and height"
    np.savetxt(
        folder / PVSYST,
        np.column_stack([turned, elevation])[turned.argsort()],
        "%.1f",
        header=header,
        comments="",
    )
    # A heading, and per cent for each hour from midnight on 1 January.
    np.savetxt(folder / SAM, shading.fillna(0) * 100, "%.2f", header="Beam shading loss (%)", comments="")
