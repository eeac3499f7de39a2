"""Choosing the reader for buildings. Readers are imported late, since each brings a large package."""

from roofsun.errors import some
from roofsun.in_memory import InMemory, is_mesh
from roofsun.notes import Notes
from roofsun.readers.buildings.layers import read_layer
from roofsun.readers.buildings.model import Model, Reading
from roofsun.readers.buildings.tables import read_table
from roofsun.readers.features import FeatureTable
from roofsun.readers.files import BUILDING_FORMATS, File, Scratch
from roofsun.readers.foreign import identify

FORMATS = tuple(name for group in BUILDING_FORMATS for name in group)
WANTED = (
    "buildings (shapefile, GeoPackage, GeoJSON, GeoParquet, FlatGeobuf, file geodatabase, OpenStreetMap, CityGML, "
    "CityJSON, INSPIRE, KML, DXF, OBJ, glTF, Collada, PLY or STL)"
)


def read_buildings(source: File | InMemory, reading: Reading, notes: Notes, scratch: Scratch) -> Model | None:
    """The objects in a file or in memory; None for GIS data that has no polygons."""
    if isinstance(source, InMemory):
        return _read_in_memory(source, reading, notes)
    _name_passed_over(source, notes)
    if source.format == "citygml":
        from roofsun.readers.buildings.citygml import read_citygml

        return read_citygml(source, reading, notes)
    if source.format == "cityjson":
        from roofsun.readers.buildings.cityjson import read_cityjson

        return read_cityjson(source, reading, notes)
    if source.format == "mesh":
        from roofsun.readers.buildings.mesh import read_mesh_file

        return read_mesh_file(source, reading, notes)
    table = read_table(source, reading, notes, scratch)
    return None if table is None else _read_table(table, reading, notes)


def _read_table(table: FeatureTable, reading: Reading, notes: Notes) -> Model:
    """The table's model, with what its reader knows of the file as a whole."""
    model = read_layer(table, reading, notes)
    model.axes_as_declared = table.axes_as_declared
    model.is_mesh = table.is_drawing
    model.in_metres = table.in_metres
    if table.skipped or table.left_out:
        model.object_count = table.count + table.skipped + table.left_out.total()
        model.left_out += table.left_out
    return model


def _name_passed_over(file: File, notes: Notes) -> None:
    """Name the files beside this one that are not read. Those that could hold other buildings get a warning."""
    names = [other.name for other in file.passed_over]
    doubtful = [other.name for other in file.passed_over if _may_hold_other_buildings(other, file)]
    if doubtful:
        notes.warn(
            f"{some(doubtful, 3)}: not read, since {file.name} is. If there are other buildings in that, pass it "
            "too, or see what it needs with `roofsun inspect`."
        )
    if rest := [name for name in names if name not in doubtful]:
        notes.remark(f"{some(rest, 6)}: not read as buildings.")


def _may_hold_other_buildings(other: File, read: File) -> bool:
    if other.path.name.partition(".")[0] == read.path.name.partition(".")[0]:
        return False  # the same data in another format
    if other.path.suffix.lower() == ".dae" and read.path.suffix.lower() == ".kml":
        return False  # read through the KML file
    return other.format in FORMATS if other.format else identify(other.path).may_hold_buildings


def _read_in_memory(source: InMemory, reading: Reading, notes: Notes) -> Model | None:
    if is_mesh(source.data):
        from roofsun.readers.buildings.mesh import read_trimesh

        return read_trimesh(source, reading, notes)
    from roofsun.readers.geo_objects import feature_table

    table = feature_table(source)
    return None if table is None else read_layer(table, reading, notes)
