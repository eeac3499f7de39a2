"""Input that is given as a Python object where a file could stand."""

import copy
import hashlib
import pickle
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class InMemory:
    """A private copy of a data frame, a series, a GeoJSON-like mapping or a mesh.

    Two are equal if their contents are, so a cache never answers for data that has been edited since.
    """

    name: str  # for messages and summaries, such as `<DataFrame>`
    digest: str  # of the contents
    data: Any = field(compare=False, repr=False)

    def __str__(self) -> str:
        return self.name


# A file, an archive, a folder or a glob; or the data itself.
Source = str | InMemory


def is_pandas(value: object) -> bool:
    """A data frame or a series, geopandas' included."""
    return any(kind.__module__.partition(".")[0] == "pandas" for kind in type(value).__mro__) and hasattr(
        value, "iloc"
    )


def is_mesh(value: object) -> bool:
    """A `trimesh.Trimesh` or `trimesh.Scene`."""
    return any(
        kind.__module__.partition(".")[0] == "trimesh" and kind.__name__ in ("Trimesh", "Scene")
        for kind in type(value).__mro__
    )


def is_geometry(value: object) -> bool:
    """A mesh, a GeoJSON mapping, or anything that offers one."""
    is_geojson = isinstance(value, dict) and "type" in value
    # Asking an instance would convert a whole GeoDataFrame.
    offers = hasattr(type(value), "__geo_interface__") or "__geo_interface__" in getattr(
        value, "__dict__", ()
    )
    return is_mesh(value) or is_geojson or offers


def snapshot(value: Any) -> InMemory:
    """The value as it is now. Of what only offers `__geo_interface__`, that mapping is kept."""
    if is_pandas(value) or is_mesh(value):
        data = value.copy()
    else:
        data = copy.deepcopy(getattr(value, "__geo_interface__", value))
    return InMemory(f"<{type(value).__name__}>", hashlib.sha256(pickle.dumps(data)).hexdigest(), data)
