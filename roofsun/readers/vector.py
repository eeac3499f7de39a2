"""Opening the layers of GIS files, through fiona or, where that is not installed, through pyogrio."""

from collections.abc import Iterator
from typing import Protocol

from roofsun.errors import DataError, did_you_mean, some
from roofsun.readers.features import Feature, FeatureTable
from roofsun.readers.files import File, Scratch
from roofsun.readers.gis.datasets import checked_dataset
from roofsun.readers.gis.gdal import damaged
from roofsun.readers.gis.layer import Dataset, Layer

__all__ = ["Layer", "choose_layer", "feature_table", "list_layers"]


class _Backend(Protocol):
    def layers(self, dataset: Dataset) -> list[Layer]: ...

    def features(self, layer: Layer) -> Iterator[Feature]: ...


def _backend() -> _Backend:
    try:
        import fiona  # noqa: F401
    except ImportError:
        from roofsun.readers.gis import with_pyogrio

        return with_pyogrio
    from roofsun.readers.gis import with_fiona

    return with_fiona


def list_layers(file: File, scratch: Scratch) -> list[Layer]:
    """The layers of a GIS file. A damaged file raises `DataError`."""
    dataset = checked_dataset(file, scratch)
    layers = _backend().layers(dataset)
    if not layers:
        raise damaged(file, "it has no layer")
    if dataset.records is not None and layers[0].count < dataset.records:
        raise damaged(file, f"only {layers[0].count:,} of its {dataset.records:,} lines are features")
    return layers


def choose_layer(
    file: File, layers: list[Layer], geometries: tuple[str, ...], name: str | None
) -> Layer | None:
    """The layer that is named, or the only one that has one of the geometry types."""
    names = [layer.name for layer in layers]
    if name is not None and len(layers) > 1:
        if name not in names:
            hint = did_you_mean(name, names)
            raise DataError(
                f"{file.name}: it has no layer {name!r}.{hint} Pass --layer with one of: {some(names)}."
            )
        layers = [layers[names.index(name)]]
    fitting = [layer for layer in layers if layer.geometry in geometries]
    if len(fitting) > 1:
        choices = some(layer.name for layer in fitting)
        raise DataError(f"{file.name}: several layers could be meant. Pass --layer with one of: {choices}.")
    return fitting[0] if fitting else None


def feature_table(layer: Layer) -> FeatureTable:
    """The layer's features, which are read from the file as they are asked for."""
    features = _backend().features(layer)
    return FeatureTable(layer.file.name, layer.driver, layer.crs, layer.fields, layer.count, features)
