"""From the models of one or more files to one clean set of surfaces and buildings.

An object is a row of one model: a city object, a layer's record, or a piece of a mesh. A building is the objects
that share an id and a role and lie together. A part is the surfaces that together enclose one volume.
"""

import itertools
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from roofsun import limits
from roofsun.arrays import Array, group, row_labels
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.geometry import repair, rings
from roofsun.geometry.elevation.footing import Footing, feet_of
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.grouping import clusters
from roofsun.geometry.sides import classify
from roofsun.geometry.surfaces import Kind, Report, Surfaces
from roofsun.geometry.walls import drop_walls, footprint_area_and_walls
from roofsun.notes import Notes
from roofsun.readers.buildings.model import FLAG, Model, NoFigures, Role, has_z
from roofsun.site.buildings import Buildings
from roofsun.site.checks.accounts import NO_ROW, account_by_building, is_analysed, rows_of_objects
from roofsun.site.checks.plausibility import drop_misplaced_buildings
from roofsun.site.checks.strays import drop_stray_faces
from roofsun.site.extrude.blocks import Block, extrude_outlines, prepare_outlines

# Records or tiles that give one id to things further apart than this mean different buildings.
_SAME_BUILDING_M = 50.0
# Surfaces are classified about this many at a time, which bounds the memory.
_BATCH_POLYGONS = 100_000
# With no terrain, implied walls reach this far below the lowest roof, which is all that shadows need.
_BELOW_ROOFS_M = 3.0
# The part of a layer's surface, until it is known which building the record belongs to.
_NO_PART = -1


class _Object(NamedTuple):
    """One row of a model."""

    model: Model
    row: int
    name: str  # its id, with what sets it apart from other rows that are not the same building


def assemble(
    models: Sequence[Model], terrain: Terrain | Footing | None, notes: Notes
) -> tuple[Surfaces, Buildings]:
    """Extrude, repair, merge and classify the models, and add the walls that they lack.

    The models must be in the local frame. Their surfaces are given up to save memory.
    """
    ground = terrain or _footing(models, notes)
    for model in models:
        _check_vertex_counts(model)
    at_eaves = prepare_outlines(models, ground, notes)
    blocks = [_clean(model, ground, own, notes) for model, own in zip(models, at_eaves, strict=True)]
    outline_foot_m = np.concatenate([block.foot_m for block in blocks])
    rows = [rows_of_objects(model) for model in models]
    surfaces, objects = _concatenate(models)
    building_of_object, buildings = _group_objects(surfaces, objects, notes)
    surfaces = _renumber(surfaces, building_of_object, is_extruded=~np.isnan(outline_foot_m))
    part_foot_m = np.full(surfaces.part.max(initial=-1) + 1, np.nan)
    np.fmin.at(part_foot_m, surfaces.part, outline_foot_m)
    part_underside_m = np.full(len(part_foot_m), np.nan)
    np.fmin.at(part_underside_m, surfaces.part, np.concatenate([block.underside_m for block in blocks]))

    surfaces = _drop_copies(surfaces, buildings, notes)
    surfaces = drop_stray_faces(surfaces, buildings, notes)
    surfaces = _classify(surfaces, len(buildings.ids))
    surfaces = drop_misplaced_buildings(surfaces, buildings, part_foot_m, terrain, notes)
    buildings = _account(models, rows, objects, building_of_object, surfaces, buildings, notes)
    repair.report_non_planar(surfaces, _reporter(notes.repaired, buildings.files, buildings.ids))
    return _add_walls(surfaces, buildings, Block(part_foot_m, part_underside_m), terrain, notes)


def _account(
    models: Sequence[Model],
    rows: list[Array],
    objects: list[_Object],
    building_of_object: Array,
    surfaces: Surfaces,
    buildings: Buildings,
    notes: Notes,
) -> Buildings:
    """Record what became of each model's objects, in the notes and the table.

    `rows` has `rows_of_objects` for each model.
    """
    analysed = is_analysed(surfaces, buildings.roles, buildings.attributes)
    shades = np.bincount(surfaces.building, minlength=len(buildings.ids)) > 0
    building_of_row: dict[int, dict[int, int]] = {id(model): {} for model in models}
    for item, building in zip(objects, building_of_object.tolist(), strict=True):
        building_of_row[id(item.model)][item.row] = building
    by_file = []
    for model, own_rows in zip(models, rows, strict=True):
        own = building_of_row[id(model)]
        by_file.append((model.name, np.array([own[row] for row in own_rows.tolist() if row != NO_ROW], int)))
        if model.format != "scan":  # its objects are the footprints, which are counted already
            account_by_building(model, own_rows, own, analysed, shades, notes)
    return replace(buildings, objects=by_file)


