"""From the models of one or more files to one clean set of surfaces and buildings."""

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from roofsun import limits
from roofsun.arrays import Array, group
from roofsun.errors import DataError
from roofsun.geometry import repair, rings
from roofsun.geometry.elevation.footing import Footing, feet_of
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.grouping import clusters
from roofsun.geometry.sides import classify
from roofsun.geometry.surfaces import Kind, Report, Surfaces
from roofsun.geometry.walls import drop_walls, roof_and_wall_area
from roofsun.notes import Notes
from roofsun.readers.buildings.model import Model, Role
from roofsun.site.extrude import lift_outlines

# Records or tiles that give one id to things further apart than this mean different buildings.
_SAME_BUILDING_M = 50.0
_BATCH_POLYGONS = 100_000
# With no terrain, implied walls reach this far below the lowest roof, which is all that shadows need.
_BELOW_ROOFS_M = 3.0


@dataclass(frozen=True)
class Buildings:
    """One row per building or other object."""

    ids: list[str]
    roles: Array
    attributes: list[dict[str, Any]]
    files: list[str]
    foot_m: Array  # the lowest point of its own walls; NaN if it came without
    has_implied_walls: bool = False


def assemble(
    models: Sequence[Model], terrain: Terrain | Footing | None, notes: Notes
) -> tuple[Surfaces, Buildings]:
    """The models must be in the local frame. Their surfaces are given up to save memory."""
    ground = terrain or _footing(models, notes)
    feet = [_clean(model, ground, notes) for model in models]
    surfaces, buildings, outline_foot_m = _merge(models, feet, notes)

    def skipped_copy(these: Surfaces, rows: Array, reason: str) -> None:
        _reporter(notes.skipped, buildings.files, buildings.ids)(
            these, rows[these.kind[rows] != Kind.WALL], reason
        )

    surfaces = repair.drop_duplicates(surfaces, skipped_copy)
    order, start = group(surfaces.building, len(buildings.ids))
    cuts = np.unique(
        start[np.searchsorted(start, np.append(np.arange(0, len(order), _BATCH_POLYGONS), len(order)))]
    )
    batches = [
        classify(repair.join_triangles(surfaces.take(order[a:b]))) for a, b in itertools.pairwise(cuts)
    ]
    surfaces = Surfaces.concat(batches) if batches else surfaces
    repair.report_non_planar(surfaces, _reporter(notes.repaired, buildings.files, buildings.ids))
    return _add_walls(surfaces, buildings, outline_foot_m, terrain, notes)


def _footing(models: Sequence[Model], notes: Notes) -> Footing | None:
    """Plain footprints beside a 3D model must stand on its ground, and not at sea level."""
    plain = [model for model in models if not np.nan_to_num(model.surfaces.polygons.xyz[:, 2]).any()]
    if len(plain) in (0, len(models)):
        return None
    if len((footing := Footing(feet_of([model.surfaces for model in models]))).feet):
        return footing
    notes.warn(
        f"{plain[0].name}: with no terrain and no walls to tell the ground, these footprints stand at sea level, "
        "whatever the height of the other buildings. Pass a terrain."
    )
    return None


def _reporter(record: Any, files: Sequence[str], ids: Sequence[str], by_record: bool = False) -> Report:
    def report(surfaces: Surfaces, rows: Array, reason: str) -> None:
        for row in rows.tolist():
            building, own_id = surfaces.building[row], surfaces.own_id[row]
            which = f", record {surfaces.part[row]}" if by_record else f", surface {own_id}" if own_id else ""
            record(files[building], f"building {ids[building]}{which}", reason)

    return report


def _clean(model: Model, terrain: Terrain | Footing | None, notes: Notes) -> Array:
    """Repair a model in place. Returns, for each surface, the foot of the outline it came from, or NaN."""
    files = [model.name] * len(model.ids)
    repaired, skipped = (
        _reporter(record, files, model.ids, model.is_layer) for record in (notes.repaired, notes.skipped)
    )
    sizes = np.diff(model.surfaces.polygons.vertex_start)
    if sizes.max() > limits.VERTICES_PER_FACE:
        raise DataError(
            f"{model.name}: building {model.ids[model.surfaces.building[sizes.argmax()]]} has a polygon of "
            f"{sizes.max():,} vertices, and the limit is {limits.VERTICES_PER_FACE:,}. Simplify or split it."
        )
    surfaces, foot_m = lift_outlines(model, terrain, notes, skipped)
    surfaces = rings.clean_rings(surfaces, skipped)
    if model.loose_rings and len(surfaces):
        surfaces = rings.find_holes(surfaces)
    model.surfaces = repair.make_valid(surfaces, repaired, skipped) if len(surfaces) else surfaces
    return foot_m[model.surfaces.part] if len(foot_m) else np.full(len(model.surfaces), np.nan)


