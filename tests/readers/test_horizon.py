"""One skyline, in the layouts that tools save it in."""

import numpy as np
import pytest

from roofsun.notes import Notes
from roofsun.readers.elevation.horizon import read_horizon
from roofsun.readers.files import File


@pytest.mark.parametrize("step_deg", [7.5, 1])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        (",azimuth,elevation", "{k},{north},{up}"),
        ("", "{k},{north},{up}"),
        ("nr;Höhe;Azimut", "{k};{up};{north}"),
        ("azimuth,distance,elevation", "{north},40.5,{up}"),
        ("", "{north} {up} 40.5"),
        ("", "{south}\t\t{up}\t\t{south}\t\t0.0"),
    ],
)
def test_the_columns_of_a_horizon(tmp_path, header, row, step_deg):
    north = np.arange(0, 360, step_deg)
    up = (12 + 8 * np.sin(np.radians(north))).round(1)
    rows = [
        row.format(k=k, north=a, south=a - 180, up=h) for k, (a, h) in enumerate(zip(north, up, strict=True))
    ]
    path = tmp_path / "h.txt"
    path.write_text("\n".join([header, *rows]), "utf-8")
    profile = read_horizon(File(path, path.name, path), Notes(), latitude=46)
    assert (profile.azimuth_deg.tolist(), profile.elevation_deg.tolist()) == (north.tolist(), up.tolist())