def _footing(models: Sequence[Model], notes: Notes) -> Footing | None:
    """The ground by the feet of 3D buildings, on which 2D footprints beside them must stand; else None."""
    flat = [model for model in models if not has_z(model.surfaces.polygons)]
    if len(flat) in (0, len(models)):
        return None
    footing = Footing(feet_of([model.surfaces for model in models]))
    if len(footing.feet):
        return footing
    notes.warn(
        f"{flat[0].name}: with no terrain and no walls to tell the ground, these footprints stand at sea level, "
        "whatever the height of the other buildings. Pass a terrain."
    )
    return None


def _reporter(
    note: Callable[[str, str, str], None], files: Sequence[str], ids: Sequence[str], by_record: bool = False
) -> Report:
    """A `Report` that lists surfaces through `Notes.repaired` or `Notes.skipped`, by file and building."""

    def report(surfaces: Surfaces, rows: Array, reason: str) -> None:
        for row in rows.tolist():
            building = surfaces.building[row]
            feature = f"building {ids[building]}"
            if by_record:
                feature += f", record {surfaces.part[row]}"
            elif surfaces.own_id[row]:
                feature += f", surface {surfaces.own_id[row]}"
            note(files[building], feature, reason)

    return report


def _check_vertex_counts(model: Model) -> None:
    vertex_count = np.diff(model.surfaces.polygons.vertex_start)
    if vertex_count.max() > limits.VERTICES_PER_FACE:
        building_id = model.ids[model.surfaces.building[vertex_count.argmax()]]
        raise DataError(
            f"{model.name}: building {building_id} has a polygon of {vertex_count.max():,} vertices, and the "
            f"limit is {limits.VERTICES_PER_FACE:,}. Simplify or split it."
        )


def _clean(model: Model, ground: Terrain | Footing | None, at_eaves: bool, notes: Notes) -> Block:
    """Extrude and repair a model in place. Returns the block under each surface."""
    files = [model.name] * len(model.ids)
    report_repaired = _reporter(notes.repaired, files, model.ids, by_record=model.is_layer)
    report_skipped = _reporter(notes.skipped, files, model.ids, by_record=model.is_layer)
    surfaces, blocks = extrude_outlines(model, ground, at_eaves, report_skipped)
    surfaces = rings.clean_rings(surfaces, report_skipped)
    if model.loose_rings and len(surfaces):
        surfaces = rings.find_holes(surfaces)
    if len(surfaces):
        surfaces = repair.make_valid(surfaces, report_repaired, report_skipped)
    model.surfaces = surfaces
    if not len(blocks.foot_m):
        return Block(*np.full((2, len(surfaces)), np.nan))
    return Block(blocks.foot_m[surfaces.part], blocks.underside_m[surfaces.part])


def _concatenate(models: Sequence[Model]) -> tuple[Surfaces, list[_Object]]:
    """Take all the surfaces out of the models. Their `building` numbers the objects that have any left."""
    objects: list[_Object] = []
    pieces = []
    part_count = 0
    numbers_repeat = sum(model.numbered for model in models) > 1
    stems = iter(distinct([_stem(model.name) for model in models if model.numbered]))
    for model in models:
        used_rows, own_object = np.unique(model.surfaces.building, return_inverse=True)
        rows = used_rows.tolist()
        names = [model.ids[row] for row in rows]
        if model.numbered and numbers_repeat:
            stem = next(stems)
            names = [f"{stem}-{name}" for name in names]
        if model.is_layer:
            part = np.full(len(model.surfaces), _NO_PART)
        else:
            part = model.surfaces.part + part_count
            part_count = max(part_count, part.max(initial=-1) + 1)
            # Within a city model, two objects are two buildings even if their id is the same.
            names = distinct(names)
        pieces.append(replace(model.surfaces, building=own_object + len(objects), part=part))
        objects += [_Object(model, row, name) for row, name in zip(rows, names, strict=True)]
        model.surfaces = model.surfaces.take(np.empty(0, np.int64))
    return Surfaces.concat(pieces), objects


def _stem(name: str) -> str:
    return name.replace("\\", "/").rpartition("/")[2].partition(".")[0].strip("<>")


