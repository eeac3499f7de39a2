"""The rough altitude of the land anywhere on Earth, from the map that pvlib carries."""

from importlib.util import find_spec
from pathlib import Path

import numpy as np

# The map has a byte for every 5 minutes of arc, from the north-west, as `pvlib.location.lookup_altitude` reads it.
_CELLS_PER_DEGREE = 12
_STEP_M = 28
_LOWEST_M = -450
_NO_DATA = 255


def land_around_m(longitude: float, latitude: float) -> tuple[float, float]:
    """The lowest and highest of the mean altitudes of the nine cells around a place. The sea counts as 0.

    The map is read directly, since importing pvlib takes longer than loading most sites does.
    """
    import h5py

    pvlib = find_spec("pvlib")
    assert pvlib is not None and pvlib.origin is not None
    row = int((90 - latitude) * _CELLS_PER_DEGREE)
    column = int((longitude + 180) * _CELLS_PER_DEGREE)
    with h5py.File(Path(pvlib.origin).parent / "data" / "Altitude.h5") as file:
        cells = file["Altitude"][max(row - 1, 0) : row + 2, max(column - 1, 0) : column + 2]
    altitudes_m = np.where(cells == _NO_DATA, 0, cells.astype(float) * _STEP_M + _LOWEST_M)
    return float(altitudes_m.min()), float(altitudes_m.max())
