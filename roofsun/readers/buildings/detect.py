"""Choosing the reader for buildings. Readers are imported late, since each brings a large package."""

from roofsun.in_memory import InMemory, is_mesh
from roofsun.notes import Notes
from roofsun.readers.buildings.layers import read_layer
from roofsun.readers.buildings.model import Model, Reading
from roofsun.readers.files import File, Scratch

FORMATS = ("layer", "citygml", "cityjson", "mesh")
WANTED = (
    "buildings (shapefile, GeoPackage, GeoJSON, FlatGeobuf, file geodatabase, CityGML, CityJSON, "
    "OBJ, glTF, PLY or STL)"
)


def read_buildings(source: File | InMemory, reading: Reading, notes: Notes, scratch: Scratch) -> Model | None:
    """The objects in a file or in memory; None for GIS data that has no polygons."""
    if isinstance(source, InMemory):
        return _read_in_memory(source, reading, notes)
    if source.format == "citygml":
        from roofsun.readers.buildings.citygml import read_citygml

        return read_citygml(source, reading, notes)
    if source.format == "cityjson":
        from roofsun.readers.buildings.cityjson import read_cityjson

        return read_cityjson(source, reading, notes)
    if source.format == "mesh":
        from roofsun.readers.buildings.mesh import read_mesh_file

        return read_mesh_file(source, reading, notes)
    from roofsun.readers.vector import choose_layer, feature_table, list_layers

    layer = choose_layer(source, list_layers(source, scratch), ("polygons",), reading.layer)
    return None if layer is None else read_layer(feature_table(layer), reading, notes)


def _read_in_memory(source: InMemory, reading: Reading, notes: Notes) -> Model | None:
    if is_mesh(source.data):
        from roofsun.readers.buildings.mesh import read_trimesh

        return read_trimesh(source, reading, notes)
    from roofsun.readers.geo_objects import feature_table

    table = feature_table(source)
    return None if table is None else read_layer(table, reading, notes)
