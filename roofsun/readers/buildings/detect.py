"""Choosing the reader for a file of buildings."""

from roofsun.notes import Notes
from roofsun.readers.buildings.model import Model, Reading
from roofsun.readers.files import File, Scratch

FORMATS = ("layer", "citygml", "cityjson", "mesh")
WANTED = (
    "buildings (shapefile, GeoPackage, GeoJSON, FlatGeobuf, file geodatabase, CityGML, CityJSON, "
    "OBJ, glTF, PLY or STL)"
)


def read_buildings(file: File, reading: Reading, notes: Notes, scratch: Scratch) -> Model | None:
    """None for a GIS file with no polygon layer. Readers are imported late, as each brings a large package."""
    if file.format == "citygml":
        from roofsun.readers.buildings.citygml import read_citygml

        return read_citygml(file, reading, notes)
    if file.format == "cityjson":
        from roofsun.readers.buildings.cityjson import read_cityjson

        return read_cityjson(file, reading, notes)
    if file.format == "mesh":
        from roofsun.readers.buildings.mesh import read_mesh

        return read_mesh(file, reading, notes)
    from roofsun.readers.buildings.layers import read_layer
    from roofsun.readers.vector import choose_layer, list_layers

    layer = choose_layer(file, list_layers(file, scratch), ("polygons",), reading.layer)
    return None if layer is None else read_layer(layer, reading, notes)
