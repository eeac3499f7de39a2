"""The buildings and building parts of an OpenStreetMap extract, as PBF or XML."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from roofsun.errors import DataError
from roofsun.geometry.frame import WGS84
from roofsun.notes import Notes
from roofsun.readers.features import Feature, FeatureTable, PolygonRings, table_of
from roofsun.readers.files import File, Scratch
from roofsun.readers.gis.gdal import plain_path, read_records, through_pyogrio
from roofsun.readers.gis.osm_census import census_of_pbf, census_of_xml, is_building
from roofsun.readers.gis.wkb import parts_of
from roofsun.readers.text import head

# GDAL's osmconf.ini. Closed ways are to stay lines: as a polygon, one that is also in a relation is dropped.
_CONFIGURATION = "closed_ways_are_polygons=none\nattribute_name_laundering=no\ntags_format=json\n" + "".join(
    f"[{layer}]\nosm_id=yes\nall_tags=yes\n"
    for layer in ("points", "lines", "multipolygons", "multilinestrings", "other_relations")
)


def read_osm(file: File, notes: Notes, scratch: Scratch) -> FeatureTable:
    """One feature for each closed way and multipolygon that is a building or a part of one.

    Its tags are text fields, and `osm_id` is `w123` for a way and `r123` for a relation.
    """
    if head(file.path).lstrip().startswith("<"):
        path = scratch.folder() / "sorted.osm"
        census = census_of_xml(file, path)
    else:
        path = plain_path(file.path, scratch, ".pbf")
        census = census_of_pbf(file)
    if not census.edges:
        raise DataError(f"{file.name}: nothing in it is tagged as a building. Pass an extract that has some.")
    whole: dict[str, Feature] = {}
    replaced: set[str] = set()
    for name, polygons, tags in _outlines(file, path, scratch):
        rings = [ring for own in polygons for ring in own]
        if not rings or any(len(ring) < 4 or ring[0] != ring[-1] for ring in rings):
            continue
        edges = census.edges.get(name, 0)
        if edges is not None and sum(len(ring) - 1 for ring in rings) >= edges:
            replaced.update(census.untagged.get(name, []))
            whole[name] = Feature(polygons, tags | {"osm_id": name})
    cut = [name for name in census.edges if name not in whole and name not in replaced]
    for name in cut:
        notes.skipped(file.name, name, "its outline is not closed, or is cut at the edge of the extract")
    features = [feature for name, feature in whole.items() if name not in replaced]
    return replace(table_of(file.name, "OpenStreetMap", WGS84, features), skipped=len(cut))


def _outlines(
    file: File, path: Path, scratch: Scratch
) -> Iterator[tuple[str, list[PolygonRings], dict[str, str]]]:
    """What GDAL makes of each building: its id, its polygons and its tags."""
    folder = scratch.folder()
    (folder / "osmconf.ini").write_text(_CONFIGURATION)
    for layer in ("lines", "multipolygons"):
        # GDAL's own index of nodes needs them in order. What does not fit in memory goes to CPL_TMPDIR.
        with through_pyogrio(file, CPL_TMPDIR=str(folder), OGR_ORGANIZE_POLYGONS="DEFAULT"):
            read = read_records(
                path,
                layer=layer,
                where="all_tags LIKE '%\"building%'",
                CONFIG_FILE=str(folder / "osmconf.ini"),
                USE_CUSTOM_INDEXING="NO",
            )
        for row, wkb in enumerate(read.wkb):
            tags = json.loads(read.columns["all_tags"][row], strict=False)
            way = read.columns["osm_id" if layer == "lines" else "osm_way_id"][row]
            if is_building(tags):
                polygons: list[PolygonRings] = [rings for _, rings in parts_of(wkb)]
                yield f"w{way}" if way else f"r{read.columns['osm_id'][row]}", polygons, tags