def _group_objects(surfaces: Surfaces, objects: list[_Object], notes: Notes) -> tuple[Array, Buildings]:
    """The building of each object, and the table of buildings, which takes all from each one's first object."""
    roles = np.array([item.model.roles[item.row] for item in objects], np.int8)
    _, name_number = np.unique(np.array([item.name for item in objects], object), return_inverse=True)
    # What has no figures stays apart, or it would take those of the rest, or lend them a guess.
    no_figures = np.array([isinstance(flag, NoFigures) for flag in map(_flag, objects)], bool)
    name_and_role, _ = row_labels(np.column_stack([name_number, roles, no_figures]))
    low, high = surfaces.polygons.bounds()
    object_low = np.full((len(objects), 3), np.inf)
    np.minimum.at(object_low, surfaces.building, low)
    object_high = np.full((len(objects), 3), -np.inf)
    np.maximum.at(object_high, surfaces.building, high)
    cluster = clusters(name_and_role, object_low, object_high, _SAME_BUILDING_M)

    # Buildings are numbered in the order in which they first appear.
    first_object = np.sort(np.unique(cluster, return_index=True)[1])
    building_of_cluster = np.argsort(cluster[first_object])
    firsts = [objects[number] for number in first_object]
    attributes = [item.model.attributes[item.row] for item in firsts]
    for item, building in zip(objects, building_of_cluster[cluster].tolist(), strict=True):
        if _flag(item) and not attributes[building].get(FLAG):
            attributes[building] = attributes[building] | {FLAG: _flag(item)}
    buildings = Buildings(
        ids=_building_ids(firsts, ((roles == Role.BUILDING) & ~no_figures)[first_object], notes),
        roles=roles[first_object],
        attributes=attributes,
        files=[item.model.name for item in firsts],
        foot_m=np.full(len(firsts), np.nan),
    )
    return building_of_cluster[cluster], buildings


def _flag(item: _Object) -> object:
    return item.model.attributes[item.row].get(FLAG)


def _building_ids(objects: list[_Object], is_analysed: Array, notes: Notes) -> list[str]:
    """The objects' names, made distinct. Those that are analysed come first in line to keep theirs."""
    order = np.argsort(~is_analysed, kind="stable").tolist()
    id_of = dict(zip(order, distinct([objects[number].name for number in order]), strict=True))
    ids = [id_of[number] for number in range(len(objects))]
    suffixed = sum(
        "~" in new_id and new_id != item.model.ids[item.row]
        for new_id, item, analysed in zip(ids, objects, is_analysed, strict=True)
        if analysed
    )
    if suffixed:
        notes.remark(f"{suffixed:,} buildings repeat another's id, and have a suffix such as ~2.")
    return ids


def distinct(names: Sequence[str], taken: Sequence[str] = ()) -> list[str]:
    """The names, with `~2`, `~3`… after any that came before or is `taken`. No suffix makes another's name."""
    reserved = {*names, *taken}
    used = set(taken)
    repeats = Counter[str]()
    unique = []
    for name in names:
        candidate = name
        while candidate in used or (candidate != name and candidate in reserved):
            repeats[name] += 1
            candidate = f"{name}~{repeats[name] + 1}"
        used.add(candidate)
        unique.append(candidate)
    return unique


def _renumber(surfaces: Surfaces, building_of_object: Array, is_extruded: Array) -> Surfaces:
    """The surfaces by building instead of by object, with their parts numbered from 0 without gaps.

    City models and meshes bring their parts. A layer's 3D faces make up one part for each building, while each
    extruded record is a part of its own, which stands on its own foot.
    """
    own_object = surfaces.building
    building = building_of_object[own_object]
    # Three ranges of numbers, one after the other: the parts that came along, buildings, and records.
    buildings_start = surfaces.part.max(initial=_NO_PART) + 1
    records_start = buildings_start + len(building_of_object)
    layer_part = np.where(is_extruded, records_start + own_object, buildings_start + building)
    _, part = np.unique(np.where(surfaces.part == _NO_PART, layer_part, surfaces.part), return_inverse=True)
    return replace(surfaces, building=building, part=part)


def _drop_copies(surfaces: Surfaces, buildings: Buildings, notes: Notes) -> Surfaces:
    """Drop duplicate surfaces. Copies of walls are so common that they are not listed."""
    report_skipped = _reporter(notes.skipped, buildings.files, buildings.ids)

    def report_unless_wall(these: Surfaces, rows: Array, reason: str) -> None:
        report_skipped(these, rows[these.kind[rows] != Kind.WALL], reason)

    return repair.drop_duplicates(surfaces, report_unless_wall)