def _merge(models: Sequence[Model], feet: Sequence[Array], notes: Notes) -> tuple[Surfaces, Buildings, Array]:
    """Number the buildings and parts across all files. Also returns each part's outline foot."""
    names: list[str] = []
    pieces, sources = [], []
    parts = 0
    several = sum(model.numbered for model in models) > 1
    for number, model in enumerate(models):
        used, building = np.unique(model.surfaces.building, return_inverse=True)
        stem = model.name.replace("\\", "/").rpartition("/")[2].partition(".")[0]
        ids = [
            f"{stem}-{model.ids[k]}" if several and model.numbered else model.ids[k] for k in used.tolist()
        ]
        # Within a city model, two objects are two buildings even if their id is the same.
        part = np.full(len(building), -1) if model.is_layer else model.surfaces.part + parts
        pieces.append(replace(model.surfaces, building=building + len(names), part=part))
        parts = max(parts, part.max(initial=-1) + 1)
        names += ids if model.is_layer else distinct(ids)
        sources += [(number, k) for k in used.tolist()]
        model.surfaces = model.surfaces.take(np.empty(0, np.int64))
    surfaces = Surfaces.concat(pieces)
    roles = np.array([models[number].roles[k] for number, k in sources], np.int8)

    low, high = surfaces.polygons.bounds()
    least, most = np.full((len(names), 3), np.inf), np.full((len(names), 3), -np.inf)
    np.minimum.at(least, surfaces.building, low)
    np.maximum.at(most, surfaces.building, high)
    name = np.unique(np.array(names, "O"), return_inverse=True)[1] * len(Role) + roles
    label = clusters(name, least, most, _SAME_BUILDING_M)
    first = np.sort(np.unique(label, return_index=True)[1])
    building = np.argsort(label[first])[label][surfaces.building]

    plain = [names[k] for k in first]
    analysed = np.argsort(roles[first] != Role.BUILDING, kind="stable")  # they keep their names
    ids = list(np.array(distinct([plain[k] for k in analysed]), object)[np.argsort(analysed)])
    if repeated := sum(
        ids[k] != models[sources[f][0]].ids[sources[f][1]] and "~" in ids[k]
        for k, f in enumerate(first)
        if roles[f] == Role.BUILDING
    ):
        notes.remark(f"{repeated:,} buildings repeat another's id, and have a suffix such as ~2.")
    outline_foot_m = np.concatenate(feet)
    # A layer's records make up their building together; an outline stands alone on its own foot.
    own_part = np.where(np.isnan(outline_foot_m), building, len(first) + surfaces.building)
    part = np.unique(np.where(surfaces.part < 0, parts + own_part, surfaces.part), return_inverse=True)[1]
    foot_m = np.full(part.max(initial=-1) + 1, np.nan)
    np.fmin.at(foot_m, part, outline_foot_m)
    firsts = [sources[k] for k in first]
    buildings = Buildings(
        ids,
        roles[first],
        [models[number].attributes[k] for number, k in firsts],
        [models[number].name for number, _ in firsts],
        np.full(len(first), np.nan),
    )
    return replace(surfaces, building=building, part=part), buildings, foot_m


def distinct(names: Sequence[str], taken: Sequence[str] = ()) -> list[str]:
    """The names, with `~2`, `~3`… after any that came before."""
    every, seen, counts, unique = {*names, *taken}, set(taken), Counter[str](), []
    for name in names:
        free = name
        while free in seen or (free != name and free in every):
            counts[name] += 1
            free = f"{name}~{counts[name] + 1}"
        seen.add(free)
        unique.append(free)
    return unique


def _add_walls(
    surfaces: Surfaces,
    buildings: Buildings,
    outline_foot_m: Array,
    terrain: Terrain | Footing | None,
    notes: Notes,
) -> tuple[Surfaces, Buildings]:
    """Walls under outlines, and under the roofs of files that mostly have none."""
    count = len(buildings.ids)
    low = surfaces.polygons.bounds()[0][:, 2]
    is_roof, foot_m = surfaces.kind == Kind.ROOF, outline_foot_m[surfaces.part]
    plan_m2, walled = roof_and_wall_area(surfaces, count)
    own_foot_m = np.full(count, np.nan)
    np.fmin.at(
        own_foot_m,
        surfaces.building,
        np.where((surfaces.kind == Kind.WALL) & walled[surfaces.building], low, foot_m),
    )

    modelled = (plan_m2 > 0) & (np.bincount(surfaces.building, ~np.isnan(foot_m), count) == 0)
    names, file = np.unique(np.array(buildings.files, object), return_inverse=True)
    bare = modelled & ~walled
    roofs_only = (
        np.bincount(file, plan_m2 * bare, len(names)) > np.bincount(file, plan_m2 * modelled, len(names)) / 2
    )
    for number in np.unique(file[bare]):
        without = int((bare & (file == number)).sum())
        done = "were given walls down to the ground" if roofs_only[number] else "are taken as open canopies"
        notes.remark(f"{names[number]}: {without:,} buildings have no walls and {done}.")

    implied = np.flatnonzero(is_roof & (bare & roofs_only[file])[surfaces.building])
    if len(implied):
        polygons = surfaces.polygons.take(implied)
        under = np.full(len(polygons.xyz), np.nan) if terrain is None else terrain.heights(polygons.xyz)
        lowest_m = np.full(count, np.nan)
        np.fmin.at(lowest_m, surfaces.building[implied][polygons.polygon_of_vertex], under)
        foot_m[implied] = np.nan_to_num(lowest_m, nan=low.min() - _BELOW_ROOFS_M)[surfaces.building[implied]]
    rows = np.flatnonzero(is_roof & ~np.isnan(foot_m))
    if len(rows):
        surfaces = Surfaces.concat([surfaces, drop_walls(surfaces.take(rows), foot_m[rows])])
    return surfaces, replace(buildings, foot_m=own_foot_m, has_implied_walls=bool(len(implied)))
