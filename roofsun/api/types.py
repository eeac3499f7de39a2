"""The types of what the public functions accept."""

import os
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any, Protocol

from pyproj import CRS


class GeoInterface(Protocol):
    """A GeoDataFrame, a shapely geometry, or anything else that gives itself as GeoJSON."""

    @property
    def __geo_interface__(self) -> Any: ...


class Mesh(Protocol):
    """A `trimesh.Trimesh` or `trimesh.Scene`."""

    @property
    def triangles(self) -> Any: ...


FilePath = str | os.PathLike[str]
Geometry = FilePath | GeoInterface | Mesh | Mapping[str, Any]
Geometries = Geometry | Sequence[Geometry]
Crs = str | int | CRS
# ISO 8601 text, a date or a datetime.
Moment = str | date
# These can also be one text, as on the command line: `"roofs,walls"`, `"90:270"`.
Names = str | Sequence[str]
Numbers = str | Sequence[float]
