"""From a GIS file of any format to its table of polygons. Readers are imported late."""

from dataclasses import replace

from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError, some
from roofsun.notes import Notes
from roofsun.readers.buildings.model import Reading
from roofsun.readers.features import FeatureTable, table_of
from roofsun.readers.files import File, Scratch


def read_table(file: File, reading: Reading, notes: Notes, scratch: Scratch) -> FeatureTable | None:
    """The polygons of a file and of its companions; None if they have none."""
    read = [(own, _table(own, reading, notes, scratch)) for own in (file, *file.companions)]
    for own, table in read:
        if table is None:
            notes.remark(f"{own.name}: holds no buildings.")
    tables = [table for _, table in read if table is not None]
    return _joined(tables) if len(tables) > 1 else next(iter(tables), None)


def _joined(tables: list[FeatureTable]) -> FeatureTable:
    first = tables[0]
    name = some((table.name for table in tables), 2)
    if len({table.crs for table in tables}) > 1:
        raise DataError(f"{name}: the buildings and their parts are in different CRSs. Download them in one.")
    features = [feature for table in tables for feature in table.features]
    joined = table_of(name, first.format, first.crs, features)
    return replace(joined, crs_is_default=first.crs_is_default, axes_as_declared=first.axes_as_declared)


def _table(file: File, reading: Reading, notes: Notes, scratch: Scratch) -> FeatureTable | None:
    if file.format == "geoparquet":
        from roofsun.readers.gis.geoparquet import read_geoparquet

        return read_geoparquet(file)
    if file.format == "osm":
        from roofsun.readers.gis.osm import read_osm

        return read_osm(file, notes, scratch)
    if file.format == "inspire":
        from roofsun.readers.gis.inspire import read_inspire

        return read_inspire(file, notes, scratch)
    if file.format == "kml":
        from roofsun.readers.gis.kml import read_kml

        return read_kml(file, reading.layer, notes, scratch)
    if file.format == "dxf":
        from roofsun.readers.gis.dxf import read_dxf

        return read_dxf(file, reading.layer, reading.mesh_unit, notes, scratch)
    if file.format == "wkt":
        from roofsun.readers.gis.wkt_table import read_wkt_table

        return read_wkt_table(file, scratch)
    return _layer(file, reading.layer, notes, scratch)


def _layer(file: File, name: str | None, notes: Notes, scratch: Scratch) -> FeatureTable | None:
    from roofsun.readers.vector import choose_layer, feature_table, list_layers

    layers = list_layers(file, scratch)
    layer = choose_layer(file, layers, ("polygons",), name)
    if layer is None:
        return None
    if others := [f"{other.name} ({other.geometry})" for other in layers if other is not layer]:
        named = Answer(layer.name if name else None, Basis.OPTION)
        only = Answer(layer.name, Basis.EVIDENCE, "no other has polygons")
        notes.decide(file.name, "the buildings' layer", "--layer", named, only)
        notes.remark(f"{file.name}: these layers are not read as buildings: {some(others)}.")
    return feature_table(layer)
