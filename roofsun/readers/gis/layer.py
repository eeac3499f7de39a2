"""A layer of a GIS file, as either backend describes it."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from roofsun.readers.files import File

GeometryType = Literal["points", "lines", "polygons", "none"]


@dataclass(frozen=True)
class Dataset:
    """A file that was checked, and that GDAL may open."""

    file: File
    path: Path  # the file itself, a link to it, or a copy that GDAL can read
    drivers: tuple[str, ...]  # those that may open it
    encoding: str | None = None  # of a shapefile's attributes, where GDAL has to be told
    crs: str | None = None  # if GDAL is not to look for it
    records: int | None = None  # how many it must have, where GDAL passes over damaged ones

    @property
    def address(self) -> str:
        """The path, with a prefix for GeoJSON lines, which GDAL does not know if the first is long."""
        return f"GeoJSONSeq:{self.path}" if self.drivers == ("GeoJSONSeq",) else str(self.path)


@dataclass(frozen=True)
class Layer:
    """What is known of one layer of a GIS file before its features are read."""

    file: File
    path: Path  # as that of its `Dataset`
    name: str
    driver: str
    geometry: GeometryType
    crs: str | None
    fields: list[str]
    count: int
    encoding: str | None
    through_fiona: bool = False  # else its features are read through pyogrio

    @property
    def dataset(self) -> Dataset:
        return Dataset(self.file, self.path, (self.driver,), self.encoding)


def geometry_type(name: str | None) -> GeometryType | None:
    """What a layer holds by the name of its type; None if that is mixed or unstated."""
    if name in (None, "None"):
        return "none"
    if re.search("Unknown|Collection", str(name)):
        return None
    if "Point" in str(name):
        return "points"
    return "lines" if re.search("Line|String|Curve(?!Polygon)", str(name)) else "polygons"


def by_dimensions(dimensions: list[int]) -> GeometryType:
    """What a mixed layer holds, from the dimension of its geometries. One polygon makes it a layer of polygons."""
    if not dimensions or 2 in dimensions:
        return "polygons"
    return "lines" if dimensions[0] else "points"


def stated_crs(wkt: str | None) -> str | None:
    """A layer's CRS. A GeoPackage with none names a placeholder, which is left out."""
    return wkt if wkt and not re.match(r'\w+\["Undefined', wkt) else None
