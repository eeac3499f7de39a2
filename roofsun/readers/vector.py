"""Opening the layers of GIS files, through fiona or, where that is not installed, through pyogrio."""

from roofsun.errors import DataError, did_you_mean, some
from roofsun.readers.features import FeatureTable
from roofsun.readers.files import File, Scratch
from roofsun.readers.gis.datasets import checked_dataset
from roofsun.readers.gis.gdal import damaged
from roofsun.readers.gis.layer import Dataset, Layer

__all__ = ["Layer", "choose_layer", "feature_table", "list_layers"]


def _layers(dataset: Dataset) -> list[Layer]:
    try:
        import fiona  # noqa: F401
    except ImportError:
        pass
    else:
        from roofsun.readers.gis import with_fiona

        if (layers := with_fiona.layers(dataset)) is not None:
            return layers
    from roofsun.readers.gis import with_pyogrio

    return with_pyogrio.layers(dataset)


def list_layers(file: File, scratch: Scratch) -> list[Layer]:
    """The layers of a GIS file. A damaged file raises `DataError`."""
    dataset = checked_dataset(file, scratch)
    layers = _layers(dataset)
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
    if layer.through_fiona:
        from roofsun.readers.gis.with_fiona import features
    else:
        from roofsun.readers.gis.with_pyogrio import features
    return FeatureTable(layer.file.name, layer.driver, layer.crs, layer.fields, layer.count, features(layer))