def _classify(surfaces: Surfaces, building_count: int) -> Surfaces:
    """Join coplanar triangles, tell roofs from walls and wind them outward, in batches of whole buildings."""
    order, building_start = group(surfaces.building, building_count)
    even_cuts = np.append(np.arange(0, len(order), _BATCH_POLYGONS), len(order))
    cuts = np.unique(building_start[np.searchsorted(building_start, even_cuts)])
    batches = [
        classify(repair.join_triangles(surfaces.take(order[start:end])))
        for start, end in itertools.pairwise(cuts)
    ]
    return Surfaces.concat(batches) if batches else surfaces


def _add_walls(
    surfaces: Surfaces,
    buildings: Buildings,
    blocks: Block,
    terrain: Terrain | Footing | None,
    notes: Notes,
) -> tuple[Surfaces, Buildings]:
    """Add walls under extruded outlines, and implied walls under the roofs of files that mostly have none.

    `blocks` is by part.
    """
    count = len(buildings.ids)
    bottom_m = surfaces.polygons.bounds()[0][:, 2]
    is_roof = surfaces.kind == Kind.ROOF
    foot_m = blocks.foot_m[surfaces.part]
    plan_m2, has_walls = footprint_area_and_walls(surfaces, count)
    is_own_wall = (surfaces.kind == Kind.WALL) & has_walls[surfaces.building]
    building_foot_m = np.full(count, np.nan)
    np.fmin.at(building_foot_m, surfaces.building, np.where(is_own_wall, bottom_m, foot_m))

    is_extruded = np.bincount(surfaces.building, ~np.isnan(foot_m), count) > 0
    modelled_m2 = np.where(is_extruded | ~(plan_m2 > 0), 0, plan_m2)
    needs_walls = _needs_implied_walls(buildings.files, modelled_m2, has_walls, notes)
    implied = np.flatnonzero(is_roof & needs_walls[surfaces.building])
    if len(implied):
        ground_m = _lowest_ground_m(surfaces.take(implied), count, terrain)
        ground_m = np.nan_to_num(ground_m, nan=bottom_m.min() - _BELOW_ROOFS_M)
        foot_m[implied] = ground_m[surfaces.building[implied]]
    underside_m = blocks.underside_m[surfaces.part]
    # Apart, since a block on the ground needs its wall beside one that is open underneath.
    standing = np.flatnonzero(is_roof & ~np.isnan(foot_m) & np.isnan(underside_m))
    lifted = np.flatnonzero(is_roof & ~np.isnan(underside_m))
    walls = [
        drop_walls(surfaces.take(roofs), down_to_m[roofs])
        for roofs, down_to_m in ((standing, foot_m), (lifted, underside_m))
        if len(roofs)
    ]
    surfaces = Surfaces.concat([surfaces, *walls])
    return surfaces, replace(buildings, foot_m=building_foot_m, has_implied_walls=bool(len(implied)))


def _needs_implied_walls(files: list[str], modelled_m2: Array, has_walls: Array, notes: Notes) -> Array:
    """Which buildings have no walls and come from a file in which over half of the roof area has none.

    In any other file, a roof with no walls is an open canopy. `modelled_m2` is each building's roof area in
    plan, and 0 for one that was extruded.
    """
    names, file = np.unique(np.array(files, object), return_inverse=True)
    is_bare = (modelled_m2 > 0) & ~has_walls
    bare_m2 = np.bincount(file, np.where(is_bare, modelled_m2, 0), len(names))
    is_roofs_only = bare_m2 > np.bincount(file, modelled_m2, len(names)) / 2
    for number in np.unique(file[is_bare]):
        if is_roofs_only[number]:
            answer = Answer("having walls down to the ground", Basis.EVIDENCE, "most roofs have none")
        else:
            answer = Answer("an open canopy", Basis.EVIDENCE, "most roofs have walls")
        notes.assume(names[number], "a roof with no walls", None, answer)
    return np.asarray(is_bare & is_roofs_only[file])


def _lowest_ground_m(roofs: Surfaces, building_count: int, terrain: Terrain | Footing | None) -> Array:
    """The lowest ground under the corners of each building's roofs; NaN where it is not known."""
    lowest_m = np.full(building_count, np.nan)
    if terrain is not None:
        building = roofs.building[roofs.polygons.polygon_of_vertex]
        np.fmin.at(lowest_m, building, terrain.heights(roofs.polygons.xyz))
    return lowest_m
