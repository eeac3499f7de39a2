"""Reading layers through pyogrio, with the same results as through fiona."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyogrio
import pyogrio.raw

from roofsun.arrays import Array
from roofsun.readers.features import Feature
from roofsun.readers.gis.gdal import damaged, through_pyogrio
from roofsun.readers.gis.layer import Dataset, GeometryType, Layer, by_dimensions, geometry_type, stated_crs
from roofsun.readers.gis.wkb import parts_of, polygons_in

# Up to here, a float holds every whole number.
_EXACT_INTEGERS = 2**53


def layers(dataset: Dataset) -> list[Layer]:
    found = []
    with through_pyogrio(dataset.file):
        for name, type_name in pyogrio.list_layers(dataset.address):
            about = pyogrio.read_info(
                dataset.address, layer=name, encoding=dataset.encoding, force_feature_count=True
            )
            layer = Layer(
                file=dataset.file,
                path=dataset.path,
                name=name,
                driver=about["driver"],
                geometry=geometry_type(type_name) or _mixed_type(dataset, name),
                crs=dataset.crs or stated_crs(about["crs"]),
                fields=about["fields"].tolist(),
                count=about["features"],
                encoding=dataset.encoding,
            )
            found.append(layer)
    return found


def _mixed_type(dataset: Dataset, name: str) -> GeometryType:
    dimensions: list[int] = []
    for most in (1, None):  # the first record settles most layers
        _, _, geometries, _ = pyogrio.raw.read(dataset.address, layer=name, columns=[], max_features=most)
        for wkb in geometries:
            own = [dimension for dimension, _ in parts_of(wkb)]
            if 2 in own:
                return "polygons"
            dimensions += own[:1]
    return by_dimensions(dimensions)


def features(layer: Layer) -> Iterator[Feature]:
    with through_pyogrio(layer.file):
        about, _, geometries, arrays = pyogrio.raw.read(
            layer.dataset.address, layer=layer.name, encoding=layer.encoding, datetime_as_string=True
        )
        described = zip(about["fields"], about["dtypes"], arrays, strict=True)
        columns = {name: _values(layer, name, dtype, array) for name, dtype, array in described}
    if len(geometries) < layer.count:
        raise damaged(layer.file, f"it ends after {len(geometries):,} records")
    for record, wkb in enumerate(geometries):
        yield Feature(polygons_in(wkb), {name: values[record] for name, values in columns.items()})


def _values(layer: Layer, name: str, dtype: str, array: Array) -> list[Any]:
    """A column as Python's values. pyogrio turns whole numbers and booleans into floats if one is missing."""
    values = array.tolist()
    if array.dtype.kind != "f":
        return [_plain(value) for value in values]
    if dtype == "int64" and (np.abs(array) >= _EXACT_INTEGERS).any():
        _, table = pyogrio.raw.read_arrow(
            layer.dataset.address, layer=layer.name, columns=[name], read_geometry=False
        )
        return list(table[name].to_pylist())
    convert = bool if dtype == "bool" else int if dtype.startswith("int") else float
    return [None if value != value else convert(value) for value in values]


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.tolist()
    return value.isoformat() if hasattr(value, "isoformat") else value
